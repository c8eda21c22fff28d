//! Gives a grammar's literal a rule in the start conditions where the spec has forgotten it.
//!
//! A literal that no action returns gets a rule ahead of all others when the spec is read. One that
//! an action returns only in some conditions, such as `'"'` in `<STRING>`, may be meant for just
//! those. So it gets a rule only where its text would otherwise be an error, and no input that had
//! tokens gets different ones.

use shiftwork_common::{Collect, Diagnostic, Diagnostics, IndexSet, PushAll};

use super::thompson::{Nfa, NodeId};
use crate::model::action::{ConditionId, Effect, Ending};
use crate::model::rule::Rule;
use crate::model::vocabulary::Vocabulary;
use crate::reading::spec::Spec;

/// Those of the `spare` rules that are needed, each with just the conditions that need it. `nfa` is
/// that of `rules`, and each spare rule comes with the text that it matches.
pub(super) fn needed(
    spec: &Spec,
    vocabulary: &Vocabulary,
    (rules, nfa): (&[Rule], &Nfa),
    spare: Vec<(Rule, Vec<u8>)>,
    diagnostics: &mut Diagnostics,
) -> Vec<Rule> {
    let mut needed = Vec::new();
    for (mut rule, text) in spare {
        let is_free =
            |condition: &ConditionId| !matches_prefix(nfa, 2 * condition.index() + 1, &text);
        if rule.conditions.first().is_some_and(|first| first.index() == 0 && !is_free(first)) {
            diagnostics.extend(shadowed(spec, vocabulary, rules, &rule));
        }
        rule.conditions.retain(is_free);
        needed.push_all((!rule.conditions.is_empty()).then_some(rule));
    }
    needed
}

/// Whether any rule of an `entry` matches the start of `text`.
fn matches_prefix(nfa: &Nfa, entry: usize, text: &[u8]) -> bool {
    let mut pending: Vec<(NodeId, usize)> =
        nfa.entries[entry].iter().map(|&it| (it, 0)).collect_vec();
    let mut seen = IndexSet::default();
    while let Some((node, length)) = pending.pop() {
        if !seen.insert(node.index() * (text.len() + 1) + length) {
            continue;
        }
        let node = &nfa.nodes[node.index()];
        if node.accepts && length > 0 {
            return true;
        }
        pending.push_all(node.edges.iter().filter_map(|edge| {
            match edge.label {
                None => Some((edge.target, length)),
                Some(set) => nfa.byte_sets[set.index()]
                    .contains(*text.get(length)?)
                    .then_some((edge.target, length + 1)),
            }
        }));
    }
    false
}

/// The warning for a literal whose text is something else in `INITIAL`. If the scanner itself enters
/// a condition that has the literal, the difference is taken to be meant.
fn shadowed(
    spec: &Spec,
    vocabulary: &Vocabulary,
    rules: &[Rule],
    spare: &Rule,
) -> Option<Diagnostic> {
    let Ending::Token(token) = spare.action.ending else { return None };
    let own = rules.iter().find(|rule| rule.action.named_tokens.contains(&token))?;
    let enters = |condition: &ConditionId| {
        let name = spec.conditions[condition.index()].name.as_str();
        let effects =
            [Effect::Begin, Effect::Push, Effect::Open, Effect::Defer].map(|it| it(*condition));
        let code = rules.iter().filter_map(|rule| rule.action.code.as_ref());
        rules.iter().any(|rule| rule.action.effects.iter().any(|it| effects.contains(it)))
            || code.chain(spec.outer_code()).any(|code| code.text().contains(name))
    };
    if own.conditions.iter().any(enters) || spec.options.switched("warn", false).is_some() {
        return None;
    }
    let (terminal, condition) =
        (vocabulary.terminal(token)?, &spec.conditions[own.conditions.first()?.index()].name);
    let message = format!("the scanner returns {terminal} in `{condition}`, but not in `INITIAL`");
    let advice = format!(
        "if the grammar needs it there too, start the rule with `<INITIAL,{condition}>`; \
         if not, `%option nowarn` turns this warning off"
    );
    Some(
        Diagnostic::warning(spare.location.clone(), message)
            .also(own.location.clone(), "the rule that returns it")
            .help(advice),
    )
}
