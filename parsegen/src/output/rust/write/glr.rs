//! Writes what only a GLR parser has: its second set of tables, and the code of its predicates and
//! merges.

use std::fmt::Display;

use shiftwork_common::rust::{self, array, fill, strings};
use shiftwork_common::{Collect, SortedMap};
use shiftwork_runtime::__private::GlrRule;

use super::access::Access;
use super::actions::declaration;
use super::{alternatives, indented, place};
use crate::output::rust::plan::actions::value_name;
use crate::output::rust::plan::glr::{Merge, Predicate};
use crate::tables::GlrTables;

/// The method of `Grammar` that makes the parser GLR.
pub(super) const ENGINE: &str = include_str!("templates/glr_engine.rs.in");

/// The item of `yy::public` for the limit on the forest.
pub(super) fn export(max_forest: usize) -> String {
    fill(include_str!("templates/glr_exports.rs.in"), &[("max_forest", &max_forest)])
}

/// The items that define `GLR_TABLES`.
pub(super) fn tables(tables: &GlrTables) -> String {
    let rule = |rule: &GlrRule| match *rule {
        GlrRule::PLAIN => "GlrRule::PLAIN".into(),
        GlrRule::IDLE => "GlrRule::IDLE".into(),
        _ => format!("{rule:?}"),
    };
    let values: [(&str, &dyn Display); 6] = [
        ("states", &tables.states),
        ("forks", &array(&tables.forks)),
        ("rules", &array(tables.rules.iter().map(rule))),
        ("names", &strings(&tables.names)),
        ("actions", &rust::matrix("SPLIT_ACTIONS", &tables.actions)),
        ("gotos", &rust::matrix("SPLIT_GOTOS", &tables.gotos)),
    ];
    fill(include_str!("templates/glr_tables.rs.in"), &values)
}

/// The arms of `GlrActions::holds`.
pub(super) fn predicate_arms(predicates: &[Predicate<'_>], access: Access<'_>) -> String {
    let arm = |Predicate { rule, block, texts, parameters, .. }: &Predicate<'_>| {
        let text = |at| format!(", {{ let span = spans[{at}]; {} }}", access.text_at_span());
        let parameters = parameters.iter().map(|it| format!(", self.{}", it.name));
        let passed = texts.iter().map(text).chain(parameters).collect_string();
        format!(
            "{rule} => {}::yy_predicate_{rule}(spans{passed}), {}",
            access.owner(),
            place(block)
        )
    };
    indented(3, predicates.iter().map(arm))
}

/// The function that those arms call.
pub(super) fn predicate(predicate: Predicate<'_>, input: &str) -> String {
    let texts = predicate.texts.iter().map(|&at| format!("{}: &'input {input}", value_name(at)));
    let parameters = texts.chain(predicate.parameters.iter().map(declaration));
    let values: [(&str, &dyn Display); 4] = [
        ("place", &place(predicate.block)),
        ("rule", &predicate.rule),
        ("parameters", &parameters.map(|it| format!(", {it}")).collect_string()),
        ("code", &format_args!("        {}", predicate.code.finish())),
    ];
    fill(include_str!("templates/predicate.rs.in"), &values)
}

/// The arms of `GlrActions::merge`.
pub(super) fn merge_arms(merges: &[Merge<'_>]) -> String {
    let arm = |&Merge { rule, function, stack }: &Merge<'_>| {
        let (name, place) = (function.text(), place(function));
        match stack {
            Some(stack) => format!(
                "{rule} => yy_rt::merge(&mut self.yy_stack_{stack}, |yy1, yy2| {name}(yy1, yy2)), {place}"
            ),
            None => format!("{rule} => {name}((), ()), {place}"),
        }
    };
    indented(3, merges.iter().map(arm))
}

/// The arms of `GlrActions::shelve` and `unshelve`, for the symbols of each stack.
pub(super) fn shelf_arms(stacks: &SortedMap<usize, Vec<u32>>) -> [String; 2] {
    let arms = |call: &dyn Fn(usize) -> String| {
        let arm = |&(stack, ref symbols): &(usize, Vec<u32>)| {
            format!("{} => self.yy_shelf_{stack}.{},", alternatives(symbols), call(stack))
        };
        indented(3, stacks.iter().map(arm))
    };
    let unshelve = |stack| {
        let clone = format!("(&self.yy_shelf_{stack}.probe()).yy_cloner()");
        format!("unshelve(&mut self.yy_stack_{stack}, place, is_last, {clone})")
    };
    [arms(&|stack| format!("shelve(&mut self.yy_stack_{stack})")), arms(&unshelve)]
}
