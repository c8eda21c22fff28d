//! Tokens in, values out. [`driver`] is the one shift-reduce loop. Exact errors, the push
//! interface and recovery stand around it, and ask a [`probe`] what a token would do before they
//! let the driver run actions for it.

pub(crate) mod actions;
pub(crate) mod descent;
pub(crate) mod driver;
mod endless;
pub(crate) mod explain;
mod lookahead;
mod memory;
pub(crate) mod parser;
mod probe;
pub(crate) mod recover;
mod repair;
pub(crate) mod sources;
pub(crate) mod stacks;
pub(crate) mod tables;
mod values;
