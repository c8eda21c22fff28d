//! The part of a recursive-descent parser that is not generated: its lookahead, its limit on depth,
//! and its calls of the grammar's actions.
//!
//! Values lie on the same stacks as in an LR parser, and each rule is reduced when its last symbol
//! is done, so actions run in the same order and with the same values under both methods.

use core::marker::PhantomData;

use alloc::vec::Vec;

use super::actions::{Control, Reduction};
use super::driver::Source;
use super::explain::rejection;
use super::frame::{Frame, UNKNOWN_START, action_error, set_unknown_starts};
use super::grammar::Grammar;
use super::sources::ScannerSource;
use crate::error::{TooDeep, too_large};
use crate::scan::reader::Reader;
use crate::token::{END, FIRST_TOKEN, Numbered};
use crate::{Error, Span, Token};

/// What the function of a nonterminal gives. Its value is with the actions.
pub type Descended = Result<(), Error>;

type Function<'input, K, G> = fn(&mut Descent<'input, K, G>) -> Descended;

/// A parse in progress. Of `G::TABLES`, it reads the names, and the step of each rule.
pub struct Descent<'input, K: 'static, G: Grammar<'input, K>> {
    input: &'input G::Input,
    source: ScannerSource<'input, K, G::Input>,
    grammar: G,
    control: Control,
    /// The spans of the symbols that no reduction has taken yet.
    frames: Vec<Frame>,
    /// The next token as it was scanned, and what `%reclassify` makes of it.
    lookahead: Option<(Token<u32>, u32)>,
    /// The tokens that could have begun what was taken to be empty before the lookahead.
    passed: Vec<&'static [K]>,
    depth: usize,
    limit: usize,
    /// The function that takes the place of the one that is returning.
    successor: Option<Function<'input, K, G>>,
    /// The rules that wait only for such a function.
    unfinished: Vec<u32>,
}

impl<'input, K: Numbered, G: Grammar<'input, K>> Descent<'input, K, G> {
    /// Parses all of `input` by `start`, with at most `limit` functions within each other.
    pub fn parse<T>(
        input: &'input G::Input,
        grammar: G,
        start: Function<'input, K, G>,
        limit: usize,
        finish: fn(G, &'input G::Input, bool) -> Option<T>,
    ) -> Result<T, Error> {
        let mut descent = Self {
            input,
            source: ScannerSource(Reader::new(input), PhantomData),
            grammar,
            control: Control::default(),
            frames: alloc::vec![Frame::default()],
            lookahead: None,
            passed: Vec::new(),
            depth: 0,
            limit,
            successor: None,
            unfinished: Vec::new(),
        };
        let result = descent.call(start).and_then(|()| match descent.token()?.kind {
            END => Ok(()),
            _ => descent.reject(alloc::vec![END]),
        });
        descent.control.conditions.reports.first_or(result)?;
        finish(descent.grammar, input, true).ok_or_else(too_large)
    }

    #[inline]
    fn token(&mut self) -> Result<Token<u32>, Error> {
        match self.lookahead {
            Some((token, kind)) if !self.control.reclassify => Ok(Token { kind, ..token }),
            _ => self.look_ahead(),
        }
    }

    /// Kept out of the parser's functions, whose frames must stay small.
    #[inline(never)]
    fn look_ahead(&mut self) -> Result<Token<u32>, Error> {
        let token = match self.lookahead {
            Some((token, _)) => token,
            None => (self.source.next(&mut self.grammar, &mut self.control.conditions)?)
                .expect("whole inputs never pause"),
        };
        set_unknown_starts(&mut self.frames, token.span.start);
        let kind = self.grammar.classify(token.kind, token.span);
        (self.lookahead, self.control.reclassify) = (Some((token, kind)), false);
        Ok(Token { kind, ..token })
    }

    /// The kind of the next token. The end of the input has none, nor has unmatched input.
    #[inline]
    pub fn peek(&mut self) -> Result<Option<K>, Error> {
        let kind = self.token()?.kind;
        Ok((kind >= FIRST_TOKEN).then(|| K::from_number(kind)))
    }

    /// Takes the next token, which must be a `kind`.
    #[inline]
    pub fn expect(&mut self, kind: K) -> Descended {
        let token = self.token()?;
        if token.kind != kind.number() {
            return self.unexpected(&[kind]);
        }
        self.frames.push(Frame { state: 0, span: token.span });
        self.grammar.shift(token.kind, token.span);
        self.lookahead = None;
        self.passed.clear();
        Ok(())
    }

    /// Parses a nonterminal by its function.
    pub fn call(&mut self, function: Function<'input, K, G>) -> Descended {
        if self.depth == self.limit {
            return self.too_deep();
        }
        self.depth += 1;
        let waiting = self.unfinished.len();
        function(self)?;
        while let Some(successor) = self.successor.take() {
            successor(self)?;
        }
        for index in (waiting..self.unfinished.len()).rev() {
            self.reduce(self.unfinished[index])?;
        }
        self.unfinished.truncate(waiting);
        self.depth -= 1;
        Ok(())
    }

    /// Parses the last symbol of `rule` by `function`, and then reduces. Both happen once the
    /// caller has returned, so that a right-recursive list is no nesting.
    pub fn call_and_reduce(&mut self, function: Function<'input, K, G>, rule: u32) -> Descended {
        self.unfinished.push(rule);
        self.go_on(function)
    }

    /// Goes on with `function` once the caller has returned.
    pub fn go_on(&mut self, function: Function<'input, K, G>) -> Descended {
        self.successor = Some(function);
        Ok(())
    }

    /// Runs the action of `rule`, whose symbols are all parsed.
    #[inline(never)]
    pub fn reduce(&mut self, rule: u32) -> Descended {
        let step = &G::TABLES.steps[rule as usize];
        let first = self.frames.len() - step.length as usize;
        let done = G::LR_TABLES.run_statements(rule, &mut self.control);
        let mut reduction = Reduction::stateless(step, &mut self.control, &mut self.frames);
        let end = reduction.end;
        done.and_then(|()| self.grammar.reduce(&mut reduction))
            .map_err(|cause| action_error(&self.frames[first..], end, cause))?;
        let next = self.lookahead.map_or(UNKNOWN_START, |(token, _)| token.span.start);
        let start = self.frames.get(first).map_or(next, |frame| frame.span.start);
        self.frames.truncate(first);
        self.frames.push(Frame { state: 0, span: Span { start, end } });
        Ok(())
    }

    /// Notes that one of `kinds` could have come next, should what does come be an error.
    pub fn could_be(&mut self, kinds: &'static [K]) {
        self.passed.push(kinds);
    }

    /// Fails, because the next token is none of `kinds`.
    #[cold]
    pub fn unexpected(&mut self, kinds: &[K]) -> Descended {
        self.reject(kinds.iter().map(|kind| kind.number()).collect())
    }

    #[cold]
    fn reject<T>(&mut self, mut expected: Vec<u32>) -> Result<T, Error> {
        let token = self.token()?;
        expected.extend(self.passed.iter().copied().flatten().map(|kind| kind.number()));
        Err(rejection(G::TABLES.names, token, expected, self.input))
    }

    #[cold]
    fn too_deep(&mut self) -> Descended {
        Err(self.token()?.span.error(TooDeep::Recursion(self.limit)))
    }
}
