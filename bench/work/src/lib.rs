//! What a contestant is, and the checksums that prove that all of them do the same work.
//!
//! The checksums are a few instructions a token, so that they weigh little in a ratio.

/// One tool's way to do one task.
#[derive(Clone, Copy)]
pub struct Contestant {
    /// The tool and its mode, which heads a column.
    pub name: &'static str,
    /// The language and what to compute from it. Each workload names a task.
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

/// The calculator's division, which is defined for every divisor.
#[inline(always)]
pub fn divide(dividend: u64, divisor: u64) -> u64 {
    dividend / (divisor | 1)
}
