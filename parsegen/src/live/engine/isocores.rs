//! The states of one region and their questions in; out, a plan of the copies that they need.
//!
//! Lookaheads enter from the predecessors outside the region and flow forward. A transition goes to
//! the first copy of its target that gives the same answers, and makes a new copy if none does.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::TooManyStates;
use super::lookahead::{Lookaheads, Slot};
use super::marks::Marks;
use super::states::{Item, States};
use super::store::Store;
use crate::automaton::StateId;
use crate::automaton::lanes::{Cores, Questions, agree, relevant_tokens};
use crate::automaton::origins::Origin;
use crate::grammar::TokenSet;

/// Where the lookaheads of items come from, worked out on demand.
pub struct Origins<'a> {
    store: &'a Store,
    states: &'a States,
    lookaheads: &'a Lookaheads,
    /// Each with the states whose kernels it rests on.
    known: FxHashMap<(StateId, Slot), (Origin, Vec<StateId>)>,
}

impl<'a> Origins<'a> {
    pub fn new(store: &'a Store, states: &'a States, lookaheads: &'a Lookaheads) -> Self {
        Self { store, states, lookaheads, known: FxHashMap::default() }
    }

    fn find(&mut self, id: StateId, item: Item) -> &(Origin, Vec<StateId>) {
        let Self { store, states, lookaheads, .. } = *self;
        self.known.entry((id, Slot::of(store, item))).or_insert_with(|| {
            let (state, mut origin, mut read) = (&states[id], Origin::default(), Vec::new());
            let mut pending = vec![item];
            while let Some(item) = pending.pop() {
                let Some(symbol) = item.closure_symbol(store) else {
                    origin.kernel.push(state.kernel.partition_point(|&other| other < item));
                    continue;
                };
                let Some(target) = state.edge(symbol).filter(|it| !read.contains(it)) else {
                    continue;
                };
                read.push(target);
                let tokens = lookaheads.get(target, Slot::Read);
                origin.always.union_with(tokens.expect("a contest's lookahead needed this set"));
                let ending = |item: &&Item| store.nullable.all(item.rest(store));
                pending
                    .extend(states[target].kernel.iter().filter(ending).map(|it| it.retreated()));
            }
            origin.kernel.sort_unstable();
            (origin, read)
        })
    }
}

impl<'a> Cores<'a> for Origins<'a> {
    type Item = Item;

    fn predecessors(&self, state: StateId) -> &'a [StateId] {
        &self.states[state].predecessors
    }

    fn earlier(&self, state: StateId, position: usize) -> Item {
        self.states[state].kernel[position].retreated()
    }

    fn origin(&mut self, state: StateId, item: Item) -> &Origin {
        &self.find(state, item).0
    }
}

/// Where a transition into a region's state comes from.
#[derive(Clone, Copy, Debug)]
pub enum Source {
    Outside(StateId),
    Copy(usize),
}

pub struct Plan {
    /// For each copy that something leads to, the position of its core among the members.
    pub copies: Vec<Option<usize>>,
    /// Each transition, and the copy that it leads to.
    pub arrivals: Vec<(Source, usize)>,
}

struct Member {
    core: StateId,
    questions: Questions,
    /// The positions in its kernel that are asked about, each with the tokens.
    relevant: Vec<(usize, TokenSet)>,
    /// By kernel item, the lookaheads of the transition in hand.
    offered: Vec<TokenSet>,
    /// The copy that took the last offer, if the one in hand is the same.
    taker: Option<usize>,
    /// The members that it has transitions to.
    successors: Vec<usize>,
    copies: Vec<usize>,
}

struct Isocore {
    member: usize,
    lookaheads: Vec<TokenSet>,
    /// The copy of each of the member's successors, once it has been visited.
    targets: Vec<usize>,
    is_pending: bool,
}

pub struct Splitter<'a, 'b> {
    origins: &'b mut Origins<'a>,
    members: Vec<Member>,
    /// Transitions from outside, to members.
    entries: Vec<(StateId, usize)>,
    copies: Vec<Isocore>,
    pending: VecDeque<usize>,
    read: Marks<StateId>,
    carried: TokenSet,
}

impl<'a, 'b> Splitter<'a, 'b> {
    /// `cores` are in order, and their questions are taken out of `questions`.
    pub fn new(
        origins: &'b mut Origins<'a>,
        cores: &[StateId],
        questions: &mut FxHashMap<StateId, Questions>,
    ) -> Self {
        let states = origins.states;
        let member = |&core: &StateId| {
            let questions = questions.remove(&core).unwrap_or_default();
            let relevant = relevant_tokens(&questions, states[core].kernel.len());
            let offered = vec![TokenSet::new(); relevant.len()];
            let relevant = relevant.into_iter().enumerate().filter(|it| !it.1.is_empty()).collect();
            Member {
                core,
                questions,
                relevant,
                offered,
                taker: None,
                successors: Vec::new(),
                copies: Vec::new(),
            }
        };
        let (mut members, mut entries): (Vec<_>, _) =
            (cores.iter().map(member).collect(), Vec::new());
        for (to, &core) in cores.iter().enumerate() {
            for &from in &states[core].predecessors {
                match cores.binary_search(&from) {
                    // Where nothing is asked, nothing is inherited.
                    Ok(index) if !members[index].questions.is_empty() => {
                        members[index].successors.push(to);
                    }
                    _ => entries.push((from, to)),
                }
            }
        }
        let (copies, pending, mut read): (_, _, Marks<_>) = Default::default();
        read.extend(cores.iter().copied());
        Self { origins, members, entries, copies, pending, read, carried: TokenSet::new() }
    }

    /// Records that the region depends on the origin of `item`.
    pub fn read(&mut self, state: StateId, item: Item) {
        self.read.extend(self.origins.find(state, item).1.iter().copied());
    }

    pub fn run(&mut self, limit: usize) -> Result<Plan, TooManyStates> {
        let mut arrivals = Vec::new();
        for (from, to) in std::mem::take(&mut self.entries) {
            self.carry(from, &[], to);
            arrivals.push((Source::Outside(from), self.place(to, None)));
        }
        while let Some(index) = self.pending.pop_front() {
            if self.copies.len() > limit {
                return Err(TooManyStates);
            }
            self.visit(index);
        }

        // A copy is left behind when the lookaheads of all that led to it have grown.
        let mut copies = vec![None; self.copies.len()];
        let mut done = 0;
        while let Some(&(_, index)) = arrivals.get(done) {
            let copy = &self.copies[index];
            if copies[index].replace(copy.member).is_none() {
                arrivals.extend(copy.targets.iter().map(|&to| (Source::Copy(index), to)));
            }
            done += 1;
        }
        Ok(Plan { copies, arrivals })
    }

    /// The members with their questions, and the states that the plan rests on.
    pub fn finish(self) -> (impl Iterator<Item = (StateId, Questions)> + use<>, Vec<StateId>) {
        (self.members.into_iter().map(|it| (it.core, it.questions)), self.read.iter().collect())
    }

    fn visit(&mut self, index: usize) {
        let copy = &mut self.copies[index];
        copy.is_pending = false;
        let (member, own) = (copy.member, copy.lookaheads.clone());
        for position in 0..self.members[member].successors.len() {
            let to = self.members[member].successors[position];
            self.carry(self.members[member].core, &own, to);
            let target = self.place(to, self.copies[index].targets.get(position).copied());
            match self.copies[index].targets.get_mut(position) {
                Some(old) => *old = target,
                None => self.copies[index].targets.push(target),
            }
        }
    }

    /// Offers the member `to` what a state whose kernel has `lookaheads` gives it.
    fn carry(&mut self, from: StateId, lookaheads: &[TokenSet], to: usize) {
        let Member { core, relevant, offered, taker, .. } = &mut self.members[to];
        for (position, relevant) in &*relevant {
            let tokens = &mut self.carried;
            let (origin, read) = self.origins.find(from, self.origins.earlier(*core, *position));
            self.read.extend(read.iter().copied());
            tokens.clone_from(&origin.always);
            for inherited in origin.kernel.iter().filter_map(|&position| lookaheads.get(position)) {
                tokens.union_with(inherited);
            }
            tokens.intersect_with(relevant);
            if offered[*position] != *tokens {
                offered[*position].clone_from(tokens);
                *taker = None;
            }
        }
    }

    /// Finds or makes the copy of `member` that takes the offer, trying `current` first.
    fn place(&mut self, member: usize, current: Option<usize>) -> usize {
        let Member { questions, relevant, copies, offered, taker, .. } = &mut self.members[member];
        // A copy never changes an answer that it has given.
        if let Some(index) = taker.filter(|&index| current.is_none_or(|current| current == index)) {
            return index;
        }
        let agrees = |&index: &usize| {
            agree(self.origins.store, questions, &self.copies[index].lookaheads, offered)
        };
        let Some(index) = current.into_iter().chain(copies.iter().copied()).find(agrees) else {
            *taker = Some(self.copies.len());
            copies.push(self.copies.len());
            self.pending.push_back(self.copies.len());
            let lookaheads = offered.clone();
            self.copies.push(Isocore { member, lookaheads, targets: Vec::new(), is_pending: true });
            return self.copies.len() - 1;
        };
        *taker = Some(index);
        let copy = &mut self.copies[index];
        let mut has_grown = false;
        for &(position, _) in &*relevant {
            has_grown |= copy.lookaheads[position].union_with(&offered[position]);
        }
        if has_grown && !std::mem::replace(&mut copy.is_pending, true) {
            self.pending.push_back(index);
        }
        index
    }
}
