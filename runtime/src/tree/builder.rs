//! Builds a [`Tree`] from a parser's shifts and reductions. They come in post-order, which is the
//! order in which the tree stores its nodes.

use core::marker::PhantomData;

use alloc::vec::Vec;

use super::entries::{Entries, Entry, Shape};
use super::skipped::Skipped;
use super::{MISSING, Tree};
use crate::error::Failure;
use crate::parse::actions::{Actions, Reduction};
use crate::parse::stacks::push;
use crate::token::UNMATCHED;
use crate::{Input, Span};

/// The actions of `--tree`.
#[derive(Debug)]
pub struct TreeBuilder {
    entries: Entries,
    /// For each symbol on the parser's stack: its first entry, and the shape of a node that starts with it.
    open: Vec<(u32, Shape)>,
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
            entries: Entries::default(),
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
        let length =
            u32::try_from(input.as_ref().len()).ok().filter(|&length| length < u32::MAX)?;
        if accepted {
            self.entries.truncate(self.entries.len().saturating_sub(1));
        } else {
            self.skipped.add_rest((self.end as usize..length as usize).into());
        }
        self.flush();
        let descendants = u32::try_from(self.entries.len()).ok()?;
        let root = Entry { kind: root, descendants, start: 0, end: length };
        let Self { entries, tokens, trivia, .. } = self;
        Some(Tree { input, entries, root, tokens, trivia, kind: PhantomData })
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
        self.entries.push(Shape::Leaf, kind, span.end.wrapping_sub(span.start) as u32, self.end);
    }
}

impl Actions for TreeBuilder {
    #[cfg(all(feature = "std", target_os = "linux", not(miri)))]
    #[inline]
    fn prepare(&mut self, input_length: usize) {
        self.entries.reserve(input_length);
    }

    #[inline(always)]
    fn shift(&mut self, token: u32, span: Span) {
        if !self.skipped.is_empty() {
            self.flush();
        }
        push(&mut self.open, (self.entries.len() as u32, Shape::StartsWithToken));
        self.leaf(token, span);
    }

    #[inline(always)]
    fn reduce(&mut self, reduction: &mut Reduction<'_>) -> Result<(), Failure> {
        let (step, count) = (reduction.step, self.entries.len() as u32);
        if step.length == 0 {
            push(&mut self.open, (count, Shape::StartsEmpty));
        }
        let index = self.open.len() - (step.length as usize).max(1);
        let (first, shape) = self.open[index];
        self.open.truncate(index + 1);
        if step.symbol < self.trivia {
            self.entries.push(shape, step.symbol, count - first, self.end);
        }
        Ok(())
    }

    fn insert(&mut self, token: u32) -> bool {
        self.open.push((self.entries.len() as u32, Shape::StartsEmpty));
        self.leaf(token | MISSING, Span::at(self.end as usize));
        true
    }

    fn delete(&mut self, _: u32, span: Span) {
        self.skipped.add(span);
    }

    fn discard(&mut self, _: u32) {
        let Some((first, _)) = self.open.pop() else { return };
        let first = first as usize;
        if let Some(start) = self.entries.first_input(first..self.entries.len()) {
            self.skipped.add((start as usize..self.end as usize).into());
        }
        self.entries.truncate(first);
        self.end = first.checked_sub(1).map_or(0, |last| self.entries.get(last).end);
    }
}
