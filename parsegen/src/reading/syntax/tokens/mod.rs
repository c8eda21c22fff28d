//! Splits the text of a `.y` file into tokens. A block of code, a tag or a label is one token.
//!
//! Text that is malformed becomes a token too. Its error is kept for the parser, which reports it
//! unless it is already skipping that text because of an earlier error.

mod layout;
mod runaways;
mod tags;
mod unbalanced;

use std::ops::Range;

use shiftwork_common::code::Language;
use shiftwork_common::{Diagnostic, Source};

use super::ast::Repetition;
use super::kind::Kind;
use super::slips::{self, ARROWS};
use super::values;
pub(super) use runaways::runaways;
pub(crate) use tags::tag_length;

/// A token that means something to the parser.
#[derive(Clone, Debug)]
pub(super) struct Token {
    pub kind: Kind,
    pub range: Range<usize>,
    /// Whether no other such token comes before it on its line.
    pub starts_line: bool,
}

/// The tokens of a file.
pub(super) struct Tokens {
    /// The last of them is `End`.
    pub significant: Vec<Token>,
    /// The blanks and comments between those, each with the offset of its end.
    pub trivia: Vec<(Kind, usize)>,
    /// The start of each `Invalid` or `Unbalanced` token, and what is wrong with it.
    pub errors: Vec<(usize, Diagnostic)>,
}

/// The searches for closing brackets that fail may, in all, go through the file this many times.
const FAILED_PASSES: usize = 24;
/// In a small file they may still go through this many bytes.
const LEAST_ALLOWANCE: usize = 500_000;

/// The comments and blocks that start at the offsets in `cut` are taken never to be closed.
pub(super) fn tokenize(source: &Source, language: Language, cut: &[usize]) -> Tokens {
    let mut tokenizer = Tokenizer {
        source,
        language,
        cut,
        text: source.text(),
        at: 0,
        starts_line: true,
        in_rules: false,
        is_separated: false,
        depth: 0,
        margin: None,
        allowance: LEAST_ALLOWANCE.max(source.text().len().saturating_mul(FAILED_PASSES)),
        // That is enough room for most files.
        found: Tokens {
            significant: Vec::with_capacity(source.text().len() / 12),
            trivia: Vec::with_capacity(source.text().len() / 12),
            errors: Vec::new(),
        },
    };
    loop {
        tokenizer.skip_trivia();
        let (kind, length) = tokenizer.token();
        let Tokenizer { at, starts_line, found, .. } = &mut tokenizer;
        let starts_line = std::mem::take(starts_line);
        found.significant.push(Token { kind, range: *at..*at + length, starts_line });
        *at += length;
        if kind == Kind::End {
            return tokenizer.found;
        }
    }
}

struct Tokenizer<'a> {
    source: &'a Source,
    language: Language,
    cut: &'a [usize],
    text: &'a str,
    at: usize,
    starts_line: bool,
    /// Whether the rules have begun. They may have, although the `%%` before them is missing.
    in_rules: bool,
    /// Whether the first `%%` has been read.
    is_separated: bool,
    /// How many parentheses are open.
    depth: usize,
    /// How far the first rule that starts a line is indented.
    margin: Option<usize>,
    /// How many more bytes may be searched in vain for closing brackets.
    allowance: usize,
    found: Tokens,
}

impl<'a> Tokenizer<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn is_cut(&self) -> bool {
        self.cut.contains(&self.at)
    }

    fn error(&self, length: usize, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(self.source.at(self.at..self.at + length), message)
    }

    fn fail(&mut self, kind: Kind, length: usize, error: Diagnostic) -> (Kind, usize) {
        self.found.errors.push((self.at, error));
        (kind, length)
    }

    fn skip_trivia(&mut self) {
        let is_blank = |byte: &u8| matches!(byte, b' ' | b'\t' | b'\n' | b'\x0b' | b'\x0c');
        loop {
            let rest = self.rest();
            let line = || rest.find('\n').unwrap_or(rest.len());
            let (kind, length) = match rest.as_bytes() {
                [first, ..] if is_blank(first) => {
                    (Kind::Space, rest.bytes().take_while(is_blank).count())
                }
                [b'/', b'/', ..] => (Kind::Comment, line()),
                [b'/', b'*', ..] => match rest[2..].find("*/") {
                    Some(length) if !self.is_cut() => (Kind::Comment, length + 4),
                    _ => return,
                },
                [b'#', ..] if rest.starts_with("#line ") => (Kind::LineMarker, line()),
                [b',', ..] if self.depth == 0 => (Kind::StrayComma, 1),
                _ => return,
            };
            self.starts_line |= rest.as_bytes()[..length].contains(&b'\n');
            self.at += length;
            self.found.trivia.push((kind, self.at));
        }
    }

    /// The kind and the length of the next token.
    fn token(&mut self) -> (Kind, usize) {
        let rest = self.rest();
        let is_suffix = || self.in_rules && !self.text[..self.at].ends_with(char::is_whitespace);
        match rest.as_bytes() {
            [] => (Kind::End, 0),
            [b'_', b'(', b'"', ..] => match self.literal(Kind::String, 2) {
                (Kind::String, length) if rest[length..].starts_with(')') => {
                    (Kind::TranslatableString, length + 1)
                }
                (Kind::String, length) => {
                    let error = self.error(2, "this `_(` is never closed").help("end it with `)`");
                    self.fail(Kind::Invalid, length, error)
                }
                invalid => invalid,
            },
            [b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'.', ..] => {
                self.in_rules = self.in_rules || self.starts_line && layout::starts_rule(rest);
                (Kind::Identifier, name_length(rest))
            }
            [b'0'..=b'9', ..] => (Kind::Number, name_length(rest)),
            [b'\'', ..] => self.literal(Kind::Character, 0),
            [b'"', ..] => self.literal(Kind::String, 0),
            [b'<', b'-', ..] => (Kind::Arrow, 2),
            [b'<', ..] => self.tag(),
            [b'[', ..] => self.label(),
            [b'{', ..] => self.block(Kind::Block, self.at),
            [b'}', ..] => self.unopened(1, slips::stray_character(self.source, self.at, true)),
            [b'/', b'*', ..] => self.unclosed_comment(),
            [b'%', ..] => self.percent(),
            [b'|', ..] => (Kind::Bar, 1),
            [b';', ..] => {
                self.depth = 0;
                (Kind::Semicolon, 1)
            }
            [b'(', ..] if self.in_rules => {
                self.depth += 1;
                (Kind::Open, 1)
            }
            [b')', ..] if self.in_rules => {
                self.depth = self.depth.saturating_sub(1);
                (Kind::Close, 1)
            }
            [b',', ..] => (Kind::Comma, 1),
            [b'?', ..] if is_suffix() => (Kind::Repetition(Repetition::Optional), 1),
            [b'*', ..] if is_suffix() => (Kind::Repetition(Repetition::Any), 1),
            [b'+', ..] if is_suffix() => (Kind::Repetition(Repetition::Some), 1),
            [b':', after @ ..] if !matches!(after.first(), Some(b':' | b'=')) => self.colon(),
            [first, ..] => match ARROWS.iter().find(|arrow| rest.starts_with(**arrow)) {
                Some(arrow) => (Kind::Arrow, arrow.len()),
                None if *first == b'=' => (Kind::Equals, 1),
                None => (Kind::Stray, rest.chars().next().map_or(1, char::len_utf8)),
            },
        }
    }

    fn colon(&mut self) -> (Kind, usize) {
        self.depth = 0;
        if let Some(name) = self.found.significant.last().filter(|name| name.starts_line) {
            self.margin.get_or_insert_with(|| layout::indentation(self.text, name.range.start));
        }
        (Kind::Colon, 1)
    }

    fn percent(&mut self) -> (Kind, usize) {
        let rest = self.rest();
        match rest.as_bytes()[1..] {
            [b'%', ..] => {
                // After rules that lack their `%%`, this is the second one unless more rules follow.
                let is_first = !self.is_separated
                    && (!self.in_rules || layout::starts_rule(rest[2..].trim_start()));
                (self.in_rules, self.is_separated) = (true, true);
                if is_first { (Kind::Separator, 2) } else { (Kind::Epilogue, rest.len()) }
            }
            [b'{', ..] => self.prologue(),
            [b'}', ..] => {
                self.unopened(2, self.error(2, "this `%}` closes nothing").help("remove it"))
            }
            [b'?', ..] if rest[2..].trim_start().starts_with('{') => {
                self.block(Kind::Predicate, self.text.len() - rest[2..].trim_start().len())
            }
            [b'a'..=b'z' | b'A'..=b'Z', ..] => (Kind::Directive, 1 + name_length(&rest[1..])),
            _ => (Kind::Stray, 1),
        }
    }

    /// Reads the literal whose quote stands `skip` bytes from here.
    fn literal(&mut self, kind: Kind, skip: usize) -> (Kind, usize) {
        let (rest, mut at) = (self.rest(), skip + 1);
        let quote = rest.as_bytes()[skip];
        loop {
            match rest.as_bytes().get(at) {
                Some(&byte) if byte == quote => break,
                Some(b'\\') if rest.as_bytes().get(at + 1) != Some(&b'\n') => at += 2,
                Some(b'\n') | None => {
                    let help = format!("end it with `{}` on the same line", char::from(quote));
                    let error = self.error(skip + 1, "this literal is never closed").help(help);
                    // An action may start later on the line, so this takes only one word.
                    let word = rest[skip + 1..].find(char::is_whitespace);
                    let length = word.map_or(rest.len(), |word| skip + 1 + word);
                    return self.unclosed_on_line(length, at, error);
                }
                Some(_) => at += 1,
            }
        }
        match values::literal(&self.source.at(self.at + skip..self.at + at + 1)) {
            Ok(_) => (kind, at + 1),
            Err(error) => self.fail(Kind::Invalid, at + 1, error),
        }
    }

    /// Like [`unclosed`](Self::unclosed), for a search that went only `searched` bytes far.
    fn unclosed_on_line(
        &mut self,
        length: usize,
        searched: usize,
        error: Diagnostic,
    ) -> (Kind, usize) {
        self.allowance = self.allowance.saturating_sub(searched);
        self.fail(
            Kind::Invalid,
            if self.allowance == 0 { self.rest().len() } else { length },
            error,
        )
    }

    fn tag(&mut self) -> (Kind, usize) {
        if let Some(length) = tag_length(self.rest(), self.language) {
            return (Kind::Tag, length);
        }
        let help = "end the type with `>`, or write `'<'` for the token";
        self.unclosed(Kind::Invalid, 1, self.error(1, "this `<` is never closed").help(help))
    }

    fn label(&mut self) -> (Kind, usize) {
        let name = self.rest()[1..].trim_start();
        let after = name[name_length(name)..].trim_start();
        let starts_well = name.starts_with(|c: char| c.is_ascii_alphabetic() || "_.".contains(c));
        if starts_well && after.starts_with(']') {
            return (Kind::Label, self.rest().len() - after.len() + 1);
        }
        let help = "write `symbol[name]` to name a value, or `'['` for the token";
        self.fail(
            Kind::Invalid,
            1,
            self.error(1, "square brackets hold exactly one name").help(help),
        )
    }
}

/// A name may hold dots and dashes, but the dash of `a->b` is taken for an arrow's.
fn name_length(text: &str) -> usize {
    let is_part = |byte: &u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'.' | b'-');
    let length = text.bytes().take_while(is_part).count();
    if text[length..].starts_with('>') {
        text[..length].trim_end_matches('-').len()
    } else {
        length
    }
}
