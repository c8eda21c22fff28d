//! The tokens that recovery has read ahead, as the scanner's rules or the user's iterator gave
//! them. Each is scanned once, and classified whenever it is looked at.

use alloc::collections::VecDeque;

use crate::parse::actions::{Actions, Control};
use crate::parse::driver::{Source, Stack};
use crate::scan::layout::{Lexeme, Lines};
use crate::scan::lost::Lost;
use crate::scan::state::{Decision, ScanState, Soft};
use crate::token::{END, UNDECIDED, UNMATCHED};
use crate::{Error, Span, Token};

/// Says whether the parser can take a token next.
pub(crate) type Takes<'a> = &'a mut dyn FnMut(u32) -> bool;

/// A parser with its source of tokens.
pub(crate) trait Host {
    fn actions(&mut self) -> &mut dyn Actions;

    /// The next token. A host whose scanner has no effects may give several at a time, by adding all but
    /// the last to `queue`. Those must not be `END`, `UNDECIDED` or `UNMATCHED`.
    fn read(
        &mut self,
        control: &mut Control,
        queue: &mut VecDeque<Token<u32>>,
    ) -> Result<Token<u32>, Error>;

    /// The token that a scanner in `state` would give at `position`, if that can be told without
    /// running code. Both are moved past it.
    fn preview(&mut self, _state: &mut ScanState, _position: &mut usize) -> Option<Token<u32>> {
        None
    }

    /// [`Lines::see`], for a token that was read.
    fn see(&mut self, _lines: &mut Lines, token: Token<u32>) -> Option<Lexeme> {
        Some(Lexeme { token, line: None })
    }

    /// The match that counts where a scanner in `state` has stopped at a soft token, and its span.
    /// `takes` says whether the parser can take a token.
    fn choose(&mut self, _state: &ScanState, _takes: Takes<'_>) -> (Decision, Span) {
        unreachable!("only a scanner has soft tokens")
    }

    /// How many tokens at the start of the input are known to fit.
    fn known_to_fit(&self) -> usize {
        0
    }

    /// Whether the host would go on by itself after the last token that was read. Recovery asks only
    /// where no error is left to deal with, and the tokens up to there are known to fit.
    fn may_stop(&mut self) -> bool {
        false
    }

    /// The same for an earlier token, which ends at `end`. The host must scan the later ones again.
    fn may_stop_at(&mut self, _end: usize) -> bool {
        false
    }

    /// Takes over the parse where it has said that it would.
    fn take_over(&mut self, _stack: Stack, _control: Control) {}
}

impl<A: Actions, S: Source<A>> Host for (&mut A, S) {
    fn actions(&mut self) -> &mut dyn Actions {
        self.0
    }

    fn read(
        &mut self,
        control: &mut Control,
        _: &mut VecDeque<Token<u32>>,
    ) -> Result<Token<u32>, Error> {
        Ok(self.1.next(self.0, &mut control.conditions)?.expect("whole inputs never pause"))
    }
}

/// The tokens that are read and not yet consumed.
pub(crate) struct Queue<'a> {
    pub(super) host: &'a mut dyn Host,
    pub(super) control: Control,
    pub(super) tokens: VecDeque<Token<u32>>,
    /// Whether the grammar has `%reclassify`.
    reclassifies: bool,
    /// What the source failed with after `tokens`.
    failure: Option<Error>,
    /// Whether the source has ended, has failed, or waits for a decision on a soft token.
    has_stopped: bool,
    /// The scanner's errors that have a [`Lost`] cause, each with the span of the token that stands
    /// for it among `tokens`. An error is taken out when it is reported.
    losses: VecDeque<(Span, Option<Error>)>,
}

impl<'a> Queue<'a> {
    #[inline]
    pub(super) fn new(host: &'a mut dyn Host, control: Control, reclassifies: bool) -> Self {
        let (tokens, losses) = (VecDeque::with_capacity(1024), VecDeque::new());
        Self { host, control, tokens, reclassifies, failure: None, has_stopped: false, losses }
    }

    /// The token `offset` after the next one, as it was scanned.
    #[inline(always)]
    pub(super) fn scanned(&mut self, offset: usize) -> Option<Token<u32>> {
        match self.tokens.get(offset) {
            Some(&token) if token.kind != UNMATCHED => Some(token),
            _ => self.read_up_to(offset),
        }
    }

    #[inline]
    fn read_up_to(&mut self, offset: usize) -> Option<Token<u32>> {
        // A run of unmatched characters is one token, which only the token after it can end.
        while (self.tokens.len() <= offset
            || self.tokens.len() == offset + 1 && self.tokens[offset].kind == UNMATCHED)
            && !self.has_stopped
        {
            let result = self.host.read(&mut self.control, &mut self.tokens);
            match (result, self.tokens.back_mut()) {
                (Ok(next), Some(last))
                    if next.kind == UNMATCHED
                        && last.kind == UNMATCHED
                        && last.span.end == next.span.start
                        && self.losses.back().is_none_or(|loss| loss.0 != last.span) =>
                {
                    last.span.end = next.span.end;
                }
                (Ok(next), _) => {
                    self.has_stopped = matches!(next.kind, END | UNDECIDED);
                    self.tokens.push_back(next);
                }
                (Err(error), _) => match error.downcast_ref() {
                    Some(&Lost { span, .. }) => {
                        self.tokens.push_back(Token { kind: UNMATCHED, span });
                        self.losses.push_back((span, Some(error)));
                    }
                    None => (self.failure, self.has_stopped) = (Some(error), true),
                },
            }
        }
        self.tokens.get(offset).copied()
    }

    /// `token` as it is classified now.
    #[inline]
    pub(super) fn classified(&mut self, Token { kind, span }: Token<u32>) -> Token<u32> {
        let kind = if self.reclassifies { self.host.actions().classify(kind, span) } else { kind };
        Token { kind, span }
    }

    /// Removes the undecided token at the end, and lets the scanner go on with `decision`.
    #[inline]
    pub(super) fn decide(&mut self, decision: Decision) {
        self.tokens.pop_back();
        (self.control.conditions.soft, self.has_stopped) = (Soft::Decided(decision), false);
    }

    /// Removes the next token. Returns the scanner's error for it, if that is yet to be reported.
    #[inline]
    pub(super) fn pop(&mut self) -> Option<Error> {
        let token = self.tokens.pop_front()?;
        self.loss(token)?;
        self.losses.pop_front()?.1
    }

    /// The place of the scanner's own error for `token`, which comes next, if it has one.
    #[inline]
    pub(super) fn loss(&mut self, token: Token<u32>) -> Option<&mut Option<Error>> {
        let (span, error) = self.losses.front_mut()?;
        (token.kind == UNMATCHED && token.span == *span).then_some(error)
    }

    /// Where the scanner gives up a delimiter that is open at `offset`, if it has come that far.
    #[inline]
    pub(super) fn loss_around(&self, offset: usize) -> Option<usize> {
        let (span, error) = self.losses.iter().find(|loss| loss.0.start > offset)?;
        (error.as_ref()?.span().start < offset).then_some(span.start)
    }

    /// Why there is no next token.
    #[inline]
    pub(super) fn failure(&mut self) -> Error {
        self.failure.take().expect("only a failure ends the tokens")
    }
}
