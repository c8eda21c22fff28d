//! Checks the syntax of a `.y` file and makes a [`Spec`] of it. A spec is the bare [`Grammar`] and,
//! in tables beside it, all that messages and back ends need. `passes` lists the steps in order.
//!
//! The `$` and `@` references in actions are resolved. Otherwise actions are left as they are, and
//! their types are for the back ends to check.
//!
//! Notation that Bison lacks is gone from the result. Each distinct `x*`, group or call becomes a
//! nonterminal with plain rules, which we call a *helper*. The automata layer may later have
//! `inline` write some nonterminals out where they are used.

mod expand;
mod glr;
mod includes;
pub(crate) mod inline;
mod limits;
mod line_markers;
mod messages;
mod names;
mod notation;
mod passes;
mod places;
mod reclassify;
mod references;
mod rules;
mod settings;
mod soft;
mod symbols;
mod templates;
mod usefulness;

use std::ops::Range;

use shiftwork_common::code::Language;
use shiftwork_common::literal::Literal;
use shiftwork_common::{Diagnostic, Location, Source};

use crate::model::analysis::Useful;
use crate::model::grammar::{Grammar, RuleId, SymbolId};
pub use crate::reading::syntax::ast::{
    ConflictKind, Flag, Mistake, Number, ParameterKind, Value, ValueForm,
};
pub use limits::Limits;
pub use notation::{Build, Helper, Piece};
pub use passes::{Options, Reading, read, read_as_bison, read_despite_errors};
pub(crate) use places::{Place, Places, Uses};
pub use reclassify::Reclassification;
pub use settings::{CodeBlock, CodeKind, Define, FlagUse, Parameter, Settings, Union};

/// A grammar file that has been read and checked.
#[derive(Clone, Debug)]
pub struct Spec {
    /// The file.
    pub source: Source,
    /// The files that it includes, directly or not.
    pub included: Vec<Source>,
    /// The language of its code.
    pub language: Language,
    /// The grammar, useless rules included. Token ids follow the order in which the file makes
    /// symbols tokens. After [`read_as_bison`], they follow the order of Bison's token numbers.
    pub grammar: Grammar,
    /// The part of the grammar that automata are built from.
    pub useful: Useful,
    /// The declarations that are about no one symbol or rule.
    pub settings: Settings,
    /// The `%reclassify` directives. No token is in two.
    pub reclassifications: Vec<Reclassification>,
    /// The tokens that are declared `%soft`, and where.
    pub soft_tokens: Vec<(SymbolId, Location)>,
    /// The first `?`, `*`, `+`, `(` or `%inline`. Without one, the rules are plain Bison.
    pub notation: Option<Location>,
    descriptions: Vec<(SymbolId, String)>,
    symbols: Vec<SymbolInfo>,
    rules: Vec<RuleInfo>,
    written: Option<Box<Spec>>,
}

impl Spec {
    /// The file, and then those that it includes.
    pub fn sources(&self) -> impl Iterator<Item = &Source> {
        [&self.source].into_iter().chain(&self.included)
    }

    /// The spec before inlining, which has the same symbols. Only its rules have actions; see
    /// [`RuleInfo::pieces`]. If nothing is inlined, it is this one.
    pub fn written(&self) -> &Spec {
        self.written.as_deref().unwrap_or(self)
    }

    /// What the file says of `symbol`.
    pub fn symbol(&self, symbol: SymbolId) -> &SymbolInfo {
        &self.symbols[symbol.index()]
    }

    /// What the file says of `rule`.
    pub fn rule(&self, rule: RuleId) -> &RuleInfo {
        &self.rules[rule.index()]
    }

    /// The name to show to the user of a parser: the alias in its quotes, or else the name.
    pub fn display_name(&self, symbol: SymbolId) -> String {
        let alias = self.symbol(symbol).alias.as_ref();
        alias.map_or_else(|| self.grammar.name(symbol).to_owned(), Literal::to_string)
    }

    /// The number of rules that Bison reports: the useful ones, with those for mid-rule actions
    /// and without start rules.
    pub fn reported_rule_count(&self) -> usize {
        self.useful.rules().filter(|&rule| !self.grammar.is_start_rule(rule)).count()
    }

    /// Refuses a rule that names the end of input, which only an LR parser can read and go on.
    pub fn require_implicit_end(&self) -> Result<(), Diagnostic> {
        let mut rules = self.useful.rules().filter(|&rule| !self.grammar.is_start_rule(rule));
        let rule = rules.find(|&rule| self.grammar.right(rule).contains(&SymbolId::END));
        rule.map_or(Ok(()), |rule| {
            let message = "only an LR method allows the end of input in a rule";
            Err(Diagnostic::error(self.rule(rule).location.clone(), message)
                .help("leave it out; it always follows the start symbol"))
        })
    }

    /// The symbols that `$1`, `$2` and so on stand for in the action of `rule`.
    pub fn symbols_in_scope(&self, rule: RuleId) -> &[SymbolId] {
        match self.rule(rule).mid_rule {
            Some(MidRule { holder, preceding }) => &self.grammar.right(holder)[..preceding],
            None => self.grammar.right(rule),
        }
    }
}

/// What a file says of a symbol. Its name is in the [`Grammar`].
#[derive(Clone, Debug)]
pub struct SymbolInfo {
    /// Where a token is declared, or a nonterminal has its first rule; failing that, the first
    /// mention. For a predefined symbol that is never mentioned, the first `%%`.
    pub location: Location,
    /// The identifier it has in the file. `$end` has one if a token is numbered 0.
    pub identifier: Option<String>,
    /// The literal that it is, if it has no identifier.
    pub literal: Option<Literal>,
    /// Its string alias.
    pub alias: Option<Literal>,
    /// The string that is its alias or its literal, with escapes as the file spells them.
    pub string_location: Option<Location>,
    /// Whether the alias was written `_("so")`.
    pub alias_is_translatable: bool,
    /// Whether some rule writes it in quotes. An alias that no rule uses is often a description,
    /// such as `"end of line"`, and not the token's text.
    pub is_spelled_as_literal: bool,
    /// Its type, without the angle brackets.
    pub tag: Option<Location>,
    /// The token number it was given.
    pub number: Option<Number>,
    /// Where its precedence is declared.
    pub precedence_location: Option<Location>,
    /// The `%destructor` that applies: its own, its type's, or that for `<*>` or `<>`.
    pub destructor: Option<Action>,
    /// The `%printer` that applies, chosen in the same way.
    pub printer: Option<Action>,
    /// The `%placeholder` that applies, chosen in the same way.
    pub placeholder: Option<Action>,
    /// Whether it stands for a mid-rule action. It is named `@n` if its value is used, else `$@n`.
    pub is_mid_rule: bool,
    /// Whether it is declared `%inline`.
    pub is_inline: bool,
    /// What it stands for, if the notation made it. Its parts have lesser ids.
    pub helper: Option<Helper>,
    /// The parameters that its tag may name, each with its argument.
    pub bindings: Vec<(String, SymbolId)>,
}

impl SymbolInfo {
    /// Whether trees show it.
    pub fn has_node(&self) -> bool {
        !self.is_mid_rule && !self.is_inline && self.helper.is_none()
    }
}

/// What a file says of a rule.
#[derive(Clone, Debug)]
pub struct RuleInfo {
    /// Its number as in Bison: from 1, a mid-rule action before its holder, useless rules last.
    /// Start rules have 0.
    pub number: usize,
    /// Its right side without the final action; for an empty one, the `:` or `|` before it.
    pub location: Location,
    /// Its left side.
    pub left_location: Location,
    /// Each symbol of its right side.
    pub symbol_locations: Vec<Location>,
    /// The `[name]`s in its right side, each with the place of its symbol, from 0.
    pub labels: Vec<(usize, Location)>,
    /// The name after its `%as`.
    pub name: Option<Location>,
    /// Its action.
    pub action: Option<Action>,
    /// What a helper's rule does in place of an action.
    pub build: Option<Build>,
    /// The rules of [`Spec::written`] that it is made of. Empty if it is one of them itself.
    pub pieces: Vec<Piece>,
    /// Where it stands, if it is the empty rule made for a mid-rule action.
    pub mid_rule: Option<MidRule>,
    /// The token after its `%prec`.
    pub precedence_location: Option<Location>,
    /// Its `%dprec`.
    pub dynamic_precedence: Option<Number>,
    /// The function named by its `%merge`.
    pub merge: Option<Location>,
    /// Its own `%expect` and `%expect-rr`.
    pub expect: Expectation,
}

impl RuleInfo {
    /// The `[name]` of the symbol at `place`.
    pub fn label(&self, place: usize) -> Option<&str> {
        let index = self.labels.binary_search_by_key(&place, |label| label.0).ok()?;
        Some(self.labels[index].1.text())
    }
}

/// The place of a mid-rule action.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MidRule {
    /// The rule it is written in.
    pub holder: RuleId,
    /// How many symbols of that rule come before it.
    pub preceding: usize,
}

/// The numbers of conflicts that a file, or a rule, says it has.
#[derive(Clone, Debug, Default)]
pub struct Expectation {
    /// `%expect`
    pub shift_reduce: Option<Number>,
    /// `%expect-rr`
    pub reduce_reduce: Option<Number>,
}

impl Expectation {
    /// The number for one kind of conflict.
    pub fn get(&self, kind: ConflictKind) -> Option<&Number> {
        match kind {
            ConflictKind::ShiftReduce => self.shift_reduce.as_ref(),
            ConflictKind::ReduceReduce => self.reduce_reduce.as_ref(),
        }
    }

    /// Whether either number is given.
    pub fn is_given(&self) -> bool {
        self.shift_reduce.is_some() || self.reduce_reduce.is_some()
    }

    fn set(&mut self, kind: ConflictKind, number: &Number) {
        match kind {
            ConflictKind::ShiftReduce => self.shift_reduce = Some(number.clone()),
            ConflictKind::ReduceReduce => self.reduce_reduce = Some(number.clone()),
        }
    }
}

/// A block of code that may refer to values and locations.
#[derive(Clone, Debug)]
pub struct Action {
    /// The block, with its braces.
    pub code: Location,
    /// The references outside strings and comments, in order.
    pub references: Vec<Reference>,
    /// Whether it is a GLR predicate, `%?{ … }`.
    pub is_predicate: bool,
}

/// A `$…` or `@…` in an action.
#[derive(Clone, Debug)]
pub struct Reference {
    /// Offsets into the text of [`Action::code`].
    pub range: Range<usize>,
    /// Whether it is `$` or `@`.
    pub kind: ReferenceKind,
    /// What it refers to, names resolved.
    pub target: Target,
    /// The type in `$<type>1`.
    pub tag: Option<Location>,
}

/// What a reference asks of its symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ReferenceKind {
    /// `$`
    Value,
    /// `@`
    Location,
}

/// The symbol that a reference is to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    /// `$$`: the left side, or in a mid-rule action the action itself.
    Result,
    /// `$n`: from 1, a position in [`Spec::symbols_in_scope`]. Zero and below reach down the stack.
    Position(i32),
}

/// The error for saying again what may be said only once.
fn repeated(what: String, again: &Location, first: &Location) -> Diagnostic {
    Diagnostic::error(again.clone(), format!("{what} is given twice"))
        .also(first.clone(), "first given here")
        .help("remove one of the two")
}
