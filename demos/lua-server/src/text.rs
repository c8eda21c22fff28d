//! Applies edits, and reports errors. The protocol counts lines and UTF-16 columns, where a document
//! counts bytes, so this module also converts between the two.

use serde_json::{Value, json};
use shiftwork_runtime::{ColumnUnit, Error, Span};

use crate::lua::Document;

/// A file with more errors than this is probably not Lua.
const MOST_ERRORS: usize = 100;

/// The line and the column of `offset`.
pub fn position(document: &Document, offset: usize) -> (usize, usize) {
    document.line_and_column(offset, ColumnUnit::Utf16)
}

/// The protocol's form of `span`.
pub fn range(document: &Document, span: Span) -> Value {
    let [start, end] = [span.start, span.end].map(|offset| {
        let (line, character) = position(document, offset);
        json!({ "line": line, "character": character })
    });
    json!({ "start": start, "end": end })
}

fn offset(document: &Document, position: &Value) -> Option<usize> {
    let [line, column] = ["line", "character"].map(|name| position[name].as_u64());
    let offset = document.offset_at(line? as usize, column? as usize, ColumnUnit::Utf16);
    Some(offset.unwrap_or(document.len()))
}

/// Applies one change. If it has no range, it replaces the whole text.
pub fn apply(document: &mut Document, change: &Value) {
    let start = offset(document, &change["range"]["start"]).unwrap_or(0);
    let end = offset(document, &change["range"]["end"]).unwrap_or(document.len());
    document.edit(start..end.max(start), change["text"].as_str().unwrap_or_default());
}

/// The syntax errors of the file at `uri`. Each also shows the places that its message points at,
/// such as the bracket that is not closed.
pub fn diagnostics(document: &Document, uri: &str) -> Vec<Value> {
    let diagnostic = |error: Error| {
        let message = error.message();
        let related = message.labels.iter().skip(1).map(|label| {
            let location = json!({ "uri": uri, "range": range(document, label.span) });
            json!({ "location": location, "message": label.text })
        });
        let help = message.help.map_or(String::new(), |help| format!("\n{help}"));
        json!({
            "range": range(document, error.span()),
            "severity": 1,
            "message": message.text + &help,
            "relatedInformation": Value::from_iter(related),
        })
    };
    document.errors().take(MOST_ERRORS).map(diagnostic).collect()
}
