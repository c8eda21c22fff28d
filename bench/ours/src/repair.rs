//! Error repair, and what the harness must know of a text to mutate it.
//!
//! These parsers are the ones in the table style. The scanner's speed is lost in the time of a
//! repair, and a second caller of the default ones would change how they are compiled.

use std::ops::Range;

use bench_work::{Repairer, Repairs};
use shiftwork_runtime::{Edit, Error};

use crate::c11::table::generated as c11;
use crate::parse::json::table::generated as json;
use crate::scan::c_tokens::table::generated as c_tokens;

pub const REPAIRERS: &[Repairer] = &[
    Repairer { name: "ours", task: "c11.y", run: repair_c },
    Repairer { name: "ours", task: "json.y", run: repair_json },
];

#[inline(never)]
fn repair_c(input: &str, typedefs: &[&str]) -> Repairs {
    let mut scopes = c11::Scopes::default();
    typedefs.iter().for_each(|name| scopes.bind(name, true));
    repairs(&c11::recover(input, &mut scopes).errors)
}

#[inline(never)]
fn repair_json(input: &str, _: &[&str]) -> Repairs {
    repairs(&json::recover(input).errors)
}

fn repairs(errors: &[Error]) -> Repairs {
    let skips = |error: &Error| error.repair().iter().any(|edit| matches!(edit, Edit::Skip { .. }));
    Repairs { errors: errors.len(), fell_back: errors.iter().any(skips) }
}

/// Where the tokens of a C or JSON text are. A JSON token is a C token too, but for its sign.
pub fn tokens(input: &str) -> Vec<Range<usize>> {
    c_tokens::Scanner::new(input).flatten().map(|token| token.span.range()).collect()
}

/// The typedef names that a C file ends with, in order of name.
pub fn typedefs(input: &str) -> Vec<&str> {
    let mut scopes = c11::Scopes::default();
    c11::recover(input, &mut scopes);
    let mut names: Vec<_> = scopes.typedefs().collect();
    names.sort_unstable();
    names
}
