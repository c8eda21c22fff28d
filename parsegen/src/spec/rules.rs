//! A file's alternatives in, plain rules out. As in yacc, an action within a rule becomes the
//! empty rule of a new nonterminal, numbered just before the rule that holds it.

use shiftwork_common::{Diagnostic, Location};

use super::references::{self, Name, Scope};
use super::symbols::{Slot, SymbolTable};
use super::{
    Action, Expectation, Flag, MidRule, ReferenceKind, RuleInfo, Settings, Target, repeated,
};
use crate::analysis::Useful;
use crate::grammar::{Grammar, RuleId, SymbolId};
use crate::syntax::ast::{self, Alternative, Entry, File, Modifier, Part, Rules, Symbol, Term};

/// A rule whose symbols have no ids yet.
pub(super) struct Draft {
    left: Slot,
    right: Vec<Slot>,
    precedence: Option<Slot>,
    /// For a mid-rule action, how many symbols precede it. Its holder is the next other draft.
    preceding: Option<usize>,
    info: RuleInfo,
}

pub(super) fn draft<'a>(
    file: &'a File,
    table: &mut SymbolTable<'a>,
    found: &mut Vec<Diagnostic>,
) -> Vec<Draft> {
    let mut drafter = Drafter { table, found, drafts: Vec::new(), mid_rules: 0 };
    for entry in &file.entries {
        if let Entry::Rules(rules) = entry {
            rules.alternatives.iter().for_each(|alternative| drafter.add(rules, alternative));
        }
    }
    drafter.drafts
}

struct Drafter<'a, 'b> {
    table: &'b mut SymbolTable<'a>,
    found: &'b mut Vec<Diagnostic>,
    drafts: Vec<Draft>,
    mid_rules: usize,
}

/// A mid-rule action that has yet to get its symbol.
struct Inner<'a> {
    preceding: usize,
    written: &'a ast::Action,
    info: RuleInfo,
}

impl<'a> Drafter<'a, '_> {
    fn add(&mut self, rules: &'a Rules, alternative: &'a Alternative) {
        let left = self.table.slot(&rules.left);
        let mut info = blank_info(&alternative.location, &rules.left.location);
        let mut names = Vec::new();
        let mut right = Vec::new();
        let mut inner = Vec::new();
        let mut precedence = None;
        let last_term = alternative.parts.iter().rposition(|part| matches!(part, Part::Term(..)));

        for (index, part) in alternative.parts.iter().enumerate() {
            match part {
                Part::Term(Term::Symbol(symbol), label) => {
                    right.push(self.table.slot(symbol));
                    names.push(name_of(symbol, label));
                    info.symbol_locations.push(symbol.location.clone());
                }
                Part::Term(Term::Action(written), _) if Some(index) == last_term => {
                    let result = name_of(&rules.left, &rules.label);
                    info.action = Some(self.action(written, result, &names));
                    if let Some(tag) = &written.tag {
                        let message = "only a mid-rule action can have a type";
                        let help = "give the left side its type with `%type`";
                        self.found.push(Diagnostic::warning(tag.clone(), message).help(help));
                    }
                }
                Part::Term(Term::Action(written), label) => {
                    let name = Name { symbol: None, label: label.as_ref() };
                    let mut own = blank_info(&written.block, &written.block);
                    own.action = Some(self.action(written, name, &names));
                    own.expect = std::mem::take(&mut info.expect);
                    inner.push(Inner { preceding: right.len(), written, info: own });
                    // Its symbol's name depends on the actions still to come.
                    right.push(left);
                    names.push(name);
                    info.symbol_locations.push(written.block.clone());
                }
                Part::Modifier(_, Modifier::Precedence(symbol)) => {
                    self.table.check_precedence_token(symbol, self.found);
                    precedence = Some(self.table.slot(symbol));
                    info.precedence_location = Some(symbol.location.clone());
                }
                Part::Modifier(_, Modifier::DynamicPrecedence(number)) => {
                    info.dynamic_precedence = Some(number.clone());
                }
                Part::Modifier(_, Modifier::Merge(function)) => info.merge = Some(function.clone()),
                Part::Modifier(_, Modifier::Expect(kind, number)) => info.expect.set(*kind, number),
                Part::Modifier(_, Modifier::Empty) => {}
            }
        }
        self.check_modifiers(alternative, &info);
        self.add_mid_rules(inner, &info, &mut right);
        self.drafts.push(Draft { left, right, precedence, preceding: None, info });
    }

    fn action(&mut self, written: &ast::Action, result: Name<'_>, names: &[Name<'_>]) -> Action {
        let scope = Scope { result, positions: Some(names) };
        let references = references::find(&written.block, &scope, self.found);
        Action { code: written.block.clone(), references, is_predicate: written.is_predicate }
    }

    fn check_modifiers(&mut self, alternative: &Alternative, info: &RuleInfo) {
        let mut seen: [Option<&Location>; 4] = [None; 4];
        for part in &alternative.parts {
            let Part::Modifier(at, modifier) = part else { continue };
            let first = match modifier {
                Modifier::Empty => &mut seen[0],
                Modifier::Precedence(_) => &mut seen[1],
                Modifier::DynamicPrecedence(_) => &mut seen[2],
                Modifier::Merge(_) => &mut seen[3],
                Modifier::Expect(..) => continue,
            };
            if let Some(first) = first.replace(at) {
                self.found.push(repeated(format!("`{}`", at.text()), at, first));
            }
            if let (Modifier::Empty, Some(symbol)) = (modifier, info.symbol_locations.first()) {
                let error = Diagnostic::error(at.clone(), "this rule is not empty");
                let help = "remove `%empty`, or put a `|` between it and the symbols";
                self.found.push(error.also(symbol.clone(), "").help(help));
            }
        }
    }

    fn add_mid_rules(&mut self, inner: Vec<Inner<'_>>, holder: &RuleInfo, right: &mut [Slot]) {
        if inner.is_empty() {
            return;
        }
        let mut is_used = vec![false; right.len()];
        let owners = inner.iter().map(|inner| (Some(inner.preceding), &inner.info));
        for (own_position, info) in owners.chain([(None, holder)]) {
            let references = info.action.iter().flat_map(|action| &action.references);
            for reference in references.filter(|it| it.kind == ReferenceKind::Value) {
                let position = match reference.target {
                    Target::Result => own_position,
                    Target::Position(number) => usize::try_from(i64::from(number) - 1).ok(),
                };
                position.into_iter().for_each(|position| is_used[position] = true);
            }
        }
        for Inner { preceding, written, info } in inner {
            self.mid_rules += 1;
            let name = format!("{}@{}", if is_used[preceding] { "" } else { "$" }, self.mid_rules);
            let left = self.table.add_mid_rule(name, &written.block, written.tag.clone());
            right[preceding] = left;
            let preceding = Some(preceding);
            self.drafts.push(Draft { left, right: Vec::new(), precedence: None, preceding, info });
        }
    }
}

fn name_of<'a>(symbol: &'a Symbol, label: &'a Option<Location>) -> Name<'a> {
    Name { symbol: symbol.literal.is_none().then_some(&symbol.location), label: label.as_ref() }
}

fn blank_info(location: &Location, left_location: &Location) -> RuleInfo {
    RuleInfo {
        number: 0,
        location: location.clone(),
        left_location: left_location.clone(),
        symbol_locations: Vec::new(),
        action: None,
        mid_rule: None,
        precedence_location: None,
        dynamic_precedence: None,
        merge: None,
        expect: Expectation::default(),
    }
}

/// Adds the start rules and then the drafts, and gives their details by rule.
pub(super) fn add_to_grammar(
    grammar: &mut Grammar,
    ids: &[SymbolId],
    starts: &[(Slot, Location)],
    drafts: Vec<Draft>,
    settings: &Settings,
) -> Vec<RuleInfo> {
    let id = |slot: Slot| ids[slot.index()];
    let mut infos = Vec::with_capacity(starts.len() + drafts.len());
    for (slot, at) in starts {
        grammar.add_start(id(*slot));
        infos.push(RuleInfo { symbol_locations: vec![at.clone(); 2], ..blank_info(at, at) });
    }

    let position = |flag| settings.flag(flag).map(|used| used.location.range.start);
    let has_default_precedence = position(Flag::NoDefaultPrec) <= position(Flag::DefaultPrec);
    let mut held: Vec<(RuleId, usize)> = Vec::new();
    for draft in drafts {
        let right: Vec<SymbolId> = draft.right.into_iter().map(id).collect();
        let default = grammar.last_terminal(&right).filter(|_| has_default_precedence);
        let rule = grammar.add_rule(id(draft.left), &right, draft.precedence.map(id).or(default));
        infos.push(draft.info);
        match draft.preceding {
            Some(preceding) => held.push((rule, preceding)),
            None => {
                for (inner, preceding) in held.drain(..) {
                    infos[inner.index()].mid_rule = Some(MidRule { holder: rule, preceding });
                }
            }
        }
    }
    infos
}

/// Numbers the rules as Bison does.
pub(super) fn number(grammar: &Grammar, useful: &Useful, infos: &mut [RuleInfo]) {
    let mut rules: Vec<RuleId> = grammar.rules().filter(|&it| !grammar.is_start_rule(it)).collect();
    rules.sort_by_key(|&rule| !useful.has_rule(rule));
    for (index, rule) in rules.into_iter().enumerate() {
        infos[rule.index()].number = index + 1;
    }
}
