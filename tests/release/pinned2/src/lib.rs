//! Generated modules of format 2, kept as the second release wrote them. If one stops compiling, the
//! runtime has broken the files that users have committed. The runtime's examples use them too.

// Lints that come later cannot be heeded in these files.
#![allow(clippy::all)]

/// Settings such as `a = 1;`, with generics, placeholders, typed tokens and compiled states.
#[rustfmt::skip]
pub mod fields;
/// Forms such as `(add x 1)`, as trees and documents, with views and messages of their own.
#[rustfmt::skip]
pub mod forms;
/// Placeholders for whole classes of symbols, and a reader for each start symbol.
#[rustfmt::skip]
pub mod gaps;
/// Sums the settings that a reader gives.
#[rustfmt::skip]
pub mod ledger;
/// A scanner whose actions look ahead, record errors and borrow the input.
#[rustfmt::skip]
pub mod marks;
/// A language with indentation, delimiters and soft tokens, whose grammar includes another.
#[rustfmt::skip]
pub mod outline;
/// An ambiguous grammar, for a GLR parser.
#[rustfmt::skip]
pub mod readings;
/// A tree that grows while actions run.
#[rustfmt::skip]
pub mod tally;
/// The same tree of bytes, by recursive descent and without the actions.
#[rustfmt::skip]
pub mod tally_descent;
