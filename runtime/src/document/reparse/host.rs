//! What recovery is given of a document: tokens from a window of its text, and text on request.

use core::borrow::Borrow;
use core::cell::Cell;
use core::mem::{swap, take};

use alloc::borrow::Cow;
use alloc::collections::VecDeque;
use alloc::vec::Vec;

use super::super::chunk::Chunks;
use super::super::contents::{self, character_start, chunk_at};
use super::super::corrections;
use super::super::recorder::Recorder;
use crate::error::{Correction, Failure};
use crate::parse::actions::{Actions, Control};
use crate::parse::driver::Stack;
use crate::parse::recover::queue::{Host, Takes};
use crate::parse::recover::scanner_host::ScannerHost;
use crate::parse::text::Text;
use crate::scan::layout::{Lexeme, Lines};
use crate::scan::longest::Guard;
use crate::scan::lost::Lost;
use crate::scan::reader::{Edge, Reader};
use crate::scan::state::{Decision, Matched, ScanState};
use crate::scan::tables::{Dfa, ScanTables};
use crate::token::{END, STARVED, UNDECIDED, UNMATCHED};
use crate::{Error, Input, Span, Token};

/// How many tokens the host reads at a time, if it may. It then saves the state of its scanner.
const BATCH: usize = 16;

/// A copy of a part of the text, which grows whenever the scanner comes to its end.
pub(super) struct Window<'a, I: Input + ?Sized> {
    chunks: &'a Chunks<I>,
    text: I::Owned,
    /// The offset of `text` in the document.
    base: usize,
    edge: Edge,
    /// The least number of bytes that it grows by.
    step: usize,
    /// Where the scanner is in `text`.
    position: usize,
    guard: Guard,
}

impl<'a, I: Input + ?Sized> Window<'a, I> {
    /// A window for a scanner that starts at `start`. It goes at least up to `end`.
    pub(super) fn new(chunks: &'a Chunks<I>, Span { start, end }: Span, step: usize) -> Self {
        // `^` looks at the character before a match.
        let base = character_start(chunks, start.saturating_sub(1));
        let (text, guard) = (I::with_capacity(end - base + 8 * step), Guard::default());
        let mut window =
            Self { chunks, text, base, edge: Edge::Unread, step, position: start - base, guard };
        window.grow_to(end + step);
        window
    }

    /// Where the scanner is in the document.
    pub(super) fn position(&self) -> usize {
        self.base + self.position
    }

    /// How far the scanner may have looked. The end of the text counts as one byte.
    pub(super) fn reach(&self) -> usize {
        self.end() + usize::from(self.edge == Edge::End)
    }

    fn end(&self) -> usize {
        self.base + self.text.borrow().as_ref().len()
    }

    /// A long token is scanned again each time, so the window grows by a share of its length.
    fn grow(&mut self) {
        self.grow_to(self.end() + self.step.max((self.end() - self.base) / 4).max(4));
    }

    fn grow_to(&mut self, end: usize) {
        let length = self.chunks.summary().bytes;
        let range = self.end()..character_start(self.chunks, end.min(length));
        self.edge = if range.end == length { Edge::End } else { Edge::Unread };
        contents::append(&mut self.text, self.chunks, range);
        // What the guard remembers is true only of the window as it was.
        self.guard = Guard::default();
    }
}

/// The scanner of a stretch. It makes the corrections, and ends recovery when it can.
pub(super) struct StretchHost<'a, D, I: Input + ?Sized, F> {
    pub(super) window: Window<'a, I>,
    /// The parse, if recovery has stopped before the end of the text.
    pub(super) rest: Option<(Stack, Control)>,
    recorder: &'a mut Recorder,
    dfa: D,
    act: F,
    /// The corrections that are yet to be made, and the token that the last one has left to give.
    corrections: &'a [Correction],
    inserted: Option<Token<u32>>,
    bounds: Bounds,
    /// Whether a checkpoint could follow the last token that was read.
    is_between_tokens: bool,
    /// The ends of some tokens that were read, each with the scanner's state there. A repair reads
    /// far ahead, and the fast driver had better parse those.
    saved: Vec<(usize, ScanState)>,
    /// The index of the one of them at which recovery stops.
    chosen: Option<usize>,
}

/// What is known of a stretch before it is parsed.
#[derive(Clone, Copy)]
pub(super) struct Bounds {
    /// At least so many tokens come before its first error.
    pub(super) fitting_tokens: usize,
    /// It must go on past this offset.
    pub(super) least_end: usize,
    /// Whether the scanner may run ahead of the parser, because no rule of the grammar steers it.
    pub(super) may_run_ahead: bool,
}

impl<'a, D: Dfa, I: Input + ?Sized, F> StretchHost<'a, D, I, F>
where
    F: FnMut(&mut Recorder, u32, &mut Matched<'_, '_, I>) -> Result<Option<u32>, Failure>,
{
    /// `act` runs the actions of `dfa`. The `corrections` all lie after the start of the `window`.
    pub(super) fn new(
        window: Window<'a, I>,
        recorder: &'a mut Recorder,
        (dfa, act): (D, F),
        corrections: &'a [Correction],
        bounds: Bounds,
    ) -> Self {
        Self {
            window,
            rest: None,
            recorder,
            dfa,
            act,
            corrections,
            inserted: None,
            bounds,
            is_between_tokens: false,
            saved: Vec::new(),
            chosen: None,
        }
    }

    /// Lends a scanner of the window to `work`.
    #[inline(always)]
    fn with_scanner<T>(
        &mut self,
        work: impl FnOnce(&mut ScannerHost<'_, '_, Recorder, D, I, &mut F>) -> T,
    ) -> T {
        let Window { text, base, edge, position, guard, .. } = &mut self.window;
        let reader = Reader::resume((*text).borrow(), *position, take(guard), *base, *edge);
        let mut scanner =
            ScannerHost { actions: &mut *self.recorder, dfa: self.dfa, reader, act: &mut self.act };
        let result = work(&mut scanner);
        (*position, *edge) = (scanner.reader.position, scanner.reader.edge);
        swap(guard, &mut scanner.reader.guard);
        result
    }

    /// A scanner that gives up has taken the end of its window for the end of the text. This moves it
    /// to the real end, and corrects its `result`.
    #[cold]
    fn give_up(&mut self, result: Result<Token<u32>, Error>) -> Result<Token<u32>, Error> {
        self.window.grow_to(usize::MAX);
        let end = self.window.end();
        self.window.position = end - self.window.base;
        result.map_err(|error| match error.downcast_ref() {
            Some(Lost { span, message }) => {
                Lost { span: Span { end, ..*span }, message: message.clone() }.at(error.span())
            }
            None => error,
        })
    }

    /// Makes the correction that belongs after `token`, if one does.
    fn correct(&mut self, token: &mut Token<u32>) {
        let due = corrections::after(self.corrections, token.span.end.saturating_sub(1));
        match due.first().filter(|it| it.after == token.span.end) {
            Some(&Correction { after, missing: Some(kind) }) => {
                self.inserted = Some(Token { kind, span: Span::at(after) });
            }
            // Repair deletes what no rule matches.
            Some(_) => token.kind = UNMATCHED,
            None => {}
        }
        self.corrections = corrections::after(due, token.span.end);
    }
}

impl<D: Dfa, I: Input + ?Sized, F> Host for StretchHost<'_, D, I, F>
where
    F: FnMut(&mut Recorder, u32, &mut Matched<'_, '_, I>) -> Result<Option<u32>, Failure>,
{
    fn actions(&mut self) -> &mut dyn Actions {
        self.recorder
    }

    fn read(
        &mut self,
        control: &mut Control,
        queue: &mut VecDeque<Token<u32>>,
    ) -> Result<Token<u32>, Error> {
        if let Some(token) = self.inserted.take() {
            return Ok(token);
        }
        self.is_between_tokens = false;
        let is_batch = self.bounds.may_run_ahead && self.corrections.is_empty();
        let least_length = if is_batch { queue.len() + BATCH - 1 } else { 0 };
        let mut token = loop {
            let edge = self.window.edge;
            let result = self.with_scanner(|scanner| {
                loop {
                    let token = scanner.next(control)?;
                    if queue.len() >= least_length
                        || matches!(token.kind, END | STARVED | UNDECIDED | UNMATCHED)
                    {
                        return Ok(token);
                    }
                    queue.push_back(token);
                }
            });
            match result {
                result if self.window.edge != edge => break self.give_up(result)?,
                Ok(Token { kind: STARVED, .. }) => self.window.grow(),
                result => break result?,
            }
        };
        if !self.corrections.is_empty() && !matches!(token.kind, END | UNDECIDED) {
            self.correct(&mut token);
        }
        let newline = self.dfa.dfa_tables().indent.map(|indent| indent.newline);
        self.is_between_tokens =
            Some(token.kind) != newline && !control.conditions.is_inside_token();
        if self.bounds.may_run_ahead && self.may_stop() && !token.span.is_empty() {
            self.saved.push((self.window.position(), control.conditions.clone()));
        }
        Ok(token)
    }

    fn preview(&mut self, state: &mut ScanState, position: &mut usize) -> Option<Token<u32>> {
        loop {
            match self.with_scanner(|scanner| scanner.preview(state, position))? {
                Token { kind: STARVED, .. } => self.window.grow(),
                token => {
                    // A preview that ends the scan has gone on to the end of the window.
                    if token.kind == END && self.window.edge == Edge::Unread {
                        self.window.grow_to(usize::MAX);
                        *position = self.window.end();
                    }
                    return Some(token);
                }
            }
        }
    }

    fn see(&mut self, lines: &mut Lines, token: Token<u32>) -> Option<Lexeme> {
        self.with_scanner(|scanner| scanner.see(lines, token))
    }

    fn choose(&mut self, state: &ScanState, takes: Takes<'_>) -> (Decision, Span) {
        self.with_scanner(|scanner| scanner.choose(state, takes))
    }

    fn known_to_fit(&self) -> usize {
        self.bounds.fitting_tokens
    }

    fn may_stop(&mut self) -> bool {
        self.window.position() > self.bounds.least_end
            && self.is_between_tokens
            && self.inserted.is_none()
    }

    fn may_stop_at(&mut self, end: usize) -> bool {
        self.chosen = self.saved.binary_search_by_key(&end, |it| it.0).ok();
        self.chosen.is_some()
    }

    fn take_over(&mut self, stack: Stack, mut control: Control) {
        if let Some(index) = self.chosen {
            let (end, mut state) = self.saved.swap_remove(index);
            // The blocks follow the parser, and not the scanner.
            state.layout.blocks = take(&mut control.conditions.layout.blocks);
            if self.dfa.dfa_tables().indent.is_some() {
                state.layout.lines.pass_over();
            }
            (self.window.position, control.conditions) = (end - self.window.base, state);
        }
        self.rest = Some((stack, control));
    }
}

/// The whole text of a document. It notes what is read of it.
pub(super) struct NotedText<'a, I: Input + ?Sized> {
    chunks: &'a Chunks<I>,
    scanner: &'a ScanTables<'a>,
    corrections: &'a [Correction],
    read: Cell<Span>,
    /// The offset and the text of the chunk that was read last, which mostly has what is asked next.
    recent: Cell<(usize, &'a [u8])>,
}

impl<'a, I: Input + ?Sized> NotedText<'a, I> {
    /// The offset `start` counts as read.
    pub(super) fn new(
        chunks: &'a Chunks<I>,
        scanner: &'a ScanTables<'a>,
        corrections: &'a [Correction],
        start: usize,
    ) -> Self {
        Self {
            chunks,
            scanner,
            corrections,
            read: Cell::new(Span::at(start)),
            recent: Cell::default(),
        }
    }

    /// The cover of all that was read. The end of the text counts as one byte.
    pub(super) fn read(&self) -> Span {
        self.read.get()
    }

    /// The bytes of `span`, which the recent chunk does not hold.
    #[cold]
    fn fetch(&self, mut span: Span) -> Cow<'a, [u8]> {
        let mut bytes = Cow::Borrowed(&[][..]);
        while !span.is_empty() {
            let found = chunk_at(self.chunks, span.start);
            let (offset, all) = (found.before.bytes, found.item.bytes());
            self.recent.set((offset, all));
            let piece = &all[span.start - offset..all.len().min(span.end - offset)];
            span.start += piece.len();
            match bytes.is_empty() {
                true => bytes = Cow::Borrowed(piece),
                false => bytes.to_mut().extend_from_slice(piece),
            }
        }
        bytes
    }
}

impl<I: Input + ?Sized> Text for NotedText<'_, I> {
    fn bytes(&self, Span { start, end }: Span) -> Cow<'_, [u8]> {
        let (length, (offset, recent)) = (self.chunks.summary().bytes, self.recent.get());
        self.read.set(self.read().cover((start.min(length)..end.min(length + 1)).into()));
        match recent.get(start.wrapping_sub(offset)..end.wrapping_sub(offset)) {
            Some(bytes) => Cow::Borrowed(bytes),
            None => self.fetch(Span { start, end: end.min(length) }),
        }
    }

    fn is_text(&self) -> bool {
        I::IS_TEXT
    }

    fn scanner(&self) -> Option<&ScanTables<'_>> {
        Some(self.scanner)
    }

    fn corrections(&self) -> &[Correction] {
        self.corrections
    }
}
