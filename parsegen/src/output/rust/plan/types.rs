//! Gives each symbol its Rust type, and each type a stack for its values.
//!
//! With one stack per type, a value needs no tag to say what it is, and safe code need not check
//! one. A token's text is on no stack: it is cut from the input when an action asks for it.

use shiftwork_common::code::Language;
use shiftwork_common::{Collect, IndexMap, Location, PushAll};

use super::lifetimes::Lifetimes;
use crate::model::grammar::SymbolId;
use crate::reading::spec::{Spec, Target, ValueForm};

/// Where a symbol's value is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Slot {
    /// It is a nonterminal with no type.
    Nowhere,
    /// It is a token whose value is its text.
    Text,
    /// On this stack.
    Stack(usize),
}

/// A tuple type or expression. One part stands for itself.
pub fn tuple(mut parts: Vec<String>) -> String {
    if parts.len() == 1 { parts.remove(0) } else { format!("({})", parts.join(", ")) }
}

/// The type of every symbol.
pub struct Types {
    slots: Vec<Slot>,
    /// Each stack's type, and where the grammar first has it.
    pub stacks: Vec<(String, Location)>,
    /// The tags that may name the parameters of a rule, such as `<Vec<X>>`, and their places.
    pub(super) generic: IndexMap<SymbolId, (String, Location)>,
    /// The tokens whose tag is the type of their text, each with that type and the tag's place.
    pub(super) declared_as_text: Vec<(SymbolId, String, Location)>,
}

impl Types {
    /// The types of all but the helpers, which [`add_helpers`](Self::add_helpers) sees to.
    pub(super) fn new(spec: &Spec, lifetimes: &mut Lifetimes) -> Self {
        let grammar = &spec.grammar;
        let implied = mid_rule_tags(spec);
        let general = spec
            .settings
            .define("api.value.type")
            .and_then(|define| define.value.as_ref())
            .filter(|value| value.form == ValueForm::Code);
        let untyped = |symbol| if grammar.is_terminal(symbol) { Slot::Text } else { Slot::Nowhere };
        let slots = grammar.symbols().map(untyped).collect_vec();
        let mut types = Self {
            slots,
            stacks: Vec::new(),
            generic: IndexMap::default(),
            declared_as_text: Vec::new(),
        };
        for symbol in grammar.symbols().filter(|symbol| symbol.index() > SymbolId::ACCEPT.index()) {
            let (info, is_token) = (spec.symbol(symbol), grammar.is_terminal(symbol));
            let own =
                info.tag.as_ref().or(implied.get(&symbol).copied()).map(|tag| (tag.text(), tag));
            let is_built = grammar.rules_of(symbol).iter().any(|&it| spec.rule(it).build.is_some());
            let general = general
                .filter(|_| !is_token && !info.is_mid_rule && !is_built)
                .map(|value| (value.text.as_str(), &value.location));
            let is_real = is_token || spec.useful.has_symbol(symbol);
            let Some((written, location)) = own.or(general).filter(|_| is_real) else { continue };
            let kind = lifetimes.value_type(written);
            if info.helper.is_some() || !info.bindings.is_empty() {
                types.generic.insert(symbol, (kind, location.clone()));
            } else if is_token && is_text(&kind) {
                types.declared_as_text.push((symbol, kind, location.clone()));
            } else {
                types.assign(symbol, kind, location);
            }
        }
        types
    }

    /// Puts the values of `symbol` on the stack for `kind`, which the grammar has at `location`.
    pub(super) fn assign(&mut self, symbol: SymbolId, kind: String, location: &Location) {
        if kind != "()" {
            let known = self.stacks.iter().position(|stack| stack.0 == kind);
            self.slots[symbol.index()] = Slot::Stack(known.unwrap_or(self.stacks.len()));
            self.stacks.push_all(known.is_none().then(|| (kind, location.clone())));
        }
    }

    pub(super) fn slot(&self, symbol: SymbolId) -> Slot {
        self.slots[symbol.index()]
    }

    pub fn stack(&self, symbol: SymbolId) -> Option<usize> {
        match self.slot(symbol) {
            Slot::Stack(stack) => Some(stack),
            Slot::Nowhere | Slot::Text => None,
        }
    }

    /// Where the grammar has the type of `symbol`.
    pub fn location(&self, symbol: SymbolId) -> Option<&Location> {
        self.stack(symbol).map(|stack| &self.stacks[stack].1)
    }

    /// The type of a nonterminal, or of a token that has one.
    pub fn name(&self, symbol: SymbolId) -> &str {
        self.stack(symbol).map_or("()", |stack| &self.stacks[stack].0)
    }
}

/// `kind` as the user would write it.
pub(super) fn plainly(kind: &str) -> String {
    without_paths(kind, |module| module == "yy_rt")
}

/// Whether two types may be one, as `String` and `std::string::String` are. Only rustc can be sure.
pub(super) fn may_be_same(one: &str, other: &str) -> bool {
    let outline = |kind| without_paths(kind, |_| true).replace(' ', "").replace(",)", ")");
    outline(one) == outline(other)
}

/// `kind` without each `module::` for which `is_dropped` holds. In `::std`, the module is "".
fn without_paths(kind: &str, is_dropped: impl Fn(&str) -> bool) -> String {
    let mut kept: Vec<&str> = Vec::new();
    for token in Language::Rust.tokens(kind, 0) {
        kept.push(token.text);
        if let [before @ .., ":", ":"] = &kept[..] {
            let is_name = |text: &&str| text.starts_with(|c: char| c.is_alphabetic() || c == '_');
            let module = before.last().copied().filter(is_name);
            if is_dropped(module.unwrap_or_default()) {
                kept.truncate(before.len() - usize::from(module.is_some()));
            }
        }
    }
    kept.concat()
}

/// Whether `kind` is the type of a token's text.
pub(super) fn is_text(kind: &str) -> bool {
    matches!(kind, "&'input str" | "&'input [u8]")
}

/// The types that `$<type>$` and `$<type>2` give to mid-rule actions.
fn mid_rule_tags(spec: &Spec) -> IndexMap<SymbolId, &Location> {
    let mut tags = IndexMap::default();
    for rule in spec.useful.rules() {
        for reference in spec.rule(rule).action.iter().flat_map(|action| &action.references) {
            let symbol = match reference.target {
                Target::Result => spec.grammar.left(rule),
                Target::Position(position @ 1..) => {
                    spec.symbols_in_scope(rule)[position as usize - 1]
                }
                Target::Position(_) => continue,
            };
            if let Some(tag) = reference.tag.as_ref().filter(|_| spec.symbol(symbol).is_mid_rule) {
                tags.or_insert(symbol, tag);
            }
        }
    }
    tags
}
