//! Turns the alternatives of a file into plain rules. As in yacc, an action in the middle of a rule
//! becomes the empty rule of a new nonterminal, which is numbered just before the rule that holds it.

use shiftwork_common::code::Language;
use shiftwork_common::sort::sort_by_key;
use shiftwork_common::{Collect, Diagnostic, Location, PushAll};

use super::references::{self, Name, Scope};
use super::symbols::{Bindings, Slot, SymbolTable};
use super::{
    Action, Build, Expectation, Flag, Helper, MidRule, ReferenceKind, RuleInfo, Settings, Spec,
    SymbolInfo, Target, repeated,
};
use crate::model::analysis::Useful;
use crate::model::grammar::{Grammar, RuleId, SymbolId};
use crate::reading::syntax::ast::{
    self, Alternative, Modifier, Operand, Part, Rules, Symbol, Term,
};

/// A rule whose symbols have no ids yet.
pub(super) struct Draft {
    left: Slot,
    right: Vec<Slot>,
    precedence: Option<Slot>,
    /// For a mid-rule action, how many symbols precede it. Its holder is the next other draft.
    preceding: Option<usize>,
    info: RuleInfo,
}

impl Draft {
    /// A rule of a helper that is written at `at`.
    pub fn built(left: Slot, at: &Location, right: &[(Slot, &Location)], build: Build) -> Self {
        let (right, symbol_locations) = right.iter().map(|&(slot, at)| (slot, at.clone())).unzip();
        let info = RuleInfo { symbol_locations, build: Some(build), ..blank_info(at, at) };
        Self { left, right, precedence: None, preceding: None, info }
    }

    /// The symbols of both sides.
    pub fn symbols(&self) -> impl Iterator<Item = Slot> {
        std::iter::once(self.left).chain(self.right.iter().copied())
    }
}

/// The left side of an alternative.
#[derive(Clone, Copy)]
pub(super) struct Left<'a> {
    slot: Slot,
    location: &'a Location,
    name: Name<'a>,
}

impl<'a> Left<'a> {
    pub fn of(rules: &'a Rules, slot: Slot) -> Self {
        let location = &rules.left.location;
        Self { slot, location, name: Name { symbol: Some(location), label: rules.label.as_ref() } }
    }

    pub fn nameless(slot: Slot, location: &'a Location) -> Self {
        Self { slot, location, name: Name::NONE }
    }
}

/// What the operands of some rules stand for.
pub(super) struct Context<'a> {
    pub rules: &'a Rules,
    pub bindings: Bindings<'a>,
    /// The helper for each of [`Rules::nested`].
    pub nested: Vec<Slot>,
}

pub(super) struct Drafter<'a, 'b> {
    pub table: &'b mut SymbolTable<'a>,
    pub language: Language,
    found: &'b mut Vec<Diagnostic>,
    mid_rules: usize,
}

/// A mid-rule action that has yet to get its symbol.
struct Inner<'a> {
    preceding: usize,
    written: &'a ast::Action,
    info: RuleInfo,
}

impl<'a, 'b> Drafter<'a, 'b> {
    pub fn new(
        table: &'b mut SymbolTable<'a>,
        language: Language,
        found: &'b mut Vec<Diagnostic>,
    ) -> Self {
        Self { table, language, found, mid_rules: 0 }
    }

    pub fn operand(&mut self, operand: &'a Operand, context: &Context<'a>) -> Slot {
        match operand {
            Operand::Nested(index) => context.nested[*index],
            Operand::Symbol(symbol) => match context.rules.parameter(symbol) {
                Some(index) => context.bindings[index].1,
                None => self.table.slot(symbol),
            },
        }
    }

    /// Adds the rule for `alternative` to `drafts`, after those of its mid-rule actions.
    pub fn add(
        &mut self,
        Left { slot: left, location, name: result }: Left<'_>,
        alternative: &'a Alternative,
        build: Option<Build>,
        context: &Context<'a>,
        drafts: &mut Vec<Draft>,
    ) {
        let nested = &context.rules.nested;
        let mut info = RuleInfo { build, ..blank_info(&alternative.location, location) };
        let mut names = Vec::with_capacity(alternative.parts.len());
        let mut right = Vec::with_capacity(alternative.parts.len());
        info.symbol_locations.reserve_exact(alternative.parts.len());
        let mut inner = Vec::new();
        let mut precedence = None;
        let last_term = alternative.parts.iter().rposition(|part| matches!(part, Part::Term(..)));

        for (index, part) in alternative.parts.iter().enumerate() {
            match part {
                Part::Term(Term::Operand(operand), label) => {
                    info.labels.push_all(label.clone().map(|label| (right.len(), label)));
                    right.push(self.operand(operand, context));
                    names.push(Name { symbol: operand.name(nested), label: label.as_ref() });
                    info.symbol_locations.push(operand.location(nested).clone());
                }
                Part::Term(Term::Action(written), _) if Some(index) == last_term => {
                    info.action = Some(self.action(written, result, &names));
                    if let Some(tag) = &written.tag {
                        let message = "only a mid-rule action can have a type";
                        let help =
                            "give the left side its type with `%type`, or a group with `<T>( … )`";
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
                    precedence = Some(self.precedence_token(symbol, context));
                    info.precedence_location = Some(symbol.location.clone());
                }
                Part::Modifier(_, Modifier::DynamicPrecedence(number)) => {
                    info.dynamic_precedence = Some(number.clone());
                }
                Part::Modifier(_, Modifier::Merge(function)) => info.merge = Some(function.clone()),
                Part::Modifier(_, Modifier::Name(name)) => info.name = Some(name.clone()),
                Part::Modifier(_, Modifier::Expect(kind, number)) => info.expect.set(*kind, number),
                Part::Modifier(_, Modifier::Empty) => {}
            }
        }
        self.check_modifiers(alternative, &info);
        drafts.extend(self.mid_rules(inner, &info, &mut right, &context.bindings));
        drafts.push(Draft { left, right, precedence, preceding: None, info });
    }

    fn precedence_token(&mut self, symbol: &'a Symbol, context: &Context<'a>) -> Slot {
        let Some(index) = context.rules.parameter(symbol) else {
            self.table.note_precedence_token(symbol);
            return self.table.slot(symbol);
        };
        let (name, slot) = context.bindings[index];
        if self.table.is_nonterminal(slot) {
            let message =
                format!("`{name}` stands for `{}`, which is no token", self.table.name(slot));
            let error = Diagnostic::error(symbol.location.clone(), message);
            self.found.push(error.help("only a token has a precedence"));
        }
        slot
    }

    fn action(&mut self, written: &ast::Action, result: Name<'_>, names: &[Name<'_>]) -> Action {
        let scope = Scope { result, positions: Some(names) };
        let references = references::find(&written.block, self.language, &scope, self.found);
        Action { code: written.block.clone(), references, is_predicate: written.is_predicate }
    }

    fn check_modifiers(&mut self, alternative: &Alternative, info: &RuleInfo) {
        let mut seen: [Option<&Location>; 5] = [None; 5];
        for part in &alternative.parts {
            let Part::Modifier(at, modifier) = part else { continue };
            let first = match modifier {
                Modifier::Empty => &mut seen[0],
                Modifier::Precedence(_) => &mut seen[1],
                Modifier::DynamicPrecedence(_) => &mut seen[2],
                Modifier::Merge(_) => &mut seen[3],
                Modifier::Name(_) => &mut seen[4],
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

    fn mid_rules(
        &mut self,
        inner: Vec<Inner<'_>>,
        holder: &RuleInfo,
        right: &mut [Slot],
        bindings: &Bindings<'a>,
    ) -> Vec<Draft> {
        let mut drafts = Vec::new();
        if inner.is_empty() {
            return drafts;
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
            let left = self.table.add_mid_rule(name, written, bindings);
            right[preceding] = left;
            let preceding = Some(preceding);
            drafts.push(Draft { left, right: Vec::new(), precedence: None, preceding, info });
        }
        drafts
    }
}

pub(super) fn blank_info(location: &Location, left_location: &Location) -> RuleInfo {
    RuleInfo {
        number: 0,
        location: location.clone(),
        left_location: left_location.clone(),
        symbol_locations: Vec::new(),
        labels: Vec::new(),
        name: None,
        action: None,
        build: None,
        pieces: Vec::new(),
        mid_rule: None,
        precedence_location: None,
        dynamic_precedence: None,
        merge: None,
        expect: Expectation::default(),
    }
}

/// Whether the rules of `left` have the precedence of their last token. Those of a choice do not,
/// since their conflicts are better removed by writing them out.
pub(super) fn takes_default_precedence(left: &SymbolInfo, settings: &Settings) -> bool {
    let position = |flag| settings.flags.iter().rposition(|used| used.flag == flag);
    left.helper != Some(Helper::Choice)
        && position(Flag::NoDefaultPrec) <= position(Flag::DefaultPrec)
}

/// Adds the start rules and then the drafts, and gives their details by rule.
pub(super) fn add_to_grammar(
    grammar: &mut Grammar,
    ids: &[SymbolId],
    symbols: &[SymbolInfo],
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

    let mut held: Vec<(RuleId, usize)> = Vec::new();
    for draft in drafts {
        // A token that has rules has been reported.
        if grammar.is_terminal(id(draft.left)) {
            held.clear();
            continue;
        }
        let right: Vec<SymbolId> = draft.right.into_iter().map(id).collect();
        let default = grammar
            .last_terminal(&right)
            .filter(|_| takes_default_precedence(&symbols[id(draft.left).index()], settings));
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

/// The errors for each `%as` in a rule that has no node, and so has no view to be named.
pub(super) fn misplaced_names(spec: &Spec) -> impl Iterator<Item = Diagnostic> {
    spec.grammar.rules().filter_map(|rule| {
        let name = spec.rule(rule).name.as_ref()?;
        let left = spec.symbol(spec.grammar.left(rule));
        let what = match left.helper {
            Some(Helper::Instance) => "a rule with parameters",
            Some(_) => "a group",
            None if left.is_inline => "an `%inline` rule",
            None => return None,
        };
        let message = format!("{what} has no node in trees, so its alternatives cannot have names");
        let help = "remove `%as`, or give these alternatives a plain rule of their own";
        Some(Diagnostic::error(name.clone(), message).help(help))
    })
}

/// Numbers the rules as Bison does.
pub(super) fn number(grammar: &Grammar, useful: &Useful, infos: &mut [RuleInfo]) {
    let mut rules: Vec<RuleId> =
        grammar.rules().filter(|&it| !grammar.is_start_rule(it)).collect_vec();
    sort_by_key(&mut rules, |&rule| !useful.has_rule(rule));
    for (index, rule) in rules.into_iter().enumerate() {
        infos[rule.index()].number = index + 1;
    }
}
