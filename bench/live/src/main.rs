//! Measures what edits of a live grammar cost, beside building the same grammar afresh.
//!
//! This is a program of its own because it counts every allocation, which would slow the peers.

use std::alloc::System;
use std::collections::HashSet;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use bench_harness::{Table, at_least, at_most, cell, interleave, time};
use cap::Cap;
use clap::{Parser, ValueEnum};
use parsegen::Method;
use parsegen::automata::inlining;
use parsegen::automata::lr;
use parsegen::live::{Edit, LiveGrammar, Rule};
use parsegen::reading::spec::Spec;
use shiftwork_common::{Diagnostics, Source};

#[global_allocator]
static HEAP: Cap<System> = Cap::new(System, usize::MAX);

const C11: &str = include_str!("../../../tests/grammars/c11/c11.y");

/// Measures edits of a live grammar.
#[derive(Parser)]
struct Options {
    /// The suites to run
    #[arg(default_values = ["edits", "top-down"])]
    suites: Vec<Suite>,
    /// A folder with postgres.y, awk.y, jq.y and plpgsql.y
    #[arg(long, value_name = "FOLDER")]
    specs: Option<PathBuf>,
    /// These grammars, in place of the usual ones
    #[arg(short, long, value_delimiter = ',', value_name = "NAMES")]
    workloads: Vec<String>,
    /// The methods
    #[arg(short, long, value_delimiter = ',', default_values = ["nqlalr", "lalr", "lr1"], value_parser = |name: &str| Method::from_name(name).ok_or("unknown method"))]
    methods: Vec<Method>,
    /// The rounds to take a median of
    #[arg(short, long, default_value_t = 15, value_parser = clap::value_parser!(u32).range(1..))]
    rounds: u32,
    /// The length of `edits`
    #[arg(long, value_name = "N", default_value_t = 10_000, value_parser = clap::value_parser!(u32).range(20..))]
    edits: u32,
}

#[derive(Clone, Copy, ValueEnum)]
enum Suite {
    /// Delete a random rule and insert it again, many times
    Edits,
    /// Fischer's measure: insert all rules one by one, beside inserting them at once
    TopDown,
}

/// A grammar under one method.
struct Case {
    name: String,
    method: Method,
    spec: Spec,
}

impl Case {
    fn live(&self) -> Result<LiveGrammar> {
        let mut live = LiveGrammar::with_method(self.method)?;
        live.load(self.spec.source.text())?;
        Ok(live)
    }

    /// The seconds that the batch builder takes for the automaton alone, and its states.
    fn build(&self) -> Result<(f64, usize)> {
        let (seconds, built) = time(|| lr::build(&self.spec.grammar, self.method, usize::MAX));
        Ok((seconds, built?.states().len()))
    }
}

fn main() -> Result<()> {
    let options = Options::parse();
    options.suites.iter().try_for_each(|suite| match suite {
        Suite::Edits => edits(&cases(&options, &["postgres.y"])?, &options),
        Suite::TopDown => {
            top_down(&cases(&options, &["awk.y", "jq.y", "plpgsql.y", "c11.y"])?, &options)
        }
    })
}

fn cases(options: &Options, usual: &[&str]) -> Result<Vec<Case>> {
    let chosen: Vec<&str> = options.workloads.iter().map(String::as_str).collect();
    let mut cases = Vec::new();
    for &name in if chosen.is_empty() { usual } else { &chosen } {
        let text = match &options.specs {
            _ if name == "c11.y" => C11.into(),
            Some(folder) => {
                std::fs::read(folder.join(name)).context(format!("cannot read {name}"))?
            }
            None => {
                println!("skipped {name}: pass `--specs FOLDER`");
                continue;
            }
        };
        let mut diagnostics = Diagnostics::default();
        let spec = inlining::read(&Source::new(name, text), Default::default(), &mut diagnostics);
        let spec = spec.with_context(|| diagnostics.render())?;
        let case = |&method| Case { name: format!("{name}, {method}"), method, spec: spec.clone() };
        cases.extend(options.methods.iter().map(case));
    }
    Ok(cases)
}

fn edits(cases: &[Case], options: &Options) -> Result<()> {
    let columns = [
        "fresh ms",
        "load ms",
        "median ms",
        "95% ms",
        "mean ms",
        "worst ms",
        "fresh / median",
        "MB at 10%",
        "MB at 50%",
        "MB at 100%",
    ];
    let (mut table, mut targets) = (Table::new("Edits", &columns), Vec::new());
    for case in cases {
        let fresh = interleave(1, options.rounds, |_| Ok(case.build()?.0))?[0];
        let pairs = options.edits as usize / 2;
        let (mut seconds, mut bytes) = (Vec::with_capacity(2 * pairs), Vec::with_capacity(pairs));
        let empty = HEAP.allocated();
        let (load, live) = time(|| case.live());
        let mut live = live?;
        let rules: Vec<Rule> = live.rules().cloned().collect();
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..pairs {
            let rule = &rules[random.usize(..rules.len())];
            for edit in [Edit::Delete(rule.clone()), Edit::Insert(rule.clone())] {
                let (taken, result) = time(|| live.apply([edit]));
                result?;
                seconds.push(taken);
            }
            bytes.push((HEAP.allocated() - empty) as f64 / 1e6);
        }
        // The rules are in another order now, and order settles some conflicts.
        live.load(case.spec.source.text())?;
        check_states(case, &live)?;

        seconds.sort_by(f64::total_cmp);
        let percentile = |percent: usize| seconds[(seconds.len() - 1) * percent / 100];
        let mean = seconds.iter().sum::<f64>() / seconds.len() as f64;
        let times = [fresh, load, percentile(50), percentile(95), mean, percentile(100)];
        let memory = [pairs / 10, pairs / 2, pairs].map(|done| bytes[done - 1]);
        let figures = [fresh / percentile(50)].into_iter().chain(memory);
        let cells = times.into_iter().map(|seconds| cell(Some(seconds * 1e3), 3));
        table.row(&case.name, cells.chain(figures.map(|figure| cell(Some(figure), 1))));
        let speedups = [50, 95].map(|percent| fresh / percentile(percent));
        targets.push((&case.name, speedups, memory[2] / memory[1]));
    }
    table.print();
    for (name, [median, slow], growth) in targets {
        at_least(&format!("{name}: a fresh build over the median edit"), median, 150.0);
        at_least(&format!("{name}: a fresh build over the 95th percentile"), slow, 20.0);
        at_most(&format!("{name}: memory after all edits over that after half"), growth, 1.05);
    }
    Ok(())
}

fn top_down(cases: &[Case], options: &Options) -> Result<()> {
    let columns =
        ["rules", "one by one ms", "at once ms", "ratio", "batch builder ms", "ratio to that"];
    let (mut table, mut targets) = (Table::new("Top-down", &columns), Vec::new());
    for case in cases {
        let grammar = &case.spec.grammar;
        let start = grammar.name(grammar.starts()[0].symbol);
        // What is left is the declarations: no rule, no state and no lookahead.
        let mut empty = case.live()?;
        let rules = in_top_down_order(&empty, start);
        empty.apply(Vec::from_iter(empty.rules().cloned().map(Edit::Delete)))?;
        let insertions = || rules.iter().cloned().map(Edit::Insert);

        let seconds = interleave(3, options.rounds, |way| {
            let mut live = empty.clone();
            let (seconds, result) = match way {
                0 => time(|| insertions().try_for_each(|edit| live.apply([edit]).map(drop))),
                1 => time(|| live.apply(insertions()).map(drop)),
                _ => return Ok(case.build()?.0),
            };
            result?;
            live.load(case.spec.source.text())?;
            check_states(case, &live)?;
            Ok(seconds)
        })?;
        let [single, whole, batch] = [0, 1, 2].map(|way| seconds[way] * 1e3);
        let figures = [single, whole, single / whole, batch, single / batch];
        let cells = figures.map(|figure| cell(Some(figure), 2));
        table.row(&case.name, [rules.len().to_string()].into_iter().chain(cells));
        targets.push((&case.name, single / whole));
    }
    table.print();
    for (name, ratio) in targets {
        at_most(&format!("{name}: one by one over at once"), ratio, 12.0);
    }
    Ok(())
}

/// The rules that `start` reaches, each symbol's as soon as a rule has named it.
fn in_top_down_order(live: &LiveGrammar, start: &str) -> Vec<Rule> {
    let (mut symbols, mut seen, mut rules) = (vec![start], HashSet::from([start]), Vec::new());
    let mut done = 0;
    while let Some(&symbol) = symbols.get(done) {
        for rule in live.rules().filter(|rule| rule.left() == symbol) {
            symbols.extend(rule.right().filter(|name| seen.insert(name)));
            rules.push(rule.clone());
        }
        done += 1;
    }
    rules
}

/// Minimal LR(1) is greedy, so two builders may differ by a few states.
fn check_states(case: &Case, live: &LiveGrammar) -> Result<()> {
    let (found, expected) = (live.states(), case.build()?.1);
    let slack = if case.method == Method::Lr1 { expected / 50 } else { 0 };
    ensure!(found.abs_diff(expected) <= slack, "{}: {found} states, not {expected}", case.name);
    Ok(())
}
