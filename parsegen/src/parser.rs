//! The whole pipeline: a grammar and perhaps a scanner spec in, a [`Parser`] out.

use lexgen::scanner::{self, Scanner};
use shiftwork_common::{Diagnostic, Diagnostics, Source};

use crate::automaton::Automaton;
use crate::conflicts;
use crate::link::{self, Numbering};
use crate::spec::{self, Flag, Spec};

/// The files that a parser is made from.
#[derive(Clone, Debug)]
pub struct Sources {
    /// The `.y` file.
    pub grammar: Source,
    /// The `.l` file.
    pub scanner: Option<Source>,
}

/// How to build a parser.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// How large its grammar may grow.
    pub expansion_limit: spec::ExpansionLimit,
    /// How to build its automaton.
    pub automaton: conflicts::Options,
    /// How to build its scanner.
    pub scanner: scanner::Options,
}

/// A parser, ready for any back end.
#[derive(Debug)]
pub struct Parser {
    /// What it was built from.
    pub sources: Sources,
    /// The grammar.
    pub spec: Spec,
    /// Its automaton, with no conflict left open.
    pub automaton: Automaton,
    /// The numbers of its symbols.
    pub numbering: Numbering,
    options: Options,
}

/// Builds the parser of `sources`.
pub fn build(sources: &Sources, options: Options, diagnostics: &mut Diagnostics) -> Option<Parser> {
    let spec = spec::read_within(&sources.grammar, options.expansion_limit, diagnostics)?;
    from_spec(sources, spec, options, diagnostics)
}

/// Builds the parser of `spec`, which was read from `sources`.
pub fn from_spec(
    sources: &Sources,
    spec: Spec,
    options: Options,
    diagnostics: &mut Diagnostics,
) -> Option<Parser> {
    diagnostics.report(require_determinism(spec.written()))?;
    let automaton = conflicts::check(&spec, &options.automaton, diagnostics)?.automaton;
    let numbering = Numbering::new(&spec);
    diagnostics.unless_errors(Parser {
        sources: sources.clone(),
        spec,
        automaton,
        numbering,
        options,
    })
}

impl Parser {
    /// Builds its scanner. `has_type` says which tokens come with a value.
    pub fn scanner(
        &self,
        has_type: &dyn Fn(crate::grammar::SymbolId) -> bool,
        diagnostics: &mut Diagnostics,
    ) -> Option<Scanner> {
        link::scanner(
            &self.spec,
            self.sources.scanner.as_ref(),
            has_type,
            self.options.scanner,
            diagnostics,
        )
    }
}

/// Refuses what only a GLR parser can do.
fn require_determinism(spec: &Spec) -> Result<(), Diagnostic> {
    let settings = &spec.settings;
    let is_glr = |name: &str| name.starts_with("glr");
    let skeleton = settings
        .flag(Flag::Skeleton)
        .filter(|used| used.value.as_ref().is_some_and(|name| is_glr(&name.text)));
    let directive =
        settings.flag(Flag::GlrParser).or(settings.flag(Flag::NondeterministicParser)).or(skeleton);
    let actions = || spec.grammar.rules().filter_map(|rule| spec.rule(rule).action.as_ref());
    let predicate = || actions().find(|action| action.is_predicate).map(|action| &action.code);
    let Some(location) = directive.map(|used| &used.location).or_else(predicate) else {
        return Ok(());
    };
    Err(Diagnostic::error(
        location.clone(),
        "this needs a GLR parser, which parsegen does not make",
    )
    .help("`parsegen check` explains the conflicts; once they are settled, remove this"))
}
