//! Copies the automaton of a live grammar into an [`Automaton`], so that its conflicts can be
//! explained and its tables packed as if it had been built from scratch.
//!
//! The states get the numbers that the batch builder would give them. The one difference is in a
//! state that can only reduce. The live engine computes no lookahead for it, so it reduces on every
//! token, as it does in packed tables anyway.
//!
//! Without conflicts there is nothing to explain. The warnings then need only a [`Usage`], which
//! costs far less than a copy.

use shiftwork_common::sort::sort_by_key;

use super::LiveGrammar;
use super::engine::store::Symbol;
use crate::automata::conflicts::Usage;
use crate::automata::lr::resolve::apply_precedence;
use crate::automata::lr::{Action, Automaton, Decision, Reduction, State, StateId};
use crate::model::grammar::{Grammar, ItemId, RuleId, SymbolId, TokenId, TokenSet};

/// What a live grammar's ids are in a [`Grammar`].
struct Ids {
    symbols: Vec<SymbolId>,
    tokens: Vec<Option<TokenId>>,
    rules: Vec<RuleId>,
}

impl Ids {
    /// There are none if `grammar` has the same rule twice, which a live grammar cannot.
    fn new(live: &LiveGrammar, grammar: &Grammar) -> Option<Self> {
        let store = &live.store;
        let own_rules = [store.starts.clone(), store.rules()].concat();
        (own_rules.len() == grammar.rule_count()).then_some(())?;
        let starts = grammar.starts().iter().map(|start| start.rule);
        let others = grammar.rules().filter(|&rule| !grammar.is_start_rule(rule));

        let mut symbols = vec![SymbolId::END; store.every_symbol().len()];
        let mut rules = vec![RuleId::new(0); own_rules.iter().max()?.index() + 1];
        for (own, rule) in own_rules.into_iter().zip(starts.chain(others)) {
            rules[own.index()] = rule;
            for (own, &symbol) in store.rule(own).right.iter().zip(grammar.right(rule)) {
                symbols[own.index()] = symbol;
            }
        }
        let tokens = symbols.iter().map(|&symbol| grammar.token(symbol)).collect();
        Some(Self { symbols, tokens, rules })
    }

    fn token(&self, symbol: Symbol) -> Option<TokenId> {
        self.tokens[symbol.index()]
    }
}

impl LiveGrammar {
    /// Whether minimal LR(1) has split any state. If not, the automaton is the LALR(1) one.
    pub(super) fn has_split_states(&self) -> bool {
        let states = &self.engine.states;
        (0..states.capacity()).any(|state| states.is_split(StateId::new(state)))
    }

    /// Whether a copy that splitting has made has a conflict.
    pub(super) fn has_conflict_in_split_state(&self) -> bool {
        let mut states = (0..self.engine.states.capacity()).map(StateId::new);
        states.any(|it| self.engine.states[it].original.is_some() && self.engine.has_conflicts(it))
    }

    /// What the automaton uses of `grammar`, which must be the one that was loaded last. There must
    /// be no conflicts.
    pub(super) fn usage(&self, grammar: &Grammar) -> Option<Usage> {
        let (ids, store, engine) = (Ids::new(self, grammar)?, &self.store, &self.engine);
        let (mut usage, mut rules) = (Usage::nothing(grammar), Vec::new());
        for place in engine.reachable_places() {
            let core = engine.states.core(place);
            if !core.is_inadequate() {
                core.reductions
                    .iter()
                    .for_each(|it| usage.is_reduced[ids.rules[it.index()].index()] = true);
                continue;
            }
            let (mut sets, mut contested) = (Vec::new(), TokenSet::new());
            for &rule in &core.reductions {
                let tokens = engine.lookahead(store, place, rule)?;
                let wins = |token| engine.action(store, place, token) == Some(Action::Reduce(rule));
                usage.is_reduced[ids.rules[rule.index()].index()] |= tokens.iter().any(wins);
                if tokens.intersects(&core.moves) {
                    contested.union_with(&tokens.intersection(&core.moves));
                    sets.push((rule, tokens));
                }
            }
            sort_by_key(&mut sets, |&(rule, _)| store.rule(rule).rank);
            for token in contested.iter() {
                rules.clear();
                rules.extend(sets.iter().filter(|it| it.1.contains(token)).map(|it| it.0));
                let own = ids.token(token)?;
                let compared =
                    |it: Decision| usage.compare(grammar, own, ids.rules[it.rule.index()]);
                apply_precedence(store, token, true, &mut rules, compared);
            }
        }
        Some(usage)
    }

    /// The automaton in the ids of `grammar`, which must be the one that was loaded last.
    pub(super) fn export(&self, grammar: &Grammar) -> Option<Automaton> {
        let (ids, store, engine) = (Ids::new(self, grammar)?, &self.store, &self.engine);
        let (tokens, every_token) = (grammar.token_count(), TokenSet::first(grammar.token_count()));
        // The nonterminals count as tokens here, after the real ones.
        let column =
            |&symbol| grammar.token(symbol).unwrap_or(TokenId::new(tokens + symbol.index()));
        let columns: Vec<TokenId> = ids.symbols.iter().map(column).collect();
        let mut queue = Queue { places: Vec::new(), numbers: vec![None; engine.states.capacity()] };
        let starts = store.starts.iter().map(|&rule| Some(queue.number(engine.start(rule)?)));
        let starts = starts.collect::<Option<_>>()?;

        let mut states = Vec::new();
        while let Some(&place) = queue.places.get(states.len()) {
            let core = engine.states.core(place);
            let mut state = State {
                accessing_symbol: core.symbol.map(|symbol| ids.symbols[symbol.index()]),
                accepts: core.accepts,
                ..State::default()
            };
            state.kernel.extend(core.kernel.iter().map(|item| {
                let first = grammar.first_item(ids.rules[item.rule.index()]);
                ItemId::new(first.index() + item.dot as usize)
            }));
            state.kernel.sort_unstable();
            // One sort puts the shifts in order, and the gotos in order after them.
            let mut edges = Vec::from_iter(
                engine.states.edges(place).map(|(on, to)| (columns[on.index()], to)),
            );
            edges.sort_unstable_by_key(|&(column, _)| column);
            for (_, target) in &mut edges {
                // A core that has a number is not split, and so is its own place.
                let known = queue.numbers[target.index()];
                *target = known
                    .unwrap_or_else(|| queue.number(engine.states.place_after(place, *target)));
            }
            let gotos = edges.drain(edges.partition_point(|it| it.0.index() < tokens)..);
            state.gotos = gotos.map(|(on, to)| (SymbolId::new(on.index() - tokens), to)).collect();
            state.shifts = edges;
            for &rule in &core.reductions {
                let tokens = match core.is_inadequate() {
                    true => engine
                        .lookahead(store, place, rule)?
                        .iter()
                        .filter_map(|it| ids.token(it))
                        .collect(),
                    false => every_token.clone(),
                };
                state.reductions.push(Reduction { rule: ids.rules[rule.index()], tokens });
            }
            state.reductions.sort_unstable_by_key(|reduction| reduction.rule);
            states.push(state);
        }
        Some(Automaton::resolved(grammar, states, starts, self.states()))
    }
}

/// The places in the order in which a breadth-first search meets them.
struct Queue {
    places: Vec<StateId>,
    numbers: Vec<Option<StateId>>,
}

impl Queue {
    fn number(&mut self, place: StateId) -> StateId {
        *self.numbers[place.index()].get_or_insert_with(|| {
            self.places.push(place);
            StateId::new(self.places.len() - 1)
        })
    }
}
