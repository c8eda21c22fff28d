//! The `main` that `--main` adds to a generated file. It reads its command line and an input, scans
//! or parses that, and prints the result. Nothing else in the runtime depends on this module.
//!
//! `lexgen run` and `parsegen run` call the same code, which is why they print the same. What only
//! they need is in the generators.
//!
//! Few crates have such a `main`. So the functions here are generic or `#[inline]`, which makes
//! rustc compile them only for a crate that calls them, and not in every build of the runtime.
//!
//! Each module uses only those before it: [`console`], [`json`], [`meter`], [`options`], [`parts`],
//! [`input_file`], [`dot`], [`results`], [`derivation`], [`trace`], [`scanning`], [`parsing`],
//! [`forest`],
//! [`entry`].

pub(crate) mod console;
pub(crate) mod derivation;
pub(crate) mod dot;
pub(crate) mod entry;
mod forest;
pub(crate) mod input_file;
pub(crate) mod json;
pub(crate) mod meter;
pub(crate) mod options;
pub(crate) mod parsing;
pub(crate) mod parts;
pub(crate) mod results;
pub(crate) mod scanning;
pub(crate) mod trace;
