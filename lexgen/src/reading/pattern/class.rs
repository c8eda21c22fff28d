//! Reads the parts of a pattern that stand for one character: escapes, classes such as `[a-z]`,
//! `[[:alpha:]]` and `\p{Greek}`, and classes that `{-}` and `{+}` join.

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};
use shiftwork_common::literal::{self, Unit};
use shiftwork_common::{Collect, Diagnostic, PushAll, Source};

use super::set::{self, POSIX, fold_case, negate};
use crate::reading::syntax::pattern::{escape_length, posix_class};

/// The members of a class in brackets, while it is read.
#[derive(Default)]
struct Members {
    /// These get their other case where case is ignored.
    plain: Vec<ClassUnicodeRange>,
    /// These are taken as they are.
    exact: Vec<ClassUnicodeRange>,
}

/// The part of a spec that is being read as a pattern.
#[derive(Clone, Copy)]
pub(super) struct Text<'a> {
    pub(super) source: &'a Source,
    pub(super) at: usize,
    pub(super) end: usize,
    pub(super) bytes: bool,
}

/// What a character or an escape of a pattern stands for.
pub(super) enum Item {
    /// A character, or in byte mode a byte.
    One(char),
    /// In byte mode: a character that takes several bytes.
    Wide(char),
}

impl<'a> Text<'a> {
    pub(super) fn rest(&self) -> &'a str {
        &self.source.text()[self.at..self.end]
    }

    pub(super) fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.at += if found { prefix.len() } else { 0 };
        found
    }

    /// An error about what was read from `start` on.
    pub(super) fn error(&self, start: usize, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(self.source.at(start..self.at.max(start + 1)), message)
    }

    /// Reads a character or an escape. There must be one.
    pub(super) fn item(&mut self) -> Result<Item, Diagnostic> {
        let start = self.at;
        let is_escape = self.eat("\\");
        let is_stray = self.source.is_stray_byte(self.at);
        let (unit, length) = match self.rest().chars().next() {
            Some(character) if !is_escape => (Unit::Character(character), character.len_utf8()),
            _ => literal::escape(self.rest()).map_err(|message| {
                let end = start + escape_length(&self.source.text()[start..self.end]);
                Diagnostic::error(self.source.at(start..end), message)
            })?,
        };
        self.at += length;
        Ok(match unit {
            Unit::Byte(byte) => Item::One(char::from(byte)),
            Unit::Character(character) if self.bytes && !character.is_ascii() && !is_stray => {
                Item::Wide(character)
            }
            Unit::Character(character) => Item::One(character),
        })
    }

    pub(super) fn is_at_property(&self) -> bool {
        self.rest().starts_with("\\p{") || self.rest().starts_with("\\P{")
    }

    /// Reads `\p{…}` or `\P{…}`.
    pub(super) fn property(&mut self, ignore_case: bool) -> Result<ClassUnicode, Diagnostic> {
        let (start, rest) = (self.at, self.rest());
        // In brackets, a name may have spaces, as in `[\p{Old Italic}]`.
        let end =
            rest[3..].find(['}', ']', '\\', '\n']).filter(|&end| rest[3 + end..].starts_with('}'));
        let Some(name) = end.map(|end| &rest[3..3 + end]) else {
            let error = Diagnostic::error(
                self.source.at(start..start + 3),
                format!("this `{}` is never closed", &rest[..3]),
            );
            return Err(error.help("end the name with `}`"));
        };
        self.at += name.len() + 4;
        let Some(mut class) = set::property(&name.replace("!=", "=")) else {
            let advice = match name.strip_prefix('^') {
                Some(name) => format!("write `\\P{{{name}}}` for the complement"),
                None => "name a general category, a script or a binary property, as in `\\p{Lu}`, `\\p{Greek}` or `\\p{XID_Start}`".into(),
            };
            let written = &rest[..self.at - start];
            return Err(self
                .error(start, format!("unknown Unicode class `{written}`"))
                .help(advice));
        };
        if ignore_case {
            fold_case(&mut class, false);
        }
        if rest.starts_with("\\P") != name.contains("!=") {
            negate(&mut class, false);
        }
        Ok(class)
    }

    /// Reads a class in brackets, and those that `{-}` and `{+}` join to it.
    pub(super) fn class(&mut self, ignore_case: bool) -> Result<ClassUnicode, Diagnostic> {
        let mut class = self.brackets(ignore_case)?;
        loop {
            let start = self.at;
            let subtracts = self.eat("{-}");
            if !subtracts && !self.eat("{+}") {
                return Ok(class);
            }
            if !self.rest().starts_with('[') {
                return Err(self.lacks_class(start));
            }
            let other = self.brackets(ignore_case)?;
            if subtracts { class.difference(&other) } else { class.union(&other) }
        }
    }

    /// The error for the `{-}` or `{+}` that was read from `start` on.
    pub(super) fn lacks_class(&self, start: usize) -> Diagnostic {
        self.error(start, "this operator needs a class in brackets on each side")
            .help("write both out, as in `[\\p{L}]{-}[a-z]`; a `{NAME}` counts as a group, not as a class")
    }

    fn brackets(&mut self, ignore_case: bool) -> Result<ClassUnicode, Diagnostic> {
        let open = self.at;
        self.eat("[");
        let negated = self.eat("^");
        let (first, mut members) = (self.at, Members::default());
        while self.at == first || !self.eat("]") {
            if self.rest().is_empty() || self.rest().starts_with('\n') {
                self.at = open;
                let advice = match self.source.text()[first..].starts_with(']') {
                    true if negated => {
                        "a `]` that comes first is a member; for any character, write `(?s:.)`"
                    }
                    true => {
                        "a `]` that comes first is a member; to match the two characters, write `\"[]\"`"
                    }
                    false => "end the class with `]`, or write `\"[\"` for the character",
                };
                return Err(self.error(open, "this `[` is never closed").help(advice));
            }
            match posix_class(self.rest().as_bytes()) {
                Some(length) => members.exact.extend(self.posix(length, ignore_case)?.iter()),
                None if self.is_at_property() && !self.bytes => {
                    members.exact.extend(self.property(ignore_case)?.iter())
                }
                None => self.character_or_range(&mut members)?,
            }
        }
        let mut class = ClassUnicode::new(members.plain);
        if ignore_case {
            fold_case(&mut class, self.bytes);
        }
        class.union(&ClassUnicode::new(members.exact));
        if negated {
            negate(&mut class, self.bytes);
        }
        Ok(class)
    }

    fn character_or_range(&mut self, members: &mut Members) -> Result<(), Diagnostic> {
        let start = self.at;
        // As in flex, in byte mode the bytes of a wide character are members one by one.
        let single = |member: char| ClassUnicodeRange::new(member, member);
        let (low, wide) = self.member(start)?;
        let low = wide.into_iter().fold(low, |earlier, byte| {
            members.plain.push(single(earlier));
            byte
        });
        let after_dash = self.rest().strip_prefix('-').unwrap_or_default();
        if after_dash.is_empty()
            || after_dash.starts_with([']', '\n'])
            || posix_class(after_dash.as_bytes()).is_some()
        {
            members.plain.push(single(low));
            return Ok(());
        }
        self.eat("-");
        let (high, wide) = self.member(start)?;
        members.plain.push_all(wide.into_iter().map(single));
        if high < low {
            let advice = self
                .range_advice(start, "put the lower end first, or a literal `-` last in the class");
            return Err(self.error(start, "this range runs backwards").help(advice));
        }
        // flex gives a range its other case only if both ends are letters of one case.
        let both = |test: fn(&char) -> bool| test(&low) && test(&high);
        let folds = !self.bytes || both(char::is_ascii_lowercase) || both(char::is_ascii_uppercase);
        if folds { &mut members.plain } else { &mut members.exact }
            .push(ClassUnicodeRange::new(low, high));
        Ok(())
    }

    /// What to do about the faulty range that was read from `start` on.
    fn range_advice(&self, start: usize, otherwise: &'static str) -> &'static str {
        match self.source.text()[start..self.at].contains("--") {
            true => "`--` is not an operator on sets; write the difference as in `[a-z]{-}[aeiou]`",
            false => otherwise,
        }
    }

    /// Reads a character that stands alone, or in the range that began at `range`. In byte mode, the
    /// result is its first byte and its other bytes.
    fn member(&mut self, range: usize) -> Result<(char, Vec<char>), Diagnostic> {
        let (start, is_escape) = (self.at, self.rest().starts_with("\\u{"));
        let item = match self.is_at_property() {
            true => self.property(false).map(|_| None)?,
            false => Some(self.item()?),
        };
        match item {
            Some(Item::One(character)) => Ok((character, Vec::new())),
            Some(Item::Wide(character)) if !is_escape => {
                let mut bytes: Vec<char> =
                    character.to_string().bytes().map(char::from).collect_vec();
                Ok((bytes.remove(0), bytes))
            }
            _ if self.bytes => Err(self
                .error(start, "in byte mode, a class holds only bytes")
                .help("move this out of the brackets, or remove what puts the spec in byte mode")),
            _ => {
                let advice = self.range_advice(range, "put a literal `-` last in the class");
                Err(self.error(range, "a range cannot end in a Unicode class").help(advice))
            }
        }
    }

    fn posix(&mut self, length: usize, ignore_case: bool) -> Result<ClassUnicode, Diagnostic> {
        let (start, written) = (self.at, self.rest()[2..length - 2].to_ascii_lowercase());
        self.at += length;
        let name = written.trim_start_matches('^');
        let Some((_, test)) = POSIX.iter().find(|class| class.0 == name) else {
            let names = POSIX.map(|class| class.0);
            let error = self.error(start, format!("unknown character class `[:{name}:]`"));
            return Err(error.suggest(
                name,
                names,
                format!("the classes are {}", names.join(", ")),
            ));
        };
        let mut class = ClassUnicode::new(
            (0..0x80).filter(test).map(|byte| ClassUnicodeRange::new(byte.into(), byte.into())),
        );
        if ignore_case {
            fold_case(&mut class, self.bytes);
        }
        if written.starts_with('^') {
            negate(&mut class, self.bytes);
        }
        Ok(class)
    }
}
