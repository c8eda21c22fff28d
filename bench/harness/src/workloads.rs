//! What is measured. A new workload is a line here, and for a new language its spec in `specs/`.

use anyhow::Result;

use crate::Suite::{self, Glr, Parse, Scaling, Scan, Tree, Validate};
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
    workload(Scan, "c-headers", "c_tokens.l", system::headers),
    workload(Scan, "json", "json.l", system::json),
    workload(Scan, "json-minified", "json.l", system::minified_json),
    workload(Scan, "json-strings", "json.l", || Ok(seeded::long_strings())),
    workload(Scan, "sql", "sql.l", || Ok(seeded::sql())),
    workload(Scan, "unicode", "unicode.l", || Ok(seeded::unicode())),
    workload(Scan, "markup", "markup.l", || Ok(seeded::markup())),
    workload(Scan, "log", "log.l", || Ok(seeded::log())),
    workload(Parse, "json", "json.y", system::json),
    workload(Parse, "json-minified", "json.y", system::minified_json),
    workload(Parse, "json-strings", "json.y", || Ok(seeded::long_strings())),
    workload(Parse, "calc", "calc.y", || Ok(seeded::expressions())),
    workload(Parse, "script", "script.y", || Ok(seeded::script())),
    workload(Parse, "c11-headers", "c11.y", system::preprocessed),
    workload(Parse, "c11-functions", "c11.y", || Ok(seeded::c_functions())),
    workload(Validate, "json", "json.valid", system::json),
    workload(Validate, "json-minified", "json.valid", system::minified_json),
    workload(Validate, "json-strings", "json.valid", || Ok(seeded::long_strings())),
    workload(Tree, "json", "json.tree", system::json),
    workload(Tree, "json-minified", "json.tree", system::minified_json),
    workload(Tree, "json-strings", "json.tree", || Ok(seeded::long_strings())),
    workload(Tree, "calc", "calc.tree", || Ok(seeded::expressions())),
    workload(Tree, "script", "script.tree", || Ok(seeded::script())),
    workload(Glr, "json", "json.glr", system::json),
    workload(Glr, "calc", "calc.glr", || Ok(seeded::expressions())),
    workload(Glr, "script", "script.glr", || Ok(seeded::script())),
    workload(Glr, "c11-functions", "c11.glr", || Ok(seeded::c_functions())),
    workload(Glr, "untyped-c-headers", "c_glr.y", system::preprocessed),
    workload(Glr, "untyped-c-functions", "c_glr.y", || Ok(seeded::c_functions())),
    workload(Scaling, "run-of-a", "backtrack.l", || Ok("a".repeat(20_000))),
    workload(Scaling, "open-comments", "c_tokens.l", || Ok("/* ".repeat(10_000))),
];
