//! Minimizes a DFA by Hopcroft's partition refinement.
//!
//! Most edges of a scanner lead to the dead state. They are left out, which is sound because every
//! block of the first partition is used as a splitter. For minimization in time that depends only
//! on the remaining edges, see Valmari and Lehtinen, "Efficient Minimization of DFAs with Partial
//! Transition Functions" (2008).
//!
//! In the result, the states that accept come last, and classes of bytes that the merged states no
//! longer tell apart are joined.

use shiftwork_common::sort::sort_by_key;
use shiftwork_common::{Collect, IndexMap};

use super::dfa::{DEAD, Dfa, StateId};

/// The minimal DFA that accepts the same rule as `dfa` after every input.
pub fn minimize(dfa: &Dfa) -> Dfa {
    merge_classes(quotient(dfa, &refine(dfa)))
}

/// The blocks of states that no input tells apart.
fn refine(dfa: &Dfa) -> Partition {
    let incoming = Incoming::new(dfa);
    let mut partition = Partition::new(dfa, &incoming.can_accept(dfa));
    let mut sources: Vec<Vec<StateId>> = vec![Vec::new(); dfa.width];
    // A block that splits keeps its number for the larger half, so going through the numbers in
    // order uses just the splitters that Hopcroft's rule asks for.
    let mut splitter = 1;
    while let Some(block) = partition.blocks.get(splitter) {
        for &state in &partition.states[block.start..block.end] {
            for &(source, class) in incoming.of(state) {
                sources[usize::from(class)].push(source);
            }
        }
        for sources in sources.iter_mut().filter(|sources| !sources.is_empty()) {
            partition.split(sources);
            sources.clear();
        }
        splitter += 1;
    }
    partition
}

/// The edges of a DFA by target.
struct Incoming {
    starts: Vec<usize>,
    edges: Vec<(StateId, u8)>,
}

impl Incoming {
    fn new(dfa: &Dfa) -> Self {
        let mut starts = vec![0; dfa.accepts.len() + 1];
        for target in &dfa.transitions {
            starts[target.index()] += 1;
        }
        starts[DEAD.index()] = 0;
        for index in 1..starts.len() {
            starts[index] += starts[index - 1];
        }
        let mut edges = vec![(DEAD, 0); starts[dfa.accepts.len()]];
        for source in dfa.states() {
            for (class, &target) in dfa.row(source).iter().enumerate() {
                if target != DEAD {
                    starts[target.index()] -= 1;
                    edges[starts[target.index()]] = (source, class as u8);
                }
            }
        }
        Self { starts, edges }
    }

    fn of(&self, state: StateId) -> &[(StateId, u8)] {
        &self.edges[self.starts[state.index()]..self.starts[state.index() + 1]]
    }

    /// For each state, whether an accepting one can be reached from it.
    fn can_accept(&self, dfa: &Dfa) -> Vec<bool> {
        let mut can: Vec<bool> = dfa.accepts.iter().map(Option::is_some).collect_vec();
        let mut pending: Vec<StateId> =
            dfa.states().filter(|state| can[state.index()]).collect_vec();
        while let Some(state) = pending.pop() {
            for &(source, _) in self.of(state) {
                if !std::mem::replace(&mut can[source.index()], true) {
                    pending.push(source);
                }
            }
        }
        can
    }
}

/// A stretch of [`Partition::states`], of which the first `marked` are about to be split off.
#[derive(Clone, Copy)]
struct Block {
    start: usize,
    end: usize,
    marked: usize,
}

/// The states in blocks. Block 0 holds those that are as good as dead.
struct Partition {
    states: Vec<StateId>,
    place: Vec<usize>,
    block: Vec<usize>,
    blocks: Vec<Block>,
    touched: Vec<usize>,
}

impl Partition {
    fn new(dfa: &Dfa, can_accept: &[bool]) -> Self {
        let key = |state: &StateId| (can_accept[state.index()], dfa.accept(*state));
        let mut states: Vec<StateId> = dfa.states().collect_vec();
        sort_by_key(&mut states, key);
        let (mut place, mut block, mut blocks) =
            (vec![0; states.len()], vec![0; states.len()], Vec::new());
        let mut start = 0;
        for members in states.chunk_by(|left, right| key(left) == key(right)) {
            for (index, state) in (start..).zip(members) {
                (place[state.index()], block[state.index()]) = (index, blocks.len());
            }
            blocks.push(Block { start, end: start + members.len(), marked: 0 });
            start += members.len();
        }
        Self { states, place, block, blocks, touched: Vec::new() }
    }

    /// Separates `marked` from the rest of each block that it cuts.
    fn split(&mut self, marked: &[StateId]) {
        for &state in marked {
            let number = self.block[state.index()];
            let block = &mut self.blocks[number];
            if block.marked == 0 {
                self.touched.push(number);
            }
            let (from, to) = (self.place[state.index()], block.start + block.marked);
            block.marked += 1;
            self.states.swap(from, to);
            (self.place[self.states[from].index()], self.place[state.index()]) = (from, to);
        }
        while let Some(number) = self.touched.pop() {
            let Block { start, end, marked } = self.blocks[number];
            let mut halves = [
                Block { start, end: start + marked, marked: 0 },
                Block { start: start + marked, end, marked: 0 },
            ];
            if 2 * marked > end - start {
                halves.reverse();
            }
            let [smaller, larger] = halves;
            self.blocks[number] = larger;
            if smaller.start < smaller.end {
                for state in &self.states[smaller.start..smaller.end] {
                    self.block[state.index()] = self.blocks.len();
                }
                self.blocks.push(smaller);
            }
        }
    }
}

/// One state for each block, in the order in which `dfa` first has them.
fn quotient(dfa: &Dfa, partition: &Partition) -> Dfa {
    let mut seen = vec![false; partition.blocks.len()];
    let is_first =
        |state: &StateId| !std::mem::replace(&mut seen[partition.block[state.index()]], true);
    let mut kept: Vec<StateId> = dfa.states().filter(is_first).collect_vec();
    sort_by_key(&mut kept, |&state| dfa.accept(state).is_some());
    let mut numbers = vec![DEAD; partition.blocks.len()];
    for (number, state) in kept.iter().enumerate() {
        numbers[partition.block[state.index()]] = StateId::new(number);
    }
    let renamed = |state: &StateId| numbers[partition.block[state.index()]];
    let mut transitions = Vec::with_capacity(kept.len() * dfa.width);
    for &state in &kept {
        transitions.extend(dfa.row(state).iter().map(renamed));
    }
    Dfa {
        transitions,
        accepts: kept.iter().map(|&state| dfa.accept(state)).collect_vec(),
        entries: dfa.entries.iter().map(renamed).collect_vec(),
        ..*dfa
    }
}

fn merge_classes(dfa: Dfa) -> Dfa {
    let column = |class| dfa.transitions.chunks(dfa.width).map(|row| row[class]).collect();
    let columns: Vec<Vec<StateId>> = (0..dfa.width).map(column).collect_vec();
    let (mut known, mut kept) = (IndexMap::default(), Vec::new());
    let merged: Vec<u8> = (columns.iter().enumerate())
        .map(|(class, column)| {
            *known.or_insert_with(column, |_| {
                kept.push(class);
                (kept.len() - 1) as u8
            })
        })
        .collect_vec();
    let mut transitions = Vec::with_capacity(dfa.accepts.len() * kept.len());
    for row in dfa.transitions.chunks(dfa.width) {
        transitions.extend(kept.iter().map(|&class| row[class]));
    }
    Dfa {
        classes: dfa.classes.map(|class| merged[usize::from(class)]),
        width: kept.len(),
        transitions,
        ..dfa
    }
}
