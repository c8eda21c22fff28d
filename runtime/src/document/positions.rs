//! Turns a document's offsets into lines and columns, and back. Both take logarithmic time, however
//! long a line is, because the summaries of the chunks count line ends and UTF-16 code units.

use super::chunk::{Chunks, Summary, count_line_ends, count_utf16, utf16_units};
use super::contents::{character_start, chunk_at};
use super::rope::From;
use crate::Input;
use crate::lines::ends_line;

/// What a column counts.
///
/// In `é😀x`, the `x` is at column 6 in UTF-8 and at column 3 in UTF-16.
///
/// ```
/// # use shiftwork_pinned2::forms;
/// use shiftwork_runtime::ColumnUnit;
///
/// let document = forms::Document::new("(add\ncafé x)");
/// assert_eq!(document.line_and_column(11, ColumnUnit::Utf8), (1, 6));
/// assert_eq!(document.line_and_column(11, ColumnUnit::Utf16), (1, 5));
/// assert_eq!(document.offset_at(1, 5, ColumnUnit::Utf16), Some(11));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ColumnUnit {
    /// Bytes.
    Utf8,
    /// UTF-16 code units, which the Language Server Protocol counts by default.
    Utf16,
}

pub(super) fn line_and_column<I: Input + ?Sized>(
    chunks: &Chunks<I>,
    offset: usize,
    unit: ColumnUnit,
) -> (usize, usize) {
    let offset = character_start(chunks, offset.min(chunks.summary().bytes));
    let found = chunk_at(chunks, offset);
    let (before, after) = found.item.bytes().split_at(offset - found.before.bytes);
    let line = found.before.lines + count_line_ends(before, after.first().copied());
    let start = line_start(chunks, line).expect("a line starts after each line end");
    let column = match unit {
        ColumnUnit::Utf8 => offset - start,
        ColumnUnit::Utf16 => utf16_before(chunks, offset) - utf16_before(chunks, start),
    };
    (line, column)
}

pub(super) fn offset_at<I: Input + ?Sized>(
    chunks: &Chunks<I>,
    line: usize,
    column: usize,
    unit: ColumnUnit,
) -> Option<usize> {
    let start = line_start(chunks, line)?;
    let mut end = chunks.summary().bytes;
    if let Some(next) = line_start(chunks, line + 1) {
        let is_crlf =
            next >= start + 2 && [next - 2, next - 1].map(|at| byte(chunks, at)) == *b"\r\n";
        end = next - 1 - usize::from(is_crlf);
    }
    let offset = match unit {
        ColumnUnit::Utf8 => start.saturating_add(column),
        ColumnUnit::Utf16 => {
            offset_of_utf16(chunks, utf16_before(chunks, start).saturating_add(column))
        }
    };
    Some(character_start(chunks, offset.clamp(start, end)))
}

fn line_start<I: Input + ?Sized>(chunks: &Chunks<I>, line: usize) -> Option<usize> {
    let Some(ends_before) = line.checked_sub(1) else { return Some(0) };
    let has_it = |_, before: &Summary, run: &Summary| ends_before < before.lines + run.lines;
    let found = chunks.find(0..chunks.len(), From::Start, &has_it)?;
    let bytes = found.item.bytes();
    let mut ends = (0..bytes.len()).filter(|&at| ends_line(bytes[at], bytes.get(at + 1).copied()));
    Some(found.before.bytes + ends.nth(ends_before - found.before.lines)? + 1)
}

fn utf16_before<I: Input + ?Sized>(chunks: &Chunks<I>, offset: usize) -> usize {
    let found = chunk_at(chunks, offset);
    found.before.utf16 + count_utf16(&found.item.bytes()[..offset - found.before.bytes])
}

/// The start of the character that has the code unit with this index, or else the end of the text.
fn offset_of_utf16<I: Input + ?Sized>(chunks: &Chunks<I>, index: usize) -> usize {
    let has_it = |_, before: &Summary, run: &Summary| index < before.utf16 + run.utf16;
    let Some(found) = chunks.find(0..chunks.len(), From::Start, &has_it) else {
        return chunks.summary().bytes;
    };
    let mut units = found.before.utf16;
    let is_before = |&&byte: &&u8| {
        units += usize::from(utf16_units(byte));
        units <= index
    };
    found.before.bytes + found.item.bytes().iter().take_while(is_before).count()
}

fn byte<I: Input + ?Sized>(chunks: &Chunks<I>, offset: usize) -> u8 {
    let found = chunk_at(chunks, offset);
    found.item.bytes()[offset - found.before.bytes]
}
