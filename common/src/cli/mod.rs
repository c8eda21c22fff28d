//! What the two programs do alike: read specs, show diagnostics, write output.

mod documentation;
mod input;
mod output;
mod progress;
mod stand_in;

use std::io::{self, Write};
use std::path::Path;

use codespan_reporting::term::{self, termcolor::Buffer};
pub use documentation::Documentation;
pub use input::SpecReader;
pub use output::{write_code, write_file};
pub use progress::{PROGRESS, with_progress};
use serde_json::{Value, json};
use shiftwork_runtime::__private::use_color;
pub use shiftwork_runtime::__private::{Status, write_results};
pub use stand_in::{Language, StandIn, program_name, stand_in_version};

use crate::diagnostic::Sources;
use crate::{Diagnostic, Diagnostics, Severity, Source};

/// How many diagnostics are shown before the rest are only counted.
const MOST_SHOWN: usize = 100;

/// How results are printed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// For people
    #[default]
    Text,
    /// For programs
    Json,
}

/// Reads a spec.
pub fn read(path: &Path) -> Result<Source, Status> {
    match std::fs::read(path) {
        Ok(bytes) => Ok(Source::new(path.display().to_string(), bytes)),
        Err(error) => Err(Status::trouble(format_args!("cannot read {}: {error}", path.display()))),
    }
}

/// Shows `diagnostics` on standard error, and passes on the result of the job that found them.
pub fn show<T>(result: Option<T>, diagnostics: &Diagnostics) -> Result<T, Status> {
    let mut shown: Vec<&Diagnostic> = diagnostics.iter().collect();
    if shown.len() > MOST_SHOWN {
        shown.sort_by_key(|diagnostic| diagnostic.severity != Severity::Error);
        shown.truncate(MOST_SHOWN);
    }
    let mut buffer = if use_color() { Buffer::ansi() } else { Buffer::no_color() };
    for diagnostic in &shown {
        let report = diagnostic.to_report();
        if term::emit_to_write_style(&mut buffer, &term::Config::default(), &Sources, &report)
            .is_err()
        {
            let _ = writeln!(buffer, "{}", diagnostic.message);
        }
    }
    if let more @ 1.. = diagnostics.len() - shown.len() {
        let _ = writeln!(buffer, "note: {more} more diagnostics are not shown");
    }
    // If standard error is closed, the status is all that is left to tell.
    let _ = io::stderr().write_all(buffer.as_slice());
    result.filter(|_| !diagnostics.has_errors()).ok_or(Status::Invalid)
}

/// The errors among `diagnostics`.
pub fn without_warnings(diagnostics: &Diagnostics) -> Diagnostics {
    let mut errors = Diagnostics::default();
    let is_error = |diagnostic: &&Diagnostic| diagnostic.severity == Severity::Error;
    diagnostics.iter().filter(is_error).for_each(|error| errors.push(error.clone()));
    errors
}

/// Shows a warning that is about no place in a spec.
pub fn warn(message: &str) {
    let _ = writeln!(io::stderr(), "warning: {message}");
}

/// The `diagnostics` field of JSON results.
pub fn diagnostics_json(diagnostics: &Diagnostics) -> Value {
    let one = |diagnostic: &Diagnostic| {
        let location = diagnostic.location();
        json!({
            "severity": if diagnostic.severity == Severity::Error { "error" } else { "warning" },
            "message": diagnostic.message,
            "file": location.source.name(),
            "line": location.line(),
            "column": location.column(),
            "notes": diagnostic.notes,
        })
    };
    diagnostics.iter().map(one).collect()
}
