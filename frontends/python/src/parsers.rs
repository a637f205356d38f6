//! A grammar's parsers and generators, and parsing on one thread or several.

use crate::convert::{limit_error, unknown_name};
use crate::pool::{Borrowed, Pool};
use crate::threads::{Abandoned, interruptibly};
use lfgc::runtime::{Generator, Limit, LimitError, Limits, Parser, Parses};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;
use std::sync::atomic::{AtomicUsize, Ordering};

/// A sentence gets so much work, a few milliseconds, before it is worth a thread that Ctrl-C can leave.
const QUICK: u64 = 500_000;

/// Text, or tokens that are looked up as they are.
#[derive(FromPyObject)]
pub enum Sentence {
    #[pyo3(annotation = "str")]
    Text(PyBackedStr),
    #[pyo3(annotation = "Sequence[str]")]
    Tokens(Vec<String>),
}

impl Sentence {
    fn parse(&self, parser: &mut Parser) -> Result<Parses, LimitError> {
        match self {
            Sentence::Text(text) => parser.parse(text),
            Sentence::Tokens(tokens) => parser.parse_tokens(tokens),
        }
    }
}

pub struct Parsers {
    pub grammar: lfgc::Grammar,
    limits: Limits,
    parsers: Pool<Parser>,
    generators: Pool<Generator>,
}

impl Parsers {
    pub fn new(grammar: lfgc::Grammar, limits: Limits) -> Parsers {
        Parsers { grammar, limits, parsers: Pool::new(), generators: Pool::new() }
    }

    pub fn parser(&self, py: Python<'_>, start: Option<&str>) -> PyResult<Borrowed<Parser>> {
        let mut parser = self.parsers.borrow(|| self.grammar.parser());
        self.set_up(py, &mut parser, start).map(|()| parser)
    }

    pub fn generator(&self, py: Python<'_>, start: Option<&str>) -> PyResult<Borrowed<Generator>> {
        let mut generator = self.generators.borrow(|| self.grammar.runtime().generator());
        self.set_up(py, generator.parser_mut(), start).map(|()| generator)
    }

    fn set_up(&self, py: Python<'_>, parser: &mut Parser, start: Option<&str>) -> PyResult<()> {
        parser.set_limits(self.limits);
        match start.unwrap_or(self.grammar.runtime().start()) {
            same if same == parser.start() => Ok(()),
            other => parser.set_start(other).map_err(|error| unknown_name(py, error)),
        }
    }

    pub fn parse(&self, py: Python<'_>, sentence: Sentence, start: Option<&str>) -> PyResult<Parses> {
        let (mut parser, mut quick) = (self.parser(py, start)?, self.limits);
        quick.work = quick.work.min(QUICK);
        parser.set_limits(quick);
        let parsed = match py.detach(|| sentence.parse(&mut parser)) {
            Err(error) if error.limit == Limit::Work && quick != self.limits => {
                parser.set_limits(self.limits);
                interruptibly(py, move |_| sentence.parse(&mut parser))?
            }
            parsed => parsed,
        };
        parsed.map_err(|error| limit_error(py, error))
    }

    /// The results are in the order of the sentences.
    pub fn parse_many(
        &self,
        py: Python<'_>,
        sentences: Vec<Sentence>,
        start: Option<&str>,
        threads: usize,
    ) -> PyResult<Vec<Result<Parses, LimitError>>> {
        let parsers = (0..threads.min(sentences.len())).map(|_| self.parser(py, start));
        let parsers = parsers.collect::<PyResult<Vec<_>>>()?;
        interruptibly(py, move |abandoned| in_parallel(parsers, &sentences, abandoned))
    }
}

fn in_parallel(
    parsers: Vec<Borrowed<Parser>>,
    sentences: &[Sentence],
    abandoned: &Abandoned,
) -> Vec<Result<Parses, LimitError>> {
    let next = AtomicUsize::new(0);
    let work = |mut parser: Borrowed<Parser>| {
        let indices = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        let indices = indices.take_while(|&index| index < sentences.len() && !abandoned.is_set());
        indices.map(|index| (index, sentences[index].parse(&mut parser))).collect::<Vec<_>>()
    };
    let mut results: Vec<_> = std::thread::scope(|scope| {
        let threads: Vec<_> = parsers.into_iter().map(|parser| scope.spawn(|| work(parser))).collect();
        threads.into_iter().flat_map(|thread| thread.join().expect("parsing does not panic")).collect()
    });
    results.sort_by_key(|&(index, _)| index);
    results.into_iter().map(|(_, result)| result).collect()
}
