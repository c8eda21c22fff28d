//! Plans the body of one function, by running the automaton on a stack that is known when generating.
//!
//! Each function here gives `None` when the code has grown past its budget.

use std::mem::take;

use super::Planner;
use super::code::{Case, Job, Label, Place, Statement, Variable};
use super::machine::{Move, add};
use super::structure::{Node, arrange};

/// The most symbols that one function may hold. It also bounds the recursion of this module.
const MOST_SYMBOLS: usize = 48;

/// The most tokens of one byte that a state looks for before it calls the scanner.
const MOST_BYTES: usize = 3;

/// A state on the known stack, and the targets that are found to stand directly on it.
struct Level {
    /// The position of those targets' symbol.
    position: usize,
    state: u32,
    /// Each target that is jumped to, and the stack of its symbol's value.
    targets: Vec<(u32, Option<usize>)>,
    /// Those of them that the code under way jumps to.
    jumps: Vec<usize>,
}

/// What a state does with a token, once chains of idle rules are skipped.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Choice {
    /// It makes this move. A shift comes with the stack of the token's value.
    Move(Move, Option<usize>),
    /// It calls the closure with this number.
    Closure(usize),
    /// It becomes this nonterminal by idle rules.
    Become(u32),
}

pub(super) struct Body<'a, 'b> {
    planner: &'b mut Planner<'a>,
    job: Job,
    /// The stack of each symbol's value.
    symbols: Vec<Option<usize>>,
    levels: Vec<Level>,
    /// The targets whose code is under way.
    open: Vec<u32>,
    pub(super) frames: usize,
}

impl<'a, 'b> Body<'a, 'b> {
    pub(super) fn new(planner: &'b mut Planner<'a>, job: Job, symbols: Vec<Option<usize>>) -> Self {
        let (levels, open) = Default::default();
        Self { planner, job, frames: symbols.len(), symbols, levels, open }
    }

    pub(super) fn plan(&mut self) -> Option<Vec<Statement>> {
        match self.job {
            Job::Start(target) | Job::Rest { state: target, .. } => self.inline(target),
            Job::Closure(number) => self.inline(self.planner.closures.all[number].1),
        }
    }

    /// The closure that this function is, if `position` is its first.
    fn closure_at(&self, position: usize) -> Option<usize> {
        match self.job {
            Job::Closure(number) if position == 0 => Some(number),
            _ => None,
        }
    }

    fn place(&self, target: u32) -> Place {
        let depth = self.symbols.len();
        Place { depth, target: self.closure_at(depth).is_none().then_some(target) }
    }

    /// Whether the function has a symbol on top, under `state`, that may be empty.
    fn has_empty_on_top(&self, state: u32) -> bool {
        let Planner { machine, facts, .. } = &*self.planner;
        let symbol = machine.tables.symbols[state as usize];
        !self.symbols.is_empty() && facts.is_nullable[symbol as usize]
    }

    /// The variables below position `end`.
    fn live(&self, end: usize) -> Vec<Variable> {
        (0..end).filter_map(|position| variable(position, self.symbols[position])).collect()
    }

    fn hand_over(&self, target: u32) -> Vec<Statement> {
        vec![Statement::HandOver { place: self.place(target), live: self.live(self.symbols.len()) }]
    }

    /// The code for `target`, after a symbol whose value is on `stack` is pushed.
    fn push(&mut self, target: u32, stack: Option<usize>) -> Option<Vec<Statement>> {
        self.symbols.push(stack);
        self.frames = self.frames.max(self.symbols.len());
        let code = match self.planner.rest(self.job, target, &self.symbols) {
            Some((function, first)) => {
                // The function cannot reach the empty symbols below its own.
                let may_be_empty = self.has_empty_on_top(target);
                let mut code = if may_be_empty { self.look(target, &[]) } else { Vec::new() };
                code.append(&mut self.call(function, first, target));
                code
            }
            None if self.open.contains(&target) || self.symbols.len() > MOST_SYMBOLS => {
                self.hand_over(target)
            }
            None => self.inline(target)?,
        };
        self.symbols.pop();
        Some(code)
    }

    /// The code for `target` and for all that stands directly on it.
    fn inline(&mut self, target: u32) -> Option<Vec<Statement>> {
        let (position, step) = (self.symbols.len(), self.planner.machine.step(target));
        self.planner.budget = self.planner.budget.checked_sub(1)?;
        let state = step.map_or(target, |step| step.state);
        self.levels.push(Level { position, state, targets: Vec::new(), jumps: Vec::new() });
        self.open.push(target);
        let code = if step.is_some() { self.reduce(target, state) } else { self.choose(state) }?;

        let top = self.levels.len() - 1;
        let (entered, mut nodes) = (take(&mut self.levels[top].jumps), Vec::new());
        while let Some(&(next, stack)) = self.levels[top].targets.get(nodes.len()) {
            let label = Label { position, target: next, has_value: stack.is_some() };
            let code = self.push(next, stack)?;
            nodes.push(Node { label, code, successors: take(&mut self.levels[top].jumps) });
        }
        self.levels.pop();
        self.open.pop();
        // The finished function is charged for its statements. Here they only must not run wild.
        let (all, mut budget) = (Vec::from_iter(0..nodes.len()), self.planner.budget);
        arrange(code, &entered, (&nodes, &all), &mut budget)
    }

    /// Gets the lookahead of `state`, which is likely to be one of `tokens`.
    fn look(&self, state: u32, tokens: &[u32]) -> Vec<Statement> {
        let mut bytes = self.planner.facts.whole_bytes.to_vec();
        bytes.retain(|(_, token)| tokens.contains(token));
        if bytes.len() < tokens.len() || bytes.len() > MOST_BYTES {
            bytes.clear();
        }
        let place = self.place(state);
        let mut code = vec![Statement::Look { place, bytes, live: self.live(place.depth) }];
        if self.has_empty_on_top(state) {
            code.push(Statement::PlaceEmpty(place.depth));
        }
        code
    }

    /// Chooses what `state` does by its lookahead.
    fn choose(&mut self, state: u32) -> Option<Vec<Statement>> {
        const STOP: Choice = Choice::Move(Move::Stop, None);
        let mut choices: Vec<(Choice, Vec<u32>)> = Vec::new();
        for token in 0..self.planner.machine.tables.tokens {
            let choice = self.choice(state, token);
            match choices.iter_mut().find(|known| known.0 == choice) {
                Some((_, tokens)) => tokens.push(token),
                None => choices.push((choice, vec![token])),
            }
        }
        let mut expected = Vec::new();
        for (_, tokens) in choices.iter().filter(|it| it.0 != STOP) {
            expected.extend_from_slice(tokens);
        }
        // A closure hands over at a token that is not its own, so it can have those that stop.
        let closure = choices.iter().position(|it| matches!(it.0, Choice::Closure(_)));
        let stop = choices.iter().position(|it| it.0 == STOP);
        if let (Some(closure), Some(stop)) = (closure, stop) {
            let mut stopping = take(&mut choices[stop].1);
            choices[closure].1.append(&mut stopping);
            choices.remove(stop);
        }
        let commonest = (0..choices.len()).max_by_key(|&index| choices[index].1.len())?;
        choices[commonest..].rotate_left(1);

        let mut cases: Vec<Case> = Vec::new();
        for (choice, tokens) in choices {
            cases.push((tokens, self.take_choice(state, choice)?));
        }
        // The closure gets the lookahead itself.
        if closure.is_some() && cases.len() == 1 && !self.has_empty_on_top(state) {
            return cases.pop().map(|case| case.1);
        }
        let mut code = self.look(state, &expected);
        code.push(Statement::ByToken(cases));
        Some(code)
    }

    fn choice(&self, state: u32, token: u32) -> Choice {
        let Planner { machine, closures, facts, .. } = &*self.planner;
        let has = |number: usize| closures.all[number].0.shifts.iter().any(|it| it.0 == token);
        let own = self.closure_at(self.symbols.len());
        let called = own.map_or(closures.of_state[state as usize], |it| self.planner.parts[it]);
        match machine.moves[state as usize][token as usize] {
            _ if own.is_some_and(|number| !has(number)) => Choice::Move(Move::Stop, None),
            step @ Move::Shift(_) => match called.filter(|&number| has(number)) {
                Some(number) => Choice::Closure(number),
                None => Choice::Move(step, facts.stacks[token as usize]),
            },
            step => {
                self.end_of_chain(state, token).map_or(Choice::Move(step, None), Choice::Become)
            }
        }
    }

    /// The nonterminal that the top symbol becomes by idle rules of one symbol, before `token`.
    fn end_of_chain(&self, mut state: u32, token: u32) -> Option<u32> {
        let (Planner { machine, facts, .. }, position) = (&*self.planner, self.symbols.len() - 1);
        let below = self.levels.iter().rfind(|level| level.position == position)?;
        let mut end = None;
        while let Some(moves) = machine.moves.get(state as usize)
            && let Move::Reduce(step) = moves[token as usize]
            && let Some(step) = machine.step(step)
            && step.length == 1
            && facts.reductions[step.rule as usize].is_idle()
        {
            (end, state) = (Some(step.symbol), machine.goto(below.state, step.symbol));
            if self.returns(position, step.symbol) {
                break;
            }
        }
        end
    }

    fn take_choice(&mut self, state: u32, choice: Choice) -> Option<Vec<Statement>> {
        let place = self.place(state);
        Some(match choice {
            Choice::Move(Move::Stop, _) => self.hand_over(state),
            Choice::Move(Move::Reduce(step), _) => self.reduce(step, state)?,
            Choice::Move(Move::Shift(target), stack) => {
                let value = variable(place.depth, stack);
                vec![Statement::Shift { place, value }, self.jump(place.depth, target, stack)]
            }
            Choice::Closure(number) => {
                let function = self.planner.function(Job::Closure(number), &[]);
                self.call(function, place.depth, state)
            }
            Choice::Become(symbol) => vec![self.goto(place.depth - 1, symbol)],
        })
    }

    /// Reduces by the step `target`, in `state`.
    fn reduce(&mut self, target: u32, state: u32) -> Option<Vec<Statement>> {
        let (step, place) = (self.planner.machine.step(target)?, self.place(state));
        let (rule, facts) = (step.rule as usize, self.planner.facts);
        // A mid-rule action can reach below the function only if conflicts have ruled its rule out.
        place.depth.checked_sub(facts.reductions[rule].reach)?;
        let first = place.depth - step.length as usize;
        self.frames = self.frames.max(first + 1);
        let value = variable(first, facts.stacks[step.symbol as usize]);
        Some(vec![Statement::Reduce { rule, first, place, value }, self.goto(first, step.symbol)])
    }

    /// Calls `function` for the symbols from position `first` on, with `target` on top of the stack.
    fn call(&mut self, function: usize, first: usize, target: u32) -> Vec<Statement> {
        let (place, live) = (self.place(target), self.live(first));
        let result = self.planner.functions[function].result.clone();
        let mut cases: Vec<Case> = Vec::new();
        for &(symbol, stack) in &result.symbols {
            let left = variable(first, stack).filter(|_| result.stack().is_none());
            let mut code = Vec::from_iter(left.map(Statement::Pop));
            code.push(self.goto(first, symbol));
            cases.push((vec![symbol], code));
        }
        let mut code = vec![Statement::Call { function, first, place, live }];
        match &mut cases[..] {
            [(_, only)] => code.append(only),
            _ => code.push(Statement::BySymbol(cases)),
        }
        code
    }

    /// Whether the function is done once it has `symbol` at `position`.
    fn returns(&self, position: usize, symbol: u32) -> bool {
        match self.job {
            Job::Start(_) => false,
            Job::Rest { .. } => position == 0,
            Job::Closure(number) => {
                position == 0 && self.planner.closures.all[number].0.results.contains(&symbol)
            }
        }
    }

    /// Goes on with the nonterminal `symbol` at `position`.
    fn goto(&mut self, position: usize, symbol: u32) -> Statement {
        let stack = self.planner.facts.stacks[symbol as usize];
        if self.returns(position, symbol) {
            return Statement::Return { symbol, value: variable(0, stack) };
        }
        let below = self.level(position).state;
        self.jump(position, self.planner.machine.goto(below, symbol), stack)
    }

    fn jump(&mut self, position: usize, target: u32, stack: Option<usize>) -> Statement {
        let level = self.level(position);
        add(&mut level.targets, (target, stack));
        let index = level.targets.iter().take_while(|known| known.0 != target).count();
        add(&mut level.jumps, index);
        Statement::Jump(Label { position, target, has_value: stack.is_some() })
    }

    fn level(&mut self, position: usize) -> &mut Level {
        let level = self.levels.iter_mut().rfind(|level| level.position == position);
        level.expect("all exits of a function pop all its symbols")
    }
}

pub(super) fn variable(position: usize, stack: Option<usize>) -> Option<Variable> {
    stack.map(|stack| Variable { position, stack })
}
