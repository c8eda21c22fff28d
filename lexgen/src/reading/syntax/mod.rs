//! Reads the text of a `.l` file into a lossless syntax tree.
//!
//! Any bytes give a tree, and its tokens print back as the file. [`Kind`] lists what the tree
//! holds. This stage reports only what keeps it from telling the parts of a spec apart. Whether
//! the names are declared and the patterns make sense is checked later.
//!
//! # Going on after something is left open
//!
//! flex ends an action where its braces balance, whatever its layout. So one missing `}` makes
//! code of all later rules, and may even take the `}` of a scope:
//!
//! ```text
//! <STRING>{
//!     \\n   { push('\n');
//!     \\t   { push('\t'); }
//! }
//! ```
//!
//! Indentation shows what was meant here, but it cannot be trusted in general, because a valid
//! action may be laid out in any way. So the first pass reads as flex does, and it alone judges a
//! valid file. If it finds an action or a scope open, or an action holds a pattern that cannot be
//! code, a second, *wary* pass starts again. That one also ends an action at a line that looks like
//! the next rule, as the module `layout` defines it.
//!
//! Finding that something is never closed can mean reading to the end of the file. Such wasted
//! reading has a budget in proportion to the size of the file, which keeps the time linear.

mod action;
mod code;
mod cursor;
mod definitions;
mod kind;
mod layout;
pub(crate) mod pasted;
pub(crate) mod pattern;
mod rules;
mod text;
mod token_list;

use shiftwork_common::code::{Language, read_in_own_language};
use shiftwork_common::{Collect, Diagnostics, Location, Source};

use cursor::Cursor;
pub use kind::Kind;

/// The syntax of a `.l` file.
pub type SyntaxTree = shiftwork_common::syntax::SyntaxTree<Kind>;

/// A node or a token of a [`SyntaxTree`].
pub type Node<'a> = shiftwork_common::syntax::Node<'a, Kind>;

/// Reads a file whose code is in `language`. If that is not given, it is told from the code.
pub fn parse(
    source: &Source,
    language: Option<Language>,
    diagnostics: &mut Diagnostics,
) -> SyntaxTree {
    parse_with_language(source, language, diagnostics).0
}

/// Does the same as [`parse`], and also returns the language that the code was read in.
pub fn parse_with_language(
    source: &Source,
    language: Option<Language>,
    diagnostics: &mut Diagnostics,
) -> (SyntaxTree, Language) {
    let read = |language, found: &mut _| parse_in(source, language, found);
    read_in_own_language(source, language, read, outer_code, diagnostics)
}

fn parse_in(source: &Source, language: Language, diagnostics: &mut Diagnostics) -> SyntaxTree {
    let pass = |is_wary| {
        let mut cursor = Cursor::new(source, language, is_wary);
        definitions::read(&mut cursor);
        rules::read(&mut cursor);
        cursor
    };
    let first = pass(false);
    if first.needs_wary_pass { pass(true) } else { first }.finish(diagnostics)
}

/// The code that stands outside functions.
fn outer_code(tree: &SyntaxTree) -> Vec<Location> {
    let sections = tree.root().children().filter(|section| section.kind() != Kind::Rules);
    let code = sections.flat_map(Node::tokens).filter(|token| token.kind() == Kind::Code);
    code.map(Node::location).collect_vec()
}
