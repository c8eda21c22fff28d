//! Gives each nonterminal of a small parser its own copy of the driver's loop, which jumps straight
//! to the few reductions that can come next.
//!
//! The input is the parser's [`Machine`]. The output is the targets that are possible at each point
//! of each copy, which `write` turns into comparisons. `README.md` has an example.

mod write;

use shiftwork_common::SortedSet;

use crate::output::c_family::machine::Machine;

pub(super) const TEMPLATE: &str = include_str!("jumps.c.in");

/// A parser with more nonterminals than this gains nothing that is worth the compiler's time.
const MOST_NONTERMINALS: usize = 32;

/// Among more steps than this, the driver's `switch` chooses.
const MOST_STEPS: usize = 16;

/// The copies of the driver's loop.
pub(super) struct Jumps {
    /// What can follow the reading of a token, in any row.
    after_token: Actions,
    /// What can follow a reduction to each nonterminal.
    after_reductions: Vec<AfterReduction>,
}

struct AfterReduction {
    /// The nonterminal's column in the table of gotos.
    left: u32,
    name: String,
    gotos: Targets,
    /// The actions of the rows among `gotos`.
    actions: Actions,
}

/// Where the actions of some rows lead.
struct Actions {
    shifts: Targets,
    /// These are all steps.
    reductions: Targets,
    /// Whether any rejects or accepts.
    may_stop: bool,
}

/// A set of targets, each part in order.
struct Targets {
    rows: Vec<u32>,
    steps: Vec<u32>,
}

impl Jumps {
    /// Plans a copy for each of `lefts`, which are the columns and names of the nonterminals that
    /// need one. Gives `None` if there are none, or too many.
    pub(super) fn plan(machine: &Machine, lefts: Vec<(u32, &str)>) -> Option<Self> {
        let tables = &machine.tables;
        let is_small = (1..=MOST_NONTERMINALS).contains(&lefts.len()) && tables.are_whole();
        // The copies do not look for a row that rejects before it reads.
        if !is_small || machine.dead_ends.contains(&true) {
            return None;
        }
        let after_reduction = |(left, name): (u32, &str)| {
            let cells = (0..tables.states).map(|row| tables.gotos.matrix().get(row, left));
            // No goto leads to the first state, so 0 means that there is none.
            let gotos = cells.filter(|&cell| cell != 0).map(|cell| machine.target(cell));
            let gotos = Targets::new(machine, gotos);
            let actions = Actions::of(machine, &gotos.rows);
            AfterReduction { left, name: name.into(), gotos, actions }
        };
        // Even a row that is replaced by its step counts, since `YYBACKUP` can uncover it.
        Some(Self {
            after_token: Actions::of(machine, &Vec::from_iter(0..tables.states)),
            after_reductions: lefts.into_iter().map(after_reduction).collect(),
        })
    }

    /// Whether a copy jumps to any of these `steps`.
    pub(super) fn reaches(&self, steps: &[u32]) -> bool {
        let copies = self.after_reductions.iter();
        let actions = copies.clone().map(|it| &it.actions).chain([&self.after_token]);
        let sets = actions.flat_map(|it| [&it.shifts, &it.reductions]);
        let mut reached = sets.chain(copies.map(|it| &it.gotos)).filter_map(Targets::few_steps);
        reached.any(|few| steps.iter().any(|step| few.contains(step)))
    }
}

impl Actions {
    fn of(machine: &Machine, rows: &[u32]) -> Self {
        let tables = &machine.tables;
        let cells = |&row: &u32| {
            (0..tables.tokens).map(move |token| tables.actions.matrix().get(row, token))
        };
        let actions = SortedSet::from(Vec::from_iter(rows.iter().flat_map(cells)));
        let targets = |shifts: u32| {
            let actions = actions.iter().filter(|&action| action & 1 == shifts);
            Targets::new(machine, actions.map(|&action| machine.action(action) >> 1))
        };
        let Targets { rows: stops, steps } = targets(0);
        Self {
            shifts: targets(1),
            reductions: Targets { rows: Vec::new(), steps },
            may_stop: !stops.is_empty(),
        }
    }
}

impl Targets {
    fn new(machine: &Machine, targets: impl Iterator<Item = u32>) -> Self {
        let targets = SortedSet::from(Vec::from_iter(targets));
        let (rows, steps) = targets.iter().partition(|&&target| target < machine.tables.states);
        Self { rows, steps }
    }

    fn is_empty(&self) -> bool {
        self.rows.is_empty() && self.steps.is_empty()
    }

    /// The steps, if they are few enough to be told apart by comparisons.
    fn few_steps(&self) -> Option<&[u32]> {
        Some(&self.steps[..]).filter(|steps| (1..=MOST_STEPS).contains(&steps.len()))
    }
}
