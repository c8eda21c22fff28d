//! Writes the parts that are particular to the module of `--tree`.

use std::fmt::Display;

use shiftwork_common::rust::{self, array, strings};
use shiftwork_common::{Collect, PushAll};

use super::{EntryResult, Sections, descent, document, fill_if, glr};
use crate::output::rust::plan::descent::Function;
use crate::output::rust::plan::tree::{Main, Tree};
use crate::output::rust::plan::{Common, Entry};

pub(super) fn sections(
    tree: &Tree,
    common: &Common<'_>,
    entries: &[Entry<'_>],
    descent: Option<&[Function]>,
) -> Sections {
    let Common { scanner, tables, variants } = common;
    let result = |entry: &Entry<'_>| EntryResult {
        kind: "Tree<'input>".into(),
        place: String::new(),
        finish: format!("|tree, input, whole| tree.finish(input, {}, whole)", entry.number),
    };
    let (statements, steers_scanner) = (&tree.statements.by_rule, tree.statements.steer_scanner());
    let statement = |(rule, statement): &_| format!("({rule}, yy_rt::Statement::{statement:?})");
    let mut more_tables = String::new();
    if !statements.is_empty() {
        more_tables += &format!(".with_statements(&{})", array(statements.iter().map(statement)));
    }
    more_tables.push_all(tables.glr.as_ref().map(|_| ".with_glr(yy::GLR_TABLES)"));
    let conditions = &[("is_glr", tables.glr.is_some())];
    let main = tree.main.as_ref().map(|names| main(names, tree, &entries[0], descent, conditions));
    let mut sections = Sections {
        steers_scanner,
        actions_type: "yy_rt::TreeBuilder".into(),
        generics: "'input".into(),
        alias: ["'input".into(), "'input".into()],
        new_actions: format!("yy_rt::TreeBuilder::new({}, {})", tables.tokens, tree.hidden),
        results: entries.iter().map(result).collect_vec(),
        body: fill_if(
            include_str!("templates/tree.rs.in"),
            conditions,
            &[
                ("input", &scanner.input),
                ("lexer", &scanner.lexer()),
                ("more_tables", &more_tables),
                ("glr_engine", &tables.glr.as_ref().map_or("", |_| glr::ENGINE)),
                ("reads_ahead", &!steers_scanner),
            ],
        ),
        kind: rust::enumeration("Kind", "The kinds of token and node.", variants),
        exports: fill_if(
            include_str!("templates/tree_exports.rs.in"),
            &[("descent", descent.is_some()), ("actions", false)],
            &[("input", &scanner.input), ("scanner", &scanner.exports())],
        ),
        main: main.unwrap_or_default(),
        ..Sections::default()
    };
    if descent.is_some() {
        document::add_for_descent(&mut sections, &entries[0], scanner.input, tree.hidden);
    }
    sections
}

fn main(
    names: &Main,
    tree: &Tree,
    entry: &Entry<'_>,
    descent: Option<&[Function]>,
    conditions: &[(&str, bool)],
) -> String {
    let (template, function) = match descent {
        Some(functions) => {
            (include_str!("templates/descent_main.rs.in"), descent::name(functions, entry.symbol))
        }
        None => (include_str!("templates/main.rs.in"), ""),
    };
    let values: [(&str, &dyn Display); 5] = [
        ("symbols", &strings(&names.symbols)),
        ("rules", &array(names.rules.iter().map(|rule| format!("{rule:?}")))),
        ("root", &entry.number),
        ("hidden", &tree.hidden),
        ("function", &function),
    ];
    fill_if(template, conditions, &values)
}
