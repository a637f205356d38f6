//! Finds the independent sub-goals of a conjunction (Simpkins 1988, section 8.2.2).
//!
//! Goals that hang from the rest by one variable only say whether its value will do. Left in the join
//! they would multiply its rows, so they become a test of their own.

use super::scope::Scope;
use crate::database::Table;
use crate::logic::{Relation, Term, Var};
use crate::simplify::{Goal, add};

/// A goal, with its part in the query.
#[derive(Clone)]
pub(super) struct Item<'g> {
    pub goal: &'g Goal,
    /// Its variables that no enclosing query binds.
    pub vars: Vec<Var>,
    /// Those of them whose values it lists.
    pub supplied: Vec<Var>,
    /// Whether it stands in the `FROM` clause or computes a value; if not, it only tests.
    pub is_source: bool,
}

pub(super) fn items<'g>(goals: Vec<&'g Goal>, scope: &Scope<'_>) -> Vec<Item<'g>> {
    let item = |goal: &'g Goal| {
        let vars: Vec<Var> = goal.free().into_iter().filter(|&var| !scope.has(var)).collect();
        let is_source = match goal {
            Goal::Row(_) | Goal::Percentage(_) => true,
            Goal::Aggregate(aggregate) => !aggregate.parameters().is_empty(),
            _ => false,
        };
        let supplied = vars.iter().copied().filter(|&var| is_source && goal.supplies(var)).collect();
        Item { goal, vars, supplied, is_source }
    };
    let mut items: Vec<Item<'_>> = goals.into_iter().map(item).collect();
    // A disjunction or a lone aggregate is a source only if nothing else lists its values.
    for at in 0..items.len() {
        let Item { goal, vars, is_source, .. } = &items[at];
        if !is_source && matches!(goal, Goal::Or(_) | Goal::Aggregate(_)) {
            let supplied: Vec<Var> = vars.iter().copied().filter(|&var| goal.supplies(var)).collect();
            if supplied.iter().any(|var| !items.iter().any(|item| item.supplied.contains(var))) {
                (items[at].supplied, items[at].is_source) = (supplied, true);
            }
        }
    }
    items
}

/// The groups of items that are connected by variables other than `apart`.
pub(super) fn components(mut items: Vec<Item<'_>>, apart: Option<Var>) -> Vec<Vec<Item<'_>>> {
    let mut groups = Vec::new();
    while !items.is_empty() {
        let (mut group, mut next) = (vec![items.remove(0)], 0);
        while next < group.len() {
            let vars = group[next].vars.clone();
            group.extend(items.extract_if(.., |item| {
                item.vars.iter().any(|var| Some(*var) != apart && vars.contains(var))
            }));
            next += 1;
        }
        groups.push(group);
    }
    groups
}

/// Divides `items` into the join that gives the `needed` variables, and the groups that only test it.
pub(super) fn split<'g>(
    items: Vec<Item<'g>>,
    needed: &[Var],
    tables: &[Table],
) -> (Vec<Item<'g>>, Vec<Vec<Item<'g>>>) {
    let mut anchors: Vec<Var> =
        needed.iter().copied().filter(|var| items.iter().any(|item| item.vars.contains(var))).collect();
    if anchors.is_empty() {
        anchors.extend(items.iter().find_map(|item| item.supplied.first()));
    }
    let (mut core, mut tests, mut next) = (items, Vec::new(), 0);
    while let Some(&var) = anchors.get(next).filter(|_| core.iter().filter(|item| item.is_source).count() > 1)
    {
        next += 1;
        let supplies = |group: &[Item<'_>]| group.iter().any(|item| item.supplied.contains(&var));
        let is_optional = |group: &Vec<Item<'_>>| {
            let is_anchored = group
                .iter()
                .flat_map(|item| &item.vars)
                .any(|other| *other != var && anchors.contains(other));
            let is_apart = !group.iter().any(|item| item.vars.contains(&var));
            // A row that the variable is a key of multiplies nothing, and SQLite may do best to start there.
            let is_keyed = group
                .iter()
                .any(|item| item.supplied.contains(&var) && is_determined(item, &[var], &item.vars, tables));
            !is_anchored
                && group.iter().any(|item| item.is_source)
                && (is_apart || supplies(group) && !is_keyed || bound(group, var).is_some())
        };
        let (mut optional, mut kept): (Vec<_>, Vec<_>) =
            components(core, Some(var)).into_iter().partition(is_optional);
        if !kept.iter().any(|group| supplies(group)) {
            kept.extend(
                optional.iter().position(|group| supplies(group)).map(|first| optional.remove(first)),
            );
        }
        tests.append(&mut optional);
        core = kept.concat();
        let neighbours = core.iter().filter(|item| item.vars.contains(&var));
        neighbours.flat_map(|item| &item.vars).for_each(|&other| add(&mut anchors, other));
    }
    (core, tests)
}

/// If `group` mentions `var` only in one inequality: that goal's place, and how `var` stands to the other side.
pub(super) fn bound(group: &[Item<'_>], var: Var) -> Option<(usize, Relation, Var)> {
    let mut mentions = group.iter().enumerate().filter(|(_, item)| item.goal.free().contains(&var));
    match (mentions.next(), mentions.next()) {
        (Some((at, Item { goal: Goal::Compare(relation, Term::Var(a), Term::Var(b)), .. })), None)
            if !matches!(relation, Relation::Equal | Relation::Unequal) && a != b =>
        {
            Some(if *a == var { (at, *relation, *b) } else { (at, relation.converse(), *a) })
        }
        _ => None,
    }
}

/// Whether a source has at most one row once `known` have values; `open` are the variables that lack them.
fn is_determined(item: &Item<'_>, known: &[Var], open: &[Var], tables: &[Table]) -> bool {
    let has_value = |var: Var| known.contains(&var) || !open.contains(&var);
    match item.goal {
        Goal::Row(row) => {
            let fixed =
                row.cells.iter().filter(|(_, term)| *term != Term::Any && term.var().is_none_or(has_value));
            tables[row.table].is_key(&fixed.map(|cell| cell.0).collect::<Vec<_>>())
        }
        Goal::Aggregate(aggregate) => aggregate.parameters().into_iter().all(has_value),
        Goal::Percentage([_, rest @ ..]) => rest.iter().filter_map(Term::var).all(has_value),
        _ => item.vars.iter().copied().all(has_value),
    }
}

/// Whether the join has one row for each value of `known`.
pub(super) fn is_distinct(core: &[Item<'_>], known: &[Var], tables: &[Table]) -> bool {
    let mut known = known.to_vec();
    let mut open: Vec<&Item<'_>> = core.iter().filter(|item| item.is_source).collect();
    while let Some(at) = open.iter().position(|item| is_determined(item, &known, &item.vars, tables)) {
        known.extend(&open.swap_remove(at).vars);
    }
    open.is_empty()
}
