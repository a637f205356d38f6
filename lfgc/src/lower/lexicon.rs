//! Lowers the entries. Those that differ only in the name of their predicate share a frame.

use super::Lowering;
use super::functions::define;
use crate::diagnostic::Span;
use crate::expanded::{self, Model};
use hashbrown::HashTable;
use lfg_runtime::program::{
    Base, Entry, Lexicon, OWN_NAME, Origin, Schema, SchemaKind, Symbol, each_form_name,
};
use lfg_runtime::wire::Wire;
use lfg_runtime::words::Vocabulary;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use std::hash::BuildHasher;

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
    /// The lexicon's frames, by their bytes.
    by_bytes: HashTable<u32>,
    /// For the models of several entries; `None` if the predicate's name stands elsewhere in them too.
    by_model: FxHashMap<u32, Option<Frame>>,
    /// How many entries each model has, up to 255.
    uses: Vec<u8>,
}

impl Lowering<'_> {
    /// Gives the index in the grammar of each entry that is kept.
    pub(super) fn lexicon(&mut self) -> Vec<u32> {
        let (entries, models) = (&self.grammar.entries, &self.grammar.models);
        self.uses.reserve(entries.len());
        self.program.lexicon.symbols.reserve(entries.len());
        let mut order: Vec<(u32, u32)> =
            entries.iter().map(|entry| self.headword(entry.headword, entry.analysed)).zip(0..).collect();
        order.sort_unstable();
        let (mut kept, mut seen) = (Vec::with_capacity(entries.len()), FxHashSet::default());
        let mut frames = Frames { uses: vec![0; models.len()], ..Frames::default() };
        for entry in entries {
            let uses = &mut frames.uses[entry.model as usize];
            *uses = uses.saturating_add(1);
        }
        self.program.lexicon.entries.reserve_exact(entries.len());
        self.program.lexicon.starts.reserve_exact(self.headwords.len() + 1);
        for homographs in order.chunk_by(|one, other| one.0 == other.0) {
            self.program.lexicon.starts.resize(homographs[0].0 as usize + 1, kept.len() as u32);
            seen.clear();
            for &(_, index) in homographs {
                let entry = &entries[index as usize];
                let is_alike = |&(_, other): &(u32, u32)| {
                    other != index && entries[other as usize].category == entry.category
                };
                let is_ambiguous = homographs.len() > 8 || homographs.iter().any(is_alike);
                if !is_ambiguous || seen.insert((entry.category, entry.analysed, models.written(entry))) {
                    self.program.devices.choices |= is_ambiguous;
                    self.add_entry(entry, &mut frames);
                    kept.push(index);
                }
            }
        }
        drop((order, frames));
        self.program.lexicon.starts.resize(self.headwords.len() + 1, kept.len() as u32);
        let (headwords, uses) = (std::mem::take(&mut self.headwords), std::mem::take(&mut self.uses));
        self.program.vocabulary =
            Vocabulary::new(headwords, uses, self.grammar.conventions, self.grammar.morphology.clone());
        kept
    }

    fn add_entry(&mut self, entry: &expanded::Entry, frames: &mut Frames) {
        let (category, origin) = (self.category(entry.category), self.origin(entry.span()));
        // A frame names the line of each schema that is not on its entry's first.
        let has_own_lines = self.grammar.models.are_many() && entry.span().end > self.last_line.1.end;
        let shared = if has_own_lines { None } else { self.shared_frame(entry, frames) };
        let frame = shared.unwrap_or_else(|| self.own_frame(entry, origin, frames));
        if frame.has_controllee && !self.lexical_gaps.contains(&category) {
            self.lexical_gaps.push(category);
        }
        self.program.categories[category as usize].has_entries = true;
        self.program.lexicon.entries.push(Entry {
            category,
            analysed: entry.analysed,
            origin,
            frame: frame.index,
            name: frame.name,
        });
    }

    fn own_frame(&mut self, entry: &expanded::Entry, origin: Origin, frames: &mut Frames) -> Frame {
        let models = &self.grammar.models;
        let model = models.get(entry.model).span;
        let (home, last) = (self.origin(model), self.origin(Span { start: model.end, ..model }));
        let mut schemata = self.schemata(&models.written(entry), home);
        move_lines(&mut schemata, [home, last], origin);
        self.frame(schemata, None, frames)
    }

    fn shared_frame(&mut self, entry: &expanded::Entry, frames: &mut Frames) -> Option<Frame> {
        let frame = frames.by_model.get(&entry.model).copied().unwrap_or_else(|| {
            let model = self.grammar.models.get(entry.model);
            let frame = self.model_frame(&model, entry.predicate().is_some(), frames);
            if frames.uses[entry.model as usize] > 1 {
                frames.by_model.insert(entry.model, frame);
            }
            frame
        })?;
        Some(Frame { name: entry.predicate().unwrap_or(frame.name), ..frame })
    }

    fn model_frame(&mut self, model: &Model, is_open: bool, frames: &mut Frames) -> Option<Frame> {
        let home = self.origin(model.span);
        self.mentions.stems = 0;
        let mut schemata = self.schemata(&model.schemata, home);
        if !is_open {
            return Some(self.frame(schemata, None, frames));
        }
        let mut stems = 0;
        each_form_name(&mut schemata, &mut |name| stems += u32::from(*name == Base::Stem));
        (stems == self.mentions.stems).then(|| self.frame(schemata, Some(Base::Stem), frames))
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
        let Lexicon { frames: starts, schemata: bytes, .. } = &mut self.program.lexicon;
        let new = starts.len() as u32;
        starts.push(bytes.len() as u32);
        schemata.put(bytes);
        let frame = |index: u32| {
            let end = starts.get(index as usize + 1).map_or(bytes.len(), |&next| next as usize);
            &bytes[starts[index as usize] as usize..end]
        };
        let hash = |&index: &u32| FxBuildHasher.hash_one(frame(index));
        let index =
            *frames.by_bytes.entry(hash(&new), |&old| frame(old) == frame(new), hash).or_insert(new).get();
        if index != new {
            bytes.truncate(starts[new as usize] as usize);
            starts.pop();
        } else {
            self.defining_frames.push(define(&self.program, &schemata, &Base::Up));
        }
        let name = if let Some(Base::Atom(name)) = open { name } else { 0 };
        Frame { index, name, has_controllee: std::mem::take(&mut self.mentions).has_controllee }
    }
}

/// Moves the schemata on a model's lines to those of an entry that starts at `to`.
fn move_lines(schemata: &mut [Schema], [first, last]: [Origin; 2], to: Origin) {
    for Schema { kind, origin } in schemata {
        if origin.file == first.file && origin.line > first.line && origin.line <= last.line {
            *origin = Origin { line: to.line + (origin.line - first.line), ..to };
        }
        if let SchemaKind::Choose(disjuncts) = kind {
            lfg_runtime::deep(|| disjuncts.iter_mut().for_each(|it| move_lines(it, [first, last], to)));
        }
    }
}
