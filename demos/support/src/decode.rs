//! Bytes in, text out. UTF-8 and UTF-16 are read, and a byte-order mark is dropped.
//!
//! What cannot be decoded becomes U+FFFD, and is an error only where the language has no place
//! for that character. So a Latin-1 letter in a comment does no harm.

/// How two bytes make a code unit, if `bytes` are UTF-16. Without a byte-order mark, the zero
/// half of a leading ASCII character shows it.
pub(crate) fn utf16_order(bytes: &[u8]) -> Option<fn([u8; 2]) -> u16> {
    match bytes {
        [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => Some(u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => Some(u16::from_be_bytes),
        _ => None,
    }
}

pub(crate) fn decode(bytes: &[u8]) -> String {
    let mut text = match utf16_order(bytes) {
        Some(unit) => {
            let units = bytes.chunks(2).map(|pair| pair.try_into().map_or(0xfffd, unit));
            String::from_utf16_lossy(&units.collect::<Vec<_>>())
        }
        None => String::from_utf8_lossy(bytes).into_owned(),
    };
    if text.starts_with('\u{feff}') {
        text.remove(0);
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_gives_the_same_text() {
        for text in ["(é 😀)", "\u{feff}(é 😀)"] {
            assert_eq!(decode(text.as_bytes()), "(é 😀)");
            for order in [u16::to_le_bytes, u16::to_be_bytes] {
                let bytes: Vec<u8> = text.encode_utf16().flat_map(order).collect();
                assert_eq!(decode(&bytes), "(é 😀)");
            }
        }
    }

    #[test]
    fn damage_is_marked_and_never_dropped() {
        assert_eq!(decode(b"caf\xe9!"), "caf\u{fffd}!");
        assert_eq!(decode(b"\xff\xfe1\x002"), "1\u{fffd}");
    }
}
