//! Computes facts about the symbols of a [`Grammar`]: which are useful, which are nullable, their
//! FIRST and FOLLOW sets, and whether a parser for the grammar might loop.

pub(crate) mod digraph;
mod first_follow;
mod loops;

use crate::model::grammar::{Grammar, RuleId, SymbolId};

pub use first_follow::{FirstFollow, first_follow};
pub use loops::{Loops, loops};

/// The symbols that derive the empty string.
#[derive(Clone, Debug)]
pub struct Nullable(Vec<bool>);

impl Nullable {
    /// Whether `symbol` derives the empty string.
    #[inline]
    pub fn contains(&self, symbol: SymbolId) -> bool {
        self.0[symbol.index()]
    }

    /// Whether all of `symbols` do.
    #[inline]
    pub fn all(&self, symbols: &[SymbolId]) -> bool {
        symbols.iter().all(|&symbol| self.contains(symbol))
    }

    /// The symbols that can come first in `symbols`: up to and with the first that is not nullable.
    pub fn leading<'a>(&self, symbols: &'a [SymbolId]) -> &'a [SymbolId] {
        let required = symbols.iter().position(|&symbol| !self.contains(symbol));
        required.map_or(symbols, |required| &symbols[..=required])
    }
}

/// Finds the nullable symbols.
pub fn nullable(grammar: &Grammar) -> Nullable {
    Nullable(deriving_only(grammar, |_| false))
}

/// The symbols and rules that take part in deriving some sentence from a start symbol.
#[derive(Clone, Debug)]
pub struct Useful {
    productive: Vec<bool>,
    symbols: Vec<bool>,
    rules: Vec<bool>,
}

impl Useful {
    /// Whether `symbol` derives any string of tokens.
    pub fn is_productive(&self, symbol: SymbolId) -> bool {
        self.productive[symbol.index()]
    }

    /// Whether `symbol` stands in a useful rule.
    pub fn has_symbol(&self, symbol: SymbolId) -> bool {
        self.symbols[symbol.index()]
    }

    /// Whether `rule` is useful.
    #[inline]
    pub fn has_rule(&self, rule: RuleId) -> bool {
        self.rules[rule.index()]
    }

    /// The useful rules, start rules included.
    pub fn rules(&self) -> impl Iterator<Item = RuleId> + Clone {
        (0..self.rules.len()).map(RuleId::new).filter(|&rule| self.has_rule(rule))
    }

    /// The useful rules of `symbol`.
    #[inline]
    pub fn rules_of<'a>(
        &'a self,
        grammar: &'a Grammar,
        symbol: SymbolId,
    ) -> impl Iterator<Item = RuleId> + Clone {
        grammar.rules_of(symbol).iter().copied().filter(|&rule| self.has_rule(rule))
    }
}

/// Finds the productive rules, and of those the ones that a start symbol reaches.
pub fn useful(grammar: &Grammar) -> Useful {
    let productive = deriving_only(grammar, |symbol| grammar.is_terminal(symbol));
    let mut symbols = vec![false; grammar.symbol_count()];
    let mut rules = vec![false; grammar.rule_count()];
    symbols[SymbolId::ACCEPT.index()] = true;
    let mut pending = vec![SymbolId::ACCEPT];
    while let Some(symbol) = pending.pop() {
        for &rule in grammar.rules_of(symbol) {
            let right = grammar.right(rule);
            if right.iter().all(|part| productive[part.index()]) {
                rules[rule.index()] = true;
                for &part in right {
                    if !std::mem::replace(&mut symbols[part.index()], true) {
                        pending.push(part);
                    }
                }
            }
        }
    }
    Useful { productive, symbols, rules }
}

/// By symbol, whether it derives a string of only `allowed` symbols. Each rule counts down the
/// symbols it still waits for, which makes the time linear.
fn deriving_only(grammar: &Grammar, allowed: impl Fn(SymbolId) -> bool) -> Vec<bool> {
    let mut derives: Vec<bool> = grammar.symbols().map(allowed).collect();
    let mut waiting_rules = vec![Vec::new(); grammar.symbol_count()];
    let mut missing = vec![0usize; grammar.rule_count()];
    for rule in grammar.rules() {
        let parts = grammar.right(rule).iter().filter(|part| !derives[part.index()]);
        // A token that is not allowed would be waited for in vain.
        if parts.clone().any(|&part| grammar.is_terminal(part)) {
            missing[rule.index()] = usize::MAX;
            continue;
        }
        for part in parts {
            waiting_rules[part.index()].push(rule);
            missing[rule.index()] += 1;
        }
    }
    let mut ready: Vec<RuleId> =
        grammar.rules().filter(|rule| missing[rule.index()] == 0).collect();
    while let Some(rule) = ready.pop() {
        let left = grammar.left(rule).index();
        derives[left] = true;
        for waiting in std::mem::take(&mut waiting_rules[left]) {
            missing[waiting.index()] -= 1;
            if missing[waiting.index()] == 0 {
                ready.push(waiting);
            }
        }
    }
    derives
}
