//! Keeps track of the isocores that each core needs, and of the one that each transition leads to.
//!
//! As in phase 3 of IELR(1), lookaheads flow forward along the lanes. A transition goes to the
//! first isocore of its target that is compatible with the lookaheads that it carries, and makes a
//! new one if there is none.
//!
//! An isocore remembers its *supports*: the transitions that added to its lookaheads. Losing any
//! other transition costs nothing. When a support goes, or the core's annotations change, the
//! isocore is emptied, and so are those that it supports. The transitions into them are then placed
//! again, and an isocore that stays empty is dropped. So any two isocores of a core differ in the
//! winner of some conflict, whatever edits came before.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::lanes::Changes;
use super::origins::View;
use super::states::States;
use super::work_list::{WorkList, entry};
use crate::automata::lr::StateId;
use crate::automata::lr::minimal::budget::{Budget, Exhausted};
use crate::automata::lr::minimal::lanes::{Annotations, Cores, are_compatible, relevant_tokens};
use crate::model::grammar::TokenSet;

/// A core and the index of one of its isocores. A core without annotations has only isocore 0.
pub type Source = (StateId, usize);

#[derive(Clone, Debug, Default)]
pub struct Isocore {
    /// For each kernel item, the lookaheads that matter to an annotation. The list is empty if the
    /// isocore has been emptied.
    lookaheads: Vec<TokenSet>,
    /// The isocores whose transitions have added to the lookaheads.
    supports: Vec<Source>,
    is_pending: bool,
    /// The copy that stands for it in the automaton. The only isocore of a core needs none.
    pub place: Option<StateId>,
}

impl Isocore {
    pub fn is_used(&self) -> bool {
        !self.lookaheads.is_empty()
    }
}

/// The isocores of one core.
#[derive(Clone, Debug, Default)]
pub struct Family {
    /// The positions in the kernel that annotations name, each with the tokens that matter there.
    relevant: Vec<(usize, TokenSet)>,
    pub isocores: Vec<Isocore>,
    /// The isocore that each transition leads to.
    pub arrivals: FxHashMap<Source, usize>,
    /// By kernel item, the lookaheads of the transition in hand.
    offered: Vec<TokenSet>,
    /// The isocore that took the last transition, if the one in hand carries the same lookaheads.
    /// Hundreds of predecessors often do, and this saves testing each of them.
    taker: Option<usize>,
}

impl Family {
    fn has_annotations(&self) -> bool {
        !self.relevant.is_empty()
    }
}

#[derive(Clone, Debug, Default)]
pub struct Isocores {
    /// Indexed by core. Only those that have annotations, or have just lost them, have an entry.
    pub families: Vec<Option<Box<Family>>>,
    /// The symbols that lead to those cores, or once did.
    symbols: TokenSet,
    /// Cores whose isocores or arrivals may have changed since the owner last emptied this list.
    pub changed: WorkList<StateId>,
    /// Cores with an emptied isocore or new annotations. All transitions to them are placed again.
    unplaced: WorkList<StateId>,
    /// Isocores whose lookaheads have yet to go along their transitions.
    pending: VecDeque<Source>,
}

/// What placing a transition reads and uses up.
pub struct Placing<'a, 'b> {
    pub cores: View<'a, 'b>,
    pub annotations: &'b FxHashMap<StateId, Annotations>,
    pub budget: &'b mut Budget,
}

impl Isocores {
    pub fn family(&self, core: StateId) -> Option<&Family> {
        self.families.get(core.index())?.as_deref()
    }

    /// The isocores of `core` that are in use, each with its place.
    pub fn sources(&self, core: StateId) -> impl Iterator<Item = (Source, StateId)> {
        let family = self.family(core).filter(|family| family.has_annotations());
        let isocores = family.into_iter().flat_map(|family| family.isocores.iter().enumerate());
        let used = isocores
            .filter(|(_, isocore)| isocore.is_used())
            .map(|(index, isocore)| (index, isocore.place));
        used.chain(family.is_none().then_some((0, None)))
            .map(move |(index, place)| ((core, index), place.unwrap_or(core)))
    }

    pub fn update(
        &mut self,
        changes: Changes,
        mut placing: Placing<'_, '_>,
    ) -> Result<(), Exhausted> {
        let (states, mut transitions) = (placing.cores.lalr.states, changes.transitions);
        // First empty every isocore that may hold a lookahead whose source is gone.
        for &core in &changes.cores {
            self.renew(states, core, placing.annotations.get(&core));
        }
        for &core in &changes.cores {
            transitions.extend(self.lanes_from(states, core).map(|to| (core, to)));
        }
        for &(from, to) in &transitions {
            self.withdraw(states, from, to);
        }

        // Then list the transitions to place: those that changed and still exist, and all that lead
        // to a core with an emptied isocore.
        transitions.retain(|&(from, to)| {
            let is_there = states[to].predecessors.contains(from);
            if let (false, Some(family)) = (is_there, &mut self.families[to.index()]) {
                family.arrivals.retain(|source, _| source.0 != from);
            }
            is_there && !self.unplaced.contains(to)
        });
        while let Some(to) = self.unplaced.pop() {
            self.changed.push(to);
            if self.family(to).is_some_and(Family::has_annotations) {
                transitions.extend(states[to].predecessors.iter().map(|from| (from, to)));
            }
        }
        // Isocores that are filled from here on are queued, and then offer all their transitions.
        let mut offers = Vec::new();
        for (from, to) in transitions {
            offers.extend(self.sources(from).map(|(source, _)| (source, to)));
        }
        loop {
            for (source, to) in offers.drain(..) {
                self.offer(source, to, &mut placing)?;
            }
            let Some(source) = self.pending.pop_front() else { return Ok(()) };
            self.family_mut(source.0).isocores[source.1].is_pending = false;
            offers.extend(self.lanes_from(states, source.0).map(|to| (source, to)));
        }
    }

    fn family_mut(&mut self, core: StateId) -> &mut Family {
        entry(&mut self.families, core).get_or_insert_default()
    }

    /// The successors of a core that have annotations.
    fn lanes_from(&self, states: &States, from: StateId) -> impl Iterator<Item = StateId> {
        let targets = states.targets_on(from, &self.symbols);
        targets.filter(|&to| self.family(to).is_some_and(Family::has_annotations))
    }

    /// Gives a core new annotations, and empties its isocores.
    fn renew(&mut self, states: &States, core: StateId, annotations: Option<&Annotations>) {
        self.symbols.extend(states[core].symbol);
        let relevant = annotations.map(|it| relevant_tokens(it, states[core].kernel.len()));
        let (relevant, family) = (relevant.unwrap_or_default(), self.family_mut(core));
        family.offered = vec![TokenSet::new(); relevant.len()];
        family.relevant = relevant.into_iter().enumerate().filter(|it| !it.1.is_empty()).collect();
        family.taker = None;
        family
            .isocores
            .iter_mut()
            .for_each(|it| *it = Isocore { place: it.place, ..Isocore::default() });
        self.unplaced.push(core);
    }

    /// Empties the isocores of `to` that any isocore of `from` supports, and all that they support
    /// in turn.
    fn withdraw(&mut self, states: &States, from: StateId, to: StateId) {
        let mut pending = vec![(from, None, to)];
        while let Some((from, isocore, to)) = pending.pop() {
            let is_lost =
                |it: &Source| it.0 == from && isocore.is_none_or(|isocore| it.1 == isocore);
            for index in 0..self.family_mut(to).isocores.len() {
                let family = self.family_mut(to);
                let isocore = &mut family.isocores[index];
                if isocore.supports.iter().any(is_lost) {
                    *isocore = Isocore { place: isocore.place, ..Isocore::default() };
                    family.taker = None;
                    self.unplaced.push(to);
                    pending.extend(self.lanes_from(states, to).map(|next| (to, Some(index), next)));
                }
            }
        }
    }

    /// Places the transition from `source` to the core `to`.
    fn offer(
        &mut self,
        source: Source,
        to: StateId,
        placing: &mut Placing<'_, '_>,
    ) -> Result<(), Exhausted> {
        self.carry(source, to, &mut placing.cores);
        let family = self.family_mut(to);
        let current =
            family.arrivals.get(&source).copied().filter(|&it| it < family.isocores.len());
        // Merging never changes a winner that an isocore already has, so one that took these
        // lookaheads before is still compatible with them.
        let index = match family.taker {
            Some(taker) if current.is_none_or(|current| current == taker) => taker,
            _ => self.place(source, to, current, placing)?,
        };
        self.family_mut(to).arrivals.insert(source, index);
        self.changed.push(to);
        Ok(())
    }

    /// Works out the lookaheads that `source` gives to the core `to`.
    fn carry(&mut self, (from, isocore): Source, to: StateId, cores: &mut View<'_, '_>) {
        let mut offered = std::mem::take(&mut self.family_mut(to).offered);
        let own = self.family(from).and_then(|family| family.isocores.get(isocore));
        let (own, mut is_same) = (own.map_or(&[][..], |isocore| &isocore.lookaheads), true);
        let mut tokens = TokenSet::new();
        for (position, relevant) in self.family(to).iter().flat_map(|family| &family.relevant) {
            let origin = cores.origin(from, cores.earlier(to, *position));
            tokens.clone_from(&origin.always);
            for inherited in origin.kernel.iter().filter_map(|&position| own.get(position)) {
                tokens.union_with(inherited);
            }
            tokens.intersect_with(relevant);
            is_same &= offered[*position] == tokens;
            std::mem::swap(&mut offered[*position], &mut tokens);
        }
        let family = self.family_mut(to);
        (family.offered, family.taker) = (offered, family.taker.filter(|_| is_same));
    }

    /// Finds or makes the isocore that takes the offered lookaheads. It tries `current` first, so
    /// that an emptied isocore gets its old transitions back and the automaton stays as it was.
    fn place(
        &mut self,
        source: Source,
        to: StateId,
        current: Option<usize>,
        placing: &mut Placing<'_, '_>,
    ) -> Result<usize, Exhausted> {
        let (store, annotations) = (placing.cores.lalr.store, &placing.annotations[&to]);
        let Family { isocores, offered, taker, .. } = self.family_mut(to);
        placing.budget.compare(annotations.keys().map(|it| it.rule()), isocores.len())?;
        let mut candidates = current.into_iter().chain(0..isocores.len());
        let is_compatible =
            |isocore: &Isocore| are_compatible(store, annotations, &isocore.lookaheads, offered);
        let compatible =
            candidates.clone().find(|&it| isocores[it].is_used() && is_compatible(&isocores[it]));
        let found = compatible.or_else(|| candidates.find(|&it| !isocores[it].is_used()));
        let index = found.unwrap_or(isocores.len());
        *taker = Some(index);
        if found.is_none() {
            placing.budget.keep(offered.len())?;
            isocores.push(Isocore::default());
        }

        let isocore = &mut isocores[index];
        let mut has_grown = !isocore.is_used();
        isocore.lookaheads.resize(offered.len(), TokenSet::new());
        for (known, added) in isocore.lookaheads.iter_mut().zip(offered) {
            has_grown |= known.union_with(added);
        }
        if has_grown {
            isocore.supports.extend((!isocore.supports.contains(&source)).then_some(source));
            if !std::mem::replace(&mut isocore.is_pending, true) {
                self.pending.push_back((to, index));
            }
        }
        Ok(index)
    }
}
