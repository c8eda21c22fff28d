//! Groups the transitions of a DFA as compiled code wants them: into runs, chains and edges.
//!
//! Text is known to be valid UTF-8. So where every character outside ASCII leads to one state, the
//! bytes of such a character need no checking, and `[^"]*` is a run over all bytes but one.

use rustc_hash::{FxHashMap, FxHashSet};

use super::characters::CharacterTable;
use crate::automata::dfa::{DEAD, Dfa, StateId};
use crate::model::pattern::ByteSet;

/// The bytes that lead from one state to one other.
pub(super) struct Edge {
    pub(super) bytes: ByteSet,
    /// Whether the byte starts a character, all of which is stepped over.
    pub(super) is_wide: bool,
    /// The set that the character must be in, unless any will do.
    pub(super) characters: Option<usize>,
    /// As in [`Branch`](super::plan::Branch).
    pub(super) after_special_prefix: bool,
    /// `None` if only the tables can tell.
    pub(super) target: Option<StateId>,
}

impl Edge {
    pub(super) fn narrow(bytes: ByteSet, target: Option<StateId>) -> Self {
        Self { bytes, is_wide: false, characters: None, after_special_prefix: false, target }
    }
}

/// How many sets of characters a plan may have; each takes up to some 8 KB.
const MOST_SETS: usize = 8;

const LONGEST_CHAIN: usize = 64;
/// A chain with a choice of bytes, as in a date, is compared as a vector. That must replace at
/// least so many branches, and takes a comparison for each range of one place.
const SHORTEST_VECTOR_CHAIN: usize = 3;
const MOST_CHAIN_RANGES: usize = 4;

pub(super) struct View<'a> {
    dfa: &'a Dfa,
    is_text: bool,
    /// Where a number of continuation bytes lead from a state, if always to one place.
    tails: FxHashMap<(StateId, u32), Option<StateId>>,
    /// What [`wide`](Self::wide) has said of each state.
    character_targets: FxHashMap<StateId, Option<StateId>>,
    /// The sets of characters that edges refer to.
    pub(super) sets: Vec<CharacterTable>,
    /// What [`some_characters`](Self::some_characters) has said of each state.
    known: FxHashMap<StateId, Option<(usize, StateId)>>,
    /// The states whose set lacks some characters that lead on.
    partial: FxHashSet<StateId>,
}

impl<'a> View<'a> {
    pub(super) fn new(dfa: &'a Dfa, is_text: bool) -> Self {
        Self {
            dfa,
            is_text,
            tails: FxHashMap::default(),
            character_targets: FxHashMap::default(),
            sets: Vec::new(),
            known: FxHashMap::default(),
            partial: FxHashSet::default(),
        }
    }

    /// The bytes on which `state` loops.
    pub(super) fn run(&mut self, state: StateId) -> ByteSet {
        let run: ByteSet =
            (0..=u8::MAX).filter(|&byte| self.dfa.next(state, byte) == state).collect();
        if self.is_text && self.wide(state) == Some(state) { run | ByteSet::HIGH } else { run }
    }

    /// The bytes that must follow `state` one after another for anything to match, and the state
    /// after them.
    pub(super) fn chain(&self, state: StateId) -> (Vec<ByteSet>, StateId) {
        let edges = std::iter::successors(self.only_edge(state), |edge| self.only_edge(edge.1));
        let mut edges: Vec<(ByteSet, StateId)> = edges.take(LONGEST_CHAIN).collect();
        if edges.len() < SHORTEST_VECTOR_CHAIN {
            edges.truncate(edges.iter().take_while(|edge| edge.0.len() == 1).count());
        }
        (edges.iter().map(|edge| edge.0).collect(), edges.last().map_or(state, |edge| edge.1))
    }

    /// If `state` does not accept and all bytes that lead on lead to one other state: they, and it.
    fn only_edge(&self, state: StateId) -> Option<(ByteSet, StateId)> {
        let mut live = self.dfa.row(state).iter().filter(|&&next| next != DEAD);
        let &target = live.next().filter(|&&it| it != state && self.dfa.accept(state).is_none())?;
        live.all(|&next| next == target).then_some(())?;
        let bytes: ByteSet = (0..=u8::MAX).filter(|&it| self.dfa.next(state, it) != DEAD).collect();
        let is_narrow = !self.is_text || (bytes & ByteSet::HIGH).is_empty();
        (is_narrow && bytes.ranges().len() <= MOST_CHAIN_RANGES).then_some((bytes, target))
    }

    /// The live transitions of `state` on the bytes of `among`.
    pub(super) fn edges(&mut self, state: StateId, among: ByteSet) -> Vec<Edge> {
        let mut edges: Vec<Edge> = Vec::new();
        for byte in among.iter().filter(|byte| byte.is_ascii() || !self.is_text) {
            let target = Some(self.dfa.next(state, byte));
            match edges.iter_mut().find(|edge| edge.target == target) {
                Some(edge) => edge.bytes.insert(byte),
                None => edges.push(Edge::narrow(ByteSet::from_iter([byte]), target)),
            }
        }
        if self.is_text && !(among & ByteSet::HIGH).is_empty() {
            let (characters, target) = match self.wide(state) {
                Some(target) => (None, Some(target)),
                None => self.some_characters(state).unzip(),
            };
            edges.push(Edge {
                bytes: among & ByteSet::HIGH,
                is_wide: true,
                characters,
                after_special_prefix: false,
                target,
            });
        }
        edges.retain(|edge| edge.target != Some(DEAD));
        edges
    }

    /// The set of characters outside ASCII on which `state` loops, if no other leads anywhere.
    pub(super) fn wide_run(&mut self, state: StateId) -> Option<usize> {
        let is_mixed = self.is_text && self.wide(state).is_none();
        is_mixed
            .then(|| self.some_characters(state))?
            .filter(|&(_, target)| target == state && !self.partial.contains(&state))
            .map(|(set, _)| set)
    }

    /// The characters outside ASCII that lead anywhere from `state`, if all to one place. If not,
    /// and the tables take over at any that is left out, those that lead where most do.
    fn some_characters(&mut self, state: StateId) -> Option<(usize, StateId)> {
        if let Some(&known) = self.known.get(&state) {
            return known;
        }
        let mut found = CharacterTable::whole(self.dfa, state);
        if found.is_none() && self.dfa.accept(state).is_none() {
            found = CharacterTable::commonest(self.dfa, state);
            self.partial.insert(state);
        }
        let found = found.and_then(|(table, target)| {
            let index = self.sets.iter().position(|set| *set == table).unwrap_or(self.sets.len());
            self.sets.extend((index == self.sets.len() && index < MOST_SETS).then_some(table));
            (index < MOST_SETS).then_some((index, target))
        });
        *self.known.entry(state).or_insert(found)
    }

    /// Where the characters outside ASCII lead from `state`, if all to one place.
    fn wide(&mut self, state: StateId) -> Option<StateId> {
        if let Some(&known) = self.character_targets.get(&state) {
            return known;
        }
        let common = self.follow_characters(state);
        self.character_targets.insert(state, common);
        common
    }

    fn follow_characters(&mut self, state: StateId) -> Option<StateId> {
        let mut common = None;
        for lead in 0xc2..=0xf4u8 {
            let after = self.dfa.next(state, lead);
            // The second byte rules out overlong forms, surrogates and what is past U+10FFFF.
            let seconds = match lead {
                0xe0 => 0xa0..=0xbf,
                0xed => 0x80..=0x9f,
                0xf0 => 0x90..=0xbf,
                0xf4 => 0x80..=0x8f,
                _ => 0x80..=0xbf,
            };
            let mut previous = None;
            // All bytes lead from the dead state to itself, so one of them is enough to look at.
            let seconds = seconds.take(if after == DEAD { 1 } else { usize::MAX });
            for next in seconds.map(|second| self.dfa.next(after, second)) {
                if previous.replace(next) == Some(next) {
                    continue;
                }
                let end = self.tail(next, lead.leading_ones() - 2)?;
                if *common.get_or_insert(end) != end {
                    return None;
                }
            }
        }
        common
    }

    fn tail(&mut self, state: StateId, bytes: u32) -> Option<StateId> {
        if bytes == 0 || state == DEAD {
            return Some(state);
        } else if let Some(&known) = self.tails.get(&(state, bytes)) {
            return known;
        }
        let first = self.tail(self.dfa.next(state, 0x80), bytes - 1);
        let common = first.filter(|_| {
            (0x81..=0xbf).all(|byte| self.tail(self.dfa.next(state, byte), bytes - 1) == first)
        });
        self.tails.insert((state, bytes), common);
        common
    }
}
