//! Builds a [`Parser`] from a grammar, and its scanner from a scanner spec if there is one.

#[cfg(feature = "cli")]
use std::sync::Mutex;

use lexgen::automata::scanner::{self, Scanner};
use shiftwork_common::{Diagnostic, Diagnostics, Severity, Source};
use shiftwork_runtime::__private::Step;

use crate::automata::conflicts;
use crate::automata::inlining;
use crate::automata::link;
use crate::automata::ll1;
use crate::automata::lr::Automaton;
#[cfg(feature = "cli")]
use crate::automata::side_by_side;
use crate::automata::statements::Statements;
use crate::model::grammar::{RuleId, SymbolId};
use crate::model::numbering::Numbering;
use crate::reading::spec::{self, Spec};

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
    pub limits: spec::Limits,
    /// How to build its automaton.
    pub automaton: conflicts::Options,
    /// Whether it is GLR even if its grammar does not say so.
    pub glr: bool,
    /// How to build its scanner.
    pub scanner: scanner::Options,
}

/// A parser, ready for any back end.
#[derive(Debug)]
pub struct Parser<A = Automaton> {
    /// What it was built from.
    pub sources: Sources,
    /// The grammar.
    pub spec: Spec,
    /// Its automaton, or what another method has in its place.
    pub automaton: A,
    /// The numbers of its symbols.
    pub numbering: Numbering,
    options: Options,
    /// The result of building its plain scanner ahead of time, until that is asked for.
    #[cfg(feature = "cli")]
    early_scanner: Mutex<Option<(Option<Scanner>, Diagnostics)>>,
}

/// Builds the parser of `sources`.
pub fn build(sources: &Sources, options: Options, diagnostics: &mut Diagnostics) -> Option<Parser> {
    from_spec(sources, read(sources, options, diagnostics)?, options, diagnostics)
}

/// The same for a caller that goes on to ask for [`Parser::plain_scanner`]. That scanner needs only
/// the spec, so it is built beside a large automaton. Its diagnostics wait until it is asked for.
#[cfg(feature = "cli")]
pub fn build_with_plain_scanner(
    sources: &Sources,
    options: Options,
    diagnostics: &mut Diagnostics,
) -> Option<Parser> {
    let spec = read(sources, options, diagnostics)?;
    if !side_by_side::is_worth_it(&spec.grammar) {
        return from_spec(sources, spec, options, diagnostics);
    }
    let (mut automaton, mut scanner, mut found) = (None, None, Diagnostics::default());
    let source = sources.scanner.as_ref();
    side_by_side::run(
        &spec.grammar,
        &mut || automaton = checked_automaton(&spec, options, diagnostics),
        &mut || scanner = link::scanner(&spec, source, &|_| false, options.scanner, &mut found),
    );
    let early_scanner = Mutex::new(Some((scanner, found)));
    Some(Parser { early_scanner, ..Parser::new(sources, spec, automaton?, options) })
}

/// Reads the grammar of `sources` for an LR automaton.
pub fn read(sources: &Sources, options: Options, diagnostics: &mut Diagnostics) -> Option<Spec> {
    let mut spec = inlining::read(&sources.grammar, options.limits.into(), diagnostics)?;
    if options.glr {
        spec.use_glr();
    }
    Some(spec)
}

/// Builds the parser of `spec`, which was read from `sources`.
pub fn from_spec(
    sources: &Sources,
    spec: Spec,
    options: Options,
    diagnostics: &mut Diagnostics,
) -> Option<Parser> {
    let automaton = checked_automaton(&spec, options, diagnostics)?;
    Some(Parser::new(sources, spec, automaton, options))
}

fn checked_automaton(
    spec: &Spec,
    options: Options,
    diagnostics: &mut Diagnostics,
) -> Option<Automaton> {
    diagnostics.report(require_glr_for_predicates(spec))?;
    let automaton = conflicts::check(spec, &options.automaton, diagnostics)?.automaton;
    (!diagnostics.has_errors()).then_some(automaton)
}

/// Builds the LL(1) parser of `sources`. Nothing is inlined, as that only makes common prefixes.
pub fn top_down(
    sources: &Sources,
    options: Options,
    diagnostics: &mut Diagnostics,
) -> Option<Parser<ll1::Table>> {
    let mut spec = spec::read(&sources.grammar, options.limits.into(), diagnostics)?;
    if options.glr {
        spec.use_glr();
    }
    diagnostics.report(refuse_glr(
        &spec,
        "an LL(1) parser",
        "use an LR method, or do not ask for GLR",
    ))?;
    diagnostics.report(require_glr_for_predicates(&spec))?;
    diagnostics.report(spec.refuse_soft_tokens("an LL(1) parser", "use an LR method"))?;
    let table = ll1::check(&spec, options.automaton.strict, diagnostics);
    diagnostics.unless_errors(Parser::new(sources, spec, table, options))
}

impl<A> Parser<A> {
    /// The parser of `spec`, which was read from `sources`, by `automaton`.
    pub fn new(sources: &Sources, spec: Spec, automaton: A, options: Options) -> Self {
        let numbering = spec.numbering();
        Self {
            sources: sources.clone(),
            spec,
            automaton,
            numbering,
            options,
            #[cfg(feature = "cli")]
            early_scanner: Mutex::new(None),
        }
    }

    /// The reduction by `rule`, for a parser that has no states.
    pub fn step(&self, rule: RuleId) -> Step {
        let grammar = &self.spec.grammar;
        let (length, left) = (grammar.right(rule).len(), self.numbering.of(grammar.left(rule)));
        Step::new(rule.index() as u32, length as u32, left, 0)
    }

    /// Its grammar with nothing inlined, and with every `[name]` kept. Its own spec has one helper for
    /// `(a[x] b)` and `(a[y] b)`, so it knows only the first name. Tokens and the nonterminals that
    /// trees show have the same numbers in both.
    pub(crate) fn spec_with_all_labels(&self, diagnostics: &mut Diagnostics) -> Option<Spec> {
        let options = spec::Options { labels_matter: true, ..self.options.limits.into() };
        // The warnings have been given. Only the limit on notation can make a new error.
        let mut found = Diagnostics::default();
        let spec = spec::read(&self.sources.grammar, options, &mut found);
        diagnostics.extend(found.iter().filter(|it| it.severity == Severity::Error).cloned());
        spec
    }

    /// Builds its scanner. `has_type` says which tokens come with a value.
    pub fn scanner(
        &self,
        has_type: &dyn Fn(SymbolId) -> bool,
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

    /// Builds a scanner that runs only plain statements, as `run` and `--tree` do, and finds those of
    /// the grammar. It warns if the code that is left out could change the tokens. A method that
    /// scans all input first is not `steerable`, and leaves out the grammar's statements too.
    pub fn plain_scanner(
        &self,
        steerable: bool,
        diagnostics: &mut Diagnostics,
    ) -> Option<(Scanner, Statements)> {
        let scanner = self.scanner_without_values(diagnostics)?;
        let statements = Statements::new(&self.spec, &scanner);
        let left_out = statements.steering.iter().filter(|_| !steerable);
        let reclassifying = self.spec.reclassifications.iter().map(|it| &it.location);
        let words = statements.control_words.iter().chain(left_out).chain(reclassifying);
        scanner.warn_of_code(words.cloned(), diagnostics);
        let predicate = self.spec.useful.rules().find_map(|rule| self.spec.predicate(rule));
        diagnostics.extend(predicate.map(|predicate| {
            let message = "the grammar's code does not run here, so its predicates count as true";
            Diagnostic::warning(predicate.code.clone(), message)
                .help("generate a parser that runs the actions to have them tested")
        }));
        Some((scanner, statements))
    }

    fn scanner_without_values(&self, diagnostics: &mut Diagnostics) -> Option<Scanner> {
        #[cfg(feature = "cli")]
        if let Some((scanner, found)) = self.early_scanner.lock().ok().and_then(|mut it| it.take())
        {
            diagnostics.append(found);
            return scanner;
        }
        self.scanner(&|_| false, diagnostics)
    }
}

/// Refuses a predicate in a parser that is not GLR.
fn require_glr_for_predicates(spec: &Spec) -> Result<(), Diagnostic> {
    let predicate = spec.grammar.rules().find_map(|rule| spec.predicate(rule));
    predicate.filter(|_| spec.glr_interface().is_none()).map_or(Ok(()), |predicate| {
        Err(Diagnostic::error(predicate.code.clone(), "a predicate needs a GLR parser")
            .help("write `%glr-parser` among the declarations, and use an LR method"))
    })
}

/// Refuses a GLR grammar. `who` is what cannot parse with one, and `advice` says what to do.
pub(crate) fn refuse_glr(spec: &Spec, who: &str, advice: &str) -> Result<(), Diagnostic> {
    spec.glr_interface().map_or(Ok(()), |location| {
        Err(Diagnostic::error(location.clone(), format!("{who} cannot be GLR")).help(advice))
    })
}
