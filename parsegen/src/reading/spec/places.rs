//! Chooses the text that a message about a rule should point at.
//!
//! Equal pieces of notation share one helper nonterminal, whose rules have the place of the piece
//! that is written first. A message about such a rule belongs at the piece that it concerns. In
//!
//! ```text
//! s: "let" NAME* ';'
//!  | "use" NAME* NAME* ';' ;
//! ```
//!
//! the rule `NAME*: %empty` has a conflict, but only on the second line. So the caller gives the
//! *path* of the rule: the item in which its left side is used, then the item in which the left
//! side of that one is used, and so on. Where the path ends too soon, a shortest way from a start
//! symbol continues it.

use std::cell::OnceCell;
use std::collections::VecDeque;

use shiftwork_common::{Collect, Diagnostic, IndexMap, Location};

use super::{Helper, Spec};
use crate::model::analysis::FirstFollow;
use crate::model::grammar::{Grammar, ItemId, RuleId, SymbolId, TokenId, TokenSet};

/// Where the symbols of a grammar are used. A use is an item with the symbol after its dot.
#[derive(Debug)]
pub(crate) struct Uses<'a> {
    grammar: &'a Grammar,
    /// By symbol. The first use of each lies on a shortest way from a start symbol.
    items: Vec<Vec<ItemId>>,
}

impl<'a> Uses<'a> {
    /// Finds the uses in the rules that can be reached. `rules_of` gives the rules that count.
    pub fn new<R: Iterator<Item = RuleId>>(
        grammar: &'a Grammar,
        rules_of: impl Fn(SymbolId) -> R,
    ) -> Self {
        let mut items = vec![Vec::new(); grammar.symbol_count()];
        let mut queue: VecDeque<RuleId> = grammar.starts().iter().map(|it| it.rule).collect();
        while let Some(rule) = queue.pop_front() {
            let mut item = grammar.first_item(rule);
            while let Some(symbol) = grammar.next_symbol(item) {
                if items[symbol.index()].is_empty() {
                    queue.extend(rules_of(symbol));
                }
                items[symbol.index()].push(item);
                item = item.advanced();
            }
        }
        Self { grammar, items }
    }

    /// The use of `symbol` that is nearest to a start symbol.
    pub fn nearest(&self, symbol: SymbolId) -> Option<ItemId> {
        self.items[symbol.index()].first().copied()
    }

    /// A shortest path by which `token` follows `symbol`. It ends at an item in which the token can
    /// come straight after the symbol that is used. It is empty if there is no such path.
    pub fn path_to_follower(
        &self,
        sets: &FirstFollow,
        symbol: SymbolId,
        token: TokenId,
    ) -> Vec<ItemId> {
        let grammar = self.grammar;
        let (mut reached_by, mut queue) = (IndexMap::default(), VecDeque::from([symbol]));
        reached_by.insert(symbol, None);
        while let Some(used) = queue.pop_front() {
            for &item in &self.items[used.index()] {
                let mut first = TokenSet::new();
                let can_end = sets.add_first(grammar.rest(item.advanced()), &mut first);
                if first.contains(token) {
                    let inner = |&item: &ItemId| reached_by[&grammar.next_symbol(item)?];
                    let mut path: Vec<ItemId> =
                        std::iter::successors(Some(item), inner).collect_vec();
                    path.reverse();
                    return path;
                }
                let left = grammar.left(grammar.rule_of(item));
                if can_end && !reached_by.contains_key(&left) {
                    reached_by.insert(left, Some(item));
                    queue.push_back(left);
                }
            }
        }
        Vec::new()
    }
}

/// Where to show something about a rule.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Place {
    /// The text to point at.
    pub location: Location,
    /// A rule with parameters is written in one place and used in another. This is the one of the
    /// two that `location` is not, with words for it.
    related: Option<(Location, String)>,
}

impl Place {
    /// Adds the related place to `diagnostic`, unless that already points there.
    pub fn relate(self, diagnostic: Diagnostic) -> Diagnostic {
        match self.related {
            Some((at, words)) if diagnostic.labels.iter().all(|label| label.location != at) => {
                diagnostic.also(at, words)
            }
            _ => diagnostic,
        }
    }

    /// The diagnostic that `make` gives for the location, with the related place added.
    pub fn diagnostic(self, make: impl FnOnce(Location) -> Diagnostic) -> Diagnostic {
        let diagnostic = make(self.location.clone());
        self.relate(diagnostic)
    }
}

/// Finds the places of the rules of one spec.
#[derive(Debug)]
pub(crate) struct Places<'a> {
    spec: &'a Spec,
    uses: OnceCell<Uses<'a>>,
}

impl<'a> Places<'a> {
    pub fn new(spec: &'a Spec) -> Self {
        Self { spec, uses: OnceCell::new() }
    }

    /// The uses in the useful rules.
    pub fn uses(&self) -> &Uses<'a> {
        let Spec { grammar, useful, .. } = self.spec;
        self.uses.get_or_init(|| Uses::new(grammar, |symbol| useful.rules_of(grammar, symbol)))
    }

    /// Whether the place of `rule` may depend on its path.
    pub fn is_shared(&self, rule: RuleId) -> bool {
        let left = self.spec.symbol(self.spec.grammar.left(rule));
        left.helper.is_some() || left.is_mid_rule && self.spec.notation.is_some()
    }

    /// The place for something that holds of `rule` wherever it is used.
    pub fn of_rule(&self, rule: RuleId) -> Place {
        self.along(rule, &self.spec.rule(rule).location, &[])
    }

    /// The place for `location`, which is a part of `rule`, where the rule is used by way of `path`.
    pub fn along(&self, mut rule: RuleId, location: &Location, path: &[ItemId]) -> Place {
        let (grammar, mut path) = (&self.spec.grammar, path.iter().copied());
        let mut place = Place { location: location.clone(), related: None };
        while self.is_shared(rule) {
            let (symbol, known) = (grammar.left(rule), path.next());
            let Some(item) = known.or_else(|| self.uses().nearest(symbol)) else { break };
            rule = grammar.rule_of(item);
            let used = &self.spec.rule(rule).symbol_locations[grammar.dot(item)];
            if grammar.left(rule) == symbol || contains(used, &place.location) {
                continue;
            }
            if self.spec.symbol(symbol).helper == Some(Helper::Instance) {
                let name = grammar.name(symbol);
                // Without a path, the fault is in the rule itself, whatever uses it.
                if known.is_none() {
                    place.related.get_or_insert((used.clone(), format!("`{name}` is used here")));
                    break;
                }
                let words = format!("`{name}` has this rule");
                place.related.get_or_insert((place.location.clone(), words));
            }
            place.location = used.clone();
        }
        place
    }
}

pub(super) fn contains(outer: &Location, inner: &Location) -> bool {
    outer.source == inner.source
        && outer.range.start <= inner.range.start
        && inner.range.end <= outer.range.end
}
