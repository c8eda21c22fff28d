//! The last resort after a syntax error: gives up tokens and symbols until something fits.

use super::lookahead::Passage;
use super::{DEEPEST, Recovery, SEARCH_STEPS};
use crate::Error;
use crate::parse::simulate::TableSimulator;
use crate::token::END;

impl Recovery<'_> {
    /// Drops tokens until one fits some state near the top of the stack, then the symbols above
    /// that state. Returns false if not even the end of input fits.
    #[inline]
    pub(super) fn skip(&mut self) -> Result<bool, Error> {
        self.settle()?;
        let mut was_tried = alloc::vec![false; self.tables.tokens as usize];
        loop {
            let token = self.next()?;
            let popped = if self.carried.attempts > 2 || was_tried[token.kind as usize] {
                None
            } else {
                was_tried[token.kind as usize] = true;
                self.place_for(token.kind)
            };
            match popped {
                Some(popped) => {
                    for _ in 0..popped {
                        let span = self.pop();
                        self.note_skipped(span);
                    }
                    return Ok(true);
                }
                None if token.kind == END => return Ok(false),
                None => {
                    self.delete(token, Passage::Skipped)?;
                    self.note_skipped(token.span);
                }
            }
        }
    }

    /// How many symbols must go for `token` to fit.
    #[inline]
    fn place_for(&mut self, token: u32) -> Option<usize> {
        let most = if token == END { self.stack.depth } else { self.stack.depth.min(DEEPEST) };
        let mut simulator = TableSimulator::of(self.tables, &self.stack, &mut self.memo);
        (0..most).find(|&popped| {
            simulator.reset(&mut self.trial, popped);
            let affordable = simulator.steps < SEARCH_STEPS + 4 * most;
            affordable && simulator.feed(&mut self.trial, token).fits()
        })
    }
}
