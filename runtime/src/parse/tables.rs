//! An LR automaton, as the driver reads it.
//!
//! A *target* is where a shift, a goto or a lookahead leads. Below `states` it is a state that
//! needs a lookahead. From there on it is a [`Step`], a reduction to make at once. A state that
//! can only reduce has no row: whatever leads to it leads straight to its step. This saves a
//! look-up, and such a reduction runs before the next token is read, as it does in yacc.
//!
//! Generated files fill in [`ParseTables`] as a struct literal, so it can never get another field.
//! Whatever a later format adds goes into [`LrTables`].

use super::control::Control;
use super::forks::GlrTables;
use super::hints::Hints;
use super::statements::{self, Statement};
use crate::error::Failure;
use crate::matrix::Matrix;

/// The action for a token that cannot come here.
pub const REJECT: u32 = action(0, false);
/// The action for the end of a whole sentence.
pub const ACCEPT: u32 = action(1, false);

/// The action that goes to `target`, with the lookahead or without it. Going to a state without it
/// stands for a chain of reductions that change nothing but the state; states 0 and 1 cannot be
/// reached so.
pub const fn action(target: u32, shifts: bool) -> u32 {
    target << 1 | shifts as u32
}

/// A reduction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Step {
    /// The rule's number.
    pub rule: u32,
    /// How many symbols it has.
    pub length: u32,
    /// The symbol on its left.
    pub symbol: u32,
    /// For an empty rule, the state that reduces it; a longer one finds its state on the stack. In
    /// tables for a trace, a step that stands for a state has that state.
    pub state: u32,
}

impl Step {
    /// A step, briefly.
    pub const fn new(rule: u32, length: u32, symbol: u32, state: u32) -> Self {
        Self { rule, length, symbol, state }
    }
}

/// The tables that every parser has. Symbols are numbered tokens first. Format 1 has frozen its
/// fields.
#[derive(Clone, Copy, Debug)]
pub struct ParseTables<'t> {
    /// The number of states; at least 2.
    pub states: u32,
    /// The number of tokens.
    pub tokens: u32,
    /// For a state and a token: an [`action`], [`ACCEPT`] or [`REJECT`].
    pub actions: Matrix<'t>,
    /// For a state and a nonterminal, counted from 0: a target.
    pub gotos: Matrix<'t>,
    /// The targets from `states` on.
    pub steps: &'t [Step],
    /// The first target of each start symbol.
    pub starts: &'t [u32],
    /// The symbol that leads into each state.
    pub symbols: &'t [u32],
    /// What messages call each token.
    pub names: &'t [&'t str],
    /// Opening and closing tokens.
    pub brackets: &'t [[u32; 2]],
    /// The tokens that repair would rather not insert, because their text matters. Sorted.
    pub valued: &'t [u32],
    /// Whether a rule is empty.
    pub has_empty_rules: bool,
    /// Whether a rule holds the `error` token.
    pub has_error_rules: bool,
    /// Whether resolved conflicts may leave a series of reductions that never ends. If so, every
    /// state has a row, so that there is always a lookahead to blame.
    pub may_loop: bool,
    /// Whether the grammar has `%reclassify`.
    pub reclassifies: bool,
    /// Whether grammar actions set the start condition, so that the scanner must not run ahead.
    pub steers_scanner: bool,
}

impl ParseTables<'_> {
    /// The step that `target` is, unless it is a state.
    #[inline(always)]
    pub(crate) fn step(&self, target: u32) -> Option<&Step> {
        self.steps.get((target as usize).wrapping_sub(self.states as usize))
    }

    #[inline(always)]
    pub(crate) fn goto(&self, state: u32, symbol: u32) -> u32 {
        self.gotos.get(state, symbol - self.tokens)
    }

    #[inline(always)]
    pub(crate) fn action(&self, state: u32, token: u32) -> Action {
        Action::of(self.actions.get(state, token))
    }

    /// The step that `target` must be.
    #[inline(always)]
    pub(crate) fn step_at(&self, target: u32) -> &Step {
        &self.steps[(target - self.states) as usize]
    }

    /// The state that `target` is, or that it stands for if it is the step of an empty rule.
    #[inline(always)]
    pub(crate) fn state_of(&self, target: u32) -> u32 {
        self.step(target).map_or(target, |step| step.state)
    }
}

/// All that the driver knows of a parser. Its fields are private, so it is free to grow.
#[derive(Clone, Copy, Debug)]
pub struct LrTables<'t> {
    base: ParseTables<'t>,
    /// The number of states and steps together.
    pub(crate) targets: usize,
    pub(crate) glr: Option<&'t GlrTables<'t>>,
    /// The plain statements that stand in for the actions, each with its rule. Sorted by rule.
    statements: &'t [(u32, Statement)],
    /// The function that does them. It is a pointer so that only a parser that has any links it.
    run_statements: Option<statements::Run>,
    pub(crate) hints: &'t Hints<'t>,
    /// The rules, in order, whose actions may change the tokens that follow. `None` stands for all.
    pub(crate) noticed: Option<&'t [u32]>,
}

impl<'t> LrTables<'t> {
    /// Gives every other field the value that is right for a file of format 1.
    pub const fn new(base: &ParseTables<'t>) -> Self {
        Self {
            base: *base,
            targets: base.states as usize + base.steps.len(),
            statements: &[],
            run_statements: None,
            glr: None,
            hints: &Hints::NONE,
            noticed: if base.steers_scanner || base.reclassifies { None } else { Some(&[]) },
        }
    }

    /// Adds what syntax errors read.
    #[inline]
    pub const fn with_hints(self, hints: &'t Hints<'t>) -> Self {
        Self { hints, ..self }
    }

    /// Says which rules have actions that may change the tokens that follow. `None` stands for all.
    #[inline]
    pub const fn with_noticed(self, noticed: Option<&'t [u32]>) -> Self {
        Self { noticed, ..self }
    }

    /// Has the driver do `statements`, for a parser whose actions do not run.
    #[inline]
    pub const fn with_statements(self, statements: &'t [(u32, Statement)]) -> Self {
        Self { statements, run_statements: Some(statements::run), ..self }
    }

    /// Does the plain statements of `rule`, if it has any.
    #[inline(always)]
    pub(crate) fn run_statements(&self, rule: u32, control: &mut Control) -> Result<(), Failure> {
        match self.run_statements {
            Some(run) => run(self.statements, rule, control),
            None => Ok(()),
        }
    }

    /// Makes them the tables of a GLR parser.
    #[inline]
    pub const fn with_glr(self, glr: &'t GlrTables<'t>) -> Self {
        Self { glr: Some(glr), ..self }
    }

    #[inline(always)]
    pub(crate) fn glr_tables(&self) -> &'t GlrTables<'t> {
        self.glr.expect("only a GLR parser is split")
    }

    /// Whether the driver has stopped at `target` because `token` needs a GLR parser there.
    #[inline]
    pub(crate) fn is_fork(&self, target: u32, token: u32) -> bool {
        self.glr.is_some_and(|glr| {
            target < glr.states && glr.actions.get(target, token) as usize >> 1 >= self.targets
        })
    }

    /// The first action of `state` on `token`, even if that is a fork.
    #[cfg(feature = "std")]
    #[inline]
    pub(crate) fn first_action(&self, state: u32, token: u32) -> Action {
        let Some(glr) = self.glr else { return self.action(state, token) };
        let cell = glr.actions.get(state, token);
        Action::of((cell as usize >> 1).checked_sub(self.targets).map_or(cell, |at| glr.forks[at]))
    }

    /// What the messages of a GLR parser call `symbol`.
    #[inline]
    pub(crate) fn symbol_name(&self, symbol: u32) -> &'t str {
        match symbol.checked_sub(self.tokens) {
            Some(nonterminal) => self.glr_tables().names[nonterminal as usize],
            None => self.base.names[symbol as usize],
        }
    }
}

impl<'t> core::ops::Deref for LrTables<'t> {
    type Target = ParseTables<'t>;

    #[inline(always)]
    fn deref(&self) -> &ParseTables<'t> {
        &self.base
    }
}

/// What a state does with a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// Takes the token, and goes to this target.
    Shift(u32),
    /// Goes to this target, and keeps the token as the lookahead.
    Reduce(u32),
    /// The input is a sentence.
    Accept,
    /// The token cannot come here.
    Reject,
}

impl Action {
    /// The action that a cell of the table stands for.
    #[inline(always)]
    pub(crate) fn of(cell: u32) -> Self {
        match cell >> 1 {
            target if cell & 1 == 1 => Self::Shift(target),
            target if cell > ACCEPT => Self::Reduce(target),
            _ if cell == ACCEPT => Self::Accept,
            _ => Self::Reject,
        }
    }
}
