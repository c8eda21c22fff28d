//! The user's code in a spec, as tokens of its language.
//!
//! Nothing may search that code as text, because a word in a comment or a string must never change
//! what a spec means. Get its tokens from [`Language::tokens`] and look at those.

mod language;
mod tokens;

pub use language::{first_c_item, read_in_own_language};
pub use tokens::{CodeKind, CodeToken, Language, Marks};

use crate::{Diagnostic, Source};

impl Language {
    /// The offset after the `}` that closes the `{` at `open`.
    pub fn block_end(self, source: &Source, open: usize) -> Result<usize, Diagnostic> {
        const BRACES: Marks = Marks::new(b"{}<%");
        let (text, mut from, mut depth) = (source.text(), open, 0usize);
        while let Some(token) = self.find(&BRACES, text, from) {
            from = token.end();
            let digraph = |second: char| self == Self::C && text[token.end()..].starts_with(second);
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
    pub fn prologue_end(self, source: &Source, open: usize) -> Result<usize, Diagnostic> {
        const PERCENT: Marks = Marks::new(b"%");
        let (text, mut from) = (source.text(), open + 2);
        while let Some(token) = self.find(&PERCENT, text, from) {
            from = token.end();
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
}

/// The error for a token of kind [`CodeKind::Unclosed`].
pub fn unclosed(source: &Source, token: CodeToken<'_>) -> Diagnostic {
    let (what, length, closer) =
        if token.text.starts_with('/') { ("comment", 2, "*/") } else { ("string", 1, "\"") };
    let location = source.at(token.start..token.start + length);
    Diagnostic::error(location, format!("this {what} is never closed"))
        .help(format!("end it with `{closer}`"))
}

#[cfg(test)]
mod tests {
    use super::Language::{C, Rust};
    use super::*;

    #[test]
    fn a_block_ends_at_its_own_brace_in_every_language() {
        for (language, block) in [
            (C, r#"{ puts("}\"}"); c = '}'; d = '\''; /* /* } */ }"#),
            (C, "{ // } don't\n }"),
            (C, r#"{ auto s = R"x(}")x"; int n = 1'000; int m = '}}'; if (n) <% m++; %> }"#),
            (C, "{\n#error can't do\n}"),
            (Rust, "{ fn f<'a, 'b>(x: &'a str) { 'outer: loop { break 'outer } } }"),
            (Rust, r##"{ r#"}"}"#; r"\"; '\u{7d}'; b'}'; 'é' /* /* */ } */ }"##),
        ] {
            let source = Source::new("a.y", format!("{block} x: '}}' }}"));
            assert_eq!(language.block_end(&source, 0), Ok(block.len()), "{block}");
        }
    }

    #[test]
    fn an_unclosed_block_blames_what_swallowed_its_end() {
        for (text, blamed) in [("{ { }", "{"), ("{ \" }", "\""), ("{ /* }", "/*")] {
            for language in [C, Rust] {
                let error = language.block_end(&Source::new("a.y", text), 0).unwrap_err();
                assert_eq!(error.location().text(), blamed);
            }
        }
    }
}
