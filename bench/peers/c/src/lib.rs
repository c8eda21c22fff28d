//! Scanners by flex and re2c, and parsers by Bison on those. The build script makes them all.

mod scopes;

use bench_work::{Contestant, Run};

#[allow(unused_macros, reason = "none of the tools may be installed")]
macro_rules! linked {
    ($entry:ident) => {{
        unsafe extern "C" {
            fn $entry(buffer: *mut u8, size: usize) -> u64;
        }
        Run::C($entry)
    }};
}

pub const CONTESTANTS: &[&[Contestant]] = &[include!(concat!(env!("OUT_DIR"), "/contestants.rs"))];
