//! Represents sets of tokens as bit vectors. A set grows on demand, so it stays valid when the
//! grammar gains tokens.

use std::fmt;
use std::hash::{Hash, Hasher};

use super::TokenId;

/// How many words a set holds without allocating. Few grammars have more tokens than that.
const INLINE: usize = 3;

/// A set of tokens.
#[derive(Default, Eq)]
pub struct TokenSet {
    low: [u64; INLINE],
    /// The words after those. The last is never zero, so equal sets have equal words.
    high: Vec<u64>,
}

fn word_and_bit(token: TokenId) -> (usize, u64) {
    (token.index() / 64, 1 << (token.index() % 64))
}

impl TokenSet {
    /// The empty set, which allocates nothing.
    pub const fn new() -> Self {
        Self { low: [0; INLINE], high: Vec::new() }
    }

    /// The tokens with the `count` least ids.
    pub fn first(count: usize) -> Self {
        let mut set = Self::new();
        (0..count / 64).for_each(|index| *set.word_mut(index) = u64::MAX);
        set.extend((count / 64 * 64..count).map(TokenId::new));
        set
    }

    /// Whether there is no member.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.low == [0; INLINE] && self.high.is_empty()
    }

    /// The number of members.
    pub fn len(&self) -> usize {
        self.low.iter().chain(&self.high).map(|word| word.count_ones() as usize).sum()
    }

    /// Whether `token` is a member.
    #[inline]
    pub fn contains(&self, token: TokenId) -> bool {
        let (index, bit) = word_and_bit(token);
        self.word(index).is_some_and(|word| word & bit != 0)
    }

    /// Adds `token`.
    #[inline]
    pub fn insert(&mut self, token: TokenId) {
        let (index, bit) = word_and_bit(token);
        *self.word_mut(index) |= bit;
    }

    /// Takes all members out, and keeps the allocation.
    #[inline]
    pub fn clear(&mut self) {
        self.low = [0; INLINE];
        self.high.clear();
    }

    /// Takes `token` out.
    pub fn remove(&mut self, token: TokenId) {
        if self.contains(token) {
            let (index, bit) = word_and_bit(token);
            *self.word_mut(index) &= !bit;
            self.trim();
        }
    }

    /// Adds the members of `other`, and tells whether any was new.
    #[inline]
    pub fn union_with(&mut self, other: &Self) -> bool {
        if other.high.len() > self.high.len() {
            self.high.resize(other.high.len(), 0);
        }
        let mut added = 0;
        self.combine(other, |word, other| {
            added |= other & !word;
            word | other
        });
        added != 0
    }

    /// Adds the tokens that are in just one of `first` and `second`.
    #[inline]
    pub fn add_difference(&mut self, first: &Self, second: &Self) {
        (0..INLINE).for_each(|index| self.low[index] |= first.low[index] ^ second.low[index]);
        for index in INLINE..INLINE + first.high.len().max(second.high.len()) {
            if let word @ 1.. = first.word(index).unwrap_or(0) ^ second.word(index).unwrap_or(0) {
                *self.word_mut(index) |= word;
            }
        }
    }

    /// Keeps only the members of `other`.
    #[inline]
    pub fn intersect_with(&mut self, other: &Self) {
        self.high.truncate(other.high.len());
        self.combine(other, |word, other| word & other);
        self.trim();
    }

    /// Takes out the members of `other`.
    #[inline]
    pub fn subtract(&mut self, other: &Self) {
        self.combine(other, |word, other| word & !other);
        self.trim();
    }

    /// The members of both sets.
    #[must_use]
    pub fn intersection(&self, other: &Self) -> Self {
        let mut both = self.clone();
        both.intersect_with(other);
        both
    }

    /// Whether the sets share a member.
    #[inline]
    pub fn intersects(&self, other: &Self) -> bool {
        self.has_bit(other, |word, other| word & other)
    }

    /// Whether every member is in `other`.
    #[inline]
    pub fn is_subset(&self, other: &Self) -> bool {
        self.high.len() <= other.high.len() && !self.has_bit(other, |word, other| word & !other)
    }

    /// The members, in order of id.
    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = TokenId> + Clone {
        let (mut index, mut rest) = (0, self.low[0]);
        std::iter::from_fn(move || {
            while rest == 0 {
                index += 1;
                rest = self.word(index)?;
            }
            let bit = rest.trailing_zeros() as usize;
            rest &= rest - 1;
            Some(TokenId::new(index * 64 + bit))
        })
    }

    /// The members that `other` has too, in order of id.
    #[inline]
    pub fn shared_with(&self, other: &Self) -> impl Iterator<Item = TokenId> {
        let (mut index, mut rest) = (0, self.low[0] & other.low[0]);
        std::iter::from_fn(move || {
            while rest == 0 {
                index += 1;
                rest = self.word(index)? & other.word(index)?;
            }
            let bit = rest.trailing_zeros() as usize;
            rest &= rest - 1;
            Some(TokenId::new(index * 64 + bit))
        })
    }

    /// The bits of the tokens, 64 at a time.
    #[cfg(feature = "live")]
    pub(crate) fn words(&self) -> impl Iterator<Item = u64> {
        self.low.iter().chain(&self.high).copied()
    }

    /// Adds the tokens of the word that has `index` others before it.
    #[cfg(feature = "live")]
    #[inline]
    pub(crate) fn insert_word(&mut self, index: usize, word: u64) {
        if word != 0 {
            *self.word_mut(index) |= word;
        }
    }

    #[inline]
    fn word(&self, index: usize) -> Option<u64> {
        self.low.get(index).or_else(|| self.high.get(index - INLINE)).copied()
    }

    /// The set grows to have this word, so the caller must not leave it zero.
    #[inline]
    fn word_mut(&mut self, index: usize) -> &mut u64 {
        let Some(index) = index.checked_sub(INLINE) else { return &mut self.low[index] };
        if index >= self.high.len() {
            self.high.resize(index + 1, 0);
        }
        &mut self.high[index]
    }

    /// Replaces each word that both sets have.
    #[inline]
    fn combine(&mut self, other: &Self, mut new: impl FnMut(u64, u64) -> u64) {
        (0..INLINE).for_each(|index| self.low[index] = new(self.low[index], other.low[index]));
        self.high.iter_mut().zip(&other.high).for_each(|(word, &other)| *word = new(*word, other));
    }

    /// Whether `bits` gives any for some word that both sets have.
    #[inline]
    fn has_bit(&self, other: &Self, bits: impl Fn(u64, u64) -> u64) -> bool {
        (0..INLINE).fold(0, |all, index| all | bits(self.low[index], other.low[index])) != 0
            || self.high.iter().zip(&other.high).any(|(&word, &other)| bits(word, other) != 0)
    }

    #[inline]
    fn trim(&mut self) {
        while self.high.last() == Some(&0) {
            self.high.pop();
        }
    }
}

/// Written out so that `clone_from` keeps the allocation, and a small set calls nothing.
impl Clone for TokenSet {
    #[inline]
    fn clone(&self) -> Self {
        let high = if self.high.is_empty() { Vec::new() } else { self.high.clone() };
        Self { low: self.low, high }
    }

    #[inline]
    fn clone_from(&mut self, source: &Self) {
        self.low = source.low;
        self.high.clear();
        if !source.high.is_empty() {
            self.high.extend_from_slice(&source.high);
        }
    }
}

/// Written out so that two small sets need no call to compare their empty ends.
impl PartialEq for TokenSet {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.high.len() == other.high.len() && !self.has_bit(other, |word, other| word ^ other)
    }
}

impl Hash for TokenSet {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.low.iter().chain(&self.high).for_each(|&word| hasher.write_u64(word));
    }
}

impl Extend<TokenId> for TokenSet {
    fn extend<I: IntoIterator<Item = TokenId>>(&mut self, tokens: I) {
        tokens.into_iter().for_each(|token| self.insert(token));
    }
}

impl FromIterator<TokenId> for TokenSet {
    fn from_iter<I: IntoIterator<Item = TokenId>>(tokens: I) -> Self {
        let mut set = Self::new();
        set.extend(tokens);
        set
    }
}

impl fmt::Debug for TokenSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter().map(TokenId::index)).finish()
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn sets_of_any_width_behave_as_ordered_sets() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut model = || -> BTreeSet<TokenId> {
            let width = random.usize(1..500);
            (0..random.usize(..8)).map(|_| TokenId::new(random.usize(..width))).collect()
        };
        let set = |model: &BTreeSet<TokenId>| model.iter().copied().collect::<TokenSet>();
        for _ in 0..2000 {
            let (first, second) = (model(), model());
            assert!(set(&first).iter().eq(first.iter().copied()));
            assert_eq!(set(&first).intersection(&set(&second)), set(&(&first & &second)));
            assert_eq!(set(&first).intersects(&set(&second)), !first.is_disjoint(&second));
            assert_eq!(set(&first).is_subset(&set(&second)), first.is_subset(&second));

            assert!(set(&first).shared_with(&set(&second)).eq(&first & &second));

            let mut changed = set(&first);
            assert_eq!(changed.union_with(&set(&second)), !second.is_subset(&first));
            assert_eq!(changed.len(), (&first | &second).len());
            changed.subtract(&set(&second));
            assert_eq!(changed, set(&(&first - &second)));
            changed.add_difference(&set(&first), &set(&second));
            assert_eq!(changed, set(&(&first ^ &second)));
            second.iter().for_each(|&token| changed.remove(token));
            assert_eq!(changed, set(&(&first - &second)));
            assert_eq!(changed.is_empty(), first.is_subset(&second));
        }
        for count in [0, 1, 64, 191, 192, 193, 256, 300] {
            assert_eq!(TokenSet::first(count), (0..count).map(TokenId::new).collect());
        }
    }
}
