//! Lowers the entries, and finds the attributes that only entries ever assign.

use super::Lowering;
use crate::expanded::{self, Base, Name, Relation, Schema, SchemaKind, Step};
use lfg_runtime::program::Entry;
use lfg_runtime::wire::Wire;
use lfg_runtime::words::Vocabulary;
use rustc_hash::{FxHashMap, FxHashSet};

/// How entries assign atoms along the paths that start with one attribute.
#[derive(Default)]
struct Assignments {
    count: u32,
    /// Some word has a choice between assigning it one way and another.
    is_chosen: bool,
    headwords: Vec<u32>,
}

impl Lowering<'_> {
    /// Gives the index in the grammar of each entry that is kept.
    pub(super) fn lexicon(&mut self) -> Vec<u32> {
        let entries = &self.grammar.entries;
        let mut order: Vec<(u32, u32)> =
            entries.iter().map(|entry| self.headword(entry.headword, entry.analysed)).zip(0..).collect();
        order.sort_unstable();
        let (mut kept, mut assignments, mut seen) = (Vec::new(), FxHashMap::default(), FxHashSet::default());
        for homographs in order.chunk_by(|one, other| one.0 == other.0) {
            let (headword, is_ambiguous) = (homographs[0].0, homographs.len() > 1);
            self.program.lexicon.starts.resize(headword as usize + 1, kept.len() as u32);
            seen.clear();
            for &(_, index) in homographs {
                let entry = &entries[index as usize];
                if !is_ambiguous || seen.insert((entry.category, entry.analysed, entry.written())) {
                    self.add_entry(entry);
                    note_assignments(&entry.schemata, headword, is_ambiguous, &mut assignments);
                    kept.push(index);
                }
            }
        }
        self.program.lexicon.starts.resize(self.headwords.len() + 1, kept.len() as u32);
        self.find_idle_attributes(assignments);
        let (headwords, uses) = (std::mem::take(&mut self.headwords), std::mem::take(&mut self.uses));
        self.program.vocabulary =
            Vocabulary::new(headwords, uses, self.grammar.conventions, self.grammar.morphology.clone());
        kept
    }

    fn add_entry(&mut self, entry: &expanded::Entry) {
        let (category, origin) = (self.category(entry.category), self.origin(entry.span));
        let home =
            entry.like.map_or(origin, |like| self.origin(self.grammar.entries[like.model as usize].span));
        let schemata = self.schemata(&entry.written(), home);
        self.lexical_gaps.extend(std::mem::take(&mut self.mentions).has_controllee.then_some(category));
        self.program.categories[category as usize].has_entries = true;
        let lexicon = &mut self.program.lexicon;
        lexicon.entries.push(Entry {
            category,
            analysed: entry.analysed,
            origin,
            offset: lexicon.schemata.len() as u32,
        });
        schemata.put(&mut lexicon.schemata);
    }

    /// Nothing looks at such an attribute, unless two words of a sentence both assign it.
    fn find_idle_attributes(&mut self, assignments: FxHashMap<Name, Assignments>) {
        let (survey, program) = (&self.survey, &mut self.program);
        // An atom that is made while parsing could name any attribute.
        if survey.names_attributes && survey.has_new_atoms {
            return;
        }
        for (name, found) in assignments {
            let is_governable = self.grammar.governable.as_ref().is_some_and(|all| all.contains(&name));
            let may_be_named = survey.names_attributes && survey.is_atom(name);
            if found.is_chosen
                && found.count == survey.uses(name)
                && name != program.known.pred
                && !is_governable
                && !may_be_named
            {
                program.lexicon.idle.extend(found.headwords.iter().map(|&headword| (headword, name)));
            }
        }
        program.lexicon.idle.sort_unstable();
    }
}

fn note_assignments(
    schemata: &[Schema],
    headword: u32,
    is_chosen: bool,
    all: &mut FxHashMap<Name, Assignments>,
) {
    for schema in schemata {
        match &schema.kind {
            SchemaKind::Or(disjuncts) => {
                disjuncts.iter().for_each(|disjunct| {
                    lfg_runtime::deep(|| note_assignments(disjunct, headword, true, all))
                });
            }
            SchemaKind::Relation(Relation::Define, left, right)
                if left.base == Base::Up && matches!(right.base, Base::Atom(_)) =>
            {
                let is_plain = left.path.iter().all(|step| matches!(step, Step::Attribute(_)));
                if let (Some(&Step::Attribute(first)), true) = (left.path.first(), is_plain) {
                    let found = all.entry(first).or_default();
                    (found.count, found.is_chosen) = (found.count + 1, found.is_chosen || is_chosen);
                    if found.headwords.last() != Some(&headword) {
                        found.headwords.push(headword);
                    }
                }
            }
            _ => {}
        }
    }
}
