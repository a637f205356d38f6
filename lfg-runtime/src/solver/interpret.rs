//! Runs schemata that are data. The compiler's emitter makes the same calls in the same order.

use super::formula::{Formula, Term};
use super::store::Value;
use super::trace::Use;
use super::{Outcome, Solver};
use crate::program::{Base, Designator, Form, Program, Schema, SchemaKind, Test};

/// What `<-`, `->` and captured designators stand for in an off-path constraint.
pub(super) struct OffPath<'a> {
    pub source: &'a Term,
    pub target: &'a Term,
    pub captured: &'a [Value],
}

impl Solver {
    pub(crate) fn interpret(&mut self, program: &Program, schemata: &[Schema]) -> Outcome {
        for schema in schemata {
            if let SchemaKind::Choose(disjuncts) = &schema.kind {
                let chosen = &disjuncts[self.choose(disjuncts.len() as u32) as usize];
                crate::deep(|| self.interpret(program, chosen))?;
                continue;
            }
            if let Some(trace) = &mut self.trace {
                let origin = if schema.origin.line == 0 { trace.site.origin } else { schema.origin };
                trace.uses.push(Use {
                    schema: schema.kind.clone(),
                    origin,
                    site: trace.site,
                    bindings: Vec::new(),
                });
                self.event = trace.uses.len() as u32;
            }
            // Local names are found by a scan, and a description to solve may have thousands.
            self.spend(self.frame.locals.len() / 8)?;
            self.run(program, &schema.kind)?;
        }
        Ok(())
    }

    fn run(&mut self, program: &Program, schema: &SchemaKind) -> Outcome {
        match schema {
            SchemaKind::Define(left, right) => return self.define(program, left, right),
            SchemaKind::Member(member, set) => {
                let (member, set) = (self.value(program, member)?, self.value(program, set)?);
                return self.add_member(member, set);
            }
            SchemaKind::Subsume(general, specific) => {
                let (general, specific) = (self.value(program, general)?, self.value(program, specific)?);
                self.subsume(general, specific);
            }
            SchemaKind::Restrict(left, right, except) => {
                let (left, right) = (self.value(program, left)?, self.value(program, right)?);
                self.restrict(left, right, *except);
            }
            SchemaKind::Concat(parts, target) => {
                let parts = self.values(program, parts)?;
                let target = self.value(program, target)?;
                self.concat(&parts, target);
            }
            SchemaKind::Require(test) => {
                let formula = self.formula(program, test, None)?;
                return self.require(formula);
            }
            SchemaKind::Link(roots) => return self.link(*roots),
            SchemaKind::Mark(index) => return self.mark(*index),
            SchemaKind::Choose(_) => unreachable!("`interpret` takes disjunctions apart"),
        }
        Ok(())
    }

    fn define(&mut self, program: &Program, left: &Designator, right: &Designator) -> Outcome {
        let from = self.base(program, &left.base, false)?;
        let Some((&last, path)) = program.path(left.path).split_last() else {
            let right = self.value(program, right)?;
            return self.equate(from, right);
        };
        let (holder, value) = (self.path(from, path)?, self.value(program, right)?);
        match &right.base {
            Base::Form(form) if form.local => self.predicate(holder, value),
            _ => self.set(holder, last, value),
        }
    }

    #[inline]
    fn value(&mut self, program: &Program, designator: &Designator) -> Outcome<Value> {
        let from = self.base(program, &designator.base, false)?;
        self.path(from, program.path(designator.path))
    }

    fn values(&mut self, program: &Program, designators: &[Designator]) -> Outcome<Vec<Value>> {
        designators.iter().map(|designator| self.value(program, designator)).collect()
    }

    fn argument(&mut self, program: &Program, designator: &Designator, governed: bool) -> Outcome<Value> {
        if !governed {
            return self.value(program, designator);
        }
        let from = self.base(program, &designator.base, true)?;
        self.govern(from, program.path(designator.path))
    }

    fn base(&mut self, program: &Program, base: &Base, governed: bool) -> Outcome<Value> {
        let variable = match base {
            Base::Up => return Ok(self.up()),
            Base::Down => return Ok(self.down()),
            Base::Atom(symbol) => return Ok(self.atom(*symbol)),
            Base::Instance(symbol) => return Ok(self.instance(*symbol)),
            Base::Stem => return Ok(self.stem()),
            Base::Form(form) => return self.instantiate(program, form),
            Base::Named(holder, name) => {
                let (holder, name) = (self.argument(program, holder, governed)?, self.value(program, name)?);
                return Ok(self.named(holder, name, governed));
            }
            Base::Route(from, route) => {
                let from = self.argument(program, from, governed)?;
                let captured = self.values(program, &program.routes[*route as usize].captures)?;
                return Ok(self.walk(from, *route, &captured, governed));
            }
            Base::Mother => self.mother(),
            Base::Node => self.node(),
            Base::Local(name) => self.local(*name),
            Base::Controller(subscript, roots) => self.controller(*subscript, *roots)?,
            Base::Controllee(subscript) => self.controllee(*subscript),
            Base::Source | Base::Target | Base::Captured(_) => unreachable!("only in off-path constraints"),
        };
        if let Some(current) = self.trace.as_mut().and_then(|trace| trace.uses.last_mut()) {
            current.bindings.push((base.clone(), variable));
        }
        Ok(variable)
    }

    fn instantiate(&mut self, program: &Program, form: &Form) -> Outcome<Value> {
        let name = self.value(program, &form.name)?;
        let mut arguments = Vec::with_capacity(form.thematic.len() + form.nonthematic.len());
        for argument in form.thematic.iter().chain(&form.nonthematic) {
            arguments.push(argument.as_ref().map(|path| self.argument(program, path, true)).transpose()?);
        }
        let (thematic, others) = arguments.split_at(form.thematic.len());
        Ok(self.form(name, thematic, others))
    }

    pub(super) fn formula(
        &mut self,
        program: &Program,
        test: &Test,
        scope: Option<&OffPath>,
    ) -> Outcome<Formula> {
        let mut parts = |tests: &[Test]| -> Outcome<Vec<Formula>> {
            tests.iter().map(|test| crate::deep(|| self.formula(program, test, scope))).collect()
        };
        Ok(match test {
            Test::All(tests) => Formula::All(parts(tests)?),
            Test::Any(tests) => Formula::Any(parts(tests)?),
            Test::Literal(truth, predicate, left, right) => {
                let left = self.term(program, left, scope)?;
                let right = right.as_ref().map(|right| self.term(program, right, scope)).transpose()?;
                Formula::literal(*truth, *predicate, left, right)
            }
        })
    }

    fn term(&mut self, program: &Program, designator: &Designator, scope: Option<&OffPath>) -> Outcome<Term> {
        let start = match (&designator.base, scope) {
            (Base::Atom(symbol), _) => Term::new(Value::atom(*symbol)),
            (Base::Source, Some(scope)) => scope.source.clone(),
            (Base::Target, Some(scope)) => scope.target.clone(),
            (Base::Captured(index), Some(scope)) => Term::new(scope.captured[*index as usize]),
            (Base::Named(holder, name), _) => {
                let holder = self.term(program, holder, scope)?;
                let name = self.value(program, name)?;
                holder.named(self.anchor(name))
            }
            (Base::Route(from, route), _) => {
                let from = self.term(program, from, scope)?;
                let captures = program.routes[*route as usize].captures.iter();
                let captured = captures.map(|capture| Ok(self.term(program, capture, scope)?.start));
                from.route(*route, &captured.collect::<Outcome<Vec<Value>>>()?)
            }
            (base, _) => Term::new(self.base(program, base, false)?),
        };
        Ok(start.path(program.path(designator.path)))
    }
}
