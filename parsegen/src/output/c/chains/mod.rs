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
use crate::tables::MOST_CELLS;
use crate::tables::chains::Ends;

pub(super) const TEMPLATE: &str = include_str!("chains.c.in");

/// A rule looks its chain up only if that can save so many reductions.
const LEAST_SAVED: usize = 2;

/// A nonterminal, as its column in the table of gotos.
type Left = u32;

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
        if tables.may_loop || !tables.are_whole() {
            return None;
        }
        let idle = IdleSteps::new(machine, nonterminals, is_idle);
        let mut is_head = vec![false; nonterminals as usize];
        let mut known: FxHashMap<Vec<Left>, u32> = FxHashMap::default();
        let mut found: Vec<(u32, Left, u32)> = Vec::new();
        for below in 0..tables.states {
            let goto = |left: Left| tables.gotos.matrix().get(below, left);
            let idle_move = |target, token| {
                let left = idle.reduction(target, token)?;
                Some((left, machine.target(goto(left))))
            };
            let mut above = Ends::new(tables.tokens, &idle_move);
            // No goto leads to the first state, so 0 means that there is none.
            for left in (0..nonterminals).filter(|&it| idle.is_left[it as usize] && goto(it) != 0) {
                let ends = above.of(machine.target(goto(left)));
                is_head[left as usize] |= ends.iter().any(|end| end.reductions >= LEAST_SAVED);
                let lefts = ends.iter().map(|end| end.left.unwrap_or(left)).collect();
                let next = known.len() as u32;
                found.push((below, left, *known.entry(lefts).or_insert(next)));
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
        let steps = machine.steps.iter().zip(&idle.lefts);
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

/// The reductions that chains are made of.
struct IdleSteps<'a> {
    machine: &'a Machine,
    /// The left side of each step that is idle, and is never made without a lookahead.
    lefts: Vec<Option<Left>>,
    /// Whether each nonterminal is one of those.
    is_left: Vec<bool>,
}

impl<'a> IdleSteps<'a> {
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
        Self { machine, lefts: idle_lefts, is_left: is_idle_left }
    }

    /// The left side of the idle rule that `target` reduces by on `token`, if that is what it does.
    fn reduction(&self, target: u32, token: u32) -> Option<Left> {
        let tables = &self.machine.tables;
        let action =
            (target < tables.states).then(|| tables.actions.matrix().get(target, token))?;
        let step = (action >> 1).checked_sub(tables.states).filter(|_| action & 1 == 0)?;
        self.lefts[step as usize]
    }
}
