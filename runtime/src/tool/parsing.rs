//! `parsegen run`: an input in; its tree and errors out, as text or JSON.

use std::io::{self, Write};

use alloc::string::String;
use alloc::vec::Vec;

use super::arguments::RunOptions;
use super::console::{Document, Status, write_results};
use super::json::{Array, Quoted};
use super::scanning::Scanning;
use super::trace::{History, Recorder};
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
use crate::{Edit, Error, Input, Recovered, Token, Tree};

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
    scanning: Scanning<'_, impl Dfa, I>,
    parsing: &Parsing<'_>,
    options: &RunOptions,
) -> Status {
    match Document::read::<I>(options.input.as_deref()) {
        Ok(document) => run_on(&document, |input| (scanning, Reader::new(input)), parsing, options),
        Err(status) => status,
    }
}

/// Like [`run_parser`], for a text that is at hand and whose tokens come from `next`.
pub fn run_tokens(
    name: &str,
    input: &str,
    next: &mut dyn FnMut() -> Token<u32>,
    parsing: &Parsing<'_>,
    options: &RunOptions,
) -> Status {
    let document = Document { name: name.into(), bytes: input.into() };
    run_on(&document, |_: &str| next, parsing, options)
}

fn run_on<'input, I: Input + ?Sized + 'input, S: Source<Recorder>>(
    document: &'input Document,
    source: impl FnOnce(&'input I) -> S,
    parsing: &Parsing<'_>,
    options: &RunOptions,
) -> Status {
    let shows_history = options.trace || options.derivation;
    let (Recovered { value: tree, errors }, history) = match document.input::<I>() {
        Ok(input) => record(source(input), parsing, input, shows_history),
        Err(error) => (Recovered { value: None, errors: alloc::vec![error] }, History::default()),
    };
    let written = write_results(|output| {
        if options.json {
            write!(
                output,
                r#"{{"accepted":{},"error_count":{},"errors":"#,
                errors.is_empty(),
                errors.len()
            )?;
            write!(
                output,
                r#"{},"tree":"#,
                Array(errors.iter().take(MOST_LISTED).map(error_json))
            )?;
            match &tree {
                Some(tree) => write_tree_json(output, tree, parsing.names)?,
                None => write!(output, "null")?,
            }
            history.write_json(output, parsing, options)?;
            return writeln!(output, "}}");
        }
        if options.trace {
            history.write_trace(output, parsing)?;
        }
        match &tree {
            Some(_) if errors.is_empty() && options.derivation => {
                history.write_derivation(output, parsing)
            }
            Some(tree) if errors.is_empty() && !shows_history => {
                write_tree_text(output, tree, parsing.names)
            }
            _ => Ok(()),
        }
    });
    written.max(document.report(&errors))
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
            let (name, text) = (names.symbols[node.kind() as usize], node.text().as_ref());
            write!(output, "{}{name}", Indent(cursor.depth()))?;
            let says_it_all = name.starts_with(['\'', '"']) || name.as_bytes() == text;
            if node.is_leaf() && !says_it_all {
                write!(output, " {}", Quoted(text))?;
            }
            writeln!(output)?;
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
