//! Removes the tokens that have lost their source.
//!
//! A token that one input no longer supplies may have another source, and the nodes of a cycle can
//! seem to supply it to each other. So the token is first searched for backwards, and it is removed,
//! and its users checked, only if no node owns it. This is the idea of the Backward/Forward
//! algorithm of Motik, Nenov, Piro and Horrocks (2015), applied to whole sets at once.

use std::mem::take;

use super::matrix::Tokens;
use super::{Flow, NodeId};

/// What the searches of one `settle` share.
struct Search {
    /// The tokens for which the search in hand has found no source yet.
    wanted: Tokens,
    /// The nodes on its way, each with the number of its inputs that have been looked at.
    path: Vec<(NodeId, usize)>,
    /// The tokens that any node has lost.
    lost: Tokens,
    /// The nodes upstream of which some token has been found. Thousands of searches may come to one
    /// node that has a thousand inputs, and only the first has to go through those.
    proved: Vec<NodeId>,
    /// For each of those, a row with the tokens that it owns or is proved to have.
    proofs: Vec<u64>,
}

impl Flow {
    /// No value may be too small, since a search follows only the inputs that have a token.
    pub(super) fn remove_tokens_without_source(&mut self) {
        if self.cuts.is_empty() {
            return;
        }
        let width = self.values.width();
        let (wanted, lost) = (Tokens::new(width), Tokens::new(width));
        let (path, proved, proofs) = Default::default();
        let search = &mut Search { wanted, path, lost, proved, proofs };
        for (id, source) in take(&mut self.cuts) {
            if !self.marks[id.index()].is_released {
                for column in 0..width {
                    let supplied = self.values.get(source, column);
                    search.wanted.add(column, supplied & self.values.get(id, column));
                }
                self.verify(id, search);
                // An earlier search may have taken tokens out of `source`.
                self.to_verify.push(id);
            }
        }
        // Any other node can lose only what an input has lost, so `lost` grows no more.
        while let Some(id) = self.to_verify.pop() {
            for column in search.lost.columns() {
                search.wanted.add(column, search.lost.get(column) & self.values.get(id, column));
            }
            self.verify(id, search);
        }
        search.proved.iter().for_each(|id| self.marks[id.index()].proof = None);
    }

    /// Withdraws those of the wanted tokens that no node upstream of `id` owns. The search is depth
    /// first, since an input that has a token nearly always leads straight to a source.
    fn verify(&mut self, id: NodeId, search: &mut Search) {
        if search.wanted.is_empty() {
            return;
        }
        self.visit(id, search);
        while let Some((node, done)) = search.path.last_mut().filter(|_| !search.wanted.is_empty())
        {
            let inputs = &self.nodes[node.index()].inputs[*done..];
            let is_lead = |&input: &NodeId| {
                search.wanted.meets(&self.values, input) && !self.searched.contains(input)
            };
            match inputs.iter().position(is_lead) {
                Some(lead) => {
                    *done += lead + 1;
                    self.visit(inputs[lead], search);
                }
                None => _ = search.path.pop(),
            }
        }
        if !search.wanted.is_empty() {
            self.withdraw(&search.wanted);
            for column in search.wanted.columns() {
                search.lost.add(column, search.wanted.get(column));
            }
            search.wanted.clear();
        }
        search.path.clear();
        self.searched.clear();
    }

    /// Adds a node to the path. The tokens that it owns or is proved to have are no longer wanted,
    /// and are proved for the nodes before it.
    fn visit(&mut self, id: NodeId, search: &mut Search) {
        let (width, proof) = (self.values.width(), self.marks[id.index()].proof);
        for column in search.wanted.columns() {
            let sourced = match proof {
                Some(row) => search.proofs[row as usize * width + column],
                None => self.nodes[id.index()].own.get(column).copied().unwrap_or(0),
            };
            let found = sourced & search.wanted.get(column);
            if found == 0 {
                continue;
            }
            search.wanted.remove(column, found);
            for &(earlier, _) in &search.path {
                let row = *self.marks[earlier.index()].proof.get_or_insert_with(|| {
                    search.proved.push(earlier);
                    search.proofs.extend_from_slice(&self.nodes[earlier.index()].own);
                    search.proofs.resize(search.proved.len() * width, 0);
                    search.proved.len() as u32 - 1
                });
                search.proofs[row as usize * width + column] |= found;
            }
        }
        self.searched.push(id);
        search.path.push((id, 0));
    }

    /// Removes `lost` from all the nodes that a failed search visited, and has their users checked.
    /// None of those nodes can have a source for the tokens, or the search would have found it.
    fn withdraw(&mut self, lost: &Tokens) {
        for index in 0.. {
            let Some(id) = self.searched.get(index) else { break };
            for column in lost.columns() {
                self.flip(id, column, lost.get(column) & self.values.get(id, column));
            }
        }
        for id in self.searched.iter() {
            for &user in &self.nodes[id.index()].users {
                if lost.meets(&self.values, user) {
                    match self.marks[user.index()].is_meet {
                        true => self.stale_meets.push(user),
                        false => self.to_verify.push(user),
                    }
                }
            }
        }
    }
}
