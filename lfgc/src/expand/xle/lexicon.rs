//! Merging the entries of one headword across LEXICON sections.

use super::soften;
use crate::diagnostic::{Problem, Span};
use crate::expand::expander::{Expander, Scope};
use crate::expanded::{Entry, Grammar, Name};
use crate::syntax::ast::{self, Edit, Statement};
use crate::syntax::{Section, SectionKind};
use crate::visit;
use rustc_hash::FxHashMap;

/// What an entry does to the subentries of lower rank.
struct Edits {
    by_category: Vec<(Name, Edit)>,
    keeps_others: bool,
}

impl Edits {
    fn keeps(&self, category: Name) -> bool {
        let edit = self.by_category.iter().find(|(edited, _)| *edited == category);
        edit.map_or(self.keeps_others, |(_, edit)| matches!(edit, Edit::Add | Edit::Keep))
    }
}

struct Headword<'c> {
    name: Name,
    /// Each with its category as written, without `_BASE`.
    subentries: Vec<(Name, Entry)>,
    /// Every edit so far, for `-unknown` ranks below them all; `None` once a plain entry has hidden it.
    edits: Option<Vec<Edits>>,
    latest: Option<(&'c [String; 2], Span)>,
}

pub(super) fn read(sections: &[&Section], expander: &mut Expander<'_, '_>, grammar: &mut Grammar) {
    let has_analyser = grammar.has_analyser();
    let (mut headwords, mut index) = (Vec::new(), FxHashMap::default());
    for section in sections {
        for &piece in &section.pieces {
            let before = expander.reader.problems.len();
            let statement = expander.reader.statement(piece, Some(SectionKind::Lexicon));
            let Some(Statement::Entry(entry)) = statement else {
                soften(&mut expander.reader.problems[before..], "so the entry is left out");
                continue;
            };
            soften(&mut expander.reader.problems[before..], "and is assumed");
            let at = *index.entry(entry.headword).or_insert_with(|| {
                headwords.push(Headword {
                    name: entry.headword,
                    subentries: Vec::new(),
                    edits: Some(Vec::new()),
                    latest: None,
                });
                headwords.len() - 1
            });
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
            headwords[at].merge(&entry, stems, (&section.name, piece.span), expander);
            soften(&mut expander.reader.problems[before..], "so the subentry is left out");
        }
    }
    let unknown = expander.reader.names.find("-unknown").and_then(|name| index.get(&name));
    let defaults = unknown.iter().flat_map(|&&at| &headwords[at].subentries);
    let defaults: Vec<_> =
        defaults.map(|(category, entry)| (*category, entry.clone(), visit::size(&entry.schemata))).collect();

    for Headword { name, subentries, edits, .. } in headwords {
        grammar.entries.extend(subentries.into_iter().map(|(_, entry)| entry));
        let Some(edits) = edits.filter(|_| !matches!(expander.text(name), "-unknown" | "-token")) else {
            continue;
        };
        for (_, entry, size) in
            defaults.iter().filter(|(category, ..)| edits.iter().all(|edits| edits.keeps(*category)))
        {
            if expander.spend_time(*size, entry.span, &Scope::TOP).is_some() {
                grammar.entries.push(Entry { headword: name, ..entry.clone() });
            }
        }
    }
}

impl<'c> Headword<'c> {
    fn merge(
        &mut self,
        entry: &ast::Entry,
        stems: bool,
        (section, span): (&'c [String; 2], Span),
        expander: &mut Expander<'_, '_>,
    ) {
        let is_edit =
            entry.keeps_others.is_some() || entry.subentries.iter().any(|subentry| subentry.edit.is_some());
        let mut edits =
            Edits { by_category: Vec::new(), keeps_others: entry.keeps_others.unwrap_or(is_edit) };
        let mut added = Vec::with_capacity(entry.subentries.len());
        for subentry in &entry.subentries {
            let Some(category) = expander.category(&subentry.category, &Scope::TOP) else { continue };
            edits.by_category.extend(subentry.edit.map(|edit| (category, edit)));
            if !matches!(subentry.edit, Some(Edit::Remove | Edit::Keep)) && (stems || !subentry.analysed) {
                let faults = expander.faults;
                let entry = expander.subentry(self.name, subentry).filter(|_| expander.faults == faults);
                added.extend(entry.map(|entry| (category, entry)));
            }
        }
        if let Some((_, earlier)) =
            self.latest.replace((section, span)).filter(|(pool, _)| !is_edit && *pool == section)
        {
            let message = format!(
                "{} has a second entry, which hides the first; join them with `;`, or end this one with `; ETC.`",
                expander.quoted(self.name)
            );
            expander
                .reader
                .problems
                .push(Problem::warning(span, message).note(earlier, "this one is hidden"));
        }
        if !edits.keeps_others
            || edits.by_category.iter().any(|(_, edit)| matches!(edit, Edit::Replace | Edit::Remove))
        {
            self.subentries.retain(|(category, _)| edits.keeps(*category));
        }
        if self.subentries.is_empty() {
            self.subentries = added;
        } else {
            self.subentries.append(&mut added);
        }
        match &mut self.edits {
            Some(all) if is_edit => all.push(edits),
            all => *all = None,
        }
    }
}
