//! Finds the cause of each conflict, and examples that show it.
//!
//! If a stronger method, up to minimal LR(1), does not have the conflict, it comes from merged
//! states. Otherwise we search for a *unifying counterexample*: one string with two derivations,
//! which proves the grammar ambiguous. Failing that, we search for a *nonunifying* one: two inputs
//! that are the same up to the conflict and need different actions there. If not even that exists,
//! minimal LR(1) has merged too much. `README.md` in this folder works through an example.

mod ambiguity;
mod context;
mod goals;
mod search;
mod shortest;
mod state_sets;
mod stronger;
mod tree_builder;

use shiftwork_common::sort::sort_by_key;
use shiftwork_common::{Collect, IndexMap, PushAll};

use super::{Cause, Choice, Derivation, Explanation, Options, Step};
use crate::automata::lr::{Automaton, Method, StateId};
use crate::model::analysis;
use crate::model::grammar::{Grammar, ItemId, TokenId};
use crate::reading::spec::Spec;
use ambiguity::{Searcher, UnifyingCounterexample};
use context::Contexts;
use goals::Goals;
use shortest::Shortest;
#[cfg(feature = "cli")]
pub(crate) use shortest::shortest_sentence;
use state_sets::StateSets;
use stronger::StrongerMethods;

/// How many steps each kind of search may take: in all, and for one conflict.
struct Allowance {
    total: usize,
    least: usize,
    most: usize,
}

/// A step of a search is assumed to handle a rule of at most this many symbols.
const LONGEST_USUAL_RULE: usize = 32;

/// The allowances without and with `--explain`.
const PLAIN: Allowance = Allowance { total: 1_000_000, least: 2_000, most: 50_000 };
const THOROUGH: Allowance = Allowance { total: 40_000_000, least: 50_000, most: 2_000_000 };

/// One explanation for each of `choices`, in the same order.
pub(super) fn explain(
    spec: &Spec,
    automaton: &Automaton,
    method: Method,
    options: &Options,
    choices: &[Choice],
) -> Vec<Explanation> {
    if choices.is_empty() {
        return Vec::new();
    }
    let grammar = &spec.grammar;
    let sets = analysis::first_follow(grammar, spec.useful.rules());
    let predecessors = automaton.predecessors();
    let allowance = if options.explain { THOROUGH } else { PLAIN };
    let mut explainer = Explainer {
        grammar,
        automaton,
        contexts: Contexts::new(grammar, &sets, automaton, &predecessors),
        shortest: Shortest::new(grammar, &spec.useful.rules().collect_vec(), &sets.nullable),
        searcher: Searcher {
            grammar,
            sets: &sets,
            goals: Goals::new(spec, &sets),
            state_sets: StateSets::new(automaton, &predecessors),
        },
        stronger: StrongerMethods::new(grammar, method, options.state_limit),
        for_contexts: Budget(0),
        for_ambiguities: Budget(0),
    };

    // One conflict of each pair of rules comes before the second of any, and gets a greater share,
    // since one of each is what the user is shown.
    let mut seen = IndexMap::default();
    let mut rank = |choice: &Choice| {
        let count = seen.or_insert((choice.preferred, choice.rule), 0usize);
        *count += 1;
        *count - 1
    };
    let mut order: Vec<(usize, usize)> = choices.iter().map(&mut rank).zip(0..).collect_vec();
    sort_by_key(&mut order, |&pair| pair);
    let mut explanations = vec![None; choices.len()];
    // A step may go through a whole rule, so where rules are very long, fewer are allowed.
    let longest = spec.useful.rules().map(|rule| grammar.right(rule).len()).max().unwrap_or(0);
    let cost = (longest / LONGEST_USUAL_RULE).max(1);
    let (mut left, most) = ([allowance.total / cost; 2], (allowance.most / cost).max(1));
    for (done, &(rank, index)) in order.iter().enumerate() {
        options.progress.count(done, "conflicts explained");
        // Each conflict gets a share of the steps that are left, and returns what it does not use.
        let sharing = if rank == 0 { 2 * seen.len() - done } else { choices.len() - done };
        let shares = left.map(|left| (left / sharing).max(allowance.least).min(most).min(left));
        [explainer.for_contexts, explainer.for_ambiguities] = shares.map(Budget);
        explanations[index] = Some(explainer.explain(&choices[index]));
        left[0] -= shares[0] - explainer.for_contexts.0;
        left[1] -= shares[1] - explainer.for_ambiguities.0;
    }
    explanations.into_iter().flatten().collect_vec()
}

struct Explainer<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    contexts: Contexts<'a>,
    shortest: Shortest<'a>,
    searcher: Searcher<'a>,
    stronger: StrongerMethods<'a>,
    /// The searches for stacks always end, but a grammar may have a million conflicts.
    for_contexts: Budget,
    for_ambiguities: Budget,
}

impl Explainer<'_> {
    fn explain(&mut self, choice: &Choice) -> Explanation {
        let preferred = self.preferred_items(choice);
        let mut explanation = Explanation {
            kind: choice.kind(),
            state: choice.state,
            token: choice.token,
            items: [preferred[0], self.grammar.last_item(choice.rule)],
            cause: Cause::Unknown,
            example: String::new(),
            derivations: [None, None],
            removed_by: None,
        };
        // Running out of steps leaves what has been found so far.
        let _ = self.fill_in(&mut explanation, choice, &preferred);
        if explanation.example.is_empty() {
            explanation.example = match explanation.derivations.iter().flatten().next() {
                Some(derivation) => self.shortest.sentence(&derivation.steps),
                None => {
                    let mut steps = self.contexts.leaves(&self.contexts.any_stack(choice.state));
                    steps.push_all([Step::Dot, Step::Symbol(self.grammar.symbol(choice.token))]);
                    self.shortest.sentence(&steps)
                }
            };
        }
        explanation
    }

    /// The items behind the action that yacc prefers. A shift may have several.
    fn preferred_items(&self, choice: &Choice) -> Vec<ItemId> {
        let state = self.automaton.state(choice.state);
        match (choice.preferred, state.shift(choice.token)) {
            (Some(rule), _) => vec![self.grammar.last_item(rule)],
            (None, Some(target)) => self
                .automaton
                .state(target)
                .kernel
                .iter()
                .map(|item| item.retreated())
                .collect_vec(),
            (None, None) => {
                let accepts =
                    |item: &ItemId| self.grammar.is_start_rule(self.grammar.rule_of(*item));
                state.kernel.iter().copied().filter(accepts).collect_vec()
            }
        }
    }

    fn fill_in(
        &mut self,
        explanation: &mut Explanation,
        choice: &Choice,
        preferred: &[ItemId],
    ) -> Result<(), OutOfSteps> {
        let Choice { state, token, .. } = *choice;
        let reductions =
            explanation.items.map(|item| self.grammar.next_symbol(item).is_none().then_some(item));
        explanation.removed_by = self.stronger.removing(self.automaton, choice, Method::Lr1);
        if explanation.removed_by.is_none() {
            let found = self.ambiguity(choice, preferred);
            if let Ok(Some((ambiguity, example))) = found {
                explanation.cause = Cause::Ambiguous;
                explanation.example = example;
                explanation.items = ambiguity.items;
                explanation.derivations = ambiguity.derivations.map(Some);
                return Ok(());
            }
            if let Some(stack) =
                self.contexts.stack(state, reductions, token, &mut self.for_contexts)?
            {
                // Only a search that ran to its end shows that there is no ambiguity here.
                explanation.cause = if found.is_ok() { Cause::Lookahead } else { Cause::Unknown };
                for side in 0..2 {
                    explanation.derivations[side] =
                        self.derive(&stack, explanation.items[side], token)?;
                }
                return Ok(());
            }
            explanation.removed_by =
                self.stronger.removing(self.automaton, choice, Method::Canonical);
        }

        // No one stack needs both actions, so each action gets an example with a stack of its own.
        explanation.cause = explanation.removed_by.map_or(Cause::Unknown, |_| Cause::MergedStates);
        for (side, reduction) in reductions.into_iter().enumerate() {
            if let Some(stack) =
                self.contexts.stack(state, [reduction, None], token, &mut self.for_contexts)?
            {
                explanation.derivations[side] =
                    self.derive(&stack, explanation.items[side], token)?;
            }
        }
        Ok(())
    }

    /// A whole parse that has `stack` at the conflict, and goes on by `item` with `token` next.
    fn derive(
        &mut self,
        stack: &[StateId],
        item: ItemId,
        token: TokenId,
    ) -> Result<Option<Derivation>, OutOfSteps> {
        let rest = self.grammar.rest(item);
        let token = rest.is_empty().then_some(token);
        let ending =
            self.contexts.ending(stack, item, token, &mut self.shortest, &mut self.for_contexts)?;
        Ok(ending.map(|ending| {
            let mut steps = self.contexts.leaves(stack);
            steps.push(Step::Dot);
            steps.push_all(rest.iter().map(|&symbol| Step::Symbol(symbol)));
            steps.push(Step::Reduce(self.grammar.rule_of(item)));
            steps.extend(ending);
            Derivation { steps }
        }))
    }

    /// Finds a unifying counterexample, and a whole sentence that contains it.
    fn ambiguity(
        &mut self,
        choice: &Choice,
        preferred: &[ItemId],
    ) -> Result<Option<(UnifyingCounterexample, String)>, OutOfSteps> {
        let Self { contexts, shortest, searcher, for_contexts, for_ambiguities, .. } = self;
        let other = self.grammar.last_item(choice.rule);
        let mut attempt = searcher.attempt(choice.state, choice.token, preferred, other);
        // The two derivations may end before the conflict's token. They count only if there is a
        // context in which that token can follow them, and otherwise the search goes on.
        while let Some(mut found) = attempt.next(shortest, for_ambiguities)? {
            sort_by_key(&mut found.states, |&state| contexts.distance(state));
            let needs = [found.token.map(|_| found.root), None];
            for &state in &found.states {
                if let Some(stack) = contexts.stack(state, needs, choice.token, for_contexts)?
                    && let Some(ending) =
                        contexts.ending(&stack, found.root, found.token, shortest, for_contexts)?
                {
                    let steps =
                        [&contexts.leaves(&stack)[..], &found.derivations[0].steps, &ending];
                    let example = shortest.sentence(&steps.concat());
                    return Ok(Some((found, example)));
                }
            }
        }
        Ok(None)
    }
}

/// How many more steps a search may take. Steps, unlike seconds, give the same answer every time.
struct Budget(usize);

/// A search has used up its [`Budget`].
#[derive(Clone, Copy, Debug)]
struct OutOfSteps;

impl Budget {
    fn spend(&mut self, steps: usize) -> Result<(), OutOfSteps> {
        let left = self.0.checked_sub(steps);
        self.0 = left.unwrap_or(0);
        left.map(drop).ok_or(OutOfSteps)
    }
}
