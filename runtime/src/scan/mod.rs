//! Input in, tokens out. [`reader`] is the one scanner loop; generated scanners, generated
//! parsers, streams and the interpreter all call it.

pub(crate) mod characters;
pub(crate) mod keywords;
mod longest;
pub(crate) mod reader;
pub(crate) mod scanner;
pub(crate) mod state;
#[cfg(feature = "std")]
pub(crate) mod stream;
pub(crate) mod tables;
pub(crate) mod vector;
