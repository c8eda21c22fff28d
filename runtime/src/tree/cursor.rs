//! Moves through a tree in any direction, without recursion.

use alloc::vec::Vec;

use super::Node;

/// A place in a [`Tree`](super::Tree). Each move returns whether there was somewhere to go, and
/// stays put if not.
///
/// ```
/// # use shiftwork_pinned::lists;
/// let tree = lists::parse("(17)")?;
/// let mut cursor = tree.cursor();
/// assert!(cursor.first_child() && cursor.next_sibling());
/// assert_eq!((cursor.node().text(), cursor.depth()), ("17", 1));
/// assert!(cursor.parent() && !cursor.parent());
/// # Ok::<(), shiftwork_runtime::Error>(())
/// ```
pub struct Cursor<'tree, 'input, K, I: ?Sized = str> {
    /// The root, then the children of each ancestor of the current node.
    nodes: Vec<Node<'tree, 'input, K, I>>,
    /// The current node and its first sibling, in `nodes`.
    place: Place,
    ancestors: Vec<Place>,
}

#[derive(Clone, Copy)]
struct Place {
    first: usize,
    current: usize,
}

impl<'tree, 'input, K, I: ?Sized> Cursor<'tree, 'input, K, I> {
    pub(super) fn new(root: Node<'tree, 'input, K, I>) -> Self {
        Self {
            nodes: alloc::vec![root],
            place: Place { first: 0, current: 0 },
            ancestors: Vec::new(),
        }
    }

    /// The node that it is at.
    pub fn node(&self) -> Node<'tree, 'input, K, I> {
        self.nodes[self.place.current]
    }

    /// How far it is below where it started.
    pub fn depth(&self) -> usize {
        self.ancestors.len()
    }

    /// Goes down.
    pub fn first_child(&mut self) -> bool {
        let first = self.nodes.len();
        self.node().append_children(&mut self.nodes);
        let moves = self.nodes.len() > first;
        if moves {
            self.ancestors
                .push(core::mem::replace(&mut self.place, Place { first, current: first }));
        }
        moves
    }

    /// Goes right.
    pub fn next_sibling(&mut self) -> bool {
        let moves = self.place.current + 1 < self.nodes.len();
        self.place.current += usize::from(moves);
        moves
    }

    /// Goes left.
    pub fn previous_sibling(&mut self) -> bool {
        let moves = self.place.current > self.place.first;
        self.place.current -= usize::from(moves);
        moves
    }

    /// Goes up.
    pub fn parent(&mut self) -> bool {
        let Some(parent) = self.ancestors.pop() else { return false };
        self.nodes.truncate(self.place.first);
        self.place = parent;
        true
    }

    /// Goes to the next node in reading order: down if it can, or else right, going up as far as
    /// that takes.
    pub fn advance(&mut self) -> bool {
        if self.first_child() {
            return true;
        }
        // The siblings of one level end where those of the next begin.
        let (mut end, mut levels) = (self.nodes.len(), 0);
        for place in core::iter::once(&self.place).chain(self.ancestors.iter().rev()) {
            if place.current + 1 < end {
                break;
            }
            (end, levels) = (place.first, levels + 1);
        }
        levels <= self.depth() && (0..levels).all(|_| self.parent()) && self.next_sibling()
    }
}

impl<K, I: ?Sized> core::fmt::Debug for Cursor<'_, '_, K, I> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Cursor").field("span", &self.node().span()).finish_non_exhaustive()
    }
}
