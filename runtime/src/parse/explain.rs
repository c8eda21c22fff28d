//! A stack and the token that it rejects in, a syntax error out.

use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::driver::Stack;
use super::probe::Prober;
use super::tables::ParseTables;
use crate::error::{Stray, Syntax};
use crate::token::{END, UNMATCHED};
use crate::{Error, Input, Span, Token};

/// How far down the stack an opening bracket is looked for.
const DEEPEST_BRACKET: usize = 4096;

/// Gives the start of the unmatched input at an offset.
pub(crate) type Strays<'a> = &'a dyn Fn(usize) -> Option<Stray>;

pub(crate) fn strays(input: &(impl Input + ?Sized)) -> impl Fn(usize) -> Option<Stray> {
    |offset| Stray::at(input, offset)
}

/// `stack` must be as it was when `token` arrived.
#[cold]
pub(crate) fn syntax_error(
    tables: &ParseTables<'_>,
    stack: &Stack,
    token: Token<u32>,
    strays: Strays<'_>,
) -> Error {
    let expected = Prober::new(tables, stack).expected();
    let ends_something =
        token.kind == END || tables.brackets.iter().any(|pair| pair[1] == token.kind);
    let unclosed = open_bracket(tables, stack)
        .filter(|(closer, _)| {
            ends_something || token.kind != UNMATCHED && expected.contains(closer)
        })
        .filter(|&(closer, _)| closer != token.kind)
        .map(|(_, span)| span);
    let expected =
        expected.iter().flat_map(|&token| [tables.names[token as usize], "\n"]).collect();
    Error::syntax(
        token.span,
        Syntax { found: name(tables, token, strays), expected, unclosed, repair: Vec::new() },
    )
}

pub(crate) fn name(tables: &ParseTables<'_>, token: Token<u32>, strays: Strays<'_>) -> String {
    match strays(token.span.start) {
        Some(stray) if token.kind == UNMATCHED => stray.to_string(),
        _ => tables.names[token.kind as usize].into(),
    }
}

/// The innermost bracket that is open: the token that would close it, and where it stands.
fn open_bracket(tables: &ParseTables<'_>, stack: &Stack) -> Option<(u32, Span)> {
    let mut state = stack.target;
    let mut closed = 0usize;
    for frame in stack.frames()[1..].iter().rev().take(DEEPEST_BRACKET) {
        let symbol = tables.symbols[state as usize];
        if let Some(&[_, closer]) = tables.brackets.iter().find(|pair| pair[0] == symbol) {
            match closed.checked_sub(1) {
                Some(rest) => closed = rest,
                None => return Some((closer, frame.span)),
            }
        } else if tables.brackets.iter().any(|pair| pair[1] == symbol) {
            closed += 1;
        }
        state = frame.state;
    }
    None
}
