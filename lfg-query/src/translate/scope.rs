//! Stored quantifiers, and how they come to take scope.

use super::{Result, Translator};
use crate::Refusal;
use crate::domain::Sort;
use crate::logic::{Formula, Function, Quantifier, Rank, Relation, Var};

/// Something that waits for its scope. A store lists the outermost first.
pub(super) enum Stored {
    Bind {
        quantifier: Quantifier,
        var: Var,
        restriction: Formula,
        reach: Reach,
    },
    Not,
    /// Is conjoined with the scope.
    Condition(Formula),
    /// The scope holds of the conjuncts, each in turn in the place of `var`.
    Coordination {
        connective: Connective,
        var: Var,
        conjuncts: Vec<(Var, Vec<Stored>)>,
    },
    /// A relative superlative: the scope gives the focus a `value` that no rival passes.
    Extreme {
        function: Function,
        value: Var,
    },
    /// The scope holds of more or fewer things than it does with `standard` for the subject.
    Outnumber {
        relation: Relation,
        var: Var,
        restriction: Formula,
        standard: (Var, Vec<Stored>),
    },
}

/// How far a quantifier is raised.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reach {
    Local,
    /// To the clause that has this antecedent. It keeps "their department" out of an average over it.
    Antecedent(Var),
    /// To the whole question, or to the edge of an island.
    Question,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Connective {
    And,
    Or,
    Nor,
}

impl Connective {
    pub const NAMES: [(&str, Connective); 3] =
        [("AND", Connective::And), ("OR", Connective::Or), ("NOR", Connective::Nor)];

    pub fn join(self, parts: Vec<Formula>) -> Formula {
        match self {
            Connective::And => Formula::and(parts),
            Connective::Or => Formula::Or(parts),
            Connective::Nor => Formula::Not(Box::new(Formula::Or(parts))),
        }
    }
}

/// What the clause in hand lets a superlative or a comparison vary.
pub(super) struct Contrast {
    pub subject: Var,
    pub antecedent: Option<Var>,
    pub focus: Var,
    /// What the focus's rivals must meet, beyond its own restriction.
    pub conditions: Vec<Formula>,
}

impl Stored {
    pub fn bind(quantifier: Quantifier, var: Var, restriction: Formula) -> Stored {
        use Quantifier::{Each, Index, Wh};
        let reach = if matches!(quantifier, Wh | Index | Each) { Reach::Question } else { Reach::Local };
        Stored::Bind { quantifier, var, restriction, reach }
    }

    pub fn quantifier(&self) -> Option<&Quantifier> {
        if let Stored::Bind { quantifier, .. } = self { Some(quantifier) } else { None }
    }

    pub fn binds(&self, variable: Var) -> bool {
        matches!(self, Stored::Bind { var, .. } if *var == variable)
    }

    pub fn reach(&self) -> Reach {
        if let Stored::Bind { reach, .. } = self { *reach } else { Reach::Local }
    }

    pub fn reaching(mut self, far: Reach) -> Stored {
        if let Stored::Bind { reach, .. } = &mut self {
            *reach = far;
        }
        self
    }

    pub fn is_existential(&self) -> bool {
        self.quantifier().is_some_and(Quantifier::is_existential)
    }
}

/// Moves to `raised` what scopes beyond a phrase or clause, and gives the rest.
pub(super) fn raise(store: Vec<Stored>, antecedent: Option<Var>, raised: &mut Vec<Stored>) -> Vec<Stored> {
    let stays = |item: &Stored| {
        item.reach() == Reach::Local || Some(item.reach()) == antecedent.map(Reach::Antecedent)
    };
    let (staying, leaving): (Vec<_>, Vec<_>) = store.into_iter().partition(stays);
    raised.extend(leaving);
    staying
}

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
            Stored::Coordination { connective, var, conjuncts } => {
                let mut parts = Vec::new();
                for (conjunct, store) in conjuncts {
                    let scope = self.copy(&scope, vec![(var, conjunct)])?;
                    parts.push(self.wrap(store, scope, contrast)?);
                }
                connective.join(parts)
            }
            Stored::Extreme { function, value } => {
                let Contrast { focus, conditions, .. } = needed()?;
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
        let reaches = Formula::compare(super::degree::toward(pole, Relation::AtLeast), value, last);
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

    pub(super) fn twin(&mut self, var: Var) -> Var {
        self.variable(self.sort(var).clone())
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
