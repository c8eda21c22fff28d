//! A sequence that is cheap to copy, to splice and to search: an AVL tree whose leaves are the items.
//!
//! A rope never changes. A splice makes a new one, which shares all but a logarithmic number of
//! branches with the old. Each branch holds a summary of its items, so that a search can pass over
//! all of them at once. The functions here recurse only on the height of the tree.

use core::ops::Range;

use alloc::vec::Vec;

use super::Shared;

/// An item of a [`Rope`].
pub(super) trait Item {
    /// What a search needs to know of a run of items.
    type Summary: Copy + Default;

    /// The summary of one run followed by another. The default summary is that of no items.
    fn join(left: &Self::Summary, right: &Self::Summary) -> Self::Summary;
}

/// Which end of a range a search starts from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum From {
    Start,
    End,
}

/// A sequence of at least one item.
pub(super) struct Rope<T: Item>(Shared<Branch<T>>);

struct Branch<T: Item> {
    summary: T::Summary,
    length: usize,
    height: u8,
    content: Content<T>,
}

enum Content<T: Item> {
    // The box keeps the branches, of which there are as many, small.
    Item(alloc::boxed::Box<T>),
    Pair(Rope<T>, Rope<T>),
}

/// An item that a search has found.
pub(super) struct Found<'a, T: Item> {
    pub(super) item: &'a T,
    pub(super) index: usize,
    /// The summary of all items before it.
    pub(super) before: T::Summary,
}

impl<T: Item> Clone for Rope<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T: Item> Rope<T> {
    pub(super) fn of(item: T, summary: T::Summary) -> Self {
        let content = Content::Item(item.into());
        Self(Shared::new(Branch { summary, length: 1, height: 0, content }))
    }

    /// All of `ropes` in a row, unless there are none.
    pub(super) fn concat(mut ropes: Vec<Self>) -> Option<Self> {
        // Joining neighbours in rounds takes linear time where the ropes are of one size.
        while ropes.len() > 1 {
            let mut rest = ropes.into_iter();
            let pair = || {
                let left = rest.next()?;
                Some(rest.next().map_or_else(|| left.clone(), |right| Self::join(&left, &right)))
            };
            ropes = core::iter::from_fn(pair).collect();
        }
        ropes.pop()
    }

    pub(super) fn len(&self) -> usize {
        self.0.length
    }

    pub(super) fn summary(&self) -> &T::Summary {
        &self.0.summary
    }

    /// The items of `range`, unless it is empty.
    pub(super) fn slice(&self, range: Range<usize>) -> Option<Self> {
        match &self.0.content {
            _ if range.is_empty() => None,
            Content::Pair(left, right) if range.len() < self.len() => {
                let (in_left, in_right) = split(range, left.len());
                match (left.slice(in_left), right.slice(in_right)) {
                    (Some(left), Some(right)) => Some(Self::join(&left, &right)),
                    (left, right) => left.or(right),
                }
            }
            _ => Some(self.clone()),
        }
    }

    /// The summary of the items of `range`.
    pub(super) fn summary_of(&self, range: Range<usize>) -> T::Summary {
        match &self.0.content {
            _ if range.is_empty() => T::Summary::default(),
            Content::Pair(left, right) if range.len() < self.len() => {
                let (in_left, in_right) = split(range, left.len());
                T::join(&left.summary_of(in_left), &right.summary_of(in_right))
            }
            _ => self.0.summary,
        }
    }

    /// A rope that has `new` in the place of the items of `range`.
    pub(super) fn spliced(&self, range: Range<usize>, new: Self) -> Self {
        match &self.0.content {
            Content::Pair(left, right) if range.end <= left.len() => {
                Self::join(&left.spliced(range, new), right)
            }
            Content::Pair(left, right) if range.start >= left.len() => {
                Self::join(left, &right.spliced(split(range, left.len()).1, new))
            }
            _ => {
                let front =
                    self.slice(0..range.start).map_or(new.clone(), |it| Self::join(&it, &new));
                self.slice(range.end..self.len())
                    .map_or(front.clone(), |it| Self::join(&front, &it))
            }
        }
    }

    /// The item at `index`, if there is one.
    pub(super) fn get(&self, index: usize) -> Option<Found<'_, T>> {
        (index < self.len()).then(|| self.descend(|count, _| index < count))
    }

    /// The first item that `is_enough`, or else the last. That function gets the number and the
    /// summary of all items up to some place.
    #[inline(always)]
    pub(super) fn descend(&self, is_enough: impl Fn(usize, &T::Summary) -> bool) -> Found<'_, T> {
        let (mut rope, mut index, mut before) = (self, 0, T::Summary::default());
        loop {
            match &rope.0.content {
                Content::Item(item) => return Found { item, index, before },
                Content::Pair(left, right) => {
                    let (count, with_left) = (index + left.len(), T::join(&before, left.summary()));
                    (rope, index, before) = match is_enough(count, &with_left) {
                        true => (left, index, before),
                        false => (right, count, with_left),
                    };
                }
            }
        }
    }

    /// The first or last item of `range` that `has_it`. That function is asked about whole runs of
    /// items, and must say whether one of them would do. It gets the index of the run, the summary of
    /// all items before the run, and the summary of the run.
    pub(super) fn find(
        &self,
        range: Range<usize>,
        from: From,
        has_it: &impl Fn(usize, &T::Summary, &T::Summary) -> bool,
    ) -> Option<Found<'_, T>> {
        self.find_within(0, &T::Summary::default(), &range, from, has_it)
    }

    fn find_within(
        &self,
        index: usize,
        before: &T::Summary,
        range: &Range<usize>,
        from: From,
        has_it: &impl Fn(usize, &T::Summary, &T::Summary) -> bool,
    ) -> Option<Found<'_, T>> {
        let end = index + self.len();
        let is_inside = range.start <= index && end <= range.end;
        let is_outside = end <= range.start || range.end <= index;
        if is_outside || is_inside && !has_it(index, before, self.summary()) {
            return None;
        }
        match &self.0.content {
            Content::Item(item) => Some(Found { item, index, before: *before }),
            Content::Pair(left, right) => {
                let in_left = || left.find_within(index, before, range, from, has_it);
                let in_right = || {
                    let before = T::join(before, left.summary());
                    right.find_within(index + left.len(), &before, range, from, has_it)
                };
                match from {
                    From::Start => in_left().or_else(in_right),
                    From::End => in_right().or_else(in_left),
                }
            }
        }
    }

    /// Walks down the edge of the taller rope to a branch as tall as the other, and pairs the two.
    fn join(left: &Self, right: &Self) -> Self {
        if left.0.height > right.0.height + 1 {
            let (outer, inner) = left.halves();
            Self::balanced(outer, &Self::join(inner, right))
        } else if right.0.height > left.0.height + 1 {
            let (inner, outer) = right.halves();
            Self::balanced(&Self::join(left, inner), outer)
        } else {
            Self::pair(left, right)
        }
    }

    /// Pairs two ropes whose heights differ by at most two, with the rotations that this needs.
    fn balanced(left: &Self, right: &Self) -> Self {
        if left.0.height > right.0.height + 1 {
            let (outer, inner) = left.halves();
            if outer.0.height >= inner.0.height {
                return Self::pair(outer, &Self::pair(inner, right));
            }
            let (first, second) = inner.halves();
            Self::pair(&Self::pair(outer, first), &Self::pair(second, right))
        } else if right.0.height > left.0.height + 1 {
            let (inner, outer) = right.halves();
            if outer.0.height >= inner.0.height {
                return Self::pair(&Self::pair(left, inner), outer);
            }
            let (first, second) = inner.halves();
            Self::pair(&Self::pair(left, first), &Self::pair(second, outer))
        } else {
            Self::pair(left, right)
        }
    }

    fn pair(left: &Self, right: &Self) -> Self {
        Self(Shared::new(Branch {
            summary: T::join(left.summary(), right.summary()),
            length: left.len() + right.len(),
            height: 1 + left.0.height.max(right.0.height),
            content: Content::Pair(left.clone(), right.clone()),
        }))
    }

    fn halves(&self) -> (&Self, &Self) {
        match &self.0.content {
            Content::Pair(left, right) => (left, right),
            Content::Item(_) => unreachable!("a rope that is taller than another has two halves"),
        }
    }
}

/// The parts of `range` before and after `middle`. The second is counted from there.
#[inline]
fn split(Range { start, end }: Range<usize>, middle: usize) -> (Range<usize>, Range<usize>) {
    (start.min(middle)..end.min(middle), start.saturating_sub(middle)..end.saturating_sub(middle))
}

#[cfg(test)]
mod tests {
    use super::*;

    impl Item for u32 {
        type Summary = u32;

        fn join(left: &u32, right: &u32) -> u32 {
            left + right
        }
    }

    fn is_balanced(rope: &Rope<u32>) -> bool {
        let Content::Pair(left, right) = &rope.0.content else { return true };
        left.0.height.abs_diff(right.0.height) <= 1 && is_balanced(left) && is_balanced(right)
    }

    #[test]
    fn a_rope_stays_balanced_and_equal_to_a_vector_that_is_spliced_alike() {
        let mut random = fastrand::Rng::with_seed(1);
        let (mut rope, mut model) = (Rope::of(7, 7), alloc::vec![7]);
        for _ in 0..500 {
            let start = random.usize(..=model.len());
            let end = random.usize(start..=model.len().min(start + 6));
            let added: Vec<u32> = (0..random.usize(1..8)).map(|_| random.u32(..3)).collect();
            let middle = Rope::concat(added.iter().map(|&it| Rope::of(it, it)).collect());
            rope = rope.spliced(start..end, middle.unwrap());
            model.splice(start..end, added);

            assert!(is_balanced(&rope) && rope.len() == model.len());
            let range = start / 2..random.usize(start..=model.len());
            assert_eq!(rope.summary_of(range.clone()), model[range.clone()].iter().sum());
            let last = rope.find(range.clone(), From::End, &|_, _, &sum| sum > 0);
            let expected = range.rev().find(|&index| model[index] > 0);
            let expected = expected.map(|index| (index, model[index], model[..index].iter().sum()));
            assert_eq!(last.map(|it| (it.index, *it.item, it.before)), expected);
        }
    }
}
