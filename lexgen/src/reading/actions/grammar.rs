//! Finds the plain statements in an action of a grammar: those that set the start condition, and
//! yacc's `yyerrok` and `yyclearin`.

use shiftwork_common::code::{CodeToken, Language};
use shiftwork_common::{Location, PushAll};
use shiftwork_runtime::__private::Statement as Plain;

use super::code::Code;
use super::outer::OuterNames;
use super::statement::{Statement, statements};
use crate::reading::spec::Spec;

/// The words that change the start condition.
const STEERING_WORDS: [&str; 5] =
    ["BEGIN", "yy_push_state", "yy_pop_state", "yy_defer_state", "yy_push_deferred"];

/// What can be told of a grammar's action without compiling it.
#[derive(Debug, Default)]
pub struct GrammarAction {
    /// The plain statements at its top level, in order.
    pub statements: Vec<Plain>,
    /// The first word that changes the start condition in any other way, as inside an `if`.
    pub control_word: Option<Location>,
}

/// Reads `block`, an action in `language` of a grammar whose scanner is `spec`.
pub fn grammar_action(spec: &Spec, block: &Location, language: Language) -> GrammarAction {
    // Each word that matters has one of these in it, and most actions have neither.
    if !block.text().contains("yy") && !block.text().contains("BEGIN") {
        return GrammarAction::default();
    }
    let mut outer = OuterNames::default();
    outer.has_delimiters = spec.has_delimiters();
    let tokens = language.significant_tokens(block.text());
    let code = Code::new(&tokens, language, &outer);
    let steers = |token: &&CodeToken<'_>| {
        code.flex_word(code.index_of(**token)).is_some_and(|word| STEERING_WORDS.contains(&word))
    };
    let condition = |name: CodeToken<'_>| {
        Some(spec.condition(if name.text == "0" { "INITIAL" } else { name.text })?.index() as u32)
    };
    let mut action = GrammarAction::default();
    for (form, text) in statements(&tokens, language) {
        let plain = match form {
            Statement::Bare(..) if code.is_local(code.index_of(text[0])) => None,
            Statement::Bare([word], _) if word.text == "yyerrok" => Some(Plain::ErrorOk),
            Statement::Bare([word], _) if word.text == "yyclearin" => Some(Plain::ClearLookahead),
            Statement::Return(_) => break,
            _ if !steers(&&text[0]) => None,
            Statement::Begin(name) => condition(name).map(Plain::Begin),
            Statement::Push(name) if spec.has_delimiters() => condition(name).map(Plain::Open),
            Statement::Push(name) => condition(name).map(Plain::Push),
            Statement::Pop => Some(Plain::Pop),
            Statement::Defer(name) => condition(name).map(Plain::Defer),
            Statement::PushDeferred => Some(Plain::OpenDeferred),
            _ => None,
        };
        action.statements.push_all(plain);
        if plain.is_none() && action.control_word.is_none() {
            action.control_word = text.iter().find(steers).map(|word| block.part(word.range()));
        }
    }
    action
}
