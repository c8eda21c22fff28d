//! Runs a parser whose states are compiled. Compiled code and the driver take turns.
//!
//! Compiled code hands over at an error, at a fork, at a soft token, and when it has used its share
//! of the native stack. The driver hands back when it is about to shift in a state that has a
//! compiled entry.

use core::cell::Cell;
use core::marker::PhantomData;
use core::mem::{replace, take};

use alloc::vec::Vec;

use super::actions::Control;
use super::cursor::{Cursor, Lookahead, Place, UNREAD, stack_address};
use super::driver::{Source, Stack, Stop};
use super::frame::Frame;
use super::grammar::Grammar;
use super::run::run;
use super::simulate::Memo;
use super::sources::{decide_soft, scan_next};
use crate::scan::reader::{Begun, Reader};
use crate::scan::state::ScanState;
use crate::scan::tables::{Dfa, Outcome, Primed, TablesOnly};
use crate::{Error, Input, Token};

/// How many bytes of the native stack compiled code may use.
const MOST_STACK: usize = 64 * 1024;

/// How many frames it may use. That bounds its recursion also where the addresses of variables say
/// nothing of the stack, as under a sanitizer.
const MOST_FRAMES: usize = 1024;

impl<'input, I: Input + ?Sized> Lookahead<'input, I> {
    /// Whether the scanner runs no code, never fails and never asks the parser.
    const fn is_plain<K, G: Grammar<'input, K>>() -> bool {
        G::READS_AHEAD && !G::Dfa::IS_CONTEXTUAL
    }

    /// Reads a token. It gives [`UNREAD`] if the scanner has failed or must ask the parser.
    ///
    /// It does only what the shortcut can do alone, so that it has few registers to save.
    #[inline(never)]
    fn scan<K, G: Grammar<'input, K, Input = I>>(
        &mut self,
        actions: &mut G,
        state: &mut ScanState,
    ) -> u32 {
        match self.reader.by_shortcut(G::Dfa::default(), state) {
            Ok(token) => self.hold(token),
            Err(Begun(action, end)) => self.scan_fully(actions, state, action, end),
        }
    }

    #[inline(never)]
    fn scan_fully<K, G: Grammar<'input, K, Input = I>>(
        &mut self,
        actions: &mut G,
        state: &mut ScanState,
        action: Option<u32>,
        end: usize,
    ) -> u32 {
        let scanned = if const { Self::is_plain::<K, G>() } {
            // Such a scanner seldom comes here, so it is not worth a second copy of the shortcut.
            scan_next(&mut self.reader, TablesOnly(G::Dfa::default()), actions, state)
        } else {
            let found = Cell::new(action.map(|action| (Outcome::Action(action), end)));
            scan_next(&mut self.reader, Primed(G::Dfa::default(), &found), actions, state)
        };
        match scanned {
            Ok(Some(token)) => self.hold(token),
            stopped => {
                self.error = stopped.err();
                UNREAD
            }
        }
    }
}

impl<'input, I: Input + ?Sized> Cursor<'input, I> {
    /// The lookahead of `state`, which is read if there is none. Each of `bytes` is a whole token,
    /// with its number, that is likely to come next. `None` hands over to the driver.
    ///
    /// Without optimisation, each inlined copy would have its own room in the caller's stack frame.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn look<K, G: Grammar<'input, K, Input = I>>(
        &mut self,
        actions: &mut G,
        frames: &[Frame],
        depth: usize,
        state: u32,
        bytes: &[(u8, u32)],
    ) -> Option<u32> {
        let place = Place { free: frames.len() - depth, target: state };
        let clears = const { G::TABLES.has_error_rules } && take(&mut self.control.clear_lookahead);
        if self.lookahead.token == UNREAD {
            self.mark = place;
            if const { G::TABLES.has_empty_rules } {
                self.overwritten.clear();
            }
            let (lookahead, state) = (&mut self.lookahead, &mut self.control.conditions);
            let token = match lookahead.reader.take_byte(G::Dfa::default(), state, bytes) {
                Some(token) => lookahead.hold(token),
                None => lookahead.scan(actions, state),
            };
            if const { !Lookahead::<I>::is_plain::<K, G>() } && token == UNREAD {
                self.stop = place;
                return None;
            }
            if const { !G::TABLES.reclassifies } {
                return Some(token);
            }
            self.lookahead.kind = token;
            self.classify(actions);
        } else if clears {
            (self.stop, self.control.clear_lookahead) = (place, true);
            return None;
        } else if const { G::TABLES.reclassifies } && self.control.reclassify {
            self.classify(actions);
        }
        Some(self.lookahead.token)
    }

    #[inline(never)]
    fn classify<K, G: Grammar<'input, K, Input = I>>(&mut self, actions: &mut G) {
        self.lookahead.token = actions.classify(self.lookahead.kind, self.lookahead.span());
        self.control.reclassify = false;
    }

    /// Runs the compiled entry of the target on top of `stack`. It returns whether that has made its
    /// symbol, and did not hand over.
    fn enter<K, G: Grammar<'input, K, Input = I>>(
        &mut self,
        stack: &mut Stack,
        actions: &mut G,
    ) -> bool {
        let (depth, target) = (stack.depth, stack.target);
        let (frames, mark) = stack.lend(MOST_FRAMES);
        let end = frames.len();
        self.mark = Place { free: end.saturating_sub(mark.0), target: mark.1 };
        self.stop = Place { free: end - depth, target };
        let made = actions.enter(self, &mut frames[depth - 1..], target);
        let place = |Place { free, target }| (end - free, target);
        let top = match made {
            Some(symbol) => (depth + 1, G::TABLES.goto(target, symbol)),
            None => place(self.stop),
        };
        let overwritten = self.overwritten.drain(..).map(|(free, frame)| (end - free, frame));
        stack.take_back(top, place(self.mark), overwritten);
        made.is_some()
    }
}

/// The tokens that the driver gets while it is its turn.
struct Turn<'a, 'input, K, I: ?Sized> {
    lookahead: &'a mut Lookahead<'input, I>,
    /// Whether compiled code has given up, so that the driver must take a token before it tries again.
    must_shift: bool,
    kind: PhantomData<K>,
}

impl<'input, K, G: Grammar<'input, K>> Source<G> for Turn<'_, 'input, K, G::Input> {
    const ASKS_PARSER: bool = G::Dfa::IS_CONTEXTUAL;

    #[inline(always)]
    fn next(&mut self, actions: &mut G, scan: &mut ScanState) -> Result<Option<Token<u32>>, Error> {
        if G::Dfa::IS_CONTEXTUAL && scan.asks_parser() {
            return Ok(None);
        }
        let kind = self.lookahead.scan(actions, scan);
        self.lookahead.token = UNREAD;
        match kind {
            UNREAD => self.lookahead.error.take().map_or(Ok(None), Err),
            kind => Ok(Some(Token { kind, span: self.lookahead.span() })),
        }
    }

    #[inline]
    fn answer(&mut self, actions: &mut G, scan: &mut ScanState, takes: impl FnMut(u32) -> bool) {
        decide_soft(&self.lookahead.reader, actions, scan, takes);
    }

    #[inline(always)]
    fn resume(&mut self) -> Option<(Token<u32>, u32)> {
        let token = replace(&mut self.lookahead.token, UNREAD);
        let kind = if G::TABLES.reclassifies { self.lookahead.kind } else { token };
        (token != UNREAD).then_some((Token { kind, span: self.lookahead.span() }, token))
    }

    #[inline(always)]
    fn takes_over(&mut self, state: u32, scanned: Token<u32>, token: u32) -> bool {
        let takes_over = !take(&mut self.must_shift) && G::has_entry(state);
        if takes_over {
            self.lookahead.hold(Token { kind: token, ..scanned });
            self.lookahead.kind = scanned.kind;
        }
        takes_over
    }
}

/// Parses what `reader` has left, until the input is accepted or rejected.
pub(crate) fn run_compiled<'input, K, G: Grammar<'input, K>>(
    stack: &mut Stack,
    reader: Reader<'input, G::Input>,
    actions: &mut G,
    control: &mut Control,
    memo: &mut Memo,
) -> Stop {
    // A short input is not worth the time that it takes to clear many frames.
    stack.reserve(MOST_FRAMES.min(64 + reader.input.as_ref().len() / 4));
    let mut cursor = Cursor {
        symbol: 0,
        lookahead: Lookahead::new(reader),
        control: take(control),
        mark: Place::default(),
        overwritten: Vec::new(),
        stop: Place::default(),
        floor: stack_address().saturating_sub(MOST_STACK),
    };
    // After `push`, the driver has the first turn.
    let mut enters = stack.depth == 1 && stack.frontier().is_none();
    let stop = loop {
        let must_shift = replace(&mut enters, true) && !cursor.enter(stack, actions);
        if let Some(error) = cursor.lookahead.error.take() {
            break Stop::Failed(error);
        }
        let mut turn = Turn { lookahead: &mut cursor.lookahead, must_shift, kind: PhantomData };
        match run::<K, G, _, _>(stack, &mut turn, actions, &mut cursor.control, memo) {
            Stop::Paused => {}
            stop => break stop,
        }
    };
    *control = cursor.control;
    stop
}
