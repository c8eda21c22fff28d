//! One update of a document, from the edit of its text until its tree is right again.
//!
//! The edit comes first. It replaces the chunks that it touches with one *stale* chunk, which has the
//! new text and no events. All later work therefore has one text and one set of offsets to deal with.

use core::ops::Range;

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::changes::{self, Change, Reparsed};
use super::chunk::{Checkpoint, Chunk, Chunks, Event, Reach, Summary};
use super::contents::{self, Contents, chunk_at};
use super::corrections;
use super::rope::Rope;
use crate::error::Correction;
use crate::{Error, Input, Span};

/// About how many bytes of text a chunk holds. An edit parses one or two chunks again.
pub(super) const CHUNK_SIZE: usize = 512;

/// One parse of the whole text.
pub(super) struct Pass<I: Input + ?Sized> {
    pub(super) contents: Contents<I>,
    /// The corrections that it has made, in order. A document's first pass makes none.
    pub(super) corrections: Vec<Correction>,
}

impl<I: Input + ?Sized> Clone for Pass<I> {
    fn clone(&self) -> Self {
        Self { contents: self.contents.clone(), corrections: self.corrections.clone() }
    }
}

/// A document whose text is edited and whose tree is yet to follow.
pub struct Update<'a, I: Input + ?Sized> {
    pub(super) contents: Contents<I>,
    pub(super) change: Change,
    pub(super) root: u32,
    pub(super) chunk_size: usize,
    pub(super) corrections: &'a [Correction],
    /// The offsets at which the text or the corrections have changed, in order.
    pub(super) touched: Vec<usize>,
    /// Whether the parser could make the corrections that its errors call for.
    pub(super) can_correct: bool,
    pub(super) bytes_parsed: usize,
    /// What has been parsed so far, in order.
    reparsed: Vec<Reparsed>,
}

impl<I: Input + ?Sized> core::fmt::Debug for Update<'_, I> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Update").field("change", &self.change).finish_non_exhaustive()
    }
}

impl<'a, I: Input + ?Sized> Update<'a, I> {
    /// The update that replaces `range` of `old` with `text`, and its corrections with others.
    pub(super) fn new(
        old: &Pass<I>,
        (range, text): (Span, &I),
        corrections: &'a [Correction],
        root: u32,
        chunk_size: usize,
    ) -> Self {
        // The chunk with the byte after the edit goes too, since a scanner may look one byte back.
        let chunks = &old.contents.chunks;
        let (first, last) = (chunk_at(chunks, range.start), chunk_at(chunks, range.end));
        let (start, end) = (first.before.bytes, last.before.bytes + last.item.bytes().len());
        let new_end = range.start + text.as_ref().len();
        let mut edited = I::with_capacity(new_end - start + (end - range.end));
        contents::append(&mut edited, chunks, start..range.start);
        I::push(&mut edited, text);
        contents::append(&mut edited, chunks, range.end..end);
        let stale = stale(edited, first.item.checkpoint.clone());
        let chunks = chunks.spliced(first.index..last.index + 1, stale);

        let change = Change { start: range.start, old_end: range.end, new_end };
        Self {
            contents: Contents { chunks, ..old.contents.clone() },
            change,
            root,
            chunk_size,
            corrections,
            touched: corrections::differences(&old.corrections, corrections, change),
            can_correct: false,
            bytes_parsed: 0,
            reparsed: Vec::new(),
        }
    }

    /// The length of the text.
    pub(super) fn len(&self) -> usize {
        self.contents.chunks.summary().bytes
    }

    /// Puts `parsed` in the place of the chunks of `indices`, which have the same text.
    pub(super) fn replace(&mut self, indices: Range<usize>, parsed: Chunks<I>) {
        let chunks = &self.contents.chunks;
        let mut start = chunks.summary_of(0..indices.start).bytes;
        let (end, is_last) = (start + parsed.summary().bytes, indices.end == chunks.len());
        while let Some(earlier) = self.reparsed.pop_if(|earlier| earlier.range.end >= start) {
            start = start.min(earlier.range.start);
        }
        self.reparsed.push(Reparsed { range: start..end, is_last });
        self.contents.chunks = chunks.spliced(indices, parsed);
    }

    /// The ranges in which the text or the nodes differ from those of `old`.
    pub(super) fn changes(&self, old: &Contents<I>) -> Vec<Span> {
        let (new, mut all) = (&self.contents.chunks, Vec::new());
        for reparsed in &self.reparsed {
            if let Some(span) = changes::changed([&old.chunks, new], self.change, reparsed.clone())
            {
                changes::add(&mut all, new, span);
            }
        }
        all
    }

    /// A chunk for `range` of the text.
    pub(super) fn chunk(&self, range: Range<usize>, parsed: Parsed) -> Chunks<I> {
        let Parsed { events, checkpoint, errors, reach } = parsed;
        let chunks = &self.contents.chunks;
        let next = contents::pieces(chunks, range.end..self.len()).next();
        let next = next.map(|(chunk, piece)| chunk.bytes()[piece.start]);
        let text = contents::text(chunks, range.clone()).into_owned();
        Chunk { text, events, checkpoint, errors, errors_offset: range.start }
            .into_rope(next, reach)
    }

    /// Chunks for `range` of the text, which was parsed in one go and may be of any size. The offsets
    /// of its events count from its start. The first chunk gets all that is not events.
    pub(super) fn chunks(&self, range: Range<usize>, mut whole: Parsed) -> Chunks<I> {
        let (all, mut made) = (core::mem::take(&mut whole.events), Vec::new());
        let (mut rest, mut start) = (&*all, 0);
        while !rest.is_empty() {
            let least_end = start as usize + self.chunk_size;
            let ends_chunk = |event: &Event| {
                event.has_text() && (least_end..range.len()).contains(&(event.end as usize))
            };
            let count = rest.iter().position(ends_chunk).map_or(rest.len(), |last| last + 1);
            let events;
            (events, rest) = rest.split_at(count);
            let end = if rest.is_empty() { range.len() as u32 } else { events[count - 1].end };
            let events = events.iter().map(|event| event.counted_from(start)).collect();
            let mut parsed = Parsed { events, ..core::mem::take(&mut whole) };
            if start == 0 {
                parsed.reach.after += range.len() - end as usize;
            }
            made.push(self.chunk(range.start + start as usize..range.start + end as usize, parsed));
            start = end;
        }
        Rope::concat(made).expect("a parse has events")
    }
}

/// What parsing a stretch of the text has given.
#[derive(Default)]
pub(super) struct Parsed {
    pub(super) events: Box<[Event]>,
    pub(super) checkpoint: Option<Checkpoint>,
    pub(super) errors: Box<[Error]>,
    pub(super) reach: Reach,
}

/// A chunk whose `text` is yet to be parsed.
pub(super) fn stale<I: Input + ?Sized>(
    text: I::Owned,
    checkpoint: Option<Checkpoint>,
) -> Chunks<I> {
    let (events, errors) = Default::default();
    let chunk = Chunk::<I> { text, events, checkpoint, errors, errors_offset: 0 };
    assert!(chunk.bytes().len() < u32::MAX as usize - 1, "a document takes up to 4 GiB at a time");
    // Nobody asks for the lines of a stale chunk.
    let (bytes, has_checkpoint) = (chunk.bytes().len(), chunk.checkpoint.is_some());
    let reach = Reach { before: 0, after: 1 };
    Rope::of(chunk, Summary { bytes, has_checkpoint, reach, ..Summary::default() })
}
