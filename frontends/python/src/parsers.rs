//! A grammar's parsers. Each thread borrows one, and their caches last from call to call.

use crate::convert::{limit_error, unknown_name};
use crate::threads::{Abandoned, interruptibly};
use lfgc::runtime::{Limit, LimitError, Limits, Parser, Parses};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;
use std::ops::{Deref, DerefMut};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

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
    pub limits: Limits,
    idle: Mutex<Vec<Parser>>,
}

/// A parser that goes back to its grammar when it is dropped.
pub struct Borrowed(Option<Parser>, Arc<Parsers>);

impl Parsers {
    pub fn new(grammar: lfgc::Grammar, limits: Limits) -> Arc<Parsers> {
        Arc::new(Parsers { grammar, limits, idle: Mutex::default() })
    }

    fn idle(&self) -> MutexGuard<'_, Vec<Parser>> {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn borrow(self: &Arc<Self>, py: Python<'_>, start: Option<&str>) -> PyResult<Borrowed> {
        let idle = self.idle().pop();
        let mut parser = Borrowed(Some(idle.unwrap_or_else(|| self.grammar.parser())), self.clone());
        parser.set_limits(self.limits);
        let start = start.unwrap_or(self.grammar.runtime().start());
        if parser.start() != start {
            parser.set_start(start).map_err(|error| unknown_name(py, error))?;
        }
        Ok(parser)
    }

    pub fn parse(
        self: &Arc<Self>,
        py: Python<'_>,
        sentence: Sentence,
        start: Option<&str>,
    ) -> PyResult<Parses> {
        let (mut parser, mut quick) = (self.borrow(py, start)?, self.limits);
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
        self: &Arc<Self>,
        py: Python<'_>,
        sentences: Vec<Sentence>,
        start: Option<&str>,
        threads: usize,
    ) -> PyResult<Vec<Result<Parses, LimitError>>> {
        let parsers = (0..threads.min(sentences.len())).map(|_| self.borrow(py, start));
        let parsers = parsers.collect::<PyResult<Vec<_>>>()?;
        interruptibly(py, move |abandoned| in_parallel(parsers, &sentences, abandoned))
    }
}

fn in_parallel(
    parsers: Vec<Borrowed>,
    sentences: &[Sentence],
    abandoned: &Abandoned,
) -> Vec<Result<Parses, LimitError>> {
    let next = AtomicUsize::new(0);
    let work = |mut parser: Borrowed| {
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

impl Deref for Borrowed {
    type Target = Parser;

    fn deref(&self) -> &Parser {
        self.0.as_ref().expect("it is there until dropped")
    }
}

impl DerefMut for Borrowed {
    fn deref_mut(&mut self) -> &mut Parser {
        self.0.as_mut().expect("it is there until dropped")
    }
}

impl Drop for Borrowed {
    fn drop(&mut self) {
        self.1.idle().extend(self.0.take().filter(|_| !std::thread::panicking()));
    }
}
