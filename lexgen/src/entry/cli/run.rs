//! `lexgen run`: prints the tokens of an input straight from the spec's tables, without compiling
//! anything.

use std::path::PathBuf;

use shiftwork_common::cli::{self, Format, Status};
use shiftwork_runtime::__private::{Input, RunOptions, Scanning, run_scanner};

use super::{Job, build};
use crate::automata::scanner::Scanner;
use crate::output::rust;
use crate::tables::{self, Fidelity, Tables};

pub(super) fn run(job: &Job, input: Option<PathBuf>) -> Result<Status, Status> {
    let (scanner, mut diagnostics) = build(&job.spec, job.scanner)?;
    scanner.iter().for_each(|scanner| scanner.warn_of_code([], &mut diagnostics));
    let scanner = cli::show(scanner, &diagnostics)?;
    let options = RunOptions {
        input,
        json: job.format == Format::Json,
        has_bytes_flag: true,
        meter: cli::METER,
        ..RunOptions::default()
    };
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
        Scanning { dfa: &tables.borrow(), act: &mut tables::actions::<I>(scanner, &tables) };
    run_scanner(scanning, &names, options)
}
