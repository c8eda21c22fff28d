//! Plans the module of `--tree`. The runtime builds the tree, so the module needs only names,
//! tables and the plain statements of the grammar's actions.

use lexgen::output::rust::Host;
use lexgen::tables::Fidelity;
use shiftwork_common::Diagnostics;
use shiftwork_common::rust::Variant;

use super::engine::Engine;
use super::{Body, Common, Options};
use crate::automata::side_by_side;
use crate::automata::statements::Statements;
use crate::model::numbering::Numbering;
use crate::reading::spec::Spec;
use crate::tables::Layout;

/// What is particular to a module that builds a tree.
pub struct Tree {
    /// The symbols from this number on have no node in the tree.
    pub hidden: u32,
    pub main: Option<Main>,
    pub statements: Statements,
}

/// The names that a generated `main` prints.
pub struct Main {
    pub symbols: Vec<String>,
    /// The number and the text of each rule.
    pub rules: Vec<(u32, String)>,
}

/// What each number of `Kind` stands for in a module that builds a tree.
pub(super) fn variants<'a>(spec: &'a Spec, numbering: &Numbering) -> Vec<Variant<'a>> {
    let mut variants = spec.variants(numbering);
    variants.truncate(numbering.hidden as usize);
    variants.push(Variant::BuiltIn("Trivia", "$trivia"));
    variants
}

pub(super) fn plan<'a>(
    parser: Engine<'a>,
    options: Options,
    diagnostics: &mut Diagnostics,
) -> Option<(Common<'a>, Body<'a>)> {
    let (spec, numbering) = (parser.spec(), parser.numbering());
    let (scanner, statements) = parser.plain_scanner(diagnostics)?;
    let host = Host { fidelity: Fidelity::Plain, ..Host::alone(&[]) };
    let is_idle = |rule| {
        numbering.of(spec.grammar.left(rule)) >= numbering.hidden && !statements.has_rule(rule)
    };
    let layout = match (options.main, statements.by_rule.is_empty()) {
        (true, true) => Layout::Textbook,
        (true, false) => Layout::Eager,
        (false, _) => Layout::Tuned(&is_idle),
    };
    let (mut parts, mut tables) = (None, None);
    side_by_side::run(
        &spec.grammar,
        &mut || tables = Some(parser.tables(&scanner, layout)),
        &mut || parts = lexgen::output::rust::parts(&scanner, options.style, &host, diagnostics),
    );
    let (parts, tables) = (parts?, tables?);
    diagnostics.extend(tables.hints.warnings.iter().cloned());

    let variants = variants(spec, numbering);
    let main = || Main { symbols: spec.symbol_names(numbering), rules: spec.rule_names() };
    let tree = Tree { hidden: numbering.hidden, main: options.main.then(main), statements };
    Some((Common { scanner: parts, tables, variants }, Body::Tree(tree)))
}
