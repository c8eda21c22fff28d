//! The shift-reduce driver.
//!
//! The current state stays in a variable, and a frame holds the state *below* its symbol. A
//! reduction then leaves the first frame of its rule as it is, so that the stack as it was when
//! the lookahead arrived can be had back for nothing. Exact expected tokens come from that stack.

use alloc::vec::Vec;

use super::endless::Watch;
use super::tables::{Action, ParseTables, Step};
use crate::error::Failure;
use crate::scan::state::ScanState;
use crate::token::END;
use crate::{Error, Input, Span, Token};

/// What a parser does besides parsing: compute values, or build a tree.
pub trait Actions {
    /// Takes a token of the input.
    #[inline(always)]
    fn shift(&mut self, _token: u32, _span: Span) {}

    /// Turns the values of a rule's symbols into one.
    fn reduce(&mut self, reduction: &mut Reduction<'_>) -> Result<(), Failure>;

    /// `%reclassify`: what `token` counts as now.
    #[inline(always)]
    fn classify(&mut self, token: u32, _span: Span) -> u32 {
        token
    }

    /// Takes a token that is not in the input: one that repair inserts, or `error`. Returns
    /// whether it gets a value.
    fn insert(&mut self, _token: u32) -> bool {
        false
    }

    /// Drops a token of the input that is never shifted.
    fn delete(&mut self, _token: u32, _span: Span) {}

    /// Drops the value of the topmost symbol that has one.
    fn discard(&mut self, symbol: u32);

    /// Which values `reduce` needs for `rule`: bit `n` stands for the symbol `n` below the top,
    /// and bit 63 for all from there on.
    fn needs(&self, _rule: u32) -> u64 {
        0
    }
}

/// Takes a value off one of a generated parser's stacks, of which there is one for each type.
#[inline(always)]
pub fn pop<T>(stack: &mut Vec<T>) -> T {
    stack.pop().expect("each symbol on the parser's stack has its value")
}

/// Where the driver gets its tokens.
pub(crate) trait Source<A: ?Sized> {
    /// `None` pauses the driver.
    fn next(&mut self, actions: &mut A, scan: &mut ScanState) -> Result<Option<Token<u32>>, Error>;
}

impl<A: ?Sized> Source<A> for Option<Token<u32>> {
    fn next(&mut self, _: &mut A, _: &mut ScanState) -> Result<Option<Token<u32>>, Error> {
        Ok(self.take())
    }
}

/// What grammar actions can ask of the scanner and the driver.
#[derive(Debug, Default)]
pub struct Control {
    /// The scanner's start conditions.
    pub conditions: ScanState,
    /// An action may have changed what `%reclassify` says of the lookahead.
    pub reclassify: bool,
    /// `yyerrok`.
    pub error_ok: bool,
    /// `yyclearin`.
    pub clear_lookahead: bool,
    pub(crate) raised: bool,
}

impl Control {
    /// `YYERROR`.
    pub fn raise(&mut self) -> Failure {
        self.raised = true;
        "syntax error".into()
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Frame {
    pub(crate) state: u32,
    pub(crate) span: Span,
}

/// A rule that is being reduced.
pub struct Reduction<'a> {
    /// The target that `step` is. To dispatch on this saves a load.
    pub target: u32,
    /// The rule.
    pub step: &'a Step,
    /// What its action can ask for.
    pub control: &'a mut Control,
    frames: &'a mut [Frame],
    depth: usize,
    /// The stack's depth and target after the reduction, once it is made.
    closed: Option<(usize, u32)>,
}

impl<'a> Reduction<'a> {
    /// One for a parser that has no states, and so takes a rule's number for its target.
    pub(crate) fn stateless(
        step: &'a Step,
        control: &'a mut Control,
        frames: &'a mut [Frame],
    ) -> Self {
        Self { target: step.rule, step, control, depth: frames.len(), frames, closed: None }
    }

    /// Puts `symbol` in the place of the top `length` symbols, at least one. The driver does so
    /// itself if the actions have not; but they have constants to do it with.
    #[inline(always)]
    pub fn close(&mut self, tables: &ParseTables<'_>, length: usize, symbol: u32) -> (usize, u32) {
        let (end, first) = (self.span(0).end, self.depth.wrapping_sub(length));
        self.frames[first].span.end = end;
        *self.closed.insert((first + 1, tables.goto(self.frames[first].state, symbol)))
    }

    /// The span of the symbol `depth` below the top.
    #[inline(always)]
    pub fn span(&self, depth: usize) -> Span {
        self.frames[self.depth.wrapping_sub(1 + depth)].span
    }

    /// The text of the token `depth` below the top.
    #[inline(always)]
    pub fn text<'input, I: Input + ?Sized>(&self, input: &'input I, depth: usize) -> &'input I {
        input.part(self.span(depth).range()).expect("tokens lie within the input")
    }

    /// `@$`. As in Bison, an empty rule stands at the end of what comes before it.
    #[inline(always)]
    pub fn whole(&self) -> Span {
        let end = self.span(0).end;
        let first = (self.step.length as usize).checked_sub(1);
        Span { start: first.map_or(end, |depth| self.span(depth).start), end }
    }
}

/// A parse in progress.
#[derive(Clone, Debug)]
pub(crate) struct Stack {
    /// All are initialised, so that a push is one comparison and a pop leaves the frame intact.
    /// The first stands for no symbol.
    frames: Vec<Frame>,
    /// How many frames are in use.
    pub(crate) depth: usize,
    pub(crate) target: u32,
    /// Frames that empty rules have overwritten since the lookahead arrived.
    overwritten: Vec<(usize, Frame)>,
    watch: Watch,
}

/// Why the driver returned.
pub(crate) enum Stop {
    Accepted,
    /// The source has no token for now. The stack waits for one.
    Paused,
    /// The token cannot come here. The stack is as the token's reductions left it.
    Rejected(Token<u32>, Mark),
    /// An action failed, and its rule's symbols are off the stack; or the source failed.
    Failed(Error),
}

/// The stack's depth and state when a lookahead arrived.
#[derive(Clone, Copy)]
pub(crate) struct Mark(usize, u32);

impl Stack {
    pub(crate) fn new(target: u32) -> Self {
        let frames = alloc::vec![Frame::default(); 32];
        Self { frames, depth: 1, target, overwritten: Vec::new(), watch: Watch::default() }
    }

    pub(crate) fn frames(&self) -> &[Frame] {
        &self.frames[..self.depth]
    }

    /// Where the last symbol ends.
    pub(crate) fn end(&self) -> usize {
        self.frames[self.depth - 1].span.end
    }

    /// Takes the top symbol off, and returns its span.
    pub(crate) fn pop(&mut self) -> Span {
        self.depth -= 1;
        self.target = self.frames[self.depth].state;
        self.watch.reset();
        self.frames[self.depth].span
    }

    /// Takes back the reductions made for a rejected token. Their values do not come back.
    pub(crate) fn rewind(&mut self, Mark(depth, target): Mark) {
        for (index, frame) in self.overwritten.drain(..).rev() {
            self.frames[index] = frame;
        }
        (self.depth, self.target) = (depth, target);
    }

    /// Parses until the input is accepted or rejected, or `source` pauses.
    #[inline(always)]
    pub(crate) fn drive<A: Actions + ?Sized>(
        &mut self,
        tables: &ParseTables<'_>,
        source: &mut impl Source<A>,
        actions: &mut A,
        control: &mut Control,
    ) -> Stop {
        let (mut depth, mut target) = (self.depth, self.target);
        let mut frames = self.frames.as_mut_slice();
        let mut lookahead = Token { kind: END, span: Span::at(frames[depth - 1].span.end) };
        let (mut token, mut consumed, mut mark) = (END, true, Mark(depth, target));

        macro_rules! push {
            ($frame:expr) => {
                if let Some(free) = frames.get_mut(depth) {
                    *free = $frame;
                } else {
                    frames = grow(&mut self.frames);
                    frames[depth] = $frame;
                }
                depth += 1;
            };
        }

        let stop = 'parse: loop {
            while let Some(step) = tables.step(target) {
                let mut reduction =
                    Reduction { target, step, control, frames, depth, closed: None };
                if let Err(cause) = actions.reduce(&mut reduction) {
                    let (length, end) = (step.length as usize, reduction.span(0).end);
                    let error = blame(&frames[depth - length..depth], end, cause);
                    depth -= length;
                    target = if length == 0 { step.state } else { frames[depth].state };
                    break 'parse Stop::Failed(error);
                }
                (depth, target) = match reduction.closed {
                    Some(closed) => closed,
                    None if tables.has_empty_rules && step.length == 0 => {
                        let span = Span::at(reduction.span(0).end);
                        if depth < mark.0 && !consumed {
                            self.overwritten.push((depth, frames[depth]));
                        }
                        push!(Frame { state: step.state, span });
                        (depth, tables.goto(step.state, step.symbol))
                    }
                    None => reduction.close(tables, step.length as usize, step.symbol),
                };
                if tables.may_loop && self.watch.is_endless(tables, depth, target) {
                    break 'parse Stop::Rejected(Token { kind: token, ..lookahead }, mark);
                }
            }

            if tables.has_error_rules && !consumed && core::mem::take(&mut control.clear_lookahead)
            {
                actions.delete(token, lookahead.span);
                consumed = true;
            }
            if consumed {
                lookahead = match source.next(actions, &mut control.conditions) {
                    Ok(Some(token)) => token,
                    Ok(None) => break Stop::Paused,
                    Err(error) => break Stop::Failed(error),
                };
                token = actions.classify(lookahead.kind, lookahead.span);
            } else if tables.reclassifies && core::mem::take(&mut control.reclassify) {
                token = actions.classify(lookahead.kind, lookahead.span);
            }

            let action = tables.action(target, token);
            if consumed && (tables.may_loop || !matches!(action, Action::Shift(_))) {
                mark = Mark(depth, target);
                if tables.has_empty_rules {
                    self.overwritten.clear();
                }
            }
            match action {
                Action::Shift(next) => {
                    if tables.may_loop {
                        // A grammar may shift the end of input, and that consumes nothing.
                        if token != END {
                            self.watch.reset();
                        } else if self.watch.is_endless(tables, depth + 1, next) {
                            break Stop::Rejected(lookahead, mark);
                        }
                    }
                    push!(Frame { state: target, span: lookahead.span });
                    actions.shift(token, lookahead.span);
                    (target, consumed) = (next, true);
                }
                Action::Reduce(step) => (target, consumed) = (step, false),
                Action::Accept => break Stop::Accepted,
                Action::Reject => break Stop::Rejected(Token { kind: token, ..lookahead }, mark),
            }
        };
        (self.depth, self.target) = (depth, target);
        stop
    }

    /// Drives one token, or none. This copy of the loop is compiled once, for every grammar.
    pub(crate) fn feed(
        &mut self,
        tables: &ParseTables<'_>,
        mut token: Option<Token<u32>>,
        actions: &mut dyn Actions,
        control: &mut Control,
    ) -> Stop {
        self.drive(tables, &mut token, actions, control)
    }
}

#[cold]
fn grow(frames: &mut Vec<Frame>) -> &mut [Frame] {
    frames.resize(2 * frames.len(), Frame::default());
    frames
}

/// An action's error stands at its rule, from the first symbol that covers any input.
#[cold]
pub(super) fn blame(rule: &[Frame], end: usize, cause: Failure) -> Error {
    let start =
        rule.iter().find(|frame| !frame.span.is_empty()).map_or(end, |frame| frame.span.start);
    Error::custom(Span { start, end }, cause)
}
