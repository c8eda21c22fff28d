//! The sources of a parser's tokens: its own scanner, or any iterator. A token from outside is
//! checked before the parser takes it.

use super::driver::Source;
use super::grammar::Grammar;
use crate::error::{Failure, missing_value};
use crate::input::Sealed;
use crate::scan::reader::Reader;
use crate::scan::state::{Matched, ScanState};
use crate::scan::tables::Dfa;
use crate::token::{END, FIRST_TOKEN, Numbered, UNDECIDED, UNMATCHED};
use crate::{Error, Span, Token, TypedToken};

/// What a parser with the token kinds `K` and the token values `V` can be fed.
///
/// | Type | Stands for |
/// |---|---|
/// | `Token<Kind>` or `(Kind, Span)` | A token without a type |
/// | `(Value, Span)` | A token with a type, and its value |
/// | `TypedToken<Kind, Value>` | A token with a type or without |
/// | `(Option<Kind>, Span)` with `None` | Input that is no token, which is a syntax error |
/// | `Result<T, E>` | What `T` stands for, or an error that ends the parse |
///
/// A `Range<usize>` can take the place of a `Span`. The trait is not for other crates to implement;
/// turn tokens of your own into one of these types.
///
/// ```
/// # use shiftwork_pinned::calc::{self, Kind};
/// let tokens = [(Kind::NUMBER, 0..1), (Kind::Plus, 2..6), (Kind::NUMBER, 7..8)];
/// assert_eq!(calc::parser("1 plus 2").parse_tokens(tokens)?, 3.0);
/// # Ok::<(), shiftwork_runtime::Error>(())
/// ```
pub trait IntoToken<K, V> {
    #[doc(hidden)]
    fn into_token(self) -> Result<(Fed<K, V>, Span), Failure>;
}

/// A token from outside.
pub enum Fed<K, V> {
    /// One without a type.
    Plain(K),
    /// One with a type.
    Valued(V),
    /// Input that is no token.
    Unmatched,
}

/// The first half of a pair that is a token: a generated `Kind` or `Value`.
pub trait IntoFed<K, V> {
    /// The token.
    fn into_fed(self) -> Fed<K, V>;
}

impl<K, V, T: IntoFed<K, V>> IntoFed<K, V> for Option<T> {
    fn into_fed(self) -> Fed<K, V> {
        self.map_or(Fed::Unmatched, T::into_fed)
    }
}

impl<K, V> IntoToken<K, V> for Token<K> {
    fn into_token(self) -> Result<(Fed<K, V>, Span), Failure> {
        Ok((Fed::Plain(self.kind), self.span))
    }
}

impl<K, V> IntoToken<K, V> for TypedToken<K, V> {
    fn into_token(self) -> Result<(Fed<K, V>, Span), Failure> {
        Ok((self.value.map_or(Fed::Plain(self.kind), Fed::Valued), self.span))
    }
}

impl<K, V, T: IntoFed<K, V>, S: Into<Span>> IntoToken<K, V> for (T, S) {
    fn into_token(self) -> Result<(Fed<K, V>, Span), Failure> {
        Ok((self.0.into_fed(), self.1.into()))
    }
}

impl<K, V, T: IntoToken<K, V>, E: Into<Failure>> IntoToken<K, V> for Result<T, E> {
    fn into_token(self) -> Result<(Fed<K, V>, Span), Failure> {
        self.map_err(Into::into)?.into_token()
    }
}

/// The tokens of a logos 0.16 lexer, for [`Parser::parse_tokens`](crate::Parser::parse_tokens) and
/// [`Parser::recover_tokens`](crate::Parser::recover_tokens). `convert` turns each into the
/// parser's `Kind` or `Value`. What logos does not match is a syntax error, and can be repaired.
///
/// ```
/// # use shiftwork_pinned::calc::{self, Kind};
/// #[derive(logos::Logos)]
/// enum Lexeme {
///     #[regex("[0-9]+")]
///     Number,
///     #[token("+")]
///     Plus,
/// }
/// let tokens = shiftwork_runtime::from_logos(logos::Lexer::new("1+2"), |lexeme| match lexeme {
///     Lexeme::Number => Kind::NUMBER,
///     Lexeme::Plus => Kind::Plus,
/// });
/// assert_eq!(calc::parser("1+2").parse_tokens(tokens)?, 3.0);
/// # Ok::<(), shiftwork_runtime::Error>(())
/// ```
#[cfg(feature = "logos")]
pub fn from_logos<'source, L: logos::Logos<'source>, T>(
    lexer: logos::Lexer<'source, L>,
    mut convert: impl FnMut(L) -> T,
) -> impl Iterator<Item = (Option<T>, Span)> {
    lexer.spanned().map(move |(token, range)| (token.ok().map(&mut convert), range.into()))
}

/// Checks a token from outside, and hands its value to the actions. `after` is where to blame a
/// source that fails.
#[inline]
pub(crate) fn admit<'input, K: Numbered, G: Grammar<'input, K>>(
    token: impl IntoToken<K, G::Value>,
    grammar: &mut G,
    input: &G::Input,
    after: usize,
) -> Result<Token<u32>, Error> {
    let (token, span) =
        token.into_token().map_err(|cause| Error::custom(Span::at(after), cause))?;
    if input.part(span.range()).is_none() {
        let message = alloc::format!("a token's span, {span:?}, is not a part of the input");
        return Err(Span::at(after).error(message));
    }
    let kind = match token {
        Fed::Valued(value) => grammar.hold(value),
        Fed::Plain(kind) if G::has_type(kind.number()) => {
            return Err(span.error(missing_value(G::TABLES.names[kind.number() as usize])));
        }
        Fed::Plain(kind) if (FIRST_TOKEN..G::TABLES.tokens).contains(&kind.number()) => {
            kind.number()
        }
        Fed::Plain(_) | Fed::Unmatched => UNMATCHED,
    };
    Ok(Token { kind, span })
}

/// The tokens of an iterator.
pub(crate) struct IteratorSource<'input, K, I: ?Sized, T> {
    pub(crate) tokens: core::iter::Fuse<T>,
    pub(crate) input: &'input I,
    pub(crate) after: usize,
    pub(crate) kind: core::marker::PhantomData<K>,
}

impl<'input, K: Numbered, G: Grammar<'input, K>, T> Source<G>
    for IteratorSource<'input, K, G::Input, T>
where
    T: Iterator<Item: IntoToken<K, G::Value>>,
{
    #[inline(always)]
    fn next(&mut self, grammar: &mut G, _: &mut ScanState) -> Result<Option<Token<u32>>, Error> {
        let Some(token) = self.tokens.next() else {
            return Ok(Some(Token { kind: END, span: Span::at(self.input.as_ref().len()) }));
        };
        let token = admit(token, grammar, self.input, self.after)?;
        self.after = token.span.end;
        Ok(Some(token))
    }
}

/// The tokens of the parser's own scanner. It pauses the driver at a token that may be soft.
pub(crate) struct ScannerSource<'input, K, I: ?Sized>(
    pub(crate) Reader<'input, I>,
    pub(crate) core::marker::PhantomData<K>,
);

impl<'input, K, G: Grammar<'input, K>> Source<G> for ScannerSource<'input, K, G::Input> {
    // Indentation can be wrong, and a soft token depends on the reductions before it.
    const IS_SCANNER: bool = true;
    const READS_AHEAD: bool = G::READS_AHEAD && !G::Dfa::IS_CONTEXTUAL;
    const ASKS_PARSER: bool = G::Dfa::IS_CONTEXTUAL;

    #[inline]
    fn answer(&mut self, grammar: &mut G, state: &mut ScanState, takes: impl FnMut(u32) -> bool) {
        decide_soft(&self.0, grammar, state, takes);
    }

    #[inline(always)]
    fn next(
        &mut self,
        grammar: &mut G,
        state: &mut ScanState,
    ) -> Result<Option<Token<u32>>, Error> {
        scan_next(&mut self.0, G::Dfa::default(), grammar, state)
    }
}

/// Settles the token at which [`scan_next`] has paused. `takes` says whether the parser can take a token.
#[inline]
pub(crate) fn decide_soft<'input, K, G: Grammar<'input, K>>(
    reader: &Reader<'input, G::Input>,
    grammar: &mut G,
    state: &mut ScanState,
    mut takes: impl FnMut(u32) -> bool,
) {
    reader.decide(G::Dfa::default(), state, |it| takes(grammar.classify(it.kind, it.span)));
}

/// The next token of the parser's own scanner, or `None` at one that may be soft.
#[inline(always)]
pub(crate) fn scan_next<'input, K, G: Grammar<'input, K>>(
    reader: &mut Reader<'input, G::Input>,
    dfa: impl Dfa,
    grammar: &mut G,
    state: &mut ScanState,
) -> Result<Option<Token<u32>>, Error> {
    if G::Dfa::IS_CONTEXTUAL {
        let scan =
            move |action, matched: &mut Matched<'_, 'input, _>| grammar.scan(action, matched);
        let token = reader.next_in_context(dfa, state, true, scan)?;
        return Ok(Some(token).filter(|token| token.kind != UNDECIDED));
    }
    let token = reader.next_match(
        dfa,
        state,
        #[inline(always)]
        |action, matched| grammar.scan(action, matched),
    );
    token.map(Some)
}
