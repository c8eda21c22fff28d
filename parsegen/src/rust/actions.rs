//! A rule in; out, the `match` arm that reduces it and the function that holds its action.

use std::collections::BTreeSet;
use std::fmt::{Display, Write};

use lexgen::rust::{conditions_in, is_free};
use lexgen::scanner::Scanner;
use shiftwork_common::rust::{Rewrite, comment, fill};
use shiftwork_common::{Diagnostic, Diagnostics, Location, code};

use super::signature::Parameter;
use super::types::{self, Slot, Types};
use crate::grammar::RuleId;
use crate::spec::{Action, Reference, ReferenceKind, Spec, Target};

/// Bison's words that Rust actions have, and what they become.
const WORDS: [(&str, &str); 4] = [
    ("yyerrok", "yy_control.error_ok = true"),
    ("yyclearin", "yy_control.clear_lookahead = true"),
    ("YYERROR", "return yy_rt::Err(yy_control.raise())"),
    ("YYABORT", "return yy_rt::Err(\"the parse was aborted\".into())"),
];

/// Those that they lack, and what to do without them.
const UNSUPPORTED: [(&str, &str); 4] = [
    ("YYACCEPT", "let the grammar end here, or end the parse with `?`"),
    ("YYBACKUP", "use `%reclassify`"),
    ("YYRECOVERING", "keep a flag in a `%parse-param`"),
    ("yychar", "use `%reclassify`"),
];

/// What the code of every rule is written with.
pub(super) struct Writer<'a> {
    pub(super) spec: &'a Spec,
    pub(super) scanner: &'a Scanner,
    pub(super) types: &'a Types,
    pub(super) parameters: &'a [Parameter],
    /// `str` or `[u8]`.
    pub(super) input: &'a str,
}

/// The code for one rule.
#[derive(Default)]
pub(super) struct RuleCode {
    /// The statements of its arm. With none, it needs no arm.
    pub(super) statements: Vec<String>,
    pub(super) function: String,
    /// Which values it needs: bit `n` is the symbol `n` below the top.
    pub(super) needs: u64,
    pub(super) steers_scanner: bool,
}

impl RuleCode {
    fn need(&mut self, depth: usize) {
        self.needs |= 1 << depth.min(63);
    }
}

impl Writer<'_> {
    pub(super) fn rule(&self, rule: RuleId, diagnostics: &mut Diagnostics) -> RuleCode {
        let (grammar, info) = (&self.spec.grammar, self.spec.rule(rule));
        let result = self.types.stack(grammar.left(rule));
        match &info.action {
            Some(action) => match forwarded(action).filter(|&position| {
                info.mid_rule.is_none()
                    && result.is_some()
                    && self.types.stack(grammar.right(rule)[position]) == result
            }) {
                Some(position) => self.keep(rule, Some(position)),
                None => self.call(rule, action, diagnostics),
            },
            None if result.is_none() => self.keep(rule, None),
            None => diagnostics
                .report(self.check_default(rule))
                .map(|()| self.keep(rule, Some(0)))
                .unwrap_or_default(),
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
            self.types.name(left)
        );
        Err(Diagnostic::error(info.location.clone(), message)
            .here(problem)
            .help(format!("add an action{example}")))
    }

    /// Drops the values of the rule, all but the one at `kept`, which becomes its own.
    fn keep(&self, rule: RuleId, kept: Option<usize>) -> RuleCode {
        let right = self.spec.grammar.right(rule);
        let result = self.types.stack(self.spec.grammar.left(rule));
        let on_result = |position: usize| self.types.stack(right[position]) == result;
        let stays = kept.filter(|&kept| on_result(kept) && !(0..kept).any(on_result));
        let moves = kept.filter(|_| stays.is_none());
        let mut code = self.take(rule, &moves.into_iter().collect(), stays);
        if let (Some(position), Some(stack)) = (moves, result) {
            code.statements.push(format!(
                "self.yy_stack_{stack}.push(yy{}); // {}",
                position + 1,
                place(&self.spec.rule(rule).location)
            ));
        }
        code
    }

    /// Binds the values at `used` to variables, and drops the rest but the one that `stays`.
    fn take(&self, rule: RuleId, used: &BTreeSet<usize>, stays: Option<usize>) -> RuleCode {
        let (mut code, symbols) = (RuleCode::default(), self.spec.symbols_in_scope(rule));
        let is_mid_rule = self.spec.rule(rule).mid_rule.is_some();
        let mut borrowed: Vec<Vec<String>> = vec![Vec::new(); self.types.stacks.len()];
        for (depth, (position, &symbol)) in symbols.iter().enumerate().rev().enumerate() {
            let name = used.contains(&position).then(|| format!("yy{}", position + 1));
            match (self.types.slot(symbol), name) {
                (Slot::Text, Some(name)) => {
                    code.statements.push(format!("let {name} = yy.text(self.yy_input, {depth});"))
                }
                (Slot::Text | Slot::Nowhere, _) => continue,
                // A mid-rule action only borrows, since its rule has yet to use the values.
                (Slot::Stack(_), _)
                    if is_mid_rule && used.first().is_none_or(|&first| position < first) =>
                {
                    continue;
                }
                (Slot::Stack(stack), name) if is_mid_rule => {
                    borrowed[stack].insert(0, name.unwrap_or("_".into()))
                }
                (Slot::Stack(_), _) if stays == Some(position) => {}
                (Slot::Stack(stack), Some(name)) => code
                    .statements
                    .push(format!("let {name} = yy_rt::pop(&mut self.yy_stack_{stack});")),
                (Slot::Stack(stack), None) => {
                    code.statements.push(format!("self.yy_stack_{stack}.pop();"))
                }
            }
            code.need(depth);
        }
        for (stack, names) in borrowed.iter().enumerate().filter(|(_, names)| !names.is_empty()) {
            code.statements.push(format!(
                "let [.., {}] = &mut self.yy_stack_{stack}[..] else {{ ::core::unreachable!() }};",
                names.join(", ")
            ));
        }
        code
    }

    fn call(&self, rule: RuleId, action: &Action, diagnostics: &mut Diagnostics) -> RuleCode {
        let (grammar, symbols) = (&self.spec.grammar, self.spec.symbols_in_scope(rule));
        let is_mid_rule = self.spec.rule(rule).mid_rule.is_some();
        let mut rewrite = Rewrite::new(&action.code);
        let (mut values, mut spans, mut assigns) = (BTreeSet::new(), BTreeSet::new(), false);
        for reference in &action.references {
            let Some(position) = diagnostics.report(self.resolve(rule, action, reference)) else {
                continue;
            };
            let name = match (reference.kind, position) {
                (ReferenceKind::Location, _) => {
                    spans.insert(position);
                    span_name(position)
                }
                (ReferenceKind::Value, None) => {
                    assigns = true;
                    "yyval".into()
                }
                (ReferenceKind::Value, Some(position)) => {
                    values.insert(position);
                    let is_borrowed = is_mid_rule && self.types.stack(symbols[position]).is_some();
                    if is_borrowed {
                        format!("(*yy{})", position + 1)
                    } else {
                        format!("yy{}", position + 1)
                    }
                }
            };
            rewrite.replace(reference.range.clone(), name);
        }

        let mut code = self.take(rule, &values, None);
        // Each argument of the function: its declaration, and what is passed.
        let mut arguments: Vec<(String, String)> = Vec::new();
        for &position in &values {
            let kind = match self.types.slot(symbols[position]) {
                Slot::Stack(_) if is_mid_rule => {
                    format!("&mut {}", self.types.name(symbols[position]))
                }
                Slot::Stack(_) => self.types.name(symbols[position]).into(),
                Slot::Text | Slot::Nowhere => format!("&'input {}", self.input),
            };
            arguments
                .push((format!("mut yy{}: {kind}", position + 1), format!("yy{}", position + 1)));
        }
        for &position in &spans {
            let span = position.map_or("yy.whole()".into(), |position| {
                format!("yy.span({})", symbols.len() - 1 - position)
            });
            arguments.push((format!("{}: yy_rt::Span", span_name(position)), span));
        }
        let mentioned: Vec<_> = self.mentioned_parameters(&action.code).collect();
        if !mentioned.is_empty() && !self.spec.reclassifications.is_empty() {
            code.statements.push("yy.control.reclassify = true;".into());
        }
        arguments.extend(mentioned);
        let (controls, steers) = self.words(&action.code, &mut rewrite, diagnostics);
        code.steers_scanner = steers;
        arguments.extend(
            (controls || steers)
                .then(|| ("yy_control: &mut yy_rt::Control".into(), "yy.control".into())),
        );

        let (declarations, passed): (Vec<String>, Vec<String>) = arguments.into_iter().unzip();
        let (number, left) = (self.spec.rule(rule).number, grammar.left(rule));
        let call = format!("Self::yy_rule_{number}({})?", passed.join(", "));
        code.statements.extend(match self.types.stack(left) {
            Some(stack) => {
                vec![format!("let yyval = {call};"), format!("self.yy_stack_{stack}.push(yyval);")]
            }
            None => vec![format!("{call};")],
        });
        let (result, length) = (self.types.name(left), action.code.range.len());
        rewrite.replace(
            0..0,
            if assigns {
                format!("let mut yyval: {result}; ")
            } else {
                format!("let yyval: {result} = ")
            },
        );
        rewrite.replace(length..length, ";");
        let values: [(&str, &dyn Display); 5] = [
            ("rule", &comment(&grammar.rule_text(rule))),
            ("number", &number),
            ("parameters", &declarations.join(", ")),
            ("result", &result),
            ("code", &format_args!("        {}", rewrite.finish())),
        ];
        code.function = fill(include_str!("rule.rs.in"), &values);
        code
    }

    /// The declaration of each parameter that `block` may use, and what to pass for it. A name may
    /// stand in a format string, so the text is searched.
    pub(super) fn mentioned_parameters(
        &self,
        block: &Location,
    ) -> impl Iterator<Item = (String, String)> {
        let mentioned = self.parameters.iter().filter(|it| block.text().contains(&it.name));
        mentioned.map(|Parameter { name, kind, .. }| {
            (format!("{name}: {}", unnamed(kind)), format!("self.{name}"))
        })
    }

    /// The position that `reference` names, from 0, or `None` for the rule's own.
    fn resolve(
        &self,
        rule: RuleId,
        action: &Action,
        reference: &Reference,
    ) -> Result<Option<usize>, Diagnostic> {
        let location = action.code.part(reference.range.clone());
        let (position, symbol) = match reference.target {
            Target::Result => (None, self.spec.grammar.left(rule)),
            Target::Position(number @ 1..) => {
                (Some(number as usize - 1), self.spec.symbols_in_scope(rule)[number as usize - 1])
            }
            Target::Position(_) => {
                let error =
                    Diagnostic::error(location, "a Rust action cannot reach below its rule");
                return Err(error.help("pass the value through a `%parse-param`"));
            }
        };
        if reference.kind == ReferenceKind::Location || self.types.slot(symbol) != Slot::Nowhere {
            return Ok(position);
        }
        let name = self.spec.grammar.name(symbol);
        let (what, advice) = match self.spec.symbol(symbol).is_mid_rule {
            true => (
                "a mid-rule action".into(),
                "write its type before it, as in `<usize>{ … }`".into(),
            ),
            false => (
                format!("`{name}`"),
                format!(
                    "declare one with `%type <…> {name}`, or pass `--tree` to ignore the actions"
                ),
            ),
        };
        let message = format!("`{}` is the value of {what}, which has no type", location.text());
        Err(Diagnostic::error(location, message).help(advice))
    }

    /// Rewrites Bison's and flex's words. Returns whether any is for the driver, and whether any
    /// sets the start condition.
    fn words(
        &self,
        block: &Location,
        rewrite: &mut Rewrite<'_>,
        diagnostics: &mut Diagnostics,
    ) -> (bool, bool) {
        let tokens = code::significant_tokens(block.text());
        let mut controls = false;
        for (_, token) in tokens.iter().enumerate().filter(|&(index, _)| is_free(&tokens, index)) {
            controls |= matches!(token.text, "YY_START" | "YYSTATE" | "yy_top_state");
            if let Some((_, replacement)) = WORDS.iter().find(|word| word.0 == token.text) {
                rewrite.replace(token.start..token.end(), *replacement);
                controls = true;
            } else if let Some((word, advice)) =
                UNSUPPORTED.iter().find(|word| word.0 == token.text)
            {
                let location = block.part(token.start..token.end());
                diagnostics.push(
                    Diagnostic::error(location, format!("Rust actions do not have `{word}`"))
                        .help(advice),
                );
            }
        }
        (controls, conditions_in(self.scanner, &tokens, "yy_control.conditions", rewrite))
    }

    /// The arm for `rule`, if it has anything to do.
    pub(super) fn arm(&self, rule: RuleId, symbol: u32, code: &RuleCode, arms: &mut String) {
        if !code.statements.is_empty() {
            let _ = writeln!(
                arms,
                "            // {}\n            {} => {{",
                comment(&self.spec.grammar.rule_text(rule)),
                rule.index()
            );
            code.statements
                .iter()
                .for_each(|statement| arms.extend(["                ", statement, "\n"]));
            if let length @ 1.. = self.spec.grammar.right(rule).len() {
                let _ = writeln!(
                    arms,
                    "                yy.close(yy::PARSE_TABLES, {length}, {symbol});"
                );
            }
            arms.push_str("            }\n");
        }
    }
}

/// The position of the symbol whose value an action only passes on: `{ $2 }` or `{ $$ = $2; }`.
fn forwarded(action: &Action) -> Option<usize> {
    let mut rest = action.code.text().to_owned();
    action
        .references
        .iter()
        .rev()
        .for_each(|reference| rest.replace_range(reference.range.clone(), "$"));
    rest.retain(|character| !character.is_whitespace());
    let targets: Vec<Target> = action
        .references
        .iter()
        .filter(|it| it.kind == ReferenceKind::Value)
        .map(|it| it.target)
        .collect();
    match (rest.as_str(), &targets[..]) {
        ("{$}", &[Target::Position(number @ 1..)])
        | ("{$=$;}" | "{$=$}", &[Target::Result, Target::Position(number @ 1..)]) => {
            Some(number as usize - 1)
        }
        _ => None,
    }
}

fn span_name(position: Option<usize>) -> String {
    position.map_or("yyloc".into(), |position| format!("yyloc{}", position + 1))
}

/// A parameter's type with the lifetimes that we named left out again, so that a call reborrows.
pub(super) fn unnamed(kind: &str) -> String {
    code::tokens(kind, 0)
        .map(|token| if token.text.starts_with("'yy") { "'_" } else { token.text })
        .collect()
}

/// `file:line`, for a comment.
pub(super) fn place(location: &Location) -> String {
    format!("{}:{}", comment(location.source.file_name()), location.line())
}
