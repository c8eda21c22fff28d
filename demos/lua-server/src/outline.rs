//! Lists a file's functions, each within the one around it, and the variables at its top level.

use serde_json::{Value, json};
use shiftwork_runtime::Span;

use crate::lua::views::{Expr, Field, Statement, Visitor, Walk};
use crate::lua::{Document, DocumentNode};
use crate::text::range;

/// The protocol's numbers for kinds of symbol.
const METHOD: u32 = 6;
const FUNCTION: u32 = 12;
const VARIABLE: u32 = 13;

/// Deeper symbols are left out, because JSON is written and read by recursion.
const DEEPEST: usize = 30;

struct Symbol {
    kind: u32,
    name: Span,
    whole: Span,
}

/// Finds the symbols, in the order of the text.
#[derive(Default)]
struct Finder {
    symbols: Vec<Symbol>,
    /// How many statements the walk is in.
    depth: usize,
}

impl Finder {
    fn add(&mut self, kind: u32, name: Span, last: DocumentNode<'_>) {
        // A name that a repair has made up is empty.
        if !name.is_empty() {
            self.symbols.push(Symbol { kind, name, whole: name.cover(last.span()) });
        }
    }

    /// Adds `name` if the `value` that it gets is a function, or else if it `is_declared` here.
    fn bind(
        &mut self,
        name: DocumentNode<'_>,
        value: Option<Expr<DocumentNode<'_>>>,
        is_declared: bool,
    ) {
        match value {
            Some(Expr::Function(function)) => self.add(FUNCTION, name.span(), function.node()),
            _ if is_declared => self.add(VARIABLE, name.span(), value.map_or(name, Expr::node)),
            _ => {}
        }
    }
}

impl<'a> Visitor<DocumentNode<'a>> for Finder {
    fn enter_statement(&mut self, statement: Statement<DocumentNode<'a>>) -> Walk {
        match statement {
            Statement::Function(it) => {
                let name = it.function_name().node().span();
                match it.method() {
                    Some(method) => self.add(METHOD, name.cover(method.node().span()), it.node()),
                    None => self.add(FUNCTION, name, it.node()),
                }
            }
            Statement::LocalFunction(it) => self.add(FUNCTION, it.name().node().span(), it.node()),
            Statement::Local(it) => {
                let mut values = it.values();
                for local in it.locals() {
                    self.bind(local.name().node(), values.next(), self.depth == 0);
                }
            }
            Statement::Assign(it) => {
                for (target, value) in it.targets().zip(it.values()) {
                    self.bind(target.node(), Some(value), false);
                }
            }
            _ => {}
        }
        self.depth += 1;
        Walk::Continue
    }

    fn leave_statement(&mut self, _: Statement<DocumentNode<'a>>) {
        self.depth -= 1;
    }

    fn enter_field(&mut self, field: Field<DocumentNode<'a>>) -> Walk {
        if let Field::Named(it) = field {
            self.bind(it.name().node(), Some(it.expr()), false);
        }
        Walk::Continue
    }
}

/// The outline of `document`.
pub fn symbols(document: &Document) -> Value {
    let mut finder = Finder::default();
    finder.walk(document.root());
    finder.symbols.sort_by_key(|symbol| symbol.name.start);
    nest(document, &finder.symbols, 1)
}

/// Makes a tree of `symbols`, in which each holds those that lie within it.
fn nest(document: &Document, mut symbols: &[Symbol], depth: usize) -> Value {
    let mut siblings = Vec::new();
    while let [first, rest @ ..] = symbols {
        let inner = &rest[..rest.iter().take_while(|it| it.whole.end <= first.whole.end).count()];
        siblings.push(json!({
            "name": document.get(first.name.range()),
            "kind": first.kind,
            "range": range(document, first.whole),
            "selectionRange": range(document, first.name),
            "children": nest(document, if depth < DEEPEST { inner } else { &[] }, depth + 1),
        }));
        symbols = &rest[inner.len()..];
    }
    siblings.into()
}
