//! `lexgen run`: an input in, a line per token out.

use std::io::{self, Write};

use alloc::vec::Vec;

use super::arguments::RunOptions;
use super::console::{MOST_SHOWN, Status, write_results};
use super::document::Document;
use super::json::Quoted;
use crate::error::Failure;
use crate::scan::reader::Reader;
use crate::scan::scanner::item;
use crate::scan::state::{Matched, ScanState};
use crate::scan::tables::Dfa;
use crate::{Error, Input, Token};

/// Runs the scanner action with some number.
pub type Act<'a, I> =
    &'a mut dyn FnMut(u32, &mut Matched<'_, '_, I>) -> Result<Option<u32>, Failure>;

/// A scanner, interpreted or generated.
pub struct Scanning<'a, D, I: ?Sized> {
    /// Its automaton.
    pub dfa: D,
    /// Its actions.
    pub act: Act<'a, I>,
}

/// What a generated `Scanner` would give for `input`, with numbers for kinds.
pub fn tokens<I: Input + ?Sized>(
    scanning: Scanning<'_, impl Dfa, I>,
    input: &I,
) -> impl Iterator<Item = Result<Token<u32>, Error>> {
    let (mut reader, mut state) = (Reader::new(input), ScanState::default());
    core::iter::from_fn(move || {
        item(reader.next(scanning.dfa, &mut state, &mut *scanning.act), input, 0)
    })
}

/// Reads the input and prints its tokens, whose kinds are called `names`.
pub fn run_scanner<I: Input + ?Sized>(
    scanning: Scanning<'_, impl Dfa, I>,
    names: &[&str],
    options: &RunOptions,
) -> Status {
    let document = match Document::read::<I>(options.input.as_deref()) {
        Ok(document) => document,
        Err(status) => return status,
    };
    let (mut errors, mut not_kept) = (Vec::new(), 0);
    let written = write_results(|output| {
        let (mut place, mut check) = (Place::default(), document.check_spans());
        for token in tokens(scanning, document.guessed::<I>()) {
            let span = token.as_ref().map_or_else(Error::span, |token| token.span);
            let kind = match check(span).and(token) {
                Ok(token) => names[token.kind as usize],
                Err(error) => {
                    if errors.len() < MOST_SHOWN {
                        errors.push(error)
                    } else {
                        not_kept += 1
                    }
                    "$error"
                }
            };
            let (start, end, text) = (span.start, span.end, Quoted(&document.bytes[span.range()]));
            if options.json {
                writeln!(
                    output,
                    r#"{{"kind":{},"start":{start},"end":{end},"text":{text}}}"#,
                    Quoted(kind)
                )?;
            } else {
                place.write(output, &document.bytes, start)?;
                writeln!(output, "{kind:<15} {text}")?;
            }
        }
        Ok(())
    });
    written.max(document.report_first(&errors, not_kept))
}

/// Lines and columns of ascending offsets. Counting on from the last keeps a long line linear.
#[derive(Default)]
struct Place {
    offset: usize,
    line: usize,
    column: usize,
}

impl Place {
    fn write(&mut self, output: &mut dyn Write, input: &[u8], offset: usize) -> io::Result<()> {
        while self.offset < offset {
            let rest = &input[self.offset..];
            let first = || rest[..rest.len().min(4)].utf8_chunks().next()?.valid().chars().next();
            self.offset += if rest[0].is_ascii() { 1 } else { first().map_or(1, char::len_utf8) };
            match rest {
                [b'\r', b'\n', ..] => self.column += 1,
                [b'\r' | b'\n', ..] => (self.line, self.column) = (self.line + 1, 0),
                _ => self.column += 1,
            }
        }
        write!(output, "{:<7} ", alloc::format!("{}:{}", self.line + 1, self.column + 1))
    }
}
