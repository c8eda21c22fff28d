//! Turns input into tokens. [`reader`] is the one scanner loop, which generated scanners, generated
//! parsers, streams and the interpreter all call. It reads [`tables`], finds the match with
//! [`longest`], and shows [`state`] to actions. [`scanner`] and `stream` are the public iterators.
//! They run a [`lexer`], and a stream reads through a `window`. [`scanning`] runs a closure instead.
//! [`delimiters`] and [`nesting`] add delimiters that are remembered, and [`lost`] the errors that a
//! recovering parse survives. [`context`] adds the tokens that depend on the parse, which are those
//! of [`layout`] and [`soft`].
//!
//! The other modules are the pieces that a generated [shortcut](tables::Dfa::shortcut) is made of.

pub(crate) mod characters;
mod context;
mod delimiters;
pub(crate) mod first;
pub(crate) mod keywords;
pub(crate) mod layout;
pub(crate) mod lexer;
pub(crate) mod longest;
pub(crate) mod lost;
mod nesting;
pub(crate) mod reader;
mod reports;
pub(crate) mod scanner;
pub(crate) mod scanning;
mod soft;
pub(crate) mod state;
#[cfg(feature = "std")]
pub(crate) mod stream;
pub(crate) mod tables;
pub(crate) mod vector;
#[cfg(feature = "std")]
pub(crate) mod window;

/// Tells the compiler that the path with this call is seldom taken. It takes every loop for hot,
/// and would give a token's inner loops the registers that a parser needs for each token.
#[cold]
#[inline(always)]
pub(crate) fn rarely() {}
