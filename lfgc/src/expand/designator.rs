//! Expanding designators and values.

use super::expander::{Expander, Meaning, Scope};
use crate::diagnostic::{Problem, Span};
use crate::expanded::{Base, Designator, Name, Step};
use crate::syntax::ast::{Anchor, Term, TermKind};

impl Expander<'_, '_> {
    pub fn value(&mut self, term: &Term, scope: &Scope<'_>) -> Option<Designator> {
        let span = term.span;
        let base = match &term.kind {
            &TermKind::Symbol(name) => match self.meaning(name, scope) {
                Meaning::Symbol(name) => {
                    let name = self.respelt_atom(name);
                    self.atom(name)
                }
                Meaning::Text(fragment, caller) => {
                    let term = self.reading(span, |reader| reader.value(fragment))?;
                    return self.nested(span, scope, |this| this.value(term, caller));
                }
            },
            &TermKind::Quoted(name) => {
                if self.text(name).contains(['<', '⟨']) && self.text(name).contains(['↑', '^']) {
                    let message =
                        "this is an atom; a semantic form takes single quotes, as in `'SEE<(↑ SUBJ)>'`";
                    self.report(Problem::warning(span, message), scope);
                }
                Base::Atom(name)
            }
            TermKind::Blank if self.sharing.in_form_name => Base::Stem,
            TermKind::Category(category) => Base::Atom(self.category(category, scope)?),
            &TermKind::Local(name) => match scope.meaning(name) {
                Meaning::Symbol(same) if same == name => self.local(name, span, scope)?,
                _ => return self.value(&Term { kind: TermKind::Symbol(name), span }, scope),
            },
            &TermKind::Anchor(anchor) => return self.anchor(anchor, span, scope),
            TermKind::Form(form) => Base::Form(Box::new(self.form(form, scope)?)),
            TermKind::Controllee(subscript) => Base::Controllee(self.name_of(subscript, scope)?),
            TermKind::Controller(subscript, root) => {
                self.needs_rule("a controller", span, scope)?;
                let root = root.as_ref().map(|root| self.category(root, scope));
                Base::Controller(
                    self.name_of(subscript, scope)?,
                    root.map_or(Some(None), |root| root.map(Some))?,
                )
            }
            TermKind::Restriction(inner, attribute) => {
                let (inner, attribute) = (self.value(inner, scope)?, self.symbol(*attribute, span, scope)?);
                let attribute = self.attribute(attribute);
                match inner.base {
                    Base::Restricted(whole, removed) => {
                        Base::Restricted(whole, [removed, vec![attribute]].concat())
                    }
                    _ => Base::Restricted(Box::new(inner), vec![attribute]),
                }
            }
            TermKind::Parentheses(parts) => return self.applied(parts, span, scope),
            TermKind::Projection(..) => return self.applied(std::slice::from_ref(term), span, scope),
            _ => return self.error(span, scope, "a value or a designator is needed here"),
        };
        Some(base.into())
    }

    /// A designator whose value can be a structure.
    pub fn structure(&mut self, term: &Term, scope: &Scope<'_>) -> Option<Designator> {
        let value = self.value(term, scope)?;
        if value.base.is_constant() || matches!(value.base, Base::Restricted(..)) {
            return self.error(term.span, scope, "a designator such as `(↑ SUBJ)` is needed here");
        }
        Some(value)
    }

    #[inline]
    pub fn atom(&mut self, name: Name) -> Base {
        match self.text(name).strip_suffix('_').filter(|plain| !plain.is_empty()).map(str::to_owned) {
            Some(plain) => Base::Instance(self.reader.names.intern(&plain)),
            None => Base::Atom(name),
        }
    }

    fn local(&mut self, name: Name, span: Span, scope: &Scope<'_>) -> Option<Base> {
        match self.text(name) {
            "%stem" if self.place.in_rule => {
                self.error(span, scope, "`%stem` is a headword, so it cannot stand in a rule")
            }
            "%stem" => (!self.sharing.is_trial).then_some(Base::Stem),
            _ => Some(if self.reader.xle { Base::Private(name) } else { Base::Local(name) }),
        }
    }

    #[inline]
    pub fn arrow(&mut self, anchor: Anchor, span: Span, scope: &Scope<'_>) -> Option<Base> {
        if anchor == Anchor::Up {
            return Some(Base::Up);
        }
        // In an XLE entry it is the f-structure of the word below the category.
        if !self.reader.xle {
            self.needs_rule("`↓`", span, scope)?;
        }
        self.saw_down = true;
        Some(Base::Down)
    }

    fn anchor(&mut self, anchor: Anchor, span: Span, scope: &Scope<'_>) -> Option<Designator> {
        let base = match anchor {
            Anchor::Up | Anchor::Down => self.arrow(anchor, span, scope)?,
            Anchor::Node => Base::Node,
            Anchor::Mother => Base::Mother,
            Anchor::LeftSister | Anchor::RightSister => {
                let name = if anchor == Anchor::LeftSister { "LEFT_SISTER" } else { "RIGHT_SISTER" };
                return Some(Designator {
                    base: Base::Node,
                    path: vec![Step::Attribute(self.reader.names.intern(name))],
                });
            }
            _ if !self.place.off_path => {
                return self.error(
                    span,
                    scope,
                    "`<-` and `->` mean something only in an off-path constraint",
                );
            }
            Anchor::PathSource => Base::PathSource,
            Anchor::PathTarget => Base::PathTarget,
        };
        Some(base.into())
    }

    /// A designator, or `None` for `NULL`.
    pub fn argument(&mut self, term: &Term, scope: &Scope<'_>) -> Option<Option<Designator>> {
        let value = self.value(term, scope)?;
        self.spend(1, term.span, scope)?;
        Some(Some(value).filter(|value| !matches!(value.base, Base::Atom(name) if self.text(name) == "NULL")))
    }

    /// What a name stands for, where only a symbol can stand.
    pub fn symbol(&mut self, name: Name, span: Span, scope: &Scope<'_>) -> Option<Name> {
        match scope.meaning(name) {
            Meaning::Symbol(name) => Some(name),
            Meaning::Text(fragment, caller) => {
                let term = self.reading(span, |reader| reader.value(fragment))?;
                self.nested(span, scope, |this| this.name_of(term, caller))
            }
        }
    }

    pub fn name_of(&mut self, term: &Term, scope: &Scope<'_>) -> Option<Name> {
        match &term.kind {
            &TermKind::Symbol(name) => self.symbol(name, term.span, scope),
            &TermKind::Quoted(name) => Some(name),
            TermKind::Category(category) => self.category(category, scope),
            _ => self.error(term.span, scope, "a plain symbol is needed here"),
        }
    }
}
