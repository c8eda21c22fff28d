//! Generated modules, kept as Shiftwork 0.1.0 wrote them. If one stops compiling, the runtime has
//! broken the files that users have committed. The runtime's examples use them too.

// Lints that come later cannot be heeded in these files.
#![allow(clippy::all)]

/// The README's calculator.
#[rustfmt::skip]
pub mod calc;
/// Nested lists of numbers, as trees.
#[rustfmt::skip]
pub mod lists;
/// Brackets in bytes, by recursive descent.
#[rustfmt::skip]
pub mod pairs;
/// A parser that has every feature.
#[rustfmt::skip]
pub mod script;
/// A scanner that has every feature.
#[rustfmt::skip]
pub mod words;
