//! A JSON document and its printing. All objects and arrays lie in one `Vec` and refer to each
//! other by index, so dropping a deep document does not recurse.

use std::io::{self, Write};

/// What is nested deeper goes on one line. Otherwise the indentation would grow as the square of
/// the input.
const DEEPEST_INDENT: usize = 64;

#[derive(Clone, Copy)]
pub enum Value<'input> {
    /// A value without parts, as it is printed.
    Text(&'input str),
    Container(usize),
}

/// A member of an object, or without a key, an element of an array.
pub struct Item<'input> {
    pub key: Option<&'input str>,
    pub value: Value<'input>,
}

struct Container<'input> {
    brackets: [char; 2],
    items: Vec<Item<'input>>,
}

#[derive(Default)]
pub struct Document<'input>(Vec<Container<'input>>);

impl<'input> Document<'input> {
    /// Stores an object or an array.
    pub fn add(&mut self, brackets: [char; 2], items: Vec<Item<'input>>) -> Value<'input> {
        self.0.push(Container { brackets, items });
        Value::Container(self.0.len() - 1)
    }

    pub fn print(&self, root: Value<'input>, output: &mut dyn Write) -> io::Result<()> {
        // Each open container, with how many of its items are printed.
        let mut open = Vec::from_iter(self.begin(root, output)?.map(|root| (root, 0)));
        while let Some((container, printed)) = open.pop() {
            let depth = open.len();
            let new_line = |output: &mut dyn Write, level: usize| match depth {
                ..DEEPEST_INDENT => write!(output, "\n{:1$}", "", 2 * level),
                _ => Ok(()),
            };
            let Some(item) = container.items.get(printed) else {
                new_line(output, depth)?;
                write!(output, "{}", container.brackets[1])?;
                continue;
            };
            if printed > 0 {
                write!(output, ",")?;
            }
            new_line(output, depth + 1)?;
            if let Some(key) = item.key {
                write!(output, "{key}: ")?;
            }
            open.push((container, printed + 1));
            open.extend(self.begin(item.value, output)?.map(|inner| (inner, 0)));
        }
        writeln!(output)
    }

    /// Prints `value` up to its first item, and returns its container if it has one.
    fn begin(
        &self,
        value: Value,
        output: &mut dyn Write,
    ) -> io::Result<Option<&Container<'input>>> {
        match value {
            Value::Text(text) => write!(output, "{text}").map(|()| None),
            Value::Container(index) => {
                let container = &self.0[index];
                write!(output, "{}", container.brackets[0]).map(|()| Some(container))
            }
        }
    }
}
