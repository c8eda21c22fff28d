//! What the typed views of `--views` call.
//!
//! A view is a node with a type. The tree does not record which rule made a node, so views work
//! that out from the kinds of its children. [`matching`] does this, with tables that `parsegen`
//! has made, and [`walk`] goes through a tree for a visitor.
//!
//! All that is here is generic or `#[inline]`, so only a crate that has views compiles it.

pub(crate) mod matching;
pub(crate) mod walk;

use core::ops::Deref;

use alloc::borrow::Cow;

use crate::token::Numbered;
use crate::{DocumentNode, Input, Node, Span};

/// What a [`Node`] of a tree and a [`DocumentNode`] have in common. Typed views work with either.
///
/// Each method does what the method of the same name does on those two types. No other type can
/// implement this trait.
///
/// ```
/// # use shiftwork_pinned2::forms;
/// use shiftwork_runtime::SyntaxNode;
///
/// fn describe(node: impl SyntaxNode<Kind = forms::Kind, Input = str>) -> String {
///     format!("{} at {}: {}", node.kind(), node.span().start, &*node.text())
/// }
///
/// assert_eq!(describe(forms::parse("(neg 1)")?.root()), "form at 0: (neg 1)");
/// assert_eq!(describe(forms::Document::new("x").root()), "form at 0: x");
/// # Ok::<(), shiftwork_runtime::Error>(())
/// ```
pub trait SyntaxNode: Copy + Sealed {
    /// The generated `Kind`.
    type Kind: Numbered;
    /// `str` or `[u8]`.
    type Input: ?Sized;
    /// A reference to the input for a tree, and a `Cow` for a document.
    type Text: Deref<Target = Self::Input>;

    /// A variant of the generated `Kind`.
    fn kind(&self) -> Self::Kind;
    /// Where it stands.
    fn span(&self) -> Span;
    /// The input that it covers.
    fn text(&self) -> Self::Text;
    /// Whether it is a token, trivia, or skipped input that has no nodes of its own.
    fn is_leaf(&self) -> bool;
    /// Whether it is white space or a comment.
    fn is_trivia(&self) -> bool;
    /// Whether it is input that recovery left out.
    fn is_skipped(&self) -> bool;
    /// Whether it is a token that recovery made up.
    fn is_missing(&self) -> bool;
}

/// The part of [`SyntaxNode`] that only this crate can name.
pub trait Sealed: Sized {
    /// All of its children, from the last to the first. Both kinds of tree keep their nodes in
    /// post-order, so this is the direction that needs no allocation.
    fn last_to_first(self) -> impl Iterator<Item = Self>;
}

/// Implements the methods of [`SyntaxNode`] by those that the type has itself.
macro_rules! forward {
    () => {
        forward!(kind -> Self::Kind, span -> Span, text -> Self::Text);
        forward!(is_leaf -> bool, is_trivia -> bool, is_skipped -> bool, is_missing -> bool);
    };
    ($($method:ident -> $result:ty),+) => {
        $(fn $method(&self) -> $result {
            Self::$method(self)
        })+
    };
}

impl<'input, K: Numbered, I: Input + ?Sized> SyntaxNode for Node<'_, 'input, K, I> {
    type Kind = K;
    type Input = I;
    type Text = &'input I;
    forward!();
}

impl<K, I: ?Sized> Sealed for Node<'_, '_, K, I> {
    fn last_to_first(self) -> impl Iterator<Item = Self> {
        self.children_backwards()
    }
}

impl<'a, K: Numbered, I: Input + ?Sized> SyntaxNode for DocumentNode<'a, K, I> {
    type Kind = K;
    type Input = I;
    type Text = Cow<'a, I>;
    forward!();
}

impl<K, I: Input + ?Sized> Sealed for DocumentNode<'_, K, I> {
    fn last_to_first(self) -> impl Iterator<Item = Self> {
        self.children_backwards()
    }
}
