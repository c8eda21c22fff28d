//! Takes a visitor through a tree. The nodes that wait are on the heap, so depth is no concern.

use super::SyntaxNode;

/// How a visitor goes on after it has entered a node.
///
/// ```
/// # use shiftwork_pinned2::forms;
/// use forms::views::{AnyNode, Form, Visitor, Walk};
///
/// /// Counts the names outside square brackets, up to the first number.
/// struct Names(usize);
///
/// impl<N: AnyNode> Visitor<N> for Names {
///     fn enter_form(&mut self, form: Form<N>) -> Walk {
///         match form {
///             Form::Row(_) => return Walk::Skip,
///             Form::Number(_) => return Walk::Stop,
///             Form::Name(_) => self.0 += 1,
///             _ => {}
///         }
///         Walk::Continue
///     }
/// }
///
/// let mut names = Names(0);
/// names.walk(forms::parse("(list a [b, c] d 1 e)")?.root());
/// assert_eq!(names.0, 2);
/// # Ok::<(), shiftwork_runtime::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Walk {
    /// Visit the node's children, and then leave it.
    Continue,
    /// Leave the node without visiting its children.
    Skip,
    /// End the walk at once. No node is left.
    Stop,
}

/// Which side of a node a walk is at.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// Before its children.
    Enter,
    /// After its children.
    Leave,
}

impl Side {
    /// Calls the method of `visitor` for this side of `view`. A node that has no view is passed
    /// through.
    pub fn call<T: ?Sized, V>(
        self,
        visitor: &mut T,
        view: Option<V>,
        enter: fn(&mut T, V) -> Walk,
        leave: fn(&mut T, V),
    ) -> Walk {
        match (self, view) {
            (Self::Enter, Some(view)) => return enter(visitor, view),
            (Self::Leave, Some(view)) => leave(visitor, view),
            (_, None) => {}
        }
        Walk::Continue
    }
}

/// Calls `visit` for `root` and all below it, in the order of the text. A leaf is only entered.
pub fn walk<N: SyntaxNode>(root: N, mut visit: impl FnMut(N, Side) -> Walk) {
    let mut pending = alloc::vec![(root, Side::Enter)];
    while let Some((node, side)) = pending.pop() {
        match visit(node, side) {
            Walk::Stop => return,
            _ if side == Side::Leave || node.is_leaf() => {}
            Walk::Skip => pending.push((node, Side::Leave)),
            Walk::Continue => {
                pending.push((node, Side::Leave));
                pending.extend(node.last_to_first().map(|child| (child, Side::Enter)));
            }
        }
    }
}
