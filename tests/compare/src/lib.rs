//! Compares Shiftwork with the tools it stands in for, on any spec files.

pub mod bison;
pub mod grammars;
pub mod scanners;

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

/// How a comparison with an oracle came out.
#[derive(Debug, PartialEq, Eq)]
pub enum Verdict<Figures> {
    /// We agree, on a spec of these sizes.
    Same(Figures),
    /// Both refuse the spec; this is the reason of one.
    Refused(String),
    /// Only the oracle refuses it, for this reason.
    OnlyOurs(String),
    /// The first difference.
    Different(String),
}

/// The files in `folder` and below that have one of `extensions`, in order.
pub fn files_in(folder: &Path, extensions: &[&str]) -> io::Result<Vec<PathBuf>> {
    let (mut files, mut folders) = (Vec::new(), vec![folder.to_owned()]);
    while let Some(folder) = folders.pop() {
        for entry in std::fs::read_dir(folder)? {
            let entry = entry?;
            let path = entry.path();
            if entry.file_type()?.is_dir() {
                folders.push(path);
            } else if path
                .extension()
                .is_some_and(|it| extensions.iter().any(|wanted| it == *wanted))
            {
                files.push(path);
            }
        }
    }
    files.sort();
    Ok(files)
}

/// Whether `program` can be run.
pub fn is_installed(program: &str) -> bool {
    Command::new(program).arg("--version").output().is_ok_and(|output| output.status.success())
}

/// Whether a test has to skip for want of `what`. If so, says it where the test harness cannot
/// hide it.
///
/// # Panics
///
/// If it has to and `CI` is set, since there a skipped test would go unnoticed.
pub fn skips(is_present: bool, what: &str) -> bool {
    if !is_present {
        assert!(std::env::var_os("CI").is_none(), "CI is set, but there is no {what}");
        let test = std::thread::current().name().unwrap_or("a test").to_owned();
        let _ = writeln!(io::stderr(), "SKIPPED {test}: there is no {what}");
    }
    !is_present
}
