//! Writes the functions that hold the code of `%placeholder`, and the calls of them.

use std::fmt::Display;

use shiftwork_common::Collect;
use shiftwork_common::rust::fill;

use super::actions::declaration;
use super::{alternatives, indented, place};
use crate::output::rust::plan::placeholders::{Call, Placeholder};

/// Writes the function with the index `number`.
pub(super) fn function((number, placeholder): (usize, Placeholder<'_>)) -> String {
    let declare = |parameter| format!(", {}", declaration(parameter));
    let values: [(&str, &dyn Display); 5] = [
        ("number", &number),
        ("parameters", &placeholder.parameters.iter().map(declare).collect_string()),
        ("result", &placeholder.kind),
        ("place", &place(placeholder.block)),
        ("code", &format_args!("        {}", placeholder.code.finish())),
    ];
    fill(include_str!("templates/placeholder.rs.in"), &values)
}

/// Writes a call for the symbol at `span`, within a method of the actions.
pub(super) fn call(call: &Call, span: &str) -> String {
    call_on(["Self", "self"], call, span)
}

/// The same anywhere, given the type of the actions and the variable that holds them.
pub(super) fn call_on([actions, owner]: [&str; 2], call: &Call, span: &str) -> String {
    let Call { function, parameters } = call;
    let passed = parameters.iter().map(|name| format!(", {owner}.{name}")).collect_string();
    format!("{actions}::yy_placeholder_{function}({span}{passed})")
}

/// Writes the arms of `Actions::placeholder`.
pub(super) fn arms(functions: &[Placeholder<'_>]) -> String {
    let arm = |(function, placeholder): (usize, &Placeholder<'_>)| {
        let stack = placeholder.stack.filter(|_| !placeholder.symbols.is_empty())?;
        let parameters = placeholder.parameters.iter().map(|it| it.name.clone()).collect_vec();
        let value = call(&Call { function, parameters }, "span");
        let symbols = alternatives(&placeholder.symbols);
        Some(format!(
            "{symbols} => self.yy_stack_{stack}.push({value}), {}",
            place(placeholder.block)
        ))
    };
    indented(3, functions.iter().enumerate().filter_map(arm))
}
