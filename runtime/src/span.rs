//! Stretches of input.

use core::fmt;
use core::ops::{Index, Range};

/// A stretch of the input, in bytes.
///
/// ```
/// use shiftwork_runtime::Span;
/// assert_eq!(&"one two"[Span::from(4..7)], "two");
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    /// The offset of the first byte.
    pub start: usize,
    /// The offset after the last byte.
    pub end: usize,
}

impl Span {
    #[inline]
    pub(crate) const fn at(offset: usize) -> Self {
        Self { start: offset, end: offset }
    }

    /// The span that is `distance` further on. The sum wraps, so a negated distance moves it back.
    #[inline]
    pub(crate) const fn moved(self, distance: usize) -> Self {
        Self { start: self.start.wrapping_add(distance), end: self.end.wrapping_add(distance) }
    }

    /// The same offsets as a range.
    #[inline]
    pub const fn range(self) -> Range<usize> {
        self.start..self.end
    }

    /// Whether it covers no input.
    #[inline]
    pub const fn is_empty(self) -> bool {
        self.start >= self.end
    }

    /// The least span that holds both.
    #[inline]
    pub fn cover(self, other: Self) -> Self {
        Self { start: self.start.min(other.start), end: self.end.max(other.end) }
    }
}

impl From<Range<usize>> for Span {
    #[inline]
    fn from(range: Range<usize>) -> Self {
        Self { start: range.start, end: range.end }
    }
}

impl fmt::Debug for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.range().fmt(f)
    }
}

impl Index<Span> for str {
    type Output = str;

    #[inline]
    fn index(&self, span: Span) -> &str {
        &self[span.range()]
    }
}

impl Index<Span> for alloc::string::String {
    type Output = str;

    #[inline]
    fn index(&self, span: Span) -> &str {
        &self[span.range()]
    }
}

impl Index<Span> for [u8] {
    type Output = [u8];

    #[inline]
    fn index(&self, span: Span) -> &[u8] {
        &self[span.range()]
    }
}
