//! The array in which a tree keeps its nodes, at eight bytes each.
//!
//! Most of the time that it takes to build a large tree goes into touching new memory. So an entry
//! holds only its end, its kind and one size: the length of a leaf, or the number of a nonterminal's
//! descendants. A nonterminal's start is that of a leaf, which is looked up when it is needed. The
//! few entries whose numbers are too large for that are kept in a second array.

use alloc::vec::Vec;

use crate::parse::stacks;

/// A node, with all that is known of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Entry {
    pub(super) kind: u32,
    pub(super) descendants: u32,
    pub(super) start: u32,
    pub(super) end: u32,
}

/// What an entry's size means, and where the entry starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    /// The size is its length.
    Leaf,
    /// A nonterminal that starts with its first descendant, which is a token of the input.
    StartsWithToken,
    /// A nonterminal whose first symbol is empty or missing. It starts with the first of its leaves
    /// that covers input. If there is none, it is empty.
    StartsEmpty,
}

/// What is stored of a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Unpacked {
    shape: Shape,
    kind: u32,
    size: u32,
    end: u32,
}

impl Unpacked {
    /// Where it starts, if it is a leaf.
    #[inline(always)]
    fn leaf_start(self) -> u32 {
        self.end.wrapping_sub(self.size)
    }
}

/// The high half is the end. The low half has the size, the kind and the shape, from the top down.
/// If the shape is [`OVERSIZED`], the high half is an index into the second array.
type Packed = u64;

const SHAPE_BITS: u32 = 2;
const KIND_BITS: u32 = 12;
const SIZE_BITS: u32 = 32 - KIND_BITS - SHAPE_BITS;
const OVERSIZED: u32 = 3;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Entries {
    packed: Vec<Packed>,
    oversized: Vec<Unpacked>,
}

impl Entries {
    /// Makes room for the tree of so many bytes of input.
    #[cfg(all(feature = "std", target_os = "linux", not(miri)))]
    #[inline]
    pub(super) fn reserve(&mut self, input_length: usize) {
        super::pages::reserve(&mut self.packed, input_length);
    }

    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.packed.len()
    }

    #[inline(always)]
    pub(super) fn push(&mut self, shape: Shape, kind: u32, size: u32, end: u32) {
        if kind >> KIND_BITS | size >> SIZE_BITS != 0 {
            return self.push_oversized(shape, kind, size, end);
        }
        let low = (size << KIND_BITS | kind) << SHAPE_BITS | shape as u32;
        stacks::push(&mut self.packed, u64::from(end) << 32 | u64::from(low));
    }

    #[cold]
    #[inline(never)]
    fn push_oversized(&mut self, shape: Shape, kind: u32, size: u32, end: u32) {
        self.packed.push((self.oversized.len() as u64) << 32 | u64::from(OVERSIZED));
        self.oversized.push(Unpacked { shape, kind, size, end });
    }

    #[inline]
    pub(super) fn truncate(&mut self, length: usize) {
        for removed in self.packed.drain(length..) {
            if removed as u32 == OVERSIZED {
                self.oversized.pop();
            }
        }
    }

    #[inline]
    fn unpack(&self, index: usize) -> Unpacked {
        let (end, low) = ((self.packed[index] >> 32) as u32, self.packed[index] as u32);
        let shape = match low % (1 << SHAPE_BITS) {
            0 => Shape::Leaf,
            1 => Shape::StartsWithToken,
            2 => Shape::StartsEmpty,
            _ => return self.oversized[end as usize],
        };
        let fields = low >> SHAPE_BITS;
        Unpacked { shape, kind: fields % (1 << KIND_BITS), size: fields >> KIND_BITS, end }
    }

    #[inline]
    pub(super) fn get(&self, index: usize) -> Entry {
        let stored @ Unpacked { shape, kind, size, end } = self.unpack(index);
        let first = index.wrapping_sub(size as usize);
        let start = match shape {
            Shape::Leaf => {
                return Entry { kind, descendants: 0, start: stored.leaf_start(), end };
            }
            Shape::StartsWithToken => self.unpack(first).leaf_start(),
            Shape::StartsEmpty => self.first_input(first..index).unwrap_or(end),
        };
        Entry { kind, descendants: size, start: start.min(end), end }
    }

    /// Where the first input of these entries starts.
    #[inline]
    pub(super) fn first_input(&self, entries: core::ops::Range<usize>) -> Option<u32> {
        let mut entries = entries.map(|index| self.unpack(index));
        entries.find(|entry| entry.shape == Shape::Leaf && entry.size > 0).map(Unpacked::leaf_start)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_on_both_sides_of_the_packed_limits_come_back() {
        let mut entries = Entries::default();
        let mut expected = Vec::new();
        for kind in [0, (1 << KIND_BITS) - 1, 1 << KIND_BITS, u32::MAX] {
            for length in [0, (1 << SIZE_BITS) - 1, 1 << SIZE_BITS] {
                entries.push(Shape::Leaf, kind, length, 7 + length);
                expected.push(Entry { kind, descendants: 0, start: 7, end: 7 + length });
            }
        }
        assert!((0..entries.len()).map(|index| entries.get(index)).eq(expected));

        let mut shorter = entries.clone();
        shorter.push(Shape::Leaf, u32::MAX, 1, 1);
        shorter.truncate(entries.len());
        assert_eq!(shorter, entries);
    }

    #[test]
    fn a_nonterminal_with_many_descendants_starts_at_its_first_input() {
        let (mut entries, count) = (Entries::default(), 1 << SIZE_BITS);
        entries.push(Shape::Leaf, 3, 0, 2);
        for at in 0..count {
            entries.push(Shape::Leaf, 3, 1, 6 + at);
        }
        for (shape, start) in [(Shape::StartsWithToken, 2), (Shape::StartsEmpty, 5)] {
            let descendants = entries.len() as u32;
            entries.push(shape, 9, descendants, 5 + count);
            let expected = Entry { kind: 9, descendants, start, end: 5 + count };
            assert_eq!(entries.get(descendants as usize), expected);
        }
    }
}
