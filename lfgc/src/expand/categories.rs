//! Complex categories: naming their instances, and matching them with left sides.

use super::expander::{Expander, Scope};
use crate::diagnostic::Span;
use crate::expanded::Name;
use crate::syntax::ast::{Argument, Category, Parameter};

/// A complex category with the values of its parameters.
#[derive(Clone)]
pub(super) struct Instance {
    pub base: Name,
    pub values: Vec<Name>,
}

impl Expander<'_, '_> {
    /// A category's base name and values, with parameters replaced.
    pub fn instance(&mut self, category: &Category, scope: &Scope<'_>) -> Option<Instance> {
        let base = self.symbol(category.name, category.span, scope)?;
        let mut values = Vec::with_capacity(category.parameters.len());
        for parameter in &category.parameters {
            let value = self.symbol(parameter.name, category.span, scope)?;
            if parameter.range.is_some() || value == parameter.name && self.text(value).starts_with('_') {
                let message = format!(
                    "the variable {} must be declared on the left side of the rule",
                    self.quoted(value)
                );
                return self.error(category.span, scope, message);
            }
            values.push(value);
        }
        Some(Instance { base, values })
    }

    /// The name of a category, such as `AUX[perf,fin]`.
    pub fn category(&mut self, category: &Category, scope: &Scope<'_>) -> Option<Name> {
        let instance = self.instance(category, scope)?;
        self.instance_name(instance, category.span, scope)
    }

    pub fn instance_name(&mut self, instance: Instance, span: Span, scope: &Scope<'_>) -> Option<Name> {
        if instance.values.is_empty() {
            return Some(instance.base);
        }
        let values: Vec<&str> = instance.values.iter().map(|&value| self.text(value)).collect();
        let text = format!("{}[{}]", self.text(instance.base), values.join(","));
        self.spend(text.len() / 8, span, scope)?;
        let name = self.reader.names.intern(&text);
        self.instances.insert(name, instance);
        Some(name)
    }

    /// How many variables the left side `pattern` needs to match `instance`, if it does.
    pub fn fit(&self, pattern: &Category, instance: &Instance) -> Option<usize> {
        let fits = pattern.parameters.len() == instance.values.len()
            && pattern.parameters.iter().zip(&instance.values).all(|(parameter, value)| {
                match &parameter.range {
                    Some(range) => range.contains(value),
                    None => parameter.name == *value || self.is_variable(parameter),
                }
            });
        let (names, values) = self.bindings(pattern, instance);
        let value =
            |index: usize| if let Argument::Symbol(value, _) = values[index] { Some(value) } else { None };
        let agrees = |index: usize| {
            (0..index).all(|other| names[other] != names[index] || value(other) == value(index))
        };
        (fits && (0..names.len()).all(agrees)).then_some(names.len())
    }

    pub fn is_variable(&self, parameter: &Parameter) -> bool {
        parameter.range.is_some() || self.text(parameter.name).starts_with('_')
    }

    /// The variables of `pattern`, and their values in `instance`.
    pub fn bindings(&self, pattern: &Category, instance: &Instance) -> (Vec<Name>, Vec<Argument>) {
        let pairs = pattern
            .parameters
            .iter()
            .zip(&instance.values)
            .filter(|(parameter, _)| self.is_variable(parameter));
        pairs.map(|(parameter, &value)| (parameter.name, Argument::Symbol(value, pattern.span))).unzip()
    }
}
