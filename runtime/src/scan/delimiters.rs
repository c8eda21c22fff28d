//! Delimiters that nest and are remembered, such as Lua's `[==[` and `]==]`.
//!
//! They ride on the stack of start conditions. A push of a *delimited* condition also records the
//! match that made it, and the text of that rule's `(?<name>…)`. A rule with `(?P=name)` repeats
//! that text, which no DFA can do. Such a rule is therefore left out of the scanner's DFA, and is
//! tried first: its parts before and after the repeat have start states of their own, and the text
//! between them is compared byte by byte. It reads at most [`LONGEST_REPEAT`] bytes, so scanning
//! stays linear.
//!
//! The scanner loop calls [`Delimiters::before_match`] and [`Delimiters::after_action`], and only
//! while something is open. Everything here is `#[inline]`, so that it is compiled only in the
//! crates that use it.

use alloc::format;
use alloc::string::String;

use super::longest::token_length;
use super::lost::Lost;
use super::nesting::{Delimiter, Nesting};
use super::state::ScanState;
use super::tables::{DEAD, Delimiters, Outcome, Repeat, Role, ScanTables};
use crate::error::Failure;
use crate::token::Numbered;
use crate::{Error, Span};

/// How many delimiters may be open or deferred at once.
const MOST_OPEN: usize = 1000;
/// How many bytes a delimiter may remember.
const LONGEST_REMEMBERED: usize = 1024;
/// How many bytes a rule with `(?P=name)` may read.
const LONGEST_REPEAT: usize = 4096;

/// The statements of a spec that has delimited conditions.
impl ScanState {
    /// `yy_push_state`.
    #[inline]
    pub fn open(&mut self, condition: impl Numbered) {
        let delimiter = Delimiter::new(condition.number(), self.depth());
        let nesting = self.nesting.get_or_insert_default();
        nesting.open.push(delimiter);
        nesting.has_new = true;
        self.push(condition);
    }

    /// `yy_pop_state`.
    #[inline]
    pub fn close(&mut self) -> Result<(), Failure> {
        self.pop()?;
        let depth = self.depth();
        if let Some(nesting) = &mut self.nesting {
            nesting.open.pop_if(|innermost| innermost.depth == depth);
        }
        self.nesting.take_if(|nesting| nesting.is_empty());
        Ok(())
    }

    /// `yy_defer_state`.
    #[inline]
    pub fn defer(&mut self, condition: impl Numbered) {
        let nesting = self.nesting.get_or_insert_default();
        nesting.deferred.push(Delimiter::new(condition.number(), 0));
        nesting.has_new = true;
    }

    /// `yy_push_deferred`.
    #[inline]
    pub fn open_deferred(&mut self) {
        let Some(mut nesting) = self.nesting.take() else { return };
        while let Some(delimiter) = nesting.deferred.pop() {
            let depth = self.depth();
            self.push(delimiter.condition);
            nesting.open.push(Delimiter { depth, ..delimiter });
        }
        nesting.has_new = true;
        self.nesting = Some(nesting);
    }

    /// `yy_unclosed`.
    #[inline]
    pub fn unclosed(&mut self) {
        self.nesting.get_or_insert_default().gives_up = true;
    }

    /// Pops start conditions until only `depth` are saved.
    #[inline]
    fn close_to(&mut self, depth: usize) {
        while self.depth() > depth && self.close().is_ok() {}
    }
}

/// The input that the scanner loop has.
#[derive(Clone, Copy)]
pub(super) struct Text<'a> {
    pub(super) bytes: &'a [u8],
    /// The offset of `bytes` in a stream.
    pub(super) base: usize,
    /// Whether the input ends with `bytes`.
    pub(super) is_last: bool,
    /// Whether a stream has more to read.
    pub(super) has_unread: bool,
}

impl Text<'_> {
    #[inline]
    fn span(self, start: usize, end: usize) -> Span {
        Span { start: self.base + start, end: self.base + end }
    }
}

/// How the scanner loop is to find the next match.
pub(super) enum Next {
    /// As it does without delimiters.
    Usual,
    /// By the tables. The shortcut could skip white space in which a repeat starts.
    ByTables,
    /// It is found already, with this outcome and this end.
    Found(Outcome, usize),
    /// A stream must be read further first.
    Starved,
}

/// An error that an action has led to.
pub(super) struct Fault {
    pub(super) error: Error,
    /// Where scanning goes on, or `None` if it ends.
    pub(super) resume: Option<usize>,
}

impl Delimiters<'_> {
    /// Tries the rules that repeat a remembered text at `at`. At the end of the input, it reports
    /// the outermost delimiter that is still open.
    #[inline]
    pub(super) fn before_match(
        self,
        tables: &ScanTables<'_>,
        state: &mut ScanState,
        text: Text<'_>,
        at: usize,
    ) -> Result<Next, Error> {
        // An action of the grammar may have pushed a condition. It has no match to call its opener.
        self.settle(state, text.span(at, at), || None);
        let Some(nesting) = &state.nesting else { return Ok(Next::Usual) };
        let condition = &self.conditions[state.condition as usize];
        if at == text.bytes.len() {
            let was_ended = state.end_actions_left == Some(0);
            let is_error = text.is_last && !was_ended && !condition.has_end_rule;
            return if is_error { Err(self.at_end(state, text)) } else { Ok(Next::Usual) };
        } else if condition.repeats.is_empty() {
            return Ok(Next::Usual);
        }
        let mut best: Option<(u32, Reach)> = None;
        for &rule in condition.repeats {
            let Role::Repeats(repeat) = self.roles[rule as usize] else { continue };
            let Some((_, remembered)) = nesting.find(repeat.name) else { continue };
            let mut search = Search { tables, text, at, has_starved: false };
            let reach = search.longest(repeat, remembered);
            if search.has_starved {
                return Ok(Next::Starved);
            }
            if reach.map(|it| it.context) > best.map(|it| it.1.context) {
                best = reach.map(|reach| (rule, reach));
            }
        }
        let found =
            |(rule, reach): (u32, Reach)| Next::Found(tables.outcomes[rule as usize], reach.token);
        Ok(best.map_or(Next::ByTables, found))
    }

    /// Completes what `action` has asked for. Its rule matched `matched`, and `kept` is its
    /// `yytext` as it left that.
    #[inline]
    pub(super) fn after_action(
        self,
        tables: &ScanTables<'_>,
        state: &mut ScanState,
        text: Text<'_>,
        action: u32,
        [matched, kept]: [Span; 2],
    ) -> Result<(), Fault> {
        let role = self.roles.get(action as usize).copied().unwrap_or(Role::None);
        let place = text.span(matched.start, matched.end);
        let mut length = 0;
        self.settle(state, place, || {
            let Role::Remembers { name, before, group } = role else { return None };
            let whole = &text.bytes[matched.range()];
            let rest = &whole[token_length(tables, before, whole)..];
            length = token_length(tables, group, rest);
            Some((name, &rest[..length]))
        });
        let Some(nesting) = &mut state.nesting else { return Ok(()) };
        let message = if length > LONGEST_REMEMBERED {
            format!("this delimiter is too long: at most {LONGEST_REMEMBERED} bytes are remembered")
        } else if nesting.open.len() + nesting.deferred.len() > MOST_OPEN {
            format!("the input nests too deeply: at most {MOST_OPEN} delimiters may be open")
        } else if core::mem::take(&mut nesting.gives_up) {
            return Err(self.give_up(state, text, role, [matched, kept]));
        } else {
            return Ok(());
        };
        // The closers that follow could not be paired any more, so the rest is given up.
        (state.nesting, state.joined_start) = (None, None);
        let error = Lost { span: text.span(kept.start, text.bytes.len()), message }.at(place);
        Err(Fault { error, resume: None })
    }

    /// Gives the new delimiters their `opener` and the text that it `remembers`, and forgets the
    /// pushes of conditions that are not delimited.
    #[inline]
    fn settle<'a>(
        self,
        state: &mut ScanState,
        opener: Span,
        mut remembers: impl FnMut() -> Option<(u32, &'a [u8])>,
    ) {
        let Some(nesting) = state.nesting.as_mut().filter(|it| it.has_new) else { return };
        let Nesting { open, deferred, has_new, .. } = &mut ***nesting;
        *has_new = false;
        open.retain(|it| self.conditions[it.condition as usize].description.is_some());
        for new in open.iter_mut().chain(deferred).filter(|it| it.opener.is_none()) {
            new.opener = Some(opener);
            new.remembered = remembers().map(|(name, text)| (name, text.to_vec()));
        }
        state.nesting.take_if(|nesting| nesting.is_empty());
    }

    /// Does what `yy_unclosed` asks for, in a rule with this `role`.
    #[inline]
    fn give_up(
        self,
        state: &mut ScanState,
        text: Text<'_>,
        role: Role,
        [matched, kept]: [Span; 2],
    ) -> Fault {
        state.joined_start = None;
        let nesting = state.nesting.as_deref();
        let Some(innermost) = nesting.and_then(|nesting| nesting.open.last()) else {
            state.nesting.take_if(|nesting| nesting.is_empty());
            let place = text.span(kept.start, kept.end);
            let error = place.error("`yy_unclosed` was called, but no delimiter is open");
            return Fault { error, resume: Some(kept.end) };
        };
        // A repeat is the closer of an outer delimiter. Any other match, such as the end of a
        // line, belongs to what is around the delimiter, and is scanned again there.
        let outer = match role {
            Role::Repeats(repeat) => nesting.and_then(|nesting| nesting.find(repeat.name)),
            _ => None,
        };
        let (depth, end) = match outer {
            Some((outer, _)) => (outer.depth, kept.end),
            None => (innermost.depth, matched.start.min(kept.end)),
        };
        let error = self.never_closed(innermost, text.span(kept.start, end));
        state.close_to(depth);
        Fault { error, resume: Some(end) }
    }

    /// Closes all delimiters at the end of the input, and blames the first. A later one may have
    /// been opened by what was meant to close that.
    #[inline]
    fn at_end(self, state: &mut ScanState, text: Text<'_>) -> Error {
        let nesting = state.nesting.take().unwrap_or_default();
        if let Some(outermost) = nesting.open.first() {
            state.close_to(outermost.depth);
        }
        let all = nesting.open.iter().chain(&nesting.deferred);
        let first = all.min_by_key(|it| it.opener.map(|opener| opener.start));
        let end = text.bytes.len();
        let lost = text.span(state.joined_start.take().unwrap_or(end), end);
        self.never_closed(first.expect("a nesting is never empty between matches"), lost)
    }

    #[inline]
    fn never_closed(self, delimiter: &Delimiter, lost: Span) -> Error {
        let condition = &self.conditions[delimiter.condition as usize];
        let mut message =
            format!("this {} is never closed", condition.description.unwrap_or("delimiter"));
        let closer = match (condition.closer, &delimiter.remembered) {
            ((closer, None), _) => closer.into(),
            ((before, Some(after)), Some((_, text))) => {
                format!("{before}{}{after}", String::from_utf8_lossy(text))
            }
            _ => String::new(),
        };
        let (closer, quote) = (closer.trim(), if closer.contains('\'') { '"' } else { '\'' });
        if !closer.is_empty() {
            message += &format!("; expected {quote}{closer}{quote}");
        }
        Lost { span: lost, message }.at(delimiter.opener.unwrap_or(lost))
    }
}

/// Where a match ends, with its trailing context and without. The longer context wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Reach {
    context: usize,
    token: usize,
}

/// The search for the longest match, at `at`, of a rule that repeats a text.
struct Search<'a> {
    tables: &'a ScanTables<'a>,
    text: Text<'a>,
    at: usize,
    /// Whether it has asked for a byte that is not read yet.
    has_starved: bool,
}

impl Search<'_> {
    #[inline]
    fn longest(&mut self, repeat: Repeat, remembered: &[u8]) -> Option<Reach> {
        let (at, length, mut best) = (self.at, self.text.bytes.len(), None);
        if repeat.anchored && at > 0 && self.text.bytes[at - 1] != b'\n' {
            return None;
        }
        self.each_end(repeat.before, at, |search, start| {
            if !(start..).zip(remembered).all(|(at, &byte)| search.byte(at) == Some(byte)) {
                return;
            }
            search.each_end(repeat.after, start + remembered.len(), |search, token| {
                search.each_end(repeat.tail, token, |_, context| {
                    let reach = Reach { context, token: token.min(length) };
                    best = best.max(Some(reach).filter(|reach| reach.token > at));
                });
            });
        });
        best
    }

    /// Calls `visit` with each offset at which a match from `state` at `at` can end.
    #[inline]
    fn each_end(&mut self, mut state: u32, mut at: usize, mut visit: impl FnMut(&mut Self, usize)) {
        while state != DEAD {
            if self.tables.is_accepting(state) {
                visit(self, at);
            }
            // A stream must not wait for a byte that could make no difference.
            if at == self.text.bytes.len() && !self.tables.can_go_on(state) {
                return;
            }
            let Some(byte) = self.byte(at) else { return };
            (state, at) = (self.tables.next(state, byte), at + 1);
        }
    }

    /// The byte at `at`. The last line of the input always seems to end in a newline, so that a
    /// here-document can close there.
    #[inline]
    fn byte(&mut self, at: usize) -> Option<u8> {
        if at - self.at >= LONGEST_REPEAT {
            return None;
        }
        let Text { bytes, is_last, has_unread, .. } = self.text;
        self.has_starved |= has_unread && at >= bytes.len();
        bytes.get(at).copied().or((is_last && at == bytes.len()).then_some(b'\n'))
    }
}
