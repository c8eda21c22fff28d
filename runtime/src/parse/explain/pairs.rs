//! Finds the brackets and keywords, such as `(` and `if`, that are waiting for their closer.

use alloc::vec::Vec;

use crate::Span;
use crate::parse::driver::Stack;
use crate::parse::frame::upright;
use crate::parse::hints::Pair;
use crate::parse::tables::LrTables;
use crate::parse::text::{Skimmer, Text};

/// How far down the stack an opener is looked for, and how many are.
const DEEPEST: usize = 4096;
const MOST_OPEN: usize = 32;

/// An opener that is not closed yet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Open {
    pub(crate) opener: u32,
    pub(crate) closer: u32,
    /// The second opener that may still follow as a part of this one, or 0.
    second: u32,
    pub(crate) span: Span,
}

/// What a token does to the openers before it.
pub(crate) enum Effect {
    Opens,
    Closes(Open),
    Nothing,
}

/// The pairs of one parser.
pub(crate) struct Pairs {
    all: Vec<Pair>,
    /// It has the [`bit`] of each token in a pair, and so rules out most others at once.
    members: u64,
}

#[inline]
fn bit(token: u32) -> u64 {
    1 << (token % 64)
}

impl Pairs {
    pub(crate) fn of(tables: &LrTables<'_>) -> Self {
        let all: Vec<Pair> = match tables.hints.pairs {
            [] => tables.brackets.iter().map(|&[opener, closer]| [opener, 0, closer]).collect(),
            pairs => pairs.to_vec(),
        };
        Self { members: all.iter().flatten().fold(0, |set, &token| set | bit(token)), all }
    }

    pub(crate) fn is_opener(&self, token: u32) -> bool {
        self.all.iter().any(|pair| pair[0] == token)
    }

    /// Whether `token` can be a part of `opener`, as `do` is of `while`.
    #[inline]
    pub(crate) fn is_second(&self, opener: u32, token: u32) -> bool {
        token != 0 && self.all.iter().any(|pair| pair[..2] == [opener, token])
    }

    /// Whether `token` is any part of a pair.
    #[inline]
    pub(crate) fn has(&self, token: u32) -> bool {
        self.members & bit(token) != 0 && self.all.iter().any(|pair| pair.contains(&token))
    }

    pub(crate) fn is_closer(&self, token: u32) -> bool {
        self.openers(token).next().is_some()
    }

    /// The tokens that `closer` closes.
    pub(crate) fn openers(&self, closer: u32) -> impl Iterator<Item = u32> {
        self.all.iter().filter(move |pair| pair[2] == closer).map(|pair| pair[0])
    }

    /// Brings `open`, whose innermost opener is last, past one more token.
    #[inline]
    pub(crate) fn follow(&self, open: &mut Vec<Open>, token: u32, span: Span) -> Effect {
        match self.members & bit(token) {
            0 => Effect::Nothing,
            _ => self.follow_member(open, token, span),
        }
    }

    fn follow_member(&self, open: &mut Vec<Open>, token: u32, span: Span) -> Effect {
        match open.last_mut() {
            Some(&mut last) if last.closer == token => {
                open.pop();
                return Effect::Closes(last);
            }
            Some(last) if last.second == token && token != 0 => last.second = 0,
            _ => {
                if let Some(&[opener, second, closer]) = self.all.iter().find(|it| it[0] == token) {
                    open.push(Open { opener, closer, second, span });
                    return Effect::Opens;
                }
            }
        }
        Effect::Nothing
    }

    /// The innermost openers on `stack`, the outermost of them first.
    pub(crate) fn on_stack(&self, tables: &LrTables<'_>, stack: &Stack) -> Vec<Open> {
        let mut above = stack.target;
        let frames = stack.frames()[1..].iter().rev().filter_map(|frame| {
            let symbol = tables.symbols.get(core::mem::replace(&mut above, frame.state) as usize)?;
            Some((*symbol, frame.span))
        });
        // The tokens that a GLR parser has taken while it is split are not on the stack yet.
        let waiting = stack.frontier().map_or(&[][..], |frontier| &frontier.tokens);
        let symbols = waiting.iter().rev().map(|token| (token.kind, token.span)).chain(frames);
        let paired =
            symbols.take(DEEPEST).filter(|it| self.is_opener(it.0) || self.is_closer(it.0));
        let tokens = Vec::from_iter(paired.take(MOST_OPEN));
        let mut open = Vec::new();
        for &(token, span) in tokens.iter().rev() {
            self.follow(&mut open, token, upright(span));
        }
        open
    }

    /// Whether the text from `start` on has a closer for each of `open` that is like the innermost.
    pub(crate) fn are_closed_later(
        &self,
        tables: &LrTables<'_>,
        open: &[Open],
        text: &dyn Text,
        mut start: usize,
    ) -> bool {
        let skimmer = Skimmer::new(text, tables.hints);
        let (Some(mut skimmer), Some(innermost)) = (skimmer, open.last()) else { return false };
        let mut left = open.iter().filter(|it| it.closer == innermost.closer).count();
        let (from, mut later) = (start, Vec::new());
        while let Some((token, span)) = skimmer.next(start) {
            // The limit grows with the text that is passed, so backing up cannot make this quadratic.
            (start, skimmer.limit) = (span.end, 8 * (span.end - from) + (1 << 20));
            if token == innermost.closer && later.is_empty() {
                left -= 1;
                if left == 0 {
                    return true;
                }
            } else if token == innermost.closer
                || self.openers(innermost.closer).any(|it| it == token)
            {
                self.follow(&mut later, token, span);
            }
        }
        false
    }
}
