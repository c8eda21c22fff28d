//! Writes a scanner in Rust, either as a module of its own or as parts for a parser's module.
//!
//! `decide` first works out all that is to be written, as plain data, and reports any errors. The
//! writing that follows cannot fail.
//!
//! What does not depend on the user's code stands in a private module, `yy`. Actions stand beside
//! the user's code, and reach all else through names that start with `yy`, so that no name of the
//! user's can hide ours or be hidden.

mod actions;
mod conditions;
mod context;
mod decide;
mod delimiters;
mod edits;
mod give;
mod host;
mod lacking;
mod lexer;
mod returns;
mod shortcut;
mod translate;

use std::fmt::Display;

use shiftwork_common::rust::{self, Rewrite, array, fill, fill_with, tuples};
use shiftwork_common::{Diagnostic, Diagnostics, Location};
use shiftwork_runtime::__private::Cut;

pub use conditions::conditions_in;
pub use host::{Host, kind_variants};

use crate::automata::scanner::Scanner;
use crate::tables::Fidelity;
use decide::Module;
use give::Giver;

/// How a generated scanner matches. Both styles give the same tokens.
///
/// ```no_run
/// lexgen::Build::new("src/words.l").style(lexgen::Style::Table).run();
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Style {
    /// Compiled code for the common tokens, in front of the tables
    #[default]
    Fast,
    /// The tables alone, which is smaller
    Table,
}

/// The pieces of a generated scanner.
#[derive(Debug)]
pub struct Parts {
    /// The spec's code from before the rules.
    pub prologue: String,
    /// The spec's code from after the rules.
    pub epilogue: String,
    /// Items for the module `yy`: `Condition`, the tables and `Automaton`.
    pub automaton: String,
    /// A function for each action that is code.
    pub functions: String,
    /// The arms of a `match` on an action's number, with the match in `yy`.
    pub arms: String,
    /// `str` or `[u8]`.
    pub input: &'static str,
    /// The type of `yyextra`.
    pub extra: String,
    /// The type that holds the value of any token, and the tokens that have one, if any has.
    pub values: Option<(String, Vec<u32>)>,
    /// Whether the scanner can record errors and go on, as `yyerror` does.
    pub reports: bool,
    /// The bytes that are a token of the first start condition whatever stands around them, each
    /// with its token. A parser that expects one can take it without the scanner.
    pub whole_bytes: Vec<(u8, u32)>,
}

/// The pieces of `scanner`, for a module that `host` describes.
pub fn parts(
    scanner: &Scanner,
    style: Style,
    host: &Host<'_>,
    diagnostics: &mut Diagnostics,
) -> Option<Parts> {
    let module = decide::module(scanner, style, host, diagnostics)?;
    let giver = Giver { scanner, host, byte_tokens: &module.tables.byte_tokens, owner: host.owner };
    let embed = |blocks: &[Location]| blocks.iter().map(|it| Rewrite::new(it).finish()).collect();
    let reports = module.functions.iter().any(|it| it.translation.reports);
    let typed = scanner.vocabulary.terminals().filter(|it| it.1.has_type).map(|it| it.0);
    Some(Parts {
        prologue: embed(module.prologue),
        epilogue: embed(module.epilogue),
        automaton: automaton(scanner, &module),
        functions: module.functions.iter().map(|it| actions::function(it, &module, host)).collect(),
        arms: module.arms.iter().map(|arm| actions::arm(arm, &module, giver)).collect(),
        input: module.input,
        extra: module.extra.clone(),
        values: host.token_value.map(|name| (name.into(), typed.collect())),
        reports,
        whole_bytes: decide::whole_bytes(scanner, &module.tables),
    })
}

/// What to generate.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// Whether to keep only the plain statements of the actions, as `run` does.
    pub plain: bool,
    /// Whether to add a `main` that behaves as `run` does.
    pub main: bool,
    /// How the scanner matches.
    pub style: Style,
}

/// The module of a scanner that stands alone.
pub fn generate(
    scanner: &Scanner,
    options: Options,
    diagnostics: &mut Diagnostics,
) -> Option<String> {
    let variants = kind_variants(scanner);
    let kinds = rust::identifiers(&variants);
    let mut host = Host::alone(&kinds);
    if options.plain {
        host.fidelity = Fidelity::Plain;
        scanner.warn_of_code([], diagnostics);
    }
    let parts = parts(scanner, options.style, &host, diagnostics)?;
    if let Some(extra) = scanner.spec.options.setting("extra-type")
        && options.main
        && parts.extra_borrows()
    {
        let error = Diagnostic::error(
            extra.clone(),
            "a generated `main` cannot have state that borrows the input",
        );
        return diagnostics.report(Err(error.help("write a `main` that calls `Scanner::new`")));
    }
    let main = if options.main { include_str!("main.rs.in") } else { "" };
    let values: [(&str, &dyn Display); 9] = [
        ("header", &rust::header("lexgen", &[&scanner.spec.source], "")),
        ("prologue", &parts.prologue),
        ("lexer", &parts.lexer()),
        ("functions", &parts.functions),
        ("exports", &parts.exports()),
        ("kind", &rust::enumeration("Kind", "The kinds of token.", &variants)),
        ("automaton", &parts.automaton),
        ("main", &main),
        ("epilogue", &parts.epilogue),
    ];
    Some(rust::polish(&fill(include_str!("scanner.rs.in"), &values)))
}

/// Whether `scanner` needs tables that format 1 lacks.
fn has_more_tables(scanner: &Scanner) -> bool {
    scanner.spec.has_delimiters() || scanner.is_contextual()
}

fn automaton(scanner: &Scanner, module: &Module<'_>) -> String {
    let tables = &module.tables;
    let write = |plan| shortcut::write(plan, scanner, tables);
    let (methods, keywords) = module.shortcut.as_ref().map(write).unwrap_or_default();
    let cut = |cut: &Cut| format!("Cut::{cut:?}");
    let values: [(&str, &dyn Display); 18] = [
        (
            "condition",
            &rust::enumeration(
                "Condition",
                "The start conditions.",
                &host::condition_variants(scanner),
            ),
        ),
        ("first_accepting", &tables.first_accepting),
        ("starts", &tuples(&tables.starts)),
        ("cuts", &array(tables.cuts.iter().map(cut))),
        ("end_actions", &array(tables.end_actions.iter().map(|action| format!("{action:?}")))),
        ("byte_tokens", &array(&tables.byte_tokens)),
        ("anchored", &tables.anchored),
        ("joins", &tables.joins),
        ("classes", &array(tables.classes)),
        ("accepting", &tables.accepts.len()),
        ("accepts", &array(&tables.accepts)),
        ("rules", &tables.outcomes.len()),
        ("outcomes", &array(tables.outcomes.iter().map(|it| format!("Outcome::{it:?}")))),
        ("transitions", &rust::matrix("TRANSITIONS", &tables.transitions)),
        ("shortcut", &methods),
        ("keywords", &keywords),
        ("delimiters", &delimiters::write(tables)),
        ("context", &context::write(tables)),
    ];
    let holds = |name: &str| match name {
        "has_more_tables" => Some(has_more_tables(scanner)),
        "has_delimiters" => Some(scanner.spec.has_delimiters()),
        "is_contextual" => Some(scanner.is_contextual()),
        "has_indent" => Some(tables.indentation.is_some()),
        "sees_rest" => Some(module.sees_rest()),
        "has_soft" => Some(tables.soft.is_some()),
        _ => None,
    };
    fill_with(include_str!("automaton.rs.in"), &holds, &values)
}
