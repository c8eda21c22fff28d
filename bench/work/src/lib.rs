//! What a contestant is, and the checksums that prove that all of them do the same work.
//!
//! The checksums are a few instructions a token, so that they weigh little in a ratio.

pub mod calc;
pub mod script;

/// One tool's way to do one task.
#[derive(Clone, Copy)]
pub struct Contestant {
    /// The tool and its mode, which heads a column.
    pub name: &'static str,
    /// What it does, named after the spec: `json.l` scans, `json.y` parses, and `json.tree` makes
    /// a lossless tree or, for a peer, only recognises.
    pub task: &'static str,
    pub run: Run,
}

/// A function from an input to its checksum.
#[derive(Clone, Copy)]
pub enum Run {
    Rust(fn(&str) -> u64),
    /// Takes a writable buffer and the length of its text, which two zero bytes follow.
    C(unsafe extern "C" fn(*mut u8, usize) -> u64),
    /// Was not built; the text says how to get it.
    Missing(&'static str),
}

impl Contestant {
    pub const fn new(name: &'static str, task: &'static str, run: fn(&str) -> u64) -> Self {
        Self { name, task, run: Run::Rust(run) }
    }
}

/// One tool's way to parse a text to its end, whatever errors it has.
#[derive(Clone, Copy)]
pub struct Repairer {
    pub name: &'static str,
    pub task: &'static str,
    /// Takes the text, and the names that are C types from its start.
    pub run: fn(&str, &[&str]) -> Repairs,
}

/// What a [`Repairer`] made of a text.
#[derive(Clone, Copy)]
pub struct Repairs {
    pub errors: usize,
    /// Whether some error had no repair, so that input was skipped or the parse gave up.
    pub fell_back: bool,
}

/// The checksum of an input that a contestant rejects. No workload may give it.
pub const REJECTED: u64 = u64::MAX;

/// Adds `value` to a checksum, in a way that depends on order.
#[inline(always)]
pub fn mix(sum: u64, value: u64) -> u64 {
    sum.rotate_left(5).wrapping_add(value)
}

/// Adds a token to a checksum. Kinds are numbered from 3, in the order of our spec.
#[inline(always)]
pub fn token(sum: u64, kind: u64, start: usize, end: usize) -> u64 {
    mix(sum, (kind + 8 * start as u64) ^ end as u64)
}

/// The value of a run of digits.
#[inline(always)]
pub fn number(digits: &str) -> u64 {
    digits.bytes().fold(0, |value, digit| value.wrapping_mul(10).wrapping_add((digit & 15).into()))
}

/// The length of a token, as a value.
#[inline(always)]
pub fn length(text: &str) -> u64 {
    text.len() as u64
}

/// The checksum of a C file: the typedef names that it ends with, in any order.
pub fn typedefs<'a>(names: impl Iterator<Item = &'a str>) -> u64 {
    names.map(|name| name.bytes().map(u64::from).fold(0, mix)).fold(0, u64::wrapping_add)
}
