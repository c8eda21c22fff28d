//! The longest match at one place, by the tables, in linear time over the whole input.
//!
//! A match may read far past its end and then back up, and the next match may do so again: `a*b`
//! beside `a` takes quadratic time on a run of `a`. Reps ("Maximal-munch tokenization in linear
//! time", 1998) remembers what came of each pair of state and position. We start remembering only
//! once the bytes read in vain outnumber the input, and only at every [`STRIDE`]th position, so
//! ordinary input pays one addition per match that backs up.

use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::vec::Vec;

use super::tables::{Cut, DEAD, ScanTables};

const STRIDE: usize = 32;

/// What running the DFA found.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Walk {
    /// The last accepting state, or [`DEAD`] if there was none.
    pub(crate) accepted: u32,
    /// Where that state was reached.
    pub(crate) end: usize,
    /// The last state. It is dead unless the input ran out.
    pub(crate) state: u32,
    /// Where the DFA stopped.
    pub(crate) reach: usize,
}

impl Walk {
    #[inline(always)]
    pub(crate) fn from(state: u32, at: usize) -> Self {
        Self { accepted: DEAD, end: at, state, reach: at }
    }

    /// Runs on until the DFA dies or `input` ends.
    #[inline(always)]
    pub(crate) fn over(mut self, tables: &ScanTables<'_>, input: &[u8]) -> Self {
        while let Some(&byte) = input.get(self.reach) {
            self.state = tables.next(self.state, byte);
            if self.state == DEAD {
                break;
            }
            self.reach += 1;
            if tables.is_accepting(self.state) {
                (self.accepted, self.end) = (self.state, self.reach);
            }
        }
        self
    }
}

/// Keeps backing up from taking quadratic time.
#[derive(Clone, Debug, Default)]
pub(crate) struct Guard {
    wasted: usize,
    memo: Option<Box<Memo>>,
}

#[derive(Clone, Debug, Default)]
struct Memo {
    /// For each checkpoint from the one numbered `first` on: the states in which walks have passed
    /// it, in order, each with what came of that walk.
    walks: VecDeque<Vec<(u32, Walk)>>,
    first: usize,
    /// Where the current walk has made entries in `walks`, which wait for its outcome.
    passed: Vec<[usize; 2]>,
    /// How far any walk has read. Once tokens get there, the memo has served its turn.
    furthest: usize,
}

impl Guard {
    /// Whether matches must go through [`walk`](Self::walk), and not through a shortcut.
    #[inline(always)]
    pub(crate) fn is_armed(&self) -> bool {
        self.memo.is_some()
    }

    /// Runs the DFA from `state` at `start`.
    #[inline(always)]
    pub(crate) fn walk(
        &mut self,
        tables: &ScanTables<'_>,
        input: &[u8],
        start: usize,
        state: u32,
    ) -> Walk {
        match &mut self.memo {
            None => Walk::from(state, start).over(tables, input),
            Some(memo) => memo.walk(tables, input, Walk::from(state, start)),
        }
    }

    /// Takes note that the DFA read up to `reach` for a token that ends at `end`.
    #[inline(always)]
    pub(crate) fn account(&mut self, end: usize, reach: usize, input_length: usize) {
        if let Some(memo) = &mut self.memo {
            memo.furthest = memo.furthest.max(reach);
            if end >= memo.furthest {
                self.memo = None;
            }
        } else if reach > end + STRIDE {
            self.wasted += reach - end;
            if self.wasted > 2 * input_length {
                self.memo = Some(Box::new(Memo { furthest: reach, ..Memo::default() }));
            }
        }
    }
}

impl Memo {
    #[cold]
    fn walk(&mut self, tables: &ScanTables<'_>, input: &[u8], mut walk: Walk) -> Walk {
        while self.first <= walk.reach / STRIDE && self.walks.pop_front().is_some() {
            self.first += 1;
        }
        self.first = self.first.max(walk.reach / STRIDE + 1);
        loop {
            let number = walk.reach / STRIDE + 1;
            let checkpoint = number * STRIDE;
            walk = walk.over(tables, &input[..checkpoint.min(input.len())]);
            if walk.reach < checkpoint {
                break;
            }
            // An action may have given back input whose checkpoints are forgotten already.
            let Some(index) = number.checked_sub(self.first) else { continue };
            if index == self.walks.len() {
                self.walks.push_back(Vec::with_capacity(1));
            }
            match self.walks[index].binary_search_by_key(&walk.state, |entry| entry.0) {
                Ok(place) => {
                    let known = self.walks[index][place].1;
                    let is_longer = known.accepted != DEAD && known.end > checkpoint;
                    let longest = if is_longer { known } else { walk };
                    walk = Walk { accepted: longest.accepted, end: longest.end, ..known };
                    break;
                }
                Err(place) => {
                    self.walks[index].insert(place, (walk.state, walk));
                    self.passed.push([index, place]);
                }
            }
        }
        while let Some([index, place]) = self.passed.pop() {
            self.walks[index][place].1 = walk;
        }
        walk
    }
}

/// The length of the token in `text`, which a rule with this `cut` matched.
#[inline]
pub(crate) fn token_length(tables: &ScanTables<'_>, cut: Cut, text: &[u8]) -> usize {
    match cut {
        Cut::Whole => text.len(),
        Cut::Head(length) => length as usize,
        Cut::Tail(length) => text.len() - length as usize,
        Cut::Search { head, reversed_tail } => longest_head(tables, head, reversed_tail, text),
    }
}

/// Marks where a head can end, then walks the tail backwards to the first mark at which it can
/// start. Taking the last end of a head alone, as flex does, goes wrong where the two overlap.
fn longest_head(tables: &ScanTables<'_>, head: u32, reversed_tail: u32, text: &[u8]) -> usize {
    let (mut on_stack, mut on_heap) = ([0u64; 16], Vec::new());
    let words = text.len() / 64 + 1;
    let marks = on_stack.get_mut(..words).unwrap_or_else(|| {
        on_heap.resize(words, 0);
        &mut on_heap
    });
    let mut state = head;
    for (length, &byte) in (1..).zip(text) {
        state = tables.next(state, byte);
        marks[length / 64] |= u64::from(tables.is_accepting(state)) << (length % 64);
    }
    let (mut state, mut length) = (reversed_tail, text.len());
    while length > 0
        && !(tables.is_accepting(state) && marks[length / 64] >> (length % 64) & 1 == 1)
    {
        length -= 1;
        state = tables.next(state, text[length]);
    }
    length
}
