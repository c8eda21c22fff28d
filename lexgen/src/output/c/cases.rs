//! Turns the rules of a scanner into the cases of the `switch` in `yylex`.
//!
//! Actions may read flex's variable `yy_act`, so rules are numbered as in flex: from 1, with the
//! default rule last. The end of the input has a number for each start condition.
//!
//! An action is copied as it is, unless it ends in a bare token such as `NUMBER` or `'+'`. In flex
//! a bare name can only be a macro that stands for statements, and that macro may come from a
//! header. So where the spec itself does not say what a name is, the compiler is left to tell.
//!
//! The rules whose actions only return a token share one case, with a `switch` of its own. A compiler
//! turns that into a table, so the processor has no jump to guess for a keyword or a bracket.

use std::collections::BTreeSet;
use std::ops::Range;

use rustc_hash::FxHashMap;
use shiftwork_common::c::{self, Code};
use shiftwork_common::code::{CodeKind, CodeToken, Language};
use shiftwork_common::{Diagnostic, Diagnostics, Location};
use shiftwork_runtime::__private::Cut;

use super::features::{self, Features};
use crate::automata::scanner::Scanner;
use crate::model::action::Action;
use crate::model::pattern::Operation;
use crate::model::rule::Rule;
use crate::reading::spec::Spec;

/// So many actions must only return a token for it to pay to put them together.
const FEWEST_RETURNING: usize = 4;

/// One action with the rules that lead to it. Rules that are joined by `|` share one copy of their
/// action, since it may have labels or static variables.
pub(super) struct Case<'a> {
    /// The code that the spec has between the last action and these rules.
    before: Vec<&'a Location>,
    entries: Vec<(&'a Location, Entry)>,
    action: &'a Location,
    ending: Ending,
    /// Whether it is among the cases that are put together.
    is_returning: bool,
}

/// How one rule enters its action.
enum Entry {
    Match {
        number: u32,
        has_lines: bool,
        /// Whether the match need not even become `yytext`, as nothing looks at it.
        skips: bool,
        /// Whether `yyless(0)` must not bring back the start of the line. A `^` rule that stays in
        /// its start condition would match again for ever.
        spends_line_start: bool,
    },
    /// At the end of the input, in these start conditions.
    End(Vec<usize>),
}

/// What becomes of a bare token at the end of an action. The ranges are in the action's text.
enum Ending {
    AsWritten,
    Returned(Range<usize>),
    /// It is returned, unless it turns out to be a macro for statements.
    LeftToCompiler(Range<usize>),
}

impl Case<'_> {
    pub(super) fn skips(&self) -> bool {
        self.entries.iter().any(|entry| matches!(entry.1, Entry::Match { skips: true, .. }))
    }

    /// The numbers of its rules, if it is among the cases that are put together.
    pub(super) fn returning_rules(&self) -> impl Iterator<Item = u32> {
        self.entries.iter().filter_map(|entry| match entry.1 {
            Entry::Match { number, .. } if self.is_returning => Some(number),
            _ => None,
        })
    }

    /// Its action, with a bare token made into a statement.
    fn write_action(&self, code: &mut Code) {
        let token = |range: &Range<usize>| &self.action.text()[range.clone()];
        let edit = match &self.ending {
            Ending::AsWritten => None,
            Ending::Returned(range) => Some((range.clone(), format!("return {};", token(range)))),
            Ending::LeftToCompiler(range) => {
                let values = [("name", token(range).into())];
                code.append(&Code::fill(include_str!("templates/bare.c.in"), &|_| None, &values));
                Some((range.clone(), format!("YYL_BARE({})", token(range))))
            }
        };
        code.append(&Code::rewrite(self.action, edit));
    }

    pub(super) fn has_bare_name(&self) -> bool {
        matches!(self.ending, Ending::LeftToCompiler(_))
    }
}

/// The code of the rules section that is not in a case.
pub(super) struct LooseCode<'a> {
    /// What comes before the first rule, and so runs at each call of `yylex`.
    pub(super) leading: &'a [Location],
    /// What comes after the last rule.
    pub(super) trailing: Vec<&'a Location>,
}

/// The cases of `scanner`.
pub(super) fn decide<'a>(
    scanner: &'a Scanner,
    features: &Features<'_>,
    diagnostics: &mut Diagnostics,
) -> (Vec<Case<'a>>, LooseCode<'a>) {
    let spec = &scanner.spec;
    let macros = macros(spec);
    let may_skip = !["more", "reject", "debug"].iter().any(|name| features.has(name));
    let first_rule = spec.rules.first().map_or(usize::MAX, |rule| rule.pattern.range.start);
    let (leading, between) =
        spec.local_code.split_at(spec.local_code.partition_point(|it| it.range.start < first_rule));
    let mut between = between.iter().peekable();
    let mut conditions = vec![Vec::new(); scanner.end_actions.len()];
    for (condition, action) in scanner.end_action_of.iter().enumerate() {
        action.iter().for_each(|&index| conditions[index].push(condition));
    }
    let mut end_rules = conditions.into_iter().zip(&scanner.end_actions);
    let mut rules = (1..).zip(&scanner.rules);

    let (mut cases, mut may_move) = (Vec::new(), !features.has("reject"));
    for group in spec.rules.chunk_by(|one, next| one.action == next.action) {
        let action = &group[0].action;
        let tokens = Language::C.significant_tokens(action.text());
        let mentions = |words: &[&str]| tokens.iter().any(|token| words.contains(&token.text));
        let is_empty = tokens.iter().all(|it| matches!(it.text, "{" | ";" | "}"));
        let stays = mentions(&["yyless"]) && !mentions(&["BEGIN", "yy_push_state", "yy_pop_state"]);
        let (mut entries, mut meaning) = (Vec::new(), None);
        for written in group {
            let own = "each rule of the spec is one of the scanner's";
            let entry = if written.at_end {
                let (conditions, action) = end_rules.next().expect(own);
                meaning = Some(action);
                Entry::End(conditions)
            } else {
                let (number, rule) = rules.next().expect(own);
                meaning = Some(&rule.action);
                let has_lines = can_match_newline(scanner, rule);
                let counts = has_lines && features.has("lineno");
                let skips = may_skip && is_empty && !counts && rule.cut == Cut::Whole;
                let spends_line_start = rule.pattern.anchored && stays;
                Entry::Match { number, has_lines, skips, spends_line_start }
            };
            entries.push((&written.pattern, entry));
        }
        let before =
            std::iter::from_fn(|| between.next_if(|it| it.range.start < action.range.start));
        let ending = meaning.and_then(|it| diagnostics.report(ending(action, it, &macros)));
        let ending = ending.unwrap_or(Ending::AsWritten);
        let before: Vec<_> = before.collect();
        // A directive of the preprocessor can give a name another meaning from there on.
        may_move &= !mentions(&["#"]) && features::words(before.iter().copied()).is_empty();
        let words =
            Vec::from_iter(tokens.iter().map(|it| it.text).filter(|it| !matches!(*it, "{" | "}")));
        let only_returns =
            matches!((&ending, &words[..]), (_, ["return", _, ";"]) | (Ending::Returned(_), [_]));
        let is_returning = only_returns
            && entries.iter().all(|it| matches!(it.1, Entry::Match { has_lines: false, .. }));
        cases.push(Case { before, entries, action, ending, is_returning });
    }
    if !may_move || cases.iter().filter(|case| case.is_returning).count() < FEWEST_RETURNING {
        cases.iter_mut().for_each(|case| case.is_returning = false);
    }
    (cases, LooseCode { leading, trailing: between.collect() })
}

/// Whether the preprocessor may leave some `cases` out, since there are `#if`s between the rules.
pub(super) fn may_be_left_out(cases: &[Case<'_>], loose_code: &LooseCode<'_>) -> bool {
    let between = cases.iter().flat_map(|case| &case.before).chain(&loose_code.trailing);
    features::words(between.copied()).contains("endif")
}

fn can_match_newline(scanner: &Scanner, rule: &Rule) -> bool {
    rule.pattern.head.iter().any(|operation| {
        matches!(operation, Operation::Bytes(set) if scanner.nfa.byte_sets[set.index()].contains(b'\n'))
    })
}

fn ending(
    place: &Location,
    action: &Action,
    macros: &FxHashMap<&str, bool>,
) -> Result<Ending, Diagnostic> {
    let Some(range) = action.bare_ending.clone() else { return Ok(Ending::AsWritten) };
    let mut tokens = Language::C.tokens(place.text(), range.start).filter(|it| it.is_significant());
    let Some(CodeToken { kind, text, .. }) = tokens.next() else { return Ok(Ending::AsWritten) };
    let is_statement = tokens.next().is_some_and(|next| next.text == ";");
    Ok(match (kind, macros.get(text)) {
        (CodeKind::String, _) => {
            let error =
                Diagnostic::error(place.part(range), "in C, a string cannot stand for a token");
            return Err(error.help("return the token by its name"));
        }
        (CodeKind::Character, _) => Ending::Returned(range),
        _ if is_statement => Ending::AsWritten,
        (CodeKind::Word, Some(false)) => Ending::AsWritten,
        (CodeKind::Word, None) => Ending::LeftToCompiler(range),
        _ => Ending::Returned(range),
    })
}

/// The macros that the spec or the scanner defines, and whether each is always a number.
fn macros(spec: &Spec) -> FxHashMap<&str, bool> {
    let own = ["REJECT", "ECHO", "YY_BREAK", "YY_DO_BEFORE_ACTION", "YY_USER_ACTION"];
    let mut macros: FxHashMap<&str, bool> = own.into_iter().map(|name| (name, false)).collect();
    for block in features::all_code(spec) {
        let tokens = Language::C.significant_tokens(block.text());
        for (index, window) in tokens.windows(3).enumerate() {
            let is_number = tokens.get(index + 3).is_some_and(|it| it.kind == CodeKind::Number);
            if window[0].text == "#" && window[1].text == "define" {
                *macros.entry(window[2].text).or_insert(true) &= is_number;
            }
        }
    }
    macros
}

/// Writes `cases`. The rules in `targets` get labels.
pub(super) fn write(cases: &[Case<'_>], targets: &BTreeSet<u32>) -> Code {
    let mut code = returning(cases, targets);
    for (index, case) in cases.iter().enumerate() {
        case.before.iter().for_each(|block| code.append(&Code::quote(block)));
        if case.is_returning {
            continue;
        }
        for (position, (pattern, entry)) in case.entries.iter().enumerate() {
            code.push(opening(entry, &c::comment(pattern.text()), targets));
            if position + 1 < case.entries.len() {
                code.push(format!("                goto yyl_shared_{index};\n            }}\n"));
            } else if position > 0 {
                code.push(format!("            }}\n            yyl_shared_{index}: {{\n"));
            }
        }
        case.write_action(&mut code);
        code.push("            }\n            YY_BREAK\n");
    }
    code
}

/// The one case for all rules that only return a token, if they are put together.
fn returning(cases: &[Case<'_>], targets: &BTreeSet<u32>) -> Code {
    let rules = Vec::from_iter(cases.iter().flat_map(Case::returning_rules));
    let mut code = Code::default();
    let Some(&last) = rules.last() else { return code };
    for line in rules.chunks(8) {
        let labels = Vec::from_iter(line.iter().map(|rule| format!("case {rule}:")));
        code.push(format!("            {}\n", labels.join(" ")));
    }
    let label =
        if rules.iter().any(|rule| targets.contains(rule)) { "yyl_returning: " } else { "" };
    code.push(format!("            {label}{{\n                YYL_TAKE_ACT(0) YY_USER_ACTION\n"));
    code.push("                switch (yy_act) {\n");
    for case in cases.iter().filter(|case| case.is_returning) {
        for (rule, (pattern, _)) in case.returning_rules().zip(&case.entries) {
            let label = if rule == last { "default".to_owned() } else { format!("case {rule}") };
            code.push(format!("                {label}: {}\n", c::comment(pattern.text())));
        }
        case.write_action(&mut code);
    }
    code.push("                }\n            }\n");
    code
}

/// The labels of an entry, and the start of its block.
fn opening(entry: &Entry, remark: &str, targets: &BTreeSet<u32>) -> String {
    match *entry {
        Entry::End(ref conditions) => {
            let label = |condition| format!("            case YY_STATE_EOF({condition}):\n");
            conditions.iter().map(label).collect::<String>() + &format!("            {{ {remark}\n")
        }
        Entry::Match { number, has_lines, skips, spends_line_start } => {
            let only_if = |holds: bool, text: String| if holds { text } else { String::new() };
            let lines = u8::from(has_lines);
            let label = only_if(targets.contains(&number), format!(" yyl_rule_{number}:"));
            let skip = only_if(skips, format!("YYL_SKIP({lines}) "));
            let spend =
                only_if(spends_line_start, "YYL_BUFFER->yyl_was_at_bol = YY_AT_BOL(); ".into());
            format!(
                "            case {number}:{label} {{ {remark}\n                {skip}YYL_TAKE({number}, {lines}) {spend}YY_USER_ACTION\n"
            )
        }
    }
}
