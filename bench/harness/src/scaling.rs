//! Every workload at its own size and at ten times that: is the time linear?

use anyhow::{Result, ensure};
use bench_work::{Contestant, REJECTED};

use crate::measure::{Input, interleave, release_free_memory, time};
use crate::table::{Table, cell};
use crate::throughput::entrants;
use crate::workloads::Workload;
use crate::{Options, or_skip, targets, workloads};

/// Peers run only if they are named, since some of these inputs take them quadratic time.
pub fn run(
    options: &Options,
    contestants: &[Contestant],
    is_chosen: fn(&Workload) -> bool,
) -> Result<()> {
    let mut table =
        Table::new("Scaling", &["contestant", "bytes", "ms", "ms for 10 times", "ratio"]);
    let mut highest = None;
    for workload in
        workloads::ALL.iter().filter(|each| is_chosen(each) && options.wants_workload(each.name))
    {
        let mut entrants = entrants(workload.task, options, contestants);
        entrants.retain(|each| each.name == "ours" || !options.contestants.is_empty());
        let Some(text) = or_skip(workload.name, (workload.input)()) else { continue };
        let larger = match workload.task.starts_with("json") {
            true => format!("[{}]", [&*text; 10].join(",")),
            false => text.repeat(10),
        };
        let bytes = text.len();
        let mut inputs = [text, larger].map(Input::new);
        for entrant in entrants {
            let seconds = interleave(2, options.rounds.unwrap_or(5), |size| {
                // Samples of one length are equally likely to be interrupted.
                let runs = [10, 1][size];
                let mut seconds = 0.0;
                for _ in 0..runs {
                    release_free_memory();
                    let (spent, sum) = time(|| inputs[size].checksum(&entrant));
                    ensure!(sum != REJECTED, "{} rejects {}", entrant.name, workload.name);
                    seconds += spent;
                }
                Ok(seconds / f64::from(runs))
            })?;
            let ratio = seconds[1] / seconds[0];
            let figures = [seconds[0] * 1e3, seconds[1] * 1e3, ratio].map(|x| cell(Some(x), 2));
            let cells = [entrant.name.into(), bytes.to_string()].into_iter().chain(figures);
            table.row(&format!("{} ({})", workload.name, workload.task), cells);
            if entrant.name == "ours" {
                highest = Some(ratio.max(highest.unwrap_or(0.0)));
            }
        }
    }
    table.print();
    if let Some(highest) = highest {
        targets::at_most("time for ten times the input, highest", highest, 12.0);
    }
    Ok(())
}
