//! Stretches of input, and their lines and columns.

use core::fmt;
use core::ops::{Index, Range};
use core::str::Utf8Chunk;

use alloc::vec::Vec;

use crate::Error;
use crate::error::Failure;

/// A stretch of the input, in bytes.
///
/// ```
/// use shiftwork_runtime::Span;
/// assert_eq!(&"one two"[Span::from(4..7)], "two");
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    /// The offset of the first byte.
    pub start: usize,
    /// The offset after the last byte.
    pub end: usize,
}

impl Span {
    #[inline]
    pub(crate) const fn at(offset: usize) -> Self {
        Self { start: offset, end: offset }
    }

    /// The same offsets as a range.
    #[inline]
    pub const fn range(self) -> Range<usize> {
        self.start..self.end
    }

    /// Whether it covers no input.
    #[inline]
    pub const fn is_empty(self) -> bool {
        self.start >= self.end
    }

    /// The least span that holds both.
    #[inline]
    pub fn cover(self, other: Self) -> Self {
        Self { start: self.start.min(other.start), end: self.end.max(other.end) }
    }

    /// An error at this place. In an action, `Err(@3.error("division by zero"))?` blames one
    /// symbol and not the whole rule.
    pub fn error(self, cause: impl Into<Failure>) -> Error {
        Error::custom(self, cause.into())
    }
}

impl From<Range<usize>> for Span {
    #[inline]
    fn from(range: Range<usize>) -> Self {
        Self { start: range.start, end: range.end }
    }
}

impl fmt::Debug for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.range().fmt(f)
    }
}

impl Index<Span> for str {
    type Output = str;

    #[inline]
    fn index(&self, span: Span) -> &str {
        &self[span.range()]
    }
}

impl Index<Span> for alloc::string::String {
    type Output = str;

    #[inline]
    fn index(&self, span: Span) -> &str {
        &self[span.range()]
    }
}

impl Index<Span> for [u8] {
    type Output = [u8];

    #[inline]
    fn index(&self, span: Span) -> &[u8] {
        &self[span.range()]
    }
}

/// A line and a column, both from 1. It prints as `line:column`.
///
/// ```
/// let position = shiftwork_runtime::LineIndex::new("one\n\ttwo").position(5);
/// assert_eq!((position.line, position.column), (2, 2));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Position {
    /// Lines end in `\n`, `\r\n` or `\r`.
    pub line: usize,
    /// Every character counts one, tabs and wide characters too.
    pub column: usize,
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}

/// Turns offsets into lines and columns, so that scanners need not count them.
///
/// ```
/// use shiftwork_runtime::LineIndex;
/// let lines = LineIndex::new("one\r\né two");
/// assert_eq!(lines.position(8).to_string(), "2:3");
/// ```
#[derive(Clone, Debug)]
pub struct LineIndex<'input> {
    input: &'input [u8],
    starts: Vec<usize>,
}

impl<'input> LineIndex<'input> {
    /// Finds the lines of `input`, which is text or bytes.
    pub fn new(input: &'input (impl AsRef<[u8]> + ?Sized)) -> Self {
        let input = input.as_ref();
        let starts_line = |&at: &usize| match at.checked_sub(1).map(|before| input[before]) {
            None | Some(b'\n') => true,
            Some(b'\r') => input.get(at) != Some(&b'\n'),
            Some(_) => false,
        };
        Self { input, starts: (0..=input.len()).filter(starts_line).collect() }
    }

    /// The position of the byte at `offset`. An offset past the end counts as the end.
    pub fn position(&self, offset: usize) -> Position {
        let offset = offset.min(self.input.len());
        let line = self.starts.partition_point(|&start| start <= offset);
        let before = &self.input[self.starts[line - 1]..offset];
        let count = |chunk: Utf8Chunk<'_>| chunk.valid().chars().count() + chunk.invalid().len();
        // Valid text is counted many times as fast, which tells on a line of many megabytes.
        let characters = str::from_utf8(before)
            .map_or_else(|_| before.utf8_chunks().map(count).sum(), |text| text.chars().count());
        Position { line, column: characters + 1 }
    }

    /// The span of `line`, counted from 1, without its line end.
    pub fn line(&self, line: usize) -> Option<Span> {
        let start = *self.starts.get(line.checked_sub(1)?)?;
        let text = &self.input[start..self.starts.get(line).copied().unwrap_or(self.input.len())];
        let text = text.strip_suffix(b"\n").unwrap_or(text);
        Some(Span { start, end: start + text.strip_suffix(b"\r").unwrap_or(text).len() })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn all_three_line_ends_count_once() {
        let input = "a\nbb\r\nc\r\rd";
        let lines = LineIndex::new(input);
        let texts: Vec<_> =
            (1..).map_while(|line| lines.line(line)).map(|span| &input[span]).collect();
        assert_eq!(texts, ["a", "bb", "c", "", "d"]);
        assert_eq!(lines.position(3), Position { line: 2, column: 2 });
        assert_eq!(lines.position(99), Position { line: 5, column: 2 });
    }
}
