//! Recognizes a string or a comment that is never closed, from the scanner's automaton alone.
//!
//! At `"abc` and a line break, the scanner reads on to the line break, finds no match, and backs up
//! to the quote. We repeat that walk. If it was in a state that takes almost any character, a
//! string or the like was under way. The shortest way from its last state to an accepting one
//! tells which token that was, and what text would have closed it.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::words::{Words, quoted};
use crate::Span;
use crate::message::Message;
use crate::parse::text::{Skimmer, Text};
use crate::scan::tables::{Cut, DEAD, ScanTables};
use crate::token::UNMATCHED;

/// The body of a string starts within so many bytes, as after `u8"` or `--[==[`.
const LONGEST_OPENER: usize = 8;
/// The most states to look through for a way to close it.
const MOST_STATES: usize = 64;

/// A match that the scanner began, and had to give up.
#[derive(Clone, Debug)]
pub(crate) struct Unfinished {
    /// What opens it.
    pub(crate) opener: Span,
    /// Where the scanner gave up.
    pub(crate) stop: usize,
    /// Whether a character within the line stopped it, and not the end of the line or the input.
    pub(crate) is_interrupted: bool,
    /// The token that it would have been. A comment has none.
    pub(crate) token: Option<u32>,
    /// The text that would close it.
    pub(crate) closer: String,
}

impl Unfinished {
    /// The first unfinished match that starts between `start` and `last`. A match must start at
    /// `start`.
    pub(crate) fn find(
        skimmer: &mut Skimmer<'_>,
        text: &dyn Text,
        mut start: usize,
        last: usize,
    ) -> Option<Self> {
        while start <= last && skimmer.steps <= skimmer.limit {
            let (walk, state) = skimmer.walk(start);
            // A scanner may have a rule for an unfinished string, with a token that the grammar lacks.
            let matched = if skimmer.is_proper(walk.accepted, start) { walk.end } else { start };
            if walk.reach > matched
                && let Some(opener) = opener(skimmer.tables, text, start, matched, walk.reach)
                && let Some((closer, accepting)) = closer(skimmer, state, start)
                // The parser has taken the `/` of `a / b c` as it is, so that starts no soft regex.
                && !(skimmer.is_soft(accepting) && start < matched && start < last)
                // What only looks like a string may be the trailing context of a rule.
                && skimmer.tables.cuts.get(skimmer.rule(accepting)).is_none_or(|&it| it == Cut::Whole)
            {
                let next = text.between(walk.reach, walk.reach + 1).first().copied();
                let is_interrupted = !matches!(next, None | Some(b'\n' | b'\r'));
                let token = skimmer.token(accepting, start);
                return Some(Self { opener, stop: walk.reach, is_interrupted, token, closer });
            }
            start = walk.end.max(start + 1);
        }
        None
    }

    /// The message, which points at `opener`.
    pub(crate) fn message(&self, opener: Span, words: Words<'_>, text: &dyn Text) -> Message {
        let noun = match self.token {
            None => "comment".into(),
            Some(token) if token == UNMATCHED || token as usize >= words.names.len() => {
                "string".into()
            }
            // A plural, such as `bytes`, would not fit the sentences below.
            Some(token) if words.noun(token).ends_with('s') => "string".into(),
            Some(token) => words.noun(token).to_ascii_lowercase(),
        };
        if self.is_interrupted {
            let what = text.describe_unmatched(Span::at(self.stop));
            let mut message =
                Message::new(format!("unexpected {what} in this {noun}"), opener, String::new());
            message.label(Span::at(self.stop), format!("the {noun} cannot go on with this"));
            return message;
        }
        let headline = format!("unfinished {noun}: missing the closing {}", quoted(&self.closer));
        Message::new(headline, opener, format!("this {noun} is never closed"))
    }
}

/// What leads from `start` to a state that takes almost any character, and is not accepting. The
/// scanner has matched up to `matched`, and read up to `reach`.
fn opener(
    tables: &ScanTables<'_>,
    text: &dyn Text,
    start: usize,
    matched: usize,
    reach: usize,
) -> Option<Span> {
    let mut state = tables.starts[0][0];
    let bytes = text.between(start, reach.min(start + LONGEST_OPENER));
    (start + 1..).zip(bytes.iter()).find_map(|(end, &byte)| {
        state = tables.next(state, byte);
        let taken = || (b' '..=b'~').filter(|&byte| tables.next(state, byte) != DEAD).count();
        (end > matched && taken() > 80).then_some(Span { start, end })
    })
}

/// The shortest text that leads from `state` to the end of a proper match that began at `start`, and
/// the state there.
fn closer(skimmer: &Skimmer<'_>, state: u32, start: usize) -> Option<(String, u32)> {
    let mut reached: Vec<(u32, String)> = alloc::vec![(state, String::new())];
    for index in 0..MOST_STATES {
        let (from, path) = reached.get(index)?.clone();
        for byte in b'!'..=b'~' {
            let to = skimmer.tables.next(from, byte);
            if to != DEAD && reached.iter().all(|it| it.0 != to) {
                let path = format!("{path}{}", char::from(byte));
                if skimmer.is_proper(to, start) {
                    return Some((path, to));
                }
                reached.push((to, path));
            }
        }
    }
    None
}
