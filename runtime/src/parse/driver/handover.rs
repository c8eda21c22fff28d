//! Hands a GLR parse over from the driver at a fork, and takes it back when one stack is left.
//!
//! The GLR engine is behind a trait, so that the code which is compiled once for all grammars can
//! call it without containing it.

use core::fmt::Debug;
use core::panic::{RefUnwindSafe, UnwindSafe};

use alloc::boxed::Box;

use super::{Source, Stack, Stop, grow, too_deep};
use crate::parse::actions::{Actions, Control, Reduction};
use crate::parse::frame::{Frame, action_error};
use crate::parse::graph::{Frontier, Graph};
use crate::parse::tables::LrTables;
use crate::parse::virtual_stack::{Verdict, VirtualStack};
use crate::rare::Rare;
use crate::{Error, Span, Token};

/// How many entries the forest of a split parse may have unless the user says otherwise: 200 MB.
pub const DEFAULT_MAX_FOREST: usize = 10_000_000;

/// What a GLR parser has besides its stack.
#[derive(Debug)]
pub struct Glr {
    pub(crate) split: Rare<Split>,
    pub(crate) engine: Box<dyn Engine>,
    pub(crate) simulate: Simulate,
}

/// A `Glr` as a parser holds it.
pub type GlrEngine = Box<Glr>;

/// The state of a GLR parser that others read and set.
#[derive(Debug, Default)]
pub(crate) struct Split {
    pub(crate) frontier: Frontier,
    pub(crate) max_forest: usize,
    /// Whether an ambiguity is only recorded, and the parse goes on with one of its readings.
    pub(crate) survives_ambiguity: bool,
    /// Whether the next [`Stack::feed`] starts by giving up all stacks but one.
    pub(crate) must_settle: bool,
}

/// A parse that is handed over.
pub(crate) struct Parse<'a> {
    pub(crate) stack: &'a mut Stack,
    pub(crate) split: &'a mut Split,
    pub(crate) tables: &'a LrTables<'a>,
    pub(crate) actions: &'a mut dyn Actions,
    pub(crate) control: &'a mut Control,
}

/// What a simulator of a GLR parser has besides its stack of states.
pub(crate) struct Forking<'a> {
    pub(crate) tables: &'a LrTables<'a>,
    pub(crate) stack: &'a Stack,
    pub(crate) simulate: Simulate,
    /// The simulator's own graph, which stands on the parser's.
    pub(crate) graph: Option<Box<Rare<Graph>>>,
}

/// Tries a token on a stack that is split, or that has stopped in a state which rejects the token or
/// forks. It adds its work to the count of steps. If the stack is split, it sets the last argument
/// to the state of the first head.
pub(crate) type Simulate =
    fn(&mut Forking<'_>, &mut VirtualStack, u32, &mut usize, &mut u32) -> Verdict;

/// Parses while the parse is split.
pub(crate) trait Engine: Debug + Send + Sync + UnwindSafe + RefUnwindSafe {
    /// Takes a token, and runs the actions that have waited if one stack is left after it. Without
    /// a token it gives up all stacks but one, and prefers one that can shift `error`. It returns
    /// `None` if the parse goes on.
    fn feed(&mut self, parse: Parse<'_>, token: Option<Token<u32>>) -> Option<Stop>;

    /// Whether a state that is in the graph, and not in the frames, can shift `error`.
    fn has_error_state(&mut self, frontier: &Frontier, tables: &LrTables<'_>) -> bool;
}

impl Stack {
    /// Where the parser is, if it is split.
    #[inline]
    pub(crate) fn frontier(&self) -> Option<&Frontier> {
        self.glr.as_ref().map(|glr| &glr.split.frontier).filter(|it| !it.heads.is_empty())
    }

    /// As [`drive`](Self::drive), but goes on at a fork. `hand_over` must call the method of
    /// that name, which only the caller can give the actions as a trait object.
    #[inline(always)]
    pub(crate) fn drive_glr<A: Actions + ?Sized, S: Source<A>>(
        &mut self,
        tables: &LrTables<'_>,
        source: &mut S,
        (actions, control): (&mut A, &mut Control),
        hand_over: impl Fn(&mut Self, Token<u32>, &mut A, &mut Control) -> Option<Stop>,
    ) -> Stop {
        loop {
            let token = if self.frontier().is_some() {
                match source.next(actions, &mut control.conditions) {
                    Ok(Some(Token { kind, span })) => {
                        Token { kind: actions.classify(kind, span), span }
                    }
                    Ok(None) => return Stop::Paused,
                    Err(error) => return Stop::Failed(error),
                }
            } else {
                match self.drive(tables, source, actions, control) {
                    Stop::Rejected(token) if tables.is_fork(self.target, token.kind) => token,
                    stop => return stop,
                }
            };
            if let Some(stop) = hand_over(self, token, actions, control) {
                return stop;
            }
        }
    }

    /// Calls [`Engine::feed`].
    #[inline]
    pub(crate) fn hand_over(
        &mut self,
        tables: &LrTables<'_>,
        token: Option<Token<u32>>,
        actions: &mut dyn Actions,
        control: &mut Control,
    ) -> Option<Stop> {
        let mut glr = self.glr.take().expect("a parser with forks has an engine");
        let Glr { split, engine, .. } = &mut *glr;
        let stop = engine.feed(Parse { stack: self, split, tables, actions, control }, token);
        self.glr = Some(glr);
        stop
    }

    /// Pushes a frame, as the driver does.
    #[inline(always)]
    pub(crate) fn push(&mut self, frame: Frame) -> Result<(), Error> {
        if self.depth == self.frames.len() {
            if self.depth > self.max_depth {
                return Err(too_deep(frame.span.start, frame.span.end, self.max_depth));
            }
            grow(&mut self.frames, self.max_depth);
        }
        self.frames[self.depth] = frame;
        self.depth += 1;
        Ok(())
    }

    /// Reduces by the step `target` as the driver does, but finds no state to go to. An empty rule
    /// comes with its span.
    #[inline(always)]
    pub(crate) fn reduce(
        &mut self,
        tables: &LrTables<'_>,
        target: u32,
        empty: Option<Span>,
        actions: &mut dyn Actions,
        control: &mut Control,
    ) -> Result<(), Error> {
        let (step, index) = (tables.step_at(target), (target - tables.states) as usize);
        let (depth, end) = (self.depth, empty.map_or(self.end_of_frames(), |span| span.end));
        let (first, frames) = (depth - step.length as usize, &mut *self.frames);
        self.untouched = self.untouched.min(first);
        let done = tables.run_statements(step.rule, control);
        let mut reduction = Reduction { index, step, control, frames, depth, end, closed: None };
        if let Err(cause) = done.and_then(|()| actions.reduce(&mut reduction)) {
            self.depth = first;
            self.target = if first == depth { step.state } else { frames[first].state };
            return Err(action_error(&frames[first..depth], end, cause));
        }
        if let Some(span) = empty {
            return self.push(Frame { state: step.state, span });
        }
        (frames[first].span.end, self.depth) = (end, first + 1);
        Ok(())
    }

    /// Forgets what the driver knew of the token at which it handed over.
    #[inline]
    pub(crate) fn forget_lookahead(&mut self) {
        self.overwritten.clear();
        self.guard.reset();
    }

    /// If the parse is split, has the next `feed` give up all stacks but one, and returns true.
    #[inline]
    pub(crate) fn ask_to_settle(&mut self) -> bool {
        let is_split = self.frontier().is_some();
        self.glr.iter_mut().for_each(|glr| glr.split.must_settle = is_split);
        is_split
    }

    /// If the parse is split, keeps a deleted token until the actions catch up, and returns true.
    #[inline]
    pub(crate) fn defer_deletion(&mut self, token: Token<u32>) -> bool {
        let frontier = self.glr.as_mut().map(|glr| &mut glr.split.frontier);
        let frontier = frontier.filter(|it| !it.heads.is_empty());
        frontier.map(|it| it.deleted.push((it.tokens.len(), token))).is_some()
    }

    /// Whether the parse is split, and a state that is in the graph can shift `error`.
    #[inline]
    pub(crate) fn graph_has_error_state(&mut self, tables: &LrTables<'_>) -> bool {
        self.glr.as_mut().is_some_and(|glr| glr.engine.has_error_state(&glr.split.frontier, tables))
    }
}
