//! `--derivation`: the moves that build a tree in, its rightmost or leftmost derivation out.

use std::io::{self, Write};

use alloc::string::String;
use alloc::vec::Vec;

use super::parsing::Names;
use super::trace::{first, last};
use crate::parse::tables::Step;

/// One step of building a tree from the bottom up, whichever way it was found.
#[derive(Clone, Copy, Debug)]
pub enum Move {
    /// Take this token.
    Shift(u32),
    /// Join the symbols of a rule.
    Reduce(Step),
}

/// The numbers of the rules, each after those of its children.
pub(super) fn reductions(moves: &[Move], names: Names<'_>) -> impl Iterator<Item = u32> + Clone {
    moves.iter().filter_map(move |step| match step {
        Move::Reduce(step) => Some(names.rules[step.rule as usize].0),
        Move::Shift(_) => None,
    })
}

/// The same, each before those of its children.
pub(super) fn expansions(moves: &[Move], names: Names<'_>) -> Vec<u32> {
    top_down(moves).iter().map(|(step, _)| names.rules[step.rule as usize].0).collect()
}

/// The reductions with their right sides, each before those of its children.
fn top_down(moves: &[Move]) -> Vec<(Step, Vec<u32>)> {
    // Each symbol on the stack, with the first move of its subtree.
    let (mut stack, mut found) = (Vec::<(u32, usize)>::new(), Vec::new());
    for (index, &next) in moves.iter().enumerate() {
        match next {
            Move::Shift(token) => stack.push((token, index)),
            Move::Reduce(step) => {
                let right = stack.split_off(stack.len() - step.length as usize);
                let start = right.first().map_or(index, |child| child.1);
                stack.push((step.symbol, start));
                found.push((start, step, right.iter().map(|child| child.0).collect()));
            }
        }
    }
    // Of the nodes that start together, the outer one is finished last.
    found.reverse();
    found.sort_by_key(|node| node.0);
    found.into_iter().map(|(_, step, right)| (step, right)).collect()
}

/// The line for the sentential form `before after`, which `step` has led to.
fn line(before: &[u32], after: &[u32], step: Step, names: Names<'_>) -> String {
    let name = |text: &mut String, &symbol: &u32| text.push_str(names.symbols[symbol as usize]);
    let form = [last(before, name), first(after, name)].join(" ");
    let form = if form == " " { "%empty" } else { form.trim() };
    alloc::format!("=> {form}  (rule {})", names.rules[step.rule as usize].0)
}

/// The rightmost derivation, which is the reductions backwards.
pub(super) fn write_rightmost(
    output: &mut dyn Write,
    moves: &[Move],
    names: Names<'_>,
    root: u32,
) -> io::Result<()> {
    let (mut stack, mut tokens, mut rights) = (Vec::new(), Vec::new(), Vec::new());
    for &next in moves {
        match next {
            Move::Shift(token) => {
                stack.push(token);
                tokens.push(token);
            }
            Move::Reduce(step) => {
                rights.extend(stack.drain(stack.len() - step.length as usize..));
                stack.push(step.symbol);
            }
        }
    }
    write!(output, "reductions:")?;
    reductions(moves, names).try_for_each(|number| write!(output, " {number}"))?;
    writeln!(output, "\n{}", names.symbols[root as usize])?;
    // Undoing the moves gives the lines in their order, so that none has to be kept.
    let mut read = tokens.len();
    for &next in moves.iter().rev() {
        stack.pop();
        match next {
            Move::Shift(_) => read -= 1,
            Move::Reduce(step) => {
                stack.extend(rights.drain(rights.len() - step.length as usize..));
                writeln!(output, "{}", line(&stack, &tokens[read..], step, names))?;
            }
        }
    }
    Ok(())
}

/// The leftmost derivation. Symbols below `tokens` are tokens.
pub(super) fn write_leftmost(
    output: &mut dyn Write,
    moves: &[Move],
    names: Names<'_>,
    root: u32,
    tokens: usize,
) -> io::Result<()> {
    write!(output, "expansions:")?;
    expansions(moves, names).iter().try_for_each(|number| write!(output, " {number}"))?;
    writeln!(output, "\n{}", names.symbols[root as usize])?;
    let (mut done, mut pending) = (Vec::new(), alloc::vec![root]);
    for (step, right) in top_down(moves) {
        while let Some(token) = pending.pop().filter(|&symbol| (symbol as usize) < tokens) {
            done.push(token);
        }
        pending.extend(right.iter().rev());
        let next: Vec<u32> = pending.iter().rev().take(super::trace::SHOWN + 1).copied().collect();
        writeln!(output, "{}", line(&done, &next, step, names))?;
    }
    Ok(())
}
