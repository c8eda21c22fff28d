//! Writes the module `views`, which `--views` adds to a module that builds a tree.

use std::fmt::Display;

use shiftwork_common::rust::{array, comment, fill, tuples};
use shiftwork_common::{Collect, join_words};

use super::{fill_if, indented};
use crate::output::rust::plan::views::{Alternative, Child, Count, Method, View};

/// Writes the `views` of a parser whose input has the type `input`.
pub(super) fn module(views: &[View], input: &str) -> String {
    let for_each = |template: &str| -> String {
        let filled = |View { name, visit, kind, symbol, .. }: &View| {
            fill(template, &[("name", name), ("visit", visit), ("kind", kind), ("symbol", symbol)])
        };
        views.iter().map(filled).collect_string()
    };
    let values: [(&str, &dyn Display); 4] = [
        ("input", &input),
        ("views", &views.iter().map(view).collect_string()),
        ("visits", &for_each(include_str!("templates/view_visit.rs.in"))),
        ("arms", &for_each(include_str!("templates/view_arm.rs.in"))),
    ];
    fill(include_str!("templates/views.rs.in"), &values)
}

/// Writes the type of a nonterminal, and those of its alternatives.
fn view(view: &View) -> String {
    let structs = view.alternatives.iter().map(|alternative| structure(view, alternative));
    let own = (view.alternatives.len() > 1).then(|| enumeration(view));
    own.into_iter().chain(structs).collect_string()
}

fn enumeration(view: &View) -> String {
    let (mut variants, mut arms, mut nodes) = (Vec::new(), Vec::new(), Vec::new());
    for (index, Alternative { variant, name, rules, .. }) in view.alternatives.iter().enumerate() {
        variants.push(format!("/// {}", code_span(&rules.join(" | "))));
        variants.push(format!("{variant}({name}<N>),"));
        arms.push(format!("{index} => Self::{variant}({name} {{ node }}),"));
        nodes.push(format!("Self::{variant}(view) => view.node,"));
    }
    let items = view.items.as_ref().map(|(child, kinds)| {
        let about = format!("Each {} of the whole list, in order.", symbols(child));
        let nodes = format!("yy::items(self.node(), &{})", array(kinds));
        iterator("items", &about, &nodes, child)
    });
    let values: [(&str, &dyn Display); 9] = [
        ("name", &view.name),
        ("kind", &view.kind),
        ("symbol", &view.symbol),
        ("rules", &rules(view, &view.alternatives)),
        ("variants", &indented(2, variants)),
        ("choice", &tuples(view.choice.as_deref().unwrap_or_default())),
        ("arms", &indented(4, arms)),
        ("nodes", &indented(4, nodes)),
        ("methods", &items.unwrap_or_default()),
    ];
    fill(include_str!("templates/view_enum.rs.in"), &values)
}

fn structure(view: &View, alternative: &Alternative) -> String {
    let (is_whole, shape) = (view.alternatives.len() == 1, alternative.shape.as_ref());
    let choice = view.choice.as_deref().filter(|_| is_whole);
    let methods = alternative.methods.iter().enumerate().map(|(index, it)| method(it, index));
    let conditions =
        [("is_whole", is_whole), ("is_checked", choice.is_some()), ("has_shape", shape.is_some())];
    let values: [(&str, &dyn Display); 10] = [
        ("name", &alternative.name),
        ("view", &view.name),
        ("variant", &alternative.variant),
        ("kind", &view.kind),
        ("symbol", &view.symbol),
        ("rules", &rules(view, std::slice::from_ref(alternative))),
        ("choice", &tuples(choice.unwrap_or_default())),
        ("backward", &tuples(shape.map_or(&[], |shape| &shape.backward))),
        ("forward", &tuples(shape.map_or(&[], |shape| &shape.forward))),
        ("methods", &methods.collect_string()),
    ];
    fill_if(include_str!("templates/view_struct.rs.in"), &conditions, &values)
}

/// Writes the method that gives the children of the field with this `index`.
fn method(Method { name, count, child, number }: &Method, index: usize) -> String {
    let all = format!("yy::field(self.node, Self::SHAPE, {index})");
    let what = symbols(child)
        + &number.map_or(String::new(), |number| format!(" that is number {number} in the rule"));
    let node = match count {
        Count::Many => return iterator(name, &format!("Each {what}, in order."), &all, child),
        Count::Optional => all + ".next()",
        Count::One => format!("yy::required(self.node, Self::SHAPE, {index})"),
        Count::Fixed(distance) => format!("yy::part(self.node, {distance})"),
    };
    let optional = format!("yy::Option<{}>", type_of(child));
    let (condition, result, body) = match (*count == Count::Optional, child.may_be_made_up) {
        (true, _) => (", if there is one", optional, node + &adapter(child)),
        (false, true) => (
            ", unless a repair has made it up",
            optional,
            format!("Some({node}){}", adapter(child)),
        ),
        (false, false) => {
            let view = child.view.as_ref().map(|view| format!("{view}::yy_new({node})"));
            ("", type_of(child), view.unwrap_or(node))
        }
    };
    function(name, &format!("The {what}{condition}."), &result, &body)
}

fn iterator(name: &str, about: &str, nodes: &str, child: &Child) -> String {
    let result = format!("impl yy::Iterator<Item = {}>", type_of(child));
    function(name, about, &result, &format!("{nodes}{}", adapter(child)))
}

fn function(name: &str, about: &str, result: &str, body: &str) -> String {
    let values: [(&str, &dyn Display); 4] =
        [("name", &name), ("about", &about), ("result", &result), ("body", &body)];
    fill(include_str!("templates/view_method.rs.in"), &values)
}

fn type_of(child: &Child) -> String {
    child.view.as_ref().map_or("N".into(), |view| format!("{view}<N>"))
}

/// The call that turns an `Option` or an iterator of nodes into one of `child`.
fn adapter(child: &Child) -> String {
    match &child.view {
        Some(view) => format!(".map({view}::yy_new)"),
        None if child.may_be_made_up => ".filter(yy::is_present)".into(),
        None => String::new(),
    }
}

fn symbols(child: &Child) -> String {
    join_words(&child.symbols.iter().map(|it| code_span(it)).collect_vec(), "or")
}

/// The lines of a doc comment that show the rules of some `alternatives`.
fn rules(view: &View, alternatives: &[Alternative]) -> String {
    let margin = " ".repeat(view.symbol.len());
    let line = |(index, right): (usize, &String)| match index {
        0 => format!("/// {}: {}", view.symbol, comment(right)),
        _ => format!("/// {margin}| {}", comment(right)),
    };
    indented(1, alternatives.iter().flat_map(|it| &it.rules).enumerate().map(line))
}

/// `text` as code in Markdown. The backticks around it outnumber those within it.
fn code_span(text: &str) -> String {
    let ticks = "`".repeat(1 + text.matches('`').count());
    format!("{ticks}{}{ticks}", comment(text))
}
