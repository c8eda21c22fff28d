//! The input, as recovery and the repair search see it.
//!
//! For most specs that is just the [`Queue`] of scanned tokens. With `%indent` or `%soft` the next
//! token depends on the parse so far, and a [`Context`] stands in between. So whoever asks for a
//! token says what the parser could take, and the search moves a [`Cursor`] and not an index.

use alloc::vec::Vec;

use super::queue::{Queue, Takes};
use crate::token::{END, UNMATCHED};
use crate::{Error, Span, Token};

/// How many of the context's answers a search remembers.
const ANSWERS: usize = 128;

/// Where a configuration of the search is in the input. Equal cursors have the same tokens ahead.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cursor {
    /// It grows with the input that is passed, so it tells which of two cursors is further on.
    pub(super) position: usize,
    pub(super) place: Place,
    /// The context's number for the brackets and blocks that are open.
    pub(super) blocks: u32,
}

impl Cursor {
    /// Before the next token that the driver will take.
    pub(super) const START: Self = Self { position: 0, place: Place::Queued(0), blocks: 0 };

    /// Numbers that are equal for equal cursors, and only for those.
    #[inline]
    pub(super) fn key(self) -> [u64; 2] {
        let place = match self.place {
            Place::Queued(index) => 2 * index,
            Place::Previewed(index) => 2 * index + 1,
        };
        [place as u64, self.blocks.into()]
    }
}

/// A place between two tokens of the scanner's rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Place {
    /// After so many tokens of the queue.
    Queued(usize),
    /// After the [preview](super::previews) with this index.
    Previewed(usize),
}

/// The token after a cursor.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Upcoming {
    pub(super) kind: u32,
    pub(super) span: Span,
    /// Whether no repair inserts a token before it: it is indentation, or input that no rule matches.
    pub(super) must_go: bool,
    /// The cursor after it.
    pub(super) after: Cursor,
}

impl Upcoming {
    #[inline]
    pub(super) fn token(&self) -> Token<u32> {
        Token { kind: self.kind, span: self.span }
    }
}

/// What became of a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Passage {
    Shifted,
    /// A repair has found that it should not be there.
    Deleted,
    /// An `error` rule or panic mode has given it up, with the input around it.
    Skipped,
}

/// Works out the tokens that depend on the parse. Each method does the work of the method of
/// [`Lookahead`] that has its name. This is a trait so that other parsers do not contain that code.
pub(crate) trait Context {
    /// Whether the scanner has `%indent`.
    fn has_indent(&self) -> bool;
    fn next(&mut self, queue: &mut Queue<'_>, takes: Takes<'_>) -> Option<Token<u32>>;
    fn commit(&mut self, queue: &mut Queue<'_>) -> Option<Token<u32>>;
    fn own_error(&mut self, queue: &mut Queue<'_>) -> Option<Option<Error>>;
    fn pass(&mut self, queue: &mut Queue<'_>, passage: Passage) -> bool;
    fn pass_certain(
        &mut self,
        queue: &mut Queue<'_>,
        most: usize,
        passed: &mut Vec<Token<u32>>,
    ) -> usize;
    fn insert(&mut self, queue: &mut Queue<'_>, token: u32);
    fn pop(&mut self, queue: &mut Queue<'_>, symbol: u32);
    fn start_search(&mut self, queue: &mut Queue<'_>);
    fn limit_search(&mut self, furthest: usize);
    fn peek(
        &mut self,
        queue: &mut Queue<'_>,
        at: Cursor,
        passage: Passage,
        takes: Takes<'_>,
    ) -> Option<Upcoming>;
    fn after_insertion(&mut self, queue: &mut Queue<'_>, at: Cursor, token: u32) -> Cursor;
    fn is_ordinary(&self, token: u32) -> bool;
}

/// The input of a recovering parse.
pub(super) struct Lookahead<'a> {
    pub(super) queue: Queue<'a>,
    context: Option<&'a mut dyn Context>,
    /// How many tokens the driver stays behind the scout.
    pub(super) held: usize,
    /// How many tokens the search may read.
    furthest: usize,
    /// Some tokens to shift that the context has given, each with the [key](Cursor::key) of the cursor
    /// before it. A repair asks for the same ones again and again. The scout does not, and has none.
    answers: Vec<Option<([u64; 2], Upcoming)>>,
}

impl<'a> Lookahead<'a> {
    #[inline]
    pub(super) fn new(queue: Queue<'a>, context: Option<&'a mut dyn Context>, held: usize) -> Self {
        Self { queue, context, held, furthest: 0, answers: Vec::new() }
    }

    /// The next token, as it is classified now. It may change until it is committed.
    #[inline]
    pub(super) fn next(&mut self, takes: Takes<'_>) -> Result<Token<u32>, Error> {
        let token = match &mut self.context {
            Some(context) => context.next(&mut self.queue, takes),
            None => self.queue.scanned(0),
        };
        token.map(|token| self.queue.classified(token)).ok_or_else(|| self.queue.failure())
    }

    /// Settles on the token that [`next`](Self::next) gave last, and returns it as it was scanned.
    /// Its action has run after this, so that the token can be fed to the driver or deleted.
    #[inline]
    pub(super) fn commit(&mut self) -> Result<Token<u32>, Error> {
        match &mut self.context {
            Some(context) => context.commit(&mut self.queue).ok_or_else(|| self.queue.failure()),
            None => Ok(self.queue.tokens[0]),
        }
    }

    /// If the next token stands for an error of the scanner: that error, unless it was taken before.
    #[inline]
    pub(super) fn own_error(&mut self) -> Option<Option<Error>> {
        match &mut self.context {
            Some(context) => context.own_error(&mut self.queue),
            None => self.queue.loss(self.queue.tokens[0]).map(Option::take),
        }
    }

    /// Steps past the committed token. Returns whether it is at the front of the queue, from where
    /// the caller must pop it. INDENT and the like never are, and the end of the input stays.
    #[inline]
    pub(super) fn pass(&mut self, passage: Passage) -> bool {
        match &mut self.context {
            Some(context) => context.pass(&mut self.queue, passage),
            None => self.queue.tokens[0].kind != END,
        }
    }

    /// Steps past up to `most` tokens that are known to fit, and puts them in `passed` as they were
    /// scanned. It stops before a token that depends on the parser's stack. It returns how many
    /// of them were in the queue, which INDENT and the like never are.
    #[inline]
    pub(super) fn pass_certain(&mut self, most: usize, passed: &mut Vec<Token<u32>>) -> usize {
        if let Some(context) = &mut self.context {
            return context.pass_certain(&mut self.queue, most, passed);
        }
        self.queue.scanned(most - 1);
        let tokens = &mut self.queue.tokens;
        passed.extend((0..most).map_while(|_| tokens.pop_front()));
        passed.len()
    }

    /// Takes note that the parser has taken `token`, which a repair has inserted.
    #[inline]
    pub(super) fn insert(&mut self, token: u32) {
        if let Some(context) = &mut self.context {
            context.insert(&mut self.queue, token);
        }
    }

    /// Takes note that `symbol` is popped from the parser's stack.
    #[inline]
    pub(super) fn pop(&mut self, symbol: u32) {
        if let Some(context) = &mut self.context {
            context.pop(&mut self.queue, symbol);
        }
    }

    /// Makes [`Cursor::START`] stand for where the parse is now.
    #[inline]
    pub(super) fn start_search(&mut self) {
        self.furthest = usize::MAX;
        self.answers.clear();
        if let Some(context) = &mut self.context {
            context.start_search(&mut self.queue);
        }
    }

    /// Lets the search read no more than `furthest` tokens from its start.
    #[inline]
    pub(super) fn limit_search(&mut self, furthest: usize) {
        self.furthest = furthest;
        if let Some(context) = &mut self.context {
            context.limit_search(furthest);
            self.answers.resize(ANSWERS, None);
        }
    }

    /// The token after the cursor `at`, if it may be read, with the cursor after its `passage`.
    #[inline(always)]
    pub(super) fn peek(
        &mut self,
        at: Cursor,
        passage: Passage,
        mut takes: impl FnMut(u32) -> bool,
    ) -> Option<Upcoming> {
        if let Some(context) = &mut self.context {
            let key @ [place, blocks] = at.key();
            let slot = self.answers.get_mut((4 * place + blocks) as usize % ANSWERS);
            return match slot.filter(|_| passage == Passage::Shifted) {
                Some(&mut Some((known, answer))) if known == key => Some(answer),
                Some(slot) => {
                    let mut depends_on_stack = false;
                    let answer = context.peek(&mut self.queue, at, passage, &mut |token| {
                        depends_on_stack = true;
                        takes(token)
                    });
                    *slot = answer.filter(|_| !depends_on_stack).map(|answer| (key, answer));
                    answer
                }
                None => context.peek(&mut self.queue, at, passage, &mut takes),
            };
        }
        let token = (at.position < self.furthest).then(|| self.queue.scanned(at.position))??;
        let (kind, position) = (self.queue.classified(token).kind, at.position + 1);
        let after = Cursor { position, place: Place::Queued(position), blocks: 0 };
        Some(Upcoming { kind, span: token.span, must_go: kind == UNMATCHED, after })
    }

    /// Whether `token` is one of those whose insertion leads to the same cursor as that of a name.
    #[inline]
    pub(super) fn is_ordinary(&self, token: u32) -> bool {
        self.context.as_ref().is_none_or(|context| context.is_ordinary(token))
    }

    /// The cursor after `token` is inserted at the cursor `at`.
    #[inline]
    pub(super) fn after_insertion(&mut self, at: Cursor, token: u32) -> Cursor {
        match &mut self.context {
            Some(context) => context.after_insertion(&mut self.queue, at, token),
            None => at,
        }
    }
}
