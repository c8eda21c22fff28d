//! Scans an input and prints a line for each token, as a scanner's `main` and `lexgen run` do.

use std::io::{self, Write};

use alloc::string::ToString;
use alloc::vec::Vec;

use super::console::{Status, write_results};
use super::input_file::InputFile;
use super::json::Quoted;
use super::meter::Stage;
use super::options::RunOptions;
use super::parts::tokens;
use crate::listing::MOST_SHOWN;
use crate::scan::scanning::Scanning;
use crate::scan::tables::Dfa;
use crate::width::padded;
use crate::{Error, Input, LineIndex};

/// Reads the input and prints its tokens, whose kinds are called `names`.
pub fn run_scanner<I: Input + ?Sized>(
    scanning: Scanning<'_, impl Dfa, I>,
    names: &[&str],
    options: &RunOptions,
) -> Status {
    let file = match InputFile::read::<I>(options) {
        Ok(file) => file,
        Err(status) => return status,
    };
    let (mut errors, mut not_kept) = (Vec::new(), 0);
    let print = |output: &mut dyn Write| -> io::Result<()> {
        let (mut lines, mut check) = (None, file.check_spans());
        for token in tokens(scanning, file.guessed::<I>()) {
            let span = token.as_ref().map_or_else(Error::span, |token| token.span);
            (options.meter.count)(span.end);
            let kind = match check(span).and(token) {
                Ok(token) => names[token.kind as usize],
                Err(error) => {
                    if errors.len() < MOST_SHOWN {
                        errors.push(error)
                    } else {
                        not_kept += 1
                    }
                    "$error"
                }
            };
            let (start, end, text) = (span.start, span.end, Quoted(&file.bytes[span.range()]));
            if options.json {
                writeln!(
                    output,
                    r#"{{"kind":{},"start":{start},"end":{end},"text":{text}}}"#,
                    Quoted(kind)
                )?;
            } else {
                let lines = lines.get_or_insert_with(|| LineIndex::new(&file.bytes));
                writeln!(
                    output,
                    "{:<7} {} {text}",
                    lines.position(start).to_string(),
                    padded(kind, 15)
                )?;
            }
        }
        Ok(())
    };
    let stage = Stage::Scanning(file.bytes.len());
    let written = write_results(|output| options.meter.during(stage, || print(output)));
    written.max(file.report_first(&errors, not_kept))
}
