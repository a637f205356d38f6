//! Entries and their schemata, kept small: a lexicon may have millions.

use super::packing::{pack, unpack};
use super::schemata::{Base, Name, Schema, SchemaKind};
use crate::diagnostic::Span;
use std::borrow::Cow;

/// One subentry.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    pub headword: Name,
    /// With `_BASE` already added when `analysed`.
    pub category: Name,
    /// For a stem or tag from the analyser, not for a token.
    pub analysed: bool,
    /// Its schemata, in [`Models`].
    pub model: u32,
    predicate: Name,
    /// The file, start and end.
    place: [u32; 3],
}

const NO_PREDICATE: Name = Name::MAX;

impl Entry {
    pub fn new(headword: Name, category: Name, analysed: bool, model: u32, span: Span) -> Entry {
        let place = [span.file, span.start, span.end];
        Entry { headword, category, analysed, model, predicate: NO_PREDICATE, place }
    }

    pub fn with_headword(self, headword: Name) -> Entry {
        Entry { headword, ..self }
    }

    /// Another entry with the same category and model.
    pub fn like(self, headword: Name, predicate: Option<Name>, span: Span) -> Entry {
        let entry = Entry::new(headword, self.category, self.analysed, self.model, span);
        Entry { predicate: predicate.unwrap_or(NO_PREDICATE), ..entry }
    }

    /// The atom that each [`Base::Stem`] in its model stands for, always as the name of a semantic form that is
    /// a side of a relation. For `None`, the model is as it was written.
    pub fn predicate(&self) -> Option<Name> {
        (self.predicate != NO_PREDICATE).then_some(self.predicate)
    }

    pub fn span(&self) -> Span {
        let [file, start, end] = self.place;
        Span { file, start, end, call: 0 }
    }
}

/// The schemata of one entry, or of several that differ at most in their headword and their predicate's name.
#[derive(Clone, Debug)]
pub(crate) struct Model {
    pub schemata: Vec<Schema>,
    /// The first such entry. A schema on one of its lines stands for one on that line of each other.
    pub span: Span,
}

/// So many models are held ready for use. Any more are packed, in a tenth of the room.
const UNPACKED: usize = 10_000;

#[derive(Clone, Debug, Default)]
pub(crate) struct Models {
    unpacked: Vec<Model>,
    packed: Vec<u8>,
    starts: Vec<usize>,
}

impl Models {
    pub fn len(&self) -> usize {
        self.unpacked.len() + self.starts.len()
    }

    /// Whether there are more than a lexicon that is written by hand has.
    pub fn are_many(&self) -> bool {
        self.unpacked.len() == UNPACKED
    }

    pub fn add(&mut self, mut model: Model) -> u32 {
        if self.are_many() {
            self.starts.push(self.packed.len());
            pack(model.schemata, model.span, &mut self.packed);
        } else {
            model.schemata.shrink_to_fit();
            self.unpacked.push(model);
        }
        self.len() as u32 - 1
    }

    pub fn get(&self, model: u32) -> Cow<'_, Model> {
        match (model as usize).checked_sub(self.unpacked.len()) {
            None => Cow::Borrowed(&self.unpacked[model as usize]),
            Some(index) => {
                let (schemata, span) = unpack(&self.packed[self.starts[index]..]);
                Cow::Owned(Model { schemata, span })
            }
        }
    }

    pub fn change_all(&mut self, mut change: impl FnMut(&mut Vec<Schema>)) {
        self.unpacked.iter_mut().for_each(|model| change(&mut model.schemata));
        let old = std::mem::take(&mut self.packed);
        for start in &mut self.starts {
            let (mut schemata, span) = unpack(&old[*start..]);
            change(&mut schemata);
            *start = self.packed.len();
            pack(schemata, span, &mut self.packed);
        }
    }

    /// An entry's schemata, with the name of its own predicate.
    pub fn written(&self, entry: &Entry) -> Cow<'_, [Schema]> {
        let mut schemata = match self.get(entry.model) {
            Cow::Borrowed(model) => Cow::Borrowed(&model.schemata[..]),
            Cow::Owned(model) => Cow::Owned(model.schemata),
        };
        if let Some(predicate) = entry.predicate() {
            Model::open_names(schemata.to_mut(), &mut |name| *name = Base::Atom(predicate));
        }
        schemata
    }
}

impl Model {
    /// Each place that [`Entry::predicate`] fills.
    pub fn open_names(schemata: &mut [Schema], visit: &mut impl FnMut(&mut Base)) {
        Schema::each_mut(schemata, &mut |schema| {
            let SchemaKind::Relation(_, left, right) = &mut schema.kind else { return };
            for side in [left, right] {
                if let Base::Form(form) = &mut side.base
                    && form.name == Base::Stem
                {
                    visit(&mut form.name);
                }
            }
        });
    }
}
