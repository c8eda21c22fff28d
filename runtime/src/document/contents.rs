//! What a document holds at one moment, and how its text is read.

use core::ops::Range;

use alloc::borrow::Cow;

use super::Shared;
use super::chains::Chains;
use super::chunk::{Chunk, Chunks};
use super::rope::Found;
use crate::Input;

/// The text, the tree and the errors. A clone shares them all.
pub(super) struct Contents<I: Input + ?Sized> {
    pub(super) chunks: Chunks<I>,
    pub(super) chains: Shared<Chains>,
    /// The kind of trivia.
    pub(super) trivia: u32,
}

impl<I: Input + ?Sized> Clone for Contents<I> {
    fn clone(&self) -> Self {
        Self { chunks: self.chunks.clone(), chains: self.chains.clone(), ..*self }
    }
}

/// The chunk that holds the byte at `offset`, or the last chunk if the text ends before that.
#[inline(always)]
pub(super) fn chunk_at<I: Input + ?Sized>(
    chunks: &Chunks<I>,
    offset: usize,
) -> Found<'_, Chunk<I>> {
    chunks.descend(|_, so_far| offset < so_far.bytes)
}

/// The parts of the chunks' texts that make up `range`, which must lie within the text.
pub(super) fn pieces<I: Input + ?Sized>(
    chunks: &Chunks<I>,
    mut range: Range<usize>,
) -> impl Iterator<Item = (&Chunk<I>, Range<usize>)> {
    core::iter::from_fn(move || {
        let found = (!range.is_empty()).then(|| chunk_at(chunks, range.start))?;
        let (chunk, offset) = (found.item, found.before.bytes);
        let piece = range.start - offset..chunk.bytes().len().min(range.end - offset);
        range.start = offset + piece.end;
        Some((chunk, piece))
    })
}

/// The text of `range`, which must start and end between characters.
pub(super) fn text<I: Input + ?Sized>(chunks: &Chunks<I>, range: Range<usize>) -> Cow<'_, I> {
    let found = chunk_at(chunks, range.start);
    let within = range.start - found.before.bytes..range.end - found.before.bytes;
    found.item.text().part(within).map(Cow::Borrowed).unwrap_or_else(|| {
        let mut text = I::with_capacity(range.len());
        append(&mut text, chunks, range);
        Cow::Owned(text)
    })
}

/// Appends that text to `owned`.
pub(super) fn append<I: Input + ?Sized>(
    owned: &mut I::Owned,
    chunks: &Chunks<I>,
    range: Range<usize>,
) {
    for (chunk, piece) in pieces(chunks, range) {
        I::push(owned, chunk.text().part(piece).expect("the range is of whole characters"));
    }
}

/// Whether `offset` is in the text or at its end, and not inside a character.
pub(super) fn is_boundary<I: Input + ?Sized>(chunks: &Chunks<I>, offset: usize) -> bool {
    let found = chunk_at(chunks, offset);
    found.item.text().part(0..offset - found.before.bytes).is_some()
}

/// The start of the character that has the byte at `offset`, which is in the text or at its end.
pub(super) fn character_start<I: Input + ?Sized>(chunks: &Chunks<I>, offset: usize) -> usize {
    (0..=offset).rev().find(|&at| is_boundary(chunks, at)).unwrap_or(0)
}
