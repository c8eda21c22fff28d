//! A DFA's transitions, grouped as compiled code wants them.
//!
//! Text is known to be valid UTF-8. So where every character outside ASCII leads to one state, the
//! bytes of such a character need no checking, and `[^"]*` is a run over all bytes but one.

use rustc_hash::FxHashMap;

use crate::automaton::{DEAD, Dfa, StateId};
use crate::pattern::ByteSet;

/// Bytes that lead to one place.
pub(super) struct Way {
    pub(super) bytes: ByteSet,
    /// Whether the byte starts a character, all of which is stepped over.
    pub(super) is_wide: bool,
    /// `None` if only the tables can tell.
    pub(super) target: Option<StateId>,
}

pub(super) struct View<'a> {
    dfa: &'a Dfa,
    is_text: bool,
    /// Where a number of continuation bytes lead from a state, if always to one place.
    tails: FxHashMap<(StateId, u32), Option<StateId>>,
}

impl<'a> View<'a> {
    pub(super) fn new(dfa: &'a Dfa, is_text: bool) -> Self {
        Self { dfa, is_text, tails: FxHashMap::default() }
    }

    /// The bytes on which `state` loops.
    pub(super) fn run(&mut self, state: StateId) -> ByteSet {
        let run: ByteSet =
            (0..=u8::MAX).filter(|&byte| self.dfa.next(state, byte) == state).collect();
        if self.is_text && self.wide(state) == Some(state) { run | ByteSet::HIGH } else { run }
    }

    /// If `state` does not accept and only one byte leads on from it: that byte, and where to.
    pub(super) fn only_way(&self, state: StateId) -> Option<(u8, StateId)> {
        let mut live = (0..=u8::MAX)
            .map(|byte| (byte, self.dfa.next(state, byte)))
            .filter(|way| way.1 != DEAD);
        let only = live.next().filter(|way| way.1 != state && (way.0.is_ascii() || !self.is_text));
        only.filter(|_| live.next().is_none() && self.dfa.accept(state).is_none())
    }

    /// The live transitions of `state` on the bytes of `among`.
    pub(super) fn ways(&mut self, state: StateId, among: ByteSet) -> Vec<Way> {
        let mut ways: Vec<Way> = Vec::new();
        for byte in among.iter().filter(|byte| byte.is_ascii() || !self.is_text) {
            let target = Some(self.dfa.next(state, byte));
            match ways.iter_mut().find(|way| way.target == target) {
                Some(way) => way.bytes.insert(byte),
                None => {
                    ways.push(Way { bytes: ByteSet::from_iter([byte]), is_wide: false, target })
                }
            }
        }
        if self.is_text && !(among & ByteSet::HIGH).is_empty() {
            ways.push(Way {
                bytes: among & ByteSet::HIGH,
                is_wide: true,
                target: self.wide(state),
            });
        }
        ways.retain(|way| way.target != Some(DEAD));
        ways
    }

    /// Where the characters outside ASCII lead from `state`, if all to one place.
    fn wide(&mut self, state: StateId) -> Option<StateId> {
        let mut common = None;
        for lead in 0xc2..=0xf4u8 {
            // The second byte rules out overlong forms, surrogates and what is past U+10FFFF.
            let seconds = match lead {
                0xe0 => 0xa0..=0xbf,
                0xed => 0x80..=0x9f,
                0xf0 => 0x90..=0xbf,
                0xf4 => 0x80..=0x8f,
                _ => 0x80..=0xbf,
            };
            for second in seconds {
                let end = self.tail(
                    self.dfa.next(self.dfa.next(state, lead), second),
                    lead.leading_ones() - 2,
                )?;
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
