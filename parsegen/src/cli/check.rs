//! `parsegen check`: diagnostics, sizes and conflicts.

use clap::Args;
use serde_json::{Value, json};
use shiftwork_common::Diagnostics;
use shiftwork_common::cli::{self, Format, Status};

use super::Job;
use crate::conflicts::{self, Checked, Explanation};
use crate::spec::{self, Spec};
use crate::{Method, link};

#[derive(Args)]
pub(super) struct Check {
    #[command(flatten)]
    job: Job,
    /// Search longer for examples, and explain the conflicts that `%expect` covers too
    #[arg(long)]
    explain: bool,
}

pub(super) fn check(&Check { ref job, explain }: &Check) -> Result<Status, Status> {
    let ((sources, options), mut diagnostics) =
        (job.build.read(&job.grammar)?, Diagnostics::default());
    let spec = spec::read_within(&sources.grammar, options.expansion_limit, &mut diagnostics);
    if let (Some(spec), Some(scanner)) = (&spec, &sources.scanner) {
        link::scanner(spec, Some(scanner), &|_| false, options.scanner, &mut diagnostics);
    }
    let options = conflicts::Options { explain, ..options.automaton };
    let result = spec
        .as_ref()
        .and_then(|spec| Some((spec, conflicts::check(spec, &options, &mut diagnostics)?)));
    let status = cli::show(result.as_ref(), &diagnostics).err().unwrap_or(Status::Done);
    let written = cli::write_results(|output| match (job.format, &result) {
        (Format::Json, _) => writeln!(output, "{}", check_json(result.as_ref(), &diagnostics)),
        (Format::Text, None) => Ok(()),
        (Format::Text, Some((spec, Checked { automaton, method, counts, .. }))) => {
            writeln!(
                output,
                "method: {method}\nrules: {}\nstates: {}",
                spec.reported_rule_count(),
                automaton.states().len()
            )?;
            writeln!(
                output,
                "conflicts: {} shift/reduce, {} reduce/reduce",
                counts.shift_reduce, counts.reduce_reduce
            )
        }
    });
    Ok(status.max(written))
}

/// The sizes are null if the grammar has errors that leave no automaton.
fn check_json(result: Option<&(&Spec, Checked)>, diagnostics: &Diagnostics) -> Value {
    let conflict = |spec: &Spec, conflict: &Explanation| {
        json!({
            "kind": conflict.kind.name(),
            "token": spec.display_name(spec.grammar.symbol(conflict.token)),
            "cause": conflict.cause.name(),
            "example": conflict.example,
            "state": conflict.state.index(),
            "items": conflict.items.map(|item| spec.grammar.item_text(item)),
            "removed_by": conflict.removed_by.map(Method::name),
        })
    };
    let conflicts = result
        .iter()
        .flat_map(|(spec, checked)| checked.conflicts.iter().map(|it| conflict(spec, it)));
    let checked = result.map(|(_, checked)| checked);
    json!({
        "method": checked.map(|checked| checked.method.name()),
        "rules": result.map(|(spec, _)| spec.reported_rule_count()),
        "states": checked.map(|checked| checked.automaton.states().len()),
        "shift_reduce": checked.map(|checked| checked.counts.shift_reduce),
        "reduce_reduce": checked.map(|checked| checked.counts.reduce_reduce),
        "conflicts": conflicts.collect::<Value>(),
        "diagnostics": cli::diagnostics_json(diagnostics),
    })
}
