//! Evaluates logic by trying every value for every variable. It uses no SQL, and nothing of simplification.

use crate::Value;
use crate::logic::{Formula, Function, Logic, Pole, Quantifier, Rank, Relation, Term, Var};
use std::cell::RefCell;

#[derive(Default)]
pub struct Facts {
    /// A predicate with its arguments. A thing is its type's name, a space and a number.
    pub rows: Vec<(&'static str, Vec<Value>)>,
    /// A thing with its name.
    pub names: Vec<(Value, String)>,
}

struct Evaluator<'a> {
    facts: &'a Facts,
    logic: &'a Logic,
    /// The numbers and dates that have been met so far.
    quantities: RefCell<Vec<Value>>,
}

type Values = Vec<Option<Value>>;

pub fn plain(name: &str) -> String {
    name.to_lowercase().replace(' ', "")
}

impl Facts {
    pub fn answer(&self, logic: &Logic) -> Vec<Vec<Value>> {
        let evaluator = Evaluator { facts: self, logic, quantities: RefCell::default() };
        let cells = self.rows.iter().flat_map(|row| &row.1);
        cells
            .filter(|cell| self.names.iter().all(|name| name.0 != **cell))
            .for_each(|cell| evaluator.meet(cell));
        // A count or total is a new number to try, so the search goes on until there is none.
        loop {
            let (known, mut rows) = (evaluator.quantities.borrow().len(), Vec::new());
            evaluator.rows(&logic.columns, &mut vec![None; logic.variables.len()], &mut rows);
            if evaluator.quantities.borrow().len() == known {
                return if logic.columns.is_empty() {
                    vec![vec![Value::Boolean(!rows.is_empty())]]
                } else {
                    rows
                };
            }
        }
    }
}

impl Evaluator<'_> {
    fn meet(&self, quantity: &Value) {
        let quantity = quantity.as_number().map_or(quantity.clone(), Value::Real);
        if !self.quantities.borrow().contains(&quantity) {
            self.quantities.borrow_mut().push(quantity);
        }
    }

    fn rows(&self, open: &[Var], values: &mut Values, rows: &mut Vec<Vec<Value>>) {
        if let [column, rest @ ..] = open {
            return drop(self.each(*column, values, |values| vec![self.rows(rest, values, rows)]));
        }
        if self.holds(&self.logic.formula, values) {
            let shown = |value: Value| {
                self.facts
                    .names
                    .iter()
                    .find(|name| name.0 == value)
                    .map_or(value, |name| Value::Text(name.1.clone()))
            };
            rows.push(self.logic.columns.iter().map(|&var| shown(values[var].clone().unwrap())).collect());
        }
    }

    /// What `find` gives for each value of `var`.
    fn each<T>(&self, var: Var, values: &mut Values, mut find: impl FnMut(&mut Values) -> Vec<T>) -> Vec<T> {
        let sort = &self.logic.variables[var].sort;
        let things = self.facts.names.iter().map(|name| name.0.clone());
        let things = things.filter(|thing| sort.depth() < 3 || thing.to_string().starts_with(sort.name()));
        let mut found = Vec::new();
        for value in if sort.is_quantity() { self.quantities.borrow().clone() } else { things.collect() } {
            values[var] = Some(value);
            found.extend(find(values));
        }
        found
    }

    /// Whether `var` is the number that has been worked out, if there is one.
    fn is(&self, var: Var, result: Option<Value>, values: &Values) -> bool {
        result.inspect(|result| self.meet(result)).is_some_and(|result| values[var] == Some(result))
    }

    fn holds(&self, formula: &Formula, values: &mut Values) -> bool {
        let value = |term: &Term| match term {
            Term::Var(var) => values[*var].clone(),
            Term::Value(value) => Some(value.clone()).inspect(|value| self.meet(value)),
            Term::Any => None,
        };
        match formula {
            Formula::And(parts) => parts.iter().all(|part| self.holds(part, values)),
            Formula::Or(parts) => parts.iter().any(|part| self.holds(part, values)),
            Formula::Not(body) => !self.holds(body, values),
            Formula::Predicate(name, terms) => self.facts.rows.iter().any(|(other, cells)| {
                other == name
                    && terms
                        .iter()
                        .zip(cells)
                        .all(|(term, cell)| value(term).is_none_or(|value| value == *cell))
            }),
            Formula::Named(var, name) => self.facts.names.iter().any(|(thing, own)| {
                values[*var].as_ref() == Some(thing) && plain(own) == plain(&name.to_string())
            }),
            // A constant stands for itself alone, and for no date within it.
            Formula::Compare(Relation::Equal, a, b @ Term::Value(constant)) if !self.is_stored(a) => {
                value(b).and(value(a)) == Some(constant.as_number().map_or(constant.clone(), Value::Real))
            }
            Formula::Compare(relation, a, b) => compare(*relation, &value(a).unwrap(), &value(b).unwrap()),
            Formula::Quantified(quantifier, var, restriction, scope) => {
                self.quantified(quantifier, *var, [restriction, scope], values)
            }
            Formula::Aggregate { function, of, per, body, result } => {
                let of_one = |values: &mut Values| {
                    self.each(*of, values, |values| {
                        values[*of].clone().filter(|_| self.holds(body, values)).into_iter().collect()
                    })
                };
                let found = match per {
                    Some(per) => self.each(*per, values, of_one),
                    None => of_one(values),
                };
                self.is(*result, aggregate(*function, found), values)
            }
        }
    }

    fn is_stored(&self, term: &Term) -> bool {
        let mut is_stored = false;
        self.logic.formula.clone().visit(&mut |node| {
            is_stored |= matches!(node, Formula::Predicate(_, terms) if terms.contains(term))
        });
        is_stored
    }

    fn quantified(
        &self,
        quantifier: &Quantifier,
        var: Var,
        [restriction, scope]: [&Formula; 2],
        values: &mut Values,
    ) -> bool {
        let test = |values: &mut Values| self.holds(restriction, values).then(|| self.holds(scope, values));
        if matches!(quantifier, Quantifier::Wh | Quantifier::Index) {
            return test(values) == Some(true);
        }
        let outcomes = self.each(var, values, |values| test(values).into_iter().collect());
        let (all, passed) = (outcomes.len() as f64, outcomes.iter().filter(|passes| **passes).count() as f64);
        match quantifier {
            Quantifier::None => passed == 0.0,
            Quantifier::All | Quantifier::Each => passed == all,
            Quantifier::Cardinal(tests) => {
                tests.iter().all(|(relation, number)| compare(*relation, &Value::Real(passed), number))
            }
            Quantifier::Count(count) => self.is(*count, Some(Value::Real(passed)), values),
            Quantifier::Percentage(share) => {
                self.is(*share, (all > 0.0).then(|| Value::Real(100.0 * passed / all)), values)
            }
            _ => passed > 0.0,
        }
    }
}

/// Dates are compared as far as both go, so that a day equals its year.
fn compare(relation: Relation, a: &Value, b: &Value) -> bool {
    if let (Some(a), Some(b)) = (a.as_number(), b.as_number()) {
        return relation.holds(a, b);
    }
    let (a, b) = (a.to_string(), b.to_string());
    let length = if a.contains(' ') || b.contains(' ') { usize::MAX } else { a.len().min(b.len()) };
    relation.holds(a.chars().take(length).cmp(b.chars().take(length)) as i8 as f64, 0.0)
}

fn aggregate(function: Function, mut found: Vec<Value>) -> Option<Value> {
    let (sum, count) = (found.iter().filter_map(Value::as_number).sum::<f64>(), found.len());
    let Function::Extreme(pole, rank) = function else {
        return (count > 0)
            .then(|| Value::Real(if function == Function::Sum { sum } else { sum / count as f64 }));
    };
    found.sort_by(|a, b| if pole == Pole::High { b.partial_cmp(a) } else { a.partial_cmp(b) }.unwrap());
    let place = match rank {
        Rank::First => 1,
        Rank::Nth(place) => place as usize,
        Rank::Top(most) => count.min(most as usize),
    };
    found.get(place.checked_sub(1)?).cloned()
}
