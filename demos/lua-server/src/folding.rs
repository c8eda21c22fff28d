//! Finds what an editor can fold: functions, tables, loops and the branches of an `if`.

use serde_json::{Value, json};

use crate::lua::views::{Body, Statement, Table, Visitor, Walk};
use crate::lua::{Document, DocumentNode};
use crate::text::position;

/// The offset at which each fold starts, and one in the line that closes it.
struct Folds(Vec<[usize; 2]>);

impl Folds {
    fn add(&mut self, node: DocumentNode<'_>) -> Walk {
        self.0.push([node.span().start, node.span().end]);
        Walk::Continue
    }
}

impl<'a> Visitor<DocumentNode<'a>> for Folds {
    fn enter_statement(&mut self, statement: Statement<DocumentNode<'a>>) -> Walk {
        match statement {
            // Each branch folds up to the next keyword.
            Statement::If(it) => {
                let keywords =
                    it.if_token().into_iter().chain(it.elseif_token()).chain(it.else_token());
                let starts = keywords.map(|keyword| keyword.span().start);
                let offsets = Vec::from_iter(starts.chain([it.node().span().end]));
                self.0.extend(offsets.windows(2).map(|pair| [pair[0], pair[1]]));
                Walk::Continue
            }
            Statement::Do(_)
            | Statement::While(_)
            | Statement::Repeat(_)
            | Statement::For(_)
            | Statement::ForIn(_) => self.add(statement.node()),
            _ => Walk::Continue,
        }
    }

    fn enter_body(&mut self, body: Body<DocumentNode<'a>>) -> Walk {
        self.add(body.node())
    }

    fn enter_table(&mut self, table: Table<DocumentNode<'a>>) -> Walk {
        self.add(table.node())
    }
}

/// The folds of `document`. The line that closes one stays in sight.
pub fn ranges(document: &Document) -> Value {
    let mut folds = Folds(Vec::new());
    folds.walk(document.root());
    let lines = folds.0.iter().map(|fold| fold.map(|offset| position(document, offset).0));
    let long = lines.filter(|[first, closing]| first + 1 < *closing);
    long.map(|[first, closing]| json!({ "startLine": first, "endLine": closing - 1 })).collect()
}
