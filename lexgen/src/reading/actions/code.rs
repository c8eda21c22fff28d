//! Says what each word of an action means: flex's, a token's or the user's own.
//!
//! Both the analysis of actions and the Rust back end ask here, so they cannot disagree.

use shiftwork_common::IndexSet;
use shiftwork_common::code::{CodeKind, CodeToken, Language};

use super::expression::{Tokens, is_branch_value, is_free, text_at, text_before};
use super::outer::{CONTROL_WORDS, OuterNames, kind_holder};
use super::scopes::{Owner, Scopes};

/// The tokens of an action, with what is known of the names in them.
pub(crate) struct Code<'t, 'a> {
    pub(crate) tokens: Tokens<'t, 'a>,
    language: Language,
    outer: &'t OuterNames,
    scopes: Scopes<'a>,
    /// The variables and constants of the action whose value is a kind of token.
    kind_holders: IndexSet<&'a str>,
}

impl<'t, 'a> Code<'t, 'a> {
    pub(crate) fn new(tokens: Tokens<'t, 'a>, language: Language, outer: &'t OuterNames) -> Self {
        // In C, flex's words are macros, which no declaration can hide.
        let rust = if language == Language::Rust { tokens } else { &[] };
        let declarations =
            (0..rust.len()).filter(|&at| matches!(rust[at].text, "let" | "const" | "static"));
        let kind_holders = declarations.filter_map(|at| kind_holder(rust, at)).collect();
        let scopes = Scopes::new(rust, |name, word| outer.is_macro_keyword(name, word));
        Self { tokens, language, outer, scopes, kind_holders }
    }

    /// The index of `token`, which is one of this action's.
    pub(crate) fn index_of(&self, token: CodeToken<'_>) -> usize {
        self.tokens.partition_point(|other| other.start < token.start)
    }

    /// What the token at `index` belongs to.
    pub(crate) fn owner(&self, index: usize) -> Owner {
        self.scopes.owner(index)
    }

    /// Whether the token at `index` is a word that stands alone in code that runs.
    pub(crate) fn is_free(&self, index: usize) -> bool {
        self.tokens[index].kind == CodeKind::Word
            && self.owner(index) != Owner::Inert
            && is_free(self.tokens, index)
    }

    /// Whether the action has declared `name` where the token at `index` stands.
    pub(crate) fn declares(&self, name: &str, index: usize) -> bool {
        self.scopes.declares(name, index)
    }

    /// Whether the action itself declares the name at `index`.
    pub(crate) fn is_local(&self, index: usize) -> bool {
        self.declares(self.tokens[index].text, index)
    }

    /// Whether the user's code, in the action or outside it, declares the name at `index`.
    pub(crate) fn is_declared(&self, index: usize) -> bool {
        self.is_local(index) || self.outer.declares(self.tokens[index].text)
    }

    /// Whether the name at `index` is a variable or constant whose value is a kind of token.
    pub(crate) fn holds_kind(&self, index: usize) -> bool {
        let name = self.tokens[index].text;
        self.outer.holds_kind(name) || self.kind_holders.contains(name) && self.is_local(index)
    }

    /// Whether the name at `index`, inside the operand of `return` or `BEGIN`, may stand for a
    /// token or start condition. With a variable and a token both called `n`, only the second `n`
    /// in `if n > 1 { n } else { other }` does.
    pub(crate) fn may_be_symbol(&self, index: usize) -> bool {
        self.is_free(index)
            && !self.holds_kind(index)
            && (!self.is_declared(index) || is_branch_value(self.tokens, index))
    }

    /// The word at `index`, if it is flex's or is a `return` that leaves the action.
    pub(crate) fn flex_word(&self, index: usize) -> Option<&'a str> {
        let (word, next) = (self.tokens[index].text, self.tokens.get(index + 1));
        let is_call = next.is_some_and(|next| next.text == "(");
        let has_form = match word {
            "return" => self.owner(index) == Owner::Action,
            // The parentheses are optional, but a token may be called `BEGIN` too.
            "BEGIN" | "yy_push_state" | "goto" => {
                text_before(self.tokens, index) != "return"
                    && next.is_some_and(|next| match next.kind {
                        CodeKind::Word => next.text != "as",
                        CodeKind::Number => true,
                        _ => matches!(next.text, "(" | "*" | "$"),
                    })
            }
            "yy_pop_state" | "yy_top_state" | "yyless" | "yymore" | "yyterminate" | "unput"
            | "yyinput" | "input" | "yyerror" | "yytake" => is_call,
            "yy_defer_state" | "yy_push_deferred" | "yy_unclosed" if self.outer.has_delimiters => {
                is_call
            }
            "YY_START" | "YYSTATE" | "yyrest" | "REJECT" | "ECHO" | "yylineno" | "yylval" => true,
            _ => return None,
        };
        let is_flex = match self.language {
            // C has these as macros, or in C++ as methods. Only `input` is also a common name.
            Language::C if word != "input" => true,
            _ => has_form && self.is_free(index) && !self.is_declared(index),
        };
        is_flex.then_some(word)
    }

    /// Whether the token at `index` calls a macro that can change what is scanned.
    pub(super) fn is_control_macro(&self, index: usize) -> bool {
        self.outer.is_control_macro(self.tokens[index].text, text_at(self.tokens, index + 1))
    }

    /// The first of `tokens`, which are this action's, that can change what is scanned.
    pub(super) fn control_word(&self, tokens: Tokens<'_, 'a>) -> Option<CodeToken<'a>> {
        let start = self.index_of(*tokens.first()?);
        let controls = |&index: &usize| {
            self.flex_word(index).is_some_and(|word| CONTROL_WORDS.contains(&word))
                || self.is_control_macro(index)
        };
        (start..start + tokens.len()).find(controls).map(|index| self.tokens[index])
    }
}
