//! The tables of a spec that has delimited start conditions.

use shiftwork_common::Collect;
use shiftwork_runtime::__private::{Delimited, Repeat, Role};

use crate::automata::scanner::Scanner;
use crate::model::action::{ConditionId, Effect};
use crate::model::pattern::Operation;
use crate::model::rule::Rule;

/// What a [`Delimited`] borrows.
#[derive(Clone, Debug)]
pub struct Condition {
    description: Option<String>,
    closer: (String, Option<String>),
    repeats: Vec<u32>,
    has_end_rule: bool,
}

impl Condition {
    /// The condition as the runtime reads it.
    pub fn borrow(&self) -> Delimited<'_> {
        Delimited {
            description: self.description.as_deref(),
            closer: (&self.closer.0, self.closer.1.as_deref()),
            repeats: &self.repeats,
            has_end_rule: self.has_end_rule,
        }
    }
}

/// Each start condition of `scanner`, or none if no condition is delimited.
pub(super) fn conditions(scanner: &Scanner) -> Vec<Condition> {
    let spec = &scanner.spec;
    let condition = |index: usize| {
        let id = ConditionId::new(index);
        let own = || (0..).zip(&scanner.rules).filter(|(_, rule)| rule.conditions.contains(&id));
        let closers = own().filter(|(_, rule)| rule.action.effects.contains(&Effect::Close));
        let description = spec.conditions[index].description.as_ref().map(|it| it.text().into());
        let mut spellings = closers.filter_map(|(_, rule)| spelling(scanner, rule));
        Condition {
            closer: spellings.next().filter(|_| description.is_some()).unwrap_or_default(),
            description,
            repeats: own().filter(|(_, rule)| rule.pattern.repeats()).map(|it| it.0).collect_vec(),
            has_end_rule: spec.rules.iter().any(|it| it.at_end && it.conditions.contains(&id)),
        }
    };
    (0..spec.conditions.len()).filter(|_| spec.has_delimiters()).map(condition).collect_vec()
}

/// `role` with the states that `entry` gives for the entries of the NFA.
pub(super) fn with_states(role: Role, entry: impl Fn(u32) -> u32) -> Role {
    match role {
        Role::None => role,
        Role::Remembers { name, before, group } => Role::Remembers {
            name,
            before: super::with_states(before, &entry),
            group: super::with_states(group, &entry),
        },
        Role::Repeats(repeat) => Role::Repeats(Repeat {
            before: entry(repeat.before),
            after: entry(repeat.after),
            tail: entry(repeat.tail),
            ..repeat
        }),
    }
}

/// How a message spells what `rule` matches: all of it, or the parts around its repeat.
fn spelling(scanner: &Scanner, rule: &Rule) -> Option<(String, Option<String>)> {
    match rule.pattern.named.as_deref().filter(|_| rule.pattern.repeats()) {
        Some(part) => {
            Some((shortest(scanner, &part.before)?, Some(shortest(scanner, &part.after)?)))
        }
        None => Some((shortest(scanner, &rule.pattern.head)?, None)),
    }
}

/// The shortest text that `operations` match, unless that depends on a choice.
fn shortest(scanner: &Scanner, operations: &[Operation]) -> Option<String> {
    let mut stack: Vec<Option<String>> = Vec::new();
    for &operation in operations {
        let text = match operation {
            Operation::Empty => Some(String::new()),
            Operation::Bytes(set) => {
                let set = scanner.nfa.byte_sets[set.index()];
                let only = set.iter().next().filter(|byte| set.len() == 1 && byte.is_ascii());
                only.map(|byte| char::from(byte).into())
            }
            Operation::Characters(_) => None,
            Operation::Concatenate => {
                let (right, left) = (stack.pop()?, stack.pop()?);
                left.zip(right).map(|(left, right)| left + &right)
            }
            Operation::Alternate => stack.pop().zip(stack.pop()).and(None),
            Operation::Star | Operation::Optional => stack.pop().map(|_| String::new()),
            Operation::Plus => stack.pop()?,
        };
        stack.push(text);
    }
    stack.pop()?
}
