//! The one way in which recovery and messages read the text of the input.
//!
//! They ask a [`Text`] for short stretches, so the input need not be in one piece, and its owner can
//! tell what an error depends on. A [`Skimmer`] finds tokens in it again, without running actions.

use alloc::borrow::Cow;
use alloc::string::String;

use super::hints::Hints;
use crate::error::Correction;
use crate::scan::longest::Walk;
use crate::scan::tables::{DEAD, Outcome, ScanTables};
use crate::token::{UNDECIDED, UNMATCHED};
use crate::unmatched::describe_unmatched;
use crate::{Input, Span};

/// How far back the start of a line is looked for. A longer line counts as not indented.
pub(crate) const LONGEST_LINE: usize = 256;

/// The text of an input, and how it is scanned.
pub(crate) trait Text {
    /// The bytes of `span`, as far as they are in the input.
    fn bytes(&self, span: Span) -> Cow<'_, [u8]>;

    /// Whether the input is a `str`.
    fn is_text(&self) -> bool;

    /// The scanner's automaton, unless the tokens come from outside.
    fn scanner(&self) -> Option<&ScanTables<'_>>;

    /// The closers that the parser gets although the text lacks them, or does not get.
    fn corrections(&self) -> &[Correction] {
        &[]
    }
}

/// An input that is all in one slice.
pub(crate) struct Whole<'a> {
    bytes: &'a [u8],
    /// The offset of `bytes` in the input, which is not 0 for the part of a stream that is in memory.
    base: usize,
    is_text: bool,
    scanner: Option<&'a ScanTables<'a>>,
}

impl<'a> Whole<'a> {
    #[inline]
    pub(crate) fn new<I: Input + ?Sized>(
        input: &'a I,
        scanner: Option<&'a ScanTables<'a>>,
    ) -> Self {
        Self { bytes: input.as_ref(), base: 0, is_text: I::IS_TEXT, scanner }
    }

    #[cfg(feature = "std")]
    #[inline]
    pub(crate) fn starting_at(self, base: usize) -> Self {
        Self { base, ..self }
    }
}

impl Text for Whole<'_> {
    fn bytes(&self, span: Span) -> Cow<'_, [u8]> {
        let end = span.end.saturating_sub(self.base).min(self.bytes.len());
        Cow::Borrowed(&self.bytes[span.start.saturating_sub(self.base).min(end)..end])
    }

    fn is_text(&self) -> bool {
        self.is_text
    }

    fn scanner(&self) -> Option<&ScanTables<'_>> {
        self.scanner
    }
}

impl dyn Text + '_ {
    /// The bytes from `start` to `end`.
    pub(crate) fn between(&self, start: usize, end: usize) -> Cow<'_, [u8]> {
        self.bytes(Span { start, end: end.max(start) })
    }

    /// Whether a line ends between `start` and `end`.
    pub(crate) fn has_line_break(&self, start: usize, end: usize) -> bool {
        end.saturating_sub(start) > LONGEST_LINE || self.between(start, end).contains(&b'\n')
    }

    /// Whether `span` has nothing but white space, as far as one line of it shows.
    pub(crate) fn is_blank(&self, span: Span) -> bool {
        let bytes = self.between(span.start, span.end.min(span.start + LONGEST_LINE));
        bytes.iter().all(u8::is_ascii_whitespace)
    }

    /// The blanks at the start of the line that holds `offset`.
    pub(crate) fn margin(&self, offset: usize) -> Span {
        let from = offset.saturating_sub(LONGEST_LINE);
        let before = self.between(from, offset);
        let start = match before.iter().rposition(|&byte| byte == b'\n') {
            Some(line_end) => line_end + 1,
            None if from == 0 => 0,
            None => return Span::at(offset),
        };
        let blanks = before[start..].iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
        Span { start: from + start, end: from + start + blanks }
    }

    /// The width of that margin.
    pub(crate) fn indentation(&self, offset: usize) -> usize {
        indentation(&self.bytes(self.margin(offset)))
    }

    /// What a message calls the input at `span`, which no rule matches.
    pub(crate) fn describe_unmatched(&self, span: Span) -> String {
        /// More than a message quotes, and more than one character takes.
        const ENOUGH: usize = 80;
        let length = span.range().len().min(ENOUGH);
        let bytes = self.between(span.start, span.start + length.max(4));
        let text = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
        match self.is_text() {
            true => describe_unmatched(text, Span::from(0..length.min(text.len()))),
            false => describe_unmatched(&*bytes, Span::from(0..length)),
        }
    }
}

/// The width of the blanks that `line` starts with. A tab goes to the next multiple of 8.
#[inline]
pub(crate) fn indentation(line: &[u8]) -> usize {
    let blanks = line.iter().take_while(|byte| matches!(byte, b' ' | b'\t'));
    blanks.fold(0, |width, &byte| if byte == b'\t' { width / 8 * 8 + 8 } else { width + 1 })
}

/// Runs the scanner's automaton over text that has been scanned before, or never will be.
///
/// It runs no action, and so stays in the first start condition. It takes the inside of a comment
/// that has a condition of its own for tokens. That may spoil a message, but never a parse.
pub(crate) struct Skimmer<'a> {
    text: &'a dyn Text,
    pub(crate) tables: &'a ScanTables<'a>,
    hints: &'a Hints<'a>,
    /// The piece of the input that is at hand, and its offset.
    piece: Cow<'a, [u8]>,
    base: usize,
    /// How many bytes it has looked at.
    pub(crate) steps: usize,
    /// It starts no match after so many steps.
    pub(crate) limit: usize,
}

impl<'a> Skimmer<'a> {
    pub(crate) fn new(text: &'a dyn Text, hints: &'a Hints<'a>) -> Option<Self> {
        let (tables, piece) = (text.scanner()?, Cow::Borrowed(&[][..]));
        Some(Self { text, tables, hints, piece, base: 0, steps: 0, limit: usize::MAX })
    }

    /// Runs the automaton from `start` until it can go no further, and gives the last state that it
    /// was in. [`Walk::state`] is dead unless the input ran out.
    pub(crate) fn walk(&mut self, start: usize) -> (Walk, u32) {
        const PIECE: usize = 256;
        let mut walk = Walk::from(self.tables.starts[0][0], start);
        loop {
            if !(self.base..self.base + self.piece.len()).contains(&walk.reach) {
                self.base = walk.reach;
                self.piece = self.text.between(self.base, self.base + PIECE);
            }
            let Some(&byte) = self.piece.get(walk.reach - self.base) else {
                return (walk, walk.state);
            };
            let last = walk.state;
            self.steps += 1;
            walk.state = self.tables.next(last, byte);
            if walk.state == DEAD {
                return (walk, last);
            }
            walk.reach += 1;
            if self.tables.is_accepting(walk.state) {
                (walk.accepted, walk.end) = (walk.state, walk.reach);
            }
        }
    }

    /// The rule that the accepting `state` stands for.
    pub(crate) fn rule(&self, state: u32) -> usize {
        self.tables.accepts[(state - self.tables.first_accepting) as usize] as usize
    }

    /// The token of a match at `start` that ends in the accepting `state`. There is none if it is
    /// skipped, and it is [`UNMATCHED`] if only the rule's action knows.
    pub(crate) fn token(&self, state: u32, start: usize) -> Option<u32> {
        match self.tables.outcomes[self.rule(state)] {
            Outcome::Skip => None,
            Outcome::Token(UNDECIDED) => self.token_of_action(self.rule(state)),
            Outcome::Token(token) => Some(token),
            Outcome::FirstByte => {
                let byte = *self.text.between(start, start + 1).first()?;
                Some(self.tables.byte_tokens[usize::from(byte)])
            }
            Outcome::Action(action) => self.token_of_action(action as usize),
        }
    }

    fn token_of_action(&self, action: usize) -> Option<u32> {
        match self.hints.action_tokens.get(action) {
            Some(&UNMATCHED) => None,
            known => Some(known.copied().unwrap_or(UNMATCHED)),
        }
    }

    /// Whether a match that ends in the accepting `state` gives a `%soft` token.
    pub(crate) fn is_soft(&self, state: u32) -> bool {
        self.tables.outcomes[self.rule(state)] == Outcome::Token(UNDECIDED)
    }

    /// Whether a match at `start` that ends in `state` is one that the grammar has a use for.
    pub(crate) fn is_proper(&self, state: u32, start: usize) -> bool {
        self.tables.is_accepting(state)
            && self.token(state, start).is_none_or(|token| !self.hints.unused.contains(&token))
    }

    /// The first token from `start` on, and where it stands. There is none at the end of the input,
    /// nor once the skimmer is at its limit.
    pub(crate) fn next(&mut self, mut start: usize) -> Option<(u32, Span)> {
        while self.steps < self.limit {
            let (walk, _) = self.walk(start);
            if walk.reach == start && walk.state != DEAD {
                break;
            }
            let span = Span { start, end: walk.end.max(start + 1) };
            match walk.accepted {
                DEAD => return Some((UNMATCHED, span)),
                state => match self.token(state, start) {
                    Some(token) => return Some((token, span)),
                    None => start = span.end,
                },
            }
        }
        None
    }
}
