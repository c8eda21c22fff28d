//! Represents the predecessors of a state.
//!
//! Most states have one or two. But the state after a keyword that is also a name may have a
//! thousand, and one edit may add a predecessor to hundreds of such states. A sorted list would be
//! searched and shifted each time, so a set that is dense enough is a bit vector instead.

use crate::automata::lr::StateId;

/// A list becomes a bit vector once that would take no more than so many words for each member.
/// It becomes a list again at four times as many, so that no set goes back and forth.
const WORDS_PER_MEMBER: usize = 4;
/// A shorter list is as quick as a bit vector.
const SHORTEST: usize = 4;

/// A set of states.
#[derive(Clone, Debug, Default)]
pub struct StateSet {
    /// The bits, or else the members in order.
    words: Vec<u32>,
    len: u32,
    is_dense: bool,
}

impl StateSet {
    #[inline]
    pub fn len(&self) -> usize {
        self.len as usize
    }

    #[inline]
    pub fn contains(&self, state: StateId) -> bool {
        let index = state.index();
        match self.is_dense {
            true => self.words.get(index / 32).is_some_and(|word| word >> (index % 32) & 1 != 0),
            false => self.words.binary_search(&(index as u32)).is_ok(),
        }
    }

    /// Adds a state that is not a member.
    #[inline]
    pub fn insert(&mut self, state: StateId) {
        let index = state.index();
        match self.words.get_mut(index / 32) {
            Some(word) if self.is_dense => *word |= 1 << (index % 32),
            _ => self.make_room_for(index),
        }
        self.len += 1;
    }

    /// Adds a member for which there is no bit yet.
    fn make_room_for(&mut self, index: usize) {
        if self.is_dense && index / 32 >= 4 * WORDS_PER_MEMBER * self.len() {
            self.make_list();
        }
        if self.is_dense {
            self.words.resize(index / 32 + 1, 0);
            self.words[index / 32] |= 1 << (index % 32);
            return;
        }
        self.words.insert(self.words.partition_point(|&it| it < index as u32), index as u32);
        let (members, words) = (self.words.len(), self.words[self.len()] as usize / 32 + 1);
        if members >= SHORTEST && words <= WORDS_PER_MEMBER * members {
            for member in std::mem::replace(&mut self.words, vec![0; words]) {
                self.words[member as usize / 32] |= 1 << (member % 32);
            }
            self.is_dense = true;
        }
    }

    /// Takes a state out, if it is a member.
    #[inline]
    pub fn remove(&mut self, state: StateId) {
        let index = state.index();
        if !self.is_dense {
            if let Ok(position) = self.words.binary_search(&(index as u32)) {
                self.words.remove(position);
                self.len -= 1;
            }
        } else if self.contains(state) {
            self.words[index / 32] &= !(1 << (index % 32));
            self.len -= 1;
            if self.words.len() > 4 * WORDS_PER_MEMBER * self.len() {
                self.make_list();
            }
        }
    }

    fn make_list(&mut self) {
        self.words = self.iter().map(|state| state.index() as u32).collect();
        self.is_dense = false;
    }

    /// The members, in order.
    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = StateId> {
        let (mut done, mut bits) = (0, 0u32);
        std::iter::from_fn(move || {
            while bits == 0 {
                let word = *self.words.get(done)?;
                done += 1;
                if !self.is_dense {
                    return Some(StateId::new(word as usize));
                }
                bits = word;
            }
            let bit = bits.trailing_zeros() as usize;
            bits &= bits - 1;
            Some(StateId::new((done - 1) * 32 + bit))
        })
    }

    /// The members that `other` lacks, in order.
    pub fn without(&self, other: &Self) -> Vec<StateId> {
        if !(self.is_dense && other.is_dense) {
            return self.iter().filter(|&state| !other.contains(state)).collect();
        }
        let mut rest = self.clone();
        rest.words.iter_mut().zip(&other.words).for_each(|(word, other)| *word &= !other);
        rest.iter().collect()
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn a_set_behaves_as_an_ordered_set_in_both_forms() {
        let (mut random, mut changes_of_form) = (fastrand::Rng::with_seed(1), 0);
        for _ in 0..100 {
            let (mut set, mut model) = (StateSet::default(), BTreeSet::new());
            let (mut earlier, mut earlier_model) = (set.clone(), model.clone());
            for step in 0..120 {
                let bound = [40, 40, 40, 700, 700, 9000][random.usize(..6)];
                let (state, was_dense) = (StateId::new(random.usize(..bound)), set.is_dense);
                assert_eq!(set.contains(state), model.contains(&state));
                if step % 60 >= 25 {
                    let member = random.choice(&model).copied().unwrap_or(state);
                    model.remove(&member);
                    set.remove(member);
                } else if model.insert(state) {
                    set.insert(state);
                }
                changes_of_form += usize::from(set.is_dense != was_dense);
                assert!(set.iter().eq(model.iter().copied()) && set.len() == model.len());
                assert_eq!(set.without(&earlier), Vec::from_iter(&model - &earlier_model));
                if random.usize(..5) == 0 {
                    (earlier, earlier_model) = (set.clone(), model.clone());
                }
            }
        }
        assert!(changes_of_form > 100, "{changes_of_form}");
    }
}
