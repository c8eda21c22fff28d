//! Decides what the Rust module of a parser holds. The result is a [`Module`], which is plain
//! data. Every diagnostic of the Rust back end comes from here.
//!
//! A module either runs the grammar's actions ([`typed`]) or ignores them and builds a tree
//! ([`tree`]). With `--tree --actions`, a module of the first kind builds a tree as well. Either kind is driven by LR tables or by recursive descent ([`engine`]).

pub(super) mod actions;
mod checks;
pub(super) mod compiled;
pub(super) mod descent;
pub(super) mod engine;
pub(super) mod generics;
pub(super) mod glr;
mod helpers;
pub(super) mod lifetimes;
mod noticed;
pub(super) mod outer;
pub(super) mod parameters;
mod partial;
pub(super) mod placeholders;
mod reading;
pub(super) mod reclassify;
pub(super) mod reductions;
pub(super) mod result;
pub(super) mod tree;
pub(super) mod typed;
pub(super) mod types;
mod untyped;
pub(super) mod views;
mod words;

use lexgen::output::rust::Parts;
use shiftwork_common::rust::{self, Variant};
use shiftwork_common::{Collect, Diagnostics, Source};
use shiftwork_runtime::__private::DEFAULT_MAX_FOREST;

use super::Options;
use crate::model::grammar::SymbolId;
use crate::tables::Tables;
use engine::Engine;

/// What `--tree` is good for, when a grammar's code cannot be used.
const BUILD_A_TREE: &str = "ignore the code and build a syntax tree";

/// All that a generated module holds.
pub(super) struct Module<'a> {
    /// The grammar's files, and the scanner's if there is one.
    pub(super) sources: Vec<&'a Source>,
    pub(super) entries: Vec<Entry<'a>>,
    pub(super) max_depth: usize,
    pub(super) max_forest: usize,
    /// The functions of a recursive-descent parser. An LR parser has `None`.
    pub(super) descent: Option<Vec<descent::Function>>,
    pub(super) common: Common<'a>,
    pub(super) body: Body<'a>,
    /// The typed views. There are none without `--views`.
    pub(super) views: Vec<views::View>,
    /// The module that holds `main` for a grammar whose actions run. Like `parsegen run`, `main`
    /// ignores the actions, so it needs a parser of its own.
    pub(super) main_module: Option<Box<Module<'a>>>,
}

/// What both kinds of module have, although each decides it in its own way.
pub(super) struct Common<'a> {
    /// The scanner, as lexgen has generated it.
    pub(super) scanner: Parts,
    pub(super) tables: Tables,
    /// What each number of the enum `Kind` stands for.
    pub(super) variants: Vec<Variant<'a>>,
}

/// What the parser does when it reduces a rule.
pub(super) enum Body<'a> {
    Typed(Box<typed::Typed<'a>>),
    Tree(tree::Tree),
}

/// One set of the functions `parse`, `recover` and `parser`.
pub(super) struct Entry<'a> {
    /// What follows `parse` in the function's name. It is empty or like `_sum`.
    pub(super) suffix: String,
    /// The place of its start symbol among the grammar's start symbols.
    pub(super) index: usize,
    pub(super) symbol: SymbolId,
    /// The symbol's name in the grammar.
    pub(super) name: &'a str,
    /// The symbol's number in the tables.
    pub(super) number: u32,
}

/// Plans the module of `parser`.
pub(super) fn module<'a>(
    parser: Engine<'a>,
    options: Options,
    diagnostics: &mut Diagnostics,
) -> Option<Module<'a>> {
    let views = views::plan(parser, options, diagnostics)?;
    let assemble = |(common, body), views, main_module| Module {
        sources: parser.spec().sources().chain(parser.scanner_source()).collect_vec(),
        entries: entries(parser),
        max_depth: options.max_depth.unwrap_or(parser.max_depth()),
        max_forest: options.max_forest.unwrap_or(DEFAULT_MAX_FOREST),
        descent: parser.descent(),
        common,
        body,
        views,
        main_module,
    };
    if options.tree && !options.actions {
        return Some(assemble(tree::plan(parser, options, diagnostics)?, views, None));
    }
    let typed = typed::plan(parser, options, diagnostics)?;
    let mut main_module = None;
    if options.main {
        // Its warnings would only say that `main` ignores the actions.
        let tree = tree::plan(parser, options, &mut Diagnostics::default())?;
        main_module = Some(Box::new(assemble(tree, Vec::new(), None)));
    }
    Some(assemble(typed, views, main_module))
}

/// The first start symbol gets functions with no suffix. If there are several start symbols, each
/// also gets functions that are named after it.
fn entries(parser: Engine<'_>) -> Vec<Entry<'_>> {
    let (grammar, starts) = (&parser.spec().grammar, parser.spec().grammar.starts());
    let names: Vec<String> =
        starts.iter().map(|start| format!("_{}", grammar.name(start.symbol))).collect_vec();
    let suffixes = rust::identifiers(&names.iter().map(|name| Variant::Name(name)).collect_vec());
    let named = suffixes.into_iter().enumerate().filter(|_| starts.len() > 1);
    let entry = |(index, suffix): (usize, String)| {
        let symbol = starts[index].symbol;
        let (name, number) = (grammar.name(symbol), parser.numbering().of(symbol));
        Entry { suffix, index, symbol, name, number }
    };
    [(0, String::new())].into_iter().chain(named).map(entry).collect_vec()
}
