//! `parsegen run`: parses an input, with no compiling.

use std::path::PathBuf;

use clap::Args;
use shiftwork_common::cli::{self, Format, Status};
use shiftwork_common::{Diagnostics, join_words};
use shiftwork_runtime::__private::{RunOptions, run_parser};

use super::Job;
use crate::interpret::Interpreter;
use crate::parser;
use crate::tables::Layout;

#[derive(Args)]
pub(super) struct Run {
    #[command(flatten)]
    job: Job,
    /// The input [default: standard input]
    input: Option<PathBuf>,
    /// Print each shift and reduction
    #[arg(long)]
    trace: bool,
    /// Print the rightmost derivation
    #[arg(long)]
    derivation: bool,
    /// Which of the symbols in `%start` to parse [default: the first]
    #[arg(long, value_name = "SYMBOL")]
    start: Option<String>,
}

pub(super) fn run(arguments: &Run) -> Result<Status, Status> {
    let Run { job, trace, derivation, .. } = arguments;
    let ((sources, options), mut diagnostics) =
        (job.build.read(&job.grammar)?, Diagnostics::default());
    let parser = parser::build(&sources, options, &mut diagnostics);
    let interpreter =
        parser.and_then(|parser| Interpreter::new(parser, Layout::Textbook, &mut diagnostics));
    let interpreter = cli::show(interpreter, &diagnostics)?;

    let grammar = &interpreter.parser.spec.grammar;
    let starts: Vec<&str> =
        grammar.starts().iter().map(|start| grammar.name(start.symbol)).collect();
    let wanted = arguments.start.as_deref().unwrap_or(starts[0]);
    let start = starts.iter().position(|&name| name == wanted).ok_or_else(|| {
        Status::trouble(format_args!(
            "`{wanted}` is not a start symbol; choose {}, or add it to `%start`",
            join_words(&starts, "or")
        ))
    })?;
    let options = RunOptions {
        input: arguments.input.clone(),
        json: job.format == Format::Json,
        trace: *trace,
        derivation: *derivation,
    };
    Ok(match interpreter.scanner.bytes {
        true => interpreter
            .with::<[u8], _>(start, |scanning, parsing| run_parser(scanning, parsing, &options)),
        false => interpreter
            .with::<str, _>(start, |scanning, parsing| run_parser(scanning, parsing, &options)),
    })
}
