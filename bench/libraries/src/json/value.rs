//! The tree that every contestant builds, and the decoding of escapes for those that have none.

use std::borrow::Cow;

use bench_work::mix;

/// A JSON value. A string without escapes is borrowed from the input.
#[derive(Clone)]
pub enum Json<'a> {
    Null,
    Boolean(bool),
    Number(f64),
    String(Cow<'a, str>),
    Array(Vec<Json<'a>>),
    Object(Vec<Member<'a>>),
}

pub type Member<'a> = (Cow<'a, str>, Json<'a>);

impl Json<'_> {
    /// It covers the shape, every byte of every string, and the leading digits of every number.
    /// serde_json does not round the last digit exactly.
    pub fn checksum(&self) -> u64 {
        let text = |text: &str| text.bytes().map(u64::from).fold(1, mix);
        match self {
            Self::Null => 2,
            Self::Boolean(value) => 3 + u64::from(*value),
            // Adding zero turns -0 into 0, as the contestants do that read it as an integer.
            Self::Number(value) => (*value as f32 + 0.0).to_bits().into(),
            Self::String(value) => text(value),
            Self::Array(items) => items.iter().map(Self::checksum).fold(5, mix),
            Self::Object(members) => {
                members.iter().map(|(key, value)| mix(text(key), value.checksum())).fold(6, mix)
            }
        }
    }
}

/// The value of what stands between the quotes of a string, whose escapes are known to be well formed.
pub fn unescape(mut text: &str) -> String {
    let mut value = String::with_capacity(text.len());
    while let Some((plain, escape)) = text.split_once('\\') {
        value.push_str(plain);
        if escape.starts_with('u') {
            text = &text[plain.len()..];
            // One character may take two escapes, so all in a row are decoded together.
            let units = std::iter::from_fn(|| {
                let digits;
                (digits, text) = text.strip_prefix("\\u")?.split_at(4);
                u16::from_str_radix(digits, 16).ok()
            });
            value.extend(char::decode_utf16(units).map(|it| it.unwrap_or('\u{fffd}')));
        } else {
            value.push(match escape.as_bytes()[0] {
                b'b' => '\x08',
                b'f' => '\x0c',
                b'n' => '\n',
                b'r' => '\r',
                b't' => '\t',
                other => other.into(),
            });
            text = &escape[1..];
        }
    }
    value + text
}
