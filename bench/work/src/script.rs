//! The syntax tree of `script.y`, and the actions that build it. `script.h` has the same nodes for
//! the C peers, so that all contestants allocate, walk and free alike.

use crate::{length, mix, number};

pub type Node = Box<Contents>;

/// Children are chained from the last to the first.
pub struct Contents {
    /// What the checksum of the subtree starts from.
    label: u64,
    last: Option<Node>,
    previous: Option<Node>,
}

#[inline]
fn node(label: u64) -> Node {
    Box::new(Contents { label, last: None, previous: None })
}

#[inline]
pub fn list() -> Node {
    node(6)
}

#[inline]
pub fn push(mut parent: Node, mut child: Node) -> Node {
    // Assigning would call the code that drops a subtree, for a field that is empty.
    std::mem::forget(std::mem::replace(&mut child.previous, parent.last.take()));
    parent.last = Some(child);
    parent
}

#[inline]
pub fn definition(name: &str, value: Node) -> Node {
    push(node(length(name)), value)
}

#[inline]
pub fn choice(test: Node, yes: Node, no: Node) -> Node {
    push(push(push(node(7), test), yes), no)
}

#[inline]
pub fn repetition(test: Node, body: Node) -> Node {
    push(push(node(8), test), body)
}

#[inline]
pub fn result(value: Node) -> Node {
    push(node(9), value)
}

#[inline]
pub fn binary(operator: u8, left: Node, right: Node) -> Node {
    push(push(node(operator.into()), left), right)
}

#[inline]
pub fn negation(operand: Node) -> Node {
    push(node(10), operand)
}

#[inline]
pub fn call(name: &str, mut arguments: Node) -> Node {
    arguments.label = length(name);
    arguments
}

#[inline]
pub fn variable(name: &str) -> Node {
    node(length(name))
}

#[inline]
pub fn constant(digits: &str) -> Node {
    node(number(digits))
}

/// Walks the tree and frees it. The seeded input is only a few levels deep.
pub fn checksum(tree: Node) -> u64 {
    fold(0, Some(tree))
}

fn fold(mut sum: u64, mut next: Option<Node>) -> u64 {
    while let Some(node) = next {
        let Contents { label, last, previous } = *node;
        (sum, next) = (mix(sum, fold(label, last)), previous);
    }
    sum
}
