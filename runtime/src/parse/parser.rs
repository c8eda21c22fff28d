//! The LR parser that a generated module hands to its user. It joins the driver, a source of tokens
//! and the grammar's actions, and can parse, recover or take tokens one by one.

use core::marker::PhantomData;

use alloc::vec::Vec;

use super::actions::Control;
use super::compiled::run_compiled;
use super::driver::{Source, Stack, Stop};
use super::explain::syntax_error;
use super::grammar::Grammar;
use super::recover::recover;
use super::recover::scanner_host::ScannerHost;
use super::run::run;
use super::simulate::{Memo, MemoRef, TableSimulator};
use super::sources::{IntoToken, IteratorSource, ScannerSource, admit};
use super::text::Whole;
use crate::error::too_large;
use crate::scan::reader::Reader;
use crate::scan::state::Matched;
use crate::scan::tables::{Dfa, TablesOnly};
use crate::token::{END, Numbered};
use crate::{Error, Span, Token};

/// Takes the result out of the actions, given whether the start symbol got its value.
type Finish<'input, K, G, T> = fn(G, &'input <G as Grammar<'input, K>>::Input, bool) -> Option<T>;

/// A parse of one input, giving a `T`. A generated module's `parser` function makes one.
///
/// | Tokens come from | Stop at the first error | Report every error |
/// |---|---|---|
/// | The generated scanner | [`parse`](Self::parse) | [`recover`](Self::recover) |
/// | An iterator | [`parse_tokens`](Self::parse_tokens) | [`recover_tokens`](Self::recover_tokens) |
/// | The caller, one by one | [`push`](Self::push), then [`finish`](Self::finish) | |
///
/// After some tokens are pushed, the other methods go on from the last of them.
///
/// ```
/// # use shiftwork_pinned::calc::{self, Kind};
/// let mut parser = calc::parser("6 * 7");
/// parser.push((Kind::NUMBER, 0..1))?;
/// assert!(parser.is_complete() && parser.expected().contains(&Kind::Star));
/// assert_eq!(parser.parse()?, 42.0);
/// # Ok::<(), shiftwork_runtime::Error>(())
/// ```
pub struct Parser<'input, K, G: Grammar<'input, K>, T> {
    input: &'input G::Input,
    grammar: G,
    stack: Stack,
    control: Control,
    memo: Memo,
    finish: Finish<'input, K, G, T>,
    /// Where an action failed, after which the values are in no state to go on.
    failed: Option<Span>,
    /// What `parse` must do first, if `push` has left it something. It is a pointer so that a program
    /// that never pushes does not contain that code.
    before_parse: Option<fn(Self) -> Self>,
}

/// What a parse that went on after errors gave.
///
/// ```
/// # use shiftwork_pinned::calc;
/// let recovered = calc::recover("2 * (1 + 2");
/// assert_eq!((recovered.value, recovered.errors.len()), (Some(6.0), 1));
/// assert!(recovered.into_result().is_err());
/// ```
#[derive(Debug)]
#[non_exhaustive]
pub struct Recovered<T> {
    /// The value of the repaired input. There is none if it would depend on a token that is not
    /// in the input, or if an action failed, unless a `%placeholder` gives one. A tree is always there.
    pub value: Option<T>,
    /// The errors, in the order found. A syntax error after the first 10,000 has only its span.
    pub errors: Vec<Error>,
}

impl<T> Recovered<T> {
    /// The value if there was no error, and otherwise the errors.
    pub fn into_result(self) -> Result<T, Vec<Error>> {
        self.value.filter(|_| self.errors.is_empty()).ok_or(self.errors)
    }
}

/// A parser for the start symbol with the index `start`.
#[inline(always)]
pub fn parser<'input, K, G: Grammar<'input, K>, T>(
    input: &'input G::Input,
    grammar: G,
    start: usize,
    finish: Finish<'input, K, G, T>,
) -> Parser<'input, K, G, T> {
    let mut stack = Stack::new(G::LR_TABLES.starts[start]);
    stack.glr = G::glr_engine();
    let (control, memo) = Default::default();
    Parser { input, grammar, stack, control, memo, finish, failed: None, before_parse: None }
}

impl<'input, K: Numbered, G: Grammar<'input, K>, T> Parser<'input, K, G, T> {
    /// Whether `parse` may need [`peek_start`](Self::peek_start).
    const MAY_LACK_STARTS: bool =
        G::TABLES.has_empty_rules && <ScannerSource<'input, K, G::Input> as Source<G>>::READS_AHEAD;

    /// Sets how many symbols the parser's stack may hold, in place of its module's
    /// `MAX_DEPTH`. An input that needs more ends the parse with an error at the symbol that does not fit.
    #[inline]
    #[must_use]
    pub fn max_depth(mut self, symbols: usize) -> Self {
        self.stack.limit(symbols);
        self
    }

    /// Sets how many entries the forest of a GLR parser may have, in place of its module's
    /// `MAX_FOREST`. An input that needs more ends the parse with an error. Other parsers have no
    /// forest, and ignore this.
    ///
    /// ```
    /// # use shiftwork_pinned2::readings;
    /// let input = "n+n+n+n+n";
    /// assert_eq!(readings::parser(input, false).parse()?, 14);
    /// assert!(readings::parser(input, false).max_forest(10).parse().is_err());
    /// # Ok::<(), shiftwork_runtime::Error>(())
    /// ```
    #[inline]
    #[must_use]
    pub fn max_forest(mut self, entries: usize) -> Self {
        if let Some(glr) = &mut self.stack.glr {
            glr.split.max_forest = entries;
        }
        self
    }

    /// Scans and parses the input, up to the first error.
    pub fn parse(self) -> Result<T, Error> {
        let mut parser = if let Some(prepare) = self.before_parse { prepare(self) } else { self };
        parser.grammar.prepare(parser.input.as_ref().len());
        let source = parser.scanned();
        if const { G::IS_COMPILED } {
            parser.parse_by(true, |stack, actions, control, memo| {
                run_compiled(stack, source.0, actions, control, memo)
            })
        } else {
            parser.parse_from(source)
        }
    }

    /// Scans and parses all of the input, repairing syntax errors.
    pub fn recover(mut self) -> Recovered<T> {
        self.grammar.prepare(self.input.as_ref().len());
        let source = self.scanned();
        if G::Dfa::IS_CONTEXTUAL {
            self.recover_by(|actions, stack, control, _| {
                let (dfa, reader, act) = (G::Dfa::default(), source.0, G::scan);
                ScannerHost { actions, dfa, reader, act }.recover(G::LR_TABLES, stack, control)
            })
        } else {
            self.recover_from(source)
        }
    }

    /// Parses `tokens`, whose spans lie in the input, up to the first error.
    pub fn parse_tokens(
        self,
        tokens: impl IntoIterator<Item: IntoToken<K, G::Value>>,
    ) -> Result<T, Error> {
        let source = self.given(tokens);
        self.parse_from(source)
    }

    /// Parses all of `tokens`, whose spans lie in the input, repairing syntax errors.
    pub fn recover_tokens(
        self,
        tokens: impl IntoIterator<Item: IntoToken<K, G::Value>>,
    ) -> Recovered<T> {
        let source = self.given(tokens);
        self.recover_from(source)
    }

    /// Takes one token. If it cannot come here, the parser stays as it was and can be given
    /// another. If an action fails, the parse is over.
    pub fn push(&mut self, token: impl IntoToken<K, G::Value>) -> Result<(), Error> {
        self.check_alive()?;
        let token = admit(token, &mut self.grammar, self.input, self.stack.end())?;
        let kind = self.grammar.classify(token.kind, token.span);
        let has_missed = self.memo.take_missed();
        let mut simulator = TableSimulator::of(G::LR_TABLES, &self.stack, &mut self.memo);
        if has_missed {
            // `expected` and `is_complete` cannot write to the memo, so their work is redone here.
            simulator.expected();
        }
        if !simulator.takes(kind) {
            self.grammar.delete(kind, token.span);
            return Err(self.syntax_error(Token { kind, ..token }));
        }
        if G::Dfa::IS_CONTEXTUAL
            && let Some(tables) = &G::Dfa::default().dfa_tables().indent
        {
            self.control.conditions.layout.follow(tables, token, self.input.as_ref());
        }
        let Self { stack, grammar, control, .. } = self;
        let stop = if const { G::LR_TABLES.glr.is_some() } {
            stack.feed(G::LR_TABLES, Some(token), grammar, control)
        } else {
            // A copy of the loop that knows the tables and the actions saves a third of the work.
            stack.untouched = stack.depth;
            stack.drive(G::LR_TABLES, &mut [token].iter(), grammar, control)
        };
        self.memo.forget_above(self.stack.untouched);
        if Self::MAY_LACK_STARTS {
            self.before_parse = self.stack.awaits_token.then_some(Self::peek_start);
        }
        let error = match stop {
            Stop::Paused | Stop::Accepted => return Ok(()),
            Stop::Rejected(token) => self.syntax_error(token),
            Stop::Failed(error) => error,
        };
        self.failed = Some(error.span());
        Err(error)
    }

    /// Exactly the tokens that can be pushed next.
    pub fn expected(&self) -> Vec<K> {
        let expected = self.failed.is_none().then(|| self.simulator().expected());
        expected.into_iter().flatten().filter(|&token| token != END).map(K::from_number).collect()
    }

    /// Whether the tokens pushed so far are a whole sentence.
    pub fn is_complete(&self) -> bool {
        self.failed.is_none() && self.simulator().takes(END)
    }

    /// Ends the input after the tokens pushed so far.
    pub fn finish(self) -> Result<T, Error> {
        self.parse_tokens(core::iter::empty::<Token<K>>())
    }

    fn simulator(&self) -> TableSimulator<'_> {
        TableSimulator::with(G::LR_TABLES, &self.stack, MemoRef::Shared(&self.memo))
    }

    fn syntax_error(&mut self, token: Token<u32>) -> Error {
        syntax_error(
            G::LR_TABLES,
            &self.stack,
            &mut self.memo,
            token,
            &Whole::new(self.input, None),
        )
    }

    /// Gives the empty symbols that `push` has left on the stack their start, which the driver does
    /// not do when it reads ahead. Such a scanner runs no code, so it may scan a token twice.
    fn peek_start(mut self) -> Self {
        let (dfa, mut state) = (G::Dfa::default(), self.control.conditions.clone());
        let mut reader = self.scanned().0;
        let scan =
            |action, matched: &mut Matched<'_, 'input, _>| self.grammar.scan(action, matched);
        if let Ok(token) = reader.next_match(TablesOnly(dfa), &mut state, scan) {
            self.stack.set_next_start(token.span.start);
            if G::has_type(token.kind) {
                self.grammar.delete(token.kind, token.span);
            }
        }
        self
    }

    fn check_alive(&self) -> Result<(), Error> {
        self.failed
            .map_or(Ok(()), |span| Err(span.error("the parse has ended at an earlier error")))
    }

    #[inline(always)]
    fn scanned(&self) -> ScannerSource<'input, K, G::Input> {
        let mut reader = Reader::new(self.input);
        reader.position = self.stack.end();
        ScannerSource(reader, PhantomData)
    }

    fn given<I: IntoIterator>(
        &self,
        tokens: I,
    ) -> IteratorSource<'input, K, G::Input, I::IntoIter> {
        IteratorSource {
            tokens: tokens.into_iter().fuse(),
            input: self.input,
            after: self.stack.end(),
            kind: PhantomData,
        }
    }

    #[inline(always)]
    fn parse_from<S: Source<G>>(self, mut source: S) -> Result<T, Error> {
        self.parse_by(
            S::IS_SCANNER,
            #[inline(always)]
            |stack, actions, control, memo| {
                run::<K, G, _, _>(stack, &mut source, actions, control, memo)
            },
        )
    }

    /// `run` parses until the input is accepted or rejected.
    #[inline(always)]
    fn parse_by(
        self,
        is_scanned: bool,
        run: impl FnOnce(&mut Stack, &mut G, &mut Control, &mut Memo) -> Stop,
    ) -> Result<T, Error> {
        self.check_alive()?;
        // Separate variables, so that one whose address is taken keeps no other out of registers.
        let Self { input, mut grammar, mut stack, mut control, mut memo, finish, .. } = self;
        let stop = run(&mut stack, &mut grammar, &mut control, &mut memo);
        let result = match stop {
            Stop::Accepted => finish(grammar, input, true).ok_or_else(too_large),
            Stop::Failed(error) => Err(error),
            Stop::Rejected(token) => {
                stack.rewind(G::LR_TABLES);
                Err(syntax_error(
                    G::LR_TABLES,
                    &stack,
                    &mut Memo::default(),
                    token,
                    &Whole::new(input, is_scanned.then_some(G::Dfa::default().tables())),
                ))
            }
            Stop::Paused => unreachable!("whole inputs never pause"),
        };
        control.conditions.reports.first_or(result)
    }

    fn recover_from<S: Source<G>>(self, source: S) -> Recovered<T> {
        self.recover_by(|grammar, stack, control, input| {
            let dfa = G::Dfa::default();
            let text = Whole::new(input, S::IS_SCANNER.then(|| dfa.tables()));
            recover(G::LR_TABLES, stack, control, &mut (grammar, source), &text)
        })
    }

    /// `run` gives the errors, and whether the start symbol got its value.
    fn recover_by(
        self,
        run: impl FnOnce(&mut G, Stack, Control, &G::Input) -> (Vec<Error>, bool),
    ) -> Recovered<T> {
        if let Err(error) = self.check_alive() {
            return Recovered { value: None, errors: alloc::vec![error] };
        }
        let Self { input, mut grammar, stack, control, finish, .. } = self;
        let (mut errors, has_value) = run(&mut grammar, stack, control, input);
        let value = finish(grammar, input, has_value);
        if has_value && value.is_none() {
            errors.push(too_large());
        }
        Recovered { value, errors }
    }
}

impl<'input, K, G: Grammar<'input, K>, T> core::fmt::Debug for Parser<'input, K, G, T> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Parser").field("position", &self.stack.end()).finish_non_exhaustive()
    }
}
