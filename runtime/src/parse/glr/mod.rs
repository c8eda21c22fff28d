//! The GLR engine, which parses from a fork until one stack is left. `README.md` in this folder
//! explains the design.
//!
//! For each token it advances the graph-structured stack. When that has a single path again, it
//! chooses among the readings ([`plan`]), reports those that nothing settles ([`ambiguity`]), and
//! runs the actions that have waited ([`replay`]).
//!
//! Every function here is generic or `#[inline]`, so only a crate with a GLR parser compiles it.

mod ambiguity;
mod plan;
mod replay;
mod simulate;

use core::fmt;

use alloc::boxed::Box;
use alloc::vec::Vec;

#[cfg(feature = "std")]
pub(crate) use ambiguity::Ambiguity;
use plan::Plan;
pub(crate) use simulate::simulate;

use super::driver::Stop;
use super::driver::handover::{Engine, Glr, Parse, Split};
use super::frame::upright;
use super::graph::forest::Forest;
use super::graph::{Advanced, Frontier, Graph, Ground, NONE};
use super::tables::{Action, LrTables, Step};
use crate::rare::Rare;
use crate::token::{END, ERROR};
use crate::{Error, Span, Token};

/// What makes a parser a GLR parser. Its forest may have `max_forest` entries.
#[inline]
pub fn glr(max_forest: usize) -> Box<Glr> {
    let split = Split { max_forest, ..Split::default() };
    Box::new(Glr { split: Rare::new(split), engine: Box::new(GraphEngine::default()), simulate })
}

#[derive(Debug, Default)]
struct GraphEngine {
    /// The edges of the one stack that is left, from the top down.
    roots: Vec<u32>,
    plan: Plan,
    /// No node below this number that can still be reached shifts `error`.
    searched: u32,
    /// How often the end of input has been shifted, which a grammar may do for ever.
    shifted_ends: usize,
    /// The entries of the forests that recovery has cut short since a split last ended by itself.
    /// They count against the limit, or else errors would let an undecided stretch grow for ever.
    given_up: usize,
}

impl Engine for GraphEngine {
    #[inline]
    fn feed(&mut self, mut parse: Parse<'_>, token: Option<Token<u32>>) -> Option<Stop> {
        let Some(token) = token else {
            let frontier = &parse.split.frontier;
            self.given_up = self.given_up.saturating_add(frontier.graph.size());
            let head = self.find_error_state(frontier, parse.tables).unwrap_or(frontier.heads[0]);
            return self.settle(parse, head).err().map(Stop::Failed);
        };
        if parse.split.frontier.heads.is_empty() {
            self.begin(&mut parse);
        }
        self.roots.clear();
        self.shifted_ends += usize::from(token.kind == END);
        let advanced = match self.shifted_ends > parse.tables.targets + token.span.end {
            true => Advanced::Rejected,
            false => advance(&mut parse, token.kind, self.given_up),
        };
        let Frontier { graph, heads, tokens, .. } = &mut parse.split.frontier;
        match advanced {
            Advanced::Shifted => {
                tokens.push(token);
                match heads[..] {
                    [head] if graph.is_linear(head) => {
                        self.given_up = 0;
                        self.settle(parse, head).err().map(Stop::Failed)
                    }
                    _ => None,
                }
            }
            Advanced::Accepted(node) => {
                Some(self.settle(parse, node).map_or_else(Stop::Failed, |()| Stop::Accepted))
            }
            Advanced::Rejected => {
                if tokens.is_empty() {
                    heads.clear();
                }
                Some(Stop::Rejected(token))
            }
            Advanced::TooLarge => Some(Stop::Failed(too_large(token.span, parse.split.max_forest))),
        }
    }

    #[inline]
    fn has_error_state(&mut self, frontier: &Frontier, tables: &LrTables<'_>) -> bool {
        self.find_error_state(frontier, tables).is_some()
    }
}

impl GraphEngine {
    /// Makes a graph of one node, for the state in which the driver has stopped.
    #[inline]
    fn begin(&mut self, parse: &mut Parse<'_>) {
        let Frontier { graph, heads, .. } = &mut parse.split.frontier;
        graph.reset(Ground { frames: parse.stack.frames(), graph: None });
        heads.push(graph.add_above_frames(parse.stack.depth, parse.stack.target));
        self.searched = graph.first_node;
    }

    /// Looks for the nearest node that shifts `error`. If there is one, it returns the head above
    /// that, and leaves the edges between the two in `roots`.
    #[inline]
    fn find_error_state(&mut self, frontier: &Frontier, tables: &LrTables<'_>) -> Option<u32> {
        let (graph, ground) = (&frontier.graph, Ground { frames: &[], graph: None });
        self.roots.clear();
        if frontier.heads.is_empty() || !tables.has_error_rules {
            return None;
        }
        // For each node that is reached, the edge by which it was. A head has `NONE`.
        let mut reached = alloc::vec![None; (graph.next_node() - self.searched) as usize];
        let mut queue: Vec<(u32, u32)> = frontier.heads.iter().map(|&head| (head, NONE)).collect();
        let mut queued = 0..;
        while let Some(&(mut id, edge)) = queued.next().and_then(|index| queue.get(index)) {
            let Some(mark @ None) = reached.get_mut(id.wrapping_sub(self.searched) as usize) else {
                continue;
            };
            *mark = Some(edge);
            let node = graph.node(ground, id);
            if node.target < tables.states
                && matches!(tables.action(node.target, ERROR), Action::Shift(_))
            {
                while let Some(edge @ 1..) = reached[(id - self.searched) as usize] {
                    self.roots.push(edge);
                    id = graph.edge(ground, edge).from;
                }
                self.roots.reverse();
                return Some(id);
            }
            let mut edge = node.edges;
            while edge != NONE {
                queue.push((graph.edge(ground, edge).to, edge));
                edge = graph.edge(ground, edge).next;
            }
        }
        self.searched = graph.next_node();
        None
    }

    /// Makes one path the parser's stack, and runs its actions. The path starts at `head`, follows
    /// the edges that are in `roots`, and goes on by the oldest edges.
    #[inline]
    fn settle(&mut self, mut parse: Parse<'_>, head: u32) -> Result<(), Error> {
        let result =
            self.choose(&mut parse, head).and_then(|()| replay::run(&mut self.plan, &mut parse));
        let Frontier { heads, tokens, deleted, .. } = &mut parse.split.frontier;
        heads.clear();
        tokens.clear();
        deleted.clear();
        result
    }

    /// Plans the moves that build the path from `head`.
    #[inline]
    fn choose(&mut self, parse: &mut Parse<'_>, head: u32) -> Result<(), Error> {
        let Parse { stack, split, tables, actions, control } = parse;
        let Frontier { graph, tokens, .. } = &split.frontier;
        let forest = Forest { graph, frames: stack.frames(), tokens, tables };
        let mut node = self.roots.last().map_or(head, |&edge| forest.edge(edge).to);
        while node > graph.first_node {
            let edge = forest.node(node).edges;
            self.roots.push(edge);
            node = forest.edge(edge).to;
        }
        self.plan.target = forest.node(head).target;
        if !graph.may_be_ambiguous {
            self.plan.follow_oldest(forest, &self.roots);
            return Ok(());
        }

        let survey = forest.survey(&self.roots);
        if let Some(error) = ambiguity::error(forest, &survey) {
            if !split.survives_ambiguity {
                return Err(error);
            }
            control.conditions.reports.add(error.span().end, error);
        }
        if survey.cycle.is_some() {
            self.plan.follow_oldest(forest, &self.roots);
        } else {
            let merges = survey.has_merges && actions.glr().is_some_and(|it| it.runs_merges());
            if !self.plan.follow_best(forest, &self.roots, merges, split.max_forest) {
                return Err(too_large(forest.span(self.roots[0]), split.max_forest));
            }
        }
        if let Some(actions) = actions.glr() {
            actions.observe(forest, &survey, &self.roots, self.plan.moves.len());
        }
        Ok(())
    }
}

/// Takes the parser's own graph past `token`. Of the limit on the forest, `used` is gone already.
#[inline]
fn advance(parse: &mut Parse<'_>, token: u32, used: usize) -> Advanced {
    let Parse { stack, split, tables, actions, .. } = parse;
    let Frontier { graph, heads, tokens, refused, refused_at, .. } = &mut split.frontier;
    let (frames, end) =
        (stack.frames(), tokens.last().map_or(stack.end_of_frames(), |last| last.span.end));
    if core::mem::replace(refused_at, end) != end {
        refused.clear();
    }
    let holds = |graph: &Graph, mut node: u32, step: &Step| {
        let forest = Forest { graph, frames, tokens, tables };
        let mut spans = Vec::new();
        for _ in 0..tables.glr_tables().rules[step.rule as usize].predicate.unwrap_or(0) {
            let edge = forest.node(node).edges;
            spans.push(forest.span(edge));
            node = forest.edge(edge).to;
        }
        spans.reverse();
        let holds = actions.glr().is_none_or(|actions| actions.holds(step.rule, &spans));
        refused.extend((!holds).then_some(step.rule));
        holds
    };
    // Entries have 32-bit numbers, and the limit is not checked after every one of them.
    let limit = split.max_forest.saturating_sub(used).min(u32::MAX as usize / 2);
    graph.advance::<true>(Ground { frames, graph: None }, tables, heads, token, limit, holds)
}

#[cold]
#[inline]
fn too_large(span: Span, limit: usize) -> Error {
    upright(span).error(ForestTooLarge(limit))
}

/// The cause of an error for input that passes the limit on the forest. The message does not say how
/// to raise the limit, because that depends on the program around the parser.
#[derive(Debug)]
pub(crate) struct ForestTooLarge(usize);

impl fmt::Display for ForestTooLarge {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the input can be read in too many ways: ")?;
        write!(f, "the parser's forest is at its limit of {} entries", self.0)
    }
}

impl core::error::Error for ForestTooLarge {}
