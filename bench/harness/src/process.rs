//! Running other programs: the generators, their peers and cargo.

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output};

use anyhow::{Context, Result, bail};
use bench_translate::repository;

use crate::Options;
use crate::measure::time;

/// Runs `command` to its end. A failure has the last lines that it wrote.
pub fn run(command: &mut Command) -> Result<Output> {
    let program = command.get_program().to_string_lossy().into_owned();
    let package = if program == "cc" { "gcc" } else { &program };
    let output = command.output();
    let output = output.with_context(|| format!("no {program}; run `apt install {package}`"))?;
    if !output.status.success() {
        let errors = String::from_utf8_lossy(&output.stderr);
        let lines: Vec<_> = errors.lines().collect();
        bail!("{program} failed:\n{}", lines[lines.len().saturating_sub(12)..].join("\n"));
    }
    Ok(output)
}

/// The seconds from the start of `command` to its end.
pub fn seconds(command: &mut Command) -> Result<f64> {
    let (seconds, output) = time(|| run(command));
    output.map(|_| seconds)
}

/// The peak resident megabytes of `command` or of its largest child, as GNU time reports them.
pub fn megabytes(command: &Command) -> Result<f64> {
    let mut timed = Command::new("time");
    timed.args(["-f", "\n%M"]).arg(command.get_program()).args(command.get_args());
    timed.current_dir(command.get_current_dir().unwrap_or(".".as_ref()));
    let report = run(&mut timed)?.stderr;
    let kibibytes: f64 = String::from_utf8_lossy(&report).lines().last().unwrap_or("").parse()?;
    Ok(kibibytes * 1024.0 / 1e6)
}

/// A folder for output, which `cargo clean` removes.
pub fn scratch(name: &str) -> Result<PathBuf> {
    let folder = repository().join("bench/target/scratch").join(name);
    fs::create_dir_all(&folder)?;
    Ok(folder)
}

/// `cargo build --release` of the package or workspace in `folder`.
pub fn cargo_build(folder: &std::path::Path, target: &std::path::Path) -> Command {
    let mut command = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
    command.args(["build", "--release", "--target-dir"]).arg(target).current_dir(folder);
    // A compiler cache would make a clean build mean nothing.
    command.env("RUSTC_WRAPPER", "");
    command
}

/// The folder that holds `lexgen` and `parsegen`, freshly built unless one was given.
pub fn programs(options: &Options) -> Result<PathBuf> {
    if let Some(folder) = &options.programs {
        return folder.canonicalize().with_context(|| format!("no {}", folder.display()));
    }
    let target = repository().join("target");
    let packages = ["-p", "shiftwork-lexgen", "-p", "shiftwork-parsegen"];
    run(cargo_build(repository(), &target).args(packages))?;
    Ok(target.join("release"))
}
