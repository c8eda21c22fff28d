//! The second section of a spec: rules, and the scopes of start conditions around them.

use shiftwork_common::code::{self, CodeKind};
use shiftwork_common::{Diagnostic, Diagnostics, Location};

use super::lines::{BLANKS, Lines};
use super::{ConditionId, Rule, Spec};
use crate::pattern;

/// Reads the rules, and the code after a second `%%`.
pub(super) fn read(
    lines: &mut Lines<'_>,
    spec: &mut Spec,
    diagnostics: &mut Diagnostics,
) -> Result<(), Diagnostic> {
    leading_code(lines, spec, diagnostics)?;
    let mut scopes: Vec<(Location, Vec<ConditionId>)> = Vec::new();
    // How many of the last rules have `|` for an action.
    let mut waiting = 0;
    loop {
        let after_blank =
            lines.take_while(|c| c == '\n' || BLANKS.contains(&c)).text().ends_with(BLANKS);
        let rest = lines.rest();
        if rest.is_empty()
            || rest.starts_with("%%") && (!after_blank || lines.line().trim_end() == "%%")
        {
            break;
        } else if rest.starts_with("%{") {
            spec.local_code.push(lines.code_block()?);
        } else if lines.skip_comment()? {
        } else if rest.starts_with('}') && scopes.pop().is_some() {
            lines.eat("}");
        } else {
            let mut conditions = condition_list(lines, spec, diagnostics)?;
            conditions.extend(scopes.last().iter().flat_map(|scope| &scope.1));
            conditions.sort_unstable();
            conditions.dedup();
            match open_scope(lines).filter(|_| rest.starts_with('<')) {
                Some(brace) => {
                    lines.at = brace.range.end;
                    scopes.push((brace, conditions));
                }
                None => {
                    let rule = rule(lines, conditions)?;
                    pasted_characters(&rule).into_iter().for_each(|it| diagnostics.push(it));
                    waiting += 1;
                    spec.rules.push(rule);
                    share_action(&mut spec.rules, &mut waiting);
                }
            }
        }
    }
    if let Some((brace, _)) = scopes.pop() {
        return Err(Diagnostic::error(brace, "this scope is never closed")
            .help("end it with `}` on a line of its own"));
    }
    if let Some(last) = spec.rules.last().filter(|_| waiting > 0) {
        return Err(Diagnostic::error(
            last.action.clone(),
            "`|` needs a rule after it to take the action from",
        ));
    }
    if lines.eat("%%") {
        spec.epilogue = Some(lines.ahead(lines.rest().len()));
    }
    Ok(())
}

/// Finds what a word processor or a web page puts in the place of quotes and spaces. In a pattern
/// that may be meant, unless it swallows the action.
fn pasted_characters(rule: &Rule) -> Option<Diagnostic> {
    const NO_BREAK: &str = "\u{a0}";
    let first_in = |place: &Location, suspects: &[&str]| {
        let token = code::tokens(place.text(), 0).find(|token| suspects.contains(&token.text))?;
        Some(place.part(token.start..token.end()))
    };
    let describe =
        |place: Location, make: fn(Location, &'static str) -> Diagnostic| match place.text() {
            NO_BREAK => make(place, "this is a no-break space")
                .help("write a plain space; to match this one, write `\\u{a0}`"),
            _ => make(place, "this is a curly quote")
                .help("write a straight quote; to match this one, put it in `\"…\"`"),
        };
    let in_action = first_in(&rule.action, &["“", "”", "‘", "’", NO_BREAK]);
    let swallows = || first_in(&rule.pattern, &[NO_BREAK]).filter(|_| rule.action.range.is_empty());
    let is_quoted = rule.pattern.text().starts_with('“') && rule.pattern.text().ends_with('”');
    let quoted = || {
        first_in(&rule.pattern, &["“"]).filter(|_| is_quoted && !rule.pattern.text().contains("[^"))
    };
    let error = in_action.or_else(swallows).map(|place| describe(place, Diagnostic::error));
    error.or_else(|| quoted().map(|place| describe(place, Diagnostic::warning)))
}

fn share_action(rules: &mut [Rule], waiting: &mut usize) {
    if let [earlier @ .., last] = rules
        && last.action.text() != "|"
    {
        for rule in earlier.iter_mut().rev().take(std::mem::take(waiting) - 1) {
            rule.action = last.action.clone();
        }
    }
}

/// Before the first rule, indented lines are code.
fn leading_code(
    lines: &mut Lines<'_>,
    spec: &mut Spec,
    diagnostics: &mut Diagnostics,
) -> Result<(), Diagnostic> {
    loop {
        let block = lines.indented_block();
        let tokens = code::significant_tokens(block.text());
        if let (Some(first), Some(last)) = (tokens.first(), tokens.last()) {
            let glued = |index: usize| {
                tokens.get(index).is_some_and(|next| next.start == tokens[index - 1].end())
            };
            let starts_as_pattern = match first.text {
                "{" => glued(1) && glued(2) && tokens[2].text == "}",
                "#" | "*" | "(" | ":" | "+" | "-" | ";" => false,
                _ => first.kind != CodeKind::Word,
            };
            let second_is_word =
                tokens.get(1).is_some_and(|second| second.kind == CodeKind::Word && !glued(1));
            let lacks_end =
                first.text != "#" && !matches!(last.text, ";" | "}" | ")") && tokens.len() > 1;
            let returns = second_is_word && tokens[1].text == "return" && first.text != "else";
            if starts_as_pattern || lacks_end || returns {
                let place = block.part(first.start..first.end());
                let error = Diagnostic::error(
                    place,
                    "an indented line before the first rule is code, but this looks like a rule",
                );
                diagnostics.push(error.help("start the pattern in the first column"));
            }
            spec.local_code.push(block.clone());
        }
        if !lines.rest().starts_with("%{") {
            return Ok(());
        }
        spec.local_code.push(lines.code_block()?);
    }
}

/// Reads `<A,B>` or `<*>`, if it is there.
fn condition_list(
    lines: &mut Lines<'_>,
    spec: &Spec,
    diagnostics: &mut Diagnostics,
) -> Result<Vec<ConditionId>, Diagnostic> {
    let (mut conditions, opener) = (Vec::new(), lines.ahead(1));
    if starts_with_end_of_file(lines) || !lines.eat("<") {
        return Ok(conditions);
    }
    let malformed = || {
        Diagnostic::error(opener.clone(), "expected start conditions, as in `<NAME>` or `<A,B>`")
            .help("to match the character, write `\"<\"`")
    };
    loop {
        lines.take_while(char::is_whitespace);
        if lines.eat("*") {
            conditions.extend((0..spec.conditions.len()).map(ConditionId::new));
        } else {
            let name = lines.name();
            if name.range.is_empty() {
                return Err(malformed());
            }
            match spec.condition(name.text()) {
                Some(condition) => conditions.push(condition),
                None => diagnostics.push(crate::actions::undeclared_condition(spec, name)),
            }
        }
        lines.take_while(char::is_whitespace);
        if lines.eat(">") {
            return Ok(conditions);
        } else if !lines.eat(",") {
            return Err(malformed());
        }
    }
}

fn starts_with_end_of_file(lines: &Lines<'_>) -> bool {
    lines.rest().get(..7).is_some_and(|word| word.eq_ignore_ascii_case("<<EOF>>"))
}

/// The `{` of a scope, if that comes next. The `{` of a definition has no space after it.
fn open_scope(lines: &Lines<'_>) -> Option<Location> {
    let rest = lines.rest().trim_start();
    let after = rest.strip_prefix('{')?;
    let start = lines.at + lines.rest().len() - rest.len();
    (after.is_empty() || after.starts_with(char::is_whitespace) || after.starts_with("/*"))
        .then(|| lines.source.at(start..start + 1))
}

fn rule(lines: &mut Lines<'_>, conditions: Vec<ConditionId>) -> Result<Rule, Diagnostic> {
    if lines.line().trim().is_empty() {
        lines.take_while(char::is_whitespace);
    }
    let at_end = starts_with_end_of_file(lines);
    let pattern = lines.ahead(if at_end { 7 } else { pattern::extent(lines.rest()) });
    if pattern.range.is_empty() {
        let error = Diagnostic::error(lines.ahead(1), "expected a pattern");
        return Err(error.help("write the pattern right after the start conditions, with no space"));
    }
    lines.at = pattern.range.end;
    lines.skip_blanks();
    Ok(Rule { conditions, pattern, at_end, action: action(lines)? })
}

/// An action ends at the first newline outside braces.
fn action(lines: &mut Lines<'_>) -> Result<Location, Diagnostic> {
    let (source, start) = (lines.source, lines.at);
    if lines.rest().starts_with("%{") {
        let end = code::prologue_end(source, start)?;
        lines.at = end + 2;
        return Ok(source.at(start + 2..end));
    }
    if lines.eat("|") {
        lines.skip_blanks();
        lines.skip_comment()?;
        lines.next_line();
        return Ok(source.at(start..start + 1));
    }
    let mut open = Vec::new();
    lines.at = source.text().len();
    for token in code::tokens(source.text(), start) {
        match token.text {
            "\n" if open.is_empty() => {
                lines.at = token.start;
                break;
            }
            "{" => open.push(token.start),
            "}" => drop(open.pop()),
            // Outside braces, a string that goes past the line has most likely lost its end.
            text if token.kind == CodeKind::Unclosed
                || token.kind == CodeKind::String
                    && open.is_empty()
                    && text.contains('\n')
                    && !text.contains("\\\n") =>
            {
                return Err(code::unclosed(source, token));
            }
            _ => {}
        }
    }
    match open.first() {
        Some(&brace) => {
            Err(Diagnostic::error(source.at(brace..brace + 1), "this `{` is never closed")
                .help("end the action with `}`"))
        }
        None => Ok(source.at(start..start + source.text()[start..lines.at].trim_end().len())),
    }
}
