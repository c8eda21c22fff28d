//! Parses to the end of the input, whatever errors it holds.
//!
//! A [`scout`] simulates the parser some way ahead, and the driver runs actions only for tokens that
//! are known to fit. At a token that does not, recovery uses an `error` rule if one applies, as yacc
//! does. Otherwise it [plans](plan) a repair. If there is none, it skips tokens and symbols until
//! something fits (panic mode). `README.md` in this folder explains the design.

mod complete;
mod contextual;
mod edits;
mod error_rules;
mod feeding;
mod fingerprints;
mod likelihood;
mod lookahead;
mod margins;
mod panic_mode;
mod plan;
mod previews;
pub(crate) mod queue;
mod rank;
mod repair;
mod runaway;
pub(crate) mod scanner_host;
mod scene;
mod scout;
mod spelling;
mod surroundings;
mod suspects;
mod values;
mod wording;

use core::mem::take;

use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::vec::Vec;

use lookahead::{Context, Lookahead, Passage};
use queue::{Host, Queue};
pub(crate) use scout::held;

use super::actions::Control;
use super::driver::Stack;
use super::explain;
use super::frame::UNKNOWN_START;
use super::simulate::{LrAutomaton, Memo, TableSimulator, VirtualStack};
use super::tables::LrTables;
use super::text::Text;
use crate::error::Syntax;
use crate::token::END;
use crate::{Edit, Error, Span, Token};

/// The most steps that the search for one repair may take. A fuzzer makes mostly errors that have no
/// repair, and would spend all of its time on those.
const SEARCH_STEPS: usize = if cfg!(fuzzing) { 20_000 } else { 1_000_000 };
/// Searches draw on one account, which each token pays this much into. Input that is all errors
/// therefore takes linear time, with a small factor.
const STEPS_PER_TOKEN: usize = 200;
/// What that account starts with, and the most that it holds.
const FULL_CREDIT: usize = 2 * SEARCH_STEPS;
/// How many symbols skipping may drop to find a place for a token other than the end.
const DEEPEST: usize = 64;
/// Later errors have only a place. What a large grammar expects takes kilobytes at each.
pub(crate) const MOST_EXPLAINED: usize = 10_000;
/// After `error` is shifted, yacc reports nothing until this many tokens are. Edits that are closer
/// together than that count as one error too.
const QUIET_SHIFTS: u8 = 3;

/// Parses all input. Returns the errors, and whether the start symbol got its value.
#[inline]
pub(crate) fn recover(
    tables: &LrTables<'_>,
    stack: Stack,
    control: Control,
    host: &mut dyn Host,
    text: &dyn Text,
) -> (Vec<Error>, bool) {
    recover_in::<()>(None, tables, stack, control, host, text)
}

/// The same, where a `context` may make the tokens depend on the parse.
///
/// The rest of recovery is `#[inline]`, so that only a crate that uses it compiles it. The parameter
/// `Unused` does the same for this function, and yet lets all parsers of that crate share one copy.
#[inline(never)]
#[expect(clippy::extra_unused_type_parameters)]
fn recover_in<Unused>(
    context: Option<&mut dyn Context>,
    tables: &LrTables<'_>,
    mut stack: Stack,
    mut control: Control,
    host: &mut dyn Host,
    text: &dyn Text,
) -> (Vec<Error>, bool) {
    control.conditions.goes_on = host.actions().has_placeholders();
    if let Some(glr) = &mut stack.glr {
        glr.split.survives_ambiguity = true;
    }
    let held = held(context.as_ref().is_some_and(|it| it.has_indent()));
    // Where actions may change the tokens, only the scout can tell how many to read at a time.
    let run_up = host.known_to_fit().checked_sub(held).filter(|_| !tables.is_noticed(None));
    let mut recovery = Recovery {
        tables,
        text,
        values: symbols_from(0, tables, &stack).collect(),
        has_lacked: false,
        batch: Vec::new(),
        stack,
        input: Lookahead::new(
            Queue::new(host, control, tables.reclassifies),
            context.map(|it| it as _),
            held,
        ),
        trial: VirtualStack::default(),
        memo: Memo::default(),
        frames_without_error: 0,
        errors: Vec::new(),
        carried: Carried {
            credit: FULL_CREDIT,
            moves: run_up.map(Move::Shift).into_iter().collect(),
            ..Carried::default()
        },
    };
    let accepted = recovery.run().unwrap_or_else(|error| {
        recovery.errors.push(error);
        false
    });
    let Queue { host, mut control, .. } = recovery.input.queue;
    let has_tree = host.actions().tree().is_some();
    let errors = control.conditions.reports.merge(recovery.errors);
    if recovery.carried.has_stopped {
        host.take_over(recovery.stack, control);
    }
    (errors, accepted && (has_tree || recovery.values[1].is_some()))
}

/// The symbol of each frame from the `first` on. It is the one that leads into the state above it.
#[inline]
fn symbols_from(
    first: usize,
    tables: &LrTables<'_>,
    stack: &Stack,
) -> impl Iterator<Item = Option<u32>> {
    stack.states_from(first).map(|state| tables.symbols.get(state as usize).copied())
}

struct Recovery<'a> {
    tables: &'a LrTables<'a>,
    text: &'a dyn Text,
    stack: Stack,
    /// For each frame: its symbol, if that has a value.
    values: Vec<Option<u32>>,
    /// Whether any symbol has been left without a value so far.
    has_lacked: bool,
    input: Lookahead<'a>,
    /// Room for tokens that the driver takes in one go.
    batch: Vec<Token<u32>>,
    trial: VirtualStack,
    memo: Memo,
    /// How many of the lowest frames are known not to shift `error`.
    frames_without_error: usize,
    errors: Vec<Error>,
    carried: Carried,
}

/// All that recovery carries from one token to the next, besides the stack and the input.
#[derive(Default)]
struct Carried {
    /// What the driver is to do before the scout looks again.
    moves: VecDeque<Move>,
    /// How many steps searches may still take.
    credit: usize,
    /// How many errors the next token has been part of.
    attempts: u32,
    /// How many more tokens must be shifted before an error is reported again.
    quiet: u8,
    /// Whether the next error has been searched for a repair in vain, or has an `error` rule.
    is_searched: bool,
    /// The message that the search has found for an error with an `error` rule.
    diagnosis: Option<Box<Syntax>>,
    /// Whether an unfinished comment or string has swallowed the rest of the input. What is missing
    /// at the end is then no error of its own.
    is_swallowed: bool,
    /// Whether the host takes over.
    has_stopped: bool,
}

impl Carried {
    /// Takes note that so many tokens of the input are passed.
    #[inline]
    fn pass(&mut self, count: usize) {
        self.credit = FULL_CREDIT.min(self.credit + count * STEPS_PER_TOKEN);
        self.attempts = 0;
    }
}

/// One thing for the driver to do.
enum Move {
    /// Takes so many tokens, which fit.
    Shift(usize),
    Insert(u32),
    Delete,
    /// Gives up the tokens that start before this offset.
    Skip(usize),
    /// Reports the error at a span, with what is known of it.
    Report(Span, Option<Box<Syntax>>),
    /// Leaves the rest of the input to the host.
    Stop,
}

/// What came of feeding the driver.
enum Progress {
    Taken,
    Accepted,
    Rejected,
    Stopped,
    /// An action said `YYERROR`.
    Raised(Error),
}

impl Recovery<'_> {
    /// Whether the input was accepted in the end.
    #[inline]
    fn run(&mut self) -> Result<bool, Error> {
        let mut progress = self.feed(None, false)?;
        // Once is enough, and `YYERROR` could undo a completion for ever.
        let mut may_complete = self.input.queue.control.conditions.goes_on;
        loop {
            let goes_on = match progress {
                Progress::Taken => true,
                Progress::Accepted => return Ok(true),
                Progress::Stopped => return Ok(false),
                Progress::Rejected => self.handle_error()?,
                Progress::Raised(error) if self.can_shift_error(None) => {
                    self.use_error_rule(Some(error))?
                }
                Progress::Raised(error) => return Err(error),
            };
            if !(goes_on || take(&mut may_complete) && self.complete()) {
                return Ok(false);
            }
            progress = self.advance()?;
        }
    }

    /// The next token, which may depend on what the parser can take.
    #[inline]
    fn next(&mut self) -> Result<Token<u32>, Error> {
        self.input.next(&mut |token| {
            TableSimulator::of(self.tables, &self.stack, &mut self.memo)
                .allows(&mut self.trial, token)
        })
    }

    /// Makes the next move that is planned, after planning some if there is none.
    #[inline]
    fn advance(&mut self) -> Result<Progress, Error> {
        if self.carried.moves.is_empty() && self.carried.attempts == 0 {
            self.look_ahead();
        }
        let next = self.carried.moves.pop_front();
        if let Some(Move::Stop) = next {
            self.carried.has_stopped = true;
            return Ok(Progress::Stopped);
        }
        let token = self.next()?;
        match next {
            Some(Move::Shift(count)) => return self.shift(count),
            Some(Move::Insert(kind)) if self.allows(kind) => {
                self.input.insert(kind);
                let span = Span { start: UNKNOWN_START, end: self.stack.end() };
                return self.feed(Some(Token { kind, span }), true);
            }
            Some(Move::Delete) => self.delete(token, Passage::Deleted)?,
            Some(Move::Skip(end)) if token.span.start < end && token.kind != END => {
                // The scanner's own errors in what is given up are no errors.
                self.input.own_error();
                self.delete(token, Passage::Skipped)?;
                self.carried.moves.push_front(Move::Skip(end));
            }
            Some(Move::Skip(_)) => self.carried.is_swallowed = token.kind == END,
            Some(Move::Report(span, syntax)) => {
                self.carried.attempts = 1;
                self.report(span, syntax);
            }
            None if self.allows(token.kind) => return self.feed_next(),
            _ => return Ok(Progress::Rejected),
        }
        Ok(Progress::Taken)
    }

    /// Deals with a token that does not fit. Returns whether the parse can go on.
    #[inline]
    fn handle_error(&mut self) -> Result<bool, Error> {
        self.carried.moves.clear();
        let token = self.next()?;
        let (is_searched, diagnosis) =
            (take(&mut self.carried.is_searched), self.carried.diagnosis.take());
        let uses_error_rule =
            self.stack.graph_has_error_state(self.tables) || self.can_shift_error(Some(token.kind));
        // The scout finds most errors, but cannot foresee what a predicate or `%reclassify` will say.
        if self.carried.attempts == 0 && !is_searched && !uses_error_rule && self.plan_here(true) {
            return Ok(true);
        }
        if self.carried.attempts == 0 && (self.carried.quiet == 0 || !uses_error_rule) {
            let syntax = diagnosis.or_else(|| self.explain(token));
            self.report(token.span, syntax);
        }
        if uses_error_rule {
            self.settle()?;
            // yacc finds an error only after the default reductions, and rules rely on that.
            self.feed_next()?;
            if self.can_shift_error(None) {
                return self.use_error_rule(None);
            }
        }
        self.carried.attempts += 1;
        self.skip()
    }

    /// What there is to say of `token` without a repair, unless there are too many errors for that.
    #[inline]
    fn explain(&mut self, token: Token<u32>) -> Option<Box<Syntax>> {
        let (tables, stack) = (self.tables, &self.stack);
        let explain =
            || Box::new(explain::rejected(tables, stack, &mut self.memo, token, self.text, false));
        (self.errors.len() < MOST_EXPLAINED).then(explain)
    }

    /// Reports an error at the next token. If the scanner has an error of its own for that, it
    /// takes the place of ours.
    #[inline]
    fn report(&mut self, span: Span, syntax: Option<Box<Syntax>>) {
        match (self.input.own_error(), syntax) {
            (Some(error), _) => self.errors.extend(error),
            (None, syntax) if self.carried.is_swallowed => {
                self.note(|last| last.repair.extend(syntax.into_iter().flat_map(|it| it.repair)));
            }
            (None, Some(syntax)) => self.errors.push(Error::syntax(*syntax)),
            (None, None) => self.errors.push(Error::unexplained(span)),
        }
    }

    /// Adds to what is known of the last error.
    fn note(&mut self, change: impl FnOnce(&mut Syntax)) {
        if let Some(syntax) = self.errors.last_mut().and_then(Error::syntax_mut) {
            change(syntax);
        }
    }

    /// Adds `span` to what the last error made the parser give up.
    #[inline]
    fn note_skipped(&mut self, span: Span) {
        self.note(|syntax| match syntax.repair.last_mut() {
            _ if span.is_empty() => {}
            Some(Edit::Skip { span: all }) => *all = all.cover(span),
            _ => syntax.repair.push(Edit::Skip { span }),
        });
    }
}
