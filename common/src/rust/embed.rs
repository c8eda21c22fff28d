//! Copies code from a spec into a generated Rust file, with changes at given offsets.
//!
//! Rust has no `#line`. But rustc prints the line that an error is in, so each line of embedded
//! code ends in a comment that names its place in the spec.

use std::fmt::Write;
use std::ops::Range;

use super::comment;
use crate::code::{self, Language};
use crate::sort::sort_by_key;
use crate::{Diagnostic, Location, PushAll};

/// The longest line that keeps a comment of the user's at its end.
const LONGEST_COMMENTED: usize = 90;

/// Code from a spec, and changes to make in it.
#[derive(Debug)]
pub struct Rewrite<'a> {
    code: &'a Location,
    edits: Vec<(Range<usize>, String)>,
}

impl<'a> Rewrite<'a> {
    /// `code` with no changes.
    pub fn new(code: &'a Location) -> Self {
        Self { code, edits: Vec::new() }
    }

    /// Puts `text`, which has no line ends, in the place of `range`, an offset into the code's own
    /// text. A change inside one that covers more is dropped.
    pub fn replace(&mut self, range: Range<usize>, text: impl Into<String>) {
        self.edits.push((range, text.into()));
    }

    /// The changed code, in whole lines.
    pub fn finish(mut self) -> String {
        let text = self.code.text();
        // At one offset, insertions come first, in the order given, and then the widest change.
        sort_by_key(&mut self.edits, |(range, _)| {
            (range.start, !range.is_empty(), std::cmp::Reverse(range.end))
        });
        let (mut changed, mut copied) = (String::new(), 0);
        for (range, replacement) in &self.edits {
            if range.start >= copied {
                changed.push_all([&text[copied..range.start], replacement]);
                // The line ends stay, so that later lines keep their numbers.
                changed.push_all(text[range.clone()].matches('\n'));
                copied = range.end;
            }
        }
        changed.push_all([&text[copied..], "\n"]);

        let file = comment(self.code.source.file_name());
        let (mut marked, mut line, mut has_code) = (String::new(), self.code.line(), false);
        // Where the line starts in `marked`, unless that is inside a string or a block comment.
        let mut line_start = Some(0);
        for token in Language::Rust.tokens(&changed, 0) {
            // A comment that makes its line long moves to the next, where it cannot hide the place.
            let is_long = |start| marked.len() - start + token.text.len() > LONGEST_COMMENTED;
            let moves = token.text.starts_with("//") && line_start.is_none_or(is_long);
            if (token.text == "\n" || moves) && std::mem::take(&mut has_code) {
                let _ = write!(marked, " // {file}:{line}");
                marked.push_str(if moves { "\n" } else { "" });
            }
            has_code |= token.is_significant();
            let line_ends = token.text.matches('\n').count();
            if token.text == "\n" {
                line_start = Some(marked.len() + 1);
            } else if let Some(start) = line_start.take_if(|_| line_ends > 0).filter(|_| has_code) {
                // This line ends inside the token, so its place has to come first.
                marked.insert_str(start, &format!("/* {}:{line} */ ", file.replace('*', "_")));
            }
            line += line_ends;
            marked.push_str(token.text);
        }
        marked
    }
}

/// The comment `// file:line`, which rustc shows when it blames the line that this ends.
pub fn place(location: &Location) -> String {
    format!("// {}:{}", comment(location.source.file_name()), location.line())
}

/// The same as a block comment after a space, for the middle of a line.
pub fn inline_place(location: &Location) -> String {
    format!(" /* {} */", place(location)[3..].replace('*', "_"))
}

/// The error for C among `blocks`, which stand outside functions in a spec that is to become Rust.
pub fn first_c_item_error<'a>(
    blocks: impl IntoIterator<Item = &'a Location>,
) -> Option<Diagnostic> {
    let item = blocks.into_iter().find_map(code::first_c_item)?;
    Some(Diagnostic::error(item, "this code is C, but the output is Rust"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Source;

    #[test]
    fn lines_are_marked_but_never_inside_strings() {
        let source = Source::new("src/a.y", "\n{ $1 +\n\n \"x\ny\" }");
        let code = source.at(1..source.text().len());
        let mut rewrite = Rewrite::new(&code);
        rewrite.replace(3..4, "dropped");
        rewrite.replace(2..4, "one");
        assert_eq!(rewrite.finish(), "{ one + // a.y:2\n\n/* a.y:4 */  \"x\ny\" } // a.y:5\n");
    }
}
