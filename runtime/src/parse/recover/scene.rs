//! Gathers what there is to know about one error, before the search for its repair begins.

use alloc::vec::Vec;

use super::margins::{self, Lost, Sign};
use super::scout::{Probe, Track, Trail};
use super::spelling::Spellings;
use super::surroundings::{Gap, Surroundings};
use crate::parse::driver::Stack;
use crate::parse::explain::pairs::{Open, Pairs};
use crate::parse::explain::unfinished::Unfinished;
use crate::parse::explain::words::Words;
use crate::parse::tables::LrTables;
use crate::parse::text::{Skimmer, Text};
use crate::token::{END, UNDECIDED, UNMATCHED};
use crate::{Span, Token};

/// For each token that can be held, the statistics count so many after the error, if there are steps enough.
const AHEAD_PER_HELD: usize = 2;
/// What it costs to add a token to the statistics, in steps.
const STEPS_PER_TOKEN: usize = 8;
/// If few tokens are held, the statistics count those in so many bytes before them as well.
const BYTES_BEHIND: usize = 1024;
/// How many bytes after an opener are searched for the block that has lost its closer.
const LONGEST_BLOCK: usize = 1 << 16;
/// How many tokens of a line count, on either side of the error.
pub(super) const LONGEST_LINE: usize = 48;

/// An error, and the input around it.
pub(super) struct Scene<'a> {
    pub(super) tables: &'a LrTables<'a>,
    pub(super) words: Words<'a>,
    pub(super) spellings: Spellings<'a>,
    pub(super) text: &'a dyn Text,
    pub(super) pairs: Pairs,
    /// It has the *held* tokens: those that the driver has not taken yet, and that fit.
    pub(super) trail: Trail,
    /// The token after them, which does not.
    pub(super) rejected: Token<u32>,
    /// Whether that stands for text which the scanner has given up, with an error of its own.
    pub(super) is_given_up: bool,
    /// The parser before that token.
    pub(super) probe: Probe,
    /// Where the last token that the driver has taken ends.
    pub(super) base: usize,
    /// The openers on the driver's stack.
    pub(super) open_on_stack: Vec<Open>,
    /// Those that are open at the rejected token.
    pub(super) open: Vec<Open>,
    pub(super) near: Surroundings<'a>,
    /// The indices in `near` of the first held token, and of the rejected one or else the next.
    pub(super) first: usize,
    pub(super) error: usize,
    /// A string or comment that is never closed, and may be the cause.
    pub(super) unfinished: Option<Unfinished>,
    /// A string that is closed only by the quote that should open the next one.
    pub(super) runaway: Option<Unfinished>,
    /// The opener that has lost its closer, to judge by the indentation.
    pub(super) lost: Option<Lost>,
}

impl<'a> Scene<'a> {
    /// The scene of the error at the end of `trail`. It takes up to half of `budget`.
    #[inline]
    pub(super) fn new(
        track: &mut Track<'_, 'a, '_>,
        trail: Trail,
        stack: &Stack,
        text: &'a dyn Text,
        budget: usize,
    ) -> Option<Self> {
        let (tables, probe) = (track.simulator.automaton, track.after(&trail, trail.tokens.len()));
        let rejected = track.peek(&probe)?.token();
        let pairs = Pairs::of(tables);
        let mut scene = Self {
            tables,
            words: Words::of(tables),
            spellings: Spellings::new(Words::of(tables)),
            text,
            open_on_stack: pairs.on_stack(tables, stack),
            open: Vec::new(),
            pairs,
            trail,
            rejected,
            is_given_up: track.input.queue.loss(rejected).is_some(),
            probe,
            base: stack.end(),
            near: Surroundings::new(text),
            first: 0,
            error: 0,
            unfinished: None,
            runaway: None,
            lost: None,
        };
        scene.open = scene.open_after(scene.trail.tokens.len());
        let mut skimmer = Skimmer::new(text, tables.hints);
        scene.look_around(track, skimmer.as_mut(), budget / (4 * STEPS_PER_TOKEN));
        scene.lost = scene.find_lost(skimmer.as_mut(), budget / 4);
        if let Some(skimmer) = &mut skimmer {
            // Where the scanner has given up, it knows better than a skimmer what is unfinished.
            if !scene.is_given_up {
                scene.unfinished = scene.find_unfinished(skimmer, budget / 8);
                scene.runaway = scene.find_runaway(skimmer, budget / 8);
            }
            track.simulator.steps += skimmer.steps;
        }
        track.simulator.steps += STEPS_PER_TOKEN * scene.near.tokens.len();
        Some(scene)
    }

    /// Fills `near`, with about `most` tokens besides the held ones.
    #[inline]
    fn look_around(
        &mut self,
        track: &mut Track<'_, '_, '_>,
        mut skimmer: Option<&mut Skimmer<'_>>,
        most: usize,
    ) {
        let ahead = AHEAD_PER_HELD * track.input.held;
        if let Some(skimmer) = skimmer
            .as_mut()
            .filter(|_| self.trail.tokens.len() < track.input.held / 2 && most >= ahead)
        {
            let start = self.line_start(self.base.saturating_sub(BYTES_BEHIND), self.base);
            self.near.skim(skimmer, Span { start, end: self.base }, 4 * BYTES_BEHIND);
            for seen in self.near.tokens.iter_mut().filter(|it| it.kind < self.tables.tokens) {
                seen.kind =
                    track.input.queue.classified(Token { kind: seen.kind, span: seen.span }).kind;
            }
        }
        self.first = self.near.tokens.len();
        self.near.tokens.reserve(self.trail.tokens.len() + most.clamp(4, ahead));
        self.trail.tokens.iter().for_each(|&token| self.near.push(token));
        self.error = self.near.tokens.len();
        self.near.push(self.rejected);

        let (wanted, queue) = (self.error + most.clamp(4, ahead), &mut track.input.queue);
        let (mut index, mut end) = (0, self.rejected.span.end);
        let mut has_ended = self.rejected.kind == END;
        while self.near.tokens.len() < wanted && !has_ended && !self.tables.steers_scanner {
            let Some(token) = queue.scanned(index).filter(|it| it.kind != UNDECIDED) else { break };
            index += 1;
            if token.span.start >= end {
                self.near.push(queue.classified(token));
                (end, has_ended) = (token.span.end, token.kind == END);
            }
        }
        // Where the scanner may not run ahead, a guess at the tokens is good enough for statistics.
        if let Some(skimmer) = skimmer.filter(|_| !has_ended) {
            let length = 4 * wanted.saturating_sub(self.near.tokens.len());
            self.near.skim(skimmer, Span { start: end, end: end + length }, 2 * length);
        }
    }

    /// The openers that are open after so many of the held tokens, the innermost last.
    #[inline]
    pub(super) fn open_after(&self, count: usize) -> Vec<Open> {
        let mut open = self.open_on_stack.clone();
        for token in &self.trail.tokens[..count] {
            self.pairs.follow(&mut open, token.kind, token.span);
        }
        open
    }

    /// Where the token before the held one at `index` ends.
    #[inline]
    pub(super) fn end_before(&self, index: usize) -> usize {
        self.trail.tokens[..index].last().map_or(self.base, |token| token.span.end)
    }

    /// How many of the held tokens come before the one that starts at `offset`, unless the driver has
    /// taken that.
    #[inline]
    pub(super) fn held_before(&self, offset: usize) -> Option<usize> {
        let is_held = (self.base..=self.rejected.span.start).contains(&offset);
        is_held.then(|| self.trail.tokens.partition_point(|token| token.span.start < offset))
    }

    #[inline]
    fn find_lost(&self, skimmer: Option<&mut Skimmer<'_>>, most_steps: usize) -> Option<Lost> {
        let (innermost, tokens) = (*self.open.last()?, &self.near.tokens);
        let (start, last) = (innermost.span.start, self.error.min(tokens.len().checked_sub(1)?));
        let find =
            |tokens: &[_]| margins::lost_closer(&self.pairs, self.tables.hints.dividers, tokens);
        if start >= self.base {
            return find(tokens.get(self.near.index(start)..=last)?);
        }
        // While the lines are indented further than the opener's, nothing shows that it should have ended.
        let (recent, indentation) =
            (&tokens[last.saturating_sub(LONGEST_LINE)..=last], self.text.indentation(start));
        if recent.iter().all(|it| it.indentation > indentation || it.span.start <= start) {
            return None;
        }
        let mut block = Surroundings::new(self.text);
        let span = Span { start, end: self.base.min(start + LONGEST_BLOCK) };
        if block.skim(skimmer?, span, most_steps) && span.end == self.base {
            let held = tokens.get(self.first..=last)?;
            held.iter().for_each(|it| block.push(Token { kind: it.kind, span: it.span }));
        }
        find(&block.tokens)
    }

    /// The doubled closer that has made the `closer` of the input one too many, if the indentation
    /// shows one that is too far back for a repair.
    #[inline]
    pub(super) fn doubled_closer(&self, closer: Token<u32>, steps: &mut usize) -> Option<Span> {
        let mut skimmer = Skimmer::new(self.text, self.tables.hints)?;
        let (mut before, from) =
            (Surroundings::new(self.text), closer.span.start.saturating_sub(LONGEST_BLOCK / 2));
        let span = Span { start: self.line_start(from, self.base), end: closer.span.end };
        before.skim(&mut skimmer, span, LONGEST_BLOCK);
        *steps += skimmer.steps;
        let found = margins::surplus_closers(&self.pairs, &[], &before.tokens);
        let strays = found.iter().filter(|it| it.sign == Sign::Stray);
        let mut strays =
            strays.map(|it| before.tokens[it.closer]).filter(|it| it.kind == closer.kind);
        let stray = match strays.next_back()? {
            // The closer of a block that is not indented looks like a stray one too.
            own if own.span == closer.span => strays.rfind(|it| it.gap == Gap::Line)?,
            other => other,
        };
        Some(stray.span).filter(|span| span.start < self.base)
    }

    /// The start of the first line from `from` on, or else `limit`. That is the likeliest place to
    /// be outside strings and comments.
    #[inline]
    fn line_start(&self, from: usize, limit: usize) -> usize {
        let line_end = self
            .text
            .between(from, limit.min(from + BYTES_BEHIND))
            .iter()
            .position(|&byte| byte == b'\n');
        if from == 0 { 0 } else { line_end.map_or(limit, |end| from + end) }
    }

    /// Whether the indentation shows that a closer is missing, too far back for a repair.
    #[inline]
    pub(super) fn is_lost_for_good(&self) -> bool {
        self.lost.is_some_and(|lost| lost.before < self.base)
    }

    #[inline]
    fn find_unfinished(&self, skimmer: &mut Skimmer<'_>, most_steps: usize) -> Option<Unfinished> {
        /// `/* a` may pass for so many tokens before one is rejected.
        const RECENT: usize = 4;
        let (tokens, place) = (&self.near.tokens, self.rejected.span);
        skimmer.limit = skimmer.steps + most_steps;
        let start = tokens.get(self.error.saturating_sub(RECENT).max(self.first))?.span.start;
        let before = Unfinished::find(skimmer, self.text, start.min(place.start), place.start);
        // In `f("a, "b")`, the quote that is left over comes after the error.
        let line = self.near.line(self.error.min(tokens.len() - 1), LONGEST_LINE);
        let is_on_line =
            tokens.get(self.error).is_some_and(|it| it.gap != Gap::Line || it.span == place);
        let mut unmatched = tokens[line].iter().filter(|it| {
            self.tables.hints.is_junk(it.kind) && it.span.end > place.start && is_on_line
        });
        before
            .filter(|found| found.stop > place.start && self.near.is_boundary(found.opener.start))
            .or_else(|| {
                unmatched.find_map(|it| {
                    Unfinished::find(
                        skimmer,
                        self.text,
                        it.span.start,
                        if it.kind == UNMATCHED { it.span.end - 1 } else { it.span.start },
                    )
                })
            })
    }

    /// Whether nothing else could explain the text at `unfinished`.
    #[inline]
    pub(super) fn is_certain(&self, unfinished: &Unfinished) -> bool {
        let overlaps =
            |span: Span| span.start < unfinished.opener.end && unfinished.opener.start < span.end;
        unfinished.token.is_none()
            || self
                .near
                .tokens
                .iter()
                .any(|it| self.tables.hints.is_junk(it.kind) && overlaps(it.span))
    }
}
