//! What actions can see and change of a running scanner.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::layout::Layout;
use super::nesting::Nesting;
use super::reports::Reports;
use super::tables::{Dfa, Outcome};
use crate::error::Failure;
use crate::rare::Rare;
use crate::token::Numbered;
use crate::{Input, Span};

/// How often in a row actions may give back all that they matched. A scanner that gives a token
/// for each level of indentation does so a few times; one that does it for ever is stuck.
const MOST_STALLS: u32 = 1 << 16;

/// The start condition and all else that actions leave behind for later matches.
#[derive(Clone, Debug, Default)]
pub struct ScanState {
    pub(crate) condition: u32,
    pub(super) saved: Vec<u32>,
    /// Where the next token starts, after `yymore`.
    pub(crate) joined_start: Option<usize>,
    /// How many more `<<EOF>>` actions may run, once the end is reached.
    pub(crate) end_actions_left: Option<usize>,
    /// The delimiters that are open, if there are any.
    pub(super) nesting: Option<Box<Rare<Nesting>>>,
    pub(crate) layout: Layout,
    pub(crate) soft: Soft,
    stalled_at: usize,
    stalls: u32,
    pub(crate) reports: Reports,
    /// Whether the error of an action is recorded, so that the parse goes on. That is so when a
    /// grammar with placeholders recovers.
    pub(crate) goes_on: bool,
}

/// How far the scanner is with a match whose best rule gives a `%soft` token.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) enum Soft {
    /// There is no such match.
    #[default]
    None,
    /// The scanner waits at the start of `span`, where its DFA is in `state`.
    Undecided { state: u32, span: Span },
    /// The scanner will go on with this match.
    Decided(Decision),
}

/// The match that counts where the best one would give a `%soft` token.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Decision {
    pub(crate) rule: u32,
    pub(crate) outcome: Outcome,
    pub(crate) end: usize,
}

impl Soft {
    #[inline(always)]
    pub(super) fn take_decision(&mut self) -> Option<Decision> {
        let Self::Decided(decision) = *self else { return None };
        *self = Self::None;
        Some(decision)
    }
}

/// Two states are equal if they scan the same text into the same tokens. Offsets are not compared,
/// so an edit of the input before them makes no difference.
impl PartialEq for ScanState {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        (self.condition, &self.saved, &self.nesting)
            == (other.condition, &other.saved, &other.nesting)
            && self.joined_start.is_some() == other.joined_start.is_some()
            && self.end_actions_left == other.end_actions_left
            && self.layout == other.layout
    }
}

impl ScanState {
    /// `BEGIN`.
    #[inline]
    pub fn begin(&mut self, condition: impl Numbered) {
        self.condition = condition.number();
    }

    /// `YY_START`.
    #[inline]
    pub fn current<C: Numbered>(&self) -> C {
        C::from_number(self.condition)
    }

    /// `yy_push_state`.
    #[inline]
    pub fn push(&mut self, condition: impl Numbered) {
        self.saved.push(self.condition);
        self.begin(condition);
    }

    /// `yy_pop_state`.
    #[inline]
    pub fn pop(&mut self) -> Result<(), Failure> {
        self.condition = self.saved.pop().ok_or("there is no start condition to go back to")?;
        Ok(())
    }

    /// `yy_top_state`.
    pub fn top<C: Numbered>(&self) -> Option<C> {
        self.saved.last().copied().map(C::from_number)
    }

    /// Whether a delimiter is open, `yymore` has kept text, or a soft token waits for its decision.
    #[inline]
    pub(crate) fn is_inside_token(&self) -> bool {
        self.nesting.is_some() || self.joined_start.is_some() || !matches!(self.soft, Soft::None)
    }

    /// Whether the parser must now say if it can take a soft token. One that starts a line is scanned
    /// early, but its turn comes only after the INDENT or the DEDENTs before it.
    #[inline]
    pub(crate) fn asks_parser(&self) -> bool {
        matches!(self.soft, Soft::Undecided { .. }) && !self.layout.holds_token()
    }

    /// Whether it holds no offset into the input, so that it is as good at another place.
    #[inline]
    pub(crate) fn has_no_offsets(&self, dfa: impl Dfa) -> bool {
        !self.is_inside_token()
            && (dfa.dfa_tables().indent.is_none() || self.layout.is_inside_line())
    }

    /// Whether it holds no more than `size` things: saved conditions, blocks, deferred delimiters, and
    /// pieces of 64 remembered bytes. It looks at no more than that many.
    #[inline]
    pub(crate) fn is_at_most(&self, size: usize) -> bool {
        let nesting = self.nesting.as_deref();
        let deferred = nesting.map_or(0, |it| it.deferred.len());
        let room = size.checked_sub(self.depth() + self.layout.blocks.depth() + deferred);
        room.is_some_and(|room| nesting.is_none_or(|it| it.remembered_bytes() / 64 <= room))
    }

    #[inline]
    pub(crate) fn depth(&self) -> usize {
        self.saved.len()
    }
}

/// The match that a scanner action runs for.
pub struct Matched<'a, 'input, I: ?Sized> {
    /// The start conditions.
    pub conditions: &'a mut ScanState,
    pub(crate) input: &'input I,
    /// The offset of `input` in a stream.
    pub(crate) base: usize,
    pub(crate) span: Span,
    pub(crate) repeats: bool,
}

impl<'input, I: Input + ?Sized> Matched<'_, 'input, I> {
    /// `yytext`.
    #[inline]
    pub fn text(&self) -> &'input I {
        self.input.part(self.span.range()).expect("a match ends between characters")
    }

    /// `yytext[0]`, which an empty match lacks.
    #[inline]
    pub fn first_byte(&self) -> Option<u8> {
        self.text().as_ref().first().copied()
    }

    /// `yylloc`.
    #[inline]
    pub fn span(&self) -> Span {
        Span { start: self.base + self.span.start, end: self.base + self.span.end }
    }

    /// `yyless`: keeps `length` bytes, and gives the rest back.
    pub fn less(&mut self, length: usize) -> Result<&'input I, Failure> {
        let kept = self.text().part(0..length).ok_or_else(|| {
            alloc::format!("yyless({length}) is past the end of the match or inside a character")
        })?;
        let (end, state) = (self.span().start + length, &mut *self.conditions);
        state.stalls = if state.stalled_at == end { state.stalls + 1 } else { 0 };
        state.stalled_at = end;
        if state.stalls > MOST_STALLS {
            return Err("the scanner is stuck: `yyless` keeps giving back the same input".into());
        }
        self.span.end = self.span.start + length;
        Ok(kept)
    }

    /// `yyrest`: the input after the match.
    #[inline]
    pub fn rest(&self) -> &'input I {
        let rest = self.input.part(self.span.end..self.input.as_ref().len());
        rest.expect("a match ends between characters")
    }

    /// `yytake`: adds the next `length` bytes to the match.
    pub fn take(&mut self, length: usize) -> Result<&'input I, Failure> {
        self.rest().part(0..length).ok_or_else(|| {
            alloc::format!("yytake({length}) is past the end of the input or inside a character")
        })?;
        self.span.end += length;
        Ok(self.text())
    }

    /// `yymore`: makes this text the start of the next match's.
    #[inline]
    pub fn more(&mut self) {
        self.conditions.joined_start = Some(self.span.start);
    }

    /// `yyerror`: records an error at this match, unless it has a place already.
    pub fn report(&mut self, cause: impl Into<Failure>) {
        let span = self.span();
        self.conditions.reports.add(span.start, span.error(cause));
    }

    /// Has this `<<EOF>>` action run again after each token, until it ends the scan itself.
    pub fn repeat(&mut self) {
        self.repeats = true;
    }

    /// The text as a `T`: the value of a typed token whose rule gives none.
    pub fn parse<T>(&self) -> Result<T, Failure>
    where
        T: core::str::FromStr<Err: Into<Failure>>,
    {
        core::str::from_utf8(self.text().as_ref())?.parse().map_err(Into::into)
    }
}
