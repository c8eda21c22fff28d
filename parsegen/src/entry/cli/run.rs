//! `parsegen run`: parses an input straight from the grammar's tables, without compiling anything.

use std::path::PathBuf;

use clap::Args;
use shiftwork_common::cli::{self, Status};
use shiftwork_common::display::Rendering;
use shiftwork_common::{Diagnostics, join_words};
use shiftwork_runtime::__private::{
    DEFAULT_MAX_DEPTH, DEFAULT_MAX_FOREST, Names, RunOptions, Scanning, Token, run_parser,
};

use super::technique::Technique;
use super::{BuildArguments, building};
use crate::automata::cyk;
use crate::automata::parser::{self, Parser};
use crate::model::grammar::{Grammar, SymbolId, TokenId};
use crate::tables::Layout;
use crate::tools::run::method::{Method, run_method};
use crate::tools::run::verdict::Attempt;
use crate::tools::run::{self, Interpreter};

#[derive(Args)]
pub(super) struct Run {
    /// The grammar
    #[arg(value_name = "GRAMMAR.y")]
    grammar: PathBuf,
    /// The input [default: standard input]
    input: Option<PathBuf>,
    /// How to print the result
    #[arg(long, value_enum, default_value_t)]
    format: Rendering,
    /// Print each move of the parser, or with `--method cyk` the triangle
    #[arg(long)]
    trace: bool,
    /// Print the rightmost derivation, or with `--method ll1` the leftmost
    #[arg(long)]
    derivation: bool,
    /// Which of the symbols in `%start` to parse [default: the first]
    #[arg(long, value_name = "SYMBOL")]
    start: Option<String>,
    #[command(flatten)]
    build: BuildArguments,
    /// With `--method cyk`, refuse an input that has more tokens
    #[arg(long, value_name = "N", default_value_t = cyk::DEFAULT_TOKEN_LIMIT, help_heading = "Limits")]
    max_cyk_tokens: usize,
    /// Refuse an input that puts more symbols on the parser's stack
    #[arg(long, value_name = "N", default_value_t = DEFAULT_MAX_DEPTH, help_heading = "Limits")]
    max_depth: usize,
    /// Under GLR, refuse an input whose forest has more entries
    #[arg(long, value_name = "N", default_value_t = DEFAULT_MAX_FOREST, help_heading = "Limits")]
    max_forest: usize,
}

impl Run {
    fn options(&self) -> RunOptions {
        RunOptions {
            input: self.input.clone(),
            json: self.format == Rendering::Json,
            dot: self.format == Rendering::Dot,
            trace: self.trace,
            derivation: self.derivation,
            max_depth: Some(self.max_depth),
            max_forest: Some(self.max_forest),
            has_bytes_flag: true,
            meter: cli::METER,
        }
    }
}

pub(super) fn run(arguments: &Run) -> Result<Status, Status> {
    let (sources, options) = arguments.build.read_for_any_method(&arguments.grammar)?;
    let mut diagnostics = Diagnostics::default();
    match arguments.build.method {
        Some(Technique::Ll1) => {
            let parser = building(|| parser::top_down(&sources, options, &mut diagnostics));
            run_without_automaton(arguments, parser, diagnostics, &run::ll1::attempt)
        }
        Some(Technique::Cyk) => {
            let parser = building(|| cyk::parser(&sources, options, &mut diagnostics));
            run_without_automaton(
                arguments,
                parser,
                diagnostics,
                &|parser, start, input, options| {
                    run::cyk::attempt(parser, start, input, options, arguments.max_cyk_tokens)
                },
            )
        }
        None | Some(Technique::Lr(_)) => {
            let interpreter = building(|| {
                let parser = parser::build(&sources, options, &mut diagnostics)?;
                Interpreter::new(parser, Layout::Textbook, &mut diagnostics)
            });
            run_lr(arguments, &cli::show(interpreter, &diagnostics)?)
        }
    }
}

/// The index of the start symbol that `--start` names, or else of the first.
pub(super) fn start_index(grammar: &Grammar, wanted: Option<&str>) -> Result<usize, Status> {
    let starts: Vec<&str> =
        grammar.starts().iter().map(|start| grammar.name(start.symbol)).collect();
    let wanted = wanted.unwrap_or(starts[0]);
    starts.iter().position(|&name| name == wanted).ok_or_else(|| {
        Status::trouble(format_args!(
            "`{wanted}` is not a start symbol; choose {}, or add it to `%start`",
            join_words(&starts, "or")
        ))
    })
}

fn run_lr(arguments: &Run, interpreter: &Interpreter) -> Result<Status, Status> {
    let start = start_index(&interpreter.parser.spec.grammar, arguments.start.as_deref())?;
    let options = arguments.options();
    Ok(match interpreter.scanner.bytes {
        true => interpreter
            .with::<[u8], _>(start, |scanning, parsing| run_parser(scanning, parsing, &options)),
        false => interpreter
            .with::<str, _>(start, |scanning, parsing| run_parser(scanning, parsing, &options)),
    })
}

/// Parses some tokens as a start symbol.
type Attempter<'a, A> =
    &'a dyn Fn(&Parser<A>, SymbolId, &[Option<TokenId>], &RunOptions) -> Attempt;

fn run_without_automaton<A>(
    arguments: &Run,
    parser: Option<Parser<A>>,
    mut diagnostics: Diagnostics,
    attempt: Attempter<'_, A>,
) -> Result<Status, Status> {
    let scanner = building(|| Some(parser.as_ref()?.plain_scanner(false, &mut diagnostics)?.0));
    let (parser, scanner) = cli::show(parser.zip(scanner), &diagnostics)?;
    let (grammar, numbering, options) =
        (&parser.spec.grammar, &parser.numbering, arguments.options());
    let start = grammar.starts()[start_index(grammar, arguments.start.as_deref())?].symbol;

    let (symbols, rules) = (parser.spec.symbol_names(&parser.numbering), parser.spec.rule_names());
    let rules: Vec<(u32, &str)> = rules.iter().map(|(number, text)| (*number, &**text)).collect();
    let tokens = parser.spec.token_names(&parser.numbering);
    let token_id = |token: &Token<u32>| grammar.token(numbering.symbols[token.kind as usize]?);
    let method = Method {
        names: Names {
            symbols: &Vec::from_iter(symbols.iter().map(String::as_str)),
            rules: &rules,
        },
        tokens: &Vec::from_iter(tokens.iter().map(String::as_str)),
        root: numbering.of(start),
        hidden: numbering.hidden,
        is_top_down: arguments.build.method == Some(Technique::Ll1),
        parse: &|input| {
            let input = Vec::from_iter(input.iter().map(token_id));
            cli::with_progress("parsing", || attempt(&parser, start, &input, &options))
        },
    };
    let tables = lexgen::tables::Tables::new(&scanner, lexgen::tables::Fidelity::Plain);
    let dfa = &tables.borrow();
    Ok(if scanner.bytes {
        let act = &mut lexgen::tables::actions::<[u8]>(&scanner, &tables);
        run_method(Scanning { dfa, act }, &method, &options)
    } else {
        let act = &mut lexgen::tables::actions::<str>(&scanner, &tables);
        run_method(Scanning { dfa, act }, &method, &options)
    })
}
