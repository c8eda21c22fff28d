//! Finds the shape of the tree in a document's events.
//!
//! No event points at another. The events are in post-order, and each has the depth of the parser's
//! stack after it, which is enough:
//!
//! - A subtree starts just after the last earlier event that is shallower than its root.
//! - The ancestors of an event are the later reductions that are no deeper than anything between.
//!
//! Each search looks through at most two chunks, and passes over all others by their summaries.

use core::cmp::Ordering;
use core::ops::Range;

use super::chains::Chain;
use super::chunk::{Chunk, Chunks, Event, REDUCTION, Summary};
use super::rope::{Found, From};
use crate::{Input, Span};

/// The place of one event in a document.
pub(super) struct Place<'a, I: Input + ?Sized> {
    chunks: &'a Chunks<I>,
    chunk: &'a Chunk<I>,
    /// The index of that chunk, and where it starts in the text.
    number: usize,
    offset: usize,
    index: usize,
}

impl<I: Input + ?Sized> Copy for Place<'_, I> {}

impl<I: Input + ?Sized> Clone for Place<'_, I> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<I: Input + ?Sized> PartialEq for Place<'_, I> {
    fn eq(&self, other: &Self) -> bool {
        self.order() == other.order()
    }
}

impl<I: Input + ?Sized> PartialOrd for Place<'_, I> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.order().cmp(&other.order()))
    }
}

impl<'a, I: Input + ?Sized> Place<'a, I> {
    /// The first or last event of a chunk. Every chunk has one.
    pub(super) fn new(chunks: &'a Chunks<I>, found: Found<'a, Chunk<I>>, from: From) -> Self {
        let index = if from == From::Start { 0 } else { found.item.events.len() - 1 };
        Self { chunks, chunk: found.item, number: found.index, offset: found.before.bytes, index }
    }

    /// The first or last event of the chunk with this `number`, if there is such a chunk.
    #[inline(never)]
    pub(super) fn in_chunk(chunks: &'a Chunks<I>, number: usize, from: From) -> Option<Self> {
        Some(Self::new(chunks, chunks.get(number)?, from))
    }

    /// Sorts the events of one document.
    pub(super) fn order(self) -> (usize, usize) {
        (self.number, self.index)
    }

    pub(super) fn event(self) -> &'a Event {
        &self.chunk.events[self.index]
    }

    /// Where the last leaf up to here ends.
    pub(super) fn end(self) -> usize {
        self.offset + self.event().end as usize
    }

    /// The span of its leaf, if it has one that is in the text.
    pub(super) fn leaf(self) -> Option<Span> {
        let start = self.offset + Some(self.event()).filter(|it| it.has_text())?.start as usize;
        Some(Span { start, end: self.end() })
    }

    /// The text of `span`, if that lies in this event's chunk.
    pub(super) fn text_nearby(self, span: Span) -> Option<&'a I> {
        self.chunk.text().part(span.start.checked_sub(self.offset)?..span.end - self.offset)
    }

    #[inline(always)]
    pub(super) fn previous(self) -> Option<Self> {
        match self.index {
            0 => Self::in_chunk(self.chunks, self.number.checked_sub(1)?, From::End),
            index => Some(Self { index: index - 1, ..self }),
        }
    }

    #[inline(always)]
    pub(super) fn next(self) -> Option<Self> {
        match self.index + 1 {
            index if index < self.chunk.events.len() => Some(Self { index, ..self }),
            _ => Self::in_chunk(self.chunks, self.number + 1, From::Start),
        }
    }

    /// The event that is `distance` further on in the same chunk.
    pub(super) fn moved(self, distance: isize) -> Self {
        Self { index: self.index.wrapping_add_signed(distance), ..self }
    }

    /// The events of its chunk that lie from `first` to `last`, and the offset of that chunk.
    pub(super) fn events_between(self, first: Self, last: Self) -> (&'a [Event], usize) {
        let start = if first.number == self.number { first.index } else { 0 };
        let end = if last.number == self.number { last.index + 1 } else { self.chunk.events.len() };
        (&self.chunk.events[start..end], self.offset)
    }

    /// This event and those after it.
    pub(super) fn onwards(self) -> impl Iterator<Item = Self> {
        core::iter::successors(Some(self), |place| place.next())
    }

    /// This event and those before it.
    pub(super) fn backwards(self) -> impl Iterator<Item = Self> {
        core::iter::successors(Some(self), |place| place.previous())
    }

    /// The last event before this one's subtree, unless that starts the document.
    pub(super) fn before_subtree(self) -> Option<Self> {
        let Event { depth, start, .. } = *self.event();
        if start != REDUCTION {
            return self.previous();
        }
        let last_before = |place: Self, end: usize| {
            let index = place.chunk.events[..end].iter().rposition(|it| it.depth < depth)?;
            Some(Self { index, ..place })
        };
        last_before(self, self.index).or_else(|| {
            let has_it = |_, _: &Summary, run: &Summary| run.least_depth < depth;
            let found = self.chunks.find(0..self.number, From::End, &has_it)?;
            let last = Self::new(self.chunks, found, From::End);
            last_before(last, last.index + 1)
        })
    }

    /// The first event of this one's subtree.
    pub(super) fn first_of_subtree(self) -> Self {
        let first = match self.before_subtree() {
            Some(before) => before.next(),
            None => Self::in_chunk(self.chunks, 0, From::Start),
        };
        first.expect("a subtree has at least its root")
    }

    /// The last event of the last child of this reduction that comes no later than `last`.
    pub(super) fn child_up_to(self, last: Self) -> Option<Self> {
        let inside = last.backwards().take_while(|it| it.event().depth >= self.event().depth);
        inside.into_iter().find(|it| it.event().chain != Chain::EMPTY)
    }

    /// Of the ancestors of this event that come after `after` and before `before`, the first or the
    /// last. Without `before`, the search goes on to the end.
    pub(super) fn ancestor(self, after: Self, before: Option<Self>, from: From) -> Option<Self> {
        let last_chunk = before.map_or(self.chunks.len() - 1, |it| it.number);
        // The least depth from this event up to the start of a later chunk.
        let own_least = core::cell::LazyCell::new(|| self.least_depth(self.chunk.events.len()));
        let least_before = |number: usize| {
            self.chunks.summary_of(self.number + 1..number).least_depth.min(*own_least)
        };
        let in_chunk = |start: Self| {
            let wanted = Range {
                start: if start.number == after.number { after.index + 1 } else { 0 },
                end: before
                    .filter(|it| it.number == start.number)
                    .map_or(usize::MAX, |it| it.index),
            };
            match start.number == self.number {
                true => self.ancestor_in_chunk(self.event().depth, wanted, from),
                false => Self { index: 0, ..start }.ancestor_in_chunk(
                    least_before(start.number),
                    wanted,
                    from,
                ),
            }
        };
        let in_between = || {
            let has_it = |number, _: &Summary, run: &Summary| {
                run.least_parent <= *own_least && run.least_parent <= least_before(number)
            };
            let found = self.chunks.find(after.number + 1..last_chunk, from, &has_it)?;
            in_chunk(Self::new(self.chunks, found, From::Start))
        };
        let in_last = || {
            let is_another = last_chunk > after.number;
            in_chunk(Self::in_chunk(self.chunks, last_chunk, From::Start).filter(|_| is_another)?)
        };
        match from {
            _ if last_chunk == after.number => in_chunk(after),
            From::Start => in_chunk(after).or_else(in_between).or_else(in_last),
            From::End => in_last().or_else(in_between).or_else(|| in_chunk(after)),
        }
    }

    /// The least depth from this event up to the index `end` of its chunk.
    fn least_depth(self, end: usize) -> u32 {
        self.chunk.events[self.index..end].iter().map(|it| it.depth).min().unwrap_or(u32::MAX)
    }

    /// Goes through the chunk from this event on, when the least depth so far is `least`.
    fn ancestor_in_chunk(self, mut least: u32, wanted: Range<usize>, from: From) -> Option<Self> {
        let mut found = None;
        for (index, event) in (self.index..wanted.end).zip(&self.chunk.events[self.index..]) {
            if event.depth <= least && event.can_be_parent() && index >= wanted.start {
                found = Some(Self { index, ..self });
                if from == From::Start {
                    break;
                }
            }
            least = least.min(event.depth);
        }
        found
    }
}
