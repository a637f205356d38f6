//! Which columns refer to which tables: as declared, or as their names and values suggest.

use super::profile::{Content, Profile};
use super::things::{Link, Things};
use super::vocabulary::{KEYS, PEOPLE, SUPERIORS, is_among};
use crate::Refusal;
use crate::database::{Database, Reference};

/// The share of a column's values that must be found: with a name that points to the table, and without.
const NAMED: f64 = 0.3;
const UNNAMED: f64 = 0.6;

pub(super) fn find(all: &mut [Things], database: &Database) -> Result<(), Refusal> {
    for own in 0..all.len() {
        let mut links = declared(&all[own], all, database)?;
        for column in all[own].usable() {
            let is_linked = links.iter().any(|link| link.columns.contains(&column));
            if !is_linked && all[own].name != [column] {
                links.extend(guessed(own, column, all));
            }
        }
        all[own].links = links;
    }
    Ok(())
}

fn declared(things: &Things, all: &[Things], database: &Database) -> Result<Vec<Link>, Refusal> {
    let link = |reference: Reference| {
        let target = all.iter().position(|other| other.table.name.eq_ignore_ascii_case(&reference.table))?;
        let find = |things: &Things, names: &[String]| {
            names.iter().map(|name| things.table.column(name)).collect::<Option<Vec<_>>>()
        };
        let (columns, mut targets) =
            (find(things, &reference.columns)?, find(&all[target], &reference.targets)?);
        if targets.is_empty() {
            targets = all[target].table.primary.clone();
        }
        let role = match columns[..] {
            [column] if !is_among(&things.columns[column].role(), KEYS) => things.columns[column].role(),
            _ => all[target].noun.clone(),
        };
        (columns.len() == targets.len()).then_some(Link {
            columns,
            target,
            targets,
            role,
            reason: "a declared foreign key",
        })
    };
    Ok(database.references(&things.table.name)?.into_iter().filter_map(link).collect())
}

fn guessed(own: usize, column: usize, all: &[Things]) -> Option<Link> {
    let (profile, role) = (&all[own].columns[column], all[own].columns[column].role());
    let is_own_key = all[own].key == [column];
    let mut best: Option<((u8, f64), Link)> = None;
    for (target, other) in all.iter().enumerate() {
        for theirs in [&other.key, &other.name].into_iter().filter(|theirs| theirs.len() == 1) {
            let values = &other.columns[theirs[0]];
            let is_same_name =
                values.phrase == profile.phrase && values.phrase.contains(' ') && *theirs == other.key;
            let is_named = target != own
                && (is_same_name || role == other.noun || role.ends_with(&format!(" {}", other.noun)));
            let is_superior = is_among(&role, SUPERIORS) && (target == own || is_among(&other.noun, PEOPLE));
            let is_person = is_among(&role, PEOPLE)
                && target != own
                && is_among(&other.noun, "person, user, employee, staff");
            // Of a long table only the start has been read.
            let share = if other.is_whole() || !is_named {
                profile.share_in(values)
            } else {
                profile.share_in(values).max(NAMED)
            };
            let (strength, reason) = match share {
                NAMED.. if is_named => (3, "its name and its values point there"),
                _ if is_own_key => continue,
                UNNAMED.. if is_superior || is_person => {
                    (1 + u8::from(is_among(&other.noun, "employee, staff")), "its values are found there")
                }
                UNNAMED.. if target != own && are_words(profile) && profile.distinct.len() > 1 => {
                    (0, "its values are found there")
                }
                _ => continue,
            };
            let role = if is_same_name { other.noun.clone() } else { role.clone() };
            if best.as_ref().is_none_or(|best| best.0 < (strength, share)) {
                best = Some((
                    (strength, share),
                    Link { columns: vec![column], target, targets: theirs.clone(), role, reason },
                ));
            }
        }
    }
    best.map(|best| best.1)
}

/// Small numbers are found among any table's keys by chance, and words are not.
fn are_words(profile: &Profile) -> bool {
    profile.content == Content::Text && profile.distinct.iter().all(|cell| cell.contains(char::is_alphabetic))
}
