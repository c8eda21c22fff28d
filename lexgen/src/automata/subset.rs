//! Turns an NFA into a DFA by the subset construction.
//!
//! Bytes that no edge tells apart form one class. A DFA state is identified by those of its NFA
//! states that read a byte or accept, since the rest of its ε-closure makes no difference. If the
//! same edges of a state read several classes, their target is worked out only once.

use std::rc::Rc;

use shiftwork_common::sort::{sort_by_key, sorted_set};
use shiftwork_common::{Collect, IndexMap, Progress, PushAll};

use super::dfa::{DEAD, Dfa, StateId};
use super::thompson::{Nfa, NodeId};
use crate::model::limits::Limit;
use crate::model::pattern::ByteSet;
use crate::model::rule::RuleId;

/// For each state that the limit allows, this many NFA states may be stored or visited.
const WORK_PER_STATE: usize = 240;

/// A DFA, and what each of its states stands for.
#[derive(Debug)]
pub struct Subsets {
    /// The automaton.
    pub dfa: Dfa,
    /// The NFA states of each state that read a byte or accept, ascending.
    pub sets: Vec<Rc<[NodeId]>>,
}

impl Subsets {
    /// Lists all the rules that end in each state, best first, and makes each state accept the
    /// index of its list. Minimising then keeps apart the states that `REJECT` can tell apart.
    pub(crate) fn accept_lists(&mut self, nfa: &Nfa) -> Vec<Vec<RuleId>> {
        let (mut lists, mut known) = (Vec::new(), IndexMap::default());
        for (accept, set) in self.dfa.accepts.iter_mut().zip(&self.sets).filter(|it| it.0.is_some())
        {
            let mut list: Vec<RuleId> = accepted(nfa, set).collect_vec();
            sort_by_key(&mut list, |&rule| rule);
            *accept = Some(*known.or_insert_with(list, |list| {
                lists.push(list.clone());
                RuleId::new(lists.len() - 1)
            }));
        }
        lists
    }
}

/// The DFA would pass this limit, most of all because of this rule.
#[derive(Debug)]
pub(crate) struct TooLarge(pub(crate) Limit, pub(crate) RuleId);

/// The DFA of `nfa`, with at most `limit` states.
pub(crate) fn subset(nfa: &Nfa, limit: usize, progress: Progress) -> Result<Subsets, TooLarge> {
    let (classes, width) = byte_classes(&nfa.byte_sets);
    let classes_of = |set: &ByteSet| {
        set.iter().map(|byte| classes[usize::from(byte)]).collect::<ByteSet>().iter().collect_vec()
    };
    let mut moves = Moves::new(nfa.byte_sets.iter().map(classes_of).collect_vec(), width);
    let mut states = States::new(nfa);
    let entries = nfa.entries.iter().map(|starts| states.find(starts)).collect_vec();

    let mut transitions = Vec::new();
    let mut next = 0;
    while let Some(set) = states.sets.get(next).cloned() {
        moves.follow(nfa, &set, &mut states, &mut transitions);
        if states.sets.len() > limit.saturating_add(1) {
            return Err(TooLarge(Limit::DfaStates, states.most_varied_rule()));
        } else if states.work / WORK_PER_STATE > limit {
            return Err(TooLarge(Limit::DfaWork, states.most_varied_rule()));
        }
        next += 1;
        progress.count(next, "DFA states");
    }
    let accepts = states.sets.iter().map(|set| accepted(nfa, set).min()).collect_vec();
    Ok(Subsets { dfa: Dfa { classes, width, transitions, accepts, entries }, sets: states.sets })
}

/// The rules that end in `set`.
pub(crate) fn accepted(nfa: &Nfa, set: &[NodeId]) -> impl Iterator<Item = RuleId> {
    set.iter()
        .map(|node| &nfa.nodes[node.index()])
        .filter(|node| node.accepts)
        .map(|node| node.rule)
}

/// The coarsest partition of the bytes of which each set is a union, numbered by first byte.
fn byte_classes(sets: &[ByteSet]) -> ([u8; 256], usize) {
    let mut blocks = vec![!ByteSet::EMPTY];
    for &set in sets {
        let mut unseen = set;
        let mut index = 0;
        while !unseen.is_empty() {
            let inside = blocks[index] & set;
            if !inside.is_empty() {
                unseen = unseen & !inside;
                if inside != blocks[index] {
                    blocks[index] = blocks[index] & !set;
                    blocks.push(inside);
                }
            }
            index += 1;
        }
    }
    sort_by_key(&mut blocks, |block| block.iter().next());
    let mut classes = [0; 256];
    for (block, class) in blocks.iter().zip(0..=u8::MAX) {
        block.iter().for_each(|byte| classes[usize::from(byte)] = class);
    }
    (classes, blocks.len())
}

/// The DFA states found so far.
struct States<'a> {
    nfa: &'a Nfa,
    sets: Vec<Rc<[NodeId]>>,
    by_set: IndexMap<Rc<[NodeId]>, StateId>,
    /// Spares the closure of targets that have been seen before.
    by_targets: IndexMap<Box<[NodeId]>, StateId>,
    /// For each NFA state, the last closure that reached it.
    reached: Vec<usize>,
    work: usize,
}

impl<'a> States<'a> {
    fn new(nfa: &'a Nfa) -> Self {
        let dead: Rc<[NodeId]> = Rc::new([]);
        let by_set = IndexMap::from_iter([(dead.clone(), DEAD)]);
        Self {
            nfa,
            sets: vec![dead],
            by_set,
            by_targets: IndexMap::default(),
            reached: vec![0; nfa.nodes.len()],
            work: 0,
        }
    }

    /// The state for the ε-closure of `targets`.
    fn find(&mut self, targets: &[NodeId]) -> StateId {
        if let Some(&state) = self.by_targets.get(targets) {
            return state;
        }
        let closure = self.by_targets.len() + 1;
        let (mut pending, mut set) = (targets.to_vec(), Vec::new());
        while let Some(id) = pending.pop() {
            if std::mem::replace(&mut self.reached[id.index()], closure) != closure {
                let node = &self.nfa.nodes[id.index()];
                let before = pending.len();
                pending.extend(
                    node.edges.iter().filter(|edge| edge.label.is_none()).map(|edge| edge.target),
                );
                if node.accepts || pending.len() - before < node.edges.len() {
                    set.push(id);
                }
                self.work += 1;
            }
        }
        set.sort_unstable();
        let state = *self.by_set.or_insert_with(set.into(), |set| {
            self.sets.push(set.clone());
            StateId::new(self.sets.len() - 1)
        });
        self.by_targets.insert(targets.into(), state);
        state
    }

    /// The rule whose own NFA states occur in the most combinations, among the latest DFA states.
    fn most_varied_rule(&self) -> RuleId {
        let rule = |node: &NodeId| self.nfa.nodes[node.index()].rule;
        let latest = self.sets.iter().rev().take(1000);
        let parts: Vec<&[NodeId]> = latest
            .flat_map(|set| set.chunk_by(|left, right| rule(left) == rule(right)))
            .collect_vec();
        let parts = sorted_set(parts);
        let rules = parts.chunk_by(|left, right| rule(&left[0]) == rule(&right[0]));
        rules.max_by_key(|parts| parts.len()).map_or(RuleId::new(0), |parts| rule(&parts[0][0]))
    }
}

/// Works out one row of the DFA at a time.
struct Moves {
    /// The classes that each label reads.
    classes: Vec<Vec<u8>>,
    /// Where each label leads from the current state.
    targets: Vec<Vec<NodeId>>,
    /// For each class, the labels that read it, as a chain in `links`; 0 is the empty chain.
    chains: Vec<usize>,
    links: Vec<Link>,
}

#[derive(Clone, Copy, Default)]
struct Link {
    label: usize,
    rest: usize,
    /// The last chain that was made by adding a label to this one.
    extended: usize,
    state: Option<StateId>,
}

impl Moves {
    fn new(classes: Vec<Vec<u8>>, width: usize) -> Self {
        Self {
            targets: vec![Vec::new(); classes.len()],
            classes,
            chains: vec![0; width],
            links: Vec::new(),
        }
    }

    fn follow(
        &mut self,
        nfa: &Nfa,
        set: &[NodeId],
        states: &mut States<'_>,
        row: &mut Vec<StateId>,
    ) {
        let mut labels = Vec::new();
        for edge in set.iter().flat_map(|node| &nfa.nodes[node.index()].edges) {
            if let Some(label) = edge.label {
                labels.push_all(self.targets[label.index()].is_empty().then_some(label.index()));
                self.targets[label.index()].push(edge.target);
            }
        }
        labels.sort_unstable();

        self.chains.fill(0);
        self.links.clear();
        self.links.push(Link { state: Some(DEAD), ..Link::default() });
        for &label in &labels {
            let fresh = self.links.len();
            for &class in &self.classes[label] {
                let rest = self.chains[usize::from(class)];
                if self.links[rest].extended < fresh {
                    self.links[rest].extended = self.links.len();
                    self.links.push(Link { label, rest, ..Link::default() });
                }
                self.chains[usize::from(class)] = self.links[rest].extended;
            }
        }

        let mut targets = Vec::new();
        for &chain in &self.chains {
            let state = self.links[chain].state.unwrap_or_else(|| {
                targets.clear();
                let mut link = chain;
                while link != 0 {
                    targets.extend(&self.targets[self.links[link].label]);
                    link = self.links[link].rest;
                }
                states.work += targets.len() / 8;
                states.find(&targets)
            });
            self.links[chain].state = Some(state);
            row.push(state);
        }
        labels.into_iter().for_each(|label| self.targets[label].clear());
    }
}
