//! Runs each reader through to its outputs. None may panic, hang, or fail without saying why.

use demo_support::Failure;
use lexgen::automata::scanner;
use lexgen::model::limits::Limits;
use lexgen::model::vocabulary::Vocabulary;
use parsegen::automata::inlining;
use parsegen::automata::parser::{self, Sources};
use parsegen::output::{c, cpp};
use parsegen::reading::{bison, spec};
use shiftwork_common::code::Language;
use shiftwork_common::syntax::SyntaxTree;
use shiftwork_common::{Diagnostics, Source};

/// Small limits keep each run short, and put the refusals within reach.
fn scanner_options() -> scanner::Options {
    let limits = Limits { nfa_states: 5_000, dfa_states: 1_000, ..Limits::default() };
    scanner::Options { limits, ..Default::default() }
}

/// Runs a stage, which must give a result or else an error that can be shown.
fn stage<T>(run: impl FnOnce(&mut Diagnostics) -> Option<T>) -> Option<T> {
    let mut diagnostics = Diagnostics::default();
    let result = run(&mut diagnostics);
    let messages = diagnostics.render();
    assert_eq!(result.is_none(), diagnostics.has_errors(), "{messages}");
    result
}

/// A syntax tree must print back as its input, both decoded and as it was saved.
fn assert_is_lossless<K: Copy>(tree: &SyntaxTree<K>, data: &[u8]) {
    assert_eq!(tree.to_string(), tree.source().text());
    assert_eq!(tree.to_saved_bytes(), data);
}

/// A `.l` file, to its syntax tree, to C, and to Rust with its actions and without.
pub fn scanner_spec(data: &[u8]) {
    let source = Source::new("fuzz.l", data);
    for language in [Language::C, Language::Rust] {
        let tree = lexgen::reading::syntax::parse(&source, Some(language), &mut Default::default());
        assert_is_lossless(&tree, data);
    }
    let build = |for_c: bool| {
        stage(|diagnostics| {
            let language = for_c.then_some(Language::C);
            let spec = lexgen::reading::spec::read_in(&source, language, diagnostics)?;
            let options = scanner::Options { for_c, ..scanner_options() };
            scanner::build(spec, Vocabulary::default(), options, diagnostics)
        })
    };
    if let Some(scanner) = build(true) {
        stage(|diagnostics| lexgen::output::c::generate(&scanner, "yy", diagnostics));
    }
    let Some(scanner) = build(false) else { return };
    for (plain, style) in [(false, lexgen::Style::Table), (true, lexgen::Style::Fast)] {
        let options = lexgen::output::rust::Options { plain, style, main: plain };
        stage(|diagnostics| lexgen::output::rust::generate(&scanner, options, diagnostics));
    }
}

/// A `.y` file, and after a zero byte perhaps a `.l` file, to its syntax tree, to C or C++, and to each
/// kind of parser in Rust.
pub fn grammar(data: &[u8]) {
    let mut files = data.splitn(2, |&byte| byte == 0);
    let sources = Sources {
        grammar: Source::new("fuzz.y", files.next().unwrap_or_default()),
        scanner: files.next().map(|text| Source::new("fuzz.l", text)),
    };
    for language in [Language::C, Language::Rust] {
        let found = &mut Diagnostics::default();
        let syntax = parsegen::reading::syntax::parse(&sources.grammar, Some(language), 50, found);
        assert_is_lossless(&syntax.tree, sources.grammar.saved_bytes());
    }
    let mut options = parser::Options::default();
    options.automaton.state_limit = 300;
    (options.limits.expansion, options.scanner) = (5_000, scanner_options());
    let typed = parsegen::output::rust::Options::default();
    let tree = parsegen::output::rust::Options {
        tree: true,
        views: true,
        main: true,
        style: lexgen::Style::Table,
        ..typed
    };

    if let Some(parser) = stage(|diagnostics| parser::build(&sources, options, diagnostics)) {
        for output in [typed, tree] {
            stage(|diagnostics| parsegen::output::rust::generate(&parser, output, diagnostics));
        }
    }
    stage(|diagnostics| as_bison(&sources, options, diagnostics));
    if let Some(parser) = stage(|diagnostics| parser::top_down(&sources, options, diagnostics)) {
        stage(|diagnostics| parsegen::output::rust::generate_descent(&parser, typed, diagnostics));
    }
}

/// Makes Bison's checks, and then writes C++ if the grammar asks for that, and otherwise C.
fn as_bison(
    sources: &Sources,
    options: parser::Options,
    diagnostics: &mut Diagnostics,
) -> Option<()> {
    let reading = spec::read_as_bison(&sources.grammar, options.limits, diagnostics);
    diagnostics.extend(bison::check(&reading).diagnostics);
    diagnostics.unless_errors(())?;
    let spec = diagnostics.report(inlining::apply(reading.spec, options.limits))?;
    let is_cpp = cpp::is_wanted(&spec.settings);
    (if is_cpp { cpp::refuse } else { c::refuse })(&spec, diagnostics);
    diagnostics.unless_errors(())?;
    let parser = parser::from_spec(sources, spec, options, diagnostics)?;
    let paths = cpp::Paths { code: "fuzz.cc", header: Some("fuzz.hh"), shown: &str::to_owned };
    match is_cpp {
        true => cpp::generate(&parser, &paths, diagnostics).map(drop),
        false => c::generate(&parser, Some("fuzz.h"), diagnostics).map(drop),
    }
}

/// An input of EXTRA. Its file commands work in an empty folder, and must leave the one above alone.
pub fn extra_input(data: &[u8]) {
    let outer = tempfile::tempdir().expect("a temporary folder");
    let inner = outer.path().join("inner");
    std::fs::create_dir(&inner).expect("a writable folder");
    let source = demo_support::Source::new("fuzz.extra", String::from_utf8_lossy(data));
    match extra::Translator::new(inner).translate(source, &mut std::io::sink(), &mut |_| ()) {
        Ok(()) => {}
        Err(Failure::Invalid(report)) => assert!(report.contains("error"), "{report}"),
        Err(failure) => panic!("{failure:?}"),
    }
    assert_eq!(outer.path().read_dir().expect("a readable folder").count(), 1);
}
