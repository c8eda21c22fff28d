//! `parsegen run`: an input in; its tree and errors out, as text, JSON or DOT.

use std::io::{self, Write};

use alloc::string::String;
use alloc::vec::Vec;

use super::arguments::RunOptions;
use super::console::{Document, Status, write_results};
use super::dot;
use super::json::{Array, Quoted};
use super::scanning::Scanning;
use super::trace::{History, Recorder, TraceStep};
use crate::parse::driver::{Actions, Control, Source, Stack};
use crate::parse::explain::strays;
use crate::parse::parser::too_large;
use crate::parse::recover::recover;
use crate::parse::tables::ParseTables;
use crate::scan::reader::Reader;
use crate::scan::state::ScanState;
use crate::scan::tables::Dfa;
use crate::tree::Indent;
use crate::tree::builder::TreeBuilder;
use crate::{Edit, Error, Input, Node, Recovered, Token, Tree};

/// How many errors JSON lists; `error_count` counts all.
const MOST_LISTED: usize = 1000;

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
    record((scanning, Reader::new(input)), parsing, input, false).0
}

/// Parses all of `input`, and gives each move and the errors.
pub fn trace_parse<I: Input + ?Sized>(
    scanning: Scanning<'_, impl Dfa, I>,
    parsing: &Parsing<'_>,
    input: &I,
) -> (Vec<TraceStep>, Vec<Error>) {
    let (result, history) = record((scanning, Reader::new(input)), parsing, input, true);
    (history.steps(parsing), result.errors)
}

fn record<'input, I: Input + ?Sized>(
    source: impl Source<Recorder>,
    parsing: &Parsing<'_>,
    input: &'input I,
    keeps_history: bool,
) -> (Recovered<Tree<'input, u32, I>>, History) {
    let tables = parsing.tables;
    let mut recorder =
        Recorder::new(TreeBuilder::new(tables.tokens, parsing.hidden), keeps_history);
    let stack = Stack::new(tables.starts[parsing.start]);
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
    let (result, history) = record(source, parsing, input, options.trace || options.derivation);
    print(document, &result, parsing.names, options, &|output| {
        history.write(output, parsing, options, result.errors.is_empty())
    })
}

impl<T> Recovered<T> {
    /// The result of a parse that stops at its first error.
    pub(super) fn of(result: Result<T, Error>) -> Self {
        match result {
            Ok(value) => Self { value: Some(value), errors: Vec::new() },
            Err(error) => Self { value: None, errors: alloc::vec![error] },
        }
    }
}

/// Prints the result for an input that could not even be scanned.
pub(super) fn print_failure(
    document: &Document,
    error: Error,
    names: Names<'_>,
    options: &RunOptions,
) -> Status {
    let result = Recovered::of(Err(error));
    print::<str>(document, &result, names, options, &|_| Ok(()))
}

/// Prints the result of a parse by any method. `story` writes its trace and derivation: as more
/// fields in JSON, and in place of the tree in text.
pub(super) fn print<I: Input + ?Sized>(
    document: &Document,
    Recovered { value: tree, errors }: &Recovered<Tree<'_, u32, I>>,
    names: Names<'_>,
    options: &RunOptions,
    story: &dyn Fn(&mut dyn Write) -> io::Result<()>,
) -> Status {
    let written = write_results(|output| {
        if options.json {
            let (accepted, count) = (errors.is_empty(), errors.len());
            let listed = Array(errors.iter().take(MOST_LISTED).map(error_json));
            write!(
                output,
                r#"{{"accepted":{accepted},"error_count":{count},"errors":{listed},"tree":"#
            )?;
            match tree {
                Some(tree) => write_tree_json(output, tree, names)?,
                None => write!(output, "null")?,
            }
            story(output)?;
            return writeln!(output, "}}");
        }
        match tree.as_ref().filter(|_| errors.is_empty()) {
            _ if options.trace || options.derivation => story(output),
            Some(tree) if options.dot => dot::write_tree(output, tree, names),
            Some(tree) => write_tree_text(output, tree, names),
            None => Ok(()),
        }
    });
    written.max(document.report(errors))
}

/// A node's name and, unless that says it all, a token's text.
pub(super) fn caption<I: Input + ?Sized>(node: Node<'_, '_, u32, I>, names: Names<'_>) -> String {
    let (name, text) = (names.symbols[node.kind() as usize], node.text().as_ref());
    let says_it_all = !node.is_leaf() || name.starts_with(['\'', '"']) || name.as_bytes() == text;
    if says_it_all { name.into() } else { alloc::format!("{name} {}", Quoted(text)) }
}

fn error_json(error: &Error) -> String {
    let edits: Vec<String> = error.repair().iter().map(edit_json).collect();
    let unclosed = error.unclosed().map_or("null".into(), |span| {
        alloc::format!(r#"{{"start":{},"end":{}}}"#, span.start, span.end)
    });
    alloc::format!(
        r#"{{"start":{},"end":{},"message":{},"expected":{},"unclosed":{unclosed},"repair":{}}}"#,
        error.span().start,
        error.span().end,
        Quoted(error.headline()),
        Array(error.expected().map(Quoted)),
        Array(edits.iter()),
    )
}

fn edit_json(edit: &Edit) -> String {
    let (kind, token, start, end) = match edit {
        Edit::Insert { token, at } => ("insert", Some(token), *at, *at),
        Edit::Delete { token, span } => ("delete", Some(token), span.start, span.end),
        Edit::Skip { span } => ("skip", None, span.start, span.end),
    };
    let token =
        token.map_or(String::new(), |token| alloc::format!(r#""token":{},"#, Quoted(token)));
    alloc::format!(r#"{{"edit":"{kind}",{token}"start":{start},"end":{end}}}"#)
}

fn write_tree_text<I: Input + ?Sized>(
    output: &mut dyn Write,
    tree: &Tree<'_, u32, I>,
    names: Names<'_>,
) -> io::Result<()> {
    let mut cursor = tree.cursor();
    loop {
        let node = cursor.node();
        if !node.is_trivia() {
            writeln!(output, "{}{}", Indent(cursor.depth()), caption(node, names))?;
        }
        if !cursor.advance() {
            return Ok(());
        }
    }
}

fn write_tree_json<I: Input + ?Sized>(
    output: &mut dyn Write,
    tree: &Tree<'_, u32, I>,
    names: Names<'_>,
) -> io::Result<()> {
    let mut cursor = tree.cursor();
    let (mut open, mut separator) = (0, "");
    loop {
        let node = cursor.node();
        if !node.is_trivia() {
            while open > cursor.depth() {
                (open, separator) = (open - 1, ",");
                write!(output, "]}}")?;
            }
            let (kind, span) = (Quoted(names.symbols[node.kind() as usize]), node.span());
            write!(
                output,
                r#"{separator}{{"kind":{kind},"start":{},"end":{},"#,
                span.start, span.end
            )?;
            if node.is_leaf() {
                let missing = if node.is_missing() { r#","missing":true"# } else { "" };
                write!(output, r#""text":{}{missing}}}"#, Quoted(node.text()))?;
                separator = ",";
            } else {
                write!(output, r#""children":["#)?;
                (open, separator) = (open + 1, "");
            }
        }
        if !cursor.advance() {
            return (0..open).try_for_each(|_| write!(output, "]}}"));
        }
    }
}
