//! Reads an input file, decodes it for a scanner, and reports the errors that were found in it.
//!
//! A byte that is not UTF-8 is read as Latin-1. That is a guess at the code page, so such a byte may
//! stand only in text that the scanner skips.

use std::io::{self, Read, Write};
use std::path::Path;

use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::console::Status;
use super::options::RunOptions;
use super::parts::tokens;
use crate::listing::list_errors;
use crate::scan::scanning::Scanning;
use crate::scan::tables::Dfa;
use crate::{Encoding, Error, Input, Span};

/// An input file.
#[derive(Debug)]
pub struct InputFile {
    name: String,
    pub(super) bytes: Vec<u8>,
    /// What `bytes` were before Latin-1 was guessed at, or nothing if there was no need.
    damaged: Vec<u8>,
    encoding: Encoding,
    is_text: bool,
    has_bytes_flag: bool,
}

impl InputFile {
    /// A file whose `bytes` are at hand. Text is decoded; bytes are not.
    pub fn new<I: Input + ?Sized>(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        let (mut bytes, mut damaged) = (bytes.into(), Vec::new());
        let encoding = Encoding::of(&bytes);
        // Zeros alone prove nothing, since a language may have a place for them.
        if I::IS_TEXT && encoding.is_marked {
            bytes = encoding.decode(&bytes).into_owned();
        }
        if I::from_bytes(&bytes).is_err() {
            let mut text = String::with_capacity(bytes.len());
            for chunk in bytes.utf8_chunks() {
                text.push_str(chunk.valid());
                text.extend(chunk.invalid().iter().copied().map(char::from));
            }
            damaged = core::mem::replace(&mut bytes, text.into_bytes());
        }
        Self {
            name: name.into(),
            bytes,
            damaged,
            encoding,
            is_text: I::IS_TEXT,
            has_bytes_flag: false,
        }
    }

    /// Says whether the program has the flag `--bytes`, so that a message may suggest it.
    #[must_use]
    #[inline]
    pub fn with_bytes_flag(self, has_bytes_flag: bool) -> Self {
        Self { has_bytes_flag, ..self }
    }

    /// Reads the input that `options` name, unless they make no sense together.
    pub fn read<I: Input + ?Sized>(options: &RunOptions) -> Result<Self, Status> {
        if options.dot && (options.trace || options.derivation) {
            return Err(Status::trouble("`--format dot` draws only the tree; choose text or json"));
        }
        let (name, bytes) = match options.input.as_deref().filter(|&path| path != Path::new("-")) {
            Some(path) => (path.display().to_string(), std::fs::read(path)),
            None => {
                let mut bytes = Vec::new();
                ("<stdin>".into(), io::stdin().read_to_end(&mut bytes).map(|_| bytes))
            }
        };
        match bytes {
            Ok(bytes) => Ok(Self::new::<I>(name, bytes).with_bytes_flag(options.has_bytes_flag)),
            Err(error) => Err(Status::trouble(format_args!("cannot read {name}: {error}"))),
        }
    }

    /// What messages call it.
    #[inline]
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What the offsets of tokens and errors refer to.
    #[inline]
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The input, or if it must be text, the error at its first byte that is not UTF-8.
    pub fn input<I: Input + ?Sized>(&self) -> Result<&I, Error> {
        self.check_spans()(Span::from(0..self.bytes.len())).map(|()| self.guessed())
    }

    /// The same, but such a byte does no harm in text that `scanning` skips.
    pub fn input_for<I: Input + ?Sized>(
        &self,
        scanning: &mut Scanning<'_, impl Dfa, I>,
    ) -> Result<&I, Error> {
        let input = self.guessed();
        if !self.damaged.is_empty() {
            let trial = Scanning { dfa: scanning.dfa, act: &mut *scanning.act };
            let mut spans =
                tokens(trial, input).map(|it| it.map_or_else(|it| it.span(), |it| it.span));
            spans.try_for_each(self.check_spans())?;
        }
        Ok(input)
    }

    /// The input, whatever was guessed in it.
    pub(super) fn guessed<I: Input + ?Sized>(&self) -> &I {
        I::from_bytes(&self.bytes).expect("a file is used as the kind of input it was made for")
    }

    /// A test for ascending spans, which fails at the first guess in each.
    #[inline]
    pub(super) fn check_spans(&self) -> impl FnMut(Span) -> Result<(), Error> {
        const LENGTH: usize = 'é'.len_utf8();
        let mut end = 0;
        let guesses = self.damaged.utf8_chunks().flat_map(move |chunk| {
            let start = end + chunk.valid().len();
            end = start + LENGTH * chunk.invalid().len();
            (start..).step_by(LENGTH).zip(chunk.invalid())
        });
        let mut guesses = guesses.peekable();
        move |span| {
            while guesses.next_if(|&(at, _)| at < span.start).is_some() {}
            let Some(&(at, byte)) = guesses.peek().filter(|&&(at, _)| at < span.end) else {
                return Ok(());
            };
            let advice = match self.has_bytes_flag {
                true => "convert the input, or scan bytes with `--bytes`",
                false => "convert the input to UTF-8",
            };
            Err(Span::from(at..at + LENGTH).error(match self.is_wide() {
                true => "this character is damaged, and is neither UTF-16 nor UTF-32".into(),
                false => alloc::format!("byte {byte:#04x} is not UTF-8; {advice}"),
            }))
        }
    }

    #[inline]
    fn is_wide(&self) -> bool {
        self.encoding.is_marked && !self.encoding.is_utf8()
    }

    /// Shows `errors`, and gives the status that they call for.
    #[inline]
    pub fn report(&self, errors: &[Error]) -> Status {
        self.report_first(errors, 0)
    }

    /// The same, where so many more errors were `not_kept`.
    #[inline]
    pub(super) fn report_first(&self, errors: &[Error], not_kept: usize) -> Status {
        let mut text =
            if errors.is_empty() { String::new() } else { self.render(errors, not_kept) };
        text.extend(self.encoding_hint(errors));
        let _ = io::stderr().write_all(text.as_bytes());
        if errors.is_empty() { Status::Done } else { Status::Invalid }
    }

    #[cfg(feature = "render")]
    #[inline]
    fn render(&self, errors: &[Error], not_kept: usize) -> String {
        let report = crate::Report::new(&self.name, &self.bytes).for_stderr();
        list_errors(errors, not_kept, |error| report.show(error))
    }

    #[cfg(not(feature = "render"))]
    #[inline]
    fn render(&self, errors: &[Error], not_kept: usize) -> String {
        let lines = crate::LineIndex::new(&self.bytes);
        list_errors(errors, not_kept, |error| {
            let position = lines.position(error.span().start);
            alloc::format!("{}:{position}: error: {error}\n", self.name)
        })
    }

    /// What it is about the way the file was saved that may explain `errors`.
    #[inline]
    fn encoding_hint(&self, errors: &[Error]) -> Option<&'static str> {
        let is_at_return = |error: &Error| self.bytes.get(error.span().start) == Some(&b'\r');
        let Self { encoding, is_text, .. } = *self;
        if !encoding.is_marked && !encoding.is_utf8() && (is_text || !errors.is_empty()) {
            Some(
                "warning: the input looks like UTF-16 or UTF-32, but has no byte-order mark to say so; \
                save it as UTF-8\n",
            )
        } else if encoding.is_marked && !is_text && !errors.is_empty() {
            Some(
                "note: the input has a byte-order mark, and byte mode decodes nothing; \
                save it as UTF-8 with no mark\n",
            )
        } else {
            errors.iter().any(is_at_return).then_some(
                "note: the input has CRLF or CR line ends; let the scanner match `\\r` as well as `\\n`\n",
            )
        }
    }
}
