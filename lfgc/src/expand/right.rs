//! Expanding right sides: macros, metacategories, and the operators that abbreviate others.

use super::definitions::Role;
use super::expander::{Expander, Meaning, Scope};
use crate::diagnostic::{Problem, Span};
use crate::expanded::{Base, Daughter, Right, Schema, Symbol};
use crate::syntax::ast::{self, Category, Connective, Fragment, RightKind};
use crate::visit;

/// The right side that has no strings, which a false test of parameters leaves.
const NOTHING: Right = Right::Union(Vec::new());

pub(super) fn is_nothing(right: &Right) -> bool {
    matches!(right, Right::Union(branches) if branches.is_empty())
}

fn daughter(symbol: Symbol, span: Span) -> Right {
    Right::Daughter(Daughter { symbol, bounding: false, schemata: Vec::new(), span })
}

/// `?*`.
fn anything(span: Span) -> Right {
    Right::Repeat(Box::new(daughter(Symbol::Any(None), span)), 0, None)
}

impl Expander<'_, '_> {
    /// After an error, the right side is empty, so that the rest of the rule is still checked.
    pub fn right(&mut self, right: &ast::Right, scope: &Scope<'_>) -> Right {
        self.try_right(right, scope).unwrap_or(Right::Sequence(Vec::new()))
    }

    fn try_right(&mut self, right: &ast::Right, scope: &Scope<'_>) -> Option<Right> {
        let span = scope.place(right.span);
        self.spend(1, span, scope)?;
        Some(match &right.kind {
            RightKind::Category(category) => self.daughter(category, scope)?,
            RightKind::Bounding(category) => {
                let mut inner = self.daughter(category, scope)?;
                visit::daughters_mut(&mut inner, &mut |daughter| {
                    daughter.bounding = matches!(daughter.symbol, Symbol::Category(_));
                });
                inner
            }
            &RightKind::Literal(word) => daughter(Symbol::Literal(word), span),
            RightKind::Any(None) => {
                let before = self.reader.text(Span { start: 0, end: span.start, ..span });
                if before.ends_with(|c: char| c.is_alphanumeric() || "'\")]}".contains(c)) {
                    let message =
                        "`?` is a further daughter of any category; an optional one is written `(A)`";
                    self.report(Problem::warning(span, message), scope);
                }
                daughter(Symbol::Any(None), span)
            }
            RightKind::Any(Some(category)) => match self.daughter(category, scope)? {
                Right::Daughter(Daughter { symbol: Symbol::Category(name), .. }) => {
                    daughter(Symbol::Any(Some(name)), span)
                }
                several => Right::Difference(Box::new(daughter(Symbol::Any(None), span)), Box::new(several)),
            },
            RightKind::Call(call) => {
                let right = self.call(call, Role::Right, scope, Self::body)?;
                self.watch_macro(call, right)
            }
            RightKind::Annotated(inner, written) => {
                let inner = self.right(inner, scope);
                match self.annotation(written, scope, span) {
                    Some(schemata) => self.annotated(inner, schemata, span, scope)?,
                    None => without_daughters(inner),
                }
            }
            RightKind::Sequence(items) => {
                self.nested(span, scope, |this| this.all(Right::Sequence, items, scope))?
            }
            RightKind::Shuffle(items) => {
                self.nested(span, scope, |this| this.all(Right::Shuffle, items, scope))?
            }
            RightKind::Union(branches) => self.nested(span, scope, |this| {
                let possible = branches
                    .iter()
                    .map(|branch| this.right(branch, scope))
                    .filter(|branch| !is_nothing(branch));
                let mut branches: Vec<Right> = possible.collect();
                if branches.len() == 1 { branches.pop() } else { Some(Right::Union(branches)) }
            })?,
            &RightKind::Repeat(ref inner, least, most) => repeat(*self.operand(inner, scope)?, least, most),
            RightKind::Complement(inner) => {
                Right::Difference(Box::new(anything(span)), self.operand(inner, scope)?)
            }
            RightKind::Binary(connective, left, right) => {
                let (left, right) = (self.operand(left, scope)?, self.operand(right, scope)?);
                match connective {
                    Connective::Intersection => Right::Intersection(left, right),
                    Connective::Difference => Right::Difference(left, right),
                    Connective::Ignore => Right::Ignore(left, right),
                    Connective::Before => {
                        let wrong = vec![anything(span), *right, anything(span), *left, anything(span)];
                        Right::Difference(Box::new(anything(span)), Box::new(Right::Sequence(wrong)))
                    }
                }
            }
        })
    }

    fn operand(&mut self, right: &ast::Right, scope: &Scope<'_>) -> Option<Box<Right>> {
        self.nested(right.span, scope, |this| Some(Box::new(this.right(right, scope))))
    }

    fn all(
        &mut self,
        join: fn(Vec<Right>) -> Right,
        items: &[ast::Right],
        scope: &Scope<'_>,
    ) -> Option<Right> {
        let mut all = Vec::with_capacity(items.len());
        for item in items {
            match self.right(item, scope) {
                item if is_nothing(&item) => return Some(NOTHING),
                item => all.push(item),
            }
        }
        Some(join(all))
    }

    pub fn body(&mut self, body: &Fragment, scope: &Scope<'_>) -> Option<Right> {
        let right = self.reader.right(body)?;
        let called = scope.call.map(|(definition, _)| definition.name.name);
        self.paths.as_daughters.extend(called.filter(|name| self.paths.definitions.contains_key(name)));
        Some(self.right(right, scope))
    }

    /// What a bare name stands for: an argument, the empty string, a metacategory or a category.
    fn daughter(&mut self, category: &Category, scope: &Scope<'_>) -> Option<Right> {
        let span = scope.place(category.span);
        if category.parameters.is_empty()
            && let Meaning::Text(fragment, caller) = scope.meaning(category.name)
        {
            let right = self.reading(span, |reader| reader.right(fragment))?;
            return self.nested(span, scope, |this| Some(this.right(right, caller)));
        }
        let instance = self.instance(category, scope)?;
        if instance.base == self.epsilon && instance.values.is_empty() {
            return Some(daughter(Symbol::Empty, span));
        }
        match self.find(&instance, Role::Right).filter(|found| self.definitions.is_metacategory(found)) {
            Some(definition) => self.enter(definition, &instance, &[], span, scope, Self::body),
            None => Some(daughter(Symbol::Category(self.instance_name(instance, span, scope)?), span)),
        }
    }

    /// Schemata on a group or a call pass to the categories inside, or to its other daughters if it has none.
    fn annotated(
        &mut self,
        mut right: Right,
        mut schemata: Vec<Schema>,
        span: Span,
        scope: &Scope<'_>,
    ) -> Option<Right> {
        let is_category =
            |daughter: &Daughter| matches!(daughter.symbol, Symbol::Category(_) | Symbol::Any(_));
        if let Right::Daughter(daughter) = &mut right {
            let is_down = |designator: &crate::expanded::Designator| designator.base == Base::Down;
            if !self.reader.xle && !is_category(daughter) && visit::mentions(&schemata, is_down) {
                let message =
                    "`↓` means nothing on a literal or on `e`, for neither has an f-structure of its own";
                return self.error(span, scope, message);
            }
            if daughter.schemata.is_empty() {
                daughter.schemata = schemata;
            } else {
                daughter.schemata.append(&mut schemata);
            }
            return Some(right);
        }
        let (mut categories, mut all) = (0, 0);
        visit::daughters_mut(&mut right, &mut |daughter| {
            categories += usize::from(is_category(daughter));
            all += 1;
        });
        self.spend(all * visit::size(&schemata), span, scope)?;
        visit::daughters_mut(&mut right, &mut |daughter| {
            if categories == 0 || is_category(daughter) {
                daughter.schemata.extend_from_slice(&schemata);
            }
        });
        Some(right)
    }
}

fn repeat(right: Right, least: u32, most: Option<u32>) -> Right {
    match right {
        right if !is_nothing(&right) => Right::Repeat(Box::new(right), least, most),
        _ if least == 0 => Right::Sequence(Vec::new()),
        nothing => nothing,
    }
}

/// What is left of a right side whose daughters all have false schemata: at most the empty string.
fn without_daughters(right: Right) -> Right {
    match right {
        Right::Daughter(_) => NOTHING,
        other => Right::Intersection(Box::new(other), Box::new(Right::Sequence(Vec::new()))),
    }
}
