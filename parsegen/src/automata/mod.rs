//! The third layer turns a spec into something that can parse: an LR automaton with its conflicts
//! explained, an LL(1) table, or the rules of CYK. [`parser::build`] shows the stages in order,
//! and [`inlining::read`] gives the spec that they start from.

pub mod conflicts;
#[cfg(feature = "cli")]
pub mod cyk;
pub mod inlining;
pub mod link;
#[cfg(feature = "live")]
pub mod live;
pub mod ll1;
pub mod lr;
pub mod parser;
pub(crate) mod side_by_side;
pub mod statements;
