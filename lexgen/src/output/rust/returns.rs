//! Translates the `return`s of a Rust action.
//!
//! The user returns a token or an `Err`. The action's function returns a `Result` of an optional
//! token number, so each `return` that leaves the action is rewritten to give that.

use shiftwork_common::code::CodeToken;
use shiftwork_common::literal::Literal;
use shiftwork_common::{Diagnostic, Diagnostics, Location};
use shiftwork_runtime::__private::{END, FIRST_TOKEN, UNMATCHED};

use super::edits::Edits;
use super::give::{Giver, SKIP};
use crate::reading::actions::code::Code;
use crate::reading::actions::expression::{
    Tokens, arguments, expression, group_length, text_at, text_before, without_parentheses,
};
use crate::reading::actions::statement::{self, Returned};

/// Translates the `return`s of one action.
pub(super) struct Returns<'r, 'a> {
    pub(super) giver: Giver<'r>,
    pub(super) place: &'r Location,
    pub(super) code: &'r Code<'r, 'a>,
    pub(super) edits: &'r mut Edits,
    pub(super) diagnostics: &'r mut Diagnostics,
    /// Whether the action has `into` or `from` anywhere.
    pub(super) has_conversion: bool,
    /// Whether some `return Err(…)` needs `returned_error` to box its error.
    pub(super) converts_errors: bool,
}

impl<'a> Returns<'_, 'a> {
    /// Translates the `return` at `index`.
    pub(super) fn translate(&mut self, index: usize) {
        let (code, giver) = (self.code, self.giver);
        let (keyword, value) = (code.tokens[index], expression(&code.tokens[index + 1..]));
        let Some((first, last)) = value.first().zip(value.last()) else {
            return self.edits.replace(keyword.range(), format!("return {SKIP}"));
        };
        let vocabulary = &giver.scanner.vocabulary;
        let whole = match statement::returned(value) {
            Returned::End => Some(giver.token(END)),
            Returned::FirstByte => Some(giver.first_byte()),
            Returned::Literal(literal) => {
                let literal = Literal::parse(literal.text).ok();
                let is_end = literal == Some(Literal::character(0));
                let token = literal.and_then(|literal| vocabulary.quoted(&literal));
                Some(giver.token(token.unwrap_or(if is_end { END } else { UNMATCHED })))
            }
            Returned::Name(name) if !code.holds_kind(code.index_of(name)) => {
                self.token_named(code.index_of(name)).map(|token| giver.token(token))
            }
            Returned::Error(name) => return self.error(without_parentheses(value), name),
            Returned::Call(name)
                if !vocabulary.is_fixed() && !code.is_declared(code.index_of(name)) =>
            {
                if let Some(token) = vocabulary.named(name.text) {
                    let start = without_parentheses(value)[0].start;
                    return self.discard_value(start, code.index_of(name), &giver.token(token));
                }
                None
            }
            // The `?` of `return Err(error)?` has returned already.
            Returned::Other
                if last.text == "?"
                    && matches!(
                        statement::returned(&value[..value.len() - 1]),
                        Returned::Error(_)
                    ) =>
            {
                return;
            }
            Returned::Name(_) | Returned::Call(_) | Returned::Other => None,
        };
        if let Some(whole) = whole {
            return self.edits.replace(first.start..last.end(), whole);
        }
        let (before, after) = giver.around_computed();
        self.edits.wrap(keyword.range(), format!("return {before}"), last.end(), after);
        self.qualify_tokens(index + 1, index + 1 + value.len());
    }

    /// The token that the name at `index` stands for.
    fn token_named(&mut self, index: usize) -> Option<u32> {
        let name = self.code.tokens[index];
        let token = self.giver.scanner.vocabulary.named(name.text)?;
        if self.code.is_free(index)
            && self.code.is_local(index)
            && text_at(self.code.tokens, index + 1) != "("
        {
            let message = format!(
                "`{}` is both a token and a variable, and is taken for the token",
                name.text
            );
            let warning = Diagnostic::warning(self.place.part(name.range()), message);
            self.diagnostics.push(warning.help("rename the variable"));
        }
        Some(token)
    }

    /// Turns the names of tokens from `start` to `end`, the operand of a `return`, into variants.
    fn qualify_tokens(&mut self, start: usize, end: usize) {
        let (code, giver, mut index) = (self.code, self.giver, start);
        while index < end {
            let (name, after) = (code.tokens[index], &code.tokens[index + 1..]);
            let is_call = text_at(after, 0) == "(";
            if code
                .flex_word(index)
                .is_some_and(|word| matches!(word, "return" | "BEGIN" | "yy_push_state"))
            {
                // The names in its operand are that word's to translate.
                index += expression(after).len();
            } else if let Some(token) =
                giver.scanner.vocabulary.named(name.text).filter(|&it| it >= FIRST_TOKEN)
            {
                if is_call && giver.has_type(token) && code.is_free(index) {
                    self.edits.replace(name.range(), giver.variant(token));
                } else if is_call && code.is_free(index) && !code.is_declared(index) {
                    self.value_without_type(index, token);
                } else if !is_call
                    && code.may_be_symbol(index)
                    && !self.is_compared_condition(index)
                {
                    self.token_named(index);
                    self.edits.replace(name.range(), giver.variant(token));
                }
            }
            index += 1;
        }
    }

    /// Whether the name at `index` is a start condition where it stands, as the first `STRING` is
    /// in `return match YY_START { STRING => STRING, _ => OTHER }`.
    fn is_compared_condition(&self, index: usize) -> bool {
        self.edits.has_replaced(self.code.tokens[index].range())
    }

    /// Handles `NAME(value)` at `index`, where the token has no type to take the value.
    fn value_without_type(&mut self, index: usize, token: u32) {
        let name = self.code.tokens[index];
        if !self.giver.scanner.vocabulary.is_fixed() {
            return self.discard_value(name.start, index, &self.giver.variant(token));
        }
        let message = format!("`{}` has no type, so it cannot take a value", name.text);
        let advice = format!("give it one in the grammar, as in `%token <i64> {}`", name.text);
        self.diagnostics
            .push(Diagnostic::error(self.place.part(name.range()), message).help(advice));
    }

    /// Turns `NAME(value)` into `result`. The name is at `index`, and its path begins at the offset
    /// `start`. On its own a scanner has no use for the value, but working it out may fail or
    /// change `yyextra`, so that still happens.
    fn discard_value(&mut self, start: usize, index: usize, result: &str) {
        let tokens = self.code.tokens;
        let call = arguments(&tokens[index + 1..]).unwrap_or_default();
        let conversion = open_conversion(call);
        if let Some(conversion) = &conversion {
            let message = "this conversion does not run: without a grammar, the token has no type to convert to";
            let warning = Diagnostic::warning(self.place.part(conversion.clone()), message);
            self.diagnostics.push(warning.help("name the type, as in `yytext.parse::<i64>()?`"));
            self.edits.replace(conversion.clone(), "");
        }
        // What was converted may have no size, as `yytext[1..]` has not.
        let opener = if conversion.is_some() { "{ let _ = &" } else { "{ let _ = " };
        let end = tokens[index + call.len()].end();
        self.edits.wrap(start..tokens[index].end(), opener, end, format!("; {result} }}"));
    }

    /// Translates `value`, which is `Err(error)` and has `Err` at `name`.
    fn error(&mut self, value: Tokens<'_, 'a>, name: CodeToken<'a>) {
        let after = &value[value.partition_point(|token| token.start <= name.start)..];
        let end = value[value.len() - 1].end();
        let error = without_parentheses(after);
        if [0, 3].map(|at| text_at(error, at)) == ["Box", "new"]
            && 4 + group_length(&error[4..]) == error.len()
        {
            // Written as it is, this coerces. A conversion would put the box in another.
            return;
        }
        // The type can be left open by a conversion, a generic function or a macro.
        let may_be_open = self.has_conversion
            || error.windows(2).enumerate().any(|(at, pair)| {
                let is_function =
                    pair[0].text.starts_with(char::is_lowercase) && text_before(error, at) != ".";
                is_function
                    && matches!(pair[1].text, "(" | "!")
                    && !matches!(pair[0].text, "format" | "new")
            });
        if !may_be_open || after[0].text != "(" {
            return self.edits.wrap(name.range(), "Err", end, "?");
        }
        // `?` would leave the type of `"bad".into()` open.
        self.converts_errors = true;
        self.edits.wrap(name.range(), "Err(yy_rt::returned_error", end, ".yy_failure())");
    }
}

/// The offsets of the conversion that ends `call`, a value in parentheses, if it does not say what
/// it converts to. An example is the `.parse()?` of `(yytext[1..].parse()?)`.
fn open_conversion(call: Tokens<'_, '_>) -> Option<std::ops::Range<usize>> {
    let value = expression(call.get(1..)?);
    let (mut at, mut start) = (0, None);
    while at < value.len() {
        let is_method = text_before(value, at) == ".";
        match (value[at].text, text_at(value, at + 1)) {
            ("parse" | "into" | "try_into" | "collect", "(") if is_method => {
                start = Some(value[at - 1].start)
            }
            // These pass the type on without telling it.
            ("unwrap" | "expect" | "unwrap_or_default" | "map_err" | "ok", "(") if is_method => {}
            ("." | "?" | "(", _) => {}
            _ => start = None,
        }
        at += group_length(&value[at..]);
    }
    Some(start?..value.last()?.end())
}
