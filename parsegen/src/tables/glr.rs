//! Makes the tables of a GLR parser for the Rust runtime.
//!
//! There are two sets, over the same states and steps. The driver's tables are laid out as any LR
//! parser's, but have `REJECT` at each *fork*, which is a cell that the driver must not decide. The
//! second set is for a parse that is split. It lists the actions of each fork, and keeps every rule.
//!
//! A conflict is a fork. So is a reduction that a predicate may forbid, and one to a symbol that
//! derives itself, since another reading of that symbol may still come.

use shiftwork_common::pack::{Row, Table};
use shiftwork_runtime::__private::{self as runtime, ACCEPT, ERROR, GlrRule, REJECT, action};

use super::{Builder, Fork, Layout, MOST_CELLS};
use crate::automata::lr::StateId;
use crate::automata::parser::Parser;
use crate::model::analysis;
use crate::model::grammar::RuleId;

/// What [`runtime::GlrTables`] borrows.
#[derive(Clone, Debug)]
#[expect(missing_docs, reason = "the fields are those of the runtime's `GlrTables`")]
pub struct GlrTables {
    pub states: u32,
    pub actions: Table,
    pub gotos: Table,
    pub forks: Vec<u32>,
    pub rules: Vec<GlrRule>,
    pub names: Vec<String>,
}

impl GlrTables {
    /// The tables as the runtime reads them, given [`names`](Self::names) as slices.
    pub fn borrow<'a>(&'a self, names: &'a [&'a str]) -> runtime::GlrTables<'a> {
        runtime::GlrTables {
            states: self.states,
            actions: self.actions.matrix(),
            gotos: self.gotos.matrix(),
            forks: &self.forks,
            rules: &self.rules,
            names,
        }
    }
}

/// The rows for a split parse, before the driver's rows have their final number.
pub(super) struct Draft {
    actions: Vec<Row>,
    gotos: Vec<Row>,
    /// For each row, its conflicts.
    conflicts: Vec<Vec<Fork>>,
    /// For each step, whether reducing by it is a fork.
    is_forked: Vec<bool>,
    rules: Vec<GlrRule>,
}

impl Draft {
    /// Makes the rows of the states that are `kept`, and puts `REJECT` at the forks in the driver's.
    pub(super) fn new(builder: &mut Builder<'_>, kept: &[StateId], driver: &mut [Row]) -> Self {
        // A split parse keeps every rule, since even one that does nothing may have a `%dprec`.
        let none_passed = vec![None; builder.passed_over.len()];
        let passed_over = std::mem::replace(&mut builder.passed_over, none_passed);
        let actions = kept.iter().map(|&state| builder.actions(state)).collect();
        let gotos = kept.iter().map(|&state| builder.gotos(state)).collect();
        // Recovery looks for one state that shifts `error`, so yacc's choice stands for that token.
        let mut conflicts: Vec<_> = kept.iter().map(|&state| builder.forks(state)).collect();
        conflicts.iter_mut().for_each(|row| row.retain(|fork| fork.token != ERROR));
        builder.passed_over = passed_over;

        let (spec, rules) = (&builder.parser.spec, rules(builder.parser, builder.layout));
        let mut is_cyclic = vec![false; spec.grammar.symbol_count()];
        for rule in analysis::loops(&spec.grammar, &spec.useful).cycles.concat() {
            is_cyclic[spec.grammar.left(rule).index()] = spec.is_glr();
        }
        let is_forked = |rule: RuleId| {
            rules[rule.index()].predicate.is_some() || is_cyclic[spec.grammar.left(rule).index()]
        };
        let is_forked = builder.steps.iter().map(|it| is_forked(RuleId::new(it.rule as usize)));
        let draft = Self { actions, gotos, conflicts, is_forked: is_forked.collect(), rules };
        for (row, conflicts) in driver.iter_mut().zip(&draft.conflicts) {
            change(row, |cell| if draft.is_fork(cell) { REJECT } else { cell });
            conflicts.iter().for_each(|fork| set(row, fork.token, REJECT));
        }
        draft
    }

    /// Whether the action `cell` is a fork even where it has no rival.
    fn is_fork(&self, cell: u32) -> bool {
        let step = (cell as usize >> 1).checked_sub(self.actions.len());
        cell & 1 == 0 && cell > ACCEPT && step.is_some_and(|step| self.is_forked[step])
    }

    /// Finishes the tables for a driver that has `states` rows, copies included.
    pub(super) fn finish(self, parser: &Parser, states: u32) -> GlrTables {
        let (rows, targets) = (self.actions.len() as u32, states + self.is_forked.len() as u32);
        let target = |old: u32| if old < rows { old } else { old + states - rows };
        let moved = |cell: u32| {
            if cell > ACCEPT || cell & 1 == 1 {
                action(target(cell >> 1), cell & 1 == 1)
            } else {
                cell
            }
        };
        let (mut forks, mut known) = (Vec::new(), rustc_hash::FxHashMap::default());
        let mut fork = |cells: &[u32]| {
            *known.entry(cells.to_vec()).or_insert_with(|| {
                let index = forks.len() as u32;
                forks.extend(cells.iter().map(|&cell| moved(cell)).chain([REJECT]));
                action(targets + index, false)
            })
        };
        let mut actions = self.actions.clone();
        for (row, conflicts) in actions.iter_mut().zip(&self.conflicts) {
            change(row, |cell| if self.is_fork(cell) { fork(&[cell]) } else { moved(cell) });
            conflicts.iter().for_each(|it| set(row, it.token, fork(&it.actions)));
        }
        let mut gotos = self.gotos;
        gotos.iter_mut().for_each(|row| change(row, target));

        let tokens = parser.numbering.tokens as usize;
        let names = parser.spec.symbol_names(&parser.numbering).split_off(tokens);
        GlrTables {
            states: rows,
            actions: Table::dense_up_to(MOST_CELLS, &actions, tokens),
            gotos: Table::dense_up_to(MOST_CELLS, &gotos, names.len()),
            forks,
            rules: self.rules,
            names,
        }
    }
}

fn change(row: &mut Row, mut new: impl FnMut(u32) -> u32) {
    row.default = new(row.default);
    row.cells.iter_mut().for_each(|cell| cell.1 = new(cell.1));
}

fn set(row: &mut Row, column: u32, value: u32) {
    match row.cells.binary_search_by_key(&column, |cell| cell.0) {
        Ok(index) => row.cells[index].1 = value,
        Err(index) => row.cells.insert(index, (column, value)),
    }
}

fn rules(parser: &Parser, layout: Layout<'_>) -> Vec<GlrRule> {
    let (spec, mut functions) = (&parser.spec, Vec::new());
    let describe = |rule: RuleId| {
        let info = spec.rule(rule);
        let merge = info.merge.as_ref().map_or(0, |function| {
            let name = function.text().trim();
            1 + functions.iter().position(|&known| known == name).unwrap_or_else(|| {
                functions.push(name);
                functions.len() - 1
            })
        });
        GlrRule {
            precedence: info.dynamic_precedence.as_ref().map_or(0, |number| number.value),
            merge: merge as u32,
            predicate: spec.predicate(rule).map(|_| spec.symbols_in_scope(rule).len() as u32),
            is_mid_rule: info.mid_rule.is_some(),
            is_idle: spec.grammar.right(rule).len() == 1
                && matches!(layout, Layout::Tuned(is_idle) | Layout::Chained(is_idle) if is_idle(rule)),
        }
    };
    spec.grammar.rules().map(describe).collect()
}
