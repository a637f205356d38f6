//! `Suite` and `Failure`.

use crate::convert;
use crate::grammar::Grammar;
use crate::threads::interruptibly;
use lfgc::suite::{self, SuiteError};
use pyo3::prelude::*;
use std::path::PathBuf;
use std::sync::Arc;

/// Sentences with the analyses that they should have, in the native form or XLE's.
#[pyclass(frozen, module = "lfgc")]
pub struct Suite(Arc<suite::Suite>);

impl Suite {
    fn new(py: Python<'_>, file: &str, read: Result<suite::Suite, SuiteError>) -> PyResult<Suite> {
        let raised =
            |error: SuiteError| convert::exception(py, "SuiteError", (error.to_string(), file, error.line()));
        read.map(|suite| Suite(Arc::new(suite))).map_err(raised)
    }
}

#[pymethods]
impl Suite {
    /// Reads a suite from a file.
    #[staticmethod]
    fn load(py: Python<'_>, path: PathBuf) -> PyResult<Suite> {
        Suite::new(py, &path.to_string_lossy(), suite::Suite::load(&path))
    }

    /// Reads a suite from its text.
    #[staticmethod]
    fn from_text(py: Python<'_>, text: &str) -> PyResult<Suite> {
        Suite::new(py, "<suite>", suite::Suite::from_text(text))
    }

    /// The sentences, in order.
    #[getter]
    fn sentences(&self) -> Vec<&str> {
        self.0.items().iter().map(suite::Item::sentence).collect()
    }

    /// Runs every item, and gives those that failed.
    fn run(&self, py: Python<'_>, grammar: &Grammar) -> PyResult<Vec<Failure>> {
        let (suite, mut parser) = (self.0.clone(), grammar.0.parser(py, None)?);
        interruptibly(py, move |abandoned| {
            let items = suite.items().iter().take_while(|_| !abandoned.is_set());
            items.filter_map(|item| item.run(&mut parser).err().map(Failure)).collect()
        })
    }

    fn __len__(&self) -> usize {
        self.0.items().len()
    }
}

/// An item of a suite that did not pass.
#[pyclass(frozen, module = "lfgc")]
pub struct Failure(suite::Failure);

#[pymethods]
impl Failure {
    /// The line on which the sentence starts, from 1.
    #[getter]
    fn line(&self) -> u64 {
        self.0.line()
    }

    /// The sentence.
    #[getter]
    fn sentence(&self) -> &str {
        self.0.sentence()
    }

    /// What was expected, what was found, and why.
    #[getter]
    fn reason(&self) -> String {
        self.0.reason()
    }

    /// Whether a limit was passed, so that the item may be right after all.
    #[getter]
    fn is_limit(&self) -> bool {
        self.0.is_limit()
    }

    fn __repr__(&self) -> String {
        self.0.to_string()
    }
}
