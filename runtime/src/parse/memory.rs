//! What probes have found out about the depths of a stack.
//!
//! Under a right-recursive list, one wrong token can start reductions down to the bottom. Doing
//! those again at each error would take quadratic time, so their outcome is kept.

use alloc::collections::BTreeMap;

use super::driver::Frame;
use super::probe::{Probe, Verdict};

/// Only one frame in so many is remembered, so shallow stacks cost nothing.
pub(super) const STRIDE: usize = 64;

/// A moment amid the reductions for a token: how many real frames are left, the target, the token.
pub(super) type Moment = (usize, u32, u32);

#[derive(Default)]
pub(crate) struct Memory {
    outcomes: BTreeMap<Moment, (Verdict, Probe)>,
    /// How many of the lowest frames are known not to shift `error`.
    without_error: usize,
}

impl Memory {
    /// Takes note that only so many frames are still what they were.
    pub(super) fn forget_above(&mut self, frames: usize) {
        self.without_error = self.without_error.min(frames);
        while let Some(last) = self.outcomes.last_entry().filter(|last| last.key().0 > frames) {
            last.remove();
        }
    }

    /// How it went on from `moment`.
    pub(super) fn outcome(&self, moment: Moment) -> Option<&(Verdict, Probe)> {
        self.outcomes.get(&moment)
    }

    /// An `end` that shares frames above the moment would not outlast them, and is not kept.
    pub(super) fn keep(&mut self, moment: Moment, verdict: Verdict, end: &Probe) {
        if end.shared < moment.0 {
            self.outcomes.insert(moment, (verdict, end.clone()));
        }
    }

    /// Whether any of `frames` but the first is one that `shifts_error`.
    pub(super) fn has_error_state(
        &mut self,
        frames: &[Frame],
        shifts_error: impl Fn(&Frame) -> bool,
    ) -> bool {
        let mut unknown = frames.iter().skip(self.without_error.max(1));
        let is_found = unknown.rfind(|frame| shifts_error(frame)).is_some();
        if !is_found {
            self.without_error = self.without_error.max(frames.len());
        }
        is_found
    }
}
