//! Contestants in, tables of measurements out. `workloads` lists what is measured and the targets.

mod inputs;
mod measure;
mod table;
mod targets;
mod throughput;
mod workloads;

use std::process::ExitCode;

use anyhow::{Result, ensure};
use bench_work::Contestant;
use clap::{Parser, ValueEnum};

/// Runs Shiftwork beside its peers.
#[derive(Parser)]
struct Options {
    /// The suites to run
    #[arg(default_values = ["scan", "parse"])]
    suites: Vec<Suite>,
    /// Only these workloads
    #[arg(short, long, value_delimiter = ',', value_name = "NAMES")]
    workloads: Vec<String>,
    /// Only these contestants
    #[arg(short, long, value_delimiter = ',', value_name = "NAMES")]
    contestants: Vec<String>,
    /// The rounds to take a median of [default: 35]
    #[arg(short, long, value_parser = clap::value_parser!(u32).range(1..))]
    rounds: Option<u32>,
    /// Time nothing: run each chosen contestant N times on each chosen workload, for a profiler
    #[arg(long, value_name = "N")]
    repeat: Option<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
enum Suite {
    /// Scanners
    Scan,
    /// Parsers with their scanners
    Parse,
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
pub fn main(contestants: &[Contestant]) -> ExitCode {
    match run(&Options::parse(), contestants) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn run(options: &Options, contestants: &[Contestant]) -> Result<()> {
    check_names("workload", &options.workloads, workloads::ALL.iter().map(|each| each.name))?;
    check_names("contestant", &options.contestants, contestants.iter().map(|each| each.name))?;
    for &suite in &options.suites {
        throughput::run(suite, options, contestants)?;
    }
    Ok(())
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
