//! Atoms in braces, such as `{acc dat}`, and the choice of one of them.

use super::expander::{Expander, Meaning, Scope};
use super::rewrite::Conjunction;
use crate::diagnostic::Span;
use crate::expanded::{Base, Designator, Name, Relation, Schema, SchemaKind};
use crate::syntax::ast::{Term, TermKind};

impl Expander<'_, '_> {
    /// Whether a term after `∈` is a list of atoms, and not a structure.
    pub fn is_closed_set(&mut self, term: &Term, scope: &Scope<'_>) -> bool {
        self.is_written(term, scope, |kind| {
            matches!(kind, TermKind::Set(_) | TermKind::Category(_) | TermKind::Symbol(_))
        })
        .is_some()
    }

    /// Where the braces are that a term stands for.
    #[inline]
    pub fn braces(&mut self, term: &Term, scope: &Scope<'_>) -> Option<Span> {
        self.is_written(term, scope, |kind| matches!(kind, TermKind::Set(_)))
    }

    /// Where a term is written, or the argument that it stands for, if it is of a kind that passes `test`.
    #[inline]
    fn is_written(&mut self, term: &Term, scope: &Scope<'_>, test: fn(&TermKind) -> bool) -> Option<Span> {
        if let TermKind::Symbol(name) = term.kind
            && let Meaning::Text(fragment, caller) = self.meaning(name, scope)
        {
            let term = self.reading(term.span, |reader| reader.value(fragment));
            return term.and_then(|term| lfg_runtime::deep(|| self.is_written(term, caller, test)));
        }
        test(&term.kind).then(|| scope.place(term.span))
    }

    /// `d $ {a b}` and `d $c {a b}`, which grammars also write with `=` and `=c`.
    pub fn closed_set(
        &mut self,
        relation: Relation,
        member: Designator,
        set: &Term,
        span: Span,
        scope: &Scope<'_>,
        out: &mut Conjunction,
    ) -> Option<()> {
        let atoms = self.atoms(set, scope)?;
        self.spend(atoms.len() * (1 + member.path.len()), span, scope)?;
        let is_test = matches!(relation, Relation::IsMember | Relation::Constrain) || self.place.negated;
        let braces =
            self.braces(set, scope).filter(|_| matches!(relation, Relation::Define | Relation::Constrain));
        if let Base::Atom(atom) = member.base {
            out.is_false |= !atoms.contains(&atom);
        } else if braces.is_some_and(|braces| self.is_atom_set(&member, &atoms, braces)) {
            self.atom_set(member, &atoms, is_test, (span, scope), out)?;
        } else if self.reader.xle
            && matches!(relation, Relation::Define | Relation::Constrain)
            && !atoms.iter().any(|&atom| self.text(atom).ends_with('_'))
        {
            // Whether this is a set or a choice depends on the rest of the grammar: see `xle::readings`.
            let written = self.braces.entry(span).or_insert(relation);
            *written = if relation == Relation::Define { relation } else { *written };
            out.push(SchemaKind::Among(member, atoms), span);
        } else if is_test && !atoms.iter().any(|&atom| self.types.contains(atom)) {
            let plain = |atom| if let Base::Instance(plain) = self.atom(atom) { plain } else { atom };
            out.push(SchemaKind::Among(member, atoms.into_iter().map(plain).collect()), span);
        } else {
            let relation = if is_test { Relation::Constrain } else { Relation::Define };
            let branch = |atom| {
                let (mut branch, atom) = (Conjunction::default(), Designator::from(self.atom(atom)));
                self.equation(relation, member.clone(), atom, span, &mut branch);
                branch
            };
            let mut any = Conjunction::default();
            any.choose(atoms.into_iter().map(branch).collect(), span);
            if is_test {
                // A type and its subtype may both pass, and that is still one analysis.
                out.push(SchemaKind::Not(vec![Schema { kind: SchemaKind::Not(any.schemata), span }]), span);
            } else {
                out.append(any);
            }
        }
        Some(())
    }

    pub fn atoms(&mut self, term: &Term, scope: &Scope<'_>) -> Option<Vec<Name>> {
        Some(self.set(term, scope)?.into_iter().map(|atom| self.respelt_atom(atom)).collect())
    }

    /// The symbols of a closed set, each once. A single symbol needs no braces.
    pub fn set(&mut self, term: &Term, scope: &Scope<'_>) -> Option<Vec<Name>> {
        if let TermKind::Symbol(name) = term.kind
            && let Meaning::Text(fragment, caller) = self.meaning(name, scope)
        {
            let inner = self.reading(term.span, |reader| reader.value(fragment))?;
            return self.nested(term.span, scope, |this| this.set(inner, caller));
        }
        let TermKind::Set(members) = &term.kind else { return Some(vec![self.name_of(term, scope)?]) };
        let (mut names, mut seen) = (Vec::new(), rustc_hash::FxHashSet::default());
        for member in members {
            names.extend(self.set(member, scope)?.into_iter().filter(|&name| seen.insert(name)));
        }
        self.spend(names.len(), term.span, scope)?;
        Some(names)
    }
}
