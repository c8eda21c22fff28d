//! Keeps the lookaheads of reductions up to date as the states change.
//!
//! The sets are those of DeRemer and Pennello (1982). Their relations span whole rules, though, so
//! a change in one state could invalidate a pair of states far away. Here the relations are cut
//! into single steps. Each equation reads only one state and its neighbours, and so the journal
//! tells exactly which equations are stale. [`Flow`] solves them.
//!
//! A set exists only once a state that has to choose between actions has needed it, directly or
//! through other sets. A state that can only reduce needs none.

use super::flow::{Flow, NodeId};
use super::limit::{Limit, TooLarge};
use super::states::{Item, States};
use super::store::{Delta, Store, Symbol};
use super::work_list::{Summary, WorkList, entry};
use crate::automata::lr::StateId;
use crate::model::grammar::TokenSet;

/// One of a state's sets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Slot {
    /// What can be read next.
    Read,
    /// For NQLALR, what follows any transition to it.
    Shared,
    /// The lookahead of a kernel item.
    Item(Item),
    /// The part of a kernel item's lookahead that `AlwaysFollow` gives it on every path.
    AlwaysItem(Item),
    /// The lookahead of the rules of a symbol in its closure.
    Follow(Symbol),
    /// The part of `Follow` that is spontaneous: it does not come through the kernel.
    AlwaysFollow(Symbol),
}

impl Slot {
    /// The lookahead of an item.
    pub fn of(store: &Store, item: Item) -> Self {
        item.closure_symbol(store).map_or(Self::Item(item), Self::Follow)
    }

    /// Tokens that an item has as lookaheads in every context.
    pub fn always(store: &Store, item: Item) -> Self {
        item.closure_symbol(store).map_or(Self::AlwaysItem(item), Self::AlwaysFollow)
    }

    /// The set of each predecessor that this one is made from, if it is a kernel item's.
    fn earlier(self, store: &Store) -> Option<Self> {
        match self {
            Self::Item(item) => Some(Self::of(store, item.retreated())),
            Self::AlwaysItem(item) => Some(Self::always(store, item.retreated())),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug)]
enum Key {
    First(Symbol),
    State(StateId, Slot),
}

#[derive(Clone, Debug, Default)]
pub struct Lookaheads {
    /// Whether the method is NQLALR.
    is_approximate: bool,
    flow: Flow,
    /// By node; none once it is released.
    keys: Vec<Option<Key>>,
    /// By state, in order.
    slots: Vec<Vec<(Slot, NodeId)>>,
    firsts: Vec<Option<NodeId>>,
    /// The symbols that have had a `Follow` or an `AlwaysFollow` in some state.
    followed: TokenSet,
    stale: WorkList<NodeId>,
}

impl Lookaheads {
    pub fn new(is_approximate: bool) -> Self {
        Self { is_approximate, ..Self::default() }
    }

    /// The most sets that there have been.
    pub fn capacity(&self) -> usize {
        self.keys.len()
    }

    /// A set, if it has been asked for. With `only`, all other tokens are left out.
    pub fn get(&self, state: StateId, slot: Slot, only: Option<Symbol>) -> Option<TokenSet> {
        let (node, mut tokens) = (self.find(state, slot)?, TokenSet::new());
        match only {
            Some(token) => tokens.extend(self.flow.has(node, token).then_some(token)),
            None => self.flow.add_to(node, &mut tokens),
        }
        Some(tokens)
    }

    /// Adds a set to `tokens`, and tells whether it has been asked for.
    pub fn add_to(&self, state: StateId, slot: Slot, tokens: &mut TokenSet) -> bool {
        self.find(state, slot).map(|node| self.flow.add_to(node, tokens)).is_some()
    }

    /// Whether a set has been asked for, and has `token`.
    pub fn has(&self, state: StateId, slot: Slot, token: Symbol) -> bool {
        self.find(state, slot).is_some_and(|node| self.flow.has(node, token))
    }

    /// Asks for a set and for news of its changes, and tells whether it is there already. If not,
    /// it is after `settle`.
    pub fn demand(&mut self, state: StateId, slot: Slot) -> bool {
        let node = self.node(state, slot);
        self.flow.watch(node);
        !self.stale.contains(node)
    }

    /// Marks as stale the FIRST sets of the symbols whose rules have changed.
    pub fn note_rules(&mut self, store: &Store, delta: &Delta) {
        for &rule in delta.activated.iter().chain(&delta.deactivated).chain(&delta.altered) {
            self.stale.extend(self.firsts.get(store.rule(rule).left.index()).copied().flatten());
        }
    }

    /// Marks as stale the equations that read something which the journal says has changed.
    pub fn note_states(&mut self, store: &Store, states: &States) {
        let journal = &states.journal;
        let of = |state: StateId| self.slots.get(state.index()).into_iter().flatten();
        for &state in &journal.removed {
            self.stale.extend(of(state).map(|it| it.1));
        }
        let cores = journal.kernel_changed.iter().chain(journal.meaning_changed.iter());
        for state in cores.flat_map(|core| states.family(core)) {
            let is_stale = |slot| match slot {
                Slot::Read | Slot::Shared => true,
                Slot::Item(item) | Slot::AlwaysItem(item) => {
                    states.core(state).kernel.binary_search(&item).is_err()
                }
                Slot::Follow(_) | Slot::AlwaysFollow(_) => false,
            };
            self.stale.extend(of(state).filter(|it| is_stale(it.0)).map(|it| it.1));
        }
        for &(core, symbol) in
            journal.changed_edges.iter().filter(|it| self.followed.contains(it.1))
        {
            for state in states.family(core) {
                self.stale.extend(self.find(state, Slot::Follow(symbol)));
                self.stale.extend(self.find(state, Slot::AlwaysFollow(symbol)));
            }
        }
        // A state may have hundreds of predecessors. One more or less need not cost a look at them all.
        let mut known: Vec<(Slot, NodeId)> = Vec::new();
        for &(from, to) in &journal.added_or_removed_edges {
            let Some(slots) = self.slots.get(to.index()).filter(|it| !it.is_empty()) else {
                continue;
            };
            known.extend(slots.iter().filter(|&&(_, node)| !self.stale.contains(node)));
            let is_there = states[to].predecessors.contains(from);
            for (slot, node) in known.drain(..) {
                let Some(earlier) = slot.earlier(store) else { continue };
                if is_there {
                    let input = self.node(from, earlier);
                    self.flow.add_input(node, input);
                } else if let Some(input) = self.find(from, earlier) {
                    self.flow.remove_input(node, input);
                }
            }
        }
    }

    /// Brings all sets up to date, and tells `changed` which of those that other stages read now
    /// differ, and in which tokens.
    pub fn settle(
        &mut self,
        store: &Store,
        states: &States,
        limit: Limit,
        mut changed: impl FnMut(StateId, Slot, Summary),
    ) -> Result<(), TooLarge> {
        let (mut own, mut inputs, mut terms) = (TokenSet::new(), Vec::new(), 0);
        // An equation may name sets that do not exist yet. They are created stale, and so this loop
        // comes to them as well.
        while let Some(node) = self.stale.pop() {
            own.clear();
            inputs.clear();
            match self.keys[node.index()] {
                Some(Key::First(symbol)) => {
                    for rule in store.active_rules(symbol) {
                        self.add_first(store, &store.rule(rule).right, &mut own, &mut inputs);
                    }
                }
                Some(Key::State(state, slot)) if exists(states, state, slot) => {
                    self.equation(store, states, (state, slot), &mut own, &mut inputs);
                }
                // The state, or the item that the set belonged to, is gone.
                Some(Key::State(state, slot)) => {
                    let slots = &mut self.slots[state.index()];
                    slots.remove(slots.partition_point(|it| it.0 < slot));
                    if slots.is_empty() {
                        *slots = Vec::new();
                    }
                    self.keys[node.index()] = None;
                    self.flow.release(node);
                    continue;
                }
                None => continue,
            }
            terms += inputs.len();
            limit.check_sets(self.capacity(), terms)?;
            self.flow.define(node, &own, &mut inputs);
        }
        self.flow.settle();
        while let Some((node, tokens)) = self.flow.next_change() {
            if let Some(Key::State(state, slot)) = self.keys[node.index()] {
                changed(state, slot, tokens);
            }
        }
        Ok(())
    }

    /// Writes the equation of a set: it is the union of the tokens `own` and the sets `inputs`.
    fn equation(
        &mut self,
        store: &Store,
        states: &States,
        (id, slot): (StateId, Slot),
        own: &mut TokenSet,
        inputs: &mut Vec<NodeId>,
    ) {
        let ending = |state: StateId| {
            states[state].kernel.iter().copied().filter(|it| store.nullable.all(it.rest(store)))
        };
        match slot {
            Slot::Read => {
                for item in &states[id].kernel {
                    self.add_first(store, item.rest(store), own, inputs);
                }
            }
            Slot::Shared => {
                inputs.push(self.node(id, Slot::Read));
                inputs.extend(ending(id).map(|item| self.node(id, Slot::Item(item))));
            }
            Slot::Item(_) | Slot::AlwaysItem(_) => {
                if let Some(earlier) = slot.earlier(store) {
                    inputs.extend(states[id].predecessors.iter().map(|it| self.node(it, earlier)));
                }
            }
            Slot::Follow(symbol) | Slot::AlwaysFollow(symbol) => {
                let Some(target) = states.edge(id, symbol) else { return };
                if self.is_approximate {
                    return inputs.push(self.node(target, Slot::Shared));
                }
                inputs.push(self.node(target, Slot::Read));
                // An item in which nothing has to follow the symbol passes its own lookahead on.
                for item in ending(target).map(Item::retreated) {
                    let outer = match slot {
                        Slot::Follow(_) => Some(Slot::of(store, item)),
                        _ => item.closure_symbol(store).map(Slot::AlwaysFollow),
                    };
                    inputs.extend(outer.map(|outer| self.node(id, outer)));
                }
            }
        }
    }

    /// Adds what can begin `symbols` to an equation.
    fn add_first(
        &mut self,
        store: &Store,
        symbols: &[Symbol],
        own: &mut TokenSet,
        inputs: &mut Vec<NodeId>,
    ) {
        for &symbol in symbols {
            if store.symbol(symbol).is_terminal {
                return own.insert(symbol);
            }
            let known = *entry(&mut self.firsts, symbol);
            let node = known.unwrap_or_else(|| self.add(Key::First(symbol)));
            self.firsts[symbol.index()] = Some(node);
            inputs.push(node);
            if !store.nullable.contains(symbol) {
                return;
            }
        }
    }

    #[inline]
    fn find(&self, state: StateId, slot: Slot) -> Option<NodeId> {
        let slots = self.slots.get(state.index())?;
        Some(slots[slots.binary_search_by_key(&slot, |it| it.0).ok()?].1)
    }

    #[inline]
    fn node(&mut self, state: StateId, slot: Slot) -> NodeId {
        self.find(state, slot).unwrap_or_else(|| {
            let node = self.add(Key::State(state, slot));
            let slots = entry(&mut self.slots, state);
            slots.insert(slots.partition_point(|it| it.0 < slot), (slot, node));
            node
        })
    }

    fn add(&mut self, key: Key) -> NodeId {
        // A kernel item always has a token only if every predecessor gives it, so that set is
        // an intersection.
        let node = self.flow.add(matches!(key, Key::State(_, Slot::AlwaysItem(_))));
        if let Key::State(_, Slot::Follow(symbol) | Slot::AlwaysFollow(symbol)) = key {
            self.followed.insert(symbol);
        }
        // Later stages read these if they happen to exist, and do not demand them.
        if let Key::State(_, Slot::Read | Slot::AlwaysItem(_) | Slot::AlwaysFollow(_)) = key {
            self.flow.watch(node);
        }
        *entry(&mut self.keys, node) = Some(key);
        self.stale.push(node);
        node
    }
}

fn exists(states: &States, state: StateId, slot: Slot) -> bool {
    let core = states.core(state);
    states[state].is_alive
        && match slot {
            Slot::Read | Slot::Shared => true,
            Slot::Item(item) | Slot::AlwaysItem(item) => core.kernel.binary_search(&item).is_ok(),
            Slot::Follow(symbol) | Slot::AlwaysFollow(symbol) => core.moves.contains(symbol),
        }
}
