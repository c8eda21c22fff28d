//! The result of a method other than LR, and its translation into the runtime's numbers.

use shiftwork_runtime::__private::Move;

use crate::automata::parser::Parser;
use crate::model::derivation::{Derivation, Rejection, Step};
use crate::model::grammar::{Grammar, TokenId};
use crate::model::numbering::Numbering;

/// What a method made of an input.
#[derive(Debug)]
pub struct Attempt {
    /// The tree, or why there is none.
    pub moves: Result<Vec<Move>, Refusal>,
    /// The trace as text; or for JSON, more fields, each after a comma.
    pub trace: String,
    /// A warning, and the index of the token that it is about.
    pub warning: Option<(usize, String)>,
}

/// Why an input has no tree. Each names a token by its index.
#[derive(Debug)]
pub enum Refusal {
    /// The token cannot come here, and these can.
    Unexpected(usize, Vec<u32>),
    /// The stack would hold more than so many symbols.
    TooDeep(usize, usize),
    /// Anything else.
    Message(usize, String),
}

/// What a trace calls a token, or input that is none.
pub fn token_label(grammar: &Grammar, token: Option<TokenId>) -> &str {
    token.map_or("$error", |token| grammar.token_name(token))
}

impl<A> Parser<A> {
    /// The moves that build the tree of a sentence, or its syntax error.
    pub fn moves(&self, verdict: Result<Derivation, Rejection>) -> Result<Vec<Move>, Refusal> {
        let derivation = verdict.map_err(|Rejection { at, expected }| {
            let expected = expected.iter().filter(|&token| token != TokenId::ERROR);
            Refusal::Unexpected(at, expected.map(Numbering::of_token).collect())
        })?;
        let moves = derivation.steps.into_iter().filter_map(|step| match step {
            Step::Symbol(token) => Some(Move::Shift(self.numbering.of(token))),
            Step::Reduce(rule) => Some(Move::Reduce(self.step(rule))),
            Step::Empty(_) | Step::Dot => None,
        });
        Ok(moves.collect())
    }
}
