//! The `parsegen` program.

use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand};
use lexgen::Style;
use lexgen::cli::ScannerArguments;
use serde_json::{Value, json};
use shiftwork_common::cli::{self, Format, Status};
use shiftwork_common::{Diagnostics, join_words};
use shiftwork_runtime::__private::{RunOptions, run_parser};

use crate::automaton::DEFAULT_STATE_LIMIT;
use crate::conflicts::{self, Checked, Explanation};
use crate::interpret::Interpreter;
use crate::parser::{self, Options, Sources};
use crate::spec::{self, Spec};
use crate::tables::Layout;
use crate::{Method, link, rust};

/// Turns a Bison grammar into a Rust parser, or runs it as it is
#[derive(Parser)]
#[command(
    name = "parsegen",
    version,
    args_conflicts_with_subcommands = true,
    subcommand_negates_reqs = true,
    arg_required_else_help = true
)]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
    /// The grammar to generate a parser from
    #[arg(value_name = "GRAMMAR.y", required = true)]
    grammar: Option<PathBuf>,
    /// Where to write the parser [default: standard output]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Ignore the actions, and build a syntax tree
    #[arg(long)]
    tree: bool,
    /// Add a `main` that behaves as `parsegen run` does
    #[arg(long)]
    main: bool,
    /// How the scanner matches
    #[arg(long, value_enum, default_value_t)]
    style: Style,
    #[command(flatten)]
    build: BuildArguments,
}

#[derive(Subcommand)]
enum Command {
    /// Show a grammar's diagnostics, sizes and conflicts
    Check {
        #[command(flatten)]
        job: Job,
        /// Search longer for examples, and explain the conflicts that `%expect` covers too
        #[arg(long)]
        explain: bool,
    },
    /// Parse an input and print its tree, with no compiling
    Run(Run),
}

#[derive(Args)]
struct Run {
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

#[derive(Args)]
struct Job {
    /// The grammar
    #[arg(value_name = "GRAMMAR.y")]
    grammar: PathBuf,
    /// How to print the result
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    build: BuildArguments,
}

#[derive(Args)]
struct BuildArguments {
    /// The scanner's spec [default: literals match their text, and names themselves]
    #[arg(long, value_name = "SPEC.l")]
    lexer: Option<PathBuf>,
    /// How to build the automaton [default: the grammar's `lr.type`, or else lr1]
    #[arg(long, value_parser = PossibleValuesParser::new(Method::ALL.map(Method::name)).try_map(|name| Method::from_name(&name).ok_or("unknown method")))]
    method: Option<Method>,
    #[command(flatten)]
    scanner: ScannerArguments,
    /// Refuse a parser whose automaton has more states
    #[arg(long, value_name = "N", default_value_t = DEFAULT_STATE_LIMIT, help_heading = "Limits")]
    max_lr_states: usize,
}

impl BuildArguments {
    fn read(&self, grammar: &Path) -> Result<(Sources, Options), Status> {
        let sources = Sources {
            grammar: cli::read(grammar)?,
            scanner: self.lexer.as_deref().map(cli::read).transpose()?,
        };
        let automaton = conflicts::Options {
            method: self.method,
            state_limit: self.max_lr_states,
            ..conflicts::Options::default()
        };
        Ok((sources, Options { automaton, scanner: self.scanner.options() }))
    }
}

/// Does what the command line says.
pub fn main() -> Status {
    let arguments = Arguments::parse();
    let result = match (&arguments.command, &arguments.grammar) {
        (Some(Command::Check { job, explain }), _) => check(job, *explain),
        (Some(Command::Run(arguments)), _) => run(arguments),
        (None, Some(grammar)) => generate(grammar, &arguments),
        (None, None) => unreachable!("clap requires one or the other"),
    };
    result.unwrap_or_else(|status| status)
}

fn generate(grammar: &Path, arguments: &Arguments) -> Result<Status, Status> {
    let ((sources, options), mut diagnostics) =
        (arguments.build.read(grammar)?, Diagnostics::default());
    let output =
        rust::Options { tree: arguments.tree, main: arguments.main, style: arguments.style };
    let code = parser::build(&sources, options, &mut diagnostics)
        .and_then(|parser| rust::generate(&parser, output, &mut diagnostics));
    let inputs: Vec<&Path> =
        arguments.build.lexer.as_deref().into_iter().chain([grammar]).collect();
    Ok(cli::write_code(arguments.output.as_deref(), &inputs, &cli::show(code, &diagnostics)?))
}

fn check(job: &Job, explain: bool) -> Result<Status, Status> {
    let ((sources, options), mut diagnostics) =
        (job.build.read(&job.grammar)?, Diagnostics::default());
    let spec = spec::read(&sources.grammar, &mut diagnostics);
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

fn run(arguments: &Run) -> Result<Status, Status> {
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
