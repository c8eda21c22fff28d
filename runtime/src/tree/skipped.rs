//! Collects the input that recovery gives up, for the builders of trees and of documents.

use crate::Span;

/// The input that was given up since the last shift. It becomes a leaf only at the next, so that it
/// stands between the nodes around it and not at the end of the first.
#[derive(Debug, Default)]
pub(crate) struct Skipped(Option<Span>);

impl Skipped {
    #[inline(always)]
    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    #[inline]
    pub(crate) fn add(&mut self, span: Span) {
        if !span.is_empty() {
            self.0 = Some(self.0.unwrap_or(span).cover(span));
        }
    }

    /// Adds the `rest` of the input after the last leaf, which a parse that fails never looks at.
    #[inline]
    pub(crate) fn add_rest(&mut self, rest: Span) {
        self.add(Span { start: self.0.map_or(rest.start, |span| span.end), ..rest });
    }

    /// The span for the leaf, if there is to be one.
    #[inline(always)]
    pub(crate) fn take(&mut self) -> Option<Span> {
        self.0.take()
    }
}
