//! Measures lines, names and runs of characters at the start of a text.

pub(super) const BLANKS: [char; 3] = [' ', '\t', '\x0c'];

/// The first line of `text`, without its newline.
pub(super) fn first_line(text: &str) -> &str {
    text.find('\n').map_or(text, |end| &text[..end])
}

/// The length of the run of `wanted` characters that `text` starts with.
pub(super) fn run_length(text: &str, wanted: impl Fn(char) -> bool) -> usize {
    for (at, character) in text.char_indices() {
        if !wanted(character) {
            return at;
        }
    }
    text.len()
}

/// The length of the name of a definition or start condition that `text` starts with, or 0.
pub(super) fn name_length(text: &str) -> usize {
    let starts = text.starts_with(|c: char| c.is_alphabetic() || c == '_');
    run_length(text, |c| starts && (c.is_alphanumeric() || c == '_' || c == '-'))
}
