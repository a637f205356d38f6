//! Why a sentence has no analysis. It is parsed again: first without its schemata, and then with more
//! and more faults tolerated.

mod faults;
mod no_tree;

use crate::chart::Chart;
use crate::forest::replay::Replay;
use crate::forest::{Among, Forest};
use crate::result::{Annotated, NodeData};
use crate::solver::Mode;
use crate::{Explanation, FaultKind, Limit, LimitError, Limits, NearMiss, Parser, UnknownWord};

/// The search may use this share of the work limit.
const SHARE: u64 = 10;
/// The weights of faults to tolerate, in turn.
const TOLERANCES: [u8; 4] = [1, 2, 3, 5];
/// How many of the nearest misses to compare, and how many to give.
const COMPARED: u128 = 24;
const GIVEN: usize = 3;
/// The share of the work limit for replaying one miss, so that all of them take a quarter of the search's.
const REPLAY_SHARE: u64 = SHARE * COMPARED as u64 * 4;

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
        for tolerance in TOLERANCES {
            match self.parse(Mode::Tolerate(tolerance)) {
                Ok((_, Some(forest))) => return self.nearest(&forest),
                Ok((_, None)) => {}
                // With more memory the answer might differ, so that is for the caller to decide.
                Err(error) if error.limit == Limit::Memory => return Err(error),
                Err(_) => break,
            }
        }
        // Any tree at all shows some of what is wrong, though perhaps not the least.
        self.nearest(&trees)
    }

    fn parse(&mut self, mode: Mode) -> Result<(Chart, Option<Forest>), LimitError> {
        let mut chart = self.parser.chart.in_mode(mode);
        let forest = chart.parse(self.parser.start, &self.limits)?;
        self.limits.work = self.limits.work.saturating_sub(chart.work());
        Ok((chart, forest))
    }

    /// The lightest first. Among those, unmet constraints go last, since they often just show that the wrong
    /// reading was taken; then come the smaller trees, and those that take the earlier daughters.
    fn nearest(&self, forest: &Forest) -> Result<Explanation, LimitError> {
        let program = &self.parser.grammar.program;
        let limits = Limits { work: self.parser.limits.work / REPLAY_SHARE, ..self.limits };
        let miss = |index| {
            let mut replay = Replay::new(&self.parser.grammar, forest, self.sentence);
            replay.tolerate(&limits);
            replay.run(Among::All, index).ok()?;
            let weight = replay.solver.accept().ok()?;
            let annotation = |node: &NodeData| match node.annotated {
                Annotated::Daughter(transition) => program.transitions[transition as usize].annotation,
                _ => 0,
            };
            let order: Vec<u32> = replay.nodes.iter().map(annotation).collect();
            let miss = faults::describe(&mut replay);
            let unmet = miss.faults.iter().filter(|fault| fault.kind == FaultKind::Unmet).count();
            Some(((weight, unmet, order.len(), order), miss))
        };
        let mut misses: Vec<_> =
            (0..COMPARED.min(forest.count(forest.top(), Among::All))).filter_map(miss).collect();
        misses.retain(|(_, miss)| !miss.faults.is_empty());
        misses.sort_by(|one, other| one.0.cmp(&other.0));
        let mut nearest: Vec<NearMiss> = Vec::new();
        for (_, miss) in misses {
            let is_alike = |other: &NearMiss| {
                other.faults.iter().map(|f| &f.kind).eq(miss.faults.iter().map(|f| &f.kind))
            };
            if nearest.len() < GIVEN && !nearest.iter().any(is_alike) {
                nearest.push(miss);
            }
        }
        if nearest.is_empty() {
            Err(limits.passed(Limit::Work))
        } else {
            Ok(Explanation::NoFStructure(nearest))
        }
    }
}
