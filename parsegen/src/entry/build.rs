//! The helper for build scripts.

use std::path::{Path, PathBuf};

use lexgen::Style;
use shiftwork_common::{Diagnostics, SizeLimit, cargo};

use crate::Method;
use crate::automata::parser::{self, Options, Sources};
use crate::output::rust;

/// Generates a parser, scanner included, from a build script.
///
/// ```no_run
/// // build.rs
/// parsegen::Build::new("src/calc.y").lexer("src/calc.l").run();
/// ```
///
/// `shiftwork_runtime::include_parser!(calc);` then declares the module. A conflict that `%expect`
/// does not announce fails the build, unless the parser is GLR.
///
/// Each other method does what a flag of the `parsegen` program does:
///
/// ```no_run
/// use parsegen::{Build, Method};
///
/// Build::new("src/sql.y").tree().method(Method::Canonical).max_lr_states(5_000_000).run();
/// ```
#[derive(Clone, Debug)]
#[must_use = "nothing is generated until `run` is called"]
pub struct Build {
    grammar: PathBuf,
    module: Option<String>,
    lexer: Option<PathBuf>,
    options: Options,
    output: rust::Options,
    is_descent: bool,
    size_limit: SizeLimit,
}

impl Build {
    /// Starts from the grammar at `grammar`, a path from the folder of `Cargo.toml`.
    pub fn new(grammar: impl AsRef<Path>) -> Self {
        let mut options = Options::default();
        options.automaton.strict = true;
        Self {
            grammar: grammar.as_ref().into(),
            module: None,
            lexer: None,
            options,
            output: rust::Options::default(),
            is_descent: false,
            size_limit: SizeLimit::default(),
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

    /// With [`tree`](Self::tree), also runs the Rust code of the specs, as `--actions` does.
    ///
    /// ```no_run
    /// parsegen::Build::new("src/c.y").lexer("src/c.l").tree().actions().run();
    /// ```
    pub fn actions(mut self) -> Self {
        self.output.actions = true;
        self
    }

    /// With [`tree`](Self::tree), adds typed views of the tree's nodes, as `--views` does.
    ///
    /// ```no_run
    /// parsegen::Build::new("src/lua.y").lexer("src/lua.l").tree().views().run();
    /// ```
    pub fn views(mut self) -> Self {
        self.output.views = true;
        self
    }

    /// Chooses how the automaton is built, as `--method` does.
    pub fn method(mut self, method: Method) -> Self {
        self.options.automaton.method = Some(method);
        self
    }

    /// Generates a GLR parser even if the grammar does not say `%glr-parser`, as `--glr` does.
    ///
    /// ```no_run
    /// parsegen::Build::new("src/fortran.y").glr().run();
    /// ```
    pub fn glr(mut self) -> Self {
        self.options.glr = true;
        self
    }

    /// Generates a recursive-descent parser, as `--method ll1` does.
    pub fn recursive_descent(mut self) -> Self {
        self.is_descent = true;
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

    /// Names the module, which is otherwise named after the grammar's file. Two parsers of one crate
    /// must have different names, or the build fails.
    ///
    /// ```no_run
    /// parsegen::Build::new("src/sql.y").run();
    /// parsegen::Build::new("src/sql.y").tree().module("sql_tree").run();
    /// ```
    pub fn module(mut self, name: impl Into<String>) -> Self {
        self.module = Some(name.into());
        self
    }

    /// Sets the most bytes that a spec may have, as `--max-spec-size` does.
    pub fn max_spec_size(mut self, bytes: usize) -> Self {
        self.size_limit = SizeLimit(bytes);
        self
    }

    /// Sets how deeply a rule or a pattern may be nested, as `--max-nesting` does.
    pub fn max_nesting(mut self, levels: usize) -> Self {
        (self.options.limits.nesting, self.options.scanner.limits.nesting) = (levels, levels);
        self
    }

    /// Sets the greatest count in a pattern, as `--max-repetition` does.
    pub fn max_repetition(mut self, count: usize) -> Self {
        self.options.scanner.limits.repetition = count;
        self
    }

    /// Sets the most characters that notation may expand to, as `--max-expansion` does.
    pub fn max_expansion(mut self, characters: usize) -> Self {
        self.options.limits.expansion = characters;
        self
    }

    /// Sets the most states of the LR automaton, as `--max-lr-states` does.
    pub fn max_lr_states(mut self, states: usize) -> Self {
        self.options.automaton.state_limit = states;
        self
    }

    /// Sets the most states of the scanner's NFA, as `--max-nfa-states` does.
    pub fn max_nfa_states(mut self, states: usize) -> Self {
        self.options.scanner.limits.nfa_states = states;
        self
    }

    /// Sets the most states of the scanner's DFA, as `--max-dfa-states` does.
    pub fn max_dfa_states(mut self, states: usize) -> Self {
        self.options.scanner.limits.dfa_states = states;
        self
    }

    /// Sets how deep the parser's input may nest, as `--max-depth` does.
    pub fn max_depth(mut self, depth: usize) -> Self {
        self.output.max_depth = Some(depth);
        self
    }

    /// Sets the most entries of a GLR parser's forest, as `--max-forest` does.
    ///
    /// ```no_run
    /// parsegen::Build::new("src/english.y").glr().max_forest(50_000_000).run();
    /// ```
    pub fn max_forest(mut self, entries: usize) -> Self {
        self.output.max_forest = Some(entries);
        self
    }

    /// Generates the parser, and has cargo do so again only when a spec changes. Warnings become
    /// cargo's; after an error the build script exits.
    pub fn run(self) {
        let read = |path| cargo::read_spec(path, self.size_limit);
        let sources =
            Sources { grammar: read(&self.grammar), scanner: self.lexer.as_deref().map(read) };
        let mut diagnostics = Diagnostics::default();
        let code = match self.is_descent {
            true => parser::top_down(&sources, self.options, &mut diagnostics)
                .and_then(|it| rust::generate_descent(&it, self.output, &mut diagnostics)),
            false => parser::build(&sources, self.options, &mut diagnostics)
                .and_then(|it| rust::generate(&it, self.output, &mut diagnostics)),
        };
        let module =
            cargo::Module { spec: &self.grammar, name: self.module.as_deref(), kind: "parser" };
        cargo::finish(module, code, diagnostics);
    }
}
