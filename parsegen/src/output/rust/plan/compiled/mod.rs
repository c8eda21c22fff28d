//! Compiles the states of an LR parser into functions, which `parse` runs in front of the driver.
//! The design note is `README.md` in this folder.

mod closures;
pub mod code;
mod function;
mod machine;
mod structure;

use lexgen::automata::scanner::Scanner;
use lexgen::output::rust::Parts;

use closures::Closures;
use code::{Compiled, Function, Job, Returned, Statement};
use function::{Body, variable};
use machine::{Machine, Move};

use super::reductions::Reduction;
use super::types::Types;
use crate::automata::parser::Parser;
use crate::model::analysis;
use crate::tables::Tables;

/// The most statements that the functions may have. A parser that needs more keeps to its tables,
/// because rustc would take too long over it.
const BUDGET: usize = 3000;

/// The most statements of a closure that rustc is told to inline.
const SMALL: usize = 32;

/// What is known of the parser besides its tables.
pub(super) struct Facts<'a> {
    /// What reducing each rule does.
    pub(super) reductions: &'a [Reduction],
    /// By symbol: the stack of its values, if it has a type.
    pub(super) stacks: Vec<Option<usize>>,
    /// By symbol: whether it can be empty.
    pub(super) is_nullable: Vec<bool>,
    /// The bytes that are a token whatever follows them, each with its token.
    pub(super) whole_bytes: &'a [(u8, u32)],
    /// Whether the scanner may have to ask the parser.
    pub(super) is_contextual: bool,
}

impl<'a> Facts<'a> {
    pub(super) fn new<E>(
        parser: &Parser<E>,
        reductions: &'a [Reduction],
        types: &Types,
        (scanner, parts): (&Scanner, &'a Parts),
    ) -> Self {
        let nullable = analysis::nullable(&parser.spec.grammar);
        let (mut stacks, mut is_nullable) = (Vec::new(), Vec::new());
        for symbol in &parser.numbering.symbols {
            stacks.push(symbol.and_then(|symbol| types.stack(symbol)));
            is_nullable.push(symbol.is_some_and(|symbol| nullable.contains(symbol)));
        }
        Self {
            reductions,
            stacks,
            is_nullable,
            whole_bytes: &parts.whole_bytes,
            is_contextual: scanner.is_contextual(),
        }
    }
}

struct Planner<'a> {
    machine: &'a Machine<'a>,
    closures: &'a Closures,
    /// The closure that each closure calls.
    parts: Vec<Option<usize>>,
    facts: &'a Facts<'a>,
    /// The states that are written out where they are entered, although they could be functions.
    inlined: Vec<u32>,
    functions: Vec<Function>,
    /// For each function: the stacks of the symbols that it is called with, and how many calls it has.
    calls: Vec<(Vec<Option<usize>>, usize)>,
    budget: usize,
}

/// The compiled states, unless they would be too large.
pub(super) fn plan(tables: &Tables, facts: &Facts<'_>) -> Option<Compiled> {
    // A state takes several statements, so it is not worth looking at more.
    if tables.may_loop || tables.states as usize - tables.copied.len() > BUDGET / 8 {
        return None;
    }
    let machine = &Machine::new(tables);
    let closures = &Closures::new(machine);
    let parts = (0..closures.all.len()).map(|number| closures.part_of(number)).collect();
    let (inlined, functions, calls) = Default::default();
    let mut planner =
        Planner { machine, closures, parts, facts, inlined, functions, calls, budget: 0 };
    // The first round finds the functions that have only one caller.
    planner.plan_functions()?;
    for (function, &(_, calls)) in planner.functions.iter().zip(&planner.calls) {
        if let (Job::Rest { state, .. }, 1) = (function.job, calls) {
            planner.inlined.push(state);
        }
    }
    planner.plan_functions()?;
    planner.guard_cycles();

    let mut entries = Vec::new();
    for (index, function) in planner.functions.iter().enumerate() {
        let has = |state: &u32, number| closures.of_state[*state as usize] == Some(number);
        let states = (0..machine.moves.len() as u32).filter(|it| !tables.starts.contains(it));
        let targets = match function.job {
            Job::Start(target) => vec![target],
            Job::Closure(number) => states.filter(|state| has(state, number)).collect(),
            Job::Rest { .. } => Vec::new(),
        };
        if !targets.is_empty() {
            entries.push((index, targets));
        }
    }
    let reads_pause = facts.is_contextual || tables.has_error_rules;
    Some(Compiled { functions: planner.functions, entries, reads_pause })
}

impl Planner<'_> {
    /// Plans the functions of the start symbols, and all that they call.
    fn plan_functions(&mut self) -> Option<()> {
        (self.functions, self.calls, self.budget) = (Vec::new(), Vec::new(), BUDGET);
        for &start in &self.machine.tables.starts {
            self.function(Job::Start(start), &[None]);
        }
        let mut index = 0;
        while let Some(function) = self.functions.get(index) {
            let (job, symbols, budget) = (function.job, self.calls[index].0.clone(), self.budget);
            let mut body = Body::new(self, job, symbols);
            let (mut code, frames) = (body.plan()?, body.frames);
            let size = code::size(&mut code);
            self.budget = budget.checked_sub(size)?;
            let function = &mut self.functions[index];
            function.is_inlined = matches!(job, Job::Closure(_)) && size <= SMALL;
            (function.body, function.frames) = (code, frames);
            index += 1;
        }
        Some(())
    }

    /// The number of the function for `job`. It is called with `symbols`, given by their stacks.
    fn function(&mut self, job: Job, symbols: &[Option<usize>]) -> usize {
        if let Some(index) = self.functions.iter().position(|function| function.job == job) {
            self.calls[index].1 += 1;
            return index;
        }
        let made = match job {
            Job::Start(_) => Vec::new(),
            Job::Rest { state, .. } => self.machine.exits(state).iter().map(|it| it.1).collect(),
            Job::Closure(number) => self.closures.all[number].0.results.clone(),
        };
        let made = made.into_iter().map(|symbol| (symbol, self.facts.stacks[symbol as usize]));
        self.functions.push(Function {
            job,
            parameters: (0..).zip(symbols).filter_map(|(at, &it)| variable(at, it)).collect(),
            frames: 0,
            is_guarded: false,
            is_inlined: false,
            result: Returned { symbols: made.collect() },
            body: Vec::new(),
        });
        self.calls.push((symbols.to_vec(), 1));
        self.functions.len() - 1
    }

    /// The function for `target` on top of `symbols`, if it has one, and the position of the first
    /// symbol that it takes.
    fn rest(
        &mut self,
        caller: Job,
        target: u32,
        symbols: &[Option<usize>],
    ) -> Option<(usize, usize)> {
        let moves = self.machine.moves.get(target as usize)?;
        let depth = self.machine.pops(target).filter(|_| !self.inlined.contains(&target))?;
        // A state that may only pass its symbol on stays with the states that it passes it to.
        let passes_on = |step: &Move| matches!(*step, Move::Reduce(it) if self.machine.step(it).is_some_and(|it| it.length == 1));
        if moves.iter().any(passes_on) {
            return None;
        }
        let first = symbols.len() - depth;
        let function = self.function(Job::Rest { state: target, depth }, &symbols[first..]);
        // A closure stays small, since it is often called for just one token.
        self.calls[function].1 += usize::from(matches!(caller, Job::Closure(_)));
        Some((function, first))
    }

    /// Guards each function that a search of the calls reaches again while it is within it. Every
    /// cycle has such a function.
    fn guard_cycles(&mut self) {
        fn add_callees(code: &mut [Statement], callees: &mut Vec<usize>) {
            for statement in code {
                if let Statement::Call { function, .. } = statement {
                    callees.push(*function);
                }
                statement.for_each_list(&mut |list| add_callees(list, callees));
            }
        }

        let count = self.functions.len();
        let (mut is_seen, mut path) = (vec![false; count], vec![(count, Vec::from_iter(0..count))]);
        while let Some(&mut (caller, ref mut callees)) = path.last_mut() {
            let Some(next) = callees.pop() else {
                path.pop();
                continue;
            };
            if path.iter().any(|open| open.0 == next) {
                // A function that is inlined runs most often, so its caller is the better place.
                let guarded = if self.functions[next].is_inlined { caller } else { next };
                (self.functions[guarded].is_guarded, self.functions[guarded].is_inlined) =
                    (true, false);
            }
            if !std::mem::replace(&mut is_seen[next], true) {
                let mut callees = Vec::new();
                add_callees(&mut self.functions[next].body, &mut callees);
                path.push((next, callees));
            }
        }
    }
}
