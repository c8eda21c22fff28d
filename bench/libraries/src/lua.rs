//! Lua to a typed tree. The checksum is the number of statements, of which a `;` is one unless it
//! ends a `return`.

use full_moon::LuaVersion;
use full_moon::ast::{Block, LastStmt};
use full_moon::visitors::Visitor;

use crate::race::{Purpose, Race};

pub const TREE: Race = Race {
    name: "lua",
    extension: "lua",
    contestants: &[("ours", ours), ("full_moon", full_moon)],
    target: None,
};

#[inline(never)]
fn ours(text: &str, purpose: Purpose) -> Option<u64> {
    let arena = lua::Arena::default();
    let (chunk, errors) = lua::parse(text, &arena);
    errors.is_empty().then(|| purpose.finish(chunk, |it| demo_syntax::count_statements(it) as u64))
}

#[inline(never)]
fn full_moon(text: &str, purpose: Purpose) -> Option<u64> {
    let tree = full_moon::parse_fallible(text, LuaVersion::lua54()).into_result().ok()?;
    Some(purpose.finish(tree, |tree| {
        let mut statements = Statements(0);
        statements.visit_ast(tree);
        statements.0
    }))
}

struct Statements(u64);

impl Visitor for Statements {
    fn visit_block(&mut self, block: &Block) {
        for (_, semicolon) in block.stmts_with_semicolon() {
            self.0 += 1 + u64::from(semicolon.is_some());
        }
        if let Some((last, semicolon)) = block.last_stmt_with_semicolon() {
            self.0 += 1 + u64::from(semicolon.is_some() && !matches!(last, LastStmt::Return(_)));
        }
    }
}
