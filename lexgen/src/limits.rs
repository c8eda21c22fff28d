//! How large a scanner may grow before it is refused.

use shiftwork_common::{Diagnostic, Location};

/// Bounds on time and memory, set far above any real spec.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// The most NFA states. It also bounds patterns with their definitions and counts written out.
    pub nfa_states: usize,
    /// The most DFA states before minimisation. It also bounds the size of their NFA sets.
    pub dfa_states: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self { nfa_states: 2_000_000, dfa_states: 250_000 }
    }
}

/// One of the [`Limits`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    /// [`Limits::nfa_states`].
    NfaStates,
    /// [`Limits::dfa_states`].
    DfaStates,
}

impl Limits {
    /// The refusal that blames `rule`.
    pub(crate) fn exceeded(&self, limit: Limit, rule: Location) -> Diagnostic {
        let (value, automaton, flag, advice) = match limit {
            Limit::NfaStates => {
                (self.nfa_states, "NFA", "nfa", "use smaller counts or fewer nested definitions")
            }
            Limit::DfaStates => (
                self.dfa_states,
                "DFA",
                "dfa",
                "avoid a count after a loop over the same characters",
            ),
        };
        Diagnostic::error(
            rule,
            format!("this rule takes the scanner past the limit of {value} {automaton} states"),
        )
        .help(format!("{advice}, or raise the limit with `--max-{flag}-states`"))
    }
}
