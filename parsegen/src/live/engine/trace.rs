//! The lanes of a region as they were traced in; out, those that still hold, carried on to new
//! predecessors.
//!
//! What is asked about one token does not depend on any other. So when an edit has changed only
//! tokens, just those are traced again; and when it has added a context, just that one is.

use super::choice::{Choices, Contest};
use super::isocores::Origins;
use super::lookahead::{Lookaheads, Slot};
use super::states::States;
use super::store::Store;
use crate::automaton::StateId;
use crate::automaton::lanes::{Questions, Tracer};
use crate::grammar::TokenSet;

#[derive(Clone, Debug)]
struct Member {
    state: StateId,
    questions: Questions,
    predecessors: Vec<StateId>,
    contests: Vec<Contest>,
}

/// A region's questions and what they came from. It is void once a state that the region read has
/// another kernel, or has lost a predecessor.
#[derive(Clone, Debug, Default)]
pub struct Trace {
    members: Vec<Member>,
    read: Vec<(StateId, TokenSet)>,
}

impl Trace {
    pub fn new(
        states: &States,
        lookaheads: &Lookaheads,
        choices: &[Choices],
        members: impl Iterator<Item = (StateId, Questions)>,
        read: &[StateId],
    ) -> Self {
        let member = |(state, questions): (StateId, _)| Member {
            state,
            questions,
            predecessors: states[state].predecessors.clone(),
            contests: choices[state.index()].open.clone(),
        };
        let tokens = |&state| Some((state, lookaheads.get(state, Slot::Read)?.clone()));
        Self {
            members: members.map(member).collect(),
            read: read.iter().filter_map(tokens).collect(),
        }
    }

    /// The tokens whose questions may no longer hold.
    fn stale_tokens(&self, lookaheads: &Lookaheads, choices: &[Choices]) -> TokenSet {
        let (mut stale, none) = (TokenSet::new(), TokenSet::new());
        let mut add_difference = |first: &TokenSet, second: &TokenSet| {
            if !first.is_subset(second) {
                stale.extend(first.iter().filter(|&token| !second.contains(token)));
            }
        };
        for (state, old) in &self.read {
            let new = lookaheads.get(*state, Slot::Read).unwrap_or(&none);
            add_difference(old, new);
            add_difference(new, old);
        }
        for member in &self.members {
            for old in &member.contests {
                let mut contests = choices[member.state.index()].open.iter();
                let new = contests.find(|it| it.shifts == old.shifts && it.rules == old.rules);
                add_difference(&old.tokens, new.map_or(&none, |new| &new.tokens));
            }
        }
        stale
    }
}

/// Gives `tracer`, which knows nothing yet, what is left of `traces`.
pub fn resume<'a>(
    traces: Vec<Trace>,
    states: &States,
    lookaheads: &Lookaheads,
    choices: &[Choices],
    tracer: &mut Tracer<'a, Store, Origins<'a>>,
) {
    let mut extended = Vec::new();
    for trace in traces {
        let stale = trace.stale_tokens(lookaheads, choices);
        for Member { state, mut questions, predecessors, .. } in trace.members {
            questions.retain(|_, tokens| {
                tokens.subtract(&stale);
                !tokens.is_empty()
            });
            if questions.is_empty() {
                continue;
            }
            if states[state].predecessors.len() > predecessors.len() {
                let mut new = states[state].predecessors.clone();
                new.retain(|it| predecessors.binary_search(it).is_err());
                extended.push((state, questions.clone(), new));
            }
            tracer.questions.insert(state, questions);
        }
    }
    for (state, questions, new) in extended {
        questions.iter().for_each(|(question, tokens)| tracer.send(state, question, tokens, &new));
    }
}
