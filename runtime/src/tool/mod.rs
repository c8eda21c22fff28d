//! What `lexgen run` and `parsegen run` do once they have tables. It lives here because the `main`
//! that `--main` adds must behave in the same way, and links nothing but the runtime.

mod arguments;
mod console;
mod json;
mod parsing;
mod scanning;
mod trace;

pub use std::process::ExitCode;

pub use arguments::{RunOptions, parser_main, scanner_main};
#[cfg(feature = "render")]
pub(crate) use console::list_errors;
pub use console::{Status, use_color, write_results};
pub use parsing::{Names, Parsing, parse_tree, run_parser, run_tokens};
pub use scanning::{Act, Scanning, run_scanner, tokens};
