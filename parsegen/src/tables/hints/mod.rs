//! Works out the tables that only a parser's syntax errors read.
//!
//! | Module | Finds |
//! |---|---|
//! | `words` | What to call each symbol: `"while"`, `a name`, `an expression` |
//! | `phrases` | Which sets of tokens such words can stand for |
//! | `pairs` | The keywords that open and close something, as brackets do |
//! | `examples` | The states that the examples of `%mistake` lead to |

mod examples;
mod pairs;
mod phrases;
mod words;

use lexgen::automata::scanner::Scanner;
use lexgen::model::action::{Action, Ending};
use shiftwork_common::Diagnostic;
use shiftwork_runtime::__private::{self as runtime, Pair, UNMATCHED};

pub use examples::Example;
pub use phrases::Phrase;

use super::Tables;
use crate::model::analysis;
use crate::model::numbering::Numbering;
use crate::reading::spec::Spec;

/// What the runtime's [`Hints`](runtime::Hints) borrow.
#[derive(Clone, Debug, Default)]
#[expect(missing_docs, reason = "the fields are those of the runtime's type")]
pub struct Hints {
    pub words: Vec<String>,
    pub phrases: Vec<Phrase>,
    pub token_sets: Vec<u32>,
    pub pairs: Vec<Pair>,
    pub dividers: Vec<u32>,
    pub examples: Vec<Example>,
    pub action_tokens: Vec<u32>,
    pub unused: Vec<u32>,
    /// What is wrong with the examples.
    pub warnings: Vec<Diagnostic>,
}

impl Hints {
    /// All the hints but the examples. These need no automaton.
    pub(super) fn new(
        spec: &Spec,
        numbering: &Numbering,
        scanner: &Scanner,
        brackets: &[[u32; 2]],
    ) -> Self {
        let sets = analysis::first_follow(&spec.grammar, spec.useful.rules());
        let words = words::of_tokens(spec, numbering, scanner);
        let (phrases, token_sets) = phrases::find(spec, numbering, &sets, &words);
        let (pairs, dividers) = pairs::find(spec, numbering, &sets, &words, brackets);
        let token = |action: &Action| match action.ending {
            Ending::Token(token) => token,
            _ => action.named_tokens.first().copied().unwrap_or(UNMATCHED),
        };
        let is_called = |action: &Action| action.code.is_some() || !action.effects.is_empty();
        let has_calls = scanner.actions().any(|action| {
            is_called(action)
                || action.soft_token.is_some()
                || action.named_tokens.iter().any(|&it| scanner.vocabulary.has_type(it))
        });
        let is_unused = |it: &(u32, _)| {
            let is_reclassified = spec
                .reclassifications
                .iter()
                .flat_map(|it| &it.tokens)
                .any(|token| token.0 == it.1);
            !spec.useful.has_symbol(it.1) && !is_reclassified
        };
        let unused = numbering.own_tokens().filter(is_unused).map(|it| it.0).collect();
        let action_tokens = scanner.actions().filter(|_| has_calls).map(token).collect();
        Self {
            words,
            phrases,
            token_sets,
            pairs,
            dividers,
            action_tokens,
            unused,
            ..Self::default()
        }
    }

    /// Adds the examples, which are parsed with the other `tables`.
    pub(super) fn add_examples(&mut self, spec: &Spec, scanner: &Scanner, tables: &Tables) {
        (self.examples, self.warnings) = examples::find(spec, scanner, tables);
    }

    /// Calls `job` with the hints as the runtime reads them.
    pub fn with<T>(&self, job: impl FnOnce(&runtime::Hints<'_>) -> T) -> T {
        let words: Vec<&str> = self.words.iter().map(String::as_str).collect();
        let phrases = self
            .phrases
            .iter()
            .map(|it| runtime::Phrase::new(&it.words, it.symbol, it.set, it.is_familiar));
        let examples = self
            .examples
            .iter()
            .map(|it| runtime::Example::new(it.state, it.token, &it.text, &it.help));
        job(&runtime::Hints {
            words: &words,
            phrases: &Vec::from_iter(phrases),
            token_sets: &self.token_sets,
            pairs: &self.pairs,
            dividers: &self.dividers,
            examples: &Vec::from_iter(examples),
            action_tokens: &self.action_tokens,
            unused: &self.unused,
        })
    }
}
