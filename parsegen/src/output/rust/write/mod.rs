//! Writes the text of a planned module by filling in the files in `templates`.
//!
//! The module is laid out as a scanner's module is. Its tables stand in a private module `yy`, and
//! its actions stand beside the user's own items, so that they can use them.

mod access;
mod actions;
mod compiled;
mod descent;
mod document;
mod glr;
mod hints;
mod placeholders;
mod reductions;
mod tree;
mod typed;
mod views;

use std::fmt::Display;

use shiftwork_common::rust::{self, array, fill, fill_with, place, strings, tuples};
use shiftwork_common::{Collect, PushAll};
use shiftwork_runtime::__private::Step;

use super::plan::{Body, Common, Entry, Module};

/// The text that differs between a typed module and one that builds a tree.
#[derive(Default)]
struct Sections {
    /// The inner attributes of the module.
    attributes: String,
    prologue: String,
    /// The type that has the actions.
    actions_type: String,
    /// The generic parameters of that type, with their bounds.
    generics: String,
    /// Those of them that a call must pass, such as `::<B>`.
    turbofish: String,
    /// The same parameters without bounds, and as arguments, for a type alias.
    alias: [String; 2],
    /// The expression that makes a value of that type.
    new_actions: String,
    /// The parameters of the entry functions after `input`, one on each line.
    parameters: String,
    /// Their names, each after a comma.
    arguments: String,
    /// What each set of entry functions returns.
    results: Vec<EntryResult>,
    /// The items that implement the actions.
    body: String,
    /// The enum `Kind`.
    kind: String,
    /// More items for `yy::public`.
    exports: String,
    /// The call that says which actions may change the tokens that follow, if the runtime cannot tell.
    noticed: String,
    reclassifies: bool,
    steers_scanner: bool,
    /// Whether the module has `parse_reader`.
    reads: bool,
    main: String,
    epilogue: String,
}

/// What the entry functions of one start symbol return.
struct EntryResult {
    kind: String,
    /// A comment that says where the grammar has that type.
    place: String,
    /// The closure that takes the result out of the actions.
    finish: String,
}

/// Writes `module`.
pub(super) fn module(module: Module<'_>) -> String {
    let Module {
        sources,
        entries,
        max_depth,
        max_forest,
        descent,
        common,
        body,
        views,
        main_module,
    } = module;
    let Common { scanner, tables, variants } = &common;
    let descent = descent.as_deref();
    let (trivia, runs_code) = match &body {
        Body::Typed(typed) => (typed.hidden, true),
        Body::Tree(tree) => (Some(tree.hidden), false),
    };
    let mut sections = match body {
        Body::Typed(typed) => typed::sections(*typed, &common, &entries, descent.is_some()),
        Body::Tree(tree) => tree::sections(&tree, &common, &entries, descent),
    };
    let needs_nothing = sections.parameters.is_empty() && sections.turbofish.is_empty();
    if let Some(trivia) = trivia.filter(|_| descent.is_none() && needs_nothing) {
        document::add(&mut sections, &entries[0], scanner.input, trivia, runs_code);
    }
    if !views.is_empty() {
        sections.body += &views::module(&views, scanner.input);
    }
    if tables.glr.is_some() {
        sections.exports += &glr::export(max_forest);
    }
    if let Some(inner) = main_module {
        let inner = self::module(*inner);
        sections.main = fill(include_str!("templates/nested_main.rs.in"), &[("module", &inner)]);
    }
    let entry = |(entry, result): (&Entry<'_>, _)| {
        let function = descent.map(|functions| descent::name(functions, entry.symbol));
        entry_functions(entry, result, function, &sections, scanner.input)
    };
    let descent = descent.map_or(String::new(), |functions| {
        descent::functions(functions, &rust::identifiers(variants), &sections)
    });
    let step = |step: &Step| {
        format!("Step::new({}, {}, {}, {})", step.rule, step.length, step.symbol, step.state)
    };
    let values: [(&str, &dyn Display); _] = [
        ("header", &rust::header("parsegen", &sources, &sections.attributes)),
        ("prologue", &format_args!("{}{}", sections.prologue, scanner.prologue)),
        ("entries", &entries.iter().zip(&sections.results).map(entry).collect_string()),
        ("descent", &descent),
        ("body", &sections.body),
        ("functions", &scanner.functions),
        ("exports", &sections.exports),
        ("max_depth", &max_depth),
        ("kind", &sections.kind),
        ("states", &tables.states),
        ("tokens", &tables.tokens),
        ("starts", &array(&tables.starts)),
        ("brackets", &tuples(&tables.brackets)),
        ("valued", &array(&tables.valued)),
        ("has_empty_rules", &tables.has_empty_rules),
        ("has_error_rules", &tables.has_error_rules),
        ("may_loop", &tables.may_loop),
        ("reclassifies", &sections.reclassifies),
        ("steers_scanner", &sections.steers_scanner),
        ("step_count", &tables.steps.len()),
        ("steps", &array(tables.steps.iter().map(step))),
        ("symbols", &array(&tables.symbols)),
        ("names", &strings(&tables.names)),
        ("actions", &rust::matrix("ACTIONS", &tables.actions)),
        ("gotos", &rust::matrix("GOTOS", &tables.gotos)),
        ("glr", &tables.glr.as_ref().map(glr::tables).unwrap_or_default()),
        ("hints", &hints::item(&tables.hints)),
        ("noticed", &sections.noticed),
        ("automaton", &scanner.automaton),
        ("main", &sections.main),
        ("epilogue", &sections.epilogue),
        ("scanner_epilogue", &scanner.epilogue),
    ];
    fill(include_str!("templates/parser.rs.in"), &values)
}

/// Writes `parse`, `recover` and `parser` for one start symbol. A recursive-descent parser has only
/// `parse`, which calls `descent_function`.
fn entry_functions(
    entry: &Entry<'_>,
    result: &EntryResult,
    descent_function: Option<&str>,
    sections: &Sections,
    input: &str,
) -> String {
    let template = match descent_function {
        Some(_) => include_str!("templates/descent_entry.rs.in"),
        None => include_str!("templates/entry.rs.in"),
    };
    let values: [(&str, &dyn Display); _] = [
        ("suffix", &entry.suffix),
        ("symbol", &entry.name),
        ("index", &entry.index),
        ("function", &descent_function.unwrap_or_default()),
        ("result", &result.kind),
        ("place", &result.place),
        ("finish", &result.finish),
        ("generics", &sections.generics),
        ("turbofish", &sections.turbofish),
        ("input", &input),
        ("parameters", &sections.parameters),
        ("arguments", &sections.arguments),
        ("actions", &sections.actions_type),
        ("start", &sections.new_actions),
    ];
    let reader = if sections.reads { include_str!("templates/reader_entry.rs.in") } else { "" };
    fill(template, &values) + &fill(reader, &values)
}

/// Expands a template whose conditions are all in a list.
fn fill_if(template: &str, conditions: &[(&str, bool)], values: &[(&str, &dyn Display)]) -> String {
    let holds = |name: &str| conditions.iter().find(|it| it.0 == name).map(|it| it.1);
    fill_with(template, &holds, values)
}

/// Joins `lines` for a hole that stands for whole lines, each indented by `levels` of four spaces.
fn indented(levels: usize, lines: impl IntoIterator<Item: AsRef<str>>) -> String {
    let (margin, mut text) = ("    ".repeat(levels), String::new());
    for line in lines {
        text.push_all([&margin, line.as_ref(), "\n"]);
    }
    text
}

/// A pattern that matches any of `numbers`.
fn alternatives(numbers: impl IntoIterator<Item: ToString>) -> String {
    let mut patterns = Vec::new();
    for number in numbers {
        patterns.push(number.to_string());
    }
    patterns.join(" | ")
}
