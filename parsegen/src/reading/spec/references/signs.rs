//! Finds the `$` and `@` signs in an action that may start a reference.
//!
//! A sign in a comment, a string or a character is none. In Rust, some signs also belong to the
//! language: the `@` of `name @ pattern`, and the `$` of the variables in a `macro_rules!`.

use shiftwork_common::code::{CodeKind, CodeToken, Language, Marks};
use shiftwork_common::{IndexMap, IndexSet};

/// The offset of the next sign that is a token of its own. A token must start at `from`.
pub(super) fn next(text: &str, mut from: usize, language: Language) -> Option<usize> {
    const SIGNS: Marks = Marks::new(b"$@");
    loop {
        match language.find(&SIGNS, text, from)? {
            token if token.kind == CodeKind::Unclosed => from = token.end(),
            sign => return Some(sign.start),
        }
    }
}

/// What a sign is to Rust.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Claim {
    /// It is part of Rust's syntax.
    Certain,
    /// It stands in a macro, whose syntax is its own. It is a reference only if it makes a valid one.
    Possible,
}

/// The keywords that an expression can follow.
const BEFORE_EXPRESSION: &[&str] = &[
    "break", "const", "else", "if", "in", "match", "mut", "return", "while", "yield", "do",
    "sizeof",
];

/// The signs in the Rust code `text` that Rust has a claim on, by their offsets.
pub(super) fn claimed_by_rust(text: &str) -> IndexMap<usize, Claim> {
    let mut claims = IndexMap::default();
    if !text.contains('@') && !text.contains("macro_rules") {
        return claims;
    }
    let tokens = Language::Rust.significant_tokens(text);
    let back = |index: usize, count| index.checked_sub(count).map(|index| tokens[index]);
    let text_before = |index, count| back(index, count).map_or("", |token| token.text);
    let is_name = |token: Option<CodeToken<'_>>| {
        token.is_some_and(|it| it.kind == CodeKind::Word && !BEFORE_EXPRESSION.contains(&it.text))
    };
    // The depths at which the outermost call and the outermost definition of a macro were opened.
    let (mut depth, mut call, mut definition) = (0, None, None);
    let mut variables = IndexSet::default();
    for (index, token) in tokens.iter().enumerate() {
        if token.nesting() > 0 {
            if (text_before(index, 3), text_before(index, 2)) == ("macro_rules", "!") {
                definition.get_or_insert(depth);
            } else if text_before(index, 1) == "!" && is_name(back(index, 2)) {
                call.get_or_insert(depth);
            }
        }
        depth += token.nesting();
        call = call.filter(|&opened| depth > opened);
        definition = definition.filter(|&opened| depth > opened);

        let after = |count: usize| tokens.get(index + count).map_or("", |token| token.text);
        let claim = match token.text {
            "$" if definition.is_some() && text_before(index, 1) != "$" => {
                // A matcher declares a variable, as in `$item:expr`, before anything uses it.
                if after(2) == ":" && is_fragment(after(3)) {
                    variables.insert(after(1));
                }
                let is_rusts = matches!(after(1), "(" | "crate") || variables.contains(after(1));
                is_rusts.then_some(Claim::Certain)
            }
            "@" if after(1) != "$" => {
                let binds = is_name(back(index, 1)) && !matches!(text_before(index, 2), "$" | "@");
                let in_macro = call.or(definition).is_some();
                match (binds, in_macro) {
                    (true, false) => Some(Claim::Certain),
                    (true, true)
                        if (after(2), after(3)) == (".", ".")
                            || (after(2), after(3)) == ("=", ">") =>
                    {
                        Some(Claim::Certain)
                    }
                    (true, true) => Some(Claim::Possible),
                    // A macro's inner rules are called as in `list!(@rest …)`.
                    (false, true) if back(index, 1).is_some_and(|it| it.nesting() > 0) => {
                        let is_word =
                            tokens.get(index + 1).is_some_and(|it| it.kind == CodeKind::Word);
                        let is_first = definition.is_some() || text_before(index, 2) == "!";
                        (is_word && is_first).then_some(Claim::Possible)
                    }
                    (false, _) => None,
                }
            }
            _ => None,
        };
        claims.extend(claim.map(|claim| (token.start, claim)));
        if definition.is_none() {
            variables = IndexSet::default();
        }
    }
    claims
}

fn is_fragment(word: &str) -> bool {
    const FRAGMENTS: &[&str] = &[
        "block",
        "expr",
        "expr_2021",
        "ident",
        "item",
        "lifetime",
        "literal",
        "meta",
        "pat",
        "pat_param",
        "path",
        "stmt",
        "tt",
        "ty",
        "vis",
    ];
    FRAGMENTS.contains(&word)
}
