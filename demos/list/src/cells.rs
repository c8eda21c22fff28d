//! Lists as Lisp has them: a cell holds an element and the rest of its list. All cells lie in one
//! `Vec` and refer to each other by index, so dropping a deep list does not recurse.

use std::io::{self, Write};

#[derive(Clone, Copy)]
pub struct List {
    first_cell: Option<usize>,
    pub length: usize,
    /// The most parentheses that are open at once.
    pub depth: usize,
}

impl List {
    pub const EMPTY: Self = Self { first_cell: None, length: 0, depth: 1 };
}

#[derive(Clone, Copy)]
pub enum Element<'input> {
    Number(&'input str),
    List(List),
}

#[derive(Default)]
pub struct Cells<'input>(Vec<(Element<'input>, Option<usize>)>);

impl<'input> Cells<'input> {
    /// The list that has `element` in front of `rest`.
    pub fn cons(&mut self, element: Element<'input>, rest: List) -> List {
        let depth = match element {
            Element::Number(_) => rest.depth,
            Element::List(inner) => rest.depth.max(inner.depth + 1),
        };
        self.0.push((element, rest.first_cell));
        List { first_cell: Some(self.0.len() - 1), length: rest.length + 1, depth }
    }

    pub fn print(&self, list: List, output: &mut dyn Write) -> io::Result<()> {
        // For each open list: its next cell, and what goes before that.
        let mut open = vec![(list.first_cell, "")];
        write!(output, "(")?;
        while let Some((cell, separator)) = open.pop() {
            let Some((element, rest)) = cell.map(|index| self.0[index]) else {
                write!(output, ")")?;
                continue;
            };
            open.push((rest, ", "));
            match element {
                Element::Number(digits) => write!(output, "{separator}{digits}")?,
                Element::List(inner) => {
                    write!(output, "{separator}(")?;
                    open.push((inner.first_cell, ""));
                }
            }
        }
        writeln!(output)
    }
}
