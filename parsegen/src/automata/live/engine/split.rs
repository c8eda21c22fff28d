//! Splits the states in which merging has changed how a conflict is resolved, and joins them again
//! when an edit has removed the need.
//!
//! [`Origins`], [`Lanes`] and [`Isocores`] work out which isocores there should be, and each keeps
//! its result from one edit to the next. This module runs them, and then adds and removes copies
//! and redirects transitions until the states match.

use super::isocores::{Isocores, Placing};
use super::lanes::Lanes;
use super::limit::{Limit, TooLarge};
use super::lookahead::Lookaheads;
use super::origins::{Lalr, Origins, View};
use super::resolution::Resolution;
use super::states::States;
use super::store::Store;
use super::work_list::WorkList;
use crate::automata::lr::StateId;
use crate::automata::lr::minimal::budget::Budget;

#[derive(Clone, Debug, Default)]
pub struct Splits {
    pub origins: Origins,
    pub lanes: Lanes,
    isocores: Isocores,
    /// Split cores with transitions into them that may have no copy to go to.
    undirected: WorkList<StateId>,
    /// Cores that have gained or lost copies since the owner last emptied this.
    pub changed: WorkList<StateId>,
}

impl Splits {
    /// Reads the journal. `resolutions` must still be those from before the edit.
    pub fn note_states(&mut self, states: &States, resolutions: &[Resolution]) {
        self.origins.note_states(states);
        self.lanes.note_states(states, resolutions);
        self.undirected
            .extend(states.journal.predecessors_changed.iter().filter(|&it| states.is_split(it)));
    }

    pub fn update(
        &mut self,
        store: &Store,
        states: &mut States,
        lookaheads: &Lookaheads,
        resolutions: &[Resolution],
        limit: Limit,
    ) -> Result<(), TooLarge> {
        let (lalr, budget) = (Lalr { store, states, lookaheads }, &mut Budget::new(limit.states));
        let changes = self.lanes.update(lalr, &mut self.origins, resolutions, budget)?;
        let cores = View { lalr, origins: &mut self.origins };
        self.isocores
            .update(changes, Placing { cores, annotations: &self.lanes.annotations, budget })?;
        // The states change only now that the isocores are final. One that was emptied and filled
        // again therefore keeps its copy, and the copy keeps its lookahead sets.
        while let Some(core) = self.isocores.changed.pop() {
            self.make_copies(states, core);
            limit.check_states(states)?;
        }
        while let Some(core) = self.undirected.pop() {
            self.direct(states, core);
        }
        Ok(())
    }

    /// Gives `core` a copy for each isocore in use, or none if it has only one.
    fn make_copies(&mut self, states: &mut States, core: StateId) {
        let kept = &mut self.isocores.families[core.index()];
        let Some(family) = kept.as_mut().filter(|_| states[core].is_alive) else {
            return *kept = None;
        };
        let used = family.isocores.iter().filter(|copy| copy.is_used()).count();
        let mut has_changed = false;
        for copy in &mut family.isocores {
            match (copy.place, used > 1 && copy.is_used()) {
                (None, true) => copy.place = Some(states.add_copy(core)),
                (Some(_), false) => {
                    copy.place.take().into_iter().for_each(|it| states.remove_copy(it))
                }
                _ => continue,
            }
            has_changed = true;
        }
        while family.isocores.pop_if(|copy| !copy.is_used()).is_some() {}
        kept.take_if(|_| used == 0);
        self.undirected.push(core);
        if has_changed {
            self.changed.push(core);
            self.undirected.extend(states.edges(core).map(|edge| edge.1));
        }
    }

    /// Sends every transition into a split core to its copy.
    fn direct(&self, states: &mut States, core: StateId) {
        let Some(family) = self.isocores.family(core).filter(|_| states.is_split(core)) else {
            return;
        };
        for predecessor in states[core].predecessors.clone().iter() {
            for (source, from) in self.isocores.sources(predecessor) {
                let copy = family.isocores[family.arrivals[&source]].place;
                states.set_redirection(from, core, copy);
            }
        }
    }
}
