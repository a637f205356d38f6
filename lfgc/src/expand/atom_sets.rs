//! Sets of atoms as values, such as `{ACC, DAT}`: their members, and a constraint that there is no other.

use super::expander::{Expander, Meaning, Scope};
use super::rewrite::Conjunction;
use crate::diagnostic::{Problem, Span};
use crate::expanded::{Base, Designator, Grammar, Name, Relation, Schema, SchemaKind, Step};
use crate::syntax::ast::{Term, TermKind};
use crate::{show, visit};
use rustc_hash::FxHashSet;

/// What a grammar does with attributes, on which two readings depend. Where the first expansion finds that
/// it guessed one wrongly, the grammar is expanded again.
#[derive(Default)]
pub(super) struct AtomSets {
    /// Attributes that are equated with braces, and those that are given or asked for an atom as a member.
    braced: FxHashSet<Name>,
    with_members: FxHashSet<Name>,
    /// The attributes at the end of `(X ∈ (↑ F))`, which is a membership or an inside-out path.
    enclosed: FxHashSet<Name>,
    /// From an earlier expansion: the attributes whose braces are a choice, and those that hold sets.
    choices: FxHashSet<Name>,
    sets: FxHashSet<Name>,
    warned: FxHashSet<Option<Name>>,
    /// How many local names have been made.
    pub locals: u32,
}

impl AtomSets {
    /// What a second expansion must know, if one is needed.
    pub fn revised(&self, grammar: &Grammar) -> Option<AtomSets> {
        let mut choices = FxHashSet::default();
        if !grammar.is_textbook && !self.braced.is_empty() {
            visit::schemata(grammar, |schema, _| {
                let holder = match &schema.kind {
                    SchemaKind::Among(holder, _) => holder,
                    SchemaKind::Relation(
                        Relation::Define | Relation::Constrain | Relation::Weak,
                        holder,
                        value,
                    ) if matches!(value.base, Base::Atom(_) | Base::Instance(_)) => holder,
                    _ => return,
                };
                choices.extend(
                    holder
                        .attribute()
                        .filter(|it| self.braced.contains(it) && !self.with_members.contains(it)),
                );
            });
        }
        let sets = &(&self.braced | &self.with_members) - &choices;
        let is_needed = !choices.is_empty() || !sets.is_disjoint(&self.enclosed);
        is_needed.then(|| AtomSets { choices, sets, ..AtomSets::default() })
    }

    pub fn note_member(&mut self, set: &Designator) {
        self.with_members.extend(set.attribute());
    }
}

impl Expander<'_, '_> {
    /// Whether the braces that `holder` is equated with are a set. Grammars from before sets have choices.
    pub fn is_atom_set(&mut self, holder: &Designator, atoms: &[Name], braces: Span) -> bool {
        if self.reader.xle || holder.base.is_constant() {
            return false;
        }
        let attribute = holder.attribute();
        let is_plain = |&atom: &Name| !self.types.contains(atom) && !self.text(atom).ends_with('_');
        let is_set = self.textbook.is_some()
            || attribute.is_some_and(|it| !self.atom_sets.choices.contains(&it))
                && (atoms.len() < 2 || self.reader.text(braces).contains(','))
                && atoms.iter().all(is_plain);
        if is_set {
            self.atom_sets.braced.extend(attribute);
        } else if atoms.len() > 1 && self.atom_sets.warned.insert(attribute) {
            let message = format!(
                "these braces are a choice of one atom, for which write `∈`; they are a set under {}",
                crate::textbook::STATEMENT
            );
            self.reader.problems.push(Problem::warning(braces, message));
        }
        is_set
    }

    /// `set = {atoms}`, or the test of that.
    pub fn atom_set(
        &mut self,
        mut set: Designator,
        atoms: &[Name],
        is_test: bool,
        (span, scope): (Span, &Scope<'_>),
        out: &mut Conjunction,
    ) -> Option<()> {
        if !is_test && !set.is_certain() {
            set = self.named(set, span, out);
        }
        if atoms.is_empty() {
            out.extend(
                (!is_test).then(|| SchemaKind::Relation(Relation::Define, set.clone(), set.clone())),
                span,
            );
            out.push(SchemaKind::not([SchemaKind::Exists(set)], span), span);
            return Some(());
        } else if !is_test {
            out.extend(members(atoms, &set, false).chain([self.no_other(&set, atoms, span)]), span);
            return Some(());
        }
        let caption = self.caption(&set, "=c ", atoms);
        let exactly = |set: &Designator| {
            let closed = SchemaKind::not([other_member(set, atoms, span)], span);
            members(atoms, set, true).chain([closed]).map(|kind| Schema { kind, span }).collect::<Vec<_>>()
        };
        // All of it must hold at the end of one and the same path.
        let fails = if set.is_certain() {
            SchemaKind::Not(exactly(&set))
        } else if let Some(last @ Step::Attribute(_)) = set.path.pop() {
            let last = Step::OffPath(Box::new(last), exactly(&Base::PathTarget.into()));
            SchemaKind::not([SchemaKind::Exists(set.then([last]))], span)
        } else {
            return self.error(
                span,
                scope,
                "a path that is tested for a set of atoms must end in one attribute",
            );
        };
        out.push(SchemaKind::captioned(caption, [fails], span), span);
        Some(())
    }

    fn no_other(&mut self, set: &Designator, atoms: &[Name], span: Span) -> SchemaKind {
        SchemaKind::captioned(self.caption(set, " ⊆ ", atoms), [other_member(set, atoms, span)], span)
    }

    fn caption(&mut self, set: &Designator, sign: &str, atoms: &[Name]) -> Name {
        let names = &mut self.reader.names;
        names.intern(&[&show::designator(names, set), sign, &show::atoms(names, atoms)].concat())
    }

    /// A new local name for the end of a path.
    fn named(&mut self, value: Designator, span: Span, out: &mut Conjunction) -> Designator {
        self.atom_sets.locals += 1;
        let name = self.reader.names.intern(&format!("%set·{}", self.atom_sets.locals));
        let local = Designator::from(Base::Private(name));
        out.push(SchemaKind::Relation(Relation::Define, value, local.clone()), span);
        local
    }

    /// `part ⊆ whole`.
    pub fn subset(
        &mut self,
        [part, whole]: [&Term; 2],
        span: Span,
        scope: &Scope<'_>,
        out: &mut Conjunction,
    ) -> Option<()> {
        let is_test = self.place.negated || self.place.off_path;
        let mut side = |term| match self.braces(term, scope) {
            Some(_) => self.atoms(term, scope).map(Err),
            None => self.structure(term, scope).map(Ok),
        };
        let sides = [side(part)?, side(whole)?];
        sides.iter().flatten().for_each(|set| self.atom_sets.note_member(set));
        self.spend(4, span, scope)?;
        match sides {
            [Err(part), Err(whole)] => out.is_false |= part.iter().any(|atom| !whole.contains(atom)),
            [Ok(part), Err(whole)] => out.push(self.no_other(&part, &whole, span), span),
            [Err(_), Ok(whole)] if is_test && !whole.is_certain() => {
                return self.error(span, scope, "a path after a tested `⊆` cannot be uncertain");
            }
            [Err(part), Ok(whole)] => {
                let whole = if whole.is_certain() { whole } else { self.named(whole, span, out) };
                out.extend(members(&part, &whole, is_test), span);
            }
            [Ok(part), Ok(whole)] if !is_test => {
                out.push(SchemaKind::Relation(Relation::Subsumes, part, whole), span)
            }
            [Ok(_), Ok(Designator { base: Base::PathSource | Base::PathTarget, .. })] => {
                return self.error(
                    span,
                    scope,
                    "`<-` and `->` cannot stand after `⊆` unless braces come before it",
                );
            }
            [Ok(part), Ok(whole)] => {
                let held = SchemaKind::Relation(Relation::IsMember, Base::PathTarget.into(), whole);
                let stray = some_member(&part, [SchemaKind::not([held], span)], span);
                out.push(SchemaKind::not([stray], span), span);
            }
        }
        Some(())
    }

    /// The sides of `(x ∈ s)`, which is read as a path, if as a path it could mean nothing.
    pub fn enclosed_membership<'t>(&mut self, parts: &'t [Term], scope: &Scope<'_>) -> Option<[&'t Term; 2]> {
        let [member, Term { kind: TermKind::Member, .. }, set] = parts else { return None };
        let is_membership = match (&member.kind, &set.kind) {
            (TermKind::Symbol(_), TermKind::Projection(name, _)) => self.text(*name) == "o::",
            (TermKind::Symbol(_), TermKind::Parentheses(path)) => {
                let &TermKind::Symbol(last) = &path.last()?.kind else { return None };
                let Meaning::Symbol(last) = scope.meaning(last) else { return None };
                let last = self.attribute(last);
                self.atom_sets.enclosed.insert(last);
                self.atom_sets.sets.contains(&last)
            }
            (TermKind::Anchor(_) | TermKind::Local(_), TermKind::Anchor(_) | TermKind::Parentheses(_)) => {
                true
            }
            (TermKind::Parentheses(path), TermKind::Anchor(_) | TermKind::Parentheses(_)) => {
                matches!(path.first()?.kind, TermKind::Anchor(_) | TermKind::Local(_))
            }
            _ => false,
        };
        is_membership.then_some([member, set])
    }
}

fn members(atoms: &[Name], set: &Designator, is_test: bool) -> impl Iterator<Item = SchemaKind> {
    let relation = if is_test { Relation::IsMember } else { Relation::Member };
    atoms.iter().map(move |&atom| SchemaKind::Relation(relation, Base::Atom(atom).into(), set.clone()))
}

fn other_member(set: &Designator, atoms: &[Name], span: Span) -> SchemaKind {
    let is = |&atom: &Name| {
        SchemaKind::Relation(Relation::Define, Base::PathTarget.into(), Base::Atom(atom).into())
    };
    some_member(set, atoms.iter().map(|atom| SchemaKind::not([is(atom)], span)), span)
}

/// Some member of the set, as `->`, passes the tests.
pub(super) fn some_member(
    set: &Designator,
    tests: impl IntoIterator<Item = SchemaKind>,
    span: Span,
) -> SchemaKind {
    let tests: Vec<Schema> = tests.into_iter().map(|kind| Schema { kind, span }).collect();
    let step = if tests.is_empty() { Step::Member } else { Step::OffPath(Box::new(Step::Member), tests) };
    SchemaKind::Exists(set.then([step]))
}
