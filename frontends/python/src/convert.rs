//! Errors, data and keyword arguments, between Rust's forms and Python's.

use lfgc::render::View;
use lfgc::runtime::generate::Options;
use lfgc::runtime::{LimitError, Limits, UnknownName};
use lfgc::{Diagnostic, GrammarLimits, Severity};
use pyo3::call::PyCallArgs;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyDict;

pub type Keywords<'py> = Bound<'py, PyDict>;

/// An instance of a class of `lfgc.errors`.
fn instance<'py>(py: Python<'py>, class: &str, parts: impl PyCallArgs<'py>) -> PyResult<Bound<'py, PyAny>> {
    py.import("lfgc.errors")?.getattr(class)?.call1(parts)
}

pub fn exception<'py>(py: Python<'py>, class: &str, parts: impl PyCallArgs<'py>) -> PyErr {
    instance(py, class, parts).map_or_else(|error| error, PyErr::from_value)
}

pub fn limit_error(py: Python<'_>, error: LimitError) -> PyErr {
    exception(py, "LimitError", (error.limit.name(), error.value))
}

pub fn unknown_name(py: Python<'_>, error: UnknownName) -> PyErr {
    exception(py, "UnknownNameError", (error.to_string(), error.name, error.suggestion))
}

pub fn diagnostics<'py>(py: Python<'py>, all: &[Diagnostic]) -> PyResult<Vec<Bound<'py, PyAny>>> {
    let each = all.iter().map(|it| {
        let severity = if it.severity() == Severity::Error { "error" } else { "warning" };
        instance(
            py,
            "Diagnostic",
            (severity, it.message(), it.file(), it.line(), it.column(), it.to_string()),
        )
    });
    each.collect()
}

/// The dicts and lists of the JSON format.
pub fn data<'py>(py: Python<'py>, value: &impl serde::Serialize) -> PyResult<Bound<'py, PyAny>> {
    let text = serde_json::to_string(value).map_err(|error| PyValueError::new_err(error.to_string()))?;
    py.import("json")?.call_method1("loads", (text,))
}

fn unexpected(name: &str) -> PyErr {
    PyTypeError::new_err(format!("unexpected keyword argument '{name}'"))
}

pub fn limits(keywords: Option<&Keywords>) -> PyResult<(GrammarLimits, Limits)> {
    let (mut grammar, mut sentence) = (GrammarLimits::default(), Limits::default());
    for (name, value) in keywords.into_iter().flatten() {
        *match name.extract::<String>()?.as_str() {
            "max_words" => &mut sentence.words,
            "max_work" => &mut sentence.work,
            "max_memory" => &mut sentence.memory,
            "max_nesting" => &mut grammar.nesting,
            "max_repetition" => &mut grammar.repetition,
            "max_expansion" => &mut grammar.expansion,
            "max_states" => &mut grammar.states,
            other => return Err(unexpected(other)),
        } = value.extract()?;
    }
    Ok((grammar, sentence))
}

/// The options of generation, and the most sentences to give.
pub fn generation(keywords: Option<&Keywords>) -> PyResult<(Options, usize)> {
    let (mut options, mut max) = (Options::new(), 100);
    for (name, value) in keywords.into_iter().flatten() {
        match name.extract::<String>()?.as_str() {
            "max" => max = value.extract()?,
            "add" => options = names(&value)?.into_iter().fold(options, Options::add),
            "drop" => options = names(&value)?.into_iter().fold(options, Options::drop),
            "add_any" => options = if value.extract()? { options.add_any() } else { options },
            other => return Err(unexpected(other)),
        }
    }
    Ok((options, max))
}

/// One attribute, or several.
fn names(value: &Bound<'_, PyAny>) -> PyResult<Vec<String>> {
    value.extract().map(|one| vec![one]).or_else(|_| value.try_iter()?.map(|it| it?.extract()).collect())
}

pub fn view(keywords: Option<&Keywords>) -> PyResult<View> {
    let mut view = View::default();
    for (name, value) in keywords.into_iter().flatten() {
        match name.extract::<String>()?.as_str() {
            "annotations" => view.annotations = value.extract()?,
            "correspondence" => view.correspondence = value.extract()?,
            "predicates_only" => view.predicates_only = value.extract()?,
            "hidden" => view.hidden = names(&value)?,
            "width" => view.width = value.extract()?,
            other => return Err(unexpected(other)),
        }
    }
    Ok(view)
}
