//! The options that a generated `main` has in common with `lexgen run` and `parsegen run`.

use std::path::PathBuf;

use super::meter::Meter;

/// What to run on, and what to print.
#[derive(Clone, Debug, Default)]
pub struct RunOptions {
    /// The input. Absent or `-` is standard input.
    pub input: Option<PathBuf>,
    /// `--format json`.
    pub json: bool,
    /// `--format dot`.
    pub dot: bool,
    /// `--trace`.
    pub trace: bool,
    /// `--derivation`.
    pub derivation: bool,
    /// `--max-depth`.
    pub max_depth: Option<usize>,
    /// `--max-forest`.
    pub max_forest: Option<usize>,
    /// Whether the program has the flag `--bytes`, so that a message may suggest it.
    pub has_bytes_flag: bool,
    /// Who hears how far the work has come.
    pub meter: Meter,
}
