//! Keeps the least solution of a system of equations between token sets, as the equations change.
//!
//! A node's value is the union of its own tokens and the values of its inputs. New tokens are
//! simply pushed forward. Removing a token is harder, because it may have another source, and
//! because the nodes of a cycle can seem to supply it to each other. So the token is first searched
//! for backwards, and it is removed, and its users checked, only if no node owns it. This is the
//! idea of the Backward/Forward algorithm of Motik, Nenov, Piro and Horrocks (2015), applied to
//! whole sets at once.
//!
//! Many edits add or remove just one token, such as a keyword, but in thousands of sets. So where a
//! change is known to be about one token, only that token's bit is looked at.
//!
//! A *meet* is a node whose value is the intersection of its inputs. Only meets may use a meet, and
//! they must not form a cycle.

use std::mem::take;

use shiftwork_common::id_type;

use super::work_list::{Id, WorkList, make_room, remove_from};
use crate::model::grammar::{TokenId, TokenSet};

id_type! {
    /// A set in a [`Flow`].
    pub struct NodeId;
}

impl Id for NodeId {
    fn position(self) -> usize {
        self.index()
    }
}

/// Sums up some tokens.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Summary {
    #[default]
    Nothing,
    Only(TokenId),
    Several,
}

impl Summary {
    fn of(tokens: &TokenSet) -> Self {
        Self::Nothing.with(tokens.iter())
    }

    #[inline]
    fn with(mut self, mut tokens: impl Iterator<Item = TokenId>) -> Self {
        while self != Self::Several
            && let Some(token) = tokens.next()
        {
            let is_alone = self == Self::Nothing || self == Self::Only(token);
            self = if is_alone { Self::Only(token) } else { Self::Several };
        }
        self
    }

    /// Whether `set` has any of `tokens`, which are among those that this sums up.
    #[inline]
    fn meets(self, tokens: &TokenSet, set: &TokenSet) -> bool {
        if let Self::Only(token) = self { set.contains(token) } else { set.intersects(tokens) }
    }
}

#[derive(Clone, Debug, Default)]
struct Node {
    value: TokenSet,
    own: TokenSet,
    /// The part of `value` that may have lost its source.
    unverified: TokenSet,
    /// In order.
    inputs: Vec<NodeId>,
    users: Vec<NodeId>,
    is_meet: bool,
    /// The tokens that have joined or left `value` since the owner last heard of this node.
    change: Summary,
    /// Where in [`Flow::proved`] it is, if it is there.
    proof: Option<u32>,
}

impl Node {
    /// Adds `tokens` to the value, and tells whether any was new.
    #[inline]
    fn gain(&mut self, tokens: &TokenSet) -> bool {
        let is_new = !tokens.is_subset(&self.value);
        if is_new {
            self.change = self.change.with(tokens.difference(&self.value));
            self.value.union_with(tokens);
        }
        is_new
    }
}

#[derive(Clone, Debug, Default)]
pub struct Flow {
    nodes: Vec<Node>,
    free: Vec<NodeId>,
    released: Vec<NodeId>,
    grown: WorkList<NodeId>,
    to_verify: WorkList<NodeId>,
    stale_meets: WorkList<NodeId>,
    searched: WorkList<NodeId>,
    /// The tokens for which this `settle` has found a source upstream of a node. Thousands of searches
    /// may come to one node that has a thousand inputs, and only the first has to go through those.
    proved: Vec<(NodeId, TokenSet)>,
    changed: WorkList<NodeId>,
}

impl Flow {
    /// A node with no tokens and no inputs.
    pub fn add(&mut self, is_meet: bool) -> NodeId {
        let node = self.free.pop().unwrap_or_else(|| {
            make_room(&mut self.nodes);
            self.nodes.push(Node::default());
            NodeId::new(self.nodes.len() - 1)
        });
        self.nodes[node.index()].is_meet = is_meet;
        node
    }

    pub fn value(&self, node: NodeId) -> &TokenSet {
        &self.nodes[node.index()].value
    }

    /// A node whose value has changed, and the tokens that have joined or left it. The owner must
    /// take all of these after each `settle`.
    pub fn next_change(&mut self) -> Option<(NodeId, Summary)> {
        let node = self.changed.pop()?;
        Some((node, take(&mut self.nodes[node.index()].change)))
    }

    /// Gives up a node. Its users must be released or defined anew before the next `settle`.
    pub fn release(&mut self, node: NodeId) {
        for input in take(&mut self.nodes[node.index()].inputs) {
            remove_from(&mut self.nodes[input.index()].users, &node);
        }
        self.released.push(node);
    }

    /// Replaces a node's equation.
    pub fn define(&mut self, id: NodeId, own: &TokenSet, inputs: &mut Vec<NodeId>) {
        inputs.retain(|&input| input != id);
        inputs.sort_unstable();
        inputs.dedup();
        let node = &mut self.nodes[id.index()];
        if node.own != *own {
            // Tokens that the node no longer owns stay in its value until they are checked, since
            // an input may supply them too.
            node.own.subtract(own);
            if node.unverified.union_with(&node.own) {
                self.to_verify.push(id);
            }
            node.own.clone_from(own);
            if node.gain(own) {
                self.grown.push(id);
            }
        }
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
        let (node, source) = pair(&mut self.nodes, id, input);
        source.users.push(id);
        if node.is_meet {
            self.stale_meets.push(id);
        } else if node.gain(&source.value) {
            self.grown.push(id);
        }
    }

    fn disconnect(&mut self, id: NodeId, input: NodeId) {
        let (node, source) = pair(&mut self.nodes, id, input);
        remove_from(&mut source.users, &id);
        if node.is_meet {
            self.stale_meets.push(id);
        } else if node.unverified.union_with(&source.value) {
            self.to_verify.push(id);
        }
    }

    /// Makes every value right.
    pub fn settle(&mut self) {
        for node in self.released.drain(..) {
            debug_assert!(self.nodes[node.index()].users.is_empty());
            self.nodes[node.index()] = Node::default();
            self.free.push(node);
        }
        // Gains go first: the search for a source relies on no value being too small.
        while let Some(id) = self.grown.pop() {
            self.changed.push(id);
            let (users, gained) =
                (take(&mut self.nodes[id.index()].users), self.nodes[id.index()].change);
            for &user in &users {
                let node = &self.nodes[user.index()];
                if node.is_meet {
                    self.stale_meets.push(user);
                } else if !matches!(gained, Summary::Only(token) if node.value.contains(token)) {
                    let (node, source) = pair(&mut self.nodes, user, id);
                    self.grown.extend(node.gain(&source.value).then_some(user));
                }
            }
            self.nodes[id.index()].users = users;
        }
        while let Some(id) = self.to_verify.pop() {
            let lost = self.without_source(id);
            if !lost.is_empty() {
                self.withdraw(&lost);
            }
            self.searched.clear();
        }
        take(&mut self.proved).into_iter().for_each(|(id, _)| self.nodes[id.index()].proof = None);
        // Meets feed nothing but meets, so they can wait until all the unions are right.
        while let Some(id) = self.stale_meets.pop() {
            let node = &self.nodes[id.index()];
            let mut values = node.inputs.iter().map(|&input| self.value(input));
            let mut common = values.next().cloned().unwrap_or_default();
            values.for_each(|value| common.intersect_with(value));
            if common != node.value {
                self.stale_meets.extend(node.users.iter().copied());
                self.changed.push(id);
                let node = &mut self.nodes[id.index()];
                let differing =
                    common.difference(&node.value).chain(node.value.difference(&common));
                node.change = node.change.with(differing);
                node.value = common;
            }
        }
    }

    /// Returns those of a node's unverified tokens that no node upstream of it owns. The search is
    /// depth first, since an input that has a token nearly always leads straight to a source.
    fn without_source(&mut self, id: NodeId) -> TokenSet {
        let mut wanted = take(&mut self.nodes[id.index()].unverified);
        wanted.intersect_with(self.value(id));
        // The nodes on the way, each with the number of its inputs that have been looked at.
        let (mut path, mut next, mut summary) = (Vec::new(), Some(id), Summary::Several);
        loop {
            if let Some(node) = next {
                self.searched.push(node);
                if self.take_sourced(node, &mut wanted, &path) || path.is_empty() {
                    summary = Summary::of(&wanted);
                }
                path.push((node, 0));
            }
            let Some((node, done)) = path.last_mut().filter(|_| !wanted.is_empty()) else {
                return wanted;
            };
            let inputs = &self.nodes[node.index()].inputs[*done..];
            let is_lead = |&input: &NodeId| {
                !self.searched.contains(input) && summary.meets(&wanted, self.value(input))
            };
            let lead = inputs.iter().position(is_lead);
            next = lead.map(|lead| inputs[lead]);
            match lead {
                Some(lead) => *done += lead + 1,
                None => _ = path.pop(),
            }
        }
    }

    /// Takes out of `wanted` the tokens that a node owns or is proved to have, and tells whether there
    /// were any. They are then proved for the nodes on the `path` to it, too.
    fn take_sourced(
        &mut self,
        id: NodeId,
        wanted: &mut TokenSet,
        path: &[(NodeId, usize)],
    ) -> bool {
        let node = &self.nodes[id.index()];
        let proved = node.proof.map_or(&node.own, |index| &self.proved[index as usize].1);
        if !proved.intersects(wanted) {
            return false;
        }
        let found = proved.intersection(wanted);
        wanted.subtract(&found);
        for &(id, _) in path {
            let node = &mut self.nodes[id.index()];
            let index = *node.proof.get_or_insert_with(|| {
                self.proved.push((id, node.own.clone()));
                self.proved.len() as u32 - 1
            });
            self.proved[index as usize].1.union_with(&found);
        }
        true
    }

    /// Removes `lost` from all the nodes that a failed search visited, and has their users checked.
    /// None of those nodes can have a source for the tokens, or the search would have found it.
    fn withdraw(&mut self, lost: &TokenSet) {
        let summary = Summary::of(lost);
        let losers: Vec<NodeId> =
            self.searched.iter().filter(|&id| summary.meets(lost, self.value(id))).collect();
        for id in &losers {
            let node = &mut self.nodes[id.index()];
            node.value.subtract(lost);
            node.change = node.change.with(lost.iter());
        }
        for id in losers {
            self.changed.push(id);
            let users = take(&mut self.nodes[id.index()].users);
            for &user in &users {
                let node = &mut self.nodes[user.index()];
                if node.is_meet {
                    self.stale_meets.push(user);
                } else if summary.meets(lost, &node.value) {
                    match summary {
                        Summary::Only(token) => node.unverified.insert(token),
                        _ => _ = node.unverified.union_with(lost),
                    }
                    self.to_verify.push(user);
                }
            }
            self.nodes[id.index()].users = users;
        }
    }
}

fn pair(nodes: &mut [Node], first: NodeId, second: NodeId) -> (&mut Node, &mut Node) {
    let both = nodes.get_disjoint_mut([first.index(), second.index()]);
    let [first, second] = both.expect("no node is its own input");
    (first, second)
}
