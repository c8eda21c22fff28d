//! The entries of a parser's stack, and the rule by which they get their spans.
//!
//! A symbol's span runs from its first token to its last. A reduction takes the start of the
//! rule's first frame and the end of the last token, and tests nothing. To make that right when the
//! rule begins with an empty symbol, the frame of an empty symbol *starts* where the next token
//! starts and *ends* where the last one ended.
//!
//! In `x  fn`, an absent `pub` before `fn` thus holds `3..1`. A reduction of `"pub"? "fn"` gives
//! `3..5`. Such an inverted span never leaves the parser: it is read as an empty one.

use crate::error::Failure;
use crate::{Error, Span};

/// The start of an empty symbol until the next token is read. A token that repair inserts starts
/// here too, since it is not in the input.
pub(crate) const UNKNOWN_START: usize = usize::MAX;

/// One symbol on a parser's stack.
#[derive(Clone, Copy, Debug, Default)]
pub struct Frame {
    /// The state below the symbol.
    pub(crate) state: u32,
    /// Inverted, if the symbol is empty and the next token does not follow the last at once.
    pub(crate) span: Span,
}

impl From<Frame> for u32 {
    fn from(frame: Frame) -> Self {
        frame.state
    }
}

/// The span that users see for one that may be inverted. An empty symbol stands at the end of what
/// comes before it.
#[inline]
pub(crate) fn upright(span: Span) -> Span {
    Span { start: span.start.min(span.end), end: span.end }
}

/// Tells the empty symbols on top of the stack where the token after them starts.
#[inline(always)]
pub(crate) fn set_unknown_starts(frames: &mut [Frame], start: usize) {
    for frame in frames.iter_mut().rev().take_while(|frame| frame.span.start == UNKNOWN_START) {
        frame.span.start = start;
    }
}

/// Places the error of an action at `@$`. The symbols of its `rule` end at `end`.
#[cold]
pub(crate) fn action_error(rule: &[Frame], end: usize, cause: Failure) -> Error {
    let start = rule.first().map_or(end, |frame| frame.span.start);
    Error::custom(upright(Span { start, end }), cause)
}
