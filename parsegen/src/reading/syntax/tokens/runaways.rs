//! Finds the comments and blocks that may have run on past a lost end.
//!
//! A comment that has lost its `*/` is closed by the end of the next comment, and a Rust string
//! that has lost its `"` is closed by the start of the next string. That is no syntax error, but
//! the rules in between are gone. We call such a token a *runaway*. Since it may also be meant,
//! it is doubted only in a file that has errors.

use shiftwork_common::Collect;
use shiftwork_common::code::{CodeKind, Language};
use shiftwork_common::syntax::SyntaxTree;

use super::{Kind, layout};

/// The offsets of the tokens that may be runaways.
pub(in crate::reading::syntax) fn runaways(
    tree: &SyntaxTree<Kind>,
    language: Language,
) -> Vec<usize> {
    let first_rule = tree.root().child(Kind::Rule).map_or(0, |rule| rule.range().start);
    let margin = Some(layout::indentation(tree.source().text(), first_rule));
    let holds_grammar = |text: &str| layout::end_of_code(text, 0, margin) < text.trim_end().len();
    let is_runaway_comment = |text: &str| {
        let last_opener = text.strip_prefix("/*").and_then(|inside| inside.rfind("/*"));
        last_opener.is_some_and(|at| holds_grammar(&text[..at + 4]))
    };
    let is_runaway = |kind, text| match kind {
        Kind::Comment => is_runaway_comment(text),
        Kind::Block | Kind::Prologue => language.tokens(text, 0).any(|token| match token.kind {
            CodeKind::Comment => is_runaway_comment(token.text),
            CodeKind::String => holds_grammar(token.text),
            _ => false,
        }),
        _ => false,
    };
    let tokens = tree.root().tokens().filter(|token| is_runaway(token.kind(), token.text()));
    tokens.map(|token| token.range().start).collect_vec()
}
