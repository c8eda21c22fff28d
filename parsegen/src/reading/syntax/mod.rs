//! Reads the text of a `.y` file into a lossless syntax tree.
//!
//! The language is that of Bison 3.8, which includes POSIX yacc's. It also has notation that Bison
//! would refuse: `x?`, `x*`, `x+`, groups, parameters and `%inline`.
//!
//! There are three steps. `tokens` splits the text, `parser` builds the tree, whose shape [`Kind`]
//! describes, and `lower` makes the [`ast::File`] that the checks work on. None of them stops at an
//! error, so any text has a tree, and one run reports every slip.

pub mod ast;
mod directives;
mod kind;
mod lower;
mod parser;
mod slips;
mod tokens;
mod values;

use shiftwork_common::code::{self, Language};
use shiftwork_common::syntax::SyntaxTree;
use shiftwork_common::{Diagnostics, Source};

#[cfg(feature = "cli")]
pub(crate) use directives::{directive_names, takes_symbols};
pub use kind::Kind;
pub(crate) use tokens::tag_length;
pub(crate) use values::{contents, trimmed, trimmed_code};

/// A grammar file that has been parsed. It may have errors.
#[derive(Clone, Debug)]
pub struct Syntax {
    /// The tree, which holds every character of the file.
    pub tree: SyntaxTree<Kind>,
    /// The language that its code was read in.
    pub language: Language,
}

impl Syntax {
    /// The declarations and rules in the tree, as far as they could be understood.
    pub fn file(&self) -> ast::File {
        lower::file(&self.tree, self.language)
    }

    /// The offsets of the comments and blocks that look as if they had lost their own end, and had
    /// swallowed rules up to the end of a later one.
    pub(super) fn runaways(&self) -> Vec<usize> {
        tokens::runaways(&self.tree, self.language)
    }
}

/// Parses a grammar file and reports all its syntax errors. If the `language` of its code is not
/// given, it is told from that code. At most `nesting` parentheses may be open at once in a rule.
pub fn parse(
    source: &Source,
    language: Option<Language>,
    nesting: usize,
    diagnostics: &mut Diagnostics,
) -> Syntax {
    parse_cut(source, language, nesting, &[], diagnostics)
}

/// Like [`parse`], but takes the comments and blocks at the offsets in `cut` never to be closed.
pub(super) fn parse_cut(
    source: &Source,
    language: Option<Language>,
    nesting: usize,
    cut: &[usize],
    diagnostics: &mut Diagnostics,
) -> Syntax {
    let read = |language, found: &mut Diagnostics| {
        parser::parse(source, tokens::tokenize(source, language, cut), nesting, found)
    };
    let (tree, language) =
        code::read_in_own_language(source, language, read, lower::outer_code, diagnostics);
    Syntax { tree, language }
}
