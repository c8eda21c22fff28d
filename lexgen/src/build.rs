//! The helper for build scripts.

use std::path::{Path, PathBuf};

use shiftwork_common::{Diagnostics, cargo};

use crate::rust::{self, Style};
use crate::scanner::{self, Options};
use crate::spec;
use crate::vocabulary::Vocabulary;

/// Generates a scanner from a build script.
///
/// ```no_run
/// // build.rs
/// lexgen::Build::new("src/words.l").run();
/// ```
///
/// `shiftwork_runtime::include_scanner!(words);` then declares the module.
#[derive(Clone, Debug)]
#[must_use = "nothing is generated until `run` is called"]
pub struct Build {
    spec: PathBuf,
    output: rust::Options,
    options: Options,
}

impl Build {
    /// Starts from the spec at `spec`, a path from the folder of `Cargo.toml`.
    pub fn new(spec: impl AsRef<Path>) -> Self {
        Self {
            spec: spec.as_ref().into(),
            output: rust::Options::default(),
            options: Options::default(),
        }
    }

    /// Chooses how the scanner matches, as `--style` does.
    pub fn style(mut self, style: Style) -> Self {
        self.output.style = style;
        self
    }

    /// Keeps only the plain statements of the actions, as `--plain` does.
    pub fn plain(mut self) -> Self {
        self.output.plain = true;
        self
    }

    /// Scans `&[u8]` and not `&str`, as `--bytes` does.
    pub fn bytes(mut self) -> Self {
        self.options.bytes = true;
        self
    }

    /// Generates the scanner, and has cargo do so again only when the spec changes. Warnings
    /// become cargo's; after an error the build script exits.
    pub fn run(self) {
        let (source, mut diagnostics) = (cargo::read(&self.spec), Diagnostics::default());
        let code = spec::read(&source, &mut diagnostics)
            .and_then(|spec| {
                scanner::build(spec, Vocabulary::default(), self.options, &mut diagnostics)
            })
            .and_then(|scanner| rust::generate(&scanner, self.output, &mut diagnostics));
        cargo::finish(&self.spec, "scanner", code, &diagnostics);
    }
}
