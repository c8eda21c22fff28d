//! The `lexgen` program.

use std::path::{Path, PathBuf};

use clap::{Args, Parser, Subcommand};
use serde_json::json;
use shiftwork_common::Diagnostics;
use shiftwork_common::cli::{self, Format, Status};
use shiftwork_runtime::__private::{Input, RunOptions, Scanning, run_scanner};

use crate::limits::Limits;
use crate::rust::{self, Style};
use crate::scanner::{self, Options, Scanner};
use crate::tables::{Fidelity, Tables};
use crate::vocabulary::Vocabulary;
use crate::{interpret, spec};

/// Turns a flex spec into a Rust scanner, or runs it as it is
#[derive(Parser)]
#[command(
    name = "lexgen",
    version,
    args_conflicts_with_subcommands = true,
    arg_required_else_help = true
)]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    generate: Option<Generate>,
    #[command(flatten)]
    scanner: ScannerArguments,
}

#[derive(Args)]
struct Generate {
    /// The spec to generate a scanner from
    #[arg(value_name = "SPEC.l")]
    spec: PathBuf,
    /// Where to write the scanner [default: standard output]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// How the scanner matches
    #[arg(long, value_enum, default_value_t)]
    style: Style,
    /// Keep only the plain statements of the actions, as `lexgen run` does
    #[arg(long)]
    plain: bool,
    /// Add a `main` that behaves as `lexgen run` does
    #[arg(long)]
    main: bool,
}

#[derive(Subcommand)]
enum Command {
    /// Show a spec's diagnostics and sizes
    Check(Job),
    /// Print the tokens of an input, with no compiling
    Run {
        #[command(flatten)]
        job: Job,
        /// The input [default: standard input]
        input: Option<PathBuf>,
    },
}

#[derive(Args)]
struct Job {
    /// The spec
    #[arg(value_name = "SPEC.l")]
    spec: PathBuf,
    /// How to print the result
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    scanner: ScannerArguments,
}

/// The flags for building a scanner, which `parsegen` has too.
#[derive(Args, Clone, Copy, Debug)]
pub struct ScannerArguments {
    /// Scan bytes as flex does, not Unicode text
    #[arg(long)]
    bytes: bool,
    /// Refuse a scanner whose NFA has more states
    #[arg(long, value_name = "N", default_value_t = Limits::default().nfa_states, help_heading = "Limits")]
    max_nfa_states: usize,
    /// Refuse a scanner whose DFA has more states
    #[arg(long, value_name = "N", default_value_t = Limits::default().dfa_states, help_heading = "Limits")]
    max_dfa_states: usize,
}

impl ScannerArguments {
    /// What they ask for.
    pub fn options(self) -> Options {
        Options {
            bytes: self.bytes,
            limits: Limits { nfa_states: self.max_nfa_states, dfa_states: self.max_dfa_states },
        }
    }
}

/// Does what the command line says.
pub fn main() -> Status {
    let arguments = Arguments::parse();
    let result = match (arguments.command, arguments.generate) {
        (Some(Command::Check(job)), _) => check(&job),
        (Some(Command::Run { job, input }), _) => run(&job, input),
        (None, Some(job)) => generate(&job, arguments.scanner),
        (None, None) => Err(Status::trouble("name a spec, or see `lexgen --help`")),
    };
    result.unwrap_or_else(|status| status)
}

fn build(
    path: &Path,
    arguments: ScannerArguments,
) -> Result<(Option<Scanner>, Diagnostics), Status> {
    let mut diagnostics = Diagnostics::default();
    let spec = spec::read(&cli::read(path)?, &mut diagnostics);
    let scanner = spec.and_then(|spec| {
        scanner::build(spec, Vocabulary::default(), arguments.options(), &mut diagnostics)
    });
    Ok((scanner, diagnostics))
}

fn generate(job: &Generate, arguments: ScannerArguments) -> Result<Status, Status> {
    let (scanner, mut diagnostics) = build(&job.spec, arguments)?;
    let options = rust::Options { plain: job.plain, main: job.main, style: job.style };
    let code = scanner.and_then(|scanner| rust::generate(&scanner, options, &mut diagnostics));
    Ok(cli::write_code(job.output.as_deref(), &[&job.spec], &cli::show(code, &diagnostics)?))
}

fn check(job: &Job) -> Result<Status, Status> {
    let (scanner, diagnostics) = build(&job.spec, job.scanner)?;
    let status = cli::show(scanner.as_ref(), &diagnostics).err().unwrap_or(Status::Done);
    let sizes = scanner.map(|scanner| {
        [
            scanner.spec.rules.len(),
            scanner.nfa.nodes.len(),
            scanner.dfa_states,
            scanner.dfa.live_states(),
        ]
    });
    let written = cli::write_results(|output| match (job.format, sizes) {
        (Format::Text, None) => Ok(()),
        (Format::Text, Some([rules, nfa, dfa, minimal])) => {
            writeln!(
                output,
                "rules: {rules}\nNFA states: {nfa}\nDFA states: {dfa}\nminimal DFA states: {minimal}"
            )
        }
        (Format::Json, _) => {
            let size = |index: usize| sizes.map(|sizes| sizes[index]);
            let diagnostics = cli::diagnostics_json(&diagnostics);
            let result = json!({ "rules": size(0), "nfa_states": size(1), "dfa_states": size(2), "min_states": size(3), "diagnostics": diagnostics });
            writeln!(output, "{result}")
        }
    });
    Ok(status.max(written))
}

fn run(job: &Job, input: Option<PathBuf>) -> Result<Status, Status> {
    let (scanner, mut diagnostics) = build(&job.spec, job.scanner)?;
    scanner.iter().for_each(|scanner| interpret::warn_of_code(scanner, [], &mut diagnostics));
    let scanner = cli::show(scanner, &diagnostics)?;
    let options = RunOptions { input, json: job.format == Format::Json, ..RunOptions::default() };
    Ok(if scanner.bytes {
        run_on::<[u8]>(&scanner, &options)
    } else {
        run_on::<str>(&scanner, &options)
    })
}

fn run_on<I: Input + ?Sized>(scanner: &Scanner, options: &RunOptions) -> Status {
    let tables = Tables::new(scanner, Fidelity::Plain);
    let names: Vec<String> =
        rust::kind_variants(scanner).iter().map(|variant| variant.spelling()).collect();
    let names: Vec<&str> = names.iter().map(String::as_str).collect();
    let scanning =
        Scanning { dfa: &tables.borrow(), act: &mut interpret::actions::<I>(scanner, &tables) };
    run_scanner(scanning, &names, options)
}
