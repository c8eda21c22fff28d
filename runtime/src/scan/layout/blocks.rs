//! The second stage of `%indent`. It keeps the open brackets and blocks, and says which token comes
//! next.
//!
//! Asking changes nothing. The state changes only when a token is taken, inserted, deleted or
//! popped, so it always agrees with the parser's stack, whatever repair has done.

use core::cmp::Ordering::{Equal, Greater};

use alloc::vec::Vec;

use super::IndentTables;
use super::lines::{Lexeme, Line, Width};
use crate::token::END;
use crate::{Error, Span, Token};

/// The [`Block::widest`] of a block that repair has opened, until a line shows its width.
const UNKNOWN: u32 = u32::MAX;

/// An open block, or the whole input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
struct Block {
    width: Width,
    /// It is 0 until there is an error. After that nobody knows which lines were the wrong ones, so
    /// all lines from `width` up to this many columns belong to the block.
    widest: u32,
}

impl Block {
    /// The most columns that a line of the block may have.
    #[inline]
    fn reach(self) -> u32 {
        self.widest.max(self.width.columns)
    }
}

/// How much of a line has been taken.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Phase {
    /// Nothing, or only DEDENTs or an INDENT.
    #[default]
    Start,
    /// No more than that, but an error has put the line in the innermost block whatever its width.
    Settled,
    Inside,
}

/// What comes next, given the next token of the scanner's rules.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Next {
    /// That token.
    Itself,
    /// Whatever follows that token, which is a line break that ends nothing.
    Dropped,
    /// An INDENT, a DEDENT, or the NEWLINE that the last line lacks.
    Before(Token<u32>),
    /// An error in the blanks before that token.
    Fault(Fault, Span),
}

/// Why a line belongs to no block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fault {
    Between { outer: u32, found: u32, inner: u32 },
    Tabs,
}

impl Fault {
    #[cold]
    #[inline]
    pub(crate) fn at(self, span: Span) -> Error {
        match self {
            Self::Between { outer, found, inner } => span.error(alloc::format!(
                "this line's indentation matches no open block: \
                 it is {found}, and should be {outer} or {inner}"
            )),
            Self::Tabs => span.error(
                "this line's indentation mixes tabs and spaces differently from its block, \
                 so its meaning depends on the width of a tab",
            ),
        }
    }
}

/// The brackets and blocks that are open. It holds no offset, so an edit elsewhere leaves it equal.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Blocks {
    inner: Block,
    outer: Vec<Block>,
    /// It is never negative, and no input is long enough to make it overflow.
    brackets: i64,
    /// Whether there was an error inside the brackets that are open, so they may never be closed.
    is_suspect: bool,
    phase: Phase,
    /// The columns of the innermost block that ended before this line, until the line is entered.
    closed: u32,
}

impl Blocks {
    /// What comes next. `takes` says whether the parser can take a token. It is asked only about
    /// input that has an error.
    #[inline]
    pub(crate) fn look(
        &self,
        tables: &IndentTables<'_>,
        Lexeme { token, line }: Lexeme,
        mut takes: impl FnMut(u32) -> bool,
    ) -> Next {
        if token.kind == tables.newline {
            return if self.ends_line() { Next::Itself } else { Next::Dropped };
        }
        let Some(Line { after, blanks, width }) = line else { return Next::Itself };
        let before = |kind, span| Next::Before(Token { kind, span });
        let dedent = before(tables.dedent, Span::at(after));
        match (self.phase, token.kind == END) {
            (Phase::Inside, true) if self.brackets == 0 || takes(tables.newline) => {
                return before(tables.newline, Span::at(after));
            }
            // The line looks like the next statement. Unless a repair closes the brackets before it,
            // they would swallow all later lines, and each would have an error.
            (Phase::Inside, false)
                if self.is_suspect
                    && width.columns <= self.inner.reach()
                    && tables.bracket(token.kind) >= 0 =>
            {
                return before(tables.newline, Span::at(after));
            }
            (Phase::Start | Phase::Settled, true) if !self.outer.is_empty() => return dedent,
            (Phase::Start, false) => {}
            _ => return Next::Itself,
        }

        let (found, inner) = (width.columns, self.inner.width.columns);
        if found < inner {
            return match self.outer.last().map_or(0, |block| block.reach()) {
                outer if found <= outer => dedent,
                outer => Next::Fault(Fault::Between { outer, found, inner }, blanks),
            };
        }
        let indents = match (found.cmp(&inner), width.characters.cmp(&self.inner.width.characters))
        {
            (Equal, Equal) => false,
            (Greater, _) if self.inner.widest > 0 => {
                found > self.inner.widest || takes(tables.indent)
            }
            (Greater, Greater) => true,
            _ if self.inner.widest > 0 => false,
            _ => return Next::Fault(Fault::Tabs, blanks),
        };
        if indents { before(tables.indent, blanks) } else { Next::Itself }
    }

    /// How many blocks are open.
    #[inline]
    pub(crate) fn depth(&self) -> usize {
        self.outer.len()
    }

    /// Whether [`look`](Self::look) is sure to give [`Next::Itself`]. That is so at the end of most
    /// lines, and at the start of a line that stays in its block or goes on inside brackets.
    #[inline(always)]
    pub(super) fn lets_through(&self, tables: &IndentTables<'_>, lexeme: Lexeme) -> bool {
        match (lexeme.line, self.phase) {
            _ if lexeme.token.kind == tables.newline => self.ends_line(),
            _ if lexeme.token.kind == END => false,
            (Some(line), Phase::Start) => line.width == self.inner.width,
            _ => !self.is_suspect,
        }
    }

    /// Whether a line break would end a statement.
    #[inline(always)]
    fn ends_line(&self) -> bool {
        self.phase == Phase::Inside && self.brackets == 0
    }

    /// Whether an [ordinary](IndentTables::is_ordinary) token within a line would change nothing.
    #[inline(always)]
    pub(crate) fn is_steady(&self) -> bool {
        self.phase == Phase::Inside && self.closed == 0 && !self.is_suspect
    }

    /// Takes the token that [`look`](Self::look) gave for a lexeme with this `line`.
    #[inline(always)]
    pub(crate) fn take(&mut self, tables: &IndentTables<'_>, token: u32, line: Option<Line>) {
        if token == tables.newline {
            self.phase = Phase::Start;
        } else if token == tables.indent {
            self.open(Block { width: line.map_or(self.inner.width, |line| line.width), widest: 0 });
        } else if token == tables.dedent {
            self.close();
        } else if token != END {
            if let (Phase::Start, Some(Line { width, .. })) = (self.phase, line)
                && (width == self.inner.width || self.inner.widest == UNKNOWN)
            {
                // This line shows how wide the block is, should there have been any doubt.
                self.inner = Block { width, widest: 0 };
            }
            (self.phase, self.closed) = (Phase::Inside, 0);
            self.nest(tables.bracket(token));
        }
    }

    /// Puts `line` in the innermost block after an error at its start. The block is widened, so
    /// that the lines that agree with this one, or with those before it, give no further error.
    #[inline]
    pub(crate) fn settle(&mut self, line: Option<Line>) {
        let (Phase::Start | Phase::Settled, Some(Line { width, .. })) = (self.phase, line) else {
            return;
        };
        self.inner.widest = self.inner.reach().max(width.columns).max(self.closed);
        if self.outer.last().is_some_and(|outer| outer.reach() < width.columns) {
            self.inner.width = self.inner.width.min(width);
        }
        self.phase = Phase::Settled;
    }

    #[inline(always)]
    fn nest(&mut self, change: i32) {
        self.brackets = (self.brackets + i64::from(change)).max(0);
        self.is_suspect &= self.brackets > 0;
    }

    #[inline]
    fn open(&mut self, block: Block) {
        self.outer.push(core::mem::replace(&mut self.inner, block));
    }

    #[inline]
    fn close(&mut self) {
        self.closed = self.closed.max(self.inner.width.columns);
        self.inner = self.outer.pop().unwrap_or(self.inner);
    }
}

impl IndentTables<'_> {
    /// Whether `token` does to [`Blocks`] just what a name does.
    #[inline]
    pub(crate) fn is_ordinary(&self, token: u32) -> bool {
        self.bracket(token) == 0 && ![self.newline, self.indent, self.dedent, END].contains(&token)
    }
}

/// Recovery changes the tokens that the parser gets, and these keep the state in step with it.
impl Blocks {
    /// Takes a token that repair has put before the lexeme with this `line`.
    #[inline]
    pub(crate) fn insert(&mut self, tables: &IndentTables<'_>, token: u32, line: Option<Line>) {
        if token == tables.indent {
            self.open_unknown();
            // It may be the line before that is indented too far, and has set its block's width.
            if let [.., around, block] = &mut self.outer[..] {
                block.widest = block.reach();
                block.width.columns = block.width.columns.min(around.reach().saturating_add(1));
            }
        } else if token == tables.dedent {
            self.close();
            self.settle(line);
        } else {
            self.settle(line);
            self.take(tables, token, None);
        }
        self.is_suspect = self.brackets > 0;
    }

    /// Passes the token that [`look`](Self::look) gave, which the parser never gets. It opens and
    /// closes nothing. If it is a line break, the next line `joins` this one or starts as usual.
    #[inline]
    pub(crate) fn leave_out(
        &mut self,
        tables: &IndentTables<'_>,
        next: Next,
        lexeme: Lexeme,
        joins: bool,
    ) {
        self.is_suspect = self.brackets > 0;
        match next {
            // No line follows the end of the input, so only this makes way for the end itself.
            Next::Before(token) if lexeme.token.kind == END => self.take(tables, token.kind, None),
            // Only closing the suspect brackets gets a repair past their NEWLINE.
            Next::Before(token) if token.kind == tables.newline => self.is_suspect = joins,
            Next::Itself | Next::Dropped if lexeme.token.kind == tables.newline => {
                self.phase = if joins { self.phase } else { Phase::Start };
            }
            Next::Itself | Next::Dropped => {
                self.settle(lexeme.line);
                // A line of which repair leaves nothing is blank. A rule such as `error NEWLINE`
                // needs the end of the line all the same.
                let is_blank = joins && self.phase != Phase::Inside;
                self.phase = if is_blank { Phase::Start } else { Phase::Inside };
            }
            Next::Before(_) | Next::Fault(..) => self.settle(lexeme.line),
        }
    }

    /// Takes back a symbol that recovery has popped from the parser's stack.
    #[inline]
    pub(crate) fn pop(&mut self, tables: &IndentTables<'_>, symbol: u32) {
        if symbol == tables.indent {
            self.close();
            self.inner.widest = self.inner.reach().max(self.closed);
        } else if symbol == tables.dedent {
            self.open_unknown();
        }
        self.nest(-tables.bracket(symbol));
    }

    /// Opens a block that holds the next line, whatever its width.
    #[inline]
    fn open_unknown(&mut self) {
        let columns = self.inner.width.columns.saturating_add(1);
        self.open(Block { width: Width { columns, characters: 0 }, widest: UNKNOWN });
        self.phase = self.phase.max(Phase::Settled);
    }
}
