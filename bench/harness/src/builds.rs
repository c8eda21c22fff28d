//! What a generator costs at build time. The crates of `builds/` are copied out and built alone,
//! with the versions in our lock file.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use bench_translate::{Spec, lalrpop, logos, repository};

use crate::measure::interleave;
use crate::table::{Table, cell};
use crate::{Options, or_skip, process, targets};

pub const WORKLOADS: [&str; 4] = ["small-crate", "unicode-rule", "rustc-c11", "rustc-postgres"];

pub fn run(options: &Options) -> Result<()> {
    let rounds = options.rounds.unwrap_or(3);
    let [small, unicode, c11, postgres] = WORKLOADS.map(|name| options.wants_workload(name));
    if small {
        small_crate(rounds)?;
    }
    if unicode {
        unicode_rule(rounds)?;
    }
    if c11 || postgres {
        large_parsers(c11, postgres, options, rounds)?;
    }
    Ok(())
}

/// Copies the crate `template` to the scratch folder `name`, and adds `files`.
fn lay_out(
    template: &str,
    name: &str,
    arguments: &str,
    files: &[(&str, String)],
) -> Result<PathBuf> {
    let (folder, bench) = (process::scratch(name)?, repository().join("bench"));
    for entry in fs::read_dir(bench.join("builds").join(template))? {
        let entry = entry?;
        let text = fs::read_to_string(entry.path())?.replace("{{arguments}}", arguments);
        let text = text.replace("{{root}}", &repository().to_string_lossy());
        fs::write(folder.join(entry.file_name().to_string_lossy().trim_end_matches(".in")), text)?;
    }
    fs::copy(bench.join("Cargo.lock"), folder.join("Cargo.lock"))?;
    files.iter().try_for_each(|(name, text)| fs::write(folder.join(name), text))?;
    Ok(folder)
}

/// The ratio of the first crate's clean build to the second's. Both must print the same.
fn clean_builds(title: &str, crates: [(&str, PathBuf); 2], rounds: u32) -> Result<f64> {
    let mut printed = [Vec::new(), Vec::new()];
    let seconds = interleave(2, rounds, |index| {
        let folder = &crates[index].1;
        let target = folder.with_extension("target");
        fs::remove_dir_all(&target).ok();
        let seconds = process::seconds(process::cargo_build(folder, &target).arg("--offline"))?;
        let mut program = Command::new(target.join("release/small"));
        printed[index] = process::run(program.arg("1 + 2 * 3;"))?.stdout;
        fs::remove_dir_all(&target)?;
        Ok(seconds)
    })?;
    ensure!(printed[0] == printed[1], "the two crates print different results");
    print_seconds(title, &crates.map(|(name, _)| name), &seconds);
    Ok(seconds[0] / seconds[1])
}

fn print_seconds(title: &str, names: &[&str], seconds: &[f64]) {
    let mut table = Table::new(title, &["seconds"]);
    names
        .iter()
        .zip(seconds)
        .for_each(|(name, &seconds)| table.row(name, [cell(Some(seconds), 2)]));
    table.print();
}

fn small_crate(rounds: u32) -> Result<()> {
    let spec = Spec::new("bench/specs/parsers/calc.y");
    let (grammar, scanner) = (fs::read_to_string(&spec.grammar)?, spec.read_scanner());
    let header = "grammar<'input>(input: &'input str);";
    let theirs = [
        ("calc.lalrpop", lalrpop::grammar(&spec.read_grammar(), header)),
        ("tokens.rs", logos::tokens(&scanner, &[])),
    ];
    let crates = [
        ("ours", lay_out("parser", "ours", "", &[("calc.y", grammar), ("calc.l", scanner.text)])?),
        ("logos + LALRPOP", lay_out("lalrpop", "lalrpop", "", &theirs)?),
    ];
    let ratio = clean_builds("Clean build of a calculator", crates, rounds)?;
    targets::at_most("clean build, as a share of logos + LALRPOP's", ratio, 0.35);
    Ok(())
}

fn unicode_rule(rounds: u32) -> Result<()> {
    let unicode = Spec::new("bench/specs/scanners/unicode.l").read_scanner().text;
    let ascii = unicode.replace(r"[_\p{XID_Start}]\p{XID_Continue}", "[_a-zA-Z][_a-zA-Z0-9]");
    ensure!(ascii != unicode, "unicode.l no longer has the rule that is to be replaced");
    let crates = [
        ("Unicode identifiers", lay_out("scanner", "unicode", "", &[("words.l", unicode)])?),
        ("ASCII identifiers", lay_out("scanner", "ascii", "", &[("words.l", ascii)])?),
    ];
    let ratio = clean_builds("Clean build of a scanner", crates, rounds)?;
    targets::at_most("% that the Unicode rule adds", 100.0 * (ratio - 1.0), 10.0);
    Ok(())
}

/// Times rustc on libraries that hold one parser and its scanner, with all else already built.
fn large_parsers(c11: bool, postgres: bool, options: &Options, rounds: u32) -> Result<()> {
    let (programs, target) = (process::programs(options)?, process::scratch("rustc.target")?);
    let mut theirs = process::cargo_build(&repository().join("bench"), &target);
    theirs.args(["-p", "bench-lalrpop-c11"]);
    let (mut names, mut builds) = (vec!["C11, logos + LALRPOP"], vec![theirs]);
    let mut ours = |name, label, arguments, flags: &[&Path]| -> Result<(usize, u64)> {
        let folder = lay_out("generated", name, arguments, &[])?;
        let output = folder.join("parser.rs");
        process::run(Command::new(programs.join("parsegen")).args(flags).arg("-o").arg(&output))?;
        names.push(label);
        builds.push(process::cargo_build(&folder, &target));
        Ok((builds.len() - 1, output.metadata()?.len()))
    };

    let Spec { grammar, scanner, .. } = Spec::c11();
    let flags = [&*grammar, "--lexer".as_ref(), &scanner];
    let c11 =
        c11.then(|| ours("c11", "C11, ours", ", &mut Default::default()", &flags)).transpose()?;
    let grammar = options.specs.as_ref().map(|folder| folder.join("postgres.y"));
    let grammar = grammar.filter(|path| path.exists()).context("give its folder with --specs");
    let postgres = postgres.then(|| or_skip("postgres.y", grammar)).flatten().map(|grammar| {
        ours("postgres", "postgres.y with --tree, ours", "", &[&grammar, "--tree".as_ref()])
    });
    let postgres = postgres.transpose()?;

    let mut round = 0;
    let mut build = |index: usize| {
        round += 1;
        process::seconds(builds[index].env("BENCH_ROUND", round.to_string()))
    };
    interleave(names.len(), 1, &mut build)?;
    let seconds = interleave(names.len(), rounds, &mut build)?;
    print_seconds("rustc", &names, &seconds);
    if let Some((index, _)) = c11 {
        targets::at_most("C11, as a share of LALRPOP's", seconds[index] / seconds[0], 0.5);
    }
    if let Some((index, bytes)) = postgres {
        let share = seconds[index] / seconds[0];
        targets::at_most("postgres.y, as a share of LALRPOP's C11", share, 1.0);
        targets::at_most("postgres.y, MB of Rust", bytes as f64 / 1e6, 2.0);
    }
    Ok(())
}
