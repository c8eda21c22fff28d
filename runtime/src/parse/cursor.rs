//! What the compiled states of a parser work with: its lookahead, and its frames.
//!
//! A compiled function gets the frames from its first symbol upwards, as a slice. It checks their
//! number once, and then uses constant positions in them. It writes the same frames as the driver
//! would, so the driver can go on wherever compiled code stops. The design note is in parsegen's
//! `output/rust/plan/compiled`.

use alloc::vec::Vec;

use super::actions::{Control, Reduction};
use super::frame::{Frame, UNKNOWN_START, action_error, set_unknown_starts};
use super::tables::Step;
use crate::error::Failure;
use crate::scan::reader::Reader;
use crate::{Error, Input, Span, Token};

/// Stands for the lookahead while there is none.
pub(super) const UNREAD: u32 = u32::MAX;

/// A depth of the stack, with the target on top of it.
#[derive(Clone, Copy, Default)]
pub(super) struct Place {
    /// How many frames are free there. Compiled code knows that, and does not know the depth.
    pub(super) free: usize,
    pub(super) target: u32,
}

/// The scanner, and the token that it gave last.
///
/// The ends of the span are kept apart. Side by side they would be copied by one wide load, and that
/// has to wait for the two narrow stores which have just written them.
#[repr(C)]
pub(super) struct Lookahead<'input, I: ?Sized> {
    start: usize,
    /// The token as the scanner gave it, if `%reclassify` has been asked about it.
    pub(super) kind: u32,
    /// What it counts as, or [`UNREAD`] once it is shifted.
    pub(super) token: u32,
    end: usize,
    pub(super) reader: Reader<'input, I>,
    /// The error of the scanner or of an action, after which no token is read.
    pub(super) error: Option<Error>,
}

impl<'input, I: ?Sized> Lookahead<'input, I> {
    #[inline(always)]
    pub(super) fn new(reader: Reader<'input, I>) -> Self {
        Self { start: 0, kind: UNREAD, token: UNREAD, end: 0, reader, error: None }
    }

    /// Makes `token` the lookahead, and gives its kind.
    #[inline(always)]
    pub(super) fn hold(&mut self, token: Token<u32>) -> u32 {
        (self.start, self.end, self.token) = (token.span.start, token.span.end, token.kind);
        token.kind
    }

    #[inline(always)]
    pub(super) fn span(&self) -> Span {
        Span { start: self.start, end: self.end }
    }
}

/// A parse while compiled code runs it.
pub struct Cursor<'input, I: ?Sized> {
    /// The nonterminal that a function has just made, if it can make several.
    pub symbol: u32,
    pub(super) lookahead: Lookahead<'input, I>,
    pub(super) control: Control,
    /// Where the parser was when the lookahead arrived.
    pub(super) mark: Place,
    /// The frames that empty rules have overwritten since then, each with its [`Place::free`].
    pub(super) overwritten: Vec<(usize, Frame)>,
    /// Where compiled code has stopped.
    pub(super) stop: Place,
    /// The lowest address that the native stack may reach.
    pub(super) floor: usize,
}

/// An address near the top of the native stack.
#[inline(always)]
pub(super) fn stack_address() -> usize {
    let local = core::mem::MaybeUninit::<u8>::uninit();
    local.as_ptr().addr()
}

impl<I: Input + ?Sized> Cursor<'_, I> {
    /// Whether a function that may call itself can have more of the native stack.
    #[inline]
    pub fn may_recurse(&self) -> bool {
        stack_address() > self.floor
    }

    /// Notes that the driver must go on at `target`, with `depth` of `frames` in use.
    #[cold]
    #[inline]
    pub fn hand_over(&mut self, frames: &[Frame], depth: usize, target: u32) {
        self.stop = Place { free: frames.len() - depth, target };
    }

    /// Shifts the lookahead in `state`.
    #[inline]
    pub fn shift(&mut self, frames: &mut [Frame], depth: usize, state: u32) {
        frames[depth] = Frame { state, span: self.lookahead.span() };
        self.lookahead.token = UNREAD;
    }

    /// What the actions see of a rule of `LENGTH` symbols.
    #[inline]
    pub fn reduction<'a, const LENGTH: u32>(
        &'a mut self,
        frames: &'a mut [Frame],
        depth: usize,
    ) -> Reduction<'a> {
        let step = const { &Step::new(0, LENGTH, 0, 0) };
        let (control, end) = (&mut self.control, frames[depth - 1].span.end);
        Reduction { index: 0, step, control, frames, depth, end, closed: None }
    }

    /// Records that the action of the rule in `frames[first..depth]` has failed.
    #[cold]
    #[inline(never)]
    pub fn fail(&mut self, cause: Failure, frames: &[Frame], first: usize, depth: usize) {
        self.lookahead.error =
            Some(action_error(&frames[first..depth], frames[depth - 1].span.end, cause));
    }

    /// Makes one symbol of `frames[first..depth]`.
    #[inline]
    pub fn close(&self, frames: &mut [Frame], first: usize, depth: usize) {
        frames[first].span.end = frames[depth - 1].span.end;
    }

    /// Pushes an empty symbol in `state`.
    #[inline]
    pub fn push_empty(&mut self, frames: &mut [Frame], depth: usize, state: u32) {
        let (has_token, free) = (self.lookahead.token != UNREAD, frames.len() - depth);
        if has_token && free > self.mark.free {
            self.overwritten.push((free, frames[depth]));
        }
        let start = if has_token { self.lookahead.start } else { UNKNOWN_START };
        frames[depth] = Frame { state, span: Span { start, end: frames[depth - 1].span.end } };
    }

    /// Tells the empty symbols on top where the lookahead starts.
    #[inline]
    pub fn place_empty(&self, frames: &mut [Frame], depth: usize) {
        set_unknown_starts(&mut frames[..depth], self.lookahead.start);
    }
}

/// Puts a value that compiled code holds on its stack, for the driver.
#[cold]
#[inline(never)]
pub fn spill<T>(stack: &mut Vec<T>, value: T) {
    stack.push(value);
}
