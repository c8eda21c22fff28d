//! Finds the diagnostics of all open files. This is the only part of the server that builds
//! automata. It keeps what it has built for each project, and redoes only what an edit affects.

use std::borrow::Cow;
use std::sync::Arc;

use lexgen::Style;
use lexgen::automata::scanner;
use lexgen::model::vocabulary::Vocabulary;
use rustc_hash::FxHashMap;
use shiftwork_common::code::Language;
use shiftwork_common::{Diagnostic, Diagnostics, Label, Severity, Source};

use super::files::{File, Role};
use super::links::Links;
use super::samples;
use super::workspace::{GrammarReading, Workspace};
use crate::automata::live::incremental::Incremental;
use crate::automata::parser::{Options, Parser, Sources};
use crate::automata::{inlining, link};
use crate::output::rust;
use crate::reading::spec::{Flag, Spec};
use crate::tables::Layout;
use crate::tools::run::Interpreter;

#[derive(Default)]
pub struct Checker {
    projects: FxHashMap<Links, Built>,
}

/// What has been built for one project. A part is dropped when a file that it came from changes.
#[derive(Default)]
struct Built {
    incremental: Incremental,
    grammar: Option<CheckedGrammar>,
    /// The scanner and its diagnostics, if it has been checked against that grammar.
    scanner: Option<(Source, Diagnostics)>,
    /// What the Rust back end says of the code in both.
    code: Option<Diagnostics>,
    /// The last parser that could be built. Samples are parsed by it while the specs have errors.
    interpreter: Option<Interpreter>,
    is_interpreter_current: bool,
}

struct CheckedGrammar {
    reading: Arc<GrammarReading>,
    /// The spec that the automaton is for, if inlining has made that another one.
    inlined: Option<Spec>,
    /// Whether [`Built::incremental`] has an automaton for it.
    has_automaton: bool,
    diagnostics: Diagnostics,
}

impl Checker {
    /// The diagnostics of the open files and of the specs that belong with them.
    ///
    /// Between its steps it calls `checkpoint`, which may unwind to cancel the rest. So may the
    /// listener for progress in the options. The checker is still of use after that.
    pub fn check(&mut self, workspace: &Workspace, checkpoint: fn()) -> Vec<Diagnostic> {
        let mut found = Vec::new();
        let mut projects: Vec<(Links, Vec<&File>)> = Vec::new();
        for file in workspace.files.open_files() {
            if file.role != Role::Sample
                && let Err(error) = workspace.files.spec(file.path())
            {
                found.push(Diagnostic::error(
                    file.source.at(0..0),
                    format!("this file is not read: {error}"),
                ));
            } else if let Some(links) = Links::of(file, &workspace.files) {
                let samples = (file.role == Role::Sample).then_some(&**file);
                match projects.iter_mut().find(|(known, _)| *known == links) {
                    Some((_, known)) => known.extend(samples),
                    None => projects.push((links, Vec::from_iter(samples))),
                }
            }
        }
        self.projects.retain(|links, _| projects.iter().any(|(wanted, _)| wanted == links));
        for (links, samples) in projects {
            let built = self.projects.entry(links.clone()).or_default();
            built.update(&links, workspace, checkpoint);
            let lists = [
                built.grammar.as_ref().map(|it| &it.diagnostics),
                built.scanner.as_ref().map(|it| &it.1),
                built.code.as_ref(),
            ];
            found.extend(lists.into_iter().flatten().flat_map(|list| list.iter().cloned()));
            found.extend(unreadable_scanner(&links, workspace));
            for sample in samples {
                checkpoint();
                if let Err(error) = workspace.files.spec(sample.path()) {
                    let message = format!("this sample is not parsed: {error}");
                    found.push(Diagnostic::warning(sample.source.at(0..0), message));
                    continue;
                }
                let interpreter = built.interpreter(workspace.options);
                found.extend(
                    interpreter.into_iter().flat_map(|it| samples::errors(it, &sample.source)),
                );
            }
        }
        found
    }
}

impl Built {
    fn update(&mut self, links: &Links, workspace: &Workspace, checkpoint: fn()) {
        let options = workspace.options;
        checkpoint();
        let reading = links.grammar.as_ref().and_then(|path| workspace.grammar(path));
        if reading.as_ref().map(Arc::as_ptr)
            != self.grammar.as_ref().map(|it| Arc::as_ptr(&it.reading))
        {
            checkpoint();
            // The old grammar goes first, as a job that is cancelled would leave it without its automaton.
            (self.grammar, self.scanner, self.code) = (None, None, None);
            self.is_interpreter_current = false;
            self.grammar =
                reading.map(|it| CheckedGrammar::new(it, options, &mut self.incremental));
        }
        let sound = self.grammar.as_ref().filter(|it| !it.reading.diagnostics.has_errors());
        let spec = sound.map(CheckedGrammar::spec);
        let source = links.scanner.as_ref().and_then(|path| workspace.source(path));
        if source.as_ref() != self.scanner.as_ref().map(|(source, _)| source) {
            checkpoint();
            (self.code, self.is_interpreter_current) = (None, false);
            self.scanner = source.map(|it| (it.clone(), check_scanner(&it, spec, options.scanner)));
        }
        if self.code.is_none() && spec.is_some_and(has_rust_actions) {
            checkpoint();
            let mut diagnostics = Diagnostics::default();
            let plainest = rust::Options { style: Style::Table, ..Default::default() };
            self.parser(options).and_then(|it| rust::generate(&it, plainest, &mut diagnostics));
            self.code = Some(diagnostics);
        }
    }

    fn parser(&self, options: Options) -> Option<Parser> {
        let grammar = self.grammar.as_ref().filter(|it| it.has_automaton)?;
        let automaton = self.incremental.automaton(grammar.spec())?;
        let scanner = self.scanner.as_ref().map(|(source, _)| source.clone());
        let sources = Sources { grammar: grammar.spec().source.clone(), scanner };
        Some(Parser::new(&sources, grammar.spec().clone(), automaton, options))
    }

    /// The parser for samples, whose tables are packed only once a sample needs them.
    fn interpreter(&mut self, options: Options) -> Option<&Interpreter> {
        if !self.is_interpreter_current {
            let ignored = &mut Diagnostics::default();
            let fresh =
                self.parser(options).and_then(|it| Interpreter::new(it, Layout::Textbook, ignored));
            self.interpreter = fresh.or(self.interpreter.take());
            self.is_interpreter_current = true;
        }
        self.interpreter.as_ref()
    }
}

impl CheckedGrammar {
    fn new(reading: Arc<GrammarReading>, options: Options, incremental: &mut Incremental) -> Self {
        let mut diagnostics = reading.diagnostics.clone();
        // Most grammars have nothing to inline, and theirs is a large spec to copy at each keystroke.
        let spec = match &reading.spec {
            _ if diagnostics.has_errors() => None,
            plain @ Spec { notation: None, .. } => Some(Cow::Borrowed(plain)),
            written => {
                diagnostics.report(inlining::apply(written.clone(), options.limits)).map(Cow::Owned)
            }
        };
        let has_automaton = (spec.as_ref())
            .is_some_and(|spec| incremental.check(spec, &options.automaton, &mut diagnostics));
        let inlined = if let Some(Cow::Owned(inlined)) = spec { Some(inlined) } else { None };
        Self { reading, inlined, has_automaton, diagnostics }
    }

    fn spec(&self) -> &Spec {
        self.inlined.as_ref().unwrap_or(&self.reading.spec)
    }
}

/// Whether a grammar is surely meant for Rust output with its actions. A grammar for C can have
/// types only through its prologue or through one of these declarations.
fn has_rust_actions(spec: &Spec) -> bool {
    let (written, settings) = (spec.written(), &spec.settings);
    let is_for_c = spec.language == Language::C
        || !settings.unions.is_empty()
        || settings.define("api.value.type").is_some()
        || settings.flag(Flag::Skeleton).is_some();
    !is_for_c
        && written.grammar.symbols().any(|symbol| written.symbol(symbol).tag.is_some())
        && written.grammar.rules().any(|rule| written.rule(rule).action.is_some())
}

/// Checks a scanner against the tokens of `grammar`, or on its own if there is no sound one.
fn check_scanner(
    source: &Source,
    grammar: Option<&Spec>,
    options: scanner::Options,
) -> Diagnostics {
    let mut diagnostics = Diagnostics::default();
    if let Some(grammar) = grammar {
        let mut found = Diagnostics::default();
        link::scanner(grammar, Some(source), &|_| false, options, &mut found);
        // In Rust output, a literal that no action is seen to return gets a rule, which may hide one of
        // the scanner's own. C output adds no such rules.
        let blames_literal = |it: &Diagnostic| {
            let is_in_scanner = |label: &Label| label.location.source == *source;
            it.severity == Severity::Warning
                && is_in_scanner(&it.labels[0])
                && !it.labels.iter().all(is_in_scanner)
        };
        let holds = |it: &&Diagnostic| grammar.language != Language::C || !blames_literal(it);
        diagnostics.extend(found.iter().filter(holds).cloned());
    } else if let Some(spec) = lexgen::reading::spec::read(source, &mut diagnostics) {
        scanner::build(spec, Vocabulary::default(), options, &mut diagnostics);
    }
    diagnostics
}

/// The warning for a grammar whose scanner cannot be read.
fn unreadable_scanner(links: &Links, workspace: &Workspace) -> Option<Diagnostic> {
    let scanner = links.scanner.as_ref()?;
    let error = workspace.files.spec(scanner).err()?;
    let place = workspace.source(links.grammar.as_ref()?)?.at(0..0);
    let message = format!("cannot read the scanner {}: {error}", scanner.display());
    Some(Diagnostic::warning(place, message).help("name it in a comment, as in `// lexer: scan.l`"))
}
