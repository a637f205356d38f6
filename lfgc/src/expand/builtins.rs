//! The templates that every grammar has: `CAT`, `CONCAT` and `COMPLETE`.

use super::definitions::{Role, serves};
use super::expander::{Expander, Scope};
use super::rewrite::Conjunction;
use crate::expanded::{Base, Designator, Relation, SchemaKind};
use crate::syntax::ast::{Argument, Call, Term, TermKind};

#[derive(Clone, Copy)]
pub(super) enum Builtin {
    Cat,
    Concat,
    Complete,
}

impl Expander<'_, '_> {
    /// The built-in template that a call names, unless the grammar has its own of that name.
    pub fn builtin(&self, call: &Call) -> Option<Builtin> {
        let builtin = match self.text(call.name.name) {
            "CAT" => Builtin::Cat,
            "CONCAT" => Builtin::Concat,
            "COMPLETE" => Builtin::Complete,
            _ => return None,
        };
        (!self.definitions.all(call.name.name).any(|own| serves(own, Role::Schemata))).then_some(builtin)
    }

    pub fn expand_builtin(
        &mut self,
        builtin: Builtin,
        call: &Call,
        scope: &Scope<'_>,
        out: &mut Conjunction,
    ) -> Option<()> {
        let span = scope.place(call.span);
        self.spend(call.arguments.len(), span, scope)?;
        match (builtin, call.arguments.as_slice()) {
            (Builtin::Cat, [structure, categories]) => {
                let structure = self.with_term(structure, |this, term| this.value(term, scope))?;
                let categories = self.with_term(categories, |this, term| this.set(term, scope))?;
                out.push(SchemaKind::Cat(structure, categories), span);
            }
            (Builtin::Concat, [parts @ .., whole]) if !parts.is_empty() => {
                let mut value = |part| self.with_term(part, |this, term| this.value(term, scope));
                let (parts, whole) =
                    (parts.iter().map(&mut value).collect::<Option<Vec<_>>>()?, value(whole)?);
                let parts = self.joined(parts);
                if let [atom @ Designator { base: Base::Atom(_), .. }] = &parts[..] {
                    let relation = if self.place.off_path { Relation::Constrain } else { Relation::Define };
                    self.equation(relation, whole, atom.clone(), span, out);
                } else {
                    out.push(SchemaKind::Concat(parts, whole), span);
                }
            }
            // It only allows XLE to check a constraint early, which is done here without being told.
            (Builtin::Complete, [structure]) => {
                _ = self.with_term(structure, |this, term| this.value(term, scope))?
            }
            (Builtin::Cat, _) => {
                return self.error(span, scope, "`CAT` takes 2 arguments, as in `@(CAT ↑ {NP AP})`");
            }
            (Builtin::Concat, _) => {
                return self.error(
                    span,
                    scope,
                    "`CONCAT` takes the parts and then the whole, as in `@(CONCAT a b %whole)`",
                );
            }
            (Builtin::Complete, _) => {
                return self.error(span, scope, "`COMPLETE` takes 1 argument, a designator");
            }
        }
        Some(())
    }

    /// The parts of a `CONCAT`, with each run of atoms as one.
    fn joined(&mut self, parts: Vec<Designator>) -> Vec<Designator> {
        let atom = |part: &Designator| if let Base::Atom(atom) = part.base { Some(atom) } else { None };
        let run = |run: &[Designator]| {
            let text: Option<String> = run.iter().map(|part| Some(self.text(atom(part)?))).collect();
            text.map_or_else(|| run[0].clone(), |text| Base::Atom(self.reader.names.intern(&text)).into())
        };
        parts.chunk_by(|left, right| atom(left).and(atom(right)).is_some()).map(run).collect()
    }

    fn with_term<T>(
        &mut self,
        argument: &Argument,
        read: impl FnOnce(&mut Self, &Term) -> Option<T>,
    ) -> Option<T> {
        match argument {
            &Argument::Symbol(name, span) => read(self, &Term { kind: TermKind::Symbol(name), span }),
            Argument::Text(fragment) => self.reader.value(fragment).and_then(|term| read(self, term)),
        }
    }
}
