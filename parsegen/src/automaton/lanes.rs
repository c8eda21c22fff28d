//! LALR(1) states in; out, for each state, the questions about its kernel's lookaheads that decide
//! some conflict further on. Two contexts may share a state unless they answer one differently.
//!
//! The lanes are Pager's (1977): the paths along which lookaheads reach a conflict. What travels
//! back along them are the annotations of Denny and Malloy's IELR(1) (2010), so conflicts count
//! even where precedence settles them. Two things differ. One question covers a set of tokens,
//! which saves a walk for each operator of an expression grammar. And a question does not say
//! which state it came from, so that like conflicts share their lanes.

use std::collections::BTreeMap;

use super::origins::Origins;
use super::resolve::{Winner, contested_tokens, winner};
use super::{Automaton, Context, StateId};
use crate::grammar::{Grammar, ItemId, RuleId, TokenId, TokenSet};

/// Which action wins a conflict?
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Question {
    shifts: bool,
    /// In order of rule.
    rivals: Vec<Rival>,
}

/// A reduction in a conflict.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Rival {
    rule: RuleId,
    /// It takes part if the kernel item at one of these positions has the token as lookahead. With
    /// no positions, it always does.
    kernel: Vec<usize>,
}

impl Rival {
    fn is_certain(&self) -> bool {
        self.kernel.is_empty()
    }
}

impl Question {
    /// The winner on `token` where the kernel has `lookaheads`; none if no action takes part.
    pub fn answer(
        &self,
        grammar: &Grammar,
        token: TokenId,
        lookaheads: &[TokenSet],
    ) -> Option<Winner> {
        self.winner_among(grammar, token, |rival| {
            rival.kernel.iter().any(|&position| lookaheads[position].contains(token))
        })
    }

    /// The positions of the kernel items that it asks about.
    pub fn positions(&self) -> impl Iterator<Item = usize> {
        self.rivals.iter().flat_map(|rival| rival.kernel.iter().copied())
    }

    /// Whether the answer depends on the lookaheads. If no one rival changes it, no set of them
    /// does.
    fn is_open(&self, grammar: &Grammar, token: TokenId) -> bool {
        let settled = self.winner_among(grammar, token, |_| false);
        (self.rivals.iter().filter(|rival| !rival.is_certain()))
            .any(|added| self.winner_among(grammar, token, |it| it.rule == added.rule) != settled)
    }

    fn winner_among(
        &self,
        grammar: &Grammar,
        token: TokenId,
        takes_part: impl Fn(&Rival) -> bool,
    ) -> Option<Winner> {
        let rivals = self.rivals.iter().filter(|rival| rival.is_certain() || takes_part(rival));
        winner(grammar, token, self.shifts, rivals.map(|rival| rival.rule))
    }
}

/// A state's questions, each with the tokens that it is asked of.
pub(super) type Questions = BTreeMap<Question, TokenSet>;

/// The questions of each state. Most have none.
pub(super) fn trace(
    context: &Context<'_>,
    lalr: &Automaton,
    predecessors: &[Vec<StateId>],
    origins: &mut Origins<'_>,
) -> Vec<Questions> {
    let grammar = context.grammar;
    let questions = vec![Questions::new(); lalr.states.len()];
    let mut tracer = Tracer { grammar, origins, questions, pending: Vec::new() };

    for (id, state) in lalr.iter() {
        let mut by_actions: BTreeMap<(bool, Vec<RuleId>), TokenSet> = BTreeMap::new();
        for token in contested_tokens(state).iter() {
            let shifts = state.shift(token).is_some() || (state.accepts && token == TokenId::END);
            let rules = state.reductions.iter().filter(|it| it.tokens.contains(token));
            by_actions
                .entry((shifts, rules.map(|it| it.rule).collect()))
                .or_default()
                .insert(token);
        }
        for ((shifts, rules), tokens) in by_actions {
            let rivals: Vec<_> =
                rules.into_iter().map(|rule| (rule, vec![grammar.last_item(rule)])).collect();
            tracer.ask(id, shifts, &rivals, &tokens);
        }
    }

    while let Some((id, question, tokens)) = tracer.pending.pop() {
        let kernel = &lalr.state(id).kernel;
        let earlier =
            |rival: &Rival| rival.kernel.iter().map(|&at| kernel[at].retreated()).collect();
        let rivals: Vec<_> = question.rivals.iter().map(|it| (it.rule, earlier(it))).collect();
        for &predecessor in &predecessors[id.index()] {
            tracer.ask(predecessor, question.shifts, &rivals, &tokens);
        }
    }
    tracer.questions
}

struct Tracer<'a, 'b> {
    grammar: &'a Grammar,
    origins: &'a mut Origins<'b>,
    questions: Vec<Questions>,
    /// Questions, with just their new tokens, that have yet to go to the state's predecessors.
    pending: Vec<(StateId, Question, TokenSet)>,
}

impl Tracer<'_, '_> {
    /// Puts a question to `state` in terms of its kernel. Each rival takes part if one of its items
    /// there has the token as lookahead or, if it has no items, always.
    fn ask(
        &mut self,
        state: StateId,
        shifts: bool,
        rivals: &[(RuleId, Vec<ItemId>)],
        tokens: &TokenSet,
    ) {
        // Most lanes end so: an operator can follow its own operand wherever that stands.
        let mut covers = |item: &ItemId| tokens.is_subset(&self.origins.of(state, *item).always);
        if rivals.iter().all(|(_, items)| items.is_empty() || items.iter().any(&mut covers)) {
            return;
        }
        // A rival may be certain for some of the tokens only, and then the question forks.
        let mut forks = vec![(Question { shifts, rivals: Vec::new() }, tokens.clone())];
        for (rule, items) in rivals {
            let mut certain = if items.is_empty() { tokens.clone() } else { TokenSet::new() };
            let mut kernel = Vec::new();
            for &item in items {
                let origin = self.origins.of(state, item);
                certain.union_with(&origin.always);
                kernel.extend(&origin.kernel);
            }
            kernel.sort_unstable();
            kernel.dedup();
            for (mut question, mut tokens) in std::mem::take(&mut forks) {
                if tokens.intersects(&certain) {
                    let mut fork = question.clone();
                    fork.rivals.push(Rival { rule: *rule, kernel: Vec::new() });
                    forks.push((fork, tokens.intersection(&certain)));
                    tokens.subtract(&certain);
                }
                if !tokens.is_empty() {
                    if !kernel.is_empty() {
                        question.rivals.push(Rival { rule: *rule, kernel: kernel.clone() });
                    }
                    forks.push((question, tokens));
                }
            }
        }
        for (question, tokens) in forks {
            if !question.rivals.iter().all(Rival::is_certain) {
                self.record(state, question, &tokens);
            }
        }
    }

    fn record(&mut self, state: StateId, question: Question, tokens: &TokenSet) {
        let questions = &mut self.questions[state.index()];
        let known = questions.get(&question);
        let new: TokenSet = (tokens.iter())
            .filter(|&token| known.is_none_or(|known| !known.contains(token)))
            .filter(|&token| question.is_open(self.grammar, token))
            .collect();
        if !new.is_empty() {
            questions.entry(question.clone()).or_default().union_with(&new);
            self.pending.push((state, question, new));
        }
    }
}
