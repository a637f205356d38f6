//! Calls of templates, macros and metacategories.

use super::categories::Instance;
use super::definitions::{Role, serves};
use super::expander::{Expander, Scope};
use crate::diagnostic::{Problem, Span, did_you_mean, quote};
use crate::expanded::Name;
use crate::syntax::ast::{Argument, Call, Definition, Fragment};
use std::cell::Cell;

impl<'e> Expander<'e, '_> {
    /// Expands the body of the definition that `call` names.
    pub fn call<T>(
        &mut self,
        call: &Call,
        role: Role,
        scope: &Scope<'_>,
        body: impl FnOnce(&mut Self, &Fragment, &Scope<'_>) -> Option<T>,
    ) -> Option<T> {
        let instance = self.instance(&call.name, scope)?;
        match self.find(&instance, role) {
            Some(definition) => self.enter(definition, &instance, &call.arguments, call.span, scope, body),
            None => self.undefined(instance.base, role, call, scope),
        }
    }

    pub fn find(&self, instance: &Instance, role: Role) -> Option<&'e Definition> {
        let fitting = self.definitions.all(instance.base).filter(|definition| serves(definition, role));
        let scored =
            fitting.filter_map(|definition| Some((self.fit(&definition.name, instance)?, definition)));
        scored.min_by_key(|&(variables, _)| variables).map(|(_, definition)| definition)
    }

    pub fn enter<T>(
        &mut self,
        definition: &Definition,
        instance: &Instance,
        arguments: &[Argument],
        span: Span,
        scope: &Scope<'_>,
        body: impl FnOnce(&mut Self, &Fragment, &Scope<'_>) -> Option<T>,
    ) -> Option<T> {
        let (name, wanted, given) = (definition.name.name, definition.parameters.len(), arguments.len());
        if wanted != given {
            let plural = if wanted == 1 { "" } else { "s" };
            let message =
                format!("{} takes {wanted} argument{plural}, but this call has {given}", self.quoted(name));
            // XLE passes over arguments that have no parameter.
            let tolerated = self.reader.xle && given > wanted;
            let problem =
                if tolerated { Problem::warning(span, message) } else { Problem::error(span, message) };
            self.report(problem.note(definition.name.span, "it is defined here"), scope);
            tolerated.then_some(())?;
        }
        if scope.calls().any(|(outer, _)| std::ptr::eq(outer, definition)) {
            let (name, limit) = (self.quoted(name), self.reader.limits.nesting);
            let message =
                format!("{name} calls itself, so it would pass the nesting limit of {limit} or any other");
            return self.error(span, scope, message);
        }
        let (call, spliced) = (Some((definition, span)), &Cell::new(false));
        let outermost = match scope.outermost {
            0 => self.reader.sources.add_call(span, definition.name.span),
            outer => outer,
        };
        let inner = Scope {
            outermost,
            parameters: &definition.parameters,
            arguments,
            caller: Some(scope),
            call,
            spliced: Some(spliced),
        };
        if instance.values.is_empty() {
            self.spend_time(2, span, &inner)?;
            return self.deeper(span, &inner, |this| body(this, &definition.body, &inner));
        }
        // The variables of a complex metacategory; its other parameters are passed on by name.
        let (mut parameters, mut values) = self.bindings(&definition.name, instance);
        parameters.extend(&definition.parameters);
        values.extend(definition.parameters.iter().map(|&name| Argument::Symbol(name, span)));
        let inner =
            Scope { parameters: &parameters, arguments: &values, caller: Some(&inner), call: None, ..inner };
        self.nested(span, &inner, |this| body(this, &definition.body, &inner))
    }

    fn undefined<T>(&mut self, name: Name, role: Role, call: &Call, scope: &Scope<'_>) -> Option<T> {
        let (wanted, other) =
            if role == Role::Right { ("macro", "schemata") } else { ("template", "daughters") };
        let problem = match self.definitions.all(name).next() {
            _ if self.reader.broken.contains(&name) && !self.reader.xle => return None,
            _ if self.reader.broken.contains(&name) => {
                Problem::error(call.span, format!("the definition of {} has an error", self.quoted(name)))
            }
            Some(definition) if !serves(definition, role) => {
                let message = format!("{} is not a {wanted}, for it stands for {other}", self.quoted(name));
                let hint =
                    if role == Role::Right { "; schemata follow a colon, as in `NP: @SUBJ;`" } else { "" };
                Problem::error(call.span, message + hint).note(definition.name.span, "it is defined here")
            }
            _ => {
                let (names, definitions) = (&self.reader.names, self.definitions);
                let candidates =
                    definitions.names().take(if self.hints.len() < 200 { usize::MAX } else { 0 });
                let nearest = || did_you_mean(names.get(name), candidates.map(|name| names.get(name)));
                let hint = self.hints.entry(name).or_insert_with(nearest);
                Problem::error(call.span, format!("there is no {wanted} {}{hint}", quote(names.get(name))))
            }
        };
        self.report(problem, scope);
        None
    }
}
