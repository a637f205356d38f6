//! What a designator stands for in a finished f-structure.
//!
//! A path may branch: by choice, where one branch must succeed, or over the members of a set, where
//! all must. So each function takes the rest of the test as `then`, and gives it `None` for no value.

use super::truth::Test;
use crate::expanded::{Base, Designator, Name, Step};
use crate::textbook;
use lfg_runtime::{Value, deep};
use rustc_hash::FxHashSet;
use std::borrow::Cow;

/// A defined value.
#[derive(Clone, Copy)]
pub(super) enum Thing<'a> {
    Atom(&'a str),
    /// A form written in the `has` line, which is compared by its name.
    WrittenForm(&'a str),
    /// A form, structure or set of the analysis.
    Value(Value<'a>),
}

impl<'a> Thing<'a> {
    pub fn of(value: Value<'a>) -> Option<Self> {
        value.is_defined().then(|| value.atom().map_or(Thing::Value(value), Thing::Atom))
    }

    pub fn value(self) -> Option<Value<'a>> {
        if let Thing::Value(value) = self { Some(value) } else { None }
    }

    pub fn is_same(self, other: Self) -> bool {
        let uninstantiated = |atom: &'a str| atom.strip_suffix('_').unwrap_or(atom);
        match (self, other) {
            (Thing::Atom(a), Thing::Atom(b)) => uninstantiated(a) == uninstantiated(b),
            (Thing::Value(a), Thing::Value(b)) => a == b,
            (Thing::WrittenForm(a), Thing::WrittenForm(b)) => a == b,
            (Thing::WrittenForm(name), Thing::Value(value))
            | (Thing::Value(value), Thing::WrittenForm(name)) => {
                value.form().is_some_and(|form| form.name() == name)
            }
            _ => false,
        }
    }
}

#[derive(Clone, Copy, Default)]
pub(super) struct Scope<'a> {
    pub negated: bool,
    /// `<-` and `->`.
    pub off_path: Option<(Thing<'a>, Thing<'a>)>,
}

impl Scope<'_> {
    /// A schema needs one choice that makes it true, and its negation needs them all to make it false.
    pub fn choose(self, mut results: impl Iterator<Item = bool>) -> bool {
        if self.negated { results.all(|holds| holds) } else { results.any(|holds| holds) }
    }
}

type Then<'t, 'a> = &'t dyn Fn(Option<Thing<'a>>) -> bool;

/// The structures that a loop has passed, the last first.
struct Trail<'t, 'a>(Option<Value<'a>>, Option<&'t Trail<'t, 'a>>);

impl<'a> Test<'a> {
    pub fn designate(&self, designator: &Designator, scope: Scope<'a>, then: Then<'_, 'a>) -> bool {
        self.walk(self.base(&designator.base, scope), &designator.path, scope, then)
    }

    pub fn base(&self, base: &Base, scope: Scope<'a>) -> Option<Thing<'a>> {
        match base {
            Base::Up => Thing::of(self.analysis.fstructure().root()),
            Base::Atom(name) | Base::Instance(name) => Some(Thing::Atom(self.names.get(*name))),
            Base::Local(name) | Base::Private(name) => {
                self.locals.borrow().iter().find(|(local, _)| local == name).map(|&(_, thing)| thing)
            }
            Base::Form(form) => match self.base(&form.name, scope)? {
                Thing::Atom(name) => Some(Thing::WrittenForm(name)),
                _ => None,
            },
            Base::PathSource => Some(scope.off_path?.0),
            Base::PathTarget => Some(scope.off_path?.1),
            _ => unreachable!("refused when the line was read"),
        }
    }

    pub fn walk(&self, from: Option<Thing<'a>>, path: &[Step], scope: Scope<'a>, then: Then<'_, 'a>) -> bool {
        match (from, path) {
            _ if !self.spend(4) => false,
            (Some(from), [step, rest @ ..]) => {
                deep(|| self.step(from, step, scope, &|_, to| self.walk(to, rest, scope, then)))
            }
            _ => then(from),
        }
    }

    /// `then` also gets the structure that the step really left, which may be a member of `from`.
    fn step(
        &self,
        from: Thing<'a>,
        step: &Step,
        scope: Scope<'a>,
        then: &dyn Fn(Thing<'a>, Option<Thing<'a>>) -> bool,
    ) -> bool {
        let attribute = |name: &str| match from.value() {
            Some(value) => {
                let mut bearers = self.bearers(value, &[name]).into_iter();
                bearers.all(|bearer| then(Thing::Value(bearer), part(bearer, name)))
            }
            None => then(from, None),
        };
        let among = |values: Vec<Value<'a>>| match values.is_empty() {
            true => then(from, None),
            false => scope.choose(values.into_iter().map(|value| then(from, Thing::of(value)))),
        };
        match step {
            Step::Attribute(name) => attribute(&self.spelt(*name)),
            Step::Named(designator) => self.designate(designator, scope, &|name| match name {
                Some(Thing::Atom(name)) => attribute(name),
                _ => then(from, None),
            }),
            Step::Member => among(from.value().into_iter().flat_map(Value::members).collect()),
            Step::Outward(name) => {
                let values = self.analysis.fstructure().values().take_while(|_| self.spend(1));
                let name = name.map(|name| self.spelt(name));
                let holds_it = |outer: &Value<'a>| match &name {
                    Some(name) => from.value().is_some_and(|inner| outer.get(name) == Some(inner)),
                    None => outer.members().any(|member| Some(member) == from.value()),
                };
                among(values.filter(holds_it).collect())
            }
            Step::OffPath(step, schemata) => self.step(from, step, scope, &|source, target| {
                let passes = |&target: &Thing<'a>| {
                    self.all_hold(schemata, Scope { negated: false, off_path: Some((source, target)) })
                };
                then(source, target.filter(passes))
            }),
            Step::Union(paths) => scope
                .choose(paths.iter().map(|path| self.walk(Some(from), path, scope, &|to| then(from, to)))),
            Step::Star(path) => self.repeat(from, path, None, scope, &|to| then(from, to)),
        }
    }

    /// A suite knows no grammar, so `subj` and `σ` are read as in the textbooks if the analysis lacks them.
    fn spelt(&self, attribute: Name) -> Cow<'_, str> {
        let written = self.names.get(attribute);
        let other = textbook::capitalised(written).or_else(|| Some(textbook::projections(written)?.concat()));
        let mut values = self.analysis.fstructure().values().take_while(|_| self.spend(1));
        other.filter(|_| values.all(|value| value.get(written).is_none())).map_or(written.into(), Cow::Owned)
    }

    fn repeat(
        &self,
        from: Thing<'a>,
        path: &[Step],
        trail: Option<&Trail<'_, 'a>>,
        scope: Scope<'a>,
        then: Then<'_, 'a>,
    ) -> bool {
        let mut passed = std::iter::successors(trail, |trail| trail.1).take_while(|_| self.spend(1));
        if passed.any(|trail| trail.0 == from.value()) {
            return scope.negated;
        }
        let trail = Trail(from.value(), trail);
        let again = |to: Option<Thing<'a>>| {
            to.map_or(scope.negated, |to| self.repeat(to, path, Some(&trail), scope, then))
        };
        let further = std::iter::once_with(|| self.walk(Some(from), path, scope, &again));
        scope.choose(std::iter::once(then(Some(from))).chain(further))
    }

    /// Where to look for attributes: in `value`, or in its members if it is a set that has none of them.
    pub fn bearers(&self, value: Value<'a>, attributes: &[&str]) -> Vec<Value<'a>> {
        let (mut open, mut seen, mut bearers) = (vec![value], FxHashSet::default(), Vec::new());
        while let Some(next) = open.pop().filter(|_| self.spend(4)) {
            if !next.is_set() || attributes.iter().any(|attribute| next.get(attribute).is_some()) {
                bearers.push(next);
            } else {
                open.extend(next.members().filter(|member| seen.insert(member.id())));
            }
        }
        // A set that holds only itself has nothing to distribute to.
        if bearers.is_empty() { vec![value] } else { bearers }
    }
}

/// An attribute's value; a form's attributes are `FN`, `ARG1`, … and `NOTARG1`, ….
fn part<'a>(value: Value<'a>, attribute: &str) -> Option<Thing<'a>> {
    let Some(form) = value.form() else { return Thing::of(value.get(attribute)?) };
    let index = |prefix| attribute.strip_prefix(prefix)?.parse::<usize>().ok()?.checked_sub(1);
    match (index("ARG"), index("NOTARG")) {
        (Some(index), _) => Thing::of(form.arguments().nth(index)??),
        (_, Some(index)) => Thing::of(form.nonthematic().nth(index)??),
        _ => (attribute == "FN").then(|| Thing::Atom(form.name())),
    }
}
