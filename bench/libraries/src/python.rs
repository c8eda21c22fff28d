//! Python to a typed tree. The checksum is the number of statements, of which each `elif` is one.

use ruff_python_ast::Stmt;
use ruff_python_ast::statement_visitor::{StatementVisitor, walk_stmt};

use crate::race::{Purpose, Race};

pub const TREE: Race = Race {
    name: "python",
    extension: "py",
    contestants: &[("ours", ours), ("ruff", ruff)],
    target: Some(("ruff", 2.0)),
};

#[inline(never)]
fn ours(text: &str, purpose: Purpose) -> Option<u64> {
    let arena = python::Arena::default();
    let (module, errors) = python::parse(text, &arena);
    errors.is_empty().then(|| purpose.finish(module, |it| demo_syntax::count_statements(it) as u64))
}

#[inline(never)]
fn ruff(text: &str, purpose: Purpose) -> Option<u64> {
    Some(purpose.finish(ruff_python_parser::parse_module(text).ok()?, |parsed| {
        let mut statements = Statements(0);
        statements.visit_body(parsed.suite());
        statements.0 as u64
    }))
}

struct Statements(usize);

impl StatementVisitor<'_> for Statements {
    fn visit_stmt(&mut self, statement: &Stmt) {
        self.0 += 1;
        if let Stmt::If(chain) = statement {
            self.0 += chain.elif_else_clauses.iter().filter(|it| it.test.is_some()).count();
        }
        walk_stmt(self, statement);
    }
}
