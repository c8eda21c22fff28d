//! Simulates the parser ahead of the driver, so that an error is found while the tokens before it
//! can still be edited. The driver, which runs the actions, follows some [`held`] tokens behind.

use alloc::vec::Vec;

use super::fingerprints::fingerprint_of_words;
use super::lookahead::{Cursor, Lookahead, Passage, Place, Upcoming};
use crate::parse::simulate::{TableSimulator, Verdict, VirtualStack};
use crate::{Span, Token};

/// How far the scout goes at a time. It passes the [`held`] ones again the next time.
pub(super) const STRIDE: usize = 2048;
/// How many steps it follows a GLR parser that is split. Its work there can be cubic, and only the
/// driver knows the limit on the forest.
const SPLIT_STEPS: usize = 1_000_000;
/// After how many tokens it leaves a copy of its probe on its [`Trail`].
const MARKS_EVERY: usize = 32;

/// How many tokens before an error a repair can change. Recovery gives the same result from any stack
/// that lies at least so far before the error.
///
/// Where `%indent` ends statements and blocks, a mistake shows within its statement or at the next one.
#[inline]
pub(crate) fn held(has_indent: bool) -> usize {
    if has_indent { 64 } else { 256 }
}

/// A parser that is only simulated.
#[derive(Clone)]
pub(super) struct Probe {
    pub(super) stack: VirtualStack,
    pub(super) cursor: Cursor,
}

impl Probe {
    /// Stands for the probe among those that are known.
    #[inline]
    pub(super) fn fingerprint(&self, salt: u64) -> u64 {
        let [place, blocks] = self.cursor.key();
        fingerprint_of_words([place, blocks << 8 | salt].into_iter().chain(self.stack.words()))
    }
}

/// The way from the real parser to an error.
pub(super) struct Trail {
    /// The tokens that fit, of which there are no more than [`held`].
    pub(super) tokens: Vec<Token<u32>>,
    /// The probe before the first of them, and after each [`MARKS_EVERY`] more.
    marks: Vec<Probe>,
}

/// A place in the input at which one token after another is tried.
pub(super) struct Opening {
    cursor: Cursor,
    /// The cursor after any ordinary token that is put there, and the token that then comes next unless
    /// that depends on the stack.
    after_ordinary: Option<(Cursor, Option<u32>)>,
}

impl Opening {
    #[inline]
    pub(super) fn at(cursor: Cursor) -> Self {
        Self { cursor, after_ordinary: None }
    }
}

/// The real stack and the input after it, on which probes move.
pub(super) struct Track<'t, 'a, 'i> {
    pub(super) simulator: TableSimulator<'a>,
    pub(super) input: &'t mut Lookahead<'i>,
}

/// What the scout has seen.
pub(super) enum Outlook {
    /// The driver may take so many tokens.
    Clear(usize),
    /// The driver may take so many tokens, and the host then takes over.
    Stop(usize),
    /// After the trail comes a token that the probe has rejected.
    Error(Trail, Probe),
}

impl Track<'_, '_, '_> {
    /// A probe that is where the real parser is.
    #[inline]
    pub(super) fn start(&self) -> Probe {
        let mut stack = VirtualStack::default();
        self.simulator.reset(&mut stack, 0);
        Probe { stack, cursor: Cursor::START }
    }

    /// The trail of an error at the next token.
    #[inline]
    pub(super) fn empty_trail(&self) -> Trail {
        Trail { tokens: Vec::new(), marks: alloc::vec![self.start()] }
    }

    /// A probe that has taken the first `count` tokens of `trail`.
    #[inline]
    pub(super) fn after(&mut self, trail: &Trail, count: usize) -> Probe {
        let mut probe = trail.marks[count / MARKS_EVERY].clone();
        self.pass(&mut probe, count % MARKS_EVERY);
        probe
    }

    /// The token that comes next for `probe`, if it may be read.
    #[inline(always)]
    pub(super) fn peek(&mut self, probe: &Probe) -> Option<Upcoming> {
        self.peek_for(probe, Passage::Shifted)
    }

    /// The same token, for a probe that is to delete it.
    #[inline]
    pub(super) fn peek_to_delete(&mut self, probe: &Probe) -> Option<Upcoming> {
        self.peek_for(probe, Passage::Deleted)
    }

    #[inline(always)]
    fn peek_for(&mut self, probe: &Probe, passage: Passage) -> Option<Upcoming> {
        let takes = |token| self.simulator.feed(&mut probe.stack.clone(), token).fits();
        self.input.peek(probe.cursor, passage, takes)
    }

    /// Feeds `probe` the token that [`peek`](Self::peek) gave. If that does not fit, the probe is spoilt.
    #[inline]
    pub(super) fn shift(&mut self, probe: &mut Probe, token: &Upcoming) -> Verdict {
        probe.cursor = token.after;
        self.simulator.feed(&mut probe.stack, token.kind)
    }

    /// Feeds `probe` so many tokens, which are known to fit.
    #[inline]
    pub(super) fn pass(&mut self, probe: &mut Probe, count: usize) {
        for _ in 0..count {
            if let Some(token) = self.peek(probe) {
                self.shift(probe, &token);
            }
        }
    }

    /// Feeds `probe` a token that is not in the input, and returns whether that fits.
    #[inline]
    pub(super) fn insert(&mut self, probe: &mut Probe, token: u32) -> bool {
        let fits = self.simulator.feed(&mut probe.stack, token) == Verdict::Shifted;
        if fits {
            probe.cursor = self.input.after_insertion(probe.cursor, token);
        }
        fits
    }

    /// Puts `token`, which `stack` has shifted, in `opening`. Returns the cursor after it, and whether the
    /// next token may fit. Mostly one look at the table shows that it does not.
    #[inline(always)]
    pub(super) fn fill(
        &mut self,
        opening: &mut Opening,
        token: u32,
        stack: &VirtualStack,
    ) -> (Cursor, bool) {
        let input = &mut *self.input;
        if !input.is_ordinary(token) {
            return (input.after_insertion(opening.cursor, token), true);
        }
        let (cursor, next) = *opening.after_ordinary.get_or_insert_with(|| {
            let cursor = input.after_insertion(opening.cursor, token);
            let mut depends_on_stack = false;
            let next = input.peek(cursor, Passage::Shifted, |_| {
                depends_on_stack = true;
                false
            });
            (cursor, next.filter(|_| !depends_on_stack).map(|it| it.kind))
        });
        (cursor, next.is_none_or(|next| !self.simulator.rejects_at_once(stack, next)))
    }

    /// Looks for the next error.
    ///
    /// The scout must not read a token that an action which has yet to run could change. So it stops
    /// after a reduction that the scanner may notice, and before a soft token, and the driver catches up.
    /// From `calm` tokens on, the host may take over.
    #[inline]
    pub(super) fn scout(&mut self, calm: usize) -> Outlook {
        let (mut probe, mut trail) = (self.start(), self.empty_trail());
        let (mut last, mut split_at) = (Span::default(), 0);
        let held = self.input.held;
        trail.tokens.reserve(held);
        for count in 0..STRIDE {
            if count >= calm && self.may_stop(&probe, last) {
                return Outlook::Stop(count);
            }
            let Some(token) = self.peek(&probe) else { return Outlook::Clear(count) };
            if let Place::Previewed(_) = token.after.place {
                return Outlook::Clear(count);
            }
            if !probe.stack.is_split() {
                split_at = self.simulator.steps;
            }
            match self.shift(&mut probe, &token) {
                Verdict::Shifted
                    if !self.simulator.is_noticed
                        && self.simulator.steps - split_at < SPLIT_STEPS => {}
                Verdict::Shifted | Verdict::Accepted => return Outlook::Clear(count + 1),
                _ if count > held => return Outlook::Clear(count - held),
                _ => return Outlook::Error(trail, probe),
            }
            last = token.span;
            if count < held {
                trail.tokens.push(token.token());
                trail.marks.extend(((count + 1) % MARKS_EVERY == 0).then(|| probe.clone()));
            }
        }
        Outlook::Clear(STRIDE - held)
    }

    /// Whether the host would take over from `probe`, whose `last` token has this span.
    #[inline]
    fn may_stop(&mut self, probe: &Probe, last: Span) -> bool {
        let queue = &mut self.input.queue;
        match probe.cursor.place == Place::Queued(queue.tokens.len()) {
            _ if probe.stack.is_split() => false,
            true => queue.host.may_stop(),
            false => !last.is_empty() && queue.host.may_stop_at(last.end),
        }
    }
}
