//! Between live grammars and `.y` files: the changes that make a live grammar equal to a [`Spec`],
//! and the text of a live grammar.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use shiftwork_common::literal::Literal;

use super::Rule;
use super::engine::store::{Change, Declaration, RESERVED, Store, Symbol};
use crate::automaton::Method;
use crate::grammar::{Associativity, SymbolId};
use crate::link::is_description;
use crate::spec::Spec;

/// The changes that give `store` the symbols and rules of `spec`, in its order.
pub fn difference(store: &Store, spec: &Spec) -> Vec<Change> {
    let grammar = &spec.grammar;
    let (rules, has_default_precedence) = rules_of(spec);
    let mut old: FxHashMap<Rule, _> = store
        .rules()
        .into_iter()
        .map(|id| (store.rule(id).text.without_precedence(), id))
        .collect();

    let mut insertions = Vec::new();
    let mut latest = None;
    for (rank, rule) in (0..).zip(rules) {
        let kept = old.remove(&rule.without_precedence()).map(|id| (id, store.rule(id)));
        match kept.filter(|(_, entry)| entry.text == rule && Some(entry.rank) > latest) {
            Some((id, entry)) => {
                latest = Some(entry.rank);
                insertions.extend((entry.rank != rank).then_some(Change::Renumber(id, rank)));
            }
            None => insertions.push(Change::Insert(rule, Some(rank))),
        }
    }
    // Deletions go first, while names and aliases still mean what they did.
    let mut deleted: Vec<_> = old.into_iter().collect();
    deleted.sort_by_key(|&(_, id)| store.rule(id).rank);
    let mut changes: Vec<_> = deleted.into_iter().map(|(rule, _)| Change::Delete(rule)).collect();

    let names: FxHashSet<&str> = grammar.symbols().map(|symbol| grammar.name(symbol)).collect();
    for symbol in store.symbols().into_iter().filter(|&it| !names.contains(store.name(it))) {
        changes.push(Change::Precedence(store.name(symbol).into(), None));
        changes.push(Change::Declare(store.name(symbol).into(), None));
    }
    let entry =
        |name| store.find(name).filter(|&it| store.name(it) == name).map(|it| store.symbol(it));
    for symbol in grammar.symbols().skip(RESERVED.len()) {
        let (name, declaration) = (grammar.name(symbol), Some(declaration(spec, symbol)));
        if entry(name).is_none_or(|entry| entry.declaration != declaration) {
            changes.push(Change::Declare(name.into(), declaration));
        }
    }
    for symbol in grammar.symbols() {
        let (name, precedence) = (grammar.name(symbol), grammar.precedence(symbol));
        if entry(name).and_then(|entry| entry.precedence) != precedence {
            changes.push(Change::Precedence(name.into(), precedence));
        }
    }
    if has_default_precedence == store.no_default_precedence {
        changes.push(Change::DefaultPrecedence(has_default_precedence));
    }
    let starts: Vec<_> =
        grammar.starts().iter().map(|it| grammar.name(it.symbol).to_owned()).collect();
    changes.extend((starts != store.start_names()).then_some(Change::Starts(starts)));
    changes.extend(insertions);
    changes
}

/// The rules of `spec`, each once, and whether they have the precedence of their last terminal.
fn rules_of(spec: &Spec) -> (Vec<Rule>, bool) {
    let grammar = &spec.grammar;
    let names: Vec<Arc<str>> = grammar.symbols().map(|it| grammar.name(it).into()).collect();
    let name = |symbol: &SymbolId| names[symbol.index()].clone();
    let own = grammar.rules().filter(|&rule| !grammar.is_start_rule(rule));
    let last_terminal = |rule| grammar.last_terminal(grammar.right(rule));
    let has_default = (own.clone())
        .all(|rule| grammar.precedence_symbol(rule).is_some() || last_terminal(rule).is_none());
    let rule = |rule| {
        let left = [grammar.left(rule)];
        let is_written = |symbol: &SymbolId| !has_default || last_terminal(rule) != Some(*symbol);
        let precedence = grammar.precedence_symbol(rule).filter(is_written);
        let symbols = left.iter().chain(grammar.right(rule)).map(name).collect();
        Rule::from_parts(symbols, precedence.as_ref().map(name))
    };
    let mut seen = FxHashSet::default();
    (own.map(rule).filter(|rule| seen.insert(rule.without_precedence())).collect(), has_default)
}

fn declaration(spec: &Spec, symbol: SymbolId) -> Declaration {
    let info = spec.symbol(symbol);
    let is_text =
        |alias| info.is_spelled_as_literal || !is_description(alias, info.identifier.as_deref());
    Declaration {
        alias: info.alias.clone(),
        alias_is_text: info.alias.as_ref().is_some_and(is_text),
        is_helper: !info.has_node(),
        is_nonterminal: !spec.grammar.is_terminal(symbol)
            && spec.grammar.rules_of(symbol).is_empty(),
    }
}

/// The grammar as a `.y` file.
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
            let line = levels.entry(precedence.level).or_insert_with(|| {
                String::from(match precedence.associativity {
                    Associativity::Left => "%left",
                    Associativity::Right => "%right",
                    Associativity::NonAssociative => "%nonassoc",
                    Associativity::Unspecified => "%precedence",
                })
            });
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
