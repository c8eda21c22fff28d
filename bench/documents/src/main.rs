//! Measures what a document takes to build, to edit and to keep, beside tree-sitter.

mod contestants;
mod edits;
mod languages;

use anyhow::{Context, Result, ensure};
use bench_harness::{Table, at_least, at_most, cell, interleave};
use clap::{Parser, ValueEnum};

use contestants::Open;
use languages::Language;

/// A contestant makes so many edits in a row before the next has its turn.
const TURN: usize = 50;
/// The kinds of edit that are timed apart. One that undoes an edit of the second kind is of the third.
const KINDS: [&str; 3] = ["valid", "invalid", "mending"];

/// Measures documents beside tree-sitter.
#[derive(Parser)]
struct Options {
    /// A file or a folder of files, such as `py=/usr/lib/python3.11`. The language is json, lua or py
    #[arg(required = true, value_name = "EXTENSION=PATH")]
    inputs: Vec<String>,
    /// The suites to run
    #[arg(short, long, value_delimiter = ',', default_values = ["build", "edits", "scaling", "memory"])]
    suites: Vec<Suite>,
    /// The rounds of `build`
    #[arg(short, long, default_value_t = 9, value_parser = clap::value_parser!(u32).range(1..))]
    rounds: u32,
    /// How many edits `edits` and `scaling` make and undo
    #[arg(short = 'n', long, default_value_t = 1000)]
    edits: usize,
    /// How many edits `memory` makes, with those that undo one
    #[arg(long, value_name = "N", default_value_t = 100_000)]
    session: usize,
    /// The seed of the edits
    #[arg(long, default_value_t = 1)]
    seed: u64,
}

#[derive(Clone, Copy, ValueEnum)]
enum Suite {
    /// The time and the memory for a new tree
    Build,
    /// Edits of one character
    Edits,
    /// Our edits in a text of ten times the size
    Scaling,
    /// Our memory over a long session of edits
    Memory,
}

fn main() -> Result<()> {
    let options = Options::parse();
    for input in &options.inputs {
        let (extension, path) = input.split_once('=').context("write EXTENSION=PATH")?;
        let language = Language::of(extension)?;
        let files = language.files(path.as_ref())?;
        let files = Vec::from_iter(files.iter().map(String::as_str));
        let text = (language.join)(&files);
        println!("\n{extension}: {} bytes from {} files", text.len(), files.len());
        for suite in &options.suites {
            match suite {
                Suite::Build => build(&language, &text, &options)?,
                Suite::Edits => edits(&language, &text, &options)?,
                Suite::Scaling => {
                    scaling(&language, [&text, &(language.join)(&files.repeat(10))], &options)?;
                }
                Suite::Memory => memory(&language, &text, &options),
            }
        }
    }
    Ok(())
}

fn build(language: &Language, text: &str, options: &Options) -> Result<()> {
    let seconds = interleave(2, options.rounds, |index| Ok(language.contestants[index](text).0))?;
    let megabytes = language.contestants.map(|open| {
        let before = heap_megabytes();
        let _tree = open(text);
        heap_megabytes() - before
    });
    let mut table = Table::new("Building", &["ms", "MB with the text"]);
    for (index, name) in ["ours", "tree-sitter"].into_iter().enumerate() {
        table.row(name, [seconds[index] * 1e3, megabytes[index]].map(|it| cell(Some(it), 1)));
    }
    table.print();
    at_least("tree-sitter's time to build over ours", seconds[1] / seconds[0], 6.0);
    at_most("our memory over tree-sitter's", megabytes[0] / megabytes[1], 0.5);
    Ok(())
}

fn edits(language: &Language, text: &str, options: &Options) -> Result<()> {
    let [ours, theirs] = language.contestants.map(|open| (open, text));
    let times = time_edits([ours, theirs], options)?;
    print_edits(["ours", "tree-sitter"], &times);
    for (kind, ratio) in ratios(&times) {
        at_least(&format!("tree-sitter's median {kind} edit over ours"), ratio, 10.0);
    }
    Ok(())
}

fn scaling(language: &Language, texts: [&str; 2], options: &Options) -> Result<()> {
    let times = time_edits(texts.map(|text| (language.contestants[0], text)), options)?;
    print_edits(["ours", "ours at ten times the size"], &times);
    for (kind, ratio) in ratios(&times) {
        at_most(&format!("the median {kind} edit at ten times the size, over before"), ratio, 2.5);
    }
    Ok(())
}

fn memory(language: &Language, text: &str, options: &Options) {
    let mut edits = edits::random(text, options.seed);
    let before = heap_megabytes();
    let mut document = language.contestants[0](text).1;
    let megabytes = [(); 10].map(|()| {
        edits.by_ref().take(options.session / 20).flatten().for_each(|it| _ = document.apply(&it));
        heap_megabytes() - before
    });
    let mut table = Table::new("Memory", &["MB at 10%", "MB at 50%", "MB at 100%"]);
    table.row("ours", [0, 4, 9].map(|tenth| cell(Some(megabytes[tenth]), 2)));
    table.print();
    at_most("memory after all edits over that after half", megabytes[9] / megabytes[4], 1.05);
}

/// The sorted seconds of the edits of each of the [`KINDS`].
type Times = [Vec<f64>; 3];

/// Times the edits of two contestants, each in its text. Our parser says which edits are invalid.
fn time_edits(contestants: [(Open, &str); 2], options: &Options) -> Result<[Times; 2]> {
    let mut runs = contestants
        .map(|(open, text)| (open(text).1, edits::random(text, options.seed), Vec::new()));
    for done in (0..options.edits).step_by(TURN) {
        for (tree, edits, samples) in &mut runs {
            for [edit, undo] in edits.take(TURN.min(options.edits - done)) {
                samples.push((tree.apply(&edit), tree.is_valid(), tree.apply(&undo)));
            }
        }
    }
    ensure!(runs[0].0.is_valid(), "the text is not valid after its edits are undone");
    let is_same_text = contestants[0].1 == contestants[1].1;
    Ok([0, 1].map(|index| {
        let (mut times, judge) = (Times::default(), if is_same_text { 0 } else { index });
        for (&(edit, _, undo), &(_, is_valid, _)) in runs[index].2.iter().zip(&runs[judge].2) {
            times[usize::from(!is_valid)].push(edit);
            times[2].extend((!is_valid).then_some(undo));
        }
        times.iter_mut().for_each(|seconds| seconds.sort_by(f64::total_cmp));
        times
    }))
}

fn percentile(sorted: &[f64], percent: usize) -> Option<f64> {
    Some(sorted[sorted.len().checked_sub(1)? * percent / 100])
}

/// For each kind of edit that was made, the median of the second contestant over that of the first.
fn ratios([first, second]: &[Times; 2]) -> impl Iterator<Item = (&'static str, f64)> {
    let ratio = |kind: usize| Some(percentile(&second[kind], 50)? / percentile(&first[kind], 50)?);
    (0..KINDS.len()).filter_map(move |kind| Some((KINDS[kind], ratio(kind)?)))
}

fn print_edits(names: [&str; 2], times: &[Times; 2]) {
    let mut table = Table::new("Edits", &["count", "median us", "99% us", "worst us"]);
    for (index, kind) in KINDS.iter().enumerate() {
        for (name, seconds) in names.iter().zip(times.iter().map(|it| &it[index])) {
            let cells = [50, 99, 100].map(|it| cell(percentile(seconds, it).map(|s| s * 1e6), 0));
            table.row(
                &format!("{kind}, {name}"),
                [seconds.len().to_string()].into_iter().chain(cells),
            );
        }
    }
    table.print();
}

/// What is allocated now. glibc counts for both Rust and C, and its counting slows neither.
fn heap_megabytes() -> f64 {
    // SAFETY: the function only reads the allocator's own statistics.
    let heap = unsafe { libc::mallinfo2() };
    (heap.uordblks + heap.hblkhd) as f64 / 1e6
}
