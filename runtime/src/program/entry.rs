//! The functions that a generated `main` calls, and the command line that they read.

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::ExitCode;

use super::console::{Status, write_results};
use super::input_file::InputFile;
use super::options::RunOptions;
use super::parsing::run_parser;
use super::parts::{Names, Parsing, Program};
use super::results::print_result;
use super::scanning::run_scanner;
use crate::parse::tables::LrTables;
use crate::scan::scanning::Scanning;
use crate::scan::tables::Dfa;
use crate::{Error, Input, Tree};

/// The `main` of a generated scanner.
pub fn scanner_main<I: Input + ?Sized>(
    scanning: Scanning<'_, impl Dfa, I>,
    names: &[&str],
) -> ExitCode {
    options(None, None)
        .map_or_else(|status| status, |options| run_scanner(scanning, names, &options))
        .into()
}

/// The `main` of a generated parser. `max_depth` holds unless the command line gives another.
pub fn parser_main<I: Input + ?Sized>(
    scanning: Scanning<'_, impl Dfa, I>,
    parsing: &Parsing<'_>,
    max_depth: usize,
) -> ExitCode {
    parser_main_with(scanning, parsing, &LrTables::new(parsing.tables), max_depth)
}

/// The same for a parser that has more tables than those of format 1.
pub fn parser_main_with<I: Input + ?Sized>(
    scanning: Scanning<'_, impl Dfa, I>,
    parsing: &Parsing<'_>,
    lr_tables: &LrTables<'_>,
    max_depth: usize,
) -> ExitCode {
    let program = Program::new(*parsing, *lr_tables);
    options(Some(max_depth), None)
        .map_or_else(|status| status, |options| run_parser(scanning, &program, &options))
        .into()
}

/// The same for a GLR parser, whose forest has a limit too.
pub fn glr_main<I: Input + ?Sized>(
    scanning: Scanning<'_, impl Dfa, I>,
    parsing: &Parsing<'_>,
    lr_tables: &LrTables<'_>,
    [max_depth, max_forest]: [usize; 2],
) -> ExitCode {
    let program = Program::new(*parsing, *lr_tables).with_glr();
    options(Some(max_depth), Some(max_forest))
        .map_or_else(|status| status, |options| run_parser(scanning, &program, &options))
        .into()
}

/// The `main` of a generated recursive-descent parser, whose symbols are called `symbols`.
pub fn descent_main<I: Input + ?Sized>(
    symbols: &[&str],
    max_depth: usize,
    parse: impl Fn(&I, usize) -> Result<Tree<'_, u32, I>, Error> + Sync,
) -> ExitCode {
    /// Far more than a level takes, even without optimisation.
    const BYTES_PER_LEVEL: usize = 4096;

    let run = options(Some(max_depth), None).and_then(|options| {
        if options.trace || options.derivation {
            return Err(Status::trouble(
                "recursive descent keeps no history; use `parsegen run --method ll1`",
            ));
        }
        let (file, depth) =
            (InputFile::read::<I>(&options)?, options.max_depth.unwrap_or(max_depth));
        let job = || {
            let result = file.input::<I>().and_then(|input| parse(input, depth));
            print_result(&file, result, Names { symbols, rules: &[] }, &options, &|_| Ok(()))
        };
        // The job gets a stack of its own, so that the limit is reached before that overflows.
        let stack = depth.saturating_add(256).saturating_mul(BYTES_PER_LEVEL);
        std::thread::scope(|scope| {
            let thread = std::thread::Builder::new().stack_size(stack).spawn_scoped(scope, job);
            let thread = thread.map_err(|error| {
                Status::trouble(format_args!("there is no stack for a depth of {depth}: {error}"))
            })?;
            thread.join().map_err(|_| Status::Trouble)
        })
    });
    run.unwrap_or_else(|status| status).into()
}

/// Reads the command line. Only a parser has a `max_depth`, and only a GLR parser a `max_forest`.
#[inline]
fn options(max_depth: Option<usize>, max_forest: Option<usize>) -> Result<RunOptions, Status> {
    let parses = max_depth.is_some();
    let mut arguments = std::env::args_os();
    let program = PathBuf::from(arguments.next().unwrap_or_default());
    let more = if parses { "|dot] [--trace] [--derivation] [--max-depth N]" } else { "]" };
    let forest = if max_forest.is_some() { " [--max-forest N]" } else { "" };
    let usage =
        alloc::format!("usage: {} [INPUT] [--format text|json{more}{forest}", program.display());
    let wrong = |what: &str, argument: OsString| {
        Status::trouble(format_args!("{what} {argument:?}\n{usage}"))
    };

    let mut options = RunOptions { max_depth, max_forest, ..RunOptions::default() };
    while let Some(argument) = arguments.next() {
        let word = argument.to_str().unwrap_or_default();
        let mut value_of = |flag: &str| match word.strip_prefix(flag)? {
            "" => Some(arguments.next().unwrap_or_default()),
            rest => rest.strip_prefix('=').map(OsString::from),
        };
        let format = value_of("--format");
        if parses && let Some(depth) = value_of("--max-depth") {
            let number = depth.to_str().and_then(|digits| digits.parse().ok());
            options.max_depth = Some(number.ok_or_else(|| wrong("not a depth:", depth))?);
            continue;
        }
        if max_forest.is_some()
            && let Some(size) = value_of("--max-forest")
        {
            let number = size.to_str().and_then(|digits| digits.parse().ok());
            options.max_forest = Some(number.ok_or_else(|| wrong("not a size:", size))?);
            continue;
        }
        match (word, format) {
            (_, Some(format))
                if format == "json" || format == "text" || parses && format == "dot" =>
            {
                (options.json, options.dot) = (format == "json", format == "dot")
            }
            (_, Some(format)) => return Err(wrong("unknown format", format)),
            ("--trace", _) if parses => options.trace = true,
            ("--derivation", _) if parses => options.derivation = true,
            ("-h" | "--help", _) => {
                return Err(write_results(|output| writeln!(output, "{usage}")));
            }
            _ if options.input.is_some() || word.starts_with('-') && word != "-" => {
                return Err(wrong("unexpected argument", argument));
            }
            _ => options.input = Some(argument.into()),
        }
    }
    Ok(options)
}
