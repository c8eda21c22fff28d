//! Finds where brackets, expressions and closures end in a run of tokens.
//!
//! This is not a parser. It knows just enough of Rust and C to delimit the operands of flex's
//! words, and it gives some answer for any tokens, since only the compiler can refuse code.

use shiftwork_common::code::{CodeKind, CodeToken};

/// A run of tokens without white space and comments.
pub(crate) type Tokens<'t, 'a> = &'t [CodeToken<'a>];

/// The text of the token at `index`, or "" if there is none.
pub(crate) fn text_at<'a>(tokens: Tokens<'_, 'a>, index: usize) -> &'a str {
    tokens.get(index).map_or("", |token| token.text)
}

/// The text of the token before `index`, or "" if there is none.
pub(crate) fn text_before<'a>(tokens: Tokens<'_, 'a>, index: usize) -> &'a str {
    text_at(tokens, index.wrapping_sub(1))
}

/// Whether an operator of two characters, such as `::` or `=>`, starts at `index`.
pub(crate) fn is_operator_at(tokens: Tokens<'_, '_>, index: usize, operator: &str) -> bool {
    matches!(tokens.get(index..), Some([first, second, ..])
        if (first.text, second.text) == operator.split_at(1) && first.end() == second.start)
}

/// Whether an operator of two characters ends just before `index`.
pub(crate) fn is_operator_before(tokens: Tokens<'_, '_>, index: usize, operator: &str) -> bool {
    index >= 2 && is_operator_at(tokens, index - 2, operator)
}

/// Whether the word at `index` stands alone. It does not if it names a field, a method or a macro,
/// is part of a path, or follows the `$` or `@` of a reference in a grammar.
pub fn is_free(tokens: Tokens<'_, '_>, index: usize) -> bool {
    let (before, after) = (text_before(tokens, index), text_at(tokens, index + 1));
    let is_member = before == "." && !is_operator_before(tokens, index, "..")
        || is_operator_before(tokens, index, "->");
    let is_reference =
        before == "$" || before == "@" && tokens[index - 1].end() == tokens[index].start;
    // A keyword is no part of a path, so `return ::a::b()` and `return !done` are returns.
    if text_at(tokens, index) == "return" {
        return !is_member && !is_reference;
    }
    let is_in_path =
        is_operator_before(tokens, index, "::") || is_operator_at(tokens, index + 1, "::");
    let is_field = after == ":" && matches!(before, "{" | ",");
    let is_macro = after == "!" && !is_operator_at(tokens, index + 1, "!=")
        || before == "!" && text_before(tokens, index - 1) == "macro_rules";
    !(is_member || is_reference || is_in_path || is_field || is_macro)
}

/// Whether the name at `index`, with its arguments if it has any, is the value of a block or of a
/// `match` arm. Both `A` and `B` are in `if long { A } else { B(1) }`.
pub(crate) fn is_branch_value(tokens: Tokens<'_, '_>, index: usize) -> bool {
    let end = index + 1 + arguments(&tokens[index + 1..]).map_or(0, <[_]>::len);
    match text_at(tokens, end) {
        "}" if matches!(text_before(tokens, index), "{" | ";" | "}") => true,
        "}" | "," => is_operator_before(tokens, index, "=>"),
        _ => false,
    }
}

/// The arguments that `tokens` start with, in their parentheses.
pub(crate) fn arguments<'t, 'a>(tokens: Tokens<'t, 'a>) -> Option<Tokens<'t, 'a>> {
    (text_at(tokens, 0) == "(").then(|| &tokens[..group_length(tokens)])
}

/// `tokens` without the parentheses around all of them.
pub(crate) fn without_parentheses<'t, 'a>(mut tokens: Tokens<'t, 'a>) -> Tokens<'t, 'a> {
    // Deeper nesting is taken for code, which keeps this linear.
    for _ in 0..4 {
        match tokens {
            [open, inside @ .., _] if open.text == "(" && group_length(tokens) == tokens.len() => {
                tokens = inside
            }
            _ => break,
        }
    }
    tokens
}

/// How many tokens the bracket that starts `tokens` spans, with itself and its partner. Any other
/// token spans one.
pub(crate) fn group_length(tokens: Tokens<'_, '_>) -> usize {
    let mut depth = 0;
    let last = tokens.iter().position(|token| {
        depth += token.nesting();
        depth <= 0
    });
    last.map_or(tokens.len(), |last| last + 1)
}

/// The index of the first token from `start` on that `is_wanted` and is not inside brackets. The
/// search also stops at a `;`, at the end of the enclosing brackets and at the end of `tokens`.
pub(crate) fn find_outside_brackets(
    tokens: Tokens<'_, '_>,
    start: usize,
    is_wanted: impl Fn(usize) -> bool,
) -> usize {
    let mut at = start;
    while at < tokens.len() && tokens[at].text != ";" && tokens[at].nesting() >= 0 && !is_wanted(at)
    {
        at += group_length(&tokens[at..]);
    }
    at.min(tokens.len())
}

/// The expression at the start of `tokens`. It ends with its statement, argument or `match` arm.
pub(crate) fn expression<'t, 'a>(tokens: Tokens<'t, 'a>) -> Tokens<'t, 'a> {
    let mut at = 0;
    loop {
        at = find_outside_brackets(tokens, at, |at| {
            matches!(tokens[at].text, "," | "<" | "|") || is_operator_at(tokens, at, "=>")
        });
        // The commas of `f::<A, B>()` and of `|a, b| a` end nothing.
        at = match text_at(tokens, at) {
            "<" if at == 0 || is_operator_before(tokens, at, "::") => generics_end(tokens, at),
            "<" => at + 1,
            "|" => closure_head(tokens, at).map_or(at + 1, |head| head.body),
            _ => return &tokens[..at],
        };
    }
}

/// The index after the `>` that closes the `<` at `open`.
pub(crate) fn generics_end(tokens: Tokens<'_, '_>, open: usize) -> usize {
    let (mut at, mut depth) = (open + 1, 1);
    while depth > 0 {
        at = find_outside_brackets(tokens, at, |at| matches!(tokens[at].text, "<" | ">"));
        match text_at(tokens, at) {
            "<" => depth += 1,
            ">" => depth -= usize::from(text_before(tokens, at) != "-"),
            _ => return at,
        }
        at += 1;
    }
    at
}

/// The part of a closure that comes before its body.
pub(super) struct ClosureHead {
    /// The index of the `|` after the parameters.
    pub(super) bar: usize,
    /// The index at which the body starts.
    pub(super) body: usize,
}

/// The head of the closure that starts at the `|` at `open`, unless that `|` is an operator.
pub(super) fn closure_head(tokens: Tokens<'_, '_>, open: usize) -> Option<ClosureHead> {
    let follows_operand = open.checked_sub(1).is_some_and(|last| match tokens[last].kind {
        CodeKind::Word => !matches!(tokens[last].text, "move" | "async" | "return" | "break"),
        CodeKind::Punctuation => match tokens[last].text {
            ">" => !is_operator_before(tokens, open, "=>"),
            "|" => is_operator_at(tokens, last, "||"),
            text => matches!(text, ")" | "]" | "}" | "?" | "$" | "."),
        },
        _ => true,
    });
    if follows_operand {
        return None;
    }
    let bar = find_outside_brackets(tokens, open + 1, |at| {
        tokens[at].text == "|" || is_operator_at(tokens, at, "=>")
    });
    (text_at(tokens, bar) == "|").then(|| match is_operator_at(tokens, bar + 1, "->") {
        true => {
            let body = find_outside_brackets(tokens, bar + 1, |at| tokens[at].text == "{");
            ClosureHead { bar, body }
        }
        false => ClosureHead { bar, body: bar + 1 },
    })
}
