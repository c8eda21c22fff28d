//! Simulates a GLR parser where one stack is not enough.
//!
//! The simulator puts a graph of its own on top of the parser's stack and graph. That graph only
//! grows, so a virtual stack that is split is just a list of its nodes, and is cheap to copy.

use alloc::boxed::Box;
use alloc::vec::Vec;

use crate::parse::driver::handover::Forking;
use crate::parse::graph::{Advanced, Graph, Ground, NONE};
use crate::parse::tables::{LrTables, Step};
use crate::parse::virtual_stack::{Verdict, VirtualStack};
use crate::rare::Rare;
use crate::token::END;

/// A virtual stack that has one path again is made plain, unless that takes more states than this.
const LONGEST_PATH: usize = 64;

/// See [`Simulate`](crate::parse::driver::handover::Simulate).
#[inline]
pub(crate) fn simulate(
    forking: &mut Forking<'_>,
    stack: &mut VirtualStack,
    token: u32,
    steps: &mut usize,
    state: &mut u32,
) -> Verdict {
    *state = forking.first_state(stack).unwrap_or(*state);
    forking.feed(stack, token, steps)
}

impl Forking<'_> {
    /// The state of the first of the stacks that `stack` stands for, if it is split.
    #[inline]
    fn first_state(&self, stack: &VirtualStack) -> Option<u32> {
        let (&head, real) = (stack.heads.first()?, self.stack.frontier().map(|it| &it.graph));
        let ground = Ground { frames: self.stack.frames(), graph: real };
        Some(match self.graph.as_deref() {
            Some(graph) => graph.node(ground, head).target,
            None => real?.node(Ground { graph: None, ..ground }, head).target,
        })
    }

    /// Feeds `token` to a `stack` that is split, or that has stopped in a state which rejects the
    /// token or forks. It adds its work to `steps`.
    #[inline]
    fn feed(&mut self, stack: &mut VirtualStack, token: u32, steps: &mut usize) -> Verdict {
        let was_plain = stack.heads.is_empty();
        if was_plain && !self.tables.is_fork(stack.state, token) {
            return Verdict::Rejected;
        }
        let graph = self.stack.frontier().map(|frontier| &frontier.graph);
        let ground = Ground { frames: self.stack.frames(), graph };
        let graph = self.graph.get_or_insert_with(|| {
            let mut graph = Box::<Rare<Graph>>::default();
            graph.reset(ground);
            graph
        });
        if was_plain {
            let mut states = stack.above.iter().copied().chain([stack.state]);
            let lowest = graph.add_above_frames(stack.shared, states.next().unwrap_or_default());
            stack
                .heads
                .push(states.fold(lowest, |below, state| graph.add_above(below, state, END, 0)));
            *steps += stack.above.len();
        }

        let frontier = self.stack.glr.as_ref().map(|glr| &glr.split.frontier);
        let refused = match frontier {
            Some(frontier) if frontier.refused_at == self.stack.end() => &frontier.refused[..],
            _ => &[],
        };
        let mut advanced = Advanced::Shifted;
        // Predicates count as true, unless the parser has just found them false.
        let holds = |_: &Graph, _, step: &Step| !refused.contains(&step.rule);
        // The end of input is fed for as long as the grammar shifts it, which may be for ever.
        for _ in 0..if token == END { self.tables.targets } else { 1 } {
            if advanced == Advanced::Shifted {
                let (tables, heads) = (self.tables, &mut stack.heads);
                advanced = graph.advance::<false>(ground, tables, heads, token, usize::MAX, holds);
            }
        }
        *steps += core::mem::take(&mut graph.steps);
        match advanced {
            Advanced::Shifted if token == END => Verdict::Endless,
            Advanced::Shifted => {
                make_plain(stack, graph, ground, self.tables);
                Verdict::Shifted
            }
            Advanced::Accepted(_) => Verdict::Accepted,
            Advanced::Rejected | Advanced::TooLarge => Verdict::Rejected,
        }
    }
}

/// Turns a `stack` that has only one path into a list of states. That is faster, and lets the search
/// for a repair see when two stacks are equal.
#[inline]
fn make_plain(stack: &mut VirtualStack, graph: &Graph, ground: Ground<'_>, tables: &LrTables<'_>) {
    let [head] = stack.heads[..] else { return };
    let (mut states, mut node) = (Vec::new(), graph.node(ground, head));
    while node.edges as usize >= ground.frames.len() {
        let edge = graph.edge(ground, node.edges);
        if edge.next != NONE || states.len() == LONGEST_PATH {
            return;
        }
        states.push(node.target);
        node = graph.node(ground, edge.to);
    }
    states.push(node.target);
    stack.heads.clear();
    stack.above.clear();
    stack.shared = node.edges as usize + 1;
    stack.state = states[0];
    states[1..].iter().rev().for_each(|&state| stack.push(ground.frames, tables.state_of(state)));
}
