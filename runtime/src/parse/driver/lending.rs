//! Lends a parser's stack to its compiled states, and takes it back.

use super::Stack;
use crate::parse::frame::Frame;

impl Stack {
    /// Makes room for `count` more symbols, as far as the limit allows.
    #[inline]
    pub(crate) fn reserve(&mut self, count: usize) {
        let wanted = (self.depth + count).min(self.max_depth.saturating_add(1));
        self.frames.resize(wanted.max(self.frames.len()), Frame::default());
    }

    /// The frames, with at most `most_free` free ones, and the depth and target at which the
    /// lookahead arrived.
    #[inline]
    pub(crate) fn lend(&mut self, most_free: usize) -> (&mut [Frame], (usize, u32)) {
        self.untouched = self.untouched.min(self.depth);
        let end = self.frames.len().min((self.depth + most_free).max(self.mark.0));
        (&mut self.frames[..end], self.mark)
    }

    /// Goes on with the depth and target in `top`. The lookahead arrived at `mark`, and empty rules
    /// have `overwritten` some frames since.
    #[inline]
    pub(crate) fn take_back(
        &mut self,
        top: (usize, u32),
        mark: (usize, u32),
        overwritten: impl Iterator<Item = (usize, Frame)>,
    ) {
        ((self.depth, self.target), self.mark, self.awaits_token) = (top, mark, true);
        self.overwritten.clear();
        self.overwritten.extend(overwritten);
    }
}
