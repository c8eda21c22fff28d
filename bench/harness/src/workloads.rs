//! What is measured. A new workload is a line here; a new task also needs its contestants.

use anyhow::Result;

use crate::Suite::{self, Parse, Scan};
use crate::inputs::{seeded, system};

/// A task and an input for it.
pub struct Workload {
    pub suite: Suite,
    pub name: &'static str,
    pub task: &'static str,
    /// An error says how to get the input.
    pub input: fn() -> Result<String>,
}

const fn workload(
    suite: Suite,
    name: &'static str,
    task: &'static str,
    input: fn() -> Result<String>,
) -> Workload {
    Workload { suite, name, task, input }
}

pub const ALL: &[Workload] = &[
    workload(Scan, "c-headers", "c-tokens", system::headers),
    workload(Scan, "json", "json-tokens", system::json),
    workload(Scan, "json-minified", "json-tokens", system::minified_json),
    workload(Scan, "json-strings", "json-tokens", || Ok(seeded::long_strings())),
    workload(Parse, "json", "json", system::json),
    workload(Parse, "json-minified", "json", system::minified_json),
    workload(Parse, "json-strings", "json", || Ok(seeded::long_strings())),
    workload(Parse, "calc", "calc", || Ok(seeded::expressions())),
];
