//! Libraries that are written for JSON alone.

use bench_work::{Contestant, REJECTED, length};
use serde::de::IgnoredAny;

pub const CONTESTANTS: &[&[Contestant]] =
    &[&[Contestant::new("serde_json", "json.valid", validate)]];

#[inline(never)]
fn validate(input: &str) -> u64 {
    serde_json::from_str::<IgnoredAny>(input).map_or(REJECTED, |_| length(input))
}
