//! Runs the plain statements of a scanner's actions, for whoever interprets its tables.

use shiftwork_common::Collect;
use shiftwork_runtime::__private::{END, Failure, Input, Matched};

use super::Tables;
use crate::automata::scanner::Scanner;
use crate::model::action::{Effect, Ending};

/// The actions of `scanner`, as the runtime's loop calls them.
pub fn actions<I: Input + ?Sized>(
    scanner: &Scanner,
    tables: &Tables,
) -> impl FnMut(u32, &mut Matched<'_, '_, I>) -> Result<Option<u32>, Failure> {
    let actions = scanner.actions().collect_vec();
    move |number, matched| {
        let action = actions[number as usize];
        for &effect in &action.effects {
            match effect {
                Effect::Begin(condition) => matched.conditions.begin(condition.index() as u32),
                Effect::Push(condition) => matched.conditions.push(condition.index() as u32),
                Effect::Pop => matched.conditions.pop()?,
                Effect::Open(condition) => matched.conditions.open(condition.index() as u32),
                Effect::Close => matched.conditions.close()?,
                Effect::Defer(condition) => matched.conditions.defer(condition.index() as u32),
                Effect::OpenDeferred => matched.conditions.open_deferred(),
                Effect::Unclosed => matched.conditions.unclosed(),
                Effect::Less(length) => drop(matched.less(length)?),
                Effect::More => matched.more(),
            }
        }
        Ok(match action.ending {
            Ending::Skip => None,
            Ending::Token(token) => Some(token),
            Ending::FirstByte => {
                Some(matched.first_byte().map_or(END, |byte| tables.byte_tokens[usize::from(byte)]))
            }
        })
    }
}
