//! A scanner whose actions are a closure. The generators scan in this way, and so does a `main`.

use super::reader::Reader;
use super::state::{Matched, ScanState};
use super::tables::Dfa;
use crate::error::Failure;
use crate::{Error, Input, Token};

/// Runs the scanner action with some number.
pub type Act<'a, I> =
    &'a mut dyn FnMut(u32, &mut Matched<'_, '_, I>) -> Result<Option<u32>, Failure>;

/// A scanner, interpreted or generated.
pub struct Scanning<'a, D, I: ?Sized> {
    /// Its automaton.
    pub dfa: D,
    /// Its actions.
    pub act: Act<'a, I>,
}

impl<D: Dfa, I: Input + ?Sized> Scanning<'_, D, I> {
    /// A function that gives the next token of `input` as a parser takes it. Unmatched input and
    /// the end of the input are tokens too.
    pub fn reader(self, input: &I) -> impl FnMut(&mut ScanState) -> Result<Token<u32>, Error> {
        let mut reader = Reader::new(input);
        move |state| reader.next(self.dfa, state, &mut *self.act)
    }
}
