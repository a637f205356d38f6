//! Expanding paths: outside-in, inside-out, uncertain, and with off-path constraints.

use super::categories::Instance;
use super::definitions::Role;
use super::difference::alternatives;
use super::expander::{Expander, Meaning, Place, Scope};
use crate::diagnostic::Span;
use crate::expanded::{Base, Designator, Name, Schema, SchemaKind, Step};
use crate::syntax::ast::{Anchor, Fragment, Term, TermKind};

/// The inside of a pair of parentheses, as far as it has been read.
#[derive(Default)]
struct Walk {
    base: Option<Base>,
    path: Vec<Step>,
}

impl Expander<'_, '_> {
    /// The designator that has `parts` between its parentheses.
    #[inline]
    pub fn applied(&mut self, mut parts: &[Term], span: Span, scope: &Scope<'_>) -> Option<Designator> {
        let mut walk = Walk { base: None, path: Vec::with_capacity(parts.len().saturating_sub(1)) };
        // Nearly every designator is an arrow and some attributes.
        let is_plain = self.textbook.is_none() && self.paths.definitions.is_empty();
        if is_plain
            && let [Term { kind: TermKind::Anchor(anchor), span }, rest @ ..] = parts
            && matches!(anchor, Anchor::Up | Anchor::Down)
        {
            (walk.base, parts) = (Some(self.arrow(*anchor, *span, scope)?), rest);
        }
        while is_plain
            && let [Term { kind: TermKind::Symbol(name), .. }, rest @ ..] = parts
            && let Meaning::Symbol(name) = scope.meaning(*name)
        {
            walk.path.push(Step::Attribute(name));
            parts = rest;
        }
        self.walk(parts, scope, &mut walk)?;
        self.designator(walk, span, scope)
    }

    #[inline]
    fn designator(&mut self, Walk { base, path }: Walk, span: Span, scope: &Scope<'_>) -> Option<Designator> {
        self.spend(path.len() / 4, span, scope)?;
        match base {
            None if has_swallowed_arrow(&path) => {
                let message = "the path goes on only after the `;` of an off-path constraint, as in `(OBJ: ¬(-> WH); ↑)`";
                self.error(span, scope, message)
            }
            None if self.place.in_rule => {
                let message = "a designator needs `↑` or `↓`, as in `(↑ SUBJ)`; \
                               if this is the next daughter, end the schemata before it with `;`";
                self.error(span, scope, message)
            }
            None => self.error(span, scope, super::NO_ANCHOR),
            Some(Base::Restricted(mut whole, removed)) if !path.is_empty() => match path[0] {
                Step::Attribute(first) if !removed.contains(&first) => {
                    whole.path.extend(path);
                    Some(*whole)
                }
                _ => self.error(
                    span,
                    scope,
                    "a path from a restriction must start with an attribute that it keeps",
                ),
            },
            Some(base) if base.is_constant() && !path.is_empty() => self.error(
                span,
                scope,
                "a path must start from a structure, not from an atom or a semantic form",
            ),
            Some(base) => Some(Designator { base, path }),
        }
    }

    fn walk(&mut self, mut parts: &[Term], scope: &Scope<'_>, walk: &mut Walk) -> Option<()> {
        while let [part, rest @ ..] = parts {
            let Some(projections) = rest.first().and_then(|next| self.subscript(part, next, scope)) else {
                self.step(part, scope, walk)?;
                parts = rest;
                continue;
            };
            let mut inner = self.inner_walk(std::slice::from_ref(part), part.span, scope)?;
            inner.path.extend(projections);
            self.designator(inner, part.span, scope).and_then(|it| self.join(it, part.span, scope, walk))?;
            parts = &rest[1..];
        }
        Some(())
    }

    /// Goes along the path that a definition stands for.
    fn follow(&mut self, body: &Fragment, span: Span, scope: &Scope<'_>, walk: &mut Walk) -> Option<()> {
        let parts = self.reading(span, |reader| reader.path(body))?;
        self.spend(parts.len(), span, scope)?;
        self.walk(parts, scope, walk)
    }

    /// Takes the step that a bare name stands for.
    fn named_step(&mut self, name: Name, span: Span, scope: &Scope<'_>, walk: &mut Walk) -> Option<()> {
        match self.paths.definitions.get(&name).copied() {
            Some(definition) if definition.is_abbreviation => {
                let instance = Instance { base: name, values: Vec::new() };
                let follow = |this: &mut Self, body: &Fragment, inner: &Scope<'_>| {
                    this.follow(body, span, inner, walk)
                };
                return self.enter(definition, &instance, &[], span, scope, follow);
            }
            Some(definition) if !scope.calls().any(|(outer, _)| std::ptr::eq(outer, definition)) => {
                self.paths.as_attributes.entry(name).or_insert(scope.place(span));
            }
            _ => {}
        }
        walk.path.push(Step::Attribute(self.attribute(name)));
        Some(())
    }

    fn inner_walk(&mut self, parts: &[Term], span: Span, scope: &Scope<'_>) -> Option<Walk> {
        let mut inner = Walk::default();
        self.nested(span, scope, |this| this.walk(parts, scope, &mut inner))?;
        self.spend(inner.path.len() / 4, span, scope)?;
        Some(inner)
    }

    /// A path within a path, in which a designator names an attribute.
    pub fn subpath(&mut self, parts: &[Term], span: Span, scope: &Scope<'_>) -> Option<Vec<Step>> {
        let mut inner = Walk { base: Some(Base::Up), path: Vec::new() };
        self.nested(span, scope, |this| this.walk(parts, scope, &mut inner))?;
        Some(inner.path)
    }

    fn step(&mut self, term: &Term, scope: &Scope<'_>, walk: &mut Walk) -> Option<()> {
        let (span, one) = (term.span, std::slice::from_ref);
        match &term.kind {
            TermKind::Difference(sides) => walk.path.append(&mut self.difference(sides, span, scope)?),
            &TermKind::Symbol(name) => match scope.meaning(name) {
                Meaning::Symbol(name) => match self.joined_difference(term) {
                    Some(sides) => walk.path.append(&mut self.difference(&sides, span, scope)?),
                    None => self.named_step(name, span, scope, walk)?,
                },
                Meaning::Text(fragment, caller) => {
                    let parts = self.reading(span, |reader| reader.path(fragment))?;
                    self.spend(parts.len(), span, scope)?;
                    self.nested(span, scope, |this| this.walk(parts, caller, walk))?;
                }
            },
            &TermKind::Quoted(name) => walk.path.push(Step::Attribute(name)),
            TermKind::Member => walk.path.push(Step::Member),
            TermKind::Call(call) => {
                self.call(call, Role::Path, scope, |this, body, inner| this.follow(body, span, inner, walk))?
            }
            TermKind::Union(paths) => {
                let paths = paths.iter().map(|path| self.subpath(path, span, scope));
                walk.path.extend(alternatives(paths.collect::<Option<_>>()?));
            }
            TermKind::Star(inner) => walk.path.push(Step::Star(self.subpath(one(inner), span, scope)?)),
            TermKind::Plus(inner) => {
                walk.path.append(&mut self.subpath(one(inner), span, scope)?);
                walk.path.push(Step::Star(self.subpath(one(inner), span, scope)?));
            }
            TermKind::OffPath(inner, written) => {
                let path = self.subpath(one(inner), span, scope)?;
                let tests = self.tests(written, Place { off_path: true, ..self.place }, span, scope)?;
                let tests = if tests.is_false { super::never(span) } else { tests.schemata };
                walk.path.append(&mut self.constrained(path, &tests, span, scope)?);
            }
            TermKind::Parentheses(parts) => match self.inner_walk(parts, span, scope)? {
                // The papers write `(GF − COMP)`, and do not mean it to be optional.
                Walk { base: None, path } if self.is_difference(parts) => walk.path.extend(path),
                Walk { base: None, path } => walk.path.push(Step::Union(vec![path, Vec::new()])),
                inner => {
                    return self
                        .designator(inner, span, scope)
                        .and_then(|inner| self.join(inner, span, scope, walk));
                }
            },
            &TermKind::Projection(name, ref inner) => match self.inner_walk(one(inner), span, scope)? {
                Walk { base: None, path } => {
                    walk.path.extend([Step::Attribute(name)].into_iter().chain(path))
                }
                mut inner => {
                    match (self.text(name), &inner.base, inner.path.is_empty()) {
                        ("f::", Some(Base::Node), true) => {
                            (inner.base, self.saw_down) = (Some(Base::Down), true)
                        }
                        ("f::", Some(Base::Mother), true) => inner.base = Some(Base::Up),
                        _ => inner.path.push(Step::Attribute(name)),
                    }
                    return self
                        .designator(inner, span, scope)
                        .and_then(|inner| self.join(inner, span, scope, walk));
                }
            },
            _ => return self.value(term, scope).and_then(|value| self.join(value, span, scope, walk)),
        }
        Some(())
    }

    /// The first structure is where the path starts, and steps before it go inside-out.
    #[inline]
    fn join(&mut self, mut part: Designator, span: Span, scope: &Scope<'_>, walk: &mut Walk) -> Option<()> {
        if walk.base.is_some() || part.base == Base::Stem {
            walk.path.push(if let Base::Atom(name) = part.base {
                Step::Attribute(name)
            } else {
                Step::Named(Box::new(part))
            });
            return Some(());
        }
        if !walk.path.is_empty() {
            let Some(mut outward) = inverted(std::mem::take(&mut walk.path)) else {
                return self.error(
                    span,
                    scope,
                    "an attribute named by a value is not supported in an inside-out path",
                );
            };
            part.path.append(&mut outward);
        }
        walk.base = Some(part.base);
        walk.path.append(&mut part.path);
        Some(())
    }

    /// A path with `tests` on each of its steps.
    fn constrained(
        &mut self,
        path: Vec<Step>,
        tests: &[Schema],
        span: Span,
        scope: &Scope<'_>,
    ) -> Option<Vec<Step>> {
        let step = |step| {
            self.spend(crate::visit::size(tests), span, scope)?;
            Some(match step {
                Step::Star(inner) => Step::Star(self.constrained(inner, tests, span, scope)?),
                Step::Union(paths) => {
                    let paths = paths.into_iter().map(|path| self.constrained(path, tests, span, scope));
                    Step::Union(paths.collect::<Option<_>>()?)
                }
                Step::OffPath(step, earlier) => Step::OffPath(step, [&earlier, tests].concat()),
                single if tests.is_empty() => single,
                single => Step::OffPath(Box::new(single), tests.to_vec()),
            })
        };
        path.into_iter().map(step).collect()
    }
}

/// Whether the last thing in a path is an off-path constraint that ends in a bare structure.
fn has_swallowed_arrow(mut path: &[Step]) -> bool {
    loop {
        path = match path.last() {
            Some(Step::Union(paths)) => paths.last().map_or(&[], |path| path),
            Some(Step::Star(path)) => path,
            Some(Step::OffPath(_, tests)) => {
                return matches!(tests.last(), Some(Schema { kind: SchemaKind::Exists(it), .. }) if it.path.is_empty());
            }
            _ => return false,
        }
    }
}

/// The way back along a path.
fn inverted(path: Vec<Step>) -> Option<Vec<Step>> {
    let step = |step| match step {
        Step::Attribute(name) => Some(Step::Outward(Some(name))),
        Step::Member => Some(Step::Outward(None)),
        Step::OffPath(step, tests) => Some(Step::OffPath(Box::new(inverted(vec![*step])?.pop()?), tests)),
        Step::Union(paths) => paths.into_iter().map(inverted).collect::<Option<_>>().map(Step::Union),
        Step::Star(path) => inverted(path).map(Step::Star),
        Step::Named(_) | Step::Outward(_) => None,
    };
    lfg_runtime::deep(|| path.into_iter().rev().map(step).collect())
}
