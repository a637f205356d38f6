//! `Tree`.

use crate::convert;
use crate::fstructure;
use lfgc::runtime::{Analysis, Node};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyIterator, PyList};
use std::sync::Arc;

/// A category with its daughters, which are trees and words. `str` gives its bracketing.
#[pyclass(frozen, module = "lfgc")]
pub struct Tree {
    pub analysis: Arc<Analysis>,
    pub id: usize,
}

impl Tree {
    fn node(&self) -> Node<'_> {
        self.analysis.tree().node(self.id).expect("the number is from this tree")
    }

    fn at(&self, node: Node) -> Tree {
        Tree { analysis: self.analysis.clone(), id: node.id() }
    }
}

#[pymethods]
impl Tree {
    /// The category.
    #[getter]
    fn label(&self) -> &str {
        self.node().label()
    }

    /// Trees and words, from left to right. A gap has none.
    #[getter]
    fn daughters<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        let each = self.node().daughters().map(|node| match node.is_word() {
            true => node.label().into_py_any(py),
            false => self.at(node).into_py_any(py),
        });
        PyList::new(py, each.collect::<PyResult<Vec<_>>>()?)
    }

    /// The words below it.
    #[getter]
    fn words(&self) -> Vec<&str> {
        self.node().words().collect()
    }

    /// Where it starts and ends in the sentence, in characters.
    #[getter]
    fn span(&self) -> (usize, usize) {
        let (span, before) = (self.node().span(), |end| self.analysis.sentence()[..end].chars().count());
        (before(span.start), before(span.end))
    }

    /// The schemata of its place in its mother's rule.
    #[getter]
    fn annotation(&self) -> Vec<String> {
        self.node().annotation()
    }

    /// The f-structure of this node.
    #[getter]
    fn fstructure(&self, py: Python<'_>) -> PyResult<Option<Py<PyAny>>> {
        self.analysis.phi(self.node()).map(|value| fstructure::object(py, &self.analysis, value)).transpose()
    }

    /// This tree and all those within it, in preorder.
    fn subtrees(&self) -> Vec<Tree> {
        self.node().descendants().filter(|node| !node.is_word()).map(|node| self.at(node)).collect()
    }

    /// Dicts and lists, as the JSON format has them.
    fn to_dict<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        convert::data(py, &self.node())
    }

    /// An `nltk.Tree`. NLTK must be installed.
    fn to_nltk<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        // In reverse preorder, a node's daughters are the last that were made.
        let (class, mut made) = (py.import("nltk")?.getattr("Tree")?, Vec::new());
        for node in self.node().descendants().rev() {
            let daughters: Vec<_> = made.drain(made.len() - node.daughters().len()..).rev().collect();
            let label = node.label().into_bound_py_any(py)?;
            made.push(if node.is_word() { label } else { class.call1((label, daughters))? });
        }
        Ok(made.remove(0))
    }

    fn __len__(&self) -> usize {
        self.node().daughters().len()
    }

    fn __getitem__<'py>(&self, index: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        self.daughters(index.py())?.as_any().get_item(index)
    }

    fn __iter__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyIterator>> {
        self.daughters(py)?.try_iter()
    }

    fn __repr__(&self) -> String {
        self.node().to_string()
    }
}
