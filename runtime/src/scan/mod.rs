//! Input in, tokens out. [`reader`] is the one scanner loop; generated scanners, generated
//! parsers, streams and the interpreter all call it.

pub(crate) mod characters;
pub(crate) mod first;
pub(crate) mod keywords;
mod longest;
pub(crate) mod reader;
pub(crate) mod scanner;
pub(crate) mod state;
#[cfg(feature = "std")]
pub(crate) mod stream;
pub(crate) mod tables;
pub(crate) mod vector;

/// Tells the compiler that the path with this call is seldom taken. It takes every loop for hot,
/// and would give a token's inner loops the registers that a parser needs for each token.
#[cold]
#[inline(always)]
pub(crate) fn rarely() {}
