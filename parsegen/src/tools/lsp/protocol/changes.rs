//! Applies the changes of one message to the text of a document.
//!
//! To replace all uses of a word, an editor sends thousands of changes, in the order of the text or
//! the reverse. So each position is looked for from the line of the one before.

use gen_lsp_types::{Position, TextDocumentContentChangeEvent as Change};

use super::positions::offset_in;

/// The changes of one message may take so many steps. Passing over a byte is one.
const MOST_STEPS: usize = 500_000_000;
/// Moving so many bytes is one step too.
const MOVED_PER_STEP: usize = 64;

/// `text` after `changes`, unless they take too many steps.
pub fn apply(text: String, changes: Vec<Change>) -> Option<String> {
    let mut cursor = Cursor { text, ..Cursor::default() };
    for change in changes {
        match change {
            Change::TextDocumentContentChangeWholeDocument(whole) => {
                cursor = Cursor { text: whole.text, steps: cursor.steps, ..Cursor::default() }
            }
            Change::TextDocumentContentChangePartial(part) => {
                cursor.replace([part.range.start, part.range.end], &part.text)
            }
        }
        if cursor.steps > MOST_STEPS {
            return None;
        }
    }
    Some(cursor.text)
}

/// A text, and one line of it whose start is known.
#[derive(Default)]
struct Cursor {
    text: String,
    line: u32,
    line_start: usize,
    steps: usize,
}

impl Cursor {
    fn replace(&mut self, mut ends: [Position; 2], new: &str) {
        ends.sort_by_key(|it| (it.line, it.character));
        // The start comes last, so that the known line is not one that the change moves.
        let (end, start) = (self.offset(ends[1]), self.offset(ends[0]));
        self.steps += (self.text.len() - end) / MOVED_PER_STEP;
        self.text.replace_range(start..end, new);
        // A `\n` that now follows a `\r` has become a part of the same line end.
        let (before, after) = self.text.split_at(self.line_start);
        self.line_start += usize::from(before.ends_with('\r') && after.starts_with('\n'));
    }

    /// The offset of `position`. The known line is then that one, or an earlier one.
    fn offset(&mut self, position: Position) -> usize {
        let earlier_start = self.line_start;
        while self.line > position.line {
            let before = &self.text[..self.line_start];
            let end = before.len() - if before.ends_with("\r\n") { 2 } else { 1 };
            self.line_start = before[..end].rfind(['\n', '\r']).map_or(0, |at| at + 1);
            self.line -= 1;
        }
        let ahead = Position { line: position.line - self.line, character: 0 };
        let start = self.line_start + offset_in(&self.text[self.line_start..], ahead);
        // At the end of the text, there may be no such line.
        if start < self.text.len() {
            (self.line, self.line_start) = (position.line, start);
        }
        let column = offset_in(&self.text[start..], Position { line: 0, ..position });
        self.steps += earlier_start.abs_diff(start) + column;
        start + column
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_change_lands_where_a_search_from_the_start_puts_it() {
        let mut random = fastrand::Rng::with_seed(1);
        let (mut cursor, mut expected) = (Cursor::default(), String::new());
        for _ in 0..20_000 {
            let line = random.u32(..12);
            let ends = [line, line + random.u32(..2)]
                .map(|line| Position { line, character: random.u32(..4) });
            let new = ["", "\n", "\r", "\r\n", "a😀", "b\nc\r"][random.usize(..6)];
            let [one, other] = ends.map(|it| offset_in(&expected, it));
            expected.replace_range(one.min(other)..one.max(other), new);
            cursor.replace(ends, new);
            assert_eq!(cursor.text, expected);
        }
    }

    #[test]
    fn changes_in_order_pass_over_the_text_once() {
        let mut cursor = Cursor { text: "some words\n".repeat(1000), ..Cursor::default() };
        for line in (0..1000).rev() {
            cursor.replace([0, 4].map(|character| Position { line, character }), "more");
        }
        assert_eq!(cursor.text, "more words\n".repeat(1000));
        assert!(cursor.steps < 12 * cursor.text.len(), "{}", cursor.steps);
    }
}
