//! The flags that move the limits on a grammar. Every command that builds an automaton has them,
//! and so has yacc mode.

use clap::Args;
use lexgen::entry::cli::ScannerArguments;
use shiftwork_common::cli::PROGRESS;

use crate::automata::conflicts;
use crate::automata::lr::DEFAULT_STATE_LIMIT;
use crate::automata::parser::Options;
use crate::reading::spec::Limits;

#[derive(Args, Clone, Copy, Debug)]
pub(super) struct LimitArguments {
    /// Refuse a grammar whose notation, written out, has more characters
    #[arg(long, value_name = "N", default_value_t = Limits::default().expansion, help_heading = "Limits")]
    max_expansion: usize,
    /// Refuse an LR automaton that has more states
    #[arg(long, value_name = "N", default_value_t = DEFAULT_STATE_LIMIT, help_heading = "Limits")]
    pub(super) max_lr_states: usize,
}

impl LimitArguments {
    /// Those for reading a grammar. Nesting shares its flag with the scanner's patterns.
    pub(super) fn grammar(self) -> Limits {
        Limits { expansion: self.max_expansion, ..Limits::default() }
    }

    /// The options for building a parser and its scanner within the limits.
    pub(super) fn options(self, scanner: ScannerArguments) -> Options {
        let automaton = conflicts::Options {
            state_limit: self.max_lr_states,
            progress: PROGRESS,
            ..Default::default()
        };
        let scanner = scanner.options();
        Options {
            limits: Limits { nesting: scanner.limits.nesting, ..self.grammar() },
            automaton,
            glr: false,
            scanner,
        }
    }
}
