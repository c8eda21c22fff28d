//! The parts of a `.l` file: its options, definitions, start conditions, rules and code.
//!
//! They are collected from the syntax tree. Patterns and actions are only places in the file here.
//! The modules `pattern` and `actions` read what they mean.

mod collect;
mod habits;
mod options;
mod slips;

use std::sync::Arc;

use shiftwork_common::code::{self, Language};
use shiftwork_common::sort::sort_by_key;
use shiftwork_common::{
    Collect, Diagnostic, Diagnostics, Fix, IndexMap, IndexSet, Location, Placement, Source,
};

use crate::model::action::ConditionId;
use crate::reading::syntax::{self, Kind};
pub use collect::from_tree;
pub use options::Options;

/// A scanner spec.
#[derive(Debug)]
pub struct Spec {
    /// The file.
    pub source: Source,
    /// The language of its code.
    pub language: Language,
    /// What `%option` lines say.
    pub options: Options,
    /// The pattern of each name.
    pub definitions: IndexMap<String, Location>,
    /// The offsets of the patterns that have had an error already. They are not read again.
    pub(super) broken_patterns: IndexSet<usize>,
    /// The start conditions.
    pub conditions: Vec<Condition>,
    condition_ids: IndexMap<String, ConditionId>,
    has_delimiters: bool,
    /// The `%indent` lines, of which there should be at most one.
    pub indents: Vec<TokenList>,
    /// The `%brackets` lines.
    pub brackets: Vec<TokenList>,
    /// The rules in order, `<<EOF>>` rules among them.
    pub rules: Vec<Rule>,
    /// Code before the first `%%`, with `%top` blocks first.
    pub prologue: Vec<Location>,
    /// How many of those are `%top` blocks.
    pub top_blocks: usize,
    /// Code between the rules, which flex puts at the start of `yylex`.
    pub local_code: Vec<Location>,
    /// Code after the second `%%`.
    pub epilogue: Option<Location>,
    /// Whether it stands in for a spec that the user did not give, and so is never blamed.
    pub is_implied: bool,
}

/// A directive and the tokens that follow it.
#[derive(Debug)]
pub struct TokenList {
    /// The directive.
    pub directive: Location,
    /// Each name or literal.
    pub tokens: Vec<Location>,
}

/// A start condition.
#[derive(Debug)]
pub struct Condition {
    /// Its name.
    pub name: String,
    /// Whether only rules that name it apply in it.
    pub is_exclusive: bool,
    /// Where it is declared, unless it is `INITIAL`.
    pub location: Option<Location>,
    /// What messages call it. With a description it is *delimited*: once pushed, it must be popped.
    pub description: Option<Location>,
}

/// A pattern and its action.
#[derive(Debug)]
pub struct Rule {
    /// The start conditions that it names, ascending. With none, it applies in all inclusive ones.
    pub conditions: Arc<[ConditionId]>,
    /// The pattern, or `<<EOF>>`.
    pub pattern: Location,
    /// Whether it is an `<<EOF>>` rule.
    pub at_end: bool,
    /// The action, which may be empty. For `|`, it is the next rule's. One that has had an error
    /// is empty.
    pub action: Location,
}

impl Spec {
    /// The start condition called `name`.
    pub fn condition(&self, name: &str) -> Option<ConditionId> {
        self.condition_ids.get(name).copied()
    }

    /// The error for a `name` that is no start condition.
    pub(crate) fn undeclared_condition(&self, name: Location) -> Diagnostic {
        let text = name.text().to_owned();
        let known = self.conditions.iter().map(|condition| condition.name.as_str());
        Diagnostic::error(name, format!("start condition `{text}` is not declared"))
            .suggest(&text, known, format!("write `%x {text}` before the `%%`"))
            .fix(Fix::declare(format!("%x {text}"), Placement::Scanner))
    }

    fn add_condition(&mut self, location: Option<Location>, is_exclusive: bool) {
        let name = location.as_ref().map_or("INITIAL", Location::text).to_owned();
        self.condition_ids.insert(name.clone(), ConditionId::new(self.conditions.len()));
        self.conditions.push(Condition { name, is_exclusive, location, description: None });
    }

    /// Whether any start condition is delimited.
    pub fn has_delimiters(&self) -> bool {
        self.has_delimiters
    }

    /// The start conditions in which a rule applies that names `named`.
    pub fn applicable(&self, named: &[ConditionId]) -> Vec<ConditionId> {
        if !named.is_empty() {
            return named.to_vec();
        }
        let all = (0..self.conditions.len()).map(ConditionId::new);
        all.filter(|condition| !self.conditions[condition.index()].is_exclusive).collect_vec()
    }

    /// The code that stands outside functions.
    pub fn outer_code(&self) -> impl Iterator<Item = &Location> {
        self.prologue.iter().chain(&self.epilogue)
    }

    /// Whether that code is C.
    pub fn has_c_code(&self) -> bool {
        self.outer_code().any(|block| code::first_c_item(block).is_some())
    }
}

/// Reads a spec whose code may be in any language. See [`read_in`].
pub fn read(source: &Source, diagnostics: &mut Diagnostics) -> Option<Spec> {
    read_in(source, None, diagnostics)
}

/// Reads a spec whose code is in `language`, if that is known.
///
/// A file with errors still gives a spec, so that the same run can check its patterns and actions.
/// Building a scanner from it fails after those checks. The result is `None` only if the errors
/// were too many to read the file to its end.
pub fn read_in(
    source: &Source,
    language: Option<Language>,
    diagnostics: &mut Diagnostics,
) -> Option<Spec> {
    let mut found = Diagnostics::default();
    let (tree, language) = syntax::parse_with_language(source, language, &mut found);
    let spec = from_tree(&tree, language, &mut found);
    let is_cut_short = tree.root().child(Kind::Unread).is_some();
    if is_cut_short || found.has_too_many_errors() {
        diagnostics.append(found);
        return None;
    }
    let mut in_order = found.to_vec();
    sort_by_key(&mut in_order, |diagnostic| diagnostic.location().range.start);
    diagnostics.extend(in_order);
    Some(spec)
}
