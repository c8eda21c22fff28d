//! Writes the functions that hold the user's code: one for each action, and one for each
//! `%reclassify`.

use std::fmt::Display;

use shiftwork_common::rust::{comment, fill};
use shiftwork_common::{Collect, PushAll};

use super::access::Access;
use super::{alternatives, indented, place};
use crate::output::rust::plan::actions::{Argument, Function, span_name, value_name};
use crate::output::rust::plan::lifetimes::reborrowed;
use crate::output::rust::plan::parameters::Parameter;
use crate::output::rust::plan::reclassify::Classifier;
use crate::output::rust::plan::result::Source;

/// Writes the function for an action.
pub(super) fn function(function: Function<'_>) -> String {
    let Function { number, rule, arguments, result, source, block, mut code, .. } = function;
    let declare = |argument: &Argument| match argument {
        Argument::Value(position, kind) => format!("mut {}: {kind}", value_name(*position)),
        Argument::Span(position) => format!("{}: yy_rt::Span", span_name(*position)),
        Argument::Parameter(parameter) => declaration(parameter),
        Argument::WholeSpan => "yy_whole: yy_rt::Span".into(),
        Argument::Control => "yy_control: &mut yy_rt::Control".into(),
    };
    // These go on the lines of the action, so that an error in its type names the action's place.
    let (before, after) = match source {
        Source::Block if function.has_inner_attribute => {
            (format!("let yyval: {result} = {{ "), " };")
        }
        Source::Block => (format!("let yyval: {result} = "), ";"),
        Source::Assigned => (format!("let mut yyval: {result}; "), ";"),
        Source::First => (format!("let mut yyval: {result} = {}; ", value_name(0)), ";"),
    };
    // rustc blames the last line if some path through the action leaves `$$` without a value.
    let unassigned =
        if source == Source::Assigned { format!(" {}", place(block)) } else { String::new() };
    let end = block.range.len();
    code.replace(0..0, before);
    code.replace(end..end, after);
    let values: [(&str, &dyn Display); 7] = [
        ("place", &place(block)),
        ("unassigned", &unassigned),
        ("rule", &comment(&rule)),
        ("number", &number),
        ("parameters", &arguments.iter().map(declare).collect_vec().join(", ")),
        ("result", &result),
        ("code", &format_args!("        {}", code.finish())),
    ];
    fill(include_str!("templates/rule.rs.in"), &values)
}

/// Writes the function for the `%reclassify` that is `number` in the grammar.
pub(super) fn classifier(number: usize, classifier: Classifier<'_>, input: &str) -> String {
    let declare = |parameter| format!(", {}", declaration(parameter));
    let values: [(&str, &dyn Display); 5] = [
        ("place", &place(classifier.block)),
        ("number", &number),
        ("input", &input),
        ("parameters", &classifier.parameters.iter().map(declare).collect_string()),
        ("code", &format_args!("        {}", classifier.code.finish())),
    ];
    fill(include_str!("templates/reclassify.rs.in"), &values)
}

/// Writes the arms of `Actions::classify`, which call those functions.
pub(super) fn classify_arms(classifiers: &[Classifier<'_>], access: Access<'_>) -> String {
    let (mut arms, owner, text) = (Vec::new(), access.owner(), access.text_at_span());
    for (number, Classifier { block, parameters, tokens, .. }) in classifiers.iter().enumerate() {
        let passed = parameters.iter().map(|it| format!(", self.{}", it.name)).collect_string();
        let call = format!("{owner}::yy_reclassify_{number}({text}, span{passed}) as u32");
        let place = place(block);
        arms.push_all(tokens.iter().map(|(token, allowed)| match allowed {
            None => format!("{token} => {call}, {place}"),
            Some(allowed) => {
                let allowed = alternatives(allowed);
                format!("{token} => match {call} {{ other @ ({allowed}) => other, _ => token }}, {place}")
            }
        }));
    }
    indented(3, arms)
}

/// Declares `parameter` in a function that holds code of the user's.
pub(super) fn declaration(parameter: &Parameter) -> String {
    format!("{}: {}", parameter.name, reborrowed(&parameter.kind))
}
