//! Lists the words that may be written at the cursor. It needs no automaton.
//!
//! The word that is being typed is seldom valid yet, so the choice goes by the character before it
//! and by the kind of token that it is in.

use lexgen::reading::spec::Options as ScannerOptions;
use lexgen::reading::syntax::Kind as ScannerKind;
use rustc_hash::FxHashSet;
use shiftwork_common::Location;
use shiftwork_common::syntax::{Node, SyntaxTree};

use super::highlight::{Class, Classes};
use super::index::{Mention, Usage, name_of};
use super::project::{Project, ScannerReading, Tree};
use crate::reading::spec::Spec;
use crate::reading::syntax::{Kind, Syntax, directive_names};

const SCANNER_DIRECTIVES: [&str; 6] = ["%option", "%x", "%s", "%indent", "%brackets", "%top"];

pub struct Candidate {
    pub text: String,
    pub class: Class,
}

/// The start of the word before `cursor`, and the candidates that could replace it.
pub fn complete(project: &Project, cursor: &Location) -> (Location, Vec<Candidate>) {
    let before = &cursor.source.text()[..cursor.range.start];
    let before =
        before.trim_end_matches(|it: char| it.is_ascii_alphanumeric() || "_-".contains(it));
    let start = before.strip_suffix('%').unwrap_or(before).len();
    let word = cursor.source.at(start..cursor.range.start);
    let mut candidates = match project.tree(&cursor.source) {
        Some(Tree::Grammar(syntax)) => in_grammar(project, syntax, &word),
        Some(Tree::Scanner(scanner)) => in_scanner(project, scanner, &word),
        None => Vec::new(),
    };
    let mut seen = FxHashSet::default();
    candidates.retain(|candidate| seen.insert(candidate.text.clone()));
    (word, candidates)
}

fn all<T: Into<String>>(class: Class, texts: impl IntoIterator<Item = T>) -> Vec<Candidate> {
    texts.into_iter().map(|text| Candidate { text: text.into(), class }).collect()
}

/// The names of some `wanted` classes that the project defines or declares. An alias counts too.
fn known(project: &Project, word: &Location, wanted: &[Class]) -> Vec<Candidate> {
    let classes = Classes::new(project);
    let is_typed =
        |it: &Mention| it.place.source == word.source && it.place.range.start == word.range.start;
    let declared = project.mentions.iter().filter(|it| it.usage < Usage::Use && !is_typed(it));
    let candidates = declared
        .map(|it| Candidate { text: it.place.text().into(), class: classes.of(&it.entity) });
    candidates.filter(|candidate| wanted.contains(&candidate.class)).collect()
}

/// The nodes that hold the character before the end of `word`, from the innermost one outwards.
fn around<'a, K: Copy>(tree: &'a SyntaxTree<K>, word: &Location) -> Vec<Node<'a, K>> {
    let end = word.range.end;
    tree.root().postorder().filter(|it| it.range().start < end && end <= it.range().end).collect()
}

/// The line of `word`, up to its start.
fn line_before(word: &Location) -> &str {
    word.source.text()[..word.range.start].rsplit('\n').next().unwrap_or_default()
}

fn in_grammar(project: &Project, syntax: &Syntax, word: &Location) -> Vec<Candidate> {
    let (nodes, before) = (around(&syntax.tree, word), line_before(word));
    match nodes.first().map(|token| token.kind()) {
        Some(Kind::Block | Kind::Predicate | Kind::Unbalanced)
            if before.trim_end_matches('[').ends_with(['$', '@']) =>
        {
            values(&nodes, word)
        }
        Some(
            Kind::Block | Kind::Predicate | Kind::Unbalanced | Kind::Prologue | Kind::Epilogue,
        ) => Vec::new(),
        Some(Kind::Comment | Kind::Tag | Kind::Label | Kind::String | Kind::Character) => {
            Vec::new()
        }
        _ if word.text().starts_with('%') => all(Class::Directive, directive_names()),
        _ if before.ends_with(['<', '\'', '"']) || before.trim_end().ends_with("%as") => Vec::new(),
        _ => {
            let list = nodes.iter().find_map(|node| node.child(Kind::Parameters));
            let parameters =
                list.iter().flat_map(|it| it.tokens()).filter(|it| it.kind() == Kind::Identifier);
            let mut candidates = all(Class::Parameter, parameters.map(Node::text));
            candidates.extend(known(project, word, &[Class::Token, Class::Nonterminal]));
            candidates.extend(all(Class::Token, ["error"]));
            candidates.extend(all(Class::Nonterminal, Spec::built_in_rules()));
            candidates
        }
    }
}

/// The names that may follow a `$` in an action. `nodes` are those around it.
fn values(nodes: &[Node<'_, Kind>], word: &Location) -> Vec<Candidate> {
    let outer = |kind| {
        nodes.iter().find(|node| node.kind() == kind).into_iter().flat_map(|it| it.children())
    };
    let parts = outer(Kind::Rule).chain(outer(Kind::Alternative));
    let mut parts =
        parts.filter(|it| !it.kind().is_trivia() && it.range().end <= word.range.start).peekable();
    let mut names = Vec::new();
    while let Some(part) = parts.next() {
        let label = parts.next_if(|next| next.kind() == Kind::Label);
        names.extend(name_of(label.unwrap_or(part)));
    }
    let is_in_brackets = line_before(word).ends_with('[');
    let spelled = |name: &Location| match name.text() {
        text if text.contains(['.', '-']) && !is_in_brackets => format!("[{text}]"),
        text => text.to_owned(),
    };
    all(Class::Value, names.iter().map(spelled))
}

fn in_scanner(project: &Project, scanner: &ScannerReading, word: &Location) -> Vec<Candidate> {
    let (nodes, before) = (around(&scanner.tree, word), line_before(word));
    let is_in = |kind| nodes.iter().any(|node| node.kind() == kind);
    let conditions = || all(Class::Condition, scanner.spec.conditions.iter().map(|it| &it.name));
    let tokens = || known(project, word, &[Class::Token]);
    let rest_of_list = before.trim_start().strip_prefix('<');
    let callee = before.trim_end_matches([' ', '(']);
    match before.split_whitespace().next() {
        _ if is_in(ScannerKind::Comment) => Vec::new(),
        None if word.text().starts_with('%') => all(Class::Directive, SCANNER_DIRECTIVES),
        Some("%option") => all(Class::Option, ScannerOptions::names()),
        Some("%indent" | "%brackets") => tokens(),
        _ if rest_of_list.is_some_and(|rest| !rest.contains(['>', '<'])) => conditions(),
        _ if callee.ends_with("BEGIN") || callee.ends_with("_state") => conditions(),
        _ if before.ends_with('{') && !is_in(ScannerKind::Code) => {
            known(project, word, &[Class::Definition])
        }
        _ if is_in(ScannerKind::Rules)
            && before.trim_start().contains([' ', '\t'])
            && !is_in(ScannerKind::Pattern) =>
        {
            tokens()
        }
        _ => Vec::new(),
    }
}
