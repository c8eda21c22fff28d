//! Sets of tokens, as bit vectors that grow on demand, so that a set outlives the adding of tokens.

use std::fmt;

use super::TokenId;

/// A set of tokens.
#[derive(Default, PartialEq, Eq, Hash)]
pub struct TokenSet {
    /// The last word is never zero, so equal sets have equal words.
    words: Vec<u64>,
}

fn word_and_bit(token: TokenId) -> (usize, u64) {
    (token.index() / 64, 1 << (token.index() % 64))
}

impl TokenSet {
    /// The empty set, which allocates nothing.
    pub const fn new() -> Self {
        Self { words: Vec::new() }
    }

    /// Whether there is no member.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.words.is_empty()
    }

    /// The number of members.
    pub fn len(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// Whether `token` is a member.
    #[inline]
    pub fn contains(&self, token: TokenId) -> bool {
        let (index, bit) = word_and_bit(token);
        self.words.get(index).is_some_and(|word| word & bit != 0)
    }

    /// Adds `token`.
    #[inline]
    pub fn insert(&mut self, token: TokenId) {
        let (index, bit) = word_and_bit(token);
        if index >= self.words.len() {
            self.words.resize(index + 1, 0);
        }
        self.words[index] |= bit;
    }

    /// Takes all members out, and keeps the allocation.
    pub fn clear(&mut self) {
        self.words.clear();
    }

    /// Takes `token` out.
    pub fn remove(&mut self, token: TokenId) {
        let (index, bit) = word_and_bit(token);
        if let Some(word) = self.words.get_mut(index) {
            *word &= !bit;
            self.trim();
        }
    }

    /// Adds the members of `other`, and tells whether any was new.
    #[inline]
    pub fn union_with(&mut self, other: &Self) -> bool {
        if other.words.len() > self.words.len() {
            self.words.resize(other.words.len(), 0);
        }
        let mut added = 0;
        for (word, other) in self.words.iter_mut().zip(&other.words) {
            added |= other & !*word;
            *word |= other;
        }
        added != 0
    }

    /// Keeps only the members of `other`.
    pub fn intersect_with(&mut self, other: &Self) {
        self.words.truncate(other.words.len());
        self.words.iter_mut().zip(&other.words).for_each(|(word, other)| *word &= other);
        self.trim();
    }

    /// Takes out the members of `other`.
    pub fn subtract(&mut self, other: &Self) {
        self.words.iter_mut().zip(&other.words).for_each(|(word, other)| *word &= !other);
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
    pub fn intersects(&self, other: &Self) -> bool {
        self.words.iter().zip(&other.words).any(|(word, other)| word & other != 0)
    }

    /// Whether every member is in `other`.
    pub fn is_subset(&self, other: &Self) -> bool {
        self.words.len() <= other.words.len()
            && self.words.iter().zip(&other.words).all(|(word, other)| word & !other == 0)
    }

    /// The members, in order of id.
    pub fn iter(&self) -> impl Iterator<Item = TokenId> + Clone {
        self.words.iter().enumerate().flat_map(|(index, &word)| {
            let mut rest = word;
            std::iter::from_fn(move || {
                let bit = (rest != 0).then(|| rest.trailing_zeros() as usize)?;
                rest &= rest - 1;
                Some(TokenId::new(index * 64 + bit))
            })
        })
    }

    fn trim(&mut self) {
        while self.words.last() == Some(&0) {
            self.words.pop();
        }
    }
}

/// Written out so that `clone_from` keeps the allocation.
impl Clone for TokenSet {
    fn clone(&self) -> Self {
        Self { words: self.words.clone() }
    }

    fn clone_from(&mut self, source: &Self) {
        self.words.clone_from(&source.words);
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
            let width = random.usize(1..200);
            (0..random.usize(..8)).map(|_| TokenId::new(random.usize(..width))).collect()
        };
        let set = |model: &BTreeSet<TokenId>| model.iter().copied().collect::<TokenSet>();
        for _ in 0..2000 {
            let (first, second) = (model(), model());
            assert!(set(&first).iter().eq(first.iter().copied()));
            assert_eq!(set(&first).intersection(&set(&second)), set(&(&first & &second)));
            assert_eq!(set(&first).intersects(&set(&second)), !first.is_disjoint(&second));
            assert_eq!(set(&first).is_subset(&set(&second)), first.is_subset(&second));

            let mut changed = set(&first);
            assert_eq!(changed.union_with(&set(&second)), !second.is_subset(&first));
            assert_eq!(changed.len(), (&first | &second).len());
            changed.subtract(&set(&second));
            assert_eq!(changed, set(&(&first - &second)));
        }
    }
}
