//! Tries every token after one stack, and makes the reductions that they share only once.
//!
//! After a name in an expression, each token makes the parser reduce that name to an operand, and most
//! then make it reduce the operand to a term, and so on. These stacks form one series. A token leaves
//! the series at the stack that shifts or rejects it.

use alloc::vec::Vec;

use super::{LrAutomaton, STRIDE, TableSimulator, VirtualStack};
use crate::parse::tables::Action;

/// The place of a token that is known not to fit.
const REJECTED: u32 = u32::MAX;

/// What [`TableSimulator::spread`] has found. Its memory can be used again.
#[derive(Default)]
pub(crate) struct Fan {
    /// The series of stacks.
    stacks: Vec<VirtualStack>,
    /// For each token, the index of the last stack that it comes to.
    places: Vec<u32>,
    /// The tokens that are still in the series.
    pending: Vec<u32>,
}

impl Fan {
    /// A stack on which `token` has the same effect as on the one that was spread. There is none if
    /// the token is known not to fit.
    #[inline]
    pub(crate) fn before(&self, token: u32) -> Option<&VirtualStack> {
        self.stacks.get(self.places[token as usize] as usize)
    }
}

impl TableSimulator<'_> {
    /// Fills `fan` for trying `tokens` after `stack`. Other tokens count as rejected.
    pub(crate) fn spread(
        &mut self,
        stack: &VirtualStack,
        tokens: impl Iterator<Item = u32>,
        fan: &mut Fan,
    ) {
        let (Fan { stacks, places, pending }, tables) = (fan, self.automaton);
        stacks.resize_with(stacks.len().max(1), VirtualStack::default);
        stacks[0].clone_from(stack);
        places.clear();
        places.resize(tables.tokens as usize, REJECTED);
        pending.clear();
        pending.extend(tokens);
        // Only `feed` can deal with loops, long series and several stacks.
        if !self.is_simple || stack.shared >= STRIDE || !self.waits(stack) {
            return pending.iter().for_each(|&token| places[token as usize] = 0);
        }
        for place in 0.. {
            let (state, mut shared, mut left) = (stacks[place].state, None, 0);
            self.steps += pending.len();
            for index in 0..pending.len() {
                let token = pending[index];
                places[token as usize] = match tables.action(state, token) {
                    Action::Reduce(target) if target == *shared.get_or_insert(target) => {
                        pending[left] = token;
                        left += 1;
                        continue;
                    }
                    Action::Reject if !tables.is_fork(state, token) => REJECTED,
                    _ => place as u32,
                };
            }
            pending.truncate(left);
            let Some(mut target) = shared else { return };
            stacks.resize_with(stacks.len().max(place + 2), VirtualStack::default);
            let [last, next, ..] = &mut stacks[place..] else { return };
            next.clone_from(last);
            while let Some(step) = LrAutomaton::step(tables, target, state) {
                target = self.reduce(next, step);
                // A search's steps also pay for what it does with each token.
                self.steps += left - 1;
            }
            next.state = target;
        }
    }

    /// Whether one look at the table shows that `token` cannot follow `stack`.
    #[inline(always)]
    pub(crate) fn rejects_at_once(&self, stack: &VirtualStack, token: u32) -> bool {
        self.waits(stack)
            && self.automaton.action(stack.state, token) == Action::Reject
            && !self.automaton.is_fork(stack.state, token)
    }

    /// Whether `stack` is a single one, with a state on top that has a row in the table.
    #[inline(always)]
    fn waits(&self, stack: &VirtualStack) -> bool {
        !stack.is_split() && stack.state < self.automaton.states
    }
}
