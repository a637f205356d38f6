//! Extended coherence. Each schema that defines a discourse function gets an inside-out constraint beside it.

use super::atom_sets::some_member;
use super::difference::alternatives;
use crate::diagnostic::Span;
use crate::expanded::{Base, Designator, Grammar, Name, Relation, Schema, SchemaKind, Step};
use crate::visit;
use lfg_runtime::deep;
use lfg_runtime::strings::Strings;
use std::collections::BTreeSet;

#[derive(Clone, Copy)]
struct Function {
    name: Name,
    /// What its constraint is shown as, and where it is declared.
    caption: Name,
    span: Span,
}

struct Discourse<'d> {
    functions: &'d [Function],
    /// The other attributes whose values can be structures, and the projections.
    links: BTreeSet<Name>,
    projections: BTreeSet<Name>,
    /// The attributes that are given members, and whether anything is.
    sets: BTreeSet<Name>,
    has_sets: bool,
}

pub(super) fn apply(functions: &[(Name, Span)], grammar: &mut Grammar, names: &mut Strings) {
    if functions.is_empty() {
        return;
    }
    let function = |&(name, span): &(Name, Span)| Function {
        name,
        caption: names.intern(&format!("{} is linked", names.get(name))),
        span,
    };
    let functions: Vec<Function> = functions.iter().map(function).collect();
    let discourse = Discourse::survey(&functions, grammar, names);
    for rule in &mut grammar.rules {
        visit::all_daughters_mut(&mut rule.right, &mut |daughter| {
            discourse.constrain(&mut daughter.schemata)
        });
    }
    grammar.models.change_all(|schemata| discourse.constrain(schemata));
}

/// The sides of a schema that builds structure.
fn sides(schema: &Schema) -> Option<(Relation, [&Designator; 2])> {
    match &schema.kind {
        SchemaKind::Relation(
            relation @ (Relation::Define | Relation::Member | Relation::Subsumes),
            left,
            right,
        ) => Some((*relation, [left, right])),
        _ => None,
    }
}

/// Adds the attributes that a path can end in, before any steps to members.
fn last_attributes(path: &[Step], found: &mut BTreeSet<Name>) {
    for step in path.iter().rev() {
        match step {
            Step::Attribute(name) => return found.extend([*name]),
            Step::OffPath(step, _) => last_attributes(std::slice::from_ref(step), found),
            Step::Union(paths) => deep(|| paths.iter().for_each(|path| last_attributes(path, found))),
            Step::Star(path) => deep(|| last_attributes(path, found)),
            _ => {}
        }
    }
}

impl<'d> Discourse<'d> {
    fn survey(functions: &'d [Function], grammar: &Grammar, names: &Strings) -> Self {
        let (mut links, mut sets, mut has_sets) = (BTreeSet::new(), BTreeSet::new(), false);
        visit::schemata(grammar, |schema, negated| {
            let Some((relation, both @ [left, right])) = sides(schema).filter(|_| !negated) else { return };
            // An attribute that is named by a value is known only as an argument.
            if let Base::Form(form) = &right.base {
                form.arguments().for_each(|argument| last_attributes(&argument.path, &mut links));
            }
            for (side, is_set) in [(left, false), (right, relation == Relation::Member)] {
                if both.iter().all(|side| !side.base.is_constant()) {
                    last_attributes(&side.path, &mut links);
                }
                if is_set || side.path.contains(&Step::Member) {
                    has_sets = true;
                    last_attributes(&side.path, &mut sets);
                }
            }
        });
        links.retain(|name| functions.iter().all(|function| function.name != *name));
        let (projections, links) = links.into_iter().partition(|&name| names.get(name).ends_with("::"));
        Discourse { functions, links, projections, sets, has_sets }
    }

    fn constrain(&self, schemata: &mut Vec<Schema>) {
        let mut tests: Vec<Schema> = Vec::new();
        for schema in schemata.iter_mut() {
            if let SchemaKind::Or(branches) = &mut schema.kind {
                deep(|| branches.iter_mut().for_each(|branch| self.constrain(branch)));
            }
            // To mention a controller or controllee again would be to make another.
            let is_named =
                |side: &&Designator| !matches!(side.base, Base::Controller(..) | Base::Controllee(_));
            for side in sides(schema).into_iter().flat_map(|(_, sides)| sides).filter(is_named) {
                for (path, function) in self.values(&side.path) {
                    let test = self.test(Designator { base: side.base.clone(), path }, function);
                    tests.extend((!tests.contains(&test)).then_some(test));
                }
            }
        }
        schemata.append(&mut tests);
    }

    /// Each discourse function that a path can define, with the path before it.
    fn values(&self, path: &[Step]) -> Vec<(Vec<Step>, Function)> {
        let at = |(index, step): (usize, &Step)| {
            let inner = match step {
                Step::Attribute(name) => {
                    self.functions.iter().filter(|it| it.name == *name).map(|&it| (Vec::new(), it)).collect()
                }
                Step::OffPath(step, _) => self.values(std::slice::from_ref(step)),
                Step::Union(paths) => deep(|| paths.iter().flat_map(|path| self.values(path)).collect()),
                _ => Vec::new(),
            };
            inner.into_iter().map(move |(rest, function)| ([&path[..index], &rest].concat(), function))
        };
        path.iter().enumerate().flat_map(at).collect()
    }

    /// The constraint that no value of the holder's function is unlinked.
    fn test(&self, holder: Designator, Function { name: function, caption, span }: Function) -> Schema {
        let unlinked = |value: &Designator| {
            let mut tests = vec![self.is_unlinked(value, span)];
            if self.sets.contains(&function) {
                let has_members = SchemaKind::Exists(value.then([Step::Member]));
                let stray = some_member(value, [self.is_unlinked(&Base::PathTarget.into(), span)], span);
                let all_linked = SchemaKind::not([stray], span);
                tests.push(SchemaKind::not([has_members, all_linked], span));
            }
            tests
        };
        let step = Step::Attribute(function);
        let wrong = if holder.is_certain() {
            let value = holder.then([step]);
            [vec![SchemaKind::Exists(value.clone())], unlinked(&value)].concat()
        } else {
            let tests = unlinked(&Base::PathTarget.into()).into_iter().map(|kind| Schema { kind, span });
            vec![SchemaKind::Exists(holder.then([Step::OffPath(Box::new(step), tests.collect())]))]
        };
        Schema { kind: SchemaKind::captioned(caption, wrong, span), span }
    }

    fn is_unlinked(&self, value: &Designator, span: Span) -> SchemaKind {
        let outward = alternatives(self.links.iter().map(|&name| vec![Step::Outward(Some(name))]).collect());
        let out_of_sets = self.has_sets.then(|| Step::Star(vec![Step::Outward(None)]));
        let starts =
            [out_of_sets].into_iter().chain(self.projections.iter().map(|&it| Some(Step::Attribute(it))));
        let link = |start: Option<Step>| {
            vec![Schema {
                kind: SchemaKind::Exists(value.then(start.into_iter().chain(outward.clone()))),
                span,
            }]
        };
        let mut links: Vec<_> = starts.filter(|_| !self.links.is_empty()).map(link).collect();
        match links.len() {
            1 => SchemaKind::Not(links.remove(0)),
            _ => SchemaKind::not([SchemaKind::Or(links)], span),
        }
    }
}
