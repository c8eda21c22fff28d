//! Builds the smallest acyclic automaton that accepts the UTF-8 encodings of a set of characters.
//!
//! The encodings come as sorted sequences of byte ranges. So each state is complete before the next
//! is begun, and can be merged with an equal one at once. This is the method for sorted input of
//! Daciuk, Mihov, Watson and Watson, "Incremental Construction of Minimal Acyclic Finite-State
//! Automata" (2000).

use regex_syntax::hir::ClassUnicode;
use regex_syntax::utf8::{Utf8Range, Utf8Sequences};
use shiftwork_common::{Collect, IndexMap};

use crate::model::pattern::{Alphabet, ByteSet, ByteSetId};

/// The edges of each state. The first state is the end, and the last is the start.
pub(super) type Encoding = Vec<Vec<(ByteSetId, usize)>>;

struct Builder<'a> {
    alphabet: &'a mut Alphabet,
    states: Encoding,
    known: IndexMap<Vec<(ByteSetId, usize)>, usize>,
    /// The ranges of the latest sequence, and the finished edges of the state before each.
    path: Vec<Utf8Range>,
    open: [Vec<(ByteSet, usize)>; 4],
}

pub(super) fn encode(class: &ClassUnicode, alphabet: &mut Alphabet) -> Encoding {
    let mut builder = Builder {
        alphabet,
        states: vec![Vec::new()],
        known: IndexMap::default(),
        path: Vec::new(),
        open: Default::default(),
    };
    for sequence in class.iter().flat_map(|range| Utf8Sequences::new(range.start(), range.end())) {
        let ranges = sequence.as_slice();
        let shared = builder.path.iter().zip(ranges).take_while(|(old, new)| old == new).count();
        builder.close_down_to(shared);
        builder.path.extend(&ranges[shared..]);
    }
    builder.close_down_to(0);
    let start = builder.edges(0);
    builder.states.push(start);
    builder.states
}

impl Builder<'_> {
    /// Finishes the states of the path that lie deeper than `depth`.
    fn close_down_to(&mut self, depth: usize) {
        let mut target = 0;
        while self.path.len() > depth {
            let level = self.path.len() - 1;
            let bytes: ByteSet = (self.path[level].start..=self.path[level].end).collect();
            self.path.pop();
            match self.open[level].iter_mut().find(|edge| edge.1 == target) {
                Some(edge) => edge.0 = edge.0 | bytes,
                None => self.open[level].push((bytes, target)),
            }
            if level > depth {
                let edges = self.edges(level);
                target = *self.known.or_insert_with(edges, |edges| {
                    self.states.push(edges.clone());
                    self.states.len() - 1
                });
            }
        }
    }

    fn edges(&mut self, level: usize) -> Vec<(ByteSetId, usize)> {
        self.open[level]
            .drain(..)
            .map(|(bytes, target)| (self.alphabet.intern(bytes), target))
            .collect_vec()
    }
}
