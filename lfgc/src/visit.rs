//! Walks over the parts of an expanded grammar.

use crate::expanded::{Base, Daughter, Designator, Entry, Grammar, Right, Schema, SchemaKind, Step};
use lfg_runtime::deep;

/// Each daughter of a right side, from left to right.
pub(crate) fn daughters<'g>(right: &'g Right, visit: &mut impl FnMut(&'g Daughter)) {
    match right {
        Right::Daughter(daughter) => visit(daughter),
        Right::Sequence(parts) | Right::Union(parts) | Right::Shuffle(parts) => {
            deep(|| parts.iter().for_each(|part| daughters(part, visit)));
        }
        Right::Repeat(inner, ..) => deep(|| daughters(inner, visit)),
        Right::Ignore(left, right) | Right::Intersection(left, right) | Right::Difference(left, right) => {
            deep(|| [left, right].into_iter().for_each(|part| daughters(part, visit)));
        }
    }
}

/// Each daughter whose schemata can come to a node. Of an intersection, one side is enough.
pub(crate) fn daughters_mut(right: &mut Right, visit: &mut impl FnMut(&mut Daughter)) {
    deep(|| match right {
        Right::Daughter(daughter) => visit(daughter),
        Right::Sequence(parts) | Right::Union(parts) | Right::Shuffle(parts) => {
            parts.iter_mut().for_each(|part| daughters_mut(part, visit));
        }
        Right::Repeat(inner, ..) | Right::Intersection(inner, _) | Right::Difference(inner, _) => {
            daughters_mut(inner, visit)
        }
        Right::Ignore(left, right) => [left, right].into_iter().for_each(|part| daughters_mut(part, visit)),
    });
}

/// As [`daughters_mut`], with both sides of an intersection.
pub(crate) fn all_daughters_mut(right: &mut Right, visit: &mut impl FnMut(&mut Daughter)) {
    deep(|| match right {
        Right::Daughter(daughter) => visit(daughter),
        Right::Sequence(parts) | Right::Union(parts) | Right::Shuffle(parts) => {
            parts.iter_mut().for_each(|part| all_daughters_mut(part, visit));
        }
        Right::Repeat(inner, ..) | Right::Difference(inner, _) => all_daughters_mut(inner, visit),
        Right::Ignore(left, right) | Right::Intersection(left, right) => {
            [left, right].into_iter().for_each(|part| all_daughters_mut(part, visit))
        }
    });
}

/// The first entry of each model.
pub(crate) fn models(grammar: &Grammar) -> impl Iterator<Item = &Entry> {
    let mut seen = vec![false; grammar.models.len()];
    grammar.entries.iter().filter(move |entry| !std::mem::replace(&mut seen[entry.model as usize], true))
}

/// The schemata of each daughter and each entry. Those that entries share come once.
pub(crate) fn annotations(grammar: &Grammar, mut visit: impl FnMut(&[Schema])) {
    for rule in &grammar.rules {
        daughters(&rule.right, &mut |daughter| visit(&daughter.schemata));
    }
    models(grammar).for_each(|entry| visit(&grammar.models.get(entry.model).schemata));
}

/// Each schema of the grammar, with those in disjunctions and negations, and whether it is under a negation.
pub(crate) fn schemata(grammar: &Grammar, mut visit: impl FnMut(&Schema, bool)) {
    fn each(schemata: &[Schema], negated: bool, visit: &mut impl FnMut(&Schema, bool)) {
        for schema in schemata {
            visit(schema, negated);
            match &schema.kind {
                SchemaKind::Not(inner) => deep(|| each(inner, true, visit)),
                SchemaKind::Or(branches) => deep(|| branches.iter().for_each(|it| each(it, negated, visit))),
                _ => {}
            }
        }
    }
    annotations(grammar, |schemata| each(schemata, false, &mut visit));
}

/// Whether `test` holds of any designator in the schemata, however deep.
pub(crate) fn mentions<'g>(schemata: &'g [Schema], mut test: impl FnMut(&'g Designator) -> bool) -> bool {
    in_schemata(schemata, &mut test)
}

/// About how much memory the schemata take, in schemata.
pub(crate) fn size(schemata: &[Schema]) -> usize {
    let mut size = schemata.len();
    mentions(schemata, |designator| {
        size += 1 + designator.path.len() / 4;
        false
    });
    size
}

type Test<'t, 'g> = &'t mut dyn FnMut(&'g Designator) -> bool;

fn in_schemata<'g>(schemata: &'g [Schema], test: Test<'_, 'g>) -> bool {
    schemata.iter().any(|schema| match &schema.kind {
        SchemaKind::Relation(_, left, right) => in_designator(left, test) || in_designator(right, test),
        SchemaKind::Exists(value) | SchemaKind::Among(value, _) | SchemaKind::Cat(value, _) => {
            in_designator(value, test)
        }
        SchemaKind::Concat(parts, whole) => parts.iter().chain([whole]).any(|part| in_designator(part, test)),
        SchemaKind::Not(inner) => deep(|| in_schemata(inner, test)),
        SchemaKind::Or(branches) => deep(|| branches.iter().any(|branch| in_schemata(branch, test))),
        SchemaKind::Link(_) | SchemaKind::Mark(_) => false,
    })
}

fn in_designator<'g>(designator: &'g Designator, test: Test<'_, 'g>) -> bool {
    test(designator)
        || match &designator.base {
            Base::Form(form) => deep(|| form.arguments().any(|argument| in_designator(argument, test))),
            Base::Restricted(whole, _) => deep(|| in_designator(whole, test)),
            _ => in_path(&designator.path, test),
        }
}

fn in_path<'g>(path: &'g [Step], test: Test<'_, 'g>) -> bool {
    path.iter().any(|step| match step {
        Step::Attribute(_) | Step::Member | Step::Outward(_) => false,
        Step::Named(name) => deep(|| in_designator(name, test)),
        Step::OffPath(step, tests) => {
            deep(|| in_path(std::slice::from_ref(step), test) || in_schemata(tests, test))
        }
        Step::Union(paths) => deep(|| paths.iter().any(|path| in_path(path, test))),
        Step::Star(path) => deep(|| in_path(path, test)),
    })
}
