//! Whole rules and entries: the instances of complex categories, and the metarule.

use super::categories::Instance;
use super::definitions::Role;
use super::expander::{Expander, Place, Scope};
use super::right::is_nothing;
use crate::diagnostic::{Problem, Span};
use crate::expanded::{Grammar, Model, Name, Symbol};
use crate::syntax::ast::{self, Argument, Category, Fragment, Subentry, Word};
use crate::visit;
use rustc_hash::{FxHashMap, FxHashSet};

/// The rules that have variables on their left sides, by base name.
#[derive(Default)]
pub(super) struct Patterns {
    by_base: FxHashMap<Name, Vec<Pattern>>,
}

/// A rule whose right side can be passed to the metarule: the third argument holds it.
struct Pattern {
    category: Category,
    arguments: [Argument; 3],
    span: Span,
}

impl Expander<'_, '_> {
    /// Adds a rule to the grammar, or to `patterns` if it has variables.
    pub fn rule(&mut self, rule: ast::Rule, patterns: &mut Patterns, grammar: &mut Grammar) -> Option<()> {
        let ast::Rule { category, right, span } = rule;
        self.place = Place { in_rule: true, ..Place::default() };
        if category.name == self.epsilon {
            let message =
                format!("{} is the empty string, so it cannot have a rule", self.quoted(category.name));
            return self.error(category.span, &Scope::TOP, message);
        }
        let has_variables = category.parameters.iter().any(|parameter| self.is_variable(parameter));
        if !has_variables && self.metarule.is_none() {
            let category = self.category(&category, &Scope::TOP)?;
            let right = self.statement(span, |this| this.right(&right, &Scope::TOP));
            self.add_rule(category, right, span, grammar);
            return Some(());
        }
        let right = Fragment { span: right.span, right: Some(right).into(), ..Fragment::default() };
        let base = || Argument::Symbol(category.name, category.span);
        let mut pattern =
            Pattern { arguments: [base(), base(), Argument::Text(Box::new(right))], category, span };
        if has_variables {
            patterns.by_base.entry(pattern.category.name).or_default().push(pattern);
            return Some(());
        }
        let instance = self.instance(&pattern.category, &Scope::TOP)?;
        self.instantiate(&mut pattern, &instance, grammar)
    }

    fn instantiate(
        &mut self,
        pattern: &mut Pattern,
        instance: &Instance,
        grammar: &mut Grammar,
    ) -> Option<()> {
        let (parameters, arguments) = self.bindings(&pattern.category, instance);
        let scope = Scope { parameters: &parameters, arguments: &arguments, ..Scope::TOP };
        let (span, head) = (pattern.span, pattern.category.span);
        let category = self.instance_name(instance.clone(), head, &scope)?;
        pattern.arguments[0] = Argument::Symbol(category, head);
        let right = match (self.metarule, &pattern.arguments) {
            (Some(metarule), arguments) => {
                let name = Instance { base: metarule.name.name, values: Vec::new() };
                self.enter(metarule, &name, arguments, head, &scope, Self::body)?
            }
            (None, [.., Argument::Text(right)]) => self.body(right, &scope)?,
            (None, _) => return None,
        };
        // An instance that the rule's own tests rule out has no rule.
        if parameters.is_empty() || !is_nothing(&right) {
            self.add_rule(category, right, span, grammar);
        }
        Some(())
    }

    pub fn find_metarule(&mut self) {
        let name = self.reader.names.find("METARULEMACRO");
        self.metarule = name.and_then(|base| self.find(&Instance { base, values: Vec::new() }, Role::Right));
        if let Some(metarule) = self.metarule.take_if(|metarule| metarule.parameters.len() != 3) {
            let message = "METARULEMACRO takes three parameters: `METARULEMACRO(_CAT _BASECAT _RHS)`";
            self.reader.problems.push(Problem::error(metarule.name.span, message));
        }
    }

    /// Gives rules to the complex categories that the roots and the other rules lead to.
    pub fn instantiate_all(&mut self, mut patterns: Patterns, grammar: &mut Grammar) {
        if patterns.by_base.is_empty() {
            return;
        }
        self.place = Place { in_rule: true, ..Place::default() };
        // A rule with constants beats any with variables.
        let mut done: FxHashSet<Name> = grammar.rules.iter().map(|rule| rule.category).collect();
        let mut wanted: Vec<Name> = grammar.fallback.into_iter().chain([grammar.start]).collect();
        let mut next = 0;
        while !self.exhausted() {
            let Some(name) = wanted.pop() else {
                let Some(rule) = grammar.rules.get(next) else { break };
                visit::daughters(&rule.right, &mut |daughter| {
                    wanted.extend(if let Symbol::Category(name) = daughter.symbol {
                        Some(name)
                    } else {
                        None
                    });
                });
                next += 1;
                continue;
            };
            let Some(instance) = self.instances.get(&name).filter(|_| done.insert(name)).cloned() else {
                continue;
            };
            let Some(candidates) = patterns.by_base.get_mut(&instance.base) else { continue };
            self.spend(candidates.len(), candidates[0].span, &Scope::TOP);
            let fits: Vec<_> =
                candidates.iter().map(|pattern| self.fit(&pattern.category, &instance)).collect();
            let fewest = fits.iter().flatten().min().copied();
            let mut best: Vec<_> =
                (0..fits.len()).filter(|&index| fits[index].is_some() && fits[index] == fewest).collect();
            if self.reader.xle {
                best.drain(..best.len().saturating_sub(1));
            }
            for index in best {
                self.instantiate(&mut candidates[index], &instance, grammar);
            }
        }
    }

    /// The category that a declaration names.
    pub fn root(&mut self, words: &[Word], keyword: &Word) -> Option<Name> {
        let usage = || format!("`{}` takes one category, as in `{} S.`", keyword.text, keyword.text);
        let (Some(first), Some(last)) = (words.first(), words.last()) else {
            return self.error(keyword.span, &Scope::TOP, usage());
        };
        let fragment = Fragment { span: first.span.through(last.span), ..Fragment::default() };
        match &self.reader.right(&fragment)?.kind {
            ast::RightKind::Category(category) => self.category(category, &Scope::TOP),
            _ => self.error(fragment.span, &Scope::TOP, usage()),
        }
    }

    /// The first category that has a rule, the main file's before others, or else an entry.
    pub fn default_root(&mut self, grammar: &Grammar, main: u32) -> Option<Name> {
        let rule = grammar.rules.iter().find(|rule| rule.span.file == main).or(grammar.rules.first());
        let first = rule.map(|rule| rule.category).or(grammar.entries.first().map(|entry| entry.category));
        if first.is_none()
            && self.reader.problems.iter().all(|problem| problem.severity != crate::Severity::Error)
        {
            let message =
                "the grammar has no rule to start from; write one, such as `S → NP VP.`, or name the root";
            return self.error(Span::new(main, 0..0), &Scope::TOP, message);
        }
        first
    }

    /// The category and the schemata of a subentry.
    pub fn subentry(&mut self, subentry: &Subentry) -> Option<(Name, Model)> {
        self.place = Place { in_entry: true, ..Place::default() };
        let span = subentry.span;
        let mut instance = self.instance(&subentry.category, &Scope::TOP)?;
        if subentry.analysed {
            instance.base = self.reader.names.intern(&format!("{}_BASE", self.text(instance.base)));
        }
        let category = self.instance_name(instance, span, &Scope::TOP)?;
        let schemata = self.statement(span, |this| this.annotation(&subentry.schemata, &Scope::TOP, span));
        Some((category, Model { schemata: schemata.unwrap_or_else(|| super::never(span)), span }))
    }
}
