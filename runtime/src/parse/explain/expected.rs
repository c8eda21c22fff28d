//! Finds the tokens that could have come next, and puts them into few words.
//!
//! Twenty tokens become `an expression` if they are all that can start that nonterminal, and the
//! automaton was waiting for it in a state that takes one of them.

use alloc::string::String;
use alloc::vec::Vec;

use super::words::Words;
use crate::error::expectation;
use crate::parse::hints::Phrase;
use crate::parse::simulate::{Fan, SEVERAL_STATES, TableSimulator, VirtualStack};
use crate::parse::tables::LrTables;
use crate::token::{END, FIRST_TOKEN};

/// So many tokens are listed one by one, unless a familiar phrase stands for them.
const FEW: usize = 4;

/// The tokens that can come next.
pub(crate) struct Expected {
    /// They are in order, with the end of input last.
    pub(crate) tokens: Vec<u32>,
    /// The states that shift them.
    states: Vec<u32>,
}

impl Expected {
    /// The tokens that can follow `stack`.
    pub(crate) fn after(simulator: &mut TableSimulator<'_>, stack: &VirtualStack) -> Self {
        Self::among(simulator, |_| Some(stack))
    }

    /// The same in less time but with more code, for recovery.
    #[inline]
    pub(crate) fn spread(simulator: &mut TableSimulator<'_>, stack: &VirtualStack) -> Self {
        let mut fan = Fan::default();
        simulator.spread(stack, 0..simulator.automaton.tokens, &mut fan);
        Self::among(simulator, |token| fan.before(token))
    }

    /// The tokens that can follow the stack `before` them.
    fn among<'s>(
        simulator: &mut TableSimulator<'_>,
        before: impl Fn(u32) -> Option<&'s VirtualStack>,
    ) -> Self {
        let (mut tokens, mut states, mut trial) = (Vec::new(), Vec::new(), VirtualStack::default());
        for token in (FIRST_TOKEN..simulator.automaton.tokens).chain([END]) {
            let Some(stack) = before(token) else { continue };
            trial.clone_from(stack);
            if simulator.feed(&mut trial, token).fits() {
                tokens.push(token);
                if token != END && !states.contains(&simulator.last_state) {
                    states.push(simulator.last_state);
                }
            }
        }
        Self { tokens, states }
    }

    /// Their exact names, one to a line.
    pub(crate) fn names(&self, words: Words<'_>) -> String {
        self.tokens.iter().flat_map(|&token| [words.names[token as usize], "\n"]).collect()
    }

    /// For a parser that has no states.
    pub(crate) fn only(tokens: Vec<u32>) -> Self {
        Self { tokens, states: Vec::new() }
    }

    /// `expected a, b or c`, or nothing if no token is. The token `first` leads the list.
    pub(crate) fn in_words(&self, tables: &LrTables<'_>, first: Option<u32>) -> String {
        let first = first.filter(|token| self.tokens.contains(token));
        let mut list = self.summary(tables, &self.tokens);
        if let Some(word) = first.map(|token| Words::of(tables).word(token)) {
            list.retain(|&other| other != word);
            list.insert(0, word);
        }
        expectation(list).unwrap_or_default()
    }

    /// The words for `tokens`, which are some of the expected ones.
    pub(crate) fn summary<'a>(&self, tables: &'a LrTables<'a>, tokens: &[u32]) -> Vec<&'a str> {
        let hints = &tables.hints;
        let length = (tables.tokens as usize).div_ceil(32);
        let set = |phrase: &Phrase<'_>| &hints.token_sets[phrase.set as usize * length..][..length];
        let mut all = alloc::vec![0u32; length];
        tokens.iter().for_each(|&token| all[token as usize / 32] |= 1 << (token % 32));
        let is_awaited = |phrase: &&Phrase<'_>| {
            phrase.symbol == 0
                || set(phrase).iter().zip(&all).all(|(set, all)| set & !all == 0)
                    && self.states.iter().any(|&state| {
                        state == SEVERAL_STATES || tables.goto(state, phrase.symbol) != 0
                    })
        };
        let awaited: Vec<&Phrase<'_>> = hints.phrases.iter().filter(is_awaited).collect();

        let (mut left, mut list, mut classes) = (all.clone(), Vec::new(), Vec::new());
        loop {
            let gain = |phrase: &Phrase<'_>| -> usize {
                set(phrase).iter().zip(&left).map(|(a, b)| (a & b).count_ones() as usize).sum()
            };
            let is_useful = |phrase: &&&Phrase<'_>| match phrase.is_familiar {
                true => gain(phrase) > 1,
                false if phrase.symbol == 0 => {
                    let size: u32 = set(phrase).iter().map(|it| it.count_ones()).sum();
                    gain(phrase) > (size as usize / 2).min(2 * FEW)
                }
                false => gain(phrase) >= FEW && tokens.len() > FEW,
            };
            let useful = awaited.iter().rev().filter(is_useful);
            let Some(best) = useful.max_by_key(|it| (it.is_familiar, gain(it))) else { break };
            left.iter_mut().zip(set(best)).for_each(|(left, set)| *left &= !set);
            let place = if best.symbol == 0 { &mut classes } else { &mut list };
            // After `a declaration`, `an external declaration` says nothing new.
            let is_covered = |known: &&str| {
                *known == best.words
                    || !best.is_familiar
                        && known.find(' ').is_some_and(|at| best.words.ends_with(&known[at..]))
            };
            if !place.iter().any(is_covered) {
                place.push(best.words);
            }
        }
        let (words, ends) = (Words::of(tables), tokens.contains(&END));
        for &token in tokens.iter().filter(|&&token| token != END) {
            let word = words.word(token);
            if left[token as usize / 32] >> (token % 32) & 1 == 1 && !list.contains(&word) {
                list.push(word);
            }
        }
        list.extend(classes.into_iter().chain(ends.then(|| words.word(END))));
        list
    }
}
