//! Searches for a unifying counterexample: two derivations of the same symbols that take different
//! actions at a conflict. Ambiguity is undecidable, so the search may run out of steps without
//! finding one or showing that there is none.
//!
//! As in Isradisaikul and Myers (2015), two parses grow outwards from the conflict, and the stack
//! below them is chosen as they need it. Here a parse is only its outermost item and the
//! [goals](super::goals) that it has left, and the bottom of the stack so far is a [set of
//! states](super::state_sets). The search ends when both parses have completed a rule for the same
//! nonterminal over the same symbols. The trees are then built by replaying the moves.

use shiftwork_common::Collect;

use super::goals::{Goal, Goals, List};
use super::search::Search;
use super::shortest::Shortest;
use super::state_sets::{StateSet, StateSets};
use super::tree_builder::TreeBuilder;
use super::{Budget, Derivation, OutOfSteps, Step};
use crate::automata::lr::StateId;
use crate::model::analysis::FirstFollow;
use crate::model::grammar::{Grammar, ItemId, RuleId, SymbolId, TokenId};

/// The cost of a symbol in the example. Applying a rule costs one.
const SYMBOL: usize = 4;
/// The extra cost of taking both next symbols apart, which is seldom needed and branches widely.
const DESCENT: usize = 8;

/// One of the two derivations, reduced to what decides how it can go on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Parse {
    /// The outermost rule, with its dot at the bottom of the stack so far.
    item: ItemId,
    goals: List,
}

/// A node of the search: two parses that share a stack and have read the same symbols.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Configuration {
    parses: [Parse; 2],
    /// The states that may be at the bottom of the stack so far.
    states: StateSet,
    /// The conflict's token, until it has been matched.
    token: Option<TokenId>,
    /// Whether this configuration stands for the moves that [`Move::Defer`] put off.
    descends: bool,
}

/// An edge of the search. A `usize` says which of the two parses moves.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Move {
    /// Both next goals begin with this symbol.
    Match(SymbolId),
    /// The next goal begins with this symbol, which derives nothing.
    DeriveEmpty(usize, SymbolId),
    /// A climb takes this rule.
    Climb(usize, RuleId),
    /// A climb is over.
    EndClimb(usize),
    /// The outermost rule is complete, and becomes the symbol after the dot of this item.
    Enclose(usize, ItemId),
    /// The outermost rule becomes a left corner of the symbol after the dot of this kernel item.
    EncloseInKernel(usize, ItemId),
    /// The stack gets one more symbol at its bottom, and both dots move back over it.
    Prepend,
    /// Pays [`DESCENT`] now, so that the common left corners of the two next symbols are tried only
    /// when the cheaper configurations have failed.
    Defer,
}

/// Two derivations of one nonterminal.
pub(super) struct UnifyingCounterexample {
    pub derivations: [Derivation; 2],
    /// The items of the conflict that they go through.
    pub items: [ItemId; 2],
    /// An item of the nonterminal, with its dot at the start.
    pub root: ItemId,
    /// The states that it can start in.
    pub states: Vec<StateId>,
    /// The conflict's token, if that comes only after the nonterminal.
    pub token: Option<TokenId>,
}

/// What the searches for all conflicts share.
pub(super) struct Searcher<'a> {
    pub grammar: &'a Grammar,
    pub sets: &'a FirstFollow,
    pub goals: Goals<'a>,
    pub state_sets: StateSets<'a>,
}

pub(super) struct Attempt<'a, 'b> {
    shared: &'b mut Searcher<'a>,
    search: Search<Configuration, Move>,
    /// The node to move from, with its cost less the estimate.
    current: Option<(Configuration, usize)>,
}

impl<'a> Searcher<'a> {
    /// Starts a search in `state`, where one of `preferred` competes with `other` on `token`.
    pub fn attempt(
        &mut self,
        state: StateId,
        token: TokenId,
        preferred: &[ItemId],
        other: ItemId,
    ) -> Attempt<'a, '_> {
        self.goals.clear_lists();
        let states = self.state_sets.number(&[state]);
        let mut search = Search::new();
        for &item in preferred.iter().rev() {
            let parses = [item, other].map(|item| Parse {
                item,
                goals: self.goals.with_symbols(self.grammar.rest(item), List::EMPTY),
            });
            let node = Configuration { parses, states, token: Some(token), descends: false };
            search.start_at(node, self.estimate(&node));
        }
        Attempt { shared: self, search, current: None }
    }

    /// A lower bound on the cost of the symbols that must still be added, on the left and on the
    /// right. It draws the search towards configurations that are nearly finished, as in A*.
    fn estimate(&self, node: &Configuration) -> usize {
        let [first, second] = node.parses;
        let left = self.grammar.dot(first.item).max(self.grammar.dot(second.item));
        SYMBOL
            * (left
                + self.goals.non_nullable(first.goals).max(self.goals.non_nullable(second.goals)))
    }

    fn left(&self, parse: Parse) -> SymbolId {
        self.grammar.left(self.grammar.rule_of(parse.item))
    }
}

impl Attempt<'_, '_> {
    /// The next cheapest ambiguity; none if there are no more.
    pub fn next(
        &mut self,
        shortest: &mut Shortest<'_>,
        budget: &mut Budget,
    ) -> Result<Option<UnifyingCounterexample>, OutOfSteps> {
        loop {
            if let Some((node, _)) = self.current {
                self.expand(node, budget)?;
            }
            let Some((cost, node)) = self.search.next() else { return Ok(None) };
            let shared = &*self.shared;
            self.current = Some((node, cost - shared.estimate(&node)));
            let is_finished =
                |parse: Parse| parse.goals == List::EMPTY && shared.grammar.dot(parse.item) == 0;
            let [first, second] = node.parses;
            if is_finished(first)
                && is_finished(second)
                && shared.left(first) == shared.left(second)
            {
                return Ok(Some(self.replay(node, shortest)));
            }
        }
    }

    /// Queues a successor of the current configuration, unless the FIRST sets show that its two
    /// parses cannot read the same input.
    fn offer(
        &mut self,
        by: Move,
        to: Configuration,
        cost: usize,
        budget: &mut Budget,
    ) -> Result<(), OutOfSteps> {
        if let Some((from, spent)) = self.current
            && self.shared.goals.can_agree(to.parses.map(|parse| parse.goals), to.token)
        {
            self.search.offer(from, by, to, spent + cost + self.shared.estimate(&to));
        }
        budget.spend(1 + self.shared.goals.take_steps())
    }

    /// Offers the successors of a configuration. Moves that could be made in any order are made in
    /// one fixed order, so that the same pair of trees is not reached in many ways.
    fn expand(&mut self, node: Configuration, budget: &mut Budget) -> Result<(), OutOfSteps> {
        let mut next = [None; 2];
        for (side, parse) in node.parses.into_iter().enumerate() {
            match self.shared.goals.split(parse.goals) {
                Some((Goal::Climb(_), _)) => return self.climb(node, side, budget),
                Some((Goal::Symbol(symbol), tail)) => next[side] = Some((symbol, tail)),
                None => {}
            }
        }
        for (side, (symbol, tail)) in (0..2).filter_map(|side| next[side].map(|it| (side, it))) {
            for &corner in &self.shared.goals.corners(symbol).nullable {
                let mut to = Configuration { descends: false, ..node };
                to.parses[side].goals = self.shared.goals.with_climb(corner, symbol, tail);
                // Leaving out an optional part is free, or a row of them would hide an easy end.
                self.offer(
                    Move::DeriveEmpty(side, corner),
                    to,
                    usize::from(corner != symbol),
                    budget,
                )?;
            }
        }
        if let [Some(first), Some(second)] = next {
            return self.match_corners(node, [first, second], budget);
        }

        // A parse without goals can only go on in an enclosing rule, which is found at its start.
        let has_begun = node.parses.map(|parse| self.shared.grammar.dot(parse.item) > 0);
        match (0..2).find(|&side| next[side].is_none() && has_begun[side]) {
            // Both rules began further down the stack, so both dots can move back.
            Some(side) if has_begun[1 - side] => {
                let parses =
                    node.parses.map(|parse| Parse { item: parse.item.retreated(), ..parse });
                let states = self.shared.state_sets.before(node.states, budget)?;
                self.offer(Move::Prepend, Configuration { parses, states, ..node }, SYMBOL, budget)
            }
            // The other parse is at the start of its rule. Before the stack can grow, it needs an
            // enclosing item that has a symbol before its dot.
            Some(side) => self.enclose_in_kernel(node, 1 - side, budget),
            None => (0..2)
                .filter(|&side| next[side].is_none())
                .try_for_each(|side| self.enclose(node, side, budget)),
        }
    }

    /// Applies each rule that can continue a climb, and ends the climb if it has reached its goal.
    fn climb(
        &mut self,
        node: Configuration,
        side: usize,
        budget: &mut Budget,
    ) -> Result<(), OutOfSteps> {
        let grammar = self.shared.grammar;
        let Some((Goal::Climb(climb), tail)) = self.shared.goals.split(node.parses[side].goals)
        else {
            return Ok(());
        };
        let climb = self.shared.goals.climb(climb);
        let (from, top, rules) = (climb.from, climb.to, climb.rules.clone());
        let mut to = node;
        for &rule in rules.iter().rev() {
            let goals = self.shared.goals.with_climb(grammar.left(rule), top, tail);
            to.parses[side].goals =
                self.shared.goals.with_symbols(&grammar.right(rule)[1..], goals);
            self.offer(Move::Climb(side, rule), to, 1, budget)?;
        }
        if from == top {
            to.parses[side].goals = tail;
            self.offer(Move::EndClimb(side), to, 0, budget)?;
        }
        Ok(())
    }

    /// Lets both parses read one symbol that can begin both of their next goals.
    fn match_corners(
        &mut self,
        node: Configuration,
        next: [(SymbolId, List); 2],
        budget: &mut Budget,
    ) -> Result<(), OutOfSteps> {
        let symbols = next.map(|(symbol, _)| symbol);
        let corners = symbols.map(|symbol| self.shared.goals.corners(symbol));
        // Usually one of the two symbols is a left corner of the other, or they are the same.
        // Reading that symbol whole keeps the example short and general.
        let candidates = if node.descends { &corners[0].all[..] } else { &symbols[..] };
        for &corner in candidates {
            let fits =
                node.token.is_none_or(|token| self.shared.sets.first(corner).contains(token));
            if fits && corners.iter().all(|corners| corners.contains(corner)) {
                let mut to = Configuration { token: None, descends: false, ..node };
                for (parse, (symbol, tail)) in to.parses.iter_mut().zip(next) {
                    parse.goals = self.shared.goals.with_climb(corner, symbol, tail);
                }
                self.offer(Move::Match(corner), to, SYMBOL, budget)?;
            }
        }
        if !node.descends && !symbols.iter().any(|&symbol| self.shared.grammar.is_terminal(symbol))
        {
            self.offer(Move::Defer, Configuration { descends: true, ..node }, DESCENT, budget)?;
        }
        Ok(())
    }

    /// Puts a finished parse into each item that waits for it.
    fn enclose(
        &mut self,
        node: Configuration,
        side: usize,
        budget: &mut Budget,
    ) -> Result<(), OutOfSteps> {
        let left = self.shared.left(node.parses[side]);
        for &(item, states) in
            self.shared.state_sets.holders(node.states, Some(left), budget)?.iter().rev()
        {
            let rest = self.shared.grammar.rest(item.advanced());
            let mut to = Configuration { states, ..node };
            to.parses[side] =
                Parse { item, goals: self.shared.goals.with_symbols(rest, List::EMPTY) };
            self.offer(Move::Enclose(side, item), to, 1, budget)?;
        }
        Ok(())
    }

    /// Puts a parse into each item that reaches further down the stack, as the other parse does.
    fn enclose_in_kernel(
        &mut self,
        node: Configuration,
        side: usize,
        budget: &mut Budget,
    ) -> Result<(), OutOfSteps> {
        let grammar = self.shared.grammar;
        let left = self.shared.left(node.parses[side]);
        let inner: Vec<Goal> = self.shared.goals.iter(node.parses[side].goals).collect_vec();
        for &(item, states) in
            self.shared.state_sets.holders(node.states, None, budget)?.iter().rev()
        {
            let goals = &mut self.shared.goals;
            let Some(next) =
                grammar.next_symbol(item).filter(|&it| goals.corners(it).contains(left))
            else {
                continue;
            };
            let rest = goals.with_symbols(grammar.rest(item.advanced()), List::EMPTY);
            let outer = goals.with_climb(left, next, rest);
            let mut to = Configuration { states, ..node };
            to.parses[side] = Parse { item, goals: goals.with_goals(&inner, outer) };
            budget.spend(inner.len())?;
            self.offer(Move::EncloseInKernel(side, item), to, 1, budget)?;
        }
        Ok(())
    }

    /// Builds the two derivations from the moves that led to `last`.
    fn replay(&self, last: Configuration, shortest: &mut Shortest<'_>) -> UnifyingCounterexample {
        let grammar = self.shared.grammar;
        let mut moves: Vec<(Configuration, Move)> = self.search.way_back(last).collect_vec();
        // The moves are listed last first, which gives the stack from its bottom upwards.
        let prepends = moves.iter().filter(|(_, by)| matches!(by, Move::Prepend));
        let stack =
            prepends.filter_map(|(from, _)| grammar.next_symbol(from.parses[0].item.retreated()));
        let start: Vec<Step> = stack.map(Step::Symbol).chain([Step::Dot]).collect_vec();
        moves.reverse();

        let items = moves.first().map_or(last, |&(first, _)| first).parses.map(|parse| parse.item);
        let mut trees =
            items.map(|item| TreeBuilder::new(grammar, &self.shared.goals, &start, item));
        for (from, by) in moves {
            match by {
                Move::Match(corner) => {
                    let mut steps = Vec::new();
                    match from.token {
                        Some(token) => shortest.begin_with(&[corner], token, &mut steps),
                        None => steps.push(Step::Symbol(corner)),
                    }
                    trees.iter_mut().for_each(|tree| tree.take_corner(corner, &steps));
                }
                Move::DeriveEmpty(side, corner) => {
                    trees[side].take_corner(corner, &[Step::Empty(corner)])
                }
                Move::Climb(side, rule) => trees[side].climb(rule),
                Move::EndClimb(side) => trees[side].end_climb(),
                Move::Enclose(side, item) => trees[side].enclose(item),
                Move::EncloseInKernel(side, item) => {
                    trees[side].enclose_by_climb(self.shared.left(from.parses[side]), item);
                }
                Move::Prepend | Move::Defer => {}
            }
        }
        UnifyingCounterexample {
            derivations: trees.map(TreeBuilder::finish),
            items,
            root: last.parses[0].item,
            states: self.shared.state_sets.members(last.states).to_vec(),
            token: last.token,
        }
    }
}

#[cfg(test)]
mod tests {
    use shiftwork_common::{Diagnostics, Source};

    use super::*;
    use crate::automata::lr::{self, Method};
    use crate::model::analysis::first_follow;
    use crate::reading::spec;

    #[test]
    fn the_dangling_else_of_the_design_note_takes_seven_moves() {
        let text = "%token IF ELSE X\n%%\ns: IF s | IF s ELSE s | X ;";
        let spec = spec::read(
            &Source::new("note.y", text),
            spec::Options::default(),
            &mut Diagnostics::default(),
        )
        .unwrap();
        let grammar = &spec.grammar;
        let automaton = lr::build(grammar, Method::Lr1, usize::MAX).unwrap();
        let (sets, predecessors) =
            (first_follow(grammar, grammar.rules()), automaton.predecessors());
        let (goals, state_sets) =
            (Goals::new(&spec, &sets), StateSets::new(&automaton, &predecessors));
        let mut searcher = Searcher { grammar, sets: &sets, goals, state_sets };

        let symbol = |name| grammar.find(name).unwrap();
        let items = || (0..grammar.item_count()).map(ItemId::new);
        let item = |text| items().find(|&item| grammar.item_text(item) == text).unwrap();
        let (shift, reduce) = (item("s: IF s • ELSE s"), item("s: IF s •"));
        let token = grammar.token(symbol("ELSE")).unwrap();
        let mut attempt = searcher.attempt(StateId::new(4), token, &[shift], reduce);
        let rules = Vec::from_iter(spec.useful.rules());
        let found = attempt
            .next(&mut Shortest::new(&spec.grammar, &rules, &sets.nullable), &mut Budget(1000));
        assert_eq!(found.unwrap().unwrap().states, [0, 1, 5].map(StateId::new));

        let way = attempt.search.way_back(attempt.current.unwrap().0);
        let mut moves: Vec<Move> = way.map(|(_, by)| by).collect();
        moves.reverse();
        let expected = [
            Move::Prepend,
            Move::Prepend,
            Move::Enclose(1, item("s: IF • s ELSE s")),
            Move::Match(symbol("ELSE")),
            Move::Match(symbol("s")),
            Move::EncloseInKernel(0, item("s: IF • s")),
            Move::Prepend,
        ];
        assert_eq!(moves, expected);
    }
}
