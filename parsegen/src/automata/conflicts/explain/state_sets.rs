//! Represents sets of states, so that a search can walk the automaton backwards without choosing a
//! path.
//!
//! Hundreds of states may hold the same item, and the search for an ambiguity would do the same
//! work in each. So it keeps all the states that it might be in, and narrows them down only when it
//! picks an item. Sets are numbered, and what is found out about one is kept for later conflicts.

use std::rc::Rc;

use shiftwork_common::id_type;
use shiftwork_common::{Collect, IndexMap, SortedMap};

use super::context::parents;
use super::{Budget, OutOfSteps};
use crate::automata::lr::{Automaton, StateId};
use crate::model::grammar::{ItemId, SymbolId};

id_type! {
    /// A set of states that is not empty.
    pub(super) struct StateSet;
}

/// Items, each with those states of some set that hold it.
pub(super) type Holders = Rc<[(ItemId, StateSet)]>;

/// Looking at a state costs this many times less than a step of the search.
const STATES_PER_STEP: usize = 8;

pub(super) struct StateSets<'a> {
    automaton: &'a Automaton,
    predecessors: &'a [Vec<StateId>],
    members: Vec<Rc<[StateId]>>,
    numbers: IndexMap<Rc<[StateId]>, StateSet>,
    before: IndexMap<StateSet, StateSet>,
    /// By set and nonterminal, its parents; with no nonterminal, the kernel items.
    holders: IndexMap<(StateSet, Option<SymbolId>), Holders>,
}

impl<'a> StateSets<'a> {
    pub fn new(automaton: &'a Automaton, predecessors: &'a [Vec<StateId>]) -> Self {
        Self {
            automaton,
            predecessors,
            members: Vec::new(),
            numbers: IndexMap::default(),
            before: IndexMap::default(),
            holders: IndexMap::default(),
        }
    }

    /// The set of `states`, which are in order.
    pub fn number(&mut self, states: &[StateId]) -> StateSet {
        if let Some(&set) = self.numbers.get(states) {
            return set;
        }
        let set = StateSet::new(self.members.len());
        let states: Rc<[StateId]> = states.into();
        self.members.push(Rc::clone(&states));
        self.numbers.insert(states, set);
        set
    }

    pub fn members(&self, set: StateSet) -> &[StateId] {
        &self.members[set.index()]
    }

    /// The predecessors of the states of `set`, of which none is a start state.
    pub fn before(&mut self, set: StateSet, budget: &mut Budget) -> Result<StateSet, OutOfSteps> {
        if let Some(&before) = self.before.get(&set) {
            return Ok(before);
        }
        // The states of a set share a kernel item, so they are all entered on the same symbol. No
        // state can precede two of them, and the list has no duplicates.
        let all = self.members(set).iter().flat_map(|state| &self.predecessors[state.index()]);
        let mut states: Vec<StateId> = all.copied().collect_vec();
        states.sort_unstable();
        let before = self.number(&states);
        self.before.insert(set, before);
        budget.spend(states.len() / STATES_PER_STEP).map(|()| before)
    }

    /// The items that have `nonterminal` after their dot or, without one, the kernel items.
    pub fn holders(
        &mut self,
        set: StateSet,
        nonterminal: Option<SymbolId>,
        budget: &mut Budget,
    ) -> Result<Holders, OutOfSteps> {
        if let Some(holders) = self.holders.get(&(set, nonterminal)) {
            return Ok(Rc::clone(holders));
        }
        let mut by_item: SortedMap<ItemId, Vec<StateId>> = SortedMap::default();
        for &state in self.members(set) {
            let add = |item| by_item.or_default(item).push(state);
            match nonterminal {
                Some(nonterminal) => parents(self.automaton, state, nonterminal).for_each(add),
                None => self.automaton.state(state).kernel.iter().copied().for_each(add),
            }
        }
        let holders: Holders =
            by_item.iter().map(|(item, states)| (*item, self.number(states))).collect();
        self.holders.insert((set, nonterminal), Rc::clone(&holders));
        let work: usize = by_item.values().map(Vec::len).sum();
        budget.spend(work / STATES_PER_STEP).map(|()| holders)
    }
}
