//! Finds where chains of idle rules end, so that the driver makes a whole chain as one reduction.
//!
//! A rule is *idle* if it has one symbol and no code to run, like `sum: product`. The input is the
//! parser's [`Machine`], and the output is two small tables beside its own. `README.md` has an example.

use rustc_hash::FxHashMap;
use shiftwork_common::c::{self, Code};
use shiftwork_common::pack::{Row, Table};
use shiftwork_runtime::__private::Step;

use crate::model::grammar::RuleId;
use crate::output::c_family::machine::Machine;

pub(super) const TEMPLATE: &str = include_str!("chains.c.in");

/// The most cells that each of the two tables may have.
const MOST_CELLS: usize = 128 * 1024;

/// A rule looks its chain up only if that can save so many reductions.
const LEAST_SAVED: u32 = 2;

/// A nonterminal, as its column in the table of gotos.
type Left = u32;

/// Where the idle reductions end that follow one goto on one token.
#[derive(Clone, Copy)]
struct End {
    left: Left,
    reductions: u32,
}

/// The chains of a parser.
pub(super) struct Chains {
    /// The nonterminals at which a chain is looked up, in order.
    heads: Vec<Left>,
    /// The idle rules that reduce to those.
    rules: Vec<u32>,
    /// For each state below and each of `heads`, the number of a chain.
    numbers: Table,
    /// For each chain and token, the nonterminal at which it ends.
    ends: Table,
}

impl Chains {
    /// Gives `None` if no chain is worth it, or if the parser is too large to search.
    pub(super) fn find(
        machine: &Machine,
        nonterminals: u32,
        is_idle: &dyn Fn(RuleId) -> bool,
    ) -> Option<Self> {
        let tables = &machine.tables;
        let is_whole = |table| matches!(table, &Table::Dense { .. });
        if tables.may_loop || !is_whole(&tables.actions) || !is_whole(&tables.gotos) {
            return None;
        }
        let search = Search::new(machine, nonterminals, is_idle);
        let mut is_head = vec![false; nonterminals as usize];
        let mut known: FxHashMap<Vec<Left>, u32> = FxHashMap::default();
        let mut found: Vec<(u32, Left, u32)> = Vec::new();
        for below in 0..tables.states {
            for (left, ends) in (0..).zip(search.ends_above(below)).filter(|it| !it.1.is_empty()) {
                is_head[left as usize] |= ends.iter().any(|end| end.reductions >= LEAST_SAVED);
                let next = known.len() as u32;
                let chain = known.entry(ends.iter().map(|end| end.left).collect()).or_insert(next);
                found.push((below, left, *chain));
            }
            if known.len() * tables.tokens as usize > MOST_CELLS {
                return None;
            }
        }
        let heads: Vec<Left> = (0..nonterminals).filter(|&left| is_head[left as usize]).collect();
        let mut chains = vec![&[][..]; known.len()];
        known.iter().for_each(|(ends, &chain)| chains[chain as usize] = ends);

        // Only the chains of heads are kept, and they are numbered afresh.
        let mut numbers = vec![Row { default: 0, cells: Vec::new() }; tables.states as usize];
        let mut ends: Vec<Row> = Vec::new();
        let mut renumbered = vec![None; chains.len()];
        for (below, left, chain) in found {
            let Ok(column) = heads.binary_search(&left) else { continue };
            let number = *renumbered[chain as usize].get_or_insert_with(|| {
                let cells = (0..).zip(chains[chain as usize].iter().copied()).collect();
                ends.push(Row { default: 0, cells });
                ends.len() as u32 - 1
            });
            numbers[below as usize].cells.push((column as u32, number));
        }
        let steps = machine.steps.iter().zip(&search.idle_lefts);
        let starts_chain = |left: &Option<Left>| left.is_some_and(|it| is_head[it as usize]);
        (!heads.is_empty()).then(|| Self {
            rules: steps.filter(|it| starts_chain(it.1)).map(|it| it.0.rule).collect(),
            numbers: Table::dense_up_to(MOST_CELLS, &numbers, heads.len()),
            ends: Table::dense_up_to(MOST_CELLS, &ends, tables.tokens as usize),
            heads,
        })
    }

    /// The column of `yypg_chain` in which `rule` looks its chain up, if it does. It reduces to `left`.
    pub(super) fn column(&self, rule: RuleId, left: Left) -> Option<usize> {
        let column = self.heads.binary_search(&left).ok();
        column.filter(|_| self.rules.contains(&(rule.index() as u32)))
    }

    /// The C for the two tables.
    pub(super) fn tables(&self, tokens: u32) -> [Code; 2] {
        [
            c::matrix("yypg_chain", &self.numbers, self.heads.len() as u32, &|chain| chain),
            c::matrix("yypg_chain_end", &self.ends, tokens, &|left| left),
        ]
    }
}

struct Search<'a> {
    machine: &'a Machine,
    /// The left side of each step that is idle, and is never made without a lookahead.
    idle_lefts: Vec<Option<Left>>,
    /// Whether each nonterminal is one of those.
    is_idle_left: Vec<bool>,
}

impl<'a> Search<'a> {
    fn new(machine: &'a Machine, nonterminals: u32, is_idle: &dyn Fn(RuleId) -> bool) -> Self {
        let tables = &machine.tables;
        let idle_left = |step: &Step| {
            let is_idle = step.length == 1 && is_idle(RuleId::new(step.rule as usize));
            is_idle.then(|| step.symbol - tables.tokens)
        };
        let mut idle_lefts: Vec<_> = machine.steps.iter().map(idle_left).collect();
        // The tables pass over an idle rule that is all that its state can do. But a row that merely
        // does the same on every token is replaced by its step, which then has no token to go by.
        for row in 0..tables.states {
            let Some(step) = machine.target(row).checked_sub(tables.states) else { continue };
            let rule = machine.steps[step as usize].rule;
            if idle_lefts[step as usize].is_some() {
                let steps = machine.steps.iter().zip(&mut idle_lefts);
                steps.filter(|it| it.0.rule == rule).for_each(|it| *it.1 = None);
            }
        }
        let mut is_idle_left = vec![false; nonterminals as usize];
        idle_lefts.iter().flatten().for_each(|&left| is_idle_left[left as usize] = true);
        Self { machine, idle_lefts, is_idle_left }
    }

    /// The left side of the idle rule that `target` reduces by on `token`, if that is what it does.
    fn idle_reduction(&self, target: u32, token: u32) -> Option<Left> {
        let tables = &self.machine.tables;
        let action =
            (target < tables.states).then(|| tables.actions.matrix().get(target, token))?;
        let step = (action >> 1).checked_sub(tables.states).filter(|_| action & 1 == 0)?;
        self.idle_lefts[step as usize]
    }

    /// For each left side of an idle rule that `below` has a goto for, the end of its chain on each
    /// token. Other nonterminals get nothing. A chain is made of the one that it leads into, so a
    /// nonterminal waits on `pending` until those are known. That ends, as the grammar has no cycle.
    fn ends_above(&self, below: u32) -> Vec<Vec<End>> {
        let tables = &self.machine.tables;
        let goto = |left: Left| tables.gotos.matrix().get(below, left);
        let mut ends: Vec<Vec<End>> = vec![Vec::new(); self.is_idle_left.len()];
        // No goto leads to the first state, so 0 means that there is none.
        let lefts = (0..).zip(&self.is_idle_left).filter(|&(left, &is)| is && goto(left) != 0);
        let mut pending: Vec<Left> = lefts.map(|it| it.0).collect();
        while let Some(left) = pending.pop() {
            if !ends[left as usize].is_empty() {
                continue;
            }
            let target = self.machine.target(goto(left));
            let end = |token| match self.idle_reduction(target, token) {
                None => Ok(End { left, reductions: 0 }),
                Some(next) => match ends[next as usize].get(token as usize) {
                    Some(end) => Ok(End { reductions: end.reductions + 1, ..*end }),
                    None => Err(next),
                },
            };
            match (0..tables.tokens).map(end).collect() {
                Ok(all) => ends[left as usize] = all,
                Err(unknown) => pending.extend([left, unknown]),
            }
        }
        ends
    }
}
