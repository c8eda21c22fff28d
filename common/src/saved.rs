//! Decodes a spec file, and remembers where each character stood in the file as it was saved.
//!
//! The readers see UTF-8 with `\n` line ends and no byte-order mark. A tool that edits the file
//! needs offsets into the saved bytes, which may be UTF-16 with CRLF.

use shiftwork_runtime::Encoding;

use crate::PushAll;

/// A file, or several in a row, as text.
#[derive(Default)]
pub(crate) struct Decoded {
    pub text: String,
    /// The offsets of the characters that were single bytes and not valid in the encoding.
    pub stray_bytes: Vec<usize>,
}

impl Decoded {
    /// Adds a file in any [`Encoding`]. A byte that is not UTF-8 is read as Latin-1.
    pub(crate) fn push(&mut self, file: &[u8]) {
        let bytes = Encoding::of(file).decode(file);
        // This check is several times as fast as cutting the file into chunks.
        if let Ok(text) = str::from_utf8(&bytes) {
            return self.push_valid(text);
        }
        for chunk in bytes.utf8_chunks() {
            self.push_valid(chunk.valid());
            for &byte in chunk.invalid() {
                self.stray_bytes.push(self.text.len());
                self.text.push(char::from(byte));
            }
        }
    }

    fn push_valid(&mut self, text: &str) {
        for (piece, line_end) in split_at_returns(text) {
            self.text.push_str(piece);
            self.text.extend((line_end > 0).then_some('\n'));
        }
    }
}

/// Splits `text` at each CR and each CRLF, since those become `\n`. Each piece comes with the number
/// of characters in the line end after it, which is 0 for the last.
fn split_at_returns(text: &str) -> impl Iterator<Item = (&str, usize)> {
    let mut rest = Some(text);
    std::iter::from_fn(move || {
        let Some((piece, after)) = rest?.split_once('\r') else { return Some((rest.take()?, 0)) };
        let line_feed = usize::from(after.starts_with('\n'));
        rest = Some(&after[line_feed..]);
        Some((piece, 1 + line_feed))
    })
}

/// For each byte of the text that `file` decodes to, the offset in `file` of its character.
pub(crate) fn saved_offsets(file: &[u8]) -> Vec<usize> {
    let encoding = Encoding::of(file);
    let (unit, mut at) = encoding.unit_and_mark_lengths();
    let mut offsets = Vec::new();
    for chunk in encoding.decode(file).utf8_chunks() {
        for (piece, line_end) in split_at_returns(chunk.valid()) {
            for character in piece.chars() {
                offsets.push_all(std::iter::repeat_n(at, character.len_utf8()));
                at += match unit {
                    1 => character.len_utf8(),
                    2 => 2 * character.len_utf16(),
                    _ => unit,
                };
            }
            offsets.push_all((line_end > 0).then_some(at));
            at += unit * line_end;
        }
        for &byte in chunk.invalid() {
            offsets.push_all(std::iter::repeat_n(at, char::from(byte).len_utf8()));
            at += unit;
        }
    }
    offsets
}

#[cfg(test)]
mod tests {
    use crate::Source;

    #[test]
    fn offsets_lead_to_the_saved_character_and_back() {
        type Encode = fn(&str) -> Vec<u8>;
        let encodings: [Encode; 4] = [
            |text| text.into(),
            |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            |text| text.chars().map(u32::from).flat_map(u32::to_le_bytes).collect(),
        ];
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..200 {
            let encode = encodings[random.usize(..4)];
            let choices = ["a", "é", "€", "😀", "\n", "\r\n", "\r"];
            let mut pieces = vec!["%", "%"];
            pieces.extend((0..random.usize(..9)).flat_map(|_| [choices[random.usize(..7)], "."]));
            let mark = if random.bool() { "\u{feff}" } else { "" };
            let source = Source::new("a.l", encode(&(mark.to_owned() + &pieces.concat())));
            assert_eq!(source.text().chars().count(), pieces.len());
            for ((at, character), piece) in source.text().char_indices().zip(pieces) {
                let saved = source.at(at..at + character.len_utf8()).saved_range();
                assert_eq!(source.offset_of_saved(saved.start), at);
                assert_eq!(source.saved_bytes()[saved], encode(piece));
            }
        }
    }

    #[test]
    fn damaged_units_keep_their_place() {
        let latin = Source::new("a.l", b"a\xe9b");
        assert_eq!(latin.at(3..4).saved_range(), 2..3);
        let wide = Source::new("a.l", b"\xfe\xff\xd8\x00\x001\x00");
        let ranges = [0..2, 2..3, 3..5].map(|range| wide.at(range).saved_range());
        assert_eq!(ranges, [2..4, 4..6, 6..7]);
    }
}
