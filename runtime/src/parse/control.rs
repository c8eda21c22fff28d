//! The state that grammar actions share with the scanner, the driver and recovery.

use alloc::vec::Vec;

use crate::Span;
use crate::error::Failure;
use crate::scan::state::ScanState;

/// What grammar actions can ask of the scanner and the driver.
#[derive(Debug, Default)]
pub struct Control {
    /// The scanner's start conditions.
    pub conditions: ScanState,
    /// An action may have changed what `%reclassify` says of the lookahead.
    pub reclassify: bool,
    /// `yyerrok`.
    pub error_ok: bool,
    /// `yyclearin`.
    pub clear_lookahead: bool,
    pub(crate) raised: bool,
    pub(crate) aborted: bool,
    /// While recovery reduces a rule: the symbol of each frame, if that has a value.
    pub(crate) values: Vec<Option<u32>>,
}

impl Control {
    /// `YYERROR`.
    pub fn raise(&mut self) -> Failure {
        self.raised = true;
        "syntax error".into()
    }

    /// `YYABORT`, in a grammar that goes on after other errors.
    #[inline]
    pub fn abort(&mut self) -> Failure {
        self.aborted = true;
        "the parse was aborted".into()
    }

    /// `yyerror`: records an error at `rule`, unless it has a place already.
    pub fn report(&mut self, rule: Span, cause: impl Into<Failure>) {
        self.conditions.reports.add(rule.end, rule.error(cause));
    }
}
