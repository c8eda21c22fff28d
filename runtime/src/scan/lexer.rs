//! The traits by which a generated scanner gives the runtime its actions, and the token that carries
//! a value.

use core::fmt;

use alloc::collections::VecDeque;

use super::state::Matched;
use super::tables::Dfa;
use crate::error::Failure;
use crate::token::Numbered;
use crate::{Input, Span, Token};

/// A generated scanner whose tokens have no values, and whose `yyextra` does not borrow the input.
pub trait Lexer: Dfa + Default {
    /// `str` or `[u8]`.
    type Input: Input + ?Sized + 'static;
    /// The kinds of token.
    type Kind: Numbered;
    /// The start conditions.
    type Condition: Numbered;
    /// The type of `yyextra`.
    type Extra;
    /// Whether it can record errors and go on, as `yyerror` does.
    const REPORTS: bool = false;

    /// Runs an action, which gives a token's number or nothing.
    fn act(
        extra: &mut Self::Extra,
        action: u32,
        matched: &mut Matched<'_, '_, Self::Input>,
    ) -> Result<Option<u32>, Failure>;
}

/// Any generated scanner. Every [`Lexer`] is one.
pub trait Scans: Dfa + Default {
    /// `str` or `[u8]`.
    type Input: Input + ?Sized + 'static;
    /// The kinds of token.
    type Kind: Numbered;
    /// The start conditions.
    type Condition: Numbered;
    /// The type of `yyextra`.
    type Extra<'input>;
    /// Where actions leave the values of tokens.
    type Held<'input>: Held<Self::Kind>;
    /// The tokens that have values.
    const TYPED: &'static [u32] = &[];
    /// Whether it can record errors and go on, as `yyerror` does.
    const REPORTS: bool = false;

    /// Runs an action, which gives a token's number or nothing.
    fn run<'input>(
        extra: &mut Self::Extra<'input>,
        held: &mut Self::Held<'input>,
        action: u32,
        matched: &mut Matched<'_, 'input, Self::Input>,
    ) -> Result<Option<u32>, Failure>;
}

impl<L: Lexer> Scans for L {
    type Input = L::Input;
    type Kind = L::Kind;
    type Condition = L::Condition;
    type Extra<'input> = L::Extra;
    type Held<'input> = ();
    const REPORTS: bool = L::REPORTS;

    #[inline(always)]
    fn run(
        extra: &mut L::Extra,
        (): &mut (),
        action: u32,
        matched: &mut Matched<'_, '_, L::Input>,
    ) -> Result<Option<u32>, Failure> {
        L::act(extra, action, matched)
    }
}

/// The values that actions have given and an iterator has not: a queue, or `()` if there are none.
pub trait Held<K>: Default {
    /// What the iterator gives for a token.
    type Token;

    /// Joins `token` with its value, if it `has_type`.
    fn join(&mut self, token: Token<K>, has_type: bool) -> Self::Token;
}

impl<K> Held<K> for () {
    type Token = Token<K>;

    #[inline(always)]
    fn join(&mut self, token: Token<K>, _: bool) -> Token<K> {
        token
    }
}

impl<K, V> Held<K> for VecDeque<V> {
    type Token = TypedToken<K, V>;

    #[inline(always)]
    fn join(&mut self, Token { kind, span }: Token<K>, has_type: bool) -> TypedToken<K, V> {
        TypedToken { kind, span, value: if has_type { self.pop_front() } else { None } }
    }
}

/// What the `Scanner` of a grammar with typed tokens gives. A parser takes it as it is.
///
/// ```
/// # use shiftwork_pinned2::fields;
/// let token = fields::Scanner::new("17").next().unwrap()?;
/// assert_eq!((token.kind, token.span.range()), (fields::Kind::NUMBER, 0..2));
/// assert!(matches!(token.value, Some(fields::TokenValue::NUMBER(17))));
/// # Ok::<(), shiftwork_runtime::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct TypedToken<K, V> {
    /// A variant of the generated `Kind`.
    pub kind: K,
    /// Where it stands.
    pub span: Span,
    /// A variant of the generated `TokenValue`, if the token has a type.
    pub value: Option<V>,
}

/// The value is left out, because a token's type need not implement `Debug`.
impl<K: fmt::Debug, V> fmt::Debug for TypedToken<K, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("TypedToken")
            .field("kind", &self.kind)
            .field("span", &self.span)
            .finish_non_exhaustive()
    }
}
