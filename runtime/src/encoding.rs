//! Decodes the bytes of a saved file into UTF-8. Specs, the input of `run` and the input of the
//! demos are all read this way.

use alloc::borrow::Cow;
use alloc::vec::Vec;

const MARK: u32 = 0xfeff;

/// How a text file was saved: as UTF-8, UTF-16 or UTF-32, with or without a byte-order mark.
///
/// Scanners take UTF-8 and see a mark as a character. This turns what editors save into that.
///
/// ```
/// use shiftwork_runtime::Encoding;
/// let saved = b"\xff\xfe1\0+\02\0";
/// let encoding = Encoding::of(saved);
/// assert!(!encoding.is_utf8());
/// assert_eq!(str::from_utf8(&encoding.decode(saved)), Ok("1+2"));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding {
    /// The bytes in a code unit.
    width: usize,
    is_big_endian: bool,
    pub(crate) is_marked: bool,
}

impl Encoding {
    /// What the start of `bytes` shows. Without a mark, UTF-16 and UTF-32 are known by the zeros
    /// in their first two characters, if those are ASCII. All else counts as UTF-8.
    #[inline]
    pub fn of(bytes: &[u8]) -> Self {
        // UTF-32 goes first, as its little-endian mark starts with that of UTF-16.
        for (width, is_big_endian) in [(4, false), (4, true), (2, false), (2, true)] {
            let wide = Self { width, is_big_endian, is_marked: false };
            let mut units = wide.units(bytes);
            match (units.next(), units.next()) {
                (Some(MARK), _) => return Self { is_marked: true, ..wide },
                (Some(1..0x80), Some(1..0x80) | None) => return wide,
                _ => {}
            }
        }
        Self { width: 1, is_big_endian: false, is_marked: bytes.starts_with("\u{feff}".as_bytes()) }
    }

    /// Whether it is UTF-8, which [`decode`](Self::decode) does not copy.
    pub fn is_utf8(self) -> bool {
        self.width == 1
    }

    /// `bytes` as UTF-8 with no mark. Damage is never hidden: bytes that should be UTF-8 and are
    /// not stay as they are, and a bad unit of UTF-16 or UTF-32 becomes the invalid byte `0xff`.
    #[inline]
    pub fn decode(self, bytes: &[u8]) -> Cow<'_, [u8]> {
        if self.is_utf8() {
            return bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes).into();
        }
        let mut units = self.units(bytes).peekable();
        units.next_if_eq(&MARK);
        let mut text = Vec::with_capacity(bytes.len() / self.width);
        let mut push = |character: Option<char>| match character {
            Some(character) => text.extend(character.encode_utf8(&mut [0; 4]).bytes()),
            None => text.push(0xff),
        };
        match self.width {
            2 => char::decode_utf16(units.map(|unit| unit as u16)).for_each(|it| push(it.ok())),
            _ => units.for_each(|unit| push(char::from_u32(unit))),
        }
        if !bytes.len().is_multiple_of(self.width) {
            push(None);
        }
        text.into()
    }

    /// The bytes in a code unit, and those in the byte-order mark. The generators need these to
    /// find a character in the saved file.
    #[doc(hidden)]
    pub fn unit_and_mark_lengths(self) -> (usize, usize) {
        let mark = if self.is_utf8() { "\u{feff}".len() } else { self.width };
        (self.width, if self.is_marked { mark } else { 0 })
    }

    #[inline]
    fn units(self, bytes: &[u8]) -> impl Iterator<Item = u32> {
        let append = |unit: u32, &byte: &u8| unit << 8 | u32::from(byte);
        bytes.chunks_exact(self.width).map(move |unit| match self.is_big_endian {
            true => unit.iter().fold(0, append),
            false => unit.iter().rfold(0, append),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn decode(bytes: &[u8]) -> Vec<u8> {
        Encoding::of(bytes).decode(bytes).into_owned()
    }

    #[test]
    fn every_encoding_gives_the_same_text() {
        for text in ["1", "( é 😀)", "\u{feff}é 😀", "\u{feff}"] {
            let saved: [Vec<u8>; 5] = [
                text.into(),
                text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
                text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
                text.chars().map(u32::from).flat_map(u32::to_le_bytes).collect(),
                text.chars().map(u32::from).flat_map(u32::to_be_bytes).collect(),
            ];
            for bytes in saved {
                let expected = text.trim_start_matches('\u{feff}');
                assert_eq!(decode(&bytes), expected.as_bytes(), "{bytes:?}");
            }
        }
    }

    #[test]
    fn damage_stays_invalid() {
        assert_eq!(decode(b"caf\xe9!"), b"caf\xe9!");
        assert_eq!(decode(b"\xff\xfe1\x002"), b"1\xff");
        assert_eq!(decode(b"\xfe\xff\xd8\x00\x001"), b"\xff1");
    }

    #[test]
    fn one_zero_byte_does_not_make_text_wide() {
        assert!(Encoding::of(b"a\0bc").is_utf8());
    }
}
