//! Measures the contestants and prints tables, in which each target is marked as met or missed.

mod builds;
mod cpp;
mod generators;
mod glr;
mod inputs;
mod lsp;
mod measure;
mod process;
mod repair;
mod scaling;
mod table;
mod targets;
mod throughput;
mod workloads;

use std::ops::Range;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Result, ensure};
use bench_work::{Contestant, Repairer};
use clap::{Parser, ValueEnum};

pub use inputs::system::minify;
pub use measure::{interleave, merge_freed_memory, processor_time, time};
pub use table::{Table, cell};
pub use targets::{at_least, at_most};

/// All who take part.
pub struct Field {
    pub contestants: Vec<Contestant>,
    /// Ours come first.
    pub repairers: Vec<Repairer>,
    /// Finds the tokens of a C or JSON text.
    pub tokens: fn(&str) -> Vec<Range<usize>>,
    /// Finds the typedef names of a C text.
    pub typedefs: fn(&str) -> Vec<&str>,
}

/// Runs Shiftwork beside its peers.
#[derive(Parser)]
struct Options {
    /// The suites to run
    #[arg(default_values = ["scan", "parse", "tree"])]
    suites: Vec<Suite>,
    /// Only these workloads; for `generators`, `explain` and `lsp`, these files
    #[arg(short, long, value_delimiter = ',', value_name = "NAMES")]
    workloads: Vec<String>,
    /// Only these contestants
    #[arg(short, long, value_delimiter = ',', value_name = "NAMES")]
    contestants: Vec<String>,
    /// The rounds to take a median of [default: 35; for `cpp` 15; for `scaling` 5; for whole processes 3; for `lsp` 200]
    #[arg(short, long, value_parser = clap::value_parser!(u32).range(1..))]
    rounds: Option<u32>,
    /// Time nothing: run each chosen contestant N times on each chosen workload, for a profiler
    #[arg(long, value_name = "N")]
    repeat: Option<u32>,
    /// The mutations of each workload of `repair`
    #[arg(long, value_name = "N", default_value_t = 1000, value_parser = clap::value_parser!(u32).range(1..))]
    mutations: u32,
    /// The edits over which `lsp` watches the server's memory
    #[arg(long, value_name = "N", default_value_t = 10_000, value_parser = clap::value_parser!(u32).range(20..))]
    edits: u32,
    /// A folder of .y and .l files, for `generators`, `explain`, `builds` and `lsp`
    #[arg(long, value_name = "FOLDER")]
    specs: Option<PathBuf>,
    /// Where `lexgen` and `parsegen` are [default: build them]
    #[arg(long, value_name = "FOLDER")]
    programs: Option<PathBuf>,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
enum Suite {
    /// Scanners
    Scan,
    /// Parsers with their scanners
    Parse,
    /// Checking that a text is JSON, beside serde_json
    Validate,
    /// Our lossless trees, beside LALRPOP only recognising
    Tree,
    /// C++ scanner classes and parsers, beside those of flex and Bison
    Cpp,
    /// GLR parsers, beside our LR parsers and beside Bison's GLR parser
    Glr,
    /// Ten times the input, also where longest match must back up
    Scaling,
    /// Error repair on mutated files
    Repair,
    /// Clean builds, and rustc's time on large parsers
    Builds,
    /// `parsegen` and `lexgen` beside Bison and flex, as whole processes
    Generators,
    /// Explaining conflicts, beside `bison -Wcex`, which takes minutes
    Explain,
    /// Edits through the language server, beside `parsegen check`
    Lsp,
}

impl Options {
    fn wants_workload(&self, name: &str) -> bool {
        self.workloads.is_empty() || self.workloads.iter().any(|wanted| wanted == name)
    }

    fn wants_contestant(&self, name: &str) -> bool {
        self.contestants.is_empty() || self.contestants.iter().any(|wanted| wanted == name)
    }
}

/// Runs what the command line asks for. A missed target is reported, and is no failure.
pub fn main(field: &Field) -> ExitCode {
    match run(&Options::parse(), field) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn run(options: &Options, field: &Field) -> Result<()> {
    let specs = generators::names(options)?;
    let workloads = workloads::ALL.iter().map(|each| each.name);
    let workloads = workloads.chain(repair::WORKLOADS).chain(builds::WORKLOADS).chain([glr::SUM]);
    check_names("workload", &options.workloads, workloads.chain(specs.iter().map(|name| &**name)))?;
    let contestants = || field.contestants.iter().map(|each| each.name);
    let compared = |suite: &Suite| matches!(suite, Suite::Parse | Suite::Repair);
    if options.suites.iter().any(compared)
        && options.wants_contestant("lrpar")
        && !contestants().any(|name| name == "lrpar")
    {
        println!("skipped lrpar: pass `--features lrpar` to cargo");
    }
    check_names("contestant", &options.contestants, contestants().chain(["bison", "lrpar"]))?;

    options.suites.iter().try_for_each(|&suite| match suite {
        Suite::Scan | Suite::Parse | Suite::Validate | Suite::Tree => {
            throughput::run(suite, options, &field.contestants)
        }
        Suite::Cpp => cpp::run(options),
        Suite::Glr => glr::run(options, &field.contestants),
        Suite::Scaling => scaling::run(options, &field.contestants, |it| it.suite != Suite::Glr),
        Suite::Repair => repair::run(options, field),
        Suite::Builds => builds::run(options),
        Suite::Generators => generators::run(options),
        Suite::Explain => generators::explain(options),
        Suite::Lsp => lsp::run(options),
    })
}

fn check_names<'a>(
    what: &str,
    given: &[String],
    known: impl Iterator<Item = &'a str>,
) -> Result<()> {
    let known = distinct(known);
    for name in given {
        ensure!(known.contains(&&**name), "no {what} is named {name}; try {}", known.join(", "));
    }
    Ok(())
}

/// Each name once, in the order of first appearance.
fn distinct<'a>(names: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    let mut seen = std::collections::HashSet::new();
    names.filter(|&name| seen.insert(name)).collect()
}

/// What `result` holds, or else a line that says why `what` is left out.
fn or_skip<T>(what: &str, result: Result<T>) -> Option<T> {
    result.inspect_err(|error| println!("skipped {what}: {error:#}")).ok()
}
