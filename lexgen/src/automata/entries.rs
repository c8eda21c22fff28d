//! Puts the rules of a scanner into one NFA, and decides where that is entered.
//!
//! Each start condition has two entries, for inside a line and for its start. Further entries match
//! parts of one rule on their own, so that the scanner can cut a match apart: at the `/` of trailing
//! context, or around a text that is remembered or repeated.

use shiftwork_common::PushAll;
use shiftwork_runtime::__private::{Cut, Repeat, Role};

use super::thompson::{Builder, Nfa, NodeId, TooLarge};
use crate::model::limits::Limits;
use crate::model::pattern::{Alphabet, NamedPart, Operation, Pattern};
use crate::model::rule::{Rule, RuleId};

/// Builds the NFA and settles each rule's cut and role, or names the rule at which the NFA grows too
/// large.
pub(super) fn nfa(
    rules: &mut [Rule],
    conditions: usize,
    alphabet: Alphabet,
    limits: Limits,
    for_c: bool,
) -> Result<Nfa, RuleId> {
    let mut builder = Builder::new(alphabet.clone(), limits.nfa_states);
    if for_c {
        builder.allow_empty_heads();
    }
    let entries = vec![Vec::new(); 2 * conditions];
    let mut assembly = Assembly { builder, alphabet, entries, names: Vec::new() };
    for (index, rule) in rules.iter_mut().enumerate() {
        let id = RuleId::new(index);
        assembly.add(id, rule).map_err(|_| id)?;
    }
    Ok(assembly.builder.finish(assembly.entries))
}

struct Assembly {
    builder: Builder,
    alphabet: Alphabet,
    entries: Vec<Vec<NodeId>>,
    /// The names of remembered texts, by number.
    names: Vec<String>,
}

impl Assembly {
    fn add(&mut self, id: RuleId, rule: &mut Rule) -> Result<(), TooLarge> {
        let Pattern { anchored, head, tail, named } = &rule.pattern;
        if let Some(part) = named {
            rule.role = self.role(id, &rule.pattern, part)?;
        }
        if rule.pattern.repeats() {
            return Ok(());
        }
        let start = self.builder.add(id, head, tail.as_deref())?;
        for condition in &rule.conditions {
            // A rule with `^` starts only from the second entry of the pair.
            let pair = &mut self.entries[2 * condition.index()..][..2];
            pair[usize::from(*anchored)..].iter_mut().for_each(|entry| entry.push(start));
        }
        if let Some(tail) = tail {
            rule.cut = self.cut(id, head, tail)?;
        }
        Ok(())
    }

    fn role(&mut self, id: RuleId, pattern: &Pattern, part: &NamedPart) -> Result<Role, TooLarge> {
        let known = self.names.iter().position(|name| name == part.name.text());
        let name = known.unwrap_or(self.names.len()) as u32;
        self.names.push_all(known.is_none().then(|| part.name.text().into()));
        let Some(group) = &part.group else {
            return Ok(Role::Repeats(Repeat {
                name,
                anchored: pattern.anchored,
                before: self.entry(id, &part.before)?,
                after: self.entry(id, &part.after)?,
                tail: self.entry(id, pattern.tail.as_deref().unwrap_or(&[Operation::Empty]))?,
            }));
        };
        let rest = [group, &part.after, &[Operation::Concatenate][..]].concat();
        let before = self.cut(id, &part.before, &rest)?;
        Ok(Role::Remembers { name, before, group: self.cut(id, group, &part.after)? })
    }

    /// How to tell where `head` ends in a match of `head` and `tail`. A side of fixed length tells
    /// it. Without one, the scanner must search.
    fn cut(&mut self, id: RuleId, head: &[Operation], tail: &[Operation]) -> Result<Cut, TooLarge> {
        Ok(match (self.alphabet.fixed_length(head), self.alphabet.fixed_length(tail)) {
            (Some(length), _) => Cut::Head(length as u32),
            (_, Some(length)) => Cut::Tail(length as u32),
            (None, None) => {
                let head = self.entry(id, head)?;
                self.entries.push(vec![self.builder.add_reversed(id, tail)?]);
                Cut::Search { head, reversed_tail: head + 1 }
            }
        })
    }

    /// A new entry that matches just `operations`.
    fn entry(&mut self, id: RuleId, operations: &[Operation]) -> Result<u32, TooLarge> {
        self.entries.push(vec![self.builder.add(id, operations, None)?]);
        Ok(self.entries.len() as u32 - 1)
    }
}
