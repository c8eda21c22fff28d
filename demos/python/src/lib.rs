//! Parses Python 3.11 into a typed syntax tree, with `python.l` and `python.y`.
//!
//! ```
//! use python::tree::StmtKind;
//!
//! let arena = python::Arena::default();
//! let (module, errors) = python::parse("x = (1 + 2\nimport os\n", &arena);
//! assert!(matches!(module[1].kind, StmtKind::Import([_])));
//! assert_eq!(errors[0].to_string(), "missing ')'");
//! ```

mod check;
mod encoding;
mod items;
mod print;
mod strings;
pub mod tree;

pub use self::python::Scanner;
pub use demo_syntax::Arena;
pub use encoding::decode;
use shiftwork_runtime::Error;

shiftwork_runtime::include_parser!(python);

/// The tree of `text` and its syntax errors. There is a tree whatever the errors are.
pub fn parse<'a>(text: &'a str, arena: &'a Arena) -> (tree::Block<'a>, Vec<Error>) {
    // Most files have no error, and `parse` is much faster than `recover`.
    if let Ok(tree) = python::parse(text, text, arena) {
        return (tree, Vec::new());
    }
    let parsed = python::recover(text, text, arena);
    (parsed.value.expect("the start symbol has a placeholder"), parsed.errors)
}
