//! Feeds the driver for recovery, and takes symbols off its stack. Meanwhile it keeps track of which
//! symbols have values, and of which facts about the stack still hold.

use core::mem::take;

use super::lookahead::Passage;
use super::queue::Queue;
use super::values::Values;
use super::{Progress, Recovery, symbols_from};
use crate::parse::driver::Stop;
use crate::parse::simulate::TableSimulator;
use crate::token::ERROR;
use crate::{Error, Span, Token};

impl Recovery<'_> {
    /// Feeds the driver `count` tokens that the scout has passed.
    #[inline]
    pub(super) fn shift(&mut self, mut count: usize) -> Result<Progress, Error> {
        // Predicates and `yyclearin` may have the driver reject a token all the same.
        let is_certain =
            !self.tables.has_error_rules && self.input.queue.host.actions().glr().is_none();
        while count > 0 {
            // Only the last can have been classified by stale facts, or be the end of the input.
            if is_certain && count > 1 {
                count -= self.shift_at_once(count - 1)?;
            }
            count -= 1;
            let token = self.next()?;
            // `yyclearin` may have dropped a token that the scout has counted on.
            if self.tables.has_error_rules && !self.allows(token.kind) {
                return Ok(Progress::Rejected);
            }
            match self.feed_next()? {
                Progress::Taken => {}
                other => return Ok(other),
            }
        }
        Ok(Progress::Taken)
    }

    /// Feeds the driver up to `most` tokens, of which none can be rejected. Returns how many.
    #[inline]
    fn shift_at_once(&mut self, most: usize) -> Result<usize, Error> {
        self.batch.clear();
        let queued = self.input.pass_certain(most, &mut self.batch);
        let Queue { host, control, .. } = &mut self.input.queue;
        let (tables, actions) = (self.tables, host.actions());
        // A parse that is split may still have to shift a token that a repair has inserted.
        let may_lack =
            self.has_lacked || control.conditions.goes_on || self.stack.frontier().is_some();
        let stop = if may_lack || actions.tree().is_some() {
            let mut values = Values {
                actions,
                tables,
                symbols: &mut self.values,
                frames_without_error: &mut self.frames_without_error,
                has_lacked: &mut self.has_lacked,
                inserted: false,
                consumed: false,
            };
            self.stack.feed_all(tables, &self.batch, &mut values, control)
        } else {
            // Every action can run and gives a value, so nothing need stand in between.
            let stop = self.stack.feed_all(tables, &self.batch, actions, control);
            self.values.truncate(self.stack.untouched);
            self.values.extend(symbols_from(self.values.len(), tables, &self.stack));
            stop
        };
        self.forget_above(self.stack.untouched);
        if queued > 0 {
            self.carried.pass(queued);
        }
        if let Stop::Failed(error) = stop { Err(error) } else { Ok(self.batch.len()) }
    }

    #[inline]
    pub(super) fn allows(&mut self, token: u32) -> bool {
        TableSimulator::of(self.tables, &self.stack, &mut self.memo).allows(&mut self.trial, token)
    }

    /// The driver classifies a token itself, and again whenever an action calls for that.
    #[inline]
    pub(super) fn feed_next(&mut self) -> Result<Progress, Error> {
        let token = self.input.commit()?;
        self.feed(Some(token), false)
    }

    #[inline]
    pub(super) fn feed(
        &mut self,
        token: Option<Token<u32>>,
        inserted: bool,
    ) -> Result<Progress, Error> {
        let Queue { host, control, .. } = &mut self.input.queue;
        let mut values = Values {
            actions: host.actions(),
            tables: self.tables,
            symbols: &mut self.values,
            frames_without_error: &mut self.frames_without_error,
            has_lacked: &mut self.has_lacked,
            inserted,
            consumed: false,
        };
        control.clear_lookahead = false;
        let stop = self.stack.feed(self.tables, token, &mut values, control);
        // A GLR parser that is split takes a token without showing it to the actions.
        let is_waiting = matches!(stop, Stop::Paused) && self.stack.frontier().is_some();
        let is_consumed = (values.consumed || is_waiting) && token.is_some() && !inserted;
        self.forget_above(self.stack.untouched);
        self.stack.awaits_token |= inserted;
        if is_consumed {
            self.consume(Passage::Shifted);
            self.carried.quiet = self.carried.quiet.saturating_sub(1);
        }
        if take(&mut self.input.queue.control.error_ok) {
            self.carried.quiet = 0;
        }
        self.values.truncate(self.stack.depth);
        Ok(match stop {
            Stop::Paused => Progress::Taken,
            Stop::Accepted => Progress::Accepted,
            Stop::Rejected(_) => Progress::Rejected,
            Stop::Failed(error) if take(&mut self.input.queue.control.raised) => {
                Progress::Raised(error)
            }
            Stop::Failed(error) => return Err(error),
        })
    }

    /// Steps past the next token. The end of input stays.
    #[inline]
    pub(super) fn consume(&mut self, passage: Passage) {
        // An INDENT or the like is no progress, since recovery itself can bring about more of them.
        if self.input.pass(passage) {
            // A scanner's error is reported even where a syntax error would be passed over.
            self.errors.extend(self.input.queue.pop());
            self.carried.pass(1);
        }
    }

    #[inline]
    pub(super) fn delete(&mut self, token: Token<u32>, passage: Passage) -> Result<(), Error> {
        self.input.commit()?;
        if !self.stack.defer_deletion(token) {
            self.input.queue.host.actions().delete(token.kind, token.span);
        }
        self.consume(passage);
        Ok(())
    }

    /// Makes a GLR parser that is split give up all stacks but one, so that symbols can be dropped.
    #[inline]
    pub(super) fn settle(&mut self) -> Result<(), Error> {
        if self.stack.ask_to_settle()
            && let Progress::Raised(error) = self.feed(None, false)?
        {
            return Err(error);
        }
        Ok(())
    }

    #[inline]
    pub(super) fn pop(&mut self) -> Span {
        if let Some(&symbol) = self.tables.symbols.get(self.stack.target as usize) {
            self.input.pop(symbol);
        }
        if let Some(symbol) = self.values.pop().flatten() {
            self.input.queue.host.actions().discard(symbol);
        }
        if let Some(tree) = self.input.queue.host.actions().tree() {
            tree.discard(ERROR);
        }
        self.forget_above(self.stack.depth - 1);
        self.stack.pop()
    }

    /// Takes note that only so many of the lowest frames are still what they were.
    #[inline]
    pub(super) fn forget_above(&mut self, frames: usize) {
        self.memo.forget_above(frames);
        self.frames_without_error = self.frames_without_error.min(frames);
    }
}
