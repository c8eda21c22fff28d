//! Finds the work that states share.
//!
//! A target is *closed* if it never pops more than its own symbol. What a state does with its closed
//! targets is its *closure*. All the states that wait for an operand have the same one, so one
//! function parses an operand for all of them.

use super::machine::{Machine, Move, add};

/// A closure with fewer targets than this is written out in each state that has it.
const FEWEST_TARGETS: usize = 3;

#[derive(Default, PartialEq, Eq)]
pub(super) struct Closure {
    /// Each token that leads to a closed target, with that target.
    pub(super) shifts: Vec<(u32, u32)>,
    /// The same for each nonterminal that they can become.
    pub(super) gotos: Vec<(u32, u32)>,
    /// The nonterminals that they can become and that lead to other targets.
    pub(super) results: Vec<u32>,
}

/// The closures that are worth a function.
pub(super) struct Closures {
    /// Each closure, with the first state that has it.
    pub(super) all: Vec<(Closure, u32)>,
    /// The number of each state's closure.
    pub(super) of_state: Vec<Option<usize>>,
}

impl Closures {
    pub(super) fn new(machine: &Machine<'_>) -> Self {
        let (mut all, mut of_state) = (Vec::<(Closure, u32)>::new(), Vec::new());
        for state in 0..machine.moves.len() as u32 {
            let (closure, targets) = closure(machine, state);
            // The closure of a start state may never end, and then no other state has it.
            of_state.push((targets >= FEWEST_TARGETS && !closure.results.is_empty()).then(|| {
                all.iter().position(|known| known.0 == closure).unwrap_or_else(|| {
                    all.push((closure, state));
                    all.len() - 1
                })
            }));
        }
        Self { all, of_state }
    }

    /// The closure that the one with this number calls: the smallest of those within it that take
    /// the most tokens. In a grammar with levels of precedence, each level thus calls the operand
    /// directly, and not through all the levels between them.
    pub(super) fn part_of(&self, number: usize) -> Option<usize> {
        let whole = &self.all[number].0;
        let is_within = |part: &[(u32, u32)], whole: &[(u32, u32)]| {
            part.iter().all(|cell| whole.contains(cell))
        };
        let mut best = None;
        for (index, (part, _)) in self.all.iter().enumerate() {
            let rank = (part.shifts.len(), usize::MAX - part.gotos.len());
            if part.shifts.len() + part.gotos.len() < whole.shifts.len() + whole.gotos.len()
                && best.is_none_or(|(best, _)| rank > best)
                && is_within(&part.gotos, &whole.gotos)
                && is_within(&part.shifts, &whole.shifts)
            {
                best = Some((rank, index));
            }
        }
        best.map(|(_, index)| index)
    }
}

/// The closure of `state`, and how many targets it has.
fn closure(machine: &Machine<'_>, state: u32) -> (Closure, usize) {
    let (mut closure, mut targets) = (Closure::default(), Vec::new());
    for (token, &step) in (0..).zip(&machine.moves[state as usize]) {
        if let Move::Shift(target) = step
            && machine.pops(target) == Some(1)
        {
            closure.shifts.push((token, target));
            add(&mut targets, target);
        }
    }
    let mut done = 0;
    while let Some(&target) = targets.get(done) {
        done += 1;
        for &(_, symbol) in machine.exits(target) {
            let next = machine.goto(state, symbol);
            if machine.pops(next) == Some(1) {
                add(&mut closure.gotos, (symbol, next));
                add(&mut targets, next);
            } else {
                add(&mut closure.results, symbol);
            }
        }
    }
    (closure, targets.len())
}
