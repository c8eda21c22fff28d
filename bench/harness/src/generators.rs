//! Times our two programs beside Bison and flex on a folder of specs. Each runs as a whole process
//! that writes its output.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use crate::inputs::system::files;
use crate::measure::{interleave, time};
use crate::table::{Table, cell};
use crate::{Options, or_skip, process, targets};

/// The grammars that have targets.
const LARGE_GRAMMARS: [&str; 3] = ["postgres.y", "cobol.y", "verilog.y"];

/// The names of the specs in the folder given, grammars first.
pub fn names(options: &Options) -> Result<Vec<String>> {
    let Some(folder) = &options.specs else { return Ok(Vec::new()) };
    let paths = [files(folder, "y")?, files(folder, "l")?].concat();
    Ok(paths.iter().filter_map(|path| Some(path.file_name()?.to_str()?.into())).collect())
}

/// Where the specs and the programs are, and where output goes.
struct Places {
    specs: PathBuf,
    programs: PathBuf,
    scratch: PathBuf,
}

impl Places {
    fn new(options: &Options) -> Result<Self> {
        let specs = options.specs.as_ref().context("name a folder of specs with --specs")?;
        let (programs, scratch) = (process::programs(options)?, process::scratch("generators")?);
        Ok(Self { specs: specs.canonicalize()?, programs, scratch })
    }

    /// Some specs name more output files, so the command runs in the scratch folder.
    fn command(&self, program: impl AsRef<Path>, arguments: &str, spec: &str) -> Command {
        let mut command = Command::new(program.as_ref());
        command.args(arguments.split(' ')).arg(self.specs.join(spec)).current_dir(&self.scratch);
        command
    }

    fn ours(&self, program: &str, arguments: &str, spec: &str) -> Command {
        self.command(self.programs.join(program), arguments, spec)
    }
}

/// What ours and the peer took. One that was not chosen has no figures.
struct Duel {
    seconds: [Option<f64>; 2],
    megabytes: [Option<f64>; 2],
}

impl Duel {
    fn run(mut commands: [Command; 2], peer: &str, options: &Options) -> Result<Self> {
        let mut sides = vec![0, 1];
        sides.retain(|&side| options.wants_contestant(["ours", peer][side]));
        let rounds = options.rounds.unwrap_or(3);
        let medians =
            interleave(sides.len(), rounds, |index| process::seconds(&mut commands[sides[index]]))?;
        let mut duel = Self { seconds: [None; 2], megabytes: [None; 2] };
        for (side, median) in sides.into_iter().zip(medians) {
            duel.seconds[side] = Some(median);
            if peer == "bison" {
                duel.megabytes[side] = or_skip("memory", process::megabytes(&commands[side]));
            }
        }
        Ok(duel)
    }

    fn ratio(&self) -> Option<f64> {
        Some(self.seconds[1]? / self.seconds[0]?)
    }

    fn cells(&self) -> impl Iterator<Item = String> {
        let times = self.seconds.map(|seconds| cell(seconds.map(|seconds| seconds * 1e3), 1));
        let sizes = self.megabytes.map(|megabytes| cell(megabytes, 0));
        times.into_iter().chain([cell(self.ratio(), 1)]).chain(sizes)
    }
}

pub fn run(options: &Options) -> Result<()> {
    let places = Places::new(options)?;
    let mut names = names(options)?;
    names.retain(|name| options.wants_workload(name));
    let (grammars, scanners): (Vec<_>, Vec<_>) =
        names.iter().map(String::as_str).partition(|name| name.ends_with(".y"));
    for (method, bison_type) in [("lalr", "lalr"), ("lr1", "ielr")] {
        time_grammars(&grammars, method, bison_type, &places, options);
    }
    time_scanners(&scanners, &places, options);
    Ok(())
}

fn time_grammars(names: &[&str], method: &str, kind: &str, places: &Places, options: &Options) {
    let duels = names.iter().filter_map(|&name| {
        let ours = places.ours("parsegen", &format!("--tree --method {method} -o out.rs"), name);
        let bison = places.command("bison", &format!("-Wnone -Flr.type={kind} -d -o out.c"), name);
        Some((name, or_skip(name, Duel::run([ours, bison], "bison", options))?))
    });
    let duels: Vec<_> = duels.collect();
    let columns = ["ours, ms", "Bison, ms", "ratio", "ours, MB", "Bison, MB"];
    let mut table = Table::new(&format!("{method} beside {kind}"), &columns);
    duels.iter().for_each(|(name, duel)| table.row(name, duel.cells()));
    table.print();
    for (name, duel) in duels.iter().filter(|(name, _)| LARGE_GRAMMARS.contains(name)) {
        if let Some(ratio) = duel.ratio() {
            targets::at_least(&format!("{name}, {method}, against Bison"), ratio, 30.0);
        }
        if let Some(megabytes) = duel.megabytes[0] {
            targets::at_most(&format!("{name}, {method}, peak MB"), megabytes, 150.0);
        }
    }
}

fn time_scanners(names: &[&str], places: &Places, options: &Options) {
    let duels = names.iter().filter_map(|&name| {
        let ours = places.ours("lexgen", "--plain -o out.rs", name);
        let flex = places.command("flex", "-w -o out.c", name);
        Some((name, or_skip(name, Duel::run([ours, flex], "flex", options))?))
    });
    let duels: Vec<_> = duels.collect();
    let mut table = Table::new("Scanners", &["ours, ms", "flex, ms", "ratio"]);
    duels.iter().for_each(|(name, duel)| table.row(name, duel.cells().take(3)));
    table.print();
    for (name, duel) in duels.iter().filter(|(_, duel)| duel.seconds[1] > Some(0.05)) {
        if let Some(ratio) = duel.ratio() {
            let target = if *name == "fortran.l" { 5.0 } else { 1.0 };
            targets::at_least(&format!("{name}, against flex"), ratio, target);
        }
    }
}

/// Runs each tool once on each chosen grammar, or on `awk.y`.
pub fn explain(options: &Options) -> Result<()> {
    let places = Places::new(options)?;
    let default = ["awk.y".into()];
    for name in if options.workloads.is_empty() { &default[..] } else { &options.workloads } {
        let ours = options.wants_contestant("ours").then(|| explain_ours(name, &places));
        let bison = options.wants_contestant("bison").then(|| explain_bison(name, &places));
        let [ours, bison] = [ours, bison].map(|result| or_skip(name, result?));
        let mut table = Table::new(name, &["seconds", "explanations", "proved ambiguous"]);
        for (tool, figures) in [("ours", ours), ("bison -Wcex", bison)] {
            let Some((seconds, all, ambiguous)) = figures else { continue };
            table.row(tool, [cell(Some(seconds), 2), all.to_string(), ambiguous.to_string()]);
        }
        table.print();
        if let (Some(ours), Some(bison)) = (ours, bison) {
            targets::at_most("time, as a share of Bison's", ours.0 / bison.0, 0.05);
            targets::at_least("proved ambiguous", ours.2 as f64, bison.2 as f64);
        }
    }
    Ok(())
}

/// The seconds taken, the explanations given, and how many of them prove an ambiguity.
type Explained = (f64, usize, usize);

fn explain_ours(name: &str, places: &Places) -> Result<Explained> {
    let mut command = places.ours("parsegen", "check --explain --method lalr --format json", name);
    let (seconds, output) = time(|| process::run(&mut command));
    let report: serde_json::Value = serde_json::from_slice(&output?.stdout)?;
    let conflicts = report["conflicts"].as_array().context("the report lists no conflicts")?;
    let count = |cause: &str| conflicts.iter().filter(|each| each["cause"] == cause).count();
    targets::at_most(&format!("{name}, conflicts of unknown cause"), count("unknown") as f64, 0.0);
    Ok((seconds, conflicts.len(), count("ambiguous")))
}

fn explain_bison(name: &str, places: &Places) -> Result<Explained> {
    let mut command = places.command("bison", "-Wcex -o out.c", name);
    let (seconds, output) = time(|| process::run(command.env("LC_ALL", "C")));
    let report = String::from_utf8_lossy(&output?.stderr).into_owned();
    // An ambiguity has one example with two derivations. Any other conflict has two examples.
    let [ambiguous, others] = ["  Example:", "  First example:"].map(|x| report.matches(x).count());
    Ok((seconds, ambiguous + others, ambiguous))
}
