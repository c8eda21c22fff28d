//! Stores the states of a live automaton, with a journal of what the current edit has done to them.
//!
//! A *core* is an LR(0) state. When minimal LR(1) splits a core, the core stays as it is, and each
//! of its isocores becomes a *copy*: a state that shares the core's items and transitions. A
//! *place* is a state that the parser can be in, which is either a copy or a core that has no
//! copies.
//!
//! Where keywords may be names, hundreds of states have a transition on each of hundreds of
//! keywords, and nearly all on one keyword lead to the same core. So each symbol has a *usual
//! target*, and a transition to that is only a bit in its source and another in its target.

use rustc_hash::FxHashMap;

use super::state_set::StateSet;
use super::store::{ACCEPT, Store, Symbol};
use super::work_list::{ActionList, SPARE, Summary, WorkList, entry, make_room, remove_from};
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
    /// The symbols of its transitions, and `$end` if it accepts.
    pub moves: TokenSet,
    /// The transitions that do not lead to the usual target, in order of symbol.
    exceptions: Vec<(Symbol, StateId)>,
    pub reductions: Vec<RuleId>,
    pub accepts: bool,
    /// Those of a core are cores, and those of a copy are places.
    pub predecessors: StateSet,
    pub copies: Vec<StateId>,
}

impl State {
    /// Where the transition on `symbol` is among the exceptions, or else where it would be.
    #[inline]
    fn exception(&self, symbol: Symbol) -> Result<usize, usize> {
        // A new state gets its transitions in order, so they can nearly always be appended.
        match self.exceptions.last() {
            Some(last) if last.0 < symbol => Err(self.exceptions.len()),
            _ => self.exceptions.binary_search_by_key(&symbol, |edge| edge.0),
        }
    }

    /// Gives the transition on `symbol` a target of its own, or takes that away.
    fn set_exception(&mut self, symbol: Symbol, target: Option<StateId>) {
        match (self.exception(symbol), target) {
            (Ok(index), Some(target)) => self.exceptions[index].1 = target,
            (Ok(index), None) => _ = self.exceptions.remove(index),
            (Err(index), Some(target)) => {
                make_room(&mut self.exceptions);
                self.exceptions.insert(index, (symbol, target));
            }
            (Err(_), None) => {}
        }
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
    pub actions_changed: ActionList,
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
    /// By symbol, one of those. `$end` has none, since a state that accepts has no transition on it.
    usual_targets: Vec<Option<StateId>>,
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

    #[inline]
    fn usual_target(&self, symbol: Symbol) -> Option<StateId> {
        *self.usual_targets.get(symbol.index())?
    }

    /// The core that the core of `from` goes to on `symbol`.
    #[inline]
    pub fn edge(&self, from: StateId, symbol: Symbol) -> Option<StateId> {
        let core = Some(self.core(from)).filter(|core| core.moves.contains(symbol))?;
        let exception = core.exception(symbol).ok().map(|index| core.exceptions[index].1);
        exception.or_else(|| self.usual_target(symbol))
    }

    /// The transitions of the core of `from`, in order of symbol.
    #[inline]
    pub fn edges(&self, from: StateId) -> impl Iterator<Item = (Symbol, StateId)> {
        let core = self.core(from);
        let mut exceptions = &core.exceptions[..];
        core.moves.iter().filter_map(move |symbol| match exceptions {
            [first, rest @ ..] if first.0 == symbol => {
                exceptions = rest;
                Some(*first)
            }
            _ => Some((symbol, self.usual_target(symbol)?)),
        })
    }

    /// The cores that the core of `from` goes to on any of `symbols`.
    pub fn targets_on(&self, from: StateId, symbols: &TokenSet) -> impl Iterator<Item = StateId> {
        self.core(from).moves.shared_with(symbols).filter_map(move |it| self.edge(from, it))
    }

    pub fn accessed_by(&self, symbol: Symbol) -> &[StateId] {
        self.by_symbol.get(symbol.index()).map_or(&[], Vec::as_slice)
    }

    /// The cores that have a transition on `symbol`.
    pub fn moving_on(&self, symbol: Symbol) -> impl Iterator<Item = StateId> {
        self.accessed_by(symbol).iter().flat_map(|&to| self[to].predecessors.iter())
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
        Some(self.place_after(from, self.edge(from, symbol)?))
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
        self.journal.actions_changed.push(id, Summary::Several);
        self.journal.predecessors_changed.push(id);
        id
    }

    /// Sets or removes a core's transition.
    pub fn set_edge(&mut self, from: StateId, symbol: Symbol, to: Option<StateId>) {
        let (old, usual) = (self.edge(from, symbol), self.usual_target(symbol));
        let exception = |target: Option<StateId>| target.filter(|_| target != usual);
        let state = &mut self[from];
        if exception(old) != exception(to) {
            state.set_exception(symbol, exception(to));
        }
        match (old, to) {
            (None, Some(_)) => state.moves.insert(symbol),
            (Some(_), None) => state.moves.remove(symbol),
            _ => {}
        }
        // Without a reduction, no transition can be in a conflict.
        if old.is_some() != to.is_some() && !self[from].reductions.is_empty() {
            self.journal.actions_changed.push(from, Summary::Only(symbol));
        }
        if let Some(old) = old {
            self.journal.changed_edges.push((from, symbol));
            self.leave_core(from, old);
        }
        if let Some(to) = to {
            self.enter(from, to);
            if Some(to) != usual && symbol != Symbol::END {
                self.choose_usual_target(symbol, to);
            }
        }
    }

    /// Makes `core` the usual target if it has over twice as many predecessors. The margin pays for
    /// going through them.
    fn choose_usual_target(&mut self, symbol: Symbol, core: StateId) {
        let old = self.usual_target(symbol);
        if self[core].predecessors.len() <= 2 * old.map_or(0, |old| self[old].predecessors.len()) {
            return;
        }
        *entry(&mut self.usual_targets, symbol) = Some(core);
        for target in old.into_iter().chain([core]) {
            let predecessors = std::mem::take(&mut self[target].predecessors);
            for from in predecessors.iter() {
                self[from].set_exception(symbol, Some(target).filter(|&it| it != core));
            }
            self[target].predecessors = predecessors;
        }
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
        for (_, to) in Vec::from_iter(self.edges(from).filter(|edge| self.is_split(edge.1))) {
            self.set_redirection(from, to, None);
        }
    }

    fn enter(&mut self, from: StateId, to: StateId) {
        self.links += 1;
        self[to].predecessors.insert(from);
        self.note_predecessor(from, to);
    }

    fn leave(&mut self, from: StateId, to: StateId) {
        self[to].predecessors.remove(from);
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
        for (_, to) in Vec::from_iter(self.edges(core)) {
            self.leave_core(core, to);
        }
        self[core].moves.clear();
        self[core].exceptions.clear();
        if let Some(symbol) = self[core].symbol {
            remove_from(&mut self.by_symbol[symbol.index()], &core);
        }
        self.retire(core);
    }

    /// Removes a copy. The transitions that led to it must be redirected, unless it was the last.
    pub fn remove_copy(&mut self, copy: StateId) {
        let core = self[copy].original.unwrap_or(copy);
        self.remove_redirections(copy);
        for from in std::mem::take(&mut self[copy].predecessors).iter() {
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
            if let Some(symbol) = std::mem::take(&mut self.states[state.index()]).symbol {
                entry(&mut self.usual_targets, symbol).take_if(|usual| *usual == state);
            }
            self.free.push(state);
        }
    }
}
