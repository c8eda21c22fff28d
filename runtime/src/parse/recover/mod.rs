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
use values::Values;

use super::actions::Control;
use super::driver::{Stack, Stop};
use super::explain;
use super::frame::UNKNOWN_START;
use super::simulate::{LrAutomaton, Memo, TableSimulator, VirtualStack};
use super::tables::LrTables;
use super::text::Text;
use crate::error::Syntax;
use crate::token::{END, ERROR};
use crate::{Edit, Error, Span, Token};

/// Recovery gives the same result from any stack that lies at least so many tokens before an error.
pub(crate) const HISTORY: usize = scout::HELD;
/// The most steps that the search for one repair may take.
const SEARCH_STEPS: usize = 1_000_000;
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
    // Where actions may change the tokens, only the scout can tell how many to read at a time.
    let run_up = host.known_to_fit().checked_sub(HISTORY).filter(|_| !tables.is_noticed(None));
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
    stack.states().skip(first).map(|state| tables.symbols.get(state as usize).copied())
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

    /// Feeds the driver `count` tokens that the scout has passed.
    #[inline]
    fn shift(&mut self, mut count: usize) -> Result<Progress, Error> {
        // Predicates and `yyclearin` may have the driver reject a token all the same.
        let is_certain =
            !self.tables.has_error_rules && self.input.queue.host.actions().glr().is_none();
        while count > 0 {
            // Only the last can have been classified by stale facts, or be the end of the input.
            if is_certain && count > 1 {
                count -= self.shift_at_once(count - 1)?;
            }
            count -= 1;
            let token = self.next()?;
            // `yyclearin` may have dropped a token that the scout has counted on.
            if self.tables.has_error_rules && !self.allows(token.kind) {
                return Ok(Progress::Rejected);
            }
            match self.feed_next()? {
                Progress::Taken => {}
                other => return Ok(other),
            }
        }
        Ok(Progress::Taken)
    }

    /// Feeds the driver up to `most` tokens, of which none can be rejected. Returns how many.
    #[inline]
    fn shift_at_once(&mut self, most: usize) -> Result<usize, Error> {
        self.batch.clear();
        let queued = self.input.pass_certain(most, &mut self.batch);
        let Queue { host, control, .. } = &mut self.input.queue;
        let (tables, actions) = (self.tables, host.actions());
        // A parse that is split may still have to shift a token that a repair has inserted.
        let may_lack =
            self.has_lacked || control.conditions.goes_on || self.stack.frontier().is_some();
        let stop = if may_lack || actions.tree().is_some() {
            let mut values = Values {
                actions,
                tables,
                symbols: &mut self.values,
                frames_without_error: &mut self.frames_without_error,
                has_lacked: &mut self.has_lacked,
                inserted: false,
                consumed: false,
            };
            self.stack.feed_all(tables, &self.batch, &mut values, control)
        } else {
            // Every action can run and gives a value, so nothing need stand in between.
            let stop = self.stack.feed_all(tables, &self.batch, actions, control);
            self.values.truncate(self.stack.untouched);
            self.values.extend(symbols_from(self.values.len(), tables, &self.stack));
            stop
        };
        self.forget_above(self.stack.untouched);
        if queued > 0 {
            self.carried.pass(queued);
        }
        if let Stop::Failed(error) = stop { Err(error) } else { Ok(self.batch.len()) }
    }

    #[inline]
    fn allows(&mut self, token: u32) -> bool {
        TableSimulator::of(self.tables, &self.stack, &mut self.memo).allows(&mut self.trial, token)
    }

    /// The driver classifies a token itself, and again whenever an action calls for that.
    #[inline]
    fn feed_next(&mut self) -> Result<Progress, Error> {
        let token = self.input.commit()?;
        self.feed(Some(token), false)
    }

    #[inline]
    fn feed(&mut self, token: Option<Token<u32>>, inserted: bool) -> Result<Progress, Error> {
        let Queue { host, control, .. } = &mut self.input.queue;
        let mut values = Values {
            actions: host.actions(),
            tables: self.tables,
            symbols: &mut self.values,
            frames_without_error: &mut self.frames_without_error,
            has_lacked: &mut self.has_lacked,
            inserted,
            consumed: false,
        };
        control.clear_lookahead = false;
        let stop = self.stack.feed(self.tables, token, &mut values, control);
        // A GLR parser that is split takes a token without showing it to the actions.
        let is_waiting = matches!(stop, Stop::Paused) && self.stack.frontier().is_some();
        let is_consumed = (values.consumed || is_waiting) && token.is_some() && !inserted;
        self.forget_above(self.stack.untouched);
        self.stack.awaits_token |= inserted;
        if is_consumed {
            self.consume(Passage::Shifted);
            self.carried.quiet = self.carried.quiet.saturating_sub(1);
        }
        if take(&mut self.input.queue.control.error_ok) {
            self.carried.quiet = 0;
        }
        self.values.truncate(self.stack.depth);
        Ok(match stop {
            Stop::Paused => Progress::Taken,
            Stop::Accepted => Progress::Accepted,
            Stop::Rejected(_) => Progress::Rejected,
            Stop::Failed(error) if take(&mut self.input.queue.control.raised) => {
                Progress::Raised(error)
            }
            Stop::Failed(error) => return Err(error),
        })
    }

    /// Steps past the next token. The end of input stays.
    #[inline]
    fn consume(&mut self, passage: Passage) {
        // An INDENT or the like is no progress, since recovery itself can bring about more of them.
        if self.input.pass(passage) {
            // A scanner's error is reported even where a syntax error would be passed over.
            self.errors.extend(self.input.queue.pop());
            self.carried.pass(1);
        }
    }

    #[inline]
    fn delete(&mut self, token: Token<u32>, passage: Passage) -> Result<(), Error> {
        self.input.commit()?;
        if !self.stack.defer_deletion(token) {
            self.input.queue.host.actions().delete(token.kind, token.span);
        }
        self.consume(passage);
        Ok(())
    }

    /// Makes a GLR parser that is split give up all stacks but one, so that symbols can be dropped.
    #[inline]
    fn settle(&mut self) -> Result<(), Error> {
        if self.stack.ask_to_settle()
            && let Progress::Raised(error) = self.feed(None, false)?
        {
            return Err(error);
        }
        Ok(())
    }

    #[inline]
    fn pop(&mut self) -> Span {
        if let Some(&symbol) = self.tables.symbols.get(self.stack.target as usize) {
            self.input.pop(symbol);
        }
        if let Some(symbol) = self.values.pop().flatten() {
            self.input.queue.host.actions().discard(symbol);
        }
        if let Some(tree) = self.input.queue.host.actions().tree() {
            tree.discard(ERROR);
        }
        self.forget_above(self.stack.depth - 1);
        self.stack.pop()
    }

    /// Takes note that only so many of the lowest frames are still what they were.
    #[inline]
    fn forget_above(&mut self, frames: usize) {
        self.memo.forget_above(frames);
        self.frames_without_error = self.frames_without_error.min(frames);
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
