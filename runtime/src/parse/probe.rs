//! Parsing on states alone, on top of a real stack that stays untouched and with no actions.

use alloc::vec::Vec;

use super::driver::{Frame, Stack};
use super::endless::Watch;
use super::memory::{Memory, Moment, STRIDE};
use super::tables::{Action, ParseTables};
use crate::token::{END, ERROR, FIRST_TOKEN};

/// What a token does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    Shifted,
    Accepted,
    Rejected,
    /// The token starts reductions that never end, which the driver takes for a rejection.
    Endless,
}

impl Verdict {
    pub(crate) fn fits(self) -> bool {
        matches!(self, Self::Shifted | Self::Accepted)
    }
}

/// A stack of states: the lowest frames of a real stack, and more above them. Equal stacks have
/// equal fields.
#[derive(Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Probe {
    pub(crate) shared: usize,
    pub(crate) above: Vec<u32>,
    pub(crate) state: u32,
}

impl Clone for Probe {
    fn clone(&self) -> Self {
        Self { above: self.above.clone(), ..*self }
    }

    fn clone_from(&mut self, source: &Self) {
        (self.shared, self.state) = (source.shared, source.state);
        self.above.clone_from(&source.above);
    }
}

/// Runs probes over one real stack, and counts the work.
pub(crate) struct Prober<'a> {
    pub(crate) tables: &'a ParseTables<'a>,
    frames: &'a [Frame],
    state: u32,
    watch: Watch,
    memory: Option<&'a mut Memory>,
    pub(crate) steps: usize,
}

impl<'a> Prober<'a> {
    pub(crate) fn new(tables: &'a ParseTables<'a>, stack: &'a Stack) -> Self {
        Self {
            tables,
            frames: stack.frames(),
            state: stack.target,
            watch: Watch::default(),
            memory: None,
            steps: 0,
        }
    }

    /// Shares `memory` with the earlier and later probers of one parse.
    pub(crate) fn with(self, memory: &'a mut Memory) -> Self {
        Self { memory: Some(memory), ..self }
    }

    /// Sets `probe` to the real stack without its `popped` top symbols.
    pub(crate) fn reset(&self, probe: &mut Probe, popped: usize) {
        probe.shared = self.frames.len() - popped;
        probe.state = self.frames.get(probe.shared).map_or(self.state, |frame| frame.state);
        probe.above.clear();
    }

    /// Whether `token` can come next.
    pub(crate) fn allows(&mut self, probe: &mut Probe, token: u32) -> bool {
        let waits = self.state < self.tables.states && !self.tables.may_loop;
        match waits.then(|| self.tables.action(self.state, token)) {
            Some(Action::Shift(_)) if token != END => true,
            Some(Action::Reject) => false,
            _ => {
                self.reset(probe, 0);
                self.feed(probe, token).fits()
            }
        }
    }

    /// The tokens of the input that can come next.
    pub(crate) fn expected(&mut self) -> Vec<u32> {
        let mut probe = Probe::default();
        (FIRST_TOKEN..self.tables.tokens)
            .chain([END])
            .filter(|&token| self.allows(&mut probe, token))
            .collect()
    }

    /// Whether a state of `probe` shifts the `error` token.
    pub(crate) fn can_shift_error(&mut self, probe: &Probe) -> bool {
        let shifts = |state| matches!(self.tables.action(state, ERROR), Action::Shift(_));
        let memory = match &mut self.memory {
            Some(memory) => memory,
            None => &mut Memory::default(),
        };
        probe.above.iter().copied().chain([probe.state]).any(shifts)
            || memory.has_error_state(&self.frames[..probe.shared], |frame| shifts(frame.state))
    }

    /// Does to `probe` what the driver would do for `token`. The end of input is fed for as long
    /// as the grammar shifts it.
    pub(crate) fn feed(&mut self, probe: &mut Probe, token: u32) -> Verdict {
        let mut moments = Vec::new();
        let verdict = self.run(probe, token, &mut moments);
        if let Some(memory) = &mut self.memory {
            // They lie ever further apart, so that a few serve however far the stack shrinks.
            for (_, moment) in (1usize..).zip(moments).filter(|it| it.0.is_power_of_two()) {
                memory.keep(moment, verdict, probe);
            }
        }
        verdict
    }

    /// The work of `feed`. It adds to `moments` those whose outcome is worth keeping.
    #[inline]
    fn run(&mut self, probe: &mut Probe, token: u32, moments: &mut Vec<Moment>) -> Verdict {
        let (tables, start) = (self.tables, probe.shared);
        let mut stretch = start / STRIDE;
        self.watch.reset();
        loop {
            self.steps += 1;
            // Before the first token, the start state may still have a reduction to make.
            let waits = probe.state < tables.states;
            let action =
                if waits { tables.action(probe.state, token) } else { Action::Reduce(probe.state) };
            let (mut target, shifts) = match action {
                Action::Shift(target) => (target, true),
                Action::Reduce(target) => (target, false),
                Action::Accept => return Verdict::Accepted,
                Action::Reject => return Verdict::Rejected,
            };
            if shifts {
                self.push(probe, probe.state);
                if token != END {
                    self.watch.reset();
                } else if self.is_endless(probe, target) {
                    return Verdict::Endless;
                }
            }
            while let Some(step) = tables.step(target) {
                self.steps += 1;
                let below = match (step.length as usize).checked_sub(1) {
                    Some(count) => self.pop(probe, count),
                    None => {
                        self.push(probe, step.state);
                        step.state
                    }
                };
                target = tables.goto(below, step.symbol);
                if self.is_endless(probe, target) {
                    return Verdict::Endless;
                }
                let is_settled = probe.above.is_empty() && !shifts && !tables.may_loop;
                if probe.shared / STRIDE < stretch
                    && is_settled
                    && let Some(memory) = &self.memory
                {
                    let moment = (probe.shared, target, token);
                    if let Some((verdict, end)) = memory.outcome(moment) {
                        probe.clone_from(end);
                        return *verdict;
                    }
                    stretch = probe.shared / STRIDE;
                    moments.extend((probe.shared + STRIDE < start).then_some(moment));
                }
            }
            probe.state = target;
            if shifts && token != END {
                return Verdict::Shifted;
            }
        }
    }

    fn is_endless(&mut self, probe: &Probe, target: u32) -> bool {
        self.tables.may_loop
            && self.watch.is_endless(self.tables, probe.shared + probe.above.len(), target)
    }

    fn push(&self, probe: &mut Probe, state: u32) {
        let real = self.frames.get(probe.shared);
        if probe.above.is_empty() && real.is_some_and(|frame| frame.state == state) {
            probe.shared += 1;
        } else {
            probe.above.push(state);
        }
    }

    /// Takes `count` states off, and returns the top one that is left.
    fn pop(&self, probe: &mut Probe, count: usize) -> u32 {
        probe.shared -= count.saturating_sub(probe.above.len());
        probe.above.truncate(probe.above.len().saturating_sub(count));
        probe.above.last().copied().unwrap_or_else(|| self.frames[probe.shared - 1].state)
    }
}
