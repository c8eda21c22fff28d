//! Warns of symbols that derive themselves, of rules that lose all their conflicts and so are never
//! reduced, and of precedence that settles no conflict.

use shiftwork_common::sort::sort_by_key;
use shiftwork_common::{Collect, Diagnostic, Diagnostics, join_words};

use super::{CYCLES, Options, USELESS_PRECEDENCE};
use crate::automata::lr::Automaton;
use crate::model::analysis;
use crate::model::grammar::{Grammar, RuleId, SymbolId, TokenId};
use crate::reading::spec::{Places, Spec};

/// One lost shift can cut off a hundred rules, and a cycle can be as long.
const MOST_SHOWN: usize = 10;

/// What an automaton makes use of. This is all that the warnings need to know of it.
pub(crate) struct Usage {
    /// By rule, whether some state reduces by it.
    pub is_reduced: Vec<bool>,
    /// By symbol, whether its precedence matters.
    is_ranking: Vec<bool>,
}

impl Usage {
    pub fn nothing(grammar: &Grammar) -> Self {
        let (rules, symbols) = (grammar.rule_count(), grammar.symbol_count());
        Self { is_reduced: vec![false; rules], is_ranking: vec![false; symbols] }
    }

    pub(super) fn of(spec: &Spec, automaton: &Automaton) -> Self {
        let (grammar, mut usage) = (&spec.grammar, Self::nothing(&spec.grammar));
        for state in automaton.states() {
            for reduction in &state.reductions {
                usage.is_reduced[reduction.rule.index()] |= !reduction.tokens.is_empty();
            }
            state.decisions.iter().for_each(|it| usage.compare(grammar, it.token, it.rule));
            for conflict in &state.conflicts {
                for &rule in &conflict.rules {
                    usage.is_reduced[rule.index()] |= spec.is_glr();
                    // The advice on a conflict that stands may well rely on the half that is declared.
                    if conflict.shifts {
                        usage.compare(grammar, conflict.token, rule);
                    }
                }
            }
        }
        usage
    }

    /// Takes note that the precedence of `token` is compared with that of `rule`.
    pub fn compare(&mut self, grammar: &Grammar, token: TokenId, rule: RuleId) {
        for symbol in grammar.precedence_symbol(rule).into_iter().chain([grammar.symbol(token)]) {
            self.is_ranking[symbol.index()] = true;
        }
    }
}

pub(crate) fn lint(spec: &Spec, usage: &Usage, options: &Options, diagnostics: &mut Diagnostics) {
    cycles(spec, diagnostics);
    rules_never_reduced(spec, &usage.is_reduced, diagnostics);
    // Real grammars have dozens of these, harmless, so they share one warning.
    if options.lints_precedence {
        let is_useless = |symbol: SymbolId| !usage.is_ranking[symbol.index()];
        diagnostics.extend(precedence_warning(spec, "precedence", "%token", is_useless));
    }
}

fn cycles(spec: &Spec, diagnostics: &mut Diagnostics) {
    let places = Places::new(spec);
    for rules in analysis::loops(&spec.grammar, &spec.useful).cycles {
        let name = spec.grammar.name(spec.grammar.left(rules[0]));
        let location = |rule| places.of_rule(rule).location;
        let warning = Diagnostic::warning(location(rules[0]), format!("`{name}` derives itself"));
        let warning = places.of_rule(rules[0]).relate(warning);
        let others = rules[1..].iter().take(MOST_SHOWN);
        diagnostics.push(
            others
                .fold(warning, |warning, &rule| warning.also(location(rule), "by way of this"))
                .category(CYCLES)
                .note("whatever it matches has endlessly many trees")
                .help("make one of these rules take at least one token"),
        );
    }
}

fn rules_never_reduced(spec: &Spec, is_reduced: &[bool], diagnostics: &mut Diagnostics) {
    let (grammar, places) = (&spec.grammar, Places::new(spec));
    let is_lost = |rule: &_| !grammar.is_start_rule(*rule) && !is_reduced[rule.index()];
    let lost = spec.useful.rules().filter(is_lost).collect_vec();
    for (index, &rule) in lost.iter().enumerate().take(MOST_SHOWN) {
        let mut message = format!("the rule `{}` is never reduced", grammar.rule_text(rule));
        if index + 1 == MOST_SHOWN && lost.len() > MOST_SHOWN {
            message.push_str(&format!(", nor are {} more", lost.len() - MOST_SHOWN));
        }
        diagnostics.push(
            places
                .of_rule(rule)
                .diagnostic(|at| Diagnostic::warning(at, message))
                .note("wherever it could apply, a conflict is settled against it")
                .help("remove the rule, or the conflict"),
        );
    }
}

/// The warnings of Bison's `-Wprecedence`, which is stricter. It counts only conflicts that are
/// settled, and it expects `%precedence` wherever the associativity settles none.
#[cfg(feature = "cli")]
pub(crate) fn idle_precedence(spec: &Spec, automaton: &Automaton) -> Vec<Diagnostic> {
    use crate::model::grammar::Associativity;

    let grammar = &spec.grammar;
    let [mut by_level, mut by_associativity] =
        [(); 2].map(|()| vec![false; grammar.symbol_count()]);
    for decision in automaton.states().iter().flat_map(|state| &state.decisions) {
        let Some(ranking) = grammar.precedence_symbol(decision.rule) else { continue };
        let pair = [grammar.symbol(decision.token), ranking];
        let [first, second] = pair.map(|symbol| grammar.precedence(symbol).map(|it| it.level));
        let used = if first == second { &mut by_associativity } else { &mut by_level };
        pair.into_iter().for_each(|symbol| used[symbol.index()] = true);
    }
    let is_idle = |it: SymbolId| !by_level[it.index()] && !by_associativity[it.index()];
    let needs_level_only = |it: SymbolId| {
        let associativity = grammar.precedence(it).map(|it| it.associativity);
        !is_idle(it)
            && !by_associativity[it.index()]
            && associativity != Some(Associativity::Unspecified)
    };
    let levels = precedence_warning(spec, "precedence", "%token", is_idle);
    let others = precedence_warning(spec, "associativity", "%precedence", needs_level_only);
    levels.into_iter().chain(others).collect()
}

/// One warning for all the symbols whose precedence or associativity `is_useless`.
fn precedence_warning(
    spec: &Spec,
    what: &str,
    directive: &str,
    is_useless: impl Fn(SymbolId) -> bool,
) -> Option<Diagnostic> {
    let grammar = &spec.grammar;
    let declared =
        |symbol: SymbolId| Some((symbol, spec.symbol(symbol).precedence_location.as_ref()?));
    let mut useless =
        grammar.symbols().filter_map(declared).filter(|it| is_useless(it.0)).collect_vec();
    sort_by_key(&mut useless, |(_, location)| location.order());
    let names: Vec<&str> = useless.iter().map(|&(symbol, _)| grammar.name(symbol)).collect_vec();
    let message = format!("the {what} of {} settles no conflict", join_words(&names, "and"));
    let help =
        format!("use `{directive}`, so that a later conflict is reported and not silently settled");
    Some(
        Diagnostic::warning(useless.first()?.1.clone(), message)
            .category(USELESS_PRECEDENCE)
            .help(help),
    )
}
