//! Scans past a `%soft` token for the repair search, without deciding what the token is.
//!
//! The real scanner stops at such a token, since `/` and `/a+b/` leave different text to scan. A
//! *preview* goes on from a copy of its state. It runs plain actions, and takes what other actions
//! give from a table, so no code of the user's runs twice. It ends where only code could tell,
//! or where the input nests so deeply that the copies would be dear.

use alloc::vec::Vec;

use super::fingerprints::{Fingerprints, fingerprint};
use super::lookahead::Place;
use super::queue::Queue;
use crate::scan::layout::Lexeme;
use crate::scan::state::{Decision, ScanState, Soft};

/// Forks join only if the scanner is in one of the first so many states that it has had there.
const MOST_STATES: usize = 8;

/// Each preview copies the scanner's state, so there are none while that is larger than this.
const LARGEST_STATE: usize = 256;

/// A token, and the scanner after it. After an undecided token the scanner is at its start.
struct Preview {
    lexeme: Lexeme,
    position: usize,
    state: ScanState,
    /// How many tokens there are from the error up to here.
    distance: usize,
}

/// The previews of one search. They form a graph that forks at each soft token.
#[derive(Default)]
pub(super) struct Previews {
    all: Vec<Preview>,
    /// The previews that follow a place, if the scanner could tell. `origins` has their indices, by
    /// that place and the decision that was made there.
    successors: Vec<Option<usize>>,
    origins: Fingerprints,
    /// The indices of `all`, by their position and token. Here forks join again.
    ends: Fingerprints,
}

impl Previews {
    /// How many tokens there are from the error up to `place`.
    #[inline]
    pub(super) fn distance(&self, place: Place) -> usize {
        match place {
            Place::Queued(index) => index,
            Place::Previewed(index) => self.all[index].distance,
        }
    }

    /// The state at `place`, which is not in the middle of the queue. `scanner` is the real one.
    #[inline]
    pub(super) fn state<'a>(&'a self, scanner: &'a ScanState, place: Place) -> &'a ScanState {
        match place {
            Place::Queued(_) => scanner,
            Place::Previewed(index) => &self.all[index].state,
        }
    }

    /// The token at `place` and the place after it. A `decision` is needed after an undecided
    /// token.
    #[inline]
    pub(super) fn next(
        &mut self,
        queue: &mut Queue<'_>,
        place: Place,
        decision: Option<Decision>,
    ) -> Option<(Lexeme, Place)> {
        let origin = fingerprint((place, decision.map(|it| (it.rule, it.end))));
        let number = self.origins.number(origin, self.successors.len());
        if number == self.successors.len() {
            let successor = self.scan(queue, place, decision).map(|it| self.add(it));
            self.successors.push(successor);
        }
        let index = self.successors[number]?;
        Some((self.all[index].lexeme, Place::Previewed(index)))
    }

    #[inline]
    fn scan(
        &self,
        queue: &mut Queue<'_>,
        place: Place,
        decision: Option<Decision>,
    ) -> Option<Preview> {
        let mut position = match place {
            Place::Queued(index) => queue.tokens[index - 1].span.start,
            Place::Previewed(index) => self.all[index].position,
        };
        let state = self.state(&queue.control.conditions, place);
        let mut state = state.is_at_most(LARGEST_STATE).then(|| state.clone())?;
        state.soft = decision.map_or(Soft::None, Soft::Decided);
        let lexeme = loop {
            let token = queue.host.preview(&mut state, &mut position)?;
            if let Some(lexeme) = queue.host.see(&mut state.layout.lines, token) {
                break lexeme;
            }
        };
        let distance = self.distance(place) + usize::from(decision.is_none());
        Some(Preview { lexeme, position, state, distance })
    }

    #[inline]
    fn add(&mut self, new: Preview) -> usize {
        // A preview with the same end but another state is passed over.
        for attempt in 0usize.. {
            let end = fingerprint((new.position, new.lexeme.token.kind, attempt));
            let index = self.ends.number(end, self.all.len());
            match self.all.get(index) {
                Some(old) if (old.lexeme, &old.state) == (new.lexeme, &new.state) => return index,
                Some(_) if attempt < MOST_STATES => {}
                _ => break,
            }
        }
        self.all.push(new);
        self.all.len() - 1
    }
}
