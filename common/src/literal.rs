//! Token literals, `'+'` and `"while"`, and the backslash escapes that specs take from C and Rust.

/// What an escape, or a character of a literal, stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    /// A Unicode character.
    Character(char),
    /// A byte from 0x80 up, written in octal or hexadecimal.
    Byte(u8),
}

impl Unit {
    /// The unit that the number `byte` stands for.
    pub fn from_byte(byte: u8) -> Self {
        if byte.is_ascii() { Self::Character(char::from(byte)) } else { Self::Byte(byte) }
    }

    /// Appends the bytes that match it.
    pub fn encode(self, bytes: &mut Vec<u8>) {
        match self {
            Self::Character(c) => bytes.extend(c.encode_utf8(&mut [0; 4]).as_bytes()),
            Self::Byte(byte) => bytes.push(byte),
        }
    }
}

/// Reads the escape whose backslash stands just before `text`, and gives its length in `text`.
/// A character with no meaning as an escape stands for itself.
pub fn escape(text: &str) -> Result<(Unit, usize), &'static str> {
    let first = text.chars().next().ok_or("a backslash needs a character after it")?;
    let digits = |from: usize, most: usize, radix: u32| {
        let count = text[from..].chars().take(most).take_while(|c| c.is_digit(radix)).count();
        u32::from_str_radix(&text[from..from + count], radix).ok().map(|code| (code, from + count))
    };
    let byte = |(code, length): (u32, usize)| match u8::try_from(code) {
        Ok(byte) => Ok((Unit::from_byte(byte), length)),
        Err(_) => Err("an octal escape cannot exceed `\\377`"),
    };
    if let Some(number) = digits(0, 3, 8) {
        return byte(number);
    }
    if first == 'x'
        && let Some(number) = digits(1, 2, 16)
    {
        return byte(number);
    }
    if text.starts_with("u{") {
        return digits(2, 6, 16)
            .filter(|&(_, end)| text[end..].starts_with('}'))
            .and_then(|(code, end)| Some((Unit::Character(char::from_u32(code)?), end + 1)))
            .ok_or("`\\u{…}` needs the hexadecimal number of a Unicode character");
    }
    let character = match first {
        'a' => '\x07',
        'b' => '\x08',
        'f' => '\x0c',
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        'v' => '\x0b',
        other => other,
    };
    Ok((Unit::Character(character), first.len_utf8()))
}

/// A quoted token. Two spellings of one literal, such as `'A'` and `'\x41'`, are equal.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Literal {
    /// The bytes it stands for.
    pub bytes: Vec<u8>,
    /// Whether it has single quotes. As in Bison, `'+'` and `"+"` are different tokens.
    pub is_character: bool,
}

impl Literal {
    /// The character literal for `byte`.
    pub fn character(byte: u8) -> Self {
        Self { bytes: vec![byte], is_character: true }
    }

    /// Reads a literal, quotes included.
    pub fn parse(quoted: &str) -> Result<Self, &'static str> {
        let is_character = quoted.starts_with('\'');
        let quote = if is_character { '\'' } else { '"' };
        let mut rest = (quoted.strip_prefix(quote).and_then(|rest| rest.strip_suffix(quote)))
            .ok_or("a literal must end with the quote that starts it")?;
        let (mut bytes, mut units) = (Vec::new(), 0);
        while let Some(first) = rest.chars().next() {
            let (unit, length) = match rest.strip_prefix('\\') {
                Some(after) => {
                    let (unit, length) = universal_name(after).map_or_else(|| escape(after), Ok)?;
                    (unit, length + 1)
                }
                None => (Unit::Character(first), first.len_utf8()),
            };
            unit.encode(&mut bytes);
            units += 1;
            rest = &rest[length..];
        }
        if is_character && units != 1 {
            return Err("single quotes hold exactly one character; use double quotes for more");
        }
        Ok(Self { bytes, is_character })
    }
}

/// C's `\u00e9` and `\U0001f600`, which Bison reads and flex does not.
fn universal_name(text: &str) -> Option<(Unit, usize)> {
    let length = match text.bytes().next()? {
        b'u' => 5,
        b'U' => 9,
        _ => return None,
    };
    let digits =
        text.get(1..length).filter(|digits| digits.bytes().all(|b| b.is_ascii_hexdigit()))?;
    Some((Unit::Character(char::from_u32(u32::from_str_radix(digits, 16).ok()?)?), length))
}

/// The one spelling that messages and JSON use.
impl std::fmt::Display for Literal {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let quote = if self.is_character { '\'' } else { '"' };
        write!(f, "{quote}")?;
        for chunk in self.bytes.utf8_chunks() {
            for character in chunk.valid().chars() {
                match character {
                    '\n' | '\r' | '\t' | '\\' => write!(f, "{}", character.escape_default())?,
                    _ if character == quote => write!(f, "\\{quote}")?,
                    _ if character.is_ascii_control() => write!(f, "\\x{:02x}", character as u32)?,
                    _ if character.is_control() => write!(f, "{}", character.escape_unicode())?,
                    _ => write!(f, "{character}")?,
                }
            }
            for byte in chunk.invalid() {
                write!(f, "\\x{byte:02x}")?;
            }
        }
        write!(f, "{quote}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings_of_one_literal_are_equal() {
        for spelling in [r"'\x41'", r"'\101'", r"'\u{41}'", r"'\u0041'"] {
            assert_eq!(Literal::parse(spelling), Ok(Literal::character(b'A')));
        }
    }

    #[test]
    fn every_byte_prints_as_a_literal_that_reads_back() {
        for byte in 0..=255 {
            let literal = Literal::character(byte);
            assert_eq!(Literal::parse(&literal.to_string()), Ok(literal));
        }
    }

    #[test]
    fn bad_literals_are_refused() {
        for bad in ["''", "'ab'", r"'\777'", r"'\u{d800}'", "\"a", r#""a\""#] {
            assert!(Literal::parse(bad).is_err(), "{bad}");
        }
    }
}
