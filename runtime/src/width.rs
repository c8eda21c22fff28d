//! Measures text as a terminal shows it: `日本` takes four columns, and a combining accent takes none.
//! The padding of `format!` counts characters, so it must not be used for the user's text.

use alloc::format;
use alloc::string::String;

/// The number of columns that `text` takes.
#[cfg(feature = "__snippets")]
pub fn display_width(text: &str) -> usize {
    unicode_width::UnicodeWidthStr::width(text)
}

/// Without its features the runtime has no dependencies, so a generated `main` can only count.
#[cfg(not(feature = "__snippets"))]
pub fn display_width(text: &str) -> usize {
    text.chars().count()
}

/// `text` with enough spaces after it to take `width` columns.
#[inline]
pub fn padded(text: &str, width: usize) -> String {
    format!("{text}{}", " ".repeat(width.saturating_sub(display_width(text))))
}
