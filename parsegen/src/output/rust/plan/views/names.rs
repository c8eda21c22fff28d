//! Gives the views, their variants and their methods names in Rust's style. No two names in one
//! scope are the same, whatever the grammar calls its symbols.

use shiftwork_common::sort::sort_by_key;
use shiftwork_common::{Collect, IndexMap, IndexSet, rust};

use super::pattern::valued_places;
use crate::model::grammar::{RuleId, SymbolId};
use crate::reading::spec::Spec;

/// The words of `name`, in lower case. `if_stmt`, `IfStmt`, `IF_STMT` and `if-stmt` have the same.
fn words(name: &str) -> Vec<String> {
    let (bytes, mut words) = (name.as_bytes(), vec![String::new()]);
    for (index, byte) in bytes.iter().enumerate() {
        let is_lower = |at: usize| bytes.get(at).is_some_and(u8::is_ascii_lowercase);
        let is_hump =
            byte.is_ascii_uppercase() && (is_lower(index.wrapping_sub(1)) || is_lower(index + 1));
        if is_hump || !byte.is_ascii_alphanumeric() {
            words.push(String::new());
        }
        let letter = byte.is_ascii_alphanumeric().then(|| char::from(byte.to_ascii_lowercase()));
        words.last_mut().expect("there is a word").extend(letter);
    }
    words.retain(|word| !word.is_empty());
    if words.is_empty() { vec!["underscore".into()] } else { words }
}

/// `name` as the name of a type or a variant.
pub fn camel_case(name: &str) -> String {
    words(name).iter().map(|word| word[..1].to_ascii_uppercase() + &word[1..]).collect_string()
}

/// `name` as the name of a method.
pub fn snake_case(name: &str) -> String {
    words(name).join("_")
}

/// The names of one scope of the generated code.
pub struct Scope {
    /// What the generated code needs for itself.
    reserved: &'static [&'static str],
    /// What stands between a name and the number that makes it unique.
    joint: &'static str,
    /// Each name that is taken, with the last number that has been tried after it.
    taken: IndexMap<String, usize>,
}

impl Scope {
    pub fn of_types() -> Self {
        let reserved = &["AnyNode", "N", "Visitor", "Walk"];
        Self { reserved, joint: "", taken: IndexMap::default() }
    }

    pub fn of_variants() -> Self {
        Self { reserved: &[], ..Self::of_types() }
    }

    pub fn of_methods() -> Self {
        Self { reserved: &["cast", "node", "yy_new"], joint: "_", taken: IndexMap::default() }
    }

    /// Takes `wanted`. A keyword or a reserved name gets a `_`, and a name that is taken a number.
    pub fn take(&mut self, wanted: &str) -> String {
        let mut name = rust::identifier(wanted);
        name.extend(self.reserved.contains(&wanted).then_some('_'));
        let first = name.clone();
        while self.taken.contains_key(&name) {
            let number = self.taken.or_default(first.clone());
            *number += 1;
            name = rust::identifier(&format!("{wanted}{}{number}", self.joint));
        }
        self.taken.insert(name.clone(), 1);
        name
    }

    /// Takes all that is `wanted`. Those that are marked as the user's own choice come first.
    pub fn take_all(mut self, wanted: &[(String, bool)]) -> Vec<String> {
        let mut names = vec![String::new(); wanted.len()];
        for is_chosen in [true, false] {
            let pairs = names.iter_mut().zip(wanted).filter(|(_, it)| it.1 == is_chosen);
            pairs.for_each(|(name, wanted)| *name = self.take(&wanted.0));
        }
        names
    }
}

/// The names of the variants for the `alternatives` of one nonterminal, each of which is given by its
/// first rule. `name_of` gives the name of a symbol.
///
/// Without `%as`, an alternative is named after its first token, or else its first other symbol. If
/// that gives several one name, each adds a symbol that the others lack, as in `If` and `IfElse`.
pub fn variants(
    spec: &Spec,
    alternatives: &[RuleId],
    name_of: &dyn Fn(SymbolId) -> String,
) -> Vec<String> {
    let candidates = |&rule: &RuleId| match &spec.rule(rule).name {
        Some(name) => vec![camel_case(name.text())],
        None => {
            telling_symbols(spec, rule).into_iter().map(|it| camel_case(&name_of(it))).collect_vec()
        }
    };
    let candidates: Vec<Vec<String>> = alternatives.iter().map(candidates).collect_vec();
    // How many of the alternatives that start with one name have another.
    let mut counts: IndexMap<(&str, &str), usize> = IndexMap::default();
    for names in &candidates {
        for name in IndexSet::from_iter(names).iter() {
            *counts.or_default((&names[0], name)) += 1;
        }
    }
    let wanted = |(names, &rule): (&Vec<String>, &RuleId)| {
        let Some(first) = names.first() else { return ("Empty".into(), false) };
        let own = names.iter().find(|name| counts[&(&**first, &***name)] == 1);
        let addition = own.filter(|own| *own != first).map_or("", String::as_str);
        (format!("{first}{addition}"), spec.rule(rule).name.is_some())
    };
    Scope::of_variants().take_all(&candidates.iter().zip(alternatives).map(wanted).collect_vec())
}

/// The symbols that could name `rule`, the best first: its tokens, then the tokens that stand for its
/// notation, then its nonterminals, and last its own left side.
fn telling_symbols(spec: &Spec, rule: RuleId) -> Vec<SymbolId> {
    let (grammar, mut ranked) = (&spec.grammar, Vec::new());
    for &written in grammar.right(rule).iter().filter(|&&it| !spec.symbol(it).is_mid_rule) {
        let Some(symbol) = named_part(spec, written) else { continue };
        let rank = (symbol == grammar.left(rule), !grammar.is_terminal(symbol), symbol != written);
        ranked.push((rank, symbol));
    }
    sort_by_key(&mut ranked, |&(rank, _)| rank);
    ranked.into_iter().map(|(_, symbol)| symbol).collect_vec()
}

/// `symbol` if it has a name. For notation, it is the first symbol that gives it its value.
fn named_part(spec: &Spec, mut symbol: SymbolId) -> Option<SymbolId> {
    while spec.symbol(symbol).helper.is_some() {
        let parts = spec.grammar.rules_of(symbol).iter().flat_map(|&rule| {
            valued_places(spec, rule).into_iter().map(move |it| spec.grammar.right(rule)[it])
        });
        // A helper's parts have lesser ids, apart from those that make it recursive.
        let is_progress = |part: &SymbolId| *part < symbol || spec.symbol(*part).helper.is_none();
        symbol = parts.into_iter().find(is_progress)?;
    }
    Some(symbol)
}
