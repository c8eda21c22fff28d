//! Finds which alternative a node is, and which of its children a method of its view gives.
//!
//! The *parts* of a node are its children without trivia and skipped input. Recovery makes up
//! tokens where it must, so the parts of a nonterminal always match one of its rules. The one
//! exception is the root of a parse that was given up, and no view is made of that.
//!
//! The note in parsegen's `output/rust/plan/views/README.md` explains the tables.

use alloc::vec::Vec;

use super::SyntaxNode;
use crate::token::{ERROR, Numbered};

/// A DFA that reads the kinds of a node's parts, from the last to the first. Each row is
/// `[state, kind, target]`, and the rows are sorted. The first state is the start. A target that is
/// less than it ends the reading, and is the number of an alternative.
pub type Backward = [[u32; 3]];

/// What a [`Backward`] DFA reads after the first part.
pub const NO_MORE_PARTS: u32 = u32::MAX;

/// What a [`Shape`] has for the position before the first part.
pub const BEFORE_ALL: u32 = 0;

/// The tables that give each part of a node to a field, for a rule that has notation.
#[derive(Debug)]
pub struct Shape {
    /// Gives each part a state, which sums up that part and those after it.
    pub backward: &'static Backward,
    /// Sorted rows of `[position of the part before, state, position, field]`.
    pub forward: &'static [[u32; 4]],
}

/// The message for a fault in Shiftwork itself, which no input can cause.
pub const BROKEN: &str = "a view is made only of a node that matches its rule";

fn parts<N: SyntaxNode>(node: N) -> impl Iterator<Item = N> {
    node.last_to_first().filter(|child| !child.is_trivia() && !child.is_skipped())
}

/// The row that starts with `key`.
fn row<const WIDTH: usize>(rows: &[[u32; WIDTH]], key: [u32; 2]) -> Option<[u32; WIDTH]> {
    rows.binary_search_by_key(&key, |row| [row[0], row[1]]).ok().map(|index| rows[index])
}

/// The number of the alternative that `node` is, unless its parts match none. It reads no more of
/// them than `table` asks for.
pub fn alternative<N: SyntaxNode>(node: N, table: &Backward) -> Option<u32> {
    let (start, mut parts) = (table[0][0], parts(node));
    let mut state = start;
    while state >= start {
        let kind = parts.next().map_or(NO_MORE_PARTS, |part| part.kind().number());
        [_, _, state] = row(table, [state, kind])?;
    }
    Some(state)
}

/// The part of `node` that has `distance` others after it.
pub fn part<N: SyntaxNode>(node: N, distance: usize) -> N {
    parts(node).nth(distance).expect(BROKEN)
}

/// The parts of `node` that belong to `field`, in order.
pub fn field<N: SyntaxNode>(node: N, shape: &'static Shape, field: u32) -> impl Iterator<Item = N> {
    let (mut state, mut position) = (shape.backward[0][0], BEFORE_ALL);
    let with_state = |part: N| {
        [_, _, state] = row(shape.backward, [state, part.kind().number()]).expect(BROKEN);
        (part, state)
    };
    let parts: Vec<(N, u32)> = parts(node).map(with_state).collect();
    parts.into_iter().rev().filter_map(move |(part, state)| {
        let [_, _, next, owner] = row(shape.forward, [position, state]).expect(BROKEN);
        position = next;
        (owner == field).then_some(part)
    })
}

/// The one part of a `field` that every node of its shape has.
pub fn required<N: SyntaxNode>(node: N, shape: &'static Shape, field: u32) -> N {
    self::field(node, shape, field).next().expect(BROKEN)
}

/// Whether `node` is anything but a token that a repair has inserted. The token `error` is never in
/// the input, but it shows where an `error` rule was used, so it counts as present.
pub fn is_present<N: SyntaxNode>(node: &N) -> bool {
    !node.is_missing() || node.kind().number() == ERROR
}

/// The items of a recursive list, in order. They are the parts that have one of `kinds`, in `list`
/// and in the shorter lists within it.
pub fn items<N: SyntaxNode>(list: N, kinds: &'static [u32]) -> impl Iterator<Item = N> {
    let (own, mut pending) = (list.kind().number(), alloc::vec![list]);
    let is_list = move |node: &N| node.kind().number() == own;
    let is_item = |node: &N| kinds.contains(&node.kind().number());
    core::iter::from_fn(move || {
        while let Some(list) = pending.pop_if(|last| is_list(last)) {
            pending.extend(parts(list).filter(|part| is_list(part) || is_item(part)));
        }
        pending.pop()
    })
}
