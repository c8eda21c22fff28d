//! The Rust back end. It turns a parser and its scanner into the text of one Rust module.
//!
//! It works in two steps. `plan` checks the grammar's code and decides what the module holds, as
//! plain data. `write` fills in the templates from that data, and cannot fail.

mod plan;
mod write;

use lexgen::Style;
use shiftwork_common::Diagnostics;
use shiftwork_common::rust::polish;

use crate::automata::ll1;
use crate::automata::parser::Parser;
use plan::engine::Engine;

/// What to generate.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// Whether to ignore the actions and build a tree.
    pub tree: bool,
    /// Whether the specs' code runs although a tree is built.
    pub actions: bool,
    /// Whether to add typed views of the tree's nodes.
    pub views: bool,
    /// Whether to add a `main` that behaves as `run` does.
    pub main: bool,
    /// How the scanner matches.
    pub style: Style,
    /// How deep its input may nest, in place of the default.
    pub max_depth: Option<usize>,
    /// How large the forest of a GLR parser may be, in place of the default.
    pub max_forest: Option<usize>,
}

/// Generates the module of an LR parser.
pub fn generate(
    parser: &Parser,
    options: Options,
    diagnostics: &mut Diagnostics,
) -> Option<String> {
    module(Engine::Lr(parser), options, diagnostics)
}

/// Generates the module of a recursive-descent parser.
pub fn generate_descent(
    parser: &Parser<ll1::Table>,
    options: Options,
    diagnostics: &mut Diagnostics,
) -> Option<String> {
    module(Engine::Descent(parser), options, diagnostics)
}

fn module(engine: Engine<'_>, options: Options, diagnostics: &mut Diagnostics) -> Option<String> {
    Some(polish(&write::module(plan::module(engine, options, diagnostics)?)))
}
