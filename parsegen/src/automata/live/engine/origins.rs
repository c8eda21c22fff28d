//! Finds where the lookahead of an item in a core comes from, as [`crate::automata::lr::origins`]
//! does for a fixed grammar.
//!
//! An origin is computed on demand. From then on it is kept up to date, so that an edit can tell
//! for which tokens it has changed, and only their lanes have to be traced again.

use std::borrow::Cow;

use super::lookahead::{Lookaheads, Slot};
use super::states::{Item, States};
use super::store::{Store, Symbol};
use super::work_list::{WorkList, entry};
use crate::automata::lr::StateId;
use crate::automata::lr::minimal::lanes::Cores;
use crate::automata::lr::origins::Origin;
use crate::model::grammar::TokenSet;

/// What splitting reads, and does not change.
#[derive(Clone, Copy)]
pub struct Lalr<'a> {
    pub store: &'a Store,
    pub states: &'a States,
    pub lookaheads: &'a Lookaheads,
}

/// The origin of the rules of one symbol in a core's closure.
#[derive(Clone, Debug)]
struct Known {
    symbol: Symbol,
    origin: Origin,
    /// The transitions whose targets it was computed from. The list is emptied when one changes.
    gotos: Vec<(Symbol, StateId)>,
}

impl Known {
    fn new(lalr: Lalr<'_>, id: StateId, symbol: Symbol) -> Self {
        let Lalr { store, states, .. } = lalr;
        let mut kernel = Vec::new();
        let mut gotos = Vec::from_iter(states.edge(id, symbol).map(|target| (symbol, target)));
        let mut done = 0;
        while let Some(&(_, target)) = gotos.get(done) {
            let ending = |item: &&Item| store.nullable.all(item.rest(store));
            for item in states[target].kernel.iter().filter(ending).map(|it| it.retreated()) {
                match item.closure_symbol(store) {
                    None => kernel.push(position(states, id, item)),
                    Some(outer) if gotos.iter().any(|goto| goto.0 == outer) => {}
                    Some(outer) => {
                        gotos.extend(states.edge(id, outer).map(|target| (outer, target)))
                    }
                }
            }
            done += 1;
        }
        kernel.sort_unstable();
        Self { symbol, origin: Origin { always: always(lalr, &gotos), kernel }, gotos }
    }
}

fn position(states: &States, state: StateId, item: Item) -> usize {
    states[state].kernel.partition_point(|&other| other < item)
}

fn always(lalr: Lalr<'_>, gotos: &[(Symbol, StateId)]) -> TokenSet {
    let mut tokens = TokenSet::new();
    for &(_, target) in gotos {
        let exists = lalr.lookaheads.add_to(target, Slot::Read, &mut tokens);
        assert!(exists, "the lookahead of an inadequacy has needed this set");
    }
    tokens
}

#[derive(Clone, Debug, Default)]
pub struct Origins {
    /// By core.
    known: Vec<Vec<Known>>,
    stale: WorkList<StateId>,
    /// Room for the origin of a kernel item, which is that item.
    own: Origin,
}

impl Origins {
    /// Takes note of the journal.
    pub fn note_states(&mut self, states: &States) {
        let journal = &states.journal;
        for &state in &journal.removed {
            self.known.get_mut(state.index()).map(std::mem::take);
        }
        let rewritten = journal.kernel_changed.iter().map(|state| (state, None));
        let moved = journal.changed_edges.iter().map(|&(state, symbol)| (state, Some(symbol)));
        for (state, symbol) in rewritten.chain(moved) {
            for known in self.known.get_mut(state.index()).into_iter().flatten() {
                if symbol.is_none_or(|symbol| known.gotos.iter().any(|goto| goto.0 == symbol)) {
                    known.gotos.clear();
                    self.stale.push(state);
                }
            }
        }
    }

    /// Takes note that other tokens can be read in `state`.
    pub fn note_read(&mut self, states: &States, state: StateId) {
        let has_any =
            |from: &StateId| self.known.get(from.index()).is_some_and(|it| !it.is_empty());
        if !self.known.is_empty() {
            self.stale.extend(states[state].predecessors.iter().filter(has_any));
        }
    }

    /// Brings all origins up to date. Tells `changed` of each core in which some differ, and for
    /// which tokens.
    pub fn update(&mut self, lalr: Lalr<'_>, mut changed: impl FnMut(StateId, &TokenSet)) {
        while let Some(id) = self.stale.pop() {
            let mut tokens = TokenSet::new();
            self.known[id.index()].retain_mut(|known| {
                // If the closure has lost the symbol, the items that had this origin are gone too.
                if lalr.store.symbol(known.symbol).is_terminal
                    || !lalr.states[id].moves.contains(known.symbol)
                {
                    return false;
                }
                let old = known.origin.always.clone();
                if known.gotos.is_empty() {
                    let new = Known::new(lalr, id, known.symbol);
                    // Any token at all may now be inherited differently.
                    if new.origin.kernel != known.origin.kernel {
                        tokens = lalr.store.every_symbol();
                    }
                    *known = new;
                } else {
                    known.origin.always = always(lalr, &known.gotos);
                }
                tokens.add_difference(&old, &known.origin.always);
                true
            });
            if !tokens.is_empty() {
                changed(id, &tokens);
            }
        }
    }
}

/// The cores, as lanes see them.
pub struct View<'a, 'b> {
    pub lalr: Lalr<'a>,
    pub origins: &'b mut Origins,
}

impl<'a> Cores<'a> for View<'a, '_> {
    type Item = Item;

    fn predecessors(&self, state: StateId) -> Cow<'a, [StateId]> {
        self.lalr.states[state].predecessors.iter().collect()
    }

    fn earlier(&self, state: StateId, position: usize) -> Item {
        self.lalr.states[state].kernel[position].retreated()
    }

    fn origin(&mut self, state: StateId, item: Item) -> &Origin {
        let Origins { known, own, .. } = &mut *self.origins;
        let Some(symbol) = item.closure_symbol(self.lalr.store) else {
            own.kernel.clear();
            own.kernel.push(position(self.lalr.states, state, item));
            return own;
        };
        let known = entry(known, state);
        let index = known.iter().position(|it| it.symbol == symbol).unwrap_or_else(|| {
            known.push(Known::new(self.lalr, state, symbol));
            known.len() - 1
        });
        &known[index].origin
    }
}
