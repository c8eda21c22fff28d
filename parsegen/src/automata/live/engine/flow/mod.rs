//! Keeps the least solution of a system of equations between token sets, as the equations change.
//!
//! A node's value is the union of its own tokens and the values of its inputs. New tokens are
//! simply pushed forward. Removing a token is harder, and is the job of [`losses`].
//!
//! A *meet* is a node whose value is the intersection of its inputs. Only meets may use a meet, and
//! they must not form a cycle.

mod losses;
mod matrix;

use std::mem::take;

use shiftwork_common::id_type;

use super::work_list::{Id, Summary, WorkList, make_room, remove_from};
use crate::model::grammar::{TokenId, TokenSet};
use matrix::{Matrix, Span};

id_type! {
    /// A set in a [`Flow`].
    pub struct NodeId;
}

impl Id for NodeId {
    fn position(self) -> usize {
        self.index()
    }
}

#[derive(Clone, Debug, Default)]
struct Node {
    /// A row of the matrix, without the zeros at its end.
    own: Box<[u64]>,
    /// In order.
    inputs: Vec<NodeId>,
    users: Vec<NodeId>,
}

/// The small facts about a node. They are kept apart from it, so that more fit in the cache.
#[derive(Clone, Copy, Debug, Default)]
struct Marks {
    is_meet: bool,
    is_watched: bool,
    is_released: bool,
    /// Where it has gained tokens that its users have yet to get.
    gained: Span,
    /// The tokens that have joined or left it since the owner last heard of it.
    change: Summary,
    /// The row of the tokens that this `settle` has found a source for, if there are any.
    proof: Option<u32>,
}

#[derive(Clone, Debug, Default)]
pub struct Flow {
    nodes: Vec<Node>,
    marks: Vec<Marks>,
    values: Matrix,
    free: Vec<NodeId>,
    released: Vec<NodeId>,
    /// The nodes whose `gained` is not empty.
    grown: WorkList<NodeId>,
    /// Nodes, each with an input that it has lost, or with itself if it owns less than it did.
    cuts: Vec<(NodeId, NodeId)>,
    to_verify: WorkList<NodeId>,
    stale_meets: WorkList<NodeId>,
    searched: WorkList<NodeId>,
    changed: WorkList<NodeId>,
    /// Room for one row.
    scratch: Vec<u64>,
}

impl Flow {
    /// A node with no tokens and no inputs.
    pub fn add(&mut self, is_meet: bool) -> NodeId {
        let node = self.free.pop().unwrap_or_else(|| {
            make_room(&mut self.nodes);
            self.nodes.push(Node::default());
            make_room(&mut self.marks);
            self.marks.push(Marks::default());
            self.values.add_row();
            NodeId::new(self.nodes.len() - 1)
        });
        self.marks[node.index()].is_meet = is_meet;
        node
    }

    pub fn has(&self, node: NodeId, token: TokenId) -> bool {
        self.values.has(node, token)
    }

    /// Adds the value of `node` to `tokens`.
    pub fn add_to(&self, node: NodeId, tokens: &mut TokenSet) {
        self.values.add_to(node, tokens);
    }

    /// Has [`next_change`](Self::next_change) tell of `node` from now on.
    pub fn watch(&mut self, node: NodeId) {
        self.marks[node.index()].is_watched = true;
    }

    /// A watched node whose value has changed, and the tokens that have joined or left it. The
    /// owner must take all of these after each `settle`.
    pub fn next_change(&mut self) -> Option<(NodeId, Summary)> {
        let node = self.changed.pop()?;
        Some((node, take(&mut self.marks[node.index()].change)))
    }

    /// Gives up a node. Its users must be released or defined anew before the next `settle`.
    pub fn release(&mut self, node: NodeId) {
        for input in take(&mut self.nodes[node.index()].inputs) {
            remove_from(&mut self.nodes[input.index()].users, &node);
        }
        self.marks[node.index()].is_released = true;
        self.released.push(node);
    }

    /// Replaces a node's equation.
    pub fn define(&mut self, id: NodeId, own: &TokenSet, inputs: &mut Vec<NodeId>) {
        self.set_own(id, own);
        inputs.retain(|&input| input != id);
        inputs.sort_unstable();
        inputs.dedup();
        let node = &mut self.nodes[id.index()];
        if node.inputs == *inputs {
            return;
        }
        // Both lists are sorted, so one pass finds the inputs that came and went.
        let mut old = take(&mut node.inputs);
        let mut remaining = old.iter().copied().peekable();
        for &input in inputs.iter() {
            while let Some(lost) = remaining.next_if(|&other| other < input) {
                self.disconnect(id, lost);
            }
            if remaining.next_if_eq(&input).is_none() {
                self.connect(id, input);
            }
        }
        remaining.for_each(|lost| self.disconnect(id, lost));
        old.clone_from(inputs);
        self.nodes[id.index()].inputs = old;
    }

    fn set_own(&mut self, id: NodeId, tokens: &TokenSet) {
        let mut own = take(&mut self.scratch);
        self.values.encode(tokens, &mut own);
        let old = &mut self.nodes[id.index()].own;
        if **old != *own {
            // Tokens that the node no longer owns stay in its value until they are checked, since
            // an input may supply them too.
            if old.len() > own.len() || old.iter().zip(&own).any(|(old, new)| old & !new != 0) {
                self.cuts.push((id, id));
            }
            *old = own[..].into();
            own.iter().enumerate().for_each(|(column, &bits)| self.offer(id, column, bits));
        }
        self.scratch = own;
    }

    /// Adds to a node's equation.
    pub fn add_input(&mut self, id: NodeId, input: NodeId) {
        let inputs = &mut self.nodes[id.index()].inputs;
        if let (Err(index), true) = (inputs.binary_search(&input), input != id) {
            make_room(inputs);
            inputs.insert(index, input);
            self.connect(id, input);
        }
    }

    /// Takes an input out of a node's equation, if it is there.
    pub fn remove_input(&mut self, id: NodeId, input: NodeId) {
        let inputs = &mut self.nodes[id.index()].inputs;
        if let Ok(index) = inputs.binary_search(&input) {
            inputs.remove(index);
            self.disconnect(id, input);
        }
    }

    fn connect(&mut self, id: NodeId, input: NodeId) {
        self.nodes[input.index()].users.push(id);
        if self.marks[id.index()].is_meet {
            return self.stale_meets.push(id);
        }
        for column in 0..self.values.width() {
            self.offer(id, column, self.values.get(input, column));
        }
    }

    fn disconnect(&mut self, id: NodeId, input: NodeId) {
        remove_from(&mut self.nodes[input.index()].users, &id);
        match self.marks[id.index()].is_meet {
            true => self.stale_meets.push(id),
            false => self.cuts.push((id, input)),
        }
    }

    /// Tells a node that an input has the tokens `bits` of `column`. A meet that has them all
    /// cannot change by that.
    #[inline]
    fn offer(&mut self, id: NodeId, column: usize, bits: u64) {
        let new = bits & !self.values.get(id, column);
        if new != 0 {
            self.gain(id, column, new);
        }
    }

    fn gain(&mut self, id: NodeId, column: usize, new: u64) {
        let marks = &mut self.marks[id.index()];
        if marks.is_meet {
            return self.stale_meets.push(id);
        }
        marks.gained.include(column);
        self.grown.push(id);
        self.flip(id, column, new);
    }

    /// Adds those of `bits` that a node lacks, and removes those that it has.
    #[inline]
    fn flip(&mut self, id: NodeId, column: usize, bits: u64) {
        self.values.row_mut(id)[column] ^= bits;
        let marks = &mut self.marks[id.index()];
        if marks.is_watched && bits != 0 {
            let only = Summary::Only(self.values.token(column, bits));
            marks.change.add(if bits.is_power_of_two() { only } else { Summary::Several });
            self.changed.push(id);
        }
    }

    /// Makes every value right.
    pub fn settle(&mut self) {
        self.spread_gains();
        self.remove_tokens_without_source();
        // Meets feed nothing but meets, so they can wait until all the unions are right.
        while let Some(id) = self.stale_meets.pop() {
            self.intersect(id);
        }
        for node in self.released.drain(..) {
            debug_assert!(self.nodes[node.index()].users.is_empty());
            self.nodes[node.index()] = Node::default();
            self.marks[node.index()] = Marks::default();
            self.values.row_mut(node).fill(0);
            self.free.push(node);
        }
    }

    fn spread_gains(&mut self) {
        while let Some(id) = self.grown.pop() {
            let users = take(&mut self.nodes[id.index()].users);
            for column in take(&mut self.marks[id.index()].gained).columns() {
                let bits = self.values.get(id, column);
                users.iter().for_each(|&user| self.offer(user, column, bits));
            }
            self.nodes[id.index()].users = users;
        }
    }

    fn intersect(&mut self, id: NodeId) {
        let (mut common, inputs) = (take(&mut self.scratch), &self.nodes[id.index()].inputs);
        common.clear();
        common.resize(self.values.width(), if inputs.is_empty() { 0 } else { u64::MAX });
        for &input in inputs {
            common.iter_mut().zip(self.values.row(input)).for_each(|(all, word)| *all &= word);
        }
        if common != self.values.row(id) {
            for (column, bits) in common.iter().enumerate() {
                self.flip(id, column, bits ^ self.values.get(id, column));
            }
            self.stale_meets.extend(self.nodes[id.index()].users.iter().copied());
        }
        self.scratch = common;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The random grammars of the other tests have too few tokens to need a second column.
    #[test]
    fn wide_values_equal_those_of_repeating_unions_until_nothing_changes() {
        const NODES: usize = 9;
        for mut random in shiftwork_random::seeds(60) {
            let mut flow = Flow::default();
            let nodes = Vec::from_iter((0..NODES).map(|_| flow.add(false)));
            let meet = flow.add(true);
            flow.define(meet, &TokenSet::new(), &mut nodes[..2].to_vec());
            nodes.iter().for_each(|&node| flow.watch(node));
            let mut equations = vec![(TokenSet::new(), Vec::new()); NODES];
            let mut before = vec![TokenSet::new(); NODES];
            for _ in 0..30 {
                for _ in 0..random.usize(1..4) {
                    let tokens =
                        (0..random.usize(..3)).map(|_| TokenId::new(random.usize(..14) * 47));
                    let own = TokenSet::from_iter(tokens);
                    let inputs = Vec::from_iter(
                        (0..random.usize(..3)).map(|_| nodes[random.usize(..NODES)]),
                    );
                    let node = random.usize(..NODES);
                    flow.define(nodes[node], &own, &mut inputs.clone());
                    equations[node] = (own, inputs);
                }
                flow.settle();

                let mut expected = Vec::from_iter(equations.iter().map(|it| it.0.clone()));
                for node in (0..NODES).cycle().take(NODES * NODES) {
                    for input in &equations[node].1 {
                        let value = expected[input.index()].clone();
                        expected[node].union_with(&value);
                    }
                }
                let changes = Vec::from_iter(std::iter::from_fn(|| flow.next_change()));
                let value = |node| {
                    let mut tokens = TokenSet::new();
                    flow.add_to(node, &mut tokens);
                    tokens
                };
                assert_eq!(value(meet), expected[0].intersection(&expected[1]));
                for (&node, (old, new)) in nodes.iter().zip(before.iter().zip(&expected)) {
                    assert_eq!(value(node), *new);
                    let mut differing = TokenSet::new();
                    differing.add_difference(old, new);
                    let is_told = |token| {
                        [Summary::Only(token), Summary::Several]
                            .iter()
                            .any(|&it| changes.contains(&(node, it)))
                    };
                    assert!(
                        differing
                            .iter()
                            .all(|it| is_told(it) && flow.has(node, it) == new.contains(it))
                    );
                }
                before = expected;
            }
        }
    }
}
