//! The stack on which a token is tried without changing the parser's own, and what comes of a try.

use alloc::vec::Vec;

/// What a token does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    Shifted,
    Accepted,
    Rejected,
    /// The token starts reductions that never end, which the driver takes for a rejection.
    Endless,
}

impl Verdict {
    pub(crate) fn fits(self) -> bool {
        matches!(self, Self::Shifted | Self::Accepted)
    }
}

/// A stack of states: the lowest frames of a real stack, and more above them. Equal stacks have
/// equal fields.
#[derive(Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct VirtualStack {
    pub(crate) shared: usize,
    pub(crate) above: Vec<u32>,
    pub(crate) state: u32,
    /// If a GLR parser is split, the nodes of the simulator's graph that take the place of the
    /// fields above. They mean nothing to another simulator.
    pub(crate) heads: Vec<u32>,
}

impl VirtualStack {
    /// Pushes `state`, and shares it with the real stack's `frames` if it can.
    pub(super) fn push<F: Copy + Into<u32>>(&mut self, frames: &[F], state: u32) {
        if self.above.is_empty() && frames.get(self.shared).is_some_and(|&it| it.into() == state) {
            self.shared += 1;
        } else {
            self.above.push(state);
        }
    }

    /// Numbers that are equal for equal stacks.
    pub(crate) fn words(&self) -> impl Iterator<Item = u64> {
        let states = self.above.iter().chain(&self.heads).map(|&state| state.into());
        [self.shared as u64, self.state.into()].into_iter().chain(states)
    }

    /// Whether it stands for several stacks of a GLR parser.
    pub(crate) fn is_split(&self) -> bool {
        !self.heads.is_empty()
    }

    /// How much there is to copy.
    pub(crate) fn size(&self) -> usize {
        self.above.len() + self.heads.len()
    }
}

impl Clone for VirtualStack {
    fn clone(&self) -> Self {
        Self { above: self.above.clone(), heads: self.heads.clone(), ..*self }
    }

    fn clone_from(&mut self, source: &Self) {
        (self.shared, self.state) = (source.shared, source.state);
        self.above.clone_from(&source.above);
        self.heads.clone_from(&source.heads);
    }
}
