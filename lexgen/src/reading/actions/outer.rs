//! Collects the names that a spec's code declares outside the actions.
//!
//! An action's words are judged against them. For example, `return LIMIT;` gives a token called
//! `LIMIT`, unless the prologue has `const LIMIT: Kind = Kind::NUMBER;`.

use rustc_hash::FxHashSet;
use shiftwork_common::code::{CodeKind, CodeToken, Language};

use super::expression::{Tokens, find_outside_brackets, group_length, text_at};
use super::scopes::{item_names, macro_keywords};
use crate::reading::spec::Spec;

/// The words with which code can change what is scanned.
pub(super) const CONTROL_WORDS: [&str; 16] = [
    "return",
    "BEGIN",
    "yy_push_state",
    "yy_pop_state",
    "yy_defer_state",
    "yy_push_deferred",
    "yy_unclosed",
    "yyless",
    "yytake",
    "yymore",
    "yyterminate",
    "REJECT",
    "unput",
    "yyinput",
    "input",
    "goto",
];

/// The names in the code outside the actions.
#[derive(Clone, Debug, Default)]
pub struct OuterNames {
    /// Every word, whether it is declared there or only used.
    mentioned: FxHashSet<String>,
    /// The functions, constants and imports at the top level of Rust code.
    items: FxHashSet<String>,
    /// The Rust constants, at any depth, whose value is a kind of token.
    kind_constants: FxHashSet<String>,
    /// The macros that can change what is scanned. Those of Rust end in `!`.
    control_macros: FxHashSet<String>,
    /// The name of a Rust macro, paired with each word that its patterns match as it is.
    macro_keywords: Vec<(String, String)>,
    /// Whether the body of a C macro has the word `REJECT`, other than as a value to return.
    has_reject_in_macro: bool,
    /// Whether the code defines a macro of its own that is called `REJECT`.
    defines_reject: bool,
    /// Whether the spec has a delimited condition, which makes `yy_unclosed` and its kin our words.
    pub(super) has_delimiters: bool,
}

impl OuterNames {
    /// The names of `spec`.
    pub(crate) fn new(spec: &Spec) -> Self {
        let mut names = Self { has_delimiters: spec.has_delimiters(), ..Self::default() };
        let is_rust = spec.language == Language::Rust && !spec.has_c_code();
        for block in spec.outer_code().chain(&spec.local_code) {
            let tokens = spec.language.significant_tokens(block.text());
            let words = tokens.iter().filter(|token| token.kind == CodeKind::Word);
            names.mentioned.extend(words.map(|word| word.text.to_owned()));
            match is_rust {
                true => names.read_rust(&tokens),
                false => names.read_c(spec.language.tokens(block.text(), 0)),
            }
        }
        names
    }

    fn read_rust(&mut self, tokens: Tokens<'_, '_>) {
        let mut depth = 0;
        for (index, token) in tokens.iter().enumerate() {
            if depth == 0 {
                self.items.extend(item_names(tokens, index).into_iter().map(str::to_owned));
            }
            depth += token.nesting();
            let keywords = macro_keywords(tokens, index).into_iter();
            self.macro_keywords.extend(keywords.map(|(name, word)| (name.into(), word.into())));
            if matches!(token.text, "const" | "static") {
                self.kind_constants.extend(kind_holder(tokens, index).map(str::to_owned));
            } else if let ("macro_rules", Some(rest)) = (token.text, tokens.get(index + 3..))
                && rest[..group_length(rest)].iter().any(|word| word.text == "return")
            {
                self.control_macros.insert(format!("{}!", tokens[index + 2].text));
            }
        }
    }

    fn read_c<'a>(&mut self, tokens: impl Iterator<Item = CodeToken<'a>>) {
        // A `#define` reaches to the first newline that no backslash escapes.
        let (mut defining, mut previous) = (None, ["", ""]);
        for token in tokens.filter(|token| token.is_significant() || token.text == "\n") {
            if token.text == "REJECT" {
                self.defines_reject |= previous == ["#", "define"];
                self.has_reject_in_macro |= defining.is_some() && previous[1] != "return";
            }
            match token.text {
                "\n" if previous[1] != "\\" => defining = None,
                name if previous == ["#", "define"] => defining = Some(name),
                "input" if previous[1] == "." || previous == ["-", ">"] => {}
                word if CONTROL_WORDS.contains(&word) || self.control_macros.contains(word) => {
                    self.control_macros.extend(defining.map(str::to_owned))
                }
                _ => {}
            }
            previous = [previous[1], token.text];
        }
    }

    /// Whether the code has the word `name` anywhere, and so may declare it.
    pub(crate) fn mentions(&self, name: &str) -> bool {
        self.mentioned.contains(name)
    }

    /// Whether an action can reach flex's `REJECT` through a macro, such as
    /// `#define RETRY { column = start; REJECT; }`.
    pub(crate) fn has_rejecting_macro(&self) -> bool {
        self.has_reject_in_macro && !self.defines_reject
    }

    /// Whether `name` is a Rust function, constant or import that actions can see.
    pub fn declares(&self, name: &str) -> bool {
        // `use Mode::*;` may bring in any variant that the code has.
        self.items.contains(name)
            || self.items.contains("*")
                && name.starts_with(char::is_uppercase)
                && self.mentions(name)
    }

    /// Adds an item that the grammar declares in the same module.
    pub fn declare(&mut self, name: &str) {
        self.items.insert(name.to_owned());
    }

    /// Whether `name` is a Rust constant whose value is a kind of token.
    pub(super) fn holds_kind(&self, name: &str) -> bool {
        self.kind_constants.contains(name)
    }

    /// Whether a pattern of the Rust macro `name` matches `word` as it is.
    pub(super) fn is_macro_keyword(&self, name: &str, word: &str) -> bool {
        self.macro_keywords.iter().any(|known| known.0 == name && known.1 == word)
    }

    /// Whether `word`, with the text `next` after it, calls a macro that can change what is
    /// scanned.
    pub(super) fn is_control_macro(&self, word: &str, next: &str) -> bool {
        self.control_macros.contains(word)
            || next == "!" && self.control_macros.contains(&format!("{word}!"))
    }
}

/// The name that the `let`, `const` or `static` at `index` declares, if it plainly holds a token:
/// its type is `Kind` or `TokenValue`, or it has no type and its value names one of those.
pub(super) fn kind_holder<'a>(tokens: Tokens<'_, 'a>, index: usize) -> Option<&'a str> {
    let name = index + 1 + usize::from(text_at(tokens, index + 1) == "mut");
    let is_kind = |token: &CodeToken<'_>| matches!(token.text, "Kind" | "TokenValue");
    let is_typed = text_at(tokens, name + 1) == ":";
    (is_typed || text_at(tokens, name + 1) == "=").then_some(())?;
    let equals = find_outside_brackets(tokens, name, |at| tokens[at].text == "=");
    let value = &tokens[equals..find_outside_brackets(tokens, equals, |_| false)];
    let holds_kind =
        if is_typed { is_kind(&tokens[equals - 1]) } else { value.iter().any(is_kind) };
    // `const A: Kind = Kind::A;` only repeats the token's name, and `return A;` must still make it.
    let is_alias = value.last().is_some_and(|last| last.text == tokens[name].text);
    (holds_kind && !is_alias).then_some(tokens[name].text)
}
