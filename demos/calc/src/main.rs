//! A calculator: text is compiled by `calc.l` and `calc.y`, and then run by a stack machine.

mod machine;
mod prompt;

use std::path::PathBuf;
use std::process::ExitCode;
use std::{error, fmt};

use clap::Parser;
use demo_support::Source;

use machine::{Code, Machine};

shiftwork_runtime::include_parser!(calc);

/// A calculator with variables. With no argument, it is a prompt.
#[derive(Parser)]
#[command(version)]
struct Arguments {
    /// A program to run, or - for standard input
    file: Option<PathBuf>,
    /// Print the value of one expression
    #[arg(short, long, value_name = "EXPR", allow_hyphen_values = true, conflicts_with = "file")]
    expression: Option<String>,
}

fn main() -> ExitCode {
    let Arguments { file, expression } = Arguments::parse();
    demo_support::run(|output| {
        let source = match (&file, expression) {
            (Some(file), _) => Source::read(file)?,
            (None, Some(expression)) => Source::new("<expression>", expression),
            (None, None) => return prompt::run(output),
        };
        let recover = if file.is_some() { calc::recover_program } else { calc::recover_formula };
        let mut code = Code::new();
        recover(source.text(), &mut code).into_result().map_err(|errors| source.reject(errors))?;
        Machine::default().run(code, &source, output)
    })
}

/// The scanner's own error. It has a type so that the prompt can tell it from the others.
#[derive(Debug)]
struct UnclosedComment;

impl fmt::Display for UnclosedComment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("this comment is never closed; end it with `*/`")
    }
}

impl error::Error for UnclosedComment {}
