//! Spells how the generated code gets at the text of a token, and calls an action that may take one.

use shiftwork_common::Collect;
use shiftwork_common::code::Language;

/// Where the texts of tokens are.
#[derive(Clone, Copy)]
pub(super) enum Access<'a> {
    /// In the input.
    Input,
    /// In the input, or in the copies that `parse_reader` keeps. `owner` is the type that has the
    /// actions, with a lifetime for the input that is left to the compiler.
    Kept { owner: &'a str },
}

impl Access<'_> {
    /// The type whose functions are called.
    pub(super) fn owner(&self) -> &str {
        match self {
            Self::Input => "Self",
            Self::Kept { owner } => owner,
        }
    }

    /// The text of the token at `depth` in a reduction.
    pub(super) fn text(self, depth: usize) -> String {
        match self {
            Self::Input => format!("yy.text(self.yy_input, {depth})"),
            Self::Kept { .. } => format!("self.yy_kept.text(self.yy_input, yy.span({depth}))"),
        }
    }

    /// The same, or `spelling` if repair has inserted the token.
    pub(super) fn text_or(self, depth: usize, spelling: &str) -> String {
        match self {
            Self::Input => format!("yy.text_or(self.yy_input, {depth}, {spelling})"),
            Self::Kept { .. } => {
                format!("if yy.has({depth}) {{ {} }} else {{ {spelling} }}", self.text(depth))
            }
        }
    }

    /// The text of the token at `span`, a variable.
    pub(super) fn text_at_span(self) -> &'static str {
        match self {
            Self::Input => "&self.yy_input[span.range()]",
            Self::Kept { .. } => "self.yy_kept.text(self.yy_input, span)",
        }
    }

    /// The type `kind` of a variable that may hold such a text.
    pub(super) fn local_type(self, kind: &str) -> String {
        match self {
            Self::Input => kind.into(),
            Self::Kept { .. } => Language::Rust
                .tokens(kind, 0)
                .map(|token| if token.text == "'input" { "'_" } else { token.text })
                .collect_string(),
        }
    }
}
