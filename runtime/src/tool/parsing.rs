//! `parsegen run` for an LR method: an input in; its tree, its errors and its moves out.

use alloc::vec::Vec;

use super::arguments::RunOptions;
use super::console::Status;
use super::document::Document;
use super::results::{print, print_failure};
use super::scanning::Scanning;
use super::trace::{History, Recorder, TraceStep};
use crate::parse::actions::{Actions, Control};
use crate::parse::driver::{DEFAULT_MAX_DEPTH, Source, Stack};
use crate::parse::explain::strays;
use crate::parse::parser::too_large;
use crate::parse::recover::recover;
use crate::parse::tables::ParseTables;
use crate::scan::reader::Reader;
use crate::scan::state::ScanState;
use crate::scan::tables::Dfa;
use crate::tree::builder::TreeBuilder;
use crate::{Error, Input, Recovered, Token, Tree};

/// What results call the parts of a grammar.
#[derive(Clone, Copy, Debug)]
pub struct Names<'a> {
    /// Each symbol.
    pub symbols: &'a [&'a str],
    /// Each rule's number and text.
    pub rules: &'a [(u32, &'a str)],
}

/// A parser that builds trees, interpreted or generated.
#[derive(Clone, Copy, Debug)]
pub struct Parsing<'a> {
    /// Its automaton. A trace needs every state to have a row.
    pub tables: &'a ParseTables<'a>,
    /// Its names.
    pub names: Names<'a>,
    /// The index of the start symbol to use.
    pub start: usize,
    /// That symbol.
    pub root: u32,
    /// The first symbol that has no node in a tree.
    pub hidden: u32,
}

/// Parses all of `input` as a generated `recover` would, with numbers for kinds.
pub fn parse_tree<'input, I: Input + ?Sized>(
    scanning: Scanning<'_, impl Dfa, I>,
    parsing: &Parsing<'_>,
    input: &'input I,
) -> Recovered<Tree<'input, u32, I>> {
    record((scanning, Reader::new(input)), parsing, input, &RunOptions::default()).0
}

/// Parses all of `input`, and gives each move and the errors.
pub fn trace_parse<I: Input + ?Sized>(
    scanning: Scanning<'_, impl Dfa, I>,
    parsing: &Parsing<'_>,
    input: &I,
) -> (Vec<TraceStep>, Vec<Error>) {
    let options = RunOptions { trace: true, ..RunOptions::default() };
    let (result, history) = record((scanning, Reader::new(input)), parsing, input, &options);
    (history.steps(parsing), result.errors)
}

fn record<'input, I: Input + ?Sized>(
    source: impl Source<Recorder>,
    parsing: &Parsing<'_>,
    input: &'input I,
    options: &RunOptions,
) -> (Recovered<Tree<'input, u32, I>>, History) {
    let (tables, keeps_history) = (parsing.tables, options.trace || options.derivation);
    let mut recorder =
        Recorder::new(TreeBuilder::new(tables.tokens, parsing.hidden), keeps_history);
    let mut stack = Stack::new(tables.starts[parsing.start]);
    stack.limit(options.max_depth.unwrap_or(DEFAULT_MAX_DEPTH));
    let (mut errors, accepted) =
        recover(tables, stack, Control::default(), &mut (&mut recorder, source), &strays(input));
    let (builder, history) = recorder.finish(accepted);
    let value = builder.finish(input, parsing.root, accepted);
    errors.extend(value.is_none().then(too_large));
    (Recovered { value, errors }, history)
}

impl<A: Actions, D: Dfa, I: Input + ?Sized> Source<A> for (Scanning<'_, D, I>, Reader<'_, I>) {
    fn next(&mut self, _: &mut A, state: &mut ScanState) -> Result<Option<Token<u32>>, Error> {
        self.1.next(self.0.dfa, state, &mut *self.0.act).map(Some)
    }
}

impl<A> Source<A> for &mut dyn FnMut() -> Token<u32> {
    fn next(&mut self, _: &mut A, _: &mut ScanState) -> Result<Option<Token<u32>>, Error> {
        Ok(Some(self()))
    }
}

/// Reads the input, parses it and prints what `options` ask for.
pub fn run_parser<I: Input + ?Sized>(
    mut scanning: Scanning<'_, impl Dfa, I>,
    parsing: &Parsing<'_>,
    options: &RunOptions,
) -> Status {
    let document = match options.read::<I>() {
        Ok(document) => document,
        Err(status) => return status,
    };
    match document.input_for(&mut scanning) {
        Ok(input) => run_on(&document, input, (scanning, Reader::new(input)), parsing, options),
        Err(error) => print_failure(&document, error, parsing.names, options),
    }
}

/// The same for a text at hand, which messages call `name`. `next` gives its tokens, with
/// `UNMATCHED` for a stray character and `END` at the end.
pub fn run_tokens(
    name: &str,
    input: &str,
    next: &mut dyn FnMut() -> Token<u32>,
    parsing: &Parsing<'_>,
    options: &RunOptions,
) -> Status {
    run_on(&Document::new::<[u8]>(name, input), input, next, parsing, options)
}

fn run_on<I: Input + ?Sized>(
    document: &Document,
    input: &I,
    source: impl Source<Recorder>,
    parsing: &Parsing<'_>,
    options: &RunOptions,
) -> Status {
    let (result, history) = record(source, parsing, input, options);
    print(document, &result, parsing.names, options, &|output| {
        history.write(output, parsing, options, result.errors.is_empty())
    })
}
