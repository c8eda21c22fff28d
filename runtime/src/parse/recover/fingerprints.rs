//! A small hash table, which lets a search see that it has come to the same thing again.
//!
//! It knows a value only by a *fingerprint* of 64 bits. Should two values have the same one, a
//! search may overlook a repair or plan one that the driver rejects. Recovery then goes on in another
//! way. The maps of `alloc` would be exact, but they are slower and each adds 10 KB to a program.

use core::hash::{Hash, Hasher};

use alloc::vec::Vec;

/// Numbers that are looked up by a fingerprint.
#[derive(Default)]
pub(super) struct Fingerprints {
    /// At most half of them are in use. A free slot has the fingerprint 0.
    slots: Vec<(u64, usize)>,
    count: usize,
}

impl Fingerprints {
    /// The number that `fingerprint` has. If it had none, it gets `new`.
    #[inline]
    pub(super) fn number(&mut self, fingerprint: u64, new: usize) -> usize {
        if 2 * self.count >= self.slots.len() {
            let larger = alloc::vec![(0, 0); 64.max(4 * self.slots.len())];
            for used in core::mem::replace(&mut self.slots, larger).iter().filter(|it| it.0 != 0) {
                *self.slot(used.0) = *used;
            }
        }
        let slot = self.slot(fingerprint | 1);
        if slot.0 != 0 {
            return slot.1;
        }
        *slot = (fingerprint | 1, new);
        self.count += 1;
        new
    }

    #[inline]
    pub(super) fn clear(&mut self) {
        if core::mem::take(&mut self.count) > 0 {
            self.slots.fill((0, 0));
        }
    }

    /// The slot that has `fingerprint`, or else the one that should get it.
    #[inline]
    fn slot(&mut self, fingerprint: u64) -> &mut (u64, usize) {
        let (mut index, mask) = ((fingerprint >> 32) as usize, self.slots.len() - 1);
        while ![0, fingerprint].contains(&self.slots[index & mask].0) {
            index = index.wrapping_add(1);
        }
        &mut self.slots[index & mask]
    }
}

/// The fingerprint of `value`.
pub(super) fn fingerprint(value: impl Hash) -> u64 {
    let mut mixer = Mixer(1);
    value.hash(&mut mixer);
    mixer.0
}

/// The fingerprint of a sequence of `words`.
pub(super) fn fingerprint_of_words(words: impl Iterator<Item = u64>) -> u64 {
    let mut mixer = Mixer(1);
    words.for_each(|word| mixer.write_u64(word));
    mixer.0
}

struct Mixer(u64);

impl Hasher for Mixer {
    #[inline]
    fn finish(&self) -> u64 {
        self.0
    }

    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        for part in bytes.chunks(8) {
            self.write_u64(part.iter().fold(0, |word, &byte| word << 8 | u64::from(byte)));
        }
    }

    #[inline]
    fn write_u32(&mut self, word: u32) {
        self.write_u64(word.into());
    }

    #[inline]
    fn write_usize(&mut self, word: usize) {
        self.write_u64(word as u64);
    }

    #[inline]
    fn write_u64(&mut self, word: u64) {
        let product = (self.0 ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        self.0 = product ^ product >> 29;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_keeps_its_first_number_while_the_table_grows() {
        let mut table = Fingerprints::default();
        for round in 0..2 {
            for value in 0..1000 {
                assert_eq!(table.number(fingerprint((value, "x")), value + round), value);
            }
        }
        table.clear();
        assert_eq!(table.number(fingerprint((7usize, "x")), 0), 0);
    }
}
