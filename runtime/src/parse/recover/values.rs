//! Keeps track of which symbols have a value, so that no action reads one that is missing.
//!
//! A token that repair inserts has no value. A rule that needs a missing value does not run, and
//! has no value either. All other actions run. Wherever a symbol is left without a value, its
//! `%placeholder` gives it one. In a grammar with placeholders, a rule whose action fails is
//! treated in the same way, and the error is recorded.

use core::mem::{swap, take};

use alloc::vec::Vec;

use crate::Span;
use crate::error::Failure;
use crate::parse::actions::{Actions, Reduction};
use crate::parse::frame::{UNKNOWN_START, upright};
use crate::parse::glr_actions::GlrActions;
use crate::parse::graph::{forest::Forest, survey::Survey};
use crate::parse::partial::Partly;
use crate::parse::tables::{Action, LrTables};
use crate::token::ERROR;

/// Stands between the driver and the actions while one token is fed.
pub(super) struct Values<'a> {
    pub(super) actions: &'a mut dyn Actions,
    pub(super) tables: &'a LrTables<'a>,
    /// For each frame: its symbol, if that has a value.
    pub(super) symbols: &'a mut Vec<Option<u32>>,
    /// How many of the lowest frames are known not to shift `error`.
    pub(super) frames_without_error: &'a mut usize,
    /// Whether any symbol has been left without a value so far.
    pub(super) has_lacked: &'a mut bool,
    /// Whether the token is made up.
    pub(super) inserted: bool,
    /// Whether the token is shifted or cleared.
    pub(super) consumed: bool,
}

impl Values<'_> {
    /// Whether all the values are there that the actions need for `reduction`.
    #[inline]
    fn can_run(&self, reduction: &Reduction<'_>) -> bool {
        let needs = self.actions.needs(reduction.step.rule);
        // Bit 63 reaches no further down than the rule does.
        let reach = (64 - needs.leading_zeros()).max(reduction.step.length) as usize;
        (0..reach).all(|depth| needs >> depth.min(63) & 1 == 0 || reduction.has(depth))
    }

    #[inline]
    fn push(&mut self, symbol: u32, has_value: bool) {
        *self.has_lacked |= !has_value;
        self.symbols.push(has_value.then_some(symbol));
    }

    fn tell_tree(&mut self, tell: impl FnOnce(&mut dyn Actions)) {
        if let Some(tree) = self.actions.tree() {
            tell(tree);
        }
    }

    /// Runs as much of the rule as can run.
    #[inline]
    fn run(&mut self, reduction: &mut Reduction<'_>) -> Result<Partly, Failure> {
        let can_run = self.can_run(reduction);
        let mut outcome = Partly::Untouched;
        if !can_run || reduction.control.conditions.goes_on {
            outcome = self.actions.reduce_partly(reduction)?;
        }
        if can_run && outcome == Partly::Untouched {
            return self.actions.reduce(reduction).map(|()| Partly::Value);
        }
        self.tell_tree(|tree| _ = tree.reduce(reduction));
        Ok(outcome)
    }

    /// Whether the parse goes on with the next reduction, although the action of this one has
    /// failed. After `YYERROR` it does only if there is no `error` rule to take over.
    #[inline]
    fn goes_on(&mut self, reduction: &mut Reduction<'_>) -> bool {
        if !reduction.control.conditions.goes_on || reduction.control.aborted {
            return false;
        }
        if take(&mut reduction.control.raised) && self.tables.has_error_rules {
            let (step, frames) = (reduction.step, &reduction.frames[..reduction.depth]);
            let below = frames.len() - step.length as usize;
            let state = frames.get(below).map_or(step.state, |frame| frame.state);
            // The first frame has no state.
            let unknown = frames[..below].iter().skip((*self.frames_without_error).max(1));
            let shifts = |state| matches!(self.tables.action(state, ERROR), Action::Shift(_));
            reduction.control.raised = unknown.map(|it| it.state).chain([state]).rev().any(shifts);
            if !reduction.control.raised {
                *self.frames_without_error = below;
            }
        }
        !reduction.control.raised
    }
}

impl Actions for Values<'_> {
    #[inline]
    fn shift(&mut self, token: u32, span: Span) {
        self.consumed = true;
        // A GLR parser may shift earlier tokens while this one is fed, so `inserted` cannot tell.
        let has_value = if is_made_up(token, span) {
            self.tell_tree(|tree| _ = tree.insert(token));
            self.actions.insert(token)
        } else if self.actions.has_failed(span) {
            self.tell_tree(|tree| tree.shift(token, span));
            false
        } else {
            self.actions.shift(token, span);
            true
        };
        let has_value = has_value || self.actions.placeholder(token, upright(span));
        self.push(token, has_value);
    }

    #[inline]
    fn reduce(&mut self, reduction: &mut Reduction<'_>) -> Result<(), Failure> {
        let rule = self.symbols.len() - reduction.step.length as usize;
        *self.frames_without_error = rule.min(*self.frames_without_error);
        swap(self.symbols, &mut reduction.control.values);
        let outcome = self.run(reduction);
        swap(self.symbols, &mut reduction.control.values);
        let outcome = match outcome {
            Ok(outcome) => outcome,
            Err(cause) if self.goes_on(reduction) => {
                reduction.control.report(reduction.whole(), cause);
                self.tell_tree(|tree| _ = tree.reduce(reduction));
                Partly::NoValue
            }
            Err(cause) => {
                // After `YYERROR` the parse may go on, without the symbols of the rule.
                let dropped = if reduction.control.raised { reduction.step.length } else { 0 };
                self.tell_tree(|tree| (0..dropped).for_each(|_| tree.discard(ERROR)));
                return Err(cause);
            }
        };
        if outcome == Partly::Untouched {
            let symbols = self.symbols[rule..].iter().rev().flatten();
            symbols.for_each(|&symbol| self.actions.discard(symbol));
        }
        let symbol = reduction.step.symbol;
        let has_value =
            outcome == Partly::Value || self.actions.placeholder(symbol, reduction.whole());
        self.symbols.truncate(rule);
        self.push(symbol, has_value);
        Ok(())
    }

    #[inline]
    fn classify(&mut self, token: u32, span: Span) -> u32 {
        if self.inserted { token } else { self.actions.classify(token, span) }
    }

    #[inline]
    fn delete(&mut self, token: u32, span: Span) {
        self.consumed = true;
        if !is_made_up(token, span) {
            self.actions.delete(token, span);
        }
    }

    #[inline]
    fn discard(&mut self, symbol: u32) {
        self.actions.discard(symbol);
    }

    #[inline]
    fn glr(&mut self) -> Option<&mut dyn GlrActions> {
        self.actions.glr()?;
        Some(self)
    }
}

#[inline]
fn is_made_up(token: u32, span: Span) -> bool {
    token == ERROR || span.start == UNKNOWN_START
}

/// The place on a shelf of a value that is missing.
const NOWHERE: usize = usize::MAX;

impl GlrActions for Values<'_> {
    #[inline]
    fn holds(&mut self, rule: u32, spans: &[Span]) -> bool {
        self.actions.glr().is_none_or(|actions| actions.holds(rule, spans))
    }

    #[inline]
    fn runs_merges(&mut self) -> bool {
        self.actions.glr().is_some_and(|actions| actions.runs_merges())
    }

    /// If only one of the readings has a value, the symbol gets that.
    #[inline]
    fn merge(&mut self, rule: u32) {
        let [second, first] = [(); 2].map(|()| self.symbols.pop().flatten());
        if let Some(actions) = first.and(second).and(self.actions.glr()) {
            actions.merge(rule);
        }
        self.symbols.push(first.or(second));
    }

    #[inline]
    fn shelve(&mut self, symbol: u32) -> usize {
        let actions = self.symbols.pop().flatten().and(self.actions.glr());
        actions.map_or(NOWHERE, |actions| actions.shelve(symbol))
    }

    #[inline]
    fn unshelve(&mut self, symbol: u32, place: usize, is_last: bool) -> bool {
        let actions = self.actions.glr().filter(|_| place != NOWHERE);
        self.symbols.push(actions.is_some().then_some(symbol));
        actions.is_none_or(|actions| actions.unshelve(symbol, place, is_last))
    }

    #[inline]
    fn observe(&mut self, forest: Forest<'_>, survey: &Survey, roots: &[u32], moves: usize) {
        if let Some(actions) = self.actions.glr() {
            actions.observe(forest, survey, roots, moves);
        }
    }
}
