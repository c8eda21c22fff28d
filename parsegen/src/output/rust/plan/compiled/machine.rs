//! Reads a parser's tables as an automaton, and finds how each of its states can leave the stack.

use shiftwork_runtime::__private::{ACCEPT, ERROR, Step};

use crate::tables::Tables;

/// What a state does with a token.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Move {
    /// It shifts the token, and goes to this target.
    Shift(u32),
    /// It reduces by the step that is this target.
    Reduce(u32),
    /// It accepts, rejects or forks, all of which the driver does.
    Stop,
}

/// A reduction that takes a state off the stack: how many symbols it pops, counted from the state's
/// own, and the nonterminal that it makes.
pub(super) type Exit = (u32, u32);

/// The automaton without the copies of states that shorten chains. Compiled code does that itself.
pub(super) struct Machine<'a> {
    pub(super) tables: &'a Tables,
    /// The moves of each state, by token.
    pub(super) moves: Vec<Vec<Move>>,
    /// The exits of each target.
    exits: Vec<Vec<Exit>>,
}

impl<'a> Machine<'a> {
    pub(super) fn new(tables: &'a Tables) -> Self {
        let mut machine = Self { tables, moves: Vec::new(), exits: Vec::new() };
        machine.exits.resize(tables.states as usize + tables.steps.len(), Vec::new());
        for state in 0..tables.states - tables.copied.len() as u32 {
            let mut row = Vec::new();
            for token in 0..tables.tokens {
                row.push(match tables.actions.matrix().get(state, token) {
                    cell if cell <= ACCEPT || token == ERROR => Move::Stop,
                    cell if cell & 1 == 1 => Move::Shift(machine.original(cell >> 1)),
                    cell => Move::Reduce(cell >> 1),
                });
            }
            machine.moves.push(row);
        }
        machine.find_exits();
        machine
    }

    fn original(&self, target: u32) -> u32 {
        let Tables { states, copied, .. } = self.tables;
        let copy = target.wrapping_sub(states - copied.len() as u32);
        copied.get(copy as usize).copied().unwrap_or(target)
    }

    /// The step that `target` is, unless it is a state.
    pub(super) fn step(&self, target: u32) -> Option<&'a Step> {
        self.tables.steps.get(target.wrapping_sub(self.tables.states) as usize)
    }

    pub(super) fn goto(&self, state: u32, symbol: u32) -> u32 {
        self.original(self.tables.gotos.matrix().get(state, symbol - self.tables.tokens))
    }

    pub(super) fn exits(&self, target: u32) -> &[Exit] {
        &self.exits[target as usize]
    }

    /// How many symbols leave the stack with `target`, if that is the same for all its exits.
    pub(super) fn pops(&self, target: u32) -> Option<usize> {
        let (&(first, _), others) = self.exits(target).split_first()?;
        others.iter().all(|exit| exit.0 == first).then_some(first as usize)
    }

    /// Adds exits until nothing changes. States are numbered outwards from the start, so going
    /// backwards takes few rounds.
    fn find_exits(&mut self) {
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for target in (0..self.exits.len() as u32).rev() {
                for exit in self.exits_so_far(target) {
                    has_changed |= add(&mut self.exits[target as usize], exit);
                }
            }
        }
    }

    fn exits_so_far(&self, target: u32) -> Vec<Exit> {
        let (state, moves) = match (self.step(target), self.moves.get(target as usize)) {
            (Some(step), _) => (step.state, &[Move::Reduce(target)][..]),
            (None, moves) => (target, moves.map_or(&[][..], Vec::as_slice)),
        };
        // `above` has the targets that can stand directly on the state.
        let (mut exits, mut above) = (Vec::new(), Vec::new());
        for &step in moves {
            match step {
                Move::Shift(next) => add(&mut above, next),
                Move::Reduce(step) => match self.step(step).expect("a reduction has a step") {
                    Step { length: 0, symbol, .. } => add(&mut above, self.goto(state, *symbol)),
                    Step { length, symbol, .. } => add(&mut exits, (*length, *symbol)),
                },
                Move::Stop => false,
            };
        }
        let mut done = 0;
        while let Some(&next) = above.get(done) {
            done += 1;
            for &(pops, symbol) in self.exits(next) {
                match pops {
                    1 => add(&mut above, self.goto(state, symbol)),
                    _ => add(&mut exits, (pops - 1, symbol)),
                };
            }
        }
        exits
    }
}

/// Adds `item` to a small set, and returns whether it is new.
pub(super) fn add<T: PartialEq>(set: &mut Vec<T>, item: T) -> bool {
    let is_new = !set.contains(&item);
    if is_new {
        set.push(item);
    }
    is_new
}
