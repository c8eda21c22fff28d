//! Checks what is inside strings: their escapes, and what Python 3.11 forbids in the fields of an
//! f-string. The scanner lets these through, so that each is one error and the string is still a
//! string.

use shiftwork_runtime::{Error, Span};

use crate::tree::{Part, PartKind};

/// The errors in a string or bytes literal, which has the `text` and stands at `span`.
#[inline]
pub fn literal(text: &str, span: Span) -> Vec<Error> {
    // Most strings have neither a prefix nor an escape.
    if text.starts_with(['\'', '"']) && memchr::memchr(b'\\', text.as_bytes()).is_none() {
        return Vec::new();
    }
    unusual_literal(text, span)
}

fn unusual_literal(text: &str, span: Span) -> Vec<Error> {
    let (prefix, _) = split_prefix(text);
    let (is_bytes, mut errors) = (prefix.contains(['b', 'B']), Vec::new());
    if is_bytes && !text.is_ascii() {
        errors.push(span.error(r"bytes hold only ASCII characters; write others as in \xe9"));
    }
    if !prefix.contains(['r', 'R']) {
        escapes(text, span, is_bytes, &mut errors);
    }
    errors
}

/// The errors in an f-string of `input` that starts with `opener`, such as `rf"`.
pub fn formatted(input: &str, opener: &str, parts: &[Part]) -> Vec<Error> {
    let (prefix, quote) = split_prefix(opener);
    let mut errors = Vec::new();
    let mut pending = Vec::from_iter(parts.iter().map(|part| (part, 0)));
    while let Some((part, depth)) = pending.pop() {
        match part.kind {
            PartKind::Text(_) if prefix.contains(['r', 'R']) => {}
            PartKind::Text(text) => escapes(text, part.span, false, &mut errors),
            PartKind::Field { .. } if depth == 2 => {
                errors.push(part.span.error("replacement fields nest only two deep"));
            }
            PartKind::Field { format, .. } => {
                pending.extend(format.iter().map(|part| (part, depth + 1)));
                let end = format.first().map_or(part.span.end, |first| first.span.start);
                let expression = input.get(part.span.start..end).unwrap_or_default();
                let fault = if expression.contains('\\') {
                    "the expression of a field cannot hold a backslash"
                } else if expression.contains(quote) {
                    "the expression of a field cannot hold the quote of its f-string"
                } else if quote.len() == 1 && depth == 0 && input[part.span].contains(['\r', '\n'])
                {
                    "a field can span lines only in triple quotes"
                } else {
                    continue;
                };
                errors.push(part.span.error(fault));
            }
        }
    }
    errors
}

/// Cuts a string before its first quote.
fn split_prefix(text: &str) -> (&str, &str) {
    text.split_at(text.find(['\'', '"']).unwrap_or(0))
}

/// An escape that Python does not know stands for itself, so only a few can be wrong.
fn escapes(text: &str, span: Span, is_bytes: bool, errors: &mut Vec<Error>) {
    let mut from = 0;
    while let Some(found) = text[from..].find('\\') {
        let start = from + found;
        let mut rest = text[start + 1..].chars();
        let (letter, rest) = (rest.next(), rest.as_str());
        from = text.len() - rest.len();
        let fault = match letter {
            Some('x') if hexadecimal(rest, 2).is_none() => r"\x needs two hexadecimal digits",
            _ if is_bytes => continue,
            Some('u') if hexadecimal(rest, 4).is_none() => r"\u needs four hexadecimal digits",
            Some('U') if hexadecimal(rest, 8).is_none_or(|code| code > char::MAX.into()) => {
                r"\U needs eight hexadecimal digits, up to 0010FFFF"
            }
            Some('N') if !starts_with_name(rest) => r"\N needs a name, as in \N{EM DASH}",
            _ => continue,
        };
        errors.push(Span::from(span.start + start..span.start + from).error(fault));
    }
}

/// The value of the first `length` characters of `text`, if they are hexadecimal digits.
fn hexadecimal(text: &str, length: usize) -> Option<u32> {
    text.get(..length)?.chars().try_fold(0, |value, digit| Some(16 * value + digit.to_digit(16)?))
}

/// Whether `text` starts with braces around what has the form of a character's name.
fn starts_with_name(text: &str) -> bool {
    let Some(name) = text.strip_prefix('{') else { return false };
    let rest = name.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == ' ' || c == '-');
    rest.len() < name.len() && rest.starts_with('}')
}
