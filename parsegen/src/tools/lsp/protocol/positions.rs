//! Converts between byte offsets and the protocol's positions, which are a line and a count of
//! UTF-16 code units. A line ends at `\n`, `\r\n` or `\r`.

use gen_lsp_types::{Position, Range};
use shiftwork_common::{Location, Source};

/// The offset of `position` in the editor's own `text`. A position past the end of its line means
/// that end, and one inside a character means the start of the next.
pub fn offset_in(text: &str, position: Position) -> usize {
    let end_of_line = |start: usize| {
        let length = text.as_bytes()[start..].iter().position(|it| matches!(it, b'\n' | b'\r'));
        length.map_or(text.len(), |length| start + length)
    };
    let (mut start, passed) = skip_lines(text, position.line as usize);
    for _ in passed..position.line as usize {
        match end_of_line(start) {
            end if end == text.len() => return end,
            end => start = end + if text[end..].starts_with("\r\n") { 2 } else { 1 },
        }
    }
    let mut units = 0;
    let reached = text[start..].char_indices().find(|(_, character)| {
        let is_reached = units >= position.character as usize || matches!(character, '\n' | '\r');
        units += character.len_utf16();
        is_reached
    });
    reached.map_or(text.len(), |(at, _)| start + at)
}

/// An offset that has fewer than `lines` line ends before it, and their number. It counts them in
/// whole blocks, which the compiler does with vectors.
fn skip_lines(text: &str, lines: usize) -> (usize, usize) {
    const BLOCK: usize = 128;
    let (mut offset, mut passed) = (0, 0);
    while let Some(block) = text.as_bytes().get(offset..=offset + BLOCK) {
        let is_end = |(&byte, &next)| (byte == b'\n') | (byte == b'\r') & (next != b'\n');
        let ends: u8 = block.iter().zip(&block[1..]).map(|it| u8::from(is_end(it))).sum();
        if passed + usize::from(ends) >= lines {
            break;
        }
        (offset, passed) = (offset + BLOCK, passed + usize::from(ends));
    }
    (offset, passed)
}

/// The positions of a file's decoded text, whose lines end in `\n`.
pub struct Positions {
    pub source: Source,
    line_starts: Vec<usize>,
    /// For each character outside ASCII, the offset after it, and how many more bytes than UTF-16
    /// units the text has up to there.
    surplus: Vec<(usize, usize)>,
    /// The units that the editor has before the first character: one for a byte-order mark.
    mark: usize,
}

impl Positions {
    /// An editor hides the byte-order mark of a file that it loads, so a mark counts only if the
    /// editor has sent it as part of a file that `is_open`.
    pub fn new(source: &Source, is_open: bool) -> Self {
        let text = source.text();
        let line_starts = [0].into_iter().chain(text.match_indices('\n').map(|(at, _)| at + 1));
        let (mut surplus, mut total) = (Vec::new(), 0);
        for (at, wide) in
            (if text.is_ascii() { "" } else { text }).match_indices(|it: char| !it.is_ascii())
        {
            total += wide.len() - wide.encode_utf16().count();
            surplus.push((at + wide.len(), total));
        }
        let mark = usize::from(is_open && source.saved_bytes().starts_with("\u{feff}".as_bytes()));
        Self { source: source.clone(), line_starts: line_starts.collect(), surplus, mark }
    }

    /// The UTF-16 units of the text before `offset`.
    fn units(&self, offset: usize) -> usize {
        let before = &self.surplus[..self.surplus.partition_point(|&(end, _)| end <= offset)];
        offset - before.last().map_or(0, |&(_, total)| total)
    }

    pub fn position(&self, offset: usize) -> Position {
        let line = self.line_starts.partition_point(|&start| start <= offset) - 1;
        let mark = if line == 0 { self.mark } else { 0 };
        let character = mark + self.units(offset) - self.units(self.line_starts[line]);
        Position { line: line as u32, character: character as u32 }
    }

    pub fn range(&self, range: &std::ops::Range<usize>) -> Range {
        Range { start: self.position(range.start), end: self.position(range.end) }
    }

    /// The empty place at `position`.
    pub fn cursor(&self, Position { line, character }: Position) -> Location {
        let text = self.source.text();
        let start = self.line_starts.get(line as usize).copied().unwrap_or(text.len());
        let character = character.saturating_sub(if line == 0 { self.mark as u32 } else { 0 });
        let offset = start + offset_in(&text[start..], Position { line: 0, character });
        self.source.at(offset..offset)
    }

    /// `text` with the line ends that the file was saved with.
    pub fn with_line_ends(&self, text: &str) -> String {
        let saved = self.source.saved_bytes().iter().filter(|&&byte| byte != 0);
        let mut ends = saved.skip_while(|byte| !matches!(byte, b'\n' | b'\r'));
        match (ends.next(), ends.next()) {
            (Some(b'\r'), Some(b'\n')) => text.replace('\n', "\r\n"),
            (Some(b'\r'), _) => text.replace('\n', "\r"),
            _ => text.to_owned(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_position_names_the_same_character_in_the_editor_and_in_the_decoded_text() {
        let mut random = fastrand::Rng::with_seed(1);
        for length in 0..150 {
            let mut text = String::from(if random.bool() { "\u{feff}" } else { "" });
            let mut position = Position { line: 0, character: text.chars().count() as u32 };
            let mut expected = Vec::new();
            for piece in (0..length)
                .flat_map(|_| [".", ["é", "€", "😀", "\n", "\r\n", "\r"][random.usize(..6)]])
            {
                expected.push((text.len(), position));
                text += piece;
                position = match piece.contains(['\n', '\r']) {
                    true => Position { line: position.line + 1, character: 0 },
                    false => Position {
                        character: position.character + piece.encode_utf16().count() as u32,
                        ..position
                    },
                };
            }
            let source = Source::new("a.y", &text);
            let positions = Positions::new(&source, true);
            for ((offset, _), (raw, position)) in source.text().char_indices().zip(expected) {
                assert_eq!(positions.position(offset), position, "{text:?}");
                assert_eq!(positions.cursor(position).range.start, offset, "{text:?}");
                assert_eq!(offset_in(&text, position), raw, "{text:?}");
            }
        }
    }
}
