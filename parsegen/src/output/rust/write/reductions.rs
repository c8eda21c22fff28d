//! Writes the `match` arms of `Actions::reduce`, one for each rule that has something to do, and
//! those of `Actions::reduce_partly`.

use std::fmt::Display;

use shiftwork_common::rust::{comment, fill};
use shiftwork_common::sort::group_by_key;
use shiftwork_common::{Collect, PushAll};

use super::access::Access;
use super::{alternatives, indented, place, placeholders};
use crate::output::rust::plan::actions::value_name;
use crate::output::rust::plan::reductions::{
    Expression, Extent, Operand, Passed, Pushed, Reduction, Step, Value,
};
use crate::output::rust::plan::types::{Types, tuple};
use crate::reading::spec::Build;
use crate::tables::Tables;

/// What an arm does besides moving values on the stacks.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    /// It computes the rule's value. A recursive-descent parser has no frames to close.
    Descent,
    /// It computes the value, and closes the rule's frames.
    Inline,
    /// It calls the rule's [`function`], which compiled states call too, and closes the frames.
    Calls,
}

/// Writes all arms. They match on the index of a step of `tables`, and a rule may have several.
pub(super) fn arms(
    reductions: &[Reduction],
    tables: &Tables,
    form: Form,
    access: Access<'_>,
) -> String {
    let mut steps = vec![Vec::new(); reductions.len()];
    for (index, step) in tables.steps.iter().enumerate() {
        steps[step.rule as usize].push(index);
    }
    let mut text = String::new();
    for (rule, (reduction, steps)) in reductions.iter().zip(steps).enumerate() {
        if reduction.is_idle() || steps.is_empty() {
            continue;
        }
        let mut lines =
            if form == Form::Calls { call(rule, reduction) } else { statements(reduction, access) };
        let Reduction { length, left, .. } = reduction;
        if *length > 0 && form != Form::Descent {
            lines.push(format!("yy.close(yy::PARSE_TABLES, {length}, {left});"));
        }
        text += &arm(reduction, &alternatives(steps), lines);
    }
    text
}

/// Writes the function that computes the value of the rule with this `number` from its operands.
pub(super) fn function(number: usize, reduction: &Reduction, types: &Types) -> String {
    let borrow = if reduction.borrows { "&mut " } else { "" };
    let parameter = |operand: &Operand| {
        let (kind, location) = &types.stacks[operand.stack];
        format!("{}: {borrow}{kind}, {}", value_name(operand.position), place(location))
    };
    let mut lines = computation(&reduction.steps, Access::Input);
    let (mut kind, mut kind_place) = ("()", String::new());
    if let Some(Pushed { value, stack, location }) = &reduction.result {
        (kind, kind_place) = (&types.stacks[*stack].0, place(&types.stacks[*stack].1));
        lines.push(format!("yy_rt::Ok({}) {}", whole(*value), place(location)));
    } else {
        lines.push("yy_rt::Ok(())".into());
    }
    let values: [(&str, &dyn Display); _] = [
        ("rule", &comment(&reduction.rule)),
        ("number", &number),
        ("parameters", &indented(2, reduction.operands.iter().map(parameter))),
        ("result", &kind),
        ("place", &kind_place),
        ("statements", &indented(2, lines)),
    ];
    fill(include_str!("templates/reduction.rs.in"), &values)
}

/// The statements that call that function with the values on the stacks.
fn call(number: usize, reduction: &Reduction) -> Vec<String> {
    let Reduction { operands, borrows, result, .. } = reduction;
    let (mut lines, mut arguments) = (Vec::new(), String::new());
    for Operand { position, stack, .. } in operands {
        let name = value_name(*position);
        lines.push(format!("let mut {name} = yy_rt::pop(&mut self.yy_stack_{stack});"));
        arguments += &format!(", {}{name}", if *borrows { "&mut " } else { "" });
    }
    let call = format!("self.yy_reduce_{number}(yy{arguments})");
    if *borrows {
        // The values go back also if the action fails, since their symbols stay on the stack.
        lines.push(format!("let yy_result = {call};"));
        for Operand { position, stack, .. } in operands.iter().rev() {
            lines.push(format!("self.yy_stack_{stack}.push({});", value_name(*position)));
        }
    }
    lines.push(format!("let yyval = {}?;", if *borrows { "yy_result" } else { &call }));
    lines.push_all(
        result.iter().map(|it| format!("yy_rt::push(&mut self.yy_stack_{}, yyval);", it.stack)),
    );
    lines
}

/// Writes the arm of `Actions::reduce_partly` for the rule with this `index`. Each of its variables
/// is an `Option`, and each step is taken only if the values that it reads are there.
/// If the grammar `goes_on`, an action that fails has no value either.
pub(super) fn partial_arm(index: usize, reduction: &Reduction, goes_on: bool) -> String {
    let Reduction { operands, borrows, steps, result, .. } = reduction;
    let mut lines = Vec::new();
    if *borrows {
        lines.push_all(by_stack(operands).iter().map(|(stack, _)| {
            format!("let mut yy_values_{stack} = self.yy_stack_{stack}.iter_mut().rev();")
        }));
    }
    lines.push_all(operands.iter().map(|Operand { position, depth, stack, .. }| {
        let taken = match borrows {
            true => format!("yy_values_{stack}.next().unwrap()"),
            false => format!("yy_rt::pop(&mut self.yy_stack_{stack})"),
        };
        format!("let {} = yy.has({depth}).then(|| {taken});", value_name(*position))
    }));
    lines.push_all(steps.iter().flat_map(|step| partial_step(step, goes_on)));
    let last = steps.last().map(|step| step.name).filter(|&name| name == Value::Result);
    if let Some(name) = result.as_ref().map(|result| result.value).or(last).map(whole) {
        lines.push(format!(
            "let yy_rt::Some({name}) = {name} else {{ return yy_rt::Ok(yy_rt::Partly::NoValue) }};"
        ));
    }
    lines.push_all(result.as_ref().map(push));
    arm(reduction, &index.to_string(), lines)
}

fn partial_step(step: &Step, goes_on: bool) -> Vec<String> {
    let test = |input: Value| match input {
        Value::Unit => None,
        Value::Text(depth) => Some((format!("yy.has({depth})"), "true".to_owned())),
        _ => Some((whole(input), format!("yy_rt::Some({})", whole(input)))),
    };
    let (tested, patterns): (Vec<_>, Vec<_>) =
        step.expression.inputs().into_iter().filter_map(test).unzip();
    let kind = step.kind.as_ref().map_or(String::new(), |kind| format!(": yy_rt::Option<{kind}>"));
    let computed = expression(&step.expression, Access::Input);
    let computed = match computed.strip_suffix('?').filter(|_| goes_on) {
        Some(call) => format!("{{ let yy_result = {call}; yy.tolerate(yy_result)? }}"),
        None => format!("yy_rt::Some({computed})"),
    };
    let computed = match tested.is_empty() {
        true => computed,
        false => format!(
            "match {} {{ {} => {computed}, _ => yy_rt::None }}",
            tuple(tested),
            tuple(patterns)
        ),
    };
    let name = whole(step.name);
    let line = format!("let {name}{kind} = {computed}; {}", place(&step.location));
    let fallback = step.placeholder.as_ref().map(|(call, extent)| {
        let call = placeholders::call(call, &span(*extent));
        format!("let {name} = {name}.or_else(|| yy_rt::Some({call}));")
    });
    before(step).into_iter().chain([line]).chain(fallback).collect_vec()
}

/// The statement that must come before `step`, if there is one.
fn before(step: &Step) -> Option<String> {
    let may_reclassify = matches!(step.expression, Expression::Call { may_reclassify: true, .. });
    may_reclassify.then(|| "yy.control.reclassify = true;".into())
}

fn arm(reduction: &Reduction, pattern: &str, lines: Vec<String>) -> String {
    let values: [(&str, &dyn Display); 3] = [
        ("rule", &comment(&reduction.rule)),
        ("pattern", &pattern),
        ("statements", &indented(4, lines)),
    ];
    fill(include_str!("templates/arm.rs.in"), &values)
}

fn statements(reduction: &Reduction, access: Access<'_>) -> Vec<String> {
    let Reduction { operands, borrows, steps, result, .. } = reduction;
    let mut lines = if *borrows { borrow(operands) } else { take(operands) };
    lines.append(&mut computation(steps, access));
    if let Some(result) = result.as_ref().filter(|_| operands.iter().all(|it| !it.stays)) {
        lines.push(push(result));
    }
    lines
}

fn computation(steps: &[Step], access: Access<'_>) -> Vec<String> {
    let mut lines = Vec::new();
    for step @ Step { name, kind, expression: computed, location, .. } in steps {
        lines.push_all(before(step));
        let kind =
            kind.as_ref().map_or(String::new(), |kind| format!(": {}", access.local_type(kind)));
        let line =
            format!("let {}{kind} = {};", value(*name, access), expression(computed, access));
        lines.push(format!("{line} {}", place(location)));
    }
    lines
}

/// The operands that are on each stack, from the bottom up.
fn by_stack(operands: &[Operand]) -> Vec<(usize, Vec<&Operand>)> {
    let taken = operands.iter().rev().filter(|operand| !operand.stays);
    group_by_key(taken.map(|operand| (operand.stack, operand)).collect_vec())
}

/// Moves the operands into variables. A stack that gives several has its length checked once.
fn take(operands: &[Operand]) -> Vec<String> {
    let check = |(stack, taken): (usize, Vec<_>)| {
        (taken.len() > 1).then(|| format!("yy_rt::holds(&self.yy_stack_{stack}, {});", taken.len()))
    };
    let pop = |Operand { position, stack, .. }: &Operand| {
        format!("let {} = yy_rt::pop(&mut self.yy_stack_{stack});", value_name(*position))
    };
    let pops = operands.iter().filter(|operand| !operand.stays).map(pop);
    by_stack(operands).into_iter().filter_map(check).chain(pops).collect_vec()
}

fn borrow(operands: &[Operand]) -> Vec<String> {
    let line = |(stack, borrowed): (usize, Vec<&Operand>)| {
        let names: Vec<String> = borrowed.iter().map(|it| value_name(it.position)).collect_vec();
        format!(
            "let [.., {}] = &mut self.yy_stack_{stack}[..] else {{ ::core::unreachable!() }};",
            names.join(", ")
        )
    };
    by_stack(operands).into_iter().map(line).collect_vec()
}

fn push(Pushed { value: pushed, stack, location }: &Pushed) -> String {
    format!("yy_rt::push(&mut self.yy_stack_{stack}, {}); {}", whole(*pushed), place(location))
}

/// A value in `reduce_partly`, which runs only when the whole input is at hand, or one that is no text.
fn whole(name: Value) -> String {
    value(name, Access::Input)
}

fn value(value: Value, access: Access<'_>) -> String {
    match value {
        Value::Unit => "()".into(),
        Value::Text(depth) => access.text(depth),
        Value::TextOrStandIn(depth) => format!("yytext{depth}"),
        Value::Operand(position) => value_name(position),
        Value::Inlined(piece) => format!("yyval{piece}"),
        Value::Result => "yyval".into(),
    }
}

fn span((start, end): Extent) -> String {
    if start == end + 1 {
        format!("yy.span({end})")
    } else if start == end {
        format!("yy_rt::Span {{ start: yy.span({end}).end, end: yy.span({end}).end }}")
    } else {
        format!("yy.cover({}, {end})", start - 1)
    }
}

fn expression(expression: &Expression, access: Access<'_>) -> String {
    let value = |it| value(it, access);
    match expression {
        Expression::Keep(kept) => value(*kept),
        Expression::TextOrSpelling(depth, spelling) => access.text_or(*depth, spelling),
        Expression::TextOrPlaceholder(depth, call) => format!(
            "if yy.has({depth}) {{ {} }} else {{ {} }}",
            value(Value::Text(*depth)),
            placeholders::call(call, &span((depth + 1, *depth)))
        ),
        Expression::Build(build, parts) => {
            built(build, parts.iter().map(|&it| value(it)).collect_vec())
        }
        Expression::Call { function, arguments, .. } => {
            let pass = |passed: &Passed| match passed {
                Passed::Value(passed) => value(*passed),
                Passed::Span(extent) => span(*extent),
                Passed::Parameter(name) => format!("self.{name}"),
                Passed::WholeSpan => "yy.whole()".into(),
                Passed::Control => "yy.control".into(),
            };
            let passed: Vec<String> = arguments.iter().map(pass).collect_vec();
            format!("{}::yy_rule_{function}({})?", access.owner(), passed.join(", "))
        }
    }
}

fn built(build: &Build, parts: Vec<String>) -> String {
    let append =
        |items: &str, item| format!("{{ let mut items = {items}; items.push({item}); items }}");
    match build {
        Build::Absent => "yy_rt::None".into(),
        Build::Present => format!("yy_rt::Some({})", parts[0]),
        Build::NoItems => "yy_rt::Vec::new()".into(),
        // This is not `vec![item]`, which leaves no room for a second item.
        Build::FirstItem => append("yy_rt::Vec::new()", &parts[0]),
        Build::NextItem => append(&parts[0], &parts[1]),
        Build::Tuple(_) => tuple(parts),
    }
}
