//! Updates the LR(0) states in place when rules are added or removed.
//!
//! As in Fischer (1980, sections 3.3 and 3.4), an edit starts in the states that have a transition
//! on the rule's left side, and spreads along the transitions whose kernels it changes. Only the
//! items that differ are carried along.
//!
//! Fischer makes a new successor for a changed kernel, and collects the old one as garbage. Here,
//! if all the predecessors of a state want the same new kernel, the state is rewritten instead, and
//! so keeps its other transitions and its lookaheads. The work goes in rounds, so that the requests
//! of all predecessors are known before that is decided.

use std::mem::take;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::limit::{Limit, TooLarge};
use super::reach::{Graph, Reach};
use super::states::{Item, States};
use super::store::{ACCEPT, Delta, Store, Symbol};
use super::work_list::{SPARE, Summary, WorkList, entry};
use crate::automata::lr::StateId;
use crate::model::grammar::RuleId;

/// States are rewritten only in so many rounds, since a cycle that the edit has cut off could
/// otherwise go on rewriting itself.
const REWRITING_ROUNDS: usize = 32;

/// An item that enters a state, or leaves it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Difference {
    item: Item,
    enters: bool,
}

/// A transition that has to leave `target` for a kernel that no state has.
#[derive(Clone, Debug)]
struct Request {
    from: StateId,
    symbol: Symbol,
    target: StateId,
    kernel: Range<usize>,
}

/// The core that has each kernel.
#[derive(Clone, Debug, Default)]
struct ByKernel {
    /// By rule, for the kernel that has only that rule's second item. Most transitions of a large
    /// grammar lead to such a kernel, and these need no hashing.
    first_steps: Vec<Option<StateId>>,
    others: FxHashMap<Box<[Item]>, StateId>,
}

impl ByKernel {
    #[inline]
    fn get(&self, kernel: &[Item]) -> Option<StateId> {
        match kernel {
            [Item { rule, dot: 1 }] => *self.first_steps.get(rule.index())?,
            _ => self.others.get(kernel).copied(),
        }
    }

    fn set(&mut self, kernel: &[Item], core: Option<StateId>) {
        match (kernel, core) {
            (&[Item { rule, dot: 1 }], _) => *entry(&mut self.first_steps, rule) = core,
            (_, Some(core)) => _ = self.others.insert(kernel.into(), core),
            (_, None) => _ = self.others.remove(kernel),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Lr0 {
    by_kernel: ByKernel,
    reach: Reach,
    /// For the next round.
    pending: Vec<(StateId, Difference)>,
    requests: Vec<Request>,
    /// The kernels of the requests, end to end.
    kernels: Vec<Item>,
    /// For the state in hand: its differences, those in its successors, and symbols of its closure.
    items: Vec<Difference>,
    moves: Vec<(Symbol, Difference)>,
    closure: WorkList<Symbol>,
    reach_to_check: WorkList<StateId>,
}

impl Lr0 {
    /// The start state of a start rule.
    pub fn root(&self, rule: RuleId) -> Option<StateId> {
        self.by_kernel.get(&[Item::first(rule)])
    }

    pub fn update(
        &mut self,
        store: &Store,
        states: &mut States,
        delta: &Delta,
        limit: Limit,
    ) -> Result<(), TooLarge> {
        for (rules, enters) in [(&delta.activated, true), (&delta.deactivated, false)] {
            for &rule in rules {
                let (left, item) = (store.rule(rule).left, Item::first(rule));
                if left != ACCEPT {
                    let difference = Difference { item, enters };
                    self.pending.extend(states.moving_on(left).map(|state| (state, difference)));
                } else if enters {
                    self.add_state(states, None, &[item]);
                } else {
                    states.journal.predecessors_changed.extend(self.root(rule));
                }
            }
        }
        let mut current = Vec::new();
        for round in 0.. {
            std::mem::swap(&mut current, &mut self.pending);
            if current.is_empty() {
                break;
            }
            current.sort_by_key(|&(state, _)| state);
            for differences in current.chunk_by(|first, second| first.0 == second.0) {
                self.close(store, states, differences);
                self.redirect(states, differences[0].0);
                limit.check_states(states)?;
            }
            current.clear();
            self.grant_requests(states, round < REWRITING_ROUNDS);
        }
        self.pending.shrink_to(SPARE);
        self.requests.shrink_to(SPARE);
        self.kernels.shrink_to(SPARE);

        // Only a state whose predecessors have changed can be the first to become unreachable.
        let entered = states.journal.predecessors_changed.iter();
        self.reach_to_check.extend(entered.filter(|&state| states[state].original.is_none()));
        self.reach.update(&Cores { store, states }, &mut self.reach_to_check);
        while let Some(state) = self.reach_to_check.pop() {
            if !self.reach.contains(state) {
                self.by_kernel.set(&states[state].kernel, None);
                states.remove_core(state);
            }
        }
        Ok(())
    }

    /// Extends the differences in one state to its closure, and sorts them by their next symbol.
    fn close(&mut self, store: &Store, states: &mut States, differences: &[(StateId, Difference)]) {
        let id = differences[0].0;
        // Only an item that brought other rules in can take any out with it.
        let may_shrink = differences.iter().any(|&(_, Difference { item, enters })| {
            let opens = |&next: &Symbol| {
                !store.symbol(next).rules.is_empty() && item.closure_symbol(store) != Some(next)
            };
            !enters && item.rest(store).first().is_some_and(opens)
        });
        let state = &states[id];
        let mut items = take(&mut self.items);
        let entering = differences.iter().map(|it| it.1).filter(|it| it.enters).map(|it| it.item);
        // If the closure may shrink, it is computed again from the kernel. Otherwise it is enough
        // to follow the new items to the nonterminals that the state did not expect before.
        match may_shrink {
            true => self.walk_closure(store, state.kernel.iter().copied(), |_| true),
            false => self.walk_closure(store, entering, |next| !state.moves.contains(next)),
        }
        let mut whole = |symbol, enters| {
            let rules = store.active_rules(symbol);
            items.extend(rules.map(|rule| Difference { item: Item::first(rule), enters }));
        };
        self.closure.iter().filter(|&it| !state.moves.contains(it)).for_each(|it| whole(it, true));
        if may_shrink {
            let lost = state.moves.iter().filter(|&symbol| !self.closure.contains(symbol));
            lost.for_each(|symbol| whole(symbol, false));
        }
        // A new rule does not enter a state whose closure has just lost its left side.
        let is_outside_closure = |it: &Difference| {
            let left = it.item.closure_symbol(store);
            may_shrink && it.enters && left.is_some_and(|left| !self.closure.contains(left))
        };
        items.extend(differences.iter().map(|it| it.1).filter(|it| !is_outside_closure(it)));
        self.closure.clear();

        for Difference { item, enters } in items.drain(..) {
            let state = &mut states[id];
            match item.rest(store).first() {
                Some(&Symbol::END) if store.rule(item.rule).left == ACCEPT && item.dot == 1 => {
                    state.accepts = true;
                    state.moves.insert(Symbol::END);
                }
                Some(&next) => {
                    self.moves.push((next, Difference { item: item.advanced(), enters }))
                }
                None => {
                    state.reductions.retain(|&rule| rule != item.rule);
                    state.reductions.extend(enters.then_some(item.rule));
                    states.journal.actions_changed.push(id, Summary::Several);
                }
            }
        }
        self.items = items;
        self.moves.sort_unstable();
    }

    /// Collects the nonterminals that `items` lead to, through those that `is_wanted`.
    fn walk_closure(
        &mut self,
        store: &Store,
        items: impl Iterator<Item = Item>,
        is_wanted: impl Fn(Symbol) -> bool,
    ) {
        let next = |item: Item| {
            let next = item.rest(store).first().copied();
            next.filter(|&next| !store.symbol(next).rules.is_empty() && is_wanted(next))
        };
        self.closure.extend(items.filter_map(next));
        let mut done = 0;
        while let Some(symbol) = self.closure.get(done) {
            self.closure.extend(store.active_rules(symbol).map(Item::first).filter_map(next));
            done += 1;
        }
    }

    /// Gives each transition with differences its new target, or puts in a request for one.
    fn redirect(&mut self, states: &mut States, from: StateId) {
        let (mut moves, mut kernels) = (take(&mut self.moves), take(&mut self.kernels));
        for differences in moves.chunk_by(|first, second| first.0 == second.0) {
            let symbol = differences[0].0;
            if symbol == Symbol::END && states[from].accepts {
                continue;
            }
            let target = states.edge(from, symbol);
            let old = target.map_or(&[][..], |target| &states[target].kernel);
            let start = kernels.len();
            merge(old, differences, &mut kernels);
            let kernel = &kernels[start..];
            match (self.by_kernel.get(kernel), target) {
                _ if kernel == old => {}
                _ if kernel.is_empty() => states.set_edge(from, symbol, None),
                (Some(known), _) => states.set_edge(from, symbol, Some(known)),
                (None, None) => {
                    let new = self.add_state(states, Some(symbol), kernel);
                    states.set_edge(from, symbol, Some(new));
                }
                // Whether the old target can be rewritten depends on its other predecessors, so the
                // decision waits for the end of the round.
                (None, Some(target)) => {
                    self.requests.push(Request {
                        from,
                        symbol,
                        target,
                        kernel: start..kernels.len(),
                    });
                    continue;
                }
            }
            kernels.truncate(start);
        }
        moves.clear();
        (self.moves, self.kernels) = (moves, kernels);
    }

    /// Gives each requested kernel a state: an existing one, the old target rewritten, or a new
    /// one.
    fn grant_requests(&mut self, states: &mut States, may_rewrite: bool) {
        let (mut requests, mut kernels) = (take(&mut self.requests), take(&mut self.kernels));
        let key = |request: &Request| (request.target, &kernels[request.kernel.clone()]);
        requests.sort_by(|first, second| key(first).cmp(&key(second)));
        for alike in requests.chunk_by(|first, second| key(first) == key(second)) {
            let ((target, kernel), symbol) = (key(&alike[0]), alike[0].symbol);
            let known = self.by_kernel.get(kernel);
            // Rewriting is safe only if no predecessor still needs the old kernel.
            if known.is_none() && may_rewrite && states[target].predecessors.len() == alike.len() {
                self.rewrite(states, target, kernel);
                states
                    .journal
                    .changed_edges
                    .extend(alike.iter().map(|request| (request.from, symbol)));
            } else {
                let new = known.unwrap_or_else(|| self.add_state(states, Some(symbol), kernel));
                alike.iter().for_each(|request| states.set_edge(request.from, symbol, Some(new)));
            }
        }
        requests.clear();
        kernels.clear();
        (self.requests, self.kernels) = (requests, kernels);
    }

    fn add_state(
        &mut self,
        states: &mut States,
        symbol: Option<Symbol>,
        kernel: &[Item],
    ) -> StateId {
        let id = states.add_core(symbol, kernel.to_vec());
        self.by_kernel.set(kernel, Some(id));
        self.pending.extend(kernel.iter().map(|&item| (id, Difference { item, enters: true })));
        id
    }

    /// Gives a state another kernel, and queues the items that differ for the next round.
    fn rewrite(&mut self, states: &mut States, id: StateId, kernel: &[Item]) {
        let old = std::mem::replace(&mut states[id].kernel, kernel.to_vec());
        for (items, others, enters) in [(&*old, kernel, false), (kernel, &*old, true)] {
            let mut others = others.iter().peekable();
            for &item in items {
                while others.next_if(|&&other| other < item).is_some() {}
                if others.peek() != Some(&&item) {
                    self.pending.push((id, Difference { item, enters }));
                }
            }
        }
        self.by_kernel.set(&old, None);
        self.by_kernel.set(kernel, Some(id));
        states.journal.kernel_changed.push(id);
    }
}

/// Appends `old` with `differences`, both in order, to `merged`.
fn merge(mut old: &[Item], differences: &[(Symbol, Difference)], merged: &mut Vec<Item>) {
    for same in differences.chunk_by(|first, second| first.1.item == second.1.item) {
        let Difference { item, enters } = same[0].1;
        let (before, rest) = old.split_at(old.partition_point(|&other| other < item));
        merged.extend_from_slice(before);
        merged.extend(enters.then_some(item));
        old = rest.strip_prefix(&[item]).unwrap_or(rest);
    }
    merged.extend_from_slice(old);
}

/// The graph of the cores.
pub struct Cores<'a> {
    pub store: &'a Store,
    pub states: &'a States,
}

impl Graph for Cores<'_> {
    fn is_root(&self, state: StateId) -> bool {
        let state = &self.states[state];
        state.symbol.is_none() && self.store.rule(state.kernel[0].rule).is_present
    }

    fn has_edge(&self, from: StateId, to: StateId) -> bool {
        self.states[to].predecessors.contains(from)
    }

    fn predecessors(&self, state: StateId) -> impl Iterator<Item = StateId> {
        self.states[state].predecessors.iter()
    }

    fn successors(&self, state: StateId) -> impl Iterator<Item = StateId> {
        self.states.edges(state).map(|edge| edge.1)
    }
}
