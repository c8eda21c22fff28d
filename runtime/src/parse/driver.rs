//! The shift-reduce driver.
//!
//! The current state stays in a variable, and a frame holds the state *below* its symbol. A
//! reduction then leaves the first frame of its rule as it is, so that the stack as it was when
//! the lookahead arrived can be had back for nothing. Exact expected tokens come from that stack.

pub(crate) mod handover;
mod lending;
mod saved;

use core::mem::take;

use alloc::boxed::Box;
use alloc::vec::Vec;

use handover::Glr;

use super::actions::{Actions, Control, Reduction};
use super::frame::{Frame, UNKNOWN_START, action_error, set_unknown_starts, upright};
use super::loop_guard::LoopGuard;
use super::tables::{Action, LrTables};
use crate::error::TooDeep;
use crate::scan::rarely;
use crate::scan::state::ScanState;
use crate::token::END;
use crate::{Error, Span, Token};

/// How many symbols a parser's stack may hold unless the user says otherwise: 240 MB of frames.
pub const DEFAULT_MAX_DEPTH: usize = 10_000_000;

/// Where the driver gets its tokens.
pub(crate) trait Source<A: ?Sized> {
    /// Whether nobody can tell when a token is read. The driver then reads one right after each
    /// shift, and need not remember whether it has one.
    const READS_AHEAD: bool = false;

    /// Whether the tokens come from the parser's own scanner, whose automaton messages may then use.
    const IS_SCANNER: bool = false;

    /// Whether the driver is fed tokens that are read already. It then keeps [`Stack::untouched`] up to
    /// date, and takes inserted tokens.
    const IS_SINGLE: bool = false;

    /// Whether it may pause to ask what the parser can take. The driver then keeps
    /// [`Stack::untouched`] up to date too, so that the answers can be remembered.
    const ASKS_PARSER: bool = false;

    /// `None` pauses the driver.
    fn next(&mut self, actions: &mut A, scan: &mut ScanState) -> Result<Option<Token<u32>>, Error>;

    /// Lets a source that has paused to ask go on. `takes` says whether the parser can take a token.
    fn answer(&mut self, _: &mut A, _: &mut ScanState, _takes: impl FnMut(u32) -> bool) {}

    /// The lookahead that compiled code has left: the token as it was scanned, and what it counts as.
    #[inline(always)]
    fn resume(&mut self) -> Option<(Token<u32>, u32)> {
        None
    }

    /// Whether compiled code will shift the lookahead in `state`. The driver then pauses.
    #[inline(always)]
    fn takes_over(&mut self, _state: u32, _scanned: Token<u32>, _token: u32) -> bool {
        false
    }
}

impl<A: ?Sized> Source<A> for core::slice::Iter<'_, Token<u32>> {
    const IS_SINGLE: bool = true;

    fn next(&mut self, _: &mut A, _: &mut ScanState) -> Result<Option<Token<u32>>, Error> {
        Ok(Iterator::next(self).copied())
    }
}

/// A parse in progress.
#[derive(Debug)]
pub(crate) struct Stack {
    /// All are initialised, so that a push is one comparison and a pop leaves the frame intact.
    /// The first stands for no symbol.
    frames: Vec<Frame>,
    /// How many frames are in use.
    pub(crate) depth: usize,
    pub(crate) target: u32,
    /// The depth and target when the lookahead arrived. Only errors read it, so it is kept here and
    /// takes no register.
    mark: (usize, u32),
    /// Frames that empty rules have overwritten since the lookahead arrived.
    overwritten: Vec<(usize, Frame)>,
    /// Whether the next token that is read has work to do: to clear `overwritten`, or to give empty
    /// symbols their start. One flag stands for both, so that most tokens pay for one test. A source
    /// that reads ahead needs no flag, since its empty symbols know their start at once.
    pub(crate) awaits_token: bool,
    /// How many of the lowest frames the last [`feed`](Self::feed) left as they were.
    pub(crate) untouched: usize,
    guard: LoopGuard,
    max_depth: usize,
    /// What only a GLR parser has. While it is split, the fields above stay as they were.
    pub(crate) glr: Option<Box<Glr>>,
}

/// Why the driver returned.
pub(crate) enum Stop {
    Accepted,
    /// The source has no token for now. The stack waits for one.
    Paused,
    /// The token cannot come here. The stack is as the token's reductions left it.
    Rejected(Token<u32>),
    /// An action failed, and its rule's symbols are off the stack; or the source failed.
    Failed(Error),
}

impl Stack {
    pub(crate) fn new(target: u32) -> Self {
        let frames = alloc::vec![Frame::default(); 32];
        let (overwritten, guard) = Default::default();
        Self {
            frames,
            depth: 1,
            target,
            mark: (1, target),
            overwritten,
            awaits_token: false,
            untouched: 1,
            guard,
            max_depth: DEFAULT_MAX_DEPTH,
            glr: None,
        }
    }

    /// Makes it an error to hold more than `max_depth` symbols.
    #[inline]
    pub(crate) fn limit(&mut self, max_depth: usize) {
        self.max_depth = max_depth;
        self.frames.truncate(max_depth.saturating_add(1).max(self.depth));
    }

    #[inline]
    pub(crate) fn frames(&self) -> &[Frame] {
        &self.frames[..self.depth]
    }

    /// Where the last symbol ends.
    #[inline]
    pub(crate) fn end(&self) -> usize {
        let waiting = self.frontier().and_then(|frontier| frontier.tokens.last());
        waiting.map_or(self.end_of_frames(), |token| token.span.end)
    }

    #[inline]
    pub(crate) fn end_of_frames(&self) -> usize {
        self.frames[self.depth - 1].span.end
    }

    /// Tells the empty symbols on top where the next token starts.
    pub(crate) fn set_next_start(&mut self, start: usize) {
        set_unknown_starts(&mut self.frames[..self.depth], start);
    }

    /// Takes the top symbol off, and returns its span, which may be inverted.
    pub(crate) fn pop(&mut self) -> Span {
        self.depth -= 1;
        self.target = self.frames[self.depth].state;
        self.guard.reset();
        self.frames[self.depth].span
    }

    /// Takes back the reductions made for a rejected token. Their values do not come back.
    pub(crate) fn rewind(&mut self, tables: &LrTables<'_>) {
        if self.frontier().is_some() {
            return;
        }
        for (index, frame) in self.overwritten.drain(..).rev() {
            self.frames[index] = frame;
        }
        (self.depth, self.target) = self.mark;
        // A token that was read ahead came before reductions that any token leads to.
        while let Some(step) = tables.step(self.target) {
            let (first, end) = (self.depth - step.length as usize, self.end_of_frames());
            // These reductions have been made once, so there is room for an empty symbol.
            let frame = &mut self.frames[first];
            if step.length == 0 {
                *frame = Frame { state: step.state, span: Span::at(UNKNOWN_START) };
            }
            frame.span.end = end;
            (self.depth, self.target) = (first + 1, tables.goto(frame.state, step.symbol));
        }
    }

    /// Parses until the input is accepted or rejected, or `source` pauses.
    #[inline(always)]
    pub(crate) fn drive<A: Actions + ?Sized, S: Source<A>>(
        &mut self,
        tables: &LrTables<'_>,
        source: &mut S,
        actions: &mut A,
        control: &mut Control,
    ) -> Stop {
        let (mut depth, mut target) = (self.depth, self.target);
        let mut frames = self.frames.as_mut_slice();
        let mut end = frames[depth - 1].span.end;
        let mut lookahead = Token { kind: END, span: Span::at(end) };
        let mut token = END;

        let stop = 'parse: loop {
            macro_rules! read {
                () => {
                    lookahead = match source.next(actions, &mut control.conditions) {
                        Ok(Some(token)) => token,
                        Ok(None) => break 'parse Stop::Paused,
                        Err(error) => break 'parse Stop::Failed(error),
                    };
                    token = actions.classify(lookahead.kind, lookahead.span);
                    self.mark = (depth, target);
                    if S::READS_AHEAD {
                        if tables.has_empty_rules {
                            self.overwritten.clear();
                        }
                    } else if (tables.has_empty_rules || S::IS_SINGLE) && self.awaits_token {
                        rarely();
                        self.awaits_token = false;
                        self.overwritten.clear();
                        set_unknown_starts(&mut frames[..depth], lookahead.span.start);
                    }
                };
            }
            macro_rules! push {
                ($state:expr, $span:expr) => {
                    let frame = Frame { state: $state, span: $span };
                    if let Some(free) = frames.get_mut(depth) {
                        *free = frame;
                    } else if depth <= self.max_depth {
                        frames = grow(&mut self.frames, self.max_depth);
                        frames[depth] = frame;
                    } else {
                        let Span { start, end } = frame.span;
                        break 'parse Stop::Failed(too_deep(start, end, self.max_depth));
                    }
                    depth += 1;
                };
            }

            let mut has_token = S::READS_AHEAD;
            if S::READS_AHEAD {
                read!();
            } else if let Some(left) = source.resume() {
                ((lookahead, token), has_token) = (left, true);
            }
            loop {
                while let Some(step) = tables.step(target) {
                    let index = (target as usize).wrapping_sub(tables.states as usize);
                    // A source that reads ahead has no use for what statements do.
                    let done = match S::READS_AHEAD {
                        true => Ok(()),
                        false => tables.run_statements(step.rule, control),
                    };
                    let mut reduction =
                        Reduction { index, step, control, frames, depth, end, closed: None };
                    if let Err(cause) = done.and_then(
                        #[inline(always)]
                        |()| actions.reduce(&mut reduction),
                    ) {
                        let length = step.length as usize;
                        let error = action_error(&frames[depth - length..depth], end, cause);
                        depth -= length;
                        self.untouched = self.untouched.min(depth);
                        target = if length == 0 { step.state } else { frames[depth].state };
                        break 'parse Stop::Failed(error);
                    }
                    (depth, target) = match reduction.closed {
                        Some(closed) => closed,
                        None if tables.has_empty_rules && step.length == 0 => {
                            if depth < self.mark.0 && has_token {
                                self.overwritten.push((depth, frames[depth]));
                                self.awaits_token |= !S::READS_AHEAD;
                            }
                            if has_token {
                                push!(step.state, Span { start: lookahead.span.start, end });
                            } else {
                                push!(step.state, Span { start: UNKNOWN_START, end });
                                self.awaits_token = true;
                            }
                            (depth, tables.goto(step.state, step.symbol))
                        }
                        None => reduction.close(tables, step.length as usize, step.symbol),
                    };
                    if S::IS_SINGLE || S::ASKS_PARSER {
                        self.untouched = self.untouched.min(depth - 1);
                    }
                    if tables.may_loop && self.guard.is_endless(tables.targets, depth, target) {
                        break 'parse Stop::Rejected(Token { kind: token, ..lookahead });
                    }
                }

                if !S::READS_AHEAD {
                    if tables.has_error_rules && has_token && take(&mut control.clear_lookahead) {
                        actions.delete(token, lookahead.span);
                        has_token = false;
                    }
                    if !has_token {
                        read!();
                        has_token = true;
                        // As in yacc, `yyclearin` does nothing if there was no lookahead to drop.
                        control.clear_lookahead &= !tables.has_error_rules;
                    } else if tables.reclassifies && take(&mut control.reclassify) {
                        token = actions.classify(lookahead.kind, lookahead.span);
                    }
                }

                match tables.action(target, token) {
                    Action::Shift(next) => {
                        if source.takes_over(target, lookahead, token) {
                            break 'parse Stop::Paused;
                        }
                        if tables.may_loop {
                            // A grammar may shift the end of input, and that consumes nothing.
                            if token != END {
                                self.guard.reset();
                            } else if self.guard.is_endless(tables.targets, depth + 1, next) {
                                break 'parse Stop::Rejected(lookahead);
                            }
                        }
                        push!(target, lookahead.span);
                        actions.shift(token, lookahead.span);
                        (target, end) = (next, lookahead.span.end);
                        break;
                    }
                    Action::Reduce(step) => target = step,
                    Action::Accept => break 'parse Stop::Accepted,
                    Action::Reject => {
                        break 'parse Stop::Rejected(Token { kind: token, ..lookahead });
                    }
                }
            }
        };
        (self.depth, self.target) = (depth, target);
        stop
    }

    /// Drives one token, or none.
    #[inline]
    pub(crate) fn feed(
        &mut self,
        tables: &LrTables<'_>,
        token: Option<Token<u32>>,
        actions: &mut dyn Actions,
        control: &mut Control,
    ) -> Stop {
        self.feed_all(tables, token.as_slice(), actions, control)
    }

    /// Drives `tokens`. One copy of the loop serves every grammar. It is compiled with recovery,
    /// which is its main user.
    #[inline]
    pub(crate) fn feed_all(
        &mut self,
        tables: &LrTables<'_>,
        tokens: &[Token<u32>],
        actions: &mut dyn Actions,
        control: &mut Control,
    ) -> Stop {
        self.untouched = self.depth;
        if self.glr.as_mut().is_some_and(|glr| take(&mut glr.split.must_settle))
            && let Some(stop) = self.hand_over(tables, None, actions, control)
        {
            return stop;
        }
        self.drive_glr(
            tables,
            &mut tokens.iter(),
            (actions, control),
            |stack, token, actions, control| stack.hand_over(tables, Some(token), actions, control),
        )
    }
}

/// Doubles the room, as far as the limit allows.
#[cold]
fn grow(frames: &mut Vec<Frame>, max_depth: usize) -> &mut [Frame] {
    frames.resize((2 * frames.len()).min(max_depth.saturating_add(1)), Frame::default());
    frames
}

#[cold]
fn too_deep(start: usize, end: usize, max_depth: usize) -> Error {
    upright(Span { start, end }).error(TooDeep::Stack(max_depth))
}
