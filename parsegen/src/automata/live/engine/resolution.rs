//! Resolves the conflicts of one state, given its lookaheads.
//!
//! The result has the winning action wherever several compete, the conflicts that precedence does
//! not settle, and the inadequacies whose winner may depend on how the state was reached. Those
//! last are the input of splitting.

use super::lookahead::{Lookaheads, Slot};
use super::states::{Item, States};
use super::store::{Store, Symbol};
use crate::automata::lr::resolve::{Winner, apply_precedence, depends_on_context, winner};
use crate::automata::lr::{Conflict, StateId};
use crate::model::grammar::{RuleId, TokenSet};

/// Actions that compete on some tokens, whether or not precedence decides between them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Inadequacy {
    pub shifts: bool,
    /// In order of rank.
    pub rules: Vec<RuleId>,
    pub tokens: TokenSet,
}

impl Inadequacy {
    pub fn has_actions(&self, shifts: bool, rules: &[RuleId]) -> bool {
        self.shifts == shifts && self.rules == rules
    }
}

/// How the conflicts of one state are resolved.
#[derive(Clone, Debug, Default)]
pub struct Resolution {
    /// The tokens on which a reduction or an error wins over other actions, in order.
    pub winners: Vec<(Symbol, Winner)>,
    pub conflicts: Vec<Conflict>,
    /// The inadequacies that may call for a split.
    pub inadequacies: Vec<Inadequacy>,
}

impl Resolution {
    #[inline]
    pub fn winner(&self, token: Symbol) -> Option<Winner> {
        let index = self.winners.binary_search_by_key(&token, |it| it.0).ok()?;
        Some(self.winners[index].1)
    }

    /// Takes out all that concerns `token`.
    pub fn take_part(&mut self, token: Symbol) -> Self {
        let mut part = Self::default();
        if let Ok(index) = self.winners.binary_search_by_key(&token, |it| it.0) {
            part.winners.push(self.winners.remove(index));
        }
        if let Ok(index) = self.conflicts.binary_search_by_key(&token, |it| it.token) {
            part.conflicts.push(self.conflicts.remove(index));
        }
        if let Some(index) = self.inadequacies.iter().position(|it| it.tokens.contains(token)) {
            let Inadequacy { shifts, rules, tokens } = &mut self.inadequacies[index];
            part.add_inadequacy(*shifts, rules, token);
            tokens.remove(token);
            if tokens.is_empty() {
                self.inadequacies.remove(index);
            }
        }
        part
    }

    /// Puts in a `part` that concerns only `token`, of which this says nothing.
    pub fn put_part(&mut self, token: Symbol, mut part: Self) {
        if let Some(winner) = part.winners.pop() {
            self.winners.insert(self.winners.partition_point(|it| it.0 < token), winner);
        }
        if let Some(conflict) = part.conflicts.pop() {
            self.conflicts.insert(self.conflicts.partition_point(|it| it.token < token), conflict);
        }
        if let Some(inadequacy) = part.inadequacies.pop() {
            self.add_inadequacy(inadequacy.shifts, &inadequacy.rules, token);
        }
    }

    fn add_inadequacy(&mut self, shifts: bool, rules: &[RuleId], token: Symbol) {
        match self.inadequacies.iter_mut().find(|it| it.has_actions(shifts, rules)) {
            Some(inadequacy) => inadequacy.tokens.insert(token),
            None => {
                let (rules, tokens) = (rules.to_vec(), TokenSet::from_iter([token]));
                self.inadequacies.push(Inadequacy { shifts, rules, tokens });
            }
        }
    }
}

/// Resolves the state `id`, on all tokens or `only` one. Returns `None` if it had to demand lookahead
/// sets that are not computed yet, and must then be called again once they are.
pub fn resolve(
    store: &Store,
    states: &States,
    lookaheads: &mut Lookaheads,
    id: StateId,
    only: Option<Symbol>,
    may_split: bool,
) -> Option<Resolution> {
    let (state, mut resolution) = (states.core(id), Resolution::default());
    if !states[id].is_alive || !state.is_inadequate() {
        return Some(resolution);
    }
    let slot = |rule| Slot::of(store, Item::last(store, rule));
    let missing = state.reductions.iter().filter(|&&rule| !lookaheads.demand(id, slot(rule)));
    if missing.count() > 0 {
        return None;
    }
    let mut sets: Vec<(RuleId, TokenSet)> = (state.reductions.iter())
        .filter_map(|&rule| Some((rule, lookaheads.get(id, slot(rule), only)?)))
        .collect();
    sets.sort_unstable_by_key(|&(rule, _)| store.rule(rule).rank);
    let mut conflicted = TokenSet::new();
    for (index, (_, set)) in sets.iter().enumerate() {
        let others = sets[..index].iter().map(|it| &it.1).chain([&state.moves]);
        for other in others.filter(|other| other.intersects(set)) {
            conflicted.union_with(&set.intersection(other));
        }
    }
    if conflicted.is_empty() {
        return Some(resolution);
    }

    let always_slot = |rule| Slot::always(store, Item::last(store, rule));
    let always: Vec<_> =
        sets.iter().map(|it| lookaheads.get(id, always_slot(it.0), only)).collect();
    let mut rules = Vec::new();
    for token in conflicted.iter() {
        let shifts = state.moves.contains(token);
        let competing = sets.iter().zip(&always).filter(|((_, set), _)| set.contains(token));
        rules.clear();
        rules.extend(competing.clone().map(|((rule, _), _)| *rule));
        let winner = winner(store, token, shifts, rules.iter().copied());
        resolution.winners.extend(winner.filter(|&it| it != Winner::Shift).map(|it| (token, it)));

        let competing =
            competing.map(|(it, set)| (it.0, set.as_ref().is_some_and(|set| set.contains(token))));
        // A shift that wins over all the reductions also wins over any subset of them, so no
        // context can have another winner.
        if may_split
            && winner != Some(Winner::Shift)
            && depends_on_context(store, token, shifts, competing)
        {
            resolution.add_inadequacy(shifts, &rules, token);
        }
        resolution.conflicts.extend(apply_precedence(store, token, shifts, &mut rules, drop));
    }
    // Most inadequacies have the same winner in every context. The lookaheads that a reduction
    // always has can show that far more cheaply than tracing, so they are demanded here, and the
    // next call sees them.
    let rules = resolution.inadequacies.iter().flat_map(|inadequacy| &inadequacy.rules);
    let missing = rules.filter(|&&rule| !lookaheads.demand(id, always_slot(rule))).count();
    (missing == 0).then_some(resolution)
}
