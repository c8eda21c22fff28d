//! Open contests in; out, copies of the states in which merging would change a winner.
//!
//! Lanes are traced as in the batch builder, by the same code. The states on lanes that touch form
//! a *region*, and regions are split one by one, as in the third phase of IELR(1). A region records
//! the states that it read. When one of them changes, its lanes are brought up to date, and its
//! copies are merged and made anew, so splits never pile up. All other regions stay as they are.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::TooManyStates;
use super::choice::Choices;
use super::isocores::{Origins, Plan, Source, Splitter};
use super::lookahead::Lookaheads;
use super::marks::{Marks, entry, remove_from};
use super::states::{Item, States};
use super::store::Store;
use super::trace::{Trace, resume};
use crate::automaton::StateId;
use crate::automaton::lanes::{Questions, Tracer};

#[derive(Clone, Debug, Default)]
struct Region {
    members: Vec<StateId>,
    /// The members, and the states whose kernels gave them lookaheads.
    read: Vec<StateId>,
    trace: Trace,
}

#[derive(Clone, Debug, Default)]
pub struct Splits {
    /// By their first members.
    regions: FxHashMap<StateId, Region>,
    /// By state, its region and the regions that read it.
    owners: Vec<Option<StateId>>,
    readers: Vec<Vec<StateId>>,
    /// States whose open contests, if they have any, are in no region.
    untraced: Marks<StateId>,
    /// The lanes of the regions that this edit has disturbed, but not invalidated.
    traces: Vec<Trace>,
    /// Cores that have gained or lost copies since the owner last emptied this.
    pub changed: Marks<StateId>,
}

impl Splits {
    /// Gives up the regions that read `state`, which is gone, has another kernel or has lost a
    /// predecessor. In an edit, this must come before any `disturb` or `reopen`.
    pub fn invalidate(&mut self, states: &mut States, state: StateId) {
        self.disturb(states, state);
        self.traces.clear();
    }

    /// Gives up the regions that read `state`, but keeps their lanes.
    pub fn disturb(&mut self, states: &mut States, state: StateId) {
        while let Some(&region) = self.readers.get(state.index()).and_then(|it| it.last()) {
            self.dissolve(states, region);
        }
    }

    /// Takes note that the open contests of `state` have changed.
    pub fn reopen(&mut self, states: &mut States, state: StateId) {
        if let Some(region) = self.owner(state) {
            self.dissolve(states, region);
        }
        self.untraced.push(state);
    }

    fn owner(&self, state: StateId) -> Option<StateId> {
        *self.owners.get(state.index())?
    }

    fn dissolve(&mut self, states: &mut States, name: StateId) {
        let region = self.regions.remove(&name).unwrap_or_default();
        region.read.iter().for_each(|state| remove_from(&mut self.readers[state.index()], &name));
        self.traces.push(region.trace);
        for member in region.members {
            self.owners[member.index()] = None;
            self.untraced.push(member);
            if !states[member].copies.is_empty() {
                states.remove_copies(member);
                self.changed.push(member);
            }
        }
    }

    /// Traces the contests that are in no region, and splits along their lanes.
    pub fn update(
        &mut self,
        store: &Store,
        states: &mut States,
        lookaheads: &Lookaheads,
        choices: &[Choices],
        limit: usize,
    ) -> Result<(), TooManyStates> {
        let origins = Origins::new(store, states, lookaheads);
        let mut tracer = Tracer::new(store, origins);
        resume(std::mem::take(&mut self.traces), states, lookaheads, choices, &mut tracer);
        let mut absorbed = Vec::new();
        while !self.untraced.is_empty() {
            while let Some(state) = self.untraced.pop() {
                for contest in choices.get(state.index()).iter().flat_map(|it| &it.open) {
                    let rival = |&rule| (rule, vec![Item::last(store, rule)]);
                    let rivals: Vec<_> = contest.rules.iter().map(rival).collect();
                    tracer.questions.entry(state).or_default();
                    tracer.ask(state, contest.shifts, &rivals, &contest.tokens);
                }
            }
            tracer.run();
            // Lanes that run into a region have to be split together with it.
            let met: Vec<_> = tracer.questions.keys().filter_map(|&it| self.owner(it)).collect();
            for region in met {
                if !absorbed.contains(&region) {
                    absorbed.push(region);
                    self.untraced.extend(self.regions[&region].members.iter().copied());
                }
            }
        }

        let Tracer { cores: mut origins, mut questions, .. } = tracer;
        let mut plans = Vec::new();
        for members in connected(states, &questions) {
            let mut splitter = Splitter::new(&mut origins, &members, &mut questions);
            for &member in &members {
                for &rule in choices[member.index()].open.iter().flat_map(|it| &it.rules) {
                    splitter.read(member, Item::last(store, rule));
                }
            }
            let plan = splitter.run(limit)?;
            let (asked, read) = splitter.finish();
            let trace = Trace::new(states, lookaheads, choices, asked, &read);
            plans.push((Region { members, read, trace }, plan));
        }
        absorbed.into_iter().for_each(|region| self.dissolve(states, region));
        self.untraced.clear();
        self.traces.clear();
        for (region, plan) in plans {
            self.establish(states, region, &plan);
        }
        Ok(())
    }

    fn establish(&mut self, states: &mut States, region: Region, plan: &Plan) {
        let name = region.members[0];
        region.members.iter().for_each(|&member| *entry(&mut self.owners, member) = Some(name));
        region.read.iter().for_each(|&state| entry(&mut self.readers, state).push(name));
        let mut counts = vec![0; region.members.len()];
        plan.copies.iter().flatten().for_each(|&member| counts[member] += 1);
        let place = |member: &Option<usize>| {
            let core = region.members[(*member)?];
            Some((core, if counts[(*member)?] > 1 { states.add_copy(core) } else { core }))
        };
        let places: Vec<_> = plan.copies.iter().map(place).collect();
        for &(from, to) in &plan.arrivals {
            let from = match from {
                Source::Outside(state) => Some(state),
                Source::Copy(index) => places[index].map(|it| it.1),
            };
            if let (Some(from), Some((core, copy))) = (from, places[to])
                && core != copy
            {
                states.set_detour(from, core, copy);
                self.changed.push(core);
            }
        }
        self.regions.insert(name, region);
    }
}

/// The states with questions, in groups that transitions connect.
fn connected(states: &States, questions: &FxHashMap<StateId, Questions>) -> Vec<Vec<StateId>> {
    let mut neighbours: BTreeMap<StateId, Vec<StateId>> = BTreeMap::new();
    for &state in questions.keys() {
        neighbours.entry(state).or_default();
        for &from in states[state].predecessors.iter().filter(|it| questions.contains_key(it)) {
            neighbours.entry(state).or_default().push(from);
            neighbours.entry(from).or_default().push(state);
        }
    }
    let mut groups = Vec::new();
    while let Some((first, mut pending)) = neighbours.pop_first() {
        let mut group = vec![first];
        while let Some(state) = pending.pop() {
            if let Some(more) = neighbours.remove(&state) {
                group.push(state);
                pending.extend(more);
            }
        }
        group.sort_unstable();
        groups.push(group);
    }
    groups
}
