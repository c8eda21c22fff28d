//! Makes the syntax error for a token that a parser has rejected, where no repair is looked for.
//! Recovery builds its own messages from the same parts.
//!
//! | Module | Job |
//! |---|---|
//! | [`words`] | What messages call each token |
//! | [`expected`] | The tokens that could have come instead, exactly and in few words |
//! | [`pairs`] | The brackets and keywords that are still open |
//! | [`unfinished`] | Strings and comments that are never closed |

pub(crate) mod expected;
pub(crate) mod pairs;
pub(crate) mod unfinished;
pub(crate) mod words;

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use expected::Expected;
use pairs::{Open, Pairs};
use unfinished::Unfinished;
use words::Words;

use super::driver::Stack;
use super::glr::simulate;
use super::hints::Example;
use super::simulate::{Memo, MemoRef, TableSimulator, VirtualStack};
use super::tables::LrTables;
use super::text::{Skimmer, Text, Whole};
use crate::error::{Syntax, expectation};
use crate::message::Message;
use crate::token::END;
use crate::{Error, Input, Span, Token};

/// How many openers in a row may be taken to be unclosed.
const MOST_UNCLOSED: usize = 8;

/// The error of an LR parser that stops at `token`. `stack` must be as it was when that arrived.
#[cold]
pub(crate) fn syntax_error(
    tables: &LrTables<'_>,
    stack: &Stack,
    memo: &mut Memo,
    token: Token<u32>,
    text: &dyn Text,
) -> Error {
    Error::syntax(rejected(tables, stack, memo, token, text, true))
}

/// What there is to say of `token` without a repair. If this `is_last`, it can afford to read the rest
/// of the input, to make sure that an opener has no closer there.
pub(crate) fn rejected(
    tables: &LrTables<'_>,
    stack: &Stack,
    memo: &mut Memo,
    token: Token<u32>,
    text: &dyn Text,
    is_last: bool,
) -> Syntax {
    let (mut simulator, mut start) =
        (TableSimulator::of(tables, stack, memo), VirtualStack::default());
    simulator.reset(&mut start, 0);
    let pairs = Pairs::of(tables);
    let open = pairs.on_stack(tables, stack);
    let unclosed = open.last().filter(|_| {
        token.kind == END
            || is_last
                && seems_unclosed(&mut simulator, &pairs, &open, token.kind)
                && !pairs.are_closed_later(tables, &open, text, token.span.start)
    });
    let (words, expected) = (Words::of(tables), Expected::after(&mut simulator, &start));
    let (headline, label) = (
        format!("unexpected {}", words.found(token, text)),
        expected.in_words(tables, unclosed.map(|it| it.closer)),
    );
    let mut syntax = Syntax::new(
        Message::new(headline, place(token, stack.end()), label),
        expected.names(words),
    );
    if let Some(unfinished) = is_last.then(|| unfinished(tables, stack, token, text)).flatten() {
        syntax.message = unfinished.message(unfinished.opener, words, text);
        syntax.lists_expected = false;
        return syntax;
    }
    if let Some(open) = unclosed {
        syntax.blame(open.span);
    }
    if let Some(example) = example(&mut simulator, &start, token.kind) {
        use_example(&mut syntax, example);
    }
    syntax
}

/// Where an error at `token` points, given where the token before it ends. The end of input is
/// blamed right there, and not after the blank lines and comments that may follow.
pub(crate) fn place(token: Token<u32>, previous_end: usize) -> Span {
    if token.kind == END { Span::at(previous_end) } else { token.span }
}

/// The grammar's own message for `token` after `stack`, if it has one.
pub(crate) fn example<'a>(
    simulator: &mut TableSimulator<'a>,
    stack: &VirtualStack,
    token: u32,
) -> Option<&'a Example<'a>> {
    let examples = Some(simulator.automaton.hints.examples).filter(|it| !it.is_empty())?;
    simulator.feed(&mut stack.clone(), token);
    let find =
        |token| examples.iter().find(|it| (it.state, it.token) == (simulator.last_state, token));
    find(token).or_else(|| find(END))
}

/// Puts the words of `example` in the place of ours.
pub(crate) fn use_example(syntax: &mut Syntax, example: &Example<'_>) {
    syntax.message.text = example.text.into();
    syntax.message.help = Some(example.help).filter(|it| !it.is_empty()).map(String::from);
    syntax.lists_expected = false;
}

/// Where `tokens` go wrong from the target `start`: the index of the rejected one, and the state
/// that rejects it. This is what an [`Example`] is known by.
#[inline]
pub fn rejecting_state(tables: &LrTables<'_>, start: u32, tokens: &[u32]) -> Option<(usize, u32)> {
    let (stack, mut memo, mut trial) =
        (Stack::new(start), Memo::default(), VirtualStack::default());
    let (memo, simulate) = (MemoRef::Exclusive(&mut memo), tables.glr.and(Some(simulate as _)));
    let mut simulator = TableSimulator::forking(tables, &stack, memo, simulate);
    simulator.reset(&mut trial, 0);
    let index = tokens.iter().position(|&token| !simulator.feed(&mut trial, token).fits())?;
    Some((index, simulator.last_state))
}

/// The error of a parser that has no LR stack. `names` are those of the tokens.
pub fn rejection<I: Input + ?Sized>(
    names: &[&str],
    mut token: Token<u32>,
    mut expected: Vec<u32>,
    input: &I,
) -> Error {
    expected.sort_unstable_by_key(|&token| (token == END, token));
    expected.dedup();
    token.span = place(token, input.as_ref().trim_ascii_end().len());
    let words = Words::from_names(names);
    let headline = format!("unexpected {}", words.found(token, &Whole::new(input, None)));
    let label = expectation(expected.iter().map(|&token| words.word(token)).collect());
    let message = Message::new(headline, token.span, label.unwrap_or_default());
    Error::syntax(Syntax::new(message, Expected::only(expected).names(words)))
}

/// The string or comment that starts at `token` or just before it, and is never closed.
fn unfinished(
    tables: &LrTables<'_>,
    stack: &Stack,
    token: Token<u32>,
    text: &dyn Text,
) -> Option<Unfinished> {
    let mut skimmer = Skimmer::new(text, tables.hints)?;
    // The `/` of `/*` may have been taken for a token, and the `*` too.
    let top = stack.frames()[1..].iter().rev().take(2);
    let recent = top.filter(|frame| !frame.span.is_empty() && frame.span.range().len() <= 2);
    let start = recent.map(|frame| frame.span.start).min().unwrap_or(token.span.start);
    let found = Unfinished::find(&mut skimmer, text, start, token.span.start)?;
    let is_certain =
        found.token.is_none() || tables.hints.is_junk(token.kind) || found.opener.range().len() > 1;
    (found.stop > token.span.start && is_certain).then_some(found)
}

/// Whether `token` ends what is around the innermost of `open`, or fits once some are closed.
fn seems_unclosed(
    simulator: &mut TableSimulator<'_>,
    pairs: &Pairs,
    open: &[Open],
    token: u32,
) -> bool {
    if pairs.is_closer(token) {
        return open.last().is_some_and(|innermost| innermost.closer != token);
    }
    let mut trial = VirtualStack::default();
    simulator.reset(&mut trial, 0);
    for open in open.iter().rev().take(MOST_UNCLOSED) {
        if !simulator.feed(&mut trial, open.closer).fits() {
            break;
        } else if simulator.feed(&mut trial.clone(), token).fits() {
            return true;
        }
    }
    false
}
