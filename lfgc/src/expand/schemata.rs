//! Expanding schemata, and deciding those that need no sentence.

use super::definitions::{Role, serves};
use super::expander::{Expander, Meaning, Place, Scope};
use super::rewrite::{Conjunction, Rewrite};
use crate::diagnostic::{Problem, Span};
use crate::expanded::{Base, Designator, Relation, Schema, SchemaKind, Step};
use crate::syntax::ast::{self, Term, TermKind};
use crate::syntax::stray_name;
use crate::visit;

impl Expander<'_, '_> {
    /// The schemata of a daughter or subentry, or `None` if they are false whatever the sentence.
    pub fn annotation(
        &mut self,
        written: &[ast::Schema],
        scope: &Scope<'_>,
        span: Span,
    ) -> Option<Vec<Schema>> {
        self.saw_down = false;
        let mut all = Conjunction { schemata: Vec::with_capacity(written.len()), ..Conjunction::default() };
        self.conjoin(written, scope, &mut all);
        if all.is_false {
            return None;
        }
        let mut schemata = self.rewritten(all, span, scope).unwrap_or_default();
        if self.saw_down && !visit::mentions(&schemata, |designator| designator.base == Base::Down) {
            // A `↓` in a part that was dropped still withholds the default `↑=↓`.
            let down = || Designator { base: Base::Down, path: Vec::new() };
            schemata.push(Schema { kind: SchemaKind::Relation(Relation::Define, down(), down()), span });
        }
        Some(schemata)
    }

    pub fn conjoin(
        &mut self,
        written: &[ast::Schema],
        scope: &Scope<'_>,
        out: &mut Conjunction,
    ) -> Option<()> {
        for schema in written {
            // After an error the others are still expanded, for their own errors.
            if self.schema(schema, scope, out).is_none() {
                self.faults += 1;
                (!self.exhausted()).then_some(())?;
            }
        }
        Some(())
    }

    fn schema(&mut self, schema: &ast::Schema, scope: &Scope<'_>, out: &mut Conjunction) -> Option<()> {
        let span = scope.place(schema.span);
        match &schema.kind {
            ast::SchemaKind::Relation(relation, left, right) => {
                self.relation(*relation, left, right, span, scope, out)
            }
            ast::SchemaKind::Subset(part, whole) => self.subset([part, whole], span, scope, out),
            ast::SchemaKind::FPrecedes(first, second) => self.f_precedence([first, second], span, scope, out),
            ast::SchemaKind::Conditional(sides) => self.conditional(sides, span, scope, out),
            ast::SchemaKind::Exists(term) => {
                match self.enclosed(schema, scope) {
                    Some(inner) if self.place.negated => out.append(inner),
                    Some(inner) if inner.is_false => {}
                    Some(inner) => out.choose(vec![inner, Conjunction::default()], span),
                    None => self.existential(term, scope, out)?,
                }
                Some(())
            }
            ast::SchemaKind::Group(inner) => self.nested(span, scope, |this| this.conjoin(inner, scope, out)),
            ast::SchemaKind::Or(branches) => self.disjunction(branches, span, scope, out),
            ast::SchemaKind::Not(inner) => {
                let place = Place { negated: true, ..self.place };
                match self.tests(std::slice::from_ref(inner), place, span, scope)? {
                    inner if inner.is_false => {}
                    inner if inner.schemata.is_empty() => out.is_false = true,
                    inner => out.push(SchemaKind::Not(inner.schemata), span),
                }
                Some(())
            }
            ast::SchemaKind::Call(call) if self.is_watched(call) => self.watch_template(call, scope, out),
            ast::SchemaKind::Call(call) if self.is_lexical(call, scope) => {
                self.lexical_template(call, scope, out)
            }
            ast::SchemaKind::Call(call) => self.template(call, scope, out),
            ast::SchemaKind::Link(root) => {
                let root = match root {
                    Some(root) => Some(self.category(root, scope)?),
                    None => None,
                };
                self.needs_rule("a linking equation", span, scope)?;
                out.push(SchemaKind::Link(root), span);
                Some(())
            }
            ast::SchemaKind::Rewrite(from, to) => {
                let (from, to) = (self.value(from, scope)?, self.argument(to, scope)?);
                if from.path.is_empty() || to.as_ref().is_some_and(|to| to.base.is_constant()) {
                    let message = "a lexical rule rewrites one designator as another or as NULL, as in `(↑ OBJ) → (↑ SUBJ)`";
                    return self.error(span, scope, message);
                }
                out.rewrites.push(Rewrite { from, to });
                Some(())
            }
        }
    }

    /// Schemata in a place where they build nothing.
    pub fn tests(
        &mut self,
        written: &[ast::Schema],
        place: Place,
        span: Span,
        scope: &Scope<'_>,
    ) -> Option<Conjunction> {
        let (outer, mut inner) = (std::mem::replace(&mut self.place, place), Conjunction::default());
        let done = self.nested(span, scope, |this| this.conjoin(written, scope, &mut inner));
        self.place = outer;
        if inner.has_rewrites() {
            return self.error(
                span,
                scope,
                "a lexical rule cannot be negated or stand in an off-path constraint",
            );
        }
        done.map(|()| inner)
    }

    fn disjunction(
        &mut self,
        written: &[Vec<ast::Schema>],
        span: Span,
        scope: &Scope<'_>,
        out: &mut Conjunction,
    ) -> Option<()> {
        let mut branches = Vec::with_capacity(written.len());
        for branch in written {
            let mut inner = Conjunction::default();
            self.nested(span, scope, |this| this.conjoin(branch, scope, &mut inner))?;
            branches.extend((!inner.is_false).then_some(inner));
        }
        out.choose(branches, span);
        Some(())
    }

    /// `p ⇒ q` is `{ ¬p | ¬¬p q }`.
    fn conditional(
        &mut self,
        [condition, consequence]: &[ast::Schema; 2],
        span: Span,
        scope: &Scope<'_>,
        out: &mut Conjunction,
    ) -> Option<()> {
        let (place, one) = (Place { negated: true, ..self.place }, std::slice::from_ref);
        let test = self.tests(one(condition), place, span, scope)?;
        let (mut fails, mut holds) = <(Conjunction, Conjunction)>::default();
        if !test.schemata.is_empty() {
            self.spend(visit::size(&test.schemata), span, scope)?;
            fails.push(SchemaKind::Not(test.schemata), span);
            holds.push(SchemaKind::Not(fails.schemata.clone()), span);
        }
        fails.is_false = fails.schemata.is_empty();
        match self.enclosed(consequence, scope) {
            Some(inner) => holds.append(inner),
            None => self.nested(span, scope, |this| this.conjoin(one(consequence), scope, &mut holds))?,
        }
        if !test.is_false {
            out.choose([fails, holds].into_iter().filter(|branch| !branch.is_false).collect(), span);
        }
        Some(())
    }

    /// Expands parentheses that were read as a designator, if they hold templates or a membership.
    fn enclosed(&mut self, schema: &ast::Schema, scope: &Scope<'_>) -> Option<Conjunction> {
        let ast::SchemaKind::Exists(Term { kind: TermKind::Parentheses(parts), .. }) = &schema.kind else {
            return None;
        };
        (!self.reader.xle).then_some(())?;
        let (span, mut inner) = (scope.place(schema.span), Conjunction::default());
        let done = match self.enclosed_membership(parts, scope) {
            Some([member, set]) => self.relation(Relation::Member, member, set, span, scope, &mut inner),
            None => {
                let calls: Vec<_> =
                    parts.iter().map(|part| self.template_call(part)).collect::<Option<_>>()?;
                calls.first()?;
                calls.iter().try_for_each(|call| self.template(call, scope, &mut inner))
            }
        };
        self.faults += u64::from(done.is_none());
        Some(inner)
    }

    /// The call that a term is, if its template is no mere designator.
    fn template_call<'t>(&self, term: &'t Term) -> Option<&'t ast::Call> {
        let TermKind::Call(call) = &term.kind else { return None };
        let template = self.definitions.all(call.name.name).find(|it| serves(it, Role::Schemata))?;
        let body = template.body.schemata.get()?.as_deref()?;
        let is_path = matches!(body, [ast::Schema { kind: ast::SchemaKind::Exists(_), .. }]);
        (!is_path).then_some(call)
    }

    pub fn template(&mut self, call: &ast::Call, scope: &Scope<'_>, out: &mut Conjunction) -> Option<()> {
        if let Some(builtin) = self.builtin(call) {
            return self.expand_builtin(builtin, call, scope, out);
        }
        self.call(call, Role::Schemata, scope, |this, body, inner| {
            let (start, written) = (out.mark(), this.reader.schemata(body)?);
            this.conjoin(written, inner, out)?;
            this.close_template(start, inner, call.span, out)
        })
    }

    fn existential(&mut self, term: &Term, scope: &Scope<'_>, out: &mut Conjunction) -> Option<()> {
        let TermKind::Symbol(name) = term.kind else {
            let designator = self.value(term, scope)?;
            if designator.base.is_constant() || matches!(designator.base, Base::Restricted(..)) {
                return self.error(
                    term.span,
                    scope,
                    "this value is not a schema by itself; is an `=` missing?",
                );
            }
            if designator.base == Base::Node && designator.path.is_empty() && !self.place.negated {
                let message = "this `*` is the daughter's node, and tests nothing; \
                               a repetition mark comes before the colon, as in `PP*: ↓∈(↑ ADJ)`";
                self.report(Problem::warning(term.span, message), scope);
            }
            out.push(SchemaKind::Exists(designator), scope.place(term.span));
            return self.spend(1, term.span, scope);
        };
        match scope.meaning(name) {
            Meaning::Text(fragment, caller) => {
                let (start, written) =
                    (out.mark(), self.reading(term.span, |reader| reader.schemata(fragment))?);
                self.nested(term.span, scope, |this| this.conjoin(written, caller, out))?;
                if let Some(spliced) = scope.spliced.filter(|_| !out.has_rewrites_since(start)) {
                    spliced.set(true);
                }
            }
            Meaning::Symbol(name) => match self.text(name) {
                "TRUE" => {}
                "FALSE" => out.is_false = true,
                other => return self.error(term.span, scope, stray_name(other, false)),
            },
        }
        Some(())
    }

    fn relation(
        &mut self,
        mut relation: Relation,
        left: &Term,
        right: &Term,
        span: Span,
        scope: &Scope<'_>,
        out: &mut Conjunction,
    ) -> Option<()> {
        relation = match relation {
            Relation::Define if self.place.off_path => Relation::Constrain,
            Relation::Member if self.place.off_path => Relation::IsMember,
            other => other,
        };
        if self.place.in_entry && !self.reader.xle && self.reader.text(span).starts_with("!=") {
            return self.error(
                span,
                scope,
                "for “is not”, write `≠` or `~=`; `!` is `↓`, which no entry has",
            );
        }
        let left = self.value(left, scope)?;
        let is_closed_set = match relation {
            Relation::Member | Relation::IsMember => self.is_closed_set(right, scope),
            Relation::Define | Relation::Constrain => self.braces(right, scope).is_some(),
            _ => false,
        };
        if is_closed_set {
            return self.closed_set(relation, left, right, span, scope, out);
        }

        if let [holder @ .., Step::Attribute(last)] = &left.path[..]
            && (!holder.is_empty() || left.base != Base::Up)
            && self.text(*last) == "PRED"
        {
            self.holder = Some(Designator { base: left.base.clone(), path: holder.to_vec() });
        }
        let right = self.value(right, scope);
        self.holder = None;
        let right = right?;
        self.spend(1, span, scope)?;
        let is_atom = |side: &Designator| matches!(side.base, Base::Atom(_));
        if is_atom(&left) && is_atom(&right) && scope.caller.is_none() && scope.parameters.is_empty() {
            return self.error(
                span,
                scope,
                "this compares two atoms; an attribute is written as in `(↑ NUM)=SG`",
            );
        }
        if is_atom(&right) && left.base == Base::Down && self.reader.text(span).starts_with("!=") {
            let message = "`!=` equates `↓` with this atom; for “is not”, write `≠` or `~=`";
            self.report(Problem::warning(span, message), scope);
        }
        let restricted = |side: &Designator| matches!(side.base, Base::Restricted(..));
        if (restricted(&left) || restricted(&right)) && (relation != Relation::Define || self.place.negated) {
            return self.error(span, scope, "restriction is supported only in a defining equation");
        }
        match (relation, &left.base, right.path.as_slice()) {
            (Relation::Member, &Base::Atom(mark), &[Step::Attribute(projection)])
                if self.text(projection) == "o::" =>
            {
                out.push(SchemaKind::Mark(mark), span);
            }
            (Relation::Define | Relation::Constrain | Relation::Weak, ..) => {
                self.equation(relation, left, right, span, out)
            }
            _ => {
                if matches!(relation, Relation::Member | Relation::IsMember) && is_atom(&left) {
                    self.atom_sets.note_member(&right);
                }
                out.push(SchemaKind::Relation(relation, left, right), span)
            }
        }
        Some(())
    }

    #[inline]
    pub fn equation(
        &mut self,
        relation: Relation,
        left: Designator,
        right: Designator,
        span: Span,
        out: &mut Conjunction,
    ) {
        if let (Base::Atom(left), Base::Atom(right)) = (&left.base, &right.base) {
            out.is_false |= left != right;
        } else if !self.typed_equation(relation, &left, &right, span, out) {
            out.push(SchemaKind::Relation(relation, left, right), span);
        }
    }

    /// Refuses a device that speaks of daughters, in an entry.
    pub fn needs_rule(&mut self, what: &str, span: Span, scope: &Scope<'_>) -> Option<()> {
        if self.place.in_entry {
            return self.error(
                span,
                scope,
                format!("{what} can stand only in a rule, for an entry has no daughters"),
            );
        }
        Some(())
    }
}
