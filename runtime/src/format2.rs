//! The names that a generated file of format 2 can use besides those of [format 1](crate::format1).
//! They are frozen in the same way, and `tests/release/tests/release/format2.rs` spells them out.
//!
//! Every file of this format calls the macro `__serde_by_name!`.
//!
//! Format 2 also reads the field `Reduction::step`, and adds these items to types of format 1:
//!
//! | Type | Items |
//! |---|---|
//! | `Actions` | `reduce_partly`, `has_placeholders`, `placeholder`, `has_failed`, `tree`, `glr` |
//! | `Reduction` | `cover`, `whole`, `has`, `text_or`, `tolerate` |
//! | `Control` | `report`, `abort` |
//! | `Matched` | `report`, `rest`, `take` |
//! | The `conditions` of those two | `open`, `close`, `defer`, `open_deferred`, `unclosed` |
//! | `Grammar` | `LR_TABLES`, `glr_engine`, `IS_COMPILED`, `has_entry`, `enter` |
//! | `Dfa` | `dfa_tables`, `shortcut_with_begin`, `HAS_DELIMITERS`, `IS_CONTEXTUAL`, `SEES_REST` |
//! | `Keywords` | `find_filtered` |
//! | `Lexer` | `REPORTS` |

pub use crate::document::{Documented, Update};
pub use crate::parse::cursor::{Cursor, spill};
pub use crate::parse::driver::handover::GlrEngine;
pub use crate::parse::forks::{GlrRule, GlrTables};
pub use crate::parse::frame::Frame;
pub use crate::parse::glr::glr;
pub use crate::parse::glr_actions::{GlrActions, Shelf, WithClone, WithoutClone, merge};
pub use crate::parse::hints::{Example, Hints, Pair, Phrase};
pub use crate::parse::partial::{FailedTokens, Partly};
#[cfg(feature = "std")]
pub use crate::parse::reading::{KeptTexts, Reads, parse_reader};
pub use crate::parse::statements::Statement;
pub use crate::parse::tables::LrTables;
#[cfg(feature = "std")]
pub use crate::program::entry::{glr_main, parser_main_with};
pub use crate::returned::{ConvertError, KeepBox, returned_error};
pub use crate::scan::layout::IndentTables;
pub use crate::scan::lexer::Scans;
pub use crate::scan::scanner::ScannerOf;
pub use crate::scan::tables::{Choice, Delimited, Delimiters, DfaTables, Repeat, Role, SoftTables};
pub use crate::scan::vector::{after_spaces, long_run, string_run};

/// What the module of `--views` uses.
pub mod views {
    pub use crate::view::matching::{
        BEFORE_ALL, BROKEN, Backward, NO_MORE_PARTS, Shape, alternative, field, is_present, items,
        part, required,
    };
    pub use crate::view::walk::walk;
}
