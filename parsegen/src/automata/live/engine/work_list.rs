//! Provides work lists of ids, and helpers for tables that are indexed by id and grow as ids are
//! handed out.

use std::collections::VecDeque;

use crate::automata::lr::StateId;
use crate::model::grammar::{RuleId, TokenId};

/// How much room a work list keeps between edits, so that one large edit is not paid for ever.
pub const SPARE: usize = 1024;

/// A dense index.
pub trait Id: Copy {
    fn position(self) -> usize;
}

macro_rules! ids {
    ($($name:ty),*) => {$(
        impl Id for $name {
            fn position(self) -> usize {
                self.index()
            }
        }
    )*};
}
ids!(StateId, RuleId, TokenId);

/// The entry for `id`, which is made if the table is too short.
pub fn entry<T: Default>(table: &mut Vec<T>, id: impl Id) -> &mut T {
    if table.len() <= id.position() {
        table.resize_with(id.position() + 1, T::default);
    }
    &mut table[id.position()]
}

/// Makes room for one more. A list that lasts grows by a quarter, where a `Vec` would double.
pub fn make_room<T>(list: &mut Vec<T>) {
    if list.len() == list.capacity() {
        list.reserve_exact((list.len() / 4).max(list.len().clamp(4, 32)));
    }
}

/// Takes `value` out of a list whose order does not matter.
pub fn remove_from<T: PartialEq>(list: &mut Vec<T>, value: &T) {
    if let Some(index) = list.iter().rposition(|other| other == value) {
        list.swap_remove(index);
    }
}

/// A queue that holds no id twice.
#[derive(Clone, Debug)]
pub struct WorkList<T> {
    queue: VecDeque<T>,
    is_queued: Vec<bool>,
}

impl<T> Default for WorkList<T> {
    fn default() -> Self {
        Self { queue: VecDeque::new(), is_queued: Vec::new() }
    }
}

impl<T: Id> WorkList<T> {
    #[inline]
    pub fn push(&mut self, id: T) {
        if !std::mem::replace(entry(&mut self.is_queued, id), true) {
            self.queue.push_back(id);
        }
    }

    #[inline]
    pub fn pop(&mut self) -> Option<T> {
        let Some(id) = self.queue.pop_front() else {
            self.queue.shrink_to(SPARE);
            return None;
        };
        self.is_queued[id.position()] = false;
        Some(id)
    }

    #[inline]
    pub fn contains(&self, id: T) -> bool {
        self.is_queued.get(id.position()).is_some_and(|&is_queued| is_queued)
    }

    /// The id that has `index` others ahead of it.
    pub fn get(&self, index: usize) -> Option<T> {
        self.queue.get(index).copied()
    }

    pub fn iter(&self) -> impl Iterator<Item = T> + Clone {
        self.queue.iter().copied()
    }

    pub fn clear(&mut self) {
        while self.pop().is_some() {}
    }
}

impl<T: Id> Extend<T> for WorkList<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, ids: I) {
        ids.into_iter().for_each(|id| self.push(id));
    }
}

/// Sums up some tokens.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Summary {
    #[default]
    Nothing,
    Only(TokenId),
    Several,
}

impl Summary {
    #[inline]
    pub fn add(&mut self, other: Self) {
        if other != Self::Nothing && other != *self {
            *self = if *self == Self::Nothing { other } else { Self::Several };
        }
    }
}

/// A queue of states, each with the tokens on which its actions may differ. A state may have hundreds
/// of conflicts, and an edit that concerns one keyword need look at only one of them.
#[derive(Clone, Debug, Default)]
pub struct ActionList {
    states: WorkList<StateId>,
    tokens: Vec<Summary>,
}

impl ActionList {
    #[inline]
    pub fn push(&mut self, state: StateId, tokens: Summary) {
        self.states.push(state);
        entry(&mut self.tokens, state).add(tokens);
    }

    #[inline]
    pub fn pop(&mut self) -> Option<(StateId, Summary)> {
        let state = self.states.pop()?;
        Some((state, std::mem::take(&mut self.tokens[state.index()])))
    }
}

/// Adds states in which any action may differ.
impl Extend<StateId> for ActionList {
    fn extend<I: IntoIterator<Item = StateId>>(&mut self, states: I) {
        states.into_iter().for_each(|state| self.push(state, Summary::Several));
    }
}
