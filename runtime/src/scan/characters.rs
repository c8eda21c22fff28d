//! Sets of characters, asked straight from their UTF-8 bytes: a DFA's steps over `\p{…}`.

use super::vector::{Block, Mask, run};

/// A set of characters of two and three bytes. Each `u64` has a bit for each last byte.
#[derive(Clone, Copy, Debug)]
pub struct Characters<'t> {
    /// By the low five bits of the first of two bytes.
    pub pairs: &'t [u64; 32],
    /// By the low four bits of the first of three bytes and the low six of the second: a leaf.
    pub triples: &'t [u8; 1024],
    /// The distinct last bytes of characters of three.
    pub leaves: &'t [u64],
}

impl Characters<'_> {
    /// Whether the set has the character at `at`, which is not ASCII, and where that ends. `None`
    /// near the end of `input`, and for a character of four bytes.
    #[inline(always)]
    pub fn step(&self, input: &[u8], at: usize) -> Option<(bool, usize)> {
        let &[first, second, third] = input.get(at..at.wrapping_add(3))?.first_chunk()?;
        match first {
            ..0xe0 => Some((self.pairs[usize::from(first & 31)] >> (second & 63) & 1 == 1, at + 2)),
            0xe0..0xf0 => {
                let leaf = self.triples[usize::from(first & 15) << 6 | usize::from(second & 63)];
                Some((self.leaves[usize::from(leaf)] >> (third & 63) & 1 == 1, at + 3))
            }
            _ => None,
        }
    }

    /// Like [`run`], but goes on over the characters of the set. `stops` must say yes to every byte
    /// outside ASCII.
    #[inline(always)]
    pub fn run(&self, input: &[u8], mut at: usize, stops: impl Fn(Block) -> Mask) -> Option<usize> {
        loop {
            if input.get(at)?.is_ascii() {
                at = run(input, at, &stops)?;
                if input.get(at)?.is_ascii() {
                    return Some(at);
                }
            }
            let (true, end) = self.step(input, at)? else { return Some(at) };
            at = end;
        }
    }
}
