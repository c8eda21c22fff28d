//! Turns flex specs into fast Rust scanners. [`Build`] does so from a build script.
//!
//! The hidden modules are the stages, in the order of `scanner::build`: `spec` reads the file,
//! `pattern` and `actions` read its parts, and `automaton` makes the minimal DFA. Then `tables`
//! packs it, `shortcut` plans code in front of it, and `rust` or `interpret` uses both. They serve
//! the two programs and the tests, and may change in any version.

mod build;
#[cfg(feature = "cli")]
mod c;
mod lints;

#[doc(hidden)]
pub mod actions;
#[doc(hidden)]
pub mod automaton;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
#[doc(hidden)]
pub mod interpret;
#[doc(hidden)]
pub mod limits;
#[doc(hidden)]
pub mod pattern;
#[doc(hidden)]
pub mod rust;
#[doc(hidden)]
pub mod scanner;
#[doc(hidden)]
pub mod shortcut;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod show;
#[doc(hidden)]
pub mod spec;
#[doc(hidden)]
pub mod tables;
#[doc(hidden)]
pub mod vocabulary;

pub use build::Build;
pub use rust::Style;
