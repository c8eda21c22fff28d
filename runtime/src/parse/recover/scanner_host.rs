//! Starts recovery on the tokens of a scanner, which may depend on the parse.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use super::contextual::Contextual;
use super::queue::{Host, Takes};
use super::recover_in;
use crate::error::Failure;
use crate::parse::actions::{Actions, Control};
use crate::parse::driver::Stack;
use crate::parse::tables::LrTables;
use crate::parse::text::{Text, Whole};
use crate::scan::layout::{Lexeme, Lines};
use crate::scan::reader::Reader;
use crate::scan::state::{Decision, Matched, ScanState, Soft};
use crate::scan::tables::{Dfa, Outcome, TablesOnly};
use crate::{Error, Input, Span, Token};

/// A parser's actions with a scanner. `act` runs the scanner's actions.
///
/// The reader may have only a window of the input, from its `base` on. The offsets in the scanner's
/// state then count from there, and those that recovery sees from the start of the input.
pub(crate) struct ScannerHost<'a, 'input, A, D, I: ?Sized, F> {
    pub(crate) actions: &'a mut A,
    pub(crate) dfa: D,
    pub(crate) reader: Reader<'input, I>,
    pub(crate) act: F,
}

impl<'input, A: Actions, D: Dfa, I: Input + ?Sized, F> ScannerHost<'_, 'input, A, D, I, F>
where
    F: FnMut(&mut A, u32, &mut Matched<'_, 'input, I>) -> Result<Option<u32>, Failure>,
{
    /// The next token of the scanner's rules.
    #[inline(always)]
    pub(crate) fn next(&mut self, control: &mut Control) -> Result<Token<u32>, Error> {
        let token =
            self.reader.next_match(self.dfa, &mut control.conditions, |action, matched| {
                (self.act)(self.actions, action, matched)
            })?;
        Ok(Token { span: token.span.moved(self.reader.base), ..token })
    }

    /// As [`recover`](super::recover).
    pub(crate) fn recover(
        mut self,
        tables: &LrTables<'_>,
        stack: Stack,
        control: Control,
    ) -> (Vec<Error>, bool) {
        let (dfa, input) = (self.dfa, self.reader.input);
        let text = Whole::new(input, Some(dfa.tables()));
        recover_scanned(tables, (stack, control), &mut self, dfa, &text)
    }
}

/// As [`recover`](super::recover), for a `host` that scans with `dfa`.
pub(crate) fn recover_scanned<D: Dfa>(
    tables: &LrTables<'_>,
    (stack, control): (Stack, Control),
    host: &mut dyn Host,
    dfa: D,
    text: &dyn Text,
) -> (Vec<Error>, bool) {
    let dfa_tables = dfa.dfa_tables();
    if D::IS_CONTEXTUAL && (dfa_tables.indent.is_some() || dfa_tables.soft.is_some()) {
        recover_in::<()>(Some(&mut Contextual::new(dfa_tables)), tables, stack, control, host, text)
    } else {
        recover_in::<()>(None, tables, stack, control, host, text)
    }
}

impl<'input, A: Actions, D: Dfa, I: Input + ?Sized, F> Host for ScannerHost<'_, 'input, A, D, I, F>
where
    F: FnMut(&mut A, u32, &mut Matched<'_, 'input, I>) -> Result<Option<u32>, Failure>,
{
    fn actions(&mut self) -> &mut dyn Actions {
        self.actions
    }

    fn read(
        &mut self,
        control: &mut Control,
        _: &mut VecDeque<Token<u32>>,
    ) -> Result<Token<u32>, Error> {
        self.next(control)
    }

    fn preview(&mut self, state: &mut ScanState, position: &mut usize) -> Option<Token<u32>> {
        let (mut reader, tables) = (Reader::new(self.reader.input), self.dfa.dfa_tables());
        let Reader { base, edge, .. } = self.reader;
        (reader.position, reader.base, reader.edge) = (*position - base, base, edge);
        let token = reader.next_match(TablesOnly(self.dfa), state, |action, matched| match tables
            .preview(Outcome::Action(action))
        {
            Some(Outcome::Action(_)) => (self.act)(self.actions, action, matched),
            Some(Outcome::Token(token)) => Ok(Some(token)),
            Some(Outcome::Skip) => Ok(None),
            Some(Outcome::FirstByte) | None => Err("only code could tell".into()),
        });
        *position = base + reader.position;
        token.ok().map(|token| Token { span: token.span.moved(base), ..token })
    }

    fn see(&mut self, lines: &mut Lines, token: Token<u32>) -> Option<Lexeme> {
        let Some(tables) = &self.dfa.dfa_tables().indent else {
            return Some(Lexeme { token, line: None });
        };
        let Reader { input, base, .. } = self.reader;
        let in_window = Token { span: token.span.moved(base.wrapping_neg()), ..token };
        let line = lines.see(tables, in_window, input.as_ref())?.line;
        Some(Lexeme { token, line: line.map(|line| line.moved(base)) })
    }

    fn choose(&mut self, state: &ScanState, takes: Takes<'_>) -> (Decision, Span) {
        let Reader { input, base, .. } = self.reader;
        let takes = |it: Token<u32>| takes(self.actions.classify(it.kind, it.span.moved(base)));
        let decision = self.dfa.dfa_tables().choose(state.soft, input.as_ref(), takes);
        let Soft::Undecided { span, .. } = state.soft else { unreachable!("`choose` has checked") };
        let start = state.joined_start.unwrap_or(span.start);
        (decision, Span { start, end: decision.end }.moved(base))
    }
}
