//! What is said of the answer as a whole: its total, its order and its unit.

use super::place::{Measure, Place, Role};
use super::reader::{atom, unknown};
use super::store::Stored;
use super::translation::{Check, Layout};
use super::translator::{Result, SortKey, Translator};
use crate::Refusal;
use crate::domain::Sort;
use crate::logic::{Formula, Function, Pole, Quantifier, Relation, Var};
use lfg_runtime::Value as Fs;

impl Translator<'_> {
    /// A new variable, and that it is what a phrase such as "population" or "number of orders" says of `thing`.
    pub(super) fn criterion(&mut self, fs: Fs<'_>, thing: Var) -> Result<(Var, Formula)> {
        let mut own = Vec::new();
        let found = self.phrase(fs, &Place { owner: Some(thing), ..Place::new(Role::Argument) }, &mut own)?;
        let value = self.alike(found);
        Ok((value, self.wrap(own, Formula::compare(Relation::Equal, value, found), None)?))
    }

    /// Makes one total of an answer that has a number for each of some things.
    pub(super) fn total(&mut self, raised: &mut Vec<Stored>, body: Formula) -> Result<Formula> {
        let place = |wanted: Quantifier| -> Vec<usize> {
            (0..raised.len()).filter(|&at| raised[at].quantifier() == Some(&wanted)).collect()
        };
        let (things, asked) = (place(Quantifier::Index), place(Quantifier::Wh));
        if things.is_empty() {
            return Ok(body);
        }
        let unclear = || Refusal::because("the question does not say what is to be added up");
        let (&[things], &[asked]) = (&things[..], &asked[..]) else { return Err(unclear()) };
        let (
            true,
            Stored::Bind { var: of, restriction: measured, .. },
            Stored::Bind { var: per, restriction, .. },
        ) = (asked + 1 == raised.len(), raised.remove(asked), raised.remove(things))
        else {
            return Err(unclear());
        };
        if !self.sort(of).is_quantity() {
            return Err(unclear());
        }
        let (result, body) = (self.alike(of), Box::new(Formula::and([restriction, measured, body])));
        raised.push(Stored::bind(Quantifier::Wh, result, Formula::TRUE));
        Ok(Formula::Aggregate { function: Function::Sum, of, per: Some(per), body, result })
    }

    /// Reads the unit and the order, for which it may add to the columns and their quantifiers.
    pub(super) fn layout(
        &mut self,
        root: Fs<'_>,
        columns: &mut Vec<Var>,
        raised: &mut Vec<Stored>,
        body: &Formula,
    ) -> Result<Layout> {
        let mut layout = Layout::default();
        let Some(&last) = columns.last() else { return Ok(layout) };
        for (thing, value) in self.attributes.clone() {
            let is_bound = raised.iter().any(|item| item.binds(thing));
            if let Some(Stored::Bind { restriction, .. }) =
                raised.iter().find(|item| is_bound && item.binds(value))
            {
                self.check_complete(thing, (value, restriction), raised, body);
            }
        }
        let add = |columns: &mut Vec<Var>, raised: &mut Vec<Stored>, (value, measured)| {
            columns.push(value);
            raised.push(Stored::bind(Quantifier::Wh, value, measured));
            columns.len() - 1
        };
        if let Some(unit) = self.reader.take(root, "UNIT") {
            let unit = unit.form().ok_or_else(|| unknown(root, "UNIT"))?.name();
            let mut measure = self.notes[last].measure.clone();
            // "The highest point in metres" is the point and its height.
            let sort = self.sort(last).clone();
            if let Some(predicate) = self.domain.measured_in(unit, &sort).filter(|_| !sort.is_quantity()) {
                let value = self.labelled(Sort::quantity(), predicate);
                add(columns, raised, (value, Formula::holds(predicate, &[last, value])));
                measure = Some(Measure::new(predicate, &sort));
            }
            layout.conversion = Some((columns.len() - 1, self.factor(unit, measure.as_ref())?));
        }
        let Some(order) = self.reader.take(root, "ORDER") else {
            let mut keys = std::mem::take(&mut self.sort_keys).into_iter();
            let is_of_columns = |mut key: SortKey| {
                key.measured
                    .free()
                    .iter()
                    .all(|var| *var == key.value || columns.contains(var))
                    .then_some(key)
            };
            if let Some(SortKey { value, measured, pole }) = keys.find_map(is_of_columns) {
                (layout.order, layout.hides_last) =
                    (Some((add(columns, raised, (value, measured)), pole)), true);
            }
            return Ok(layout);
        };
        let poles = [("HIGH", Pole::High), ("LOW", Pole::Low)];
        let pole = self.reader.choice(order, "POLE", &poles)?.unwrap_or(Pole::Low);
        let thing =
            columns.iter().rposition(|&var| !self.sort(var).is_quantity() && self.notes[var].owner.is_none());
        let column = match self.reader.take(order, "BY") {
            None if self.reader.has(order, "ALPHABETICAL") => thing.unwrap_or(0),
            None => columns.len() - 1,
            Some(by) => match columns.iter().position(|&var| self.is_column(by, var)) {
                Some(column) => {
                    self.reader.take_whole(by);
                    column
                }
                None => {
                    let thing = columns[thing.unwrap_or(0)];
                    let (value, measured) = self.criterion(by, thing)?;
                    self.check_complete(thing, (value, &measured), raised, body);
                    layout.hides_last = true;
                    add(columns, raised, (value, measured))
                }
            },
        };
        layout.order = Some((column, pole));
        Ok(layout)
    }

    /// Whether a criterion only names the column `var` again.
    fn is_column(&self, by: Fs<'_>, var: Var) -> bool {
        let (Some(form), Some(label)) = (by.pred(), &self.variables[var].label) else { return false };
        let (function, name) =
            label.strip_suffix(')').and_then(|call| call.split_once('(')).unwrap_or(("", label));
        let stated = atom(by, "AGGREGATE").map(|stated| if stated == "SUM" { "sum" } else { "avg" });
        let is_bare = ["ADJ", "POSS"].iter().all(|name| by.get("OF").unwrap_or(by).get(name).is_none());
        let counts_same =
            by.get("OF").is_none_or(|of| self.notes[var].counted == Some(Sort::of(of.get("TYPE"))));
        form.name() == name && stated.is_none_or(|stated| stated == function) && is_bare && counts_same
    }

    fn check_complete(
        &mut self,
        thing: Var,
        (value, measured): (Var, &Formula),
        raised: &[Stored],
        body: &Formula,
    ) {
        let lacks = Formula::quantified(Quantifier::None, value, measured.clone(), Formula::TRUE);
        let mut lacking = Formula::and([body.clone(), lacks]);
        for item in raised.iter().rev() {
            lacking = match item {
                Stored::Bind { var, .. } if self.attributes.iter().any(|pair| pair.1 == *var) => lacking,
                Stored::Bind { var, restriction, .. } if *var == thing => {
                    Formula::and([restriction.clone(), lacking])
                }
                Stored::Bind { quantifier, var, restriction, .. } => {
                    Formula::quantified(quantifier.clone(), *var, restriction.clone(), lacking)
                }
                Stored::Condition(condition) => Formula::and([condition.clone(), lacking]),
                _ => lacking,
            };
        }
        let attribute = self.variables[value].label.clone().unwrap_or_else(|| self.sort(value).to_string());
        self.checks.push(Check::Complete { var: thing, lacking, attribute });
    }
}
