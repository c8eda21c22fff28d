//! Reads the indentation for signs of a closer that is missing, or one that is too many.
//!
//! A missing `end` is noticed late, because each block takes the `end` of the block around it, and
//! only the outermost is left without. But the first `end` that is taken in this way stands further
//! left than the block that takes it. That block is the one that has lost its own.

use alloc::vec::Vec;

use super::surroundings::{Gap, Seen};
use crate::parse::explain::pairs::{Effect, Open, Pairs};

/// An opener that has lost its closer.
#[derive(Clone, Copy, Debug)]
pub(super) struct Lost {
    pub(super) open: Open,
    /// The end of the last token that the opener encloses.
    pub(super) after: usize,
    /// The start of the token before which the closer belongs.
    pub(super) before: usize,
}

/// A closer that stands further right than the opener that it closes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Surplus {
    /// Its index.
    pub(super) closer: usize,
    pub(super) sign: Sign,
}

/// What the lines above such a closer show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sign {
    /// They are not indented further, so there is nothing for it to close.
    Stray,
    /// They are a block that lacks its opener before the token with this index.
    Unopened(usize),
    /// They are a whole block, whose opener an earlier closer has taken.
    Taken,
}

/// Follows the openers and closers of consecutive tokens, with the indentation of each opener.
struct Nesting<'a> {
    pairs: &'a Pairs,
    open: Vec<Open>,
    blocks: Vec<Block>,
    /// The indentation that an opener on this line counts as having.
    indentation: usize,
}

#[derive(Clone, Copy, Default)]
struct Block {
    indentation: usize,
    /// Whether its lines are not indented, as the cases of a `switch` may not be.
    is_flat: bool,
    /// Where its header ends, as far as that is known. That is the opener, a keyword such as `then`, or
    /// the first brackets after a keyword, as in `function f(x)`.
    header_end: usize,
    /// The index of the first token that is too far left to be in it.
    outside: Option<usize>,
}

impl Nesting<'_> {
    /// Takes `token`, and gives the block that it closes, if it does.
    #[inline]
    fn follow(&mut self, token: &Seen) -> Option<(Open, Block)> {
        if token.gap == Gap::Line {
            self.indentation = token.indentation;
        }
        match self.pairs.follow(&mut self.open, token.kind, token.span) {
            Effect::Opens => {
                self.blocks.push(Block { indentation: self.indentation, ..Block::default() })
            }
            Effect::Closes(open) => {
                let block = self.blocks.pop()?;
                // After a condition of several lines, `{` belongs to the first of them.
                self.indentation = self.indentation.min(block.indentation);
                return Some((open, block));
            }
            Effect::Nothing => {}
        }
        None
    }
}

/// The opener that has lost its closer, given the `tokens` from the innermost opener that is still open
/// at an error. They need not go as far as the error.
#[inline]
pub(super) fn lost_closer(pairs: &Pairs, dividers: &[u32], tokens: &[Seen]) -> Option<Lost> {
    let mut nesting = Nesting { pairs, open: Vec::new(), blocks: Vec::new(), indentation: 0 };
    let mut in_flat_block = None;
    let lost = |open, index: usize| Lost {
        open,
        after: tokens[index - 1].span.end,
        before: tokens[index].span.start,
    };
    for (index, token) in tokens.iter().enumerate() {
        let starts_line = token.gap == Gap::Line;
        if let (Some(open), Some(block), true) =
            (nesting.open.last(), nesting.blocks.last_mut(), starts_line)
        {
            let is_level = token.indentation == block.indentation;
            let follows_header = tokens[index - 1].span.end == block.header_end.max(open.span.end);
            block.is_flat |= is_level && follows_header && token.kind != open.closer;
            let belongs =
                block.is_flat || token.kind == open.closer || dividers.contains(&token.kind);
            if token.indentation < block.indentation || is_level && !belongs {
                block.outside.get_or_insert(index);
            }
        }
        let closed = nesting.follow(token);
        if let (Some(open), Some(block)) = (nesting.open.last(), nesting.blocks.last_mut()) {
            let is_bracket = |open: &Open| open.span.range().len() == 1;
            let ends_parameters = closed.is_some_and(|it| is_bracket(&it.0) && !is_bracket(open));
            let is_keyword =
                dividers.contains(&token.kind) || pairs.is_second(open.opener, token.kind);
            if block.outside.is_none() && (is_keyword || ends_parameters && block.header_end == 0) {
                block.header_end = token.span.end;
            }
        }
        let Some((open, block)) = closed.filter(|_| starts_line) else { continue };
        let mut around = nesting.open.iter().zip(&nesting.blocks);
        let owner = around.rfind(|(outer, it)| {
            outer.closer == open.closer && it.indentation == token.indentation
        });
        match owner {
            Some(_) if token.indentation < block.indentation => {
                return Some(lost(open, block.outside?));
            }
            // The closer of a block that is not indented looks just right for one inside it.
            Some((_, owner)) if owner.is_flat => {
                in_flat_block = in_flat_block.or(block.outside.map(|index| lost(open, index)));
            }
            _ => {}
        }
    }
    // The rejected token may have closed the first block, and opened one of its own.
    let open = *nesting.open.first().filter(|open| open.span == tokens[0].span)?;
    let block = nesting.blocks[0];
    block.outside.map(|index| lost(open, index)).or(in_flat_block)
}

/// The closers among `tokens` that seem to be too many. `open` are the openers before the first
/// token, each with its indentation. The last token is the one that the parser has rejected.
#[inline]
pub(super) fn surplus_closers(
    pairs: &Pairs,
    open: &[(Open, usize)],
    tokens: &[Seen],
) -> Vec<Surplus> {
    let blocks = open.iter().map(|it| Block { indentation: it.1, ..Block::default() }).collect();
    let mut nesting =
        Nesting { pairs, open: open.iter().map(|it| it.0).collect(), blocks, indentation: 0 };
    let mut found = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        let indentation =
            if token.gap == Gap::Line { token.indentation } else { nesting.indentation };
        let is_surplus = match nesting.follow(token) {
            Some((_, block)) => indentation > block.indentation,
            None => index + 1 == tokens.len() && pairs.is_closer(token.kind),
        };
        if is_surplus && token.gap != Gap::Line {
            // Within a line, only a closer that is doubled stands out.
            let is_doubled = tokens[..index].last().is_some_and(|it| it.kind == token.kind);
            found.extend(is_doubled.then_some(Surplus { closer: index, sign: Sign::Stray }));
        } else if is_surplus {
            let is_deeper = |it: &&Seen| it.indentation > token.indentation;
            let length = tokens[..index].iter().rev().take_while(is_deeper).count();
            let above = &tokens[..index - length];
            let header = &above[above.iter().rposition(|it| it.gap == Gap::Line).unwrap_or(0)..];
            let change = |it: &Seen| {
                i32::from(pairs.openers(token.kind).any(|opener| opener == it.kind))
                    - i32::from(it.kind == token.kind)
            };
            let is_opened =
                header.iter().skip_while(|it| it.kind == token.kind).map(change).sum::<i32>() > 0;
            let sign = match length {
                0 => Sign::Stray,
                _ if is_opened => Sign::Taken,
                _ => Sign::Unopened(index - length),
            };
            found.push(Surplus { closer: index, sign });
        }
    }
    found
}
