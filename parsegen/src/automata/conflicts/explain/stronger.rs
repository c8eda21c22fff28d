//! Finds a stronger method under which a conflict disappears. The automaton of each method is built
//! the first time that it is needed.

use std::cell::OnceCell;

use shiftwork_common::{Collect, IndexMap};

use super::Choice;
use crate::automata::lr::{self, Automaton, Conflict, Method};
use crate::model::grammar::{Grammar, ItemId, TokenId};

/// The conflicts of an automaton, by kernel and token.
type ConflictsByKernel = IndexMap<(Vec<ItemId>, TokenId), Vec<Conflict>>;

pub(super) struct StrongerMethods<'a> {
    grammar: &'a Grammar,
    state_limit: usize,
    methods: Vec<(Method, OnceCell<Option<ConflictsByKernel>>)>,
}

impl<'a> StrongerMethods<'a> {
    pub fn new(grammar: &'a Grammar, method: Method, state_limit: usize) -> Self {
        let stronger = Method::ALL.into_iter().filter(|&it| it > method && it != Method::Nqlalr);
        Self {
            grammar,
            state_limit,
            methods: stronger.map(|it| (it, OnceCell::new())).collect_vec(),
        }
    }

    /// The weakest method, up to `strongest`, in whose states with the same kernel the two actions
    /// do not compete. A method that passes the limit on states is trusted to be one if it is
    /// canonical LR(1), which is asked only when no stack has been found for both actions.
    pub fn removing(
        &self,
        automaton: &Automaton,
        choice: &Choice,
        strongest: Method,
    ) -> Option<Method> {
        let key = (automaton.state(choice.state).kernel.clone(), choice.token);
        let competes = |conflict: &Conflict| {
            (conflict.shifts || choice.preferred.is_some())
                && choice.rules().all(|rule| conflict.rules.contains(&rule))
        };
        let mut methods = self.methods.iter().take_while(|(method, _)| *method <= strongest);
        let found = methods.find(|(method, conflicts)| {
            match conflicts
                .get_or_init(|| conflicts_by_kernel(self.grammar, *method, self.state_limit))
            {
                Some(conflicts) => !conflicts.get(&key).into_iter().flatten().any(competes),
                None => *method == Method::Canonical,
            }
        });
        found.map(|&(method, _)| method)
    }
}

fn conflicts_by_kernel(
    grammar: &Grammar,
    method: Method,
    state_limit: usize,
) -> Option<ConflictsByKernel> {
    let mut conflicts = ConflictsByKernel::default();
    for state in lr::build(grammar, method, state_limit).ok()?.states() {
        for conflict in &state.conflicts {
            conflicts.or_default((state.kernel.clone(), conflict.token)).push(conflict.clone());
        }
    }
    Some(conflicts)
}
