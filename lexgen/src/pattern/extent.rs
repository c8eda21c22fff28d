//! Finds where a rule's pattern ends, which must be known before the pattern can be read.

/// The length of the pattern at the start of `text`. It ends at the first white space that is not
/// escaped, quoted, in brackets or in an `(?x:` group.
pub(crate) fn extent(text: &str) -> usize {
    let bytes = text.as_bytes();
    // For each open group, whether white space is ignored in it.
    let mut groups: Vec<bool> = Vec::new();
    let mut at = 0;
    while let Some(&byte) = bytes.get(at) {
        let free_form = groups.last() == Some(&true);
        let through =
            |closer: &str| text[at..].find(closer).map_or(1, |length| length + closer.len());
        at += match byte {
            b' ' | b'\t' | b'\n' if !free_form => break,
            b'\\' if bytes.get(at + 1).is_some_and(|&next| next != b'\n') => 2,
            b'"' | b'[' => enclosed(&bytes[at..]),
            b'/' if free_form && bytes[at..].starts_with(b"/*") => through("*/"),
            b'(' if bytes[at..].starts_with(b"(?#") => through(")"),
            b'(' => {
                let flags = text[at + 1..].strip_prefix('?').unwrap_or_default();
                let flags =
                    &flags[..flags.len() - flags.trim_start_matches(['i', 's', 'x', '-']).len()];
                groups.push(flags.rfind('x').map_or(free_form, |x| !flags[..x].contains('-')));
                1
            }
            b')' => {
                groups.pop();
                1
            }
            _ => 1,
        };
    }
    at
}

/// The length of the string or class that starts `bytes`. One that is not closed ends with its line.
fn enclosed(bytes: &[u8]) -> usize {
    let (closer, mut at) = match bytes {
        [b'"', ..] => (b'"', 1),
        [_, b'^', b']', ..] => (b']', 3),
        [_, b']', ..] => (b']', 2),
        _ => (b']', 1),
    };
    loop {
        at += match bytes[at..] {
            [] | [b'\n', ..] => return at,
            [byte, ..] if byte == closer => return at + 1,
            [b'\\', next, ..] if next != b'\n' => 2,
            [b'[', ..] if closer == b']' => posix_class(&bytes[at..]).unwrap_or(1),
            _ => 1,
        };
    }
}

/// The length of the `[:name:]` or `[:^name:]` that starts `bytes`.
pub(super) fn posix_class(bytes: &[u8]) -> Option<usize> {
    let name = bytes.strip_prefix(b"[:")?;
    let name = name.strip_prefix(b"^").unwrap_or(name);
    let length = name.iter().take_while(|byte| byte.is_ascii_alphabetic()).count();
    (length > 0 && name[length..].starts_with(b":]")).then(|| bytes.len() - name.len() + length + 2)
}
