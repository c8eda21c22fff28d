//! Parses one chunk with the fast driver, as long as the text has no error.
//!
//! The scanner gets a *window* of the text that ends a little after the chunk should, and is told that
//! more is to come, as it is on a stream. If a match might go on past the window, the window grows.
//! So the end of the window is a limit on how far the scanner has looked, whatever it looked for.

use core::marker::PhantomData;

use super::super::chunk::{Checkpoint, Reach};
use super::super::contents::{self, chunk_at};
use super::super::corrections;
use super::super::recorder::Recorder;
use super::super::update::Parsed;
use super::{Boundary, Run};
use crate::parse::actions::Control;
use crate::parse::driver::{Source, Stack, Stop};
use crate::parse::grammar::Grammar;
use crate::parse::run::run;
use crate::parse::simulate::Memo;
use crate::parse::sources::ScannerSource;
use crate::scan::longest::Guard;
use crate::scan::reader::{Edge, Reader};
use crate::scan::state::ScanState;
use crate::token::STARVED;
use crate::tree::builder::TreeBuilder;
use crate::{Error, Input, Token};

/// The part of a chunk's size by which a window at first goes past the chunk's end.
const SLACK: usize = 16;

/// What the fast driver carries from one chunk to the next.
pub(super) struct FastParse {
    pub(super) stack: Stack,
    pub(super) control: Control,
    memo: Memo,
    /// A window in which the scanner has backed up so much that it now remembers its matches. The
    /// next chunk takes both over, or the time would be quadratic.
    guarded: Option<(core::ops::Range<usize>, Guard)>,
}

impl FastParse {
    pub(super) fn new<K, I: ?Sized>(checkpoint: &Checkpoint, max_depth: usize) -> Self
    where
        for<'input> TreeBuilder: Grammar<'input, K, Input = I>,
    {
        let mut stack = Stack::with_states(&checkpoint.states);
        stack.glr = <TreeBuilder as Grammar<K>>::glr_engine();
        stack.limit(max_depth);
        let control = Control { conditions: checkpoint.scanner.clone(), ..Control::default() };
        Self { stack, control, memo: Memo::default(), guarded: None }
    }
}

/// An error or a correction, at which the fast driver has to give up.
pub(super) struct Trouble {
    pub(super) offset: usize,
    /// The chunk has at least so many tokens before it.
    pub(super) tokens: usize,
}

impl<I: Input + ?Sized> Run<'_, '_, I> {
    /// Adds the chunk that starts `at` a boundary, and returns its end unless it is the last. If it
    /// has an error or a correction, it adds nothing.
    pub(super) fn valid_chunk<K>(
        &mut self,
        at: &Boundary,
        fast: &mut FastParse,
    ) -> Result<Option<Boundary>, Trouble>
    where
        for<'input> TreeBuilder: Grammar<'input, K, Input = I>,
    {
        let (chunks, length) = (self.update.contents.chunks.clone(), self.update.len());
        let Boundary { offset: start, ref checkpoint } = *at;
        let target = self.target(start, checkpoint.states.len());
        let (mut window, mut guard) = fast.guarded.take().unwrap_or_else(|| {
            // `^` looks at the character before a match.
            let from = contents::character_start(&chunks, start.saturating_sub(1));
            (from..target + (target - start) / SLACK, Guard::default())
        });
        let (base, mut position) = (window.start, start - window.start);
        self.recorder.start_chunk(position, checkpoint.states.len() - 1, checkpoint.owes_root);

        let stop = loop {
            window.end = contents::character_start(&chunks, window.end.min(length));
            let text = contents::text(&chunks, window.clone());
            let edge = if window.end == length { Edge::End } else { Edge::Unread };
            let reader = Reader::resume(&*text, position, guard, 0, edge);
            let mut source = ChunkSource {
                scanner: ScannerSource::<K, I>(reader, PhantomData),
                grammar: TreeBuilder::new(0, 0),
                target: target - base,
                is_starved: false,
            };
            let FastParse { stack, control, memo, .. } = fast;
            let stop =
                run::<K, TreeBuilder, _, _>(stack, &mut source, &mut self.recorder, control, memo);
            (position, guard) = (source.scanner.0.position, source.scanner.0.guard);
            if !source.is_starved {
                break stop;
            }
            // What the guard remembers is true only of the window as it was.
            guard = Guard::default();
            window.end += (window.end - base - position).max(target - start).max(4);
        };

        let is_last = matches!(stop, Stop::Accepted);
        let end = if is_last { length } else { base + position };
        self.update.bytes_parsed += end - start;
        let correction = corrections::after(self.update.corrections, start).first();
        if let Some(correction) = correction.filter(|it| it.after <= end) {
            return Err(Trouble { offset: correction.after, tokens: 0 });
        } else if let Stop::Rejected(_) | Stop::Failed(_) = stop {
            return Err(Trouble { offset: end, tokens: self.recorder.tokens() });
        }
        let (events, owes_root) = match is_last {
            true => (self.recorder.end_document(true, 0), false),
            false => self.recorder.end_chunk(),
        };
        // Whether a line ends with the chunk's last byte depends on the next.
        let after = (window.end + usize::from(window.end == length)).saturating_sub(end).max(1);
        let reach = Reach { before: 0, after };
        let parsed =
            Parsed { events, checkpoint: Some(checkpoint.clone()), reach, ..Parsed::default() };
        self.made.push(self.update.chunk(start..end, parsed));
        fast.guarded = guard.is_armed().then_some((window, guard));
        Ok((!is_last).then(|| Boundary::new(end, &fast.stack, &fast.control, owes_root)))
    }

    /// The offset from which on the chunk that starts at `start` should end. It is the start of an old
    /// chunk if one is near, since only there can the run end.
    fn target(&self, start: usize, depth: usize) -> usize {
        // A checkpoint holds the whole stack, so a deep stack must have few of them.
        let size = self.update.chunk_size.max(depth / 2);
        let old = chunk_at(&self.update.contents.chunks, start + size / 2);
        let end = old.before.bytes + old.item.bytes().len();
        if end > start && end <= start + 2 * size { end } else { start + size }
    }
}

/// The parser's scanner, which pauses the driver where the chunk can end or the window must grow.
struct ChunkSource<'input, K, I: ?Sized> {
    scanner: ScannerSource<'input, K, I>,
    /// It only runs the scanner's plain statements, and so stays empty.
    grammar: TreeBuilder,
    target: usize,
    is_starved: bool,
}

impl<'input, K, I: ?Sized> Source<Recorder> for ChunkSource<'input, K, I>
where
    TreeBuilder: Grammar<'input, K, Input = I>,
{
    const READS_AHEAD: bool = <ScannerSource<'input, K, I> as Source<TreeBuilder>>::READS_AHEAD;
    const ASKS_PARSER: bool = <ScannerSource<'input, K, I> as Source<TreeBuilder>>::ASKS_PARSER;

    #[inline(always)]
    fn next(
        &mut self,
        recorder: &mut Recorder,
        state: &mut ScanState,
    ) -> Result<Option<Token<u32>>, Error> {
        let position = self.scanner.0.position;
        // While a GLR parse is split, the recorder is behind the scanner.
        if position >= self.target
            && recorder.possible_end() == Some(position)
            && state.has_no_offsets(<TreeBuilder as Grammar<K>>::Dfa::default())
        {
            return Ok(None);
        }
        let token = self.scanner.next(&mut self.grammar, state)?;
        if token.is_some_and(|token| token.kind == STARVED) {
            crate::scan::rarely();
            self.is_starved = true;
            return Ok(None);
        }
        Ok(token)
    }

    #[inline]
    fn answer(&mut self, _: &mut Recorder, state: &mut ScanState, takes: impl FnMut(u32) -> bool) {
        self.scanner.answer(&mut self.grammar, state, takes);
    }
}
