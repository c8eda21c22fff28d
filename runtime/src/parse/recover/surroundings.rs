//! The tokens around an error as they look on the page: with the blanks before each, and the
//! indentation of its line. Tokens that cannot be seen, such as a line break, are left out.

use alloc::borrow::Cow;
use alloc::vec::Vec;

use crate::error::Correction;
use crate::parse::text::{LONGEST_LINE, Skimmer, Text, indentation};
use crate::token::END;
use crate::{Span, Token};

/// What stands between two tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Gap {
    None,
    Blank,
    Line,
}

/// A token, and how it is laid out.
#[derive(Clone, Copy, Debug)]
pub(super) struct Seen {
    pub(super) kind: u32,
    pub(super) span: Span,
    /// The gap before it.
    pub(super) gap: Gap,
    /// The indentation of its line.
    pub(super) indentation: usize,
}

/// Consecutive tokens of the input.
pub(super) struct Surroundings<'a> {
    pub(super) text: &'a dyn Text,
    pub(super) tokens: Vec<Seen>,
    /// The piece of the text that is at hand, and its offset.
    piece: Cow<'a, [u8]>,
    base: usize,
}

impl<'a> Surroundings<'a> {
    #[inline]
    pub(super) fn new(text: &'a dyn Text) -> Self {
        Self { text, tokens: Vec::new(), piece: Cow::Borrowed(&[]), base: 0 }
    }

    /// Adds the next token, unless it cannot be seen.
    #[inline(always)]
    pub(super) fn push(&mut self, token @ Token { kind, span }: Token<u32>) {
        // Most tokens follow the last one at once, or after one blank.
        if let Some(&Seen { span: Span { end, .. }, indentation, .. }) = self.tokens.last()
            && let length @ (0 | 1) = span.start.wrapping_sub(end)
            && let Some(bytes @ &[first, _, ..]) = self.piece.get(end.wrapping_sub(self.base)..)
            && first != b'\n'
            && bytes[length] > b' '
            && kind != END
            && !span.is_empty()
        {
            let gap = if length == 0 { Gap::None } else { Gap::Blank };
            return self.tokens.push(Seen { kind, span, gap, indentation });
        }
        self.push_any(token);
    }

    #[inline]
    fn push_any(&mut self, Token { kind, span }: Token<u32>) {
        let previous = self.tokens.last().filter(|it| it.span.end + LONGEST_LINE >= span.start);
        let start = previous.map_or(span.start, |it| it.span.end.min(span.start));
        let end = span.end.min(span.start + 1).max(start);
        if start < self.base || self.base + self.piece.len() < end {
            (self.base, self.piece) = (start, self.text.between(start, start + 2 * LONGEST_LINE));
        }
        let bytes = &self.piece[start - self.base..self.piece.len().min(end - self.base)];
        let (gap, first_byte) = bytes.split_at(bytes.len().min(span.start - start));
        if kind != END && first_byte.first().is_none_or(u8::is_ascii_whitespace) {
            return;
        }
        let (gap, indentation) = match (previous, gap.iter().rposition(|&byte| byte == b'\n')) {
            _ if kind == END => (Gap::Line, 0),
            (None, _) => (Gap::Line, self.text.indentation(span.start)),
            (_, Some(line_end)) => (Gap::Line, indentation(&gap[line_end + 1..])),
            (Some(it), None) if it.span.end == span.start => (Gap::None, it.indentation),
            (Some(it), None) => (Gap::Blank, it.indentation),
        };
        self.tokens.push(Seen { kind, span, gap, indentation });
    }

    /// Adds the tokens of `span`, which the parser no longer has. Returns whether it got to the end
    /// within `most_steps`.
    #[inline]
    pub(super) fn skim(
        &mut self,
        skimmer: &mut Skimmer<'_>,
        span: Span,
        most_steps: usize,
    ) -> bool {
        let (mut start, corrections) = (span.start, self.text.corrections());
        skimmer.limit = skimmer.steps + most_steps;
        while let Some((kind, found)) = skimmer.next(start) {
            if found.end > span.end {
                return true;
            }
            self.push(Token { kind, span: found });
            start = found.end;
            match corrections.iter().find(|it| it.after == start).zip(self.tokens.last()) {
                Some((&Correction { missing: Some(kind), .. }, &last)) => {
                    self.tokens.push(Seen { kind, span: Span::at(start), gap: Gap::Blank, ..last });
                }
                Some(_) => drop(self.tokens.pop()),
                None => {}
            }
        }
        skimmer.steps < skimmer.limit
    }

    /// The index of the first token that starts at `offset` or later.
    #[inline]
    pub(super) fn index(&self, offset: usize) -> usize {
        self.tokens.partition_point(|token| token.span.start < offset)
    }

    /// Whether `offset` is not inside a token.
    #[inline]
    pub(super) fn is_boundary(&self, offset: usize) -> bool {
        self.tokens[..self.index(offset)].last().is_none_or(|it| it.span.end <= offset)
    }

    /// Whether the token at `index` starts a line that is indented further than the one before.
    #[inline]
    pub(super) fn is_indented(&self, index: usize) -> bool {
        let pair = index.checked_sub(1).and_then(|before| self.tokens.get(before..=index));
        pair.is_some_and(|it| it[1].indentation > it[0].indentation)
    }

    /// The text of the token at `index`, if that is short enough to be a word.
    #[inline]
    pub(super) fn written(&self, index: usize) -> Cow<'a, [u8]> {
        const LONGEST_WORD: usize = 32;
        let span = self.tokens.get(index).map(|token| token.span);
        self.text.bytes(span.filter(|span| span.range().len() <= LONGEST_WORD).unwrap_or_default())
    }

    /// How many tokens have the same text as the one at `index`, which is among them, up to `most`.
    #[inline]
    pub(super) fn occurrences(&self, index: usize, most: usize) -> usize {
        let (Seen { kind, span, .. }, written) = (self.tokens[index], self.written(index));
        let is_alike =
            |other: &&Seen| other.kind == kind && other.span.range().len() == span.range().len();
        let alike = self.tokens.iter().filter(is_alike);
        alike.filter(|it| self.text.bytes(it.span) == written).take(most).count()
    }

    /// The indices of the tokens on the line of the one at `index`, up to `most` on either side.
    #[inline]
    pub(super) fn line(&self, index: usize, most: usize) -> core::ops::Range<usize> {
        let starts_line =
            |&other: &usize| self.tokens.get(other).is_none_or(|it| it.gap == Gap::Line);
        let (lowest, highest) = (index.saturating_sub(most), (index + most).min(self.tokens.len()));
        let start = (lowest..=index).rev().find(starts_line).unwrap_or(lowest);
        start..(index + 1..highest).find(starts_line).unwrap_or(highest)
    }
}
