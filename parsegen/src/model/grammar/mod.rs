//! The bare context-free grammar: symbols, rules, precedence and start symbols, with no source
//! locations and no code.
//!
//! Everything is appended and nothing is renumbered, so an id stays good however the grammar
//! grows. It follows that an id says nothing about its symbol's kind, and that the rules of one
//! symbol need not be neighbours.

mod token_set;

use shiftwork_common::id_type;

pub use token_set::TokenSet;

id_type! {
    /// A terminal or a nonterminal.
    pub struct SymbolId;
}
id_type! {
    /// A terminal, numbered densely for lookahead sets and table columns.
    pub struct TokenId;
}
id_type! {
    /// A rule. Of two rules in a reduce/reduce conflict, the one with the lesser id wins.
    pub struct RuleId;
}
id_type! {
    /// A rule with a dot in it. The items of one rule are consecutive.
    pub struct ItemId;
}

impl SymbolId {
    /// `$end`, the end of input.
    pub const END: Self = Self::new(0);
    /// yacc's `error` token.
    pub const ERROR: Self = Self::new(1);
    /// `$accept`, the left side of every start rule.
    pub const ACCEPT: Self = Self::new(2);
}

impl TokenId {
    /// `$end`, the end of input.
    pub const END: Self = Self::new(0);
    /// yacc's `error` token.
    pub const ERROR: Self = Self::new(1);
}

impl ItemId {
    /// The item with the dot one symbol further on. The dot must not be at the end.
    #[inline]
    pub const fn advanced(self) -> Self {
        Self::new(self.index() + 1)
    }

    /// The item with the dot one symbol further back. The dot must not be at the start.
    #[inline]
    pub const fn retreated(self) -> Self {
        Self::new(self.index() - 1)
    }
}

/// How a conflict between a rule and a token of one level is settled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Associativity {
    /// `%left`: reduce.
    Left,
    /// `%right`: shift.
    Right,
    /// `%nonassoc`: a syntax error.
    NonAssociative,
    /// `%precedence`: the conflict stands.
    Unspecified,
}

impl Associativity {
    /// The directive that declares it.
    #[cfg(feature = "live")]
    pub(crate) fn directive(self) -> &'static str {
        match self {
            Self::Left => "%left",
            Self::Right => "%right",
            Self::NonAssociative => "%nonassoc",
            Self::Unspecified => "%precedence",
        }
    }
}

/// What a precedence declaration gives its tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Precedence {
    /// The higher level binds tighter.
    pub level: u32,
    /// What happens between equals.
    pub associativity: Associativity,
}

/// A start symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Start {
    /// The symbol.
    pub symbol: SymbolId,
    /// Its rule, `$accept: symbol $end`.
    pub rule: RuleId,
}

#[derive(Clone, Debug)]
struct Symbol {
    name: String,
    precedence: Option<Precedence>,
    rules: Vec<RuleId>,
}

#[derive(Clone, Debug)]
struct Rule {
    left: SymbolId,
    first_item: ItemId,
    last_item: ItemId,
    precedence_symbol: Option<SymbolId>,
}

/// Stands after the dot of a complete item.
const NO_SYMBOL: SymbolId = SymbolId::new(u32::MAX as usize);

/// A context-free grammar with precedence.
#[derive(Clone, Debug)]
pub struct Grammar {
    symbols: Vec<Symbol>,
    /// By symbol; apart from `symbols` because the inner loops read nothing else.
    token_of_symbol: Vec<Option<TokenId>>,
    symbol_of_token: Vec<SymbolId>,
    rules: Vec<Rule>,
    /// By item. This lays the right sides end to end, each closed by `NO_SYMBOL`.
    after_dot: Vec<SymbolId>,
    rule_of_item: Vec<RuleId>,
    starts: Vec<Start>,
}

impl Default for Grammar {
    fn default() -> Self {
        Self::new()
    }
}

impl Grammar {
    /// A grammar of only `$end`, `error` and `$accept`.
    pub fn new() -> Self {
        let mut grammar = Self {
            symbols: Vec::new(),
            token_of_symbol: Vec::new(),
            symbol_of_token: Vec::new(),
            rules: Vec::new(),
            after_dot: Vec::new(),
            rule_of_item: Vec::new(),
            starts: Vec::new(),
        };
        grammar.add_terminal("$end");
        grammar.add_terminal("error");
        grammar.add_nonterminal("$accept");
        grammar
    }

    /// A grammar of the same symbols, under the same ids.
    pub fn without_rules(&self) -> Self {
        let bare = |Symbol { name, precedence, .. }: &Symbol| Symbol {
            name: name.clone(),
            precedence: *precedence,
            rules: Vec::new(),
        };
        Self {
            symbols: self.symbols.iter().map(bare).collect(),
            token_of_symbol: self.token_of_symbol.clone(),
            symbol_of_token: self.symbol_of_token.clone(),
            ..Self::new()
        }
    }

    /// Adds a terminal, which gets the next token id.
    pub fn add_terminal(&mut self, name: impl Into<String>) -> SymbolId {
        let symbol = self.add_nonterminal(name);
        self.token_of_symbol[symbol.index()] = Some(TokenId::new(self.symbol_of_token.len()));
        self.symbol_of_token.push(symbol);
        symbol
    }

    /// Adds a nonterminal, as yet without rules.
    pub fn add_nonterminal(&mut self, name: impl Into<String>) -> SymbolId {
        self.symbols.push(Symbol { name: name.into(), precedence: None, rules: Vec::new() });
        self.token_of_symbol.push(None);
        SymbolId::new(self.symbols.len() - 1)
    }

    /// Gives a terminal its precedence.
    pub fn set_precedence(&mut self, symbol: SymbolId, precedence: Precedence) {
        self.symbols[symbol.index()].precedence = Some(precedence);
    }

    /// Adds a rule for the nonterminal `left`. It has the precedence of `precedence_symbol`, for
    /// which yacc's default is [`last_terminal`](Self::last_terminal).
    pub fn add_rule(
        &mut self,
        left: SymbolId,
        right: &[SymbolId],
        precedence_symbol: Option<SymbolId>,
    ) -> RuleId {
        assert!(!self.is_terminal(left), "a terminal cannot have rules");
        let rule = RuleId::new(self.rules.len());
        let first_item = ItemId::new(self.after_dot.len());
        let last_item = ItemId::new(first_item.index() + right.len());
        self.after_dot.extend(right);
        self.after_dot.push(NO_SYMBOL);
        self.rule_of_item.resize(self.after_dot.len(), rule);
        self.rules.push(Rule { left, first_item, last_item, precedence_symbol });
        self.symbols[left.index()].rules.push(rule);
        rule
    }

    /// Makes `symbol` a start symbol, by adding the rule `$accept: symbol $end`.
    pub fn add_start(&mut self, symbol: SymbolId) -> RuleId {
        let rule = self.add_rule(SymbolId::ACCEPT, &[symbol, SymbolId::END], None);
        self.starts.push(Start { symbol, rule });
        rule
    }

    /// The start symbols, in the order added.
    pub fn starts(&self) -> &[Start] {
        &self.starts
    }

    /// The length of a table by [`SymbolId`].
    pub fn symbol_count(&self) -> usize {
        self.symbols.len()
    }

    /// The length of a table by [`TokenId`].
    pub fn token_count(&self) -> usize {
        self.symbol_of_token.len()
    }

    /// The length of a table by [`RuleId`]. Start rules and useless rules count.
    pub fn rule_count(&self) -> usize {
        self.rules.len()
    }

    /// The length of a table by [`ItemId`].
    pub fn item_count(&self) -> usize {
        self.after_dot.len()
    }

    /// All symbols.
    pub fn symbols(&self) -> impl Iterator<Item = SymbolId> + Clone + use<> {
        (0..self.symbol_count()).map(SymbolId::new)
    }

    /// All tokens, `$end` and `error` included.
    pub fn tokens(&self) -> impl Iterator<Item = TokenId> + Clone + use<> {
        (0..self.token_count()).map(TokenId::new)
    }

    /// All nonterminals, `$accept` included.
    pub fn nonterminals(&self) -> impl Iterator<Item = SymbolId> + Clone {
        self.symbols().filter(|&symbol| !self.is_terminal(symbol))
    }

    /// All rules, start rules included.
    pub fn rules(&self) -> impl Iterator<Item = RuleId> + Clone + use<> {
        (0..self.rule_count()).map(RuleId::new)
    }

    /// The symbol's identifier or, if it has none, its literal in quotes.
    pub fn name(&self, symbol: SymbolId) -> &str {
        &self.symbols[symbol.index()].name
    }

    /// The name of the token's symbol.
    pub fn token_name(&self, token: TokenId) -> &str {
        self.name(self.symbol(token))
    }

    /// The symbol of this name, by linear search.
    pub fn find(&self, name: &str) -> Option<SymbolId> {
        self.symbols().find(|&symbol| self.name(symbol) == name)
    }

    /// The symbol's token id, if it is a terminal.
    #[inline]
    pub fn token(&self, symbol: SymbolId) -> Option<TokenId> {
        self.token_of_symbol[symbol.index()]
    }

    /// The terminal that has this token id.
    #[inline]
    pub fn symbol(&self, token: TokenId) -> SymbolId {
        self.symbol_of_token[token.index()]
    }

    /// Whether the symbol is a token.
    #[inline]
    pub fn is_terminal(&self, symbol: SymbolId) -> bool {
        self.token(symbol).is_some()
    }

    /// The symbol's declared precedence.
    pub fn precedence(&self, symbol: SymbolId) -> Option<Precedence> {
        self.symbols[symbol.index()].precedence
    }

    /// The symbol's rules, useless ones included, in order of id.
    #[inline]
    pub fn rules_of(&self, symbol: SymbolId) -> &[RuleId] {
        &self.symbols[symbol.index()].rules
    }

    /// The rule's left side.
    #[inline]
    pub fn left(&self, rule: RuleId) -> SymbolId {
        self.rules[rule.index()].left
    }

    /// The rule's right side.
    #[inline]
    pub fn right(&self, rule: RuleId) -> &[SymbolId] {
        let rule = &self.rules[rule.index()];
        &self.after_dot[rule.first_item.index()..rule.last_item.index()]
    }

    /// Whether this is a rule of `$accept`.
    #[inline]
    pub fn is_start_rule(&self, rule: RuleId) -> bool {
        self.left(rule) == SymbolId::ACCEPT
    }

    /// The last terminal among `symbols`.
    pub fn last_terminal(&self, symbols: &[SymbolId]) -> Option<SymbolId> {
        symbols.iter().copied().rfind(|&symbol| self.is_terminal(symbol))
    }

    /// The terminal whose precedence, if it has any, is the rule's.
    pub fn precedence_symbol(&self, rule: RuleId) -> Option<SymbolId> {
        self.rules[rule.index()].precedence_symbol
    }

    /// The rule's precedence.
    pub fn rule_precedence(&self, rule: RuleId) -> Option<Precedence> {
        self.precedence(self.precedence_symbol(rule)?)
    }

    /// The rule with the dot at its start.
    #[inline]
    pub fn first_item(&self, rule: RuleId) -> ItemId {
        self.rules[rule.index()].first_item
    }

    /// The rule with the dot at its end.
    #[inline]
    pub fn last_item(&self, rule: RuleId) -> ItemId {
        self.rules[rule.index()].last_item
    }

    /// The item's rule.
    #[inline]
    pub fn rule_of(&self, item: ItemId) -> RuleId {
        self.rule_of_item[item.index()]
    }

    /// How many symbols stand before the item's dot.
    #[inline]
    pub fn dot(&self, item: ItemId) -> usize {
        item.index() - self.first_item(self.rule_of(item)).index()
    }

    /// The symbol after the item's dot.
    #[inline]
    pub fn next_symbol(&self, item: ItemId) -> Option<SymbolId> {
        Some(self.after_dot[item.index()]).filter(|&symbol| symbol != NO_SYMBOL)
    }

    /// All the symbols after the item's dot.
    #[inline]
    pub fn rest(&self, item: ItemId) -> &[SymbolId] {
        &self.after_dot[item.index()..self.last_item(self.rule_of(item)).index()]
    }

    /// The rule as one would write it: `sum: sum '+' term`.
    pub fn rule_text(&self, rule: RuleId) -> String {
        self.text(rule, self.names(self.right(rule)).collect())
    }

    /// The item as one would write it: `sum: sum • '+' term`. A rule has an item for each of its
    /// symbols, so those that lie very far from the dot are left out.
    pub fn item_text(&self, item: ItemId) -> String {
        const NEAR: usize = 100;
        let rule = self.rule_of(item);
        let (before, after) = self.right(rule).split_at(self.dot(item));
        let mut words = Vec::from_iter((before.len() > NEAR).then_some("…"));
        words.extend(self.names(&before[before.len().saturating_sub(NEAR)..]));
        words.extend(self.right(rule).is_empty().then_some("%empty"));
        words.push("•");
        words.extend(self.names(&after[..after.len().min(NEAR)]));
        words.extend((after.len() > NEAR).then_some("…"));
        self.text(rule, words)
    }

    fn names(&self, symbols: &[SymbolId]) -> impl Iterator<Item = &str> {
        symbols.iter().map(|&symbol| self.name(symbol))
    }

    fn text(&self, rule: RuleId, words: Vec<&str>) -> String {
        let right = if words.is_empty() { "%empty".into() } else { words.join(" ") };
        format!("{}: {right}", self.name(self.left(rule)))
    }
}
