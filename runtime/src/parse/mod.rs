//! Parses tokens, and runs a grammar's actions for them. Each module uses only those before it:
//!
//! | Module | Job |
//! |---|---|
//! | [`control`] | What actions can ask of the scanner and the driver |
//! | [`statements`] | Does the plain statements of actions, where no code runs |
//! | [`forks`], [`tables`], [`frame`], [`stacks`] | The automaton, the parser's stack and the stacks of values |
//! | [`hints`], [`text`] | The tables and the text that only syntax errors read |
//! | [`loop_guard`] | Notices reductions that would never end |
//! | [`virtual_stack`] | A stack on which tokens are tried |
//! | [`graph`] | The graph-structured stack and the forest of a GLR parser |
//! | [`glr_actions`], [`actions`] | What a parser calls at each shift and reduction |
//! | [`driver`] | The one shift-reduce loop |
//! | [`glr`] | Parses from a conflict until one stack is left |
//! | [`simulate`] | Tries a token without running actions |
//! | [`explain`] | Makes a syntax error, with exactly the expected tokens |
//! | [`recover`] | Goes on after syntax errors |
//! | `precompiled` | Has recovery compiled with the runtime |
//! | [`cursor`] | What compiled states work with |
//! | [`grammar`], [`sources`] | What a generated parser implements, and where its tokens come from |
//! | [`run`] | Drives a whole input, through forks and soft tokens |
//! | [`compiled`] | Lets compiled states and the driver take turns |
//! | [`parser`], [`descent`] | The LR parser and the recursive-descent parser that users call |
//! | `reading` | Parses a `Read` without holding all of it |

pub(crate) mod actions;
mod compiled;
mod control;
pub(crate) mod cursor;
pub(crate) mod descent;
pub(crate) mod driver;
pub(crate) mod explain;
pub(crate) mod forks;
pub(crate) mod frame;
pub(crate) mod glr;
pub(crate) mod glr_actions;
pub(crate) mod grammar;
pub(crate) mod graph;
pub(crate) mod hints;
mod loop_guard;
pub(crate) mod parser;
pub(crate) mod partial;
#[cfg(feature = "precompiled-recovery")]
pub(crate) mod precompiled;
#[cfg(feature = "std")]
pub(crate) mod reading;
pub(crate) mod recover;
pub(crate) mod run;
pub(crate) mod simulate;
pub(crate) mod sources;
pub(crate) mod stacks;
pub(crate) mod statements;
pub(crate) mod tables;
pub(crate) mod text;
mod virtual_stack;
