//! The way from a question to its answer.

use crate::database::Database;
use crate::domain::{Domain, Names, is_aggregate};
use crate::rank::rank;
use crate::{
    Answer, Description, Limit, Limits, OpenError, Reading, Refusal, Value, simplify, sql, translate,
};
use lfg_runtime::{Analysis, Parser};
use std::path::{Path, PathBuf};

/// Answers questions about one database. It is `Send`; use one for each thread.
///
/// It remembers no answers. If another program changes a SQLite file, the next question sees the change.
pub struct Asker {
    parser: Parser,
    description: Description,
    path: PathBuf,
    session: Session,
}

/// All that is made anew when the database changes.
struct Session {
    database: Database,
    version: Value,
    domain: Domain,
    names: Names,
    notes: Vec<String>,
}

impl Session {
    fn open(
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
        Ok(Session { database, version, domain, names, notes })
    }
}

impl Asker {
    /// Opens `database`, which is a SQLite file or a folder of CSV files. The file is never written to.
    ///
    /// The parser's grammar must include the question grammar. Its added words are replaced by the
    /// database's names.
    pub fn open(
        parser: Parser,
        description: Description,
        database: impl AsRef<Path>,
    ) -> Result<Asker, OpenError> {
        Asker::open_with_limits(parser, description, database, Limits::default())
    }

    /// As [`Asker::open`]. The limit on time also bounds each statement that opening runs.
    pub fn open_with_limits(
        mut parser: Parser,
        description: Description,
        database: impl AsRef<Path>,
        limits: Limits,
    ) -> Result<Asker, OpenError> {
        let path = database.as_ref().to_owned();
        let session = Session::open(&mut parser, &description, &path, limits)?;
        Ok(Asker { parser, description, path, session })
    }

    /// What was assumed in reading the files, such as an encoding.
    pub fn notes(&self) -> &[String] {
        &self.session.notes
    }

    /// Answers the best reading of a question.
    pub fn ask(&mut self, question: &str) -> Result<Answer, Refusal> {
        let reading = self.reading(question)?;
        self.answer(&reading)
    }

    /// The best reading of a question: that with the lowest attachments, of those that can be translated.
    pub fn reading(&mut self, question: &str) -> Result<Reading, Refusal> {
        self.refresh()?;
        let mut found = self.translate(question, false);
        let is_none =
            |found: &Result<Vec<_>, _>| matches!(found.as_deref(), Ok([]) | Err(Refusal::NotTranslated(_)));
        let Session { database, domain, names, .. } = &self.session;
        if is_none(&found) && names.read_mentioned(question, domain, database, &mut self.parser)? {
            found = self.translate(question, false);
        }
        if is_none(&found) && self.read_all_names()? {
            found = self.translate(question, false);
        }
        Ok(self.explained(question, found?)?.swap_remove(0))
    }

    /// Each reading that gives a different query, the best first. There is at least one.
    pub fn readings(&mut self, question: &str) -> Result<Vec<Reading>, Refusal> {
        self.refresh()?;
        self.read_all_names()?;
        let found = self.translate(question, true)?;
        self.explained(question, found)
    }

    /// Runs a reading that this `Asker` gave.
    pub fn answer(&self, reading: &Reading) -> Result<Answer, Refusal> {
        let mut rows = self.session.database.rows(reading.sql(), reading.parameters())?;
        let logic = &reading.logic;
        if logic.columns.is_empty() {
            rows = vec![vec![Value::Boolean(rows == [[Value::Integer(1)]])]];
        }
        let variables = logic.columns.iter().map(|&var| &logic.variables[var]);
        let columns =
            variables.map(|variable| variable.label.clone().unwrap_or_else(|| variable.sort.to_string()));
        Ok(Answer { columns: columns.collect(), rows })
    }

    /// How SQLite will run a reading's SQL, as an indented outline.
    pub fn plan(&self, reading: &Reading) -> Result<String, Refusal> {
        self.session.database.plan(reading.sql(), reading.parameters())
    }

    fn refresh(&mut self) -> Result<(), Refusal> {
        let Session { database, version, .. } = &self.session;
        if database.version()? != *version {
            let session = Session::open(&mut self.parser, &self.description, &self.path, database.limits);
            self.session = session.map_err(|error| Refusal::Database(error.to_string()))?;
        }
        Ok(())
    }

    fn read_all_names(&mut self) -> Result<bool, Refusal> {
        let Session { database, domain, names, .. } = &mut self.session;
        names.read_rest(domain, database, &mut self.parser)
    }

    fn explained(&mut self, question: &str, found: Vec<Reading>) -> Result<Vec<Reading>, Refusal> {
        if found.is_empty() { Err(Refusal::NotParsed(self.parser.explain(question))) } else { Ok(found) }
    }

    /// The best reading or `all` of them; none if the question has no analysis.
    fn translate(&mut self, question: &str, all: bool) -> Result<Vec<Reading>, Refusal> {
        let (mut readings, mut absurd, mut refusal) = (Vec::<Reading>::new(), None, None);
        for analysis in self.analyses(question)? {
            match self.session.reading(analysis) {
                Ok((reading, true)) => absurd = absurd.or(Some(reading)),
                Ok((reading, _)) if readings.iter().any(|other| other.statement == reading.statement) => {}
                Ok((reading, _)) if all => readings.push(reading),
                Ok((reading, _)) => return Ok(vec![reading]),
                // To pass over this reading would be to answer another question.
                Err(limit @ Refusal::Limit(_)) => return Err(limit),
                Err(reason) => refusal = refusal.or(Some(reason)),
            }
        }
        readings.extend(absurd.filter(|_| readings.is_empty()));
        refusal.filter(|_| readings.is_empty()).map_or(Ok(readings), Err)
    }

    fn analyses(&mut self, question: &str) -> Result<Vec<Analysis>, Refusal> {
        let parses = self.parser.parse(question).map_err(Refusal::SentenceLimit)?;
        let most = self.session.database.limits.readings;
        if parses.count().saturating_add(parses.dispreferred()) > u128::from(most) {
            return Err(Refusal::passed(Limit::Readings, most));
        }
        let mut analyses: Vec<Analysis> = parses.iter_all().collect();
        analyses.sort_by_cached_key(|analysis| rank(analysis, &self.session.domain));
        Ok(analyses)
    }
}

impl Session {
    /// The reading of an analysis, and whether it equates things of different types.
    fn reading(&self, analysis: Analysis) -> Result<(Reading, bool), Refusal> {
        let translate::Translation { mut logic, absurdity } =
            translate::translate(analysis.fstructure(), &self.domain, &self.names, &self.database.limits)?;
        let statement = sql::write(&simplify::simplify(&mut logic, &self.domain)?, &self.domain)?;
        Ok((Reading { analysis, logic, statement }, absurdity.is_some()))
    }
}

impl std::fmt::Debug for Asker {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Asker").field("database", &self.path).finish_non_exhaustive()
    }
}
