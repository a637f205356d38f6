//! The type hierarchy. A type becomes one feature for each step down to it, so that unification
//! gives the more specific of two types, and a clash names the siblings at which they part.

use super::expander::Expander;
use super::rewrite::Conjunction;
use crate::diagnostic::{Problem, Span, quote};
use crate::expanded::{Base, Designator, Name, Relation, SchemaKind, Step};
use crate::limits::{deepest, passed};
use crate::syntax::Reader;
use crate::syntax::ast::{Declaration, Word};
use rustc_hash::FxHashMap;

/// The attribute whose value is the topmost type.
const TOP: &str = "type";

#[derive(Clone, Default)]
pub(super) struct Types {
    /// Each type with its parent, and the place that says so.
    parents: FxHashMap<Name, Option<(Name, Span)>>,
}

impl Types {
    pub fn contains(&self, atom: Name) -> bool {
        self.parents.contains_key(&atom)
    }

    /// A type and its ancestors, the most specific first.
    fn lineage(&self, name: Name) -> impl Iterator<Item = Name> {
        std::iter::successors(Some(name), |name| Some(self.parents.get(name).copied()??.0))
    }

    /// Reads `type place > country city.`
    pub fn declare(&mut self, declaration: &Declaration, reader: &mut Reader<'_>) {
        let (parent, children) = match declaration.values.as_slice() {
            [parent, sign, children @ ..] if sign.text == ">" && !children.is_empty() => (parent, children),
            _ => {
                let message = "a type is declared with its subtypes, as in `type place > country city.`";
                return reader.problems.push(Problem::error(declaration.keyword.span, message));
            }
        };
        let parent = reader.names.intern(&parent.text);
        self.parents.entry(parent).or_default();
        for Word { text, span } in children {
            let (child, limit) = (reader.names.intern(text), deepest(&reader.limits));
            let problem = match self.parents.get(&child) {
                _ if text == TOP || text == ">" => {
                    Problem::error(*span, format!("{} cannot be a type", quote(text)))
                }
                Some(&Some((other, first))) if other != parent => {
                    let message = format!("the type {} has two parents; types form a tree", quote(text));
                    Problem::error(*span, message).note(first, "this gives it the first")
                }
                _ if self.lineage(parent).nth(limit as usize).is_some() => {
                    Problem::error(*span, passed("the depth of this type", "nesting", limit))
                }
                _ if self.lineage(parent).any(|above| above == child) => {
                    Problem::error(*span, format!("the type {} would be a subtype of itself", quote(text)))
                }
                _ => {
                    self.parents.insert(child, Some((parent, *span)));
                    continue;
                }
            };
            reader.problems.push(problem);
        }
    }
}

impl Expander<'_, '_> {
    /// Conjoins an equation if one of its sides is a type, and says whether one is.
    #[inline]
    pub fn typed_equation(
        &mut self,
        relation: Relation,
        left: &Designator,
        right: &Designator,
        span: Span,
        out: &mut Conjunction,
    ) -> bool {
        let (holder, name) = match (&left.base, &right.base) {
            _ if self.types.parents.is_empty() => return false,
            (_, &Base::Atom(name)) => (left, name),
            (&Base::Atom(name), _) => (right, name),
            _ => return false,
        };
        let names_a_form =
            matches!(holder.path.last(), Some(&Step::Attribute(last)) if self.text(last) == "FN");
        if !self.types.contains(name) || names_a_form || holder.base.is_constant() {
            return false;
        }
        let mut lineage: Vec<Name> = self.types.lineage(name).collect();
        lineage.push(self.reader.names.intern(TOP));
        // The last step implies the others, so it is enough for a strict test.
        if relation == Relation::Constrain || relation == Relation::Define && self.place.negated {
            lineage.truncate(2);
        }
        if self.spend(lineage.len(), span, &super::expander::Scope::TOP).is_some() {
            for step in lineage.windows(2).rev() {
                let mut feature = holder.clone();
                feature.path.push(Step::Attribute(step[1]));
                out.push(SchemaKind::Relation(relation, feature, Base::Atom(step[0]).into()), span);
            }
        }
        true
    }
}
