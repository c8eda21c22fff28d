//! The facts of a report as JSON. `script/elements.js` declares the same types for the script.
//!
//! Symbols, rules and states go by their indices. Large grammars repeat the same long lists of tokens
//! and of targets in many states, so each list is stored once and goes by its index too.

use rustc_hash::FxHashMap;
use serde_json::{Value, json};
use shiftwork_common::Diagnostics;

use super::{MOST_MOVES, Sample};
use crate::automata::conflicts::{Checked, Explanation};
use crate::automata::ll1::predict;
use crate::automata::lr::{Method, State, StateId};
use crate::model::analysis::first_follow;
use crate::model::derivation::{Derivation, Step};
use crate::model::grammar::{Grammar, ItemId, RuleId, SymbolId, TokenId, TokenSet};
use crate::reading::spec::Spec;
use crate::tools::show::lookaheads::Lookaheads;
use crate::tools::show::states::outcome_name;
use crate::tools::show::{in_order, nonterminals};

/// The most warnings of the grammar, and the most errors of the sample.
const MOST_MESSAGES: usize = 100;

#[derive(Default)]
struct Lists(FxHashMap<Vec<usize>, usize>);

impl Lists {
    fn add(&mut self, members: impl Iterator<Item = usize>) -> usize {
        let count = self.0.len();
        *self.0.entry(members.collect()).or_insert(count)
    }

    fn tokens(&mut self, grammar: &Grammar, tokens: &TokenSet) -> usize {
        self.add(in_order(tokens).map(|token| grammar.symbol(token).index()))
    }

    fn json(self) -> Value {
        let mut lists: Vec<_> = self.0.into_iter().collect();
        lists.sort_unstable_by_key(|list| list.1);
        lists.into_iter().map(|list| list.0).collect()
    }
}

fn indices(symbols: &[SymbolId]) -> Value {
    symbols.iter().map(|symbol| symbol.index()).collect()
}

pub(super) fn json(
    spec: &Spec,
    checked: &Checked,
    diagnostics: &Diagnostics,
    sample: Option<&Sample>,
) -> Value {
    let (grammar, mut lists) = (&spec.grammar, Lists::default());
    let sets = first_follow(grammar, grammar.rules());
    let symbol = |symbol: SymbolId| {
        let precedence = grammar
            .precedence(symbol)
            .map(|it| format!("level {}, {}", it.level, it.associativity.directive()));
        json!({
            "name": grammar.name(symbol),
            "alias": spec.symbol(symbol).alias.as_ref().map(ToString::to_string),
            "isToken": grammar.is_terminal(symbol),
            "precedence": precedence,
            "nullable": sets.nullable.contains(symbol),
            "first": lists.tokens(grammar, sets.first(symbol)),
            "follow": lists.tokens(grammar, sets.follow(symbol)),
            "rules": Value::from_iter(grammar.rules_of(symbol).iter().map(|rule| rule.index())),
        })
    };
    let symbols: Value = grammar.symbols().map(symbol).collect();
    let rule = |rule: RuleId| {
        json!({
            "number": spec.rule(rule).number,
            "line": spec.rule(rule).location.line(),
            "file": Some(&spec.rule(rule).location.source)
                .filter(|_| !spec.included.is_empty())
                .map(|source| source.file_name()),
            "left": grammar.left(rule).index(),
            "right": indices(grammar.right(rule)),
            "predict": lists.tokens(grammar, &predict(grammar, &sets, rule)),
            "useful": spec.useful.has_rule(rule),
        })
    };
    let rules: Value = grammar.rules().map(rule).collect();
    let lookaheads = Lookaheads::new(spec, &checked.automaton, checked.method);
    let states = checked.automaton.iter().map(|it| state(grammar, it, &lookaheads, &mut lists));
    let states: Value = states.collect();
    json!({
        "method": checked.method.name(),
        "conflictCount": checked.counts.shift_reduce + checked.counts.reduce_reduce,
        "ruleCount": spec.reported_rule_count(),
        "warnings": Value::from_iter(diagnostics.iter().take(MOST_MESSAGES).map(|it| it.render())),
        "nonterminals": indices(&nonterminals(spec)),
        "symbols": symbols,
        "rules": rules,
        "states": states,
        "conflicts": Value::from_iter(checked.conflicts.iter().map(|it| conflict(grammar, it))),
        "sample": sample.map(|sample| sample_json(spec, sample)),
        "lists": lists.json(),
    })
}

fn state(
    grammar: &Grammar,
    (id, state): (StateId, &State),
    lookaheads: &Lookaheads<'_>,
    lists: &mut Lists,
) -> Value {
    let token = |token: TokenId| grammar.symbol(token).index();
    let mut tokens_of =
        |item: ItemId| lookaheads.of(id, item).map(|set| lists.tokens(grammar, &set));
    let kernel = state
        .kernel
        .iter()
        .map(|&item| json!([grammar.rule_of(item).index(), grammar.dot(item), tokens_of(item)]));
    let kernel: Value = kernel.collect();
    // The rules of one nonterminal share their lookaheads, unless only the empty ones have any.
    let closure = state.gotos.iter().map(|&(symbol, _)| {
        let rule = grammar.rules_of(symbol).iter().find(|&&rule| !grammar.right(rule).is_empty());
        rule.and_then(|&rule| tokens_of(grammar.first_item(rule)))
    });
    let closure: Value = closure.collect();
    let reductions = state.reductions.iter().filter(|it| !it.tokens.is_empty());
    let reductions =
        reductions.map(|it| json!([it.rule.index(), lists.tokens(grammar, &it.tokens)]));
    let reductions: Value = reductions.collect();
    let decisions = state
        .decisions
        .iter()
        .map(|it| json!([token(it.token), it.rule.index(), outcome_name(it.outcome)]));
    json!({
        "symbol": state.accessing_symbol.map(SymbolId::index),
        "kernel": kernel,
        "closure": closure,
        "shifts": lists.add(state.shifts.iter().map(|shift| shift.1.index())),
        "gotos": lists.add(state.gotos.iter().map(|goto| goto.1.index())),
        "reductions": reductions,
        "decisions": Value::from_iter(decisions),
        "accepts": state.accepts,
    })
}

fn conflict(grammar: &Grammar, conflict: &Explanation) -> Value {
    let step = |step: &Step| match *step {
        Step::Symbol(symbol) => json!(["symbol", symbol.index()]),
        Step::Empty(symbol) => json!(["empty", symbol.index()]),
        Step::Reduce(rule) => json!(["reduce", rule.index()]),
        Step::Dot => json!(["dot", 0]),
    };
    let steps = |derivation: &Derivation| Value::from_iter(derivation.steps.iter().map(step));
    json!({
        "kind": conflict.kind.name(),
        "state": conflict.state.index(),
        "token": grammar.symbol(conflict.token).index(),
        "cause": conflict.cause.name(),
        "example": conflict.example,
        "removedBy": conflict.removed_by.map(Method::name),
        "items": conflict.items.map(|item| [grammar.rule_of(item).index(), grammar.dot(item)]),
        "derivations": conflict.derivations.each_ref().map(|it| it.as_ref().map(steps)),
    })
}

/// Each move that takes input brings it along, and what the scanner skipped before it.
fn sample_json(spec: &Spec, sample: &Sample) -> Value {
    let (numbering, mut read) = (spec.numbering(), 0);
    let text =
        |start: usize, end: usize| String::from_utf8_lossy(&sample.text[start..end.max(start)]);
    let steps = sample.steps.iter().take(MOST_MOVES).map(|step| {
        let symbol = numbering.symbols[step.token as usize].map(SymbolId::index);
        let mut value = json!({ "action": step.action, "state": step.state, "next": step.next, "token": symbol });
        if let Some(rule) = step.rule {
            value["rule"] = rule.into();
        }
        if let Some(span) = step.span {
            value["gap"] = text(read, span.start).into();
            value["text"] = text(span.start.max(read), span.end).into();
            read = read.max(span.end);
        }
        value
    });
    let steps: Value = steps.collect();
    let lines = shiftwork_runtime::LineIndex::new(&sample.text);
    let errors = sample
        .errors
        .iter()
        .take(MOST_MESSAGES)
        .map(|it| format!("{}: {it}", lines.position(it.span().start)));
    let more = sample.errors.len().saturating_sub(MOST_MESSAGES);
    let errors = errors.chain((more > 0).then(|| format!("and {more} more errors")));
    json!({
        "steps": steps,
        "omitted": sample.steps.len().saturating_sub(MOST_MOVES),
        "rest": text(read, sample.text.len().min(read + 1000)),
        "errors": Value::from_iter(errors),
    })
}
