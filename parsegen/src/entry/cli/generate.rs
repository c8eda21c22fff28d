//! `parsegen GRAMMAR.y`: writes a parser.

use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};

use clap::Args;
use lexgen::Style;
use shiftwork_common::Diagnostics;
use shiftwork_common::cli::{self, Language, Status};

use super::technique::Technique;
use super::{BuildArguments, building};
use crate::automata::parser;
use crate::output::rust;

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
    /// With `--tree`: also run the Rust code of the grammar and the scanner
    #[arg(long, requires = "tree")]
    actions: bool,
    /// With `--tree`: add typed views of the tree's nodes
    #[arg(long, requires = "tree")]
    views: bool,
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
    /// How deeply the parser's input may nest [default: 10000000 symbols; 1000 rules with ll1]
    #[arg(long, value_name = "N", help_heading = "Limits")]
    max_depth: Option<usize>,
    /// How many entries the forest of a GLR parser may have [default: 10000000]
    #[arg(long, value_name = "N", help_heading = "Limits")]
    max_forest: Option<usize>,
}

pub(super) fn generate(arguments: &Generate) -> Result<Status, Status> {
    let grammar = arguments.grammar.as_deref().expect("clap requires a grammar or a command");
    let is_descent = arguments.build.method == Some(Technique::Ll1);
    let read = if is_descent { BuildArguments::read_for_any_method } else { BuildArguments::read };
    let ((sources, options), mut diagnostics) =
        (read(&arguments.build, grammar)?, Diagnostics::default());
    let &Generate { tree, actions, views, main, style, max_depth, max_forest, .. } = arguments;
    let output = rust::Options { tree, actions, views, main, style, max_depth, max_forest };
    let build = if tree && !actions { parser::build_with_plain_scanner } else { parser::build };
    let code = building(|| match is_descent {
        true => parser::top_down(&sources, options, &mut diagnostics)
            .and_then(|it| rust::generate_descent(&it, output, &mut diagnostics)),
        // The program is about to end, and freeing a large automaton would take a tenth of its time.
        false => build(&sources, options, &mut diagnostics)
            .map(ManuallyDrop::new)
            .and_then(|it| rust::generate(&it, output, &mut diagnostics)),
    });
    let included = sources.grammar.included_paths();
    let others = included.iter().chain(&arguments.build.lexer).map(PathBuf::as_path);
    let inputs: Vec<&Path> = others.chain([grammar]).collect();
    Ok(cli::write_code(arguments.output.as_deref(), &inputs, &cli::show(code, &diagnostics)?))
}
