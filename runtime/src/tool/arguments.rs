//! The command line of a generated `main`.

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::ExitCode;

use super::console::{Status, write_results};
use super::document::Document;
use super::parsing::{Names, Parsing, run_parser};
use super::results::print;
use super::scanning::{Scanning, run_scanner};
use crate::scan::tables::Dfa;
use crate::{Error, Input, Recovered, Tree};

/// What to run on, and what to print.
#[derive(Clone, Debug, Default)]
pub struct RunOptions {
    /// The input. Absent or `-` is standard input.
    pub input: Option<PathBuf>,
    /// `--format json`.
    pub json: bool,
    /// `--format dot`.
    pub dot: bool,
    /// `--trace`.
    pub trace: bool,
    /// `--derivation`.
    pub derivation: bool,
    /// `--max-depth`.
    pub max_depth: Option<usize>,
}

impl RunOptions {
    /// Reads the input, unless the options make no sense together.
    pub(super) fn read<I: Input + ?Sized>(&self) -> Result<Document, Status> {
        if self.dot && (self.trace || self.derivation) {
            return Err(Status::trouble("`--format dot` draws only the tree; choose text or json"));
        }
        Document::read::<I>(self.input.as_deref())
    }
}

/// The `main` of a generated scanner.
pub fn scanner_main<I: Input + ?Sized>(
    scanning: Scanning<'_, impl Dfa, I>,
    names: &[&str],
) -> ExitCode {
    options(None)
        .map_or_else(|status| status, |options| run_scanner(scanning, names, &options))
        .into()
}

/// The `main` of a generated parser. `max_depth` holds unless the command line gives another.
pub fn parser_main<I: Input + ?Sized>(
    scanning: Scanning<'_, impl Dfa, I>,
    parsing: &Parsing<'_>,
    max_depth: usize,
) -> ExitCode {
    options(Some(max_depth))
        .map_or_else(|status| status, |options| run_parser(scanning, parsing, &options))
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

    let run = options(Some(max_depth)).and_then(|options| {
        if options.trace || options.derivation {
            return Err(Status::trouble(
                "recursive descent keeps no history; use `parsegen run --method ll1`",
            ));
        }
        let (document, depth) = (options.read::<I>()?, options.max_depth.unwrap_or(max_depth));
        let job = || {
            let result = Recovered::of(document.input::<I>().and_then(|it| parse(it, depth)));
            print(&document, &result, Names { symbols, rules: &[] }, &options, &|_| Ok(()))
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

/// Reads the command line. Only a parser has a `max_depth`.
fn options(max_depth: Option<usize>) -> Result<RunOptions, Status> {
    let parses = max_depth.is_some();
    let mut arguments = std::env::args_os();
    let program = PathBuf::from(arguments.next().unwrap_or_default());
    let more = if parses { "|dot] [--trace] [--derivation] [--max-depth N]" } else { "]" };
    let usage = alloc::format!("usage: {} [INPUT] [--format text|json{more}", program.display());
    let wrong = |what: &str, argument: OsString| {
        Status::trouble(format_args!("{what} {argument:?}\n{usage}"))
    };

    let mut options = RunOptions { max_depth, ..RunOptions::default() };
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
