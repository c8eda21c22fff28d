//! `parsegen GRAMMAR.y`: writes a parser.

use std::path::{Path, PathBuf};

use clap::Args;
use lexgen::Style;
use shiftwork_common::Diagnostics;
use shiftwork_common::cli::{self, Language, Status};

use super::BuildArguments;
use crate::{parser, rust};

#[derive(Args)]
pub(super) struct Generate {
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
    /// The language to write; for C, the flags are those of Bison (see `--lang c --help`)
    #[arg(long, value_enum)]
    lang: Option<Language>,
    /// How the scanner matches
    #[arg(long, value_enum, default_value_t)]
    style: Style,
    #[command(flatten)]
    build: BuildArguments,
}

pub(super) fn generate(arguments: &Generate) -> Result<Status, Status> {
    let grammar = arguments.grammar.as_deref().expect("clap requires a grammar or a command");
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
