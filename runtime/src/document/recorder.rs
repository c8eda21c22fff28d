//! Records what a parser does as the events of a chunk.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::Shared;
use super::chains::{Chain, Chains};
use super::chunk::{Event, INSERTION, REDUCTION, count_tokens};
use super::contents::Contents;
use crate::error::{Correction, Failure};
use crate::parse::actions::{Actions, Reduction};
use crate::token::UNMATCHED;
use crate::tree::skipped::Skipped;
use crate::{Input, Span};

/// The actions of a document's parser.
pub(super) struct Recorder {
    pub(super) chains: Shared<Chains>,
    events: Vec<Event>,
    /// Twice the number of symbols on the parser's stack.
    depth: u32,
    /// Where the chunk starts, and where its last leaf ends. Both are in the offsets of the spans.
    start: usize,
    end: usize,
    skipped: Skipped,
    root: u32,
    /// Symbols from this number on have no node.
    hidden: u32,
}

impl Recorder {
    pub(super) fn new<I: Input + ?Sized>(contents: &Contents<I>, root: u32) -> Self {
        let (chains, hidden) = (contents.chains.clone(), contents.trivia);
        let (events, skipped) = (Vec::with_capacity(1024), Skipped::default());
        Self { chains, events, depth: 0, start: 0, end: 0, skipped, root, hidden }
    }

    /// Starts a chunk at the offset `start`, with so many `symbols` on the stack.
    #[inline]
    pub(super) fn start_chunk(&mut self, start: usize, symbols: usize, owes_root: bool) {
        (self.start, self.end, self.depth) = (start, start, 2 * symbols as u32);
        self.skipped.take();
        self.events.clear();
        if owes_root {
            self.push(Chain::of(self.root), self.depth, REDUCTION);
        }
    }

    /// Where the last leaf ends, if the chunk could end there.
    #[inline]
    pub(super) fn possible_end(&self) -> Option<usize> {
        (self.skipped.is_empty() && self.end > self.start).then_some(self.end)
    }

    /// How many tokens of the text the chunk has so far.
    #[inline]
    pub(super) fn tokens(&self) -> usize {
        count_tokens(&self.events)
    }

    /// The chunk's events, and whether it leaves the root's event to the next chunk.
    #[inline]
    pub(super) fn end_chunk(&mut self) -> (Box<[Event]>, bool) {
        let owes_root = self.take_root();
        (self.events.as_slice().into(), owes_root)
    }

    /// The events of the last chunk. If the input was not `accepted`, the text up to `end` that was
    /// never looked at is skipped, and the root holds whatever is on the stack.
    #[inline]
    pub(super) fn end_document(&mut self, accepted: bool, end: usize) -> Box<[Event]> {
        if accepted {
            self.take_root();
        } else {
            self.skipped.add_rest((self.end..end).into());
        }
        self.flush();
        self.push(Chain::of(self.root), 0, REDUCTION);
        self.events.as_slice().into()
    }

    #[inline(always)]
    pub(super) fn shift_token(&mut self, token: u32, span: Span) {
        self.flush();
        self.depth += 2;
        self.push_leaf(token, self.depth, span);
    }

    #[inline]
    pub(super) fn insert_token(&mut self, token: u32) {
        self.depth += 2;
        self.push(Chain::of(token), self.depth, INSERTION);
    }

    /// Makes one `symbol` of the top `length` symbols.
    #[inline(always)]
    pub(super) fn reduce_to(&mut self, symbol: u32, length: u32) {
        let has_node = symbol < self.hidden;
        if length == 1 && !has_node {
            return;
        }
        // A unit rule lengthens the chain of its one symbol. The root keeps an event of its own.
        if length == 1
            && symbol != self.root
            && let Some(last) = self.events.last_mut().filter(|last| last.depth == self.depth)
        {
            last.chain = match self.chains.above(last.chain, symbol) {
                Some(chain) => chain,
                None => add_chain(&mut self.chains, last.chain, symbol),
            };
            return;
        }
        self.depth = self.depth + 2 - 2 * length;
        self.push(if has_node { Chain::of(symbol) } else { Chain::EMPTY }, self.depth, REDUCTION);
    }

    /// Adds a leaf for skipped input without waiting for the next shift.
    #[inline]
    pub(super) fn skip_at_once(&mut self, span: Span) {
        self.skipped.add(span);
        self.flush();
    }

    /// The parser has taken the tokens that `corrections` insert for empty ones of the text. This
    /// marks them as missing.
    #[inline]
    pub(super) fn mark_missing(&mut self, corrections: &[Correction]) {
        let inserted = corrections.iter().filter(|it| it.missing.is_some());
        let offsets = inserted.take_while(|it| it.after <= self.end);
        for offset in offsets.map(|it| (it.after - self.start) as u32) {
            let first = self.events.partition_point(|event| event.end < offset);
            let here = self.events[first..].iter_mut().take_while(|event| event.end == offset);
            here.filter(|event| event.start == offset).for_each(|event| event.start = INSERTION);
        }
    }

    /// Removes the last event if it made the start symbol the only symbol on the stack.
    #[inline]
    fn take_root(&mut self) -> bool {
        let root = Chain::of(self.root);
        self.events.pop_if(|last| (last.chain, last.depth) == (root, 2)).is_some()
    }

    #[inline(always)]
    fn push(&mut self, chain: Chain, depth: u32, start: u32) {
        self.events.push(Event { chain, depth, start, end: (self.end - self.start) as u32 });
    }

    #[inline(always)]
    fn push_leaf(&mut self, kind: u32, depth: u32, span: Span) {
        // A DEDENT stands at the end of its block's last line, which may be before skipped input.
        let start = span.start.max(self.end);
        self.end = span.end.max(start);
        self.push(Chain::of(kind), depth, (start - self.start) as u32);
    }

    #[inline]
    fn flush(&mut self) {
        if let Some(span) = self.skipped.take() {
            crate::scan::rarely();
            self.push_leaf(UNMATCHED, self.depth + 1, span);
        }
    }
}

impl Actions for Recorder {
    #[inline(always)]
    fn shift(&mut self, token: u32, span: Span) {
        self.shift_token(token, span);
    }

    #[inline(always)]
    fn reduce(&mut self, reduction: &mut Reduction<'_>) -> Result<(), Failure> {
        self.reduce_to(reduction.step.symbol, reduction.step.length);
        Ok(())
    }

    #[inline]
    fn insert(&mut self, token: u32) -> bool {
        self.insert_token(token);
        true
    }

    #[inline]
    fn delete(&mut self, _: u32, span: Span) {
        self.skipped.add(span);
    }

    /// The symbol's events stay, under a node for skipped input.
    #[inline]
    fn discard(&mut self, _: u32) {
        self.depth -= 2;
        // Symbols that are dropped together share one such node.
        let skipped = Chain::of(UNMATCHED);
        self.events.pop_if(|last| last.chain == skipped && last.start == REDUCTION);
        self.push(skipped, self.depth + 1, REDUCTION);
    }
}

/// Snapshots share the table, so it is copied first if there are any.
#[cold]
#[inline]
fn add_chain(chains: &mut Shared<Chains>, below: Chain, kind: u32) -> Chain {
    Shared::make_mut(chains).add(below, kind)
}
