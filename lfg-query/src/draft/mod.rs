//! Guesses a lexicon and a description from the tables alone.
//!
//! [`profile`] looks at each column, [`things`] finds each table's key and name, [`links`] what refers to what,
//! and [`paths`] how any two types are related. The rest write the two files.

mod attributes;
mod files;
mod links;
mod paths;
mod profile;
mod relations;
mod things;
mod vocabulary;

use crate::database::Database;
use crate::{Description, Limits, OpenError, Settings};
use std::path::Path;

/// A lexicon and a description that are guessed from a database, with a comment on each guess.
///
/// ```
/// use lfg_query::{Asker, Description, Draft, Limits, Settings, Value};
///
/// # std::env::set_current_dir("..")?;
/// let draft = Draft::of("grammars/world/db", Settings::default(), Limits::default())?;
/// let parser = lfgc::Grammar::from_text(&draft.lexicon)?.parser();
/// let mut asker = Asker::open(parser, Description::from_text(&draft.description)?, "grammars/world/db")?;
/// assert_eq!(asker.ask("population of Lima")?.rows, [[Value::Integer(10_000_000)]]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Draft {
    /// The text of a grammar that includes the question grammar.
    pub lexicon: String,
    /// The text of its [`Description`].
    pub description: String,
    /// A few questions that it can answer.
    pub examples: Vec<String>,
}

impl Draft {
    /// Looks at the names, the declared keys and the first rows of each table of a SQLite file, a CSV file
    /// or a folder of CSV files.
    pub fn of(database: impl AsRef<Path>, settings: Settings, limits: Limits) -> Result<Draft, OpenError> {
        let (path, mut nothing) = (database.as_ref(), Description::default());
        nothing.set(settings);
        let is_total = &mut |word: &str| vocabulary::TOTALS.contains(&word);
        let database = Database::open(path, &nothing, limits, is_total, &mut Vec::new())?;
        let fail = |refusal| OpenError::new(path, None, refusal);
        let mut things = things::read(&database).map_err(fail)?;
        if things.is_empty() {
            return Err(OpenError::new(path, None, "the database has no tables"));
        }
        links::find(&mut things, &database).map_err(fail)?;
        let (mut files, graph) = (files::Files::new(settings), paths::Graph::new(&things));
        let is_left_out = |name: &&String| things.iter().all(|things| things.table.name != **name);
        for name in database.table_names().map_err(fail)?.iter().filter(is_left_out) {
            files.comment(&format!("{name} is left out: it is a view, or its name has a double quote."));
        }
        attributes::write(&things, &graph, &mut files);
        relations::write(&things, &graph, &mut files);
        let examples = attributes::examples(&things);
        Ok(Draft { lexicon: files.lexicon(), description: files.description(), examples })
    }
}
