//! Finds the context of an example: the stack that leads to a conflict, and the rest of a parse
//! after it.
//!
//! Given a state, up to two of its items and a token, [`Contexts::stack`] finds a shortest stack on
//! which the parser is in that state and the token can follow each item. It searches backwards
//! through the automaton, and follows the token exactly as canonical LR(1) would. So if it finds no
//! stack, the conflict exists only because states were merged. [`Contexts::ending`] then finishes
//! the parse from such a stack.

use std::collections::VecDeque;

use shiftwork_common::{Collect, PushAll};

use super::search::Search;
use super::shortest::Shortest;
use super::{Budget, OutOfSteps, Step};
use crate::automata::lr::{Automaton, StateId};
use crate::model::analysis::FirstFollow;
use crate::model::grammar::{Grammar, ItemId, SymbolId, TokenId};

pub(super) struct Contexts<'a> {
    grammar: &'a Grammar,
    sets: &'a FirstFollow,
    automaton: &'a Automaton,
    predecessors: &'a [Vec<StateId>],
    /// By state, its distance from a start state, and the state before it on that way.
    approach: Vec<(usize, Option<StateId>)>,
}

/// The states on a parser's stack, from a start state up.
pub(super) type Stack = Vec<StateId>;

impl<'a> Contexts<'a> {
    pub fn new(
        grammar: &'a Grammar,
        sets: &'a FirstFollow,
        automaton: &'a Automaton,
        predecessors: &'a [Vec<StateId>],
    ) -> Self {
        let mut approach = vec![(0, None); automaton.states().len()];
        let mut queue: VecDeque<StateId> = automaton.starts().iter().copied().collect();
        while let Some(state) = queue.pop_front() {
            for target in automaton.state(state).successors() {
                if approach[target.index()].1.is_none() {
                    approach[target.index()] = (approach[state.index()].0 + 1, Some(state));
                    queue.push_back(target);
                }
            }
        }
        Self { grammar, sets, automaton, predecessors, approach }
    }

    /// How many symbols the shortest stack with `state` on top has.
    pub fn distance(&self, state: StateId) -> usize {
        self.approach[state.index()].0
    }

    /// A shortest stack that has `state` on top.
    pub fn any_stack(&self, state: StateId) -> Stack {
        let down = std::iter::successors(Some(state), |state| self.approach[state.index()].1);
        let mut stack: Stack = down.collect_vec();
        stack.reverse();
        stack
    }

    /// The symbols of a stack, as leaves.
    pub fn leaves(&self, stack: &[StateId]) -> Vec<Step> {
        let symbols =
            stack.iter().filter_map(|&state| self.automaton.state(state).accessing_symbol);
        symbols.map(Step::Symbol).collect_vec()
    }

    /// A shortest stack with `state` on top, on which `token` can follow the rule of each item.
    pub fn stack(
        &self,
        state: StateId,
        items: [Option<ItemId>; 2],
        token: TokenId,
        budget: &mut Budget,
    ) -> Result<Option<Stack>, OutOfSteps> {
        // A node is a state and the items in it that still wait for the token. Its cost includes
        // the distance to a start state, which draws the search that way.
        let distance = |state| self.distance(state);
        let mut search = Search::starting_at((state, items), distance(state));
        while let Some((cost, node @ (state, items))) = search.next() {
            let at_start = |item: &Option<ItemId>| item.is_some_and(|it| self.grammar.dot(it) == 0);
            if items == [None, None] {
                let mut stack = self.any_stack(state);
                let way = search.way_back(node);
                stack.push_all(way.filter(|&(_, is_step)| is_step).map(|((state, _), _)| state));
                return Ok(Some(stack));
            }
            // An item at the start of its rule is replaced by the items that expect its left side.
            // Only when no item is at its start can the search step back to a predecessor.
            if let Some((side, Some(item))) = items.iter().enumerate().find(|(_, it)| at_start(it))
            {
                for parent in self.parents(state, *item) {
                    budget.spend(1)?;
                    for waits in self.ways_to_follow(parent, token) {
                        let mut items = items;
                        items[side] = waits.then_some(parent);
                        search.offer(node, false, (state, items), cost);
                    }
                }
            } else {
                for &before in &self.predecessors[state.index()] {
                    budget.spend(1)?;
                    let items = items.map(|item| item.map(ItemId::retreated));
                    let cost = cost - distance(state) + 1 + distance(before);
                    search.offer(node, true, (before, items), cost);
                }
            }
        }
        Ok(None)
    }

    /// The steps that finish a parse once the rule of `item`, an item of the state on top of
    /// `stack`, has been reduced. If there is a `token`, it comes first.
    pub fn ending(
        &self,
        stack: &[StateId],
        item: ItemId,
        token: Option<TokenId>,
        shortest: &mut Shortest<'_>,
        budget: &mut Budget,
    ) -> Result<Option<Vec<Step>>, OutOfSteps> {
        let grammar = self.grammar;
        // A node is a rule that began at some height of the stack, and whether the token is to
        // come.
        let begun = |height: usize, item: ItemId, waits: bool| {
            (height - grammar.dot(item), grammar.first_item(grammar.rule_of(item)), waits)
        };
        let mut search: Search<_, (ItemId, bool)> =
            Search::starting_at(begun(stack.len() - 1, item, token.is_some()), 0);
        while let Some((cost, node @ (height, item, waits))) = search.next() {
            if grammar.is_start_rule(grammar.rule_of(item)) && !waits {
                let mut way = search.way_back(node).collect_vec();
                way.reverse();
                let mut steps = Vec::new();
                for ((_, _, waited), (parent, still_waits)) in way {
                    let rest = grammar.rest(parent.advanced());
                    match token.filter(|_| waited) {
                        Some(_) if still_waits => {
                            steps.push_all(rest.iter().map(|&it| Step::Empty(it)))
                        }
                        Some(token) => shortest.begin_with(rest, token, &mut steps),
                        None => steps.push_all(rest.iter().map(|&it| Step::Symbol(it))),
                    }
                    steps.push(Step::Reduce(grammar.rule_of(parent)));
                }
                return Ok(Some(steps));
            }
            for parent in self.parents(stack[height], item) {
                budget.spend(1)?;
                let rest = grammar.rest(parent.advanced());
                let cost =
                    cost.saturating_add(1).saturating_add(shortest.length(rest).saturating_mul(4));
                let ways = match token.filter(|_| waits) {
                    Some(token) => self.ways_to_follow(parent, token).collect_vec(),
                    None => vec![false],
                };
                for waits in ways {
                    search.offer(node, (parent, waits), begun(height, parent, waits), cost);
                }
            }
        }
        Ok(None)
    }

    /// The items of `state` that have the left side of `item` after their dot.
    fn parents(&self, state: StateId, item: ItemId) -> impl Iterator<Item = ItemId> {
        parents(self.automaton, state, self.grammar.left(self.grammar.rule_of(item)))
    }

    /// How `token` can follow the symbol after the dot of `parent`: `false` if the rest of that
    /// rule can begin with it, and `true` if the rest can be empty, so that the token is still to
    /// come.
    fn ways_to_follow(&self, parent: ItemId, token: TokenId) -> impl Iterator<Item = bool> {
        let rest = self.grammar.rest(parent.advanced());
        let leading = self.sets.nullable.leading(rest);
        let begins = leading.iter().any(|&symbol| self.sets.first(symbol).contains(token));
        begins.then_some(false).into_iter().chain(self.sets.nullable.all(rest).then_some(true))
    }
}

/// The items of `state` that have `nonterminal` after their dot.
pub(super) fn parents(
    automaton: &Automaton,
    state: StateId,
    nonterminal: SymbolId,
) -> impl Iterator<Item = ItemId> {
    let target = automaton.state(state).goto(nonterminal);
    target.into_iter().flat_map(|target| &automaton.state(target).kernel).map(|it| it.retreated())
}
