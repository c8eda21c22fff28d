//! `parsegen report`: writes one HTML file about a grammar.

use std::path::{Path, PathBuf};

use clap::Args;
use shiftwork_common::Diagnostics;
use shiftwork_common::cli::{self, Status};
use shiftwork_runtime::__private::{Input, InputFile, RunOptions, parse_and_record};

use super::{BuildArguments, building, read_spec};
use crate::automata::conflicts;
use crate::automata::parser::Parser;
use crate::tables::Layout;
use crate::tools::report::{self, Sample};
use crate::tools::run::Interpreter;

#[derive(Args)]
pub(super) struct Report {
    /// The grammar
    #[arg(value_name = "GRAMMAR.y")]
    grammar: PathBuf,
    /// A sample input, whose parse the reader can step through; - is standard input
    input: Option<PathBuf>,
    /// Where to write the report [default: standard output]
    #[arg(short, long, value_name = "OUT.html")]
    output: Option<PathBuf>,
    /// Which of the symbols in `%start` the sample is [default: the first]
    #[arg(long, value_name = "SYMBOL", requires = "input")]
    start: Option<String>,
    #[command(flatten)]
    build: BuildArguments,
}

/// Conflicts are what a report is for, so they never keep it from being written.
pub(super) fn report(arguments: &Report) -> Result<Status, Status> {
    let ((sources, options), mut diagnostics) =
        (arguments.build.read(&arguments.grammar)?, Diagnostics::default());
    let spec = read_spec(&sources, options, &mut diagnostics);
    let spec = cli::show(spec, &diagnostics)?;
    let mut of_conflicts = Diagnostics::default();
    let explained = conflicts::Options { explain: true, ..options.automaton };
    let checked = building(|| conflicts::check(&spec, &explained, &mut of_conflicts))
        .map_or_else(|| cli::show(None, &of_conflicts), Ok)?;

    let mut sample = None;
    if let Some(path) = &arguments.input {
        let start = super::run::start_index(&spec.grammar, arguments.start.as_deref())?;
        let parser = Parser::new(&sources, spec.clone(), checked.automaton.clone(), options);
        let mut of_scanner = Diagnostics::default();
        let interpreter = building(|| Interpreter::new(parser, Layout::Textbook, &mut of_scanner));
        let interpreter = cli::show(interpreter, &of_scanner)?;
        sample = Some(match interpreter.scanner.bytes {
            true => parse::<[u8]>(&interpreter, start, path)?,
            false => parse::<str>(&interpreter, start, path)?,
        });
    }
    let html = cli::with_progress("writing the report", || {
        report::html(&spec, &checked, &diagnostics, sample.as_ref())
    });
    let others = [&arguments.build.lexer, &arguments.input].into_iter().flatten();
    let included = sources.grammar.included_paths();
    let inputs = others.chain(&included).chain([&arguments.grammar]);
    let inputs: Vec<&Path> = inputs.map(PathBuf::as_path).collect();
    Ok(cli::write_code(arguments.output.as_deref(), &inputs, &html))
}

fn parse<I: Input + ?Sized>(
    interpreter: &Interpreter,
    start: usize,
    path: &Path,
) -> Result<Sample, Status> {
    let options = RunOptions {
        input: Some(path.into()),
        trace: true,
        has_bytes_flag: true,
        meter: cli::METER,
        ..RunOptions::default()
    };
    let file = InputFile::read::<I>(&options)?;
    interpreter.with::<I, _>(start, |mut scanning, parsing| {
        let input = file.input_for(&mut scanning).map_err(|error| file.report(&[error]))?;
        let (result, history) = parse_and_record(input, scanning, parsing, &options);
        let (steps, errors) = (history.steps(parsing), result.errors);
        Ok(Sample { text: input.as_ref().to_vec(), steps, errors })
    })
}
