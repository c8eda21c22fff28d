//! The tables of a scanner that has `%soft` tokens.

use shiftwork_common::{Collect, PushAll};
use shiftwork_runtime::__private::{Choice, END, Outcome, SoftTables, UNDECIDED};

use crate::automata::scanner::Scanner;
use crate::model::action::{Action, Ending};

/// What [`SoftTables`] borrows.
#[derive(Clone, Debug)]
pub struct Soft {
    pub ranges: Vec<[u32; 2]>,
    pub choices: Vec<Choice>,
    pub previews: Vec<Option<Outcome>>,
}

impl Soft {
    /// The tables of `scanner`, if it has a soft token. They take over the `outcomes` of its soft
    /// rules. `runs_code` says whether an action runs anything but plain statements.
    pub(super) fn new(
        scanner: &Scanner,
        outcomes: &mut [Outcome],
        runs_code: impl Fn(&Action) -> bool,
    ) -> Option<Self> {
        let candidates = scanner.candidates.as_ref()?;
        let (mut choices, mut ranges) = (Vec::new(), Vec::new());
        for list in &candidates.lists {
            let first = choices.len() as u32;
            choices.push_all(list.iter().map(|rule| Choice {
                rule: rule.index() as u32,
                soft_token: scanner.rules[rule.index()].action.soft_token,
                outcome: outcomes[rule.index()],
            }));
            ranges.push([first, choices.len() as u32]);
        }
        for choice in choices.iter().filter(|choice| choice.soft_token.is_some()) {
            outcomes[choice.rule as usize] = Outcome::Token(UNDECIDED);
        }
        let preview = |(number, action): (u32, &Action)| match action.ending {
            _ if !runs_code(action) => Some(Outcome::Action(number)),
            _ if !action.effects.is_empty() || action.control_word.is_some() => None,
            Ending::Skip => Some(Outcome::Skip),
            Ending::Token(END) | Ending::FirstByte => None,
            Ending::Token(token) => Some(Outcome::Token(token)),
        };
        Some(Self {
            ranges: candidates.list_of_state.iter().map(|&list| ranges[list]).collect_vec(),
            choices,
            previews: (0..).zip(scanner.actions()).map(preview).collect_vec(),
        })
    }

    pub(super) fn borrow(&self) -> SoftTables<'_> {
        SoftTables { ranges: &self.ranges, choices: &self.choices, previews: &self.previews }
    }
}
