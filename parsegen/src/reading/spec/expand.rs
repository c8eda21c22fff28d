//! Expands the notation that Bison lacks. Each distinct `x?`, `x*`, `x+`, group, separated list and
//! instance of a rule with parameters becomes a helper nonterminal with plain rules.
//!
//! A helper is named as it is written, and is made after the helpers that it consists of. Instances
//! wait in a queue. The size of each helper is taken from a budget before it is made, which stops a
//! rule such as `f(X): f(g(X))` from expanding for ever.

use std::collections::VecDeque;

use shiftwork_common::{Collect, Diagnostic, IndexMap, IndexSet, Location, PushAll, code};

use super::rules::{Context, Draft, Drafter, Left};
use super::symbols::{Bindings, ERROR, Slot};
use super::templates::{Separated, Templates};
use super::{Build, Helper, Limits};
use crate::reading::syntax::ast::{
    Alternative, File, Form, Modifier, Nested, Operand, Part, Repetition, Rules, Term,
};

/// What makes two helpers the same.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Key<'a> {
    Repeat(Slot, Repetition),
    Separated(Separated, Slot, Slot),
    Instance(&'a str, Vec<Slot>),
    /// Each alternative's symbols and those that give its value. If there is more to the group
    /// than that, also its text and what the parameters in that stand for.
    Group(Vec<(Vec<Slot>, Vec<usize>)>, Option<(&'a str, Bindings<'a>)>),
}

/// A left side whose rules are to be drafted.
struct Job<'a> {
    rules: &'a Rules,
    left: Slot,
    bindings: Bindings<'a>,
    /// The job that first needed it.
    parent: Option<usize>,
}

/// The limit is reached.
struct TooLarge;

/// The rules as written, and after them those of the helpers.
pub(super) fn draft<'a>(
    file: &'a File,
    templates: &Templates<'a>,
    drafter: Drafter<'a, '_>,
    limits: Limits,
    labels_matter: bool,
) -> Result<Vec<Draft>, Diagnostic> {
    let mut expander = Expander {
        drafter,
        templates,
        known: IndexMap::default(),
        type_sizes: IndexMap::default(),
        waiting: VecDeque::new(),
        history: Vec::new(),
        helpers: Vec::new(),
        budget: limits.expansion,
        labels_matter,
    };
    for rules in file.rules().filter(|rules| rules.parameters.is_empty()) {
        let left = expander.drafter.table.slot(&rules.left);
        expander.waiting.push_back(Job { rules, left, bindings: Vec::new(), parent: None });
    }
    let mut drafts = Vec::with_capacity(file.rules().map(|rules| rules.alternatives.len()).sum());
    while let Some(job) = expander.waiting.pop_front() {
        expander.history.push((job.rules, job.parent));
        expander.run(job, &mut drafts).map_err(|TooLarge| expander.refusal(limits))?;
    }
    drafts.append(&mut expander.helpers);
    Ok(drafts)
}

struct Expander<'a, 'b, 'c> {
    drafter: Drafter<'a, 'b>,
    templates: &'c Templates<'a>,
    known: IndexMap<Key<'a>, Slot>,
    /// About how long each helper's type is, which can grow much faster than its name.
    type_sizes: IndexMap<Slot, usize>,
    waiting: VecDeque<Job<'a>>,
    /// The rules and parent of each job so far. The last is the current one.
    history: Vec<(&'a Rules, Option<usize>)>,
    helpers: Vec<Draft>,
    budget: usize,
    /// Whether groups that differ only in their `[name]`s are different helpers.
    labels_matter: bool,
}

impl<'a> Expander<'a, '_, '_> {
    /// Adds the rules of a job to `drafts` or, if it is an instance, to those of the helpers.
    fn run(
        &mut self,
        Job { rules, left, bindings, parent }: Job<'a>,
        drafts: &mut Vec<Draft>,
    ) -> Result<(), TooLarge> {
        let mut context = Context { rules, bindings, nested: Vec::new() };
        for nested in &rules.nested {
            let helper = self.helper(nested, &context)?;
            context.nested.push(helper);
        }
        let (left, first) = (Left::of(rules, left), drafts.len());
        for alternative in &rules.alternatives {
            self.drafter.add(left, alternative, None, &context, drafts);
        }
        if parent.is_some() {
            self.pay_for(&drafts[first..])?;
            self.helpers.push_all(drafts.drain(first..));
        }
        Ok(())
    }

    fn helper(&mut self, nested: &'a Nested, context: &Context<'a>) -> Result<Slot, TooLarge> {
        let mut operand = |operand: &'a Operand| {
            (self.drafter.operand(operand, context), operand.location(&context.rules.nested))
        };
        match &nested.form {
            Form::Repeat(item, repetition) => {
                let item = operand(item);
                self.repeat(item, *repetition, &nested.location)
            }
            Form::Group(tag, alternatives) => self.group(nested, tag, alternatives, context),
            Form::Call(callee, arguments) => {
                let arguments = arguments.iter().map(operand).collect_vec();
                match (self.templates.get(callee.text()), Separated::named(callee.text())) {
                    (Some(template), _) if template[0].parameters.len() == arguments.len() => {
                        self.instance(callee.text(), arguments.iter().map(|it| it.0).collect_vec())
                    }
                    (None, Some(list)) if arguments.len() == 2 => {
                        self.separated(list, arguments[0], arguments[1], &nested.location)
                    }
                    // A wrong call has been reported. The token `error` takes its place.
                    _ => Ok(ERROR),
                }
            }
        }
    }

    /// `x*` is nothing or `x+`, so that the parser need not decide anything before the first `x`.
    fn repeat(
        &mut self,
        item: (Slot, &Location),
        repetition: Repetition,
        at: &Location,
    ) -> Result<Slot, TooLarge> {
        let key = Key::Repeat(item.0, repetition);
        if let Some(&known) = self.known.get(&key) {
            return Ok(known);
        }
        let name = format!("{}{}", self.names(&[item.0], "")?, repetition.operator());
        match repetition {
            Repetition::Optional => {
                let own = self.add(key, Helper::Choice, name, at, item.0)?;
                self.define(own, at, &[(&[], Build::Absent), (&[item], Build::Present)])
            }
            Repetition::Any => {
                let list = (self.repeat(item, Repetition::Some, at)?, at);
                let own = self.add(key, Helper::Choice, name, at, item.0)?;
                self.define(own, at, &[(&[], Build::NoItems), (&[list], Build::Tuple(vec![0]))])
            }
            Repetition::Some => {
                let own = self.add(key, Helper::List, name, at, item.0)?;
                let longer = [(own, at), item];
                self.define(own, at, &[(&[item], Build::FirstItem), (&longer, Build::NextItem)])
            }
        }
    }

    fn separated(
        &mut self,
        list: Separated,
        item: (Slot, &Location),
        separator: (Slot, &Location),
        at: &Location,
    ) -> Result<Slot, TooLarge> {
        let key = Key::Separated(list, item.0, separator.0);
        if let Some(&known) = self.known.get(&key) {
            return Ok(known);
        }
        let name = format!("{}({})", list.name, self.names(&[item.0, separator.0], ", ")?);
        if list == Separated::NONEMPTY {
            let own = self.add(key, Helper::List, name, at, item.0)?;
            let longer = [(own, at), separator, item];
            return self.define(
                own,
                at,
                &[(&[item], Build::FirstItem), (&longer, Build::NextItem)],
            );
        }
        let items = [(self.separated(Separated::NONEMPTY, item, separator, at)?, at), separator];
        let own = self.add(key, Helper::Choice, name, at, item.0)?;
        let rules = [
            (&items[..0], Build::NoItems),
            (&items[..1], Build::Tuple(vec![0])),
            (&items[..2], Build::Tuple(vec![0])),
        ];
        self.define(
            own,
            at,
            &rules[usize::from(!list.may_be_empty)..2 + usize::from(list.may_trail)],
        )
    }

    fn group(
        &mut self,
        nested: &'a Nested,
        tag: &Option<Location>,
        alternatives: &'a [Alternative],
        context: &Context<'a>,
    ) -> Result<Slot, TooLarge> {
        let (mut sequences, mut names) = (Vec::new(), Vec::new());
        for alternative in alternatives {
            let operands = alternative.operands().map(|it| self.drafter.operand(it, context));
            let slots: Vec<Slot> = operands.collect_vec();
            names.push(if slots.is_empty() { "%empty".into() } else { self.names(&slots, " ")? });
            sequences.push((slots, valued_positions(alternative)));
        }
        let is_bare = |part: &Part| match part {
            Part::Term(Term::Operand(_), label) => label.is_none() || !self.labels_matter,
            _ => matches!(part, Part::Modifier(_, Modifier::Empty)),
        };
        let is_bare = tag.is_none() && alternatives.iter().flat_map(|it| &it.parts).all(is_bare);
        let text = (!is_bare).then(|| (nested.location.text(), context.bindings.clone()));
        self.pay(text.as_ref().map_or(0, |(text, _)| text.len()))?;
        let key = Key::Group(sequences.clone(), text);
        if let Some(&known) = self.known.get(&key) {
            return Ok(known);
        }

        let (name, at) = (format!("({})", names.join(" | ")), &nested.location);
        let table = &mut self.drafter.table;
        let own = table.add_helper(Helper::Choice, name, at, tag.clone(), &context.bindings);
        let parts = sequences.iter().flat_map(|(slots, _)| slots).map(|&it| self.type_size(it));
        let size = parts.fold(self.tag_size(own, &context.bindings), usize::saturating_add);
        self.record(key, own, size)?;
        // Only a tag can say what type an action gives.
        let has_value = tag.is_some() || !alternatives.iter().any(Alternative::ends_in_action);
        for (alternative, (_, valued)) in alternatives.iter().zip(sequences) {
            let build =
                (has_value && !alternative.ends_in_action()).then_some(Build::Tuple(valued));
            self.drafter.add(
                Left::nameless(own, at),
                alternative,
                build,
                context,
                &mut self.helpers,
            );
        }
        Ok(own)
    }

    fn instance(&mut self, callee: &'a str, arguments: Vec<Slot>) -> Result<Slot, TooLarge> {
        let key = Key::Instance(callee, arguments.clone());
        if let Some(&known) = self.known.get(&key) {
            return Ok(known);
        }
        let name = format!("{callee}({})", self.names(&arguments, ", ")?);
        let template = &self.templates[callee];
        let bindings: Bindings<'a> =
            template[0].parameters.iter().map(Location::text).zip(arguments).collect_vec();
        let own = self.drafter.table.add_instance(callee, name, &bindings);
        self.record(key, own, self.tag_size(own, &bindings))?;
        for &rules in template {
            self.pay(rules.location.range.len())?;
            let parent = Some(self.history.len() - 1);
            self.waiting.push_back(Job { rules, left: own, bindings: bindings.clone(), parent });
        }
        Ok(own)
    }

    /// Adds a helper whose value holds those of `item`.
    fn add(
        &mut self,
        key: Key<'a>,
        helper: Helper,
        name: String,
        at: &Location,
        item: Slot,
    ) -> Result<Slot, TooLarge> {
        let own = self.drafter.table.add_helper(helper, name, at, None, &Vec::new());
        self.record(key, own, self.type_size(item).saturating_add(1))?;
        Ok(own)
    }

    fn record(&mut self, key: Key<'a>, helper: Slot, type_size: usize) -> Result<(), TooLarge> {
        self.known.insert(key, helper);
        self.type_sizes.insert(helper, type_size);
        self.pay(type_size)
    }

    fn define(
        &mut self,
        left: Slot,
        at: &Location,
        rules: &[(&[(Slot, &Location)], Build)],
    ) -> Result<Slot, TooLarge> {
        let drafts =
            rules.iter().map(|(right, build)| Draft::built(left, at, right, build.clone()));
        let drafts: Vec<Draft> = drafts.collect_vec();
        self.pay_for(&drafts)?;
        self.helpers.extend(drafts);
        Ok(left)
    }

    fn type_size(&self, slot: Slot) -> usize {
        self.type_sizes.get(&slot).copied().unwrap_or(1)
    }

    /// The size of the tag of `slot`, with the arguments' types in the place of the parameters.
    fn tag_size(&self, slot: Slot, bindings: &Bindings<'_>) -> usize {
        let size = |word: code::CodeToken<'_>| {
            let bound = bindings.iter().find(|(name, _)| *name == word.text);
            bound.map_or(word.text.len(), |&(_, argument)| self.type_size(argument))
        };
        let tag = self.drafter.table.tag(slot).map_or("", Location::text);
        self.drafter.language.tokens(tag, 0).map(size).fold(0, usize::saturating_add)
    }

    fn names(&mut self, slots: &[Slot], separator: &str) -> Result<String, TooLarge> {
        self.pay(slots.iter().map(|&slot| self.drafter.table.name(slot).len()).sum())?;
        let names: Vec<&str> =
            slots.iter().map(|&slot| self.drafter.table.name(slot)).collect_vec();
        Ok(names.join(separator))
    }

    fn pay_for(&mut self, drafts: &[Draft]) -> Result<(), TooLarge> {
        let symbols = drafts.iter().flat_map(Draft::symbols);
        self.pay(symbols.map(|slot| self.drafter.table.name(slot).len() + 1).sum())
    }

    fn pay(&mut self, characters: usize) -> Result<(), TooLarge> {
        self.budget = self.budget.checked_sub(characters).ok_or(TooLarge)?;
        Ok(())
    }

    /// Blames the nearest rule that has led to an instance of itself, or else the current one.
    fn refusal(&self, limits: Limits) -> Diagnostic {
        let current = self.history[self.history.len() - 1];
        let mut chain = std::iter::successors(Some(current), |job| Some(self.history[job.1?]));
        let mut seen = IndexSet::default();
        match chain.find(|(rules, _)| !seen.insert(std::ptr::from_ref(*rules))) {
            Some((rules, _)) => limits
                .exceeded(&rules.left.location, "pass its parameters on unchanged")
                .here("this uses itself with ever new arguments"),
            None => limits.exceeded(&current.0.left.location, "give its parts rules of their own"),
        }
    }
}

/// The positions that give an alternative of a group its value: those with a `[name]`; failing
/// that, all but the literals; failing that, the literals.
fn valued_positions(alternative: &Alternative) -> Vec<usize> {
    let terms = alternative.parts.iter().filter_map(|part| match part {
        Part::Term(term, label) => Some((term, label)),
        Part::Modifier(..) => None,
    });
    let rank = |(position, (term, label)): (usize, (&Term, &Option<Location>))| match term {
        Term::Action(_) => None,
        Term::Operand(Operand::Symbol(symbol)) if symbol.location.text() == "error" => None,
        _ if label.is_some() => Some((position, 2)),
        Term::Operand(Operand::Symbol(symbol)) if symbol.literal.is_some() => Some((position, 0)),
        Term::Operand(_) => Some((position, 1)),
    };
    let ranked: Vec<(usize, u8)> = terms.enumerate().filter_map(rank).collect_vec();
    let best = ranked.iter().map(|&(_, rank)| rank).max();
    ranked
        .iter()
        .filter(|&&(_, rank)| Some(rank) == best)
        .map(|&(position, _)| position)
        .collect_vec()
}
