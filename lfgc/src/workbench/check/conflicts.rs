//! Schemata that contradict or repeat each other, and entries and disjuncts that are given twice.

use super::Checker;
use crate::diagnostic::{Problem, Span, quote};
use crate::expanded::{Base, Designator, Name, Relation, Right, Schema, SchemaKind, Step};
use crate::{show, visit};
use lfg_runtime::deep;
use rustc_hash::FxHashMap;

/// What a schema says of one designator.
#[derive(Clone, Copy, PartialEq)]
enum Claim {
    Is(Name),
    /// It is given a semantic form or an instantiated symbol, which unifies with nothing.
    IsUnique,
    MustBe(Name),
    MayOnlyBe(Name),
    IsNot(Name),
    Exists,
    Absent,
    /// It has an attribute or a member.
    HasParts,
    /// It is equated with another designator, so it may stay a placeholder.
    IsShared,
}

/// A designator, or a prefix of one.
type Subject<'g> = (&'g Base, &'g [Step]);

/// The claims of the schemata that hold together at some point, by designator.
#[derive(Default)]
struct Context<'g> {
    claims: FxHashMap<Subject<'g>, Vec<(Claim, &'g Schema)>>,
    /// For taking back a disjunct's claims.
    trail: Vec<Subject<'g>>,
}

impl Checker<'_> {
    pub(super) fn conflicts(&mut self) {
        for rule in &self.grammar.rules {
            visit::daughters(&rule.right, &mut |daughter| {
                self.conjunction(&daughter.schemata, rule.span, true, &mut Context::default());
            });
            // Daughters that are always there share the mother's f-structure.
            let (Right::Sequence(parts) | Right::Shuffle(parts)) = &rule.right else { continue };
            let mut context = Context::default();
            let always = parts
                .iter()
                .filter_map(|part| if let Right::Daughter(it) = part { Some(&it.schemata) } else { None });
            for schema in always.flatten() {
                self.assert(schema, &mut context, |base| matches!(base, Base::Up | Base::Local(_)), |_| true);
            }
        }
        let models = &self.grammar.models;
        for entry in visit::models(self.grammar) {
            self.conjunction(
                &models.written(entry),
                models.get(entry.model).span,
                true,
                &mut Context::default(),
            );
        }
        let (mut seen, mut homographs) = (FxHashMap::default(), self.table::<u32>());
        self.grammar.entries.iter().for_each(|entry| homographs[entry.headword as usize] += 1);
        for entry in &self.grammar.entries {
            if matches!(&models.get(entry.model).schemata[..], [Schema { kind: SchemaKind::Or(branches), .. }] if branches.is_empty())
            {
                self.warn(
                    entry.span(),
                    "this entry can never succeed, for a test in it is always false".into(),
                );
            }
            if homographs[entry.headword as usize] == 1 {
                continue;
            }
            let first =
                *seen.entry((entry.headword, entry.category, models.written(entry))).or_insert(entry.span());
            if first != entry.span() {
                let message =
                    format!("this entry for {} repeats an earlier one", self.quoted(entry.headword));
                self.problems
                    .push(Problem::warning(entry.span(), message).note(first, "it is the same as this"));
            }
        }
    }

    /// Templates often overlap, or have branches that their context rules out. So a repetition, or a
    /// contradiction that is not `certain` to arise, counts only if it is written within `statement`.
    fn conjunction<'g>(
        &mut self,
        schemata: &'g [Schema],
        statement: Span,
        certain: bool,
        context: &mut Context<'g>,
    ) {
        let written = |schema: &Schema| {
            schema.span.file == statement.file
                && (statement.start..statement.end).contains(&schema.span.start)
        };
        let (start, mut seen) = (context.trail.len(), FxHashMap::default());
        for schema in schemata {
            self.assert(schema, context, |_| true, |schema| certain || written(schema));
            if written(schema) && !counts_each_time(schema) {
                let first = *seen.entry(schema).or_insert(schema.span);
                if first != schema.span {
                    let message = format!("the schema {} is repeated", self.shown(schema));
                    self.problems
                        .push(Problem::warning(schema.span, message).note(first, "it is said here already"));
                }
            }
        }
        for schema in schemata {
            let SchemaKind::Or(branches) = &schema.kind else { continue };
            let distinct: rustc_hash::FxHashSet<_> = branches.iter().collect();
            if distinct.len() < branches.len() && written(schema) {
                self.warn(
                    schema.span,
                    "this disjunction repeats a disjunct, so its analyses are counted twice".into(),
                );
            }
            branches.iter().for_each(|branch| deep(|| self.conjunction(branch, statement, false, context)));
        }
        for key in context.trail.drain(start..) {
            context.claims.entry(key).or_default().pop();
        }
    }

    /// Adds a schema's claims about some bases, and warns if an earlier one cannot be true with them.
    fn assert<'g>(
        &mut self,
        schema: &'g Schema,
        context: &mut Context<'g>,
        about: fn(&Base) -> bool,
        counts: impl Fn(&Schema) -> bool,
    ) {
        let mut reported = false;
        for (base, path, claim) in claims(schema).into_iter().filter(|(base, ..)| about(base)) {
            let earlier = context.claims.entry((base, path)).or_default();
            let clash =
                earlier.iter().find(|(other, _)| contradict(claim, *other) || contradict(*other, claim));
            let idler = earlier.iter().find(|(other, _)| idle(claim, *other) || idle(*other, claim));
            let counting = |found: Option<&(Claim, &'g Schema)>| {
                found.map(|&(_, other)| other).filter(|other| counts(other) && counts(schema))
            };
            if let Some(other) = counting(clash).filter(|_| !reported) {
                self.warn_of_both(schema, "contradicts", other, ", so the two can never hold together");
                reported = true;
            } else if let Some(other) = counting(idler) {
                self.warn_of_both(
                    schema,
                    "and",
                    other,
                    " are inconsistent: the weak test can only pass idly",
                );
            }
            if earlier.len() < 16 && earlier.iter().all(|(other, _)| *other != claim) {
                earlier.push((claim, schema));
                context.trail.push((base, path));
            }
        }
    }

    fn warn_of_both(&mut self, schema: &Schema, link: &str, other: &Schema, verdict: &str) {
        let message = format!("{} {link} {}{verdict}", self.shown(schema), self.shown(other));
        self.problems
            .push(Problem::warning(schema.span, message).note(other.span, "this is the other schema"));
    }

    fn shown(&self, schema: &Schema) -> String {
        quote(&show::schema(&self.grammar.names, schema))
    }
}

/// Whether saying it twice means more than saying it once.
fn counts_each_time(schema: &Schema) -> bool {
    let is_fresh = |value: &Designator| {
        matches!(value.base, Base::Form(_) | Base::Instance(_) | Base::Controller(..) | Base::Controllee(_))
            || !is_definite(&value.path)
    };
    matches!(schema.kind, SchemaKind::Mark(_) | SchemaKind::Link(_) | SchemaKind::Or(_))
        || visit::mentions(std::slice::from_ref(schema), is_fresh)
}

fn is_definite(path: &[Step]) -> bool {
    path.iter().all(|step| matches!(step, Step::Attribute(_)))
}

fn claims(schema: &Schema) -> Vec<(&Base, &[Step], Claim)> {
    let (negated, kind) = match &schema.kind {
        SchemaKind::Not(inner) if inner.len() == 1 => (true, &inner[0].kind),
        kind => (false, kind),
    };
    let (subject, claim) = match kind {
        SchemaKind::Exists(subject) => (subject, if negated { Claim::Absent } else { Claim::Exists }),
        SchemaKind::Relation(relation, left, right) => {
            let (subject, value) = if left.base.is_constant() { (right, left) } else { (left, right) };
            match (relation, &value.base, negated) {
                (Relation::Define | Relation::Constrain, &Base::Atom(atom), true) => {
                    (subject, Claim::IsNot(atom))
                }
                (Relation::Define, &Base::Atom(atom), false) => (subject, Claim::Is(atom)),
                (Relation::Constrain, &Base::Atom(atom), false) => (subject, Claim::MustBe(atom)),
                (Relation::Weak, &Base::Atom(atom), false) => (subject, Claim::MayOnlyBe(atom)),
                (Relation::Define, Base::Form(_) | Base::Instance(_), false) => (subject, Claim::IsUnique),
                (Relation::Constrain, _, false) => (subject, Claim::Exists),
                (Relation::Define, _, false) => (subject, Claim::IsShared),
                (Relation::Member, _, false) => (right, Claim::HasParts),
                _ => return Vec::new(),
            }
        }
        _ => return Vec::new(),
    };
    let Designator { base, path } = subject;
    if !is_definite(path) || !matches!(base, Base::Up | Base::Down | Base::Local(_) | Base::Private(_)) {
        return Vec::new();
    }
    let above = (0..path.len().min(8)).map(|length| (base, &path[..length], Claim::HasParts));
    match claim {
        Claim::IsNot(_) | Claim::Absent | Claim::MayOnlyBe(_) => vec![(base, &path[..], claim)],
        Claim::IsShared => above.collect(),
        _ => [(base, &path[..], claim)].into_iter().chain(above).collect(),
    }
}

fn contradict(one: Claim, other: Claim) -> bool {
    use Claim::*;
    match (one, other) {
        (Is(a) | MustBe(a), Is(b) | MustBe(b) | MayOnlyBe(b)) => a != b,
        (Is(a) | MustBe(a), IsNot(b)) => a == b,
        (Is(_) | MustBe(_) | IsUnique | Exists | HasParts, Absent) => true,
        (Is(_) | MustBe(_), HasParts) | (IsUnique, IsUnique | Is(_)) => true,
        _ => false,
    }
}

/// A weak constraint whose subject has to be undefined.
fn idle(one: Claim, other: Claim) -> bool {
    match (one, other) {
        (Claim::MayOnlyBe(a), Claim::MayOnlyBe(b)) => a != b,
        (Claim::MayOnlyBe(a), Claim::IsNot(b)) => a == b,
        (Claim::MayOnlyBe(_), Claim::Absent) => true,
        _ => false,
    }
}
