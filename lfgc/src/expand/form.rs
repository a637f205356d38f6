//! Expanding semantic forms.

use super::expander::{Expander, Meaning, Scope};
use crate::diagnostic::Span;
use crate::expanded::{Base, Designator, Form};
use crate::syntax::ast::{self, Term, TermKind};

impl Expander<'_, '_> {
    pub fn form(&mut self, form: &ast::Form, scope: &Scope<'_>) -> Option<Form> {
        self.spend(1, form.name.span, scope)?;
        self.sharing.in_form_name = true;
        let name = self.value(&form.name, scope);
        self.sharing.in_form_name = false;
        let name = match name? {
            // It keeps its spelling, even if that is a function's or ends in `_`.
            Designator { base: Base::Atom(_) | Base::Instance(_), .. } => {
                Base::Atom(self.name_of(&form.name, scope)?)
            }
            Designator { base: base @ (Base::Stem | Base::Local(_) | Base::Private(_)), path }
                if path.is_empty() =>
            {
                base
            }
            // A template that quotes its parameter may be given a form that is quoted already.
            Designator { base: Base::Form(inner), .. }
                if inner.thematic.is_empty() && inner.nonthematic.is_empty() =>
            {
                inner.name
            }
            _ => return self.error(form.name.span, scope, "the name of a semantic form must be a symbol"),
        };
        let all = || form.thematic.iter().chain(&form.nonthematic);
        let kind =
            |term: &&Term| self.function(term, scope).map(|_| matches!(term.kind, TermKind::Symbol(_)));
        if let Some(enclosed) = all().find(|term| kind(term) == Some(false))
            && all().any(|term| kind(&term) == Some(true))
        {
            let message = "an argument cannot be optional; give the word a semantic form for each frame";
            return self.error(enclosed.span, scope, message);
        }
        let has_commas = all().zip(all().skip(1)).any(|(one, next)| self.has_comma_between(one, next));
        let thematic = self.arguments(&form.thematic, has_commas, scope)?;
        Some(Form { name, thematic, nonthematic: self.arguments(&form.nonthematic, has_commas, scope)? })
    }

    fn arguments(
        &mut self,
        terms: &[Term],
        has_commas: bool,
        scope: &Scope<'_>,
    ) -> Option<Vec<Option<Designator>>> {
        let (mut arguments, mut last_name) = (Vec::with_capacity(terms.len()), None);
        for term in terms {
            let Some(names) = self.function(term, scope) else {
                let argument = self.argument(term, scope)?;
                if argument.as_ref().is_some_and(|value| value.base.is_constant()) {
                    let message =
                        "an argument of a semantic form is a designator, such as `(↑ SUBJ)`, or NULL";
                    return self.error(term.span, scope, message);
                }
                arguments.push(argument);
                last_name = None;
                continue;
            };
            let path = self.subpath(names, term.span, scope)?;
            let goes_on = last_name.is_some_and(|last| has_commas && !self.has_comma_between(last, term));
            match arguments.last_mut() {
                Some(Some(last)) if goes_on => last.path.extend(path),
                _ => arguments.push(Some(self.holder.as_ref().unwrap_or(&Base::Up.into()).then(path))),
            }
            last_name = matches!(term.kind, TermKind::Symbol(_)).then_some(term);
        }
        Some(arguments)
    }

    /// The names of an argument that has no `↑`: `SUBJ`, or `(OBL OBJ)`.
    fn function<'t>(&self, term: &'t Term, scope: &Scope<'_>) -> Option<&'t [Term]> {
        let names =
            if let TermKind::Parentheses(names) = &term.kind { names } else { std::slice::from_ref(term) };
        let is_name = |term: &Term| {
            let TermKind::Symbol(name) = term.kind else { return false };
            let Meaning::Symbol(name) = scope.meaning(name) else { return false };
            self.text(name).starts_with(char::is_alphabetic) && self.text(name) != "NULL"
        };
        (!self.reader.xle && !names.is_empty() && names.iter().all(is_name)).then_some(names)
    }

    fn has_comma_between(&self, one: &Term, next: &Term) -> bool {
        self.reader.text(Span { start: one.span.end, end: next.span.start, ..one.span }).contains(',')
    }
}
