//! Sorts the positions of a [`Pattern`] into *fields*. Each field becomes a method of a view.
//!
//! Positions with one `[name]` are one field. So are those of one symbol, if a list repeats it.
//! Otherwise the uses of a symbol are numbered: `expr '+' expr` has `expr_1` and `expr_2`, but
//! `('[' expr ']' | '(' expr ')')` has one `expr`, since no node has both.

use shiftwork_common::sort::{group_by_key, sort_by_key, sorted_set};
use shiftwork_common::{Collect, PushAll};

use super::pattern::{BEGIN, Budget, Pattern, TooLarge};
use crate::model::grammar::SymbolId;

/// What a field is named after.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Key<'a> {
    Label(&'a str),
    /// A symbol, and which of its uses this is if there are several.
    Symbol(SymbolId, Option<usize>),
}

/// How many children of a node belong to a field.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Count {
    /// One, which always has this many others after it.
    Fixed(usize),
    One,
    Optional,
    Many,
}

pub struct Field<'a> {
    pub key: Key<'a>,
    pub count: Count,
    /// The symbols that can stand in it.
    pub symbols: Vec<SymbolId>,
    pub positions: Vec<usize>,
}

/// The fields of `pattern`, in the order in which they are written.
pub fn fields<'a>(pattern: &Pattern<'a>, budget: &mut Budget) -> Result<Vec<Field<'a>>, TooLarge> {
    let (mut keyed, mut unnamed) = (Vec::new(), Vec::new());
    for index in pattern.children() {
        match pattern.positions[index].label {
            Some(label) => keyed.push((Key::Label(label), index)),
            None => unnamed.push((pattern.positions[index].symbol, index)),
        }
    }
    for (symbol, positions) in group_by_key(unnamed) {
        let numbers = numbers(pattern, &positions, budget)?;
        let key = |index: usize| Key::Symbol(symbol, numbers.as_ref().map(|it| it[index]));
        keyed.push_all(positions.iter().enumerate().map(|(index, &it)| (key(index), it)));
    }

    let (distances, mut fields) = (distances(pattern), Vec::new());
    for (key, positions) in group_by_key(keyed) {
        let later = pattern.after(&positions, &|_| true, budget)?;
        let is_foreign = |position| positions.binary_search(&position).is_err();
        let distance = distances[positions[0]];
        let count = if positions.iter().any(|&it| later[it]) {
            Count::Many
        } else if pattern.after(&[BEGIN], &is_foreign, budget)?[pattern.end()] {
            Count::Optional
        } else {
            let is_shared = positions.iter().all(|&it| distances[it] == distance);
            distance.filter(|_| is_shared).map_or(Count::One, Count::Fixed)
        };
        let symbols = positions.iter().map(|&it| pattern.positions[it].symbol);
        fields.push(Field { key, count, symbols: sorted_set(symbols.collect_vec()), positions });
    }
    sort_by_key(&mut fields, |field| field.positions[0]);
    Ok(fields)
}

/// Numbers the `positions` of one symbol from 1, so that each has a greater number than all that can
/// come before it. There are no numbers if one is in a list, or if none can come before another.
fn numbers(
    pattern: &Pattern<'_>,
    positions: &[usize],
    budget: &mut Budget,
) -> Result<Option<Vec<usize>>, TooLarge> {
    let mut earlier = vec![Vec::new(); positions.len()];
    for (index, &position) in positions.iter().enumerate() {
        let later = pattern.after(&[position], &|_| true, budget)?;
        if later[position] {
            return Ok(None);
        }
        let lists = earlier.iter_mut().zip(positions).filter(|&(_, &other)| later[other]);
        lists.for_each(|(list, _)| list.push(index));
    }
    // A position has more before it than any of those has, so this order is topological.
    let mut order = Vec::from_iter(0..positions.len());
    sort_by_key(&mut order, |&index| earlier[index].len());
    let mut numbers = vec![0; positions.len()];
    for index in order {
        numbers[index] = 1 + earlier[index].iter().map(|&it| numbers[it]).max().unwrap_or(0);
    }
    Ok(numbers.contains(&2).then_some(numbers))
}

/// By position: how many children come after it, if that is always the same.
fn distances(pattern: &Pattern<'_>) -> Vec<Option<usize>> {
    // The outer `None` is a position that has not been reached. Each changes at most twice.
    let mut known: Vec<Option<Option<usize>>> = vec![None; pattern.positions.len()];
    let mut pending = vec![(pattern.end(), Some(0))];
    while let Some((position, distance)) = pending.pop() {
        for &before in &pattern.positions[position].previous {
            let merged = distance.filter(|_| known[before].is_none_or(|it| it == distance));
            if known[before].replace(merged) != Some(merged) {
                pending.push((before, merged.map(|it| it + 1)));
            }
        }
    }
    known.into_iter().map(Option::flatten).collect_vec()
}
