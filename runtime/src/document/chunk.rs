//! The pieces that a document is stored in. A chunk holds about 500 bytes of text, what the parser
//! did while it read that text, and the checkpoint from which the parser can do so again.

use core::borrow::Borrow;

use alloc::boxed::Box;

use super::chains::Chain;
use super::rope::{Item, Rope};
use crate::lines::ends_line;
use crate::scan::state::ScanState;
use crate::{Error, Input};

/// A shift or a reduction, with the unit reductions that follow it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Event {
    /// The nodes that it makes.
    pub(super) chain: Chain,
    /// Twice the number of symbols on the parser's stack afterwards. It is one more for skipped
    /// input, which stands between two symbols and is not on the stack itself.
    pub(super) depth: u32,
    /// Where its leaf starts in the chunk, or [`REDUCTION`] or [`INSERTION`].
    pub(super) start: u32,
    /// Where the last leaf so far ends in the chunk.
    pub(super) end: u32,
}

/// The `start` of an event that makes no leaf.
pub(super) const REDUCTION: u32 = u32::MAX;
/// The `start` of a token that is not in the text.
pub(super) const INSERTION: u32 = u32::MAX - 1;

impl Event {
    /// Whether its lowest node is a leaf of the text: a token or skipped input.
    #[inline]
    pub(super) fn has_text(&self) -> bool {
        self.start < INSERTION
    }

    /// Whether it stands for input that recovery has left out.
    #[inline]
    pub(super) fn is_skipped(&self) -> bool {
        self.depth % 2 == 1
    }

    /// The same event in a chunk that starts so many `bytes` later.
    #[inline]
    pub(super) fn counted_from(self, bytes: u32) -> Self {
        let start = if self.has_text() { self.start - bytes } else { self.start };
        Self { start, end: self.end - bytes, ..self }
    }

    /// Whether it has a node that holds the nodes of earlier events, or would if there were any.
    #[inline]
    pub(super) fn can_be_parent(&self) -> bool {
        self.start == REDUCTION && self.chain != Chain::EMPTY
    }
}

/// How many tokens of the text are shifted by `events`, which have no skipped input.
#[inline]
pub(super) fn count_tokens(events: &[Event]) -> usize {
    events.iter().filter(|event| event.has_text()).count()
}

/// All that the scanner and the parser know between two tokens. What they do from there on depends
/// on nothing else but the text.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Checkpoint {
    /// The state below each symbol on the stack, and last the one on top.
    pub(super) states: Box<[u32]>,
    pub(super) scanner: ScanState,
    /// Whether the last event so far reduced to the start symbol. If the input is accepted next, that
    /// node is the root and must cover the whole text. So the event is kept for the next chunk.
    pub(super) owes_root: bool,
}

pub(super) struct Chunk<I: Input + ?Sized> {
    /// It ends where its last token does, except in the last chunk.
    pub(super) text: I::Owned,
    pub(super) events: Box<[Event]>,
    /// The state of the parse at its start. There is none inside a stretch that has errors, since
    /// recovery knows more than a checkpoint holds.
    pub(super) checkpoint: Option<Checkpoint>,
    /// Errors in the order found. Their places are those that they had when the chunk started at
    /// `errors_offset`.
    pub(super) errors: Box<[Error]>,
    pub(super) errors_offset: usize,
}

pub(super) type Chunks<I> = Rope<Chunk<I>>;

impl<I: Input + ?Sized> Chunk<I> {
    pub(super) fn text(&self) -> &I {
        self.text.borrow()
    }

    pub(super) fn bytes(&self) -> &[u8] {
        self.text().as_ref()
    }

    /// A rope of this one chunk. `next` is the byte after it.
    pub(super) fn into_rope(self, next: Option<u8>, reach: Reach) -> Chunks<I> {
        let mut summary = Summary {
            bytes: self.bytes().len(),
            lines: count_line_ends(self.bytes(), next),
            utf16: count_utf16(self.bytes()),
            errors: self.errors.len(),
            has_checkpoint: self.checkpoint.is_some(),
            has_corrections: self.errors.iter().any(|error| error.correction().is_some()),
            reach,
            ..Summary::default()
        };
        for event in &self.events {
            if event.depth <= summary.least_depth {
                summary.least_depth = event.depth;
                if event.can_be_parent() {
                    summary.least_parent = event.depth;
                }
            }
        }
        Rope::of(self, summary)
    }
}

/// How many bytes around a run of chunks were read to parse it. An edit there may change the run.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Reach {
    pub(super) before: usize,
    /// The end of the text counts as one byte.
    pub(super) after: usize,
}

/// What is known of a run of chunks.
#[derive(Clone, Copy, Debug)]
pub(super) struct Summary {
    pub(super) bytes: usize,
    /// The number of line ends.
    pub(super) lines: usize,
    /// The length in UTF-16 code units.
    pub(super) utf16: usize,
    pub(super) errors: usize,
    pub(super) has_checkpoint: bool,
    /// Whether an error calls for a [correction](super::corrections).
    pub(super) has_corrections: bool,
    pub(super) reach: Reach,
    /// The least depth of an event.
    pub(super) least_depth: u32,
    /// The least depth of an event that can be a parent, and that is no deeper than any before it.
    pub(super) least_parent: u32,
}

impl Default for Summary {
    #[inline]
    fn default() -> Self {
        Self {
            bytes: 0,
            lines: 0,
            utf16: 0,
            errors: 0,
            has_checkpoint: false,
            has_corrections: false,
            reach: Reach::default(),
            least_depth: u32::MAX,
            least_parent: u32::MAX,
        }
    }
}

impl<I: Input + ?Sized> Item for Chunk<I> {
    type Summary = Summary;

    #[inline(always)]
    fn join(left: &Summary, right: &Summary) -> Summary {
        Summary {
            bytes: left.bytes + right.bytes,
            lines: left.lines + right.lines,
            utf16: left.utf16 + right.utf16,
            errors: left.errors + right.errors,
            has_checkpoint: left.has_checkpoint | right.has_checkpoint,
            has_corrections: left.has_corrections | right.has_corrections,
            reach: Reach {
                before: left.reach.before.max(right.reach.before.saturating_sub(left.bytes)),
                after: right.reach.after.max(left.reach.after.saturating_sub(right.bytes)),
            },
            least_depth: left.least_depth.min(right.least_depth),
            least_parent: match right.least_parent <= left.least_depth {
                true => right.least_parent.min(left.least_parent),
                false => left.least_parent,
            },
        }
    }
}

/// The number of lines that end in `bytes`, which `next` follows.
#[inline]
pub(super) fn count_line_ends(bytes: &[u8], next: Option<u8>) -> usize {
    let Some((&last, others)) = bytes.split_last() else { return 0 };
    let blocks = others.chunks(BLOCK).zip(bytes[1..].chunks(BLOCK));
    let in_block = |(these, following): (&[u8], &[u8])| {
        let ends = these.iter().zip(following).map(|(&it, &next)| ends_line(it, Some(next)));
        usize::from(ends.map(u8::from).sum::<u8>())
    };
    blocks.map(in_block).sum::<usize>() + usize::from(ends_line(last, next))
}

/// How many UTF-16 code units the character has that starts with `byte`. Its other bytes give 0.
#[inline]
pub(super) fn utf16_units(byte: u8) -> u8 {
    u8::from(byte & 0xc0 != 0x80) + u8::from(byte >= 0xf0)
}

#[inline]
pub(super) fn count_utf16(bytes: &[u8]) -> usize {
    let in_block = |block: &[u8]| block.iter().map(|&byte| utf16_units(byte)).sum::<u8>();
    bytes.chunks(BLOCK).map(in_block).map(usize::from).sum()
}

/// A count over so many bytes fits in a byte, which lets the compiler count sixteen at a time.
const BLOCK: usize = 96;
