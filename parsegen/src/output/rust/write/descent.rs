//! Writes the functions of a recursive-descent parser.

use std::fmt::Display;

use shiftwork_common::rust::{comment, fill};
use shiftwork_common::{Collect, PushAll};

use super::{Sections, fill_if, indented};
use crate::model::grammar::SymbolId;
use crate::output::rust::plan::descent::{Body, Ending, Function, Rule, Step};

/// Writes the module `yy_descent`. `kinds` has the variant of `Kind` for each token's number.
pub(super) fn functions(functions: &[Function], kinds: &[String], sections: &Sections) -> String {
    let [parameters, arguments] = &sections.alias;
    let function = |function: &Function| {
        let values: [(&str, &dyn Display); 4] = [
            ("name", &function.name),
            ("generics", &sections.generics),
            ("arguments", arguments),
            ("body", &body(&function.body, kinds)),
        ];
        fill(include_str!("templates/descent_function.rs.in"), &values)
    };
    let values: [(&str, &dyn Display); 3] = [
        ("parameters", parameters),
        ("actions", &sections.actions_type),
        ("functions", &functions.iter().map(function).collect_string()),
    ];
    fill(include_str!("templates/descent.rs.in"), &values)
}

/// The name of the function that parses the start symbol `start`.
pub(super) fn name(functions: &[Function], start: SymbolId) -> &str {
    let function = functions.iter().find(|function| function.symbol == start);
    &function.expect("a start symbol has rules").name
}

fn body(body: &Body, kinds: &[String]) -> String {
    let (rules, expected, fallback) = match body {
        Body::Only(rule) => return indented(2, statements(rule, kinds)),
        Body::Choice { rules, expected, fallback } => (rules, expected, fallback),
    };
    let list = |tokens: &[u32], separator| {
        tokens.iter().map(|&token| kind(token, kinds)).collect_vec().join(separator)
    };
    let arm = |(tokens, rule): &(Vec<u32>, Rule)| {
        if tokens.is_empty() {
            return indented(3, [format!("// {} is never chosen", comment(&rule.text))]);
        }
        indented(3, [format!("Some({}) => {{", list(tokens, " | "))])
            + &indented(4, statements(rule, kinds))
            + &indented(3, ["}"])
    };
    let values: [(&str, &dyn Display); 3] = [
        ("arms", &rules.iter().map(arm).collect_string()),
        ("expected", &list(expected, ", ")),
        ("fallback", &indented(4, fallback.iter().flat_map(|rule| statements(rule, kinds)))),
    ];
    let template = include_str!("templates/descent_choice.rs.in");
    fill_if(template, &[("has_fallback", fallback.is_some())], &values)
}

fn kind(token: u32, kinds: &[String]) -> String {
    format!("Kind::{}", kinds[token as usize])
}

fn statements(rule: &Rule, kinds: &[String]) -> Vec<String> {
    let mut lines = vec![format!("// {}", comment(&rule.text))];
    lines.push_all(rule.steps.iter().map(|step| match step {
        Step::Expect(token) => format!("parser.expect({})?;", kind(*token, kinds)),
        Step::Call(function) => format!("parser.call({function})?;"),
        Step::Fail => "parser.unexpected(&[])?;".into(),
    }));
    match &rule.ending {
        Ending::Return => lines.push("Ok(())".into()),
        Ending::Reduce(rule) => lines.push(format!("parser.reduce({rule})")),
        Ending::Repeat(rule, rest) => {
            lines.push_all([format!("parser.reduce({rule})?;"), format!("parser.go_on({rest})")]);
        }
        Ending::CallAndReduce(last, rule) => {
            lines.push(format!("parser.call_and_reduce({last}, {rule})"));
        }
    }
    lines
}
