//! Compares the conflicts of an automaton with the spec's `%expect` directives. That decides which
//! conflicts are reported, and whether as warnings or as errors.
//!
//! The numbers in existing grammars were counted by Bison under LALR(1). Splitting states changes
//! them, so a number that holds under LALR(1) is never an error, whatever the method.

use std::cell::LazyCell;

use shiftwork_common::code::Language;
use shiftwork_common::{Diagnostic, Fix, IndexMap, Placement, Severity};

use super::{Choice, ConflictKind, Counts, Options};
use crate::automata::lr::{self, Automaton, Method};
use crate::model::grammar::RuleId;
use crate::reading::spec::{Flag, Number, Spec};

const KINDS: [ConflictKind; 2] = [ConflictKind::ShiftReduce, ConflictKind::ReduceReduce];

pub(super) struct Policy<'a> {
    spec: &'a Spec,
    /// By kind; none for conflicts that are expected.
    severities: [Option<Severity>; 2],
    /// The numbers to declare, if the spec has none.
    pub undeclared: Option<Counts>,
    /// The complaints about wrong numbers.
    pub mismatches: Vec<Diagnostic>,
}

impl<'a> Policy<'a> {
    pub fn new(
        spec: &'a Spec,
        automaton: &Automaton,
        method: Method,
        agrees_with_lalr: bool,
        options: &Options,
    ) -> Self {
        let tally = Tally::of(automaton);
        let under_lalr = LazyCell::new(|| {
            let other = (!agrees_with_lalr).then_some(Method::Lalr)?;
            lr::build(&spec.grammar, other, options.state_limit).ok().as_ref().map(Tally::of)
        });
        let expect = &spec.settings.expect;
        // A GLR parser loses no sentence to a conflict, so only a wrong `%expect` is an error.
        let is_strict = options.strict && !spec.is_glr();
        let mut policy = Self {
            spec,
            severities: [Some(if is_strict { Severity::Error } else { Severity::Warning }); 2],
            undeclared: (!expect.is_given()).then_some(tally.total),
            mismatches: Vec::new(),
        };

        for kind in KINDS {
            let Some((expected, number)) = expected(spec, kind) else { continue };
            let found = tally.total.get(kind);
            let holds_under_lalr =
                || under_lalr.as_ref().is_some_and(|it| it.total.get(kind) == expected);
            policy.severities[kind as usize] = if found == expected {
                None
            } else if holds_under_lalr() {
                // A stronger method only has LALR's conflicts over again; a weaker one has others.
                (method < Method::Lalr).then_some(Severity::Warning)
            } else {
                let mismatch = mismatch("the grammar", kind, found, expected, number);
                let mut mismatch = mismatch.fix(policy.acceptance(kind, found));
                if kind == ConflictKind::ReduceReduce && lets_stale_number_stand(spec, found) {
                    (mismatch.severity, mismatch.category) = (Severity::Warning, None);
                }
                let severity = mismatch.severity;
                policy.mismatches.push(mismatch);
                Some(severity)
            };
        }

        for rule in spec.grammar.rules().filter(|&rule| spec.rule(rule).expect.is_given()) {
            for kind in KINDS {
                let Some(number) = spec.rule(rule).expect.get(kind) else { continue };
                let (expected, found) = (number.value as usize, tally.of_rule(rule, kind));
                let holds = |tally: &Tally| tally.of_rule(rule, kind) == expected;
                if !holds(&tally) && !under_lalr.as_ref().is_some_and(holds) {
                    let mismatch = mismatch("this rule", kind, found, expected, number);
                    policy.mismatches.push(mismatch.fix_by_writing(&found.to_string()));
                }
            }
        }
        policy
    }

    /// The fix that makes the grammar expect `count` conflicts of one kind.
    fn acceptance(&self, kind: ConflictKind, count: usize) -> Fix {
        let directive = directive(kind, count);
        let Some(number) = self.spec.settings.expect.get(kind) else {
            return Fix::declare(directive, Placement::Grammar);
        };
        let title = format!("Write `{directive}`");
        Fix { title, ..Fix::replace(number.location.clone(), &count.to_string()) }
    }

    /// How to report a conflict; not at all if it is expected.
    pub fn severity(&self, choice: &Choice) -> Option<Severity> {
        let is_expected =
            |rule| self.spec.rule(rule).expect.get(choice.kind()).is_some_and(|it| it.value > 0);
        self.severities[choice.kind() as usize].filter(|_| !choice.rules().all(is_expected))
    }
}

/// The number of conflicts of one kind that the spec allows, and the directive that says so. As in
/// Bison, `%expect` alone allows no reduce/reduce conflict and, under GLR, the other way round.
fn expected(spec: &Spec, kind: ConflictKind) -> Option<(usize, &Number)> {
    let expect = &spec.settings.expect;
    let implying = match kind {
        ConflictKind::ShiftReduce => expect.reduce_reduce.as_ref().filter(|_| is_glr(spec)),
        ConflictKind::ReduceReduce => expect.shift_reduce.as_ref(),
    };
    let given = expect.get(kind).map(|number| (number.value as usize, number));
    given.or(implying.map(|number| (0, number)))
}

/// Without GLR, Bison passes over `%expect-rr`, so a wrong one is only a warning where Bison would
/// take the grammar: if it has no such conflict, or if it is in C and has no `%expect` to forbid one.
fn lets_stale_number_stand(spec: &Spec, found: usize) -> bool {
    let is_free = spec.language == Language::C && spec.settings.expect.shift_reduce.is_none();
    !is_glr(spec) && (found == 0 || is_free)
}

fn is_glr(spec: &Spec) -> bool {
    spec.settings.flag(Flag::GlrParser).is_some()
}

fn mismatch(
    who: &str,
    kind: ConflictKind,
    found: usize,
    expected: usize,
    at: &Number,
) -> Diagnostic {
    let message = format!("{who} has {}, but expects {expected}", count_of(found, kind));
    let directive = directive(kind, found);
    let help = if found < expected {
        format!("write `{directive}`")
    } else {
        format!("remove the new conflicts, or write `{directive}` if they are meant")
    };
    Diagnostic::error(at.location.clone(), message).category(kind.category()).help(help)
}

/// `1 shift/reduce conflict`
pub(super) fn count_of(count: usize, kind: ConflictKind) -> String {
    format!("{count} {} conflict{}", kind.name(), if count == 1 { "" } else { "s" })
}

/// `%expect 1`
pub(super) fn directive(kind: ConflictKind, count: usize) -> String {
    match kind {
        ConflictKind::ShiftReduce => format!("%expect {count}"),
        ConflictKind::ReduceReduce => format!("%expect-rr {count}"),
    }
}

/// The conflicts of an automaton, in all and by rule.
struct Tally {
    total: Counts,
    by_rule: IndexMap<RuleId, Counts>,
}

impl Tally {
    fn of(automaton: &Automaton) -> Self {
        let mut by_rule: IndexMap<RuleId, Counts> = IndexMap::default();
        for conflict in automaton.states().iter().flat_map(|state| &state.conflicts) {
            for &rule in &conflict.rules {
                let counts = by_rule.or_default(rule);
                counts.shift_reduce += usize::from(conflict.shifts);
                counts.reduce_reduce += conflict.rules.len() - 1;
            }
        }
        Self { total: Counts::of(automaton), by_rule }
    }

    fn of_rule(&self, rule: RuleId, kind: ConflictKind) -> usize {
        self.by_rule.get(&rule).map_or(0, |counts| counts.get(kind))
    }
}
