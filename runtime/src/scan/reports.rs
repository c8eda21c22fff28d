//! Keeps the errors that do not end a scan or a parse, such as those of `yyerror`.
//!
//! The scanner may be far ahead of the parser, so the order in which errors are recorded says
//! little. Each therefore comes with the offset at which it counts as found: the start of a match
//! for a scanner action, and the end of the rule for a grammar action.

use core::cmp::Reverse;
use core::mem::{ManuallyDrop, take};
use core::panic::{RefUnwindSafe, UnwindSafe};

use alloc::boxed::Box;
use alloc::collections::{BinaryHeap, VecDeque};
use alloc::string::ToString;
use alloc::vec::Vec;

use crate::rare::Rare;
use crate::{Error, Token};

/// The recorded errors. As long as there are none, this is one null pointer.
#[derive(Debug, Default)]
pub(crate) struct Reports(ManuallyDrop<Option<Box<Rare<Recorded>>>>);

#[derive(Debug)]
struct Recorded {
    errors: VecDeque<(usize, Error)>,
    /// The token that an iterator gives after `errors`.
    token: Option<Token<u32>>,
    // Every parser has calls of these two. As with [`Rare`], the pointers keep their code out of a
    // program that never records an error.
    first: fn(&mut Self, Option<Error>) -> Error,
    merge: fn(&mut Self, Vec<Error>) -> Vec<Error>,
}

impl Default for Recorded {
    #[inline]
    fn default() -> Self {
        Self { errors: VecDeque::new(), token: None, first: Self::first, merge: Self::merge }
    }
}

// The errors are only ever moved out, so a panic cannot leave one half changed.
impl UnwindSafe for Reports {}
impl RefUnwindSafe for Reports {}

impl Reports {
    /// Records `error`, which counts as found at `offset`.
    #[inline]
    pub(crate) fn add(&mut self, offset: usize, error: Error) {
        self.0.get_or_insert_default().errors.push_back((offset, error));
    }

    /// What a parse gives that stops at the first error, if it has ended with `result`.
    #[inline(always)]
    pub(crate) fn first_or<T>(&mut self, result: Result<T, Error>) -> Result<T, Error> {
        match self.0.take() {
            None => result,
            Some(mut recorded) => Err((recorded.first)(&mut recorded, result.err())),
        }
    }

    /// All errors in order, given those that the parser itself has found.
    #[inline]
    pub(crate) fn merge(&mut self, found: Vec<Error>) -> Vec<Error> {
        match self.0.take() {
            None => found,
            Some(mut recorded) => (recorded.merge)(&mut recorded, found),
        }
    }

    /// What an iterator of tokens gives when the scanner has given `next`. The errors that were
    /// recorded on the way come first, so `next` may have to wait.
    #[inline]
    pub(crate) fn queue(&mut self, next: Result<Token<u32>, Error>) -> Result<Token<u32>, Error> {
        let Some(recorded) = self.0.as_deref_mut() else { return next };
        match next {
            Ok(token) => recorded.token = Some(token),
            Err(error) => recorded.errors.push_back((error.span().start, error)),
        }
        self.take_queued().expect("something has just been queued")
    }

    /// What an iterator of tokens must give before it scans on.
    #[inline]
    pub(crate) fn take_queued(&mut self) -> Option<Result<Token<u32>, Error>> {
        match self.0.as_deref_mut()?.errors.pop_front() {
            Some((_, error)) => Some(Err(error)),
            None => self.0.take()?.token.map(Ok),
        }
    }
}

impl Recorded {
    #[inline]
    fn first(&mut self, last: Option<Error>) -> Error {
        let errors =
            take(&mut self.errors).into_iter().chain(last.map(|error| (found_at(&error), error)));
        errors.min_by_key(|&(offset, _)| offset).expect("an error has been recorded").1
    }

    #[inline]
    fn merge(&mut self, found: Vec<Error>) -> Vec<Error> {
        // A grammar action may well find fault with a token that the scanner has reported. That is
        // one mistake, so only the scanner's error counts.
        let is_scanner_s = |(at, error): &&(usize, Error)| *at == error.span().start;
        let reported: Vec<_> =
            self.errors.iter().filter(is_scanner_s).map(|it| it.1.span()).collect();
        self.errors.retain(|it| is_scanner_s(&it) || reported.binary_search(&it.1.span()).is_err());
        // A heap is far less for every user to compile than `sort_by_key` is.
        let keys = self.errors.iter().enumerate().map(|(index, (at, _))| Reverse((*at, index)));
        let mut order: BinaryHeap<_> = keys.collect();
        let mut recorded: Vec<_> =
            take(&mut self.errors).into_iter().map(|(_, error)| Some(error)).collect();
        let mut all = Vec::new();
        for error in found.into_iter().map(Some).chain([None]) {
            let limit = error.as_ref().map_or(usize::MAX, found_at);
            while let Some(&Reverse((_, index))) = order.peek().filter(|it| it.0.0 <= limit) {
                all.extend(recorded[index].take());
                order.pop();
            }
            all.extend(error);
        }
        all
    }
}

/// The offset at which the parser has found `error`. For an action, that is the end of its rule.
#[inline]
fn found_at(error: &Error) -> usize {
    if error.is_from_action() { error.span().end } else { error.span().start }
}

/// An action's error cannot be cloned, so the copy has only its message and its place.
impl Clone for Reports {
    #[inline]
    fn clone(&self) -> Self {
        let copy = |(at, error): &(usize, Error)| (*at, error.span().error(error.to_string()));
        Self(ManuallyDrop::new(self.0.as_deref().map(|recorded| {
            let errors = recorded.errors.iter().map(copy).collect();
            Box::new(Rare::new(Recorded { errors, ..**recorded }))
        })))
    }
}

/// The box is passed by value, so that nothing takes the address of the scanner that holds it.
impl Drop for Reports {
    #[inline(always)]
    fn drop(&mut self) {
        #[cold]
        #[inline(never)]
        fn free(_: Box<Rare<Recorded>>) {}

        if let Some(recorded) = self.0.take() {
            free(recorded);
        }
    }
}
