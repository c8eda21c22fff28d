//! Finishes a parse that recovery would give up at the end of the input. That happens when the
//! input ends inside an `error` rule, or when no part of the stack is a whole sentence.
//!
//! A grammar with placeholders wants a value even so. We look for tokens that complete the input,
//! and while there are none within reach, we drop the topmost symbol and look again.

use super::{DEEPEST, Recovery};
use crate::token::END;

/// The most steps for each of these searches. They are small, because each symbol that is dropped
/// makes the next search easier.
const STEPS: usize = 20_000;

impl Recovery<'_> {
    /// Plans the moves after which the end of the input is accepted. Returns false if there are none.
    #[inline]
    pub(super) fn complete(&mut self) -> bool {
        loop {
            if self.stack.depth <= DEEPEST {
                self.carried.credit = STEPS;
                if self.allows(END) || self.plan_here(false) {
                    self.carried.attempts = 1;
                    return true;
                }
            }
            if self.stack.depth == 1 {
                return false;
            }
            let span = self.pop();
            self.note_skipped(span);
        }
    }
}
