//! The iterator that a generated scanner module calls `Scanner`.

use core::iter::FusedIterator;
use core::marker::PhantomData;
use core::mem::ManuallyDrop;

use super::lexer::{Held, Lexer, Scans};
use super::reader::Reader;
use super::state::ScanState;
use crate::input::Sealed;
use crate::token::{END, FIRST_TOKEN, Numbered};
use crate::{Error, Input, Token};

/// The tokens of an input in memory.
///
/// A character that no rule matches is an error, as is an action that fails; scanning goes on
/// after either.
///
/// ```
/// # use shiftwork_pinned::words;
/// let mut scanner = words::Scanner::new("if ? ready");
/// assert_eq!(scanner.next().unwrap()?.kind, words::Kind::IF);
/// assert_eq!(scanner.next().unwrap().unwrap_err().to_string(), "unexpected character '?'");
/// assert_eq!(scanner.next().unwrap()?.span.range(), 5..10);
/// assert_eq!(scanner.condition(), words::Condition::INITIAL);
/// # Ok::<(), shiftwork_runtime::Error>(())
/// ```
///
/// The types that fill `L`, `X` and `H` are hidden. Name a scanner by its module's `Scanner`.
// The types that may borrow the input are parameters of their own. As associated types of `L` they
// would make every scanner invariant in `'input`.
pub struct Scanner<'input, L: Scans, X = <L as Lexer>::Extra, H = ()> {
    reader: Reader<'input, L::Input>,
    state: State<L>,
    extra: X,
    held: H,
}

/// A [`ScanState`] that drops only the parts which `L` can fill. The code to drop all of them is too
/// large to inline, and a scanner whose address is taken cannot keep its position in a register.
#[derive(Default)]
struct State<L: Scans>(ManuallyDrop<ScanState>, PhantomData<fn() -> L>);

impl<L: Scans> Drop for State<L> {
    #[inline(always)]
    #[expect(unsafe_code, reason = "safe code would write to the state, which keeps it in memory")]
    fn drop(&mut self) {
        // SAFETY: Nothing else drops the state or a part of it, and it is never used again.
        unsafe {
            if L::HAS_DELIMITERS || L::IS_CONTEXTUAL || L::REPORTS {
                ManuallyDrop::drop(&mut self.0);
            } else {
                core::ptr::drop_in_place(&mut self.0.saved);
            }
        }
    }
}

/// The [`Scanner`] of any generated scanner.
pub type ScannerOf<'input, L> =
    Scanner<'input, L, <L as Scans>::Extra<'input>, <L as Scans>::Held<'input>>;

impl<'input, L: Scans, X, H: Default> Scanner<'input, L, X, H> {
    /// Starts at the beginning of `input`.
    #[inline]
    pub fn new(input: &'input L::Input) -> Self
    where
        X: Default,
    {
        Self::with_extra(input, X::default())
    }

    /// Starts with `extra` as the actions' `yyextra`.
    #[inline]
    pub fn with_extra(input: &'input L::Input, extra: X) -> Self {
        Self { reader: Reader::new(input), state: State::default(), extra, held: H::default() }
    }

    /// The actions' `yyextra`.
    pub fn extra(&mut self) -> &mut X {
        &mut self.extra
    }

    /// The input that is not scanned yet.
    ///
    /// ```
    /// # use shiftwork_pinned::words;
    /// let mut scanner = words::Scanner::new("if ready");
    /// scanner.next();
    /// assert_eq!(scanner.rest(), " ready");
    /// ```
    pub fn rest(&self) -> &'input L::Input {
        let Reader { input, position, .. } = self.reader;
        input.part(position..input.as_ref().len()).expect("a match ends between characters")
    }

    /// The start condition for the next token.
    pub fn condition(&self) -> L::Condition {
        self.state.0.current()
    }

    /// Sets the start condition for the next token.
    pub fn begin(&mut self, condition: L::Condition) {
        self.state.0.begin(condition);
    }
}

impl<'input, L, X, H: Held<L::Kind>> Iterator for Scanner<'input, L, X, H>
where
    L: Scans<Extra<'input> = X, Held<'input> = H>,
{
    type Item = Result<H::Token, Error>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        if L::REPORTS
            && let Some(queued) = self.state.0.reports.take_queued()
        {
            return joined::<L, H>(item(queued, self.reader.input, 0), &mut self.held);
        }
        let (extra, held) = (&mut self.extra, &mut self.held);
        let next = self.reader.next(
            L::default(),
            &mut self.state.0,
            #[inline(always)]
            |action, matched| L::run(extra, held, action, matched),
        );
        let next = if L::REPORTS { self.state.0.reports.queue(next) } else { next };
        joined::<L, H>(item(next, self.reader.input, 0), &mut self.held)
    }
}

/// An [`item`] with its value, which an action has left in `held`.
#[inline(always)]
pub(crate) fn joined<L: Scans, H: Held<L::Kind>>(
    item: Option<Result<Token<L::Kind>, Error>>,
    held: &mut H,
) -> Option<Result<H::Token, Error>> {
    Some(item?.map(|token| held.join(token, L::TYPED.contains(&token.kind.number()))))
}

/// What an iterator gives for a token of `input`, which starts at `base` in its stream.
#[inline(always)]
pub(crate) fn item<K: Numbered>(
    next: Result<Token<u32>, Error>,
    input: &(impl Input + ?Sized),
    base: usize,
) -> Option<Result<Token<K>, Error>> {
    let Token { kind, span: within } = match next {
        Ok(token) => token,
        Err(error) => return Some(Err(error)),
    };
    let span = (base + within.start..base + within.end).into();
    match kind {
        FIRST_TOKEN.. => Some(Ok(Token { kind: K::from_number(kind), span })),
        END => None,
        _ => Some(Err(Error::unmatched_in(input, within, base))),
    }
}

impl<L: Scans, X, H> FusedIterator for Scanner<'_, L, X, H> where Self: Iterator {}

impl<L: Scans, X: Clone, H: Clone> Clone for Scanner<'_, L, X, H> {
    fn clone(&self) -> Self {
        Self {
            reader: self.reader.clone(),
            state: State(self.state.0.clone(), PhantomData),
            extra: self.extra.clone(),
            held: self.held.clone(),
        }
    }
}

impl<L: Scans, X, H> core::fmt::Debug for Scanner<'_, L, X, H> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Scanner").field("position", &self.reader.position).finish_non_exhaustive()
    }
}
