//! `shiftwork-compare FOLDER` prints a row for each spec in the folder, and exits with 1 if we and
//! Bison differ on any.

use std::error::Error;
use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use parsegen::conflicts::Counts;
use shiftwork_compare::grammars::{self, Figures, Verdict};
use shiftwork_compare::{files_in, is_installed};

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let result = match arguments.as_slice() {
        [folder] if Path::new(folder).is_dir() => compare_grammars(Path::new(folder)),
        _ => Err("usage: shiftwork-compare FOLDER".into()),
    };
    match result {
        Ok(0) => ExitCode::SUCCESS,
        Ok(_) => ExitCode::from(1),
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}

/// Gives the number of files on which we differ.
fn compare_grammars(folder: &Path) -> Result<usize, Box<dyn Error>> {
    let files = files_in(folder, &["y", "yy", "ypp"])?;
    if files.is_empty() {
        return Err(format!("there is no grammar in {}", folder.display()).into());
    }
    if !is_installed("bison") {
        return Err("bison is not installed".into());
    }
    let name = |file: &Path| file.strip_prefix(folder).unwrap_or(file).display().to_string();
    let width = files.iter().map(|file| name(file).chars().count()).fold(7, usize::max);
    let mut output = io::stdout().lock();
    writeln!(output, "{:width$}  rules   lalr    s/r    r/r    lr1   ielr", "grammar")?;
    let mut differences = 0;
    for file in &files {
        let verdict =
            grammars::compare(file).unwrap_or_else(|it| Verdict::Different(it.to_string()));
        differences += usize::from(matches!(verdict, Verdict::Different(_)));
        let row = match verdict {
            Verdict::Same(figures) => row_of(&figures),
            Verdict::Refused(reason) => format!("  both refuse it: {reason}"),
            Verdict::OnlyOurs(reason) => format!("  only Bison refuses it: {reason}"),
            Verdict::Different(difference) => format!("  DIFFERENT: {difference}"),
        };
        writeln!(output, "{:width$}{row}", name(file))?;
    }
    writeln!(output, "{differences} of {} grammars differ", files.len())?;
    Ok(differences)
}

fn row_of(figures: &Figures) -> String {
    let Figures { rules, lalr_states, conflicts, lr1_states, ielr_states, .. } = *figures;
    let Counts { shift_reduce, reduce_reduce } = conflicts;
    let numbers = [rules, lalr_states, shift_reduce, reduce_reduce, lr1_states];
    let ielr = ielr_states.map_or("crash".to_owned(), |states| states.to_string());
    let caveat = " (Bison gave no lookaheads for states with a single action)";
    let caveat = if figures.lacks_lone_lookaheads { caveat } else { "" };
    format!("{}{ielr:>7}  same{caveat}", numbers.map(|number| format!("{number:7}")).concat())
}
