//! Parses Lua 5.4 into a typed syntax tree, with `lua.l` and `lua.y`.
//!
//! ```
//! use lua::tree::StmtKind;
//!
//! let arena = lua::Arena::default();
//! let (chunk, errors) = lua::parse("local x = (1 + 2 return x", &arena);
//! assert!(matches!(chunk[1].kind, StmtKind::Return([_])));
//! assert_eq!(errors[0].to_string(), "missing ')'");
//! ```

mod escapes;
mod print;
pub mod scopes;
pub mod tree;

pub use self::lua::Scanner;
pub use demo_syntax::Arena;
use shiftwork_runtime::Error;

shiftwork_runtime::include_parser!(lua);

/// The tree of `text` and its syntax errors. There is a tree whatever the errors are.
/// [`scopes::errors`] finds the rest of what Lua's compiler refuses.
pub fn parse<'a>(text: &'a str, arena: &'a Arena) -> (tree::Block<'a>, Vec<Error>) {
    // Most files have no error, and `parse` is much faster than `recover`.
    if let Ok(tree) = lua::parse(text, arena) {
        return (tree, Vec::new());
    }
    let parsed = lua::recover(text, arena);
    (parsed.value.expect("the start symbol has a placeholder"), parsed.errors)
}
