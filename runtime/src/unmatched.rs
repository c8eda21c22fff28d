//! The words for input that no scanner rule matches, such as `character '?'` or `bytes 0xff 0xfe`.

use core::fmt;

use alloc::string::{String, ToString};
use alloc::vec::Vec;

use crate::{Input, Span};

/// How many characters or bytes a message quotes.
const MOST_QUOTED: usize = 16;

/// One character of the input, or one byte that is not a character.
#[derive(Clone, Copy)]
pub(crate) enum Unit {
    Character(char),
    Byte(u8),
}

impl Unit {
    /// The unit that `span` covers, or that follows it if it is empty. There is none if the span
    /// covers several, or stands at the end of the input.
    pub(crate) fn only(input: &(impl Input + ?Sized), span: Span) -> Option<Self> {
        let &byte = input.as_ref().get(span.start)?;
        let (character, length) = input.character(span.start);
        (span.end <= span.start + length)
            .then(|| character.map_or(Self::Byte(byte), Self::Character))
    }

    /// Packs it into one word. A byte gets a number that no character has.
    pub(crate) fn pack(self) -> u64 {
        match self {
            Self::Character(character) => character.into(),
            Self::Byte(byte) => 1 << 24 | u64::from(byte),
        }
    }

    pub(crate) fn unpack(number: u64) -> Self {
        char::from_u32(number as u32).map_or(Self::Byte(number as u8), Self::Character)
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Character(character) => write!(f, "character {character:?}"),
            Self::Byte(byte) => write!(f, "byte 0x{byte:02x}"),
        }
    }
}

/// What a message calls the unmatched input at `span`. A long stretch is cut short.
#[cold]
pub fn describe_unmatched<I: Input + ?Sized>(input: &I, span: Span) -> String {
    match Unit::only(input, span) {
        Some(unit) => unit.to_string(),
        None => describe_several(input.as_ref().get(span.range()).unwrap_or(&[]), I::IS_TEXT),
    }
}

fn describe_several(bytes: &[u8], is_text: bool) -> String {
    let ellipsis = |shown: usize| if shown < bytes.len() { "…" } else { "" };
    let start = &bytes[..bytes.len().min(MOST_QUOTED)];
    let Some(chunk) = bytes[..bytes.len().min(4 * MOST_QUOTED)].utf8_chunks().next() else {
        return "end of input".into();
    };
    if is_text || start.is_ascii() {
        let text = chunk.valid();
        let text = &text[..text.char_indices().nth(MOST_QUOTED).map_or(text.len(), |(at, _)| at)];
        alloc::format!("characters {text:?}{}", ellipsis(text.len()))
    } else {
        let numbers: Vec<String> = start.iter().map(|byte| alloc::format!("{byte:#04x}")).collect();
        alloc::format!("bytes {}{}", numbers.join(" "), ellipsis(start.len()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_words_quote_what_the_span_covers() {
        let text = |input: &str, range| describe_unmatched(input, Span::from(range));
        assert_eq!(text("aé€", 1..3), "character 'é'");
        assert_eq!(text("aé€\nb", 1..7), r#"characters "é€\n""#);
        assert_eq!(text("ab", 2..2), "end of input");
        assert_eq!(
            text(&"😀".repeat(17), 0..68),
            alloc::format!("characters \"{}\"…", "😀".repeat(16))
        );

        let bytes = |input: &[u8], range| describe_unmatched(input, Span::from(range));
        assert_eq!(bytes("é".as_bytes(), 0..1), "byte 0xc3");
        assert_eq!(bytes("?é".as_bytes(), 0..3), "bytes 0x3f 0xc3 0xa9");
        assert_eq!(bytes(b"?!\xff", 0..2), "characters \"?!\"");
    }
}
