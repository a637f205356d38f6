//! Asks the data about what a question takes for granted, so that no answer is wrong without a word.

use crate::database::{Origin, SAMPLE};
use crate::domain::{Need, SEPARATOR, Sort};
use crate::logic::{Formula, Logic, Quantifier, Relation, Term, Var, Variable};
use crate::session::Session;
use crate::simplify::Query;
use crate::spelling::quoted;
use crate::translate::{Check, Options, Translation};
use crate::{Refusal, Value};
use lfg_runtime::Analysis;

type Result<T> = std::result::Result<T, Refusal>;

impl Session {
    /// Translates an analysis with "and" in the sense that the data allow.
    pub fn interpret(&mut self, analysis: &Analysis, notes: &mut Vec<String>) -> Result<Translation> {
        let translation = self.translate(analysis, Options::default())?;
        for check in &translation.checks {
            let Check::Conjunction { possible, may_list } = check else { continue };
            let logic = Logic { formula: possible.clone(), columns: Vec::new(), ..translation.logic.clone() };
            match self.evaluate(logic) {
                Ok(0.0) if *may_list => {
                    notes.push(
                        "nothing is so of all the names at once, so \"and\" is taken to list them".to_owned(),
                    );
                    return self.translate(analysis, Options { lists: true, ..Options::default() });
                }
                Ok(0.0) => notes.push(
                    "\"and\" is taken to mean all the names at once; for any of them, ask with \"or\""
                        .to_owned(),
                ),
                Ok(_) | Err(Refusal::NotTranslated(_)) => {}
                Err(refusal) => return Err(refusal),
            }
        }
        Ok(translation)
    }

    /// The notes on what the words of a reading assume.
    pub fn check_words(&mut self, analysis: &Analysis, translation: &Translation) -> Result<Vec<String>> {
        let (logic, mut notes) = (&translation.logic, Vec::new());
        for check in &translation.checks {
            match check {
                Check::Conjunction { .. } => {}
                Check::Name { var, name } => notes.extend(self.check_name(*var, name, analysis, logic)?),
                Check::Number { var, things, stated } => {
                    let count = self.count(*var, things.clone(), logic)?;
                    notes.extend((Some(count) != stated.as_number()).then(|| format!("there are {count}, not {stated}")));
                }
                Check::Complete { var, lacking, attribute } => {
                    let count = self.count(*var, lacking.clone(), logic)?;
                    notes.extend((count > 0.0).then(|| format!("what has no {attribute} is left out: {count} in all")));
                }
                Check::Amount { predicate, bearer } => notes.extend(self.check_amount(predicate, bearer)?),
                Check::Summed { predicate } => notes.push(format!(
                    "`{predicate}` is taken as the total of its rows; to say so, start its description with \"sum of\""
                )),
            }
        }
        Ok(notes)
    }

    fn count(&mut self, var: Var, things: Formula, logic: &Logic) -> Result<f64> {
        let (mut variables, number) = (logic.variables.clone(), logic.variables.len());
        variables.push(Variable { sort: Sort::quantity(), label: None });
        let count = Formula::quantified(Quantifier::Count(number), var, things, Formula::TRUE);
        let formula = Formula::quantified(Quantifier::Wh, number, Formula::TRUE, count);
        self.evaluate(Logic { formula, variables, columns: vec![number] })
    }

    fn check_name(
        &mut self,
        var: Var,
        name: &Value,
        analysis: &Analysis,
        logic: &Logic,
    ) -> Result<Option<String>> {
        let sort = &logic.variables[var].sort;
        let (is_number, mut things) = (name.as_number().is_some(), Formula::Named(var, name.clone()));
        if !is_number && !self.domain.kind(sort).is_some_and(|kind| kind.is_keyed()) {
            return Ok(None);
        }
        if is_number && self.domain.definitions(sort.name(), &[sort]).is_ok() {
            things = Formula::and([things, Formula::holds(sort.name(), &[var])]);
        }
        let count = self.count(var, things, logic)?;
        if count < 2.0 {
            return Ok((count == 0.0).then(|| format!("there is no {sort} {name}")));
        }
        let shared = format!("{count} things of type {sort} are called \"{name}\"");
        let mut compares = false;
        logic.formula.clone().visit(&mut |node| {
            compares |= matches!(node, Formula::Compare(relation, ..) if *relation != Relation::Equal);
        });
        if logic.columns.is_empty() && compares {
            let of_all =
                self.translate(analysis, Options { all_namesakes: true, ..Options::default() })?.logic;
            if self.evaluate(of_all)? != self.evaluate(logic.clone())? {
                return Err(Refusal::because(format!("{shared}, and the answer depends on which is meant")));
            }
        }
        Ok(Some(format!("{shared}; the answer is about any of them")))
    }

    fn check_amount(&mut self, predicate: &str, bearer: &Sort) -> Result<Option<String>> {
        let definitions = self.domain.attribute(predicate, bearer).unwrap_or_default();
        let links = definitions.iter().filter(|one| one.addends.is_none()).filter_map(|one| one.links.last());
        for link in links.cloned().collect::<Vec<_>>() {
            let table = &self.domain.tables[link.table];
            if table.is_key(&link.columns[..1]) {
                continue;
            }
            let (name, [owner, value]) =
                (table.name.clone(), [0, 1].map(|at| table.list(&link.columns[at..=at])));
            let rows = self.rows_of(link.table);
            let repeated = self.find(format!(
                "SELECT {owner} FROM {rows} WHERE {owner} NOT NULL AND {value} NOT NULL GROUP BY 1 HAVING count(*) > 1 LIMIT 1"
            ))?;
            if let Some(thing) = repeated {
                return Ok(Some(format!(
                    "`{name}` has several rows for {thing}, and each different `{predicate}` of a thing counts once; \
                     to add up all its rows, start the description with \"sum of\""
                )));
            }
        }
        Ok(None)
    }

    /// The notes on the columns that some queries read. One that cannot be read at all refuses them.
    pub fn check_columns(&mut self, queries: &[Query]) -> Result<Vec<String>> {
        let mut notes = Vec::new();
        for query in queries {
            for (need, term) in query.cells() {
                let is_period =
                    matches!(self.domain.tables[need.table].columns[need.column].origin, Origin::Period(..));
                match term {
                    Term::Var(var) if !need.is_quantity && !is_period => {
                        notes.extend(self.check_keys(need, &query.sorts[*var])?)
                    }
                    Term::Var(_) => notes.extend(self.check_quantities(need)?),
                    Term::Value(_) | Term::Any => {}
                }
            }
        }
        Ok(notes)
    }

    fn check_quantities(&self, Need { table, column, .. }: Need) -> Result<Vec<String>> {
        let (table, mut notes) = (&self.domain.tables[table], Vec::new());
        let Some(survey) = &table.columns[column].survey else { return Ok(notes) };
        if let Some(fault) = &survey.fault {
            return Err(Refusal::because(format!("the {} {fault}", table.place(column))));
        }
        if let Some((count, cell)) = &survey.strays {
            let sign = format!("\"{cell}\" is no {}", if survey.form.is_date() { "date" } else { "number" });
            // The reader of a CSV file has said so, with the line.
            if !self.notes.iter().any(|note| note.contains(&sign)) {
                notes.push(format!(
                    "in the {}, {sign}; such cells are left out, {count} in all",
                    table.place(column)
                ));
            }
        }
        if let [one, other, ..] = survey.signs[..] {
            notes.push(format!(
                "the {} mixes {one} and {other}; its numbers are taken as they stand",
                table.place(column)
            ));
        }
        Ok(notes)
    }

    fn check_keys(&mut self, Need { table, column, .. }: Need, sort: &Sort) -> Result<Option<String>> {
        let Some(kind) = self.domain.kind(sort).filter(|kind| kind.is_keyed()) else { return Ok(None) };
        let own = &self.domain.tables[table];
        let is_listing = kind.names.iter().any(|names| (names.table, names.columns[0]) == (table, column));
        if is_listing || own.columns[column].origin == Origin::Rowid {
            return Ok(None);
        }
        let cell = format!("own.{}", own.list(&[column]));
        let mut sql = format!("SELECT {cell} FROM {} own WHERE {cell} NOT NULL", self.rows_of(table));
        for names in &kind.names {
            let table = &self.domain.tables[names.table];
            let (source, key) = (quoted(&table.source), table.list(&names.columns[..1]));
            sql += &match table.columns[names.columns[0]].is_indexed {
                true => format!(" AND NOT EXISTS (SELECT 1 FROM {source} WHERE {key} = {cell})"),
                false => format!(" AND {cell} NOT IN (SELECT {key} FROM {source} WHERE {key} NOT NULL)"),
            };
        }
        let (place, sort) = (own.place(column), kind.sort.clone());
        Ok(self
            .find(sql + " LIMIT 1")?
            .map(|key| format!("the {place} has keys such as {key}, for which there is no {sort}")))
    }

    /// The rows of a table that are searched for faults: in a large file, the first.
    fn rows_of(&self, table: usize) -> String {
        let source = quoted(&self.domain.tables[table].source);
        if self.database.is_small { source } else { format!("(SELECT * FROM {source} LIMIT {SAMPLE})") }
    }

    /// The first value that a search finds.
    fn find(&mut self, sql: String) -> Result<Option<String>> {
        let found = match self.found.get(&sql) {
            Some(found) => found.clone(),
            None => self
                .database
                .value(&sql)
                .inspect(|found| drop(self.found.insert(sql.clone(), found.clone())))?,
        };
        Ok((found != Value::Null).then(|| found.to_string().replace(SEPARATOR, ", ")))
    }
}
