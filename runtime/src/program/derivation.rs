//! Writes the rightmost derivation of an input for `--derivation`, from the moves that built its
//! tree. A long sentential form is shown only around the place where it changes.

use std::io::{self, Write};

use alloc::string::String;
use alloc::vec::Vec;

use super::parts::Names;
use crate::parse::tables::Step;

/// How many symbols a line shows on each side of the place where the parser is.
pub const SHOWN: usize = 10;

/// One step of building a tree from the bottom up, whichever way it was found.
#[derive(Clone, Copy, Debug)]
pub enum Move {
    /// Take this token.
    Shift(u32),
    /// Join the symbols of a rule.
    Reduce(Step),
}

/// The numbers of the rules, each after those of its children.
#[inline]
pub fn reduced_rules(moves: &[Move], names: Names<'_>) -> impl Iterator<Item = u32> + Clone {
    moves.iter().filter_map(move |step| match step {
        Move::Reduce(step) => Some(names.rules[step.rule as usize].0),
        Move::Shift(_) => None,
    })
}

/// The line for the sentential form `before after`, which `step` has led to.
#[inline]
pub fn derivation_line(before: &[u32], after: &[u32], step: Step, names: Names<'_>) -> String {
    let name = |text: &mut String, &symbol: &u32| text.push_str(names.symbols[symbol as usize]);
    let form = [last(before, name), first(after, name)].join(" ");
    let form = if form == " " { "%empty" } else { form.trim() };
    alloc::format!("=> {form}  (rule {})", names.rules[step.rule as usize].0)
}

/// The rightmost derivation, which is the reductions backwards.
#[inline]
pub fn write_rightmost(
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
    reduced_rules(moves, names).try_for_each(|number| write!(output, " {number}"))?;
    writeln!(output, "\n{}", names.symbols[root as usize])?;
    // Undoing the moves gives the lines in their order, so that none has to be kept.
    let mut read = tokens.len();
    for &next in moves.iter().rev() {
        stack.pop();
        match next {
            Move::Shift(_) => read -= 1,
            Move::Reduce(step) => {
                stack.extend(rights.drain(rights.len() - step.length as usize..));
                writeln!(output, "{}", derivation_line(&stack, &tokens[read..], step, names))?;
            }
        }
    }
    Ok(())
}

/// The first few of `items`, with a mark if there are more. `show` appends one to the text.
pub(super) fn first<T>(items: &[T], show: impl Fn(&mut String, &T)) -> String {
    let more = if items.len() > SHOWN { " …" } else { "" };
    spaced("", &items[..items.len().min(SHOWN)], show) + more
}

/// The last few of `items`, likewise.
pub(super) fn last<T>(items: &[T], show: impl Fn(&mut String, &T)) -> String {
    let more = if items.len() > SHOWN { "…" } else { "" };
    spaced(more, &items[items.len().saturating_sub(SHOWN)..], show)
}

fn spaced<T>(start: &str, items: &[T], show: impl Fn(&mut String, &T)) -> String {
    let mut text = String::from(start);
    for item in items {
        text.extend((!text.is_empty()).then_some(' '));
        show(&mut text, item);
    }
    text
}
