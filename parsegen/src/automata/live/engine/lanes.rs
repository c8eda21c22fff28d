//! Keeps the annotations of each core up to date as inadequacies, transitions and origins change.
//! [`crate::automata::lr::minimal::lanes`] defines annotations and does the tracing.
//!
//! The annotations for one token do not depend on any other token, so a new token or a new
//! predecessor is traced by itself. Removal uses the Delete/Rederive method of Gupta, Mumick and
//! Subrahmanian (1993). A token whose annotations may have lost their cause is deleted all along
//! its lanes, and then traced again from the causes that are left.

use rustc_hash::FxHashMap;

use super::origins::{Lalr, Origins, View};
use super::resolution::{Inadequacy, Resolution};
use super::state_set::StateSet;
use super::states::{Item, States};
use super::work_list::{WorkList, entry};
use crate::automata::lr::StateId;
use crate::automata::lr::minimal::budget::{Budget, Exhausted};
use crate::automata::lr::minimal::lanes::{Annotations, Tracer};
use crate::model::grammar::TokenSet;

/// What is remembered about a core that has annotations.
#[derive(Clone, Debug, Default)]
struct Lane {
    /// The tokens of all its annotations.
    tokens: TokenSet,
    /// The states that they have been sent to.
    predecessors: StateSet,
}

/// What an edit has done to the lanes.
#[derive(Default)]
pub struct Changes {
    /// The cores whose annotations may differ, or may have other winners.
    pub cores: Vec<StateId>,
    /// Transitions into lanes that are new, are gone or carry other lookaheads.
    pub transitions: Vec<(StateId, StateId)>,
}

#[derive(Clone, Debug, Default)]
pub struct Lanes {
    pub annotations: FxHashMap<StateId, Annotations>,
    /// By core.
    lanes: Vec<Option<Box<Lane>>>,
    /// The symbols that lead to those cores, or once did. No transition on another enters a lane.
    symbols: TokenSet,
    /// Cores in lanes whose predecessors may differ.
    entered: WorkList<StateId>,
    /// Tokens whose annotations in a core may have lost their cause.
    to_delete: Vec<(StateId, TokenSet)>,
    /// Tokens for which a core may lack annotations.
    to_rederive: Vec<(StateId, TokenSet)>,
    changed: WorkList<StateId>,
}

impl Lanes {
    /// Reads the journal. `resolutions` must still be those from before the edit.
    pub fn note_states(&mut self, states: &States, resolutions: &[Resolution]) {
        let journal = &states.journal;
        for state in journal.predecessors_changed.iter().chain(journal.removed.iter().copied()) {
            self.entered.extend(self.lane(state).map(|_| state));
        }
        // Annotations name kernel items by position, so a new kernel makes them all invalid.
        for state in journal.kernel_changed.iter().chain(journal.removed.iter().copied()) {
            self.to_delete.extend(self.lane(state).map(|lane| (state, lane.tokens.clone())));
        }
        // The same inadequacy may now have another winner.
        for state in journal.meaning_changed.iter() {
            let inadequacies =
                resolutions.get(state.index()).into_iter().flat_map(|it| &it.inadequacies);
            self.to_delete
                .extend(inadequacies.map(|inadequacy| (state, inadequacy.tokens.clone())));
        }
    }

    /// Records that the inadequacies of a core have changed. The tokens that only `old` has are to
    /// be deleted, and those that only `new` has are to be traced.
    pub fn note_inadequacies(&mut self, state: StateId, old: &[Inadequacy], new: &[Inadequacy]) {
        for (these, others, list) in
            [(old, new, &mut self.to_delete), (new, old, &mut self.to_rederive)]
        {
            for inadequacy in these {
                let mut tokens = inadequacy.tokens.clone();
                let same =
                    others.iter().find(|it| it.has_actions(inadequacy.shifts, &inadequacy.rules));
                same.into_iter().for_each(|same| tokens.subtract(&same.tokens));
                list.extend((!tokens.is_empty()).then_some((state, tokens)));
            }
        }
    }

    pub fn update(
        &mut self,
        lalr: Lalr<'_>,
        origins: &mut Origins,
        resolutions: &[Resolution],
        budget: &mut Budget,
    ) -> Result<Changes, Exhausted> {
        let mut transitions = Vec::new();
        let contexts = self.compare_predecessors(lalr.states, &mut transitions);
        origins.update(lalr, |from, tokens| {
            transitions
                .extend(self.annotated_successors(lalr.states, from, tokens).map(|to| (from, to)));
            self.to_delete.push((from, tokens.clone()));
        });
        self.overdelete(lalr.states);

        let annotations = std::mem::take(&mut self.annotations);
        let mut tracer = Tracer::new(lalr.store, View { lalr, origins }, annotations, budget);
        for (state, new) in contexts {
            tracer.send_again(state, None, &new)?;
        }
        // An annotation has two possible causes: an annotation of a successor, or an inadequacy in
        // the state itself. Rederiving tries both.
        for (state, tokens) in merged(std::mem::take(&mut self.to_rederive)) {
            for to in self.annotated_successors(lalr.states, state, &tokens) {
                tracer.send_again(to, Some(&tokens), &[state])?;
            }
            for inadequacy in
                resolutions.get(state.index()).into_iter().flat_map(|it| &it.inadequacies)
            {
                let contribution = |&rule| (rule, vec![Item::last(lalr.store, rule)]);
                if inadequacy.tokens.intersects(&tokens) {
                    let contributions: Vec<_> = inadequacy.rules.iter().map(contribution).collect();
                    tracer.annotate(
                        state,
                        inadequacy.shifts,
                        &contributions,
                        &inadequacy.tokens,
                    )?;
                }
            }
        }
        self.annotations = tracer.finish(|state| self.changed.push(state))?;

        let cores: Vec<_> = std::iter::from_fn(|| self.changed.pop()).collect();
        for &core in &cores {
            self.symbols.extend(lalr.states[core].symbol);
            *entry(&mut self.lanes, core) = self.annotations.get(&core).map(|annotations| {
                let mut tokens = TokenSet::new();
                annotations.values().for_each(|annotated| _ = tokens.union_with(annotated));
                Box::new(Lane { tokens, predecessors: lalr.states[core].predecessors.clone() })
            });
        }
        Ok(Changes { cores, transitions })
    }

    fn lane(&self, state: StateId) -> Option<&Lane> {
        self.lanes.get(state.index())?.as_deref()
    }

    /// The successors of `from` that have annotations for any of `tokens`.
    fn annotated_successors(
        &self,
        states: &States,
        from: StateId,
        tokens: &TokenSet,
    ) -> impl Iterator<Item = StateId> {
        let is_annotated =
            |to: &StateId| self.lane(*to).is_some_and(|lane| lane.tokens.intersects(tokens));
        states.targets_on(from, &self.symbols).filter(is_annotated)
    }

    /// Returns the predecessors that each annotated core has gained. In those that it has lost, its
    /// tokens are marked for deletion.
    fn compare_predecessors(
        &mut self,
        states: &States,
        transitions: &mut Vec<(StateId, StateId)>,
    ) -> Vec<(StateId, Vec<StateId>)> {
        let mut contexts = Vec::new();
        while let Some(to) = self.entered.pop() {
            let Some(lane) = &mut self.lanes[to.index()] else { continue };
            let now = &states[to].predecessors;
            let (lost, gained) = (lane.predecessors.without(now), now.without(&lane.predecessors));
            self.to_delete.extend(lost.iter().map(|&from| (from, lane.tokens.clone())));
            transitions.extend(lost.iter().chain(&gained).map(|&from| (from, to)));
            lane.predecessors.clone_from(now);
            contexts.extend((!gained.is_empty()).then_some((to, gained)));
        }
        contexts
    }

    /// Deletes the marked tokens from all the annotations that they may have led to. This can
    /// delete too much, so each deletion is also marked for rederiving.
    fn overdelete(&mut self, states: &States) {
        let mut to_delete = std::mem::take(&mut self.to_delete);
        self.to_rederive.extend(to_delete.iter().cloned());
        while let Some((state, mut tokens)) = to_delete.pop() {
            let Some(Some(lane)) = self.lanes.get_mut(state.index()) else { continue };
            tokens.intersect_with(&lane.tokens);
            let Some(annotations) = self.annotations.get_mut(&state).filter(|_| !tokens.is_empty())
            else {
                continue;
            };
            lane.tokens.subtract(&tokens);
            annotations.retain(|_, annotated| {
                annotated.subtract(&tokens);
                !annotated.is_empty()
            });
            if annotations.is_empty() {
                self.annotations.remove(&state);
            }
            let has_any =
                |it: &StateId| self.lane(*it).is_some_and(|it| it.tokens.intersects(&tokens));
            let earlier = states[state].predecessors.iter().filter(has_any);
            to_delete.extend(earlier.map(|from| (from, tokens.clone())));
            self.changed.push(state);
            self.to_rederive.push((state, tokens));
        }
    }
}

/// The same tokens, with each state listed once.
fn merged(mut list: Vec<(StateId, TokenSet)>) -> Vec<(StateId, TokenSet)> {
    list.sort_by_key(|&(state, _)| state);
    list.dedup_by(|later, earlier| {
        let is_same = later.0 == earlier.0;
        if is_same {
            earlier.1.union_with(&later.1);
        }
        is_same
    });
    list
}
