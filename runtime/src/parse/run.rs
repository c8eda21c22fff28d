//! Runs the driver over a whole input. The driver itself stops at a fork of a GLR grammar, and pauses
//! when the scanner asks whether a soft token can come next. This loop deals with both.

use super::actions::{Actions, Control};
use super::driver::{Source, Stack, Stop};
use super::grammar::Grammar;
use super::simulate::{Memo, TableSimulator};

/// Parses with the tables of `G`, until the input is accepted or rejected, or `source` pauses for a
/// reason of its own.
#[inline(always)]
pub(crate) fn run<'input, K, G: Grammar<'input, K>, A: Actions, S: Source<A>>(
    stack: &mut Stack,
    source: &mut S,
    actions: &mut A,
    control: &mut Control,
    memo: &mut Memo,
) -> Stop {
    loop {
        // The branch that is not taken is not compiled.
        let stop = if const { G::LR_TABLES.glr.is_some() } {
            stack.drive_glr(
                G::LR_TABLES,
                source,
                (actions, control),
                |stack, token, actions, control| {
                    stack.hand_over(G::LR_TABLES, Some(token), actions, control)
                },
            )
        } else {
            stack.drive(G::LR_TABLES, source, actions, control)
        };
        let asks = S::ASKS_PARSER && control.conditions.asks_parser();
        if !(asks && matches!(stop, Stop::Paused)) {
            return stop;
        }
        memo.forget_above(core::mem::replace(&mut stack.untouched, stack.depth));
        let mut simulator = TableSimulator::of(G::LR_TABLES, stack, memo);
        source.answer(actions, &mut control.conditions, |token| simulator.takes(token));
    }
}
