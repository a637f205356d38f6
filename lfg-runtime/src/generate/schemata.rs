//! Looking over lowered schemata.

use crate::program::{Base, Designator, Program, Schema, SchemaKind, Test, Way};

/// Visits the schemata of every disjunct too.
pub(super) fn each_schema<'a>(schemata: &'a [Schema], visit: &mut dyn FnMut(&'a SchemaKind)) {
    for schema in schemata {
        match &schema.kind {
            SchemaKind::Choose(disjuncts) => {
                disjuncts.iter().for_each(|disjunct| crate::deep(|| each_schema(disjunct, visit)));
            }
            kind => visit(kind),
        }
    }
}

/// Visits the designators of one schema that is no disjunction, and those inside them.
pub(super) fn each_designator<'a>(
    program: &'a Program,
    schema: &'a SchemaKind,
    visit: &mut dyn FnMut(&'a Designator),
) {
    match schema {
        SchemaKind::Define(left, right)
        | SchemaKind::Member(left, right)
        | SchemaKind::Subsume(left, right)
        | SchemaKind::Restrict(left, right, _) => {
            [left, right].into_iter().for_each(|side| within(program, side, visit));
        }
        SchemaKind::Concat(parts, whole) => {
            parts.iter().chain([whole]).for_each(|part| within(program, part, visit));
        }
        SchemaKind::Require(test) => in_test(program, test, visit),
        SchemaKind::Choose(_) | SchemaKind::Link(_) | SchemaKind::Mark(_) => {}
    }
}

fn in_test<'a>(program: &'a Program, test: &'a Test, visit: &mut dyn FnMut(&'a Designator)) {
    match test {
        Test::Literal(_, _, left, right) => {
            [left].into_iter().chain(right).for_each(|side| within(program, side, visit));
        }
        Test::All(tests) | Test::Any(tests) => {
            tests.iter().for_each(|test| crate::deep(|| in_test(program, test, visit)));
        }
    }
}

fn within<'a>(program: &'a Program, designator: &'a Designator, visit: &mut dyn FnMut(&'a Designator)) {
    visit(designator);
    let mut inner = |inner| crate::deep(|| within(program, inner, visit));
    match &designator.base {
        Base::Form(form) => {
            inner(&form.name);
            form.thematic.iter().chain(&form.nonthematic).flatten().for_each(inner);
        }
        Base::Named(holder, name) => [&**holder, name].into_iter().for_each(inner),
        Base::Route(from, route) => {
            [&**from].into_iter().chain(&program.routes[*route as usize].captures).for_each(inner);
        }
        _ => {}
    }
}

pub(super) fn is_bare(designator: &Designator, base: &Base) -> bool {
    designator.path == 0 && designator.base == *base
}

/// Whether it is a value that is written out, and not a way to one.
pub(super) fn is_constant(designator: &Designator) -> bool {
    matches!(designator.base, Base::Atom(_) | Base::Instance(_) | Base::Stem | Base::Form(_))
}

/// Whether it ends in the `$` that adds a member.
pub(super) fn adds_member(program: &Program, designator: &Designator) -> bool {
    let Base::Route(_, route) = designator.base else { return false };
    let mut steps = program.routes[route as usize].states.iter().flat_map(|state| &state.steps);
    designator.path == 0 && steps.any(|step| step.way == Way::NewMember)
}
