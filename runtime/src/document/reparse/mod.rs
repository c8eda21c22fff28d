//! Parses again only the chunks that an edit may have changed.
//!
//! A *run* starts at the checkpoint of such a chunk. It makes new chunks until it arrives at the
//! start of an old one in exactly the state of that chunk's checkpoint. From there on the parser
//! would do what it did before, so the old chunks stay.

mod host;
mod stretch;
mod valid;

use alloc::vec::Vec;

use super::chunk::{Checkpoint, Chunks, Summary};
use super::contents::chunk_at;
use super::recorder::Recorder;
use super::rope::{From, Rope};
use super::update::Update;
use crate::Input;
use crate::parse::actions::Control;
use crate::parse::driver::Stack;
use crate::parse::grammar::Grammar;
use crate::scan::state::ScanState;
use crate::scan::tables::Dfa;
use crate::tree::builder::TreeBuilder;
use valid::FastParse;

impl<I: Input + ?Sized> Update<'_, I> {
    /// Parses what is out of date with the grammar of `K`, from its start symbol with the index
    /// `start`. The stack may hold `max_depth` symbols.
    pub fn reparse<K>(&mut self, start: usize, max_depth: usize)
    where
        for<'input> TreeBuilder: Grammar<'input, K, Input = I>,
    {
        let start_state = <TreeBuilder as Grammar<K>>::LR_TABLES.starts[start];
        // With `%indent`, a bracket that is left open is noticed within its statement.
        self.can_correct =
            <TreeBuilder as Grammar<K>>::Dfa::default().dfa_tables().indent.is_none();
        let mut done = Done { chunks: 0, bytes: 0 };
        while let Some(dirty) = self.next_dirty(done) {
            let chunks = self.contents.chunks.clone();
            let first = last_checkpoint(&chunks, dirty);
            let recorder = Recorder::new(&self.contents, self.root);
            let mut run = Run {
                update: self,
                recorder,
                first,
                dirty,
                made: Vec::new(),
                start_state,
                max_depth,
            };
            let kept = run.parse::<K>();
            let Run { recorder, first, made, .. } = run;

            let made = Rope::concat(made).expect("a run makes a chunk");
            let bytes = chunks.summary_of(0..kept).bytes;
            done = Done { chunks: first + made.len(), bytes };
            self.contents.chains = recorder.chains;
            self.replace(first..kept, made);
        }
    }

    /// The index of the next chunk whose parse has read text that is edited or parsed again.
    fn next_dirty(&self, done: Done) -> Option<usize> {
        let chunks = &self.contents.chunks;
        let touched = self.touched.get(self.touched.partition_point(|&it| it < done.bytes));
        let is_dirty = |_, before: &Summary, run: &Summary| {
            let read = before.bytes..before.bytes + run.bytes + run.reach.after;
            touched.is_some_and(|offset| read.contains(offset))
                || done.chunks > 0 && run.reach.before > before.bytes - done.bytes
        };
        chunks.find(done.chunks..chunks.len(), From::Start, &is_dirty).map(|found| found.index)
    }
}

/// How much of the document is up to date.
#[derive(Clone, Copy)]
struct Done {
    chunks: usize,
    bytes: usize,
}

/// The index of the last chunk up to `index` that a parse can start at. The first always is one.
fn last_checkpoint<I: Input + ?Sized>(chunks: &Chunks<I>, index: usize) -> usize {
    let has_one = |_, _: &Summary, run: &Summary| run.has_checkpoint;
    chunks.find(0..index + 1, From::End, &has_one).map_or(0, |found| found.index)
}

struct Run<'a, 'w, I: Input + ?Sized> {
    update: &'a mut Update<'w, I>,
    recorder: Recorder,
    /// The index of the first old chunk that it replaces, and that of one which it must replace.
    first: usize,
    dirty: usize,
    /// The new chunks so far.
    made: Vec<Chunks<I>>,
    start_state: u32,
    max_depth: usize,
}

/// A place between two chunks, with the state of the parse there.
struct Boundary {
    offset: usize,
    checkpoint: Checkpoint,
}

impl Boundary {
    #[inline]
    fn new(offset: usize, stack: &Stack, control: &Control, owes_root: bool) -> Self {
        let (states, scanner) = (stack.states().collect(), control.conditions.clone());
        Self { offset, checkpoint: Checkpoint { states, scanner, owes_root } }
    }
}

impl<I: Input + ?Sized> Run<'_, '_, I> {
    /// Makes chunks, and returns the index of the first old chunk after them.
    fn parse<K>(&mut self) -> usize
    where
        for<'input> TreeBuilder: Grammar<'input, K, Input = I>,
    {
        let old = self.update.contents.chunks.clone();
        let mut at = self.boundary(&old, self.first);
        let mut fast = FastParse::new::<K, I>(&at.checkpoint, self.max_depth);
        loop {
            let next = match self.valid_chunk::<K>(&at, &mut fast) {
                Ok(next) => next,
                Err(trouble) => self.stretch_with_errors::<K>(at, trouble).inspect(|next| {
                    fast = FastParse::new::<K, I>(&next.checkpoint, self.max_depth);
                }),
            };
            let Some(next) = next else { return old.len() };
            let following = chunk_at(&old, next.offset);
            if following.index > self.dirty
                && following.before.bytes == next.offset
                && following.item.checkpoint.as_ref() == Some(&next.checkpoint)
            {
                return following.index;
            }
            at = next;
        }
    }

    /// The start of the chunk at `index`, which has a checkpoint or is the first.
    fn boundary(&self, chunks: &Chunks<I>, index: usize) -> Boundary {
        let found = chunks.get(index).expect("the chunk exists");
        let at_start = || Checkpoint {
            states: [self.start_state].into(),
            scanner: ScanState::default(),
            owes_root: false,
        };
        let checkpoint = found.item.checkpoint.clone().unwrap_or_else(at_start);
        Boundary { offset: found.before.bytes, checkpoint }
    }
}
