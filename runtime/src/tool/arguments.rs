//! The command line of a generated `main`.

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::ExitCode;

use super::console::{Status, write_results};
use super::document::Document;
use super::parsing::{Names, Parsing, print, run_parser};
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
    options(false)
        .map_or_else(|status| status, |options| run_scanner(scanning, names, &options))
        .into()
}

/// The `main` of a generated parser.
pub fn parser_main<I: Input + ?Sized>(
    scanning: Scanning<'_, impl Dfa, I>,
    parsing: &Parsing<'_>,
) -> ExitCode {
    options(true)
        .map_or_else(|status| status, |options| run_parser(scanning, parsing, &options))
        .into()
}

/// The `main` of a generated recursive-descent parser, whose symbols are called `symbols`.
pub fn descent_main<I: Input + ?Sized>(
    symbols: &[&str],
    parse: impl FnOnce(&I) -> Result<Tree<'_, u32, I>, Error>,
) -> ExitCode {
    let run = options(true).and_then(|options| {
        if options.trace || options.derivation {
            return Err(Status::trouble(
                "recursive descent keeps no history; use `parsegen run --method ll1`",
            ));
        }
        let document = options.read::<I>()?;
        let result = Recovered::of(document.input::<I>().and_then(parse));
        Ok(print(&document, &result, Names { symbols, rules: &[] }, &options, &|_| Ok(())))
    });
    run.unwrap_or_else(|status| status).into()
}

fn options(parses: bool) -> Result<RunOptions, Status> {
    let mut arguments = std::env::args_os();
    let program = PathBuf::from(arguments.next().unwrap_or_default());
    let more = if parses { "|dot] [--trace] [--derivation]" } else { "]" };
    let usage = alloc::format!("usage: {} [INPUT] [--format text|json{more}", program.display());
    let wrong = |what: &str, argument: OsString| {
        Status::trouble(format_args!("{what} {argument:?}\n{usage}"))
    };

    let mut options = RunOptions::default();
    while let Some(argument) = arguments.next() {
        let word = argument.to_str().unwrap_or_default();
        let format = match word {
            "--format" => Some(arguments.next().unwrap_or_default()),
            _ => word.strip_prefix("--format=").map(OsString::from),
        };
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
