//! Edits a document at random, and checks after each edit that it is what its text says it must be.
//!
//! The oracles are `recover`, a new document of the same text, and plain loops over the text. This
//! file depends on the runtime alone, so that a program which rustc compiles directly can include it.

use std::collections::HashSet;
use std::fmt::Debug;

use shiftwork_runtime::__private::Documented;
use shiftwork_runtime::{
    ColumnUnit, Document, DocumentNode, Error, LineIndex, Recovered, Snapshot, Span, Tree,
};

/// The `Kind` of a module that was generated with `--tree` and reads text.
pub trait TreeKind: Documented<Input = str> + Copy + Debug + Eq + std::hash::Hash {}

impl<K: Documented<Input = str> + Copy + Debug + Eq + std::hash::Hash> TreeKind for K {}

/// A session of random edits.
#[derive(Clone, Copy, Debug)]
pub struct Editing<'a, K> {
    /// The module's function of that name.
    pub recover: fn(&str) -> Recovered<Tree<'_, K>>,
    /// The text to start from.
    pub text: &'a str,
    /// What an edit may insert.
    pub pieces: &'a [&'a str],
    /// How many edits to make. About half of them undo an earlier one.
    pub edits: usize,
}

impl<K: TreeKind> Editing<'_, K> {
    /// Makes the edits. `choose` gives a number below its argument.
    pub fn check(self, choose: &mut dyn FnMut(usize) -> usize) {
        let mut text = self.text.to_owned();
        let mut document = Document::<K>::with_chunk_size(&text, [1, 7, 40, 300][choose(4)]);
        let mut undoing: Vec<(Span, String)> = Vec::new();
        self.check_contents(&document, &text, "at first");
        for _ in 0..self.edits {
            let undoes = choose(1 + undoing.len()) > 0;
            let (span, piece) = undoing.pop_if(|_| undoes).unwrap_or_else(|| {
                let start = boundary(&text, choose(text.len() + 1));
                let end = boundary(&text, start + [0, 0, 1, 1, 3, 40][choose(6)]);
                let piece = self.pieces.get(choose(self.pieces.len() + 1)).unwrap_or(&"");
                undoing.push(((start..start + piece.len()).into(), text[start..end].to_owned()));
                ((start..end).into(), (*piece).to_owned())
            });
            let (before, old_text) = (document.snapshot(), text.clone());
            text.replace_range(span.range(), &piece);
            let changes = document.edit(span.range(), &piece);

            let context = format!("after {span:?} of {old_text:?} became {piece:?}");
            assert!(before.to_string() == old_text, "a snapshot changed {context}");
            self.check_contents(&document, &text, &context);
            check_changes([&before, &document], (span, piece.len()), &changes, &context);
            for _ in 0..3 {
                let start = boundary(&text, choose(text.len() + 1));
                let span = Span { start, end: boundary(&text, start + [1, 1, 4, 30][choose(4)]) };
                check_place(&document, &text, span, &context);
            }
        }
    }

    fn check_contents(self, document: &Snapshot<K>, text: &str, context: &str) {
        assert!(document.to_string() == text, "the text differs {context}");
        let leaves = document.root().descendants().filter(DocumentNode::is_leaf);
        assert!(leaves.map(|it| it.text()).collect::<String>() == text, "leaves differ {context}");

        let recovered = (self.recover)(text);
        let nodes = recovered.value.iter().flat_map(|tree| tree.root().descendants());
        let end = nodes
            .filter(|it| it.is_leaf())
            .try_fold(0, |end, it| (it.span().start == end).then_some(it.span().end));
        assert_eq!(end, Some(text.len()), "the leaves of `recover` are out of order {context}");
        let errors: Vec<String> = document.errors().map(|error| describe(&error)).collect();
        let expected: Vec<String> = recovered.errors.iter().map(describe).collect();
        assert_same(&errors, &expected, context);

        let (own, fresh) = (outline(document), outline(&Document::<K>::new(text)));
        assert_same(&own, &fresh, context);
        if let Ok(tree) = recovered.into_result() {
            let nodes = tree.root().descendants();
            let expected: Vec<_> =
                nodes.map(|it| (it.kind(), it.span(), it.children().len())).collect();
            assert_same(&Vec::from_iter(own.iter().map(|it| it.0)), &expected, context);
        }
    }
}

/// Compares long lists, and shows only their first difference.
fn assert_same<T: PartialEq + Debug>(own: &[T], expected: &[T], context: &str) {
    let index = own.iter().zip(expected).take_while(|(own, other)| own == other).count();
    assert_eq!(own.get(index), expected.get(index), "item {index} differs {context}");
}

fn describe(error: &Error) -> String {
    let expected: Vec<&str> = error.expected().collect();
    format!(
        "{error:?} {:?} {expected:?} {:?} {:?}",
        error.message(),
        error.repair(),
        error.unclosed()
    )
}

/// Each node's kind, span and number of children, and whether it is missing.
fn outline<K: TreeKind>(document: &Snapshot<K>) -> Vec<((K, Span, usize), bool)> {
    let nodes = document.root().descendants();
    nodes.map(|it| ((it.kind(), it.span(), it.children().len()), it.is_missing())).collect()
}

/// Checks that each node which has text and touches no changed range was there before the `edit`,
/// which replaced a span with so many bytes.
fn check_changes<K: TreeKind>(
    [before, after]: [&Snapshot<K>; 2],
    edit: (Span, usize),
    changes: &[Span],
    context: &str,
) {
    assert!(changes.windows(2).all(|pair| pair[0].end < pair[1].start), "{changes:?} {context}");
    let (old, (replaced, length)) = (HashSet::<_>::from_iter(outline(before)), edit);
    let back = |offset: usize| match offset < replaced.start {
        true => offset,
        false => offset + replaced.end - (replaced.start + length),
    };
    for ((kind, span, children), is_missing) in outline(after) {
        if !span.is_empty()
            && !changes.iter().any(|it| it.start <= span.end && span.start <= it.end)
        {
            let was = (
                (kind, Span { start: back(span.start), end: back(span.end) }, children),
                is_missing,
            );
            assert!(old.contains(&was), "{kind:?} at {span:?} is not in {changes:?} {context}");
        }
    }
}

/// Checks the node that covers `span`, its relatives, and the line and column of its start.
fn check_place<K: TreeKind>(document: &Snapshot<K>, text: &str, span: Span, context: &str) {
    let mut path = vec![document.root()];
    let covers =
        |it: &DocumentNode<'_, K>| it.span().start <= span.start && span.end <= it.span().end;
    while let Some(child) =
        path[path.len() - 1].children().find(covers).filter(|_| !span.is_empty())
    {
        path.push(child);
    }
    if !span.is_empty() {
        let ancestors = document.covering(span.range()).unwrap().ancestors();
        assert!(ancestors.eq(path.iter().copied().rev()), "{span:?} is in {path:?} {context}");
    }
    for node in path {
        let forwards = std::iter::successors(node.first_child(), DocumentNode::next_sibling);
        let backwards = std::iter::successors(node.last_child(), DocumentNode::previous_sibling);
        assert!(forwards.eq(node.children()), "the children of {node:?} {context}");
        assert!(backwards.eq(node.children().rev()), "the children of {node:?} {context}");
        assert!(node.children().all(|child| child.parent() == Some(node)), "{node:?} {context}");
        assert!(node.text() == text[node.span()], "the text of {node:?} {context}");
    }

    let lines = LineIndex::new(text);
    let line = lines.position(span.start).line;
    let whole = lines.line(line).unwrap();
    let before = &text[whole.start..span.start];
    let columns =
        [(ColumnUnit::Utf8, before.len()), (ColumnUnit::Utf16, before.encode_utf16().count())];
    for (unit, column) in columns {
        assert_eq!(document.line_and_column(span.start, unit), (line - 1, column), "{context}");
        assert_eq!(document.offset_at(line - 1, column, unit), Some(span.start.min(whole.end)));
        assert_eq!(document.offset_at(line - 1, usize::MAX, unit), Some(whole.end));
    }
}

/// The last offset up to `offset` that is in `text` and between characters.
fn boundary(text: &str, offset: usize) -> usize {
    (0..=offset.min(text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0)
}
