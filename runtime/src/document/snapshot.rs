//! The read-only side of a document: its text, its tree and its errors at one moment.

use core::fmt;
use core::marker::PhantomData;
use core::ops::Range;

use alloc::borrow::Cow;

use super::chunk::{Chunks, Summary};
use super::contents::{self, Contents};
use super::node::DocumentNode;
use super::positions::{self, ColumnUnit};
use super::rope::From;
use super::search;
use crate::parse::recover::MOST_EXPLAINED;
use crate::token::Numbered;
use crate::tree::write_outline;
use crate::{Error, Input};

/// A [`Document`](super::Document) as it was at one moment. A document has all of these methods too.
///
/// Making or cloning a snapshot copies three pointers. It can be sent to another thread and read there
/// while the document is edited. `Display` prints its text, and `Debug` its tree.
///
/// ```
/// # use shiftwork_pinned2::forms;
/// let snapshot = forms::Document::new("(add x (neg 1))").snapshot();
/// let reader = std::thread::spawn(move || {
///     assert_eq!((snapshot.len(), snapshot.is_empty()), (15, false));
///     assert_eq!(snapshot.get(1..4).unwrap(), "add");
///     assert_eq!(snapshot.leaf_at(9).unwrap().text(), "neg");
///     assert_eq!(snapshot.covering(9..13).unwrap().text(), "(neg 1)");
///     assert_eq!(snapshot.root().kind(), forms::Kind::form);
///     snapshot.errors().count()
/// });
/// assert_eq!(reader.join().unwrap(), 0);
/// ```
pub struct Snapshot<K, I: Input + ?Sized = str> {
    pub(super) contents: Contents<I>,
    /// The chunks that have the errors. They are those of the tree, unless that has corrections.
    pub(super) uncorrected: Chunks<I>,
    pub(super) kind: PhantomData<K>,
}

impl<K, I: Input + ?Sized> Clone for Snapshot<K, I> {
    fn clone(&self) -> Self {
        Self {
            contents: self.contents.clone(),
            uncorrected: self.uncorrected.clone(),
            kind: PhantomData,
        }
    }
}

impl<K, I: Input + ?Sized> Snapshot<K, I> {
    /// The node of the start symbol. It covers the whole text.
    pub fn root(&self) -> DocumentNode<'_, K, I> {
        DocumentNode::root(&self.contents)
    }

    /// The errors that `recover` gives for this text, in the same order.
    pub fn errors(&self) -> impl Iterator<Item = Error> {
        let chunks = &self.uncorrected;
        let has_any = |_, _: &Summary, run: &Summary| run.errors > 0;
        let from = move |first: usize| chunks.find(first..chunks.len(), From::Start, &has_any);
        core::iter::successors(from(0), move |found| from(found.index + 1)).flat_map(|found| {
            let distance = found.before.bytes.wrapping_sub(found.item.errors_offset);
            (found.before.errors..).zip(&found.item.errors).map(move |(index, error)| {
                let error = error.moved(distance);
                let is_explained = index < MOST_EXPLAINED || error.expected().next().is_none();
                if is_explained { error } else { Error::unexplained(error.span()) }
            })
        })
    }

    /// The length of the text, in bytes.
    pub fn len(&self) -> usize {
        self.contents.chunks.summary().bytes
    }

    /// Whether the text is empty.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// A part of the text, unless `range` is out of bounds or splits a character.
    pub fn get(&self, range: Range<usize>) -> Option<Cow<'_, I>> {
        let chunks = &self.contents.chunks;
        let is_valid = range.start <= range.end
            && contents::is_boundary(chunks, range.start)
            && contents::is_boundary(chunks, range.end);
        is_valid.then(|| contents::text(chunks, range))
    }

    /// The leaf that holds the byte at `offset`, unless the text ends before that.
    pub fn leaf_at(&self, offset: usize) -> Option<DocumentNode<'_, K, I>> {
        self.covering(offset..offset.checked_add(1)?)
    }

    /// The lowest node that covers all of `range`, unless that is out of bounds. An empty range
    /// stands for the byte after it, or at the end of the text for the byte before it.
    pub fn covering(&self, range: Range<usize>) -> Option<DocumentNode<'_, K, I>> {
        if range.start > range.end || range.end > self.len() {
            return None;
        }
        let Some(last) = self.len().checked_sub(1) else { return Some(self.root()) };
        let start = range.start.min(last);
        Some(search::covering(&self.contents, (start..range.end.max(start + 1)).into()))
    }

    /// The line and the column of `offset`, both counted from 0, as editors do. Lines end in `\n`,
    /// `\r\n` or `\r`. An offset inside a character stands for its start, and one past the end of the
    /// text for the end. [`ColumnUnit`] has an example.
    pub fn line_and_column(&self, offset: usize, unit: ColumnUnit) -> (usize, usize) {
        positions::line_and_column(&self.contents.chunks, offset, unit)
    }

    /// The offset of a `line` and a `column`, both counted from 0, unless there is no such line. A
    /// column inside a character stands for its start, and one past the end of the line for the end.
    pub fn offset_at(&self, line: usize, column: usize, unit: ColumnUnit) -> Option<usize> {
        positions::offset_at(&self.contents.chunks, line, column, unit)
    }
}

impl<K> fmt::Display for Snapshot<K, str> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut pieces = contents::pieces(&self.contents.chunks, 0..self.len());
        pieces.try_for_each(|(chunk, _)| f.write_str(chunk.text()))
    }
}

impl<K: Numbered + fmt::Debug, I: Input + fmt::Debug + ?Sized> fmt::Debug for Snapshot<K, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut pending = alloc::vec![(self.root(), 0)];
        while let Some((node, depth)) = pending.pop() {
            write_outline(f, depth, &node, node.is_leaf().then(|| node.text()).as_deref())?;
            pending.extend(node.children().rev().map(|child| (child, depth + 1)));
        }
        Ok(())
    }
}
