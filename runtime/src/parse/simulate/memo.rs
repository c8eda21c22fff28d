//! Remembers how long series of reductions have ended, so that none is simulated twice.
//!
//! Under a right-recursive list, one token can start reductions down to the bottom of the stack.
//! To simulate those after every token or at every error would take quadratic time. What happens
//! below some depth depends only on the frames that are left, the target and the token. The outcome
//! is kept under that key until one of those frames changes.

use core::sync::atomic::{AtomicBool, Ordering};

use alloc::vec::Vec;

use super::{Verdict, VirtualStack};

/// There is one checkpoint in so many frames, so shallow stacks cost nothing.
pub(super) const STRIDE: usize = 64;

/// A point in a series of reductions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Checkpoint {
    /// How many frames of the real stack are left. No others lie above them.
    pub(super) frames: usize,
    pub(super) target: u32,
    /// The lookahead, or `None` if it is shifted already.
    pub(super) token: Option<u32>,
}

/// A checkpoint, with the verdict and the stack that the reductions from there on have led to.
type Outcome = (Checkpoint, Verdict, VirtualStack);

/// The outcomes that the simulators of one parse have found.
#[derive(Debug, Default)]
pub struct Memo {
    /// A sorted list for each stretch of [`STRIDE`] frames.
    outcomes: Vec<Vec<Outcome>>,
    /// It is atomic only so that a parser stays `Sync` without a lock, which `no_std` lacks.
    has_missed: AtomicBool,
}

impl Clone for Memo {
    #[inline]
    fn clone(&self) -> Self {
        Self { outcomes: self.outcomes.clone(), has_missed: AtomicBool::new(false) }
    }
}

impl Memo {
    /// Takes note that only so many of the lowest frames are still what they were.
    #[inline]
    pub fn forget_above(&mut self, frames: usize) {
        if self.outcomes.len() > frames / STRIDE {
            self.remove_above(frames);
        }
    }

    fn remove_above(&mut self, frames: usize) {
        self.outcomes.truncate(frames / STRIDE + 1);
        let last = &mut self.outcomes[frames / STRIDE];
        last.truncate(last.partition_point(|outcome| outcome.0.frames <= frames));
    }

    fn get(&self, checkpoint: Checkpoint) -> Option<&Outcome> {
        let list = self.outcomes.get(checkpoint.frames / STRIDE)?;
        list.get(place_of(checkpoint, list)).filter(|outcome| outcome.0 == checkpoint)
    }

    fn insert(&mut self, outcome: Outcome) {
        let stretch = outcome.0.frames / STRIDE;
        while self.outcomes.len() <= stretch {
            self.outcomes.push(Vec::new());
        }
        let list = &mut self.outcomes[stretch];
        list.insert(place_of(outcome.0, list), outcome);
    }

    /// Whether, since the last call, a simulator with [shared](MemoRef::Shared) access has found an
    /// outcome that it could not keep. The owner should then repeat that work with exclusive access.
    #[inline]
    pub(crate) fn take_missed(&mut self) -> bool {
        core::mem::take(self.has_missed.get_mut())
    }
}

fn place_of(checkpoint: Checkpoint, list: &[Outcome]) -> usize {
    list.partition_point(|outcome| outcome.0 < checkpoint)
}

/// A simulator's access to a memo.
#[derive(Debug)]
pub enum MemoRef<'a> {
    /// It can only read, as in a method that takes `&self`.
    Shared(&'a Memo),
    /// It adds what it finds.
    Exclusive(&'a mut Memo),
}

impl MemoRef<'_> {
    pub(super) fn get(&self, checkpoint: Checkpoint) -> Option<&Outcome> {
        match self {
            Self::Shared(memo) => memo.get(checkpoint),
            Self::Exclusive(memo) => memo.get(checkpoint),
        }
    }

    /// An `end` that shares frames above the checkpoint would not outlast them, and is not kept.
    pub(super) fn keep(&mut self, checkpoint: Checkpoint, verdict: Verdict, end: &VirtualStack) {
        match self {
            _ if end.shared >= checkpoint.frames => {}
            Self::Shared(memo) => memo.has_missed.store(true, Ordering::Relaxed),
            Self::Exclusive(memo) => memo.insert((checkpoint, verdict, end.clone())),
        }
    }
}
