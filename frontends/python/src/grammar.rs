//! `Grammar`.

use crate::convert::{self, Keywords};
use crate::generate::{Source, generate};
use crate::parsers::{Parsers, Sentence};
use crate::parses::{Explanation, Parses};
use crate::threads::interruptibly;
use lfgc::Loader;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyString;
use std::num::NonZeroUsize;
use std::path::PathBuf;

/// A grammar in the native notation or XLE's. Threads may share it.
#[pyclass(frozen, module = "lfgc")]
pub struct Grammar(pub Parsers);

impl Grammar {
    fn read(
        py: Python<'_>,
        limits: Option<&Keywords>,
        read: impl FnOnce(Loader) -> Result<lfgc::Grammar, lfgc::Error> + Send + 'static,
    ) -> PyResult<Grammar> {
        let (on_grammar, on_sentences) = convert::limits(limits)?;
        match interruptibly(py, move |_| read(Loader::new().limits(on_grammar)))? {
            Ok(grammar) => Ok(Grammar(Parsers::new(grammar, on_sentences))),
            Err(error) => {
                Err(convert::exception(py, "GrammarError", (convert::diagnostics(py, error.diagnostics())?,)))
            }
        }
    }
}

#[pymethods]
impl Grammar {
    /// Reads a grammar file, and the files that it names.
    #[staticmethod]
    #[pyo3(signature = (path, **limits))]
    fn load(py: Python<'_>, path: PathBuf, limits: Option<&Keywords>) -> PyResult<Grammar> {
        Grammar::read(py, limits, |loader| loader.load(path))
    }

    /// Reads a grammar from its text. The files that it names are looked for in `folder`.
    #[staticmethod]
    #[pyo3(signature = (text, folder = None, **limits))]
    fn from_text(
        py: Python<'_>,
        text: String,
        folder: Option<PathBuf>,
        limits: Option<&Keywords>,
    ) -> PyResult<Grammar> {
        Grammar::read(py, limits, move |loader| loader.folder(folder.unwrap_or_default()).from_text(&text))
    }

    /// All the analyses of a sentence, or of a list of tokens. An ungrammatical one has none.
    #[pyo3(signature = (sentence, start = None))]
    fn parse(&self, py: Python<'_>, sentence: Sentence, start: Option<&str>) -> PyResult<Parses> {
        self.0.parse(py, sentence, start).map(Parses)
    }

    /// Parses on `jobs` threads, by default one for each core. With `return_exceptions`, a sentence that
    /// passes a limit has its `LimitError` in the list.
    #[pyo3(signature = (sentences, start = None, *, jobs = None, return_exceptions = false))]
    fn parse_many(
        &self,
        sentences: &Bound<'_, PyAny>,
        start: Option<&str>,
        jobs: Option<NonZeroUsize>,
        return_exceptions: bool,
    ) -> PyResult<Vec<Py<PyAny>>> {
        if sentences.is_instance_of::<PyString>() {
            return Err(PyTypeError::new_err("parse_many takes several sentences; for one, use parse"));
        }
        let (py, cores) = (sentences.py(), std::thread::available_parallelism().map_or(1, usize::from));
        let sentences = sentences.try_iter()?.map(|sentence| sentence?.extract()).collect::<PyResult<_>>()?;
        let results = self.0.parse_many(py, sentences, start, jobs.map_or(cores, usize::from).min(cores))?;
        let each = results.into_iter().map(|result| match result {
            Ok(parses) => Ok(Py::new(py, Parses(parses))?.into_any()),
            Err(error) if return_exceptions => Ok(convert::limit_error(py, error).into_value(py).into_any()),
            Err(error) => Err(convert::limit_error(py, error)),
        });
        each.collect()
    }

    /// Why a sentence has no analysis.
    #[pyo3(signature = (sentence, start = None))]
    fn explain(&self, py: Python<'_>, sentence: String, start: Option<&str>) -> PyResult<Explanation> {
        let mut parser = self.0.parser(py, start)?;
        interruptibly(py, move |_| Explanation { explanation: parser.explain(&sentence), sentence })
    }

    /// The sentences that have an f-structure: an `Analysis`, an `FStructure`, a dict, or the text of JSON,
    /// Prolog or equations. The options are `max`, `add`, `add_any` and `drop`.
    #[pyo3(signature = (fstructure, start = None, **options))]
    fn generate<'py>(
        &self,
        fstructure: &Bound<'py, PyAny>,
        start: Option<&str>,
        options: Option<&Keywords>,
    ) -> PyResult<Bound<'py, PyAny>> {
        generate(fstructure.py(), &self.0, Source::of(fstructure)?, start, options)
    }

    /// Parses a sentence, and generates from each of its analyses, with the options of `generate`.
    #[pyo3(signature = (sentence, start = None, **options))]
    fn regenerate<'py>(
        &self,
        py: Python<'py>,
        sentence: Sentence,
        start: Option<&str>,
        options: Option<&Keywords>,
    ) -> PyResult<Bound<'py, PyAny>> {
        generate(py, &self.0, Source::Parses(self.0.parse(py, sentence, start)?), start, options)
    }

    /// The warnings of `lfgc check`.
    fn check<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        let grammar = self.0.grammar.clone();
        convert::diagnostics(py, &interruptibly(py, move |_| grammar.check())?)
    }

    /// The entries of a headword, with their templates written out.
    fn entries(&self, headword: &str) -> Vec<String> {
        self.0.grammar.entries(headword)
    }

    /// The rules of a category, with their macros written out.
    fn rules(&self, category: &str) -> Vec<String> {
        self.0.grammar.rules(category)
    }

    /// The warnings that reading the grammar gave.
    #[getter]
    fn warnings<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        convert::diagnostics(py, self.0.grammar.warnings())
    }

    /// The start category.
    #[getter]
    fn start(&self) -> &str {
        self.0.grammar.runtime().start()
    }

    /// The categories that have a rule or an entry.
    #[getter]
    fn categories(&self) -> Vec<&str> {
        self.0.grammar.runtime().categories().collect()
    }

    /// The headwords of the lexicon and the literals of the rules.
    #[getter]
    fn headwords(&self) -> Vec<&str> {
        self.0.grammar.runtime().headwords().collect()
    }

    /// The files that were read.
    #[getter]
    fn files(&self) -> Vec<PathBuf> {
        self.0.grammar.files()
    }

    fn __repr__(&self) -> String {
        format!("<Grammar: {} categories, {} headwords>", self.categories().len(), self.headwords().len())
    }
}
