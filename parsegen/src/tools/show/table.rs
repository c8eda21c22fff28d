//! `--what table`: the ACTION and GOTO table, or the LL(1) table. A cell with a conflict lists all
//! its entries, and the first is the one that the parser takes.

use std::io::{self, Write};
use std::iter::once;

use serde_json::{Value, json};
use shiftwork_common::display::write_columns;

use super::{in_order, nonterminals, numbered_rules, write_with_list};
use crate::automata::ll1::{self, Alternative};
use crate::automata::lr::{Action, Automaton, Method, State, StateId};
use crate::model::grammar::{Grammar, RuleId, SymbolId, TokenId, TokenSet};
use crate::reading::spec::Spec;

const BAR: &str = "│";

fn tokens(spec: &Spec) -> Vec<TokenId> {
    let is_used = |&token: &TokenId| spec.useful.has_symbol(spec.grammar.symbol(token));
    in_order(&spec.grammar.tokens().filter(is_used).collect::<TokenSet>()).collect()
}

pub(super) fn rules(spec: &Spec) -> Vec<(usize, RuleId)> {
    let useful = numbered_rules(spec).into_iter().filter(|&rule| spec.useful.has_rule(rule));
    useful.map(|rule| (spec.rule(rule).number, rule)).collect()
}

pub(super) fn write_rules(
    output: &mut dyn Write,
    grammar: &Grammar,
    rules: &[(usize, RuleId)],
) -> io::Result<()> {
    writeln!(output)?;
    let row = |&(number, rule): &(usize, RuleId)| vec![number.to_string(), grammar.rule_text(rule)];
    write_columns(output, rules.iter().map(row))
}

fn rules_json(grammar: &Grammar, rules: &[(usize, RuleId)]) -> Value {
    let one = |&(number, rule): &(usize, RuleId)| json!({ "rule": number, "text": grammar.rule_text(rule) });
    rules.iter().map(one).collect()
}

/// `s4`, `r2`, `acc`, or several of them.
fn entries(spec: &Spec, state: &State, token: TokenId) -> Vec<String> {
    let chosen = state.action(token);
    let conflicts = state.conflicts.iter().filter(|conflict| conflict.token == token);
    let others = conflicts.flat_map(|conflict| &conflict.rules).map(|&rule| Action::Reduce(rule));
    let actions =
        chosen.into_iter().chain(others.filter(|&it| chosen.is_some_and(|chosen| chosen != it)));
    let entry = |action| match action {
        Action::Shift(target) => format!("s{}", target.index()),
        Action::Reduce(rule) => format!("r{}", spec.rule(rule).number),
        Action::Accept => "acc".into(),
    };
    actions.map(entry).collect()
}

/// The ACTION and GOTO table, and below it the rules by number.
pub fn write_lr_text(output: &mut dyn Write, spec: &Spec, automaton: &Automaton) -> io::Result<()> {
    let (grammar, tokens, mut symbols) = (&spec.grammar, tokens(spec), nonterminals(spec));
    symbols.retain(|&symbol| spec.useful.has_symbol(symbol));
    let row = |first: String,
               action: &dyn Fn(TokenId) -> String,
               goto: &dyn Fn(SymbolId) -> String| {
        let actions = tokens.iter().map(|&token| action(token));
        let gotos = symbols.iter().map(|&symbol| goto(symbol));
        [first, BAR.into()].into_iter().chain(actions).chain([BAR.into()]).chain(gotos).collect()
    };
    let title = |is_first: bool, title: &str| if is_first { title.into() } else { String::new() };
    let headers = [
        row(String::new(), &|it| title(it == tokens[0], "ACTION"), &|it| {
            title(it == symbols[0], "GOTO")
        }),
        row("state".into(), &|it| grammar.token_name(it).into(), &|it| grammar.name(it).into()),
    ];
    let states = automaton.iter().map(|(id, state)| {
        let goto = |symbol| state.goto(symbol).map_or(String::new(), |it| it.index().to_string());
        row(id.index().to_string(), &|token| entries(spec, state, token).join("/"), &goto)
    });
    write_columns(output, headers.into_iter().chain(states))?;
    write_rules(output, grammar, &rules(spec))
}

/// One row of the table.
pub(super) fn row_json(spec: &Spec, id: StateId, state: &State) -> Value {
    let grammar = &spec.grammar;
    let cells =
        grammar.tokens().map(|token| (grammar.token_name(token), entries(spec, state, token)));
    let gotos = state.gotos.iter().map(|&(symbol, target)| (grammar.name(symbol), target.index()));
    json!({
        "id": id.index(),
        "actions": Value::from_iter(cells.filter(|(_, entries)| !entries.is_empty())),
        "gotos": Value::from_iter(gotos),
    })
}

/// The ACTION and GOTO table for programs.
pub fn write_lr_json(
    output: &mut dyn Write,
    spec: &Spec,
    automaton: &Automaton,
    method: Method,
) -> io::Result<()> {
    let head = json!({ "method": method.name(), "rules": rules_json(&spec.grammar, &rules(spec)) });
    write_with_list(
        output,
        &head,
        "states",
        automaton.iter().map(|(id, state)| row_json(spec, id, state)),
    )
}

/// The numbers of the rules in `row` that predict `token`.
fn predicted(row: &[Alternative], token: TokenId) -> Vec<usize> {
    let mut found: Vec<&Alternative> = row.iter().filter(|it| it.predict.contains(token)).collect();
    found.sort_by_key(|alternative| !alternative.chosen.contains(token));
    found.iter().map(|alternative| alternative.number).collect()
}

fn ll1_rows(table: &ll1::Table) -> Vec<(&str, &[Alternative])> {
    let rows =
        table.rows.iter().map(|&(symbol, ref row)| (table.grammar.name(symbol), row.as_slice()));
    let mut rows: Vec<_> = rows.collect();
    rows.sort_by_key(|(_, row)| row[0].number);
    rows
}

fn ll1_rules(table: &ll1::Table) -> Vec<(usize, RuleId)> {
    let mut rules: Vec<_> = table.rows.values().flatten().map(|it| (it.number, it.rule)).collect();
    rules.sort_unstable();
    rules
}

/// The LL(1) table, and below it the rules by number.
pub fn write_ll1_text(output: &mut dyn Write, spec: &Spec, table: &ll1::Table) -> io::Result<()> {
    let tokens = tokens(spec);
    let row = |first: &str, cell: &dyn Fn(TokenId) -> String| {
        [first.into(), BAR.into()].into_iter().chain(tokens.iter().map(|&it| cell(it))).collect()
    };
    let header = row("", &|token| spec.grammar.token_name(token).into());
    let rows = ll1_rows(table).into_iter().map(|(name, alternatives)| {
        row(name, &|token| {
            let numbers = predicted(alternatives, token);
            numbers.iter().map(usize::to_string).collect::<Vec<_>>().join("/")
        })
    });
    write_columns(output, once(header).chain(rows))?;
    write_rules(output, &table.grammar, &ll1_rules(table))
}

/// The LL(1) table for programs.
pub fn ll1_json(spec: &Spec, table: &ll1::Table) -> Value {
    let (grammar, tokens) = (&table.grammar, tokens(spec));
    let rows = ll1_rows(table).into_iter().map(|(name, row)| {
        let cells = tokens.iter().map(|&token| (grammar.token_name(token), predicted(row, token)));
        (name, Value::from_iter(cells.filter(|(_, numbers)| !numbers.is_empty())))
    });
    let rules = rules_json(grammar, &ll1_rules(table));
    json!({ "method": "ll1", "rules": rules, "table": Value::from_iter(rows) })
}
