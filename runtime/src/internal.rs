//! The names that only Shiftwork's own crates use. No generated file has them, and the generators
//! depend on this crate's exact version, so they are free to change.

pub use crate::error::{TooDeep, syntax_message, too_large};
pub use crate::format::FORMAT;
pub use crate::input::Input;
pub use crate::lines::LineTable;
#[cfg(feature = "std")]
pub use crate::listing::use_color;
pub use crate::matrix::{Cells, NO_COLUMN};
pub use crate::parse::driver::DEFAULT_MAX_DEPTH;
pub use crate::parse::driver::handover::DEFAULT_MAX_FOREST;
pub use crate::parse::explain::{rejecting_state, rejection};
#[cfg(feature = "precompiled-recovery")]
pub use crate::parse::precompiled::mention_recovery;
pub use crate::parse::simulate::{LrAutomaton, Memo, MemoRef, Simulator, VirtualStack};
pub use crate::parse::tables::{ACCEPT, Action, REJECT, action};
#[cfg(feature = "std")]
pub use crate::program::{
    console::{Status, output_has_failed, write_results},
    derivation::{Move, SHOWN, derivation_line, reduced_rules, write_rightmost},
    dot::DotText,
    input_file::InputFile,
    json::JsonArray,
    meter::{Meter, Stage},
    options::RunOptions,
    parsing::{parse_and_print, parse_and_record, parse_tree, run_parser},
    parts::{Program, tokens},
    results::print_result,
    scanning::run_scanner,
    trace::TraceStep,
};
pub use crate::scan::keywords::LONGEST_KEYWORD;
pub use crate::scan::state::ScanState;
pub use crate::scan::vector::{Block, Mask};
#[cfg(feature = "__snippets")]
pub use crate::snippet::{File, Label, Snippet};
pub use crate::token::{END, ERROR, FIRST_TOKEN, Token, UNDECIDED};
pub use crate::unmatched::describe_unmatched;
#[cfg(any(feature = "std", feature = "__snippets"))]
pub use crate::width::{display_width, padded};
#[cfg(feature = "serde")]
pub use {crate::serialize::deserialize_kind, serde};
