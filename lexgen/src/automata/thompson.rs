//! Turns patterns into an NFA over bytes by Thompson's construction.
//!
//! The piece for each part of a pattern has one start state, which no edge enters, and one end
//! state, which no edge leaves. So two pieces are joined by making the end of one the start of the
//! other.

use shiftwork_common::{IndexMap, IndexSet, PushAll, id_type};

use super::utf8::{self, Encoding};
use crate::model::pattern::{Alphabet, ByteSet, ByteSetId, ClassId, Operation};
use crate::model::rule::RuleId;

id_type! {
    /// A state of an [`Nfa`].
    pub struct NodeId;
}

/// A transition.
#[derive(Clone, Copy, Debug)]
pub struct Edge {
    /// The bytes that it reads, or `None` for ε.
    pub label: Option<ByteSetId>,
    /// Where it leads.
    pub target: NodeId,
}

/// A state.
#[derive(Clone, Debug)]
pub struct Node {
    /// What leaves it.
    pub edges: Vec<Edge>,
    /// The pattern that it was built for.
    pub rule: RuleId,
    /// Whether that pattern ends here.
    pub accepts: bool,
}

/// A nondeterministic automaton for all patterns of a scanner.
#[derive(Clone, Debug)]
pub struct Nfa {
    /// The states.
    pub nodes: Vec<Node>,
    /// The labels.
    pub byte_sets: Vec<ByteSet>,
    /// The ways in. Each is the start states of the patterns that apply there.
    pub entries: Vec<Vec<NodeId>>,
}

/// The NFA would have more states than allowed.
#[derive(Debug)]
pub struct TooLarge;

#[derive(Clone, Copy)]
struct Piece {
    start: NodeId,
    end: NodeId,
}

/// Adds patterns to an NFA.
pub struct Builder {
    alphabet: Alphabet,
    nodes: Vec<Node>,
    /// States whose edges went to another when two pieces were joined, to be used again.
    free: Vec<NodeId>,
    encodings: IndexMap<ClassId, Encoding>,
    rule: RuleId,
    limit: usize,
    allows_empty_heads: bool,
}

impl Builder {
    /// A builder for patterns over `alphabet`, which makes at most `limit` states.
    pub fn new(alphabet: Alphabet, limit: usize) -> Self {
        Self {
            alphabet,
            nodes: Vec::new(),
            free: Vec::new(),
            encodings: IndexMap::default(),
            rule: RuleId::new(0),
            limit,
            allows_empty_heads: false,
        }
    }

    /// Lets a head match nothing before its tail, as it may in flex.
    pub fn allow_empty_heads(&mut self) {
        self.allows_empty_heads = true;
    }

    /// Adds `head` followed by `tail`, and returns its start. Before a tail, the head must match
    /// something, or the token would be empty.
    pub fn add(
        &mut self,
        rule: RuleId,
        head: &[Operation],
        tail: Option<&[Operation]>,
    ) -> Result<NodeId, TooLarge> {
        self.rule = rule;
        let mut piece = self.build(head, false)?;
        if let Some(tail) = tail {
            let start =
                if self.allows_empty_heads { piece.start } else { self.first_steps(piece.start) };
            let tail = self.build(tail, false)?;
            piece = self.join(Piece { start, ..piece }, tail);
        }
        self.nodes[piece.end.index()].accepts = true;
        Ok(piece.start)
    }

    /// Adds a pattern that matches the bytes of `operations` last to first.
    pub fn add_reversed(
        &mut self,
        rule: RuleId,
        operations: &[Operation],
    ) -> Result<NodeId, TooLarge> {
        self.rule = rule;
        let piece = self.build(operations, true)?;
        self.nodes[piece.end.index()].accepts = true;
        Ok(piece.start)
    }

    /// The automaton, with its states numbered as they are met from the entries.
    pub fn finish(mut self, mut entries: Vec<Vec<NodeId>>) -> Nfa {
        let mut numbers: Vec<Option<NodeId>> = vec![None; self.nodes.len()];
        let mut order: Vec<NodeId> = Vec::new();
        let mut number = |node: &mut NodeId, order: &mut Vec<NodeId>| {
            *node = *numbers[node.index()].get_or_insert_with(|| {
                order.push(*node);
                NodeId::new(order.len() - 1)
            });
        };
        let mut nodes = Vec::new();
        for start in entries.iter_mut().flatten() {
            number(start, &mut order);
            while let Some(old) = order.get(nodes.len()) {
                let old = &mut self.nodes[old.index()];
                let mut node = Node { edges: std::mem::take(&mut old.edges), ..*old };
                node.edges.iter_mut().for_each(|edge| number(&mut edge.target, &mut order));
                nodes.push(node);
            }
        }
        Nfa { nodes, byte_sets: self.alphabet.byte_sets().to_vec(), entries }
    }

    fn node(&mut self) -> NodeId {
        let node = self.free.pop().unwrap_or_else(|| {
            self.nodes.push(Node { edges: Vec::new(), rule: self.rule, accepts: false });
            NodeId::new(self.nodes.len() - 1)
        });
        self.nodes[node.index()].rule = self.rule;
        node
    }

    fn link(&mut self, from: NodeId, label: Option<ByteSetId>, target: NodeId) {
        self.nodes[from.index()].edges.push(Edge { label, target });
    }

    fn join(&mut self, left: Piece, right: Piece) -> Piece {
        self.nodes[left.end.index()].edges =
            std::mem::take(&mut self.nodes[right.start.index()].edges);
        self.free.push(right.start);
        Piece { start: left.start, end: right.end }
    }

    fn build(&mut self, operations: &[Operation], reversed: bool) -> Result<Piece, TooLarge> {
        let mut pieces: Vec<Piece> = Vec::new();
        let pop = |pieces: &mut Vec<Piece>| pieces.pop().expect("operators have their operands");
        for &operation in operations {
            if operation == Operation::Concatenate {
                let (right, left) = (pop(&mut pieces), pop(&mut pieces));
                pieces.push(if reversed { self.join(right, left) } else { self.join(left, right) });
                continue;
            }
            let (start, end) = (self.node(), self.node());
            match operation {
                Operation::Empty | Operation::Concatenate => self.link(start, None, end),
                Operation::Bytes(set) => self.link(start, Some(set), end),
                Operation::Characters(class) => {
                    self.characters(class, Piece { start, end }, reversed)
                }
                Operation::Alternate => {
                    for inner in [pop(&mut pieces), pop(&mut pieces)].into_iter().rev() {
                        self.link(start, None, inner.start);
                        self.link(inner.end, None, end);
                    }
                }
                Operation::Star | Operation::Plus | Operation::Optional => {
                    let inner = pop(&mut pieces);
                    self.link(start, None, inner.start);
                    if operation != Operation::Optional {
                        self.link(inner.end, None, inner.start);
                    }
                    self.link(inner.end, None, end);
                    if operation != Operation::Plus {
                        self.link(start, None, end);
                    }
                }
            }
            pieces.push(Piece { start, end });
            if self.nodes.len() > self.limit {
                return Err(TooLarge);
            }
        }
        Ok(pop(&mut pieces))
    }

    fn characters(&mut self, class: ClassId, piece: Piece, reversed: bool) {
        let encoding = std::mem::take(self.encodings.or_insert_with(class, |_| {
            utf8::encode(&self.alphabet.class(class).clone(), &mut self.alphabet)
        }));
        let (first, last) =
            if reversed { (piece.start, piece.end) } else { (piece.end, piece.start) };
        let mut nodes = vec![first];
        nodes.push_all((2..encoding.len()).map(|_| self.node()));
        nodes.push(last);
        for (&node, edges) in nodes.iter().zip(&encoding) {
            for &(label, target) in edges {
                let (from, to) =
                    if reversed { (nodes[target], node) } else { (node, nodes[target]) };
                self.link(from, Some(label), to);
            }
        }
        self.encodings.insert(class, encoding);
    }

    /// A state that goes where `start` goes, but only by reading a byte.
    fn first_steps(&mut self, start: NodeId) -> NodeId {
        let (mut seen, mut pending, mut steps) = (IndexSet::default(), vec![start], Vec::new());
        while let Some(node) = pending.pop() {
            for &edge in &self.nodes[node.index()].edges {
                if edge.label.is_some() {
                    steps.push(edge);
                } else if seen.insert(edge.target) {
                    pending.push(edge.target);
                }
            }
        }
        let node = self.node();
        self.nodes[node.index()].edges = steps;
        node
    }
}
