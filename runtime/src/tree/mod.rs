//! Lossless syntax trees.
//!
//! Nodes lie in one array in post-order, each with the number of its descendants, so building is
//! an append and dropping is one call. Trivia is not stored: it is the gaps between siblings.

pub(crate) mod builder;
mod cursor;
mod entries;
#[cfg(all(feature = "std", target_os = "linux", not(miri)))]
mod pages;
pub(crate) mod skipped;

use core::fmt;
use core::marker::PhantomData;

use alloc::vec::Vec;

pub use cursor::Cursor;
use entries::{Entries, Entry};

use crate::token::{Numbered, UNMATCHED};
use crate::{Input, Span};

/// Set in the kind of a token that is not in the input.
const MISSING: u32 = 1 << 31;

/// What a parser generated with `--tree` gives. Its leaves, in order, are the input byte for
/// byte, and printing it prints them. `Debug` shows its structure.
///
/// ```
/// # use shiftwork_pinned::lists;
/// let tree = lists::recover(" (1 (2) ").value.unwrap();
/// assert_eq!(tree.root().kind(), lists::Kind::list);
/// assert_eq!(tree.to_string(), " (1 (2) ");
/// ```
#[derive(PartialEq, Eq)]
pub struct Tree<'input, K, I: ?Sized = str> {
    input: &'input I,
    /// The descendants of the root.
    entries: Entries,
    root: Entry,
    tokens: u32,
    trivia: u32,
    kind: PhantomData<K>,
}

// A derive would ask for `I: Clone`, which `str` is not.
impl<K, I: ?Sized> Clone for Tree<'_, K, I> {
    fn clone(&self) -> Self {
        Self { entries: self.entries.clone(), ..*self }
    }
}

impl<'input, K, I: ?Sized> Tree<'input, K, I> {
    /// The node of the start symbol. It covers the whole input.
    pub fn root(&self) -> Node<'_, 'input, K, I> {
        Node { tree: self, index: self.entries.len(), entry: self.root }
    }

    /// A cursor at the root.
    pub fn cursor(&self) -> Cursor<'_, 'input, K, I> {
        self.root().cursor()
    }
}

/// A nonterminal, a token, trivia or skipped input in a [`Tree`].
///
/// A nonterminal's span runs from its first token to its last, so trivia belongs to the lowest
/// node that has tokens on both sides of it, or else to the root.
///
/// ```
/// # use shiftwork_pinned::lists;
/// let tree = lists::parse("(1 (2 3))")?;
/// let children = tree.root().children().filter(|node| !node.is_trivia());
/// assert!(children.map(|node| node.text()).eq(["(", "1", "(2 3)", ")"]));
/// let numbers = tree.root().descendants().filter(|node| node.kind() == lists::Kind::NUMBER);
/// assert!(numbers.map(|node| node.span().start).eq([1, 4, 6]));
/// # Ok::<(), shiftwork_runtime::Error>(())
/// ```
pub struct Node<'tree, 'input, K, I: ?Sized = str> {
    tree: &'tree Tree<'input, K, I>,
    index: usize,
    entry: Entry,
}

impl<K, I: ?Sized> Copy for Node<'_, '_, K, I> {}

impl<K, I: ?Sized> Clone for Node<'_, '_, K, I> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<'tree, 'input, K, I: ?Sized> Node<'tree, 'input, K, I> {
    /// A variant of the generated `Kind`.
    pub fn kind(&self) -> K
    where
        K: Numbered,
    {
        K::from_number(self.entry.kind & !MISSING)
    }

    /// Where it stands.
    pub fn span(&self) -> Span {
        Span { start: self.entry.start as usize, end: self.entry.end as usize }
    }

    /// The input that it covers.
    pub fn text(&self) -> &'input I
    where
        I: Input,
    {
        self.tree.input.part(self.span().range()).expect("nodes lie within the input")
    }

    /// Whether it is a token, trivia or skipped input, and not a nonterminal.
    pub fn is_leaf(&self) -> bool {
        self.entry.kind & !MISSING < self.tree.tokens || self.is_trivia()
    }

    /// Whether it is what the scanner passed over between two tokens: white space and comments.
    pub fn is_trivia(&self) -> bool {
        self.entry.kind == self.tree.trivia
    }

    /// Whether it is input that recovery left out.
    pub fn is_skipped(&self) -> bool {
        self.entry.kind == UNMATCHED
    }

    /// Whether it is a token that recovery made up. Such a token covers no input.
    pub fn is_missing(&self) -> bool {
        self.entry.kind & MISSING != 0
    }

    /// Its children, trivia included.
    pub fn children(
        &self,
    ) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + use<'tree, 'input, K, I> {
        let mut children = Vec::new();
        self.append_children(&mut children);
        children.into_iter()
    }

    /// It and all below it, each node before its children.
    pub fn descendants(&self) -> impl Iterator<Item = Self> + use<'tree, 'input, K, I> {
        let (mut cursor, mut started) = (self.cursor(), false);
        core::iter::from_fn(move || {
            (!core::mem::replace(&mut started, true) || cursor.advance()).then(|| cursor.node())
        })
    }

    /// A cursor that starts here, and takes this node for the root.
    pub fn cursor(&self) -> Cursor<'tree, 'input, K, I> {
        Cursor::new(*self)
    }

    fn append_children(&self, nodes: &mut Vec<Self>) {
        let before = nodes.len();
        nodes.extend(self.children_backwards());
        nodes[before..].reverse();
    }

    /// Its children from the last to the first, which is how post-order gives them.
    pub(crate) fn children_backwards(self) -> impl Iterator<Item = Self> {
        let (tree, start) = (self.tree, self.entry.start);
        let first = self.index - self.entry.descendants as usize;
        // All that is right of `edge` has been given.
        let (mut index, mut edge) =
            (self.index, if self.is_leaf() { start } else { self.entry.end });
        core::iter::from_fn(move || {
            // An empty node is recorded after the token before it, which may be outside its parent.
            let stored = (index > first).then(|| tree.entries.get(index - 1));
            let end = stored.map_or(start, |entry| entry.end.clamp(start, edge));
            if end < edge {
                let entry = Entry { kind: tree.trivia, descendants: 0, start: end, end: edge };
                edge = end;
                return Some(Node { tree, index: 0, entry });
            }
            let (stored, own) = (stored?, index - 1);
            (index, edge) = (own - stored.descendants as usize, stored.start.clamp(start, end));
            Some(Node { tree, index: own, entry: Entry { start: edge, end, ..stored } })
        })
    }
}

impl<K: Numbered + fmt::Debug, I: ?Sized> fmt::Debug for Node<'_, '_, K, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}@{:?}", self.kind(), self.span())
    }
}

impl<K> fmt::Display for Tree<'_, K, str> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.root()
            .descendants()
            .filter(Node::is_leaf)
            .try_for_each(|leaf| f.write_str(leaf.text()))
    }
}

impl<K: Numbered + fmt::Debug, I: Input + fmt::Debug + ?Sized> fmt::Debug for Tree<'_, K, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut cursor = self.cursor();
        loop {
            let node = cursor.node();
            write_outline(f, cursor.depth(), &node, node.is_leaf().then(|| node.text()))?;
            if !cursor.advance() {
                return Ok(());
            }
        }
    }
}

/// Writes the line of one node in the `Debug` form of a tree. A leaf comes with its `text`.
pub(crate) fn write_outline<I: fmt::Debug + ?Sized>(
    f: &mut fmt::Formatter<'_>,
    depth: usize,
    node: &dyn fmt::Debug,
    text: Option<&I>,
) -> fmt::Result {
    write!(f, "{}{node:?}", Indent(depth))?;
    text.map_or(Ok(()), |text| write!(f, " {text:?}"))?;
    writeln!(f)
}

/// The margin of a node at some depth. It stops growing, so that output stays linear in size.
pub(crate) struct Indent(pub(crate) usize);

impl fmt::Display for Indent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const DEEPEST: usize = 40;
        write!(f, "{:1$}", "", 2 * self.0.min(DEEPEST))?;
        if self.0 > DEEPEST { write!(f, "[{}] ", self.0) } else { Ok(()) }
    }
}
