//! Sorts with one copy of the sorting code.
//!
//! rustc compiles the standard library's sort, some thirty functions, again for each type and each
//! closure. A `BTreeSet` or `BTreeMap` costs as much. Every user's clean build compiles the
//! generators, so they call these functions wherever sorting is not an inner loop.

use std::cmp::Ordering;

use crate::Collect;

/// Sorts `items` by `key`, which is called once for each. Items with equal keys keep their order.
pub fn sort_by_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    let mut keys = Vec::with_capacity(items.len());
    for item in &*items {
        keys.push(key(item));
    }
    let swaps = sorting_swaps(keys.len(), &|left, right| keys[left].cmp(&keys[right]));
    swap_each(items, swaps);
}

/// Sorts `items` and removes those that are repeated.
pub fn sorted_set<T: Ord>(mut items: Vec<T>) -> Vec<T> {
    let swaps = sorting_swaps(items.len(), &|left, right| items[left].cmp(&items[right]));
    swap_each(&mut items, swaps);
    items.dedup();
    items
}

/// Collects the values that have the same key. The keys are sorted, and values keep their order.
pub fn group_by_key<K: Ord, V>(mut pairs: Vec<(K, V)>) -> Vec<(K, Vec<V>)> {
    let swaps = sorting_swaps(pairs.len(), &|left, right| pairs[left].0.cmp(&pairs[right].0));
    swap_each(&mut pairs, swaps);
    let mut groups: Vec<(K, Vec<V>)> = Vec::new();
    for (key, value) in pairs {
        match groups.last_mut() {
            Some((last, values)) if *last == key => values.push(value),
            _ => groups.push((key, vec![value])),
        }
    }
    groups
}

fn swap_each<T>(items: &mut [T], swaps: Vec<usize>) {
    for (place, other) in swaps.into_iter().enumerate() {
        items.swap(place, other);
    }
}

/// For each place in turn, the place with which it must be swapped to get its sorted item.
/// `compare` compares the items that are at two places before any swap.
fn sorting_swaps(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut swaps: Vec<usize> = (0..count).collect_vec();
    let (mut place_of, mut item_at) = (swaps.clone(), swaps.clone());
    swaps.sort_by(|&left, &right| compare(left, right));
    for (place, swap) in swaps.iter_mut().enumerate() {
        // An earlier swap may have moved the item that belongs here.
        *swap = place_of[*swap];
        item_at[*swap] = item_at[place];
        place_of[item_at[place]] = *swap;
    }
    swaps
}

#[cfg(test)]
mod tests {
    use std::collections::{BTreeMap, BTreeSet};

    #[test]
    fn agrees_with_the_standard_library() {
        let mut random = fastrand::Rng::with_seed(1);
        for length in 0..200 {
            let items: Vec<_> = (0..length).map(|_| (random.u8(..9), random.u8(..9))).collect();
            let (mut ours, mut theirs) = (items.clone(), items.clone());
            super::sort_by_key(&mut ours, |item| item.0);
            theirs.sort_by_key(|item| item.0);
            assert_eq!(ours, theirs);
            let mut groups: BTreeMap<u8, Vec<u8>> = BTreeMap::new();
            items.iter().for_each(|&(key, value)| groups.entry(key).or_default().push(value));
            assert_eq!(super::group_by_key(items.clone()), Vec::from_iter(groups));
            let set = Vec::from_iter(BTreeSet::from_iter(items.clone()));
            assert_eq!(super::sorted_set(items), set);
        }
    }
}
