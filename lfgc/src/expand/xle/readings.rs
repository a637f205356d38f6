//! Where XLE reads a schema differently from the native notation, the schema is rewritten to say so.
//! This follows expansion, since some of it depends on how the rest of the grammar uses an attribute.

use crate::diagnostic::Span;
use crate::expanded::{Base, Designator, Grammar, Name, Relation, Schema, SchemaKind, Step};
use crate::visit;
use lfg_runtime::deep;
use lfg_runtime::strings::Strings;
use rustc_hash::{FxHashMap, FxHashSet};

pub(super) struct Readings<'n> {
    pub names: &'n Strings,
    pub epsilon: Name,
    pub pred: Name,
    /// `SEMANTICFUNCTIONS`.
    pub semantic: Vec<Name>,
    /// Where a [`SchemaKind::Among`] stands for `d = {a b}` or `d =c {a b}`, and which of them.
    pub braces: FxHashMap<Span, Relation>,
}

/// How the grammar uses an attribute.
#[derive(Default)]
struct Use {
    has_braces: bool,
    has_atom: bool,
    has_members: bool,
    /// The atoms that are put into its sets.
    members: Vec<Name>,
}

struct Rewriter<'n> {
    readings: Readings<'n>,
    /// The attributes for which braces are a set, and not a choice of atoms; each with its atoms.
    sets: FxHashMap<Name, Vec<Name>>,
    categories: Vec<Name>,
}

impl Readings<'_> {
    pub fn apply(self, grammar: &mut Grammar) {
        let categories = grammar.rules.iter().map(|rule| rule.category);
        let mut categories: Vec<_> = categories.chain(grammar.entries.iter().map(|it| it.category)).collect();
        categories.sort_unstable();
        categories.dedup();
        let rewriter = Rewriter { sets: self.sets(grammar), categories, readings: self };
        for rule in &mut grammar.rules {
            visit::all_daughters_mut(&mut rule.right, &mut |daughter| {
                rewriter.schemata(&mut daughter.schemata, false)
            });
        }
        grammar.models.change_all(|schemata| rewriter.schemata(schemata, false));
    }

    fn sets(&self, grammar: &Grammar) -> FxHashMap<Name, Vec<Name>> {
        let mut uses = FxHashMap::default();
        if !self.braces.is_empty() {
            visit::annotations(grammar, |schemata| self.survey(schemata, false, &mut uses));
        }
        let sets = uses.into_iter().filter(|(_, it)| it.has_braces && (it.has_members || !it.has_atom));
        sets.map(|(attribute, it)| (attribute, it.members)).collect()
    }

    fn survey(&self, schemata: &[Schema], is_test: bool, uses: &mut FxHashMap<Name, Use>) {
        for schema in schemata {
            let mut note = |path: &[Step], members: &[Name], mark: fn(&mut Use) -> &mut bool| {
                if let Some(&Step::Attribute(attribute)) = path.last() {
                    let it = uses.entry(attribute).or_default();
                    *mark(it) = true;
                    let new: Vec<_> = members.iter().filter(|atom| !it.members.contains(atom)).collect();
                    it.members.extend(new);
                }
            };
            match &schema.kind {
                SchemaKind::Among(holder, atoms) if self.braces.contains_key(&schema.span) => {
                    note(&holder.path, atoms, |it| &mut it.has_braces);
                }
                SchemaKind::Relation(relation, left, right) => {
                    let is_defining = !is_test && matches!(relation, Relation::Define | Relation::Member);
                    for (holder, value) in [(left, right), (right, left)] {
                        let Base::Atom(atom) = value.base else { continue };
                        let members = &[atom][..usize::from(is_defining)];
                        match (relation, &holder.path[..]) {
                            (Relation::Member | Relation::IsMember, path)
                            | (_, [path @ .., Step::Member]) => note(path, members, |it| &mut it.has_members),
                            (_, path) if is_defining => note(path, &[], |it| &mut it.has_atom),
                            _ => {}
                        }
                    }
                }
                SchemaKind::Not(inner) => deep(|| self.survey(inner, true, uses)),
                SchemaKind::Or(branches) => {
                    deep(|| branches.iter().for_each(|branch| self.survey(branch, is_test, uses)))
                }
                _ => {}
            }
        }
    }
}

impl Rewriter<'_> {
    fn schemata(&self, schemata: &mut Vec<Schema>, is_test: bool) {
        let mut with_pred = Vec::new();
        for mut schema in std::mem::replace(schemata, Vec::with_capacity(schemata.len())) {
            let span = schema.span;
            match &mut schema.kind {
                SchemaKind::Not(inner) => deep(|| self.schemata(inner, true)),
                SchemaKind::Or(branches) => {
                    deep(|| branches.iter_mut().for_each(|branch| self.schemata(branch, is_test)))
                }
                SchemaKind::Relation(relation, left, right) => {
                    if !is_test && matches!(relation, Relation::Define | Relation::Member) {
                        self.semantic_functions(*relation, left, right, span, &mut with_pred);
                    }
                    [left, right].into_iter().for_each(|side| self.designator(side));
                }
                SchemaKind::Exists(value) | SchemaKind::Among(value, _) | SchemaKind::Cat(value, _) => {
                    self.designator(value)
                }
                SchemaKind::Concat(parts, whole) => {
                    parts.iter_mut().chain([whole]).for_each(|part| self.designator(part))
                }
                _ => {}
            }
            let at = |kind| Schema { kind, span };
            match schema.kind {
                SchemaKind::Among(holder, atoms) if self.readings.braces.contains_key(&span) => {
                    let is_test = is_test || self.readings.braces[&span] != Relation::Define;
                    schemata.extend(self.braces(holder, atoms, is_test, span).into_iter().map(at));
                }
                // An atom is equal to a set that holds it.
                SchemaKind::Relation(relation, holder, atom @ Designator { base: Base::Atom(_), .. })
                    if (relation == Relation::Constrain || is_test && relation == Relation::Define)
                        && self.set(&holder).is_some() =>
                {
                    let equal = SchemaKind::Relation(Relation::Constrain, holder.clone(), atom.clone());
                    let member = SchemaKind::Relation(Relation::IsMember, atom, holder);
                    schemata.push(at(SchemaKind::Not(
                        [equal, member].map(|test| at(SchemaKind::Not(vec![at(test)]))).into(),
                    )));
                }
                // `e` is the category of what no node maps to.
                SchemaKind::Cat(value, listed) if listed.contains(&self.readings.epsilon) => {
                    let others = self.categories.iter().copied().filter(|it| !listed.contains(it)).collect();
                    let mut wrong = vec![at(SchemaKind::Cat(value.clone(), others))];
                    if listed.len() > 1 {
                        wrong.push(at(SchemaKind::Not(vec![at(SchemaKind::Cat(value.clone(), listed))])));
                    }
                    schemata.extend([SchemaKind::Exists(value), SchemaKind::Not(wrong)].map(at));
                }
                kind => schemata.push(at(kind)),
            }
        }
        let mut seen = FxHashSet::default();
        for (mut value, span) in with_pred.into_iter().filter(|(value, _)| seen.insert(value.clone())) {
            self.designator(&mut value);
            schemata.push(self.has_pred(value, span));
        }
    }

    fn set(&self, holder: &Designator) -> Option<&[Name]> {
        let Some(Step::Attribute(attribute)) = holder.path.last() else { return None };
        self.sets.get(attribute).map(|members| &members[..])
    }

    /// `holder = {a b}` is the set of just these atoms, or one of them if the attribute has atoms elsewhere.
    fn braces(&self, holder: Designator, atoms: Vec<Name>, is_test: bool, span: Span) -> Vec<SchemaKind> {
        let member = |relation, atom| SchemaKind::Relation(relation, Base::Atom(atom).into(), holder.clone());
        let equal = |atom| SchemaKind::Relation(Relation::Define, holder.clone(), Base::Atom(atom).into());
        match (self.set(&holder), &atoms[..]) {
            (Some(all), _) => {
                let relation = if is_test { Relation::IsMember } else { Relation::Member };
                let others = all.iter().filter(|atom| !atoms.contains(atom));
                let absent =
                    |&atom| SchemaKind::Not(vec![Schema { kind: member(Relation::IsMember, atom), span }]);
                atoms.iter().map(|&atom| member(relation, atom)).chain(others.map(absent)).collect()
            }
            _ if is_test => vec![SchemaKind::Among(holder, atoms)],
            (_, &[atom]) => vec![equal(atom)],
            _ => vec![SchemaKind::Or(
                atoms.iter().map(|&atom| vec![Schema { kind: equal(atom), span }]).collect(),
            )],
        }
    }

    /// Collects the values of semantic functions that a defining schema builds.
    fn semantic_functions(
        &self,
        relation: Relation,
        left: &mut Designator,
        right: &mut Designator,
        span: Span,
        values: &mut Vec<(Designator, Span)>,
    ) {
        let is_semantic =
            |step: &Step| matches!(step, Step::Attribute(it) if self.readings.semantic.contains(it));
        let is_plain = |step: &Step| matches!(step, Step::Attribute(_) | Step::Outward(_));
        let mut side = |own: &mut Designator, other: &Designator| {
            if other.base == Base::Stem || matches!(own.base, Base::Node | Base::Mother) {
                return;
            }
            let plain = own.path.iter().take_while(|step| is_plain(step)).count();
            let is_structure = matches!(other.base, Base::Up | Base::Down | Base::Private(_));
            let at_end = |rest: &[Step]| matches!(rest, [] | [Step::Member]);
            for at in (0..plain).filter(|&at| is_semantic(&own.path[at])) {
                match &own.path[at + 1..] {
                    // Said of the member, it need not wait for the rest of the set.
                    rest if at_end(rest) && is_structure && other.path.is_empty() => {
                        values.push((other.clone(), span))
                    }
                    rest if at_end(rest) && other.base.is_constant() => {}
                    [Step::Attribute(next)] if *next == self.readings.pred => {}
                    _ => values
                        .push((Designator { base: own.base.clone(), path: own.path[..=at].to_vec() }, span)),
                }
            }
            self.semantic_steps(&mut own.path[plain..], span);
        };
        side(right, left);
        if relation == Relation::Define {
            side(left, right);
        }
    }

    /// In an uncertain path, the demand is an off-path constraint.
    fn semantic_steps(&self, path: &mut [Step], span: Span) {
        let has_pred = || self.has_pred(Base::PathTarget.into(), span);
        let is_semantic =
            |step: &Step| matches!(step, Step::Attribute(it) if self.readings.semantic.contains(it));
        for step in path {
            match step {
                Step::Union(paths) => {
                    deep(|| paths.iter_mut().for_each(|path| self.semantic_steps(path, span)))
                }
                Step::OffPath(inner, tests) if is_semantic(inner) => tests.push(has_pred()),
                // A loop only follows what is built elsewhere.
                _ if is_semantic(step) => *step = Step::OffPath(Box::new(step.clone()), vec![has_pred()]),
                _ => {}
            }
        }
    }

    fn has_pred(&self, mut value: Designator, span: Span) -> Schema {
        value.path.push(Step::Attribute(self.readings.pred));
        Schema { kind: SchemaKind::Exists(value), span }
    }

    fn designator(&self, designator: &mut Designator) {
        match &mut designator.base {
            Base::Node | Base::Mother => return,
            Base::Form(form) => {
                let arguments = form.thematic.iter_mut().chain(&mut form.nonthematic).flatten();
                deep(|| arguments.for_each(|argument| self.designator(argument)));
            }
            Base::Restricted(whole, _) => deep(|| self.designator(whole)),
            _ => {}
        }
        self.path(&mut designator.path);
    }

    /// An inside-out step leaves any sets first, so that `(ADJUNCT ^)` finds the owner of the set.
    fn path(&self, path: &mut Vec<Step>) {
        let mut at = 0;
        while at < path.len() {
            match &mut path[at] {
                Step::Named(name) => deep(|| self.designator(name)),
                Step::OffPath(_, tests) => deep(|| self.schemata(tests, true)),
                Step::Union(paths) => deep(|| paths.iter_mut().for_each(|path| self.path(path))),
                Step::Star(path) => deep(|| self.path(path)),
                _ => {}
            }
            let step = if let Step::OffPath(step, _) = &path[at] { step } else { &path[at] };
            let is_outward =
                matches!(step, Step::Outward(Some(it)) if !self.readings.names.get(*it).ends_with("::"));
            if is_outward && (at == 0 || path[at - 1] != Step::Outward(None)) {
                path.insert(at, Step::Star(vec![Step::Outward(None)]));
                at += 1;
            }
            at += 1;
        }
    }
}
