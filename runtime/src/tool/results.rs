//! The tree and the errors of a parse by any method in; text, JSON or DOT out.

use std::io::{self, Write};

use alloc::string::String;
use alloc::vec::Vec;

use super::arguments::RunOptions;
use super::console::{Status, write_results};
use super::document::Document;
use super::dot;
use super::json::{Array, Quoted};
use super::parsing::Names;
use crate::tree::Indent;
use crate::{Edit, Error, Input, Node, Recovered, Tree};

/// How many errors JSON lists; `error_count` counts all.
const MOST_LISTED: usize = 1000;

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
