//! `Analysis`.

use crate::convert::{self, Keywords};
use crate::fstructure::FStructure;
use crate::tree::Tree;
use lfgc::render::{self, Report};
use lfgc::runtime;
use pyo3::prelude::*;
use std::sync::Arc;

/// A tree with its f-structure.
#[pyclass(frozen, module = "lfgc")]
pub struct Analysis(pub Arc<runtime::Analysis>);

impl Analysis {
    pub fn new(analysis: runtime::Analysis) -> Analysis {
        Analysis(Arc::new(analysis))
    }

    fn report(&self, view: Option<&Keywords>) -> PyResult<Report> {
        Ok(Report::new(self.sentence(), 1, vec![(*self.0).clone()]).viewed(convert::view(view)?))
    }
}

#[pymethods]
impl Analysis {
    /// The sentence, into which the spans of the tree point.
    #[getter]
    fn sentence(&self) -> &str {
        self.0.sentence()
    }

    /// The c-structure.
    #[getter]
    fn tree(&self) -> Tree {
        Tree { analysis: self.0.clone(), id: 0 }
    }

    /// The f-structure.
    #[getter]
    fn fstructure(&self) -> FStructure {
        FStructure { analysis: self.0.clone(), id: 0 }
    }

    /// The optimality marks, each as often as it was given.
    #[getter]
    fn marks(&self) -> Vec<&str> {
        self.0.marks().collect()
    }

    /// Whether no other analysis beats this one in the ranking.
    #[getter]
    fn is_optimal(&self) -> bool {
        self.0.is_optimal()
    }

    /// Whether it bears a mark that the ranking calls ungrammatical.
    #[getter]
    fn is_ungrammatical(&self) -> bool {
        self.0.is_ungrammatical()
    }

    /// Dicts and lists, as the JSON format has them.
    fn to_dict<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        convert::data(py, &*self.0)
    }

    /// The tree and the matrix, drawn in characters.
    #[pyo3(signature = (**view))]
    fn to_text(&self, view: Option<&Keywords>) -> PyResult<String> {
        Ok(render::text(&self.0, &convert::view(view)?))
    }

    /// The tree and the matrix, as a picture.
    #[pyo3(signature = (**view))]
    fn to_svg(&self, view: Option<&Keywords>) -> PyResult<String> {
        Ok(render::svg(&[self.report(view)?]))
    }

    /// The tree and the matrix, as a LaTeX document.
    #[pyo3(signature = (**view))]
    fn to_latex(&self, view: Option<&Keywords>) -> PyResult<String> {
        Ok(render::latex::head() + &render::latex::section(&self.report(view)?) + &render::latex::foot())
    }

    fn __str__(&self) -> String {
        self.0.to_string()
    }

    fn __repr__(&self) -> String {
        format!("<Analysis {}>", self.0.tree())
    }

    fn _repr_svg_(&self) -> PyResult<String> {
        self.to_svg(None)
    }
}
