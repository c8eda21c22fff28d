//! Turns a grammar's actions into C, with expressions such as `yyvsp[-1]` in place of their `$` and
//! `@` references. Nothing else in an action changes. It also decides the type of their values.

use std::collections::BTreeMap;

use shiftwork_common::c::Code;
use shiftwork_common::{Diagnostics, Location};

use super::chains::Chains;
use crate::automata::parser::Parser;
use crate::model::grammar::RuleId;
use crate::output::c_family::kinds::Kinds;
use crate::output::c_family::machine::Machine;
use crate::output::c_family::user_code::{line, without_comments};
use crate::output::c_family::values::{Referent, Values};
use crate::reading::spec::{Action, Reference, ReferenceKind, SymbolInfo, ValueForm};

/// What `YYSTYPE` is, unless a macro says otherwise.
pub(super) enum ValueType {
    /// A type by its name, such as `int`.
    Named(String),
    /// A union. Without a tag of its own, its tag is `YYSTYPE`.
    Union { tag: Option<Location>, members: Vec<Code> },
    /// The grammar uses `<tags>` and has no `%union`, so its own code declares the type.
    Undeclared,
}

/// What the parser does to reduce by one rule.
pub(super) struct Reduction {
    /// The steps that reduce by it.
    pub(super) targets: Vec<u32>,
    /// The rule as a comment shows it.
    pub(super) text: String,
    pub(super) length: usize,
    /// The column of its left side in the table of gotos.
    pub(super) left: u32,
    /// Its column in the table of chains, if it goes on to the end of one.
    pub(super) chain: Option<usize>,
    pub(super) number: u32,
    pub(super) line: u32,
    pub(super) action: Option<Code>,
    /// Whether the action is a predicate, which is an expression in parentheses.
    pub(super) is_predicate: bool,
}

/// The `%destructor` or the `%printer` of one symbol.
pub(super) struct Handler {
    pub(super) kind: u32,
    pub(super) code: Code,
}

pub(super) struct Actions<'a> {
    pub(super) parser: &'a Parser,
    pub(super) values: &'a Values<'a>,
}

impl Actions<'_> {
    pub(super) fn value_type(&self) -> ValueType {
        let spec = &self.parser.spec;
        let value = |name| spec.settings.define(name).and_then(|define| define.value.as_ref());
        let own = value("api.value.type").filter(|it| it.form != ValueForm::Keyword);
        if let Some(own) = own.filter(|_| !self.values.tags_are_types) {
            return ValueType::Named(without_comments(&own.text));
        }
        let members = self.values.members();
        if !members.is_empty() {
            let tag = spec.settings.unions.iter().find_map(|union| union.name.clone());
            let defined = value("api.value.union.name").map(|it| (it.location.clone(), &it.text));
            let defined = defined.map(|(place, name)| match place.text().find(name.as_str()) {
                Some(start) => place.part(start..start + name.len()),
                None => place,
            });
            return ValueType::Union { tag: tag.or(defined), members };
        }
        let has_tag = |symbol| spec.symbol(symbol).tag.is_some();
        let actions = spec.grammar.rules().filter_map(|rule| spec.rule(rule).action.as_ref());
        let has_tags = spec.grammar.symbols().any(has_tag)
            || actions.flat_map(|action| &action.references).any(|it| it.tag.is_some());
        match has_tags && !self.values.tags_are_types {
            true => ValueType::Undeclared,
            false => ValueType::Named("int".into()),
        }
    }

    /// The code that `choose` picks for each symbol that has any.
    pub(super) fn handlers(
        &self,
        kinds: &Kinds,
        choose: fn(&SymbolInfo) -> &Option<Action>,
    ) -> Vec<Handler> {
        let handler = |(number, &symbol): (u32, &Option<_>)| {
            let action = choose(self.parser.spec.symbol(symbol?)).as_ref()?;
            let code = self.values.outside_rule(action, symbol, ["(*yyvaluep)", "(*yylocationp)"]);
            Some(Handler { kind: kinds.of(number), code })
        };
        (0..).zip(&self.parser.numbering.symbols).filter_map(handler).collect()
    }

    /// The rules that `machine` reduces by, in the order of the grammar.
    pub(super) fn reductions(
        &self,
        machine: &Machine,
        chains: Option<&Chains>,
        diagnostics: &mut Diagnostics,
    ) -> Vec<Reduction> {
        let Parser { spec, numbering, .. } = self.parser;
        let mut targets: BTreeMap<RuleId, Vec<u32>> = BTreeMap::new();
        for (target, step) in (machine.tables.states..).zip(&machine.steps) {
            targets.entry(RuleId::new(step.rule as usize)).or_default().push(target);
        }
        let reduction = |(rule, targets)| {
            let info = spec.rule(rule);
            let action = info.action.as_ref().map(|action| {
                let edit = |it: &Reference| {
                    (it.range.clone(), self.in_rule(rule, action, it, diagnostics))
                };
                let mut edits = Vec::from_iter(action.references.iter().map(edit));
                if action.is_predicate {
                    let end = action.code.text().len();
                    edits.insert(0, (0..1, "(".into()));
                    edits.push((end - 1..end, ")".into()));
                }
                Code::rewrite(&action.code, edits)
            });
            let left = numbering.of(spec.grammar.left(rule)) - numbering.tokens;
            Reduction {
                targets,
                text: spec.grammar.rule_text(rule),
                length: spec.grammar.right(rule).len(),
                left,
                chain: chains.and_then(|chains| chains.column(rule, left)),
                number: info.number as u32,
                line: line(info),
                action,
                is_predicate: spec.predicate(rule).is_some(),
            }
        };
        targets.into_iter().map(reduction).collect()
    }

    /// The C for a `$` or `@` in the action of `rule`.
    fn in_rule(
        &self,
        rule: RuleId,
        action: &Action,
        reference: &Reference,
        diagnostics: &mut Diagnostics,
    ) -> String {
        let Referent { offset, symbol } = Referent::of(&self.parser.spec, rule, reference);
        let (value, location) = match offset {
            None => ("yyval".into(), "yyloc".into()),
            Some(offset) => (format!("yyvsp[{offset}]"), format!("yylsp[{offset}]")),
        };
        if reference.kind == ReferenceKind::Location {
            return format!("({location})");
        }
        self.values.typed(&value, reference, symbol).unwrap_or_else(|| {
            diagnostics.report(self.values.allow_untyped(action, reference, symbol));
            format!("({value})")
        })
    }
}
