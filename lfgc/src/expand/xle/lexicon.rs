//! Merging the entries of one headword across LEXICON sections.

use super::soften;
use crate::diagnostic::{Problem, Span};
use crate::expand::expander::{Expander, Scope};
use crate::expanded::{Entry, Grammar, Models, Name};
use crate::syntax::ast::{self, Edit, Statement};
use crate::syntax::{Section, SectionKind};
use crate::visit;
use rustc_hash::FxHashMap;
use std::ops::Range;

/// What an entry does to the subentries of lower rank.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Edits {
    by_category: Vec<(Name, Edit)>,
    keeps_others: bool,
    /// It has no sign of editing, so it hides all the rest.
    is_plain: bool,
}

impl Edits {
    fn keeps(&self, category: Name) -> bool {
        let edit = self.by_category.iter().find(|(edited, _)| *edited == category);
        edit.map_or(self.keeps_others, |(_, edit)| matches!(edit, Edit::Add | Edit::Keep))
    }
}

/// An entry as it is written.
struct Written {
    /// Its headword's place among the headwords.
    rank: u32,
    /// The index of its section, and its index there.
    piece: (u32, u32),
    /// Indices into the lists of [`Lexicon`].
    edits: u32,
    subentries: Range<u32>,
}

#[derive(Default)]
struct Lexicon {
    written: Vec<Written>,
    headwords: Vec<Name>,
    /// By name, the rank of the headword plus 1.
    ranks: Vec<u32>,
    /// Each with its category as written, without `_BASE`.
    subentries: Vec<(Name, Entry)>,
    edits: Vec<Edits>,
    edits_index: FxHashMap<Edits, u32>,
}

pub(super) fn read(sections: &[&Section], expander: &mut Expander<'_, '_>, grammar: &mut Grammar) {
    let (has_analyser, mut lexicon) = (grammar.has_analyser(), Lexicon::default());
    for (section, number) in sections.iter().zip(0..) {
        for (&piece, index) in section.pieces.iter().zip(0..) {
            let before = expander.reader.problems.len();
            let statement = expander.reader.statement(piece, Some(SectionKind::Lexicon));
            let Some(Statement::Entry(entry)) = statement else {
                soften(&mut expander.reader.problems[before..], "so the entry is left out");
                continue;
            };
            soften(&mut expander.reader.problems[before..], "and is assumed");
            // Without an analyser, most of a large lexicon may be out of reach, and is not worth writing out.
            let text = expander.text(entry.headword);
            if text.eq_ignore_ascii_case("-Lunknown") {
                let message = "`-Lunknown` is not supported, and has no effect; use `-unknown`";
                expander.reader.problems.push(Problem::warning(piece.span, message));
                continue;
            }
            let stems = has_analyser
                || text.contains(' ')
                || grammar.morphology.multiword_tag.as_deref() == Some(text);
            lexicon.add(entry, stems, (number, index), expander, &mut grammar.models);
            soften(&mut expander.reader.problems[before..], "so the subentry is left out");
        }
    }
    lexicon.merge(sections, expander, grammar);
}

impl Lexicon {
    fn add(
        &mut self,
        entry: ast::Entry,
        stems: bool,
        piece: (u32, u32),
        expander: &mut Expander<'_, '_>,
        models: &mut Models,
    ) {
        let ast::Entry { headword, subentries, keeps_others } = entry;
        let is_plain = keeps_others.is_none() && subentries.iter().all(|subentry| subentry.edit.is_none());
        let mut edits =
            Edits { by_category: Vec::new(), keeps_others: keeps_others.unwrap_or(!is_plain), is_plain };
        let start = self.subentries.len() as u32;
        for mut subentry in subentries {
            let Some(category) = expander.category(&subentry.category, &Scope::TOP) else { continue };
            edits.by_category.extend(subentry.edit.map(|edit| (category, edit)));
            if !matches!(subentry.edit, Some(Edit::Remove | Edit::Keep)) && (stems || !subentry.analysed) {
                let faults = expander.faults;
                let entry =
                    expander.entry(headword, &mut subentry, models).filter(|_| expander.faults == faults);
                self.subentries.extend(entry.map(|entry| (category, entry)));
            }
        }
        let edits = *self.edits_index.entry(edits).or_insert_with_key(|edits| {
            self.edits.push(edits.clone());
            self.edits.len() as u32 - 1
        });
        self.ranks.resize(self.ranks.len().max(headword as usize + 1), 0);
        if self.ranks[headword as usize] == 0 {
            self.headwords.push(headword);
            self.ranks[headword as usize] = self.headwords.len() as u32;
        }
        let (rank, subentries) = (self.ranks[headword as usize] - 1, start..self.subentries.len() as u32);
        self.written.push(Written { rank, piece, edits, subentries });
    }

    fn merge(mut self, sections: &[&Section], expander: &mut Expander<'_, '_>, grammar: &mut Grammar) {
        self.written.sort_unstable_by_key(|it| (it.rank, it.piece));
        let all = || self.written.chunk_by(|one, next| one.rank == next.rank);
        let headword = |entries: &[Written]| self.headwords[entries[0].rank as usize];
        let unknown = expander.reader.names.find("-unknown");
        let defaults: Vec<_> = all()
            .filter(|entries| Some(headword(entries)) == unknown)
            .flat_map(|entries| self.remaining(entries))
            .map(|(category, entry)| {
                (category, entry, visit::size(&grammar.models.get(entry.model).schemata))
            })
            .collect();
        for entries in all() {
            let (name, edits) = (headword(entries), entries.iter().map(|it| &self.edits[it.edits as usize]));
            for pair in entries.windows(2).filter(|pair| self.edits[pair[1].edits as usize].is_plain) {
                warn_if_hidden(name, [&pair[0], &pair[1]].map(|it| it.place(sections)), expander);
            }
            grammar.entries.extend(self.remaining(entries).into_iter().map(|(_, entry)| entry));
            // `-unknown` ranks below all of them.
            let is_kept = |category| edits.clone().all(|edits| edits.keeps(category));
            for (_, entry, size) in defaults.iter().filter(|(category, ..)| is_kept(*category)) {
                if !matches!(expander.text(name), "-unknown" | "-token")
                    && expander.spend_time(*size, entry.span(), &Scope::TOP).is_some()
                {
                    grammar.entries.push(entry.with_headword(name));
                }
            }
        }
    }

    /// The subentries that are left when the entries of one headword have edited each other.
    fn remaining(&self, entries: &[Written]) -> Vec<(Name, Entry)> {
        let mut remaining: Vec<(Name, Entry)> = Vec::new();
        for Written { edits, subentries, .. } in entries {
            let edits = &self.edits[*edits as usize];
            let removes = |(_, edit): &(Name, Edit)| matches!(edit, Edit::Replace | Edit::Remove);
            if !edits.keeps_others || edits.by_category.iter().any(removes) {
                remaining.retain(|(category, _)| edits.keeps(*category));
            }
            remaining.extend(&self.subentries[subentries.start as usize..subentries.end as usize]);
        }
        remaining
    }
}

impl Written {
    fn place<'s>(&self, sections: &[&'s Section]) -> (&'s [String; 2], Span) {
        let section = sections[self.piece.0 as usize];
        (&section.name, section.pieces[self.piece.1 as usize].span)
    }
}

/// For a plain entry, and the one before it.
fn warn_if_hidden(
    headword: Name,
    [earlier, later]: [(&[String; 2], Span); 2],
    expander: &mut Expander<'_, '_>,
) {
    if earlier.0 == later.0 {
        let message = format!(
            "{} has a second entry, which hides the first; join them with `;`, or end this one with `; ETC.`",
            expander.quoted(headword)
        );
        expander
            .reader
            .problems
            .push(Problem::warning(later.1, message).note(earlier.1, "this one is hidden"));
    }
}
