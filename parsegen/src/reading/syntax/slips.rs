//! Errors for the common slips in a grammar, each of which says what to write instead. Most come
//! from the notation of textbooks (`→`, `ε`, `E'`) or from word processors (curly quotes).

use shiftwork_common::{Collect, Diagnostic, Fix, Source};

/// What stands for the colon of a rule elsewhere. One that begins another comes after it.
pub(super) const ARROWS: &[&str] = &[
    "::=", ":=", "::", "-->", "->", "–>", "—>", "==>", "=>", "→", "⟶", "⇒", "⟹", "↦", "➔", "←",
    "⩴", "≔", "：",
];

/// The straight quote that `character` is a curly form of. Windows-1252 has those where Latin-1 has
/// control characters.
fn straightened(character: char) -> Option<char> {
    match character {
        '‘' | '’' | '‚' | '´' | '`' | '\u{91}' | '\u{92}' => Some('\''),
        '“' | '”' | '„' | '«' | '»' | '\u{93}' | '\u{94}' => Some('"'),
        _ => None,
    }
}

const PRIME: &str = "a name cannot have a prime; write `E2` or `E_rest` for `E'`";

/// The error for the character at `at`, which begins no token.
pub(super) fn stray_character(source: &Source, at: usize, in_rules: bool) -> Diagnostic {
    let character = source.text()[at..].chars().next().unwrap_or_default();
    let error = |message: &str| Diagnostic::error(source.at(at..at + 1), message);
    let code = format!("U+{:04X}", u32::from(character));
    let unexpected = || error(&format!("unexpected `{character}`"));
    let quoted = format!("'{character}'");
    if let Some(quote) = straightened(character) {
        let error = error("this is not a straight quote").help(format!("write `{quote}`"));
        return error.fix(Fix::straighten_quotes(&source.at(at..at + 1), straightened));
    }
    match character {
        '\u{a0}' | '\u{202f}' | '\u{2007}' => error(&format!("this is a no-break space ({code})"))
            .help("write an ordinary space")
            .fix_by_writing(" "),
        'ε' | 'ϵ' | 'ɛ' | 'λ' | 'Λ' => {
            unexpected().help("write `%empty` for an empty right side").fix_by_writing("%empty")
        }
        '∣' | '│' | '｜' | '¦' => {
            unexpected().help("write `|` between alternatives").fix_by_writing("|")
        }
        '；' | '\u{37e}' => unexpected().help("write `;` after a rule").fix_by_writing(";"),
        '′' => unexpected().help(PRIME),
        _ if character.is_whitespace() => error(&format!("unexpected character {code}"))
            .help("write an ordinary space")
            .fix_by_writing(" "),
        _ if character.is_control()
            || matches!(
                character,
                '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' | '\u{ad}'
            ) =>
        {
            error(&format!("there is an invisible character here ({code})"))
                .help("remove it")
                .fix_by_writing("")
        }
        _ if character.is_alphabetic() => unexpected()
            .help(format!(
                "names are made of ASCII letters, digits, `_`, `.` and `-`; write `'{character}'` \
             for a token"
            ))
            .fix_by_writing(&quoted),
        '?' | '*' | '+' if in_rules => unexpected()
            .help(format!(
                "write `'{character}'` for the token; the operator has no space before it, as in \
             `item{character}`"
            ))
            .fix_by_writing(&quoted),
        '(' if source.text()[..at].ends_with(char::is_alphanumeric) => {
            unexpected().help("a declaration names a rule without its parameters")
        }
        '%' if !in_rules => {
            unexpected().help("write `%%` before the rules, and no space in a directive")
        }
        '#' => unexpected().help("comments start with `//`; code goes between `%{` and `%}`"),
        '}' => error("this `}` closes nothing")
            .help("remove it, or write `'}'` for the token")
            .fix_by_writing("")
            .fix_by_writing(&quoted),
        '\\' => unexpected().help(r"write `'\\'` for the token").fix_by_writing(r"'\\'"),
        _ => unexpected().help(format!("write `{quoted}` for the token")).fix_by_writing(&quoted),
    }
}

/// One wrong quote pairs up all those after it wrongly. So if `error` is about a literal, this
/// blames the first curly quote or prime on its line, if there is one.
pub(super) fn blame_quote(error: Diagnostic) -> Diagnostic {
    let location = error.location();
    if !location.text().starts_with(['\'', '"']) {
        return error;
    }
    let (source, text) = (&location.source, location.source.text());
    let start = text[..location.range.start].rfind('\n').map_or(0, |at| at + 1);
    let line = text[start..].lines().next().unwrap_or_default();
    let mut open = None;
    for (at, character) in line.char_indices() {
        let (before, after) = (&line[..at], &line[at + character.len_utf8()..]);
        let is_prime = character == '\''
            && before.ends_with(char::is_alphanumeric)
            && after.chars().next().is_none_or(|next| " \t:;|'".contains(next));
        match open {
            Some(quote) if straightened(character) == open && !after.starts_with(quote) => {
                return stray_character(source, start + at, true);
            }
            Some(quote) if character == quote && !before.ends_with('\\') => open = None,
            None if is_prime => {
                let place = source.at(start + at..start + at + 1);
                return Diagnostic::error(place, "this `'` begins a literal").help(PRIME);
            }
            None if matches!(character, '\'' | '"') => open = Some(character),
            _ => {}
        }
    }
    error
}

/// `<if statement>` as a name.
pub(super) fn without_brackets(name: &str) -> String {
    name.trim_matches(['<', '>']).split_whitespace().collect_vec().join("_")
}

/// Whether `text` is a curly quote.
pub(super) fn is_curly_quote(text: &str) -> bool {
    text.starts_with(|character| straightened(character).is_some())
}
