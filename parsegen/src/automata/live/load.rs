//! Loads a [`Spec`] into a live grammar, by finding the changes that make the two equal.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::Rule;
use super::engine::store::{Change, Declaration, RESERVED, Store};
use crate::automata::link::is_description;
use crate::model::grammar::SymbolId;
use crate::reading::spec::Spec;

/// The changes that give `store` the symbols and rules of `spec`, in its order.
pub fn difference(store: &Store, spec: &Spec) -> Vec<Change> {
    let grammar = &spec.grammar;
    let own = grammar.rules().filter(|&rule| !grammar.is_start_rule(rule));
    let last_terminal = |rule| grammar.last_terminal(grammar.right(rule));
    let has_default_precedence = (own.clone())
        .all(|rule| grammar.precedence_symbol(rule).is_some() || last_terminal(rule).is_none());
    // An editor loads a large grammar at each keystroke, and nearly all of its rules are known. So
    // each name is looked up once, and a rule is spelled out only if it has to be inserted.
    let find = |name| store.find(name).filter(|&it| store.name(it) == name);
    let known = Vec::from_iter(grammar.symbols().map(|symbol| find(grammar.name(symbol))));

    let (mut insertions, mut latest, mut rank) = (Vec::new(), None, 0);
    // A rule that is written twice counts once.
    let (mut kept, mut new) = (FxHashSet::default(), FxHashSet::default());
    let mut key = Vec::new();
    for rule in own {
        let symbols = [grammar.left(rule)].into_iter().chain(grammar.right(rule).iter().copied());
        let is_written =
            |it: &SymbolId| !has_default_precedence || last_terminal(rule) != Some(*it);
        let precedence =
            grammar.precedence_symbol(rule).filter(is_written).map(|it| grammar.name(it));
        let spelled = || {
            let names = symbols.clone().map(|symbol| grammar.name(symbol).into());
            Rule::from_parts(names.collect(), precedence.map(Arc::from))
        };
        key.clear();
        key.extend(symbols.clone().map_while(|symbol| known[symbol.index()]));
        let id = store.rule_with(&key).filter(|_| key.len() > grammar.right(rule).len());
        if !id.map_or_else(|| new.insert(spelled().without_precedence()), |id| kept.insert(id)) {
            continue;
        }
        match id.map(|id| (id, store.rule(id))) {
            Some((id, old)) if old.text.precedence() == precedence && Some(old.rank) > latest => {
                latest = Some(old.rank);
                insertions.extend((old.rank != rank).then_some(Change::Renumber(id, rank)));
            }
            _ => insertions.push(Change::Insert(spelled(), Some(rank))),
        }
        rank += 1;
    }
    // Deletions go first, while names and aliases still mean what they did.
    let deleted = store.rules().into_iter().filter(|id| !kept.contains(id));
    let mut changes = Vec::from_iter(deleted.map(|id| Change::Delete(store.rule(id).text.clone())));

    let names: FxHashSet<&str> = grammar.symbols().map(|symbol| grammar.name(symbol)).collect();
    for symbol in store.symbols().into_iter().filter(|&it| !names.contains(store.name(it))) {
        changes.push(Change::Precedence(store.name(symbol).into(), None));
        changes.push(Change::Declare(store.name(symbol).into(), None));
    }
    let entry = |symbol: SymbolId| known[symbol.index()].map(|it| store.symbol(it));
    for symbol in grammar.symbols().skip(RESERVED.len()) {
        let (name, declaration) = (grammar.name(symbol), Some(declaration(spec, symbol)));
        if entry(symbol).is_none_or(|entry| entry.declaration != declaration) {
            changes.push(Change::Declare(name.into(), declaration));
        }
    }
    for symbol in grammar.symbols() {
        let (name, precedence) = (grammar.name(symbol), grammar.precedence(symbol));
        if entry(symbol).and_then(|entry| entry.precedence) != precedence {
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
