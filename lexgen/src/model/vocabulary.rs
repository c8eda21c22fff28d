//! The tokens that a scanner can give, by number. On its own, a scanner has whatever tokens its
//! actions return. Under a parser it has the grammar's, and may return no others.

use rustc_hash::{FxHashMap, FxHashSet};
use shiftwork_common::Location;
use shiftwork_common::literal::Literal;
use shiftwork_common::rust::Variant;
use shiftwork_runtime::__private::{END, FIRST_TOKEN, UNMATCHED};

use crate::model::action::Action;
use crate::model::pattern::ByteSet;

/// A kind of token. It has a name, a literal or both.
#[derive(Clone, Debug, Default)]
pub struct Terminal {
    /// Its name.
    pub name: Option<String>,
    /// The literal that it is, or its alias.
    pub literal: Option<Literal>,
    /// Whether it comes with a value that is not its text.
    pub has_type: bool,
    /// The texts that get rules of their own, if no rule of the spec returns it.
    pub spellings: Vec<Vec<u8>>,
    /// Where a grammar's rules use it, if they do.
    pub used_at: Option<Location>,
    /// Where a grammar declares it `%soft`, if it does.
    pub soft: Option<Location>,
}

impl Terminal {
    /// Its variant in a generated `Kind`.
    pub fn variant(&self) -> Variant<'_> {
        match (&self.name, &self.literal) {
            (None, Some(literal)) => Variant::Literal(literal),
            (name, _) => Variant::Name(name.as_deref().unwrap_or_default()),
        }
    }
}

/// Its name, or else its literal.
impl std::fmt::Display for Terminal {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.variant().spelling())
    }
}

/// How a grammar's settings change the names by which C code knows its tokens.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Prefixes {
    /// What stands before the name of every token, by `%define api.token.prefix`.
    pub token: String,
    /// What takes the place of `YY` in `YYEOF`, `YYerror` and `YYUNDEF`, by `%define api.prefix`.
    pub built_in: Option<String>,
}

/// The kinds of token, numbered from [`FIRST_TOKEN`].
#[derive(Clone, Debug, Default)]
pub struct Vocabulary {
    terminals: Vec<Terminal>,
    by_name: FxHashMap<String, u32>,
    by_literal: FxHashMap<Literal, u32>,
    is_fixed: bool,
    token_prefix: String,
}

impl Vocabulary {
    /// The tokens of a grammar, which calls the end of input `end`, if it has a name for it.
    pub fn fixed(terminals: Vec<Terminal>, end: Option<&str>, prefixes: Prefixes) -> Self {
        let mut vocabulary =
            Self { is_fixed: true, token_prefix: prefixes.token, ..Self::default() };
        for start in prefixes.built_in.as_deref().into_iter().chain(["YY"]) {
            for (rest, token) in [("EOF", END), ("error", UNMATCHED), ("UNDEF", UNMATCHED)] {
                vocabulary.by_name.insert(format!("{start}{rest}"), token);
            }
        }
        vocabulary.by_name.extend(end.map(|name| (name.to_owned(), END)));
        for terminal in terminals {
            vocabulary.add(terminal);
        }
        vocabulary
    }

    /// Whether a grammar has fixed the tokens.
    pub fn is_fixed(&self) -> bool {
        self.is_fixed
    }

    /// Each token with its number.
    pub fn terminals(&self) -> impl Iterator<Item = (u32, &Terminal)> {
        (FIRST_TOKEN..).zip(&self.terminals)
    }

    /// The token with this number, unless that is one of the runtime's own.
    pub fn terminal(&self, token: u32) -> Option<&Terminal> {
        self.terminals.get(token.checked_sub(FIRST_TOKEN)? as usize)
    }

    /// Whether `token` comes with a value that is not its text.
    pub fn has_type(&self, token: u32) -> bool {
        self.terminal(token).is_some_and(|terminal| terminal.has_type)
    }

    /// The token called `name`, with or without the prefix of tokens.
    pub fn named(&self, name: &str) -> Option<u32> {
        self.by_name.get(name).or_else(|| self.by_name.get(self.without_prefix(name))).copied()
    }

    /// What the grammar would call the token that C code calls `name`.
    pub(crate) fn without_prefix<'a>(&self, name: &'a str) -> &'a str {
        name.strip_prefix(&self.token_prefix).filter(|rest| !rest.is_empty()).unwrap_or(name)
    }

    /// The token for `literal`, or failing that for the same text in the other quotes.
    pub fn quoted(&self, literal: &Literal) -> Option<u32> {
        let other = || {
            self.by_literal.get(&Literal { is_character: !literal.is_character, ..literal.clone() })
        };
        self.by_literal.get(literal).or_else(other).copied()
    }

    /// The token called `name`, made new if that is allowed.
    pub(crate) fn claim_name(&mut self, name: &str) -> Option<u32> {
        let terminal = || Terminal { name: Some(name.into()), ..Terminal::default() };
        self.named(name).or_else(|| (!self.is_fixed).then(|| self.add(terminal())))
    }

    /// The token for `literal`, made new if that is allowed.
    pub(crate) fn claim_literal(&mut self, literal: &Literal) -> Option<u32> {
        let terminal = || Terminal { literal: Some(literal.clone()), ..Terminal::default() };
        self.quoted(literal).or_else(|| (!self.is_fixed).then(|| self.add(terminal())))
    }

    /// Gives tokens to the `returned_bytes` if that is allowed, and lists the tokens, ascending,
    /// that neither those nor `actions` account for.
    pub(crate) fn settle(&mut self, actions: &[&Action], returned_bytes: ByteSet) -> Vec<u32> {
        let by_byte =
            returned_bytes.iter().filter_map(|byte| self.claim_literal(&Literal::character(byte)));
        let mut returned: FxHashSet<u32> = by_byte.collect();
        returned.extend(actions.iter().flat_map(|action| &action.named_tokens));
        self.terminals().map(|(token, _)| token).filter(|token| !returned.contains(token)).collect()
    }

    fn add(&mut self, terminal: Terminal) -> u32 {
        let number = FIRST_TOKEN + self.terminals.len() as u32;
        self.by_name.extend(terminal.name.clone().map(|name| (name, number)));
        self.by_literal.extend(terminal.literal.clone().map(|literal| (literal, number)));
        self.terminals.push(terminal);
        number
    }
}
