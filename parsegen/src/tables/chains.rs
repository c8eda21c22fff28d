//! Finds where chains of unit reductions end, and shortens them in a parser's rows. Only *idle*
//! rules count: those that have one symbol and no action to run.
//!
//! A grammar that spells its precedence out in levels, as C's does, takes each operand up through a
//! dozen rules like `sum: product`. They change nothing but the state, and where a chain ends
//! depends only on the lookahead and on the state below. [`Ends`] finds that. [`shorten`] then gives
//! each transition into such a state a copy of it whose actions are those at the ends of the chains.

use rustc_hash::FxHashMap;
use shiftwork_common::pack::Row;
use shiftwork_runtime::__private::{ACCEPT, REJECT, Step, action};

use super::MOST_CELLS;

/// A copy is made only if it saves so many reductions on some token.
const SHORTEST: usize = 3;

/// Where the idle reductions end that a target starts on one token.
#[derive(Clone, Copy)]
pub(crate) struct End {
    /// The target that is then on top of the stack.
    pub(crate) target: u32,
    /// The left side of the last reduction, as its column in the table of gotos.
    pub(crate) left: Option<u32>,
    pub(crate) reductions: usize,
}

/// The left side of the idle rule that a target reduces by on a token, if that is what it does, and
/// the target that takes its place.
type IdleMove<'a> = &'a dyn Fn(u32, u32) -> Option<(u32, u32)>;

/// The ends of the chains above one state.
pub(crate) struct Ends<'a> {
    tokens: u32,
    idle_move: IdleMove<'a>,
    known: FxHashMap<u32, Vec<End>>,
}

impl<'a> Ends<'a> {
    /// The moves must have no cycle, so the grammar must have no symbol that derives itself.
    pub(crate) fn new(tokens: u32, idle_move: IdleMove<'a>) -> Self {
        Self { tokens, idle_move, known: FxHashMap::default() }
    }

    /// The end of the chain from `target` on each token. A chain is made of the one that it leads
    /// into, so a target waits on `pending` until those are known.
    pub(crate) fn of(&mut self, target: u32) -> &[End] {
        let mut pending = vec![(target, Vec::new())];
        while let Some((target, mut ends)) = pending.pop() {
            if self.known.contains_key(&target) {
                continue;
            }
            match self.complete(target, &mut ends) {
                None => _ = self.known.insert(target, ends),
                Some(unknown) => {
                    pending.push((target, ends));
                    pending.push((unknown, Vec::new()));
                }
            }
        }
        &self.known[&target]
    }

    /// Adds the ends that `target` lacks. Stops at a target whose own are not known, and returns it.
    fn complete(&self, target: u32, ends: &mut Vec<End>) -> Option<u32> {
        for token in ends.len()..self.tokens as usize {
            let mut end = End { target, left: None, reductions: 0 };
            if let Some((left, next)) = (self.idle_move)(target, token as u32) {
                let Some(rest) = self.known.get(&next) else { return Some(next) };
                end = rest[token];
                end.left = end.left.or(Some(left));
                end.reductions += 1;
            }
            ends.push(end);
        }
        None
    }
}

/// The rows of a parser, and all else that names a target.
pub(super) struct Rows {
    pub(super) actions: Vec<Row>,
    pub(super) gotos: Vec<Row>,
    pub(super) starts: Vec<u32>,
    pub(super) symbols: Vec<u32>,
    /// The state that each added row is a copy of.
    pub(super) copied: Vec<u32>,
}

/// Adds the copies. `is_idle` says which of `steps` do nothing. With `has_forks`, a `REJECT` may be
/// a fork of a GLR parser, so the driver must meet it in the state that has it.
pub(super) fn shorten(
    rows: &mut Rows,
    steps: &[Step],
    is_idle: &[bool],
    tokens: u32,
    has_forks: bool,
) {
    let (states, most_rows) = (rows.actions.len() as u32, MOST_CELLS / tokens as usize);
    if 2 * states as usize > most_rows {
        return;
    }
    let whole: Vec<Vec<u32>> = rows.actions.iter().map(|row| spread(row, tokens)).collect();
    let idle_step = |action: u32| {
        (action >> 1).checked_sub(states).filter(|&step| action & 1 == 0 && is_idle[step as usize])
    };
    // Only states without gotos are copied, so that copies need no row of those.
    let can_copy = |(row, gotos): (&Vec<u32>, &Row)| {
        gotos.cells.is_empty() && row.iter().any(|&action| idle_step(action).is_some())
    };
    let mut has_chain: Vec<bool> = whole.iter().zip(&rows.gotos).map(can_copy).collect();
    if has_forks {
        // A copy of one of these could not lead back to it.
        has_chain[..2].fill(false);
    }

    // For each copy: its state, and for each token the target at which the chain ends.
    let mut copies: Vec<(u32, Vec<u32>)> = Vec::new();
    let mut known: FxHashMap<(u32, Vec<u32>), u32> = FxHashMap::default();
    let mut redirected: FxHashMap<(usize, u32), u32> = FxHashMap::default();
    for (below, (actions, gotos)) in rows.actions.iter().zip(&rows.gotos).enumerate() {
        let idle_move = |target: u32, token: u32| {
            let step = idle_step(whole.get(target as usize)?[token as usize])?;
            let left = steps[step as usize].symbol - tokens;
            let (_, next) = gotos.cells[gotos.cells.binary_search_by_key(&left, |it| it.0).ok()?];
            // An action cannot go to the first two states.
            (next >= 2).then_some((left, next))
        };
        let mut above = Ends::new(tokens, &idle_move);
        let shifts = actions.cells.iter().filter(|cell| cell.1 & 1 == 1).map(|cell| cell.1 >> 1);
        for state in shifts
            .chain(gotos.cells.iter().map(|cell| cell.1))
            .filter(|&it| it < states && has_chain[it as usize])
        {
            let (mut ends, mut longest) = (Vec::new(), 0);
            for end in above.of(state) {
                ends.push(end.target);
                longest = longest.max(end.reductions);
            }
            if longest < SHORTEST {
                continue;
            }
            let copy = (state, ends);
            if !known.contains_key(&copy) && states as usize + copies.len() < most_rows {
                known.insert(copy.clone(), states + copies.len() as u32);
                copies.push(copy.clone());
            }
            redirected.extend(known.get(&copy).map(|&row| ((below, state), row)));
        }
    }

    // Steps come after all rows, so they move up.
    let moved = |target: u32| if target < states { target } else { target + copies.len() as u32 };
    let follow = |below: usize, target: u32| {
        redirected.get(&(below, target)).copied().unwrap_or(moved(target))
    };
    let renumber = |below: usize, old: u32| match old {
        _ if old & 1 == 1 => action(follow(below, old >> 1), true),
        ..=ACCEPT => old,
        _ => action(moved(old >> 1), false),
    };
    for (below, (actions, gotos)) in rows.actions.iter_mut().zip(&mut rows.gotos).enumerate() {
        actions.default = renumber(below, actions.default);
        actions.cells.iter_mut().for_each(|cell| cell.1 = renumber(below, cell.1));
        gotos.cells.iter_mut().for_each(|cell| cell.1 = follow(below, cell.1));
    }
    rows.starts.iter_mut().for_each(|start| *start = moved(*start));
    for (state, ends) in &copies {
        let action = |(token, &end): (u32, &u32)| match whole
            .get(end as usize)
            .map(|row| row[token as usize])
        {
            Some(REJECT) if has_forks => (token, action(moved(end), false)),
            // A shift leaves its state on the stack, and the copy will do only if no goto asks for it.
            Some(old) if old & 1 == 0 || rows.gotos[end as usize].cells.is_empty() => {
                (token, renumber(end as usize, old))
            }
            _ => (token, action(moved(end), false)),
        };
        let cells = (0..).zip(ends).map(action).collect();
        rows.actions.push(Row { default: 0, cells });
        rows.copied.push(*state);
        rows.symbols.push(rows.symbols[*state as usize]);
    }
}

fn spread(row: &Row, columns: u32) -> Vec<u32> {
    let mut values = vec![row.default; columns as usize];
    row.cells.iter().for_each(|&(column, value)| values[column as usize] = value);
    values
}
