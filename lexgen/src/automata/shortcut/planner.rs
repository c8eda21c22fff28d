//! Unrolls a DFA into a [`Plan`], best first.
//!
//! Every branch starts out leading to the tables. The planner takes the likeliest such branch from
//! a priority queue and gives it a node, until the budget is spent. The plan is right at each step.

use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;
use shiftwork_common::for_each_component;
use shiftwork_common::sort::sort_by_key;

use super::input::Input;
use super::keywords;
use super::plan::{Branch, MOST_RANGES, Next, Node, Plan};
use super::view::{Edge, View};
use crate::automata::dfa::{DEAD, Dfa, StateId};
use crate::model::pattern::ByteSet;

/// How many branches a plan may have. It bounds the generated code and rustc's time.
const BUDGET: usize = 500;
/// How deep a loop is unrolled, and how deep code nests before it goes on at a shared node. It
/// bounds the recursion of those who walk a plan.
const DEEPEST: usize = 10;

/// A branch that leads to the tables until it is worked out.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Pending {
    /// A guess at how often it is taken: each node shares its own out among its branches.
    weight: u64,
    place: std::cmp::Reverse<(usize, usize)>,
    state: StateId,
}

/// Where a node stands in the unrolled tree.
#[derive(Clone, Copy, Default)]
struct Ancestry {
    /// The node above, if that is in the same component.
    parent: Option<usize>,
    /// The state that a jump back to it would stand for.
    state: Option<StateId>,
    /// How deep its code nests.
    depth: usize,
}

struct Planner<'a> {
    input: Input<'a>,
    view: View<'a>,
    plan: Plan,
    ancestry: Vec<Ancestry>,
    components: Vec<usize>,
    /// The node for each state at which a path has entered a component.
    entrances: FxHashMap<StateId, usize>,
    pending: BinaryHeap<Pending>,
    spent: usize,
}

/// Plans the shortcut of a scanner.
pub fn plan(input: Input<'_>) -> Plan {
    let view = View::new(input.dfa, input.is_text);
    let (plan, ancestry, entrances, pending) = Default::default();
    let components = components(input.dfa);
    let mut planner =
        Planner { input, view, plan, ancestry, components, entrances, pending, spent: 0 };
    for (index, &state) in input.start_states.iter().enumerate() {
        // Half of the budget is kept for what lies below the roots.
        if state != DEAD
            && planner.spent < BUDGET / 2
            && planner.plan.roots.iter().all(|root| root.0 != state)
        {
            // Most input is scanned in the first start condition.
            planner.root(state, if index < 2 { 1 << 62 } else { 1 << 60 });
        }
    }
    while let Some(Pending { weight, place: std::cmp::Reverse((parent, branch)), state }) =
        planner.pending.pop()
    {
        planner.plan.nodes[parent].branches[branch].next = planner.enter(parent, state, weight);
    }
    let Planner { plan, view, components, entrances, .. } = planner;
    // In this order every jump to a shared node goes forward, as a `break` to a label must.
    let mut shared = Vec::from_iter(entrances.into_iter().filter(|it| plan.nodes[it.1].is_shared));
    sort_by_key(&mut shared, |&(state, node)| (std::cmp::Reverse(components[state.index()]), node));
    Plan { characters: view.sets, shared: shared.into_iter().map(|it| it.1).collect(), ..plan }
}

impl Planner<'_> {
    /// A token is never empty, so a start state neither accepts nor runs.
    fn root(&mut self, state: StateId, weight: u64) {
        let words = keywords::find(self.input, state);
        let taken = words.iter().fold(ByteSet::EMPTY, |all, word| all | word.first_bytes);
        let edges = self.view.edges(state, !taken);
        let root = self.add(Ancestry::default(), ByteSet::EMPTY, edges, Next::Tables, weight);
        self.plan.roots.push((state, root));
        for word in words {
            let table =
                self.plan.keywords.iter().position(|known| *known == word.table).unwrap_or_else(
                    || {
                        self.plan.keywords.push(word.table);
                        self.plan.keywords.len() - 1
                    },
                );
            let is_regular = (word.irregular & ByteSet::HIGH).is_empty();
            let wide_run = self.wide_run(word.state, word.run).filter(|_| is_regular);
            let mut edges =
                self.view.edges(word.state, beyond(word.run, wide_run) & !word.irregular);
            let ends_word =
                |&byte: &u8| byte.is_ascii() && self.input.dfa.next(word.state, byte) == DEAD;
            let has_special_prefixes = !self.plan.keywords[table].special_prefixes.is_empty();
            let ending: ByteSet =
                word.irregular.iter().filter(ends_word).filter(|_| has_special_prefixes).collect();
            edges.push(Edge::narrow(word.irregular & !ending, None));
            edges.push(Edge { after_special_prefix: true, ..Edge::narrow(ending, None) });
            let node =
                self.add(Ancestry::default(), word.run, edges, Next::Keyword(table), weight / 4);
            self.plan.nodes[node].wide_run = wide_run;
            self.plan.nodes[root].branches.push(Branch {
                bytes: word.first_bytes,
                is_wide: false,
                characters: None,
                after_special_prefix: false,
                next: Next::Node(node),
            });
        }
    }

    /// What to do on reaching `state` from `parent`.
    fn enter(&mut self, parent: usize, entrance: StateId, weight: u64) -> Next {
        let above = self.ancestry[parent];
        let component = |state: StateId| self.components[state.index()];
        let inside =
            Some(parent).filter(|_| above.state.map(component) == Some(component(entrance)));
        let ancestors: Vec<usize> =
            std::iter::successors(inside, |&node| self.ancestry[node].parent).collect();
        // An edge back to an ancestor closes a loop. An edge into another component may share that
        // component's code, because no path leads back out of it to here.
        if let Some(&node) = ancestors.iter().find(|&&it| self.ancestry[it].state == Some(entrance))
        {
            self.plan.nodes[node].is_loop = true;
            return Next::Loop(node);
        } else if let (None, Some(&node)) = (inside, self.entrances.get(&entrance)) {
            self.plan.nodes[node].is_shared = true;
            return Next::Node(node);
        }
        let (expect, state) = self.view.chain(entrance);
        let run = self.view.run(state);
        let wide_run = self.wide_run(state, run);
        let (edges, otherwise) = (self.view.edges(state, beyond(run, wide_run)), self.stop(state));
        if expect.is_empty() && run.is_empty() && edges.is_empty() {
            return otherwise;
        } else if ancestors.len() >= DEEPEST || self.spent + edges.len() >= BUDGET {
            return Next::Tables;
        }
        let is_shared = inside.is_none() && above.depth >= DEEPEST;
        let depth = if is_shared { 0 } else { above.depth + 1 };
        let ancestry = Ancestry { parent: inside, state: Some(state), depth };
        let index = self.add(ancestry, run, edges, otherwise, weight);
        let node = &mut self.plan.nodes[index];
        (node.expect, node.wide_run, node.is_shared) = (expect, wide_run, is_shared);
        if inside.is_none() {
            self.entrances.insert(entrance, index);
        }
        Next::Node(index)
    }

    /// Characters join a run only if it is a vector run over some bytes.
    fn wide_run(&mut self, state: StateId, run: ByteSet) -> Option<usize> {
        (1..=MOST_RANGES).contains(&run.ranges().len()).then(|| self.view.wide_run(state))?
    }

    /// What to do when nothing more matches in `state`.
    fn stop(&self, state: StateId) -> Next {
        self.input
            .rule(state)
            .map_or(Next::Tables, |rule| Next::Done(self.input.outcomes[rule.index()]))
    }

    fn add(
        &mut self,
        ancestry: Ancestry,
        run: ByteSet,
        mut edges: Vec<Edge>,
        otherwise: Next,
        weight: u64,
    ) -> usize {
        edges.retain(|edge| !edge.bytes.is_empty());
        let node = self.plan.nodes.len();
        self.spent += 1 + edges.len();
        // An edge with more bytes is likelier, but not in proportion: `[^"]` is not 255 times `"`.
        let share = |edge: &Edge| u64::from(edge.bytes.len().max(1).ilog2()) + 1;
        let shares: u64 =
            edges.iter().map(share).sum::<u64>() + u64::from(otherwise != Next::Tables);
        for (branch, edge) in edges.iter().enumerate() {
            let place = std::cmp::Reverse((node, branch));
            self.pending.extend(edge.target.map(|state| Pending {
                weight: weight / shares * share(edge),
                place,
                state,
            }));
        }
        let branches = edges
            .iter()
            .map(|edge| Branch {
                bytes: edge.bytes,
                is_wide: edge.is_wide,
                characters: edge.characters,
                after_special_prefix: edge.after_special_prefix,
                next: Next::Tables,
            })
            .collect();
        self.plan.nodes.push(Node {
            expect: Vec::new(),
            run,
            wide_run: None,
            branches,
            otherwise,
            is_loop: false,
            is_shared: false,
        });
        self.ancestry.push(ancestry);
        node
    }
}

/// The strongly connected component of each state. A transition never leads to a higher number.
fn components(dfa: &Dfa) -> Vec<usize> {
    let (mut components, mut count) = (vec![0; dfa.accepts.len()], 0);
    let successors =
        |state| dfa.row(StateId::new(state)).iter().filter(|&&it| it != DEAD).map(|it| it.index());
    for_each_component(dfa.accepts.len(), successors, |members| {
        members.iter().for_each(|&member| components[member] = count);
        count += 1;
    });
    components
}

/// The bytes that can follow a run and lead on.
fn beyond(run: ByteSet, wide_run: Option<usize>) -> ByteSet {
    !wide_run.map_or(run, |_| run | ByteSet::HIGH)
}
