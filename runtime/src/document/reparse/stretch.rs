//! Parses a stretch of text that has errors, with the same recovery that `recover` uses.
//!
//! A repair may change tokens before the error, so the stretch starts with the [`held`] ones.
//! It ends once recovery is calm again. It has no checkpoint inside, so it is kept or parsed again
//! as a whole, and its reach covers all the text that the repairs and their messages have read.

use alloc::vec::Vec;

use super::super::chunk::{Chunks, Reach, count_tokens};
use super::super::contents::chunk_at;
use super::super::corrections;
use super::super::recorder::Recorder;
use super::super::rope::{From, Rope};
use super::super::structure::Place;
use super::super::update::Parsed;
use super::host::{Bounds, NotedText, StretchHost, Window};
use super::valid::{FastParse, Trouble};
use super::{Boundary, Run, last_checkpoint};
use crate::parse::frame::UNKNOWN_START;
use crate::parse::grammar::Grammar;
use crate::parse::recover::held;
use crate::parse::recover::scanner_host::recover_scanned;
use crate::scan::state::Matched;
use crate::scan::tables::Dfa;
use crate::tree::builder::TreeBuilder;
use crate::{Edit, Error, Input, Span};

/// Why an attempt at a stretch must be made again.
enum Retry {
    /// Recovery has stopped at this offset, where no checkpoint can be.
    Later(usize),
    /// Recovery has given up symbols from this offset on, which is before the stretch. The spans of
    /// such symbols are exact only if recovery has seen them made.
    Earlier(usize),
}

impl<I: Input + ?Sized> Run<'_, '_, I> {
    /// Takes back the last chunks, and adds a stretch in their place that goes past the `trouble`.
    /// It returns the end of that, unless it is the end of the text.
    pub(super) fn stretch_with_errors<K>(
        &mut self,
        mut at: Boundary,
        trouble: Trouble,
    ) -> Option<Boundary>
    where
        for<'input> TreeBuilder: Grammar<'input, K, Input = I>,
    {
        let old = self.update.contents.chunks.clone();
        let all = old.slice(0..self.first).into_iter().chain(self.made.drain(..)).collect();
        let mut before = Rope::concat(all);
        let held = held(<TreeBuilder as Grammar<K>>::Dfa::default().dfa_tables().indent.is_some());
        let mut start = before.as_ref().map_or(0, |it| tokens_back(it, trouble.tokens, held));
        let may_run_ahead = !<TreeBuilder as Grammar<K>>::TABLES.steers_scanner;
        let mut bounds =
            Bounds { fitting_tokens: trouble.tokens, least_end: trouble.offset, may_run_ahead };
        loop {
            if let Some(chunks) = before.clone().filter(|_| start < at.offset) {
                let index = last_checkpoint(&chunks, chunk_at(&chunks, start).index);
                (at, before) = (self.boundary(&chunks, index), chunks.slice(0..index));
                self.first = self.first.min(index);
                // An earlier stretch is now part of this one. Going on for as long again keeps the
                // time linear where errors follow each other at just the wrong distance.
                if chunks.summary_of(index..chunks.len()).errors > 0 {
                    let least_end = bounds.least_end.max(2 * trouble.offset - at.offset);
                    bounds = Bounds { fitting_tokens: 0, least_end, ..bounds };
                } else if bounds.fitting_tokens > 0 {
                    let taken_back = (index..chunks.len()).filter_map(|index| chunks.get(index));
                    bounds.fitting_tokens +=
                        taken_back.map(|it| count_tokens(&it.item.events)).sum::<usize>();
                }
            }
            match self.attempt::<K>(&at, before.as_ref(), bounds) {
                Ok((stretch, end)) => {
                    let kept = before.and_then(|chunks| chunks.slice(self.first..chunks.len()));
                    self.made.extend(kept.into_iter().chain([stretch]));
                    return end;
                }
                Err(Retry::Later(offset)) => bounds.least_end = 2 * offset + 1 - at.offset,
                Err(Retry::Earlier(offset)) => start = offset.saturating_sub(1),
            }
        }
    }

    /// Recovers from the boundary `at`, which the chunks `before` lead to, within `bounds`.
    fn attempt<K>(
        &mut self,
        at: &Boundary,
        before: Option<&Chunks<I>>,
        bounds: Bounds,
    ) -> Result<(Chunks<I>, Option<Boundary>), Retry>
    where
        for<'input> TreeBuilder: Grammar<'input, K, Input = I>,
    {
        let (chunks, length) = (self.update.contents.chunks.clone(), self.update.len());
        let tables = <TreeBuilder as Grammar<K>>::LR_TABLES;
        let dfa = <TreeBuilder as Grammar<K>>::Dfa::default();
        let Boundary { offset: start, ref checkpoint } = *at;
        let symbols = checkpoint.states.len() - 1;
        let FastParse { mut stack, mut control, .. } =
            FastParse::new::<K, I>(checkpoint, self.max_depth);
        stack.restore_spans(
            before.into_iter().flat_map(|chunks| spans(chunks, checkpoint.owes_root)),
        );
        self.recorder.start_chunk(start, symbols, checkpoint.owes_root);
        // The checkpoint may lie before reductions that need no token. They cannot fail, or the
        // chunk that has the checkpoint would be part of an earlier stretch.
        if start > 0 && <TreeBuilder as Grammar<K>>::READS_AHEAD {
            stack.feed(tables, None, &mut self.recorder, &mut control);
        }

        let window = Window::new(&chunks, (start..bounds.least_end).into(), self.update.chunk_size);
        let mut grammar = TreeBuilder::new(0, 0);
        let act = |_: &mut Recorder, action, matched: &mut Matched<'_, '_, I>| {
            Grammar::<K>::scan(&mut grammar, action, matched)
        };
        let corrections = corrections::after(self.update.corrections, start);
        let mut host =
            StretchHost::new(window, &mut self.recorder, (dfa, act), corrections, bounds);
        let text = NotedText::new(&chunks, dfa.tables(), self.update.corrections, start);
        let (errors, accepted) = recover_scanned(tables, (stack, control), &mut host, dfa, &text);
        let (position, scanned, rest) = (host.window.position(), host.window.reach(), host.rest);
        self.recorder.mark_missing(corrections);
        self.update.bytes_parsed += position - start;

        let skips = errors.iter().flat_map(Error::repair).filter_map(|edit| match edit {
            Edit::Skip { span } => Some(span.start),
            _ => None,
        });
        if let Some(offset) = skips.min().filter(|&offset| offset < start) {
            return Err(Retry::Earlier(offset));
        }
        let (events, end) = match rest {
            None => (self.recorder.end_document(accepted, length), None),
            Some((stack, control)) => {
                if self.recorder.possible_end() != Some(position)
                    || !control.conditions.has_no_offsets(dfa)
                {
                    return Err(Retry::Later(position));
                }
                let (events, owes_root) = self.recorder.end_chunk();
                (events, Some(Boundary::new(position, &stack, &control, owes_root)))
            }
        };

        let range = start..end.as_ref().map_or(length, |end| end.offset);
        let read = errors.iter().map(Error::extent).fold(text.read(), Span::cover);
        let read_end = read.end.max(scanned);
        let reach = Reach { before: start - read.start, after: (read_end - range.end).max(1) };
        let parsed =
            Parsed { events, checkpoint: Some(checkpoint.clone()), errors: errors.into(), reach };
        Ok((self.update.chunks(range, parsed), end))
    }
}

/// An offset that is at least `held` tokens before an error, when so many `tokens` lie between
/// the end of `chunks` and the error.
fn tokens_back<I: Input + ?Sized>(chunks: &Chunks<I>, tokens: usize, held: usize) -> usize {
    let Some(missing) = held.checked_sub(tokens) else { return chunks.summary().bytes };
    let events =
        Place::in_chunk(chunks, chunks.len() - 1, From::End).into_iter().flat_map(Place::backwards);
    events.filter_map(Place::leaf).nth(missing).map_or(0, |leaf| leaf.start.saturating_sub(1))
}

/// The spans of the symbols that are on the stack after `chunks`, from the top down, as the driver's
/// frames hold them.
fn spans<I: Input + ?Sized>(chunks: &Chunks<I>, owes_root: bool) -> Vec<Span> {
    let span = |first: Place<'_, I>, last: Place<'_, I>| {
        let mut tokens =
            first.onwards().filter(|it| !it.event().is_skipped()).filter_map(Place::leaf);
        Span { start: tokens.next().map_or(UNKNOWN_START, |token| token.start), end: last.end() }
    };
    let (mut spans, mut next) = (Vec::new(), Place::in_chunk(chunks, chunks.len() - 1, From::End));
    if owes_root {
        return Vec::from_iter(
            Place::in_chunk(chunks, 0, From::Start)
                .zip(next)
                .map(|(first, last)| span(first, last)),
        );
    }
    while let Some(last) = next {
        if !last.event().is_skipped() {
            spans.push(span(last.first_of_subtree(), last));
        }
        next = last.before_subtree();
    }
    spans
}
