//! What the two programs do alike. They read command lines and specs, show diagnostics, and write
//! files.

mod documentation;
mod getopt;
mod input;
mod output;
mod progress;
mod stand_in;

use std::io::{self, Write};

pub use documentation::Documentation;
pub use getopt::{Flag, Given, complete, flag};
pub use input::SpecReader;
pub use output::{write_code, write_file, write_files};
pub use progress::{METER, PROGRESS, with_progress};
use serde_json::{Value, json};
use shiftwork_runtime::__private::use_color;
pub use shiftwork_runtime::__private::{Status, output_has_failed, write_results};
pub use stand_in::{
    CommandLine, Language, Style, Tool, argument_place, is_posixly_correct, program_name,
};

use crate::diagnostic::MOST_ERRORS;
use crate::{Diagnostic, Diagnostics, Severity};

/// How results are printed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// For people
    #[default]
    Text,
    /// For programs
    Json,
}

/// Shows `diagnostics` on standard error, and passes on the result of the job that found them.
pub fn show<T>(result: Option<T>, diagnostics: &Diagnostics) -> Result<T, Status> {
    let render = if use_color() { Diagnostic::render_in_color } else { Diagnostic::render };
    // If standard error is closed, the status is all that is left to tell.
    let _ = io::stderr().write_all(diagnostics.render_with(render).as_bytes());
    result.filter(|_| !diagnostics.has_errors()).ok_or(Status::Invalid)
}

/// The errors among `diagnostics`.
pub fn without_warnings(diagnostics: &Diagnostics) -> Diagnostics {
    let mut errors = Diagnostics::default();
    let is_error = |diagnostic: &&Diagnostic| diagnostic.severity == Severity::Error;
    errors.extend(diagnostics.iter().filter(is_error).cloned());
    errors
}

/// Shows a warning that is about no place in a spec.
pub fn warn(message: &str) {
    remark(&format!("warning: {message}"));
}

/// Writes a line to standard error. Unlike `eprintln!`, it does not panic if that is closed.
pub fn remark(line: &str) {
    let _ = writeln!(io::stderr(), "{line}");
}

/// The `diagnostics` field of JSON results, which has at most a thousand.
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
    diagnostics.foremost(MOST_ERRORS).into_iter().map(one).collect()
}
