//! Turns Bison grammars into fast Rust parsers. [`Build`] does so from a build script.
//!
//! The hidden modules are the stages of `parser::build`, and the back ends that read its result.
//! They serve the program and the tests, and may change in any version.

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

#[doc(hidden)]
pub mod ll1;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cyk;

#[doc(hidden)]
pub mod link;

#[doc(hidden)]
pub mod parser;

#[doc(hidden)]
pub mod tables;

#[doc(hidden)]
pub mod interpret;

#[doc(hidden)]
pub mod rust;

#[cfg(feature = "cli")]
mod c;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod show;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod report;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;

#[cfg(feature = "live")]
pub mod live;

mod build;

pub use automaton::Method;
pub use build::Build;
pub use lexgen::Style;
