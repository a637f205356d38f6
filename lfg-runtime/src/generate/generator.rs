//! A reusable generator, and the sentences that it gives.

use super::index::Index;
use super::obstacle::Obstacle;
use super::options::Options;
use super::search::{Found, Search, Tools, build};
use super::spacing::skeleton;
use crate::forest::Among;
use crate::words::Speller;
use crate::{FStructure, Grammar, LimitError, Parser, Parses};
use rustc_hash::FxHashSet;
use std::cell::Cell;
use std::fmt;
use std::thread::LocalKey;

/// Gives the sentences that have an f-structure. Keep one for many inputs: making it indexes the lexicon.
///
/// It generates with the start category, the limits and the added words of its [`Parser`].
pub struct Generator(Box<Tools>);

/// The sentences of one f-structure, shortest first. Each is made when it is asked for.
///
/// Each has the whole of the work limit to itself. After an error there are no more.
#[must_use]
pub struct Sentences<'a> {
    holder: Holder<'a>,
    search: Result<Option<Search>, LimitError>,
}

enum Holder<'a> {
    Borrowed(&'a mut Generator),
    /// With the place where it is kept between uses, if it has one.
    Owned(Option<Generator>, Option<&'static LocalKey<ThreadGenerator>>),
}

/// The generator behind a generated module's `generate`.
#[doc(hidden)]
#[derive(Default)]
pub struct ThreadGenerator(Cell<Option<Generator>>);

/// The first sentences of an f-structure.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Generated {
    /// Shortest first.
    pub sentences: Vec<String>,
    /// Whether these are known to be all.
    pub complete: bool,
    /// The limit that ended the search before it had as many as were asked for.
    pub limit: Option<LimitError>,
}

/// How many analyses [`Generator::regenerate`] goes through even when it has enough sentences.
const ANALYSES: usize = 64;
/// How many sentences of one search [`Generator::comes_back`] looks at.
const LISTED: usize = 200;

impl Grammar {
    /// A new generator, with the default limits and the grammar's start category.
    pub fn generator(&self) -> Generator {
        Generator::new(self.parser())
    }

    /// The sentences that have this f-structure. For more than one input, keep a [`Generator`].
    pub fn generate(&self, fstructure: &FStructure) -> Sentences<'static> {
        Sentences::new(Holder::Owned(Some(self.generator()), None), fstructure, &Options::new())
    }
}

impl ThreadGenerator {
    pub const fn new() -> ThreadGenerator {
        ThreadGenerator(Cell::new(None))
    }

    pub fn generate(
        home: &'static LocalKey<ThreadGenerator>,
        grammar: &Grammar,
        fstructure: &FStructure,
        options: &Options,
    ) -> Sentences<'static> {
        let generator =
            home.try_with(|home| home.0.take()).ok().flatten().unwrap_or_else(|| grammar.generator());
        Sentences::new(Holder::Owned(Some(generator), Some(home)), fstructure, options)
    }
}

impl Generator {
    /// A generator with this parser's settings.
    pub fn new(parser: Parser) -> Generator {
        let program = &*parser.grammar.program;
        let (index, speller) = (Index::new(program), Speller::new(program.vocabulary.morphology()));
        Generator(Box::new(Tools { parser, index, speller, models: None }))
    }

    /// The parser that judges each candidate.
    pub fn parser(&self) -> &Parser {
        &self.0.parser
    }

    /// The same, to parse with, or to set the start category and the limits and to add words.
    pub fn parser_mut(&mut self) -> &mut Parser {
        self.0.models = None;
        &mut self.0.parser
    }

    /// The sentences that have an analysis with just this f-structure.
    pub fn generate(&mut self, fstructure: &FStructure) -> Sentences<'_> {
        self.generate_with(fstructure, &Options::new())
    }

    /// As [`Generator::generate`], with attributes that are dropped from the input or may be added to it.
    pub fn generate_with(&mut self, fstructure: &FStructure, options: &Options) -> Sentences<'_> {
        Sentences::new(Holder::Borrowed(self), fstructure, options)
    }

    /// Up to `max` of the sentences that share an f-structure with one of these analyses.
    pub fn regenerate(&mut self, parses: &Parses, options: &Options, max: usize) -> Generated {
        let (mut all, mut seen, mut work) = (Vec::new(), FxHashSet::default(), 0);
        let mut generated = Generated { complete: true, ..Generated::default() };
        let limits = self.0.parser.limits;
        for index in 0..parses.count() {
            if work > limits.work && all.len() < max {
                generated.limit = Some(limits.passed(crate::Limit::Work));
            }
            if generated.limit.is_some()
                || all.len() >= max && (index >= ANALYSES as u128 || work > limits.work)
            {
                generated.complete = false;
                break;
            }
            let mut keep = |found: Found| {
                all.extend(seen.insert(found.sentence.clone()).then_some((found.length, found.sentence)))
            };
            let (complete, limit) = match build(parses, Among::Optimal, index, &mut work) {
                Ok(analysis) => {
                    self.generate_with(analysis.fstructure(), options).list(max, &mut work, &mut keep)
                }
                Err(limit) => (false, Some(limit)),
            };
            (generated.complete, generated.limit) = (generated.complete && complete, limit);
        }
        all.sort_by_key(|found| found.0);
        generated.complete &= all.len() <= max;
        generated.sentences = all.into_iter().take(max).map(|found| found.1).collect();
        generated
    }

    /// Whether the sentence is among those of one of its own f-structures, but for spacing, letter case and
    /// a final stop. It is not, if the marks or transducers for generation forbid it.
    ///
    /// # Errors
    /// When the search passes one of the limits.
    pub fn comes_back(&mut self, parses: &Parses) -> Result<bool, LimitError> {
        let (tools, options, wanted) = (&mut *self.0, Options::new(), skeleton(parses.sentence()));
        let is_ranked = parses.grammar.program.generation_marks.iter().any(|mark| mark.rank.is_some());
        let finds = |search: &mut Search, tools: &mut Tools| {
            for _ in 0..LISTED {
                match search.next(tools)? {
                    Some(found) if skeleton(&found.sentence) == wanted => return Ok(true),
                    Some(_) => {}
                    None => break,
                }
            }
            Ok(false)
        };
        // There may be too many sentences to list, so the search is first narrowed to the sentence's own words.
        for analysis in parses.iter().take(ANALYSES) {
            let leaves: Vec<String> = analysis.tree().words().map(str::to_owned).collect();
            let mut narrow = Search::new(tools, analysis.fstructure(), &options, Some(&leaves))?;
            let is_found = finds(&mut narrow, tools)?;
            if is_found && !is_ranked {
                return Ok(true);
            }
            let mut search = Search::new(tools, analysis.fstructure(), &options, None)?;
            let is_back = match is_found {
                true => search.next(tools)?.is_none() || narrow.is_as_good_as(&search),
                false => finds(&mut search, tools)?,
            };
            if is_back {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Why the f-structure has no sentence. The search has a budget of its own, a part of the work limit.
    pub fn explain(&mut self, fstructure: &FStructure, options: &Options) -> Obstacle {
        super::diagnose::diagnose(&mut self.0, fstructure, options)
    }
}

impl Holder<'_> {
    fn tools(&mut self) -> &mut Tools {
        match self {
            Holder::Borrowed(generator) => &mut generator.0,
            Holder::Owned(generator, _) => &mut generator.as_mut().expect("it is held until it is dropped").0,
        }
    }
}

impl Drop for Holder<'_> {
    fn drop(&mut self) {
        if let Holder::Owned(generator, Some(home)) = self {
            // While the thread ends there is no home to go to.
            home.try_with(|home| home.0.set(generator.take())).ok();
        }
    }
}

impl<'a> Sentences<'a> {
    fn new(mut holder: Holder<'a>, fstructure: &FStructure, options: &Options) -> Self {
        let search = Search::new(holder.tools(), fstructure, options, None).map(Some);
        Sentences { holder, search }
    }

    /// The first `max` sentences, and whether there are no more.
    pub fn up_to(mut self, max: usize) -> Generated {
        let mut sentences = Vec::new();
        let (complete, limit) = self.list(max, &mut 0, &mut |found| sentences.push(found.sentence));
        Generated { sentences, complete, limit }
    }

    fn list(
        &mut self,
        max: usize,
        work: &mut u64,
        each: &mut dyn FnMut(Found),
    ) -> (bool, Option<LimitError>) {
        for index in 0.. {
            if index == max
                && let Ok(Some(search)) = &mut self.search
            {
                // Looking for one too many is not worth the whole limit.
                search.budget.most /= 10;
            }
            match self.find(work) {
                Ok(Some(found)) if index < max => each(found),
                Ok(None) => return (!matches!(&self.search, Ok(Some(search)) if search.has_any_word), None),
                Err(limit) if index < max => return (false, Some(limit)),
                _ => break,
            }
        }
        (false, None)
    }

    fn find(&mut self, work: &mut u64) -> Result<Option<Found>, LimitError> {
        let found = match &mut self.search {
            Ok(Some(search)) => {
                let found = search.next(self.holder.tools());
                *work += std::mem::take(&mut search.budget.work);
                found
            }
            Ok(None) => Ok(None),
            Err(limit) => Err(*limit),
        };
        found.inspect_err(|_| self.search = Ok(None))
    }
}

impl Iterator for Sentences<'_> {
    type Item = Result<String, LimitError>;

    fn next(&mut self) -> Option<Self::Item> {
        self.find(&mut 0).map(|found| Some(found?.sentence)).transpose()
    }
}

impl fmt::Debug for Generator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Generator").field(self.parser()).finish()
    }
}

impl fmt::Debug for Sentences<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sentences").finish_non_exhaustive()
    }
}
