//! Every name that a generated file of format 1 can use. All of them are frozen.
//!
//! Users commit generated files, so whatever a released generator can write must keep compiling and
//! keep its meaning. That covers these names, the methods that generated code calls on them, the
//! fields of the structs that it fills in, the required items of the traits that it implements, and
//! the encoding of its tables. `tests/release/tests/release/format1.rs` spells all of that out.
//! The [`format`](crate::format) module says how to add something.

pub use alloc::collections::VecDeque;
pub use alloc::vec::Vec;
pub use core::option::Option::{self, None, Some};
pub use core::result::Result::{self, Err, Ok};
#[cfg(feature = "std")]
pub use std::process::ExitCode;

pub use crate::error::{Error, Failure, missing_value};
pub use crate::format::require_format;
pub use crate::matrix::Matrix;
pub use crate::parse::actions::{Actions, Control, Reduction};
pub use crate::parse::descent::{Descended, Descent};
pub use crate::parse::grammar::Grammar;
pub use crate::parse::parser::{Parser, Recovered, parser};
pub use crate::parse::sources::{Fed, IntoFed};
pub use crate::parse::stacks::{holds, pop, push};
pub use crate::parse::tables::{ParseTables, Step};
#[cfg(feature = "std")]
pub use crate::program::{
    entry::{descent_main, parser_main, scanner_main},
    parts::{Names, Parsing},
};
pub use crate::scan::characters::Characters;
pub use crate::scan::first::First;
pub use crate::scan::keywords::{Keywords, keyword};
pub use crate::scan::lexer::Lexer;
pub use crate::scan::scanning::Scanning;
pub use crate::scan::state::Matched;
pub use crate::scan::tables::{Cut, Dfa, Outcome, ScanTables};
pub use crate::scan::vector::{after_character, fits, run};
pub use crate::span::Span;
pub use crate::token::{Numbered, UNMATCHED};
pub use crate::tree::builder::TreeBuilder;
