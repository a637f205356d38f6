//! What the chart needs of each word: its entries as constituents, and its lookahead sets.

use crate::Shortcuts;
use crate::program::{CategoryId, Program};
use crate::solver::Purpose;
use crate::steps::Steps;
use crate::words::{Lattice, WordArc};
use rustc_hash::FxHashMap;
use std::ops::Range;

#[derive(Clone, Copy, Debug, Default)]
struct Word {
    /// A range of successors.
    readings: (u32, u32),
    next: Lookahead,
    /// It lacks readings, because an entry breached a guard or a limit.
    is_incomplete: bool,
}

/// Two sets of categories: those that can start here, and those that can end here. The first has two
/// more bits: one for a literal, and one that is always set, for an `e`.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Lookahead {
    /// Where the sets stand in [`Words::sets`], one after the other.
    pub offset: u32,
    /// The first 64 bits of the first set.
    pub first: u64,
    /// Those of them that can start here only as a gap.
    pub only_gaps: u64,
    /// Each set folded into 64 bits.
    pub folded: [u64; 2],
}

/// What the next word may rule out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Sight {
    #[default]
    Nothing,
    /// Calls, though any edge or constituent may end before any word.
    Calls,
    Everything,
}

/// A place between words.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Position {
    pub next: Lookahead,
    /// The range of arcs that start here.
    pub arcs: (u32, u32),
    /// The range of the vertices of their entries.
    pub entries: (u32, u32),
}

#[derive(Debug, Default)]
pub(super) struct Words {
    /// For each arc of the sentence, an index into `words`.
    of_arcs: Vec<u32>,
    pub positions: Vec<Position>,
    pub sets: Vec<u64>,
    /// The length of `sets` without those that were made for this sentence alone.
    lasting_sets: usize,
    /// The 64-bit words in one set.
    width: usize,
    sight: Sight,
    /// Those of the first 64 categories that are empty only as gaps.
    gaps: u64,
    /// What can start and end at the end of the sentence, and what can start anywhere.
    at_end: Lookahead,
    words: Vec<Word>,
    /// Indices into `words`, from 1: by headword, for tokens and for analysed stems and tags.
    known: [Vec<u32>; 2],
    /// The same by all that the chart can tell of a word, so that words which differ only in the names of
    /// their predicates are one.
    classes: FxHashMap<Vec<u32>, u32>,
    class: Vec<u32>,
}

impl Words {
    pub fn new(program: &Program, sight: Sight) -> Words {
        let width = program.lookahead_bits().div_ceil(64);
        let mut words = Words {
            width,
            sight,
            known: [(); 2].map(|()| vec![0; program.vocabulary.headwords.len()]),
            ..Words::default()
        };
        words.sets =
            [vec![if sight == Sight::Nothing { u64::MAX } else { 0 }; width], vec![u64::MAX; width]].concat();
        let nullable = (0..).zip(&program.categories).filter(|(_, category)| category.nullable);
        nullable
            .map(|(id, _)| id)
            .chain([program.categories.len() + 1])
            .for_each(|id: usize| words.sets[id / 64] |= 1 << (id % 64));
        words.gaps =
            (0..64).zip(&program.categories).map(|(id, category)| u64::from(category.is_gap) << id).sum();
        words.at_end = words.last_sets(words.gaps);
        words.lasting_sets = words.sets.len();
        words
    }

    pub fn bytes(&self) -> usize {
        self.sets.capacity() * 8 + self.words.capacity() * size_of::<Word>() + self.classes.capacity() * 80
    }

    pub fn flush(&mut self) {
        (self.words, self.classes) = Default::default();
        self.known.iter_mut().for_each(|known| known.fill(0));
        self.lasting_sets = 2 * self.width;
        self.sets.truncate(self.lasting_sets);
        self.sets.shrink_to_fit();
    }

    /// Forgets the words that lack readings, or have a stale one.
    pub fn forget(&mut self, steps: &Steps, stale: &[bool]) {
        let is_stale = |word: &Word| {
            let readings = &steps.successors[word.readings.0 as usize..word.readings.1 as usize];
            word.is_incomplete
                || readings.iter().any(|reading| stale.get(reading.item.0 as usize) == Some(&true))
        };
        let is_stale: Vec<bool> = [false].into_iter().chain(self.words.iter().map(is_stale)).collect();
        self.known
            .iter_mut()
            .flatten()
            .filter(|index| is_stale[**index as usize])
            .for_each(|index| *index = 0);
        self.classes.retain(|_, index| !is_stale[*index as usize]);
    }

    /// Looks up each arc.
    pub fn read(&mut self, program: &Program, lattice: &Lattice, steps: &mut Steps) {
        self.sets.truncate(self.lasting_sets);
        self.of_arcs.clear();
        let is_factored = steps.solver().purpose == Purpose::Factor;
        for arc in &lattice.arcs {
            let is_usual = arc.stem.is_none() && !is_factored;
            let mut index = self.known[usize::from(arc.analysed)][arc.headword as usize];
            if index == 0 || !is_usual {
                index = self.look_up(program, lattice, arc, steps);
                if is_usual {
                    self.known[usize::from(arc.analysed)][arc.headword as usize] = index;
                }
            }
            self.of_arcs.push(index - 1);
        }
        self.lasting_sets = self.sets.len();
        self.positions.clear();
        let mut end = 0;
        for position in 0..=lattice.end {
            let start = end;
            while lattice.arcs.get(end).is_some_and(|arc| arc.from == position) {
                end += 1;
            }
            let next = match end - start {
                0 => self.at_end,
                1 => self.words[self.of_arcs[start] as usize].next,
                _ => self.unite(start..end),
            };
            self.positions.push(Position { next, arcs: (start as u32, end as u32), entries: (0, 0) });
        }
    }

    /// The range of successors that are the readings of an arc.
    #[inline]
    pub fn readings(&self, arc: u32) -> (u32, u32) {
        self.words[self.of_arcs[arc as usize] as usize].readings
    }

    #[inline(never)]
    fn look_up(&mut self, program: &Program, lattice: &Lattice, arc: &WordArc, steps: &mut Steps) -> u32 {
        let (lexicon, solver) = (&program.lexicon, steps.solver());
        let entries = lexicon.entries_of(arc.headword).map(|index| &lexicon.entries[index as usize]);
        let entries = entries.filter(|entry| entry.analysed == arc.analysed);
        let has_classes = solver.shortcuts.contains(Shortcuts::CLASSES);
        let likeness = |name| if has_classes { program.likeness(name) } else { name };
        let stem = match arc.stem {
            Some(stem) => solver.intern(&lattice.stems[stem as usize]),
            None => lexicon.symbols[arc.headword as usize],
        };
        let reads_stem =
            entries.clone().any(|entry| program.block(program.frame_block(entry.frame)).reads_stem);
        let stem = if reads_stem { stem } else { likeness(stem) };
        let literal =
            if !arc.analysed && lexicon.literal(arc.headword).is_some() { arc.headword + 1 } else { 0 };
        self.class.clear();
        self.class.extend([u32::from(solver.purpose == Purpose::Factor), literal, stem]);
        entries
            .clone()
            .for_each(|entry| self.class.extend([entry.category, entry.frame, likeness(entry.name)]));
        if let Some(&index) = self.classes.get(&self.class) {
            return index;
        }
        let (start, incomplete) = (steps.successors.len(), steps.endings.incomplete);
        let mut categories: Vec<CategoryId> = entries.map(|entry| entry.category).collect();
        categories.sort_unstable();
        categories.dedup();
        categories
            .iter()
            .for_each(|&category| steps.add_word(program, (arc.headword, arc.analysed, category), stem, &[]));
        steps.successors[start..].sort_by_key(|reading| (reading.label, reading.item));
        let is_incomplete = steps.endings.incomplete > incomplete || steps.solver().budget.passed.is_some();
        let next = self.look_ahead(program, arc, &categories);
        self.words.push(Word {
            readings: (start as u32, steps.successors.len() as u32),
            next,
            is_incomplete,
        });
        self.classes.insert(self.class.clone(), self.words.len() as u32);
        self.words.len() as u32
    }

    /// The link relation, worked out for one word from the categories of its entries.
    fn look_ahead(&mut self, program: &Program, arc: &WordArc, categories: &[CategoryId]) -> Lookahead {
        let (offset, width) = (self.sets.len(), self.width);
        self.sets.resize(offset + 2 * width, 0);
        let (starting, ending) = self.sets[offset..].split_at_mut(width);
        let (mut first, mut last) = (Vec::new(), Vec::new());
        insert_new(starting, categories, &mut first);
        if let Some(literal) = program.lexicon.literal(arc.headword).filter(|_| !arc.analysed) {
            insert_new(starting, &[program.categories.len() as u32], &mut Vec::new());
            insert_new(starting, &literal.begins, &mut first);
            insert_new(ending, &literal.follows, &mut last);
        }
        while let Some(id) = first.pop() {
            let neighbours = &program.categories[id as usize].neighbours;
            insert_new(starting, &neighbours.begins, &mut first);
            insert_new(ending, &neighbours.follows, &mut last);
        }
        while let Some(id) = last.pop() {
            insert_new(ending, &program.categories[id as usize].right_corners, &mut last);
        }
        let only_gaps = if self.sight == Sight::Nothing { 0 } else { self.gaps & !starting[0] };
        let common = if self.sight == Sight::Everything { width } else { 2 * width };
        (0..common).for_each(|index| self.sets[offset + index] |= self.sets[index]);
        self.last_sets(only_gaps)
    }

    fn unite(&mut self, arcs: Range<usize>) -> Lookahead {
        let offset = self.sets.len();
        self.sets.resize(offset + 2 * self.width, 0);
        let mut only_gaps = self.gaps;
        for word in self.of_arcs[arcs].iter().map(|&index| &self.words[index as usize]) {
            only_gaps &= word.next.only_gaps;
            (0..2 * self.width)
                .for_each(|i| self.sets[offset + i] |= self.sets[word.next.offset as usize + i]);
        }
        self.last_sets(only_gaps)
    }

    fn last_sets(&self, only_gaps: u64) -> Lookahead {
        let offset = self.sets.len() - 2 * self.width;
        let fold = |start: usize| self.sets[start..start + self.width].iter().fold(0, |all, word| all | word);
        Lookahead {
            offset: offset as u32,
            first: self.sets[offset],
            only_gaps,
            folded: if self.sight == Sight::Everything {
                [fold(offset), fold(offset + self.width)]
            } else {
                [u64::MAX; 2]
            },
        }
    }

    /// Whether the category can end before the word, where the folded set cannot tell.
    #[inline]
    pub fn may_end(&self, next: &Lookahead, category: CategoryId) -> bool {
        self.width == 1
            || self.sets[next.offset as usize + self.width + category as usize / 64] >> (category % 64) & 1
                != 0
    }
}

/// Adds the categories to the set, and lists those that it did not have.
#[inline]
fn insert_new(set: &mut [u64], categories: &[CategoryId], new: &mut Vec<CategoryId>) {
    for &id in categories {
        let (block, bit) = (&mut set[id as usize / 64], 1 << (id % 64));
        if *block & bit == 0 {
            *block |= bit;
            new.push(id);
        }
    }
}
