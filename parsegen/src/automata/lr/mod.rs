//! Builds a deterministic LR [`Automaton`] for a [`Grammar`], by one of several [`Method`]s.
//!
//! Every method starts from the LR(0) states, gives their reductions lookaheads, and then resolves
//! the conflicts. [`build_with_progress`] shows these stages in order. They all work on the same
//! type, so its guarantees hold only at the end: a reduction has no tokens until a lookahead stage
//! has run, and its tokens may overlap with other actions until `resolve` has run.

mod canonical;
mod lalr;
mod limit;
mod lr0;
mod method;
pub(crate) mod minimal;
pub(crate) mod origins;
pub(crate) mod resolve;
mod slr;

use shiftwork_common::{Progress, id_type};

use crate::model::analysis::{self, FirstFollow, Useful};
use crate::model::grammar::{Grammar, ItemId, RuleId, SymbolId, TokenId, TokenSet};

pub use limit::{DEFAULT_STATE_LIMIT, TooManyStates};
pub use method::Method;

/// Builds the automaton of the grammar's useful rules, applies precedence, resolves what conflicts
/// are left as yacc does, and drops the states that this makes unreachable.
pub fn build(
    grammar: &Grammar,
    method: Method,
    state_limit: usize,
) -> Result<Automaton, TooManyStates> {
    build_with_progress(grammar, method, state_limit, Progress::default())
}

/// The same, telling `progress` of the states so far.
pub fn build_with_progress(
    grammar: &Grammar,
    method: Method,
    state_limit: usize,
    progress: Progress,
) -> Result<Automaton, TooManyStates> {
    let context = Context::new(grammar, state_limit, progress);
    let mut automaton = lr0::states(&context)?;
    match method {
        Method::Lr0 => slr::reduce_on_every_token(&context, &mut automaton),
        Method::Slr => slr::reduce_on_follow(&context, &mut automaton),
        Method::Nqlalr => lalr::not_quite_lookaheads(&context, &mut automaton),
        Method::Lalr => lalr::lookaheads(&context, &mut automaton),
        Method::Lr1 => {
            lalr::lookaheads(&context, &mut automaton);
            automaton = minimal::states(&context, automaton)?;
        }
        Method::Canonical => automaton = canonical::states(&context, &automaton)?,
    }
    let mut room = context.room();
    for index in 0..automaton.states.len() {
        resolve::state(grammar, &mut automaton.states[index]);
        if !room.take_for_conflicts(&automaton.states[index]) {
            return Err(context.too_large(automaton.states.iter().map(|it| &*it.kernel)));
        }
    }
    automaton.drop_unreachable_states();
    Ok(automaton)
}

/// The grammar, the facts about it and the settings that every stage reads.
struct Context<'a> {
    grammar: &'a Grammar,
    useful: Useful,
    sets: FirstFollow,
    state_limit: usize,
    progress: Progress,
}

impl<'a> Context<'a> {
    fn new(grammar: &'a Grammar, state_limit: usize, progress: Progress) -> Self {
        let useful = analysis::useful(grammar);
        let sets = analysis::first_follow(grammar, useful.rules());
        Self { grammar, useful, sets, state_limit, progress }
    }

    fn rules_of(&self, symbol: SymbolId) -> impl Iterator<Item = RuleId> {
        self.useful.rules_of(self.grammar, symbol)
    }
}

id_type! {
    /// A state of an [`Automaton`].
    pub struct StateId;
}

/// An LR automaton, with no default reductions and no state after the end of input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Automaton {
    states: Vec<State>,
    starts: Vec<StateId>,
}

impl Automaton {
    /// The automaton of `states` that have their lookaheads, once their conflicts are resolved. It is
    /// known how many of them will be `reachable` then.
    #[cfg(feature = "cli")]
    pub(crate) fn resolved(
        grammar: &Grammar,
        mut states: Vec<State>,
        starts: Vec<StateId>,
        reachable: usize,
    ) -> Self {
        states.iter_mut().for_each(|state| resolve::state(grammar, state));
        let mut automaton = Self { states, starts };
        if automaton.states.len() > reachable {
            automaton.drop_unreachable_states();
        }
        automaton
    }

    /// The states, by [`StateId`].
    pub fn states(&self) -> &[State] {
        &self.states
    }

    /// One state.
    #[inline]
    pub fn state(&self, state: StateId) -> &State {
        &self.states[state.index()]
    }

    /// The states with their ids.
    pub fn iter(&self) -> impl Iterator<Item = (StateId, &State)> + Clone {
        self.states.iter().enumerate().map(|(index, state)| (StateId::new(index), state))
    }

    /// The start state for each of [`Grammar::starts`]. The first is state 0.
    pub fn starts(&self) -> &[StateId] {
        &self.starts
    }

    /// By state, the states that have a transition to it, in order.
    pub fn predecessors(&self) -> Vec<Vec<StateId>> {
        let mut counts = vec![0; self.states.len()];
        self.states.iter().for_each(|state| state.for_each_successor(|it| counts[it.index()] += 1));
        let mut predecessors: Vec<_> = counts.into_iter().map(Vec::with_capacity).collect();
        for (id, state) in self.iter() {
            state.for_each_successor(|target| predecessors[target.index()].push(id));
        }
        predecessors
    }

    /// Removes the states that were reached only by shifts that precedence has taken away, and the
    /// isocores that splitting has left unused. The remaining states keep their order.
    fn drop_unreachable_states(&mut self) {
        let mut is_reached = vec![false; self.states.len()];
        let mut pending = self.starts.clone();
        pending.iter().for_each(|start| is_reached[start.index()] = true);
        while let Some(state) = pending.pop() {
            self.state(state).for_each_successor(|target| {
                if !is_reached[target.index()] {
                    is_reached[target.index()] = true;
                    pending.push(target);
                }
            });
        }
        if !is_reached.contains(&false) {
            return;
        }
        let mut renumbered = Vec::with_capacity(is_reached.len());
        for (state, is_reached) in std::mem::take(&mut self.states).into_iter().zip(is_reached) {
            renumbered.push(StateId::new(self.states.len()));
            self.states.extend(is_reached.then_some(state));
        }
        for id in self.states.iter_mut().flat_map(State::successors_mut).chain(&mut self.starts) {
            *id = renumbered[id.index()];
        }
    }
}

/// A state. No token has more than one action: `shifts`, `reductions`, `errors` and `accepts`
/// never overlap.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct State {
    /// The symbol on every transition to this state. A start state has none.
    pub accessing_symbol: Option<SymbolId>,
    /// The items that are not there by closure, in order.
    pub kernel: Vec<ItemId>,
    /// Transitions on terminals, in order of token.
    pub shifts: Vec<(TokenId, StateId)>,
    /// Transitions on nonterminals, in order of symbol.
    pub gotos: Vec<(SymbolId, StateId)>,
    /// One for each complete item, in order of rule. One that lost all its conflicts has no tokens.
    pub reductions: Vec<Reduction>,
    /// Whether `$end` ends the parse here, with success.
    pub accepts: bool,
    /// The tokens that `%nonassoc` makes errors, in order. A default reduction must spare them.
    pub errors: Vec<TokenId>,
    /// The conflicts that precedence settled.
    pub decisions: Vec<Decision>,
    /// The conflicts that it did not, in order of token.
    pub conflicts: Vec<Conflict>,
}

impl State {
    /// What to do on `token`; nothing is a syntax error.
    pub fn action(&self, token: TokenId) -> Option<Action> {
        if self.accepts && token == TokenId::END {
            return Some(Action::Accept);
        }
        self.shift(token).map(Action::Shift).or_else(|| {
            let reduction = self.reductions.iter().find(|it| it.tokens.contains(token))?;
            Some(Action::Reduce(reduction.rule))
        })
    }

    /// All the actions on `token` that precedence leaves, which a GLR parser tries. The shift comes
    /// first, and then the reductions in order of rule.
    pub fn all_actions(&self, token: TokenId) -> Vec<Action> {
        let Ok(index) = self.conflicts.binary_search_by_key(&token, |it| it.token) else {
            return self.action(token).into_iter().collect();
        };
        let Conflict { shifts, rules, .. } = &self.conflicts[index];
        let shift = self.action(token).filter(|_| *shifts);
        shift.into_iter().chain(rules.iter().map(|&rule| Action::Reduce(rule))).collect()
    }

    /// The state after shifting `token`.
    #[inline]
    pub fn shift(&self, token: TokenId) -> Option<StateId> {
        let index = self.shifts.binary_search_by_key(&token, |&(on, _)| on).ok()?;
        Some(self.shifts[index].1)
    }

    /// Whether it can shift `error`. Only `$end` comes before that token, so this needs no search.
    pub(crate) fn shifts_error(&self) -> bool {
        matches!(self.shifts[..], [(TokenId::ERROR, _), ..] | [_, (TokenId::ERROR, _), ..])
    }

    /// The state after reducing to `nonterminal`.
    #[inline]
    pub fn goto(&self, nonterminal: SymbolId) -> Option<StateId> {
        Some(self.gotos[self.goto_index(nonterminal)?].1)
    }

    /// The state after `symbol`, of either kind.
    #[inline]
    pub fn successor(&self, grammar: &Grammar, symbol: SymbolId) -> Option<StateId> {
        grammar.token(symbol).map_or_else(|| self.goto(symbol), |token| self.shift(token))
    }

    /// The targets of the shifts and then of the gotos.
    pub fn successors(&self) -> impl Iterator<Item = StateId> {
        self.shifts.iter().map(|shift| shift.1).chain(self.gotos.iter().map(|goto| goto.1))
    }

    /// The kernel, and then the items of its closure.
    pub fn items(&self, grammar: &Grammar, useful: &Useful) -> Vec<ItemId> {
        let rules = self.gotos.iter().flat_map(|&(symbol, _)| useful.rules_of(grammar, symbol));
        self.kernel.iter().copied().chain(rules.map(|rule| grammar.first_item(rule))).collect()
    }

    /// Goes through the [`successors`](Self::successors) in two plain loops, for where speed counts.
    #[inline(always)]
    pub(crate) fn for_each_successor(&self, mut visit: impl FnMut(StateId)) {
        for &(_, target) in &self.shifts {
            visit(target);
        }
        for &(_, target) in &self.gotos {
            visit(target);
        }
    }

    pub(crate) fn successors_mut(&mut self) -> impl Iterator<Item = &mut StateId> {
        let shifts = self.shifts.iter_mut().map(|shift| &mut shift.1);
        shifts.chain(self.gotos.iter_mut().map(|goto| &mut goto.1))
    }

    #[inline]
    fn goto_index(&self, nonterminal: SymbolId) -> Option<usize> {
        self.gotos.binary_search_by_key(&nonterminal, |&(on, _)| on).ok()
    }

    /// The tokens shifted here. Accepting is the shift of `$end`.
    fn shifted_tokens(&self) -> TokenSet {
        // From the greatest down, so that the set is allocated once.
        let shifted = self.shifts.iter().rev().map(|&(token, _)| token);
        shifted.chain(self.accepts.then_some(TokenId::END)).collect()
    }
}

/// A rule to reduce by, and when.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reduction {
    /// The rule.
    pub rule: RuleId,
    /// The lookahead tokens.
    pub tokens: TokenSet,
}

/// An entry of the action table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// Take the token and go to this state.
    Shift(StateId),
    /// Reduce by this rule.
    Reduce(RuleId),
    /// The input is a sentence.
    Accept,
}

/// A shift/reduce conflict that precedence settled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Decision {
    /// The token that could be shifted.
    pub token: TokenId,
    /// The rule that could be reduced.
    pub rule: RuleId,
    /// Which it is to be.
    pub outcome: Outcome,
}

/// What precedence makes of a shift/reduce conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// The token binds tighter, or is `%right`.
    Shift,
    /// The rule binds tighter, or is `%left`.
    Reduce,
    /// They are `%nonassoc`.
    Error,
}

/// Two or more actions on one token that precedence left standing. The shift was chosen, or
/// failing that the first rule.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Conflict {
    /// The token.
    pub token: TokenId,
    /// Whether shifting, or accepting, is one of the actions.
    pub shifts: bool,
    /// The rules that could be reduced, in order.
    pub rules: Vec<RuleId>,
}
