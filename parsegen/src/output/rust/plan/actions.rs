//! Decides how each rule gets its value, and plans the function that holds its action.
//!
//! In that function, `$1` is the argument `yy1`, `@1` is `yyloc1`, and `$$` is the variable
//! `yyval`. It takes only the values, spans and parameters that the action mentions. The rules
//! here are those that the user wrote, before any is inlined.

use shiftwork_common::code::{CodeKind, Language};
use shiftwork_common::rust::Rewrite;
use shiftwork_common::{Collect, Diagnostic, Diagnostics, Location, PushAll, SortedSet};

use super::BUILD_A_TREE;
use super::lifetimes::Lifetimes;
use super::parameters::Parameter;
use super::placeholders::StandIns;
use super::result::Source;
use super::types::{self, Slot, Types};
use super::words::{ActionCode, Surroundings, mentioned};
use crate::model::grammar::{RuleId, SymbolId};
use crate::reading::spec::{Action, Build, Helper, Reference, ReferenceKind, Spec, Target};

/// What is needed to plan the code of any rule.
pub(super) struct Planner<'a, 'b> {
    /// The grammar before inlining.
    pub(super) spec: &'a Spec,
    pub(super) surroundings: Surroundings<'b>,
    pub(super) types: &'b Types,
    pub(super) stand_ins: &'b StandIns<'a>,
    /// `str` or `[u8]`.
    pub(super) input: &'b str,
}

/// How a rule gets its value.
pub(super) enum Semantics<'a> {
    /// It has the value of the symbol at this position, or none.
    Keep(Option<usize>),
    /// It is a rule of the notation, which builds an option, a list or a tuple.
    Build(Build),
    /// It has an action.
    Call(Function<'a>),
}

/// The function that holds an action.
pub struct Function<'a> {
    /// The rule's number, after which the function is named.
    pub number: usize,
    /// The rule as the grammar has it, for a comment.
    pub rule: String,
    pub arguments: Vec<Argument>,
    /// The type of the rule's value.
    pub result: String,
    pub source: Source,
    /// Whether the block starts with an inner attribute, which Rust allows only in some places.
    pub has_inner_attribute: bool,
    /// The action as the grammar has it.
    pub block: &'a Location,
    /// The action, with Rust in place of its references and of yacc's words.
    pub code: Rewrite<'a>,
    /// Whether it sets the scanner's start condition.
    pub steers_scanner: bool,
    /// Whether it uses `returned_error` to convert the error of a `return Err(…)`.
    pub converts_errors: bool,
}

/// An argument of a [`Function`]. Positions count from 0.
pub enum Argument {
    /// The value at this position, which has this type.
    Value(usize, String),
    /// The span at this position, or the rule's own.
    Span(Option<usize>),
    /// The span at which its errors are placed. If the rule is inlined, that is the outer rule's.
    WholeSpan,
    Parameter(Parameter),
    /// The runtime's `Control`, through which yacc's words reach the driver and the scanner.
    Control,
}

impl Function<'_> {
    /// The positions whose values it takes.
    pub(super) fn values(&self) -> impl Iterator<Item = usize> {
        self.arguments.iter().filter_map(|argument| match argument {
            Argument::Value(position, _) => Some(*position),
            _ => None,
        })
    }
}

impl<'a> Planner<'a, '_> {
    pub(super) fn semantics(&self, rule: RuleId, diagnostics: &mut Diagnostics) -> Semantics<'a> {
        let (grammar, info) = (&self.spec.grammar, self.spec.rule(rule));
        let result = self.types.stack(grammar.left(rule));
        let can_keep = |&position: &usize| {
            info.mid_rule.is_none()
                && result.is_some()
                && self.types.stack(grammar.right(rule)[position]) == result
        };
        match (info.action.as_ref().filter(|action| !action.is_predicate), &info.build) {
            _ if !self.spec.useful.has_rule(rule) => Semantics::Keep(None),
            (Some(action), _) => {
                let code = ActionCode::new(action);
                for &(_, reference) in &code.references {
                    diagnostics.report(self.check_tag(rule, reference));
                }
                match code.forwarded().filter(can_keep) {
                    Some(position) => Semantics::Keep(Some(position)),
                    None => Semantics::Call(self.function(rule, action, &code, diagnostics)),
                }
            }
            _ if result.is_none() => Semantics::Keep(None),
            (None, Some(Build::Tuple(kept))) if kept.len() == 1 => Semantics::Keep(Some(kept[0])),
            (None, Some(build)) => Semantics::Build(build.clone()),
            (None, None) => {
                Semantics::Keep(diagnostics.report(self.check_default(rule)).map(|()| 0))
            }
        }
    }

    /// A rule with a type and no action takes the value of its first symbol.
    fn check_default(&self, rule: RuleId) -> Result<(), Diagnostic> {
        let (grammar, info) = (&self.spec.grammar, self.spec.rule(rule));
        let (left, right) = (grammar.left(rule), grammar.right(rule));
        let problem =
            match right.first().map(|&first| (self.types.slot(first), grammar.name(first))) {
                Some((Slot::Stack(_), _)) => return Ok(()),
                Some((Slot::Text, _)) if types::is_text(self.types.name(left)) => return Ok(()),
                Some((Slot::Text, name)) => format!("without one it would be the text of {name}"),
                Some((Slot::Nowhere, name)) => {
                    format!("without one it would be `{name}`, which has no type")
                }
                None => "it is empty".into(),
            };
        let same_type =
            right.iter().position(|&symbol| self.types.slot(symbol) == self.types.slot(left));
        let example = same_type
            .map_or(String::new(), |position| format!(", such as `{{ ${} }}`", position + 1));
        let message = format!(
            "this rule needs an action to give `{}` its `{}`",
            grammar.name(left),
            types::plainly(self.types.name(left))
        );
        Err(Diagnostic::error(info.location.clone(), message)
            .here(problem)
            .help(format!("add an action{example}")))
    }

    fn function(
        &self,
        rule: RuleId,
        action: &'a Action,
        code: &ActionCode<'a>,
        diagnostics: &mut Diagnostics,
    ) -> Function<'a> {
        let (grammar, symbols) = (&self.spec.grammar, self.spec.symbols_in_scope(rule));
        let (left, is_mid_rule) = (grammar.left(rule), self.spec.rule(rule).mid_rule.is_some());
        let mut rewrite = Rewrite::new(&action.code);
        let (mut values, spans) = self.references(rule, action, code, &mut rewrite, diagnostics);

        let is_like_result = |&first: &SymbolId| match self.types.slot(first) {
            Slot::Text => types::is_text(self.types.name(left)),
            slot => slot == self.types.slot(left),
        };
        let has_first = !is_mid_rule && grammar.right(rule).first().is_some_and(is_like_result);
        // A `$$` with no type has been reported already.
        let has_type = self.types.stack(left).is_some();
        let source = code.source(has_first).or_else(|error| match has_type {
            true => Err(error),
            false => Ok(Source::Assigned),
        });
        let source = diagnostics.report(source).unwrap_or(Source::Assigned);
        if source == Source::First {
            values.insert(0);
        }
        let returned = match source {
            Source::Block => (!has_type).then_some("()"),
            Source::Assigned | Source::First => {
                diagnostics.report(code.check_ending());
                Some("yyval")
            }
        };
        let needs = self.surroundings.translate(code, returned, &mut rewrite, diagnostics);

        let value = |position: usize| {
            let name = self.types.name(symbols[position]);
            let kind = match self.types.slot(symbols[position]) {
                Slot::Stack(_) if is_mid_rule => format!("&mut {name}"),
                Slot::Stack(_) | Slot::Nowhere => name.into(),
                Slot::Text => format!("&'input {}", self.input),
            };
            Argument::Value(position, kind)
        };
        let parameters = mentioned(self.surroundings.parameters, &code.syntax);
        let mut arguments: Vec<Argument> = values.iter().copied().map(value).collect_vec();
        arguments.push_all(spans.iter().copied().map(Argument::Span));
        arguments.push_all(parameters.into_iter().map(Argument::Parameter));
        arguments.push_all(needs.reports.then_some(Argument::WholeSpan));
        arguments.push_all(needs.control.then_some(Argument::Control));
        Function {
            number: self.spec.rule(rule).number,
            rule: grammar.rule_text(rule),
            arguments,
            result: self.types.name(left).into(),
            source,
            has_inner_attribute: has_inner_attribute(code),
            block: &action.code,
            code: rewrite,
            steers_scanner: needs.steers_scanner,
            converts_errors: needs.converts_errors,
        }
    }

    /// Puts a variable in the place of each reference. Returns the positions whose values the
    /// action uses, and those whose spans it uses.
    fn references(
        &self,
        rule: RuleId,
        action: &Action,
        code: &ActionCode<'_>,
        rewrite: &mut Rewrite<'_>,
        diagnostics: &mut Diagnostics,
    ) -> (SortedSet<usize>, SortedSet<Option<usize>>) {
        let (symbols, tokens) = (self.spec.symbols_in_scope(rule), code.syntax.tokens());
        let (mut values, mut spans) = (SortedSet::default(), SortedSet::default());
        let final_result = code.final_result();
        for &(index, reference) in &code.references {
            let Some(position) = diagnostics.report(self.resolve(rule, action, reference)) else {
                continue;
            };
            let name = match (reference.kind, position) {
                (ReferenceKind::Location, _) => {
                    spans.insert(position);
                    span_name(position)
                }
                // The value is in `yyval` already, and must not be moved out of it.
                (ReferenceKind::Value, None) if final_result == Some(index) => String::new(),
                (ReferenceKind::Value, None) => "yyval".into(),
                (ReferenceKind::Value, Some(position)) => {
                    values.insert(position);
                    let is_borrowed = self.spec.rule(rule).mid_rule.is_some()
                        && self.types.stack(symbols[position]).is_some();
                    let name = value_name(position);
                    if is_borrowed { format!("(*{name})") } else { name }
                }
            };
            // In `&mut$1` and `$1as u8`, the variable must not run into its neighbour.
            let gap = |first: usize| match tokens.get(first..first + 2) {
                Some(pair @ [one, other])
                    if one.end() == other.start
                        && pair.iter().all(|token| token.kind != CodeKind::Punctuation) =>
                {
                    " "
                }
                _ => "",
            };
            rewrite.replace(reference.range.clone(), [gap(index - 1), &name, gap(index)].concat());
        }
        (values, spans)
    }

    /// The symbol that `target` stands for in an action of `rule`, unless it is below the rule.
    pub(super) fn symbol(&self, rule: RuleId, target: Target) -> Option<SymbolId> {
        match target {
            Target::Result => Some(self.spec.grammar.left(rule)),
            Target::Position(number @ 1..) => {
                Some(self.spec.symbols_in_scope(rule)[number as usize - 1])
            }
            Target::Position(_) => None,
        }
    }

    /// Warns of a `$<type>1` whose symbol has another type. In C it would choose a member of the
    /// union, but a Rust value has only one type.
    fn check_tag(&self, rule: RuleId, reference: &Reference) -> Result<(), Diagnostic> {
        let (Some(tag), Some(symbol)) = (&reference.tag, self.symbol(rule, reference.target))
        else {
            return Ok(());
        };
        let kind = match self.types.slot(symbol) {
            Slot::Text => format!("&'input {}", self.input),
            Slot::Stack(_) => self.types.name(symbol).into(),
            Slot::Nowhere => return Ok(()),
        };
        let is_generic = !self.spec.symbol(self.spec.grammar.left(rule)).bindings.is_empty();
        if is_generic || types::may_be_same(&Lifetimes::default().value_type(tag.text()), &kind) {
            return Ok(());
        }
        let message = format!("this type is ignored; the value is a `{}`", types::plainly(&kind));
        Err(Diagnostic::warning(tag.clone(), message).help("remove it, or convert the value"))
    }

    /// The position that `reference` names, from 0, or `None` for the rule's own.
    fn resolve(
        &self,
        rule: RuleId,
        action: &Action,
        reference: &Reference,
    ) -> Result<Option<usize>, Diagnostic> {
        let location = action.code.part(reference.range.clone());
        let Some(symbol) = self.symbol(rule, reference.target) else {
            let error = Diagnostic::error(location, "a Rust action cannot reach below its rule");
            return Err(error.help("pass the value through a `%parse-param`"));
        };
        let position = match reference.target {
            Target::Result => None,
            Target::Position(number) => Some(number as usize - 1),
        };
        let info = self.spec.symbol(symbol);
        // A parameterised rule is written for any argument, so one without a value is a `()` to it.
        let bindings = &self.spec.symbol(self.spec.grammar.left(rule)).bindings;
        let is_unit = bindings.iter().any(|binding| binding.1 == symbol)
            || info.tag.is_some() && !info.bindings.is_empty();
        if reference.kind == ReferenceKind::Location
            || self.types.slot(symbol) != Slot::Nowhere
            || is_unit
        {
            return Ok(position);
        }
        let (what, advice) = self.untyped(symbol);
        let message = format!("`{}` is the value of {what}, which has no type", location.text());
        Err(Diagnostic::error(location, message).help_or_flag(advice, BUILD_A_TREE, "tree"))
    }

    /// What a message calls `symbol`, which has no type, and how to give it one.
    pub(super) fn untyped(&self, symbol: SymbolId) -> (String, String) {
        let (info, name) = (self.spec.symbol(symbol), self.spec.grammar.name(symbol));
        let what = if info.is_mid_rule { "a mid-rule action".into() } else { format!("`{name}`") };
        let advice = match info.helper {
            _ if info.is_mid_rule => "write its type before it, as in `<usize>{ … }`".into(),
            Some(Helper::Choice) => {
                "a group with actions needs its type before it, as in `<usize>( … )`; one without \
                 needs a symbol that has a value"
                    .into()
            }
            _ => format!("declare one with `%type <…> {}`", name.split('(').next().unwrap_or(name)),
        };
        (what, advice)
    }
}

/// Whether the action starts with `#![…]`, or with `//!`, which Rust takes for an attribute too.
fn has_inner_attribute(code: &ActionCode<'_>) -> bool {
    let mut leading =
        Language::Rust.tokens(code.block.text(), 1).take_while(|it| !it.is_significant());
    [code.syntax.text(1), code.syntax.text(2)] == ["#", "!"]
        || leading.any(|it| it.kind == CodeKind::Comment && it.text[2..].starts_with('!'))
}

/// The variable for the value at `position`.
pub fn value_name(position: usize) -> String {
    format!("yy{}", position + 1)
}

/// The variable for the span at `position`, or for the rule's own span.
pub fn span_name(position: Option<usize>) -> String {
    position.map_or("yyloc".into(), |position| format!("yyloc{}", position + 1))
}
