//! C-structure.

use std::fmt;
use std::ops::Range;

/// A c-structure tree, in the grammar writer's own categories.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tree {
    /// In preorder, so the root is first. Flat, so that no depth can overflow the stack.
    pub(crate) nodes: Vec<NodeData>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct NodeData {
    /// The category, or the word at a leaf.
    pub label: String,
    pub daughters: Vec<usize>,
    /// The bytes of the sentence that the node covers.
    pub span: Range<usize>,
    /// The node's value in the analysis's f-structure; `None` exactly for words.
    pub value: Option<usize>,
}

impl Tree {
    /// The node of the start category.
    pub fn root(&self) -> Node<'_> {
        Node { tree: self, id: 0 }
    }

    /// The node with this [`Node::id`].
    pub fn node(&self, id: usize) -> Option<Node<'_>> {
        (id < self.nodes.len()).then_some(Node { tree: self, id })
    }

    /// All nodes in preorder, words included.
    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = Node<'_>> + ExactSizeIterator {
        (0..self.nodes.len()).map(|id| Node { tree: self, id })
    }

    /// The words, from left to right.
    pub fn words(&self) -> impl Iterator<Item = &str> {
        self.root().words()
    }
}

/// The labelled bracketing, on one line: `(S (NP (N girls)) (VP (V sleep)))`.
impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.root().fmt(f)
    }
}

/// A category or a word of a [`Tree`].
#[derive(Clone, Copy)]
pub struct Node<'a> {
    tree: &'a Tree,
    id: usize,
}

impl<'a> Node<'a> {
    pub(crate) fn data(self) -> &'a NodeData {
        &self.tree.nodes[self.id]
    }

    /// The node's number in preorder, from 0 at the root.
    pub fn id(self) -> usize {
        self.id
    }

    /// The category, or the word at a leaf.
    pub fn label(self) -> &'a str {
        &self.data().label
    }

    /// Whether this is a word. A gap is a category with no daughters, and no word.
    pub fn is_word(self) -> bool {
        self.data().value.is_none()
    }

    /// The daughters, from left to right.
    pub fn daughters(self) -> impl DoubleEndedIterator<Item = Node<'a>> + ExactSizeIterator {
        self.data().daughters.iter().map(move |&id| Node { id, ..self })
    }

    /// This node and all below it, in preorder.
    pub fn descendants(self) -> impl DoubleEndedIterator<Item = Node<'a>> + ExactSizeIterator {
        let mut last = self;
        while let Some(daughter) = last.daughters().next_back() {
            last = daughter;
        }
        (self.id..last.id + 1).map(move |id| Node { id, ..self })
    }

    /// The words below this node, from left to right.
    pub fn words(self) -> impl Iterator<Item = &'a str> {
        self.descendants().filter(|node| node.is_word()).map(Node::label)
    }

    /// The bytes of [`Analysis::sentence`](crate::Analysis::sentence) that the node covers.
    pub fn span(self) -> Range<usize> {
        self.data().span.clone()
    }
}

impl fmt::Display for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // `None` closes a bracket.
        let mut pending = vec![Some(*self)];
        while let Some(next) = pending.pop() {
            let Some(node) = next else {
                f.write_str(")")?;
                continue;
            };
            if node.id != self.id {
                f.write_str(" ")?;
            }
            if !node.is_word() {
                f.write_str("(")?;
                pending.push(None);
                pending.extend(node.daughters().rev().map(Some));
            }
            f.write_str(node.label())?;
        }
        Ok(())
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
