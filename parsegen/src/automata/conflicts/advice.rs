//! Says in one sentence what the user can do about a group of conflicts.
//!
//! Precedence is suggested only where the grammar may be ambiguous. Where the right action depends
//! on later input, it would silence the conflict by dropping valid sentences.

use shiftwork_common::Collect;
use shiftwork_common::sort::sorted_set;

use super::groups::Group;
use super::{Cause, ConflictKind};
use crate::model::grammar::{Grammar, RuleId, SymbolId};
use crate::reading::spec::{Helper, Spec};

pub(super) fn advise(spec: &Spec, group: &Group<'_>) -> String {
    let advice = for_lr(spec, group);
    match (group.shown.cause, spec.is_glr()) {
        (Cause::Lookahead, false) => {
            advice + "; or write `%glr-parser`, and a GLR parser follows both until one fails"
        }
        (Cause::Lookahead, true) => {
            "the GLR parser follows both until one fails, so nothing needs to change".to_owned()
        }
        (Cause::Ambiguous, true) => {
            format!("{advice}; or choose a reading with `%dprec`, or keep both with `%merge`")
        }
        _ => advice,
    }
}

/// The advice that removes the conflict.
fn for_lr(spec: &Spec, group: &Group<'_>) -> String {
    let grammar = &spec.grammar;
    let rule = grammar.rule_of(group.shown.items[1]);
    if let Some(method) = group.shown.removed_by {
        return format!("the `{method}` method does not have this conflict");
    }
    let is_mid_rule = |&item: &_| spec.rule(grammar.rule_of(item)).mid_rule.is_some();
    let (left, helper) = (grammar.name(grammar.left(rule)), spec.symbol(grammar.left(rule)).helper);
    match (group.shown.cause, group.shown.kind) {
        (Cause::Lookahead | Cause::Unknown, _) if group.shown.items.iter().any(is_mid_rule) => {
            "a mid-rule action makes the parser choose its rule early; move it further right"
                .to_owned()
        }
        (Cause::Lookahead, _) | (Cause::Unknown, ConflictKind::ReduceReduce) => {
            let is_recursive = |&it: &RuleId| grammar.right(it).contains(&grammar.left(rule));
            let remedy = match helper {
                Some(Helper::Choice | Helper::List) => {
                    format!("letting both cases start with `{left}`")
                }
                _ if grammar.rules_of(grammar.left(rule)).iter().any(is_recursive) => {
                    format!("writing out `{left}` where it is used")
                }
                _ => format!("writing out `{left}` where it is used, as `%inline` does"),
            };
            format!("put the choice off by {remedy}, or have the scanner tell the cases apart")
        }
        (_, ConflictKind::ReduceReduce) => {
            "precedence cannot choose between two rules; change them so that only one fits"
                .to_owned()
        }
        (_, ConflictKind::ShiftReduce) if group.is_operators => for_operators(spec, group),
        (_, ConflictKind::ShiftReduce) => match rule_to_rank(spec, rule) {
            None => {
                format!("nothing marks where `{left}` ends; put a token there, or leave it out")
            }
            Some(ranked) if group.rules.len() == 1 => for_one_rule(grammar, ranked, group),
            Some(ranked) => {
                for_one_rule(grammar, ranked, group) + "; do the same for the other rules"
            }
        },
    }
}

/// The rule whose precedence can settle a conflict of `rule`. The user cannot edit that of a
/// helper, but a choice that ends a rule is written out once that helps.
pub(super) fn rule_to_rank(spec: &Spec, rule: RuleId) -> Option<RuleId> {
    let (grammar, left) = (&spec.grammar, spec.grammar.left(rule));
    let is_editable =
        |rule| spec.symbol(grammar.left(rule)).helper.is_none_or(|it| it == Helper::Instance);
    if is_editable(rule) {
        return Some(rule);
    }
    let mut users = spec.useful.rules().filter(|&it| grammar.right(it).contains(&left));
    let user = users.next().filter(|&user| is_editable(user))?;
    let is_last = |it| grammar.right(it).iter().rev().skip(1).all(|&symbol| symbol != left);
    (is_last(user) && users.all(is_last)).then_some(user)
}

const SAME_LEVEL: &str =
    "`%precedence` cannot choose within a level; write `%left` to reduce, or `%right` to shift";

fn for_operators(spec: &Spec, group: &Group<'_>) -> String {
    let grammar = &spec.grammar;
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
        let is_token =
            |&it: &RuleId| matches!(grammar.right(it), &[only] if grammar.is_terminal(only));
        let is_operator = |&&symbol: &&SymbolId| {
            !grammar.is_terminal(symbol) && grammar.rules_of(symbol).iter().all(is_token)
        };
        let prec = format!("give `{}` the level of a token with `%prec`", grammar.rule_text(rule));
        match grammar.right(rule).iter().find(is_operator).map(|&it| (spec.symbol(it), it)) {
            // A group is written out as soon as its tokens have a precedence.
            Some((info, _)) if info.helper == Some(Helper::Choice) && !advice.is_empty() => {}
            Some((info, symbol)) if info.has_node() => advice.push(format!(
                "{prec}, or that of each operator with `%inline {}`",
                grammar.name(symbol)
            )),
            _ => advice.push(prec),
        }
    }
    if advice.is_empty() { SAME_LEVEL.to_owned() } else { advice.join("; ") }
}

fn for_one_rule(grammar: &Grammar, rule: RuleId, group: &Group<'_>) -> String {
    let tokens: Vec<SymbolId> =
        group.tokens.iter().map(|&token| grammar.symbol(token)).collect_vec();
    let own = grammar.precedence_symbol(rule);
    let (marker, name) = match own {
        Some(own) => (String::new(), grammar.name(own).to_owned()),
        None => {
            let name = end_marker(grammar, rule);
            let which = match rule == grammar.rule_of(group.shown.items[1]) {
                true => "the rule".to_owned(),
                false => format!("`{}`", grammar.rule_text(rule)),
            };
            (format!("end {which} with `%prec {name}`; then, "), name)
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

/// A name for a token whose only use is to give `rule` a precedence.
pub(super) fn end_marker(grammar: &Grammar, rule: RuleId) -> String {
    let left = grammar.name(grammar.left(rule)).to_uppercase();
    let name = left.split('(').next().unwrap_or_default().trim_start_matches(['$', '@']);
    format!("END_OF_{name}")
}

/// The names of those `symbols` that have no precedence, in order and each once.
pub(super) fn unranked(grammar: &Grammar, symbols: impl Iterator<Item = SymbolId>) -> Vec<&str> {
    let symbols = sorted_set(symbols.filter(|&it| grammar.precedence(it).is_none()).collect_vec());
    // `$end` cannot be written, but every grammar may call it `YYEOF`.
    symbols
        .into_iter()
        .map(|it| if it == SymbolId::END { "YYEOF" } else { grammar.name(it) })
        .collect_vec()
}
