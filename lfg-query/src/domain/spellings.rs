//! One spelling for the names that differ only in letter case or spacing.

use super::sort::Sort;
use crate::Value;
use crate::spelling::{is_missing, key};
use rustc_hash::FxHashMap;

#[derive(Debug, Default)]
pub(crate) struct Spellings {
    /// By their [`key`]. Types that exclude each other keep their own, such as Mobile and a mobile.
    chosen: FxHashMap<String, Vec<(Sort, String)>>,
}

impl Spellings {
    /// Chooses spellings for the different `texts` of a column, and gives those that must change.
    /// If they `are_codes`, which are all known to be different things, letter case tells them apart.
    pub fn choose(&mut self, mut texts: Vec<String>, sort: &Sort, are_codes: bool) -> Vec<[Value; 2]> {
        texts.sort_by_cached_key(|text| {
            (
                !text.contains(char::is_lowercase),
                !text.contains(char::is_uppercase),
                !text.trim().contains(' '),
            )
        });
        let mut changes = Vec::new();
        for text in texts {
            if is_missing(&text) {
                changes.push([Value::Text(text), Value::Null]);
                continue;
            }
            let alike = self.chosen.entry(key(&text)).or_default();
            let spelling = match best(alike, &text, sort) {
                Some(spelling) if !are_codes || spelling == text => spelling.to_owned(),
                _ => {
                    let tidy = if are_codes {
                        text.clone()
                    } else {
                        text.split_whitespace().collect::<Vec<_>>().join(" ")
                    };
                    alike.push((sort.clone(), tidy.clone()));
                    tidy
                }
            };
            changes.extend((spelling != text).then_some([text, spelling].map(Value::Text)));
        }
        changes
    }

    /// How the tidied tables spell `name`.
    pub fn of<'a>(&'a self, name: &'a str, sort: &Sort) -> &'a str {
        self.chosen.get(&key(name)).and_then(|alike| best(alike, name, sort)).unwrap_or(name)
    }
}

fn best<'a>(alike: &'a [(Sort, String)], name: &str, sort: &Sort) -> Option<&'a str> {
    let fitting = alike.iter().filter(|(other, _)| other.meets(sort)).map(|(_, spelling)| spelling.as_str());
    fitting.min_by_key(|spelling| *spelling != name)
}
