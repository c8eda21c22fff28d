//! Saves the states of a paused parse, and makes a stack of them again. Documents do so.

use super::Stack;
use crate::Span;
use crate::parse::frame::{Frame, UNKNOWN_START};

impl Stack {
    /// The state below each symbol, and last the one on top.
    #[inline]
    pub(crate) fn states(&self) -> impl Iterator<Item = u32> {
        self.states_from(0)
    }

    /// The same without the `first` so many, which `skip` would go through one by one.
    #[inline]
    pub(crate) fn states_from(&self, first: usize) -> impl Iterator<Item = u32> {
        let frames = self.frames().get(1 + first..);
        let top = frames.map(|_| self.target);
        frames.unwrap_or_default().iter().map(|frame| frame.state).chain(top)
    }

    /// The stack that has these [`states`](Self::states). Its symbols have no spans yet.
    #[inline]
    pub(crate) fn with_states(states: &[u32]) -> Self {
        let (&target, below) = states.split_last().expect("a parser is in some state");
        let mut stack = Self::new(target);
        stack
            .frames
            .splice(1..1, below.iter().map(|&state| Frame { state, span: Span::default() }));
        (stack.depth, stack.untouched, stack.mark) =
            (states.len(), states.len(), (states.len(), target));
        stack
    }

    /// Gives the symbols their `spans`, from the top down.
    #[inline]
    pub(crate) fn restore_spans(&mut self, spans: impl Iterator<Item = Span>) {
        for (frame, span) in self.frames[1..self.depth].iter_mut().rev().zip(spans) {
            frame.span = span;
            self.awaits_token |= span.start == UNKNOWN_START;
        }
    }
}
