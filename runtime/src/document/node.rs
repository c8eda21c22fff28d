//! The nodes of a document's tree. They are handles on its events, and are made when asked for.

use core::fmt;
use core::marker::PhantomData;

use alloc::borrow::Cow;
use alloc::vec::Vec;

use super::chains::Chain;
use super::chunk::{INSERTION, REDUCTION};
use super::contents::{self, Contents};
use super::rope::From;
use super::structure::Place;
use crate::token::{Numbered, UNMATCHED};
use crate::{Input, Span};

/// A nonterminal, a token, trivia or skipped input in a [`Document`](super::Document).
///
/// It has the methods of a [`Node`](crate::Node) of a tree, and it also knows its parent and its
/// siblings. Each step from one node to another takes at most logarithmic time. Two nodes are equal
/// if they are the same node of the same document or snapshot.
///
/// ```
/// # use shiftwork_pinned2::forms;
/// let document = forms::Document::new("(add (neg 1)");
/// let name = document.leaf_at(6).unwrap();
/// assert_eq!((name.kind(), name.span().range()), (forms::Kind::NAME, 6..9));
/// assert!(name.is_leaf() && name.next_sibling().unwrap().is_trivia());
///
/// let call = name.parent().unwrap();
/// assert_eq!(call.text(), "(neg 1)");
/// assert_eq!(call.first_child(), name.previous_sibling());
/// assert_eq!((call.children().len(), call.descendants().count()), (5, 7));
///
/// let root = name.ancestors().last().unwrap();
/// assert!(root.last_child().unwrap().is_missing());
/// assert!(!root.descendants().any(|node| node.is_skipped()));
/// ```
pub struct DocumentNode<'a, K, I: Input + ?Sized = str> {
    contents: &'a Contents<I>,
    place: Place<'a, I>,
    part: Part,
    kind: PhantomData<K>,
}

/// Which of the nodes that belong to one event a handle stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Part {
    /// The top node of this chain, which is the event's chain or lies inside it.
    Node(Chain),
    /// The trivia before the event's top node.
    TriviaBefore,
    /// The trivia after the last token. The event is the root's.
    TriviaAtEnd,
}

impl<K, I: Input + ?Sized> Copy for DocumentNode<'_, K, I> {}

impl<K, I: Input + ?Sized> Clone for DocumentNode<'_, K, I> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K, I: Input + ?Sized> Eq for DocumentNode<'_, K, I> {}

impl<K, I: Input + ?Sized> PartialEq for DocumentNode<'_, K, I> {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.contents, other.contents)
            && (self.place, self.part) == (other.place, other.part)
    }
}

impl<K, I: Input + ?Sized> core::hash::Hash for DocumentNode<'_, K, I> {
    fn hash<H: core::hash::Hasher>(&self, hasher: &mut H) {
        (self.place.order(), self.part).hash(hasher);
    }
}

impl<'a, K, I: Input + ?Sized> DocumentNode<'a, K, I> {
    pub(super) fn root(contents: &'a Contents<I>) -> Self {
        let place = Place::in_chunk(&contents.chunks, contents.chunks.len() - 1, From::End);
        let place = place.expect("a document has a chunk");
        Self { contents, place, part: Part::Node(place.event().chain), kind: PhantomData }
    }

    /// A variant of the generated `Kind`.
    pub fn kind(&self) -> K
    where
        K: Numbered,
    {
        K::from_number(self.number())
    }

    /// Where it stands.
    pub fn span(&self) -> Span {
        match self.part {
            Part::Node(_) if self.is_root() => (0..self.contents.chunks.summary().bytes).into(),
            Part::Node(_) => {
                let start = self.start();
                Span { start, end: self.place.end().max(start) }
            }
            Part::TriviaBefore => {
                let before = self.place.before_subtree();
                Span { start: before.map_or(0, Place::end), end: self.top(self.place).start() }
            }
            Part::TriviaAtEnd => (self.place.end()..self.contents.chunks.summary().bytes).into(),
        }
    }

    /// The text that it covers. A document keeps its text in pieces, so that of a large node has to
    /// be copied. That of a token never is.
    pub fn text(&self) -> Cow<'a, I> {
        let span = self.span();
        let whole = || contents::text(&self.contents.chunks, span.range());
        self.place.text_nearby(span).map_or_else(whole, Cow::Borrowed)
    }

    /// Whether it is a token, trivia, or skipped input that has no nodes of its own.
    pub fn is_leaf(&self) -> bool {
        self.is_trivia() || self.is_lowest() && self.place.event().start != REDUCTION
    }

    /// Whether it is what the scanner passed over between two tokens: white space and comments.
    pub fn is_trivia(&self) -> bool {
        !matches!(self.part, Part::Node(_))
    }

    /// Whether it is input that recovery left out. What had been parsed of it before the error was
    /// noticed stays in the tree, as its children.
    pub fn is_skipped(&self) -> bool {
        self.number() == UNMATCHED
    }

    /// Whether it is a token that recovery made up. Such a token covers no text.
    pub fn is_missing(&self) -> bool {
        self.is_lowest() && self.place.event().start == INSERTION
    }

    /// The node that it is a child of. Only the root has none.
    pub fn parent(&self) -> Option<Self> {
        match self.part {
            Part::Node(chain) if chain != self.place.event().chain => {
                let chains = &self.contents.chains;
                let mut above = chains.downwards(self.place.event().chain);
                above.find(|&it| chains.below(it) == chain).map(|it| self.with(Part::Node(it)))
            }
            Part::TriviaAtEnd => Some(self.top(self.place)),
            _ => self.place.ancestor(self.place, None, From::Start).map(|it| self.lowest(it)),
        }
    }

    /// It, its parent, and so on up to the root.
    pub fn ancestors(&self) -> impl Iterator<Item = Self> + use<'a, K, I> {
        core::iter::successors(Some(*self), Self::parent)
    }

    /// Its first child, which may be trivia if this is the root.
    pub fn first_child(&self) -> Option<Self> {
        if self.is_leaf() || !self.is_lowest() {
            return self.only_child();
        }
        self.child_from(self.place.first_of_subtree())
    }

    /// Its last child, which may be trivia if this is the root.
    pub fn last_child(&self) -> Option<Self> {
        if self.is_leaf() || !self.is_lowest() {
            return self.only_child();
        }
        self.trivia_at_end().or_else(|| self.child_up_to(self.place.previous()))
    }

    /// The next child of its parent, which may be trivia.
    pub fn next_sibling(&self) -> Option<Self> {
        match self.part {
            Part::TriviaBefore => Some(self.top(self.place)),
            _ if !self.is_top() => None,
            _ => self.parent()?.child_from(self.place.next()?),
        }
    }

    /// The previous child of its parent, which may be trivia.
    pub fn previous_sibling(&self) -> Option<Self> {
        match self.part {
            Part::TriviaAtEnd => self.top(self.place).child_up_to(self.place.previous()),
            Part::Node(_) if !self.is_top() => None,
            _ => self.parent()?.child_before(self),
        }
    }

    /// Its children, trivia included.
    pub fn children(
        &self,
    ) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + use<'a, K, I> {
        let children: Vec<Self> = self.children_backwards().collect();
        children.into_iter().rev()
    }

    /// It and all below it, each node before its children.
    pub fn descendants(&self) -> impl Iterator<Item = Self> + use<'a, K, I> {
        let mut pending = alloc::vec![*self];
        core::iter::from_fn(move || {
            pending.pop().inspect(|node| pending.extend(node.children_backwards()))
        })
    }

    /// Post-order finds a node's previous sibling at less cost than its next.
    pub(crate) fn children_backwards(self) -> impl Iterator<Item = Self> {
        let is_alone = !self.is_lowest();
        core::iter::successors(self.last_child(), move |child| match child.part {
            _ if is_alone => None,
            Part::TriviaAtEnd => self.child_up_to(self.place.previous()),
            _ => self.child_before(child),
        })
    }

    /// The child that a unit rule gave it.
    fn only_child(&self) -> Option<Self> {
        let Part::Node(chain) = self.part else { return None };
        let below = self.contents.chains.below(chain);
        (below != Chain::EMPTY).then(|| self.with(Part::Node(below)))
    }

    /// The last of its children, other than trivia, whose event is no later than `last`.
    fn child_up_to(&self, last: Option<Place<'a, I>>) -> Option<Self> {
        self.place.child_up_to(last?).map(|place| self.top(place))
    }

    /// The child before `child`, which is not the trivia at the end.
    fn child_before(&self, child: &Self) -> Option<Self> {
        let before = child.place.before_subtree();
        let sibling = self.child_up_to(before);
        // A node starts with its first token, so only the root can start with trivia.
        let may_have_trivia = !child.is_trivia() && (sibling.is_some() || self.is_root());
        let has_trivia = may_have_trivia && {
            let start = child.start();
            sibling.map_or(0, |it| it.place.end()) < start
                && sibling.is_none_or(|it| it.start() < start)
        };
        if has_trivia { Some(child.with(Part::TriviaBefore)) } else { sibling }
    }

    /// The first of its children whose events are no earlier than `first`.
    fn child_from(&self, first: Place<'a, I>) -> Option<Self> {
        let mut inside = first.onwards().take_while(|&it| it < self.place);
        let Some(lowest) = inside.find(|it| it.event().chain != Chain::EMPTY) else {
            return self.trivia_at_end();
        };
        let child = self.child_around(lowest);
        Some(self.child_before(&child).filter(Self::is_trivia).unwrap_or(child))
    }

    /// Its child that has the event at `place` in its subtree.
    pub(super) fn child_around(&self, place: Place<'a, I>) -> Self {
        self.top(place.ancestor(place, Some(self.place), From::End).unwrap_or(place))
    }

    fn trivia_at_end(&self) -> Option<Self> {
        let trivia = self.with(Part::TriviaAtEnd);
        (self.is_root() && !trivia.span().is_empty()).then_some(trivia)
    }

    /// A node starts where its first token does. An empty node stands at the end of the token before
    /// it, unless that is outside its parent. It then stands at the start of the parent.
    fn start(&self) -> usize {
        let (mut place, mut least) = (self.place, 0);
        while place.event().depth > 0 {
            let first = place.first_of_subtree();
            let mut leaves = first.onwards().take_while(|&it| it <= place).filter_map(Place::leaf);
            let own = match first.leaf() {
                Some(leaf) => leaf,
                None => leaves.find(|leaf| !leaf.is_empty()).unwrap_or(Span::at(place.end())),
            };
            least = least.max(own.start);
            if !own.is_empty() {
                break;
            }
            place = place.ancestor(place, None, From::Start).expect("the root is above all");
        }
        least
    }

    fn number(&self) -> u32 {
        match self.part {
            Part::Node(chain) => self.contents.chains.kind(chain),
            _ => self.contents.trivia,
        }
    }

    fn is_root(&self) -> bool {
        self.place.event().depth == 0 && !self.is_trivia()
    }

    /// Whether it is the top node of its event's chain.
    fn is_top(&self) -> bool {
        self.part == Part::Node(self.place.event().chain)
    }

    /// Whether it is the lowest node of its event's chain.
    fn is_lowest(&self) -> bool {
        !self.is_trivia() && self.only_child().is_none()
    }

    fn with(&self, part: Part) -> Self {
        Self { part, ..*self }
    }

    /// The top node of the event at `place`.
    fn top(&self, place: Place<'a, I>) -> Self {
        Self { place, part: Part::Node(place.event().chain), ..*self }
    }

    /// The lowest node of the event at `place`.
    pub(super) fn lowest(&self, place: Place<'a, I>) -> Self {
        let chain = self.contents.chains.downwards(place.event().chain).last();
        Self { place, part: Part::Node(chain.expect("the event has a node")), ..*self }
    }
}

impl<K: Numbered + fmt::Debug, I: Input + ?Sized> fmt::Debug for DocumentNode<'_, K, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}@{:?}", self.kind(), self.span())
    }
}
