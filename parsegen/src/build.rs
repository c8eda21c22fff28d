//! The helper for build scripts.

use std::path::{Path, PathBuf};

use lexgen::Style;
use shiftwork_common::{Diagnostics, cargo};

use crate::parser::{self, Options, Sources};
use crate::{Method, rust};

/// Generates a parser, scanner included, from a build script.
///
/// ```no_run
/// // build.rs
/// parsegen::Build::new("src/calc.y").lexer("src/calc.l").run();
/// ```
///
/// `shiftwork_runtime::include_parser!(calc);` then declares the module. A conflict that `%expect`
/// does not announce fails the build.
#[derive(Clone, Debug)]
#[must_use = "nothing is generated until `run` is called"]
pub struct Build {
    grammar: PathBuf,
    lexer: Option<PathBuf>,
    options: Options,
    output: rust::Options,
    /// The depth limit, for a recursive-descent parser.
    descent: Option<usize>,
}

impl Build {
    /// Starts from the grammar at `grammar`, a path from the folder of `Cargo.toml`.
    pub fn new(grammar: impl AsRef<Path>) -> Self {
        let mut options = Options::default();
        options.automaton.strict = true;
        Self {
            grammar: grammar.as_ref().into(),
            lexer: None,
            options,
            output: rust::Options::default(),
            descent: None,
        }
    }

    /// Takes the scanner from a flex spec, as `--lexer` does.
    pub fn lexer(mut self, spec: impl AsRef<Path>) -> Self {
        self.lexer = Some(spec.as_ref().into());
        self
    }

    /// Ignores the actions and builds a syntax tree, as `--tree` does.
    pub fn tree(mut self) -> Self {
        self.output.tree = true;
        self
    }

    /// Chooses how the automaton is built, as `--method` does.
    pub fn method(mut self, method: Method) -> Self {
        self.options.automaton.method = Some(method);
        self
    }

    /// Generates a recursive-descent parser, as `--method ll1` does. It fails with an error where
    /// more than `depth_limit` of its functions would run within each other; the program's default
    /// is 1,000.
    pub fn recursive_descent(mut self, depth_limit: usize) -> Self {
        self.descent = Some(depth_limit);
        self
    }

    /// Chooses how the scanner matches, as `--style` does.
    pub fn style(mut self, style: Style) -> Self {
        self.output.style = style;
        self
    }

    /// Parses `&[u8]` and not `&str`, as `--bytes` does.
    pub fn bytes(mut self) -> Self {
        self.options.scanner.bytes = true;
        self
    }

    /// Generates the parser, and has cargo do so again only when a spec changes. Warnings become
    /// cargo's; after an error the build script exits.
    pub fn run(self) {
        let sources = Sources {
            grammar: cargo::read(&self.grammar),
            scanner: self.lexer.as_deref().map(cargo::read),
        };
        let mut diagnostics = Diagnostics::default();
        let code = match self.descent {
            Some(limit) => parser::top_down(&sources, self.options, &mut diagnostics)
                .and_then(|it| rust::generate_descent(&it, self.output, limit, &mut diagnostics)),
            None => parser::build(&sources, self.options, &mut diagnostics)
                .and_then(|it| rust::generate(&it, self.output, &mut diagnostics)),
        };
        cargo::finish(&self.grammar, "parser", code, &diagnostics);
    }
}
