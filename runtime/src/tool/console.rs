//! Reading the input, writing results and errors, and the exit status.

use std::io::{self, BufWriter, IsTerminal, Read, Write};
use std::path::Path;
use std::process::ExitCode;

use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::scanning::Scanning;
use crate::scan::tables::Dfa;
use crate::{Encoding, Error, Input, Span};

/// How many errors are shown before the rest are only counted.
const MOST_SHOWN: usize = 100;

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

/// Lets `write` fill standard output. A reader that has gone away is no trouble.
pub fn write_results(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Status {
    let mut output = BufWriter::new(io::stdout().lock());
    match write(&mut output).and_then(|()| output.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Status::trouble(format_args!("cannot write the results: {error}"))
        }
        _ => Status::Done,
    }
}

/// An input file.
#[derive(Debug)]
pub struct Document {
    pub(super) name: String,
    pub(super) bytes: Vec<u8>,
}

impl Document {
    /// A file whose `bytes` are at hand. Text is decoded; bytes are not.
    pub fn new<I: Input + ?Sized>(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        let (name, bytes) = (name.into(), bytes.into());
        let encoding = Encoding::of(&bytes);
        let is_marked = I::IS_TEXT && encoding.is_marked;
        Self { name, bytes: if is_marked { encoding.decode(&bytes).into_owned() } else { bytes } }
    }

    /// What the offsets of tokens and errors refer to.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The input for `scanning`.
    pub fn input_for<I: Input + ?Sized>(
        &self,
        _scanning: &mut Scanning<'_, impl Dfa, I>,
    ) -> Result<&I, Error> {
        self.input()
    }

    /// Reads `path`, or standard input if that is absent or `-`.
    pub fn read<I: Input + ?Sized>(path: Option<&Path>) -> Result<Self, Status> {
        let (name, bytes) = match path.filter(|&path| path != Path::new("-")) {
            Some(path) => (path.display().to_string(), std::fs::read(path)),
            None => {
                let mut bytes = Vec::new();
                ("<stdin>".into(), io::stdin().read_to_end(&mut bytes).map(|_| bytes))
            }
        };
        match bytes {
            Ok(bytes) => Ok(Self::new::<I>(name, bytes)),
            Err(error) => Err(Status::trouble(format_args!("cannot read {name}: {error}"))),
        }
    }

    /// The input, or if it must be text, the error at its first byte that is not UTF-8.
    pub fn input<I: Input + ?Sized>(&self) -> Result<&I, Error> {
        I::from_bytes(&self.bytes).map_err(|at| {
            Span::from(at..at + 1).error(alloc::format!(
                "byte 0x{:02x} is not UTF-8; convert the input, or scan bytes with `--bytes`",
                self.bytes[at]
            ))
        })
    }

    /// Shows `errors`, and gives the status that they call for.
    pub fn report(&self, errors: &[Error]) -> Status {
        if errors.is_empty() {
            return Status::Done;
        }
        #[cfg(feature = "render")]
        let text = crate::Report::new(&self.name, &self.bytes).for_stderr().render(errors);
        #[cfg(not(feature = "render"))]
        let text = {
            let lines = crate::LineIndex::new(&self.bytes);
            list_errors(errors, |error| {
                alloc::format!(
                    "{}:{}: error: {error}\n",
                    self.name,
                    lines.position(error.span().start)
                )
            })
        };
        let _ = io::stderr().write_all(text.as_bytes());
        Status::Invalid
    }
}

/// Shows the first of `errors`, and counts the rest.
pub(crate) fn list_errors<'e>(
    errors: impl IntoIterator<Item = &'e Error>,
    show: impl Fn(&Error) -> String,
) -> String {
    let mut errors = errors.into_iter();
    let shown: Vec<String> = errors.by_ref().take(MOST_SHOWN).map(show).collect();
    let count = match (shown.len(), errors.count()) {
        (0 | 1, _) => String::new(),
        (count, 0) => alloc::format!("{count} errors\n"),
        (count, more) => {
            alloc::format!("{} errors, of which the first {count} are shown\n", count + more)
        }
    };
    shown.concat() + &count
}
