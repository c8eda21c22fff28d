//! Prints the tree and the errors of a parse by any method, as text, JSON or DOT.

use std::io::{self, Write};

use alloc::string::String;
use alloc::vec::Vec;

use super::console::Status;
use super::dot;
use super::input_file::InputFile;
use super::json::{JsonArray, Quoted};
use super::options::RunOptions;
use super::parts::{Names, Observed, caption};
use crate::error::TooDeep;
use crate::parse::glr::ForestTooLarge;
use crate::tree::Indent;
use crate::{Edit, Error, Input, Message, Recovered, Span, Tree};

/// How many errors JSON lists; `error_count` counts all.
const MOST_LISTED: usize = 1000;

/// Writes the trace and the derivation of a parse. In JSON they are more fields, each after a
/// comma. In text they take the place of the tree.
type WriteMoves<'a> = &'a dyn Fn(&mut dyn Write) -> io::Result<()>;

/// Prints the result of a parse that stops at its first error.
pub fn print_result<I: Input + ?Sized>(
    file: &InputFile,
    result: Result<Tree<'_, u32, I>, Error>,
    names: Names<'_>,
    options: &RunOptions,
    write_moves: WriteMoves<'_>,
) -> Status {
    let recovered = match result {
        Ok(tree) => Recovered { value: Some(tree), errors: Vec::new() },
        Err(error) => Recovered { value: None, errors: alloc::vec![error] },
    };
    print_recovered(file, recovered, None, names, options, write_moves)
}

/// Prints the result of a parse that may have gone on after errors. A GLR parse has a `forest`.
pub(super) fn print_recovered<I: Input + ?Sized>(
    file: &InputFile,
    Recovered { value: tree, mut errors }: Recovered<Tree<'_, u32, I>>,
    forest: Option<&Observed>,
    names: Names<'_>,
    options: &RunOptions,
    write_moves: WriteMoves<'_>,
) -> Status {
    // Every program that prints results has these flags, but a user's own program may not.
    for error in &mut errors {
        let depth = error.downcast_ref::<TooDeep>().map(|_| "depth");
        if let Some(limit) = depth.or(error.downcast_ref::<ForestTooLarge>().map(|_| "forest")) {
            *error = error.span().error(alloc::format!("{error} (`--max-{limit}`)"));
        }
    }
    let parses = forest.map(|forest| &*forest.parses);
    let written = options.meter.print(|output| {
        if options.json {
            let (accepted, count) = (errors.is_empty(), errors.len());
            let listed = JsonArray(errors.iter().take(MOST_LISTED).map(error_json));
            write!(
                output,
                r#"{{"accepted":{accepted},"error_count":{count},"errors":{listed},"tree":"#
            )?;
            match &tree {
                Some(tree) => write_tree_json(output, tree, names)?,
                None => write!(output, "null")?,
            }
            if let Some(parses) = parses {
                write!(output, r#","parses":"{parses}""#)?;
            }
            write_moves(output)?;
            return writeln!(output, "}}");
        }
        match (forest, parses) {
            _ if options.trace || options.derivation => {}
            (Some(Observed { picture: Some(picture), .. }), _) => {
                return dot::write_forest(output, picture, file.bytes(), names);
            }
            (_, None | Some("0" | "1")) => {}
            (_, Some("infinite")) => writeln!(output, "infinitely many parses")?,
            (_, Some(parses)) => writeln!(output, "{parses} parses")?,
        }
        match tree.as_ref().filter(|_| errors.is_empty()) {
            _ if options.trace || options.derivation => write_moves(output),
            Some(tree) if options.dot => dot::write_tree(output, tree, names),
            Some(tree) => write_tree_text(output, tree, names),
            None => Ok(()),
        }
    });
    written.max(file.report(&errors))
}

#[inline]
fn error_json(error: &Error) -> String {
    let edits: Vec<String> = error.repair().iter().map(edit_json).collect();
    let unclosed = error.unclosed().map_or("null".into(), |span| {
        alloc::format!(r#"{{"start":{},"end":{}}}"#, span.start, span.end)
    });
    let Message { text, labels, help, fixes } = error.message();
    let place = |span: Span, text: &str| {
        alloc::format!(r#"{{"start":{},"end":{},"text":{}}}"#, span.start, span.end, Quoted(text))
    };
    let labels: Vec<String> = labels.iter().map(|it| place(it.span, &it.text)).collect();
    let fixes: Vec<String> = fixes.iter().map(|it| place(it.span, &it.text)).collect();
    let help = help.map_or("null".into(), |help| alloc::format!("{}", Quoted(help)));
    alloc::format!(
        r#"{{"start":{},"end":{},"message":{},"expected":{},"unclosed":{unclosed},"repair":{},"labels":{},"help":{help},"fixes":{}}}"#,
        error.span().start,
        error.span().end,
        Quoted(text),
        JsonArray(error.expected().map(Quoted)),
        JsonArray(edits.iter()),
        JsonArray(labels.iter()),
        JsonArray(fixes.iter()),
    )
}

#[inline]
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
