//! Says how likely the input would be after an edit, judging by the tokens around the error.
//!
//! The model is a trigram model of the kinds of token, together with a model of the gap between two
//! tokens. Each falls back on shorter contexts where it has seen little. In `f(a b)`, the comma wins
//! over `.` and `+` because commas are common there, and have a blank after them but none before.
//!
//! All costs are in bits: the negative logarithm of a probability.

use core::cell::Cell;
use core::ops::Range;

use alloc::vec::Vec;

use super::spelling::{Spellings, is_word_byte};
use super::surroundings::{Gap, Seen};

/// The counts share one table, without keys. A collision only blurs a count.
const SLOTS: usize = 1 << 13;
/// How many sightings of a context weigh as much as what the shorter context says.
const DOUBT: f32 = 5.0;
/// The weight of the model. It is less than 1 because its parts count some evidence twice.
const FULL_TRUST: f32 = 0.8;
/// With so many tokens to learn from, the model is given half of that weight.
const HALF_TRUST: f32 = 40.0;
/// Stands for any token, and for one that is not known.
const ANY: u32 = u32::MAX;
const GAPS: [Gap; 3] = [Gap::None, Gap::Blank, Gap::Line];

/// The statistics of some consecutive tokens.
pub(super) struct Model<'a> {
    spellings: &'a Spellings<'a>,
    tokens: &'a [Seen],
    counts: Vec<u16>,
    /// The ends of the range that [`Model::as_written`] was last asked about, and its answer.
    last_asked: Cell<Option<([usize; 2], f32)>>,
}

/// What an edit does to the likelihood of the input.
#[derive(Clone, Copy, Debug)]
pub(super) struct Effect {
    /// How many more bits the input takes after it, which is negative if it is likelier.
    pub(super) cost: f32,
    /// The likeliest gaps before and after a token that it inserts.
    pub(super) gaps: [Gap; 2],
}

impl<'a> Model<'a> {
    #[inline]
    pub(super) fn new(spellings: &'a Spellings<'a>, tokens: &'a [Seen]) -> Self {
        let mut counts = alloc::vec![0u16; SLOTS.min(16 * tokens.len().next_power_of_two())];
        let [mut a, mut b] = [ANY; 2];
        for &Seen { kind, gap, .. } in tokens {
            let gap = code(gap);
            let mut add = |key, times: bool| {
                let slot = slot(key, counts.len());
                counts[slot] = counts[slot].saturating_add(times.into());
            };
            // The first tokens lack a context, and must not count twice in the shorter one.
            add([a, b, kind], a != ANY);
            add([ANY, b, kind], b != ANY);
            add([ANY, ANY, kind], true);
            add([b, gap, kind], true);
            add([b, gap, ANY], true);
            add([ANY, gap, kind], true);
            [a, b] = [b, kind];
        }
        Self { spellings, tokens, counts, last_asked: Cell::new(None) }
    }

    /// The cost of a token of this kind wherever it stands.
    #[inline]
    pub(super) fn rarity(&self, kind: u32) -> f32 {
        self.trust() * bits(self.share(kind, 0.0))
    }

    /// The effect of putting `inserted`, if it is a token, in the place of the tokens `deleted`.
    #[inline]
    pub(super) fn effect(&self, deleted: Range<usize>, inserted: Option<u32>) -> Effect {
        let [a, b] = [2, 1].map(|back| self.kind(deleted.start.wrapping_sub(back)));
        let [c, d] = [0, 1].map(|on| self.kind(deleted.end + on));
        let (before, after) = (self.gap(deleted.start), self.gap(deleted.end));
        let old = self.as_written(deleted.clone());

        let Some(token) = inserted else {
            let joined = if before == Gap::Line || after == Gap::None { before } else { after };
            let new = self.sequence([a, b, c], 0.0) + self.sequence([b, c, d], 0.0);
            let cost = self.trust() * (new + self.spacing(b, c, None)[joined as usize] - old);
            return Effect { cost, gaps: [joined; 2] };
        };
        let spacings = [self.spacing(b, token, None), self.spacing(token, c, None)];
        let mut best = Effect { cost: f32::MAX, gaps: [before, after] };
        for gaps in (0..9).map(|index| [GAPS[index / 3], GAPS[index % 3]]) {
            let change = match deleted.is_empty() {
                true => blanks_lost(before, gaps),
                false => (gaps == [before, after]).then_some(0.0),
            };
            let Some(change) = change else { continue };
            let cost = change + spacings[0][gaps[0] as usize] + spacings[1][gaps[1] as usize];
            if cost < best.cost {
                best = Effect { cost, gaps };
            }
        }
        let new = [[a, b, token], [b, token, c], [token, c, d]].map(|key| self.sequence(key, 0.0));
        best.cost = self.trust() * (best.cost + new[0] + new[1] + new[2] - old);
        best
    }

    /// No edit of the tokens `deleted` has an [`Effect::cost`] below this.
    #[inline]
    pub(super) fn least_effect(&self, deleted: Range<usize>) -> f32 {
        -self.trust() * self.as_written(deleted)
    }

    /// The cost of the tokens `deleted` and of the two after them, which have them as their context.
    #[inline]
    fn as_written(&self, Range { start, end }: Range<usize>) -> f32 {
        if let Some((_, cost)) = self.last_asked.get().filter(|it| it.0 == [start, end]) {
            return cost;
        }
        // The tokens as they are have been counted, and must not speak for themselves.
        let mut cost = 0.0;
        for index in start..end + 2 {
            let key @ [_, previous, kind] =
                [2, 1, 0].map(|back| self.kind(index.wrapping_sub(back)));
            cost += self.sequence(key, 1.0);
            if index <= end {
                cost +=
                    self.spacing(previous, kind, Some(self.gap(index)))[self.gap(index) as usize];
            }
        }
        self.last_asked.set(Some(([start, end], cost)));
        cost
    }

    #[inline]
    fn kind(&self, index: usize) -> u32 {
        self.tokens.get(index).map_or(ANY, |it| it.kind)
    }

    #[inline]
    fn gap(&self, index: usize) -> Gap {
        self.tokens.get(index).map_or(Gap::Line, |it| it.gap)
    }

    #[inline]
    fn trust(&self) -> f32 {
        FULL_TRUST * self.tokens.len() as f32 / (self.tokens.len() as f32 + HALF_TRUST)
    }

    /// The count of `key`, less the `own` sightings that are being judged.
    #[inline(always)]
    fn count(&self, key: [u32; 3], own: f32) -> f32 {
        (f32::from(self.counts[slot(key, self.counts.len())]) - own).max(0.0)
    }

    #[inline]
    fn share(&self, kind: u32, own: f32) -> f32 {
        (self.count([ANY, ANY, kind], own) + 0.25) / (self.tokens.len() as f32 + 8.0)
    }

    /// The cost of the token `c` after `a` and `b`.
    #[inline]
    fn sequence(&self, [a, b, c]: [u32; 3], own: f32) -> f32 {
        let mut probability = self.share(c, own);
        if b != ANY {
            probability =
                blend(self.count([ANY, b, c], own), self.count([ANY, ANY, b], own), probability);
        }
        if a != ANY {
            probability =
                blend(self.count([a, b, c], own), self.count([ANY, a, b], own), probability);
        }
        if c == ANY { 0.0 } else { bits(probability) }
    }

    /// The cost of each of the [`GAPS`] between the tokens `a` and `b`. The gap that is `judged` is
    /// one of those that were counted.
    #[inline]
    fn spacing(&self, a: u32, b: u32, judged: Option<Gap>) -> [f32; 3] {
        let (usual, own) = (self.usual_gap(a, b), |gap| f32::from(u8::from(Some(gap) == judged)));
        // Each of the two tokens has its say, so a comma's "no blank before me" is not outvoted.
        let mut weights = [0.0; 3];
        for (weight, gap) in weights.iter_mut().zip(GAPS) {
            let habit = if gap == usual { 0.6 } else { 0.2 };
            *weight = (self.count([a, code(gap), ANY], own(gap)) + habit)
                * (self.count([ANY, code(gap), b], own(gap)) + habit);
        }
        let (total, pairs) = (
            weights.iter().sum::<f32>(),
            self.count([ANY, a, b], u8::from(judged.is_some()).into()),
        );
        let mut costs = [0.0; 3];
        for gap in GAPS {
            let apart = (weights[gap as usize] / total).max(0.002);
            costs[gap as usize] =
                bits(blend(self.count([a, code(gap), b], own(gap)), pairs, apart));
        }
        costs
    }

    /// The gap that most languages have between the tokens `a` and `b`.
    #[inline]
    fn usual_gap(&self, a: u32, b: u32) -> Gap {
        let [a, b] = [a, b].map(|token| self.spellings.text(token).unwrap_or("x"));
        let is_call = matches!(b, "(" | "[") && a.bytes().all(is_word_byte);
        let clings = matches!(b, ")" | "]" | "," | ";" | "." | ":");
        if is_call || clings || matches!(a, "(" | "[" | ".") { Gap::None } else { Gap::Blank }
    }
}

/// The cost of a token's having been left out from between `gaps`, so that `left` remains. It
/// cannot be that a line break went with it, or that one came.
#[inline]
fn blanks_lost(left: Gap, gaps: [Gap; 2]) -> Option<f32> {
    let blanks = gaps.iter().filter(|&&gap| gap == Gap::Blank).count() as f32;
    match left {
        _ if gaps.contains(&Gap::Line) != (left == Gap::Line) => None,
        Gap::None => Some(4.0 * blanks),
        Gap::Blank if blanks == 0.0 => Some(3.0),
        Gap::Blank => Some(blanks - 1.0),
        Gap::Line => Some(0.0),
    }
}

/// The probability of what was seen `count` times in `total`, where `fallback` is a guess at it.
#[inline]
fn blend(count: f32, total: f32, fallback: f32) -> f32 {
    (count + DOUBT * fallback) / (total.max(count) + DOUBT)
}

/// The negative binary logarithm, to within a tenth. `core` has no logarithm, and this one gives
/// the same result on every machine.
#[inline]
fn bits(probability: f32) -> f32 {
    127.0 - probability.to_bits() as f32 / (1 << 23) as f32
}

/// A number for `gap` that is no token's.
#[inline]
fn code(gap: Gap) -> u32 {
    ANY - 1 - gap as u32
}

#[inline(always)]
fn slot(key: [u32; 3], slots: usize) -> usize {
    let mix = |hash: u64, part: u32| {
        (hash.rotate_left(23) ^ u64::from(part)).wrapping_mul(0x9e37_79b9_7f4a_7c15)
    };
    (mix(mix(mix(1, key[0]), key[1]), key[2]) >> 40) as usize & (slots - 1)
}
