//! Finds out what a token would do, without running actions or changing the parser's stack.
//!
//! An LR parser may reduce several times before it finds that a token cannot come next, so one
//! look at the table does not tell. A [`Simulator`] makes those moves on a [`VirtualStack`], which
//! shares its lower part with the real stack. The expected tokens, the push interface, repair and
//! the parser of a live grammar all use it.

mod fan;
mod memo;

use alloc::vec::Vec;

pub(crate) use fan::Fan;
use memo::{Checkpoint, STRIDE};
pub use memo::{Memo, MemoRef};

pub(crate) use super::virtual_stack::Verdict;
pub use super::virtual_stack::VirtualStack;

use super::driver::Stack;
use super::driver::handover::{Forking, Simulate};
use super::frame::Frame;
use super::loop_guard::LoopGuard;
use super::tables::{Action, LrTables, ParseTables, Step};
use crate::token::{END, FIRST_TOKEN};

/// Stands for the states in which a GLR parser that is split has shifted a token.
pub(crate) const SEVERAL_STATES: u32 = u32::MAX;

/// What a simulator asks of an LR automaton. As in the tables, a target is a state or a step.
pub trait LrAutomaton {
    /// The number of states, which are the lowest targets.
    fn states(&self) -> u32;
    /// What `state` does with `token`.
    fn action(&self, state: u32, token: u32) -> Action;
    /// The step that `target` is, unless it is a state. The last state on the way to it was `from`.
    fn step(&self, target: u32, from: u32) -> Option<Step>;
    /// The target after the nonterminal `symbol` in `state`.
    fn goto(&self, state: u32, symbol: u32) -> u32;
    /// If reductions may never end: by how many frames those that do end can grow the stack.
    fn loop_bound(&self) -> Option<usize>;
    /// Whether the action of `rule`, or else of any rule, may change the tokens that follow.
    fn is_noticed(&self, _rule: Option<u32>) -> bool {
        false
    }
}

impl LrAutomaton for LrTables<'_> {
    #[inline]
    fn states(&self) -> u32 {
        self.states
    }

    #[inline(always)]
    fn action(&self, state: u32, token: u32) -> Action {
        ParseTables::action(self, state, token)
    }

    #[inline]
    fn step(&self, target: u32, _: u32) -> Option<Step> {
        ParseTables::step(self, target).copied()
    }

    #[inline]
    fn goto(&self, state: u32, symbol: u32) -> u32 {
        ParseTables::goto(self, state, symbol)
    }

    #[inline]
    fn loop_bound(&self) -> Option<usize> {
        self.may_loop.then_some(self.targets)
    }

    #[inline]
    fn is_noticed(&self, rule: Option<u32>) -> bool {
        let has = |rules: &[u32]| rule.is_none_or(|rule| rules.binary_search(&rule).is_ok());
        self.noticed.is_none_or(|rules| !rules.is_empty() && has(rules))
    }
}

/// Simulates the driver on top of one real stack, and counts the work. `F` is a frame of that stack.
pub struct Simulator<'a, A, F> {
    pub(crate) automaton: &'a A,
    frames: &'a [F],
    state: u32,
    /// Whether no series of reductions is endless, and none is noticed.
    is_simple: bool,
    guard: LoopGuard,
    memo: MemoRef<'a>,
    forking: Option<Forking<'a>>,
    /// How many moves it has made.
    pub steps: usize,
    /// The state that has shifted or rejected the last token.
    pub(crate) last_state: u32,
    /// Whether it has made a reduction whose action may change the tokens that follow.
    pub(crate) is_noticed: bool,
}

/// A simulator of the driver's own stack.
pub(crate) type TableSimulator<'a> = Simulator<'a, LrTables<'a>, Frame>;

impl<A, F> core::fmt::Debug for Simulator<'_, A, F> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Simulator").field("steps", &self.steps).finish_non_exhaustive()
    }
}

impl<'a> TableSimulator<'a> {
    #[inline]
    pub(crate) fn of(tables: &'a LrTables<'a>, stack: &'a Stack, memo: &'a mut Memo) -> Self {
        Self::with(tables, stack, MemoRef::Exclusive(memo))
    }

    #[inline]
    pub(crate) fn with(tables: &'a LrTables<'a>, stack: &'a Stack, memo: MemoRef<'a>) -> Self {
        Self::forking(tables, stack, memo, stack.glr.as_ref().map(|glr| glr.simulate))
    }

    /// One that goes on at a fork if it has the function for that, although `stack` has no engine.
    #[inline]
    pub(crate) fn forking(
        tables: &'a LrTables<'a>,
        stack: &'a Stack,
        memo: MemoRef<'a>,
        simulate: Option<Simulate>,
    ) -> Self {
        let forking = simulate.map(|simulate| Forking { tables, stack, simulate, graph: None });
        Self { forking, ..Self::new(tables, stack.frames(), stack.target, memo) }
    }

    /// Whether `token` can come next. Unlike [`allows`](Self::allows), this is compiled only once.
    pub(crate) fn takes(&mut self, token: u32) -> bool {
        self.allows(&mut VirtualStack::default(), token)
    }

    /// The tokens of the input that can come next.
    pub(crate) fn expected(&mut self) -> Vec<u32> {
        let mut stack = VirtualStack::default();
        (FIRST_TOKEN..self.automaton.tokens)
            .chain([END])
            .filter(|&token| self.allows(&mut stack, token))
            .collect()
    }
}

impl<'a, A: LrAutomaton, F: Copy + Into<u32>> Simulator<'a, A, F> {
    /// The real parser is in `state`. Each of its `frames` gives the state below one symbol, except
    /// the first, which is never read. All simulators of one parse should share one `memo`.
    pub fn new(automaton: &'a A, frames: &'a [F], state: u32, memo: MemoRef<'a>) -> Self {
        Self {
            automaton,
            frames,
            state,
            is_simple: automaton.loop_bound().is_none() && !automaton.is_noticed(None),
            guard: LoopGuard::default(),
            memo,
            forking: None,
            steps: 0,
            last_state: state,
            is_noticed: false,
        }
    }

    /// Sets `stack` to the real stack without its `popped` top symbols, which must be none if that
    /// is split.
    pub(crate) fn reset(&self, stack: &mut VirtualStack, popped: usize) {
        stack.shared = self.frames.len() - popped;
        stack.state = self.frames.get(stack.shared).map_or(self.state, |&frame| frame.into());
        stack.above.clear();
        stack.heads.clear();
        if let Some(frontier) = self.forking.as_ref().and_then(|it| it.stack.frontier()) {
            stack.heads.extend_from_slice(&frontier.heads);
        }
    }

    /// Whether `token` can come next. `stack` is only scratch space.
    pub fn allows(&mut self, stack: &mut VirtualStack, token: u32) -> bool {
        let waits = self.state < self.automaton.states() && self.automaton.loop_bound().is_none();
        let is_split =
            self.forking.as_ref().is_some_and(|forking| forking.stack.frontier().is_some());
        match (waits && !is_split).then(|| self.automaton.action(self.state, token)) {
            Some(Action::Shift(_)) if token != END => true,
            Some(Action::Reject) if self.forking.is_none() => false,
            _ => {
                self.reset(stack, 0);
                self.feed(stack, token).fits()
            }
        }
    }

    /// Does to `stack` what the driver would do for `token`. The end of input is fed for as long
    /// as the grammar shifts it.
    pub(crate) fn feed(&mut self, stack: &mut VirtualStack, token: u32) -> Verdict {
        let verdict = if stack.is_split() {
            Verdict::Rejected
        } else if self.is_simple && stack.shared < STRIDE && token != END {
            self.run::<true>(stack, token, &mut Vec::new())
        } else {
            self.run_and_remember(stack, token)
        };
        match &mut self.forking {
            Some(forking) if verdict == Verdict::Rejected => {
                let (steps, state) = (&mut self.steps, &mut self.last_state);
                let verdict = (forking.simulate)(forking, stack, token, steps, state);
                if verdict.fits() {
                    self.last_state = SEVERAL_STATES;
                    self.is_noticed |= self.automaton.is_noticed(None);
                }
                verdict
            }
            _ => verdict,
        }
    }

    #[inline(never)]
    fn run_and_remember(&mut self, stack: &mut VirtualStack, token: u32) -> Verdict {
        let mut checkpoints = Vec::new();
        let verdict = self.run::<false>(stack, token, &mut checkpoints);
        // Those that are kept lie ever further apart, so that a few serve however far the stack
        // shrinks.
        for (_, checkpoint) in (1usize..).zip(checkpoints).filter(|it| it.0.is_power_of_two()) {
            self.memo.keep(checkpoint, verdict, stack);
        }
        verdict
    }

    /// The work of `feed`. It adds to `checkpoints` those whose outcome is worth keeping. A repair
    /// feeds thousands of tokens, so there is a `SIMPLE` copy for a simple automaton, a shallow stack
    /// and a token other than the end.
    #[inline(always)]
    fn run<const SIMPLE: bool>(
        &mut self,
        stack: &mut VirtualStack,
        token: u32,
        checkpoints: &mut Vec<Checkpoint>,
    ) -> Verdict {
        let (automaton, start) = (self.automaton, stack.shared);
        let mut stretch = start / STRIDE;
        let is_end = !SIMPLE && token == END;
        self.guard.reset();
        loop {
            self.steps += 1;
            // Before the first token, the start state may still have a reduction to make.
            let waits = stack.state < automaton.states();
            let action = if waits {
                automaton.action(stack.state, token)
            } else {
                Action::Reduce(stack.state)
            };
            self.last_state = stack.state;
            let (mut target, shifts) = match action {
                Action::Shift(target) => (target, true),
                Action::Reduce(target) => (target, false),
                Action::Accept => return Verdict::Accepted,
                Action::Reject => return Verdict::Rejected,
            };
            if shifts {
                stack.push(self.frames, stack.state);
                if !is_end {
                    self.guard.reset();
                } else if self.is_endless(stack, target) {
                    return Verdict::Endless;
                }
            }
            while let Some(step) = automaton.step(target, stack.state) {
                self.is_noticed |= !SIMPLE && automaton.is_noticed(Some(step.rule));
                target = self.reduce(stack, step);
                if SIMPLE {
                    continue;
                } else if self.is_endless(stack, target) {
                    return Verdict::Endless;
                }
                let is_on_real_stack = stack.above.is_empty() && !(shifts && is_end);
                if stack.shared / STRIDE < stretch && is_on_real_stack {
                    let token = Some(token).filter(|_| !shifts);
                    let checkpoint = Checkpoint { frames: stack.shared, target, token };
                    if let Some((_, verdict, end)) = self.memo.get(checkpoint) {
                        stack.clone_from(end);
                        (self.last_state, self.is_noticed) =
                            (end.state, automaton.is_noticed(None));
                        return *verdict;
                    }
                    stretch = stack.shared / STRIDE;
                    checkpoints.extend((stack.shared + STRIDE < start).then_some(checkpoint));
                }
            }
            stack.state = target;
            if shifts && !is_end {
                return Verdict::Shifted;
            }
        }
    }

    /// Makes `step`, and returns the target that it leads to.
    #[inline(always)]
    fn reduce(&mut self, stack: &mut VirtualStack, step: Step) -> u32 {
        self.steps += 1;
        let below = match (step.length as usize).checked_sub(1) {
            Some(count) => self.pop(stack, count),
            None => {
                stack.push(self.frames, step.state);
                step.state
            }
        };
        self.automaton.goto(below, step.symbol)
    }

    fn is_endless(&mut self, stack: &VirtualStack, target: u32) -> bool {
        let depth = stack.shared + stack.above.len();
        self.automaton.loop_bound().is_some_and(|bound| self.guard.is_endless(bound, depth, target))
    }

    /// Takes `count` states off, and returns the top one that is left.
    #[inline(always)]
    fn pop(&self, stack: &mut VirtualStack, count: usize) -> u32 {
        stack.shared -= count.saturating_sub(stack.above.len());
        stack.above.truncate(stack.above.len().saturating_sub(count));
        stack.above.last().copied().unwrap_or_else(|| self.frames[stack.shared - 1].into())
    }
}
