//! Turns offsets into lines and columns. Specs and inputs both use this one index.

use core::fmt;
use core::str::Utf8Chunk;

use alloc::vec::Vec;

use crate::span::Span;

/// About how many bytes of a long line lie between two checkpoints.
const STRIDE: usize = 256;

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
    table: LineTable,
}

impl<'input> LineIndex<'input> {
    /// Finds the lines of `input`, which is text or bytes.
    pub fn new(input: &'input (impl AsRef<[u8]> + ?Sized)) -> Self {
        Self { input: input.as_ref(), table: LineTable::new(input.as_ref()) }
    }

    /// The position of the byte at `offset`. An offset past the end counts as the end. This takes
    /// logarithmic time, however long the line is.
    #[inline]
    pub fn position(&self, offset: usize) -> Position {
        self.table.position(self.input, offset)
    }

    /// The span of `line`, counted from 1, without its line end.
    #[inline]
    pub fn line(&self, line: usize) -> Option<Span> {
        self.table.line(self.input, line)
    }
}

/// Whether a line ends with `byte`, which `next` follows.
#[inline]
pub(crate) fn ends_line(byte: u8, next: Option<u8>) -> bool {
    byte == b'\n' || byte == b'\r' && next != Some(b'\n')
}

/// A [`LineIndex`] without its text, so that whatever owns the text can keep it too. Its methods
/// must be given the text that it was made from.
#[derive(Clone, Debug)]
pub struct LineTable {
    starts: Vec<usize>,
    /// Offsets inside long lines, each with the number of characters before it on its line. A
    /// column is counted from the nearest one, so that minified input is no slower than any other.
    checkpoints: Vec<(usize, usize)>,
}

impl LineTable {
    /// Finds the lines of `input`.
    #[inline]
    pub fn new(input: &[u8]) -> Self {
        let mut starts = alloc::vec![0];
        for (at, &byte) in input.iter().enumerate() {
            if byte <= b'\r' && ends_line(byte, input.get(at + 1).copied()) {
                starts.push(at + 1);
            }
        }
        let mut checkpoints = Vec::new();
        for (&start, &end) in starts.iter().zip(starts[1..].iter().chain([&input.len()])) {
            let (mut from, mut before) = (start, 0);
            while end - from > 2 * STRIDE {
                // No character may straddle a checkpoint, and none goes on for over three bytes.
                let near = from + STRIDE;
                let to = (near..near + 3).find(|&at| input[at] & 0xc0 != 0x80).unwrap_or(near + 3);
                (from, before) = (to, before + characters(&input[from..to]));
                checkpoints.push((from, before));
            }
        }
        Self { starts, checkpoints }
    }

    /// The number of lines. One starts after each line end, even the last.
    pub fn count(&self) -> usize {
        self.starts.len()
    }

    /// The line that holds `offset`, from 1.
    #[inline]
    pub fn line_of(&self, offset: usize) -> usize {
        self.starts.partition_point(|&start| start <= offset)
    }

    /// As [`LineIndex::position`].
    #[inline]
    pub fn position(&self, input: &[u8], offset: usize) -> Position {
        let offset = offset.min(input.len());
        let line = self.line_of(offset);
        let start = self.starts[line - 1];
        let passed = &self.checkpoints[..self.checkpoints.partition_point(|it| it.0 <= offset)];
        let (from, before) = passed.last().copied().filter(|it| it.0 > start).unwrap_or((start, 0));
        Position { line, column: before + characters(&input[from..offset]) + 1 }
    }

    /// As [`LineIndex::line`].
    #[inline]
    pub fn line(&self, input: &[u8], line: usize) -> Option<Span> {
        let start = *self.starts.get(line.checked_sub(1)?)?;
        let text = &input[start..self.starts.get(line).copied().unwrap_or(input.len())];
        let text = text.strip_suffix(b"\n").unwrap_or(text);
        Some(Span { start, end: start + text.strip_suffix(b"\r").unwrap_or(text).len() })
    }
}

/// The number of characters in `bytes`. Each byte that is not UTF-8 counts as one.
#[inline]
fn characters(bytes: &[u8]) -> usize {
    let count = |chunk: Utf8Chunk<'_>| chunk.valid().chars().count() + chunk.invalid().len();
    bytes.utf8_chunks().map(count).sum()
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

    #[test]
    fn a_column_in_a_long_line_is_the_count_from_its_start() {
        let pieces: [&[u8]; 6] =
            [b"a", "é".as_bytes(), "€".as_bytes(), "😀".as_bytes(), b"\x80\x80\x80", b"\xf0\x9f"];
        let mut random = fastrand::Rng::with_seed(1);
        let mut line =
            || (0..900).flat_map(|_| pieces[random.usize(..6)]).copied().collect::<Vec<_>>();
        let input = [line(), b"short".into(), line()].join(&b'\n');
        let lines = LineIndex::new(&input);
        for offset in 0..=input.len() {
            let before = input[..offset].rsplit(|&byte| byte == b'\n').next().unwrap();
            assert_eq!(lines.position(offset).column, characters(before) + 1, "{offset}");
        }
    }

    #[test]
    fn no_column_is_counted_from_far_away() {
        let input = "é, ".repeat(10_000);
        let table = LineTable::new(input.as_bytes());
        let mut places: Vec<usize> = table.checkpoints.iter().map(|it| it.0).collect();
        places.extend([0, input.len()]);
        places.sort_unstable();
        assert!(places.windows(2).all(|pair| pair[1] - pair[0] <= 2 * STRIDE));
    }
}
