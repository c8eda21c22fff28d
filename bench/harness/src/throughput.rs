//! The suites that time contestants on inputs in memory: throughput, ratios and targets.

use anyhow::{Context, Result};
use bench_work::{Contestant, Run};

use crate::measure::{Input, geometric_mean};
use crate::table::{Table, cell};
use crate::targets::{self, Over, Target};
use crate::workloads::{self, Workload};
use crate::{Options, Suite, distinct, or_skip};

/// The megabytes a second of each contestant on a workload.
struct Row {
    workload: &'static str,
    speeds: Vec<(&'static str, f64)>,
}

impl Row {
    /// The speed of the fastest of `names`.
    fn best(&self, names: &[&str]) -> Option<f64> {
        let speeds = self.speeds.iter().filter(|(name, _)| names.contains(name));
        speeds.map(|&(_, speed)| speed).reduce(f64::max)
    }

    fn ratio(&self, ours: &str, peers: &[&str]) -> Option<f64> {
        Some(self.best(&[ours])? / self.best(peers)?)
    }
}

pub fn run(suite: Suite, options: &Options, contestants: &[Contestant]) -> Result<()> {
    run_once(suite, options, contestants, false)?;
    if suite == Suite::Tree { run_once(suite, options, contestants, true) } else { Ok(()) }
}

fn run_once(
    suite: Suite,
    options: &Options,
    contestants: &[Contestant],
    is_fresh: bool,
) -> Result<()> {
    let mut rows = Vec::new();
    for workload in workloads::ALL {
        if workload.suite == suite && options.wants_workload(workload.name) {
            rows.extend(measure(workload, options, contestants, is_fresh).context(workload.name)?);
        }
    }
    print_tables(&format!("{suite:?}{}", if is_fresh { " on fresh memory" } else { "" }), &rows);
    for target in targets::THROUGHPUT.iter().filter(|target| target.suite == suite) {
        judge(target, &rows);
    }
    Ok(())
}

/// The chosen contestants that can do `task`, with a line for each that was not built.
pub fn entrants(task: &str, options: &Options, contestants: &[Contestant]) -> Vec<Contestant> {
    let mut entrants = contestants.to_vec();
    entrants.retain(|each| each.task == task && options.wants_contestant(each.name));
    entrants.retain(|each| {
        let Run::Missing(remedy) = each.run else { return true };
        println!("skipped {} on {task}: {remedy}", each.name);
        false
    });
    entrants
}

fn measure(
    workload: &Workload,
    options: &Options,
    all: &[Contestant],
    is_fresh: bool,
) -> Result<Option<Row>> {
    let entrants = entrants(workload.task, options, all);
    let Some(text) = or_skip(workload.name, (workload.input)()) else { return Ok(None) };
    let mut input = Input::new(text);
    let bytes = input.text.len();
    if let Some(count) = options.repeat {
        for entrant in &entrants {
            let sum = (0..count).fold(0, |_, _| input.checksum(entrant));
            let (name, workload) = (entrant.name, workload.name);
            println!("{name} on {workload}: {count} times {bytes} bytes, checksum {sum:x}");
        }
        return Ok(None);
    }
    let seconds = input.race(&entrants, options.rounds.unwrap_or(35), is_fresh)?;
    let speeds = entrants.iter().zip(seconds);
    let speeds = speeds.map(|(entrant, seconds)| (entrant.name, bytes as f64 / 1e6 / seconds));
    Ok(Some(Row { workload: workload.name, speeds: speeds.collect() }))
}

fn print_tables(title: &str, rows: &[Row]) {
    let mut names = distinct(rows.iter().flat_map(|row| &row.speeds).map(|&(name, _)| name));
    let mut speeds = Table::new(&format!("{title}, MB/s"), &names);
    for row in rows {
        speeds.row(row.workload, names.iter().map(|name| cell(row.best(&[name]), 0)));
    }
    speeds.print();

    names.retain(|&name| name != "ours" && !ratios(rows, "ours", &[name]).is_empty());
    let mut table = Table::new("Ours, as a ratio to", &names);
    for row in rows {
        table.row(row.workload, names.iter().map(|name| cell(row.ratio("ours", &[name]), 2)));
    }
    let means = names.iter().map(|name| cell(geometric_mean(&ratios(rows, "ours", &[name])), 2));
    table.row("geometric mean", means);
    table.print();
}

fn ratios(rows: &[Row], ours: &str, peers: &[&str]) -> Vec<f64> {
    rows.iter().filter_map(|row| row.ratio(ours, peers)).collect()
}

fn judge(target: &Target, rows: &[Row]) {
    let ratios = ratios(rows, target.ours, target.peers);
    let (over, measured) = match target.over {
        Over::GeometricMean => ("geometric mean", geometric_mean(&ratios)),
        Over::EveryWorkload => ("lowest", ratios.iter().copied().reduce(f64::min)),
    };
    let peers = match target.peers {
        [peer] => (*peer).into(),
        peers => format!("the best of {}", peers.join(", ")),
    };
    if let Some(measured) = measured {
        let what = format!("{} against {peers}, {over} of {}", target.ours, ratios.len());
        targets::at_least(&what, measured, target.ratio);
    }
}
