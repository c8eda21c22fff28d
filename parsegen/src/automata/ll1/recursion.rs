//! Finds the left recursion in an LL(1) table. A nonterminal is left-recursive if it lies on a
//! cycle of the relation "can begin with".

use std::collections::VecDeque;

use shiftwork_common::{Collect, IndexMap};

use super::Table;
use crate::model::analysis::digraph::Digraph;
use crate::model::grammar::{RuleId, SymbolId};

/// A shortest cycle through each left-recursive nonterminal that no earlier cycle goes through.
pub(super) fn cycles(table: &Table) -> Vec<Vec<RuleId>> {
    let edges = table.rows.keys().flat_map(|&symbol| {
        corners(table, symbol).map(move |(_, corner)| (symbol.index(), corner.index()))
    });
    let components = Digraph::new(table.grammar.symbol_count(), &edges.collect_vec()).components();
    let mut is_settled = vec![false; components.len()];
    let mut cycles = Vec::new();
    for &symbol in table.rows.keys() {
        if !is_settled[symbol.index()]
            && let Some(cycle) = shortest_cycle(table, symbol, &components)
        {
            cycle.iter().for_each(|&rule| is_settled[table.grammar.left(rule).index()] = true);
            cycles.push(cycle);
        }
    }
    cycles
}

/// The nonterminals that `symbol` can begin with, each with the rule that says so.
fn corners(table: &Table, symbol: SymbolId) -> impl Iterator<Item = (RuleId, SymbolId)> {
    table.rows[&symbol].iter().flat_map(|alternative| {
        let leading = table.sets.nullable.leading(table.grammar.right(alternative.rule));
        let nonterminals = leading.iter().filter(|&&part| !table.grammar.is_terminal(part));
        nonterminals.map(|&part| (alternative.rule, part))
    })
}

/// A cycle never leaves the strongly connected component of its start.
fn shortest_cycle(table: &Table, start: SymbolId, components: &[usize]) -> Option<Vec<RuleId>> {
    let (mut reached_by, mut queue) = (IndexMap::default(), VecDeque::from([start]));
    while !reached_by.contains_key(&start) {
        for (rule, corner) in corners(table, queue.pop_front()?) {
            if components[corner.index()] == components[start.index()] {
                reached_by.or_insert_with(corner, |_| (queue.push_back(corner), rule).1);
            }
        }
    }
    let before = |&rule: &RuleId| {
        Some(table.grammar.left(rule)).filter(|&left| left != start).map(|left| reached_by[&left])
    };
    let mut cycle: Vec<RuleId> =
        std::iter::successors(Some(reached_by[&start]), before).collect_vec();
    cycle.reverse();
    Some(cycle)
}
