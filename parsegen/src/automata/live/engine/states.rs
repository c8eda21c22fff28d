//! Stores the states of a live automaton, with a journal of what the current edit has done to them.
//!
//! A *core* is an LR(0) state. When minimal LR(1) splits a core, the core stays as it is, and each
//! of its isocores becomes a *copy*: a state that shares the core's items and transitions. A
//! *place* is a state that the parser can be in, which is either a copy or a core that has no
//! copies.

use rustc_hash::FxHashMap;

use super::store::{ACCEPT, Store, Symbol};
use super::work_list::{SPARE, WorkList, entry, make_room, remove_from};
use crate::automata::lr::StateId;
use crate::model::grammar::{RuleId, TokenSet};

/// A rule with a dot in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Item {
    pub rule: RuleId,
    pub dot: u32,
}

impl Item {
    pub fn first(rule: RuleId) -> Self {
        Self { rule, dot: 0 }
    }

    pub fn last(store: &Store, rule: RuleId) -> Self {
        Self { rule, dot: store.rule(rule).right.len() as u32 }
    }

    pub fn advanced(self) -> Self {
        Self { dot: self.dot + 1, ..self }
    }

    pub fn retreated(self) -> Self {
        Self { dot: self.dot - 1, ..self }
    }

    /// The symbols after the dot.
    #[inline]
    pub fn rest(self, store: &Store) -> &[Symbol] {
        &store.rule(self.rule).right[self.dot as usize..]
    }

    /// The symbol whose closure brings it into a state, unless it is a kernel item.
    #[inline]
    pub fn closure_symbol(self, store: &Store) -> Option<Symbol> {
        (self.dot == 0).then(|| store.rule(self.rule).left).filter(|&left| left != ACCEPT)
    }
}

#[derive(Clone, Debug, Default)]
pub struct State {
    pub is_alive: bool,
    /// The core that this is a copy of. A copy has only `symbol` and `predecessors` of its own.
    pub original: Option<StateId>,
    /// The symbol on every transition to it. A start state has none.
    pub symbol: Option<Symbol>,
    /// In order.
    pub kernel: Vec<Item>,
    /// The transitions, in order of symbol.
    pub edges: Vec<(Symbol, StateId)>,
    /// The symbols of `edges`, and `$end` if it accepts.
    pub moves: TokenSet,
    pub reductions: Vec<RuleId>,
    pub accepts: bool,
    /// In order. Those of a core are cores, and those of a copy are places.
    pub predecessors: Vec<StateId>,
    pub copies: Vec<StateId>,
}

impl State {
    #[inline]
    pub fn edge(&self, symbol: Symbol) -> Option<StateId> {
        let index = self.edges.binary_search_by_key(&symbol, |edge| edge.0).ok()?;
        Some(self.edges[index].1)
    }

    /// Whether it takes a lookahead to choose between a reduction and something else.
    pub fn is_inadequate(&self) -> bool {
        self.reductions.len() + usize::from(!self.moves.is_empty()) > 1
    }
}

/// The changes to states that later stages have yet to take into account.
#[derive(Clone, Debug, Default)]
pub struct Journal {
    /// States whose actions may differ.
    pub actions_changed: WorkList<StateId>,
    /// Cores whose kernel differs.
    pub kernel_changed: WorkList<StateId>,
    /// Cores whose items stay, but mean something else.
    pub meaning_changed: WorkList<StateId>,
    /// States whose predecessors differ.
    pub predecessors_changed: WorkList<StateId>,
    /// Transitions that have come or gone, each as its source and its target. No target is new.
    pub added_or_removed_edges: Vec<(StateId, StateId)>,
    /// Transitions that are gone, or lead to another kernel.
    pub changed_edges: Vec<(StateId, Symbol)>,
    created: WorkList<StateId>,
    pub removed: Vec<StateId>,
}

impl Journal {
    /// Empties the lists that their readers do not take from.
    pub fn clear(&mut self) {
        for list in [&mut self.kernel_changed, &mut self.meaning_changed, &mut self.created] {
            list.clear();
        }
        self.added_or_removed_edges.clear();
        self.added_or_removed_edges.shrink_to(SPARE);
        self.changed_edges.clear();
        self.changed_edges.shrink_to(SPARE);
    }
}

#[derive(Clone, Debug, Default)]
pub struct States {
    states: Vec<State>,
    free: Vec<StateId>,
    /// These become free when the edit ends, so that no stage takes a new state for an old one.
    retired: Vec<StateId>,
    /// By symbol, the cores that it leads to.
    by_symbol: Vec<Vec<StateId>>,
    /// For a place and a split core that it has a transition to, the copy that it goes to.
    redirections: FxHashMap<(StateId, StateId), StateId>,
    /// How many transitions and kernel items have ever been made.
    pub links: u64,
    pub journal: Journal,
}

impl std::ops::Index<StateId> for States {
    type Output = State;

    #[inline]
    fn index(&self, state: StateId) -> &State {
        &self.states[state.index()]
    }
}

impl std::ops::IndexMut<StateId> for States {
    #[inline]
    fn index_mut(&mut self, state: StateId) -> &mut State {
        &mut self.states[state.index()]
    }
}

impl States {
    /// A bound on the ids.
    pub fn capacity(&self) -> usize {
        self.states.len()
    }

    pub fn alive(&self) -> usize {
        self.states.len() - self.free.len() - self.retired.len()
    }

    #[inline]
    pub fn core(&self, state: StateId) -> &State {
        self[state].original.map_or(&self[state], |core| &self[core])
    }

    pub fn accessed_by(&self, symbol: Symbol) -> &[StateId] {
        self.by_symbol.get(symbol.index()).map_or(&[], Vec::as_slice)
    }

    /// The cores that have a transition on `symbol`.
    pub fn moving_on(&self, symbol: Symbol) -> impl Iterator<Item = StateId> {
        self.accessed_by(symbol).iter().flat_map(|&to| self[to].predecessors.iter().copied())
    }

    #[inline]
    pub fn is_split(&self, state: StateId) -> bool {
        !self[state].copies.is_empty()
    }

    pub fn is_place(&self, state: StateId) -> bool {
        self[state].is_alive && !self.is_split(state)
    }

    /// The state and its copies.
    pub fn family(&self, state: StateId) -> impl Iterator<Item = StateId> {
        std::iter::once(state).chain(self[state].copies.iter().copied())
    }

    /// The place that `from` goes to, if its core goes to `core`.
    #[inline]
    pub fn place_after(&self, from: StateId, core: StateId) -> StateId {
        if self.is_split(core) { self.redirections[&(from, core)] } else { core }
    }

    #[inline]
    pub fn successor(&self, from: StateId, symbol: Symbol) -> Option<StateId> {
        Some(self.place_after(from, self.core(from).edge(symbol)?))
    }

    pub fn add_core(&mut self, symbol: Option<Symbol>, kernel: Vec<Item>) -> StateId {
        self.links += kernel.len() as u64;
        let id = self.add(State { symbol, kernel, ..State::default() });
        symbol.into_iter().for_each(|symbol| entry(&mut self.by_symbol, symbol).push(id));
        id
    }

    pub fn add_copy(&mut self, core: StateId) -> StateId {
        // A core with copies is not a place, so no transition leaves it for a copy.
        self.remove_redirections(core);
        let id =
            self.add(State { original: Some(core), symbol: self[core].symbol, ..State::default() });
        self[core].copies.push(id);
        id
    }

    fn add(&mut self, state: State) -> StateId {
        let id = self.free.pop().unwrap_or_else(|| {
            make_room(&mut self.states);
            StateId::new(self.states.len())
        });
        *entry(&mut self.states, id) = State { is_alive: true, ..state };
        self.journal.created.push(id);
        self.journal.actions_changed.push(id);
        self.journal.predecessors_changed.push(id);
        id
    }

    /// Sets or removes a core's transition.
    pub fn set_edge(&mut self, from: StateId, symbol: Symbol, to: Option<StateId>) {
        let State { edges, moves, .. } = &mut self[from];
        // A new state gets its transitions in order, so they can nearly always be appended.
        let found = match edges.last() {
            Some(last) if last.0 < symbol => Err(edges.len()),
            _ => edges.binary_search_by_key(&symbol, |edge| edge.0),
        };
        let old = found.ok().map(|index| edges[index].1);
        match (found, to) {
            (Ok(index), Some(to)) => edges[index].1 = to,
            (Ok(index), None) => {
                edges.remove(index);
                moves.remove(symbol);
            }
            (Err(index), Some(to)) => {
                make_room(edges);
                edges.insert(index, (symbol, to));
                moves.insert(symbol);
            }
            (Err(_), None) => {}
        }
        if old.is_some() != to.is_some() {
            self.journal.actions_changed.push(from);
        }
        if let Some(old) = old {
            self.journal.changed_edges.push((from, symbol));
            self.leave_core(from, old);
        }
        to.into_iter().for_each(|to| self.enter(from, to));
    }

    /// Sends the transition from the place `from` to `core` to one of its copies or, for now, to
    /// none.
    pub fn set_redirection(&mut self, from: StateId, core: StateId, copy: Option<StateId>) {
        let old = match copy {
            Some(copy) => self.redirections.insert((from, core), copy),
            None => self.redirections.remove(&(from, core)),
        };
        if old != copy {
            old.into_iter().for_each(|old| self.leave(from, old));
            copy.into_iter().for_each(|copy| self.enter(from, copy));
        }
    }

    /// Removes the redirections of a state that is no longer a place.
    fn remove_redirections(&mut self, from: StateId) {
        for index in 0..self.core(from).edges.len() {
            let to = self.core(from).edges[index].1;
            if self.is_split(to) {
                self.set_redirection(from, to, None);
            }
        }
    }

    fn enter(&mut self, from: StateId, to: StateId) {
        self.links += 1;
        let predecessors = &mut self[to].predecessors;
        make_room(predecessors);
        match predecessors.last() {
            Some(&last) if last > from => {
                predecessors.insert(predecessors.partition_point(|&other| other < from), from);
            }
            _ => predecessors.push(from),
        }
        self.note_predecessor(from, to);
    }

    fn leave(&mut self, from: StateId, to: StateId) {
        if let Ok(index) = self[to].predecessors.binary_search(&from) {
            self[to].predecessors.remove(index);
        }
        self.note_predecessor(from, to);
    }

    fn note_predecessor(&mut self, from: StateId, to: StateId) {
        // A new state has no lookahead sets yet that this transition could matter to.
        if !self.journal.created.contains(to) {
            self.journal.added_or_removed_edges.push((from, to));
        }
        self.journal.predecessors_changed.push(to);
    }

    fn leave_core(&mut self, from: StateId, to: StateId) {
        self.leave(from, to);
        if self.is_split(to) {
            for place in self.family(from).collect::<Vec<_>>() {
                self.set_redirection(place, to, None);
            }
        }
    }

    /// Removes a core that no start state reaches, and its copies.
    pub fn remove_core(&mut self, core: StateId) {
        while let Some(&copy) = self[core].copies.last() {
            self.remove_copy(copy);
        }
        for (_, to) in std::mem::take(&mut self[core].edges) {
            self.leave_core(core, to);
        }
        if let Some(symbol) = self[core].symbol {
            remove_from(&mut self.by_symbol[symbol.index()], &core);
        }
        self.retire(core);
    }

    /// Removes a copy. The transitions that led to it must be redirected, unless it was the last.
    pub fn remove_copy(&mut self, copy: StateId) {
        let core = self[copy].original.unwrap_or(copy);
        self.remove_redirections(copy);
        for from in std::mem::take(&mut self[copy].predecessors) {
            self.redirections.remove(&(from, core));
        }
        remove_from(&mut self[core].copies, &copy);
        self.retire(copy);
    }

    fn retire(&mut self, state: StateId) {
        self[state].is_alive = false;
        self.retired.push(state);
        self.journal.removed.push(state);
    }

    /// Frees the states that this edit has removed.
    pub fn sweep(&mut self) {
        for state in self.retired.drain(..) {
            self.states[state.index()] = State::default();
            self.free.push(state);
        }
    }
}
