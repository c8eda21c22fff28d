//! Builds the LL(1) table of a grammar (Lewis and Stearns, 1968). For a nonterminal and the next
//! token, the table gives the rule whose PREDICT set holds that token.
//!
//! Conflicts are settled in the spirit of yacc. A rule that can begin with the token wins over one
//! that would derive nothing, and an earlier rule wins over a later one. Left recursion cannot be
//! settled, and is reported.

mod explain;
mod parse;
mod recursion;

use shiftwork_common::sort::group_by_key;
use shiftwork_common::{Collect, IndexMap, PushAll, SortedMap};

pub use explain::{Explainer, check};
pub use parse::{Action, Goal};

use crate::model::analysis::{FirstFollow, first_follow};
use crate::model::grammar::{Grammar, RuleId, SymbolId, TokenId, TokenSet};
use crate::reading::spec::Spec;

/// An LL(1) table.
#[derive(Clone, Debug)]
pub struct Table {
    /// The spec's grammar, and after its rules, those that read each repetition from the left.
    pub grammar: Grammar,
    /// The sets that the rules in the table give.
    pub sets: FirstFollow,
    /// The rules of each useful nonterminal, in order.
    pub rows: SortedMap<SymbolId, Vec<Alternative>>,
    /// Cycles of rules, each of which can begin with the left side of the next.
    pub cycles: Vec<Vec<RuleId>>,
    /// The conflicts, by nonterminal.
    pub conflicts: Vec<Conflict>,
}

/// A rule in a [`Table`].
#[derive(Clone, Debug)]
pub struct Alternative {
    /// The rule, in [`Table::grammar`].
    pub rule: RuleId,
    /// The spec's rule that it stands for. The one that ends a repetition has none.
    pub origin: Option<RuleId>,
    /// The number of that rule, or else one after all of the spec's.
    pub number: usize,
    /// Its last symbol, if that is the rest of a repetition and no part of the spec's rule.
    pub rest: Option<SymbolId>,
    /// The tokens that can begin it.
    pub first: TokenSet,
    /// Whether it can be empty.
    pub is_nullable: bool,
    /// Its PREDICT set.
    pub predict: TokenSet,
    /// That set without the conflicts that it lost.
    pub chosen: TokenSet,
}

/// Two rules of one nonterminal that predict the same tokens.
#[derive(Clone, Debug)]
pub struct Conflict {
    /// The rule that is chosen, and the other.
    pub rules: [RuleId; 2],
    /// The tokens.
    pub tokens: TokenSet,
    /// Why.
    pub reason: Reason,
}

/// Why one token is too little to choose a rule by.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reason {
    /// One of the rules can begin with its own left side.
    LeftRecursion,
    /// Both can begin with the token.
    CommonPrefix,
    /// One can be empty, and the token can follow it.
    FirstFollow,
}

impl Reason {
    /// Its name in JSON.
    pub const fn name(self) -> &'static str {
        match self {
            Self::LeftRecursion => "left-recursion",
            Self::CommonPrefix => "common-prefix",
            Self::FirstFollow => "first-follow",
        }
    }
}

/// The PREDICT set of `rule`: what can begin it, and if it can be empty, what can follow it.
pub fn predict(grammar: &Grammar, sets: &FirstFollow, rule: RuleId) -> TokenSet {
    let mut tokens = TokenSet::new();
    if sets.add_first(grammar.right(rule), &mut tokens) {
        tokens.union_with(sets.follow(grammar.left(rule)));
    }
    tokens
}

/// An identifier for a nonterminal, also one that no file could spell: `item*` is `item_list`.
pub(crate) fn plain_name(name: &str) -> String {
    let (name, rest) = name.strip_suffix('\'').map_or((name, ""), |name| (name, " rest"));
    // Every other piece is the inside of a character literal, whose signs are no operators.
    let spelled = name.split('\'').enumerate().map(|(index, piece)| match index % 2 {
        0 => piece.replace(['*', '+'], " list ").replace('?', " option ").replace('@', " action "),
        _ => format!(" {piece} "),
    });
    let spelled = spelled.collect::<String>() + rest;
    let words = spelled.split(|it: char| !it.is_ascii_alphanumeric() && it != '_');
    let name = words.filter(|word| !word.is_empty()).collect_vec().join("_");
    match name.starts_with(|it: char| !it.is_ascii_digit()) {
        true => name,
        false => format!("group{name}"),
    }
}

impl Table {
    /// The table of the useful rules of `spec`.
    pub fn new(spec: &Spec) -> Self {
        let (grammar, drafts) = turn_repetitions(spec);
        let start_rules = grammar.starts().iter().map(|start| start.rule);
        let sets = first_follow(&grammar, drafts.iter().map(|draft| draft.0).chain(start_rules));
        let mut last_number = spec.grammar.rule_count() - spec.grammar.starts().len();
        let mut rows = Vec::new();
        for (rule, origin, rest) in drafts {
            last_number += usize::from(origin.is_none());
            let mut first = TokenSet::new();
            let alternative = Alternative {
                rule,
                origin,
                number: origin.map_or(last_number, |origin| spec.rule(origin).number),
                rest,
                is_nullable: sets.add_first(grammar.right(rule), &mut first),
                first,
                predict: predict(&grammar, &sets, rule),
                chosen: TokenSet::new(),
            };
            rows.push((grammar.left(rule), alternative));
        }
        let rows = SortedMap::grouped(rows);
        let mut table = Self { grammar, sets, rows, cycles: Vec::new(), conflicts: Vec::new() };
        table.cycles = recursion::cycles(&table);
        table.choose();
        table
    }

    /// The rule for `symbol` when `token` is next.
    pub fn cell(&self, symbol: SymbolId, token: TokenId) -> Option<&Alternative> {
        self.rows.get(&symbol)?.iter().find(|alternative| alternative.chosen.contains(token))
    }

    /// The number of conflicts: for each cell, one for each rule after the first.
    pub fn conflict_count(&self) -> usize {
        self.conflicts.iter().map(|conflict| conflict.tokens.len()).sum()
    }

    /// The symbols of `alternative` that the spec's rule has.
    pub fn own_symbols(&self, alternative: &Alternative) -> &[SymbolId] {
        let right = self.grammar.right(alternative.rule);
        &right[..right.len() - usize::from(alternative.rest.is_some())]
    }

    /// Gives each token to one rule of each row, and records the conflicts.
    fn choose(&mut self) {
        let mut is_on_cycle = vec![false; self.grammar.rule_count()];
        self.cycles.iter().flatten().for_each(|rule| is_on_cycle[rule.index()] = true);
        for (symbol, row) in self.rows.iter_mut() {
            let is_recursive = |rule: RuleId| {
                is_on_cycle[rule.index()]
                    || self.sets.nullable.leading(self.grammar.right(rule)).contains(symbol)
            };
            // FIRST sets claim their tokens before PREDICT sets do, so that a rule which reads the
            // token wins. That attaches an `else` to the nearest `if`.
            let mut owners: IndexMap<TokenId, usize> = IndexMap::default();
            for set in [|it: &Alternative| it.first.clone(), |it: &Alternative| it.predict.clone()]
            {
                for (index, alternative) in row.iter().enumerate() {
                    set(alternative).iter().for_each(|token| _ = owners.or_insert(token, index));
                }
            }
            let mut lost = Vec::new();
            for index in 0..row.len() {
                for token in row[index].predict.clone().iter() {
                    let rules = [row[owners[&token]].rule, row[index].rule];
                    let reason = if owners[&token] == index {
                        row[index].chosen.insert(token);
                        continue;
                    } else if rules.into_iter().any(is_recursive) {
                        Reason::LeftRecursion
                    } else if row[index].first.contains(token) {
                        Reason::CommonPrefix
                    } else {
                        Reason::FirstFollow
                    };
                    lost.push(((rules, reason), token));
                }
            }
            for ((rules, reason), tokens) in group_by_key(lost) {
                self.conflicts.push(Conflict {
                    rules,
                    tokens: TokenSet::from_iter(tokens),
                    reason,
                });
            }
        }
    }
}

/// The `rule`, `origin` and `rest` of an [`Alternative`].
type Draft = (RuleId, Option<RuleId>, Option<SymbolId>);

/// The helper behind `x*` or `x+` is left-recursive, as suits LR. Its rules `h: a | h b` become
/// `h: a h'` and `h': b h' | %empty`. The user's own rules stay as they are written.
fn turn_repetitions(spec: &Spec) -> (Grammar, Vec<Draft>) {
    let (old, numbering) = (&spec.grammar, spec.numbering());
    let (mut grammar, mut drafts) = (old.clone(), Vec::new());
    for symbol in old.nonterminals().filter(|&symbol| symbol != SymbolId::ACCEPT) {
        let rules = spec.useful.rules_of(old, symbol);
        let repeats = |rule: RuleId| old.right(rule).first() == Some(&symbol);
        if numbering.of(symbol) < numbering.hidden || !rules.clone().any(repeats) {
            drafts.push_all(rules.map(|rule| (rule, Some(rule), None)));
            continue;
        }
        let rest = grammar.add_nonterminal(format!("{}'", old.name(symbol)));
        for rule in rules {
            let (left, skipped) = if repeats(rule) { (rest, 1) } else { (symbol, 0) };
            let right = [&old.right(rule)[skipped..], &[rest]].concat();
            drafts.push((grammar.add_rule(left, &right, None), Some(rule), Some(rest)));
        }
        drafts.push((grammar.add_rule(rest, &[], None), None, None));
    }
    (grammar, drafts)
}
