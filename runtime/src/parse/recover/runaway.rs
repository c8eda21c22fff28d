//! Finds a string that has lost its closing quote, in a language whose strings may have several lines.
//!
//! The scanner sees nothing wrong with `f("a); g("b");`. It ends the first string at the next quote,
//! and from there on takes code for strings and strings for code. Such a *runaway* string shows
//! itself by what follows: strings with line breaks in them, and a last quote that is left over. If
//! we end it at its first line break instead, those go away.
//!
//! A string in tripled quotes is meant to have line breaks. There the sign is a word straight after
//! the closing quotes, which were meant to open a string with that word in it.

use core::ops::Range;

use alloc::string::String;
use alloc::vec::Vec;

use super::scene::{LONGEST_LINE, Scene};
use super::spelling::is_word_byte;
use super::surroundings::Seen;
use crate::Span;
use crate::parse::explain::unfinished::Unfinished;
use crate::parse::text::Skimmer;
use crate::scan::tables::DEAD;

/// How many tokens may pass for code after a runaway string, before one is rejected.
const RECENT: usize = 32;
/// How many strings of several lines are considered.
const MOST_CANDIDATES: usize = 4;
/// How many bytes after them are compared.
const WINDOW: usize = 4096;
/// A quote starts within so many bytes of its string, as after `u8` or `rb`.
const LONGEST_OPENER: usize = 6;

/// A string that has a line break in it.
struct Candidate {
    token: Seen,
    /// Its opening quote, which may be tripled.
    quote: Span,
    line_end: usize,
}

impl Scene<'_> {
    /// The runaway string that has caused the error, if one has. It stops at the end of the input,
    /// since the scanner has misread all of that.
    #[inline]
    pub(super) fn find_runaway(
        &self,
        skimmer: &mut Skimmer<'_>,
        most_steps: usize,
    ) -> Option<Unfinished> {
        let (tokens, text) = (&self.near.tokens, self.text);
        let line = self.near.line(self.error.min(tokens.len().checked_sub(1)?), LONGEST_LINE);
        let recent = tokens.get(self.error.saturating_sub(RECENT).max(self.first)..line.end)?;
        skimmer.limit = skimmer.steps + most_steps;
        let candidates = recent.iter().filter_map(|&token| self.candidate(token));
        let candidates = Vec::from_iter(candidates.take(MOST_CANDIDATES));
        let end = candidates.last()?.token.span.end + WINDOW;

        // The candidates before the runaway one are sound, and count as they would in any file.
        let mut best: Option<(usize, &Candidate)> = None;
        for (sound, it) in candidates.iter().enumerate() {
            // Mending must take away more than half of the oddities, and do no worse than the best.
            let written = self.oddities(skimmer, it, it.token.span.end..end, usize::MAX)?;
            let to_beat = best.map_or(usize::MAX, |best| (best.0 + 1).saturating_sub(sound));
            let too_many = written.div_ceil(2).min(to_beat);
            let mended = self.oddities(skimmer, it, it.line_end..end, too_many)?;
            if mended < too_many {
                best = Some((sound + mended, it));
            }
        }
        let Candidate { token, quote, .. } = best?.1;

        // In `f("a, "b")`, the string that runs away starts after the error, and an earlier one is to blame.
        let is_culprit = |it: &&Seen| {
            it.kind == token.kind && it.span.start <= token.span.start.min(self.rejected.span.start)
        };
        let start = recent.iter().rfind(is_culprit)?.span.start;
        if text.has_line_break(start, token.span.start) {
            return None;
        }
        let mut stop = token.span.end;
        while let length @ 1.. = text.between(stop, stop + WINDOW).len() {
            stop += length;
        }
        Some(Unfinished {
            opener: Span { start, end: start + quote.end - token.span.start },
            stop,
            is_interrupted: false,
            token: Some(token.kind),
            closer: String::from_utf8_lossy(&text.bytes(*quote)).into(),
        })
    }

    #[inline]
    fn candidate(&self, token: Seen) -> Option<Candidate> {
        let Span { start, end } = token.span;
        if end < start + 3 || self.spellings.text(token.kind).is_some() {
            return None;
        }
        let mark = *self.text.between(end - 1, end).first().filter(|it| b"\"'`".contains(it))?;
        let bytes = self.text.between(start, end.min(start + WINDOW));
        let prefix = bytes.iter().take(LONGEST_OPENER).position(|&byte| byte == mark)?;
        let length = if bytes[prefix..].starts_with(&[mark; 3]) { 3 } else { 1 };
        let quote = Span { start: start + prefix, end: start + prefix + length };
        let line_end = start + bytes.iter().position(|&byte| byte == b'\n')?;
        (length == 1 || self.is_odd(token.span, length)).then_some(Candidate {
            token,
            quote,
            line_end,
        })
    }

    /// Whether the string at `span`, whose quote has this `length`, shows the sign of a runaway one.
    #[inline]
    fn is_odd(&self, span: Span, length: usize) -> bool {
        match length {
            1 => self.text.bytes(span).contains(&b'\n'),
            _ => self.text.between(span.end, span.end + 1).iter().any(|&it| is_word_byte(it)),
        }
    }

    /// How many strings like `candidate` are odd or never closed, if scanning goes from
    /// `start` to `end`. It counts up to `most`. There is no answer if the skimmer reaches its limit.
    #[inline]
    fn oddities(
        &self,
        skimmer: &mut Skimmer<'_>,
        candidate: &Candidate,
        Range { mut start, end }: Range<usize>,
        most: usize,
    ) -> Option<usize> {
        let (quote, mut count) = (self.text.bytes(candidate.quote), 0);
        while start < end && count < most && !self.text.between(start, start + 1).is_empty() {
            if skimmer.steps >= skimmer.limit {
                return None;
            }
            let (walk, _) = skimmer.walk(start);
            let token =
                (walk.accepted != DEAD).then(|| skimmer.token(walk.accepted, start)).flatten();
            // A quote that is left over may be unmatched, or go to a rule for any other character.
            let is_odd = match token == Some(candidate.token.kind) {
                true => self.is_odd(Span { start, end: walk.end }, quote.len()),
                false => self.text.between(start, start + quote.len()) == quote,
            };
            (start, count) = (walk.end.max(start + 1), count + usize::from(is_odd));
        }
        Some(count)
    }
}
