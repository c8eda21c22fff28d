//! Parses a sample input as `parsegen run` does, and gives its errors as diagnostics.

use shiftwork_common::{Diagnostic, Source};
use shiftwork_runtime::__private::parse_tree;
use shiftwork_runtime::{Input, Span};

use crate::tools::run::Interpreter;

/// An editor is sent no more diagnostics for one file than this.
pub const MOST_SHOWN: usize = 1000;

/// The first lexical and syntax errors of `sample`, as the first start symbol.
pub fn errors(interpreter: &Interpreter, sample: &Source) -> Vec<Diagnostic> {
    // The scanner must see the line ends as they are, so this takes the text before it was decoded.
    let start = sample.saved_offset(0);
    let bytes = &sample.saved_bytes()[start..];
    match str::from_utf8(bytes) {
        Ok(text) if !interpreter.scanner.bytes => errors_in(interpreter, text, sample, start),
        _ => errors_in(interpreter, bytes, sample, start),
    }
}

/// `input` is what `sample` has from the saved offset `start` on.
fn errors_in<I: Input + ?Sized>(
    interpreter: &Interpreter,
    input: &I,
    sample: &Source,
    start: usize,
) -> Vec<Diagnostic> {
    let errors =
        interpreter.with(0, |scanning, parsing| parse_tree(scanning, parsing, input).errors);
    let offset = |at| sample.offset_of_saved(start + at);
    let place = |span: Span| sample.at(offset(span.start)..offset(span.end));
    let diagnostic = |error: &shiftwork_runtime::Error| {
        let diagnostic = Diagnostic::error(place(error.span()), error.to_string());
        error
            .unclosed()
            .into_iter()
            .fold(diagnostic, |it, open| it.also(place(open), "this is still open"))
    };
    errors.iter().take(MOST_SHOWN).map(diagnostic).collect()
}
