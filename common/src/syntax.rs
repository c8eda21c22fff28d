//! The lossless syntax tree that both readers build.
//!
//! Its tokens cover the text of the file from end to end. Blanks, comments and text that could not
//! be understood are tokens like any other, so the tree prints back as the file. Each reader has
//! its own enum `K` for the kinds of node and token.
//!
//! The tree is one vector in postorder, in which each node comes straight after its descendants.
//! So a reader can decide that some tokens make a node after it has read them, as in `x*`, and
//! nothing recurses on the depth of the tree.

use std::fmt;
use std::ops::Range;

use crate::{Location, Source};

/// The syntax of a whole file.
#[derive(Clone, Debug)]
pub struct SyntaxTree<K> {
    source: Source,
    entries: Vec<Entry<K>>,
}

/// A large file has a hundred thousand of these, so they are kept small.
#[derive(Clone, Debug)]
struct Entry<K> {
    kind: K,
    range: Range<u32>,
    /// The index of its first descendant, or its own index if it has none.
    first: u32,
    is_token: bool,
}

impl<K: Copy> SyntaxTree<K> {
    /// The file.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// The node that covers the whole file.
    pub fn root(&self) -> Node<'_, K> {
        Node { tree: self, index: self.entries.len() - 1 }
    }

    /// The bytes of the file as it was saved, put together from the tokens.
    pub fn to_saved_bytes(&self) -> Vec<u8> {
        let saved = self.source.saved_bytes();
        let mut bytes = saved[..self.source.saved_offset(0)].to_vec();
        for token in self.root().tokens() {
            bytes.extend(&saved[token.location().saved_range()]);
        }
        bytes
    }
}

/// Prints the decoded text of the tokens.
impl<K: Copy> fmt::Display for SyntaxTree<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.root().tokens().try_for_each(|token| f.write_str(token.text()))
    }
}

/// A node or a token of a [`SyntaxTree`].
#[derive(Clone, Copy)]
pub struct Node<'a, K> {
    tree: &'a SyntaxTree<K>,
    index: usize,
}

impl<'a, K: Copy> Node<'a, K> {
    fn entry(self) -> &'a Entry<K> {
        &self.tree.entries[self.index]
    }

    fn first(self) -> usize {
        self.entry().first as usize
    }

    /// What it is.
    pub fn kind(self) -> K {
        self.entry().kind
    }

    /// Whether it is a token, and so has text but no children.
    pub fn is_token(self) -> bool {
        self.entry().is_token
    }

    /// Its offsets in the decoded text.
    pub fn range(self) -> Range<usize> {
        self.entry().range.start as usize..self.entry().range.end as usize
    }

    /// Its decoded text.
    pub fn text(self) -> &'a str {
        &self.tree.source.text()[self.range()]
    }

    /// Its place, for a diagnostic or a spec.
    pub fn location(self) -> Location {
        self.tree.source.at(self.range())
    }

    /// Its children, from left to right.
    pub fn children(self) -> std::iter::Rev<std::vec::IntoIter<Self>> {
        Vec::from_iter(self.children_backwards()).into_iter().rev()
    }

    /// Its children, from right to left. This needs no allocation.
    pub fn children_backwards(self) -> impl Iterator<Item = Self> + Clone {
        let mut end = self.index;
        std::iter::from_fn(move || {
            let child = (end > self.first()).then(|| Node { index: end - 1, ..self })?;
            end = child.first();
            Some(child)
        })
    }

    /// Its first child of one kind.
    pub fn child(self, kind: K) -> Option<Self>
    where
        K: PartialEq,
    {
        self.children().find(|child| child.kind() == kind)
    }

    /// All that it holds and then itself, each node after its children.
    pub fn postorder(self) -> impl DoubleEndedIterator<Item = Self> + Clone {
        (self.first()..self.index + 1).map(move |index| Node { index, ..self })
    }

    /// The tokens that it covers, from left to right.
    pub fn tokens(self) -> impl DoubleEndedIterator<Item = Self> + Clone {
        self.postorder().filter(|node| node.is_token())
    }
}

impl<K: Copy + fmt::Debug> fmt::Debug for Node<'_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}@{:?}", self.kind(), self.range())
    }
}

/// Builds a [`SyntaxTree`] from left to right. Each token starts where the last one ended, so a
/// reader cannot leave text out.
#[derive(Debug)]
pub struct TreeBuilder<K> {
    tree: SyntaxTree<K>,
    offset: usize,
}

/// A place between two tokens at which a node may turn out to start.
#[derive(Clone, Copy, Debug)]
pub struct Mark {
    index: usize,
    offset: usize,
}

impl<K: Copy> TreeBuilder<K> {
    /// Starts at the beginning of `source`.
    pub fn new(source: &Source) -> Self {
        // That is enough for most files, and saves moving the entries as they grow.
        let entries = Vec::with_capacity(source.text().len() / 5);
        Self { tree: SyntaxTree { source: source.clone(), entries }, offset: 0 }
    }

    /// The offset at which the next token starts.
    pub fn offset(&self) -> usize {
        self.offset
    }

    /// Adds the token that reaches up to the offset `end`, unless that would be empty.
    pub fn token(&mut self, kind: K, end: usize) {
        assert!(end >= self.offset, "tokens are added from left to right");
        if end > self.offset {
            let start = self.mark();
            self.offset = end;
            self.push(kind, start, true);
        }
    }

    /// The place after the last token.
    pub fn mark(&self) -> Mark {
        Mark { index: self.tree.entries.len(), offset: self.offset }
    }

    /// Makes a node of all that was added since `start`. A mark may be used again, for a node
    /// around this one, but not once it lies inside a node.
    pub fn node(&mut self, kind: K, start: Mark) {
        self.push(kind, start, false);
    }

    #[inline]
    fn push(&mut self, kind: K, start: Mark, is_token: bool) {
        let narrow =
            |number| u32::try_from(number).expect("no memory holds the tree of such a file");
        let range = narrow(start.offset)..narrow(self.offset);
        self.tree.entries.push(Entry { kind, range, first: narrow(start.index), is_token });
    }

    /// Makes the root, which is of the kind `root`. The tokens must have reached the end.
    pub fn finish(mut self, root: K) -> SyntaxTree<K> {
        assert_eq!(self.offset, self.tree.source.text().len(), "the tokens cover the file");
        self.node(root, Mark { index: 0, offset: 0 });
        self.tree
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_node_can_be_put_around_what_has_been_read() {
        let saved = b"\xef\xbb\xbfa b*\r\n";
        let mut builder = TreeBuilder::new(&Source::new("a.y", saved));
        builder.token("name", 1);
        builder.token("space", 2);
        let start = builder.mark();
        builder.token("name", 3);
        builder.node("symbol", start);
        builder.token("star", 4);
        builder.node("repeat", start);
        builder.node("missing", builder.mark());
        builder.token("space", 5);
        let tree = builder.finish("file");

        let kinds = |node: Node<'_, &'static str>| Vec::from_iter(node.children().map(Node::kind));
        let repeat = tree.root().child("repeat").unwrap();
        assert_eq!(kinds(tree.root()), ["name", "space", "repeat", "missing", "space"]);
        assert_eq!((repeat.text(), kinds(repeat)), ("b*", vec!["symbol", "star"]));
        assert_eq!(tree.to_string(), "a b*\n");
        assert_eq!(tree.to_saved_bytes(), saved);
    }
}
