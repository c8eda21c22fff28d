//! How a list of errors is printed on a terminal, with or without their source lines.

use std::io::{self, IsTerminal};

use alloc::string::String;
use alloc::vec::Vec;

use crate::error::Error;

/// How many errors are shown before the rest are only counted.
pub(crate) const MOST_SHOWN: usize = 100;

/// Whether messages on standard error should have colour.
#[inline]
pub fn use_color() -> bool {
    let is = |name, test: fn(&std::ffi::OsStr) -> bool| {
        std::env::var_os(name).is_some_and(|value| test(&value))
    };
    io::stderr().is_terminal()
        && !is("NO_COLOR", |value| !value.is_empty())
        && !is("TERM", |value| value == "dumb")
}

/// Shows the first of `errors`, and counts the rest along with so many that were `not_kept`.
pub(crate) fn list_errors<'e>(
    errors: impl IntoIterator<Item = &'e Error>,
    not_kept: usize,
    show: impl Fn(&Error) -> String,
) -> String {
    let mut errors = errors.into_iter();
    let shown: Vec<String> = errors.by_ref().take(MOST_SHOWN).map(show).collect();
    let count = match (shown.len(), errors.count() + not_kept) {
        (0 | 1, _) => String::new(),
        (count, 0) => alloc::format!("{count} errors\n"),
        (count, more) => {
            alloc::format!("{} errors, of which the first {count} are shown\n", count + more)
        }
    };
    shown.concat() + &count
}
