//! C-structure.

use super::Spellings;
use crate::program::Symbol;
use crate::program::show::{Names, Shown};
use crate::program::{Schema, SchemaKind};
use crate::solver::choices::{Reader, width};
use std::fmt;
use std::ops::Range;

/// A c-structure tree, in the grammar writer's own categories.
#[derive(Clone)]
pub struct Tree {
    /// In preorder, so the root is first. Flat, so that no depth can overflow the stack.
    pub(crate) nodes: Vec<NodeData>,
    pub(crate) daughters: Vec<u32>,
    pub(crate) names: Spellings,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct NodeData {
    /// The category, or the word at a leaf.
    pub label: Symbol,
    /// A range of [`Tree::daughters`].
    pub daughters: (u32, u32),
    /// The bytes of the sentence that the node covers.
    pub span: (u32, u32),
    /// The node's value in the analysis's f-structure; `None` exactly for words.
    pub value: Option<u32>,
    pub annotated: Annotated,
    /// The first 32 bits of the choices among its schemata.
    pub choices: u32,
}

/// Where the schemata of a node are.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Annotated {
    Root,
    /// A transition.
    Daughter(u32),
    Entry(u32),
}

impl PartialEq for Tree {
    fn eq(&self, other: &Tree) -> bool {
        fn shape(node: Node<'_>) -> (&str, usize, Range<usize>, Option<u32>) {
            (node.label(), node.daughters().len(), node.span(), node.data().value)
        }
        self.nodes().map(shape).eq(other.nodes().map(shape))
    }
}

impl Eq for Tree {}

impl fmt::Debug for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Tree").field(&self.root()).finish()
    }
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
        self.tree.names.get(self.data().label)
    }

    /// Whether this is a word. A gap is a category with no daughters, and no word.
    pub fn is_word(self) -> bool {
        self.data().value.is_none()
    }

    /// The daughters, from left to right.
    pub fn daughters(self) -> impl DoubleEndedIterator<Item = Node<'a>> + ExactSizeIterator {
        let (start, end) = self.data().daughters;
        self.tree.daughters[start as usize..end as usize]
            .iter()
            .map(move |&id| Node { id: id as usize, ..self })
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
        self.data().span.0 as usize..self.data().span.1 as usize
    }

    /// The schemata of a category's place in its mother's rule, or of a word's entry, with the disjuncts
    /// that the analysis chose.
    pub fn annotation(self) -> Vec<String> {
        let (Some(program), mut chosen) = (self.tree.names.program(), Vec::new()) else { return Vec::new() };
        let schemata = match self.data().annotated {
            Annotated::Root => Vec::new(),
            Annotated::Daughter(transition) => {
                program.schemata(program.transitions[transition as usize].annotation)
            }
            Annotated::Entry(entry) => program.entry_schemata(entry),
        };
        let mut choices = Reader::default();
        choices.load(self.data().choices, &[]);
        choose(&schemata, &mut choices, &mut 0, &mut chosen);
        chosen
            .into_iter()
            .map(|schema| Shown::new(program, self.label(), Names::AsWritten).schema(schema))
            .collect()
    }
}

/// A disjunction whose choice lies past the bits that a node keeps is given whole.
fn choose<'a>(
    schemata: &'a [Schema],
    choices: &mut Reader,
    bits: &mut u32,
    chosen: &mut Vec<&'a SchemaKind>,
) {
    for schema in schemata {
        if let SchemaKind::Choose(disjuncts) = &schema.kind {
            *bits += width(disjuncts.len() as u32);
            if *bits <= u32::BITS {
                let disjunct = &disjuncts[choices.read(disjuncts.len() as u32) as usize];
                crate::deep(|| choose(disjunct, choices, bits, chosen));
                continue;
            }
        }
        chosen.push(&schema.kind);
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
