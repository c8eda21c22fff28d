//! Writes a live grammar as the text of a `.y` file, which gives the same automaton when it is read
//! back.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};
use shiftwork_common::literal::Literal;

use super::engine::store::{RESERVED, Store, Symbol};
use crate::automata::lr::Method;

pub fn text(store: &Store, method: Method) -> String {
    let (symbols, names) = (store.symbols(), written_names(store));
    let mut lines = Vec::new();
    lines.extend((method == Method::Lalr).then(|| "%define lr.type lalr".to_owned()));
    lines.extend(store.no_default_precedence.then(|| "%no-default-prec".to_owned()));
    lines.extend(names.get(&Symbol::END).map(|name| format!("%token {name} 0")));
    let name = |symbol: Symbol| names.get(&symbol).map_or(store.name(symbol), String::as_str);
    let mut levels = BTreeMap::new();
    for &symbol in [Symbol::END, Symbol::ERROR].iter().chain(&symbols) {
        let entry = store.symbol(symbol);
        let alias = entry.declaration.as_ref().and_then(|it| it.alias.as_ref());
        let alias = alias.map_or(String::new(), |alias| format!(" {alias}"));
        // A string after `%token` would be read as an alias.
        if symbol.index() >= RESERVED.len()
            && entry.rules.is_empty()
            && !name(symbol).starts_with('"')
        {
            let directive = if entry.is_terminal { "%token" } else { "%nterm" };
            lines.push(format!("{directive} {}{alias}", name(symbol)));
        }
        if let Some(precedence) = entry.precedence.filter(|_| entry.is_terminal) {
            let line = levels
                .entry(precedence.level)
                .or_insert_with(|| String::from(precedence.associativity.directive()));
            *line += &format!(" {}", name(symbol));
        }
    }
    lines.extend(levels.into_values());
    let starts: Vec<&str> = store.starts.iter().map(|&it| name(store.rule(it).right[0])).collect();
    lines.extend((!starts.is_empty()).then(|| format!("%start {}", starts.join(" "))));
    lines.push("%%".into());

    // A rule spells a token by its alias if that is its text, which is how a reader knows.
    let spelled = |&symbol: &Symbol| {
        let declaration = store.symbol(symbol).declaration.as_ref();
        match declaration.is_some_and(|it| it.alias_is_text) && store.symbol(symbol).is_terminal {
            true => store.display_name(symbol),
            false => name(symbol).to_owned(),
        }
    };
    let rules = store.rules();
    for group in rules.chunk_by(|&first, &second| store.rule(first).left == store.rule(second).left)
    {
        lines.push(format!("\n{}", name(store.rule(group[0]).left)));
        for (index, rule) in group.iter().map(|&rule| store.rule(rule)).enumerate() {
            let mut words: Vec<String> = rule.right.iter().map(spelled).collect();
            words.extend(words.is_empty().then(|| "%empty".into()));
            if let Some(token) = rule.precedence {
                // What has rules has no precedence, and nor has `error`, as a rule.
                let token = if store.symbol(token).is_terminal { name(token) } else { "error" };
                words.push(format!("%prec {token}"));
            }
            lines.push(format!("    {} {}", if index == 0 { ':' } else { '|' }, words.join(" ")));
        }
        lines.push("    ;".into());
    }
    lines.join("\n") + "\n"
}

/// Unused identifiers for the symbols whose names a file cannot hold, such as `$@1`.
fn written_names(store: &Store) -> FxHashMap<Symbol, String> {
    let is_part = |part: char| part.is_ascii_alphanumeric() || "_.-".contains(part);
    let is_valid = |name: &str| {
        let starts_well =
            name.starts_with(|it: char| it.is_ascii_alphabetic() || "_.".contains(it));
        starts_well && name.chars().all(is_part) || Literal::parse(name).is_ok()
    };
    let end = store.symbol(Symbol::END);
    let needs_end = end.uses.len() > store.starts.len() || end.precedence.is_some();
    let (mut names, mut taken) = (FxHashMap::default(), FxHashSet::default());
    for symbol in needs_end.then_some(Symbol::END).into_iter().chain(store.symbols()) {
        if !is_valid(store.name(symbol)) {
            let stem = format!("_{}", store.name(symbol).replace(|it| !is_part(it), ""));
            let numbered = (2..).map(|number| format!("{stem}_{number}"));
            let mut candidates = [stem.clone()].into_iter().chain(numbered);
            let free = candidates.find(|it| store.find(it).is_none() && taken.insert(it.clone()));
            names.extend(free.map(|name| (symbol, name)));
        }
    }
    names
}
