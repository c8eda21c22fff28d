//! The trait by which a generated parser gives the runtime its tables, its scanner and its actions.

use super::actions::Actions;
use super::cursor::Cursor;
use super::driver::handover::GlrEngine;
use super::frame::Frame;
use super::tables::{LrTables, ParseTables};
use crate::Input;
use crate::error::Failure;
use crate::scan::state::Matched;
use crate::scan::tables::Dfa;
use crate::token::UNMATCHED;

/// A generated parser with its scanner. `K` is its `Kind`.
pub trait Grammar<'input, K>: Actions {
    /// `str` or `[u8]`.
    type Input: Input + ?Sized + 'static;
    /// A typed token with its value.
    type Value;
    /// The scanner's automaton.
    type Dfa: Dfa + Default;
    /// The parser's automaton.
    const TABLES: &'static ParseTables<'static>;
    /// What the driver reads. A format that has more tables overrides this. A file of format 1 does
    /// not say which actions its scanner can notice, so that may be any.
    const LR_TABLES: &'static LrTables<'static> =
        &LrTables::new(Self::TABLES).with_noticed(if Self::READS_AHEAD { Some(&[]) } else { None });
    /// Whether the scanner may run before a reduction that needs no token: it runs no code, cannot
    /// fail, and no action changes what it gives.
    const READS_AHEAD: bool = false;

    /// The engine of a GLR parser, whose `LR_TABLES` must have the tables for it.
    #[inline(always)]
    fn glr_engine() -> Option<GlrEngine> {
        None
    }

    /// Whether its states are compiled, so that it has the two functions below.
    const IS_COMPILED: bool = false;

    /// Whether compiled code can go on from `state`.
    fn has_entry(_state: u32) -> bool {
        false
    }

    /// Runs compiled code from `target`. The first of `frames` is the top of the stack. It gives the
    /// nonterminal that it has pushed, or `None` if it hands over.
    fn enter(
        &mut self,
        _: &mut Cursor<'input, Self::Input>,
        _frames: &mut [Frame],
        _target: u32,
    ) -> Option<u32> {
        None
    }

    /// Runs a scanner action, which gives a token's number or nothing.
    fn scan(
        &mut self,
        action: u32,
        matched: &mut Matched<'_, 'input, Self::Input>,
    ) -> Result<Option<u32>, Failure>;

    /// Keeps a value until its token is shifted or deleted, and returns the token's number.
    fn hold(&mut self, _value: Self::Value) -> u32 {
        UNMATCHED
    }

    /// Whether `token` must come with a value.
    fn has_type(_token: u32) -> bool {
        false
    }
}
