//! What the chart needs of each word: its entries as constituents, and its lookahead sets.

use super::steps::{ENTRY, Steps};
use crate::program::{CategoryId, Program, Symbol};
use crate::words::{Lattice, WordArc};
use rustc_hash::FxHashMap;
use std::ops::Range;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Word {
    /// A range of successors.
    pub readings: (u32, u32),
    pub next: Lookahead,
    has_idle_attributes: bool,
    /// It lacks readings, because an entry touched something.
    is_spoilt: bool,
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
    /// The word of each arc of the sentence.
    pub of_arcs: Vec<Word>,
    pub positions: Vec<Position>,
    pub sets: Vec<u64>,
    /// The length of `sets` without those that were made for this sentence alone.
    lasting_sets: usize,
    /// The 64-bit words in one set.
    width: usize,
    has_foresight: bool,
    /// Those of the first 64 categories that are empty only as gaps.
    gaps: u64,
    /// What can start and end at the end of the sentence, and what can start anywhere.
    at_end: Lookahead,
    words: Vec<Word>,
    /// Indices into `words`, from 1: by headword for plain tokens, and by key for the rest.
    plain: Vec<u32>,
    others: FxHashMap<Key, u32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Key {
    headword: u32,
    analysed: bool,
    stem: Option<Symbol>,
    /// A bit for each of its idle attributes that no other word of the sentence has.
    alone: u64,
}

impl Words {
    /// Without foresight, any edge or constituent may end before any word.
    pub fn new(program: &Program, has_foresight: bool) -> Words {
        let width = program.lookahead_bits().div_ceil(64);
        let mut words = Words {
            width,
            has_foresight,
            plain: vec![0; program.vocabulary.headwords.len()],
            ..Words::default()
        };
        words.sets = [vec![0; width], vec![u64::MAX; width]].concat();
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
        self.sets.capacity() * 8 + self.words.capacity() * size_of::<Word>() + self.others.capacity() * 24
    }

    pub fn flush(&mut self) {
        (self.words, self.others) = Default::default();
        self.plain.fill(0);
        self.lasting_sets = 2 * self.width;
        self.sets.truncate(self.lasting_sets);
        self.sets.shrink_to_fit();
    }

    /// Forgets the words with a stale reading.
    pub fn forget(&mut self, steps: &Steps, stale: &[bool]) {
        let is_stale = |word: &Word| {
            let readings = &steps.successors[word.readings.0 as usize..word.readings.1 as usize];
            word.is_spoilt || readings.iter().any(|reading| stale[reading.summary as usize])
        };
        let is_stale: Vec<bool> = [false].into_iter().chain(self.words.iter().map(is_stale)).collect();
        self.plain.iter_mut().filter(|index| is_stale[**index as usize]).for_each(|index| *index = 0);
        self.others.retain(|_, index| !is_stale[*index as usize]);
    }

    /// Looks up each arc.
    pub fn read(&mut self, program: &Program, lattice: &Lattice, steps: &mut Steps) {
        self.sets.truncate(self.lasting_sets);
        self.of_arcs.clear();
        let mut has_idle_attributes = false;
        for arc in &lattice.arcs {
            let word = match self.plain[arc.headword as usize] {
                index @ 1.. if !arc.analysed && arc.stem.is_none() => self.words[index as usize - 1],
                _ => self.look_up(program, lattice, arc, 0, steps),
            };
            has_idle_attributes |= word.has_idle_attributes;
            self.of_arcs.push(word);
        }
        if has_idle_attributes {
            self.drop_idle_attributes(program, lattice, steps);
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
                1 => self.of_arcs[start].next,
                _ => self.unite(start..end),
            };
            self.positions.push(Position { next, arcs: (start as u32, end as u32), entries: (0, 0) });
        }
    }

    /// Choices that differ only in attributes which no other word of the sentence has then pack.
    fn drop_idle_attributes(&mut self, program: &Program, lattice: &Lattice, steps: &mut Steps) {
        let idle = |arc: &WordArc| program.lexicon.idle_attributes(arc.headword);
        let mut uses: FxHashMap<Symbol, u32> = FxHashMap::default();
        lattice.arcs.iter().flat_map(idle).for_each(|attribute| *uses.entry(attribute).or_default() += 1);
        for (index, arc) in lattice.arcs.iter().enumerate() {
            let bits = idle(arc).zip(0..64).map(|(attribute, bit)| u64::from(uses[&attribute] == 1) << bit);
            if let alone @ 1.. = bits.sum() {
                self.of_arcs[index] = self.look_up(program, lattice, arc, alone, steps);
            }
        }
    }

    fn look_up(
        &mut self,
        program: &Program,
        lattice: &Lattice,
        arc: &WordArc,
        alone: u64,
        steps: &mut Steps,
    ) -> Word {
        let stem = arc.stem.map(|stem| steps.solver.intern(&lattice.stems[stem as usize]));
        let key = Key { headword: arc.headword, analysed: arc.analysed, stem, alone };
        let is_plain = alone == 0 && !arc.analysed && stem.is_none();
        let known = if is_plain {
            self.plain[arc.headword as usize]
        } else {
            self.others.get(&key).map_or(0, |&i| i)
        };
        if known > 0 {
            return self.words[known as usize - 1];
        }
        let word = self.make(program, key, steps);
        self.words.push(word);
        match is_plain {
            true => self.plain[arc.headword as usize] = self.words.len() as u32,
            false => drop(self.others.insert(key, self.words.len() as u32)),
        }
        word
    }

    fn make(&mut self, program: &Program, key: Key, steps: &mut Steps) -> Word {
        let (lexicon, start) = (&program.lexicon, steps.successors.len() as u32);
        let headword = program.vocabulary.headwords.get(key.headword);
        steps.solver.stem = key.stem.unwrap_or_else(|| steps.solver.intern(headword));
        let (mut first, touched) = (Vec::new(), steps.touched.len());
        for index in lexicon.entries_of(key.headword) {
            let entry = &lexicon.entries[index as usize];
            if entry.analysed == key.analysed {
                let schemata = lexicon.schemata_of(entry);
                first.push(entry.category);
                steps.each_choice(|steps| {
                    steps.solver.begin()?;
                    steps.solver.add_entry(program, &schemata)?;
                    steps.solver.settle()?;
                    let idle = lexicon.idle_attributes(key.headword).zip(0..64);
                    steps.solver.drop_attributes(
                        idle.filter(|(_, bit)| key.alone >> bit & 1 != 0).map(|pair| pair.0),
                    );
                    steps.complete(program, entry.category, ENTRY | index)
                });
            }
        }
        let readings = (start, steps.successors.len() as u32);
        steps.successors[start as usize..].sort_by_key(|reading| (reading.label, reading.summary));
        let has_idle_attributes = lexicon.idle_attributes(key.headword).next().is_some();
        Word {
            readings,
            next: self.look_ahead(program, key, &first),
            has_idle_attributes,
            is_spoilt: steps.touched.len() > touched,
        }
    }

    /// The link relation, worked out for one word from the categories of its entries.
    fn look_ahead(&mut self, program: &Program, key: Key, categories: &[CategoryId]) -> Lookahead {
        let (offset, width) = (self.sets.len(), self.width);
        self.sets.resize(offset + 2 * width, 0);
        let (starting, ending) = self.sets[offset..].split_at_mut(width);
        let (mut first, mut last) = (Vec::new(), Vec::new());
        insert_new(starting, categories, &mut first);
        if let Some(literal) = program.lexicon.literal(key.headword).filter(|_| !key.analysed) {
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
        let only_gaps = self.gaps & !starting[0];
        let common = if self.has_foresight { width } else { 2 * width };
        (0..common).for_each(|index| self.sets[offset + index] |= self.sets[index]);
        self.last_sets(only_gaps)
    }

    fn unite(&mut self, arcs: Range<usize>) -> Lookahead {
        let offset = self.sets.len();
        self.sets.resize(offset + 2 * self.width, 0);
        let mut only_gaps = self.gaps;
        for word in &self.of_arcs[arcs] {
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
            folded: if self.has_foresight {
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
