//! The C back end. It writes a parser as a C file with the interface of Bison's `yacc.c` or
//! `glr.c`, and a header for it.
//!
//! It first decides everything into a `Plan`, which is plain data, and then `write` fills the
//! `.in` templates from that. The driver reads the same tables as the Rust one, and recovers from
//! errors by the `error` token alone.
//!
//! The templates share a file with code that was written for Bison. So each name in them is either
//! one that Bison's parsers have, with the same meaning, or starts with `yypg_` or `YYPG_`.

mod actions;
mod chains;
mod glr;
mod jumps;
mod plan;
mod private;
mod refusals;
mod reserved;
mod write;

use shiftwork_common::Diagnostics;
use shiftwork_common::c::Code;

use crate::automata::parser::Parser;
use plan::Plan;
pub use refusals::refuse;

const PARSER: &str = include_str!("parser.c.in");

/// The templates that the parser includes. Each may include those before it, and `interface` is
/// also the header.
const PARTS: [(&str, &str); 15] = [
    ("interface", include_str!("interface.h.in")),
    ("helpers", include_str!("helpers.c.in")),
    ("private", include_str!("private.c.in")),
    ("symbols", include_str!("symbols.c.in")),
    ("chains", chains::TEMPLATE),
    ("jumps", jumps::TEMPLATE),
    ("lac", include_str!("lac.c.in")),
    ("errors", include_str!("errors.c.in")),
    ("stacks", include_str!("stacks.c.in")),
    ("push", include_str!("push.c.in")),
    // The driver is one C function, so its parts share its variables and jump to each other's labels.
    ("driver_growth", include_str!("driver/growth.c.in")),
    ("driver_loop", include_str!("driver/loop.c.in")),
    ("driver_recovery", include_str!("driver/recovery.c.in")),
    ("driver_finish", include_str!("driver/finish.c.in")),
    ("driver", include_str!("driver/function.c.in")),
];

/// The files of a parser.
pub struct Files {
    /// The C file.
    pub code: Code,
    /// Its header.
    pub header: Code,
}

/// Writes `parser`, in which [`refuse`] has found no error. `header` names its header, if it has one.
pub fn generate(
    parser: &Parser,
    header: Option<&str>,
    diagnostics: &mut Diagnostics,
) -> Option<Files> {
    let plan = Plan::new(parser, header, diagnostics);
    diagnostics.unless_errors(plan).map(|plan| write::files(&plan))
}
