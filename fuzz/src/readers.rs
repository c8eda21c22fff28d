//! Runs each reader through to its outputs. None may panic, hang, or fail without saying why.
//!
//! A spec can take several routes, such as to Rust or to C. Taking them all would make each run slow,
//! so the length of an input chooses one. Its mutants soon take the others.

use demo_support::Failure;
use lexgen::automata::scanner;
use lexgen::model::limits::Limits;
use lexgen::model::vocabulary::Vocabulary;
use parsegen::automata::inlining;
use parsegen::automata::parser::{self, Sources};
use parsegen::output::{c, cpp, rust};
use parsegen::reading::{bison, spec};
use parsegen::tools::format;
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

/// One way from the bytes of a spec to an output.
pub(crate) type Route = fn(&[u8]);

pub(crate) const SCANNER_ROUTES: &[Route] = &[
    scanner_syntax,
    scanner_in_c,
    |data| scanner_in_rust(data, false, lexgen::Style::Table),
    |data| scanner_in_rust(data, true, lexgen::Style::Fast),
];

pub(crate) const GRAMMAR_ROUTES: &[Route] = &[
    grammar_syntax,
    |data| grammar_in_rust(data, rust::Options::default()),
    |data| {
        let (tree, views, main, style) = (true, true, true, lexgen::Style::Table);
        grammar_in_rust(data, rust::Options { tree, views, main, style, ..Default::default() });
    },
    |data| _ = stage(|diagnostics| as_bison(&sources(data), grammar_options(), diagnostics)),
    grammar_top_down,
];

/// A `.l` file, to its syntax tree, to C, or to Rust with its actions or without.
pub fn scanner_spec(data: &[u8]) {
    SCANNER_ROUTES[data.len() % SCANNER_ROUTES.len()](data);
}

/// A `.y` file, and after a zero byte perhaps a `.l` file, to its syntax tree and its formatted
/// text, to C or C++, or to one kind of parser in Rust.
pub fn grammar(data: &[u8]) {
    GRAMMAR_ROUTES[data.len() % GRAMMAR_ROUTES.len()](data);
}

fn scanner_syntax(data: &[u8]) {
    let source = Source::new("fuzz.l", data);
    for language in [Language::C, Language::Rust] {
        let tree = lexgen::reading::syntax::parse(&source, Some(language), &mut Default::default());
        assert_is_lossless(&tree, data);
    }
}

fn build_scanner(data: &[u8], for_c: bool) -> Option<scanner::Scanner> {
    stage(|diagnostics| {
        let (source, language) = (Source::new("fuzz.l", data), for_c.then_some(Language::C));
        let spec = lexgen::reading::spec::read_in(&source, language, diagnostics)?;
        let options = scanner::Options { for_c, ..scanner_options() };
        scanner::build(spec, Vocabulary::default(), options, diagnostics)
    })
}

fn scanner_in_c(data: &[u8]) {
    let Some(scanner) = build_scanner(data, true) else { return };
    stage(|diagnostics| lexgen::output::c::generate(&scanner, "yy", diagnostics));
}

fn scanner_in_rust(data: &[u8], plain: bool, style: lexgen::Style) {
    let Some(scanner) = build_scanner(data, false) else { return };
    let options = lexgen::output::rust::Options { plain, style, main: plain };
    stage(|diagnostics| lexgen::output::rust::generate(&scanner, options, diagnostics));
}

fn sources(data: &[u8]) -> Sources {
    let mut files = data.splitn(2, |&byte| byte == 0);
    Sources {
        grammar: Source::new("fuzz.y", files.next().unwrap_or_default()),
        scanner: files.next().map(|text| Source::new("fuzz.l", text)),
    }
}

fn grammar_options() -> parser::Options {
    let mut options = parser::Options::default();
    options.automaton.state_limit = 300;
    (options.limits.expansion, options.scanner) = (5_000, scanner_options());
    options
}

fn grammar_syntax(data: &[u8]) {
    let source = sources(data).grammar;
    for language in [Language::C, Language::Rust] {
        let found = &mut Diagnostics::default();
        let syntax = parsegen::reading::syntax::parse(&source, Some(language), 50, found);
        assert_is_lossless(&syntax.tree, source.saved_bytes());
    }
    // The formatter checks its own result, and refuses the file if that is wrong.
    let diagnostics = &mut Diagnostics::default();
    format::format(&source, Default::default(), diagnostics);
    assert!(!diagnostics.render().contains("error: this file cannot be formatted safely"));
}

fn grammar_in_rust(data: &[u8], output: rust::Options) {
    let parser = stage(|diagnostics| parser::build(&sources(data), grammar_options(), diagnostics));
    let Some(parser) = parser else { return };
    stage(|diagnostics| rust::generate(&parser, output, diagnostics));
}

fn grammar_top_down(data: &[u8]) {
    let parser = stage(|found| parser::top_down(&sources(data), grammar_options(), found));
    let Some(parser) = parser else { return };
    stage(|diagnostics| rust::generate_descent(&parser, Default::default(), diagnostics));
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
