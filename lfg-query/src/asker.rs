//! The way from a question to its answer.

use crate::domain::SEPARATOR;
use crate::rank::{Class, contrast, ranked};
use crate::reading::{Plan, Rival};
use crate::session::Session;
use crate::simplify::Query;
use crate::translate::Translation;
use crate::{Answer, Description, Limit, Limits, OpenError, Reading, Refusal, Value, typed};
use lfg_runtime::{Analysis, Parser};
use std::path::{Path, PathBuf};

/// The most other readings whose answers are compared with that of the best.
const RIVALS: usize = 8;

/// Answers questions about one database. It is `Send`; use one for each thread.
///
/// It remembers no answers. If another program changes a SQLite file, the next question sees the change.
pub struct Asker {
    parser: Parser,
    description: Description,
    path: PathBuf,
    session: Session,
}

/// An analysis that can be translated.
struct Candidate {
    analysis: Analysis,
    translation: Translation,
    plan: Plan,
    queries: Vec<Query>,
    notes: Vec<String>,
}

impl Asker {
    /// Opens `database`, which is a SQLite file, a CSV file or a folder of CSV files. It is never written to.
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
        let mut rivals = self.search(question, false)?;
        let best = rivals.remove(0);
        let rivals =
            rivals.into_iter().map(|Candidate { analysis, plan, .. }| Rival { analysis, plan }).collect();
        Ok(Reading { rivals, ..self.checked(best)? })
    }

    /// Each reading that gives a different query, the best first. There is at least one.
    pub fn readings(&mut self, question: &str) -> Result<Vec<Reading>, Refusal> {
        self.search(question, true)?.into_iter().map(|candidate| self.checked(candidate)).collect()
    }

    /// Runs a reading that this `Asker` gave.
    pub fn answer(&self, reading: &Reading) -> Result<Answer, Refusal> {
        let (logic, layout) = (&reading.logic, &reading.plan.layout);
        let variables = logic.columns[..logic.columns.len() - usize::from(layout.hides_last)].iter();
        let heading = |&var: &usize| {
            logic.variables[var].label.clone().unwrap_or_else(|| logic.variables[var].sort.to_string())
        };
        let mut answer = Answer { columns: variables.map(heading).collect(), ..self.run(&reading.plan)? };
        answer.notes = reading.notes.clone();
        if reading.rivals.is_empty() {
            return Ok(answer);
        }
        let own = answer.canonical();
        for rival in &reading.rivals {
            let verdict = match self.run(&rival.plan) {
                Ok(other) if other.canonical() == own => continue,
                Ok(_) => "gives a different answer",
                Err(_) => "could not be answered",
            };
            let taken = contrast(&reading.analysis, &rival.analysis);
            answer.notes.push(format!("{taken}; another reading {verdict}, and --all shows each"));
            break;
        }
        Ok(answer)
    }

    fn run(&self, Plan { statement, layout, is_polar }: &Plan) -> Result<Answer, Refusal> {
        let mut rows = self.session.database.rows(&statement.sql, &statement.parameters)?;
        if *is_polar {
            rows = vec![vec![Value::Boolean(rows == [[Value::Integer(1)]])]];
        }
        for cell in rows.iter_mut().flatten() {
            if let Value::Text(key) = cell
                && key.contains(SEPARATOR)
            {
                *key = key.replace(SEPARATOR, ", ");
            }
        }
        Ok(Answer::laid_out(rows, layout))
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

    /// The best reading and its rivals, or `all` the readings. There is at least one.
    fn search(&mut self, question: &str, all: bool) -> Result<Vec<Candidate>, Refusal> {
        self.refresh()?;
        typed::add_dates(question, self.session.database.settings.dates, &mut self.parser)?;
        if all {
            self.read_all_names()?;
        }
        let mut found = self.candidates(question, all);
        let is_none =
            |found: &Result<Vec<_>, _>| matches!(found.as_deref(), Ok([]) | Err(Refusal::NotTranslated(_)));
        let Session { database, domain, names, .. } = &self.session;
        if is_none(&found) && names.read_mentioned(question, domain, database, &mut self.parser)? {
            found = self.candidates(question, all);
        }
        if is_none(&found) && self.read_all_names()? {
            found = self.candidates(question, all);
        }
        match found? {
            none if none.is_empty() => self.search_mended(question, all),
            found => Ok(found),
        }
    }

    /// As [`Asker::search`], for a question that has no analysis as it is typed.
    fn search_mended(&mut self, question: &str, all: bool) -> Result<Vec<Candidate>, Refusal> {
        let parses = self.parser.parse(question).map_err(Refusal::SentenceLimit)?;
        let unknown: Vec<String> = parses.unknown_words().map(str::to_owned).collect();
        for mended in typed::mended(question, &unknown, self.parser.grammar()) {
            if let Ok(mut found) = self.candidates(&mended, all)
                && !found.is_empty()
            {
                found.iter_mut().for_each(|one| one.notes.insert(0, format!("taken as \"{mended}\"")));
                return Ok(found);
            }
        }
        Err(Refusal::NotParsed(self.parser.explain(question)))
    }

    /// None if the question has no analysis.
    fn candidates(&mut self, question: &str, all: bool) -> Result<Vec<Candidate>, Refusal> {
        let (mut found, mut best) = (Vec::<Candidate>::new(), None);
        let (mut absurd, mut refusal) = (None, None);
        for (class, analysis) in self.analyses(question)? {
            if !all && (best.is_some_and(|best| best != class) || found.len() > RIVALS) {
                break;
            }
            match self.candidate(analysis) {
                Ok(one) if one.translation.absurdity.is_some() => absurd = absurd.or(Some(one)),
                Ok(one) if found.iter().any(|other| other.plan == one.plan) => {}
                Ok(one) => {
                    found.push(one);
                    best = Some(class);
                }
                Err(reason @ Refusal::NotTranslated(_)) => refusal = refusal.or(Some(reason)),
                // To pass over this reading would be to answer another question.
                Err(failure) if all || found.is_empty() => return Err(failure),
                Err(_) => {}
            }
        }
        found.extend(absurd.filter(|_| found.is_empty()));
        refusal.filter(|_| found.is_empty()).map_or(Ok(found), Err)
    }

    fn analyses(&mut self, question: &str) -> Result<Vec<(Class, Analysis)>, Refusal> {
        let parses = self.parser.parse(question).map_err(Refusal::SentenceLimit)?;
        let most = self.session.database.limits.readings;
        if parses.count().saturating_add(parses.dispreferred()) > u128::from(most) {
            return Err(Refusal::passed(Limit::Readings, most));
        }
        Ok(ranked(parses.iter_all(), &self.session.domain, self.parser.grammar()))
    }

    fn candidate(&mut self, analysis: Analysis) -> Result<Candidate, Refusal> {
        let mut notes = Vec::new();
        let mut translation = self.session.interpret(&analysis, &mut notes)?;
        let (statement, queries) = self.session.compile(&mut translation.logic)?;
        let plan = Plan {
            statement,
            layout: translation.layout.clone(),
            is_polar: translation.logic.columns.is_empty(),
        };
        Ok(Candidate { analysis, translation, plan, queries, notes })
    }

    fn checked(&mut self, candidate: Candidate) -> Result<Reading, Refusal> {
        let Candidate { analysis, translation, plan, queries, notes: mut all } = candidate;
        all.extend(self.session.check_columns(&queries)?);
        all.extend(self.session.check_words(&analysis, &translation)?);
        let mut notes = Vec::new();
        all.into_iter().for_each(|note| notes.extend((!notes.contains(&note)).then_some(note)));
        Ok(Reading { analysis, logic: translation.logic, plan, notes, rivals: Vec::new() })
    }
}

impl std::fmt::Debug for Asker {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Asker").field("database", &self.path).finish_non_exhaustive()
    }
}
