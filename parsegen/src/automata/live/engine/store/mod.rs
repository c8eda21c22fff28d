//! Stores the symbols and rules of a live grammar.
//!
//! [`Change`]s are made one at a time. [`Store::commit`] then computes their net effect on the
//! automaton, as a [`Delta`].
//!
//! The store differs from a [`Grammar`](crate::model::grammar::Grammar) in two ways. The ids of
//! deleted rules are used again, so each rule has a separate *rank* that gives its place in the
//! order of rules. And any symbol may become a terminal in a later edit, so all symbols are
//! numbered as tokens.

mod derivable;
mod words;

use std::mem::{replace, take};
use std::sync::Arc;

use rustc_hash::FxHashMap;
use shiftwork_common::literal::Literal;

use super::work_list::{WorkList, remove_from};
use crate::automata::live::Rule;
use crate::automata::lr::resolve::Precedences;
use crate::model::grammar::{Precedence, RuleId, TokenId, TokenSet};
use derivable::Derivable;
use words::Words;

pub type Symbol = TokenId;

/// `$accept`, the left side of every start rule.
pub const ACCEPT: Symbol = Symbol::new(2);

/// The names of the first symbols, which can have no rules of the user's.
pub const RESERVED: [&str; 3] = ["$end", "error", "$accept"];

/// What a grammar file says of a symbol, precedence apart.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Declaration {
    pub alias: Option<Literal>,
    /// Whether the alias is the token's text, and not a description.
    pub alias_is_text: bool,
    /// Whether trees leave it out.
    pub is_helper: bool,
    /// Whether it is a nonterminal even without rules.
    pub is_nonterminal: bool,
}

/// One step of an edit. Every step has an inverse.
#[derive(Clone, Debug)]
pub enum Change {
    /// With its rank, or else after all others.
    Insert(Rule, Option<u64>),
    Delete(Rule),
    /// Another rank that leaves the order of the rules as it is.
    Renumber(RuleId, u64),
    Precedence(String, Option<Precedence>),
    Declare(String, Option<Declaration>),
    Starts(Vec<String>),
    /// Whether a rule without `%prec` has the precedence of its last terminal.
    DefaultPrecedence(bool),
}

#[derive(Clone, Debug, Default)]
pub struct SymbolEntry {
    /// A free entry has none.
    pub name: Option<Arc<str>>,
    /// Symbols are listed in the order in which they were first seen.
    pub age: u64,
    pub rules: Vec<RuleId>,
    /// The rules that have it on the right, or after `%prec`.
    pub uses: Vec<RuleId>,
    pub precedence: Option<Precedence>,
    pub declaration: Option<Declaration>,
    pub is_terminal: bool,
}

#[derive(Clone, Debug)]
pub struct RuleEntry {
    /// The rule by name.
    pub text: Rule,
    pub left: Symbol,
    pub right: Box<[Symbol]>,
    /// The token after its `%prec`.
    pub precedence: Option<Symbol>,
    /// Its precedence, as of the last commit.
    level: Option<Precedence>,
    /// Of two rules in a reduce/reduce conflict, the one with the lesser rank wins.
    pub rank: u64,
    pub is_present: bool,
    /// Whether it is present and derives a sentence. Only such rules enter the automaton.
    pub is_active: bool,
}

/// What a batch of changes means for the automaton.
#[derive(Debug, Default)]
pub struct Delta {
    pub activated: Vec<RuleId>,
    pub deactivated: Vec<RuleId>,
    /// Rules that stay active, but have another rank or precedence, or contain a symbol that has
    /// become or ceased to be a terminal or nullable.
    pub altered: Vec<RuleId>,
    /// The symbols with another precedence.
    pub ranked: Vec<Symbol>,
}

#[derive(Clone, Debug, Default)]
pub struct Store {
    symbols: Vec<SymbolEntry>,
    rules: Vec<RuleEntry>,
    by_name: FxHashMap<Arc<str>, Symbol>,
    by_alias: FxHashMap<String, Symbol>,
    /// By left side followed by right side. A deleted rule stays here until the edit ends.
    by_symbols: FxHashMap<Box<[Symbol]>, RuleId>,
    free_symbols: Vec<Symbol>,
    free_rules: Vec<RuleId>,
    /// How many rules are present.
    present: usize,
    /// The start rules.
    pub starts: Vec<RuleId>,
    pub no_default_precedence: bool,
    pub words: Words,
    pub nullable: Derivable,
    productive: Derivable,
    /// The next rank or age.
    clock: u64,
    edited_symbols: WorkList<Symbol>,
    edited_rules: WorkList<RuleId>,
    altered_rules: WorkList<RuleId>,
    ranked: Vec<Symbol>,
}

impl Store {
    pub fn new() -> Self {
        let mut store = Self::default();
        for name in RESERVED {
            store.intern(name);
        }
        store
    }

    #[inline]
    pub fn symbol(&self, symbol: Symbol) -> &SymbolEntry {
        &self.symbols[symbol.index()]
    }

    #[inline]
    pub fn rule(&self, rule: RuleId) -> &RuleEntry {
        &self.rules[rule.index()]
    }

    pub fn name(&self, symbol: Symbol) -> &str {
        self.symbol(symbol).name.as_deref().unwrap_or_default()
    }

    /// The name to show to the user of a parser: the alias in its quotes, or else the name.
    pub fn display_name(&self, symbol: Symbol) -> String {
        let alias = self.symbol(symbol).declaration.as_ref().and_then(|it| it.alias.as_ref());
        alias.map_or_else(|| self.name(symbol).to_owned(), Literal::to_string)
    }

    /// The symbol with this name or alias.
    pub fn find(&self, name: &str) -> Option<Symbol> {
        self.by_alias.get(name).or_else(|| self.by_name.get(name)).copied()
    }

    /// The symbols that are not reserved, oldest first.
    pub fn symbols(&self) -> Vec<Symbol> {
        let all = (RESERVED.len()..self.symbols.len()).map(Symbol::new);
        let mut symbols: Vec<_> = all.filter(|&it| self.symbol(it).name.is_some()).collect();
        symbols.sort_by_key(|&symbol| self.symbol(symbol).age);
        symbols
    }

    /// Every id that a symbol has or had.
    pub fn every_symbol(&self) -> TokenSet {
        TokenSet::first(self.symbols.len())
    }

    /// The user's rules, in order of rank.
    pub fn rules(&self) -> Vec<RuleId> {
        let is_listed =
            |&rule: &RuleId| self.rule(rule).is_present && self.rule(rule).left != ACCEPT;
        let mut rules: Vec<_> = (0..self.rules.len()).map(RuleId::new).filter(is_listed).collect();
        rules.sort_by_key(|&rule| self.rule(rule).rank);
        rules
    }

    /// How many rules the user has.
    pub fn rule_count(&self) -> usize {
        self.present - self.starts.len()
    }

    #[inline]
    pub fn active_rules(&self, symbol: Symbol) -> impl Iterator<Item = RuleId> {
        self.symbol(symbol).rules.iter().copied().filter(|&rule| self.rule(rule).is_active)
    }

    pub fn highest_level(&self) -> u32 {
        self.symbols.iter().filter_map(|it| Some(it.precedence?.level)).max().unwrap_or(0)
    }

    pub fn start_names(&self) -> Vec<String> {
        self.starts.iter().map(|&rule| self.name(self.rule(rule).right[0]).to_owned()).collect()
    }

    /// The rule with the symbols of `rule`, if it is present.
    pub fn find_rule(&self, rule: &Rule) -> Option<RuleId> {
        let key: Option<Vec<Symbol>> = rule.symbols().map(|name| self.find(name)).collect();
        self.rule_with(&key?)
    }

    /// The rule whose left side and right side make up `symbols`, if it is present.
    pub fn rule_with(&self, symbols: &[Symbol]) -> Option<RuleId> {
        self.by_symbols.get(symbols).copied().filter(|&rule| self.rule(rule).is_present)
    }

    /// Makes a change, and gives the one that takes it back. Deleting a missing rule does nothing.
    pub fn change(&mut self, change: Change) -> Option<Change> {
        Some(match change {
            Change::Insert(rule, rank) => self.insert(&rule, rank).1,
            Change::Delete(rule) => self.delete(self.find_rule(&rule)?),
            Change::Renumber(rule, rank) => {
                self.clock = self.clock.max(rank + 1);
                Change::Renumber(rule, replace(&mut self.rules[rule.index()].rank, rank))
            }
            Change::Precedence(name, precedence) => {
                let symbol = self.intern(&name);
                self.edited_symbols.push(symbol);
                self.ranked.push(symbol);
                let entry = &mut self.symbols[symbol.index()];
                self.altered_rules.extend(entry.uses.iter().copied());
                Change::Precedence(name, replace(&mut entry.precedence, precedence))
            }
            Change::Declare(name, declaration) => {
                let symbol = self.by_name.get(&*name).copied().unwrap_or_else(|| self.add(&name));
                Change::Declare(name, self.declare(symbol, declaration))
            }
            Change::Starts(names) => {
                let old = self.start_names();
                take(&mut self.starts).into_iter().for_each(|rule| drop(self.delete(rule)));
                for name in names {
                    let rule = self.insert(&Rule::new("$accept", [&*name, "$end"]), Some(0)).0;
                    self.starts.extend((!self.starts.contains(&rule)).then_some(rule));
                }
                Change::Starts(old)
            }
            Change::DefaultPrecedence(is_on) => {
                self.altered_rules.extend(self.rules());
                Change::DefaultPrecedence(!replace(&mut self.no_default_precedence, !is_on))
            }
        })
    }

    fn insert(&mut self, rule: &Rule, rank: Option<u64>) -> (RuleId, Change) {
        let key: Box<[Symbol]> = rule.symbols().map(|name| self.intern(name)).collect();
        let precedence = rule.precedence().map(|name| self.intern(name));
        let known = self.by_symbols.get(&key).copied();
        let present = known.filter(|&id| self.rule(id).is_present);
        let rank = rank.or(present.map(|id| self.rule(id).rank)).unwrap_or(self.clock);
        self.clock = self.clock.max(rank + 1);

        let name = |symbol: &Symbol| self.symbol(*symbol).name.clone().unwrap_or_default();
        let text = Rule::from_parts(key.iter().map(name).collect(), precedence.as_ref().map(name));
        let inverse = present.map_or_else(|| Change::Delete(text.clone()), |id| self.delete(id));
        // A rule that is deleted and inserted again in one edit keeps its id, and stays active, so
        // the automaton does not have to take it out and put it back.
        let is_active = known.is_some_and(|id| self.rule(id).is_active);
        let (left, right) = (key[0], key[1..].into());
        let entry = RuleEntry {
            text,
            left,
            right,
            precedence,
            level: None,
            rank,
            is_present: true,
            is_active,
        };
        let id = known.or_else(|| self.free_rules.pop()).unwrap_or(RuleId::new(self.rules.len()));
        match self.rules.get_mut(id.index()) {
            Some(old) => *old = entry,
            None => self.rules.push(entry),
        }
        self.symbols[left.index()].rules.push(id);
        for symbol in key[1..].iter().chain(&precedence) {
            let uses = &mut self.symbols[symbol.index()].uses;
            uses.extend((uses.last() != Some(&id)).then_some(id));
        }
        self.by_symbols.insert(key, id);
        self.present += 1;
        self.edited_symbols.push(left);
        self.edited_rules.push(id);
        self.altered_rules.push(id);
        (id, inverse)
    }

    fn delete(&mut self, id: RuleId) -> Change {
        let rule = &mut self.rules[id.index()];
        rule.is_present = false;
        self.present -= 1;
        remove_from(&mut self.symbols[rule.left.index()].rules, &id);
        for &symbol in rule.right.iter().chain(&rule.precedence) {
            remove_from(&mut self.symbols[symbol.index()].uses, &id);
            self.edited_symbols.push(symbol);
        }
        self.edited_symbols.push(rule.left);
        self.edited_rules.push(id);
        Change::Insert(rule.text.clone(), Some(rule.rank))
    }

    fn intern(&mut self, name: &str) -> Symbol {
        self.find(name).unwrap_or_else(|| self.add(name))
    }

    fn add(&mut self, name: &str) -> Symbol {
        let symbol = self.free_symbols.pop().unwrap_or_else(|| {
            self.symbols.push(SymbolEntry::default());
            Symbol::new(self.symbols.len() - 1)
        });
        let name: Arc<str> = name.into();
        if symbol.index() >= RESERVED.len() {
            self.words.insert(&Words::spelling(&name), symbol);
        }
        self.by_name.insert(name.clone(), symbol);
        let entry = &mut self.symbols[symbol.index()];
        (entry.name, entry.age) = (Some(name), self.clock);
        self.clock += 1;
        self.edited_symbols.push(symbol);
        symbol
    }

    fn declare(&mut self, symbol: Symbol, new: Option<Declaration>) -> Option<Declaration> {
        self.edited_symbols.push(symbol);
        let old = replace(&mut self.symbols[symbol.index()].declaration, new.clone());
        if let Some(Declaration { alias: Some(alias), alias_is_text, .. }) = &old {
            if self.by_alias.get(&alias.to_string()) == Some(&symbol) {
                self.by_alias.remove(&alias.to_string());
            }
            if *alias_is_text {
                self.words.remove(&alias.bytes, symbol);
            }
        }
        if let Some(Declaration { alias: Some(alias), alias_is_text, .. }) = new {
            self.by_alias.insert(alias.to_string(), symbol);
            if alias_is_text {
                self.words.insert(&alias.bytes, symbol);
            }
        }
        old
    }

    /// Works out what the changes since the last sweep come to.
    pub fn commit(&mut self) -> Delta {
        let mut kind_changed = Vec::new();
        for symbol in self.edited_symbols.iter() {
            let entry = &mut self.symbols[symbol.index()];
            let is_declared = entry.declaration.as_ref().is_some_and(|it| it.is_nonterminal);
            let is_terminal = entry.rules.is_empty() && !is_declared && symbol != ACCEPT;
            if replace(&mut entry.is_terminal, is_terminal) != is_terminal {
                kind_changed.push(symbol);
            }
        }
        // Both are taken out for the update, because it reads the rest of the store.
        let (mut productive, mut nullable) = (take(&mut self.productive), take(&mut self.nullable));
        let productivity_changed =
            productive.update(self, &self.edited_symbols, |it| self.symbol(it).is_terminal);
        kind_changed.extend(nullable.update(self, &self.edited_symbols, |_| false));
        (self.productive, self.nullable) = (productive, nullable);

        let uses = |symbol: &Symbol| self.symbols[symbol.index()].uses.iter().copied();
        // A rule is active only while all its symbols are productive, so an edit can switch rules
        // on or off that it never named.
        self.edited_rules.extend(productivity_changed.iter().flat_map(uses));
        self.altered_rules.extend(kind_changed.iter().flat_map(uses));
        let mut delta = Delta { ranked: take(&mut self.ranked), ..Delta::default() };
        while let Some(id) = self.altered_rules.pop() {
            self.rules[id.index()].level = self.level(self.rule(id));
            delta.altered.extend(self.rule(id).is_active.then_some(id));
        }
        for id in self.edited_rules.iter() {
            let rule = &mut self.rules[id.index()];
            let is_active =
                rule.is_present && (rule.left == ACCEPT || self.productive.all(&rule.right));
            match (replace(&mut rule.is_active, is_active), is_active) {
                (false, true) => delta.activated.push(id),
                (true, false) => delta.deactivated.push(id),
                _ => {}
            }
        }
        delta.altered.retain(|&rule| self.rule(rule).is_active);
        delta
    }

    fn level(&self, rule: &RuleEntry) -> Option<Precedence> {
        let last_terminal = || rule.right.iter().copied().rfind(|&it| self.symbol(it).is_terminal);
        let default = || last_terminal().filter(|_| !self.no_default_precedence);
        self.of_token(rule.precedence.or_else(default)?)
    }

    /// The delta that builds the automaton from nothing.
    pub fn everything(&self) -> Delta {
        Delta { activated: self.starts.clone(), ..Delta::default() }
    }

    /// Frees the rules and symbols that are gone, once the automaton no longer names them.
    pub fn sweep(&mut self) {
        while let Some(id) = self.edited_rules.pop() {
            let rule = &self.rules[id.index()];
            if !rule.is_present {
                self.by_symbols.remove(&*[&[rule.left], &*rule.right].concat());
                self.free_rules.push(id);
            }
        }
        while let Some(symbol) = self.edited_symbols.pop() {
            let entry = &mut self.symbols[symbol.index()];
            let is_declared = entry.precedence.is_some() || entry.declaration.is_some();
            let is_kept = is_declared || symbol.index() < RESERVED.len();
            if let Some(name) =
                entry.name.take_if(|_| !is_kept && entry.rules.is_empty() && entry.uses.is_empty())
            {
                self.words.remove(&Words::spelling(&name), symbol);
                self.by_name.remove(&name);
                self.free_symbols.push(symbol);
            }
        }
    }
}

impl Precedences for Store {
    fn of_rule(&self, rule: RuleId) -> Option<Precedence> {
        self.rule(rule).level
    }

    fn of_token(&self, token: TokenId) -> Option<Precedence> {
        self.symbol(token).precedence.filter(|_| self.symbol(token).is_terminal)
    }
}
