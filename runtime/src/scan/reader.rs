//! The scanner loop. It finds the longest match, which goes to the earlier rule in a tie. Then it
//! skips the match, gives a token, or runs an action, as that rule says.

use super::delimiters::{Fault, Next, Text};
use super::longest::{Guard, token_length};
use super::state::{Matched, ScanState, Soft};
use super::tables::{DEAD, Dfa, Outcome};
use crate::error::Failure;
use crate::token::{END, STARVED, UNDECIDED, UNMATCHED};
use crate::{Error, Input, Span, Token};

/// Takes the place of [`UNMATCHED`] where no rule matches, in a scanner that has `yymore`. A rule
/// may give `UNMATCHED` too, but only its token includes the text that `yymore` kept.
const NO_RULE: u32 = STARVED - 1;

/// A place in the input.
///
/// Nothing takes its address, so that once [`next_match`](Self::next_match) is inlined the position
/// lives in a register. That is why the slow path gets the guard by value and hands it back.
#[derive(Debug)]
pub(crate) struct Reader<'input, I: ?Sized> {
    pub(crate) input: &'input I,
    /// What the shortcut may read: the input, or nothing while the guard is armed.
    window: &'input [u8],
    pub(crate) position: usize,
    pub(crate) guard: Guard,
    /// The offset of `input` in a stream. Tokens' spans do not include it; errors' spans do.
    pub(crate) base: usize,
    pub(crate) edge: Edge,
}

/// What [`Reader::by_shortcut`] has left to do: the action that it has matched, if any, and where that
/// match ends.
pub(crate) struct Begun(pub(crate) Option<u32>, pub(crate) usize);

/// What comes after the input that a reader has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(not(feature = "std"), expect(dead_code, reason = "only streams have other edges"))]
pub(crate) enum Edge {
    /// Nothing.
    End,
    /// More, which is not read yet.
    Unread,
    /// Bytes that no token can hold.
    Invalid,
}

impl<I: ?Sized> Clone for Reader<'_, I> {
    fn clone(&self) -> Self {
        Self { guard: self.guard.clone(), ..*self }
    }
}

impl<'input, I: Input + ?Sized> Reader<'input, I> {
    #[inline(always)]
    pub(crate) fn new(input: &'input I) -> Self {
        Self::resume(input, 0, Guard::default(), 0, Edge::End)
    }

    #[inline(always)]
    pub(crate) fn resume(
        input: &'input I,
        position: usize,
        guard: Guard,
        base: usize,
        edge: Edge,
    ) -> Self {
        let window = if guard.is_armed() { &[] } else { input.as_ref() };
        Self { input, window, position, guard, base, edge }
    }

    /// The next token of the rules. It may be [`END`], [`UNMATCHED`], [`UNDECIDED`] or, short of
    /// the end, [`STARVED`].
    #[inline(always)]
    pub(crate) fn next_match<D: Dfa>(
        &mut self,
        dfa: D,
        state: &mut ScanState,
        mut act: impl FnMut(u32, &mut Matched<'_, 'input, I>) -> Result<Option<u32>, Failure>,
    ) -> Result<Token<u32>, Error> {
        let tables = dfa.dfa_tables();
        let bytes = self.input.as_ref();
        loop {
            let mut at = self.position;
            let next = if D::IS_CONTEXTUAL
                && let Some(decision) = state.soft.take_decision()
            {
                Next::Found(decision.outcome, decision.end)
            } else if D::HAS_DELIMITERS
                && state.nesting.is_some()
                && let Some(delimiters) = tables.delimiters
            {
                super::rarely();
                delimiters.before_match(dfa.tables(), state, self.text(), at)?
            } else {
                Next::Usual
            };
            let found = match next {
                Next::Usual => {
                    let condition = &mut state.condition;
                    let start_state = tables.start(*condition, bytes, at);
                    match dfa.shortcut_with_begin(self.window, &mut at, start_state, condition) {
                        // The general case below does the same, but through a table of jumps.
                        Some((Outcome::Token(kind), end))
                            if !(tables.joins || D::IS_CONTEXTUAL && kind == UNDECIDED) =>
                        {
                            self.position = end;
                            return Ok(Token { kind, span: Span { start: at, end } });
                        }
                        found => found,
                    }
                }
                Next::ByTables => None,
                Next::Found(outcome, end) => Some((outcome, end)),
                Next::Starved => return Ok(Token { kind: STARVED, span: Span::at(at) }),
            };
            let (outcome, end) = match found {
                Some(found) => found,
                None if at == bytes.len() && self.edge == Edge::End => {
                    (end_outcome(dfa, state), at)
                }
                None => {
                    let guard = core::mem::take(&mut self.guard);
                    let start_state = tables.start(state.condition, bytes, at);
                    let place = Place { input: self.input, at, start_state, edge: self.edge };
                    let found;
                    (found, self.guard) = if D::HAS_SHORTCUT {
                        place.by_cold_tables(dfa, guard)
                    } else {
                        place.by_tables(dfa, guard)
                    };
                    self.window = if self.guard.is_armed() { &[] } else { bytes };
                    match found {
                        Some(found) => found,
                        None => {
                            self.position = at;
                            return Ok(Token { kind: STARVED, span: Span::at(at) });
                        }
                    }
                }
            };
            if D::IS_CONTEXTUAL && tables.soft.is_some() && outcome == Outcome::Token(UNDECIDED) {
                let span = Span { start: at, end };
                let start_state = tables.start(state.condition, bytes, at);
                (self.position, state.soft) = (at, Soft::Undecided { state: start_state, span });
                return Ok(Token { kind: UNDECIDED, span });
            }
            self.position = end;
            let start = if tables.joins { state.joined_start.take().unwrap_or(at) } else { at };
            let span = Span { start, end };
            match outcome {
                Outcome::Token(NO_RULE) if tables.joins => {
                    return Ok(Token { kind: UNMATCHED, span: Span { start: at, end } });
                }
                Outcome::Token(kind) => return Ok(Token { kind, span }),
                Outcome::FirstByte => {
                    return Ok(Token { kind: tables.byte_tokens[usize::from(bytes[start])], span });
                }
                Outcome::Skip if D::HAS_SHORTCUT => super::rarely(),
                Outcome::Skip => {}
                Outcome::Action(action) => {
                    let before = (state.condition, state.depth());
                    let (input, base) = (self.input, self.base);
                    let mut matched =
                        Matched { conditions: state, input, base, span, repeats: false };
                    let result = act(action, &mut matched);
                    let (whole, span, repeats) = (matched.span(), matched.span, matched.repeats);
                    self.position = span.end;
                    if tables.has_end_actions && at == end {
                        let gave_token = matches!(result, Ok(Some(_)));
                        if repeats && gave_token {
                            state.end_actions_left = None;
                        } else if before == (state.condition, state.depth()) {
                            state.end_actions_left = Some(0);
                        }
                    }
                    if D::HAS_DELIMITERS
                        && let Some(delimiters) = tables.delimiters
                        && state.nesting.is_some()
                        && let Err(Fault { error, resume }) = delimiters.after_action(
                            dfa.tables(),
                            state,
                            self.text(),
                            action,
                            [Span { start: at, end }, span],
                        )
                    {
                        match resume {
                            Some(position) => self.position = position,
                            None => self.terminate(state),
                        }
                        return Err(error);
                    }
                    match result.map_err(|cause| Error::custom(whole, cause))? {
                        Some(END) => {
                            self.terminate(state);
                            return Ok(Token { kind: END, span });
                        }
                        Some(kind) => return Ok(Token { kind, span }),
                        None => {}
                    }
                }
            }
        }
    }

    /// The next token, if the shortcut finds it and no action must run.
    #[inline(always)]
    pub(crate) fn by_shortcut<D: Dfa>(
        &mut self,
        dfa: D,
        state: &mut ScanState,
    ) -> Result<Token<u32>, Begun> {
        let tables = dfa.tables();
        // This always holds. Once the compiler knows it, it drops the checks for overflow.
        let is_short = isize::try_from(self.window.len()).is_ok();
        while is_short
            && !(D::IS_CONTEXTUAL || tables.joins || D::HAS_DELIMITERS && state.nesting.is_some())
        {
            let mut start = self.position;
            let start_state = tables.start(state.condition, self.input.as_ref(), start);
            let found =
                dfa.shortcut_with_begin(self.window, &mut start, start_state, &mut state.condition);
            let Some((outcome, end)) = found else { break };
            let kind = match outcome {
                Outcome::Token(kind) => kind,
                Outcome::FirstByte => tables.byte_tokens[usize::from(self.window[start])],
                Outcome::Skip => {
                    super::rarely();
                    self.position = end;
                    continue;
                }
                Outcome::Action(action) => {
                    self.position = start;
                    return Err(Begun(Some(action), end));
                }
            };
            self.position = end;
            return Ok(Token { kind, span: Span { start, end } });
        }
        Err(Begun(None, 0))
    }

    /// Takes the next byte if it is one of `bytes`. Each of them is a whole token in the first start
    /// condition, and comes with that token's number.
    #[inline(always)]
    pub(crate) fn take_byte(
        &mut self,
        dfa: impl Dfa,
        state: &ScanState,
        bytes: &[(u8, u32)],
    ) -> Option<Token<u32>> {
        let start = self.position;
        let is_first = dfa.tables().starts.len() == 1 || state.condition == 0;
        let next = self.window.get(start).copied().filter(|_| is_first);
        // A loop would be unrolled too late for the caller's `match` to see the constants.
        let kind = match *bytes {
            [(byte, kind), ..] if next == Some(byte) => kind,
            [_, (byte, kind), ..] if next == Some(byte) => kind,
            [_, _, (byte, kind)] if next == Some(byte) => kind,
            _ => return None,
        };
        self.position += 1;
        Some(Token { kind, span: Span { start, end: start + 1 } })
    }

    /// Ends the scan, whatever input is left.
    #[inline(always)]
    fn terminate(&mut self, state: &mut ScanState) {
        (self.position, self.edge) = (self.input.as_ref().len(), Edge::End);
        state.end_actions_left = Some(0);
    }

    #[inline(always)]
    fn text(&self) -> Text<'input> {
        let (is_last, has_unread) = (self.edge == Edge::End, self.edge == Edge::Unread);
        Text { bytes: self.input.as_ref(), base: self.base, is_last, has_unread }
    }
}

/// An `<<EOF>>` action runs once. If it changes the start condition, that condition's runs next,
/// but actions that pass the end round in a circle do not go on for ever.
#[inline(always)]
fn end_outcome(dfa: impl Dfa, state: &mut ScanState) -> Outcome {
    let actions = dfa.tables().end_actions;
    let left = state.end_actions_left.unwrap_or(actions.len() + state.depth());
    match actions.get(state.condition as usize) {
        Some(&Some(action)) if left > 0 => {
            state.end_actions_left = Some(left - 1);
            Outcome::Action(action)
        }
        _ => Outcome::Token(END),
    }
}

/// Where a match starts.
struct Place<'input, I: ?Sized> {
    input: &'input I,
    at: usize,
    start_state: u32,
    edge: Edge,
}

/// The outcome and end of a match, unless unread input could change them.
type Found = Option<(Outcome, usize)>;

impl<I: Input + ?Sized> Place<'_, I> {
    #[cold]
    #[inline(never)]
    fn by_cold_tables(self, dfa: impl Dfa, guard: Guard) -> (Found, Guard) {
        self.by_tables(dfa, guard)
    }

    #[inline(always)]
    fn by_tables(self, dfa: impl Dfa, mut guard: Guard) -> (Found, Guard) {
        let (tables, bytes, at) = (&dfa.dfa_tables(), self.input.as_ref(), self.at);
        let walk = guard.walk(tables, bytes, at, self.start_state);
        if at == bytes.len() || self.edge == Edge::Unread && tables.can_go_on(walk.state) {
            return (None, guard);
        }
        let (outcome, length) = if walk.accepted == DEAD {
            (
                Outcome::Token(if tables.joins { NO_RULE } else { UNMATCHED }),
                self.input.character(at).1,
            )
        } else {
            let rule = tables.accepts[(walk.accepted - tables.first_accepting) as usize] as usize;
            let cut = |&cut| token_length(tables, cut, &bytes[at..walk.end]);
            (tables.outcomes[rule], tables.cuts.get(rule).map_or(walk.end - at, cut))
        };
        guard.account(at + length, walk.reach, bytes.len());
        (Some((outcome, at + length)), guard)
    }
}
