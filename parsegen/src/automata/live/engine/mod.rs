//! Keeps an LR automaton up to date while its grammar is edited.
//!
//! [`Engine::update`] takes the net effect of an edit, a [`Delta`], and shows the stages in order.
//! Each stage looks only at what the one before it has changed. `README.md` in this folder defines
//! the terms and follows an edit through the stages.

mod flow;
mod isocores;
mod lanes;
pub mod limit;
mod lookahead;
mod lr0;
mod origins;
mod reach;
mod resolution;
mod split;
mod state_set;
pub mod states;
pub mod store;
mod totals;
mod work_list;

use limit::{Limit, TooLarge};
use lookahead::{Lookaheads, Slot};
use lr0::{Cores, Lr0};
use reach::{Graph, Reach};
use resolution::{Resolution, resolve};
use split::Splits;
use states::{Item, States};
use store::{Delta, Store, Symbol};
use totals::Totals;
use work_list::{ActionList, Summary, WorkList, entry};

use crate::automata::lr::resolve::Winner;
use crate::automata::lr::{Action, Method, StateId};
use crate::model::grammar::RuleId;
#[cfg(feature = "cli")]
use crate::model::grammar::TokenSet;

#[derive(Clone, Debug, Default)]
pub struct Engine {
    pub method: Method,
    pub states: States,
    lr0: Lr0,
    lookaheads: Lookaheads,
    /// For each state, how its conflicts are resolved.
    resolutions: Vec<Resolution>,
    splits: Splits,
    /// The places that are still reachable once precedence has removed shifts.
    reach: Reach,
    pub totals: Totals,
    /// States whose conflicts have to be resolved again.
    to_resolve: ActionList,
    /// States that may have become reachable or unreachable.
    reach_to_check: WorkList<StateId>,
}

impl Engine {
    pub fn new(method: Method) -> Self {
        Self { method, lookaheads: Lookaheads::new(method == Method::Nqlalr), ..Self::default() }
    }

    /// Updates the automaton for `delta`. After an error the engine is left half updated, and must
    /// be replaced.
    pub fn update(&mut self, store: &Store, delta: &Delta, limit: usize) -> Result<(), TooLarge> {
        let limit = Limit::new(limit, &self.states, self.lookaheads.capacity());
        self.note_alterations(store, delta);
        self.lookaheads.note_rules(store, delta);
        self.lr0.update(store, &mut self.states, delta, limit)?;

        // Splitting has to see the journal now, since `settle` empties it.
        self.splits.note_states(&self.states, &self.resolutions);
        self.settle(store, limit)?;
        self.splits.update(store, &mut self.states, &self.lookaheads, &self.resolutions, limit)?;
        // New copies of states need lookaheads and resolutions of their own.
        self.settle(store, limit)?;

        self.count(store);
        self.states.sweep();
        if self.totals.states > limit.states { Err(TooLarge::Automaton) } else { Ok(()) }
    }

    /// Records in the journal the states whose items are the same but mean something else: a rule
    /// or token has another precedence, or a symbol has become nullable or a terminal.
    fn note_alterations(&mut self, store: &Store, delta: &Delta) {
        let mut journal = std::mem::take(&mut self.states.journal);
        let states = &self.states;
        for &rule in &delta.altered {
            let entry = store.rule(rule);
            // An empty rule is in no kernel. It is reduced wherever its left side is expected.
            if entry.right.is_empty() {
                journal.actions_changed.extend(states.moving_on(entry.left));
                journal.meaning_changed.extend(states.moving_on(entry.left));
            }
            for (dot, &symbol) in (1..).zip(&entry.right) {
                let holds =
                    |it: &&StateId| states[**it].kernel.binary_search(&Item { rule, dot }).is_ok();
                for &state in states.accessed_by(symbol).iter().filter(holds) {
                    journal.actions_changed.push(state, Summary::Several);
                    journal.meaning_changed.push(state);
                    if !store.symbol(symbol).is_terminal {
                        let predecessors = states[state].predecessors.iter();
                        journal.changed_edges.extend(predecessors.map(|from| (from, symbol)));
                    }
                }
            }
        }
        for state in delta.ranked.iter().flat_map(|&token| states.moving_on(token)) {
            journal.actions_changed.push(state, Summary::Several);
            journal.meaning_changed.push(state);
        }
        self.states.journal = journal;
    }

    /// Brings the lookaheads and the resolution of conflicts up to date with the states. Lookahead
    /// sets are computed on demand, and resolving a state may demand new ones, so the two alternate
    /// until no state is waiting.
    fn settle(&mut self, store: &Store, limit: Limit) -> Result<(), TooLarge> {
        let (mut waiting, mut conflict_rules) = (Vec::new(), 0);
        self.read_journal(store);
        loop {
            let states = &self.states;
            self.lookaheads.settle(store, states, limit, |state, slot, tokens| {
                let core = states.core(state);
                // Only a change in the lookahead of a complete item can change an action.
                let decides = match slot {
                    Slot::Read => return self.splits.origins.note_read(states, state),
                    // These are heard of only if a reduction has demanded them.
                    Slot::Shared | Slot::Item(_) | Slot::Follow(_) => true,
                    Slot::AlwaysItem(item) => item.rest(store).is_empty(),
                    Slot::AlwaysFollow(symbol) => {
                        core.reductions.iter().any(|&rule| store.rule(rule).left == symbol)
                    }
                };
                // A token cannot be in a conflict if no other action is possible on it.
                let is_uncontested = matches!(tokens, Summary::Only(token)
                    if core.reductions.len() == 1 && !core.moves.contains(token));
                if decides && !is_uncontested {
                    self.to_resolve.push(state, tokens);
                }
            })?;
            while let Some((state, tokens)) = self.to_resolve.pop() {
                let only = if let Summary::Only(token) = tokens { Some(token) } else { None };
                let may_split = self.method == Method::Lr1 && self.states[state].original.is_none();
                match resolve(store, &self.states, &mut self.lookaheads, state, only, may_split) {
                    Some(resolution) => {
                        conflict_rules +=
                            resolution.conflicts.iter().map(|it| it.rules.len()).sum::<usize>();
                        limit.check_conflicts(conflict_rules)?;
                        self.adopt(state, only, resolution);
                    }
                    None => waiting.push((state, tokens)),
                }
            }
            if waiting.is_empty() {
                return Ok(());
            }
            waiting.drain(..).for_each(|(state, tokens)| self.to_resolve.push(state, tokens));
        }
    }

    fn read_journal(&mut self, store: &Store) {
        self.lookaheads.note_states(store, &self.states);
        while let Some((state, tokens)) = self.states.journal.actions_changed.pop() {
            self.states.family(state).for_each(|state| self.to_resolve.push(state, tokens));
        }
        while let Some(state) = self.states.journal.predecessors_changed.pop() {
            self.reach_to_check.extend(self.states.family(state));
        }
        let journal = &mut self.states.journal;
        self.to_resolve.extend(journal.removed.iter().copied());
        self.reach_to_check.extend(journal.removed.drain(..));
        journal.clear();
    }

    /// Replaces a state's resolution, or `only` that of one token, and tells the later stages what
    /// differs.
    fn adopt(&mut self, state: StateId, only: Option<Symbol>, new: Resolution) {
        let whole = entry(&mut self.resolutions, state);
        let old = match only {
            Some(token) => whole.take_part(token),
            None => std::mem::take(whole),
        };
        self.splits.lanes.note_inadequacies(state, &old.inadequacies, &new.inadequacies);
        // A shift that now loses, or no longer does, may cut off its target or bring it back.
        if old.winners != new.winners {
            for (first, second) in [(&old, &new), (&new, &old)] {
                let differing = first.winners.iter().filter(|it| second.winner(it.0).is_none());
                for target in differing.filter_map(|it| self.states.edge(state, it.0)) {
                    self.reach_to_check.extend(self.states.family(target));
                }
            }
        }
        self.totals.replace(state, &old.conflicts, &new.conflicts);
        match only {
            Some(token) => whole.put_part(token, new),
            None => *whole = new,
        }
    }

    /// Finds which places are reachable, and counts only their states and conflicts.
    fn count(&mut self, store: &Store) {
        let states = &self.states;
        while let Some(core) = self.splits.changed.pop() {
            let around = states.edges(core).map(|edge| edge.1).chain([core]);
            self.reach_to_check.extend(around.flat_map(|state| states.family(state)));
        }
        let places = Places { cores: Cores { store, states }, resolutions: &self.resolutions };
        self.reach.update(&places, &mut self.reach_to_check);
        while let Some(state) = self.reach_to_check.pop() {
            let conflicts = &self.resolutions[state.index()].conflicts;
            self.totals.set_counted(state, self.reach.contains(state), conflicts);
        }
    }

    /// The state in which a parse for a start rule begins.
    pub fn start(&self, rule: RuleId) -> Option<StateId> {
        self.lr0.root(rule)
    }

    /// What to do in a place. One that can only reduce does so on any token.
    pub fn action(&self, store: &Store, place: StateId, token: Symbol) -> Option<Action> {
        let core = self.states.core(place);
        match self.resolutions[place.index()].winner(token) {
            Some(Winner::Reduce(rule)) => Some(Action::Reduce(rule)),
            Some(_) => None,
            None if core.accepts && token == Symbol::END => Some(Action::Accept),
            None if core.moves.contains(token) => {
                self.states.successor(place, token).map(Action::Shift)
            }
            None if !core.is_inadequate() => core.reductions.first().copied().map(Action::Reduce),
            None => {
                let fits = |rule: &&RuleId| {
                    self.lookaheads.has(place, Slot::of(store, Item::last(store, **rule)), token)
                };
                core.reductions.iter().find(fits).copied().map(Action::Reduce)
            }
        }
    }

    /// The places that a parse can get to.
    #[cfg(feature = "cli")]
    pub fn reachable_places(&self) -> impl Iterator<Item = StateId> {
        (0..self.states.capacity()).map(StateId::new).filter(|&it| self.reach.contains(it))
    }

    /// Whether precedence leaves a conflict in `place`.
    #[cfg(feature = "cli")]
    pub fn has_conflicts(&self, place: StateId) -> bool {
        !self.resolutions[place.index()].conflicts.is_empty()
    }

    /// Whether `%nonassoc` makes `token` an error in `place`.
    #[cfg(feature = "cli")]
    pub fn forbids(&self, place: StateId, token: Symbol) -> bool {
        self.resolutions[place.index()].winner(token) == Some(Winner::Error)
    }

    /// The annotations of each kernel that has any.
    #[cfg(test)]
    pub fn annotations(
        &self,
    ) -> std::collections::BTreeMap<&[Item], &crate::automata::lr::minimal::lanes::Annotations>
    {
        let annotations = self.splits.lanes.annotations.iter();
        annotations.map(|(&core, annotations)| (&*self.states[core].kernel, annotations)).collect()
    }

    /// The lookahead of a reduction in an inadequate state, before conflicts are resolved.
    #[cfg(feature = "cli")]
    pub fn lookahead(&self, store: &Store, place: StateId, rule: RuleId) -> Option<TokenSet> {
        self.lookaheads.get(place, Slot::of(store, Item::last(store, rule)), None)
    }
}

/// The graph that the parser moves in: the places, without the shifts that lost a conflict.
struct Places<'a> {
    cores: Cores<'a>,
    resolutions: &'a [Resolution],
}

impl Places<'_> {
    fn moves(&self, from: StateId, symbol: Symbol) -> bool {
        self.cores.states.is_place(from) && self.resolutions[from.index()].winner(symbol).is_none()
    }
}

impl Graph for Places<'_> {
    fn is_root(&self, state: StateId) -> bool {
        self.cores.is_root(state)
    }

    fn has_edge(&self, from: StateId, to: StateId) -> bool {
        let states = self.cores.states;
        // The predecessors of a core are cores, and those of a copy are places.
        let is_copy = states[to].original.is_some();
        let source = states[from].original.filter(|_| !is_copy).unwrap_or(from);
        states.is_place(to)
            && states[to].predecessors.contains(source)
            && states[to].symbol.is_some_and(|symbol| self.moves(from, symbol))
    }

    fn predecessors(&self, state: StateId) -> impl Iterator<Item = StateId> {
        let states = self.cores.states;
        let symbol = states[state].symbol.filter(|_| states.is_place(state));
        (self.cores.predecessors(state).flat_map(|from| states.family(from)))
            .filter(move |&from| symbol.is_some_and(|symbol| self.moves(from, symbol)))
    }

    fn successors(&self, state: StateId) -> impl Iterator<Item = StateId> {
        let states = self.cores.states;
        let edges = states.edges(state).filter(move |edge| self.moves(state, edge.0));
        edges.map(move |edge| states.place_after(state, edge.1))
    }
}
