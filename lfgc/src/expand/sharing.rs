//! A lexicon repeats itself. Entries that differ at most in their predicate's name are expanded once and share
//! their schemata, and so is each template that entries call without arguments.

use super::expander::{Expander, Place, Scope};
use super::rewrite::Conjunction;
use crate::diagnostic::Span;
use crate::expanded::{Base, Designator, Entry, Model, Models, Name, Relation, Schema, SchemaKind};
use crate::syntax::ast::{self, Argument, Call, Fragment, Subentry, Term, TermKind};
use crate::visit;
use lfg_runtime::deep;
use rustc_hash::FxHashMap;

/// How many entries are remembered. A lexicon with more kinds than that hardly repeats itself.
const MOST_KINDS: usize = 50_000;

#[derive(Default)]
pub(super) struct Sharing {
    /// By a subentry's text without its predicate's name: the first such entry and its size, if it can be shared.
    kinds: FxHashMap<Box<str>, Option<(Entry, usize)>>,
    key: String,
    /// What each template gave, and the steps that this took.
    templates: FxHashMap<Name, (Conjunction, u64)>,
    /// Set while an entry is expanded with a blank for its predicate's name. A problem then only ends the trial.
    pub is_trial: bool,
    pub in_form_name: bool,
}

impl Expander<'_, '_> {
    pub fn entry(&mut self, headword: Name, subentry: &mut Subentry, models: &mut Models) -> Option<Entry> {
        let (span, analysed, predicate) = (subentry.span, subentry.analysed, predicate(&subentry.schemata));
        let add = |(category, model), models: &mut Models| {
            Entry::new(headword, category, analysed, models.add(model), span)
        };
        // A warning about a model shows only at its first entry, which in XLE a later one may have replaced.
        // So XLE's entries, and those of several lines, are kept apart for as long as there is room.
        let is_wanted = models.are_many() || !self.reader.xle && !self.reader.text(span).contains('\n');
        if is_wanted && self.reader.sources.watched.is_none() {
            let (mut key, category) = (std::mem::take(&mut self.sharing.key), subentry.category.span.start);
            let (blank, rest) = predicate.map_or((span.end, span.end), |(.., at)| (at.start, at.end));
            let text = |start, end| self.reader.text(Span { start, end, ..span });
            key.clear();
            key.extend(text(span.start, category).matches('\n'));
            key.extend([text(category, blank), "\0", text(rest, span.end)]);
            let known = self.sharing.kinds.get(key.as_str()).copied();
            let kind = known.unwrap_or_else(|| {
                let made = self.model(subentry, predicate);
                let kind = made.map(|made| (visit::size(&made.1.schemata), made));
                let kind = kind.map(|(size, made)| (add(made, models), size));
                if self.sharing.kinds.len() == MOST_KINDS {
                    self.sharing.kinds.clear();
                }
                self.sharing.kinds.insert(key.as_str().into(), kind);
                kind
            });
            self.sharing.key = key;
            if let Some((first, size)) = kind {
                if known.is_some() {
                    self.statement(span, |this| this.spend_time(size, span, &Scope::TOP))?;
                }
                return Some(first.like(headword, predicate.map(|it| it.1), span));
            }
        }
        Some(add(self.subentry(subentry)?, models))
    }

    /// The subentry with `%stem` for its predicate's name, if that name does nothing else and all is well.
    fn model(&mut self, subentry: &mut Subentry, predicate: Option<Predicate>) -> Option<(Name, Model)> {
        predicate.into_iter().for_each(|it| set_predicate(&mut subentry.schemata, it, true));
        self.sharing.is_trial = predicate.is_some();
        let (faults, problems) = (self.faults, self.reader.problems.len());
        let made = self.subentry(subentry);
        let is_sound =
            std::mem::replace(&mut self.faults, faults) == faults && self.reader.problems.len() == problems;
        predicate.into_iter().for_each(|it| set_predicate(&mut subentry.schemata, it, false));
        self.sharing.is_trial = false;
        let (category, mut model) = made.filter(|it| is_sound && !may_be_refused(&it.1.schemata, false))?;
        let mut open = 0;
        Model::open_names(&mut model.schemata, &mut |_| open += 1);
        (predicate.is_none() || stems(&model.schemata) == open).then_some((category, model))
    }

    /// Whether an entry itself makes the call, without arguments and outside any test.
    pub fn is_lexical(&self, call: &Call, scope: &Scope<'_>) -> bool {
        let Place { in_entry, negated, off_path, .. } = self.place;
        let is_bare = call.arguments.is_empty() && call.name.parameters.is_empty();
        // An editor that asks what a call stands for needs each one expanded.
        let may_share = !self.reader.xle && self.reader.sources.watched.is_none();
        is_bare && in_entry && !negated && !off_path && scope.caller.is_none() && may_share
    }

    /// Expands the template of such a call, or copies what it gave before.
    pub fn lexical_template(&mut self, call: &Call, scope: &Scope<'_>, out: &mut Conjunction) -> Option<()> {
        if let Some((known, steps)) = self.sharing.templates.get(&call.name.name) {
            let (mut own, steps) = (known.clone(), *steps);
            let name = self.reader.sources.call(own.schemata[0].span.call)?.name;
            let this = self.reader.sources.add_call(call.span, name);
            Schema::each_mut(&mut own.schemata, &mut |schema| schema.span.call = this);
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
            && stems(&own.schemata) == 0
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

/// How often the schemata say `%stem`.
fn stems(schemata: &[Schema]) -> usize {
    let mut count = 0;
    visit::mentions(schemata, |Designator { base, .. }| {
        count +=
            usize::from(matches!(if let Base::Form(form) = base { &form.name } else { base }, Base::Stem));
        false
    });
    count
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
