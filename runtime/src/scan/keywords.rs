//! Keywords by perfect hash. Where a DFA spells out keywords inside an identifier loop, generated
//! code runs over the identifier and looks the word up here, without a branch.

/// The longest keyword that a table holds. The sixteenth byte of a key is zero for a keyword and
/// never for a longer word, so lengths need no comparison.
pub const LONGEST_KEYWORD: usize = 15;

/// The key of a keyword: its bytes, padded with zeros.
pub const fn keyword(word: &[u8]) -> u128 {
    let mut bytes = [0; 16];
    bytes.split_at_mut(word.len()).0.copy_from_slice(word);
    u128::from_le_bytes(bytes)
}

/// `MASKS[n]` keeps the first `n` bytes of a key.
const MASKS: [u128; 17] = {
    let mut masks = [u128::MAX; 17];
    let mut length = 0;
    while length < 16 {
        masks[length] = (1 << (8 * length)) - 1;
        length += 1;
    }
    masks
};

/// A perfect hash table by hash and displace (Pagh, 1999). Both lengths are powers of two.
#[derive(Clone, Copy, Debug)]
pub struct Keywords<'t> {
    /// Multiplies the two halves of a key.
    pub multipliers: [u64; 2],
    /// Moves the keys of each bucket to free slots.
    pub displacements: &'t [u16],
    /// Each slot's key and value. A free slot has the key 0.
    pub slots: &'t [(u128, u32)],
    /// Whether keys have bit 5 set in each byte, which makes letters lower case.
    pub folded: bool,
    /// The value of every other word.
    pub other: u32,
}

impl Keywords<'_> {
    /// Two independent numbers: the one that picks the bucket, and the slot before displacement.
    #[inline(always)]
    pub fn hash(multipliers: [u64; 2], key: u128) -> (usize, usize) {
        let low = (key as u64).wrapping_mul(multipliers[0]);
        let mixed = low.wrapping_add(((key >> 64) as u64).wrapping_mul(multipliers[1]));
        let mixed = (mixed ^ mixed >> 32).wrapping_mul(multipliers[0]);
        ((mixed >> 48) as usize, (mixed >> 32) as usize)
    }

    /// Whether `word` is one of `keywords`, which are few and need more than a slot gives.
    #[inline(always)]
    pub fn is_among(&self, word: &[u8], keywords: &[&[u8]]) -> bool {
        let fold = if self.folded { 0x20 } else { 0 };
        let is_word = |keyword: &&[u8]| {
            keyword.len() == word.len()
                && word.iter().zip(*keyword).all(|(byte, key)| byte | fold == *key)
        };
        keywords.iter().any(is_word)
    }

    /// Like [`find`](Self::find), but it hashes only a word that may be a keyword. For each first
    /// byte modulo 64, `lengths` has a bit for the length of each keyword that starts so.
    ///
    /// Most names fail that test. The processor then predicts their token, and a parser need not
    /// wait for the hash. A scanner that stands alone gains nothing by it.
    #[inline(always)]
    pub fn find_filtered(
        &self,
        lengths: &[u16; 64],
        input: &[u8],
        start: usize,
        end: usize,
    ) -> Option<u32> {
        let lengths = u32::from(lengths[usize::from(*input.get(start)?) % 64]);
        match lengths >> ((end - start) % 32) & 1 {
            0 => Some(self.other),
            _ => self.find(input, start, end),
        }
    }

    /// The value of `input[start..end]`, or `None` within 16 bytes of the end of `input`.
    #[inline(always)]
    pub fn find(&self, input: &[u8], start: usize, end: usize) -> Option<u32> {
        let word = u128::from_le_bytes(*input.get(start..)?.first_chunk()?);
        let word = if self.folded { word | u128::from_le_bytes([0x20; 16]) } else { word };
        let key = word & MASKS[(end - start).min(16)];
        let (bucket, slot) = Self::hash(self.multipliers, key);
        let displacement = self.displacements[bucket & (self.displacements.len() - 1)];
        let (keyword, value) =
            self.slots[(slot + usize::from(displacement)) & (self.slots.len() - 1)];
        Some(core::hint::select_unpredictable(keyword == key, value, self.other))
    }
}
