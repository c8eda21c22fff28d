//! Recovers from a syntax error as yacc does, by a rule that has the `error` token.

use super::lookahead::Passage;
use super::{Progress, QUIET_SHIFTS, Recovery};
use crate::parse::driver::Stack;
use crate::parse::simulate::{TableSimulator, Verdict, VirtualStack};
use crate::parse::tables::{Action, LrTables};
use crate::token::{END, ERROR};
use crate::{Error, Span, Token};

impl Recovery<'_> {
    /// Whether a state shifts `error`, once the reductions are made that `token` leads to.
    #[inline]
    pub(super) fn can_shift_error(&mut self, token: Option<u32>) -> bool {
        if !self.tables.has_error_rules {
            return false;
        }
        let mut simulator = TableSimulator::of(self.tables, &self.stack, &mut self.memo);
        simulator.reset(&mut self.trial, 0);
        token.is_none_or(|token| simulator.feed(&mut self.trial, token) != Verdict::Endless)
            && shifts_error(self.tables, &self.stack, &self.trial, &mut self.frames_without_error)
    }

    /// Pops to a state that shifts `error`, and shifts it. `raised` is reported only if the parse
    /// cannot go on.
    #[inline]
    pub(super) fn use_error_rule(&mut self, mut raised: Option<Error>) -> Result<bool, Error> {
        self.carried.moves.clear();
        loop {
            let token = self.next()?;
            let mut span = Span::at(token.span.start);
            // yacc would loop on `error { yyerrok }`; a token that fails twice goes in any case.
            if self.carried.quiet == QUIET_SHIFTS && raised.is_none() || self.carried.attempts > 0 {
                if token.kind == END {
                    self.errors.extend(raised);
                    return Ok(false);
                }
                self.delete(token, Passage::Skipped)?;
                span = token.span;
            }
            self.carried.attempts += u32::from(span.is_empty());
            while !matches!(self.tables.action(self.stack.target, ERROR), Action::Shift(_)) {
                span.start = span.start.min(self.pop().start);
            }
            self.note_skipped(span);
            self.carried.quiet = QUIET_SHIFTS;
            match self.feed(Some(Token { kind: ERROR, span }), true)? {
                Progress::Raised(error) if self.can_shift_error(None) => raised = Some(error),
                Progress::Raised(error) => return Err(error),
                _ => {
                    let next = self.next()?;
                    if self.input.queue.control.clear_lookahead
                        && span.end <= token.span.start
                        && next.kind != END
                    {
                        self.delete(next, Passage::Skipped)?;
                        self.note_skipped(next.span);
                    }
                    return Ok(true);
                }
            }
        }
    }
}

/// Whether a state of `trial`, which stands on `stack`, shifts `error`. `known` is how many of the
/// lowest frames are known not to.
#[inline]
pub(super) fn shifts_error(
    tables: &LrTables<'_>,
    stack: &Stack,
    trial: &VirtualStack,
    known: &mut usize,
) -> bool {
    let shifts = |state| matches!(tables.action(state, ERROR), Action::Shift(_));
    // The first frame has no state.
    let unknown =
        stack.frames()[..trial.shared].iter().skip((*known).max(1)).map(|frame| frame.state);
    let is_found =
        unknown.chain(trial.above.iter().copied()).chain([trial.state]).rev().any(shifts);
    if !is_found {
        *known = trial.shared.max(*known);
    }
    is_found
}
