//! JSON in chumsky, set for speed: bytes and not characters, an error that holds nothing, the
//! commonest choice first, and a short way for strings without escapes.

use std::borrow::Cow;

use chumsky::prelude::*;

use super::value::{Json, unescape};

/// `check` runs the same parser, and builds no output.
pub fn is_valid(text: &str) -> bool {
    !json(text).check(text.as_bytes()).has_errors()
}

pub fn parse(text: &str) -> Option<Json<'_>> {
    json(text).parse(text.as_bytes()).into_result().ok()
}

/// Strings are cut from `text`, so that their UTF-8 is not checked again.
fn json<'a>(text: &'a str) -> impl Parser<'a, &'a [u8], Json<'a>> {
    let cut = move |span: SimpleSpan| &text[span.into_range()];
    let blanks = any().filter(|it| matches!(it, b' ' | b'\t' | b'\r' | b'\n')).repeated();

    let digits = any().filter(u8::is_ascii_digit).repeated().at_least(1);
    let number = just(b'-')
        .or_not()
        .then(just(b'0').ignored().or(digits))
        .then(just(b'.').then(digits).or_not())
        .then(one_of(b"eE").then(one_of(b"+-").or_not()).then(digits).or_not())
        .to_span()
        .map(move |span| cut(span).parse().expect("Rust reads every JSON number"));

    let plain = any().filter(|it| !matches!(it, b'"' | b'\\' | ..0x20)).repeated();
    let code = just(b'u').ignore_then(any().filter(u8::is_ascii_hexdigit).repeated().exactly(4));
    let escape = just(b'\\').then(one_of(b"\"\\/bfnrt").ignored().or(code));
    let escaped = escape.then(plain).repeated().then(just(b'"'));
    let string = just(b'"')
        .ignore_then(plain)
        .ignore_then(just(b'"').to(false).or(escaped.to(true)))
        .map_with(move |has_escapes, extra| {
            let span: SimpleSpan = extra.span();
            let text = &text[span.start + 1..span.end - 1];
            if has_escapes { Cow::Owned(unescape(text)) } else { Cow::Borrowed(text) }
        });

    let token = move |byte: u8| just(byte).then_ignore(blanks);
    blanks.ignore_then(recursive(move |value| {
        let member = string.then_ignore(blanks).then_ignore(token(b':')).then(value.clone());
        let members = member.separated_by(token(b',')).collect();
        let items = value.separated_by(token(b',')).collect();
        choice((
            string.map(Json::String),
            members.delimited_by(token(b'{'), just(b'}')).map(Json::Object),
            items.delimited_by(token(b'['), just(b']')).map(Json::Array),
            number.map(Json::Number),
            just(b"true").to(Json::Boolean(true)),
            just(b"false").to(Json::Boolean(false)),
            just(b"null").to(Json::Null),
        ))
        .then_ignore(blanks)
    }))
}
