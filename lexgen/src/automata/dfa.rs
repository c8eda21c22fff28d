//! The deterministic automaton that the subset construction builds and minimization shrinks.

use shiftwork_common::id_type;

use crate::model::rule::RuleId;

id_type! {
    /// A state of a [`Dfa`].
    pub struct StateId;
}

/// The state from which nothing can match. Every DFA has it, and no count includes it.
pub const DEAD: StateId = StateId::new(0);

/// A deterministic automaton over classes of bytes.
#[derive(Clone, Debug)]
pub struct Dfa {
    /// The class of each byte. No state tells two bytes of one class apart.
    pub classes: [u8; 256],
    /// The number of classes.
    pub width: usize,
    /// The next state, row by row.
    pub transitions: Vec<StateId>,
    /// The rule that each state accepts.
    pub accepts: Vec<Option<RuleId>>,
    /// The state for each of the NFA's entries.
    pub entries: Vec<StateId>,
}

impl Dfa {
    /// The number of states, without the dead one.
    pub fn live_states(&self) -> usize {
        self.accepts.len() - 1
    }

    /// All states, the dead one first.
    pub fn states(&self) -> impl Iterator<Item = StateId> + use<> {
        (0..self.accepts.len()).map(StateId::new)
    }

    /// Where each class leads from `state`.
    #[inline]
    pub fn row(&self, state: StateId) -> &[StateId] {
        &self.transitions[state.index() * self.width..][..self.width]
    }

    /// Where `byte` leads from `state`.
    #[inline]
    pub fn next(&self, state: StateId, byte: u8) -> StateId {
        self.row(state)[usize::from(self.classes[usize::from(byte)])]
    }

    /// The rule that `state` accepts.
    #[inline]
    pub fn accept(&self, state: StateId) -> Option<RuleId> {
        self.accepts[state.index()]
    }
}
