//! Warns of notation from other regex tools that flex accepts with another meaning.
//!
//! For example, `\d` matches the letter `d`, and `a*?` is `(a*)?`. The pattern keeps flex's meaning,
//! and the warning says what to write. Where the notation also has a use in flex, its neighbours
//! decide: `\bif\b` gets a warning, but `\b|\f`, which means a backspace or a form feed, gets none.
//!
//! Patterns are checked as they are written, so a definition is checked once however often it is
//! used. Notation that flex refuses, such as `(?=a)`, is left to the errors of the pattern's reader.

use shiftwork_common::{Collect, Diagnostic, Diagnostics, Location};

use crate::model::pattern::ByteSet;
use crate::reading::syntax::pattern::{escape_length, posix_class};
use crate::reading::syntax::{Kind, Node};

/// The letters of Perl's classes, what they stand for there, and the members to write instead.
const CLASSES: [(char, &str, &str); 4] = [
    ('d', "a digit", "0-9"),
    ('w', "a word character", "A-Za-z0-9_"),
    ('s', "white space", "[:space:]"),
    ('h', "a blank", " \\t"),
];

const NO_BACK_REFERENCES: &str = "there are no back-references within a pattern; remember the text with `(?<name>…)` in one rule, and repeat it with `(?P=name)` in another";

const NO_WORD_BOUNDARY: &str = "remove it: the longest match wins, so a rule for whole words keeps `if` from matching in `iffy`";

/// Checks one pattern of a rule or a definition.
pub(super) fn check(pattern: Node<'_>, diagnostics: &mut Diagnostics) {
    if !pattern.text().bytes().any(|byte| matches!(byte, b'\\' | b'?' | b'+' | b'[' | b'^' | b'$'))
    {
        return;
    }
    let is_part = |node: &Node<'_>| !matches!(node.kind(), Kind::Space | Kind::Comment);
    let parts: Vec<Node<'_>> = pattern.children().filter(is_part).collect_vec();
    let mut checker = Checker { parts: &parts, warnings: Vec::new() };
    let mut groups = 0;
    for (index, part) in parts.iter().enumerate() {
        match part.kind() {
            Kind::Escape => checker.bare_escape(index, groups),
            Kind::String => checker.escapes_in(*part),
            Kind::Class => checker.class(index),
            Kind::Operator => checker.operator(index),
            Kind::GroupEnd => groups += 1,
            _ => {}
        }
    }
    diagnostics.extend(checker.warnings);
}

struct Checker<'a, 't> {
    parts: &'a [Node<'t>],
    warnings: Vec<Diagnostic>,
}

impl<'t> Checker<'_, 't> {
    /// Adds a warning, unless this pattern has had the same one, or has had plenty.
    fn warn(&mut self, place: Location, message: String, advice: impl AsRef<str>) {
        const MOST: usize = 10;
        if self.warnings.len() < MOST && self.warnings.iter().all(|it| it.message != message) {
            self.warnings.push(Diagnostic::warning(place, message).help(advice));
        }
    }

    /// The text of the part that is `distance` after the one at `index`, or else nothing.
    fn beside(&self, index: usize, distance: isize) -> &'t str {
        let part = index.checked_add_signed(distance).and_then(|index| self.parts.get(index));
        part.map_or("", |part| part.text())
    }

    /// Checks an escape outside quotes and brackets, which comes after so many closed `groups`.
    fn bare_escape(&mut self, index: usize, groups: usize) {
        let (part, before, after) =
            (self.parts[index], self.beside(index, -1), self.beside(index, 1));
        match part.text().as_bytes() {
            b"\\b" => {
                let is_word = |c: char| c.is_alphanumeric() || "]})(+*[{".contains(c);
                let follows_word = before != "(" && before.trim_end_matches('"').ends_with(is_word);
                let precedes_word = after != ")"
                    && after.trim_start_matches('"').starts_with(is_word)
                    || matches!(after, "\\w" | "\\d");
                if (follows_word || precedes_word) && !matches!(after, "*" | "+" | "?") {
                    let message = "`\\b` matches a backspace, not a word boundary";
                    let advice = format!("{NO_WORD_BOUNDARY}; for a backspace, write `[\\b]`");
                    self.warn(part.location(), message.into(), advice);
                }
            }
            [_, digit @ b'1'..=b'9'] if usize::from(digit - b'0') <= groups => {
                let message = format!(
                    "`{}` matches one fixed character, not what a group matched",
                    part.text()
                );
                let advice = NO_BACK_REFERENCES;
                self.warn(part.location(), message, advice);
            }
            _ => self.escape(part.location(), Kind::Escape),
        }
    }

    fn escapes_in(&mut self, part: Node<'_>) {
        let (text, mut at) = (part.text(), 0);
        while let Some(start) = text[at..].find('\\').map(|distance| at + distance) {
            at = start + escape_length(&text[start..]);
            if text[start + 1..]
                .starts_with(|c: char| c.is_ascii_alphabetic() && !"nrt".contains(c))
            {
                self.escape(part.location().part(start..at), part.kind());
            }
        }
    }

    /// Checks an escaped letter that stands by itself, in a string or in a class.
    fn escape(&mut self, place: Location, within: Kind) {
        let &[_, letter] = place.text().as_bytes() else { return };
        let (letter, after) = (char::from(letter), &place.source.text()[place.range.end..]);
        let digits = |most| after.bytes().take(most).take_while(u8::is_ascii_hexdigit).count();
        let class = CLASSES.iter().find(|class| class.0 == letter.to_ascii_lowercase());
        let (meaning, advice): (String, String) = match (letter, class) {
            (_, Some((_, meaning, members))) => {
                let (but, not) =
                    if letter.is_uppercase() { ("anything but ", "^") } else { ("", "") };
                let advice = match within {
                    Kind::Class if not.is_empty() => format!("write `{members}` in its place"),
                    Kind::Class => {
                        format!("join the class to the others, as in `[…]{{+}}[^{members}]`")
                    }
                    Kind::String => format!(
                        "write `[{not}{members}]` outside the quotes, or `\\\\` for a backslash"
                    ),
                    _ => format!("write `[{not}{members}]`"),
                };
                (format!("{but}{meaning}"), advice)
            }
            ('e', _) => ("the escape character".into(), "write `\\x1b`".into()),
            ('u', _) if digits(4) == 4 => {
                ("a character by its number".into(), format!("write `\\u{{{}}}`", &after[..4]))
            }
            ('U', _) if digits(8) == 8 => {
                ("a character by its number".into(), format!("write `\\u{{{}}}`", &after[2..8]))
            }
            ('x' | 'o', _) if after.starts_with('{') => (
                "a character by its number".into(),
                "write the hexadecimal number as in `\\u{20ac}`".into(),
            ),
            ('c', _) if after.starts_with(|c: char| c.is_ascii_uppercase()) => (
                "a control character".into(),
                format!("write `\\x{:02x}`", after.as_bytes()[0] - b'@'),
            ),
            ('p' | 'P', _) if after.starts_with(['C', 'L', 'M', 'N', 'P', 'S', 'Z']) => {
                ("a Unicode class".into(), format!("write `\\{letter}{{{}}}`", &after[..1]))
            }
            _ => match assertion(letter, after).filter(|_| within == Kind::Escape) {
                Some((meaning, advice)) => (meaning.into(), advice.into()),
                None => return,
            },
        };
        self.warn(
            place,
            format!("`\\{letter}` matches the letter `{letter}`, not {meaning}"),
            advice,
        );
    }

    fn class(&mut self, index: usize) {
        let (part, text) = (self.parts[index], self.parts[index].text());
        if posix_class(text.as_bytes()) == Some(text.len()) {
            let message = format!("`{text}` matches one of the characters between its brackets");
            return self.warn(part.location(), message, format!("write `[{text}]`"));
        }
        self.escapes_in(part);
        // A class ends at its first `]`, so the `]` that was meant to end it comes right after.
        let is_cut_short = self.beside(index, 1).starts_with(']');
        let last_letter = text.rfind(char::is_alphanumeric);
        // How many members have been passed, and whether the last one was a range or a named class.
        let (mut members, mut after_set) = (0, false);
        let mut at = 1 + usize::from(text.starts_with("[^"));
        while at + 1 < text.len() {
            let rest = &text[at..];
            let operand = rest.get(2..).unwrap_or_default();
            let is_set = operand.starts_with('[') && (is_cut_short || operand.starts_with("[:"))
                || operand.starts_with("\\p{")
                || operand.starts_with("\\P{");
            let has_operands = members > 0 && is_set
                || after_set && operand.starts_with(|c: char| c.is_alphanumeric() || c == '^');
            let advice = match rest.get(..2) {
                Some("&&") if has_operands => {
                    Some("take away the complement, as in `[a-z]{-}[^a-f]`")
                }
                Some("--") if has_operands => Some("write the difference as in `[a-z]{-}[aeiou]`"),
                Some("||" | "~~") if members > 0 && is_set => {
                    Some("join classes with `{+}` and `{-}`")
                }
                _ => None,
            };
            if let Some(advice) = advice {
                let message = format!("`{}` in a class is not an operator on sets", &rest[..2]);
                return self.warn(part.location().part(at..at + 2), message, advice);
            }
            let mut length = member_length(rest);
            if length == 1
                && rest.starts_with('[')
                && is_cut_short
                && last_letter.is_some_and(|last| at < last)
            {
                let message = "classes do not nest, so this `[` matches itself".into();
                let advice =
                    "list all members in one pair of brackets, or write `\\[` for the character";
                return self.warn(part.location().part(at..at + 1), message, advice);
            }
            after_set = length > 4 && !rest.starts_with("\\u");
            if !after_set && rest[length..].starts_with('-') && rest.len() > length + 2 {
                (length, after_set) = (length + 1 + member_length(&rest[length + 1..]), true);
            }
            (at, members) = (at + length, members + 1);
        }
    }

    fn operator(&mut self, index: usize) {
        let (part, before, after) =
            (self.parts[index], self.beside(index, -1), self.beside(index, 1));
        // A fixed count cannot be lazy, so `a{2}?` means what it says.
        let follows_repeat = index > 0
            && match self.parts[index - 1].kind() {
                Kind::Count => before.contains(','),
                // The `?` of `(?` starts something that the pattern's reader refuses.
                _ => {
                    matches!(before, "*" | "+" | "?")
                        && !matches!(self.beside(index, -2), "(" | "|" | "")
                }
            };
        let repeat = || {
            self.parts[index - 1]
                .location()
                .part(0..part.range().end - self.parts[index - 1].range().start)
        };
        let is_start = |text: &str| text == "|" || text.starts_with('(');
        let is_end = |text: &str| matches!(text, "|" | ")");
        match part.text() {
            // In `[0-9]*?[a-z]` the repeat can end in only one place, so it is as good as lazy.
            "?" if before == "*" && are_disjoint(self.beside(index, -2), after) => {}
            "?" if follows_repeat => {
                let message =
                    format!("`{before}?` is not lazy: a rule always takes the longest match");
                let advice = "repeat only what cannot end the token, as in `\\\"[^\"]*\\\"`, or use a start condition; for an optional repeat, put it in parentheses";
                self.warn(repeat(), message, advice);
            }
            "+" if follows_repeat => {
                let message = format!("`{before}+` is not possessive: it repeats the repeat");
                self.warn(
                    repeat(),
                    message,
                    format!("write just `{before}`, or `\\+` for the character"),
                );
            }
            "^" if index > 0 => {
                let starts_branch = is_start(before) && !is_end(after) && starts_operand(after);
                let or_space = index == 1
                    && is_start(before)
                    && after == "|"
                    && is_space(self.beside(index, 2))
                    || index == 3
                        && before == "|"
                        && after == ")"
                        && is_space(self.beside(index, -2));
                if starts_branch || or_space || before == "\\n" && starts_operand(after) {
                    let message =
                        "`^` matches itself, except at the very start of a pattern".into();
                    let advice = "give this case a rule of its own that starts with `^`, or write `\\^` for the character";
                    self.warn(part.location(), message, advice);
                }
            }
            "$" if index + 1 < self.parts.len() => {
                let ends_branch = is_end(after) && !is_start(before) && ends_operand(before);
                let or_space = before == "|" && is_end(after) && is_space(self.beside(index, -2))
                    || is_start(before) && after == "|" && is_space(self.beside(index, 2));
                if ends_branch || or_space || after == "\\n" {
                    let message = "`$` matches itself, except at the very end of a pattern".into();
                    let advice = "give this case a rule of its own that ends with `$`, or write `\\$` for the character";
                    self.warn(part.location(), message, advice);
                }
            }
            _ => {}
        }
    }
}

/// What an escaped letter means elsewhere if that is only so outside brackets, and what to write.
fn assertion(letter: char, after: &str) -> Option<(&'static str, &'static str)> {
    Some(match letter {
        'A' => (
            "the start of the input",
            "write `^` for the start of a line, or use a start condition",
        ),
        'z' | 'Z' => {
            ("the end of the input", "write `$` for the end of a line, or use an `<<EOF>>` rule")
        }
        'B' => ("a place inside a word", "remove it, or say what must follow, as in `r/[a-z]`"),
        'G' => ("the end of the last match", "remove it: every match starts there"),
        'K' => ("a new start for the match", "match what comes before it in a rule of its own"),
        'R' => ("a line break", "write `(\\r\\n|\\r|\\n)`"),
        'N' if after.starts_with('{') => {
            ("a character by its name", "write its number, as in `\\u{20ac}`")
        }
        'N' | 'V' => ("anything but a line break", "write `[^\\n]`"),
        'X' => ("a character with its marks", "write `\\P{M}\\p{M}*`"),
        'Q' => ("the start of quoted text", "put the text in double quotes"),
        'k' | 'g' if after.starts_with(['<', '{', '\'']) => {
            ("what a group matched", NO_BACK_REFERENCES)
        }
        _ => return None,
    })
}

/// The length of the character, escape or POSIX class that `text`, a part of a class, starts with.
fn member_length(text: &str) -> usize {
    match text.chars().next() {
        Some('\\') => escape_length(text),
        first => posix_class(text.as_bytes()).unwrap_or(first.map_or(0, char::len_utf8)),
    }
}

/// Whether two parts are classes of plain characters and ranges that have no member in common.
fn are_disjoint(first: &str, second: &str) -> bool {
    let members = |class: &str| {
        let inside = class.strip_prefix('[')?.strip_suffix(']')?;
        let ranges = inside.as_bytes().windows(3).filter(|it| it[1] == b'-');
        let members = ranges.flat_map(|range| range[0]..=range[2]).chain(inside.bytes());
        let is_plain = inside.is_ascii() && !inside.contains(['^', '\\', '[']);
        let has_dash = inside.starts_with('-') || inside.ends_with('-');
        is_plain.then(|| ByteSet::from_iter(members.filter(|&byte| byte != b'-' || has_dash)))
    };
    members(first).zip(members(second)).is_some_and(|(first, second)| (first & second).is_empty())
}

/// Whether a part is something to put after an anchor, unlike the `=` of the operator `^=`.
fn starts_operand(text: &str) -> bool {
    text.starts_with(|c: char| c.is_alphanumeric() || "[{(\"\\.#".contains(c))
}

/// Whether a part is something to put before an anchor.
fn ends_operand(text: &str) -> bool {
    text.ends_with(|c: char| c.is_alphanumeric() || "]})\".*+?;".contains(c))
}

/// Whether a part matches white space, which is the usual alternative to an anchor.
fn is_space(text: &str) -> bool {
    !text.starts_with("[^")
        && [" ", "\\n", "\\t", "\\r", "\\s", ":space:", ":blank:"]
            .iter()
            .any(|it| text.contains(it))
}
