//! A stack and the token that it rejects in, a syntax error out.

use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::driver::Stack;
use super::probe::{Probe, Prober};
use super::tables::ParseTables;
use crate::error::{Stray, Syntax};
use crate::token::{END, UNMATCHED};
use crate::{Error, Input, Span, Token};

/// How far down the stack an opening bracket is looked for.
const DEEPEST_BRACKET: usize = 4096;
/// How many brackets in a row may be taken to be unclosed.
const MOST_UNCLOSED: usize = 8;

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
    by_prober(Prober::new(tables, stack), stack, token, strays)
}

/// The same, given a prober of `stack`.
pub(crate) fn by_prober(
    mut prober: Prober<'_>,
    stack: &Stack,
    token: Token<u32>,
    strays: Strays<'_>,
) -> Error {
    let tables = prober.tables;
    let expected = prober.expected().into_iter();
    let syntax = Syntax {
        found: name(tables, token, strays),
        expected: expected.flat_map(|token| [tables.names[token as usize], "\n"]).collect(),
        unclosed: unclosed(&mut prober, stack, token.kind),
        repair: Vec::new(),
        missing: Vec::new(),
    };
    Error::syntax(token.span, syntax)
}

pub(crate) fn name(tables: &ParseTables<'_>, token: Token<u32>, strays: Strays<'_>) -> String {
    match strays(token.span.start) {
        Some(stray) if token.kind == UNMATCHED => stray.to_string(),
        _ => tables.names[token.kind as usize].into(),
    }
}

/// The innermost open bracket, if `token` ends what is around it, or fits once brackets are closed.
fn unclosed(prober: &mut Prober<'_>, stack: &Stack, token: u32) -> Option<Span> {
    let tables = prober.tables;
    let mut open = open_brackets(tables, stack).peekable();
    let &(innermost, span) = open.peek()?;
    if token == END || tables.brackets.iter().any(|pair| pair[1] == token) {
        return (token != innermost).then_some(span);
    }
    let mut probe = Probe::default();
    prober.reset(&mut probe, 0);
    for (closer, _) in open.take(MOST_UNCLOSED) {
        if !prober.feed(&mut probe, closer).fits() {
            break;
        } else if prober.feed(&mut probe.clone(), token).fits() {
            return Some(span);
        }
    }
    None
}

/// The open brackets from the innermost out: the token that would close each, and where it stands.
fn open_brackets(tables: &ParseTables<'_>, stack: &Stack) -> impl Iterator<Item = (u32, Span)> {
    let (mut state, mut closed) = (stack.target, 0usize);
    stack.frames()[1..].iter().rev().take(DEEPEST_BRACKET).filter_map(move |frame| {
        let symbol = tables.symbols[core::mem::replace(&mut state, frame.state) as usize];
        closed += usize::from(tables.brackets.iter().any(|pair| pair[1] == symbol));
        let &[_, closer] = tables.brackets.iter().find(|pair| pair[0] == symbol)?;
        let is_open = closed == 0;
        closed = closed.saturating_sub(1);
        is_open.then_some((closer, frame.span))
    })
}
