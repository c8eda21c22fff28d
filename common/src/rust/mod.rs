//! Helps both generators to write Rust: it fills in templates, and writes tables and names.
//!
//! Text from a spec reaches generated code only through this module, which escapes it, so that it
//! can never break or alter that code.

mod embed;
mod names;
mod polish;

use std::fmt::{Display, Write};

pub use embed::{Rewrite, first_c_item_error, inline_place, place};
pub use names::{Variant, enumeration, identifier, identifiers};
pub use polish::polish;

use shiftwork_runtime::__private::FORMAT;

use crate::pack::Table;
use crate::template::{Conditions, NO_CONDITIONS, expand};
use crate::{Collect, Source};

/// How long a line of a table grows.
const WIDTH: usize = 96;

/// Fills in the holes of a [template](crate::template) that has no conditions.
pub fn fill(template: &str, values: &[(&str, &dyn Display)]) -> String {
    fill_with(template, NO_CONDITIONS, values)
}

/// Expands a [template](crate::template).
pub fn fill_with(
    template: &str,
    conditions: Conditions<'_>,
    values: &[(&str, &dyn Display)],
) -> String {
    expand(template, conditions, values, |code: &mut String, value| _ = write!(code, "{value}"))
}

/// The first lines of a generated file. The module's inner `attributes` must come before any item.
pub fn header(program: &str, sources: &[&Source], attributes: &str) -> String {
    let names: Vec<String> = sources.iter().map(|source| comment(source.file_name())).collect_vec();
    let values: [(&str, &dyn Display); 4] = [
        ("program", &program),
        ("attributes", &attributes),
        ("sources", &names.join(" and ")),
        ("format", &FORMAT),
    ];
    fill(include_str!("header.rs.in"), &values)
}

/// `text` made safe for a line comment.
pub fn comment(text: &str) -> String {
    // rustc refuses the characters that change the direction of text.
    let is_unsafe =
        |c: char| c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    text.chars().map(|c| if is_unsafe(c) { ' ' } else { c }).collect()
}

/// A byte literal.
pub fn byte(byte: u8) -> String {
    if byte.is_ascii_graphic() || b" \t\r\n".contains(&byte) {
        format!("b'{}'", byte.escape_ascii()).replace("\\\"", "\"")
    } else {
        format!("{byte:#04x}")
    }
}

/// An array expression, on one line if it is short.
pub fn array<T: Display>(items: impl IntoIterator<Item = T>) -> String {
    let mut items = items.into_iter();
    array_of(&mut |code| items.next().map(|item| write!(code, " {item},")).is_some())
}

/// Lays out an array. `write_next` appends a space, an item and a comma, unless none is left.
fn array_of(write_next: &mut dyn FnMut(&mut String) -> bool) -> String {
    const OPENING: &str = "[\n       ";
    let (mut code, mut line_start) = (String::from(OPENING), OPENING.len());
    while write_next(&mut code) {
        if code.len() - line_start > WIDTH - 8 {
            code.push_str(&OPENING[1..]);
            line_start = code.len();
        }
    }
    if line_start == OPENING.len() {
        return format!("[{}]", code[line_start..].trim_start().trim_end_matches(','));
    }
    code.truncate(code.trim_end().len());
    code + "\n    ]"
}

/// An array of arrays that have `width` of the `numbers` each. These are most of the output for a
/// large grammar, and `Display` would take several times as long to write their digits.
fn number_array(numbers: &[u32], width: usize) -> String {
    let mut tuples = numbers.chunks(width);
    array_of(&mut |code| {
        let Some(tuple) = tuples.next() else { return false };
        code.push_str(" [");
        for &number in tuple {
            if number == u32::MAX {
                code.push_str("!0")
            } else {
                push_digits(code, number)
            }
            code.push(',');
        }
        code.pop();
        code.push_str("],");
        true
    })
}

fn push_digits(code: &mut String, number: u32) {
    if number >= 10 {
        push_digits(code, number / 10);
    }
    code.push(char::from(b'0' + (number % 10) as u8));
}

/// An array of string literals.
pub fn strings(items: impl IntoIterator<Item: AsRef<str>>) -> String {
    array(items.into_iter().map(|item| format!("{:?}", item.as_ref())))
}

/// An array of arrays of numbers.
pub fn tuples<const N: usize>(items: &[[u32; N]]) -> String {
    number_array(items.as_flattened(), N)
}

/// The items that define the `Matrix` constant `name`. The numbers are statics, so that however
/// often the constant is used there is one copy of them.
pub fn matrix(name: &str, table: &Table) -> String {
    match table {
        Table::Dense { rows, cells } => fill(
            include_str!("dense.rs.in"),
            &[("name", &name), ("rows", rows), ("length", &cells.len()), ("cells", &array(cells))],
        ),
        Table::Packed { rows, cells } => fill(
            include_str!("packed.rs.in"),
            &[
                ("name", &name),
                ("row_count", &rows.len()),
                ("rows", &tuples(rows)),
                ("length", &cells.len()),
                ("cells", &tuples(cells)),
            ],
        ),
    }
}
