//! The search for one input's sentences: candidates in order, each spelt out and then judged by the parser.

use super::budget::Budget;
use super::compare;
use super::cover::{Link, cover};
use super::evaluate::Evaluator;
use super::index::Index;
use super::input::Input;
use super::intersect::Trees;
use super::leaves::{Leaves, Models, Order, Role};
use super::options::Options;
use super::outside::Hidden;
use super::paths::Paths;
use super::ranking::Costs;
use super::reach::Live;
use super::shortest::Shortest;
use super::skeleton::Source;
use super::spacing::{Joined, join, skeleton};
use super::specialise::Chart;
use super::table::NONE;
use super::twins::Twins;
use crate::forest::Among;
use crate::forest::replay::Replay;
use crate::program::{Program, attribute};
use crate::words::Speller;
use crate::{Analysis, FStructure, LimitError, Parser, Parses, Value};
use rustc_hash::FxHashSet;

/// How deep structures outside the input are remembered. A grammar that makes too many is tried with less.
const DEPTHS: [usize; 3] = [5, 2, 0];

/// So many analyses of a candidate are built without first sorting out their trees.
const FEW_ANALYSES: u128 = 3;

/// What a generator keeps from one input to the next.
pub(super) struct Tools {
    pub parser: Parser,
    pub index: Index,
    pub speller: Speller,
    /// `None` once the parser's added words may have changed.
    pub models: Option<Models>,
}

pub(super) struct Found {
    pub sentence: String,
    pub length: u64,
    pub analysis: Analysis,
}

/// The ways to write one candidate: each order of its twins, and each spelling of its words.
struct Variants {
    candidate: Vec<u32>,
    length: u64,
    order: Vec<usize>,
    /// The spellings of each word in the order in hand, and which of them come next.
    words: Vec<Vec<String>>,
    picks: Option<Vec<usize>>,
    is_first_order: bool,
    is_accepted: bool,
    ready: Vec<Found>,
}

pub(super) struct Search {
    pub input: Input,
    options: Options,
    pub budget: Budget,
    leaves: Leaves,
    twins: Twins,
    shortest: Shortest,
    /// Made when a candidate first has many analyses.
    trees: Option<Trees>,
    pub costs: Costs,
    /// The item that stands for the candidates of each cost, the best last.
    groups: Vec<(u32, u32)>,
    next: usize,
    variants: Option<Variants>,
    seen: FxHashSet<String>,
    /// Some of the sentences have a word that could be any word at all.
    pub has_any_word: bool,
}

impl Search {
    /// With a `guide`, only the candidates with those leaves are looked for.
    pub fn new(
        tools: &mut Tools,
        fstructure: &FStructure,
        options: &Options,
        guide: Option<&[String]>,
    ) -> Result<Search, LimitError> {
        let Tools { parser, index, speller, models } = tools;
        let (program, models) =
            (&*parser.grammar.program, models.get_or_insert_with(|| Models::new(&parser.added)));
        let (mut budget, mut costs, mut leaves) =
            (Budget::new(parser.limits), Costs::new(), Leaves::default());
        budget.keep(64 * fstructure.values().len())?;
        let mut input = read(program, index, fstructure, options);
        let starts =
            [parser.start].into_iter().chain(program.fallback.filter(|_| parser.start == program.start));
        let mut hidden = Hidden::default();
        let (mut depths, most) = (&DEPTHS[..], budget.most);
        let skeleton = loop {
            let mut attempt =
                Budget { most: if depths.len() > 1 { budget.work + most / 4 } else { most }, ..budget };
            let evaluator = Evaluator::new(Paths::new(program, index, &mut input, options, hidden));
            let order = Order::new(speller, program.vocabulary.morphology(), guide);
            let mut chart =
                Chart::new(evaluator, (order, models, &mut leaves), &mut costs, &mut attempt, depths[0]);
            let skeleton = chart.run(starts.clone());
            hidden = std::mem::take(&mut chart.evaluator.paths.hidden);
            let is_too_narrow = hidden.was_missed();
            let has_outers = skeleton.is_err() && chart.has_outers();
            budget.work = attempt.work;
            match skeleton {
                Ok(_) if is_too_narrow => {}
                Err(_) if depths.len() > 1 => {
                    depths = &depths[if has_outers { 1 } else { depths.len() - 1 }..]
                }
                skeleton => break (budget.bytes = attempt.bytes, skeleton?).1,
            }
        };
        let width = (input.facts as usize + skeleton.claims.len()).div_ceil(64).max(1);
        let mut live = Live::new(&skeleton, width, &mut budget)?;
        let twins = Twins::find(&input, &skeleton, &mut live, &mut leaves);
        let mut forest = cover((&input, &skeleton, &live), &twins.classes, &mut costs, &mut budget)?;
        let mut roots = std::mem::take(&mut forest.roots);
        roots.sort_by(|one, other| costs.compare(other.1, one.1));
        let group = |alike: &[(u32, u32)]| {
            let target = forest.items as u32;
            forest.items += 1;
            forest.links.extend(alike.iter().map(|root| Link {
                target,
                left: NONE,
                right: root.0,
                leaf: NONE,
                source: Source::Root,
            }));
            (target, alike[0].1)
        };
        let groups: Vec<_> = roots.chunk_by(|one, other| one.1 == other.1).map(group).collect();
        let shortest = Shortest::new(forest, &leaves, &mut budget)?;
        let has_any_word = groups.iter().any(|group| shortest.has_any_word(group.0));
        let (options, seen) = (options.clone(), FxHashSet::default());
        Ok(Search {
            input,
            options,
            budget,
            leaves,
            twins,
            shortest,
            trees: None,
            costs,
            groups,
            next: 0,
            variants: None,
            seen,
            has_any_word,
        })
    }

    /// Whether the sentences in hand cost no more than those of another search.
    pub fn is_as_good_as(&self, other: &Search) -> bool {
        let [one, other] =
            [self, other].map(|search| search.costs.sums(search.groups.last().map_or(0, |group| group.1)));
        super::ranking::compare(one, other).is_le()
    }

    pub fn next(&mut self, tools: &mut Tools) -> Result<Option<Found>, LimitError> {
        loop {
            if let Some(mut variants) = self.variants.take()
                && let Some(found) = self.next_variant(&mut variants, tools)?
            {
                self.variants = Some(variants);
                return Ok(Some(found));
            }
            let Some(&(item, _)) = self.groups.last() else { return Ok(None) };
            match self.shortest.string(item, self.next, &mut self.budget)? {
                Some((length, candidate)) => {
                    self.next += 1;
                    let (order, words) = (Vec::new(), Vec::new());
                    self.variants = Some(Variants {
                        candidate,
                        length,
                        order,
                        words,
                        picks: None,
                        is_first_order: true,
                        is_accepted: false,
                        ready: Vec::new(),
                    });
                }
                // Only the optimal sentences are given.
                None if !self.seen.is_empty() => return Ok(None),
                None => (self.groups.pop(), self.next = 0).1,
            }
        }
    }

    fn next_variant(
        &mut self,
        variants: &mut Variants,
        tools: &mut Tools,
    ) -> Result<Option<Found>, LimitError> {
        loop {
            if let Some(found) = variants.ready.pop() {
                return Ok(Some(found));
            }
            self.budget.spend(20 + 4 * variants.candidate.len())?;
            let Some(picks) = &mut variants.picks else {
                // The parser cannot tell twins apart either, so what it refuses in one order it refuses in all.
                let is_spelt = variants.words.iter().all(|spellings| !spellings.is_empty());
                if !std::mem::take(&mut variants.is_first_order)
                    && (variants.order.is_empty() || is_spelt && !variants.is_accepted)
                {
                    return Ok(None);
                }
                let Some(leaves) = self.twins.permute(&variants.candidate, &self.leaves, &mut variants.order)
                else {
                    return Ok(None);
                };
                variants.words = self.spell(&leaves, &tools.speller)?;
                variants.picks = variants
                    .words
                    .iter()
                    .all(|spellings| !spellings.is_empty())
                    .then(|| vec![0; variants.words.len()]);
                continue;
            };
            let tokens: Vec<&str> =
                variants.words.iter().zip(&*picks).map(|(spellings, &pick)| &*spellings[pick]).collect();
            match (0..picks.len()).rfind(|&word| picks[word] + 1 < variants.words[word].len()) {
                Some(word) => (picks[word] += 1, picks[word + 1..].fill(0)).1,
                None => variants.picks = None,
            }
            for (sentence, analysis) in self.judge(&tokens, tools)? {
                variants.is_accepted = true;
                if self.seen.insert(sentence.clone()) {
                    self.budget.keep(32 + sentence.len())?;
                    variants.ready.push(Found { sentence, length: variants.length, analysis });
                }
            }
        }
    }

    /// The spellings of each word.
    fn spell(&mut self, leaves: &[u32], speller: &Speller) -> Result<Vec<Vec<String>>, LimitError> {
        let (mut words, mut morphemes) = (Vec::with_capacity(leaves.len()), Vec::new());
        for &leaf in leaves {
            match self.leaves.all[leaf].role {
                Role::MultiwordTag => {}
                Role::Morpheme { last, .. } => {
                    morphemes.push(self.leaves.text(leaf));
                    if last {
                        self.budget.spend(500 * morphemes.len())?;
                        words.push(speller.spell(&std::mem::take(&mut morphemes), &self.budget.limits)?);
                    }
                }
                _ => words.push(vec![self.leaves.text(leaf).to_owned()]),
            }
        }
        Ok(words)
    }

    /// The ways to write the tokens that have the input for an f-structure, the best last. Of those that differ
    /// only in spacing and letter case, there is one.
    fn judge(&mut self, tokens: &[&str], tools: &mut Tools) -> Result<Vec<(String, Analysis)>, LimitError> {
        let usual = join(tokens, Joined::Clitics);
        let Some(mut texts) = tools.speller.join(tokens, &self.budget.limits)? else {
            return Ok(Vec::from_iter(self.judge_usual(usual, tokens, &mut tools.parser)?));
        };
        self.budget.spend(200 * (1 + texts.len()) * usual.len())?;
        let lines = tools.parser.grammar.program.vocabulary.morphology();
        let is_for_generation = !lines.generation.tokenizers.is_empty()
            && lines.generation.tokenizers != lines.parsing.tokenizers;
        let (mut accepted, mut plain) =
            (Vec::new(), self.judge_usual(usual.clone(), tokens, &mut tools.parser)?);
        let mut written = FxHashSet::default();
        if let Some(plain) = plain.take_if(|_| !is_for_generation) {
            written.insert(skeleton(&plain.0));
            accepted.push(plain);
        }
        let capitals = |text: &str| {
            text.chars()
                .filter(|c| c.is_uppercase())
                .count()
                .abs_diff(usual.chars().filter(|c| c.is_uppercase()).count())
        };
        texts.sort_by_cached_key(|text| (*text != usual, capitals(text), text.len().abs_diff(usual.len())));
        for text in texts {
            if !written.contains(&skeleton(&text)) {
                // The parser need not be able to read what a tokenizer for generation writes.
                let known = plain.as_ref().map(|plain| plain.1.clone());
                if let Some(analysis) = known.map_or_else(
                    || self.analysis(&text, tokens.len(), &mut tools.parser),
                    |known| Ok(Some(known)),
                )? {
                    written.insert(skeleton(&text));
                    accepted.push((text, analysis));
                }
            }
        }
        accepted.sort_by_key(|(text, _)| std::cmp::Reverse(text.len()));
        Ok(accepted)
    }

    /// With the usual spacing, or with more spaces if the grammar cannot read that.
    fn judge_usual(
        &mut self,
        mut text: String,
        tokens: &[&str],
        parser: &mut Parser,
    ) -> Result<Option<(String, Analysis)>, LimitError> {
        let mut wider = [Joined::Punctuation, Joined::Nothing].into_iter();
        loop {
            if let Some(analysis) = self.analysis(&text, tokens.len(), parser)? {
                return Ok(Some((text, analysis)));
            }
            let Some(next) = wider.by_ref().map(|joined| join(tokens, joined)).find(|next| *next != text)
            else {
                return Ok(None);
            };
            text = next;
        }
    }

    fn analysis(
        &mut self,
        text: &str,
        words: usize,
        parser: &mut Parser,
    ) -> Result<Option<Analysis>, LimitError> {
        self.budget.spend(200 + words * (100 + words * (10 + words / 4)))?;
        let (mut parses, program) = (parser.parse(text)?, &*parser.grammar.program);
        let Some(&(root, cost)) = self.groups.last() else { return Ok(None) };
        if parses.count() + parses.dispreferred() > FEW_ANALYSES {
            let trees = match &mut self.trees {
                Some(trees) => trees,
                none => none.insert(Trees::new(&self.shortest.links, &mut self.budget)?),
            };
            trees.narrow(&mut parses, root, &mut self.budget)?;
        }
        for index in 0..parses.count() + parses.dispreferred() {
            let analysis = build(&parses, Among::All, index, &mut self.budget.work)?;
            if compare::images(
                (program, &self.input, &self.options),
                analysis.fstructure(),
                &mut self.budget,
            )?
            .is_some()
            {
                let number =
                    |name| program.marks.iter().position(|mark| program.symbols.get(mark.name) == name);
                let own =
                    self.costs.of_marks(program, analysis.marks().filter_map(number).map(|mark| mark as u32));
                if own.is_some_and(|own| self.costs.compare(own, cost).is_le()) {
                    return Ok(Some(analysis));
                }
            }
        }
        Ok(None)
    }
}

/// Builds an analysis, and adds the work of choosing its uncertain paths, which may be much.
pub(super) fn build(
    parses: &Parses,
    among: Among,
    index: u128,
    work: &mut u64,
) -> Result<Analysis, LimitError> {
    let forest = parses.forest.as_ref().expect("the sentence has an analysis");
    let mut replay = Replay::new(&parses.grammar, forest, &parses.sentence);
    replay.run(among, index)?;
    *work += replay.solver.budget.work;
    Ok(replay.export().0)
}

fn read(program: &Program, index: &Index, fstructure: &FStructure, options: &Options) -> Input {
    match distributed(program, fstructure) {
        Some(distributed) => Input::new(program, index, &distributed, options),
        None => Input::new(program, index, fstructure, options),
    }
}

/// The f-structure as the parser would give it, if one of its sets has an attribute that belongs to the members.
pub(super) fn distributed(program: &Program, fstructure: &FStructure) -> Option<FStructure> {
    let is_distributive = |name: &str| {
        program.symbols.find(name).is_some_and(|name| !program.is(name, attribute::NONDISTRIBUTIVE))
    };
    let holds_one = |set: Value| set.is_set() && set.attributes().any(|(name, _)| is_distributive(name));
    fstructure.values().any(holds_one).then(|| fstructure.edit().distribute(is_distributive).build())
}
