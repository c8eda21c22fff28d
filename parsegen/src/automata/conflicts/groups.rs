//! Puts conflicts that have a common root into groups, so that each root is reported once. For
//! example, all the conflicts between the operators of `expr` are one group.

use shiftwork_common::sort::{group_by_key, sort_by_key};
use shiftwork_common::{Severity, SortedSet};

use super::expect::Policy;
use super::{Cause, Choice, Explanation};
use crate::model::grammar::{Grammar, RuleId, SymbolId, TokenId};

/// What the conflicts of a group have in common.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Root {
    /// The rules of this symbol do not say which operator binds tighter.
    Operators(SymbolId),
    /// This rule could be reduced, or a token shifted.
    Rule(RuleId),
    /// Either rule could be reduced.
    Rules(RuleId, RuleId),
}

/// Conflicts with one root.
pub(super) struct Group<'a> {
    /// The one to show.
    pub shown: &'a Explanation,
    /// All of them.
    pub members: Vec<&'a Explanation>,
    /// The rules that lose, in order.
    pub rules: SortedSet<RuleId>,
    pub tokens: SortedSet<TokenId>,
    pub is_operators: bool,
    /// None if they are expected.
    pub severity: Option<Severity>,
}

/// The groups, in the order of their rules.
pub(super) fn group<'a>(
    grammar: &Grammar,
    choices: &[Choice],
    explanations: &'a [Explanation],
    policy: &Policy<'_>,
) -> Vec<Group<'a>> {
    let mut by_root = Vec::new();
    for (choice, explanation) in choices.iter().zip(explanations) {
        let root = root(grammar, choice, explanation);
        let group = Group {
            shown: explanation,
            rules: vec![choice.rule].into(),
            tokens: vec![choice.token].into(),
            is_operators: matches!(root, Root::Operators(_)),
            members: vec![explanation],
            severity: policy.severity(choice),
        };
        by_root.push(((root, group.class()), group));
    }

    // Rules of one symbol that meet the same tokens have one root too.
    let mut by_family = Vec::new();
    for ((root, class), mut same) in group_by_key(by_root) {
        let mut group = same.remove(0);
        same.into_iter().for_each(|other| group.absorb(other));
        let family = match root {
            Root::Rule(rule) => Root::Rule(grammar.rules_of(grammar.left(rule))[0]),
            _ => root,
        };
        by_family.push(((family, class), group));
    }
    let mut groups: Vec<Group<'_>> = Vec::new();
    for (_, family) in group_by_key(by_family) {
        let first = groups.len();
        for group in family {
            match groups[first..].iter_mut().find(|it| group.tokens.is_subset(&it.tokens)) {
                Some(earlier) => earlier.absorb(group),
                None => groups.push(group),
            }
        }
    }
    sort_by_key(&mut groups, |group| group.rules.first().copied());
    groups
}

impl Group<'_> {
    /// What conflicts must agree on to share a message. An unknown cause is most likely an
    /// ambiguity.
    fn class(&self) -> (Cause, bool) {
        let cause = Some(self.shown.cause).filter(|&cause| cause != Cause::Unknown);
        (cause.unwrap_or(Cause::Ambiguous), self.severity.is_some())
    }

    fn absorb(&mut self, other: Self) {
        let obscurity = |it: &Explanation| {
            let sizes = it.derivations.iter().map(|it| it.as_ref().map(|it| it.steps.len()));
            (it.cause, sizes.sum::<Option<usize>>().unwrap_or(usize::MAX), it.example.len())
        };
        if obscurity(other.shown) < obscurity(self.shown) {
            self.shown = other.shown;
        }
        self.rules.append(other.rules);
        self.tokens.append(other.tokens);
        self.members.extend(other.members);
    }
}

fn root(grammar: &Grammar, choice: &Choice, explanation: &Explanation) -> Root {
    if let Some(preferred) = choice.preferred {
        return Root::Rules(preferred, choice.rule);
    }
    let operand = grammar.left(choice.rule);
    let shifting = grammar.rule_of(explanation.items[0]);
    // The operator is a token of the operand's rule, or has a nonterminal or a group of its own.
    let operator = match (grammar.dot(explanation.items[0]), grammar.right(shifting)) {
        (1, &[first, token, ..]) if first == operand && grammar.left(shifting) == operand => {
            Some(token)
        }
        (0, [_]) => Some(grammar.left(shifting)),
        _ => None,
    };
    let applies = |operator| {
        grammar
            .rules_of(operand)
            .iter()
            .any(|&rule| grammar.right(rule).starts_with(&[operand, operator]))
    };
    let is_operator =
        grammar.right(choice.rule).last() == Some(&operand) && operator.is_some_and(applies);
    if is_operator { Root::Operators(operand) } else { Root::Rule(choice.rule) }
}
