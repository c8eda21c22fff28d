//! Documents: a text with its syntax tree, which is brought up to date after each edit.
//!
//! `README.md` in this folder explains the design. Each module uses only those before it:
//!
//! | Module | Job |
//! |---|---|
//! | [`rope`], [`chains`], [`chunk`], [`contents`] | How the text and the tree are stored |
//! | [`structure`], [`node`], [`search`], [`positions`], [`snapshot`] | Reading them |
//! | [`recorder`], [`changes`], [`corrections`], [`update`] | Writing them, and saying what has changed |
//! | [`afresh`], [`reparse`] | Parsing all of the text again, or only a part of it |
//!
//! All that is here is generic or `#[inline]`, so only a crate that makes a document compiles it.

mod afresh;
mod chains;
mod changes;
mod chunk;
mod contents;
mod corrections;
mod node;
mod positions;
mod recorder;
mod reparse;
mod rope;
mod search;
mod snapshot;
mod structure;
mod update;

use core::fmt;
use core::marker::PhantomData;
use core::ops::{Bound, Deref, RangeBounds};

#[cfg(not(target_has_atomic = "ptr"))]
use alloc::rc::Rc as Shared;
#[cfg(target_has_atomic = "ptr")]
use alloc::sync::Arc as Shared;
use alloc::vec::Vec;

pub use node::DocumentNode;
pub use positions::ColumnUnit;
pub use snapshot::Snapshot;
pub use update::Update;

use crate::token::Numbered;
use crate::{Input, Span};
use chains::Chains;
use contents::Contents;
use update::Pass;

/// Each pass but the first makes the corrections that those before it have called for.
const MOST_PASSES: usize = 4;

/// The `Kind` of a generated module that has a `Document`.
pub trait Documented: Numbered {
    /// `str` or `[u8]`.
    type Input: Input + ?Sized;
    /// The start symbol.
    const ROOT: u32;
    /// The kind of trivia, which is the last.
    const TRIVIA: u32;

    /// Parses what an edit has made out of date.
    fn parse(update: &mut Update<'_, Self::Input>);
}

/// A text and its syntax tree, which an edit changes together. A module generated with `--tree` names
/// this type with its own kinds filled in.
///
/// The tree and the errors depend on the text alone, and never on the edits that led to it. A text
/// without errors has the nodes that `parse` gives. The methods that read a document are those of
/// its [`Snapshot`].
///
/// ```
/// # use shiftwork_pinned2::forms;
/// let mut document = forms::Document::new("(add x 1)");
/// let before = document.snapshot();
/// let changed = document.edit(5..6, "total");
/// assert_eq!(document.to_string(), "(add total 1)");
/// assert_eq!(before.to_string(), "(add x 1)");
/// assert!(changed.iter().any(|span| span.start <= 5 && 10 <= span.end));
///
/// document.edit(12.., "");
/// assert_eq!(document.errors().next().unwrap().to_string(), "missing ')'");
/// ```
pub struct Document<K: Documented> {
    snapshot: Snapshot<K, K::Input>,
    /// The first has the errors, and the last the tree. Mostly there is only one.
    passes: Vec<Pass<K::Input>>,
    chunk_size: usize,
    bytes_parsed: usize,
}

impl<K: Documented> Document<K> {
    /// Parses `text`. This never fails, because errors are repaired.
    pub fn new(text: impl AsRef<K::Input>) -> Self {
        Self::with_chunk_size(text, update::CHUNK_SIZE)
    }

    /// Tests use this to make a short text behave as a long one does.
    #[doc(hidden)]
    pub fn with_chunk_size(text: impl AsRef<K::Input>, bytes: usize) -> Self {
        let (chunks, chains) = (update::stale(Default::default(), None), Chains::new(K::TRIVIA));
        let contents = Contents { chunks, chains: Shared::new(chains), trivia: K::TRIVIA };
        let passes = alloc::vec![Pass { contents, corrections: Vec::new() }];
        let snapshot = Self::snapshot_of(&passes);
        let mut document = Self { snapshot, passes, chunk_size: bytes.max(1), bytes_parsed: 0 };
        document.update((Span::at(0), text.as_ref()), |_, _| ());
        document
    }

    /// Replaces a `range` of bytes with `text`, and parses again what that affects.
    ///
    /// It returns the ranges of the new text in which something has changed, in order. A node that
    /// covers some text, and neither overlaps nor touches one of them, is as it was, with all that is
    /// below it.
    ///
    /// # Panics
    ///
    /// If `range` is out of bounds or splits a character, as [`String::replace_range`] does. The
    /// document is then unchanged. [`Snapshot::get`] can check a range first.
    ///
    /// [`String::replace_range`]: alloc::string::String::replace_range
    #[track_caller]
    pub fn edit(
        &mut self,
        range: impl RangeBounds<usize>,
        text: impl AsRef<K::Input>,
    ) -> Vec<Span> {
        self.update((self.checked(range), text.as_ref()), |update, old| update.changes(old))
    }

    /// The document as it is now, which later edits leave alone.
    pub fn snapshot(&self) -> Snapshot<K, K::Input> {
        self.snapshot.clone()
    }

    /// How many bytes of text the last edit has parsed, or else `new`. Tests count this work.
    #[doc(hidden)]
    pub fn bytes_parsed(&self) -> usize {
        self.bytes_parsed
    }

    /// Makes an `edit` in each pass. `compare` gets the update of the tree, and the old tree.
    fn update<T>(
        &mut self,
        edit: (Span, &K::Input),
        compare: impl FnOnce(&Update<'_, K::Input>, &Contents<K::Input>) -> T,
    ) -> T {
        let (mut passes, mut corrections) = (Vec::new(), Vec::new());
        let (last, mut chains) = (self.passes.len() - 1, self.contents.chains.clone());
        self.bytes_parsed = 0;
        let mut old = 0;
        loop {
            let mut update =
                Update::new(&self.passes[old], edit, &corrections, K::ROOT, self.chunk_size);
            // The passes share one table of chains, so that their events can be compared.
            update.contents.chains = chains;
            K::parse(&mut update);
            self.bytes_parsed += update.bytes_parsed;
            chains = update.contents.chains.clone();
            let all = corrections::gathered(&corrections, &update.contents.chunks);
            if update.can_correct && all.len() > corrections.len() && passes.len() + 1 < MOST_PASSES
            {
                passes.push(Pass { contents: update.contents, corrections });
                (corrections, old) = (all, passes.len().min(last));
            } else if old < last {
                // There are fewer passes now, but the changes are those since the last of the old.
                old = last;
            } else {
                let result = compare(&update, &self.contents);
                passes.push(Pass { contents: update.contents, corrections });
                (self.snapshot, self.passes) = (Self::snapshot_of(&passes), passes);
                return result;
            }
        }
    }

    fn snapshot_of(passes: &[Pass<K::Input>]) -> Snapshot<K, K::Input> {
        let (first, last) = (&passes[0].contents, &passes[passes.len() - 1].contents);
        Snapshot { contents: last.clone(), uncorrected: first.chunks.clone(), kind: PhantomData }
    }

    #[track_caller]
    fn checked(&self, range: impl RangeBounds<usize>) -> Span {
        let length = self.len();
        let start = match range.start_bound() {
            Bound::Included(&start) => start,
            Bound::Excluded(&before) => before.saturating_add(1),
            Bound::Unbounded => 0,
        };
        let end = match range.end_bound() {
            Bound::Included(&last) => last.saturating_add(1),
            Bound::Excluded(&end) => end,
            Bound::Unbounded => length,
        };
        assert!(end <= length, "range end {end} is out of bounds for a text of {length} bytes");
        assert!(start <= end, "range starts at {start} but ends at {end}");
        for offset in [start, end] {
            let is_boundary = contents::is_boundary(&self.contents.chunks, offset);
            assert!(is_boundary, "byte index {offset} is not a char boundary");
        }
        Span { start, end }
    }
}

impl<K: Documented> Deref for Document<K> {
    type Target = Snapshot<K, K::Input>;

    fn deref(&self) -> &Self::Target {
        &self.snapshot
    }
}

/// A clone costs no more than a snapshot does, and can be edited on its own.
impl<K: Documented> Clone for Document<K> {
    fn clone(&self) -> Self {
        Self { snapshot: self.snapshot(), passes: self.passes.clone(), ..*self }
    }
}

impl<K: Documented<Input = str>> fmt::Display for Document<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.snapshot.fmt(f)
    }
}

impl<K: Documented<Input: fmt::Debug> + fmt::Debug> fmt::Debug for Document<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.snapshot.fmt(f)
    }
}
