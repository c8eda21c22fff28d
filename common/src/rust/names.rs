//! Turns the names and literals of a spec into Rust identifiers, and writes enums of them. For
//! example, the token `":="` becomes the variant `ColonEquals`.

use std::fmt::Write;

use super::{array, comment, fill_with, strings};
use crate::literal::Literal;
use crate::{Collect, IndexSet, PushAll};

const KEYWORDS: &[&str] = &[
    "_", "Self", "abstract", "as", "async", "await", "become", "box", "break", "const", "continue",
    "crate", "do", "dyn", "else", "enum", "extern", "false", "final", "fn", "for", "gen", "if",
    "impl", "in", "let", "loop", "macro", "match", "mod", "move", "mut", "override", "priv", "pub",
    "ref", "return", "self", "static", "struct", "super", "trait", "true", "try", "type", "typeof",
    "unsafe", "unsized", "use", "virtual", "where", "while", "yield",
];

const SIGNS: [(u8, &str); 36] = [
    (b'\t', "Tab"),
    (b'\n', "Newline"),
    (b'\r', "Return"),
    (b' ', "Space"),
    (b'!', "Bang"),
    (b'"', "Quote"),
    (b'#', "Hash"),
    (b'$', "Dollar"),
    (b'%', "Percent"),
    (b'&', "Amp"),
    (b'\'', "Apostrophe"),
    (b'(', "LeftParen"),
    (b')', "RightParen"),
    (b'*', "Star"),
    (b'+', "Plus"),
    (b',', "Comma"),
    (b'-', "Minus"),
    (b'.', "Dot"),
    (b'/', "Slash"),
    (b':', "Colon"),
    (b';', "Semicolon"),
    (b'<', "Less"),
    (b'=', "Equals"),
    (b'>', "Greater"),
    (b'?', "Question"),
    (b'@', "At"),
    (b'[', "LeftBracket"),
    (b'\\', "Backslash"),
    (b']', "RightBracket"),
    (b'^', "Caret"),
    (b'_', "Underscore"),
    (b'`', "Backtick"),
    (b'{', "LeftBrace"),
    (b'|', "Bar"),
    (b'}', "RightBrace"),
    (b'~', "Tilde"),
];

/// `name` as an identifier: unchanged if it is one, or else with `_` for what cannot be in one and
/// after a keyword.
pub fn identifier(name: &str) -> String {
    let mut identifier: String =
        name.chars().map(|c| if c.is_ascii_alphanumeric() { c } else { '_' }).collect();
    if !identifier.starts_with(|c: char| !c.is_ascii_digit()) {
        identifier.insert(0, '_');
    }
    if KEYWORDS.contains(&identifier.as_str()) {
        identifier.push('_');
    }
    identifier
}

/// `":="` becomes `ColonEquals`, and `"while"` becomes `While`.
fn spell(literal: &Literal) -> String {
    let (mut name, mut in_word) = (String::new(), false);
    for &byte in &literal.bytes {
        match SIGNS.iter().find(|sign| sign.0 == byte) {
            Some((_, sign)) => name.push_str(sign),
            None if byte.is_ascii_digit() && name.is_empty() => {
                name.push_all(["Digit", &char::from(byte).to_string()])
            }
            None if byte.is_ascii_alphanumeric() => {
                name.push(char::from(if in_word { byte } else { byte.to_ascii_uppercase() }))
            }
            None => drop(write!(name, "X{byte:02X}")),
        }
        in_word = byte.is_ascii_alphanumeric();
    }
    identifier(&name)
}

/// What a variant of a generated enum stands for.
#[derive(Clone, Copy, Debug)]
pub enum Variant<'a> {
    /// A name in the spec.
    Name(&'a str),
    /// A literal in the spec.
    Literal(&'a Literal),
    /// Something that is always there: its identifier, and its name in results.
    BuiltIn(&'a str, &'a str),
    /// A number that has a name in results, but no variant. These come first.
    Absent(&'a str),
}

impl Variant<'_> {
    /// What results call it.
    pub fn spelling(&self) -> String {
        match self {
            Self::Name(name) | Self::BuiltIn(_, name) | Self::Absent(name) => (*name).to_owned(),
            Self::Literal(literal) => literal.to_string(),
        }
    }
}

/// A distinct identifier for each variant. Names that are identifiers stay as they are; any other
/// that is taken gets `_2`, `_3` and so on.
pub fn identifiers(variants: &[Variant<'_>]) -> Vec<String> {
    let wanted = variants.iter().map(|variant| match *variant {
        Variant::Name(name) | Variant::BuiltIn(name, _) => identifier(name),
        Variant::Literal(literal) => spell(literal),
        Variant::Absent(_) => String::new(),
    });
    let mut names: Vec<String> = wanted.collect_vec();
    let is_own = |variant: &Variant<'_>, wanted: &str| matches!(variant, Variant::Name(name) if *name == wanted);
    let own = variants.iter().zip(&names).filter(|(variant, name)| is_own(variant, name));
    let mut taken: IndexSet<String> = own.map(|(_, name)| name.clone()).collect();
    for (variant, name) in variants.iter().zip(&mut names) {
        if !is_own(variant, name) && !name.is_empty() {
            let numbered = (2..).map(|number| format!("{name}_{number}"));
            let free =
                std::iter::once(name.clone()).chain(numbered).find(|name| !taken.contains(name));
            *name = free.expect("the numbers do not run out");
            taken.insert(name.clone());
        }
    }
    names
}

/// The enum `name`, whose variants are numbered by their place in `variants`, and the array of
/// their spellings, `NAME_NAMES`.
pub fn enumeration(name: &str, purpose: &str, variants: &[Variant<'_>]) -> String {
    let (mut declarations, mut all) = (String::new(), Vec::new());
    for (number, (variant, identifier)) in variants.iter().zip(identifiers(variants)).enumerate() {
        if !matches!(variant, Variant::Absent(_)) {
            let spelling = comment(&variant.spelling());
            let ticks = if spelling.contains('`') { "``" } else { "`" };
            let _ = writeln!(
                declarations,
                "        /// {ticks}{}{ticks}\n        {identifier} = {number},",
                spelling.replace("``", "` `")
            );
            all.push(format!("{name}::{identifier}"));
        }
    }
    fill_with(
        include_str!("enum.rs.in"),
        &|condition| (condition == "is_kind").then_some(name == "Kind"),
        &[
            ("name", &name),
            ("purpose", &purpose),
            ("variants", &declarations),
            ("first", &(variants.len() - all.len())),
            ("all", &array(&all)),
            ("names", &format_args!("{}_NAMES", name.to_uppercase())),
            ("total", &variants.len()),
            ("spellings", &strings(variants.iter().map(Variant::spelling))),
        ],
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_from_the_spec_win_over_derived_ones() {
        let literals = ["\"while\"", "':'", "\":\"", "\"self\"", "'1'", "'é'"]
            .map(|text| Literal::parse(text).unwrap());
        let mut variants: Vec<Variant> = literals.iter().map(Variant::Literal).collect();
        variants.extend(["a.b", "a-b", "a_b", "type", "While"].map(Variant::Name));
        let expected = [
            "While_2", "Colon", "Colon_2", "Self_", "Digit1", "XC3XA9", "a_b_2", "a_b_3", "a_b",
            "type_", "While",
        ];
        assert_eq!(identifiers(&variants), expected);
    }
}
