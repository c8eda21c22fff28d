//! The trees of translations. They lie in one array and share their parts, so a copy costs
//! nothing and no depth can overflow the stack.

use std::rc::Rc;

use crate::scanner::{Place, Symbol};

/// A tree in a [`Forest`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tree(usize);

impl Tree {
    pub const EMPTY: Self = Self(0);
}

#[derive(Debug)]
pub enum Node {
    Leaf(Symbol),
    List(Vec<Tree>),
    /// What the parser takes as one nonterminal when it reads it again.
    Combined(Rc<str>, Tree, Place),
    /// A nonterminal that was on the parser's stack when the grammar changed. It is a combined
    /// symbol if the new grammar has a use for it, and otherwise just its leaves.
    Stacked(Rc<str>, Tree, Place),
    /// A part of a rule, with the number of the action that says which.
    Tagged(u32, Tree),
}

/// Each node with the size of its tree.
#[derive(Debug)]
pub struct Forest(Vec<(Node, usize)>);

impl Default for Forest {
    fn default() -> Self {
        Self(vec![(Node::List(Vec::new()), 1)])
    }
}

impl std::ops::Index<Tree> for Forest {
    type Output = Node;

    fn index(&self, tree: Tree) -> &Node {
        &self.0[tree.0].0
    }
}

impl Forest {
    pub fn add(&mut self, node: Node) -> Tree {
        let tree = Tree(self.0.len());
        self.0.push((node, 0));
        let sizes = self.children(tree).iter().map(|&child| self.size(child));
        self.0[tree.0].1 = sizes.fold(1, usize::saturating_add);
        tree
    }

    /// How many nodes a walk meets. With shared parts that can be far more than there are.
    pub fn size(&self, tree: Tree) -> usize {
        self.0[tree.0].1
    }

    pub fn list(&mut self, trees: impl IntoIterator<Item = Tree>) -> Tree {
        let trees: Vec<Tree> = trees.into_iter().filter(|&tree| tree != Tree::EMPTY).collect();
        match trees[..] {
            [] => Tree::EMPTY,
            [only] => only,
            _ => self.add(Node::List(trees)),
        }
    }

    pub fn children(&self, tree: Tree) -> &[Tree] {
        match &self[tree] {
            Node::Leaf(_) => &[],
            Node::List(trees) => trees,
            Node::Combined(_, inner, _) | Node::Stacked(_, inner, _) | Node::Tagged(_, inner) => {
                std::slice::from_ref(inner)
            }
        }
    }

    /// The nodes of `tree`, each after its children.
    pub fn post_order(&self, tree: Tree) -> impl Iterator<Item = &Node> {
        let mut path = vec![(tree, self.children(tree).iter())];
        std::iter::from_fn(move || {
            while let Some(&child) = path.last_mut()?.1.next() {
                path.push((child, self.children(child).iter()));
            }
            path.pop().map(|(tree, _)| &self[tree])
        })
    }

    pub fn leaves(&self, tree: Tree) -> impl Iterator<Item = &Symbol> {
        self.post_order(tree).filter_map(|node| match node {
            Node::Leaf(symbol) => Some(symbol),
            _ => None,
        })
    }
}
