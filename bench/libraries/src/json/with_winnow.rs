//! JSON in winnow, as its advice on speed has it: bytes and not characters, `dispatch!` and not
//! `alt`, an error that holds nothing, and a short way for strings without escapes.

use std::borrow::Cow;

use winnow::ascii::{digit0, digit1, multispace0};
use winnow::combinator::{
    delimited, dispatch, empty, fail, opt, peek, preceded, repeat, separated, separated_pair,
};
use winnow::error::EmptyError;
use winnow::prelude::*;
use winnow::stream::{AsChar, Stateful};
use winnow::token::{any, one_of, take_while};

use super::value::{Json, unescape};

/// The bytes that are left, and the whole text. Strings are cut from that, so that their UTF-8 is
/// not checked again.
type Input<'a> = Stateful<&'a [u8], &'a str>;
type Result<T> = winnow::Result<T, EmptyError>;

pub fn is_valid(text: &str) -> bool {
    padded(skip_value).parse(Input { input: text.as_bytes(), state: text }).is_ok()
}

pub fn parse(text: &str) -> Option<Json<'_>> {
    padded(value).parse(Input { input: text.as_bytes(), state: text }).ok()
}

fn skip_value(input: &mut Input) -> Result<()> {
    let member = |input: &mut Input| {
        (padded(skip_string), b':', padded(skip_value)).void().parse_next(input)
    };
    dispatch! { peek(any);
        b'"' => skip_string,
        b'{' => delimited(b'{', separated(0.., member, b','), (multispace0, b'}')),
        b'[' => delimited(b'[', separated(0.., padded(skip_value), b','), (multispace0, b']')),
        b't' => "true".void(),
        b'f' => "false".void(),
        b'n' => "null".void(),
        _ => skip_number,
    }
    .parse_next(input)
}

fn value<'a>(input: &mut Input<'a>) -> Result<Json<'a>> {
    let member = |input: &mut Input<'a>| {
        separated_pair(padded(string), b':', padded(value)).parse_next(input)
    };
    dispatch! { peek(any);
        b'"' => string.map(Json::String),
        b'{' => delimited(b'{', separated(0.., member, b','), (multispace0, b'}')).map(Json::Object),
        b'[' => delimited(b'[', separated(0.., padded(value), b','), (multispace0, b']')).map(Json::Array),
        b't' => "true".value(Json::Boolean(true)),
        b'f' => "false".value(Json::Boolean(false)),
        b'n' => "null".value(Json::Null),
        _ => number.map(Json::Number),
    }
    .parse_next(input)
}

fn padded<'a, T>(
    parser: impl Parser<Input<'a>, T, EmptyError>,
) -> impl Parser<Input<'a>, T, EmptyError> {
    delimited(multispace0, parser, multispace0)
}

fn skip_number(input: &mut Input) -> Result<()> {
    let whole = dispatch! { any; b'0' => empty, b'1'..=b'9' => digit0.void(), _ => fail };
    let exponent = (one_of(b"eE"), opt(one_of(b"+-")), digit1);
    (opt(b'-'), whole, opt((b'.', digit1)), opt(exponent)).void().parse_next(input)
}

fn number(input: &mut Input) -> Result<f64> {
    let start = offset(input);
    skip_number(input)?;
    input.state[start..offset(input)].parse().map_err(|_| EmptyError)
}

/// Says whether the string has escapes.
fn quoted(input: &mut Input) -> Result<bool> {
    preceded(
        (b'"', plain),
        dispatch! { peek(any);
            b'"' => any.value(false),
            _ => (repeat::<_, _, (), _, _>(1.., (escape, plain)), b'"').value(true),
        },
    )
    .parse_next(input)
}

fn skip_string(input: &mut Input) -> Result<()> {
    quoted.void().parse_next(input)
}

fn string<'a>(input: &mut Input<'a>) -> Result<Cow<'a, str>> {
    let start = offset(input);
    let has_escapes = quoted(input)?;
    let text = &input.state[start + 1..offset(input) - 1];
    Ok(if has_escapes { unescape(text).into() } else { text.into() })
}

fn plain(input: &mut Input) -> Result<()> {
    take_while(0.., |byte| !matches!(byte, b'"' | b'\\' | ..0x20)).void().parse_next(input)
}

fn escape(input: &mut Input) -> Result<()> {
    dispatch! { preceded(b'\\', any);
        b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't' => empty,
        b'u' => take_while(4, AsChar::is_hex_digit).void(),
        _ => fail,
    }
    .parse_next(input)
}

fn offset(input: &Input) -> usize {
    input.state.len() - input.input.len()
}
