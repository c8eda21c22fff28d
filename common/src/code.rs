//! Code embedded in a spec in, its tokens out. One tokeniser serves Rust, C and C++: it knows
//! only enough to tell brackets and names from what stands in strings, characters and comments.
//!
//! Where the languages disagree, C wins for block comments (they do not nest) and Rust wins for
//! strings (they may span lines).

use crate::{Diagnostic, Location, Source};

/// What a piece of code is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CodeKind {
    /// A run of blanks, or one newline.
    Space,
    /// A line comment without its newline, or a block comment.
    Comment,
    /// A name or keyword.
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
    /// A string or block comment that runs off the end of the text.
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

    /// 1 for an opening bracket, -1 for a closing one, otherwise 0.
    pub fn nesting(&self) -> isize {
        match self.text {
            "(" | "[" | "{" => 1,
            ")" | "]" | "}" => -1,
            _ => 0,
        }
    }
}

/// The tokens of `text` from offset `from`. Together they cover it.
pub fn tokens(text: &str, from: usize) -> impl Iterator<Item = CodeToken<'_>> + Clone {
    let mut start = from;
    std::iter::from_fn(move || {
        let (kind, length) = first_token(&text[start..])?;
        let token = CodeToken { kind, text: &text[start..start + length], start };
        start += length;
        Some(token)
    })
}

/// The tokens of `text` without white space and comments.
pub fn significant_tokens(text: &str) -> Vec<CodeToken<'_>> {
    tokens(text, 0)
        .filter(|token| !matches!(token.kind, CodeKind::Space | CodeKind::Comment))
        .collect()
}

/// The offset after the `}` that closes the `{` at `open`.
pub fn block_end(source: &Source, open: usize) -> Result<usize, Diagnostic> {
    let text = source.text();
    let mut depth = 0usize;
    for token in tokens(text, open) {
        let digraph = |second: char| text[token.end()..].starts_with(second);
        match token.text {
            "{" => depth += 1,
            "<" if digraph('%') => depth += 1,
            "}" if depth == 1 => return Ok(token.end()),
            "}" => depth -= 1,
            "%" if depth > 1 && digraph('>') => depth -= 1,
            _ if token.kind == CodeKind::Unclosed => return Err(unclosed(source, token)),
            _ => {}
        }
    }
    Err(Diagnostic::error(source.at(open..open + 1), "this `{` is never closed")
        .help("end the code with `}`"))
}

/// The offset of the `%}` that closes the `%{` at `open`.
pub fn prologue_end(source: &Source, open: usize) -> Result<usize, Diagnostic> {
    let text = source.text();
    for token in tokens(text, open + 2) {
        if token.kind == CodeKind::Unclosed {
            return Err(unclosed(source, token));
        }
        if text[token.start..].starts_with("%}") {
            return Ok(token.start);
        }
    }
    Err(Diagnostic::error(source.at(open..open + 2), "this `%{` is never closed")
        .help("end the code with `%}`"))
}

/// The error for a token of kind [`CodeKind::Unclosed`].
pub fn unclosed(source: &Source, token: CodeToken<'_>) -> Diagnostic {
    let (what, length, closer) =
        if token.text.starts_with("/*") { ("comment", 2, "*/") } else { ("string", 1, "\"") };
    let location = source.at(token.start..token.start + length);
    Diagnostic::error(location, format!("this {what} is never closed"))
        .help(format!("end it with `{closer}`"))
}

/// The start of the first item of `code` that cannot be Rust, and so is taken for C. `code` is
/// what stands outside functions, such as a prologue.
pub fn first_c_item(code: &Location) -> Option<Location> {
    let tokens = significant_tokens(code.text());
    let mut rest = tokens.as_slice();
    while let Some(first) = rest.first() {
        let mut depth = 0;
        let last = rest.iter().position(|token| {
            depth += token.nesting();
            depth <= 0 && matches!(token.text, ";" | "}")
        });
        let (item, after) = rest.split_at(last.map_or(rest.len(), |last| last + 1));
        let word = |index: usize| item.get(index).map_or("", |token| token.text);
        let ends_in_semicolon = after.first().is_some_and(|token| token.text == ";");
        let is_rust = match word(0) {
            "#" => matches!(word(1), "[" | "!"),
            "struct" | "enum" | "union" => word(1) != "{" && !ends_in_semicolon,
            "const" | "static" => matches!(word(1), "fn" | "mut" | "unsafe") || word(2) == ":",
            "extern" => word(1) == "crate" || word(2) == "fn",
            "use" | "fn" | "pub" | "impl" | "mod" | "type" | "trait" | "unsafe" | "async" => true,
            // What is left of a Rust expression after a `}`, as in `const A: B = B { .. }.c();`.
            _ if first.kind != CodeKind::Word => true,
            "else" | "as" => true,
            _ => item
                .iter()
                .find(|token| token.kind != CodeKind::Word && token.text != ":")
                .is_some_and(|token| token.text == "!"),
        };
        if !is_rust {
            return Some(code.part(first.start..first.end()));
        }
        rest = after;
    }
    None
}

fn is_word_character(character: char) -> bool {
    character == '_' || character.is_alphanumeric()
}

fn word_length(text: &str) -> usize {
    text.find(|character| !is_word_character(character)).unwrap_or(text.len())
}

fn first_token(text: &str) -> Option<(CodeKind, usize)> {
    let first = text.chars().next()?;
    let closed = |kind, length: Option<usize>| {
        length.map_or((CodeKind::Unclosed, text.len()), |length| (kind, length))
    };
    Some(match first {
        '\n' => (CodeKind::Space, 1),
        ' ' | '\t' | '\x0b' | '\x0c' => (
            CodeKind::Space,
            text.len() - text.trim_start_matches([' ', '\t', '\x0b', '\x0c']).len(),
        ),
        '/' if text.starts_with("//") => (CodeKind::Comment, text.find('\n').unwrap_or(text.len())),
        '/' if text.starts_with("/*") => {
            closed(CodeKind::Comment, text[2..].find("*/").map(|at| at + 4))
        }
        '"' => closed(CodeKind::String, quoted_length(text.as_bytes())),
        '\'' => apostrophe(text),
        '0'..='9' => (CodeKind::Number, number_length(text)),
        _ if is_word_character(first) => {
            let length = word_length(text);
            match raw_string_closer(&text[..length], &text[length..]) {
                Some((opener_length, closer)) => {
                    let body = length + opener_length;
                    let end = text[body..].find(&closer).map(|at| body + at + closer.len());
                    closed(CodeKind::String, end)
                }
                None => (CodeKind::Word, length),
            }
        }
        _ => (CodeKind::Punctuation, first.len_utf8()),
    })
}

/// The length of the literal that the quote at the start of `text` opens.
fn quoted_length(text: &[u8]) -> Option<usize> {
    let mut at = 1;
    while *text.get(at)? != text[0] {
        at += if text[at] == b'\\' { 2 } else { 1 };
    }
    Some(at + 1)
}

/// C++ separates digits with apostrophes, as in `1'000`.
fn number_length(text: &str) -> usize {
    let mut length = word_length(text);
    while matches!(text.as_bytes()[length..], [b'\'', next, ..] if next.is_ascii_hexdigit()) {
        length += 1 + word_length(&text[length + 1..]);
    }
    length
}

/// Tells `'a'` and C's `'ab'` from Rust's `'a`, and from an apostrophe in a preprocessor line.
fn apostrophe(text: &str) -> (CodeKind, usize) {
    const LONGEST: usize = r"'\u{10ffff}'".len() + 8;
    let name = word_length(&text[1..]);
    if name > 0 && !text[1 + name..].starts_with('\'') {
        return (CodeKind::Lifetime, 1 + name);
    }
    let near = &text.as_bytes()[..text.len().min(LONGEST.max(name + 2))];
    match quoted_length(near).filter(|&length| !near[..length].contains(&b'\n')) {
        Some(length) => (CodeKind::Character, length),
        None => (CodeKind::Punctuation, 1),
    }
}

/// If `prefix` and `rest` open a raw string: the length of the opener in `rest`, and the closer.
fn raw_string_closer(prefix: &str, rest: &str) -> Option<(usize, String)> {
    match prefix {
        "r" | "br" | "cr" => {
            let hashes = rest.len() - rest.trim_start_matches('#').len();
            rest[hashes..].starts_with('"').then(|| (hashes + 1, format!("\"{}", &rest[..hashes])))
        }
        "R" | "LR" | "uR" | "UR" | "u8R" => {
            let rest = rest.strip_prefix('"')?;
            let end = rest.find(['(', '"', ' ', '\\', '\n'])?;
            rest[end..].starts_with('(').then(|| (end + 2, format!("){}\"", &rest[..end])))
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_block_ends_at_its_own_brace_in_every_language() {
        for block in [
            r#"{ puts("}\"}"); c = '}'; d = '\''; /* } */ }"#,
            "{ // } don't\n }",
            "{ fn f<'a, 'b>(x: &'a str) { 'outer: loop { break 'outer } } }",
            r##"{ r#"}"}"#; r"\"; '\u{7d}'; b'}'; 'é' }"##,
            r#"{ auto s = R"x(}")x"; int n = 1'000; int m = '}}'; if (n) <% m++; %> }"#,
            "{\n#error can't do\n}",
        ] {
            let source = Source::new("a.y", format!("{block} x: '}}' }}"));
            assert_eq!(block_end(&source, 0), Ok(block.len()), "{block}");
        }
    }

    #[test]
    fn an_unclosed_block_blames_what_swallowed_its_end() {
        for (text, blamed) in [("{ { }", "{"), ("{ \" }", "\""), ("{ /* }", "/*")] {
            let error = block_end(&Source::new("a.y", text), 0).unwrap_err();
            assert_eq!(error.location().text(), blamed);
        }
    }

    #[test]
    fn c_is_told_from_rust() {
        let is_c = |text: &str| first_c_item(&Source::new("a.l", text).at(0..text.len())).is_some();
        for c in [
            "#include <stdio.h>",
            "int main(void) { return 0; }",
            "static int depth;",
            "enum kind { A, B };",
            "enum { A = 1 };",
            "extern int yylval;",
            "std::string text;",
        ] {
            assert!(is_c(c), "{c}");
        }
        for rust in [
            "// only a comment",
            "use std::{fmt, io}; #[derive(Debug)] struct A { b: u8 } enum C { D }",
            "const A: B = B { c: 1 }.d(); static E: [u8; 1] = [0]; std::thread_local! { }",
            "pub fn f() {} impl A {} macro_rules! m { () => {} }",
        ] {
            assert!(!is_c(rust), "{rust}");
        }
    }
}
