//! Splits Rust, C and C++ into tokens.
//!
//! It knows only enough to tell names and brackets from what stands in strings, characters and
//! comments. Operators come one character at a time, and it never fails.

/// The language of the code in a spec.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    /// Block comments nest, strings may span lines, and there are lifetimes and `r#"raw"#` strings.
    Rust,
    /// C or C++. A backslash joins two lines, and there are `R"(raw)"` strings and `1'000`.
    C,
}

/// What a piece of code is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CodeKind {
    /// A run of blanks, or one newline.
    Space,
    /// A line comment without its newline, or a block comment.
    Comment,
    /// A name or keyword. A raw name of Rust, such as `r#return`, includes its prefix.
    Word,
    /// A number.
    Number,
    /// A character literal.
    Character,
    /// A string literal; a raw one includes its prefix.
    String,
    /// A Rust lifetime or label.
    Lifetime,
    /// Any other single character.
    Punctuation,
    /// A string or block comment that is never closed. It runs to the end of the text, or for a
    /// plain string of C, to the end of its line.
    Unclosed,
}

/// A piece of code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CodeToken<'a> {
    /// What it is.
    pub kind: CodeKind,
    /// Its text.
    pub text: &'a str,
    /// Its offset in the text that was tokenised.
    pub start: usize,
}

impl CodeToken<'_> {
    /// The offset just after it.
    pub fn end(&self) -> usize {
        self.start + self.text.len()
    }

    /// Its offsets.
    pub fn range(&self) -> std::ops::Range<usize> {
        self.start..self.end()
    }

    /// Whether it is neither white space nor a comment.
    pub fn is_significant(&self) -> bool {
        !matches!(self.kind, CodeKind::Space | CodeKind::Comment)
    }

    /// 1 for an opening bracket, -1 for a closing one, otherwise 0.
    pub fn nesting(&self) -> isize {
        match self.text {
            "(" | "[" | "{" => 1,
            ")" | "]" | "}" => -1,
            _ => 0,
        }
    }
}

/// The characters of punctuation that [`Language::find`] looks for.
pub struct Marks([bool; 256]);

impl Marks {
    /// The set of `marks`. [`Language::find`] cannot look for a quote, a slash or a `#`.
    pub const fn new(mut marks: &[u8]) -> Self {
        let mut stops = [false; 256];
        (stops[b'"' as usize], stops[b'\'' as usize], stops[b'/' as usize]) = (true, true, true);
        while let [mark, rest @ ..] = marks {
            (stops[*mark as usize], marks) = (true, rest);
        }
        Self(stops)
    }

    /// The offset of the first mark, quote or slash in `bytes`.
    #[inline]
    pub(crate) fn position(&self, bytes: &[u8]) -> Option<usize> {
        bytes.iter().position(|&byte| self.0[usize::from(byte)])
    }
}

impl Language {
    /// The next token that is one of `marks` or is never closed. A token must start at `from`.
    ///
    /// Only a quote or a slash can begin something that hides a mark, so the code is split into
    /// tokens only around those. That is many times as fast as going through all tokens.
    pub fn find<'a>(self, marks: &Marks, text: &'a str, mut from: usize) -> Option<CodeToken<'a>> {
        let bytes = text.as_bytes();
        loop {
            let at = from + marks.position(&bytes[from..])?;
            if !matches!(bytes[at], b'"' | b'\'' | b'/') {
                return Some(CodeToken {
                    kind: CodeKind::Punctuation,
                    text: &text[at..=at],
                    start: at,
                });
            }
            // The token may start before the quote, as in `r#"…"#` and `1'000`.
            let is_prefix =
                |it: &&u8| it.is_ascii_alphanumeric() || matches!(it, b'_' | b'#' | 0x80..);
            let start = at - bytes[from..at].iter().rev().take_while(is_prefix).count();
            let token = self.tokens(text, start).find(|token| token.end() > at)?;
            if token.kind == CodeKind::Unclosed {
                return Some(token);
            }
            from = token.end();
        }
    }

    /// The tokens of `text` from offset `from`. Together they cover it.
    pub fn tokens(self, text: &str, from: usize) -> impl Iterator<Item = CodeToken<'_>> + Clone {
        let mut start = from;
        std::iter::from_fn(move || {
            let (kind, length) = self.first_token(&text[start..])?;
            let token = CodeToken { kind, text: &text[start..start + length], start };
            start += length;
            Some(token)
        })
    }

    /// The tokens of `text` without white space and comments.
    pub fn significant_tokens(self, text: &str) -> Vec<CodeToken<'_>> {
        self.tokens(text, 0).filter(CodeToken::is_significant).collect()
    }

    fn first_token(self, text: &str) -> Option<(CodeKind, usize)> {
        const BLANKS: [char; 4] = [' ', '\t', '\x0b', '\x0c'];
        let first = text.chars().next()?;
        let closed = |kind, length: Option<usize>| {
            length.map_or((CodeKind::Unclosed, text.len()), |length| (kind, length))
        };
        Some(match first {
            '\n' => (CodeKind::Space, 1),
            _ if BLANKS.contains(&first) => {
                (CodeKind::Space, text.len() - text.trim_start_matches(BLANKS).len())
            }
            '/' => match self.next_byte(text.as_bytes(), 1) {
                Some((b'/', _)) => (CodeKind::Comment, self.line_length(text)),
                Some((b'*', body)) => closed(CodeKind::Comment, self.comment_end(text, body)),
                _ => (CodeKind::Punctuation, 1),
            },
            '"' => match self.quoted_length(text.as_bytes(), self == Self::Rust) {
                Ok(length) => (CodeKind::String, length),
                Err(length) => (CodeKind::Unclosed, length),
            },
            '\'' => self.apostrophe(text),
            '0'..='9' => (CodeKind::Number, self.number_length(text)),
            _ if is_word_character(first) => {
                let (word, rest) = text.split_at(word_length(text));
                match self.raw_string_closer(word, rest) {
                    Some((opener_length, closer)) => {
                        let body = word.len() + opener_length;
                        let end = text[body..].find(&closer).map(|at| body + at + closer.len());
                        closed(CodeKind::String, end)
                    }
                    None if self == Self::Rust && word == "r" && rest.starts_with('#') => {
                        (CodeKind::Word, 2 + word_length(&rest[1..]))
                    }
                    None => (CodeKind::Word, word.len()),
                }
            }
            _ => (CodeKind::Punctuation, first.len_utf8()),
        })
    }

    /// The length of the first line without its newline.
    fn line_length(self, text: &str) -> usize {
        let mut newlines = text.match_indices('\n').map(|(at, _)| at);
        let is_end = |&at: &usize| self == Self::Rust || !text[..at].ends_with('\\');
        newlines.find(is_end).unwrap_or(text.len())
    }

    /// The byte at `at`, and the offset after it. In C, a backslash and a newline count for nothing,
    /// even in the middle of a `/*` or an escape.
    fn next_byte(self, text: &[u8], mut at: usize) -> Option<(u8, usize)> {
        while self == Self::C && text.get(at..at + 2) == Some(b"\\\n") {
            at += 2;
        }
        Some((*text.get(at)?, at + 1))
    }

    /// The end of the block comment whose text starts at `at`, if it is closed.
    fn comment_end(self, text: &str, mut at: usize) -> Option<usize> {
        let (text, mut depth) = (text.as_bytes(), 1);
        while depth > 0 {
            at += 1 + text[at..].iter().position(|byte| matches!(byte, b'*' | b'/'))?;
            match (text[at - 1], self.next_byte(text, at)?) {
                (b'*', (b'/', end)) => (depth, at) = (depth - 1, end),
                (b'/', (b'*', end)) if self == Self::Rust => (depth, at) = (depth + 1, end),
                _ => {}
            }
        }
        Some(at)
    }

    /// The length of the literal that the quote at the start of `text` opens. If it is never closed,
    /// the error says how far it reaches.
    fn quoted_length(self, text: &[u8], may_span_lines: bool) -> Result<usize, usize> {
        let (mut at, mut is_escaped) = (1, false);
        loop {
            let (byte, after) = self.next_byte(text, at).ok_or(text.len())?;
            match byte {
                b'\n' if !may_span_lines => return Err(after - 1),
                _ if byte == text[0] && !is_escaped => return Ok(after),
                _ => (at, is_escaped) = (after, byte == b'\\' && !is_escaped),
            }
        }
    }

    fn number_length(self, text: &str) -> usize {
        let mut length = word_length(text);
        while self == Self::C
            && matches!(text.as_bytes()[length..], [b'\'', next, ..] if next.is_ascii_hexdigit())
        {
            length += 1 + word_length(&text[length + 1..]);
        }
        length
    }

    /// Tells `'a'` and C's `'ab'` from Rust's `'a`, and from the apostrophe in `#error can't`.
    fn apostrophe(self, text: &str) -> (CodeKind, usize) {
        const LONGEST: usize = r"'\u{10ffff}'".len() + 8;
        let name = word_length(&text[1..]);
        if name > 0 && !text[1 + name..].starts_with('\'') {
            return match self {
                Self::Rust => (CodeKind::Lifetime, 1 + name),
                Self::C => (CodeKind::Punctuation, 1),
            };
        }
        let near = &text.as_bytes()[..text.len().min(LONGEST.max(name + 2))];
        self.quoted_length(near, false)
            .map_or((CodeKind::Punctuation, 1), |it| (CodeKind::Character, it))
    }

    /// If `prefix` and `rest` open a raw string: the length of the opener in `rest`, and the closer.
    fn raw_string_closer(self, prefix: &str, rest: &str) -> Option<(usize, String)> {
        match (self, prefix) {
            (Self::Rust, "r" | "br" | "cr") => {
                let hashes = rest.len() - rest.trim_start_matches('#').len();
                let closer = || (hashes + 1, format!("\"{}", &rest[..hashes]));
                rest[hashes..].starts_with('"').then(closer)
            }
            (Self::C, "R" | "LR" | "uR" | "UR" | "u8R") => {
                let rest = rest.strip_prefix('"')?;
                let end = rest.find(['(', '"', ' ', '\\', '\n'])?;
                rest[end..].starts_with('(').then(|| (end + 2, format!("){}\"", &rest[..end])))
            }
            _ => None,
        }
    }
}

fn is_word_character(character: char) -> bool {
    character == '_' || character.is_alphanumeric()
}

fn word_length(text: &str) -> usize {
    let ascii =
        text.bytes().take_while(|byte| byte.is_ascii_alphanumeric() || *byte == b'_').count();
    match text.as_bytes().get(ascii) {
        Some(0x80..) => text.find(|character| !is_word_character(character)).unwrap_or(text.len()),
        _ => ascii,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn skipping_ahead_finds_the_marks_that_are_tokens() {
        let pieces = [
            "$", "{", "\"", "'", "/", "*", "\\", "\n", " ", "r", "b", "R", "#", "(", ")", "1", "a",
            "é", "→",
        ];
        let (marks, mut random) = (Marks::new(b"${"), fastrand::Rng::with_seed(1));
        for _ in 0..30_000 {
            let text: String = (0..12).map(|_| pieces[random.usize(..pieces.len())]).collect();
            for language in [Language::Rust, Language::C] {
                let is_wanted = |it: &CodeToken<'_>| {
                    matches!(it.text, "$" | "{") || it.kind == CodeKind::Unclosed
                };
                let find = |from| language.find(&marks, &text, from);
                let found = std::iter::successors(find(0), |token| find(token.end()));
                let expected = language.tokens(&text, 0).filter(is_wanted);
                assert!(found.eq(expected), "{text:?} in {language:?}");
            }
        }
    }

    #[test]
    fn each_language_has_its_own_comments_and_strings() {
        let words = |language: Language, text| {
            let tokens = language.tokens(text, 0).filter(|token| token.kind == CodeKind::Word);
            tokens.map(|token| token.text).collect::<Vec<_>>().join(" ")
        };
        for (text, in_rust, in_c) in [
            ("/* a /* b */ c */ d", "d", "c d"),
            ("// a \\\n b \n c", "b c", "c"),
            ("\"a\n b \" c", "c", "b"),
            ("r\"\\\" a \"\" b", "a b", "r"),
            ("R\"(\" a \")\" b", "R a b", "b"),
            ("/\\\n* a *\\\n/ b", "a b", "b"),
            ("\"\\\\\n\" a \" b", "a", "b"),
            ("r#return 'a", "r#return", "r return a"),
        ] {
            assert_eq!(words(Language::Rust, text), in_rust, "{text}");
            assert_eq!(words(Language::C, text), in_c, "{text}");
        }
    }
}
