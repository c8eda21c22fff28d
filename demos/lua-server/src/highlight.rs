//! Gives each token a class, so that an editor can colour it. The class of a name depends on where it
//! stands: `f` is a function in `f(x)`, and a property in `t.f`.

use std::collections::HashMap;

use serde_json::{Value, json};

use crate::lua::views::{Call, Field, FunctionName, Name, Statement, Variable, Visitor, Walk};
use crate::lua::{Document, DocumentNode, Kind, views};
use crate::text::position;

/// The classes, by the protocol's names. A token gets the index of one.
pub const LEGEND: [&str; 10] = [
    "keyword",
    "operator",
    "string",
    "number",
    "comment",
    "variable",
    "parameter",
    "property",
    "function",
    "method",
];

struct Highlighter<'a> {
    document: &'a Document,
    /// The classes of the names that are still to come, by where they end.
    names: HashMap<usize, &'static str>,
    /// Five numbers for each token, whose place is relative to that of the one before.
    data: Vec<usize>,
    last_position: (usize, usize),
}

impl Highlighter<'_> {
    /// Gives a class to the name that `node` ends with, unless a node above it has given one.
    fn mark(&mut self, node: DocumentNode<'_>, class: &'static str) {
        if !node.span().is_empty() {
            self.names.entry(node.span().end).or_insert(class);
        }
    }

    /// Adds a token for each line of `text`, since not all editors take one of several lines.
    fn add(&mut self, mut offset: usize, text: &str, class: &str) {
        for piece in text.split(['\r', '\n']) {
            let word = piece.trim();
            if !word.is_empty() {
                let now = position(self.document, offset + piece.len() - piece.trim_start().len());
                let last = std::mem::replace(&mut self.last_position, now);
                let column = if now.0 == last.0 { now.1 - last.1 } else { now.1 };
                let class = LEGEND.iter().position(|it| *it == class).expect("a known class");
                self.data.extend([now.0 - last.0, column, word.encode_utf16().count(), class, 0]);
            }
            offset += piece.len() + 1;
        }
    }
}

impl<'a> Visitor<DocumentNode<'a>> for Highlighter<'a> {
    fn enter_statement(&mut self, statement: Statement<DocumentNode<'a>>) -> Walk {
        match statement {
            Statement::LocalFunction(it) => self.mark(it.name().node(), "function"),
            Statement::Function(it) => match it.method() {
                Some(method) => self.mark(method.node(), "method"),
                None => self.mark(it.function_name().node(), "function"),
            },
            _ => {}
        }
        Walk::Continue
    }

    fn enter_function_name(&mut self, name: FunctionName<DocumentNode<'a>>) -> Walk {
        if let FunctionName::Dot(it) = name {
            self.mark(it.name().node(), "property");
        }
        Walk::Continue
    }

    fn enter_parameters(&mut self, parameters: views::Parameters<DocumentNode<'a>>) -> Walk {
        for name in parameters.node().children().filter_map(Name::cast) {
            self.mark(name.node(), "parameter");
        }
        Walk::Continue
    }

    fn enter_call(&mut self, call: Call<DocumentNode<'a>>) -> Walk {
        match call {
            Call::Function(it) => {
                it.variable().iter().for_each(|it| self.mark(it.node(), "function"))
            }
            Call::Method(it) => self.mark(it.name().node(), "method"),
        }
        Walk::Continue
    }

    fn enter_variable(&mut self, variable: Variable<DocumentNode<'a>>) -> Walk {
        if let Variable::Member(it) = variable {
            self.mark(it.name().node(), "property");
        }
        Walk::Continue
    }

    fn enter_field(&mut self, field: Field<DocumentNode<'a>>) -> Walk {
        if let Field::Named(it) = field {
            self.mark(it.name().node(), "property");
        }
        Walk::Continue
    }

    fn leaf(&mut self, leaf: DocumentNode<'a>) -> Walk {
        let (span, text) = (leaf.span(), leaf.text());
        let class = match leaf.kind() {
            Kind::NAME => self.names.remove(&span.end).unwrap_or("variable"),
            Kind::NUMBER => "number",
            Kind::STRING | Kind::LONG_STRING => "string",
            // Trivia is white space and comments, and `add` leaves out white space.
            Kind::Trivia | Kind::SHEBANG => "comment",
            Kind::Skipped => return Walk::Continue,
            _ if text.starts_with(char::is_alphabetic) => "keyword",
            _ => "operator",
        };
        self.add(span.start, &text, class);
        Walk::Continue
    }
}

/// The semantic tokens of `document`.
pub fn tokens(document: &Document) -> Value {
    let mut highlighter =
        Highlighter { document, names: HashMap::new(), data: Vec::new(), last_position: (0, 0) };
    highlighter.walk(document.root());
    json!({ "data": highlighter.data })
}
