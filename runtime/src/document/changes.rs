//! Works out which part of a document an edit has changed, by comparing the events before and after.

use core::ops::Range;

use alloc::vec::Vec;

use super::chunk::{Chunks, Event};
use super::contents::chunk_at;
use super::rope::From;
use super::structure::Place;
use crate::{Input, Span};

/// An edit: the bytes from `start` to `old_end` have become those from `start` to `new_end`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Change {
    pub(super) start: usize,
    pub(super) old_end: usize,
    pub(super) new_end: usize,
}

impl Change {
    /// Where an offset of the old text is now. One that the edit has removed is at its end.
    #[inline]
    pub(super) fn forward(self, offset: usize) -> usize {
        if offset <= self.start {
            offset
        } else {
            offset.saturating_sub(self.old_end) + self.new_end
        }
    }

    /// Where an offset after the edit was before it.
    #[inline]
    fn back(self, offset: usize) -> usize {
        (offset + self.old_end).wrapping_sub(self.new_end)
    }
}

/// A stretch of the new text that was parsed again. It starts and ends between chunks, both in the
/// old document and in the new.
#[derive(Clone, Debug)]
pub(super) struct Reparsed {
    pub(super) range: Range<usize>,
    /// Whether it includes the last chunk, whose text may be empty.
    pub(super) is_last: bool,
}

/// The part of `reparsed` whose text or nodes are not as they were, if there is any.
pub(super) fn changed<I: Input + ?Sized>(
    [old, new]: [&Chunks<I>; 2],
    change: Change,
    Reparsed { range, is_last }: Reparsed,
) -> Option<Span> {
    let is_after = range.start > change.start;
    let is_before = range.end <= change.start && !is_last;
    let old_start = if is_after { change.back(range.start) } else { range.start };
    let old_end = if is_before { range.end } else { change.back(range.end) };
    let ends = |chunks, start, end: usize| {
        let first = Place::new(chunks, chunk_at(chunks, start), From::Start);
        let last = chunk_at(chunks, if is_last { usize::MAX } else { end - 1 });
        (first, Place::new(chunks, last, From::End))
    };
    let (old_first, old_last) = ends(old, old_start, old_end);
    let (first, last) = ends(new, range.start, range.end);
    let holds_edit = !is_before && !is_after;

    // The events that are alike at the front, as far as they come before the edit.
    let (mut olds, mut news) = (Events::new(old_first, old_last), Events::new(first, last));
    let (mut start, limit) = (range.start, if holds_edit { change.start } else { usize::MAX });
    while let (Some((old, old_offset)), Some((new, offset))) = (olds.front(), news.front()) {
        let shift = (old_offset + range.start).wrapping_sub(offset + old_start) as u32;
        let is_alike = |(old, new): &(&Event, &Event)| {
            are_alike(old, new, shift) && offset + new.end as usize <= limit
        };
        let count = old.iter().zip(new).take_while(is_alike).count();
        let Some(alike) = new[..count].last() else { break };
        start = offset + alike.end as usize;
        (olds, news) = (olds.without_first(count), news.without_first(count));
    }
    if olds.0.is_none() && news.0.is_none() {
        return holds_edit.then_some((change.start..change.new_end).into());
    }
    // Those that are alike at the back, as far as they come after it.
    let limit = if holds_edit { change.new_end } else { 0 };
    while let (Some((old, old_offset)), Some((new, offset))) = (olds.back(), news.back()) {
        let shift = (old_offset + range.end).wrapping_sub(offset + old_end) as u32;
        let is_alike = |(old, new): &(&Event, &Event)| {
            are_alike(old, new, shift) && offset + new.start.min(new.end) as usize >= limit
        };
        let count = old.iter().rev().zip(new.iter().rev()).take_while(is_alike).count();
        if count == 0 {
            break;
        }
        (olds, news) = (olds.without_last(count), news.without_last(count));
    }
    let last_changed = news.0.map(|(_, last)| last);
    let span = Span { start, end: last_changed.map_or(start, Place::end) };
    Some(if holds_edit { span.cover((change.start..change.new_end).into()) } else { span })
}

/// Adds `span` to the `changes`, with the trivia after it. A node may begin with an empty child that
/// is in the span, and yet start only at the next token.
pub(super) fn add<I: Input + ?Sized>(changes: &mut Vec<Span>, chunks: &Chunks<I>, span: Span) {
    let events = Place::new(chunks, chunk_at(chunks, span.end), From::Start).onwards();
    let next = events.filter_map(Place::leaf).find(|leaf| !leaf.is_empty() && leaf.end > span.end);
    let span = Span { end: next.map_or(span.end, |leaf| leaf.start.max(span.end)), ..span };
    match changes.last_mut() {
        Some(last) if last.end >= span.start => *last = last.cover(span),
        _ => changes.push(span),
    }
}

/// Whether two events make the same nodes, if the offsets of the new one are `shift` further on in
/// its chunk, with wrapping.
#[inline(always)]
fn are_alike(old: &Event, new: &Event, shift: u32) -> bool {
    let start = if old.has_text() { old.start.wrapping_add(shift) } else { old.start };
    *new == Event { start, end: old.end.wrapping_add(shift), ..*old }
}

/// The first and the last of some consecutive events, unless there are none.
struct Events<'a, I: Input + ?Sized>(Option<(Place<'a, I>, Place<'a, I>)>);

impl<'a, I: Input + ?Sized> Events<'a, I> {
    fn new(first: Place<'a, I>, last: Place<'a, I>) -> Self {
        Self((first <= last).then_some((first, last)))
    }

    /// Those that are in the first chunk, and the offset of that.
    fn front(&self) -> Option<(&'a [Event], usize)> {
        self.0.map(|(first, last)| first.events_between(first, last))
    }

    /// Those that are in the last chunk, and the offset of that.
    fn back(&self) -> Option<(&'a [Event], usize)> {
        self.0.map(|(first, last)| last.events_between(first, last))
    }

    /// `count` is at least 1, and no more than the first chunk has.
    fn without_first(self, count: usize) -> Self {
        let rest = |(first, last): (Place<'a, I>, _)| {
            Self::new(first.moved(count as isize - 1).next()?, last).0
        };
        Self(self.0.and_then(rest))
    }

    /// `count` is at least 1, and no more than the last chunk has.
    fn without_last(self, count: usize) -> Self {
        let rest = |(first, last): (_, Place<'a, I>)| {
            Self::new(first, last.moved(1 - count as isize).previous()?).0
        };
        Self(self.0.and_then(rest))
    }
}
