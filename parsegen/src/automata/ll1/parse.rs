//! Parses a list of tokens with an LL(1) table, and gives its derivation. The stack holds the
//! symbols that have yet to be read.

use shiftwork_common::{Collect, PushAll};

use super::{Alternative, Table};
use crate::model::derivation::Rejection;
use crate::model::derivation::{Derivation, Step};
use crate::model::grammar::{RuleId, SymbolId, TokenId, TokenSet};

/// An entry of the stack.
#[derive(Clone, Debug)]
pub struct Goal {
    /// What must come next.
    pub symbol: SymbolId,
    /// How many rules were unfinished when it was pushed. Later ones end before it begins.
    unfinished: usize,
}

/// A move of the parser.
#[derive(Clone, Copy, Debug)]
pub enum Action<'a> {
    /// Replace the nonterminal on top by the symbols of this rule.
    Predict(&'a Alternative),
    /// Take the token on top from the input.
    Match,
    /// The input is a sentence.
    Accept,
    /// It is not.
    Reject,
}

impl Table {
    /// Parses `input`, in which `None` is unmatched input and `$end` comes last. The table must
    /// have no cycles. `watch` sees the stack and the position before each move.
    pub fn parse(
        &self,
        start: SymbolId,
        input: &[Option<TokenId>],
        mut watch: impl FnMut(&[Goal], usize, Action<'_>),
    ) -> Result<Derivation, Rejection> {
        let mut stack =
            Vec::from([SymbolId::END, start].map(|symbol| Goal { symbol, unfinished: 0 }));
        let (mut steps, mut unfinished) = (Vec::new(), Vec::<RuleId>::new());
        // `passed` is what could have begun the nonterminals that were expanded for this token.
        let (mut at, mut passed) = (0, TokenSet::new());
        while let Some(Goal { symbol, unfinished: earlier }) = stack.last().cloned() {
            // A derivation lists a rule after its symbols, so a predicted rule waits until they
            // have all left the stack.
            steps.push_all(unfinished.drain(earlier..).rev().map(Step::Reduce));
            let action = match (self.grammar.token(symbol), input[at]) {
                (Some(TokenId::END), Some(TokenId::END)) => Action::Accept,
                (Some(wanted), Some(token)) if wanted == token => Action::Match,
                (None, Some(token)) => {
                    self.cell(symbol, token).map_or(Action::Reject, Action::Predict)
                }
                _ => Action::Reject,
            };
            watch(&stack, at, action);
            match action {
                Action::Accept => return Ok(Derivation { steps }),
                Action::Reject => break,
                Action::Match => {
                    stack.pop();
                    steps.push(Step::Symbol(symbol));
                    (at, passed) = (at + 1, TokenSet::new());
                }
                Action::Predict(alternative) => {
                    stack.pop();
                    passed.union_with(self.sets.first(symbol));
                    stack.push_all(
                        alternative.rest.map(|symbol| Goal { symbol, unfinished: earlier }),
                    );
                    unfinished.push_all(alternative.origin);
                    let goal = |&symbol| Goal { symbol, unfinished: unfinished.len() };
                    stack.push_all(self.own_symbols(alternative).iter().rev().map(goal));
                }
            }
        }
        // An empty rule may have been chosen for the bad token, and has then left the stack. What
        // its nonterminal could have begun with was expected too.
        let waiting: Vec<SymbolId> = stack.iter().rev().map(|goal| goal.symbol).collect_vec();
        self.sets.add_first(&waiting, &mut passed);
        Err(Rejection { at, expected: passed })
    }
}
