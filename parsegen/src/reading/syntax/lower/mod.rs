//! Makes the abstract syntax of a file from its syntax tree.
//!
//! The parser has reported all syntax errors, so nothing here fails. What is incomplete is left
//! out, and the [`Damage`] records where that happened.

mod declarations;
mod rules;

use shiftwork_common::code::Language;
use shiftwork_common::syntax::SyntaxTree;
use shiftwork_common::{Collect, Location, PushAll};

use super::ast::{Damage, Declaration, Entry, File, Number, Symbol};
use super::kind::Kind;
use super::values::{self, contents, inside, trimmed};

type Node<'a> = shiftwork_common::syntax::Node<'a, Kind>;

pub(super) fn file(tree: &SyntaxTree<Kind>, language: Language) -> File {
    let end = tree.source().text().len();
    let mut file = File {
        language,
        entries: Vec::new(),
        separator: tree.source().at(end..end),
        epilogues: Vec::new(),
        notation: None,
        damage: Damage::default(),
    };
    let mut nodes = children(tree.root()).peekable();
    while let Some(node) = nodes.next() {
        match node.kind() {
            Kind::Separator => file.separator = node.location(),
            Kind::Epilogue => file.epilogues.push(inside(&node.location(), 2, 0)),
            Kind::Rule => {
                file.entries.push_all(rules::rules(node, &mut file.damage).map(Entry::Rules))
            }
            Kind::Declaration => {
                let entry = declarations::entry(node, nodes.peek().copied(), language);
                if entry.is_none() {
                    add_names(node, &mut file.damage);
                }
                file.entries.push_all(entry);
            }
            _ => {}
        }
    }
    for node in tree.root().postorder() {
        match node.kind() {
            Kind::Error => {
                add_names(node, &mut file.damage);
                // After a lost quote, what was meant to be inside literals lies outside them.
                if node.tokens().next().is_some_and(|it| {
                    it.kind() == Kind::Invalid && it.text().starts_with(['"', '\''])
                }) {
                    let before = &tree.source().text()[..node.range().start];
                    add_words(before.rsplit('\n').next().unwrap_or_default(), &mut file.damage);
                }
            }
            Kind::Unbalanced => file.damage.has_orphans = true,
            Kind::Directive if node.text() != "%inline" => {}
            Kind::Directive | Kind::Open | Kind::Repetition(_) => {
                file.notation.get_or_insert_with(|| node.location());
            }
            _ => {}
        }
    }
    file
}

/// The code that stands outside functions, which shows best what language it is in.
pub(super) fn outer_code(tree: &SyntaxTree<Kind>) -> Vec<Location> {
    let code = |node: Node<'_>| match node.kind() {
        Kind::Epilogue => Some(inside(&node.location(), 2, 0)),
        Kind::Declaration if node.text().starts_with("%{") || node.text().starts_with("%code") => {
            match declarations::entry(node, None, Language::C)? {
                Entry::Declaration(_, Declaration::Prologue(code)) => Some(code),
                Entry::Declaration(_, Declaration::Code { block, .. }) => Some(contents(&block)),
                _ => None,
            }
        }
        _ => None,
    };
    // After an unclosed string, what seems to be such code may be the inside of a longer one.
    let unbalanced = tree.root().tokens().find(|token| token.kind() == Kind::Unbalanced);
    let end = unbalanced.map_or(usize::MAX, |token| token.range().start);
    tree.root()
        .children()
        .take_while(|node| node.range().start < end)
        .filter_map(code)
        .collect_vec()
}

/// Records every word in `node` that could be the name of a symbol.
fn add_names(node: Node<'_>, damage: &mut Damage) {
    let tokens =
        node.tokens().filter(|token| !token.kind().is_trivia() && token.kind() != Kind::Block);
    tokens.for_each(|token| add_words(token.text(), damage));
}

fn add_words(text: &str, damage: &mut Damage) {
    let is_part = |character: char| character.is_ascii_alphanumeric() || "_.-".contains(character);
    let words = text.split(|character| !is_part(character)).filter(|word| !word.is_empty());
    damage.names.extend(words.map(str::to_owned));
}

/// The children of `node` without blanks and comments.
fn children(node: Node<'_>) -> impl DoubleEndedIterator<Item = Node<'_>> + Clone {
    node.children().filter(|child| !child.kind().is_trivia())
}

fn symbol(node: Node<'_>) -> Option<Symbol> {
    let literal = match node.kind() {
        Kind::Identifier => None,
        Kind::Character | Kind::String => Some(values::literal(&node.location()).ok()?),
        _ => return None,
    };
    Some(Symbol { location: node.location(), literal })
}

fn number(node: Node<'_>) -> Option<Number> {
    (node.kind() == Kind::Number).then(|| values::number(node.location()).ok())?
}

/// The text in the brackets of a tag or a label.
fn bracketed(node: Node<'_>) -> Location {
    trimmed(&contents(&node.location()))
}
