//! The tables that only syntax errors read. The generator works them out from the grammar.
//!
//! A file of format 1 has none of them. Its messages then use the names of tokens, and know only
//! the three kinds of bracket.

/// What a parser knows for the sake of its messages.
#[derive(Clone, Copy, Debug)]
pub struct Hints<'t> {
    /// What messages call each token. That is its text in quotes, such as `"while"`, if it has a
    /// fixed one, and otherwise a description, such as `a name`.
    pub words: &'t [&'t str],
    /// The words for sets of tokens. Of two that do as well, the earlier is used.
    pub phrases: &'t [Phrase<'t>],
    /// The sets of those phrases, one after another, with a bit for each token.
    pub token_sets: &'t [u32],
    /// The tokens that open and close something, brackets included.
    pub pairs: &'t [Pair],
    /// The keywords that divide what a pair encloses, such as `else`.
    pub dividers: &'t [u32],
    /// The grammar's own messages.
    pub examples: &'t [Example<'t>],
    /// The token that each scanner action names, or `UNMATCHED` if it has none. It is empty if the
    /// scanner's outcomes tell all the tokens.
    pub action_tokens: &'t [u32],
    /// The tokens that no rule has. A scanner gives such a token for input that is wrong.
    pub unused: &'t [u32],
}

impl Hints<'_> {
    /// What a file of format 1 has.
    pub const NONE: Self = Self {
        words: &[],
        phrases: &[],
        token_sets: &[],
        pairs: &[],
        dividers: &[],
        examples: &[],
        action_tokens: &[],
        unused: &[],
    };

    /// Whether `token` stands for input that is no proper token.
    pub(crate) fn is_junk(&self, token: u32) -> bool {
        token == crate::token::UNMATCHED || self.unused.contains(&token)
    }
}

/// Words that can stand for several expected tokens, such as `an expression`.
#[derive(Clone, Copy, Debug)]
pub struct Phrase<'t> {
    /// The words.
    pub words: &'t str,
    /// The nonterminal that the tokens can start. It is 0 for a class such as the operators, which
    /// is named if many of its tokens are expected.
    pub symbol: u32,
    /// Which of the token sets it has.
    pub set: u32,
    /// Whether the grammar's author chose the words, or every programmer knows them.
    pub is_familiar: bool,
}

impl<'t> Phrase<'t> {
    /// A phrase, briefly.
    pub const fn new(words: &'t str, symbol: u32, set: u32, is_familiar: bool) -> Self {
        Self { words, symbol, set, is_familiar }
    }
}

/// The opener, a second opener that belongs to the first or else 0, and the closer. Lua's
/// `while x do … end` has all three, so that its `do` does not count as a block of its own.
pub type Pair = [u32; 3];

/// A message that `%mistake` gives to the errors that are like its example.
#[derive(Clone, Copy, Debug)]
pub struct Example<'t> {
    /// The state that rejects the token.
    pub state: u32,
    /// The token. If the example stops short, this is the end of input, and stands for any token.
    pub token: u32,
    /// The message.
    pub text: &'t str,
    /// The advice below it, which may be empty.
    pub help: &'t str,
}

impl<'t> Example<'t> {
    /// An example, briefly.
    pub const fn new(state: u32, token: u32, text: &'t str, help: &'t str) -> Self {
        Self { state, token, text, help }
    }
}
