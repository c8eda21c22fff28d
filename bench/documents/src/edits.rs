//! Seeded edits of one character.

use std::ops::Range;

use fastrand::Rng;
use tree_sitter::Point;

/// Replaces a `range` of bytes, which starts at `point`, with `text`.
pub struct Edit {
    pub range: Range<usize>,
    pub point: Point,
    pub text: String,
}

/// Endless edits of `text`, each with the edit that undoes it. An edit inserts, deletes or replaces a
/// character at a random place. What it types is another random character of the text.
pub fn random(text: &str, seed: u64) -> impl Iterator<Item = [Edit; 2]> {
    let ends = text.match_indices('\n').map(|(end, _)| end + 1);
    let lines = Vec::from_iter([0].into_iter().chain(ends));
    let character = |random: &mut Rng| loop {
        let start = random.usize(..text.len());
        if let Some(found) = text.get(start..).and_then(|rest| rest.chars().next()) {
            break start..start + found.len_utf8();
        }
    };
    let mut random = Rng::with_seed(seed);
    std::iter::repeat_with(move || {
        let (place, typed) = (character(&mut random), &text[character(&mut random)]);
        let start = place.start;
        let (range, typed) = match random.u8(..3) {
            0 => (start..start, typed),
            1 => (place, ""),
            _ => (place, typed),
        };
        let row = lines.partition_point(|&line| line <= start) - 1;
        let point = Point::new(row, start - lines[row]);
        let undo =
            Edit { range: start..start + typed.len(), point, text: text[range.clone()].into() };
        [Edit { range, point, text: typed.into() }, undo]
    })
}
