//! Attributes and values that are tested but never defined.

use super::{Checker, members};
use crate::diagnostic::Span;
use crate::expanded::{Base, Designator, Name, Relation, Schema, SchemaKind, Step};
use crate::visit;
use lfg_runtime::deep;
use lfg_runtime::strings::Strings;
use rustc_hash::{FxHashMap, FxHashSet};

/// What holds a value: the last attribute of a path, or a local name. `None` is all else.
type Holder = Option<Name>;

struct Survey<'g> {
    names: &'g Strings,
    defined: Vec<bool>,
    /// Attributes with their places, and whether a semantic form is what asks for them.
    tested: Vec<(Name, Span, bool)>,
    given: FxHashSet<(Holder, Name)>,
    /// Values given through a path that may end in any attribute.
    anywhere: FxHashSet<Name>,
    wanted: Vec<(Holder, Name, Span)>,
    /// Holders whose values are made while parsing.
    open: Vec<Holder>,
    /// Holders whose values name attributes.
    naming: Vec<Holder>,
    /// A union-find forest of the holders that equations join, between which values flow.
    joined: FxHashMap<Holder, Holder>,
}

impl Checker<'_> {
    pub(super) fn features(&mut self) {
        let (tested, given, anywhere, wanted, open, naming, joined) = Default::default();
        let names = &self.grammar.names;
        let mut survey =
            Survey { names, defined: self.table(), tested, given, anywhere, wanted, open, naming, joined };
        for rule in &self.grammar.rules {
            visit::daughters(&rule.right, &mut |daughter| survey.schemata(&daughter.schemata, true));
        }
        self.grammar
            .entries
            .iter()
            .for_each(|entry| survey.schemata(&self.grammar.models.written(entry), true));

        let mut values = FxHashMap::<Holder, FxHashSet<Name>>::default();
        for (holder, value) in std::mem::take(&mut survey.given) {
            values.entry(survey.class(holder)).or_default().insert(value);
        }
        let open: FxHashSet<Holder> =
            survey.open.clone().into_iter().map(|holder| survey.class(holder)).collect();
        let naming: FxHashSet<Holder> =
            survey.naming.clone().into_iter().map(|holder| survey.class(holder)).collect();
        naming
            .iter()
            .filter_map(|class| values.get(class))
            .flatten()
            .for_each(|&name| survey.defined[name as usize] = true);
        let any_attribute = !naming.is_disjoint(&open);

        let (attributes, mut seen) = (members(&survey.defined), FxHashSet::default());
        for &(name, span, governed) in &survey.tested {
            if !survey.defined[name as usize]
                && !any_attribute
                && !is_built_in(names.get(name))
                && seen.insert((None, name))
            {
                let (quoted, hint) = (self.quoted(name), self.suggest(name, &attributes));
                let how = if governed { "an argument of this semantic form" } else { "tested" };
                self.warn(span, format!("the attribute {quoted} is {how}, but never defined{hint}"));
            }
        }
        for (holder, value, span) in std::mem::take(&mut survey.wanted) {
            let class = survey.class(holder);
            let Some(attribute) =
                holder.filter(|&name| survey.defined[name as usize] || names.get(name) == "FN")
            else {
                continue;
            };
            let values = values.get(&class);
            let is_given =
                values.is_some_and(|values| values.contains(&value)) || survey.anywhere.contains(&value);
            if !is_given && !open.contains(&class) && seen.insert((holder, value)) {
                let hint = self.suggest(value, &values.into_iter().flatten().copied().collect::<Vec<_>>());
                let (value, attribute) = (self.quoted(value), self.quoted(attribute));
                self.warn(
                    span,
                    format!("the value {value} of {attribute} is tested, but never defined{hint}"),
                );
            }
        }
    }
}

/// The parts of a semantic form, and the steps through a tree.
fn is_built_in(name: &str) -> bool {
    let number = name.strip_prefix("NOT").unwrap_or(name).strip_prefix("ARG");
    number.is_some_and(|number| number.parse::<u32>().is_ok())
        || matches!(name, "FN" | "MOTHER" | "LEFT_SISTER" | "RIGHT_SISTER" | "f::" | "o::")
}

fn holder(designator: &Designator) -> Holder {
    match (designator.path.last(), &designator.base) {
        (Some(&Step::Attribute(name)), _) | (None, &Base::Local(name) | &Base::Private(name)) => Some(name),
        _ => None,
    }
}

impl Survey<'_> {
    fn class(&mut self, holder: Holder) -> Holder {
        let root = std::iter::successors(Some(holder), |holder| self.joined.get(holder).copied()).last()?;
        let mut next = holder;
        while next != root {
            next = self.joined.insert(next, root)?;
        }
        root
    }

    fn join(&mut self, one: Holder, other: Holder) {
        let (one, other) = (self.class(one), self.class(other));
        if one != other {
            self.joined.insert(one, other);
        }
    }

    fn schemata(&mut self, schemata: &[Schema], positive: bool) {
        for &Schema { ref kind, span } in schemata {
            match kind {
                SchemaKind::Relation(relation, left, right) => {
                    let builds = matches!(
                        relation,
                        Relation::Define | Relation::Member | Relation::Subsumes | Relation::Scopes
                    );
                    for (side, other) in [(left, right), (right, left)] {
                        self.designator(side, positive && builds, span);
                        self.value(side, other, positive && builds, *relation, span);
                    }
                }
                SchemaKind::Exists(tested) | SchemaKind::Cat(tested, _) => {
                    self.designator(tested, false, span)
                }
                SchemaKind::Among(tested, atoms) => {
                    self.designator(tested, false, span);
                    self.wanted.extend(atoms.iter().map(|&atom| (holder(tested), atom, span)));
                }
                SchemaKind::Concat(parts, whole) => {
                    parts.iter().for_each(|part| self.designator(part, false, span));
                    self.designator(whole, positive, span);
                    self.open.push(holder(whole));
                }
                SchemaKind::Not(inner) => deep(|| self.schemata(inner, false)),
                SchemaKind::Or(branches) => {
                    deep(|| branches.iter().for_each(|branch| self.schemata(branch, positive)))
                }
                SchemaKind::Link(_) | SchemaKind::Mark(_) => {}
            }
        }
    }

    /// Notes what `side` is given, or is compared with.
    fn value(
        &mut self,
        side: &Designator,
        value: &Designator,
        defines: bool,
        relation: Relation,
        span: Span,
    ) {
        let (mut holders, mut base) = (vec![holder(side)], &value.base);
        match side.path.last() {
            _ if side.base.is_constant() => return,
            Some(Step::Union(paths))
                if paths.iter().all(|path| matches!(path.last(), Some(Step::Attribute(_)))) =>
            {
                holders = paths
                    .iter()
                    .map(|path| holder(&Designator { base: Base::Up, path: path.clone() }))
                    .collect();
            }

            Some(Step::Union(_) | Step::Star(_) | Step::Named(_) | Step::OffPath(..)) if defines => {
                if let Base::Atom(atom) | Base::Instance(atom) = *base {
                    self.anywhere.insert(atom);
                }
            }
            _ => {}
        }
        if let Base::Form(form) = base {
            (holders, base) = (self.names.find("FN").map(Some).into_iter().collect(), &form.name);
            if defines && !base.is_constant() {
                return self.open.append(&mut holders);
            }
        }
        for side in holders {
            match *base {
                Base::Atom(atom) | Base::Instance(atom) if defines => _ = self.given.insert((side, atom)),
                Base::Atom(atom) | Base::Instance(atom) => self.wanted.push((side, atom, span)),
                Base::Stem if defines => self.open.push(side),
                // Whole structures are joined all the time, and hold no atoms.
                _ if !defines || relation == Relation::Scopes || is_structure(value) || side.is_none() => {}
                _ => self.join(side, holder(value)),
            }
        }
    }

    fn designator(&mut self, designator: &Designator, defines: bool, span: Span) {
        match &designator.base {
            Base::Form(form) => {
                for argument in form.arguments() {
                    let before = self.tested.len();
                    deep(|| self.designator(argument, false, span));
                    self.tested[before..].iter_mut().for_each(|(.., governed)| *governed = true);
                }
            }
            Base::Restricted(whole, _) => deep(|| self.designator(whole, defines, span)),
            _ => self.path(&designator.path, defines, span),
        }
    }

    fn path(&mut self, path: &[Step], defines: bool, span: Span) {
        for step in path {
            match step {
                &Step::Attribute(name) if defines => self.defined[name as usize] = true,
                &Step::Attribute(name) | &Step::Outward(Some(name)) => self.tested.push((name, span, false)),
                Step::Named(name) => {
                    deep(|| self.designator(name, false, span));
                    self.naming.extend(defines.then(|| holder(name)));
                    self.open.extend((name.base == Base::Stem).then_some(None));
                }
                Step::OffPath(step, tests) => deep(|| {
                    self.path(std::slice::from_ref(step), defines, span);
                    self.schemata(tests, false);
                }),
                Step::Union(paths) => deep(|| paths.iter().for_each(|path| self.path(path, defines, span))),
                Step::Star(path) => deep(|| self.path(path, false, span)),
                Step::Member | Step::Outward(None) => {}
            }
        }
    }
}

fn is_structure(designator: &Designator) -> bool {
    designator.path.is_empty() && holder(designator).is_none()
}
