//! Narrows the types of variables to those for which their predicates are defined.

use crate::Refusal;
use crate::domain::{Definition, Domain, Sort};
use crate::logic::{Formula, Logic, Term, Var};

/// The definitions that a predicate has for the types of these terms.
pub(super) fn definitions<'d>(
    domain: &'d Domain,
    name: &str,
    terms: &[Term],
    sorts: &[Sort],
) -> Result<Vec<&'d Definition>, Refusal> {
    let unknown = Sort::default();
    let given: Vec<&Sort> = terms.iter().map(|term| term.var().map_or(&unknown, |var| &sorts[var])).collect();
    domain.definitions(name, &given)
}

/// The ways to type the variables so that no keys of different types meet. There are several only if a
/// column of the answer may hold several types, as for a bare "where".
pub(super) fn typings(logic: &mut Logic, domain: &Domain) -> Result<Vec<Vec<Sort>>, Refusal> {
    let (mut predicates, mut uses) = (Vec::new(), vec![0; logic.variables.len()]);
    logic.formula.visit(&mut |node| {
        let counts = matches!(node, Formula::Quantified(quantifier, ..) if !quantifier.is_existential());
        let weight = usize::from(counts || !matches!(node, Formula::Quantified(..)));
        node.own_variables(|var| uses[*var] += weight);
        if let Formula::Predicate(name, terms) = node {
            predicates.push((name.clone(), terms.clone()));
        }
    });
    // A variable that is used once is joined with nothing, so its type cannot matter.
    let joined: Vec<Var> = (0..uses.len()).filter(|&var| uses[var] > 1).collect();
    let (mut done, mut first_error) = (Vec::new(), None);
    let mut waiting = vec![logic.variables.iter().map(|variable| variable.sort.clone()).collect::<Vec<_>>()];
    while let Some(mut sorts) = waiting.pop() {
        if let Err(error) = narrow(&predicates, &mut sorts, domain) {
            first_error.get_or_insert(error);
            continue;
        }
        let rivals =
            |&var: &Var| Some((var, domain.rival_kinds(&sorts[var]))).filter(|(_, kinds)| !kinds.is_empty());
        match logic.columns.iter().chain(&joined).find_map(rivals) {
            None => done.push(sorts),
            Some((var, kinds))
                if kinds.len() > 1 && !logic.columns.contains(&var)
                    || done.len() + waiting.len() > MAX_TYPINGS =>
            {
                let names: Vec<&str> = kinds.iter().map(|kind| kind.sort.name()).collect();
                return Err(Refusal::because(format!(
                    "a word could stand for any of {}; say which",
                    names.join(", ")
                )));
            }
            Some((var, kinds)) => waiting.extend(kinds.iter().rev().map(|kind| {
                let mut sorts = sorts.clone();
                sorts[var] = kind.sort.clone();
                sorts
            })),
        }
    }
    match first_error {
        Some(error) if done.is_empty() => Err(error),
        _ => Ok(done),
    }
}

/// SQLite allows 500 arms in a union.
const MAX_TYPINGS: usize = 250;

fn narrow(predicates: &[(String, Vec<Term>)], sorts: &mut [Sort], domain: &Domain) -> Result<(), Refusal> {
    loop {
        let mut changed = false;
        for (name, terms) in predicates {
            let found = definitions(domain, name, terms, sorts)?;
            for (column, var) in
                terms.iter().enumerate().filter_map(|(column, term)| Some((column, term.var()?)))
            {
                if found.iter().all(|definition| !sorts[var].is_a(&definition.sorts[column])) {
                    let shared = found
                        .iter()
                        .fold(found[0].sorts[column].clone(), |sort, d| sort.shared(&d.sorts[column]));
                    if shared != sorts[var] && shared.is_a(&sorts[var]) {
                        (sorts[var], changed) = (shared, true);
                    }
                }
            }
        }
        if !changed {
            return Ok(());
        }
    }
}
