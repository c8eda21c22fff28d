//! The input of recovery where tokens depend on the parse, as they do with `%indent` and `%soft`.
//!
//! The [`Queue`] still holds each token of the scanner's rules, scanned once. What the parser sees
//! is worked out from those on demand, for the real parse and for each configuration of the search.
//! `README.md` in this folder has an example.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use super::fingerprints::{Fingerprints, fingerprint, fingerprint_of_words};
use super::lookahead::{Context, Cursor, Passage, Place, Upcoming};
use super::previews::Previews;
use super::queue::{Queue, Takes};
use crate::scan::layout::{Blocks, IndentTables, Lexeme, Line, Next};
use crate::scan::state::Decision;
use crate::scan::tables::{DfaTables, Outcome};
use crate::token::{END, UNDECIDED, UNMATCHED};
use crate::{Error, Span, Token};

/// The tokens of one recovering parse. The open blocks and brackets are in the scanner's state.
pub(crate) struct Contextual<'a> {
    tables: DfaTables<'a>,
    /// The line of each of the first tokens in the queue, if the scanner has `%indent`.
    lines: VecDeque<Option<Line>>,
    /// What [`Context::next`] gave last.
    given: Given,
    /// Where the last token that was passed ends.
    end: usize,
    search: Search,
}

#[derive(Clone, Copy)]
struct Given {
    token: Token<u32>,
    next: Next,
    /// Which token of the queue it is, or comes before. Those before that one are dropped.
    index: usize,
    /// What the scanner must be told before it can give that token, which is still undecided.
    decision: Option<Decision>,
}

/// What the cursors of one search refer to.
#[derive(Default)]
struct Search {
    furthest: usize,
    blocks: Vec<Blocks>,
    /// The index of each of `blocks`.
    numbers: Fingerprints,
    /// A copy of the blocks with this number. A probe mostly goes on from where the last one got to,
    /// and can then change the copy without making another.
    current: (u32, Blocks),
    /// The numbers of the blocks after an insertion. `insertions` has their indices, by its cursor and
    /// its token.
    after_insertions: Vec<u32>,
    insertions: Fingerprints,
    previews: Previews,
}

impl Search {
    /// The number for what `change` makes of the blocks with the number `from`.
    #[inline]
    fn changed(&mut self, from: u32, change: impl FnOnce(&mut Blocks)) -> u32 {
        let (number, blocks) = &mut self.current;
        if *number != from {
            (*number, *blocks) = (from, self.blocks[from as usize].clone());
        }
        change(blocks);
        if *blocks != self.blocks[from as usize] {
            self.number_current();
        }
        self.current.0
    }

    #[inline]
    fn number_current(&mut self) {
        let number = self.numbers.number(fingerprint(&self.current.1), self.blocks.len());
        if number == self.blocks.len() {
            self.blocks.push(self.current.1.clone());
        }
        self.current.0 = number as u32;
    }
}

impl<'a> Contextual<'a> {
    #[inline]
    pub(crate) fn new(tables: DfaTables<'a>) -> Self {
        let token = Token { kind: END, span: Span::default() };
        Self {
            tables,
            lines: VecDeque::new(),
            given: Given { token, next: Next::Itself, index: 0, decision: None },
            end: 0,
            search: Search::default(),
        }
    }

    /// The token at `index` in the queue, with its line.
    #[inline(always)]
    fn lexeme(&mut self, queue: &mut Queue<'_>, index: usize) -> Option<Lexeme> {
        if self.tables.indent.is_none() {
            return Some(Lexeme { token: queue.scanned(index)?, line: None });
        } else if self.lines.len() <= index {
            self.measure_up_to(queue, index)?;
        }
        Some(Lexeme { token: queue.tokens[index], line: self.lines[index] })
    }

    #[inline]
    fn measure_up_to(&mut self, queue: &mut Queue<'_>, index: usize) -> Option<()> {
        // The tokens that are read already are measured too, which lets `ordinary` give them.
        while self.lines.len() <= index || self.lines.len() + 1 < queue.tokens.len().min(index + 16)
        {
            let token = queue.scanned(self.lines.len())?;
            let is_break = self.tables.indent.is_some_and(|it| it.newline == token.kind);
            if queue.control.conditions.layout.is_inside_line() && !is_break && token.kind != END {
                self.lines.push_back(None);
                continue;
            }
            match queue.host.see(&mut queue.control.conditions.layout.lines, token) {
                Some(lexeme) => self.lines.push_back(lexeme.line),
                None => drop(queue.tokens.remove(self.lines.len())),
            }
        }
        Some(())
    }

    #[inline]
    fn look(&self, blocks: &Blocks, lexeme: Lexeme, takes: Takes<'_>) -> Next {
        self.tables.indent.as_ref().map_or(Next::Itself, |it| blocks.look(it, lexeme, takes))
    }

    /// The token at `index` in the queue, if it is just itself and leaves `blocks` as they are. Most do.
    #[inline(always)]
    fn ordinary(&self, queue: &Queue<'_>, index: usize, blocks: &Blocks) -> Option<Token<u32>> {
        let token = *queue
            .tokens
            .get(index)
            .filter(|it| !matches!(it.kind, END | UNDECIDED | UNMATCHED))?;
        let Some(tables) = &self.tables.indent else { return Some(token) };
        let is_inside_line = matches!(self.lines.get(index), Some(None));
        (is_inside_line && tables.is_ordinary(token.kind) && blocks.is_steady()).then_some(token)
    }

    /// The first token of the queue that is not dropped, what comes next, and that token's index.
    #[inline(always)]
    fn first(&mut self, queue: &mut Queue<'_>, takes: Takes<'_>) -> Option<(Lexeme, Next, usize)> {
        let mut index = 0;
        loop {
            let lexeme = self.lexeme(queue, index)?;
            match self.look(&queue.control.conditions.layout.blocks, lexeme, takes) {
                Next::Dropped => index += 1,
                next => return Some((lexeme, next, index)),
            }
        }
    }

    /// The token for what [`first`](Self::first) has found. It is the one that is passed next.
    #[inline(always)]
    fn give(&mut self, lexeme: Lexeme, next: Next, index: usize) -> Token<u32> {
        let mut token = standing_for(next, lexeme);
        if !matches!(next, Next::Itself) {
            // After an edit the same blanks may be looked at again, but tokens never overlap.
            token.span =
                Span { start: token.span.start.max(self.end), end: token.span.end.max(self.end) };
        }
        self.given = Given { token, next, index, decision: None };
        token
    }

    /// Has the scanner give the token for `decision`, in place of the last in the queue.
    #[inline]
    fn decide(&mut self, queue: &mut Queue<'_>, decision: Decision) {
        let (line, index) = (self.lines.pop_back().flatten(), queue.tokens.len() - 1);
        queue.decide(decision);
        if self.lexeme(queue, index).is_some() && self.tables.indent.is_some() {
            self.lines[index] = self.lines[index].or(line);
        }
    }

    /// The first token from `at` on that is not dropped, the place after it, and what comes next.
    #[inline(always)]
    fn look_from(
        &mut self,
        queue: &mut Queue<'_>,
        at: Cursor,
        takes: Takes<'_>,
    ) -> Option<(Lexeme, Place, Next)> {
        let mut place = at.place;
        if self.search.previews.distance(place) >= self.search.furthest {
            return None;
        }
        loop {
            let lexeme;
            (lexeme, place) = match place {
                Place::Queued(index) => (self.lexeme(queue, index)?, Place::Queued(index + 1)),
                Place::Previewed(_) => self.search.previews.next(queue, place, None)?,
            };
            match self.look(&self.search.blocks[at.blocks as usize], lexeme, takes) {
                Next::Dropped => {}
                next => return Some((lexeme, place, next)),
            }
        }
    }
}

impl Context for Contextual<'_> {
    #[inline]
    fn has_indent(&self) -> bool {
        self.tables.indent.is_some()
    }

    #[inline]
    fn next(&mut self, queue: &mut Queue<'_>, takes: Takes<'_>) -> Option<Token<u32>> {
        loop {
            let (lexeme, next, index) = self.first(queue, takes)?;
            if !matches!(next, Next::Itself) || lexeme.token.kind != UNDECIDED {
                return Some(self.give(lexeme, next, index));
            }
            let (chosen, span) = queue.host.choose(&queue.control.conditions, takes);
            // The choice stays open for as long as can be, since a repair may change it.
            if let Some(Outcome::Token(kind)) = self.tables.preview(chosen.outcome) {
                self.given =
                    Given { token: Token { kind, span }, next, index, decision: Some(chosen) };
                return Some(self.given.token);
            }
            self.decide(queue, chosen);
        }
    }

    #[inline]
    fn commit(&mut self, queue: &mut Queue<'_>) -> Option<Token<u32>> {
        if let Some(decision) = self.given.decision.take() {
            self.decide(queue, decision);
            self.given.token = *queue.tokens.get(self.given.index)?;
        }
        Some(self.given.token)
    }

    #[inline]
    fn own_error(&mut self, queue: &mut Queue<'_>) -> Option<Option<Error>> {
        match self.given.next {
            Next::Fault(fault, span) => Some(Some(fault.at(span))),
            _ => queue.loss(self.given.token).map(Option::take),
        }
    }

    #[inline]
    fn pass(&mut self, queue: &mut Queue<'_>, passage: Passage) -> bool {
        let Given { token, next, index, .. } = self.given;
        if let Some(tables) = &self.tables.indent {
            let lexeme = Lexeme { token: queue.tokens[index], line: self.lines[index] };
            pass(&mut queue.control.conditions.layout.blocks, tables, next, lexeme, passage);
        }
        self.end = token.span.end;
        let is_queued = matches!(next, Next::Itself) && token.kind != END;
        if is_queued {
            (0..index).for_each(|_| _ = (queue.tokens.pop_front(), self.lines.pop_front()));
            self.lines.pop_front();
        }
        is_queued
    }

    #[inline]
    fn pass_certain(
        &mut self,
        queue: &mut Queue<'_>,
        most: usize,
        passed: &mut Vec<Token<u32>>,
    ) -> usize {
        let (mut depends_on_stack, mut queued) = (false, 0);
        while passed.len() < most {
            if let Some(token) = self.ordinary(queue, 0, &queue.control.conditions.layout.blocks) {
                passed.push(token);
                self.end = token.span.end;
                self.lines.pop_front();
            } else if let Some((lexeme, next, index)) = self.first(queue, &mut |_| {
                depends_on_stack = true;
                false
            }) && !depends_on_stack
                && lexeme.token.kind != UNDECIDED
            {
                passed.push(self.give(lexeme, next, index));
                if !self.pass(queue, Passage::Shifted) {
                    continue;
                }
            } else {
                break;
            }
            queue.tokens.pop_front();
            queued += 1;
        }
        queued
    }

    #[inline]
    fn insert(&mut self, queue: &mut Queue<'_>, token: u32) {
        if let Some(tables) = &self.tables.indent {
            let line = self.lines[self.given.index];
            queue.control.conditions.layout.blocks.insert(tables, token, line);
        }
    }

    #[inline]
    fn pop(&mut self, queue: &mut Queue<'_>, symbol: u32) {
        if let Some(tables) = &self.tables.indent {
            queue.control.conditions.layout.blocks.pop(tables, symbol);
        }
    }

    #[inline]
    fn start_search(&mut self, queue: &mut Queue<'_>) {
        let current = (0, queue.control.conditions.layout.blocks.clone());
        self.search = Search { furthest: usize::MAX, current, ..Search::default() };
        self.search.number_current();
    }

    #[inline]
    fn limit_search(&mut self, furthest: usize) {
        self.search.furthest = furthest;
    }

    #[inline]
    fn peek(
        &mut self,
        queue: &mut Queue<'_>,
        at: Cursor,
        passage: Passage,
        takes: Takes<'_>,
    ) -> Option<Upcoming> {
        if let (Place::Queued(index), Passage::Shifted) = (at.place, passage)
            && index < self.search.furthest
            && let Some(token) =
                self.ordinary(queue, index, &self.search.blocks[at.blocks as usize])
        {
            let Token { kind, span } = queue.classified(token);
            let after = Cursor { position: span.end, place: Place::Queued(index + 1), ..at };
            return Some(Upcoming { kind, span, must_go: false, after });
        }
        let (mut lexeme, mut after, next) = self.look_from(queue, at, takes)?;
        while matches!(next, Next::Itself) && lexeme.token.kind == UNDECIDED {
            let state = self.search.previews.state(&queue.control.conditions, after);
            let (decision, _) = queue.host.choose(state, takes);
            (Lexeme { token: lexeme.token, .. }, after) =
                self.search.previews.next(queue, after, Some(decision))?;
        }
        let token = standing_for(next, lexeme);
        let mut after = match next {
            Next::Itself => Cursor { position: token.span.end, place: after, ..at },
            _ => at,
        };
        if let Some(tables) = &self.tables.indent {
            let change = |blocks: &mut _| pass(blocks, tables, next, lexeme, passage);
            after.blocks = self.search.changed(at.blocks, change);
        }
        // A token in front of a line's indentation would hide that, which is no cure that anybody means.
        let must_go =
            token.kind == UNMATCHED || self.tables.indent.is_some_and(|it| it.indent == token.kind);
        let Token { kind, span } = queue.classified(token);
        Some(Upcoming { kind, span, must_go, after })
    }

    #[inline]
    fn after_insertion(&mut self, queue: &mut Queue<'_>, at: Cursor, token: u32) -> Cursor {
        let Some(tables) = self.tables.indent else { return at };
        let [place, blocks] = at.key();
        let effect = if tables.is_ordinary(token) { u64::MAX } else { token.into() };
        let insertion = fingerprint_of_words([place, blocks, effect].into_iter());
        let index = self.search.insertions.number(insertion, self.search.after_insertions.len());
        if index == self.search.after_insertions.len() {
            let line =
                self.look_from(queue, at, &mut |_| false).and_then(|(lexeme, ..)| lexeme.line);
            let blocks =
                self.search.changed(at.blocks, |blocks| blocks.insert(&tables, token, line));
            self.search.after_insertions.push(blocks);
        }
        Cursor { blocks: self.search.after_insertions[index], ..at }
    }

    #[inline]
    fn is_ordinary(&self, token: u32) -> bool {
        self.tables.indent.as_ref().is_none_or(|tables| tables.is_ordinary(token))
    }
}

/// The token that the parser sees for `next`. A fault is one that it cannot take.
#[inline]
fn standing_for(next: Next, lexeme: Lexeme) -> Token<u32> {
    match next {
        Next::Before(token) => token,
        Next::Fault(_, span) => Token { kind: UNMATCHED, span },
        Next::Itself | Next::Dropped => lexeme.token,
    }
}

/// Takes `blocks` past what comes `next` at `lexeme`.
#[inline]
fn pass(blocks: &mut Blocks, tables: &IndentTables<'_>, next: Next, lexeme: Lexeme, how: Passage) {
    match how {
        Passage::Shifted => blocks.take(tables, standing_for(next, lexeme).kind, lexeme.line),
        _ => blocks.leave_out(tables, next, lexeme, how == Passage::Deleted),
    }
}
