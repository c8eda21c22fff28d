//! The first stage of `%indent`. It measures the indentation before the first token of each line,
//! and drops the line break of a line that has no token.

use super::IndentTables;
use crate::scan::vector::run;
use crate::token::END;
use crate::{Span, Token};

/// A tab goes to the next multiple of this.
const TAB_STOP: u32 = 8;

/// How far a line is indented. If the two measures disagree on which of two lines is indented
/// further, the answer would depend on the reader's editor.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Width {
    /// With a tab stop at every eighth column.
    pub(super) columns: u32,
    /// With a tab counted as one space.
    pub(super) characters: u32,
}

/// The start of a line that has a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Line {
    /// Where the last such line ends. A block that ends before this line ends there.
    pub(super) after: usize,
    pub(super) blanks: Span,
    pub(super) width: Width,
}

impl Line {
    /// The same line, `distance` further on in the input.
    #[inline]
    pub(crate) fn moved(self, distance: usize) -> Self {
        Self { after: self.after + distance, blanks: self.blanks.moved(distance), ..self }
    }
}

/// A token as the scanner's rules give it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Lexeme {
    pub(crate) token: Token<u32>,
    /// Its line, if it is the first token there. The end of the input has a line of no width.
    pub(crate) line: Option<Line>,
}

/// Where the scanner is in its line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Lines {
    /// Whether there has been a token since the last line break. The offsets are 0 if so.
    pub(super) has_token: bool,
    /// Where the last line with a token ends.
    after: usize,
    /// Where this line starts.
    start: usize,
}

impl Lines {
    const INSIDE: Self = Self { has_token: true, after: 0, start: 0 };

    /// Adds its line to `token`, or drops it if it is the line break of a blank line.
    #[inline]
    pub(crate) fn see(
        &mut self,
        tables: &IndentTables<'_>,
        token: Token<u32>,
        input: &[u8],
    ) -> Option<Lexeme> {
        let (Token { kind, span }, had_token) = (token, self.has_token);
        if kind == tables.newline {
            // A rule such as `\n[ \t]*` takes the blanks of the next line with it.
            let last = input[span.range()].iter().rposition(|byte| matches!(byte, b'\n' | b'\r'));
            let start = last.map_or(span.end, |last| span.start + last + 1);
            let after = if had_token { span.end } else { self.after };
            *self = Self { has_token: false, after, start };
            return had_token.then_some(Lexeme { token, line: None });
        }
        let line = if kind == END {
            let after = if had_token { span.start } else { self.after };
            Some(Line { after, blanks: Span::at(span.start), width: Width::default() })
        } else {
            (!had_token).then(|| self.measure(span.start, input))
        };
        *self = Self::INSIDE;
        Some(Lexeme { token, line })
    }

    /// Leaves this line unmeasured, so that it stays in the block of the line before.
    #[inline]
    pub(crate) fn pass_over(&mut self) {
        *self = Self::INSIDE;
    }

    /// The line whose first token starts at `token_start`.
    #[inline]
    pub(super) fn measure(&self, token_start: usize, input: &[u8]) -> Line {
        let (width, end) = match count_spaces(input, self.start, token_start) {
            Some(columns) => (Width { columns, characters: columns }, token_start),
            None => measure_blanks(input, self.start, token_start),
        };
        // Tokens must not overlap, so blanks that the line break has taken are left out.
        let blanks = Span { start: self.start.max(self.after), end: end.max(self.after) };
        Line { after: self.after, blanks, width }
    }
}

/// The length of `input[start..end]` if it has only spaces, as most indentation does. It looks at
/// sixteen bytes at a time, and may give up.
#[inline(always)]
fn count_spaces(input: &[u8], start: usize, end: usize) -> Option<u32> {
    let stop = run(
        input.get(..end + 16)?,
        start,
        #[inline(always)]
        |bytes| !bytes.is(b' '),
    )?;
    u32::try_from(stop - start).ok().filter(|_| stop == end)
}

/// The width of the blanks that `input[start..end]` starts with, and where they end.
#[inline]
fn measure_blanks(input: &[u8], start: usize, end: usize) -> (Width, usize) {
    let (mut width, mut stop) = (Width::default(), start);
    for &byte in input.get(start..end).unwrap_or_default() {
        let Width { columns, characters } = width;
        let columns = match byte {
            b' ' => columns.saturating_add(1),
            b'\t' => (columns | (TAB_STOP - 1)).saturating_add(1),
            b'\x0c' => 0,
            _ => break,
        };
        let characters = if columns == 0 { 0 } else { characters.saturating_add(1) };
        (width, stop) = (Width { columns, characters }, stop + 1);
    }
    (width, stop)
}

/// A stream moves its input, and may find bytes in it that no token can hold.
#[cfg(feature = "std")]
impl Lines {
    /// The first offset that is still needed, if any is.
    #[inline]
    pub(crate) fn needed(&self) -> Option<usize> {
        (!self.has_token).then_some(self.after.min(self.start))
    }

    /// Takes note that so many bytes are gone from the start of the input.
    #[inline]
    pub(crate) fn forget(&mut self, dropped: usize) {
        self.after = self.after.saturating_sub(dropped);
        self.start = self.start.saturating_sub(dropped);
    }
}
