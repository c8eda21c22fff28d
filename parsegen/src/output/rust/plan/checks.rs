//! Reports the parts of a grammar that Rust output cannot honour.

use shiftwork_common::code::CodeKind;
use shiftwork_common::sort::sort_by_key;
use shiftwork_common::{Diagnostic, Diagnostics, Location, rust};

use super::BUILD_A_TREE;
use super::words::ActionCode;
use crate::reading::spec::{Action, Flag, Spec, Value, ValueForm};

/// Refuses a grammar whose code is in another language, or needs what only C has.
pub(super) fn require_rust(spec: &Spec) -> Result<(), Diagnostic> {
    let settings = &spec.settings;
    let language = settings.flag(Flag::Language).filter(|used| {
        used.value.as_ref().is_some_and(|name| !name.text.eq_ignore_ascii_case("rust"))
    });
    let foreign = language.or(settings.flag(Flag::Skeleton)).map(|used| {
        Diagnostic::error(
            used.location.clone(),
            "this asks for another language, but the output is Rust",
        )
    });
    let c_code = || {
        rust::first_c_item_error(
            settings.code.iter().map(|block| &block.code).chain(&settings.epilogues),
        )
    };
    let union = || {
        Some(Diagnostic::error(
            settings.unions.first()?.location.clone(),
            "Rust output has no `%union`; a tag is a type, as in `%type <f64> sum`",
        ))
    };
    let initial = || {
        Some(Diagnostic::error(
            settings.initial_actions.first()?.code.clone(),
            "Rust output has no `%initial-action`; run the code before calling `parse`",
        ))
    };
    let error = foreign
        .or_else(c_code)
        .or_else(union)
        .or_else(initial)
        .or_else(|| c_action_error(spec.written()));
    error.map_or(Ok(()), |error| {
        Err(error.help_or_flag("write the grammar's code for Rust", BUILD_A_TREE, "tree"))
    })
}

/// Warns of the code that has no use in Rust output, and so is left out.
pub(super) fn warn_of_unused_code(spec: &Spec, diagnostics: &mut Diagnostics) {
    let mut handlers = Vec::new();
    for info in spec.grammar.symbols().map(|symbol| spec.symbol(symbol)) {
        for (handler, directive, advice) in [
            (
                &info.destructor,
                "%destructor",
                "values drop themselves; implement `Drop` to do more",
            ),
            (&info.printer, "%printer", "a Rust parser prints no trace"),
        ] {
            if let Some(Action { code, .. }) = handler {
                handlers.push((code, directive, advice));
            }
        }
    }
    sort_by_key(&mut handlers, |handler| handler.0.order());
    handlers.dedup_by_key(|handler| handler.0);
    let mut warn = |location: &Location, what: &str, advice: &str| {
        let message = format!("Rust output ignores {what}");
        diagnostics.push(Diagnostic::warning(location.clone(), message).help(advice));
    };
    for (code, directive, advice) in handlers {
        warn(code, &format!("this `{directive}`"), advice);
    }
    for info in spec.grammar.rules().map(|rule| spec.rule(rule)).filter(|_| !spec.is_glr()) {
        let advice = "only a GLR parser has a choice to make; write `%glr-parser`";
        if let Some(number) = &info.dynamic_precedence {
            warn(&number.location, "this `%dprec`", advice);
        }
        if let Some(function) = &info.merge {
            warn(function, "this `%merge`", advice);
        }
    }
    let value = |name| spec.settings.define(name).and_then(|define| define.value.as_ref());
    if let Some(kind) = value("api.location.type") {
        warn(&kind.location, "this type", "a location is always a `Span`");
    }
    // With `union` and `variant` a tag is a type, as it always is in Rust.
    let is_ignored = |kind: &&Value| {
        kind.form != ValueForm::Code && !matches!(kind.text.as_str(), "union" | "variant")
    };
    if let Some(kind) = value("api.value.type").filter(is_ignored) {
        warn(&kind.location, "this type", &format!("write it in braces: `{{{}}}`", kind.text));
    }
}

/// The error for the first action that is written in C.
fn c_action_error(spec: &Spec) -> Option<Diagnostic> {
    let actions = spec.useful.rules().filter_map(|rule| spec.rule(rule).action.as_ref());
    let place = actions.map(ActionCode::new).find_map(|code| first_c_construct(&code))?;
    Some(Diagnostic::error(place, "this code is C, but the output is Rust"))
}

/// The first construct of `code` that is common in C and is never Rust. The arguments of macros and
/// attributes may be anything, so they are passed over.
fn first_c_construct(code: &ActionCode<'_>) -> Option<Location> {
    let (syntax, tokens) = (&code.syntax, code.syntax.tokens());
    let is_word = |at: usize| tokens.get(at).is_some_and(|token| token.kind == CodeKind::Word);
    let is_name = |at: usize| is_word(at) && rust::identifier(syntax.text(at)) == syntax.text(at);
    let mut at = 1;
    while at < tokens.len() {
        let [before, text, next, after] = [0, 1, 2, 3].map(|ahead| syntax.text(at - 1 + ahead));
        let starts_statement = matches!(before, "{" | ";");
        let is_c = match (text, next) {
            ("macro_rules", "!") => {
                at = syntax.group_end(at + 3);
                continue;
            }
            ("!" | "#", "(" | "[" | "{") => {
                at = syntax.group_end(at + 1);
                continue;
            }
            ("#", _) => next != "!",
            ("+", "+") | ("*", ")") => true,
            ("-", "-") => matches!(after, ";" | ")"),
            ("-", ">") => !matches!(before, ")" | "|"),
            ("?", _) => tokens.get(at + 1).is_some_and(|next| next.kind == CodeKind::Number),
            ("if" | "while", "(") => {
                let body = syntax.group_end(at + 1);
                is_word(body) && syntax.text(body) != "as"
            }
            ("switch", "(") => starts_statement && syntax.text(syntax.group_end(at + 1)) == "{",
            ("union" | "BEGIN" | "yy_push_state", _) => false,
            // These are declarations, such as `int n` and `char *p = …`.
            (_, "*") if starts_statement && is_name(at) => {
                is_name(at + 2)
                    && syntax.text(at + 3) == "="
                    && !syntax.is_operator_at(at + 3, "==")
            }
            _ if starts_statement && is_name(at) => is_name(at + 1),
            _ => tokens[at].kind == CodeKind::Unclosed,
        };
        if is_c {
            return Some(code.place(at, (at + 1).min(tokens.len() - 1)));
        }
        at += 1;
    }
    None
}
