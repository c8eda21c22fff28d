//! A map and a set that are sorted lists, to stand in for `BTreeMap` and `BTreeSet`.
//!
//! rustc compiles about a hundred functions for each type of B-tree, in every user's clean build.
//! These take a few. An insertion moves all later entries, so they suit collections that are small,
//! or that are filled in order.

use std::ops::{Deref, Index};

use crate::sort::{group_by_key, sorted_set};

/// A set in ascending order. It can be read as a slice.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SortedSet<T>(Vec<T>);

impl<T: Ord> SortedSet<T> {
    /// Adds `item`, unless it is there.
    pub fn insert(&mut self, item: T) {
        if let Err(place) = self.0.binary_search(&item) {
            self.0.insert(place, item);
        }
    }

    /// Adds all of `other`.
    pub fn append(&mut self, other: Self) {
        for item in other.0 {
            self.insert(item);
        }
    }

    /// Whether `other` has all that it has.
    pub fn is_subset(&self, other: &Self) -> bool {
        self.iter().all(|item| other.binary_search(item).is_ok())
    }
}

impl<T> Default for SortedSet<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T: Ord> From<Vec<T>> for SortedSet<T> {
    fn from(items: Vec<T>) -> Self {
        Self(sorted_set(items))
    }
}

impl<T> Deref for SortedSet<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.0
    }
}

/// A map in the order of its keys. It can be read as a slice of pairs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SortedMap<K, V>(Vec<(K, V)>);

impl<K: Ord, V> SortedMap<K, V> {
    /// The value of `key`, if it has one.
    pub fn get(&self, key: &K) -> Option<&V> {
        Some(&self.0[self.place(key).ok()?].1)
    }

    /// The value of `key`, which gets the default one if it has none.
    pub fn or_default(&mut self, key: K) -> &mut V
    where
        V: Default,
    {
        let found = self.place(&key);
        let (Ok(place) | Err(place)) = found;
        if found.is_err() {
            self.0.insert(place, (key, V::default()));
        }
        &mut self.0[place].1
    }

    /// The keys.
    pub fn keys(&self) -> impl Iterator<Item = &K> + Clone {
        self.0.iter().map(|(key, _)| key)
    }

    /// The values.
    pub fn values(&self) -> impl Iterator<Item = &V> + Clone {
        self.0.iter().map(|(_, value)| value)
    }

    /// The keys, with values that can be changed.
    pub fn iter_mut(&mut self) -> impl Iterator<Item = (&K, &mut V)> {
        self.0.iter_mut().map(|(key, value)| (&*key, value))
    }

    fn place(&self, key: &K) -> Result<usize, usize> {
        self.0.binary_search_by(|(other, _)| other.cmp(key))
    }
}

impl<K: Ord, V> SortedMap<K, Vec<V>> {
    /// Collects the values that have the same key. The pairs may be many, and in any order.
    pub fn grouped(pairs: Vec<(K, V)>) -> Self {
        Self(group_by_key(pairs))
    }
}

impl<K, V> Default for SortedMap<K, V> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<K, V> Deref for SortedMap<K, V> {
    type Target = [(K, V)];

    fn deref(&self) -> &[(K, V)] {
        &self.0
    }
}

impl<K: Ord, V> Index<&K> for SortedMap<K, V> {
    type Output = V;

    fn index(&self, key: &K) -> &V {
        self.get(key).expect("the key is in the map")
    }
}

#[cfg(test)]
mod tests {
    use std::collections::{BTreeMap, BTreeSet};

    use super::*;

    #[test]
    fn they_agree_with_b_trees() {
        let mut random = fastrand::Rng::with_seed(1);
        let (mut map, mut tree_map) = (SortedMap::<u8, u32>::default(), BTreeMap::new());
        let (mut set, mut tree_set) = (SortedSet::default(), BTreeSet::new());
        for _ in 0..200 {
            let key = random.u8(..60);
            assert_eq!(map.get(&key), tree_map.get(&key));
            assert_eq!(SortedSet::from(vec![key]).is_subset(&set), !tree_set.insert(key));
            set.append(vec![key, key].into());
            *map.or_default(key) += 1;
            *tree_map.entry(key).or_default() += 1;
        }
        assert_eq!(*map, Vec::from_iter(tree_map));
        assert_eq!(*set, Vec::from_iter(tree_set));
    }
}
