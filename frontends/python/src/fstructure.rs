//! `FStructure` and `SemanticForm`. An atom is a string.

use crate::convert;
use lfgc::runtime::{Analysis, Form, Value};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyKeyError;
use pyo3::prelude::*;
use pyo3::types::{PyIterator, PyList, PyString};
use std::sync::Arc;

pub fn object(py: Python<'_>, analysis: &Arc<Analysis>, value: Value) -> PyResult<Py<PyAny>> {
    let handle = || FStructure { analysis: analysis.clone(), id: value.id() };
    match value.atom() {
        Some(atom) => atom.into_py_any(py),
        None if value.form().is_some() => SemanticForm(handle()).into_py_any(py),
        None => handle().into_py_any(py),
    }
}

/// A structure, which is read as a dict is, or a set, which is read as a list is.
///
/// A set may have attributes too. Two are equal when they are one shared value.
#[pyclass(frozen, eq, hash, module = "lfgc")]
pub struct FStructure {
    pub analysis: Arc<Analysis>,
    pub id: usize,
}

impl FStructure {
    pub fn value(&self) -> Value<'_> {
        self.analysis.fstructure().value(self.id).expect("the number is from this f-structure")
    }
}

impl PartialEq for FStructure {
    fn eq(&self, other: &FStructure) -> bool {
        self.value() == other.value()
    }
}

impl std::hash::Hash for FStructure {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        (Arc::as_ptr(&self.analysis), self.id).hash(state);
    }
}

#[pymethods]
impl FStructure {
    /// Whether it has members.
    #[getter]
    fn is_set(&self) -> bool {
        self.value().is_set()
    }

    /// The members, if it is a set.
    #[getter]
    fn members<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        let each = self.value().members().map(|member| object(py, &self.analysis, member));
        PyList::new(py, each.collect::<PyResult<Vec<_>>>()?)
    }

    /// The attributes. That of a projection ends in `::`.
    fn keys(&self) -> Vec<&str> {
        self.value().attributes().map(|(name, _)| name).collect()
    }

    /// The values of the attributes.
    fn values(&self, py: Python<'_>) -> PyResult<Vec<Py<PyAny>>> {
        self.value().attributes().map(|(_, value)| object(py, &self.analysis, value)).collect()
    }

    /// The attributes with their values.
    fn items(&self, py: Python<'_>) -> PyResult<Vec<(&str, Py<PyAny>)>> {
        Ok(self.keys().into_iter().zip(self.values(py)?).collect())
    }

    /// The value of an attribute, or the default.
    #[pyo3(signature = (attribute, default = None))]
    fn get(
        &self,
        py: Python<'_>,
        attribute: &str,
        default: Option<Py<PyAny>>,
    ) -> PyResult<Option<Py<PyAny>>> {
        self.value().get(attribute).map_or(Ok(default), |value| object(py, &self.analysis, value).map(Some))
    }

    /// Dicts and lists, as the JSON format has them.
    fn to_dict<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        match self.id {
            0 => convert::data(py, self.analysis.fstructure()),
            _ => convert::data(py, &self.value()),
        }
    }

    fn __getitem__(&self, key: &Bound<'_, PyAny>) -> PyResult<Py<PyAny>> {
        let Ok(attribute) = key.cast::<PyString>() else {
            return Ok(self.members(key.py())?.as_any().get_item(key)?.unbind());
        };
        self.get(key.py(), &attribute.to_cow()?, None)?
            .ok_or_else(|| PyKeyError::new_err(key.clone().unbind()))
    }

    fn __contains__(&self, item: &Bound<'_, PyAny>) -> PyResult<bool> {
        let is_attribute = item.extract::<String>().is_ok_and(|name| self.value().get(name).is_some());
        Ok(is_attribute || self.members(item.py())?.contains(item)?)
    }

    fn __len__(&self) -> usize {
        if self.is_set() { self.value().members().len() } else { self.value().attributes().len() }
    }

    fn __iter__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyIterator>> {
        if self.is_set() { self.members(py)? } else { PyList::new(py, self.keys())? }.try_iter()
    }

    fn __repr__(&self) -> String {
        self.value().to_string()
    }
}

/// The value of a `PRED`. Two are equal when they are one instance.
#[pyclass(frozen, eq, hash, module = "lfgc")]
#[derive(PartialEq, Hash)]
pub struct SemanticForm(FStructure);

impl SemanticForm {
    fn form(&self) -> Form<'_> {
        self.0.value().form().expect("only a form is made one")
    }

    fn slots<'a>(&self, py: Python<'_>, slots: impl Iterator<Item = Option<Value<'a>>>) -> Slots {
        slots.map(|slot| slot.map(|value| object(py, &self.0.analysis, value)).transpose()).collect()
    }
}

type Slots = PyResult<Vec<Option<Py<PyAny>>>>;

#[pymethods]
impl SemanticForm {
    /// The predicate's name.
    #[getter]
    fn name(&self) -> &str {
        self.form().name()
    }

    /// The thematic arguments. A suppressed one is `None`.
    #[getter]
    fn arguments(&self, py: Python<'_>) -> Slots {
        self.slots(py, self.form().arguments())
    }

    /// The arguments that are written after `>`.
    #[getter]
    fn nonthematic(&self, py: Python<'_>) -> Slots {
        self.slots(py, self.form().nonthematic())
    }

    fn __repr__(&self) -> String {
        self.0.value().to_string()
    }
}
