//! A group of conflicts in; out, what to do about it, in a sentence.
//!
//! Precedence is suggested only where the grammar may be ambiguous. Where the right action depends
//! on later input, it would silence the conflict by dropping valid sentences.

use super::report::Group;
use super::{Cause, ConflictKind};
use crate::grammar::{Grammar, SymbolId};
use crate::spec::Spec;

pub(super) fn advise(spec: &Spec, group: &Group<'_>) -> String {
    let grammar = &spec.grammar;
    let rule = grammar.rule_of(group.shown.items[1]);
    if let Some(method) = group.shown.removed_by {
        return format!("the `{method}` method does not have this conflict");
    }
    let is_mid_rule = |&item: &_| spec.rule(grammar.rule_of(item)).mid_rule.is_some();
    match (group.shown.cause, group.shown.kind) {
        (Cause::Lookahead | Cause::Unknown, _) if group.shown.items.iter().any(is_mid_rule) => {
            "a mid-rule action makes the parser choose its rule early; move it further right"
                .to_owned()
        }
        (Cause::Lookahead, _) | (Cause::Unknown, ConflictKind::ReduceReduce) => format!(
            "put the choice off by writing out `{}` where it is used, or have the scanner tell the \
             cases apart",
            grammar.name(grammar.left(rule))
        ),
        (_, ConflictKind::ReduceReduce) => {
            "precedence cannot choose between two rules; change them so that only one fits"
                .to_owned()
        }
        (_, ConflictKind::ShiftReduce) if group.is_operators => for_operators(grammar, group),
        (_, ConflictKind::ShiftReduce) if group.rules.len() == 1 => for_one_rule(grammar, group),
        (_, ConflictKind::ShiftReduce) => {
            for_one_rule(grammar, group) + "; do the same for the other rules"
        }
    }
}

const SAME_LEVEL: &str =
    "`%precedence` cannot choose within a level; write `%left` to reduce, or `%right` to shift";

fn for_operators(grammar: &Grammar, group: &Group<'_>) -> String {
    let of_rules = group.rules.iter().filter_map(|&rule| grammar.precedence_symbol(rule));
    let operators = group.tokens.iter().map(|&token| grammar.symbol(token)).chain(of_rules);
    let mut advice = Vec::new();
    match unranked(grammar, operators).as_slice() {
        [] => {}
        [one] => advice.push(format!("declare `%left {one}` or `%right {one}`")),
        several => advice.push(format!(
            "declare `%left {}`, with a line of its own further down for what binds tighter",
            several.join(" ")
        )),
    }
    if let Some(&rule) = group.rules.iter().find(|&&rule| grammar.precedence_symbol(rule).is_none())
    {
        advice
            .push(format!("give `{}` the level of a token with `%prec`", grammar.rule_text(rule)));
    }
    if advice.is_empty() { SAME_LEVEL.to_owned() } else { advice.join("; ") }
}

fn for_one_rule(grammar: &Grammar, group: &Group<'_>) -> String {
    let rule = grammar.rule_of(group.shown.items[1]);
    let tokens: Vec<SymbolId> = group.tokens.iter().map(|&token| grammar.symbol(token)).collect();
    let own = grammar.precedence_symbol(rule);
    let (marker, name) = match own {
        Some(own) => (String::new(), grammar.name(own).to_owned()),
        None => {
            let left = grammar.name(grammar.left(rule)).to_uppercase();
            let name = format!("END_OF_{}", left.trim_start_matches(['$', '@']));
            (format!("end the rule with `%prec {name}`; then, "), name)
        }
    };
    let is_ranked = grammar.rule_precedence(rule).is_some();
    let meets_itself = own.is_some_and(|own| tokens.contains(&own));
    if !is_ranked && meets_itself && tokens.len() == 1 {
        return format!("declare `%right {name}` to shift, or `%left {name}` to reduce");
    }

    let mut declarations = Vec::new();
    if !is_ranked {
        let kind = if meets_itself { "%right" } else { "%precedence" };
        let ranked = tokens.iter().filter_map(|&it| Some((grammar.precedence(it)?.level, it)));
        let place = ranked.min().map(|(_, it)| format!(" above the line of {}", grammar.name(it)));
        declarations.push(format!("`{kind} {name}`{}", place.unwrap_or_default()));
    }
    let others = unranked(grammar, tokens.into_iter().filter(|&token| Some(token) != own));
    if !others.is_empty() {
        let place = if is_ranked { format!("the line of {name}") } else { "that".to_owned() };
        declarations.push(format!("`%precedence {}` below {place}", others.join(" ")));
    }
    if declarations.is_empty() {
        return SAME_LEVEL.to_owned();
    }
    format!("{marker}to shift, declare {}; to reduce, swap the lines", declarations.join(" and "))
}

/// The names of those `symbols` that have no precedence, in order and each once.
fn unranked(grammar: &Grammar, symbols: impl Iterator<Item = SymbolId>) -> Vec<&str> {
    let mut symbols: Vec<SymbolId> =
        symbols.filter(|&it| grammar.precedence(it).is_none()).collect();
    symbols.sort_unstable();
    symbols.dedup();
    // `$end` cannot be written, but every grammar may call it `YYEOF`.
    symbols
        .into_iter()
        .map(|it| if it == SymbolId::END { "YYEOF" } else { grammar.name(it) })
        .collect()
}
