//! The interface between a parser and its actions. The parser calls [`Actions`] at each shift and
//! reduction, and a [`Reduction`] shows an action the spans and texts of its rule's symbols.

pub use super::control::Control;
use super::frame::{Frame, upright};
use super::glr_actions::GlrActions;
use super::partial::Partly;
use super::tables::{ParseTables, Step};
use crate::error::Failure;
use crate::{Input, Span};

/// What a parser does besides parsing: compute values, or build a tree.
pub trait Actions {
    /// Gets ready to take an input of so many bytes.
    #[inline(always)]
    fn prepare(&mut self, _input_length: usize) {}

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

    /// The predicates and merges of a GLR grammar, if they are to run.
    #[inline]
    fn glr(&mut self) -> Option<&mut dyn GlrActions> {
        None
    }

    /// Which values `reduce` needs for `rule`: bit `n` stands for the symbol `n` below the top,
    /// and bit 63 for all from there on.
    fn needs(&self, _rule: u32) -> u64 {
        0
    }

    /// Stands in for `reduce` when a value that `needs` names is missing. It runs the actions that
    /// read only values which are present. A grammar with placeholders is asked at every reduction,
    /// because it may go on after an inlined action has failed.
    fn reduce_partly(&mut self, _: &mut Reduction<'_>) -> Result<Partly, Failure> {
        Ok(Partly::Untouched)
    }

    /// The builder of a tree that grows beside the values. `shift`, `reduce` and `delete` pass
    /// their calls on to it. Recovery tells it of the symbols that have no value.
    fn tree(&mut self) -> Option<&mut dyn Actions> {
        None
    }

    /// Whether the grammar has a `%placeholder`, so that recovery goes on after an action fails.
    fn has_placeholders(&self) -> bool {
        false
    }

    /// Pushes the placeholder of `symbol`, which lacks a value. Returns false if it has none.
    fn placeholder(&mut self, _symbol: u32, _span: Span) -> bool {
        false
    }

    /// Whether the scanner action has failed for the next token, which is at `span`. If so, the
    /// token has no value, and this call stands in for `shift`.
    fn has_failed(&mut self, _span: Span) -> bool {
        false
    }
}

/// A rule that is being reduced.
pub struct Reduction<'a> {
    /// Which of the tables' steps it is. To dispatch on this saves a load.
    pub index: usize,
    /// The rule.
    pub step: &'a Step,
    /// What its action can ask for.
    pub control: &'a mut Control,
    pub(super) frames: &'a mut [Frame],
    pub(super) depth: usize,
    /// Where the top symbol ends.
    pub(super) end: usize,
    /// The stack's depth and target after the reduction, once it is made.
    pub(super) closed: Option<(usize, u32)>,
}

impl<'a> Reduction<'a> {
    /// One that shows no symbols, for actions that keep track of spans themselves.
    pub fn without_spans(step: &'a Step, control: &'a mut Control) -> Self {
        Self::stateless(step, control, &mut [])
    }

    /// One for a parser that has no states, and so has one step for each rule.
    pub(super) fn stateless(
        step: &'a Step,
        control: &'a mut Control,
        frames: &'a mut [Frame],
    ) -> Self {
        let end = frames.last().map_or(0, |top| top.span.end);
        let (index, depth) = (step.rule as usize, frames.len());
        Self { index, step, control, depth, end, frames, closed: None }
    }

    /// Puts `symbol` in the place of the top `length` symbols, at least one. The driver does so
    /// itself if the actions have not; but they have constants to do it with.
    #[inline(always)]
    pub fn close(&mut self, tables: &ParseTables<'_>, length: usize, symbol: u32) -> (usize, u32) {
        let first = self.depth.wrapping_sub(length);
        if length > 1 {
            self.frames[first].span.end = self.end;
        }
        *self.closed.insert((first + 1, tables.goto(self.frames[first].state, symbol)))
    }

    /// The span of the symbol `depth` below the top. As in a tree, an empty symbol stands at the end
    /// of what comes before it, or at the rule's first token if that comes later.
    #[inline(always)]
    pub fn span(&self, depth: usize) -> Span {
        self.cover(depth, depth)
    }

    /// The span from the symbol `first` below the top to the symbol `last` below it.
    #[inline(always)]
    pub fn cover(&self, first: usize, last: usize) -> Span {
        let span = Span { start: self.frame(first).span.start, end: self.frame(last).span.end };
        if span.start <= span.end {
            return span;
        }
        Span::at(empty_position(self.frames, self.depth, self.step, span.end))
    }

    /// The span of the whole rule, at which an error of its action is placed.
    #[inline]
    pub fn whole(&self) -> Span {
        let rule = &self.frames[self.depth - self.step.length as usize..self.depth];
        let start = rule.first().map_or(self.end, |frame| frame.span.start);
        upright(Span { start, end: self.end })
    }

    /// Whether the symbol `depth` below the top has a value. Only under recovery can it lack one.
    #[inline]
    pub fn has(&self, depth: usize) -> bool {
        self.control.values.iter().nth_back(depth).is_none_or(Option::is_some)
    }

    /// The value of an inlined action. If it has failed and the parse goes on, there is none.
    pub fn tolerate<T>(&mut self, result: Result<T, Failure>) -> Result<Option<T>, Failure> {
        match result {
            Ok(value) => Ok(Some(value)),
            Err(cause) if self.control.raised || self.control.aborted => Err(cause),
            Err(cause) => {
                self.control.report(self.whole(), cause);
                Ok(None)
            }
        }
    }

    /// The text of the literal `depth` below the top. If repair has inserted it, that is `spelling`.
    #[inline(always)]
    pub fn text_or<'input, I: Input + ?Sized>(
        &self,
        input: &'input I,
        depth: usize,
        spelling: &'static I,
    ) -> &'input I {
        if self.frame(depth).span.is_empty() && !self.has(depth) {
            return spelling;
        }
        self.text(input, depth)
    }

    #[inline(always)]
    fn frame(&self, depth: usize) -> &Frame {
        &self.frames[self.depth.wrapping_sub(1 + depth)]
    }

    /// The text of the token `depth` below the top.
    #[inline(always)]
    pub fn text<'input, I: Input + ?Sized>(&self, input: &'input I, depth: usize) -> &'input I {
        let (bytes, Span { start, end }) = (input.as_ref(), self.frame(depth).span);
        // The common case in four comparisons, from which the compiler knows all that `part` asks.
        let is_boundary = |at: usize| !I::IS_TEXT || bytes[at] as i8 >= -0x40;
        if start <= end && end < bytes.len() && is_boundary(start) && is_boundary(end) {
            return part(input, start, end);
        }
        rare_part(input, start, end)
    }
}

/// Where an empty symbol stands, given that the token before it ends at `after`. The rule of `step`
/// is on top of a stack that is `depth` deep.
#[cold]
#[inline(never)]
fn empty_position(frames: &[Frame], depth: usize, step: &Step, after: usize) -> usize {
    let rule = &frames[depth - step.length as usize..depth];
    match (rule.first(), rule.last()) {
        (Some(first), Some(last)) if first.span.start <= last.span.end => {
            after.max(first.span.start)
        }
        _ => after,
    }
}

#[inline(always)]
fn part<I: Input + ?Sized>(input: &I, start: usize, end: usize) -> &I {
    input.part(start..end).expect("tokens lie within the input")
}

#[cold]
#[inline(never)]
fn rare_part<I: Input + ?Sized>(input: &I, start: usize, end: usize) -> &I {
    part(input, start, end)
}
