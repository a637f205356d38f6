//! An open database with its meanings and names: all that is made anew when the database changes.

use crate::database::Database;
use crate::domain::{Domain, Names, Need, is_aggregate};
use crate::logic::Logic;
use crate::simplify::{Query, simplify};
use crate::sql::{self, Statement};
use crate::translate::{Options, Translation, translate};
use crate::{Description, Limits, OpenError, Refusal, Value};
use lfg_runtime::{Analysis, Parser};
use rustc_hash::FxHashMap;
use std::path::Path;

pub(crate) struct Session {
    pub database: Database,
    pub version: Value,
    pub domain: Domain,
    pub names: Names,
    pub notes: Vec<String>,
    /// What the searches for faults in the data found, by their SQL.
    pub found: FxHashMap<String, Value>,
}

impl Session {
    pub fn open(
        parser: &mut Parser,
        description: &Description,
        path: &Path,
        limits: Limits,
    ) -> Result<Session, OpenError> {
        let fail = |refusal| OpenError::new(path, None, refusal);
        let mut notes = description.notes.clone();
        let database =
            Database::open(path, description, limits, &mut |word| is_aggregate(word, parser), &mut notes)?;
        let version = database.version().map_err(fail)?;
        let domain = Domain::new(description, &database, parser)?;
        parser.remove_added_words();
        let names = Names::read(&domain, &database, parser).map_err(fail)?;
        Ok(Session { database, version, domain, names, notes, found: FxHashMap::default() })
    }

    pub fn translate(&self, analysis: &Analysis, options: Options) -> Result<Translation, Refusal> {
        translate(analysis.fstructure(), &self.domain, &self.names, &self.database.limits, options)
    }

    /// The SQL for `logic`, and the goals behind it. The columns that it reads are readied first.
    pub fn compile(&mut self, logic: &mut Logic) -> Result<(Statement, Vec<Query>), Refusal> {
        loop {
            let queries = simplify(logic, &self.domain)?;
            let needs: Vec<Need> = queries.iter().flat_map(Query::needs).collect();
            if !self.domain.prepare(&needs, &self.database)? {
                return Ok((sql::write(&queries, &self.domain)?, queries));
            }
        }
    }

    /// The first value of the answer to `logic`, as a number: 1 for yes.
    pub fn evaluate(&mut self, mut logic: Logic) -> Result<f64, Refusal> {
        let (Statement { sql, parameters }, _) = self.compile(&mut logic)?;
        let rows = self.database.list(&sql, &parameters)?;
        Ok(rows.first().and_then(|row| row[0].as_number()).unwrap_or(0.0))
    }
}
