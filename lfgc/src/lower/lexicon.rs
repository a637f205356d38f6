//! Lowers the entries. Those that differ only in the name of their predicate share a frame.

use super::Lowering;
use crate::expanded::{self, Like};
use lfg_runtime::program::{Base, Entry, OWN_NAME, Schema, Symbol, each_form_name};
use lfg_runtime::wire::Wire;
use lfg_runtime::words::Vocabulary;
use rustc_hash::{FxHashMap, FxHashSet};

/// The schemata of an entry, lowered.
#[derive(Clone, Copy)]
struct Frame {
    index: u32,
    /// The name of its first semantic form, which the frame leaves open.
    name: Symbol,
    has_controllee: bool,
}

#[derive(Default)]
struct Frames {
    by_bytes: FxHashMap<Vec<u8>, u32>,
    /// For the entries that share their schemata with a model; `None` if the name stands elsewhere in them too.
    by_model: FxHashMap<u32, Option<Frame>>,
}

impl Lowering<'_> {
    /// Gives the index in the grammar of each entry that is kept.
    pub(super) fn lexicon(&mut self) -> Vec<u32> {
        let entries = &self.grammar.entries;
        let mut order: Vec<(u32, u32)> =
            entries.iter().map(|entry| self.headword(entry.headword, entry.analysed)).zip(0..).collect();
        order.sort_unstable();
        let (mut kept, mut frames, mut seen) = (Vec::new(), Frames::default(), FxHashSet::default());
        self.program.lexicon.entries.reserve_exact(entries.len());
        for homographs in order.chunk_by(|one, other| one.0 == other.0) {
            self.program.lexicon.starts.resize(homographs[0].0 as usize + 1, kept.len() as u32);
            seen.clear();
            for &(_, index) in homographs {
                let entry = &entries[index as usize];
                let is_alike = |&(_, other): &(u32, u32)| {
                    other != index && entries[other as usize].category == entry.category
                };
                let is_ambiguous = homographs.len() > 8 || homographs.iter().any(is_alike);
                if !is_ambiguous || seen.insert((entry.category, entry.analysed, entry.written())) {
                    self.program.devices.choices |= is_ambiguous;
                    self.add_entry(entry, &mut frames);
                    kept.push(index);
                }
            }
        }
        self.program.lexicon.starts.resize(self.headwords.len() + 1, kept.len() as u32);
        let (headwords, uses) = (std::mem::take(&mut self.headwords), std::mem::take(&mut self.uses));
        self.program.vocabulary =
            Vocabulary::new(headwords, uses, self.grammar.conventions, self.grammar.morphology.clone());
        kept
    }

    fn add_entry(&mut self, entry: &expanded::Entry, frames: &mut Frames) {
        let category = self.category(entry.category);
        let model = entry.like.map_or(entry, |like| &self.grammar.entries[like.model as usize]);
        let shared = entry.like.and_then(|like| {
            let known = frames.by_model.get(&like.model).copied();
            let frame = known.unwrap_or_else(|| self.shared_frame(model, like, frames));
            frames.by_model.insert(like.model, frame);
            frame.map(|frame| Frame { name: like.predicate.unwrap_or(frame.name), ..frame })
        });
        let frame = shared.unwrap_or_else(|| {
            let home = self.origin(model.span);
            let schemata = self.schemata(&entry.written(), home);
            self.frame(schemata, None, frames)
        });
        if frame.has_controllee && !self.lexical_gaps.contains(&category) {
            self.lexical_gaps.push(category);
        }
        self.program.categories[category as usize].has_entries = true;
        let (analysed, origin) = (entry.analysed, self.origin(entry.span));
        self.program.lexicon.entries.push(Entry {
            category,
            analysed,
            origin,
            frame: frame.index,
            name: frame.name,
        });
    }

    fn shared_frame(&mut self, model: &expanded::Entry, like: Like, frames: &mut Frames) -> Option<Frame> {
        let home = self.origin(model.span);
        self.mentions.stems = 0;
        let mut schemata = self.schemata(&model.schemata, home);
        let mut stems = 0;
        each_form_name(&mut schemata, &mut |name| stems += u32::from(*name == Base::Stem));
        match like.predicate {
            None => Some(self.frame(schemata, None, frames)),
            Some(_) => (stems == self.mentions.stems).then(|| self.frame(schemata, Some(Base::Stem), frames)),
        }
    }

    /// The frame of the schemata, which leaves this name open; by default, the first that is an atom.
    fn frame(&mut self, mut schemata: Vec<Schema>, mut open: Option<Base>, frames: &mut Frames) -> Frame {
        each_form_name(&mut schemata, &mut |name| {
            if open.is_none() && matches!(name, Base::Atom(_)) {
                open = Some(name.clone());
            }
            if open.as_ref() == Some(name) {
                *name = Base::Atom(OWN_NAME);
            }
        });
        let (lexicon, mut bytes) = (&mut self.program.lexicon, Vec::new());
        schemata.put(&mut bytes);
        let index = *frames.by_bytes.entry(bytes).or_insert_with_key(|bytes| {
            lexicon.frames.push(lexicon.schemata.len() as u32);
            lexicon.schemata.extend(bytes);
            lexicon.frames.len() as u32 - 1
        });
        let name = if let Some(Base::Atom(name)) = open { name } else { 0 };
        Frame { index, name, has_controllee: std::mem::take(&mut self.mentions).has_controllee }
    }
}
