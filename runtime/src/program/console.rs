//! Writes a program's results to standard output, and gives its exit status.

use std::io::{self, BufWriter, Write};
use std::process::ExitCode;
use std::sync::atomic::{AtomicBool, Ordering};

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
    #[inline]
    fn from(status: Status) -> Self {
        Self::from(status as u8)
    }
}

static OUTPUT_HAS_FAILED: AtomicBool = AtomicBool::new(false);

/// Whether some results could not be written, so that a program that loops may as well stop.
#[inline]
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
