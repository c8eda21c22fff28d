//! Writes what gives a module of `--tree` its `Document`.

use std::fmt::Display;

use shiftwork_common::rust::fill;

use super::{Sections, fill_if};
use crate::output::rust::plan::Entry;

/// Adds the `Document` for the start symbol of `entry`. The kinds end with that of `trivia`. A module
/// that `runs_code` of its specs parses all of the text after each edit.
pub(super) fn add(
    sections: &mut Sections,
    entry: &Entry<'_>,
    input: &str,
    trivia: u32,
    runs_code: bool,
) {
    let method = if runs_code { "runs_code" } else { "reparses" };
    add_with(sections, entry, input, trivia, method);
}

/// The same for a recursive-descent parser, which also parses all of the text.
pub(super) fn add_for_descent(
    sections: &mut Sections,
    entry: &Entry<'_>,
    input: &str,
    trivia: u32,
) {
    add_with(sections, entry, input, trivia, "descent");
}

/// `method` is the one condition of the template that holds.
fn add_with(sections: &mut Sections, entry: &Entry<'_>, input: &str, trivia: u32, method: &str) {
    let conditions = ["runs_code", "reparses", "descent"].map(|name| (name, name == method));
    let values: [(&str, &dyn Display); 5] = [
        ("input", &input),
        ("root", &entry.number),
        ("trivia", &trivia),
        ("suffix", &entry.suffix),
        ("index", &entry.index),
    ];
    let template = include_str!("templates/document.rs.in");
    sections.body += &fill_if(template, &conditions, &values);
    sections.exports += &fill(include_str!("templates/document_exports.rs.in"), &values[..1]);
}
