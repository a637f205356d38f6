//! Generation, from any of the forms that an f-structure has in Python.

use crate::analysis::Analysis;
use crate::convert::{self, Keywords};
use crate::fstructure::FStructure;
use crate::parsers::Parsers;
use crate::threads::interruptibly;
use lfgc::read::{ReadError, Reader};
use lfgc::runtime::generate::{Generated, Options};
use lfgc::runtime::{self, Generator, Parses};
use pyo3::prelude::*;
use pyo3::types::PyDict;

/// What to generate from.
pub enum Source {
    Structure(runtime::FStructure),
    /// JSON, Prolog or equations.
    Text(String),
    Parses(Parses),
}

impl Source {
    pub fn of(object: &Bound<'_, PyAny>) -> PyResult<Source> {
        if let Ok(analysis) = object.cast::<Analysis>() {
            Ok(Source::Structure(analysis.get().0.fstructure().clone()))
        } else if let Ok(part) = object.cast::<FStructure>() {
            Ok(Source::Structure(part.get().value().to_fstructure()))
        } else if object.is_instance_of::<PyDict>() {
            object.py().import("json")?.call_method1("dumps", (object,))?.extract().map(Source::Text)
        } else {
            object.extract().map(Source::Text)
        }
    }

    /// The sentences, and the reason if there are none.
    fn generate(
        self,
        generator: &mut Generator,
        options: &Options,
        max: usize,
    ) -> Result<Outcome, ReadError> {
        let inputs = match self {
            Source::Structure(fstructure) => vec![(fstructure, options.clone())],
            Source::Text(text) => {
                let parser = generator.parser();
                let reader = Reader::new("<f-structure>", parser.grammar())
                    .limits(Default::default(), parser.limits());
                reader.read(&text)?.iter().map(|it| (it.fstructure().clone(), it.options(options))).collect()
            }
            Source::Parses(parses) => {
                let (all, first) = (generator.regenerate(&parses, options, max), parses.get(0));
                let reason = has_none(&all).then(|| match first {
                    Some(analysis) => generator.explain(analysis.fstructure(), options).to_string(),
                    None => "the sentence has no analysis".into(),
                });
                return Ok((all, reason));
            }
        };
        let mut all = Generated::default();
        all.complete = true;
        for (fstructure, options) in &inputs {
            let mut more = generator.generate_with(fstructure, options).up_to(max);
            more.sentences.retain(|sentence| !all.sentences.contains(sentence));
            all.sentences.append(&mut more.sentences);
            all.complete &= more.complete && all.sentences.len() <= max;
            all.limit = all.limit.or(more.limit);
            all.sentences.truncate(max);
        }
        let reason = has_none(&all).then(|| match inputs.first() {
            Some((fstructure, options)) => generator.explain(fstructure, options).to_string(),
            None => "the text has no f-structure".into(),
        });
        Ok((all, reason))
    }
}

type Outcome = (Generated, Option<String>);

fn has_none(generated: &Generated) -> bool {
    generated.sentences.is_empty() && generated.limit.is_none()
}

/// An `lfgc.Generated`.
pub fn generate<'py>(
    py: Python<'py>,
    parsers: &Parsers,
    source: Source,
    start: Option<&str>,
    keywords: Option<&Keywords>,
) -> PyResult<Bound<'py, PyAny>> {
    let ((options, max), mut generator) = (convert::generation(keywords)?, parsers.generator(py, start)?);
    match interruptibly(py, move |_| source.generate(&mut generator, &options, max))? {
        Ok((Generated { sentences, limit: Some(limit), .. }, _)) if sentences.is_empty() => {
            Err(convert::limit_error(py, limit))
        }
        Ok((all, reason)) => {
            py.import("lfgc.generated")?.call_method1("Generated", (all.sentences, all.complete, reason))
        }
        Err(error) => Err(convert::exception(py, "FStructureError", (error.to_string(),))),
    }
}
