//! Compares dates with the year, month or day that a question names.
//!
//! A date is ISO text, so a period is the dates that start with its text: "in 2022" is two bounds, and
//! "after 2022" begins where it ends.

use super::typing::definitions;
use crate::domain::{Domain, Sort};
use crate::logic::{Formula, Function, Relation, Term, Var};
use crate::{Refusal, Value};

/// Sorts after all that can follow the start of a date.
const END: char = '~';

/// `formula` with bounds for its periods, if it speaks of dates.
pub(super) fn bound(
    formula: &mut Formula,
    sorts: &[Sort],
    domain: &Domain,
) -> Result<Option<Formula>, Refusal> {
    // For each variable, whether its column holds dates.
    let mut is_date: Vec<Option<bool>> = vec![None; sorts.len()];
    let (mut peers, mut constants, mut is_named) = (Vec::new(), Vec::new(), false);
    let (mut is_stored, mut is_mixed) = (vec![false; sorts.len()], false);
    formula.visit(&mut |node| match node {
        Formula::Predicate(name, terms) => {
            let quantities = terms.iter().enumerate().filter_map(|(at, term)| Some((at, term.var()?)));
            for (at, var) in quantities.filter(|(_, var)| sorts[*var].is_quantity()) {
                let found = definitions(domain, name, terms, sorts).unwrap_or_default();
                let holds_dates = found.iter().filter_map(|one| domain.holds_dates(one, at)).max();
                is_mixed |= is_date[var].zip(holds_dates).is_some_and(|(one, other)| one != other);
                is_date[var] = is_date[var].max(holds_dates);
                is_stored[var] = true;
            }
        }
        Formula::Compare(_, Term::Var(a), Term::Var(b)) => peers.push((*a, *b)),
        Formula::Compare(relation, Term::Var(var), Term::Value(value)) => {
            is_named |= matches!(value, Value::Text(_));
            constants.extend((*relation == Relation::Equal).then(|| (*var, value.clone())));
        }
        Formula::Aggregate { of, result, .. } => {
            peers.push((*of, *result));
            is_stored[*result] = true;
        }
        _ => {}
    });
    if !is_named && !is_date.contains(&Some(true)) {
        return Ok(None);
    }
    while let Some(&(a, b)) = peers.iter().find(|&&(a, b)| is_date[a] != is_date[b]) {
        is_mixed |= is_date[a].is_some() && is_date[b].is_some();
        (is_date[a], is_date[b]) = (is_date[a].max(is_date[b]), is_date[a].max(is_date[b]));
    }
    if is_mixed {
        return Err(Refusal::because(
            "a date cannot be compared with a number; to ask for a date, say \"when\"",
        ));
    }
    constants.retain(|&(var, _)| is_date[var] == Some(true) && !is_stored[var]);
    let (mut formula, mut fault) = (formula.clone(), None);
    let constant = |term: &Term| match term {
        Term::Var(var) => {
            constants.iter().find(|constant| constant.0 == *var).map(|constant| constant.1.clone())
        }
        Term::Value(value) => Some(value.clone()),
        Term::Any => None,
    };
    formula.rewrite(&mut |node| match node {
        Formula::Aggregate { function: Function::Sum | Function::Average, of, .. }
            if is_date[*of] == Some(true) =>
        {
            fault = Some("dates have no total or average".to_owned());
        }
        Formula::Compare(relation, a, b) => {
            let (relation, var, value) = match (constant(a), constant(b)) {
                // The constant now stands where its variable did.
                (Some(_), Some(_)) if matches!(b, Term::Value(_)) => return *node = Formula::TRUE,
                (None, Some(value)) => (*relation, a.var(), value),
                (Some(value), None) => (relation.converse(), b.var(), value),
                _ => return,
            };
            match (var.and_then(|var| Some((var, is_date[var]?))), &value) {
                (Some((var, true)), Value::Text(_) | Value::Integer(1000..3000)) => {
                    *node = period(var, relation, &value.to_string());
                }
                (Some((_, true)), _) => fault = Some(format!("{value} is neither a year nor a date")),
                (Some((_, false)), Value::Text(_)) => {
                    fault = Some(format!(
                        "{value} is a date, and the database has only a number there, such as a year"
                    ));
                }
                _ => {}
            }
        }
        _ => {}
    });
    fault.map_or(Ok(Some(formula)), |reason| Err(Refusal::because(reason)))
}

fn period(var: Var, relation: Relation, start: &str) -> Formula {
    let test =
        |relation, bound: String| Formula::Compare(relation, Term::Var(var), Term::Value(Value::Text(bound)));
    let (before, after) =
        (test(Relation::Less, start.to_owned()), test(Relation::Greater, format!("{start}{END}")));
    let (since, until) =
        (test(Relation::AtLeast, start.to_owned()), test(Relation::Less, format!("{start}{END}")));
    match relation {
        Relation::Less => before,
        Relation::AtMost => until,
        Relation::Equal => Formula::And(vec![since, until]),
        Relation::Unequal => Formula::Or(vec![before, after]),
        Relation::AtLeast => since,
        Relation::Greater => after,
    }
}
