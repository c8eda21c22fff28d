//! The two contestants, behind one interface.

use std::hint::black_box;

use bench_harness::processor_time;
use shiftwork_runtime::__private::Documented;
use shiftwork_runtime::Document;
use tree_sitter::{InputEdit, Parser, Point, Tree};

use crate::edits::Edit;

/// A syntax tree that follows edits of its text.
pub trait Editor {
    /// Makes `edit`, and returns the seconds that it took to bring the tree up to date.
    fn apply(&mut self, edit: &Edit) -> f64;

    fn is_valid(&self) -> bool;
}

/// Parses a text. It returns the seconds that this took, and the tree.
pub type Open = fn(&str) -> (f64, Box<dyn Editor>);

pub fn ours<K: Documented<Input = str> + 'static>(text: &str) -> (f64, Box<dyn Editor>) {
    processor_time(|| Box::new(Document::<K>::new(text)) as _)
}

impl<K: Documented<Input = str>> Editor for Document<K> {
    fn apply(&mut self, edit: &Edit) -> f64 {
        processor_time(|| drop(black_box(self.edit(edit.range.clone(), &edit.text)))).0
    }

    fn is_valid(&self) -> bool {
        self.errors().next().is_none()
    }
}

/// tree-sitter leaves the text to its user. Keeping that is not counted in its time.
struct TreeSitter {
    parser: Parser,
    tree: Tree,
    text: String,
}

pub fn tree_sitter(language: tree_sitter::Language, text: &str) -> (f64, Box<dyn Editor>) {
    let mut parser = Parser::new();
    parser.set_language(&language).expect("the versions agree");
    let (seconds, tree) =
        processor_time(|| parser.parse(text, None).expect("there is no time limit"));
    (seconds, Box::new(TreeSitter { parser, tree, text: text.into() }))
}

impl Editor for TreeSitter {
    fn apply(&mut self, edit: &Edit) -> f64 {
        let (start, old_end) = (edit.range.start, edit.range.end);
        let input_edit = InputEdit {
            start_byte: start,
            old_end_byte: old_end,
            new_end_byte: start + edit.text.len(),
            start_position: edit.point,
            old_end_position: after(edit.point, &self.text[start..old_end]),
            new_end_position: after(edit.point, &edit.text),
        };
        self.text.replace_range(start..old_end, &edit.text);
        let update = || {
            self.tree.edit(&input_edit);
            let tree = self.parser.parse(&self.text, Some(&self.tree));
            self.tree = tree.expect("there is no time limit");
        };
        processor_time(update).0
    }

    fn is_valid(&self) -> bool {
        !self.tree.root_node().has_error()
    }
}

/// The line and the column at the end of `text`, which starts at `start`.
fn after(start: Point, text: &str) -> Point {
    match text.rfind('\n') {
        Some(last) => Point::new(start.row + text.matches('\n').count(), text.len() - last - 1),
        None => Point::new(start.row, start.column + text.len()),
    }
}
