//! A lexicon repeats itself. Entries that differ at most in their predicate's name are expanded once and share
//! their schemata, and so is each template that entries call without arguments.

use super::expander::{Expander, Place, Scope};
use super::rewrite::Conjunction;
use crate::diagnostic::Span;
use crate::expanded::{Base, Entry, Grammar, Like, Name, Relation, Schema, SchemaKind};
use crate::syntax::ast::{self, Argument, Call, Fragment, Subentry, Term, TermKind};
use crate::visit;
use lfg_runtime::deep;
use rustc_hash::FxHashMap;

#[derive(Default)]
pub(super) struct Sharing {
    /// By a subentry's text without its predicate's name: the first such entry and its size, if it can be shared.
    models: FxHashMap<Box<str>, Option<(u32, usize)>>,
    key: String,
    /// What each template gave, and the steps that this took.
    templates: FxHashMap<Name, (Conjunction, u64)>,
    /// Set while an entry is expanded with a blank for its predicate's name. A problem then only ends the trial.
    pub is_trial: bool,
    pub in_form_name: bool,
}

impl Expander<'_, '_> {
    /// Adds a subentry of a native lexicon.
    pub fn add_entry(&mut self, headword: Name, mut subentry: Subentry, grammar: &mut Grammar) -> Option<()> {
        let analysed = grammar.has_analyser() && self.text(subentry.category.name).ends_with("_BASE");
        let (span, predicate) = (subentry.span, predicate(&subentry.schemata));
        if self.may_share() && !self.reader.text(span).contains('\n') {
            let mut key = std::mem::take(&mut self.sharing.key);
            let blank = predicate.map_or(span.part(span.range().len()..span.range().len()), |(.., at)| at);
            let before = Span { start: subentry.category.span.start, end: blank.start, ..span };
            key.clear();
            key.extend([self.reader.text(before), "\n", self.reader.text(Span { start: blank.end, ..span })]);
            let known = self.sharing.models.get(key.as_str()).copied();
            let model = known.unwrap_or_else(|| {
                let entry = self.model(headword, &mut subentry, predicate);
                let model =
                    entry.as_ref().map(|it| (grammar.entries.len() as u32, visit::size(&it.schemata)));
                grammar.entries.extend(entry);
                self.sharing.models.insert(key.as_str().into(), model);
                model
            });
            self.sharing.key = key;
            if let Some((model, size)) = model {
                if known.is_some() {
                    self.statement(span, |this| this.spend_time(size, span, &Scope::TOP))?;
                    grammar.entries.push(Entry { headword, span, ..grammar.entries[model as usize].clone() });
                }
                let entry = grammar.entries.last_mut()?;
                (entry.analysed, entry.like) =
                    (analysed, Some(Like { model, predicate: predicate.map(|it| it.1) }));
                return Some(());
            }
        }
        grammar.entries.push(Entry { analysed, ..self.subentry(headword, &subentry)? });
        Some(())
    }

    /// The entry with `%stem` for its predicate's name, if that name does nothing else and all is well.
    fn model(
        &mut self,
        headword: Name,
        subentry: &mut Subentry,
        predicate: Option<Predicate>,
    ) -> Option<Entry> {
        predicate.into_iter().for_each(|it| set_predicate(&mut subentry.schemata, it, true));
        self.sharing.is_trial = predicate.is_some();
        let before = (self.faults, self.reader.problems.len());
        let entry = self.subentry(headword, subentry);
        let is_sound = before == (self.faults, self.reader.problems.len());
        predicate.into_iter().for_each(|it| set_predicate(&mut subentry.schemata, it, false));
        self.sharing.is_trial = false;
        // `Entry::written` fills in only the sides of relations.
        let is_filled = |entry: &Entry| {
            let like = Some(Like { model: 0, predicate: Some(headword) });
            predicate.is_none() || !has_stem(&Entry { like, ..entry.clone() }.written())
        };
        entry.filter(|it| is_sound && !may_be_refused(&it.schemata, false) && is_filled(it))
    }

    /// Whether an entry itself makes the call, without arguments and outside any test.
    pub fn is_lexical(&self, call: &Call, scope: &Scope<'_>) -> bool {
        let Place { in_entry, negated, off_path, .. } = self.place;
        let is_bare = call.arguments.is_empty() && call.name.parameters.is_empty();
        is_bare && in_entry && !negated && !off_path && scope.caller.is_none() && self.may_share()
    }

    /// An editor that asks what a call stands for needs each one expanded.
    fn may_share(&self) -> bool {
        !self.reader.xle && self.reader.sources.watched.is_none()
    }

    /// Expands the template of such a call, or copies what it gave before.
    pub fn lexical_template(&mut self, call: &Call, scope: &Scope<'_>, out: &mut Conjunction) -> Option<()> {
        if let Some((known, steps)) = self.sharing.templates.get(&call.name.name) {
            let (mut own, steps) = (known.clone(), *steps);
            let name = self.reader.sources.calls[own.schemata[0].span.call as usize - 1].name;
            set_call(&mut own.schemata, self.reader.sources.add_call(call.span, name));
            out.append(own);
            return self.spend_time(steps as usize, call.span, scope);
        }
        let state = |this: &Self| (this.faults, this.reader.problems.len(), this.atom_sets.locals);
        let (mut own, before, steps) = (Conjunction::default(), state(self), self.steps());
        let done = self.template(call, scope, &mut own);
        let is_called = own.schemata.first().is_some_and(|first| first.span.call > 0);
        if done.is_some()
            && state(self) == before
            && is_called
            && !own.has_rewrites()
            && !has_stem(&own.schemata)
        {
            self.sharing.templates.insert(call.name.name, (own.clone(), self.steps() - steps));
        }
        out.append(own);
        done
    }
}

/// The index of the schema that seems to name an entry's predicate, the name, and its place.
type Predicate = (usize, Name, Span);

/// The name of the first semantic form, or the first argument of a call.
fn predicate(schemata: &[ast::Schema]) -> Option<Predicate> {
    schemata.iter().enumerate().find_map(|(index, schema)| match &schema.kind {
        ast::SchemaKind::Relation(_, _, Term { kind: TermKind::Form(form), .. }) => match form.name.kind {
            TermKind::Symbol(name) => Some((index, name, form.name.span)),
            _ => None,
        },
        ast::SchemaKind::Call(call) => match call.arguments.first()? {
            &Argument::Symbol(name, span) => Some((index, name, span)),
            Argument::Text(_) => None,
        },
        _ => None,
    })
}

/// Puts a blank in the name's place, or the name back. A blank has no reading but as the name of a form.
fn set_predicate(schemata: &mut [ast::Schema], (index, name, span): Predicate, is_blank: bool) {
    let term = Term { kind: if is_blank { TermKind::Blank } else { TermKind::Symbol(name) }, span };
    match &mut schemata[index].kind {
        ast::SchemaKind::Relation(_, _, Term { kind: TermKind::Form(form), .. }) => form.name = term,
        ast::SchemaKind::Call(call) if is_blank => {
            let (right, schemata, path) = (None.into(), None.into(), None.into());
            let blank = Fragment { span, value: Some(term).into(), right, schemata, path };
            call.arguments[0] = Argument::Text(Box::new(blank));
        }
        ast::SchemaKind::Call(call) => call.arguments[0] = Argument::Symbol(name, span),
        _ => {}
    }
}

fn has_stem(schemata: &[Schema]) -> bool {
    let is_stem =
        |base: &Base| *base == Base::Stem || matches!(base, Base::Form(form) if form.name == Base::Stem);
    visit::mentions(schemata, |it| is_stem(&it.base))
}

/// Whether a negation holds what lowering refuses there. Each entry must then have an error of its own.
fn may_be_refused(schemata: &[Schema], negated: bool) -> bool {
    schemata.iter().any(|schema| match &schema.kind {
        SchemaKind::Not(inner) => deep(|| may_be_refused(inner, true)),
        SchemaKind::Or(branches) => deep(|| branches.iter().any(|it| may_be_refused(it, negated))),
        SchemaKind::Mark(_) | SchemaKind::Concat(..) | SchemaKind::Relation(Relation::Subsumes, ..) => {
            negated
        }
        _ => false,
    })
}

fn set_call(schemata: &mut [Schema], call: u32) {
    for schema in schemata {
        schema.span.call = call;
        match &mut schema.kind {
            SchemaKind::Not(inner) => deep(|| set_call(inner, call)),
            SchemaKind::Or(branches) => deep(|| branches.iter_mut().for_each(|it| set_call(it, call))),
            _ => {}
        }
    }
}
