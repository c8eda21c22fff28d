//! Finds the reductions that have something to do even when a value is missing.
//!
//! Under `recover`, a token that repair inserts has no value. An action that reads a missing value
//! does not run, and its rule has no value either. Every other action must run. In
//! `stmt: "let" NUMBER ';' { *count += 1; }`, the action does not read `NUMBER`, but the ordinary
//! reduction still pops it, and would pop some other value if it were missing.
//!
//! So such a rule gets a second, *partial* reduction, in which every value is an `Option`. The
//! runtime calls it only when a value is missing, so input without errors does not pay for it.

use shiftwork_common::sort::sorted_set;
use shiftwork_common::{Collect, PushAll};

use super::reductions::{Expression, Reduction, Step, Value};

/// Whether `reduction` needs a partial form. That is so if one of its actions, or the rule's value,
/// depends on fewer values than the whole reduction does. `is_start` says whether the rule's left
/// side is a start symbol, for which it matters whether it has a value even if it has no type.
///
/// In a grammar that `goes_on` after an action fails, the steps of inlined rules need it too. They
/// may fail or have a placeholder, and the runtime knows only of the whole rule.
pub(super) fn is_needed(reduction: &Reduction, is_start: bool, goes_on: bool) -> bool {
    let is_call = |step: &Step| matches!(step.expression, Expression::Call { .. });
    let mut inlined = reduction.steps.iter().filter(|step| step.name != Value::Result);
    if goes_on && inlined.any(|step| is_call(step) || step.placeholder.is_some()) {
        return true;
    }
    let operands = reduction.operands.iter();
    let all: Vec<usize> =
        sorted_set(operands.clone().map(|it| it.depth).chain(reduction.texts()).collect_vec());
    // For each value, the depths of the symbols from whose values it is computed.
    let mut sources: Vec<(Value, Vec<usize>)> =
        operands.map(|it| (Value::Operand(it.position), [it.depth].into())).collect_vec();
    sources.push_all(reduction.texts().map(|depth| (Value::Text(depth), [depth].into())));
    let depths = |sources: &[(Value, Vec<usize>)], values: &[Value]| -> Vec<usize> {
        let used = sources.iter().filter(|it| values.contains(&it.0));
        sorted_set(used.flat_map(|it| it.1.clone()).collect_vec())
    };
    for step in &reduction.steps {
        let own = depths(&sources, &step.expression.inputs());
        if is_call(step) && own != all {
            return true;
        }
        sources.push((step.name, own));
    }
    let result = reduction.result.as_ref().map_or(Value::Result, |result| result.value);
    // From depth 63 on, `Reduction::needs` cannot say which values are needed.
    (is_start || reduction.result.is_some()) && depths(&sources, &[result]) != all
        || all.last().is_some_and(|&depth| depth >= 63)
}
