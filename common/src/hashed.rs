//! A hash map and a hash set that keep their items in a list, to stand in for `HashMap` and `HashSet`.
//!
//! rustc compiles some forty functions for each type of the standard ones, in every user's clean
//! build. Here the hash table holds only places in the list, so all types share its code. Items
//! stay in the order of their insertion, and none can be removed. The standard ones are somewhat
//! faster in an inner loop.

use std::borrow::Borrow;
use std::hash::{Hash, Hasher};
use std::ops::{Deref, Index};

use rustc_hash::FxHasher;

/// A hash map. It can be read as a slice of pairs.
#[derive(Clone, Debug)]
pub struct IndexMap<K, V> {
    pairs: Vec<(K, V)>,
    table: Table,
}

impl<K: Hash + Eq, V> IndexMap<K, V> {
    /// The value of `key`, if it has one.
    pub fn get<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        match self.find(key) {
            Ok(place) => Some(&self.pairs[place].1),
            Err(_) => None,
        }
    }

    /// The map's own copy of `key`, with its value.
    pub fn get_key_value<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Option<&(K, V)>
    where
        K: Borrow<Q>,
    {
        Some(&self.pairs[self.find(key).ok()?])
    }

    /// Whether `key` has a value.
    pub fn contains_key<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        self.find(key).is_ok()
    }

    /// Gives `key` a value, and returns the one that it had.
    pub fn insert(&mut self, key: K, value: V) -> Option<V> {
        match self.find(&key) {
            Ok(place) => Some(std::mem::replace(&mut self.pairs[place].1, value)),
            Err(vacancy) => {
                self.fill(vacancy, key, value);
                None
            }
        }
    }

    /// The value of `key`, which gets `value` if it has none.
    pub fn or_insert(&mut self, key: K, value: V) -> &mut V {
        match self.find(&key) {
            Ok(place) => &mut self.pairs[place].1,
            Err(vacancy) => self.fill(vacancy, key, value),
        }
    }

    /// The value of `key`, which gets the one that `make` makes from it if it has none.
    pub fn or_insert_with(&mut self, key: K, make: impl FnOnce(&K) -> V) -> &mut V {
        match self.find(&key) {
            Ok(place) => &mut self.pairs[place].1,
            Err(vacancy) => {
                let value = make(&key);
                self.fill(vacancy, key, value)
            }
        }
    }

    /// The value of `key`, which gets the default one if it has none.
    pub fn or_default(&mut self, key: K) -> &mut V
    where
        V: Default,
    {
        self.or_insert(key, V::default())
    }

    /// The keys.
    pub fn keys(&self) -> impl Iterator<Item = &K> {
        self.pairs.iter().map(|(key, _)| key)
    }

    /// The values.
    pub fn values(&self) -> impl Iterator<Item = &V> {
        self.pairs.iter().map(|(_, value)| value)
    }

    /// The place of `key` in the list, or else where the table would have it.
    #[inline]
    fn find<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Result<usize, Probe>
    where
        K: Borrow<Q>,
    {
        let mut hasher = FxHasher::default();
        key.hash(&mut hasher);
        let mut probe = Probe::new(hasher.finish());
        while let Some(place) = self.table.advance(&mut probe) {
            if *self.pairs[place].0.borrow() == *key {
                return Ok(place);
            }
        }
        Err(probe)
    }

    fn fill(&mut self, vacancy: Probe, key: K, value: V) -> &mut V {
        let place = self.pairs.len();
        self.table.fill(vacancy, place);
        self.pairs.push((key, value));
        &mut self.pairs[place].1
    }
}

impl<K, V> Default for IndexMap<K, V> {
    fn default() -> Self {
        Self { pairs: Vec::new(), table: Table::default() }
    }
}

impl<K, V> Deref for IndexMap<K, V> {
    type Target = [(K, V)];

    fn deref(&self) -> &[(K, V)] {
        &self.pairs
    }
}

impl<K: Hash + Eq + Borrow<Q>, Q: Hash + Eq + ?Sized, V> Index<&Q> for IndexMap<K, V> {
    type Output = V;

    fn index(&self, key: &Q) -> &V {
        self.get(key).expect("the key is in the map")
    }
}

impl<K: Hash + Eq, V> Extend<(K, V)> for IndexMap<K, V> {
    fn extend<I: IntoIterator<Item = (K, V)>>(&mut self, pairs: I) {
        for (key, value) in pairs {
            self.insert(key, value);
        }
    }
}

impl<K: Hash + Eq, V> FromIterator<(K, V)> for IndexMap<K, V> {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(pairs: I) -> Self {
        let mut map = Self::default();
        map.extend(pairs);
        map
    }
}

/// A hash set.
#[derive(Clone, Debug)]
pub struct IndexSet<T>(IndexMap<T, ()>);

impl<T: Hash + Eq> IndexSet<T> {
    /// Whether it has `item`.
    pub fn contains<Q: Hash + Eq + ?Sized>(&self, item: &Q) -> bool
    where
        T: Borrow<Q>,
    {
        self.0.contains_key(item)
    }

    /// Adds `item`, and says whether it is new.
    pub fn insert(&mut self, item: T) -> bool {
        self.0.insert(item, ()).is_none()
    }

    /// The items.
    pub fn iter(&self) -> impl Iterator<Item = &T> {
        self.0.keys()
    }
}

impl<T> Default for IndexSet<T> {
    fn default() -> Self {
        Self(IndexMap::default())
    }
}

impl<T: Hash + Eq> Extend<T> for IndexSet<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, items: I) {
        for item in items {
            self.insert(item);
        }
    }
}

impl<T: Hash + Eq> FromIterator<T> for IndexSet<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let mut set = Self::default();
        set.extend(items);
        set
    }
}

/// A hash table with linear probing. Its size is zero or a power of two, and at most half is in use.
#[derive(Clone, Debug, Default)]
struct Table(Vec<Slot>);

#[derive(Clone, Copy, Debug)]
struct Slot {
    hash: u32,
    /// A place in the list, or [`VACANT`].
    place: u32,
}

const VACANT: u32 = u32::MAX;

/// A search of the table for a hash.
#[derive(Clone, Copy)]
struct Probe {
    hash: u32,
    /// The slot to look at next, modulo the size of the table.
    at: usize,
}

impl Probe {
    #[inline]
    fn new(hash: u64) -> Self {
        // Similar keys have similar hashes, which would fill neighbouring slots.
        let hash = ((hash ^ (hash >> 32)).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as u32;
        Self { hash, at: hash as usize }
    }
}

impl Table {
    /// The next place whose key has the hash of `probe`. Without one, `probe` is left at a vacancy.
    #[inline]
    fn advance(&self, probe: &mut Probe) -> Option<usize> {
        let mask = self.0.len().checked_sub(1)?;
        loop {
            let slot = self.0[probe.at & mask];
            if slot.place == VACANT {
                return None;
            }
            probe.at = (probe.at & mask) + 1;
            if slot.hash == probe.hash {
                return Some(slot.place as usize);
            }
        }
    }

    /// Records `place`, which is the first that the table does not have.
    #[inline]
    fn fill(&mut self, vacancy: Probe, place: usize) {
        let slot = Slot { hash: vacancy.hash, place: place as u32 };
        match self.0.len() {
            size if place < size / 2 => self.0[vacancy.at & (size - 1)] = slot,
            _ => self.grow(slot),
        }
    }

    #[cold]
    fn grow(&mut self, added: Slot) {
        let size = (2 * self.0.len()).max(8);
        assert!(size <= VACANT as usize, "a place does not fit in 32 bits");
        let old = std::mem::replace(&mut self.0, vec![Slot { hash: 0, place: VACANT }; size]);
        for slot in old {
            if slot.place != VACANT {
                self.put(slot);
            }
        }
        self.put(added);
    }

    fn put(&mut self, slot: Slot) {
        let mask = self.0.len() - 1;
        let mut at = slot.hash as usize & mask;
        while self.0[at].place != VACANT {
            at = (at + 1) & mask;
        }
        self.0[at] = slot;
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashMap;

    use super::*;

    /// A key of which many have the same hash.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    struct Colliding(u16);

    impl Hash for Colliding {
        fn hash<H: Hasher>(&self, state: &mut H) {
            (self.0 / 5).hash(state);
        }
    }

    #[test]
    fn they_agree_with_the_standard_map_and_keep_the_order_of_insertion() {
        let mut random = fastrand::Rng::with_seed(1);
        let (mut map, mut set) = (IndexMap::default(), IndexSet::default());
        let (mut standard, mut order) = (HashMap::new(), Vec::new());
        for value in 0..3000 {
            let key = Colliding(random.u16(..1000));
            let is_new = !standard.contains_key(&key);
            assert_eq!(map.get(&key), standard.get(&key));
            assert_eq!((set.contains(&key), set.insert(key)), (!is_new, is_new));
            order.extend(is_new.then_some(key));
            match random.u8(..4) {
                0 => assert_eq!(map.insert(key, value), standard.insert(key, value)),
                1 => assert_eq!(map.or_insert(key, value), standard.entry(key).or_insert(value)),
                2 => assert_eq!(map.or_default(key), standard.entry(key).or_default()),
                _ => assert_eq!(
                    map.or_insert_with(key, |key| key.0),
                    standard.entry(key).or_insert(key.0)
                ),
            }
        }
        assert!(set.iter().eq(&order));
        assert_eq!(*map, Vec::from_iter(order.iter().map(|key| (*key, standard[key]))));
    }
}
