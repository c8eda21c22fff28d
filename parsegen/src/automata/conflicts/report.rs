//! Reports explained conflicts. Each group of conflicts with a common root gets one diagnostic, which
//! shows the clearest example among them.

use shiftwork_common::sort::sort_by_key;
use shiftwork_common::{
    Change, Collect, Diagnostic, Diagnostics, Fix, Placement, Severity, join_words,
};

use super::expect::{Policy, count_of, directive};
use super::groups::{Group, group};
use super::places::ConflictPlaces;
use super::{Cause, Choice, ConflictKind, Counts, Derivation, Explanation, Options, advice};
use crate::model::grammar::{Grammar, SymbolId};
use crate::reading::spec::{Places, Spec};

/// Without `explain`, groups past this many are only counted.
const MOST_GROUPS: usize = 20;
/// A group points at so many rules beside the one in its example.
const MOST_OTHER_RULES: usize = 5;
/// A derivation with more steps is not drawn.
const LARGEST_DRAWN: usize = 200;

/// The first of `choices` have `explanations`.
pub(super) fn report(
    spec: &Spec,
    choices: &[Choice],
    explanations: &[Explanation],
    policy: &Policy<'_>,
    options: &Options,
    diagnostics: &mut Diagnostics,
) {
    let groups = group(&spec.grammar, choices, explanations, policy);
    let most = if options.explain { groups.len() } else { groups.len().min(MOST_GROUPS) };
    let (shown, others) = groups.split_at(most);
    let places = ConflictPlaces::new(spec);
    let mut found: Vec<Diagnostic> =
        shown.iter().map(|group| describe(spec, &places, group, options)).collect_vec();

    let unexplained = &choices[explanations.len()..];
    let advice = match unexplained {
        [] => "`parsegen check --explain` shows them all",
        _ => "settle the conflicts above first",
    };
    // Each kind is counted apart, as the user may have made an error of only one.
    for kind in [ConflictKind::ShiftReduce, ConflictKind::ReduceReduce] {
        let groups = others.iter().filter(|group| group.shown.kind == kind);
        let groups = groups
            .map(|it| (spec.grammar.rule_of(it.shown.items[1]), it.members.len(), it.severity));
        let singles = unexplained.iter().filter(|choice| choice.kind() == kind);
        let mut rest = groups.chain(singles.map(|it| (it.rule, 1, policy.severity(it))));
        let Some((first, ..)) = rest.clone().next() else { continue };
        let count: usize = rest.clone().map(|(_, count, _)| count).sum();
        let message = format!("this and other rules have {count} more {} conflicts", kind.name());
        let is_error = rest.any(|(.., severity)| severity == Some(Severity::Error));
        let summary = if is_error { Diagnostic::error } else { Diagnostic::warning };
        let location = match others.iter().find(|group| group.shown.kind == kind) {
            Some(group) => places.of(group.shown, 1).location,
            None => Places::new(spec).of_rule(first).location,
        };
        found.push(summary(location, message).category(kind.category()).help(advice));
    }
    let is_unexpected = groups.iter().any(|group| group.severity.is_some());
    if let (Some(last), Some(counts), true) = (found.last_mut(), policy.undeclared, is_unexpected) {
        let (directives, fix) = acceptance(counts);
        last.notes.push(format!(
            "help: to accept the grammar's conflicts as they are, write {directives}"
        ));
        found = found.into_iter().map(|diagnostic| diagnostic.fix(fix.clone())).collect_vec();
    }
    diagnostics.extend(found);
}

/// The directives that accept `counts`, for a message and as a fix.
fn acceptance(counts: Counts) -> (String, Fix) {
    let (mut quoted, mut changes) = (Vec::new(), Vec::new());
    for kind in [ConflictKind::ShiftReduce, ConflictKind::ReduceReduce] {
        if counts.get(kind) > 0 {
            let directive = directive(kind, counts.get(kind));
            quoted.push(format!("`{directive}`"));
            changes.push(Change::Declare(directive, Placement::Grammar));
        }
    }
    let directives = quoted.join(" and ");
    let title = format!("Accept the conflicts: add {directives}");
    (directives, Fix { title, changes })
}

fn describe(
    spec: &Spec,
    places: &ConflictPlaces<'_>,
    group: &Group<'_>,
    options: &Options,
) -> Diagnostic {
    let grammar = &spec.grammar;
    let shown = group.shown;
    let [preferred, other] = [0, 1].map(|side| places.of(shown, side));
    let tokens: Vec<&str> =
        group.tokens.iter().map(|&token| grammar.token_name(token)).collect_vec();
    let expected = if group.severity.is_none() { ", as expected" } else { "" };
    let message = format!(
        "{} on {}{expected}",
        count_of(group.members.len(), shown.kind),
        join_words(&tokens, "and")
    );

    let (chosen, actions) = match shown.kind {
        ConflictKind::ShiftReduce => ("the parser shifts this instead", ["shift", "reduce"]),
        ConflictKind::ReduceReduce => ("the parser reduces this instead", ["reduce", "or reduce"]),
    };
    let chosen = if spec.is_glr() { "the parser tries this too" } else { chosen };
    let severity = group.severity.unwrap_or(Severity::Warning);
    let mut diagnostic =
        Diagnostic { severity, ..Diagnostic::error(other.location.clone(), message) }
            .category(shown.kind.category())
            .here("this could be reduced")
            .also(preferred.location.clone(), chosen)
            .note(cause(grammar, shown));

    let mut members = group.members.clone();
    sort_by_key(&mut members, |member| member.items[1]);
    let mut marked = vec![other.location.clone()];
    for location in members.iter().map(|member| places.of(member, 1).location) {
        if marked.len() > MOST_OTHER_RULES {
            break;
        } else if !marked.contains(&location) {
            marked.push(location.clone());
            diagnostic = diagnostic.also(location, "this has such conflicts too");
        }
    }
    diagnostic = preferred.relate(other.relate(diagnostic));

    let is_drawn = shown.cause == Cause::Ambiguous || options.explain;
    for ((item, derivation), action) in shown.items.iter().zip(&shown.derivations).zip(actions) {
        let mut note = format!("{action} by `{}`", grammar.item_text(*item));
        for line in derivation.iter().flat_map(|it| illustrate(grammar, it, is_drawn)) {
            note.push_str(&format!("\n    {line}"));
        }
        diagnostic = diagnostic.note(note);
    }
    if shown.cause == Cause::Ambiguous || shown.derivations.iter().all(Option::is_none) {
        diagnostic = diagnostic.note(format!("example: {}", shown.example));
    }
    if shown.cause == Cause::Unknown && !options.explain {
        diagnostic = diagnostic.help("`parsegen check --explain` searches longer");
    }
    #[cfg(feature = "cli")]
    let diagnostic =
        super::fixes::by_precedence(spec, group).into_iter().fold(diagnostic, Diagnostic::fix);
    diagnostic.help(advice::advise(spec, group))
}

fn illustrate(grammar: &Grammar, derivation: &Derivation, is_drawn: bool) -> Vec<String> {
    if is_drawn && derivation.steps.len() <= LARGEST_DRAWN {
        derivation.draw(grammar)
    } else {
        vec![derivation.text(grammar)]
    }
}

fn cause(grammar: &Grammar, shown: &Explanation) -> String {
    let token = grammar.token_name(shown.token);
    match shown.cause {
        Cause::Ambiguous => {
            let derivation = shown.derivations[0].as_ref();
            match derivation.and_then(|derivation| derivation.root(grammar)) {
                None | Some(SymbolId::ACCEPT) => "cause: the grammar is ambiguous".to_owned(),
                Some(root) => format!("cause: `{}` is ambiguous", grammar.name(root)),
            }
        }
        Cause::MergedStates => format!(
            "cause: the method confuses contexts; in any one, only one action can be right on {token}"
        ),
        Cause::Lookahead => format!("cause: the right action depends on what comes after {token}"),
        Cause::Unknown => {
            format!(
                "cause: unknown; an ambiguity, or the action depends on what comes after {token}"
            )
        }
    }
}
