//! Makes the tables with which the runtime matches a node's children against [`Pattern`]s.
//!
//! This is the subset construction, run from right to left. A state is the set of positions at which
//! the child that was read last can stand, given all the children after it. `README.md` has an
//! example.

use shiftwork_common::sort::{group_by_key, sorted_set};
use shiftwork_common::{Collect, IndexMap, PushAll};
use shiftwork_runtime::__private::views::NO_MORE_PARTS;

use super::pattern::{BEGIN, Budget, Pattern, TooLarge};
use crate::model::numbering::Numbering;

/// The rows of the runtime's `Backward` DFA.
pub type Backward = Vec<[u32; 3]>;

/// The tables of the runtime's `Shape`.
pub struct Shape {
    pub backward: Backward,
    pub forward: Vec<[u32; 4]>,
}

/// How many of a node's children a DFA reads.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reading {
    /// It stops when only one pattern is left, because the node is known to match some pattern.
    UntilDecided,
    All,
}

/// The index of a pattern, and a position in it.
type Member = (usize, usize);

/// The DFA that tells which of `patterns` a node matches. If it matches several, the first wins.
pub fn choice(
    patterns: &[Pattern<'_>],
    reading: Reading,
    numbering: &Numbering,
    budget: &mut Budget,
) -> Result<Backward, TooLarge> {
    Ok(subsets(patterns, reading, numbering, budget)?.0)
}

/// The tables that give each child its position in `pattern`, and so its field. `owners` has the
/// field of each position. Where a child could stand at several, it gets the leftmost.
pub fn shape(
    pattern: &Pattern<'_>,
    owners: &[usize],
    numbering: &Numbering,
    budget: &mut Budget,
) -> Result<Shape, TooLarge> {
    let (backward, states) =
        subsets(std::slice::from_ref(pattern), Reading::All, numbering, budget)?;
    let mut forward = Vec::new();
    // The start state stands for no child.
    for (state, members) in (backward[0][0]..).zip(&states).skip(1) {
        for &(_, position) in members {
            let row = |&before| [before as u32, state, position as u32, owners[position] as u32];
            forward.push_all(pattern.positions[position].previous.iter().map(row));
        }
    }
    let mut forward = sorted_set(forward);
    forward.dedup_by_key(|row| [row[0], row[1]]);
    Ok(Shape { backward, forward })
}

/// The rows of the DFA, and the members of each of its states.
fn subsets(
    patterns: &[Pattern<'_>],
    reading: Reading,
    numbering: &Numbering,
    budget: &mut Budget,
) -> Result<(Backward, Vec<Vec<Member>>), TooLarge> {
    let start: Vec<Member> = patterns.iter().map(Pattern::end).enumerate().collect_vec();
    let (mut states, mut numbers, mut rows) = (vec![start], IndexMap::default(), Vec::new());
    // The numbers below those of the states stand for the patterns.
    let number = |index: usize| (patterns.len() + index) as u32;
    let mut index = 0;
    while let Some(members) = states.get(index) {
        let mut moves = Vec::new();
        for &(pattern, position) in members {
            let positions = &patterns[pattern].positions;
            budget.pay(positions[position].previous.len())?;
            moves.push_all(positions[position].previous.iter().map(|&before| match before {
                BEGIN => (NO_MORE_PARTS, (pattern, before)),
                _ => (numbering.of(positions[before].symbol), (pattern, before)),
            }));
        }
        for (kind, members) in group_by_key(sorted_set(moves)) {
            let first = members[0].0;
            let is_decided =
                reading == Reading::UntilDecided && members.iter().all(|it| it.0 == first);
            let target = match kind == NO_MORE_PARTS || is_decided {
                true => first as u32,
                false => *numbers.or_insert_with(members, |members| {
                    states.push(members.clone());
                    number(states.len() - 1)
                }),
            };
            rows.push([number(index), kind, target]);
        }
        index += 1;
    }
    Ok((rows, states))
}
