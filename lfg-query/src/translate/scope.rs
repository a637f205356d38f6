//! How stored quantifiers come to take scope.

use super::store::{Contrast, Stored, raise};
use super::translation::Check;
use super::translator::{Result, SortKey, Translator};
use crate::Refusal;
use crate::domain::Sort;
use crate::logic::{Formula, Function, Quantifier, Rank, Relation, Term, Var};

impl Translator<'_> {
    /// Gives `nucleus` the quantifiers that scope here, and hands up the others.
    pub(super) fn close(
        &mut self,
        store: Vec<Stored>,
        nucleus: Formula,
        contrast: Option<&Contrast>,
        raised: &mut Vec<Stored>,
    ) -> Result<Formula> {
        let mut store = raise(store, contrast.and_then(|contrast| contrast.antecedent), raised);
        raise_any(&mut store);
        self.wrap(store, nucleus, contrast)
    }

    pub(super) fn wrap(
        &mut self,
        store: Vec<Stored>,
        nucleus: Formula,
        contrast: Option<&Contrast>,
    ) -> Result<Formula> {
        store
            .into_iter()
            .rev()
            .try_fold(nucleus, |scope, item| lfg_runtime::deep(|| self.apply(item, scope, contrast)))
    }

    fn apply(&mut self, item: Stored, scope: Formula, contrast: Option<&Contrast>) -> Result<Formula> {
        let needed = || contrast.ok_or_else(|| Refusal::because("a comparison has nothing to compare"));
        Ok(match item {
            Stored::Bind { quantifier, var, restriction, .. } => {
                Formula::quantified(quantifier, var, restriction, scope)
            }
            Stored::Not => Formula::Not(Box::new(scope)),
            Stored::Condition(condition) => Formula::and([condition, scope]),
            Stored::Coordination { connective, var, conjuncts, names } => {
                let mut parts = Vec::new();
                for (conjunct, store) in conjuncts {
                    let scope = self.copy(&scope, vec![(var, conjunct)])?;
                    parts.push(self.wrap(store, scope, contrast)?);
                }
                let joined = connective.join(parts);
                if let Some(is_prepositional) = names {
                    let may_list = is_prepositional || self.is_exclusive(var, scope);
                    let possible = self.for_something(joined.clone());
                    self.checks.push(Check::Conjunction { possible, may_list });
                }
                joined
            }
            Stored::Extreme { mut function, value } => {
                let Contrast { focus, conditions, .. } = needed()?;
                if let Function::Extreme(_, rank @ Rank::First) = &mut function {
                    *rank = self.notes[*focus].top.take().map_or(Rank::First, Rank::Top);
                }
                self.sort_by(function, value, &scope)?;
                let rivals =
                    Formula::and(self.notes[*focus].class.iter().chain(conditions).chain([&scope]).cloned());
                let is_extreme = self.extreme(function, value, Some(*focus), &rivals)?;
                Formula::quantified(Quantifier::Exists, value, scope, is_extreme)
            }
            Stored::Outnumber { relation, var, restriction, standard: (standard, store) } => {
                let subject = needed()?.subject;
                if subject == var || !self.sort(subject).meets(self.sort(standard)) {
                    let (one, other) = (self.sort(subject), self.sort(standard));
                    return Err(Refusal::because(format!(
                        "a count for {one} cannot be compared with one for {other}"
                    )));
                }
                let [own, other] = [(); 2].map(|()| self.variable(Sort::quantity()));
                let count = Formula::quantified(Quantifier::Count(own), var, restriction, scope);
                let rival = self.copy(&count, vec![(own, other), (subject, standard)])?;
                let compared = Formula::quantified(
                    Quantifier::Definite,
                    other,
                    rival,
                    Formula::compare(relation, own, other),
                );
                Formula::quantified(Quantifier::Definite, own, count, self.wrap(store, compared, None)?)
            }
        })
    }

    /// Whether `scope` can hold of only one `var`, as a book has one author.
    fn is_exclusive(&self, var: Var, mut scope: Formula) -> bool {
        let (mut is_exclusive, unknown) = (false, Sort::default());
        scope.visit(&mut |node| {
            let Formula::Predicate(name, terms) = node else { return };
            let Some(at) = terms.iter().position(|term| *term == Term::Var(var)) else { return };
            let sorts: Vec<&Sort> =
                terms.iter().map(|term| term.var().map_or(&unknown, |var| self.sort(var))).collect();
            is_exclusive |= self.domain.determines(name, &sorts, at);
        });
        is_exclusive
    }

    /// That some things of the right types meet `formula`.
    fn for_something(&self, mut formula: Formula) -> Formula {
        formula.free().into_iter().fold(formula, |scope, var| {
            let sort = self.sort(var);
            let is_listed = self.domain.definitions(sort.name(), &[sort]).is_ok();
            let kind = if is_listed { Formula::holds(sort.name(), &[var]) } else { Formula::TRUE };
            Formula::quantified(Quantifier::Exists, var, kind, scope)
        })
    }

    /// Offers the scale of a "top 5" as the order of the answer.
    pub(super) fn sort_by(&mut self, function: Function, value: Var, measured: &Formula) -> Result<()> {
        if let Function::Extreme(pole, Rank::Top(_)) = function {
            let twin = self.twin(value);
            let measured = self.copy(measured, vec![(value, twin)])?;
            self.sort_keys.push(SortKey { value: twin, measured, pole });
        }
        Ok(())
    }

    /// That `value` is extreme among those that `body` gives it, with `per` varying.
    pub(super) fn extreme(
        &mut self,
        function: Function,
        value: Var,
        per: Option<Var>,
        body: &Formula,
    ) -> Result<Formula> {
        let (of, rival) = (self.twin(value), per.map(|per| self.twin(per)));
        let body = Box::new(self.copy(body, [(value, of)].into_iter().chain(per.zip(rival)).collect())?);
        let Function::Extreme(pole, Rank::Top(_)) = function else {
            return Ok(Formula::Aggregate { function, of, per: rival, body, result: value });
        };
        let last = self.twin(value);
        let cut = Formula::Aggregate { function, of, per: rival, body, result: last };
        let reaches = Formula::compare(Relation::AtLeast.toward(pole), value, last);
        Ok(Formula::quantified(Quantifier::Definite, last, cut, reaches))
    }

    /// A copy with new variables for those that it binds, and with `replaced` ones for some that it does not.
    pub(super) fn copy(&mut self, formula: &Formula, mut replaced: Vec<(Var, Var)>) -> Result<Formula> {
        let (mut copy, mut size) = (formula.clone(), 0);
        copy.visit(&mut |node| {
            size += 1;
            replaced.extend(node.binds().map(|var| (var, self.twin(var))));
            node.own_variables(|var| {
                *var = replaced.iter().rfind(|pair| pair.0 == *var).map_or(*var, |pair| pair.1)
            });
        });
        self.spend(size).map(|()| copy)
    }
}

/// Raises the strong existential over the weak ones. It stops at negation and at all other quantifiers,
/// for over those it would have to become universal and mean the same.
fn raise_any(store: &mut [Stored]) {
    for start in 1..store.len() {
        for at in (1..=start).rev() {
            let [
                Stored::Bind { quantifier: Quantifier::Exists | Quantifier::Definite, var: weak, .. },
                Stored::Bind { quantifier: Quantifier::Any, restriction, .. },
            ] = &mut store[at - 1..=at]
            else {
                break;
            };
            let mut depends = false;
            restriction.visit(&mut |node| node.own_variables(|var| depends |= var == weak));
            if depends {
                break;
            }
            store.swap(at - 1, at);
        }
    }
}
