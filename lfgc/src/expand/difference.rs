//! The difference of two paths, `GF − SUBJ`, written out as the alternatives that are left.

use super::expander::{Expander, Scope};
use crate::diagnostic::Span;
use crate::expanded::Step;
use crate::syntax::ast::{Term, TermKind};
use crate::textbook;

/// A first step, with the path that remains after it; `None` where the path may end.
type Start = Option<(Step, Vec<Step>)>;

impl Expander<'_, '_> {
    pub fn difference(
        &mut self,
        [whole, part]: &[Term; 2],
        span: Span,
        scope: &Scope<'_>,
    ) -> Option<Vec<Step>> {
        let path = self.subpath(std::slice::from_ref(whole), span, scope)?;
        let excluded = self.subpath(std::slice::from_ref(part), span, scope)?;
        if !is_finite(&excluded) {
            let message = "only attributes and their alternatives can be subtracted from a path; \
                           a loop or a constraint on the result follows brackets, as in `[GF − SUBJ]*`";
            return self.error(part.span, scope, message);
        }
        match self.subtract(&path, &excluded, span, scope)? {
            paths if paths.is_empty() => self.error(span, scope, "this difference leaves no path"),
            paths => Some(alternatives(paths)),
        }
    }

    pub fn is_difference(&mut self, parts: &[Term]) -> bool {
        matches!(parts, [only] if matches!(only.kind, TermKind::Difference(_)) || self.joined_difference(only).is_some())
    }

    /// The two sides of a name such as `GF-SUBJ`, where `GF` is an abbreviation and `SUBJ` a function.
    pub fn joined_difference(&mut self, term: &Term) -> Option<[Term; 2]> {
        let TermKind::Symbol(name) = term.kind else { return None };
        let is_abbreviation = |text: &str| {
            let definition = self.reader.names.find(text).and_then(|it| self.paths.definitions.get(&it));
            definition.is_some_and(|it| it.is_abbreviation)
        };
        let (whole, part) = self.text(name).split_once('-')?;
        let is_difference = is_abbreviation(whole)
            && (textbook::is_function(part) || is_abbreviation(part))
            && !self.paths.definitions.contains_key(&name);
        let sides = is_difference.then(|| [whole, part].map(str::to_owned))?;
        Some(
            sides.map(|side| Term {
                kind: TermKind::Symbol(self.reader.names.intern(&side)),
                span: term.span,
            }),
        )
    }

    fn subtract(
        &mut self,
        path: &[Step],
        excluded: &[Step],
        span: Span,
        scope: &Scope<'_>,
    ) -> Option<Vec<Vec<Step>>> {
        let (excluded, mut paths) = (self.starts(excluded, span, scope)?, Vec::new());
        for start in self.starts(path, span, scope)? {
            self.spend(excluded.len(), span, scope)?;
            let Some((step, rest)) = start else {
                paths.extend((!excluded.contains(&None)).then(Vec::new));
                continue;
            };
            let bare = if let Step::OffPath(bare, _) = &step { bare } else { &step };
            let alike = excluded.iter().flatten().filter(|(other, _)| other == bare);
            let rests = match alike.map(|(_, rest)| rest.clone()).collect::<Vec<_>>() {
                alike if alike.is_empty() => vec![rest],
                alike => {
                    self.nested(span, scope, |this| this.subtract(&rest, &alternatives(alike), span, scope))?
                }
            };
            paths.extend((!rests.is_empty()).then(|| [vec![step], alternatives(rests)].concat()));
        }
        Some(paths)
    }

    fn starts(&mut self, path: &[Step], span: Span, scope: &Scope<'_>) -> Option<Vec<Start>> {
        self.spend(path.len(), span, scope)?;
        let inner =
            |this: &mut Self, path: &[Step]| this.nested(span, scope, |it| it.starts(path, span, scope));
        Some(match path {
            [] => vec![None],
            [Step::Union(paths), rest @ ..] => {
                let each = paths.iter().map(|path| inner(self, &[path, rest].concat()));
                each.collect::<Option<Vec<_>>>()?.concat()
            }
            [Step::Star(body), rest @ ..] => {
                let again = |(step, more): (Step, Vec<Step>)| Some((step, [&more, path].concat()));
                inner(self, body)?.into_iter().flatten().map(again).chain(inner(self, rest)?).collect()
            }
            [step, rest @ ..] => vec![Some((step.clone(), rest.to_vec()))],
        })
    }
}

pub(super) fn alternatives(mut paths: Vec<Vec<Step>>) -> Vec<Step> {
    if paths.len() == 1 { paths.remove(0) } else { vec![Step::Union(paths)] }
}

fn is_finite(path: &[Step]) -> bool {
    path.iter().all(|step| match step {
        Step::Union(paths) => lfg_runtime::deep(|| paths.iter().all(|path| is_finite(path))),
        step => matches!(step, Step::Attribute(_) | Step::Member),
    })
}
