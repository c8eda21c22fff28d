//! What messages call tokens: `"while"` and `'('` by their text, and `a name` by a description.

use alloc::format;
use alloc::string::String;

use crate::parse::tables::LrTables;
use crate::parse::text::Text;
use crate::token::{END, UNMATCHED};
use crate::{Span, Token};

/// How many characters of a token a message quotes.
const MOST_QUOTED: usize = 24;

/// The words for the tokens of one parser.
#[derive(Clone, Copy)]
pub(crate) struct Words<'a> {
    /// The exact names, which `Error::expected` and `Edit` have.
    pub(crate) names: &'a [&'a str],
    /// The generator's words, or none.
    words: &'a [&'a str],
    valued: &'a [u32],
}

impl<'a> Words<'a> {
    pub(crate) fn of(tables: &'a LrTables<'a>) -> Self {
        Self { names: tables.names, words: tables.hints.words, valued: tables.valued }
    }

    /// For a parser that has only the names of its tokens.
    pub(crate) fn from_names(names: &'a [&'a str]) -> Self {
        Self { names, words: &[], valued: &[] }
    }

    /// What a message calls `token` where it is expected or missing.
    pub(crate) fn word(self, token: u32) -> &'a str {
        if token == END {
            return "end of input";
        }
        if let Some(word) = self.words.get(token as usize) {
            return word;
        }
        // Without the generator's help, an alias is a description if it cannot be the token's text.
        let name = self.names[token as usize];
        let is_description = |alias: &&str| {
            self.valued.contains(&token) || alias.trim_ascii().contains(' ') && alias.len() > 3
        };
        inside(name, b'"').filter(is_description).unwrap_or(name)
    }

    /// The text of `token`, if it is always the same and can be seen.
    pub(crate) fn spelling(self, token: u32) -> Option<&'a str> {
        let name = self.names.get(token as usize)?;
        let word = self.word(token);
        // A character keeps its text even if `%describe` has other words for it.
        let character = || inside(word, b'\'').or_else(|| inside(name, b'\''));
        let text = inside(word, b'"').or_else(character)?;
        match text.as_bytes() {
            [b'\\', b'\\' | b'"' | b'\''] => Some(&text[1..]),
            bytes if bytes.is_empty() || bytes.contains(&b'\\') => None,
            _ => Some(text),
        }
    }

    /// The word without its article, such as `name`.
    pub(crate) fn noun(self, token: u32) -> &'a str {
        let word = self.word(token);
        ["a ", "an ", "the "].iter().find_map(|it| word.strip_prefix(it)).unwrap_or(word)
    }

    /// The name of `token` in an `Edit`.
    pub(crate) fn name(self, token: Token<u32>, text: &dyn Text) -> String {
        match token.kind {
            UNMATCHED => text.describe_unmatched(token.span),
            kind => self.names[kind as usize].into(),
        }
    }

    /// What a message calls a token of the input: `')'`, or `name "total"`.
    pub(crate) fn found(self, token: Token<u32>, text: &dyn Text) -> String {
        if token.kind == UNMATCHED {
            return text.describe_unmatched(token.span);
        }
        let (noun, written) = (self.noun(token.kind), excerpt(token.span, text));
        match self.spelling(token.kind) {
            _ if self.words.is_empty() || written.is_empty() || written == noun => noun.into(),
            Some(spelling) if spelling == written => noun.into(),
            Some(_) => quoted(&written),
            None if noun.starts_with(['"', '\'']) => noun.into(),
            None if written.starts_with(['"', '\'']) => format!("{noun} {written}"),
            None => format!("{noun} {}", quoted(&written)),
        }
    }
}

fn inside(word: &str, quote: u8) -> Option<&str> {
    let &[first, .., last] = word.as_bytes() else { return None };
    (first == quote && last == quote).then(|| &word[1..word.len() - 1])
}

/// The start of the text at `span`, as far as it can be printed on one line.
pub(crate) fn excerpt(span: Span, text: &dyn Text) -> String {
    let bytes = text.between(span.start, span.end.min(span.start + 4 * MOST_QUOTED));
    let valid = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
    let (mut length, mut is_blank) = (0, true);
    for character in valid.chars().take(MOST_QUOTED).take_while(|it| !it.is_control()) {
        length += character.len_utf8();
        is_blank &= character.is_whitespace();
    }
    let ellipsis = if length < span.range().len() { "…" } else { "" };
    if is_blank { String::new() } else { format!("{}{ellipsis}", &valid[..length]) }
}

/// `text` in the quotes that a grammar would give it, or in the others if it holds those.
pub(crate) fn quoted(text: &str) -> String {
    let is_punctuation = text.len() == 1 && !text.starts_with(char::is_alphanumeric);
    match is_punctuation && text != "'" || text.contains('"') {
        true => format!("'{text}'"),
        false => format!("\"{text}\""),
    }
}
