//! C-structure.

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
