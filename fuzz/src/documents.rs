//! Edits a document, which must stay equal to a new one and have the errors of `recover`.

use shiftwork_random::{Editing, TreeKind};
use shiftwork_runtime::{Recovered, Tree};

/// The most edits for one input.
const MOST_EDITS: usize = 4;

/// A text with more errors is passed over. Each edit would spend its time on their repairs.
const MOST_ERRORS: usize = 4;

/// The first byte picks a parser, and the second says how often the text is repeated, so that it can be
/// longer than what a repair looks at. The text goes up to a zero byte. The rest chooses the edits,
/// which insert words of the text.
pub fn document(data: &[u8]) {
    let [parser, repeats, rest @ ..] = data else { return };
    let (text, choices) = rest.split_at(rest.iter().position(|&it| it == 0).unwrap_or(rest.len()));
    // Another parser in its place would let a kept case pass, and prove nothing.
    let editor = EDITORS.get(usize::from(*parser) % PARSERS);
    let editor = editor.expect("only a build by cargo-fuzz has this parser");
    editor(&String::from_utf8_lossy(text), 1 + usize::from(repeats % 16), choices);
}

type Editor = fn(&str, usize, &[u8]);

fn edit<K: TreeKind>(
    recover: fn(&str) -> Recovered<Tree<'_, K>>,
    text: &str,
    repeats: usize,
    choices: &[u8],
) {
    let errors = recover(text).errors.len();
    if errors > MOST_ERRORS {
        return;
    }
    let text = &text.repeat(repeats.min(MOST_ERRORS.checked_div(errors).unwrap_or(repeats)));
    let pieces = Vec::from_iter([" ", "\n"].into_iter().chain(text.split_whitespace()));
    let edits = MOST_EDITS.min(choices.len() / 16);
    let mut pairs = choices.chunks_exact(2).map(|pair| u16::from_be_bytes([pair[0], pair[1]]));
    let mut choose = |end: usize| usize::from(pairs.next().unwrap_or(0)) % end;
    Editing { recover, text, pieces: &pieces, edits }.check(&mut choose);
}

include!(concat!(env!("OUT_DIR"), "/editors.rs"));
