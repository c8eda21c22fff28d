//! Runs of bytes from one set, sixteen at a time: a DFA state's loop on itself.
//!
//! SSE2 and NEON are part of their 64-bit architectures, so nothing is detected at run time. Other
//! targets, and builds with `--cfg shiftwork_scalar`, use plain integer arithmetic.

use core::ops::{BitOr, Not};

#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(shiftwork_scalar)))]
use sse2 as lanes;

#[cfg(all(
    target_arch = "aarch64",
    target_feature = "neon",
    target_endian = "little",
    not(shiftwork_scalar)
))]
use neon as lanes;

#[cfg(any(
    shiftwork_scalar,
    not(any(
        all(target_arch = "x86_64", target_feature = "sse2"),
        all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"),
    ))
))]
use scalar as lanes;

/// Sixteen bytes of input.
#[derive(Clone, Copy)]
pub struct Block(lanes::Lanes);

/// A yes or no for each byte of a [`Block`].
#[derive(Clone, Copy)]
pub struct Mask(lanes::Lanes);

impl Block {
    /// Which bytes equal `byte`.
    #[inline(always)]
    pub fn is(self, byte: u8) -> Mask {
        Mask(lanes::equal(self.0, byte))
    }

    /// Which bytes lie in `low..=high`.
    #[inline(always)]
    pub fn within(self, low: u8, high: u8) -> Mask {
        Mask(lanes::within(self.0, low, high))
    }

    /// The bytes with bit 5 set, so that one range covers both cases of a letter.
    #[inline(always)]
    pub fn folded(self) -> Self {
        Self(lanes::or(self.0, lanes::load(&[0x20; 16])))
    }
}

impl BitOr for Mask {
    type Output = Self;

    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        Self(lanes::or(self.0, other.0))
    }
}

impl Not for Mask {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        Self(lanes::not(self.0))
    }
}

/// The offset of the first byte from `at` on for which `stops` says yes. `None` if that is not
/// found while whole blocks are left: the last bytes of an input go to the tables.
///
/// The loop counts as rare, so `stops` must be `#[inline(always)]` or it would be called there.
#[inline(always)]
pub fn run(input: &[u8], mut at: usize, stops: impl Fn(Block) -> Mask) -> Option<usize> {
    if let Some(offset) = lanes::first(stops(block(input, at)?).0) {
        return Some(at + offset);
    }
    super::rarely();
    loop {
        at += 16;
        if let Some(offset) = lanes::first(stops(block(input, at)?).0) {
            return Some(at + offset);
        }
    }
}

/// Like [`run`], for text that is often longer than a block, such as a comment.
///
/// The processor cannot predict in which block such a run ends, and each wrong guess costs more than
/// testing several blocks. So it tests four at a time, and gives up where fewer are left.
#[inline(always)]
pub fn long_run(input: &[u8], mut at: usize, stops: impl Fn(Block) -> Mask) -> Option<usize> {
    loop {
        let bytes = input.get(at..at.wrapping_add(64))?;
        let [a, b, c, d] =
            [block(bytes, 0)?, block(bytes, 16)?, block(bytes, 32)?, block(bytes, 48)?];
        if let Some(offset) = lanes::first_of_four([stops(a).0, stops(b).0, stops(c).0, stops(d).0])
        {
            return Some(at + offset);
        }
        super::rarely();
        at += 64;
    }
}

/// Like [`run`], for the inside of a string: most strings are short, and the rest have any length.
#[inline(always)]
pub fn string_run(input: &[u8], at: usize, stops: impl Fn(Block) -> Mask) -> Option<usize> {
    if let Some(offset) = lanes::first(stops(block(input, at)?).0) {
        return Some(at + offset);
    }
    super::rarely();
    long_run(input, at + 16, stops)
}

/// The offset after the spaces at `at`, if there are one to seven and eight bytes are left.
///
/// Nothing after a run can be scanned until its length is known, and an integer gives that in half
/// the time that a vector takes.
#[inline(always)]
pub fn after_spaces(input: &[u8], at: usize) -> Option<usize> {
    let bytes = *input.get(at..at.wrapping_add(8))?.first_chunk()?;
    let others = u64::from_le_bytes(bytes) ^ u64::from_le_bytes([b' '; 8]);
    (others as u8 == 0 && others != 0).then(|| at + others.trailing_zeros() as usize / 8)
}

#[inline(always)]
fn block(input: &[u8], at: usize) -> Option<Block> {
    Some(Block(lanes::load(input.get(at..at.wrapping_add(16))?.first_chunk()?)))
}

/// Whether each of the `N` bytes from `at` on lies in one of `ranges`, which give the lowest and
/// the highest byte for each place. `None` within sixteen bytes of the end of `input`.
#[inline(always)]
pub fn fits<const N: usize, const RANGES: usize>(
    input: &[u8],
    at: usize,
    ranges: [[&[u8; N]; 2]; RANGES],
) -> Option<bool> {
    let Block(block) = block(input, at)?;
    let padded = |bounds: &[u8; N], padding: u8| {
        let mut bytes = [padding; 16];
        bytes[..N].copy_from_slice(bounds);
        lanes::load(&bytes)
    };
    let mut inside = lanes::load(&[0; 16]);
    for [lows, highs] in ranges {
        inside = lanes::or(inside, lanes::between(block, padded(lows, 0), padded(highs, 0xff)));
    }
    Some(lanes::first(lanes::not(inside)).is_none())
}

/// The offset after the UTF-8 character that starts at `at` with `lead`, a byte outside ASCII.
#[inline(always)]
pub fn after_character(at: usize, lead: u8) -> usize {
    at + 2 + usize::from(lead >= 0xe0) + usize::from(lead >= 0xf0)
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(shiftwork_scalar)))]
#[expect(unsafe_code, reason = "intrinsics")]
mod sse2 {
    // SAFETY, for the whole module: it is compiled only where SSE2 is enabled, which is all that
    // these intrinsics ask. The one load reads the sixteen bytes that its reference covers.
    use core::arch::x86_64::*;

    pub type Lanes = __m128i;

    #[inline(always)]
    pub fn load(bytes: &[u8; 16]) -> Lanes {
        unsafe { _mm_loadu_si128(bytes.as_ptr().cast()) }
    }

    #[inline(always)]
    pub fn equal(lanes: Lanes, byte: u8) -> Lanes {
        unsafe { _mm_cmpeq_epi8(lanes, load(&[byte; 16])) }
    }

    /// SSE2 compares only signed bytes, so the range is moved to start at the least of them.
    #[inline(always)]
    pub fn within(lanes: Lanes, low: u8, high: u8) -> Lanes {
        let moved = unsafe { _mm_add_epi8(lanes, load(&[0x80u8.wrapping_sub(low); 16])) };
        not(unsafe { _mm_cmpgt_epi8(moved, load(&[high.wrapping_sub(low) ^ 0x80; 16])) })
    }

    #[inline(always)]
    pub fn between(lanes: Lanes, lows: Lanes, highs: Lanes) -> Lanes {
        unsafe { _mm_cmpeq_epi8(lanes, _mm_min_epu8(_mm_max_epu8(lanes, lows), highs)) }
    }

    #[inline(always)]
    pub fn or(left: Lanes, right: Lanes) -> Lanes {
        unsafe { _mm_or_si128(left, right) }
    }

    #[inline(always)]
    pub fn not(lanes: Lanes) -> Lanes {
        unsafe { _mm_xor_si128(lanes, load(&[0xff; 16])) }
    }

    #[inline(always)]
    pub fn first(mask: Lanes) -> Option<usize> {
        let bits = unsafe { _mm_movemask_epi8(mask) };
        (bits != 0).then(|| bits.trailing_zeros() as usize)
    }

    #[inline(always)]
    pub fn first_of_four([a, b, c, d]: [Lanes; 4]) -> Option<usize> {
        let bits = |mask| u64::from(unsafe { _mm_movemask_epi8(mask) } as u32);
        let all = bits(a) | bits(b) << 16 | bits(c) << 32 | bits(d) << 48;
        (all != 0).then(|| all.trailing_zeros() as usize)
    }
}

#[cfg(all(
    target_arch = "aarch64",
    target_feature = "neon",
    target_endian = "little",
    not(shiftwork_scalar)
))]
#[expect(unsafe_code, reason = "intrinsics")]
mod neon {
    // SAFETY, for the whole module: it is compiled only where NEON is enabled, which is all that
    // these intrinsics ask. The one load reads the sixteen bytes that its reference covers.
    use core::arch::aarch64::*;

    pub type Lanes = uint8x16_t;

    #[inline(always)]
    pub fn load(bytes: &[u8; 16]) -> Lanes {
        unsafe { vld1q_u8(bytes.as_ptr()) }
    }

    #[inline(always)]
    pub fn equal(lanes: Lanes, byte: u8) -> Lanes {
        unsafe { vceqq_u8(lanes, vdupq_n_u8(byte)) }
    }

    #[inline(always)]
    pub fn within(lanes: Lanes, low: u8, high: u8) -> Lanes {
        unsafe { vcleq_u8(vsubq_u8(lanes, vdupq_n_u8(low)), vdupq_n_u8(high.wrapping_sub(low))) }
    }

    #[inline(always)]
    pub fn between(lanes: Lanes, lows: Lanes, highs: Lanes) -> Lanes {
        unsafe { vandq_u8(vcgeq_u8(lanes, lows), vcleq_u8(lanes, highs)) }
    }

    #[inline(always)]
    pub fn or(left: Lanes, right: Lanes) -> Lanes {
        unsafe { vorrq_u8(left, right) }
    }

    #[inline(always)]
    pub fn not(lanes: Lanes) -> Lanes {
        unsafe { vmvnq_u8(lanes) }
    }

    /// NEON cannot gather one bit per lane, but a narrowing shift gathers four.
    #[inline(always)]
    pub fn first(mask: Lanes) -> Option<usize> {
        let nibbles = unsafe { vshrn_n_u16::<4>(vreinterpretq_u16_u8(mask)) };
        let bits = unsafe { vget_lane_u64::<0>(vreinterpret_u64_u8(nibbles)) };
        (bits != 0).then(|| bits.trailing_zeros() as usize / 4)
    }

    #[inline(always)]
    pub fn first_of_four(masks: [Lanes; 4]) -> Option<usize> {
        (0..4).find_map(|index| Some(16 * index + first(masks[index])?))
    }
}

/// The lanes of one wide integer. A mask has its answer in the top bit of each.
#[cfg(any(
    test,
    shiftwork_scalar,
    not(any(
        all(target_arch = "x86_64", target_feature = "sse2"),
        all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"),
    ))
))]
mod scalar {
    pub type Lanes = u128;

    const TOP: Lanes = load(&[0x80; 16]);

    #[inline(always)]
    pub const fn load(bytes: &[u8; 16]) -> Lanes {
        u128::from_le_bytes(*bytes)
    }

    /// The low seven bits of a lane carry into its top bit exactly when they reach those of
    /// `least`, and no carry leaves the lane.
    #[inline(always)]
    fn at_least(lanes: Lanes, least: u8) -> Lanes {
        let low_bits = (lanes & !TOP) + load(&[0x80 - (least & 0x7f); 16]);
        if least < 0x80 { low_bits | lanes } else { low_bits & lanes }
    }

    #[inline(always)]
    pub fn equal(lanes: Lanes, byte: u8) -> Lanes {
        not(at_least(lanes ^ load(&[byte; 16]), 1))
    }

    #[inline(always)]
    pub fn within(lanes: Lanes, low: u8, high: u8) -> Lanes {
        at_least(lanes, low) & !high.checked_add(1).map_or(0, |above| at_least(lanes, above))
    }

    /// Where two top bits are equal the low bits decide, and their difference borrows from no lane.
    #[inline(always)]
    pub fn between(lanes: Lanes, lows: Lanes, highs: Lanes) -> Lanes {
        let at_least = |a: Lanes, b: Lanes| a & !b | !(a ^ b) & ((a | TOP) - (b & !TOP));
        at_least(lanes, lows) & at_least(highs, lanes)
    }

    #[inline(always)]
    pub fn or(left: Lanes, right: Lanes) -> Lanes {
        left | right
    }

    #[inline(always)]
    pub fn not(lanes: Lanes) -> Lanes {
        !lanes
    }

    #[inline(always)]
    pub fn first(mask: Lanes) -> Option<usize> {
        (mask & TOP != 0).then(|| (mask & TOP).trailing_zeros() as usize / 8)
    }

    #[inline(always)]
    pub fn first_of_four(masks: [Lanes; 4]) -> Option<usize> {
        (0..4).find_map(|index| Some(16 * index + first(masks[index])?))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn up_to_seven_spaces_are_counted_in_one_word() {
        for count in 0..10 {
            for next in [b'\0', b'\t', b'!', b' ' | 0x80] {
                let input = [&b"x"[..], &[b' '; 10][..count], &[next], b"       "].concat();
                assert_eq!(after_spaces(&input, 1), (1..8).contains(&count).then_some(1 + count));
            }
        }
        assert_eq!(after_spaces(b"  short", 0), None);
    }

    #[test]
    fn every_kind_of_run_stops_at_the_first_quote_or_gives_up_near_the_end() {
        for length in 0..200 {
            for quote in 0..length {
                let mut input = alloc::vec![b'a'; length];
                input[quote..].fill(b'"');
                let is_quote = |block: Block| block.is(b'"');
                for found in [run, long_run, string_run].map(|run| run(&input, 0, is_quote)) {
                    assert!(found == Some(quote) || found.is_none() && quote + 64 > length);
                }
            }
        }
    }

    #[test]
    fn vector_and_scalar_lanes_find_the_byte_that_a_plain_search_finds() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..50_000 {
            let (low, other) = (random.u8(..), random.u8(..));
            let high = random.u8(low..=low.saturating_add(40));
            let bytes: [u8; 16] = core::array::from_fn(|_| random.u8(..));
            let wanted = |byte: &u8| (low..=high).contains(byte) || *byte == other;
            let lows = bytes.map(|byte| byte.saturating_sub(random.u8(..200)).saturating_add(9));
            let highs = lows.map(|low| low.saturating_add(random.u8(100..)));
            let strays = (0..16).position(|at| !(lows[at]..=highs[at]).contains(&bytes[at]));
            macro_rules! check {
                ($lanes:ident) => {
                    let block = $lanes::load(&bytes);
                    let inside = $lanes::between(block, $lanes::load(&lows), $lanes::load(&highs));
                    assert_eq!($lanes::first($lanes::not(inside)), strays);
                    let mask =
                        $lanes::or($lanes::within(block, low, high), $lanes::equal(block, other));
                    assert_eq!($lanes::first(mask), bytes.iter().position(wanted));
                    let none = $lanes::load(&[0; 16]);
                    assert_eq!(
                        $lanes::first_of_four([none, none, mask, mask]),
                        bytes.iter().position(wanted).map(|offset| 32 + offset)
                    );
                    assert_eq!(
                        $lanes::first($lanes::not(mask)),
                        bytes.iter().position(|byte| !wanted(byte))
                    );
                };
            }
            check!(lanes);
            check!(scalar);
        }
    }
}
