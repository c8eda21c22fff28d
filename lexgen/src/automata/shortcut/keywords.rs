//! Finds the keywords in a DFA, and builds perfect hash tables of them.
//!
//! An *identifier state* accepts and loops on a set of bytes, as the state for `[a-z]+` does. A
//! *prefix state* is one that a prefix of a keyword leads to, such as the `i` of `if`. It accepts
//! too, and each byte of that set leads from it, without a cycle, to a prefix state or to the
//! identifier state. So the match ends where a run over the set does. Only its rule is in question,
//! and that differs from the identifier's for a finite list of words.

use rustc_hash::FxHashMap;
use shiftwork_common::sort::{group_by_key, sort_by_key, sorted_set};
use shiftwork_runtime::__private::{Keywords, LONGEST_KEYWORD, Outcome, keyword};

use super::input::Input;
use crate::automata::dfa::{Dfa, StateId};
use crate::model::pattern::ByteSet;
use crate::model::rule::RuleId;

/// How many prefixes of keywords may start with one byte, and how deep the search for them goes.
const MOST_PREFIXES: usize = 2048;
const LONGEST_PREFIX: usize = 64;
/// The most [`KeywordTable::special_prefixes`].
const MOST_SPECIAL_PREFIXES: usize = 12;

/// What [`Keywords`] borrows, and how to read its values.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct KeywordTable {
    /// As in [`Keywords`].
    pub multipliers: [u64; 2],
    /// As in [`Keywords`].
    pub displacements: Vec<u16>,
    /// Each slot's word and value. A free slot has no word.
    pub slots: Vec<(Vec<u8>, u32)>,
    /// As in [`Keywords`].
    pub folded: bool,
    /// As in [`Keywords`].
    pub other: u32,
    /// Whether the values are tokens. If not, they are rules.
    pub has_tokens: bool,
    /// The longest keyword. Those too long for a slot are left to the tables.
    pub longest: usize,
    /// Those keywords.
    pub long_words: Vec<Vec<u8>>,
    /// The words that some byte can continue otherwise than it does an identifier, such as the `L`
    /// of `L"wide"`. Empty if there are too many to compare with.
    pub special_prefixes: Vec<Vec<u8>>,
}

impl KeywordTable {
    /// The filter for [`Keywords::find_filtered`].
    pub fn lengths(&self) -> [u16; 64] {
        let mut lengths = [0; 64];
        for (word, _) in &self.slots {
            let Some(&first) = word.first() else { continue };
            for first in [first, if self.folded { first ^ 0x20 } else { first }] {
                lengths[usize::from(first) % 64] |= 1 << word.len();
            }
        }
        lengths
    }
}

/// The words of one identifier state that begin at one start state.
pub(super) struct Words {
    /// The identifier state.
    pub(super) state: StateId,
    pub(super) first_bytes: ByteSet,
    /// The bytes on which that state loops.
    pub(super) run: ByteSet,
    /// The bytes after the run on which some prefix state does not go where the identifier state
    /// goes.
    pub(super) irregular: ByteSet,
    pub(super) table: KeywordTable,
}

/// The keywords that begin at `start`.
pub(super) fn find(input: Input<'_>, start: StateId) -> Vec<Words> {
    let dfa = input.dfa;
    let mut firsts = Vec::new();
    let mut known: FxHashMap<StateId, Option<StateId>> = FxHashMap::default();
    for byte in (1..=u8::MAX).filter(|byte| byte.is_ascii() || !input.is_text) {
        let first = dfa.next(start, byte);
        if let Some(state) = *known.entry(first).or_insert_with(|| identifier_state(dfa, first)) {
            firsts.push((state, byte));
        }
    }
    let region = |(state, bytes): (StateId, Vec<u8>)| Region {
        input,
        start,
        state,
        first_bytes: ByteSet::from_iter(bytes),
        run: self_loop(dfa, state),
    };
    group_by_key(firsts).into_iter().map(region).filter_map(|region| region.words()).collect()
}

fn self_loop(dfa: &Dfa, state: StateId) -> ByteSet {
    (0..=u8::MAX).filter(|&byte| dfa.next(state, byte) == state).collect()
}

/// Of `first` and the states after it, the accepting one that loops on the most classes.
fn identifier_state(dfa: &Dfa, first: StateId) -> Option<StateId> {
    let loops = |state: StateId| dfa.row(state).iter().filter(|&&next| next == state).count();
    sorted_set(dfa.row(first).to_vec())
        .into_iter()
        .filter(|&state| dfa.accept(state).is_some() && loops(state) > 0)
        .max_by_key(|&state| loops(state))
}

/// The part of the DFA between a start state and one identifier state.
struct Region<'a> {
    input: Input<'a>,
    start: StateId,
    state: StateId,
    first_bytes: ByteSet,
    run: ByteSet,
}

/// Each prefix of a keyword, with the prefix state that it leads to.
type Prefixes = Vec<(Vec<u8>, StateId)>;

impl Region<'_> {
    fn words(self) -> Option<Words> {
        let dfa = self.input.dfa;
        // A key is padded with zeros, so a word with a NUL in it could pass for a shorter one.
        let other = self.input.rule(self.state).filter(|_| !self.run.contains(0))?;
        let [exact, folding] = [false, true].map(|folded| self.first_bytes(folded));
        // Folding case keeps a caseless keyword to one entry, so it is used unless it covers less.
        let folded = folding.len() >= exact.len();
        let first_bytes = if folded { folding } else { exact };
        let prefixes = self.prefixes(first_bytes, folded);

        let differences = |prefix_state| {
            let differs = |&byte: &u8| dfa.next(prefix_state, byte) != dfa.next(self.state, byte);
            (!self.run).iter().filter(differs).collect()
        };
        let mut known: FxHashMap<StateId, ByteSet> = FxHashMap::default();
        let (mut irregular, mut special_prefixes) = (ByteSet::EMPTY, Vec::new());
        for (word, prefix_state) in &prefixes {
            let bytes = *known.entry(*prefix_state).or_insert_with(|| differences(*prefix_state));
            irregular = irregular | bytes;
            special_prefixes.extend((!bytes.is_empty()).then(|| word.clone()));
        }
        special_prefixes.truncate(if special_prefixes.len() > MOST_SPECIAL_PREFIXES {
            0
        } else {
            MOST_SPECIAL_PREFIXES
        });
        if self.input.is_text && !(irregular & ByteSet::HIGH).is_empty() {
            irregular = irregular | ByteSet::HIGH;
        }
        let mut words: Vec<(Vec<u8>, RuleId)> = prefixes
            .into_iter()
            .filter_map(|(word, prefix_state)| Some((word, self.input.rule(prefix_state)?)))
            .collect();
        let outcomes = self.input.outcomes;
        // A prefix that gives what an identifier gives is no keyword.
        words.retain(|&(_, rule)| outcomes[rule.index()] != outcomes[other.index()]);
        let table = KeywordTable { special_prefixes, ..table(words, other, folded, outcomes)? };
        Some(Words { state: self.state, first_bytes, run: self.run, irregular, table })
    }

    /// The steps from `state` on the bytes of `among`, each with its key. If `folded`, two bytes
    /// that differ only in bit 5 count as one, which leads nowhere unless they agree.
    fn steps(
        &self,
        state: StateId,
        among: ByteSet,
        folded: bool,
    ) -> impl Iterator<Item = (u8, Option<StateId>)> {
        let next = move |byte| self.input.dfa.next(state, byte);
        among.iter().filter_map(move |byte| {
            let (key, twin) = (if folded { byte | 0x20 } else { byte }, byte ^ 0x20);
            if !folded || !among.contains(twin) {
                return Some((key, Some(next(byte))));
            }
            (byte < twin).then(|| (key, Some(next(byte)).filter(|&it| it == next(twin))))
        })
    }

    /// The first bytes that lead to few enough prefix states, or to none.
    fn first_bytes(&self, folded: bool) -> ByteSet {
        let mut known = FxHashMap::default();
        let fits = |step: &(u8, Option<StateId>)| {
            step.1.and_then(|state| self.count(state, folded, 1, &mut known)).is_some()
        };
        let keys = self.steps(self.start, self.first_bytes, folded).filter(fits);
        let keys: ByteSet = keys.map(|step| step.0).collect();
        let fold = if folded { 0x20 } else { 0 };
        self.first_bytes.iter().filter(|byte| keys.contains(byte | fold)).collect()
    }

    /// How many prefixes there are from `state` on, which a word of `length` reaches; `None` for
    /// too many. Counting first spares listing those of a search that fails.
    fn count(
        &self,
        state: StateId,
        folded: bool,
        length: usize,
        known: &mut FxHashMap<StateId, Option<usize>>,
    ) -> Option<usize> {
        if state == self.state {
            return Some(0);
        } else if let Some(&count) = known.get(&state) {
            return count;
        }
        self.input.rule(state).filter(|_| length <= LONGEST_PREFIX)?;
        // A path that comes back here finds `None`, which is right: a loop has endless prefixes.
        known.insert(state, None);
        let count = self.steps(state, self.run, folded).try_fold(1, |sum, (_, next)| {
            Some(sum + self.count(next?, folded, length + 1, known)?)
                .filter(|&sum| sum <= MOST_PREFIXES)
        });
        known.insert(state, count);
        count
    }

    fn prefixes(&self, first_bytes: ByteSet, folded: bool) -> Prefixes {
        let mut found = Prefixes::new();
        let extend = |found: &mut Prefixes, word: &[u8], state, among| {
            let prefix_states =
                self.steps(state, among, folded).filter(|it| it.1 != Some(self.state));
            found.extend(
                prefix_states.filter_map(|(key, next)| Some(([word, &[key]].concat(), next?))),
            );
        };
        extend(&mut found, &[], self.start, first_bytes);
        let mut done = 0;
        while let Some((word, state)) = found.get(done).cloned() {
            extend(&mut found, &word, state, self.run);
            done += 1;
        }
        found
    }
}

/// The perfect hash table of `words`. Any other word has the rule `other`.
fn table(
    mut words: Vec<(Vec<u8>, RuleId)>,
    other: RuleId,
    folded: bool,
    outcomes: &[Outcome],
) -> Option<KeywordTable> {
    // Words of one byte are quicker to tell by the dispatch.
    let longest = words.iter().map(|(word, _)| word.len()).max().filter(|&length| length > 1)?;
    let too_long = words.extract_if(.., |(word, _)| word.len() > LONGEST_KEYWORD);
    let long_words = too_long.map(|(word, _)| word).collect();
    let token = |rule: RuleId| match outcomes[rule.index()] {
        Outcome::Token(token) => Some(token),
        _ => None,
    };
    let has_tokens =
        words.iter().map(|word| word.1).chain([other]).all(|rule| token(rule).is_some());
    let value = |rule: RuleId| token(rule).filter(|_| has_tokens).unwrap_or(rule.index() as u32);

    let keys: Vec<u128> = words.iter().map(|(word, _)| keyword(word)).collect();
    let size = (keys.len() + keys.len() / 4).next_power_of_two();
    let (multipliers, displacements, places) =
        (1..=64).filter(|_| size <= 1 << 15).find_map(|attempt: u64| {
            // Odd multiples of the golden ratio, and of the square root of two.
            let multipliers = [0x9e37_79b9_7f4a_7c15u64, 0x6a09_e667_f3bc_c909]
                .map(|base| base.wrapping_mul(2 * attempt - 1));
            displace(&keys, multipliers, size)
                .map(|(displacements, places)| (multipliers, displacements, places))
        })?;
    let slot = |place: Option<usize>| {
        place.map_or((Vec::new(), 0), |index| (words[index].0.clone(), value(words[index].1)))
    };
    Some(KeywordTable {
        multipliers,
        displacements,
        slots: places.into_iter().map(slot).collect(),
        folded,
        other: value(other),
        has_tokens,
        longest,
        long_words,
        special_prefixes: Vec::new(),
    })
}

/// Each bucket's displacement and each slot's key, placing the fullest buckets first.
fn displace(
    keys: &[u128],
    multipliers: [u64; 2],
    size: usize,
) -> Option<(Vec<u16>, Vec<Option<usize>>)> {
    let mut buckets: Vec<Vec<(usize, usize)>> = vec![Vec::new(); size.div_ceil(2)];
    let mask = buckets.len() - 1;
    for (index, &key) in keys.iter().enumerate() {
        let (bucket, slot) = Keywords::hash(multipliers, key);
        buckets[bucket & mask].push((index, slot % size));
    }
    let mut order: Vec<usize> = (0..buckets.len()).collect();
    sort_by_key(&mut order, |&bucket| std::cmp::Reverse(buckets[bucket].len()));
    let (mut displacements, mut places) = (vec![0; buckets.len()], vec![None; size]);
    for bucket in order {
        let members = &buckets[bucket];
        let shift = (0..size).find(|shift| {
            members.iter().all(|(_, slot)| places[(slot + shift) % size].is_none())
        })?;
        for &(index, slot) in members {
            // Two keys of a bucket with one slot can never be parted.
            places[(slot + shift) % size].replace(index).is_none().then_some(())?;
        }
        displacements[bucket] = shift as u16;
    }
    Some((displacements, places))
}
