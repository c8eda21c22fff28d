//! Turns Bison grammars into parsers.

// The stages, in the order that a grammar goes through them.
#[doc(hidden)]
pub mod syntax;

#[doc(hidden)]
pub mod spec;

#[doc(hidden)]
pub mod grammar;

#[doc(hidden)]
pub mod analysis;

#[doc(hidden)]
pub mod automaton;

#[doc(hidden)]
pub mod conflicts;
