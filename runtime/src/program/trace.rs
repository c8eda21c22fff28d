//! Records the moves of an LR parse for `--trace` and `--derivation`. The states are not recorded:
//! they are found afterwards, by replaying the moves on the tables.

use std::io::{self, Write};

use alloc::boxed::Box;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::derivation::{self, Move, SHOWN, first, last};
use super::json::{JsonArray, Quoted};
use super::meter::Meter;
use super::options::RunOptions;
use super::parts::{Observed, Observer, Program};
use crate::Span;
use crate::error::Failure;
use crate::parse::actions::{Actions, Reduction};
use crate::parse::glr_actions::GlrActions;
use crate::parse::tables::{Action, Step};
use crate::token::END;
use crate::tree::builder::TreeBuilder;
use crate::width::display_width;

/// A wider cell pushes the rest of its own line aside.
const WIDEST: usize = 70;

#[derive(Clone, Copy, Debug)]
enum Event {
    Shift(u32, Span),
    Insert(u32),
    Delete(u32, Span),
    Reduce(Step),
    Pop,
    Accept,
}

/// The moves of a parse.
#[derive(Debug)]
pub struct History {
    events: Vec<Event>,
    /// What is known of the forest, if the parser is GLR.
    pub(super) forest: Option<Observed>,
}

/// Builds a tree, and notes the moves if they are wanted.
pub(super) struct Recorder {
    builder: TreeBuilder,
    events: Option<Vec<Event>>,
    pub(super) observer: Option<Box<dyn Observer>>,
    meter: Meter,
}

impl Recorder {
    #[inline]
    pub(super) fn new(builder: TreeBuilder, options: &RunOptions) -> Self {
        let events = (options.trace || options.derivation).then(Vec::new);
        Self { builder, events, observer: None, meter: options.meter }
    }

    /// An input may be `accepted` after repairs, although it is no sentence.
    #[inline]
    pub(super) fn finish(mut self, accepted: bool, is_sentence: bool) -> (TreeBuilder, History) {
        if accepted {
            self.note(Event::Accept);
        }
        let forest = self.observer.map(|observer| observer.finish(is_sentence));
        (self.builder, History { events: self.events.unwrap_or_default(), forest })
    }

    #[inline]
    fn note(&mut self, event: Event) {
        if let Some(events) = &mut self.events {
            events.push(event);
        }
    }
}

impl Actions for Recorder {
    #[inline]
    fn shift(&mut self, token: u32, span: Span) {
        (self.meter.count)(span.end);
        self.note(Event::Shift(token, span));
        self.observer.iter_mut().for_each(|observer| observer.shift(token, span));
        self.builder.shift(token, span);
    }

    #[inline]
    fn reduce(&mut self, reduction: &mut Reduction<'_>) -> Result<(), Failure> {
        self.note(Event::Reduce(*reduction.step));
        self.observer.iter_mut().for_each(|observer| observer.reduce(reduction.step));
        self.builder.reduce(reduction)
    }

    #[inline]
    fn insert(&mut self, token: u32) -> bool {
        self.note(Event::Insert(token));
        self.builder.insert(token)
    }

    #[inline]
    fn delete(&mut self, token: u32, span: Span) {
        self.note(Event::Delete(token, span));
        self.builder.delete(token, span);
    }

    #[inline]
    fn discard(&mut self, symbol: u32) {
        self.note(Event::Pop);
        self.builder.discard(symbol);
    }

    #[inline]
    fn glr(&mut self) -> Option<&mut dyn GlrActions> {
        Some(&mut **self.observer.as_mut()?)
    }
}

/// One move of an LR parser.
#[derive(Clone, Copy, Debug)]
pub struct TraceStep {
    /// `shift`, `reduce` or `accept`; or in recovery, `insert`, `delete` or `pop`.
    pub action: &'static str,
    /// The state before it.
    pub state: u32,
    /// The state after it.
    pub next: u32,
    /// The token that it moves, or else the lookahead.
    pub token: u32,
    /// The input that it takes.
    pub span: Option<Span>,
    /// The index of the rule that it reduces by.
    pub rule: Option<u32>,
}

/// The parser just before a move.
struct Configuration<'a> {
    /// Symbols, each with the state that it leads to. The first has only a state.
    stack: &'a [(u32, u32)],
    input: &'a [u32],
    event: Event,
    /// The state after the move.
    next: u32,
}

impl History {
    /// The number of trees, if the parser is GLR. It is in decimal, or else `infinite`.
    #[inline]
    pub fn parses(&self) -> Option<&str> {
        self.forest.as_ref().map(|forest| &*forest.parses)
    }

    fn replay(
        &self,
        parsing: &Program<'_>,
        mut visit: impl FnMut(Configuration<'_>) -> io::Result<()>,
    ) -> io::Result<()> {
        let tables = &parsing.lr_tables;
        let read = self.events.iter().filter_map(|event| match *event {
            Event::Shift(token, _) | Event::Delete(token, _) => Some(token),
            _ => None,
        });
        let input: Vec<u32> = read.chain([END]).collect();
        // A state that reduces without waiting for a token is entered as a step.
        let state_of = |target| tables.state_of(target);
        let (mut stack, mut input) =
            (alloc::vec![(END, state_of(tables.starts[parsing.start]))], input.as_slice());
        for &event in &self.events {
            let below = |popped: usize| stack[stack.len() - 1 - popped].1;
            let (popped, pushed) = match event {
                Event::Shift(token, _) | Event::Insert(token) => {
                    match tables.first_action(below(0), token) {
                        Action::Shift(state) => (0, Some((token, state))),
                        _ => unreachable!("the driver shifted this token here"),
                    }
                }
                Event::Reduce(Step { length, symbol, .. }) => {
                    (length as usize, Some((symbol, tables.goto(below(length as usize), symbol))))
                }
                Event::Pop => (1, None),
                Event::Delete(..) | Event::Accept => (0, None),
            };
            let pushed = pushed.map(|(symbol, target)| (symbol, state_of(target)));
            let next = pushed.map_or(below(popped), |(_, state)| state);
            visit(Configuration { stack: &stack, input, event, next })?;
            stack.truncate(stack.len() - popped);
            stack.extend(pushed);
            input = &input[usize::from(matches!(event, Event::Shift(..) | Event::Delete(..)))..];
        }
        Ok(())
    }

    /// What `options` ask for. Only an input that `is_accepted` has a derivation to print.
    #[inline]
    pub(super) fn write(
        &self,
        output: &mut dyn Write,
        parsing: &Program<'_>,
        options: &RunOptions,
        is_accepted: bool,
    ) -> io::Result<()> {
        let moves = self.events.iter().filter_map(|event| match *event {
            Event::Shift(token, _) => Some(Move::Shift(token)),
            Event::Reduce(step) => Some(Move::Reduce(step)),
            _ => None,
        });
        let moves: Vec<Move> = moves.collect();
        if options.derivation && options.json {
            let numbers = derivation::reduced_rules(&moves, parsing.names);
            write!(output, r#","reductions":{}"#, JsonArray(numbers))?;
        }
        match (options.trace, options.json) {
            (true, true) => self.write_trace_json(output, parsing)?,
            (true, false) => self.write_trace(output, parsing)?,
            (false, _) => {}
        }
        if options.derivation && !options.json && is_accepted {
            derivation::write_rightmost(output, &moves, parsing.names, parsing.root)?;
        }
        Ok(())
    }

    /// A table of stack, input and action.
    #[inline]
    fn write_trace(&self, output: &mut dyn Write, parsing: &Program<'_>) -> io::Result<()> {
        let name = |symbol: u32| parsing.names.symbols[symbol as usize];
        let numbers = Vec::from_iter((0..parsing.tables.states).map(|state| state.to_string()));
        let cells = |configuration: &Configuration<'_>| {
            let stack = last(&configuration.stack[1..], |text, &(symbol, state)| {
                text.extend([name(symbol), " ", &numbers[state as usize]]);
            });
            let input = first(configuration.input, |text, &token| text.push_str(name(token)));
            [
                if configuration.stack.len() > SHOWN + 1 {
                    stack
                } else {
                    alloc::format!("{} {stack}", configuration.stack[0].1)
                },
                input,
            ]
        };
        let mut widths = ["stack".len(), "input".len()];
        self.replay(parsing, |configuration| {
            for (width, cell) in widths.iter_mut().zip(cells(&configuration)) {
                *width = display_width(&cell).clamp(*width, WIDEST);
            }
            Ok(())
        })?;
        let [left, right] = widths;
        writeln!(output, "{:left$}  {:right$}  action", "stack", "input")?;
        self.replay(parsing, |configuration| {
            for (cell, width) in cells(&configuration).iter().zip(widths) {
                output.write_all(cell.as_bytes())?;
                output.write_all(
                    &[b' '; WIDEST + 2][..width.saturating_sub(display_width(cell)) + 2],
                )?;
            }
            match configuration.event {
                Event::Shift(..) => writeln!(output, "shift {}", configuration.next),
                Event::Insert(token) => {
                    writeln!(output, "insert {}, shift {}", name(token), configuration.next)
                }
                Event::Delete(token, _) => writeln!(output, "delete {}", name(token)),
                Event::Reduce(step) => {
                    let (number, text) = parsing.names.rules[step.rule as usize];
                    writeln!(output, "reduce {number} ({text})")
                }
                Event::Pop => writeln!(output, "pop"),
                Event::Accept => writeln!(output, "accept"),
            }
        })
    }

    /// Each move, with the states before and after it.
    #[inline]
    pub fn steps(&self, parsing: &Program<'_>) -> Vec<TraceStep> {
        let mut steps = Vec::new();
        // Only the visitor can make a replay fail.
        let _ = self.replay(parsing, |Configuration { stack, input, event, next }| {
            let (action, token, span, rule) = match event {
                Event::Shift(token, span) => ("shift", token, Some(span), None),
                Event::Insert(token) => ("insert", token, None, None),
                Event::Delete(token, span) => ("delete", token, Some(span), None),
                Event::Reduce(step) => ("reduce", input[0], None, Some(step.rule)),
                Event::Pop => ("pop", input[0], None, None),
                Event::Accept => ("accept", END, None, None),
            };
            let state = stack[stack.len() - 1].1;
            steps.push(TraceStep { action, state, next, token, span, rule });
            Ok(())
        });
        steps
    }

    #[inline]
    fn write_trace_json(&self, output: &mut dyn Write, parsing: &Program<'_>) -> io::Result<()> {
        let entry = |&TraceStep { action, state, next, token, rule, .. }: &TraceStep| {
            let token = Quoted(parsing.names.symbols[token as usize]);
            let rule = rule.map_or(String::new(), |rule| {
                alloc::format!(r#","rule":{}"#, parsing.names.rules[rule as usize].0)
            });
            alloc::format!(
                r#"{{"state":{state},"token":{token},"action":"{action}","next":{next}{rule}}}"#
            )
        };
        write!(output, r#","trace":{}"#, JsonArray(self.steps(parsing).iter().map(entry)))
    }
}
