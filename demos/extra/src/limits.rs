//! What keeps a translation from running for ever, or from filling the memory.

/// The limits on a translation. Each is a flag of the program.
#[derive(Clone, Copy, Debug, clap::Args)]
#[command(next_help_heading = "Limits", about = None, long_about = None)]
pub struct Limits {
    /// Refuse to take more steps without reading on, plus 100 for each symbol read
    #[arg(long, value_name = "N", default_value_t = Self::default().max_steps)]
    pub max_steps: usize,
    /// Refuse more file commands
    #[arg(long, value_name = "N", default_value_t = Self::default().max_files)]
    pub max_files: usize,
    /// Refuse a package that gives the automaton more states
    #[arg(long, value_name = "N", default_value_t = Self::default().max_lr_states)]
    pub max_lr_states: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self { max_steps: 2_000_000, max_files: 10_000, max_lr_states: 200_000 }
    }
}
