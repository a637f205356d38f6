//! `Parses` and `Explanation`: what there is to say of one sentence.

use crate::analysis::Analysis;
use crate::convert;
use lfgc::render::{self, Report};
use lfgc::runtime;
use pyo3::exceptions::{PyIndexError, PyOverflowError};
use pyo3::prelude::*;
use pyo3::types::{PyList, PyRange, PySlice};

/// How many analyses a notebook draws.
const DRAWN: usize = 5;

/// The optimal analyses of a sentence, packed: each is built when it is asked for.
#[pyclass(frozen, module = "lfgc")]
pub struct Parses(pub runtime::Parses);

#[pymethods]
impl Parses {
    /// The sentence that was parsed.
    #[getter]
    fn sentence(&self) -> &str {
        self.0.sentence()
    }

    /// The number of analyses, which may be too large for `len`.
    #[getter]
    fn count(&self) -> u128 {
        self.0.count()
    }

    /// The number of analyses that optimality marks put behind.
    #[getter]
    fn dispreferred(&self) -> u128 {
        self.0.dispreferred()
    }

    /// Whether the counts have stopped at 2**128 - 1.
    #[getter]
    fn is_saturated(&self) -> bool {
        self.0.is_saturated()
    }

    /// The words that the grammar lacks.
    #[getter]
    fn unknown_words(&self) -> Vec<&str> {
        self.0.unknown_words().collect()
    }

    /// At most `max` analyses: the optimal ones, and then those that optimality marks put behind.
    #[pyo3(signature = (max = 100))]
    fn with_dispreferred(&self, py: Python<'_>, max: usize) -> PyResult<Vec<Analysis>> {
        self.0.iter_all().take(max).map(|it| py.check_signals().map(|()| Analysis::new(it))).collect()
    }

    fn __bool__(&self) -> bool {
        self.count() > 0
    }

    fn __len__(&self) -> PyResult<usize> {
        let too_many = |_| PyOverflowError::new_err("there are too many analyses for len; use count");
        isize::try_from(self.count()).map(isize::unsigned_abs).map_err(too_many)
    }

    fn __getitem__<'py>(&self, index: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        let py = index.py();
        let get = |index: u128| match self.0.get(index) {
            Some(analysis) => Bound::new(py, Analysis::new(analysis)).map(Bound::into_any),
            None => {
                Err(PyIndexError::new_err(format!("{:?} has {} analyses", self.sentence(), self.count())))
            }
        };
        if let Ok(index) = index.extract() {
            return get(index);
        }
        // Python's ranges know negative indices and slices, of any size.
        let chosen = py.get_type::<PyRange>().call1((self.count(),))?.get_item(index)?;
        if !index.is_instance_of::<PySlice>() {
            return get(chosen.extract()?);
        }
        let each = chosen.try_iter()?.map(|index| py.check_signals().and_then(|()| get(index?.extract()?)));
        Ok(PyList::new(py, each.collect::<PyResult<Vec<_>>>()?)?.into_any())
    }

    fn __iter__(this: Py<Self>) -> Analyses {
        Analyses { parses: this, next: 0 }
    }

    fn __repr__(&self) -> String {
        format!("<Parses of {:?}: {}>", self.sentence(), self.count())
    }

    fn _repr_svg_(&self) -> String {
        render::svg(&[Report::new(self.sentence(), self.count(), self.0.iter().take(DRAWN).collect())])
    }
}

#[pyclass(module = "lfgc")]
pub struct Analyses {
    parses: Py<Parses>,
    next: u128,
}

#[pymethods]
impl Analyses {
    fn __iter__(this: Py<Self>) -> Py<Self> {
        this
    }

    fn __next__(&mut self, py: Python<'_>) -> PyResult<Option<Analysis>> {
        // `list` runs no Python between items, and would never see Ctrl-C.
        py.check_signals()?;
        self.next += 1;
        Ok(self.parses.get().0.get(self.next - 1).map(Analysis::new))
    }
}

/// Why a sentence has no analysis. `str` says it in words.
#[pyclass(frozen, module = "lfgc")]
pub struct Explanation {
    pub sentence: String,
    pub explanation: runtime::Explanation,
}

#[pymethods]
impl Explanation {
    /// `grammatical`, `unknown_words`, `no_tree`, `no_fstructure` or `over_budget`.
    #[getter]
    fn reason<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        self.to_dict(py)?.get_item("reason")
    }

    /// The analyses that would stand but for their faults, the nearest first.
    #[getter]
    fn near_misses(&self) -> Vec<Analysis> {
        match &self.explanation {
            runtime::Explanation::NoFStructure(misses) => {
                misses.iter().map(|miss| Analysis::new(miss.analysis.clone())).collect()
            }
            _ => Vec::new(),
        }
    }

    /// All of it, as the JSON format has it.
    fn to_dict<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        convert::data(py, &self.explanation)
    }

    fn __repr__(&self) -> String {
        self.explanation.to_string()
    }

    fn _repr_svg_(&self) -> Option<String> {
        let report = || Report::new(&self.sentence, 0, Vec::new()).explained(self.explanation.clone());
        matches!(self.explanation, runtime::Explanation::NoFStructure(_)).then(|| render::svg(&[report()]))
    }
}
