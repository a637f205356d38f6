//! Why a sentence has no analysis. It is parsed again: first without its schemata, and then with more
//! and more faults tolerated.

mod choice;
mod faults;
mod no_tree;

use crate::chart::Chart;
use crate::forest::replay::Replay;
use crate::forest::{Among, Forest};
use crate::solver::Mode;
use crate::{Explanation, Limit, LimitError, Limits, Parser, UnknownWord};
use choice::Miss;

/// The search may use this share of the work limit.
const SHARE: u64 = 10;
/// The weights of faults to tolerate, in turn.
const TOLERANCES: [u8; 4] = [1, 2, 3, 5];
/// How many misses of a forest are compared.
const COMPARED: u128 = 48;
/// How much heavier a miss may be that gives the reason of another entry.
const FOR_AN_ENTRY: u8 = 2;
/// The share of the work limit for replaying one miss, so that those of a forest take half of the search's.
const REPLAY_SHARE: u64 = SHARE * COMPARED as u64 * 2;

struct Search<'a> {
    parser: &'a mut Parser,
    sentence: &'a str,
    /// With the work that is left.
    limits: Limits,
}

pub(crate) fn explain(parser: &mut Parser, sentence: &str) -> Result<Explanation, LimitError> {
    let parses = parser.parse(sentence)?;
    if parses.count() > 0 {
        return Ok(Explanation::Grammatical);
    } else if !parses.unknown.is_empty() {
        let unknown = parses.unknown.iter().map(|&(start, end)| {
            let span = start as usize..end as usize;
            let word = sentence[span.clone()].to_owned();
            UnknownWord {
                suggestions: parser.grammar.program.vocabulary.suggest(&parser.added, &word),
                left_out: parser.grammar.program.vocabulary.morphology().parsing.left_out.clone(),
                word,
                span,
            }
        });
        return Ok(Explanation::UnknownWords(unknown.collect()));
    }
    let limits = Limits { work: parser.limits.work / SHARE, ..parser.limits };
    let own = parser.limits;
    Search { parser, sentence, limits }.run().map_err(|error| own.passed(error.limit))
}

impl Search<'_> {
    fn run(mut self) -> Result<Explanation, LimitError> {
        let (mut chart, trees) = self.parse(Mode::IgnoreSchemata)?;
        let Some(trees) = trees else {
            return Ok(Explanation::NoTree(no_tree::describe(&mut chart, self.sentence)));
        };
        drop(chart);
        let mut misses: Vec<Miss> = Vec::new();
        for tolerance in TOLERANCES {
            if misses.first().is_some_and(|first| tolerance > first.weight.saturating_add(FOR_AN_ENTRY)) {
                break;
            }
            match self.parse(Mode::Tolerate(tolerance)) {
                Ok((_, Some(forest))) => misses.extend(self.sample(&forest)),
                Ok((_, None)) => continue,
                // With more memory the answer might differ, so that is for the caller to decide.
                Err(error) if error.limit == Limit::Memory => return Err(error),
                Err(_) => break,
            }
            if !misses.is_empty() && self.has_all_entries(&trees, &misses) {
                break;
            }
        }
        if misses.is_empty() {
            // Any tree at all shows some of what is wrong, though perhaps not the least.
            misses = self.sample(&trees);
        }
        match choice::distinct(misses) {
            given if given.is_empty() => Err(self.limits.passed(Limit::Work)),
            given => Ok(Explanation::NoFStructure(given.into_iter().map(|miss| miss.near).collect())),
        }
    }

    fn parse(&mut self, mode: Mode) -> Result<(Chart, Option<Forest>), LimitError> {
        let mut chart = self.parser.chart.in_mode(mode);
        let forest = chart.parse(self.parser.start, &self.limits)?;
        self.limits.work = self.limits.work.saturating_sub(chart.work());
        Ok((chart, forest))
    }

    /// Some misses of the forest, ranked. Neighbours differ in their disjuncts, and distant ones in their trees,
    /// so half are the first and half are spread over the rest.
    fn sample(&self, forest: &Forest) -> Vec<Miss> {
        let limits = Limits { work: self.parser.limits.work / REPLAY_SHARE, ..self.limits };
        let (count, half) = (forest.count(forest.top(), Among::All), COMPARED / 2);
        let stride = (count.saturating_sub(half) / half).max(1);
        // Equal strides could meet the same disjuncts in each tree.
        let spread = (0..half).map(|step| half + step * stride + step * step % stride);
        let miss = |index| {
            let mut replay = Replay::new(&self.parser.grammar, forest, self.sentence);
            replay.tolerate(&limits);
            replay.run(Among::All, index).ok()?;
            let weight = replay.solver.accept().ok()?;
            Some(faults::describe(&mut replay, weight)).filter(|miss| !miss.blamed.is_empty())
        };
        choice::ranked((0..half).chain(spread).filter(|&index| index < count).filter_map(miss).collect())
    }

    /// Whether the word that is blamed first is blamed in each of its entries of that category.
    fn has_all_entries(&self, trees: &Forest, misses: &[Miss]) -> bool {
        let (lexicon, word) = (&self.parser.grammar.program.lexicon, misses[0].blamed[0]);
        let Some(entry) = word.entry else { return true };
        let category = lexicon.entries[entry as usize].category;
        let arcs = trees.arcs.iter().filter(|arc| lexicon.entries_of(arc.headword).contains(&entry));
        let is_blamed = |entry| {
            misses.iter().any(|miss| miss.blamed.contains(&choice::Blamed { entry: Some(entry), ..word }))
        };
        arcs.take(1).flat_map(|arc| lexicon.homographs(arc.headword, arc.analysed, category)).all(is_blamed)
    }
}
