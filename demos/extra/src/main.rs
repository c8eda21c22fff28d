//! Grammar packages and source text in, the translation out.

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;
use extra::Translator;

/// Translates source text by the grammar packages, in square brackets, that come before it.
#[derive(Parser)]
#[command(version)]
struct Arguments {
    /// The input, or - for standard input
    #[arg(default_value = "-")]
    file: PathBuf,
}

fn main() -> ExitCode {
    let file = Arguments::parse().file;
    demo_support::run(|output| {
        let source = demo_support::Source::read(&file)?;
        Translator::new(".").translate(source, output, &mut demo_support::complain)
    })
}
