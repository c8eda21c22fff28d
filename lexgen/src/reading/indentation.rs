//! Checks `%indent` and `%brackets`, and finds the tokens that they name.
//!
//! ```text
//! %indent NEWLINE INDENT DEDENT
//! %brackets '(' ')' '[' ']'
//! ```

use shiftwork_common::literal::Literal;
use shiftwork_common::{Diagnostic, Diagnostics, Location};
use shiftwork_runtime::__private::FIRST_TOKEN;

use super::spec::{Spec, TokenList};
use crate::model::action::Action;
use crate::model::indentation::Indentation;
use crate::model::vocabulary::Vocabulary;

const EXAMPLE: &str = "`%indent NEWLINE INDENT DEDENT`";

/// What `spec` declares, if it has a sound `%indent`. It adds INDENT and DEDENT to `vocabulary`
/// unless that is fixed. All tokens that the `actions` give must be there already.
pub(super) fn read(
    spec: &Spec,
    vocabulary: &mut Vocabulary,
    actions: &[&Action],
    diagnostics: &mut Diagnostics,
) -> Option<Indentation> {
    let Some((list, repeats)) = spec.indents.split_first() else {
        let first = spec.brackets.first()?.directive.clone();
        let error = Diagnostic::error(first, "`%brackets` has no effect without `%indent`");
        return diagnostics.report(Err(error.help(format!("add {EXAMPLE}, or remove this"))));
    };
    for repeat in repeats {
        let error = Diagnostic::error(repeat.directive.clone(), "`%indent` is declared twice");
        diagnostics
            .push(error.also(list.directive.clone(), "the first one").help("remove one of them"));
    }
    let mut reader = Reader { vocabulary, actions, seen: Vec::new() };
    let [newline, indent, dedent] = diagnostics.report(reader.layout_tokens(list))?;
    let mut brackets = Vec::new();
    for list in &spec.brackets {
        diagnostics.report(reader.brackets(list, &mut brackets));
    }
    Some(Indentation { newline, indent, dedent, brackets })
}

struct Reader<'a> {
    vocabulary: &'a mut Vocabulary,
    actions: &'a [&'a Action],
    /// The tokens that have been named so far, and where.
    seen: Vec<(u32, Location)>,
}

impl Reader<'_> {
    fn layout_tokens(&mut self, list: &TokenList) -> Result<[u32; 3], Diagnostic> {
        let [newline, indent, dedent] = &list.tokens[..] else {
            let place = list.tokens.get(3).unwrap_or(&list.directive).clone();
            let help = format!("name those that end a line, open a block and close one: {EXAMPLE}");
            return Err(Diagnostic::error(place, "`%indent` takes three tokens").help(help));
        };
        let places = [newline, indent, dedent];
        let tokens =
            [self.token(newline, true)?, self.token(indent, true)?, self.token(dedent, true)?];
        let is_given = tokens.map(|token| self.is_given(token));
        let is_spelled = self.vocabulary.terminal(tokens[0]).is_some_and(|terminal| {
            terminal.spellings.iter().any(|spelling| spelling.contains(&b'\n'))
        });
        if let Some(index) = (1..3).find(|&index| is_given[index]) {
            let name = places[index].text();
            let message = format!("a rule gives `{name}`, but only `%indent` may");
            let help = match is_given[0] {
                true => "remove it from the rule",
                false => "the token for a line break comes first",
            };
            let error = Diagnostic::error(places[index].clone(), message);
            return Err(error.help(format!("{help}; the order is {EXAMPLE}")));
        }
        if !is_given[0] && !is_spelled {
            let name = newline.text();
            let message = format!("no rule gives `{name}`, so no line would ever end");
            let help = format!("add the rule `\\r?\\n {name}`");
            return Err(Diagnostic::error(newline.clone(), message).help(help));
        }
        if let Some(index) = (0..3).find(|&index| self.vocabulary.has_type(tokens[index])) {
            let name = places[index].text();
            let message = format!("`{name}` has a type, but `%indent` has no value to give it");
            let error = Diagnostic::error(places[index].clone(), message);
            return Err(error.help("declare it in the grammar without a type"));
        }
        Ok(tokens)
    }

    /// Adds the pairs of `list` to `changes`, which is [`Indentation::brackets`].
    fn brackets(&mut self, list: &TokenList, changes: &mut Vec<i8>) -> Result<(), Diagnostic> {
        if list.tokens.is_empty() || list.tokens.len() % 2 == 1 {
            let place = list.tokens.last().unwrap_or(&list.directive).clone();
            return Err(Diagnostic::error(place, "`%brackets` takes pairs of tokens").help(
                "follow each opening token by its closing one: `%brackets '(' ')' '[' ']'`",
            ));
        }
        for (place, change) in list.tokens.iter().zip([1, -1].into_iter().cycle()) {
            // Two pairs may share a token on the same side, as `(` and `$(` share their `)`.
            let on_same_side = |token: &u32| changes.get(*token as usize) == Some(&change);
            if self.find(place)?.filter(on_same_side).is_none() {
                let token = self.token(place, false)? as usize;
                changes.resize(changes.len().max(token + 1), 0);
                changes[token] = change;
            }
        }
        Ok(())
    }

    fn is_given(&self, token: u32) -> bool {
        let byte = self.vocabulary.terminal(token).and_then(|it| it.literal.as_ref());
        let is_line_break = byte.is_some_and(|literal| literal.bytes == b"\n");
        self.actions.iter().any(|action| {
            action.named_tokens.contains(&token) || is_line_break && action.returns_first_byte
        })
    }

    /// The token that is written at `place`, if there is one.
    fn find(&self, place: &Location) -> Result<Option<u32>, Diagnostic> {
        if !place.text().starts_with(['\'', '"']) {
            return Ok(self.vocabulary.named(place.text()).filter(|&token| token >= FIRST_TOKEN));
        }
        let literal = Literal::parse(place.text());
        Ok(self.vocabulary.quoted(&literal.map_err(|it| Diagnostic::error(place.clone(), it))?))
    }

    /// The token that is written at `place`, which must not have been named before. If it `may_be_new`,
    /// a scanner without a grammar gets a token of that name.
    fn token(&mut self, place: &Location, may_be_new: bool) -> Result<u32, Diagnostic> {
        let text = place.text();
        let is_new = may_be_new && !self.vocabulary.is_fixed() && !text.starts_with(['\'', '"']);
        let token = if is_new { self.vocabulary.claim_name(text) } else { self.find(place)? };
        let token = token.ok_or_else(|| self.unknown(place))?;
        if let Some((_, first)) = self.seen.iter().find(|(seen, _)| *seen == token) {
            let error = Diagnostic::error(place.clone(), format!("`{text}` has two meanings"));
            return Err(error.also(first.clone(), "the first one").help("use a token for each"));
        }
        self.seen.push((token, place.clone()));
        Ok(token)
    }

    fn unknown(&self, place: &Location) -> Diagnostic {
        let text = place.text();
        let (message, help) = match self.vocabulary.is_fixed() {
            true => (
                format!("`{text}` is not a token of the grammar"),
                format!("declare it there with `%token {text}`"),
            ),
            false => (
                format!("no rule gives `{text}`"),
                format!(
                    "add a rule whose action is `{text}`, or use the spec with a grammar that has the token"
                ),
            ),
        };
        let known = self.vocabulary.terminals().filter_map(|(_, it)| it.name.as_deref());
        Diagnostic::error(place.clone(), message).suggest(text, known, help)
    }
}
