//! Why an f-structure has no sentence.

use std::fmt;

/// Why an f-structure has no sentence. A fact is written as a schema about the root: `(↑ SUBJ NUM)=PL`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Obstacle {
    /// It has one.
    None,
    /// No entry or rule has the predicate, with these arguments.
    #[non_exhaustive]
    NoEntry {
        /// Its name.
        predicate: String,
        /// The number of its thematic arguments, and of the others.
        arguments: (usize, usize),
        /// The forms that the grammar has with that name or, if there are none, with a name like it.
        similar: Vec<String>,
    },
    /// No word or rule supplies a fact.
    #[non_exhaustive]
    NotSupplied {
        /// The fact.
        fact: String,
        /// The values that the grammar has for its attribute, where they are few.
        values: Vec<String>,
    },
    /// The facts do not go together with the rest. Taking away any one of them gives a sentence.
    #[non_exhaustive]
    Surplus {
        /// Each fact, and a sentence that has all the others.
        facts: Vec<(String, String)>,
    },
    /// The grammar needs facts that the input lacks.
    #[non_exhaustive]
    Lacking {
        /// The facts.
        facts: Vec<String>,
        /// The attributes that would have to be added.
        attributes: Vec<String>,
        /// A sentence that has them too, if one was found.
        sentence: Option<String>,
    },
    /// Its sentences have a word whose entry fits any spelling and does not record it.
    AnyWord,
    /// No single change to the input was found that gives a sentence.
    Unknown,
}

impl fmt::Display for Obstacle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Obstacle::None => f.write_str("the f-structure has a sentence"),
            Obstacle::NoEntry { predicate, arguments: (thematic, others), similar } => {
                write!(f, "no entry has the predicate '{predicate}'")?;
                let is_known = |form: &String| {
                    form[1..].strip_prefix(predicate).is_some_and(|rest| rest.starts_with(['<', '\'']))
                };
                if similar.iter().any(is_known) {
                    write!(f, " with {thematic} argument{}", if *thematic == 1 { "" } else { "s" })?;
                    if *others > 0 {
                        write!(f, " and {others} nonthematic")?;
                    }
                }
                if similar.is_empty() {
                    Ok(())
                } else {
                    write!(f, "; the grammar has {}", similar.join(", "))
                }
            }
            Obstacle::NotSupplied { fact, values } => {
                write!(f, "no word or rule supplies {fact}")?;
                if values.is_empty() { Ok(()) } else { write!(f, "; the grammar has {}", values.join(", ")) }
            }
            Obstacle::Surplus { facts } => {
                let names: Vec<&str> = facts.iter().map(|fact| &*fact.0).collect();
                write!(f, "no word or rule supplies {} together with the rest", names.join(" and "))?;
                facts.iter().try_for_each(|(fact, sentence)| write!(f, "\n  without {fact}: {sentence}"))
            }
            Obstacle::Lacking { facts, attributes, sentence } => {
                write!(f, "the grammar needs {}, which the input lacks", facts.join(" and "))?;
                sentence.iter().try_for_each(|sentence| write!(f, "\n  as in: {sentence}"))?;
                if attributes.is_empty() {
                    Ok(())
                } else {
                    write!(f, "\n  to let it be supplied: --add {}", attributes.join(","))
                }
            }
            Obstacle::AnyWord => {
                f.write_str("a word could be any word at all, since its open class does not use `%stem`")
            }
            Obstacle::Unknown => {
                f.write_str("no sentence has this f-structure, nor one that differs from it in a single fact")
            }
        }
    }
}
