//! Writing results and errors, and the exit status.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::process::ExitCode;
use std::sync::atomic::{AtomicBool, Ordering};

use alloc::string::String;
use alloc::vec::Vec;

use crate::Error;

/// How many errors are shown before the rest are only counted.
pub(super) const MOST_SHOWN: usize = 100;

/// How a program ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    /// Done, perhaps with warnings.
    Done = 0,
    /// The spec or the input has errors.
    Invalid = 1,
    /// Wrong usage, or a file cannot be read or written.
    Trouble = 2,
}

impl Status {
    /// Says what the trouble is.
    pub fn trouble(message: impl core::fmt::Display) -> Self {
        // If standard error is closed too, the status is all that is left to tell.
        let _ = writeln!(io::stderr(), "error: {message}");
        Self::Trouble
    }
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        Self::from(status as u8)
    }
}

/// Whether messages on standard error should have colour.
pub fn use_color() -> bool {
    let is = |name, test: fn(&std::ffi::OsStr) -> bool| {
        std::env::var_os(name).is_some_and(|value| test(&value))
    };
    io::stderr().is_terminal()
        && !is("NO_COLOR", |value| !value.is_empty())
        && !is("TERM", |value| value == "dumb")
}

static OUTPUT_HAS_FAILED: AtomicBool = AtomicBool::new(false);

/// Whether some results could not be written, so that a program that loops may as well stop.
pub fn output_has_failed() -> bool {
    OUTPUT_HAS_FAILED.load(Ordering::Relaxed)
}

/// Lets `write` fill standard output. A reader that has gone away is no trouble.
pub fn write_results(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Status {
    let mut output = BufWriter::new(io::stdout().lock());
    let result = write(&mut output).and_then(|()| output.flush());
    OUTPUT_HAS_FAILED.fetch_or(result.is_err(), Ordering::Relaxed);
    match result {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Status::trouble(format_args!("cannot write the results: {error}"))
        }
        _ => Status::Done,
    }
}

/// Shows the first of `errors`, and counts the rest along with so many that were `not_kept`.
pub(crate) fn list_errors<'e>(
    errors: impl IntoIterator<Item = &'e Error>,
    not_kept: usize,
    show: impl Fn(&Error) -> String,
) -> String {
    let mut errors = errors.into_iter();
    let shown: Vec<String> = errors.by_ref().take(MOST_SHOWN).map(show).collect();
    let count = match (shown.len(), errors.count() + not_kept) {
        (0 | 1, _) => String::new(),
        (count, 0) => alloc::format!("{count} errors\n"),
        (count, more) => {
            alloc::format!("{} errors, of which the first {count} are shown\n", count + more)
        }
    };
    shown.concat() + &count
}
