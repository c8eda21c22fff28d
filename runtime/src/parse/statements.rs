//! Does the plain statements of a grammar's actions, such as `BEGIN(RAW);`, for a parser that runs
//! no code: the interpreter, or one that builds a tree.

use super::control::Control;
use crate::error::Failure;

/// A plain statement of a grammar's action.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Statement {
    /// `BEGIN`.
    Begin(u32),
    /// `yy_push_state`.
    Push(u32),
    /// `yy_push_state`, if the scanner has a delimited condition.
    Open(u32),
    /// `yy_pop_state`.
    Pop,
    /// `yy_defer_state`.
    Defer(u32),
    /// `yy_push_deferred`.
    OpenDeferred,
    /// `yyerrok`.
    ErrorOk,
    /// `yyclearin`.
    ClearLookahead,
}

impl Statement {
    /// Whether it changes the start condition. The others matter only after a syntax error.
    #[inline]
    pub fn steers_scanner(self) -> bool {
        !matches!(self, Self::ErrorOk | Self::ClearLookahead)
    }
}

/// The type of [`run`].
pub(super) type Run = fn(&[(u32, Statement)], u32, &mut Control) -> Result<(), Failure>;

/// Does those of `all` that belong to `rule`, in order.
#[inline]
pub(super) fn run(
    all: &[(u32, Statement)],
    rule: u32,
    control: &mut Control,
) -> Result<(), Failure> {
    let first = all.partition_point(|entry| entry.0 < rule);
    for &(_, statement) in all[first..].iter().take_while(|entry| entry.0 == rule) {
        match statement {
            Statement::Begin(condition) => control.conditions.begin(condition),
            Statement::Push(condition) => control.conditions.push(condition),
            Statement::Open(condition) => control.conditions.open(condition),
            Statement::Pop => control.conditions.close()?,
            Statement::Defer(condition) => control.conditions.defer(condition),
            Statement::OpenDeferred => control.conditions.open_deferred(),
            Statement::ErrorOk => control.error_ok = true,
            Statement::ClearLookahead => control.clear_lookahead = true,
        }
    }
    Ok(())
}
