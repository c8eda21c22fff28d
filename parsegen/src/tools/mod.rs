//! The sixth layer uses a grammar without generating a parser: it runs it, shows how it is built,
//! formats it, or helps an editor with it.

#[cfg(feature = "cli")]
pub mod format;
#[cfg(feature = "cli")]
pub mod lsp;
#[cfg(feature = "cli")]
pub mod report;
#[cfg(feature = "__interpreter")]
pub mod run;
#[cfg(feature = "cli")]
pub mod show;
