//! Finds a shortest string of tokens that each symbol derives, and a shortest derivation that
//! begins with a given token. Examples are filled in with these.
//!
//! Both use Knuth's generalization of Dijkstra's algorithm to grammars (1977): symbols are settled
//! in order of length, and a rule is considered once the symbols that it needs are settled.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use shiftwork_common::{Collect, IndexMap, PushAll};

use super::Step;
use crate::model::analysis::Nullable;
use crate::model::grammar::{Grammar, ItemId, RuleId, SymbolId, TokenId};

/// Nobody can type `error`, so it is chosen only where the alternative is long.
const LENGTH_OF_ERROR: usize = 20;

/// A symbol whose shortest string is longer is left as it is: such strings can double with each
/// rule.
const LONGEST_SPELLED: usize = 200;

/// The tokens of a shortest string that `symbol` derives by `rules`, with spaces between them.
#[cfg(feature = "cli")]
pub(crate) fn shortest_sentence(
    grammar: &Grammar,
    rules: &[RuleId],
    nullable: &Nullable,
    symbol: SymbolId,
) -> String {
    Shortest::new(grammar, rules, nullable).sentence(&[Step::Symbol(symbol)])
}

pub(super) struct Shortest<'a> {
    grammar: &'a Grammar,
    nullable: &'a Nullable,
    /// By symbol, the length of its shortest string and, for a nonterminal, the rule that gives it.
    strings: Vec<Option<(usize, Option<RuleId>)>>,
    /// By symbol, the items that have it after the dot and only nullable symbols before.
    leading_uses: Vec<Vec<ItemId>>,
    /// By token and nonterminal, the item whose next symbol leads to the token.
    beginnings: IndexMap<TokenId, IndexMap<SymbolId, ItemId>>,
}

impl<'a> Shortest<'a> {
    /// Only `rules` are used in derivations.
    pub fn new(grammar: &'a Grammar, rules: &[RuleId], nullable: &'a Nullable) -> Self {
        let mut uses = vec![Vec::new(); grammar.symbol_count()];
        let mut leading_uses = vec![Vec::new(); grammar.symbol_count()];
        // By rule: how many of its symbols have no length yet, and the sum for the others.
        let mut progress = vec![(0, 0usize); grammar.rule_count()];
        let mut queue = BinaryHeap::new();
        for &rule in rules {
            let right = grammar.right(rule);
            progress[rule.index()].0 = right.len();
            right.iter().for_each(|part| uses[part.index()].push(rule));
            let mut item = grammar.first_item(rule);
            for part in nullable.leading(right) {
                leading_uses[part.index()].push(item);
                item = item.advanced();
            }
            queue.extend(right.is_empty().then(|| Reverse((0, Some(rule), grammar.left(rule)))));
        }
        for token in grammar.tokens() {
            let length = if token == TokenId::ERROR { LENGTH_OF_ERROR } else { 1 };
            queue.push(Reverse((length, None, grammar.symbol(token))));
        }

        let mut strings = vec![None; grammar.symbol_count()];
        while let Some(Reverse((length, rule, symbol))) = queue.pop() {
            // The first entry for a symbol is its shortest. Later ones find its uses taken already.
            strings[symbol.index()].get_or_insert((length, rule));
            for user in std::mem::take(&mut uses[symbol.index()]) {
                let (missing, sum) = &mut progress[user.index()];
                (*missing, *sum) = (*missing - 1, sum.saturating_add(length));
                if *missing == 0 {
                    queue.push(Reverse((*sum, Some(user), grammar.left(user))));
                }
            }
        }
        Self { grammar, nullable, strings, leading_uses, beginnings: IndexMap::default() }
    }

    /// The length of the shortest string of tokens that `symbols` derive.
    pub fn length(&self, symbols: &[SymbolId]) -> usize {
        let length =
            |symbol: &SymbolId| self.strings[symbol.index()].map_or(0, |(length, _)| length);
        symbols.iter().map(length).fold(0, usize::saturating_add)
    }

    /// The tokens of a shortest input for the leaves of `steps`, with the dot, and without the
    /// `$end` of the start rule.
    pub fn sentence(&self, steps: &[Step]) -> String {
        let mut words = Vec::new();
        let mut pending: Vec<Step> = steps.iter().rev().copied().collect_vec();
        while let Some(step) = pending.pop() {
            match step {
                Step::Dot => words.push("•"),
                Step::Symbol(symbol) => match self.strings[symbol.index()] {
                    Some((0, _)) => {}
                    Some((..=LONGEST_SPELLED, Some(rule))) => {
                        pending.push_all(
                            self.grammar.right(rule).iter().rev().map(|&it| Step::Symbol(it)),
                        );
                    }
                    _ => words.push(self.grammar.name(symbol)),
                },
                Step::Empty(_) | Step::Reduce(_) => {}
            }
        }
        words.pop_if(|word| *word == self.grammar.name(SymbolId::END));
        words.join(" ")
    }

    /// Appends steps that derive from `symbols` a string that begins with `token`, which must be
    /// in their FIRST set.
    pub fn begin_with(&mut self, symbols: &[SymbolId], token: TokenId, steps: &mut Vec<Step>) {
        let grammar = self.grammar;
        if !self.beginnings.contains_key(&token) {
            self.beginnings.insert(token, self.find_beginnings(token));
        }
        let beginnings = &self.beginnings[&token];
        let leads =
            |symbol: &SymbolId| *symbol == grammar.symbol(token) || beginnings.contains_key(symbol);
        let empty =
            |symbols: &'_ [SymbolId]| symbols.iter().map(|&it| Step::Empty(it)).collect_vec();
        let Some(position) = self.nullable.leading(symbols).iter().position(leads) else { return };

        steps.extend(empty(&symbols[..position]));
        let mut descent = Vec::new();
        let mut symbol = symbols[position];
        while let Some(&item) = beginnings.get(&symbol) {
            let (before, after) = grammar.right(grammar.rule_of(item)).split_at(grammar.dot(item));
            steps.extend(empty(before));
            descent.push(item);
            symbol = after[0];
        }
        steps.push(Step::Symbol(symbol));
        for &item in descent.iter().rev() {
            steps.push_all(grammar.rest(item.advanced()).iter().map(|&it| Step::Symbol(it)));
            steps.push(Step::Reduce(grammar.rule_of(item)));
        }
        steps.push_all(symbols[position + 1..].iter().map(|&it| Step::Symbol(it)));
    }

    /// For each nonterminal that can begin with `token`, the item by which it does so most briefly.
    fn find_beginnings(&self, token: TokenId) -> IndexMap<SymbolId, ItemId> {
        let grammar = self.grammar;
        let mut beginnings = IndexMap::default();
        let mut queue = BinaryHeap::from([Reverse((0usize, None, grammar.symbol(token)))]);
        while let Some(Reverse((length, item, symbol))) = queue.pop() {
            if beginnings.contains_key(&symbol) {
                continue;
            }
            beginnings.extend(item.map(|item| (symbol, item)));
            for &user in &self.leading_uses[symbol.index()] {
                let length = length.saturating_add(self.length(grammar.rest(user.advanced())));
                queue.push(Reverse((length, Some(user), grammar.left(grammar.rule_of(user)))));
            }
        }
        beginnings
    }
}
