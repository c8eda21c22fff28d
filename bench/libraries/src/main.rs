//! Measures our parsers of JSON, Python and Lua beside the libraries that people would pick in place
//! of any generator.

mod json;
mod lua;
mod python;
mod race;

use std::collections::BTreeSet;
use std::fs;
use std::hint::black_box;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use bench_harness::{
    Table, at_least, cell, interleave, merge_freed_memory, minify, processor_time,
};
use clap::Parser;

use race::{Contestant, Purpose, Race};

const RACES: [Race; 4] = [json::VALIDATE, json::TREE, python::TREE, lua::TREE];

/// Measures our parsers beside libraries that need no generator.
#[derive(Parser)]
struct Options {
    /// A file or a folder of files. The language is json, py or lua
    #[arg(
        value_name = "EXTENSION=PATH",
        default_values = ["json=/usr/share/iso-codes/json", "py=/usr/lib/python3.11", "lua=/usr/share/lua"],
    )]
    inputs: Vec<String>,
    /// Only these contestants
    #[arg(short, long, value_delimiter = ',', value_name = "NAMES")]
    contestants: Vec<String>,
    /// The rounds to take a median of
    #[arg(short, long, default_value_t = 35, value_parser = clap::value_parser!(u32).range(1..))]
    rounds: u32,
}

fn main() -> Result<()> {
    let options = Options::parse();
    for name in &options.contestants {
        let mut all = RACES.iter().flat_map(|race| race.contestants);
        ensure!(all.any(|(known, _)| known == name), "no contestant is named {name}");
    }
    for input in &options.inputs {
        let (extension, path) = input.split_once('=').context("write EXTENSION=PATH")?;
        let races = Vec::from_iter(RACES.iter().filter(|race| race.extension == extension));
        ensure!(!races.is_empty(), "`{extension}` is not one of json, py and lua");
        let files = read_files(path.as_ref(), extension);
        if files.is_empty() {
            println!("skipped {input}: there is no .{extension} file");
            continue;
        }
        for race in races {
            run(race, race.name, &files, &options)?;
            if extension == "json" {
                let files = Vec::from_iter(
                    files.iter().map(|(path, text)| (path.clone(), minify(text.clone()))),
                );
                run(race, &format!("{}-minified", race.name), &files, &options)?;
            }
        }
    }
    Ok(())
}

/// The files at or under `path` that are UTF-8, in the order of their names and without copies.
fn read_files(path: &Path, extension: &str) -> Vec<(PathBuf, String)> {
    let (mut pending, mut files) = (vec![path.to_owned()], Vec::new());
    let mut seen = BTreeSet::new();
    while let Some(path) = pending.pop() {
        if let Ok(entries) = fs::read_dir(&path) {
            let paths = BTreeSet::from_iter(entries.flatten().map(|entry| entry.path()));
            pending.extend(paths.into_iter().rev());
        } else if path.extension().is_some_and(|it| it == extension)
            && let Ok(text) = fs::read_to_string(&path)
            && seen.insert(text.clone())
        {
            files.push((path, text));
        }
    }
    files
}

fn run(race: &Race, title: &str, files: &[(PathBuf, String)], options: &Options) -> Result<()> {
    let mut contestants = race.contestants.to_vec();
    let chosen = &options.contestants;
    contestants.retain(|(name, _)| chosen.is_empty() || chosen.iter().any(|it| it == name));
    if contestants.is_empty() {
        return Ok(());
    }
    let texts = agreed(&contestants, files)?;
    let bytes: usize = texts.iter().map(|text| text.len()).sum();
    println!("\n{title}: {bytes} bytes in {} files", texts.len());
    ensure!(bytes > 0, "no file is left to measure");

    let seconds = interleave(contestants.len(), options.rounds, |index| {
        merge_freed_memory();
        Ok(processor_time(|| parse_all(contestants[index], &texts)).0)
    })?;
    let seconds_of = |name| Some(seconds[contestants.iter().position(|it| it.0 == name)?]);
    let ratio = |peer| Some(seconds_of(peer)? / seconds_of("ours")?);
    let mut table = Table::new(title, &["MB/s", "Ours, as a ratio"]);
    for (&(name, _), seconds) in contestants.iter().zip(&seconds) {
        table.row(name, [cell(Some(bytes as f64 / 1e6 / seconds), 0), cell(ratio(name), 2)]);
    }
    table.print();
    if let Some((peer, target)) = race.target
        && let Some(ratio) = ratio(peer)
    {
        at_least(&format!("ours against {peer} on {title}"), ratio, target);
    }
    Ok(())
}

/// The texts that all contestants accept. Their checksums of each must be equal.
fn agreed<'a>(contestants: &[Contestant], files: &'a [(PathBuf, String)]) -> Result<Vec<&'a str>> {
    let mut texts = Vec::new();
    for (path, text) in files {
        let sums = contestants.iter().map(|(name, parse)| (*name, parse(text, Purpose::Checksum)));
        let (sums, path) = (Vec::from_iter(sums), path.display());
        let rejecting = Vec::from_iter(sums.iter().filter(|it| it.1.is_none()).map(|it| it.0));
        if rejecting.is_empty() {
            ensure!(sums.iter().all(|it| it.1 == sums[0].1), "{path}: checksums differ: {sums:?}");
            texts.push(text.as_str());
        } else {
            println!("skipped {path}: rejected by {}", rejecting.join(", "));
        }
    }
    Ok(texts)
}

/// One timed run. It is never inlined, so that a profiler can be told to count only this.
#[inline(never)]
fn parse_all((_, parse): Contestant, texts: &[&str]) {
    for text in texts {
        black_box(parse(black_box(text), Purpose::Timing));
    }
}
