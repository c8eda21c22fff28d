//! Reports the symbols and rules that no sentence can use.

use shiftwork_common::{Diagnostic, IndexSet, PushAll};

use super::{Helper, Places, Spec};
use crate::model::analysis::{self, Useful};
use crate::model::grammar::{Grammar, SymbolId};
use crate::reading::syntax::ast::File;

fn derives_nothing(grammar: &Grammar, symbol: SymbolId) -> String {
    format!("`{}` derives no sentence", grammar.name(symbol))
}

fn remedy(grammar: &Grammar, symbol: SymbolId) -> &'static str {
    match grammar.rules_of(symbol) {
        [] => "write a rule for it",
        _ => "each of its rules needs a symbol that never ends; add one that stops the recursion",
    }
}

fn check_starts(spec: &Spec, useful: &Useful, found: &mut Vec<Diagnostic>) {
    let starts = spec.grammar.starts().iter().map(|start| start.symbol);
    found.push_all(starts.filter(|&start| !useful.is_productive(start)).map(|start| {
        let message = format!("the start symbol {}", derives_nothing(&spec.grammar, start));
        Diagnostic::error(spec.symbol(start).location.clone(), message)
            .help(remedy(&spec.grammar, start))
    }));
}

/// In a file with errors, reports only a start symbol that would derive no sentence however those
/// errors were mended. For that, each symbol that an error touches is taken to derive something.
pub(super) fn check_despite_errors(spec: &Spec, file: &File, found: &mut Vec<Diagnostic>) {
    let broken = file.rules().filter(|rules| rules.is_broken);
    let broken: IndexSet<&str> = broken.map(|rules| rules.left.location.text()).collect();
    let mut hopeful = spec.grammar.clone();
    for symbol in spec.grammar.nonterminals() {
        let name = spec.grammar.name(symbol).split('(').next().unwrap_or_default();
        if spec.grammar.rules_of(symbol).is_empty()
            || broken.contains(name)
            || file.damage.names.contains(name)
        {
            hopeful.add_rule(symbol, &[], None);
        }
    }
    // Alternatives that have lost their left side could belong to any symbol.
    if !file.damage.has_orphans {
        check_starts(spec, &analysis::useful(&hopeful), found);
    }
}

pub(super) fn check(spec: &Spec, found: &mut Vec<Diagnostic>) {
    let Spec { grammar, useful, .. } = spec;
    let (places, before) = (Places::new(spec), found.len());
    check_starts(spec, useful, found);
    if found.len() > before {
        return;
    }

    let mut is_mentioned = vec![false; grammar.symbol_count()];
    for rule in grammar.rules() {
        let right = grammar.right(rule);
        right.iter().for_each(|part| is_mentioned[part.index()] = true);
        // The rules of a useless symbol are covered by the warning about that symbol.
        let blamed = right.iter().position(|&part| !useful.is_productive(part));
        if let Some(position) = blamed.filter(|_| useful.has_symbol(grammar.left(rule))) {
            let place = places.along(rule, &spec.rule(rule).symbol_locations[position], &[]);
            let message = format!("the rule `{}` is useless", grammar.rule_text(rule));
            let warning = place
                .diagnostic(|at| Diagnostic::warning(at, message))
                .here(derives_nothing(grammar, right[position]));
            found.push(warning.help("mend that symbol, or remove this rule"));
        }
    }

    for symbol in grammar.nonterminals().filter(|&symbol| !useful.has_symbol(symbol)) {
        let info = spec.symbol(symbol);
        let is_only_declared = grammar.rules_of(symbol).is_empty() && !is_mentioned[symbol.index()];
        // What is wrong with a helper is wrong with its parts or its users, unless it has rules
        // of the user's own that never end.
        let is_covered =
            info.helper.is_some_and(|it| it != Helper::Instance || useful.is_productive(symbol));
        if info.is_mid_rule || is_only_declared || is_covered {
            continue;
        }
        let location = info.location.clone();
        found.push(if useful.is_productive(symbol) {
            let message =
                format!("`{}` cannot be reached from the start symbol", grammar.name(symbol));
            Diagnostic::warning(location, message)
                .help("use it in a rule, name it in `%start`, or remove it")
        } else {
            Diagnostic::warning(location, derives_nothing(grammar, symbol))
                .help(remedy(grammar, symbol))
        });
    }
}
