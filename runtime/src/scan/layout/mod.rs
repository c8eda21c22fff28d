//! Turns the indentation of lines into tokens, for a spec that has `%indent`.
//!
//! This is a filter on the tokens that the scanner's rules give, and it has two stages. [`Lines`]
//! measures each line, which depends on the text alone. [`Blocks`] decides what the line breaks
//! and the widths mean, which depends on the tokens that were taken before. Repair runs the first
//! stage once, and the second for each edit that it tries. `README.md` explains the design.

mod blocks;
mod lines;

pub(crate) use blocks::{Blocks, Next};
pub(crate) use lines::{Lexeme, Line, Lines};

use crate::token::END;
use crate::{Error, Span, Token};

/// The tokens that `%indent` and `%brackets` name.
#[derive(Clone, Copy, Debug)]
pub struct IndentTables<'t> {
    /// What a rule gives for a line break.
    pub newline: u32,
    /// The token that opens a block.
    pub indent: u32,
    /// The token that closes a block.
    pub dedent: u32,
    /// For each token up to the last bracket: 1 if it opens one, -1 if it closes one, or else 0.
    pub brackets: &'t [i8],
}

impl IndentTables<'_> {
    #[inline(always)]
    fn bracket(&self, token: u32) -> i32 {
        self.brackets.get(token as usize).map_or(0, |&change| change.into())
    }
}

/// All that a scanner remembers for `%indent`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Layout {
    pub(crate) lines: Lines,
    pub(crate) blocks: Blocks,
    /// A token that is scanned, and waits for the INDENT or the DEDENTs before it to be given.
    held: Option<Lexeme>,
}

/// Offsets are not compared, so an edit of the input before them makes no difference.
impl PartialEq for Layout {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        let held =
            |layout: &Self| layout.held.map(|it| (it.token.kind, it.line.map(|it| it.width)));
        (self.lines.has_token, &self.blocks, held(self))
            == (other.lines.has_token, &other.blocks, held(other))
    }
}

impl Layout {
    /// Whether the line has had a token, and nothing waits to be given.
    #[inline]
    pub(crate) fn is_inside_line(&self) -> bool {
        self.lines.has_token && self.held.is_none()
    }

    /// Whether a token of the rules waits to be given.
    #[inline]
    pub(crate) fn holds_token(&self) -> bool {
        self.held.is_some()
    }

    /// Takes the next token of the rules, and returns whether it can be given at once. If not,
    /// [`release`](Self::release) has what there is to give. No token may be held.
    #[inline(always)]
    pub(crate) fn admit(
        &mut self,
        tables: &IndentTables<'_>,
        token: Token<u32>,
        input: &[u8],
    ) -> bool {
        if self.lines.has_token && token.kind != tables.newline && token.kind != END {
            self.blocks.take(tables, token.kind, None);
            return true;
        }
        match self.lines.see(tables, token, input) {
            Some(lexeme) if self.blocks.lets_through(tables, lexeme) => {
                self.blocks.take(tables, token.kind, lexeme.line);
                return true;
            }
            Some(lexeme) => self.held = Some(lexeme),
            None => {}
        }
        false
    }

    /// The next token, unless the rules must give another first. The span of an error counts from
    /// `base`. The tokens are balanced at the end of the input unless a parser is there to report
    /// a bracket that is still open.
    #[inline(always)]
    pub(crate) fn release(
        &mut self,
        tables: &IndentTables<'_>,
        base: usize,
        has_parser: bool,
    ) -> Option<Result<Token<u32>, Error>> {
        let lexeme = self.held?;
        let takes = |token| !has_parser && token == tables.newline;
        let token = match self.blocks.look(tables, lexeme, takes) {
            Next::Dropped => {
                self.held = None;
                return None;
            }
            Next::Itself => self.held.take()?.token,
            Next::Before(token) => token,
            Next::Fault(fault, Span { start, end }) => {
                self.blocks.settle(lexeme.line);
                return Some(Err(fault.at(Span { start: base + start, end: base + end })));
            }
        };
        self.blocks.take(tables, token.kind, lexeme.line);
        Some(Ok(token))
    }

    /// Takes note of a token that a parser was given from outside, so that its own scanner can go
    /// on after that token.
    #[inline]
    pub(crate) fn follow(&mut self, tables: &IndentTables<'_>, token: Token<u32>, input: &[u8]) {
        let line = match token.kind == tables.indent || token.kind == tables.dedent {
            true => Some(self.lines.measure(token.span.end, input)),
            false => self.lines.see(tables, token, input).and_then(|lexeme| lexeme.line),
        };
        self.blocks.take(tables, token.kind, line);
    }
}
