//! `parsegen fmt` formats grammars in place, or tells which of them it would change.

use std::path::{Path, PathBuf};

use clap::Args;
use shiftwork_common::Diagnostics;
use shiftwork_common::cli::{self, SpecReader, Status};

use crate::reading::spec::{self, Limits, Options};
use crate::tools::{format, lsp};

#[derive(Args)]
pub(super) struct Format {
    /// The grammars. For `-`, standard input is formatted to standard output
    #[arg(value_name = "GRAMMAR.y", required = true)]
    files: Vec<PathBuf>,
    /// Change nothing, list the files that would change, and exit with 1 if there are any
    #[arg(long)]
    check: bool,
    #[command(flatten)]
    reader: SpecReader,
    /// Refuse a rule that is nested more deeply
    #[arg(long, value_name = "N", default_value_t = Limits::default().nesting, help_heading = "Limits")]
    max_nesting: usize,
    /// Refuse a grammar whose notation, written out, has more characters
    #[arg(long, value_name = "N", default_value_t = Limits::default().expansion, help_heading = "Limits")]
    max_expansion: usize,
}

/// A file that fails does not keep the others from being formatted.
pub(super) fn format(job: &Format) -> Status {
    let statuses = job.files.iter().map(|path| format_file(job, path).unwrap_or_else(|it| it));
    statuses.max().unwrap_or(Status::Done)
}

fn format_file(job: &Format, path: &Path) -> Result<Status, Status> {
    let is_piped = path == Path::new("-");
    let source = if is_piped { job.reader.read_joined(&[path])? } else { job.reader.read(path)? };
    let options = Options::from(Limits { nesting: job.max_nesting, expansion: job.max_expansion });
    let mut diagnostics = Diagnostics::default();
    let mut reading = spec::read_despite_errors(&source, options, &mut diagnostics);
    // A part of a grammar may use symbols that only the whole declares.
    if !reading.is_sound
        && !is_piped
        && let Some(whole) = lsp::including_grammar(path, job.reader.limit())
    {
        diagnostics = Diagnostics::default();
        reading = spec::read_despite_errors(&job.reader.read(&whole)?, options, &mut diagnostics);
    }
    let own =
        reading.syntaxes.iter().find(|it| it.tree.source().identity(None) == source.identity(None));
    let formatted = own.filter(|_| reading.is_sound).and_then(|syntax| {
        let options = Options { language: Some(syntax.language), ..options };
        format::format(syntax.tree.source(), options, &mut diagnostics)
    });
    let formatted = cli::show(formatted, &cli::without_warnings(&diagnostics))?;
    let is_tidy = formatted == source.saved_bytes();
    Ok(match job.check {
        true if is_tidy => Status::Done,
        true => {
            cli::write_results(|output| writeln!(output, "{}", source.name())).max(Status::Invalid)
        }
        // A file that is tidy keeps its date, so that nothing is built again for its sake.
        false if is_tidy && !is_piped => Status::Done,
        false => cli::write_file(path, &[], &formatted),
    })
}
