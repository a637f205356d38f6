//! Whether a schema is true of an analysis.

use super::paths::{Scope, Thing};
use crate::expanded::{Designator, Name, Relation, Schema, SchemaKind, Step};
use lfg_runtime::strings::Strings;
use lfg_runtime::{Analysis, Value, deep};
use std::cell::{Cell, RefCell};

/// One analysis under test. Once `work` reaches 0, no answer means anything.
pub(super) struct Test<'a> {
    pub names: &'a Strings,
    pub analysis: &'a Analysis,
    pub locals: RefCell<Vec<(Name, Thing<'a>)>>,
    pub work: Cell<u64>,
}

impl<'a> Test<'a> {
    /// Takes `units` of work, and says whether any is left.
    pub fn spend(&self, units: usize) -> bool {
        self.work.set(self.work.get().saturating_sub(units as u64));
        self.work.get() > 0
    }

    pub fn conjuncts(&self, conjuncts: &[(Schema, Vec<Name>)]) -> bool {
        let Some(((schema, locals), rest)) = conjuncts.split_first() else { return true };
        deep(|| self.for_some(locals, &|| self.holds(schema, Scope::default()) && self.conjuncts(rest)))
    }

    /// Tries every value of the f-structure, and every form's name, for each local name.
    fn for_some(&self, locals: &[Name], then: &dyn Fn() -> bool) -> bool {
        let Some((&local, rest)) = locals.split_first() else { return then() };
        let values = || self.analysis.fstructure().values();
        let names = values().filter_map(Value::form).map(|form| Thing::Atom(form.name()));
        values().filter_map(Thing::of).chain(names).take_while(|_| self.spend(4)).any(|thing| {
            self.locals.borrow_mut().push((local, thing));
            let holds = deep(|| self.for_some(rest, then));
            self.locals.borrow_mut().pop();
            holds
        })
    }

    /// Negation is pushed down to the literals, for each must hold of every member of a set.
    pub fn all_hold(&self, schemata: &[Schema], scope: Scope<'a>) -> bool {
        let mut results = schemata.iter().map(|schema| deep(|| self.holds(schema, scope)));
        if scope.negated { results.any(|holds| holds) } else { results.all(|holds| holds) }
    }

    fn holds(&self, schema: &Schema, scope: Scope<'a>) -> bool {
        let literal = |designator, test: &dyn Fn(Thing<'a>) -> bool| {
            self.designate(designator, scope, &|thing| thing.is_some_and(test) != scope.negated)
        };
        let listed = |names: &[Name], text: &str| names.iter().any(|&name| self.names.get(name) == text);
        match &schema.kind {
            SchemaKind::Relation(relation, left, right) => self.relation(*relation, left, right, scope),
            SchemaKind::Exists(designator) => literal(designator, &|_| true),
            SchemaKind::Among(designator, atoms) => literal(designator, &|thing| {
                atoms.iter().any(|&atom| thing.is_same(Thing::Atom(self.names.get(atom))))
            }),
            SchemaKind::Cat(designator, categories) => literal(designator, &|thing| {
                let mut nodes = self.analysis.tree().nodes().filter(|node| listed(categories, node.label()));
                nodes.any(|node| thing.value().is_some_and(|value| self.analysis.phi(node) == Some(value)))
            }),
            SchemaKind::Not(schemata) => self.all_hold(schemata, Scope { negated: !scope.negated, ..scope }),
            SchemaKind::Or(disjuncts) => {
                scope.choose(disjuncts.iter().map(|schemata| self.all_hold(schemata, scope)))
            }
            SchemaKind::Mark(mark) => {
                self.analysis.marks().any(|given| listed(&[*mark], given)) != scope.negated
            }
            SchemaKind::Link(_) | SchemaKind::Concat(..) => unreachable!("refused when the line was read"),
        }
    }

    fn relation(&self, relation: Relation, left: &Designator, right: &Designator, scope: Scope<'a>) -> bool {
        let related = |a, b| self.are_related(relation, a, b) != scope.negated;
        if left.base != right.base {
            return self.designate(left, scope, &|a| self.designate(right, scope, &|b| related(a, b)));
        }
        // Where both paths pass through one set, the schema is about each member by itself.
        let pairs = left.path.iter().zip(&right.path);
        let shared = pairs.take_while(|(a, b)| a == b && matches!(a, Step::Attribute(_))).count();
        let paths = [&left.path[shared..], &right.path[shared..]];
        self.walk(self.base(&left.base, scope), &left.path[..shared], scope, &|fork| {
            let compare = |fork| {
                self.walk(fork, paths[0], scope, &|a| self.walk(fork, paths[1], scope, &|b| related(a, b)))
            };
            match (fork.and_then(Thing::value), paths) {
                (Some(set), [[Step::Attribute(a), ..], [Step::Attribute(b), ..]]) => {
                    let bearers = self.bearers(set, &[self.names.get(*a), self.names.get(*b)]);
                    bearers.into_iter().all(|member| compare(Thing::of(member)))
                }
                _ => compare(fork),
            }
        })
    }

    fn are_related(&self, relation: Relation, a: Option<Thing<'a>>, b: Option<Thing<'a>>) -> bool {
        let (Some(a), Some(b)) = (a, b) else { return relation == Relation::Weak };
        match relation {
            Relation::Define | Relation::Constrain | Relation::Weak => a.is_same(b),
            Relation::Member | Relation::IsMember => b.value().is_some_and(|set| {
                self.spend(set.members().len())
                    && set.members().filter_map(Thing::of).any(|member| a.is_same(member))
            }),
            Relation::Subsumes => match (a.value(), b.value()) {
                (Some(a), Some(b)) => {
                    self.spend(16 * self.analysis.fstructure().values().len());
                    let mut work = self.work.get();
                    let subsumes = a.to_fstructure().subsumes_spending(&b.to_fstructure(), &mut work);
                    self.work.set(work);
                    subsumes == Some(true)
                }
                _ => a.is_same(b),
            },
            Relation::Precedes => {
                let head = |thing: Thing<'a>| Some(thing.value()?.pred()?.instance());
                head(a).zip(head(b)).is_some_and(|(a, b)| a < b)
            }
            Relation::Scopes => unreachable!("refused when the line was read"),
        }
    }
}
