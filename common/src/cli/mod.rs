//! What the two programs do alike: read specs, show diagnostics, write output.

mod stand_in;

use std::io::{self, Write};
use std::path::Path;

use codespan_reporting::term::{self, termcolor::Buffer};
use serde_json::{Value, json};
use shiftwork_runtime::__private::use_color;
pub use shiftwork_runtime::__private::{Status, write_results};
use stand_in::is_c_file;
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

/// Writes generated Rust to `path`, or to standard output if that is absent.
pub fn write_code(path: Option<&Path>, inputs: &[&Path], code: &str) -> Status {
    let path = path.unwrap_or(Path::new("-"));
    if is_c_file(path) {
        return Status::trouble(format_args!(
            "{} names a C file, but the output is Rust",
            path.display()
        ));
    }
    write_file(path, inputs, code.as_bytes())
}

/// Writes to `path`, or to standard output if that is `-`. A file is replaced in one step, so a
/// failure leaves the old one whole.
pub fn write_file(path: &Path, inputs: &[&Path], code: &[u8]) -> Status {
    if path == Path::new("-") {
        return write_results(|output| output.write_all(code));
    }
    // Following links first keeps a link to the output a link.
    let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    if inputs.iter().any(|input| input.canonicalize().is_ok_and(|input| input == target)) {
        return Status::trouble(format_args!(
            "{} is an input; choose another output",
            path.display()
        ));
    }
    match replace(&target, code) {
        Ok(()) => Status::Done,
        Err(error) => Status::trouble(format_args!("cannot write {}: {error}", path.display())),
    }
}

fn replace(path: &Path, contents: &[u8]) -> io::Result<()> {
    let old = path.metadata().ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return std::fs::write(path, contents);
    }
    let folder =
        path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Created like any other file, so that it gets the usual permissions and errors name no
    // temporary path.
    let mut file =
        tempfile::Builder::new().make_in(folder, |path| std::fs::File::create_new(path))?;
    file.as_file_mut().write_all(contents)?;
    if let Some(old) = old {
        file.as_file().set_permissions(old.permissions())?;
    }
    file.persist(path).map(drop).map_err(|failure| failure.error)
}
