//! Builds a [`Tree`] from a parser's shifts and reductions. They come in post-order, which is the
//! order in which the tree stores its nodes.

use alloc::vec::Vec;

use super::skipped::Skipped;
use super::{Entry, MISSING, Tree};
use crate::error::Failure;
use crate::parse::actions::{Actions, Reduction};
use crate::token::UNMATCHED;
use crate::{Input, Span};

/// The start of a symbol that covers no input.
const NOWHERE: u32 = u32::MAX;

/// The actions of `--tree`.
#[derive(Debug)]
pub struct TreeBuilder {
    entries: Vec<Entry>,
    /// For each symbol on the parser's stack: its first entry, and where its input starts.
    open: Vec<(u32, u32)>,
    /// Where the last leaf ends.
    end: u32,
    skipped: Skipped,
    tokens: u32,
    trivia: u32,
}

impl TreeBuilder {
    /// Symbols below `tokens` are tokens. `trivia` is the kind of trivia; symbols from that number
    /// on are helpers, whose children take their place.
    pub fn new(tokens: u32, trivia: u32) -> Self {
        Self {
            entries: Vec::new(),
            open: Vec::new(),
            end: 0,
            skipped: Skipped::default(),
            tokens,
            trivia,
        }
    }

    /// The tree, or `None` if offsets would not fit in 32 bits. If the input was not `accepted`,
    /// what there is goes under a node of the kind `root`.
    pub fn finish<K, I: Input + ?Sized>(
        mut self,
        input: &I,
        root: u32,
        accepted: bool,
    ) -> Option<Tree<'_, K, I>> {
        let length = u32::try_from(input.as_ref().len()).ok().filter(|&length| length < NOWHERE)?;
        if accepted {
            self.entries.pop();
        } else {
            self.skipped.add_rest((self.end as usize..length as usize).into());
        }
        self.flush();
        let descendants = u32::try_from(self.entries.len()).ok()?;
        self.entries.push(Entry { kind: root, descendants, start: 0, end: length });
        Some(Tree::new(input, self.entries, self.tokens, self.trivia))
    }

    #[cold]
    fn flush(&mut self) {
        if let Some(span) = self.skipped.take() {
            self.leaf(UNMATCHED, span);
        }
    }

    #[inline(always)]
    fn leaf(&mut self, kind: u32, span: Span) {
        self.end = span.end as u32;
        self.entries.push(Entry { kind, descendants: 0, start: span.start as u32, end: self.end });
    }

    /// Where the first input of the entries from `first` on starts.
    #[inline]
    fn first_input(&self, first: u32) -> u32 {
        let entry = self.entries[first as usize..].iter().find(|entry| entry.start < entry.end);
        entry.map_or(NOWHERE, |entry| entry.start)
    }
}

impl Actions for TreeBuilder {
    #[inline(always)]
    fn shift(&mut self, token: u32, span: Span) {
        if !self.skipped.is_empty() {
            self.flush();
        }
        self.open.push((self.entries.len() as u32, span.start as u32));
        self.leaf(token, span);
    }

    #[inline(always)]
    fn reduce(&mut self, reduction: &mut Reduction<'_>) -> Result<(), Failure> {
        let (step, count) = (reduction.step, self.entries.len() as u32);
        if step.length == 0 {
            self.open.push((count, NOWHERE));
        }
        let index = self.open.len() - (step.length as usize).max(1);
        let (first, mut start) = self.open[index];
        if start == NOWHERE {
            start = self.first_input(first);
            self.open[index].1 = start;
        }
        self.open.truncate(index + 1);
        if step.symbol < self.trivia {
            let (descendants, end) = (count - first, self.end);
            self.entries.push(Entry { kind: step.symbol, descendants, start: start.min(end), end });
        }
        Ok(())
    }

    fn insert(&mut self, token: u32) -> bool {
        self.open.push((self.entries.len() as u32, NOWHERE));
        self.leaf(token | MISSING, Span::at(self.end as usize));
        true
    }

    fn delete(&mut self, _: u32, span: Span) {
        self.skipped.add(span);
    }

    fn discard(&mut self, _: u32) {
        let Some((first, _)) = self.open.pop() else { return };
        self.skipped.add((self.first_input(first) as usize..self.end as usize).into());
        self.entries.truncate(first as usize);
        self.end = self.entries.last().map_or(0, |entry| entry.end);
    }
}
