//! Writes the types, and the words for what each thing has in its own row.

use super::files::{Files, entry, predicate};
use super::paths::{Graph, Type};
use super::profile::{Content, YES};
use super::things::Things;
use super::vocabulary::{
    CLASSES, DATED, HAPPENINGS, MONEY, PEOPLE, QUALITIES, SCALES, SIZES, SYNONYMS, UNITS, is_among, items,
};
use crate::english::{self, singular};
use crate::spelling::{fold, quoted};

/// The most values of a column that become nouns.
const MOST_CLASSES: usize = 40;

pub(super) fn write(all: &[Things], graph: &Graph, files: &mut Files) {
    let names = |is_person: bool| -> Vec<&str> {
        graph.types.iter().filter(|one| one.is_person() == is_person).map(|one| one.name.as_str()).collect()
    };
    let (people, mut others) = (names(true), names(false));
    others.extend((!people.is_empty()).then_some("someone"));
    files.line(format!("\ntype entity > {}.", others.join(" ")));
    if !people.is_empty() {
        files.line(format!("type someone > {}.  // What \"who\" asks for.", people.join(" ")));
    }
    let nouns: Vec<String> = graph.types.iter().map(|one| one.noun.clone()).collect();
    for (things, own) in all.iter().zip(&graph.types) {
        files.heading(&format!(
            "The table {}: each row is taken to be about one {}.",
            things.table.name, own.noun
        ));
        kind(own, "NAMES", &nouns, files);
        if own.is_person() && people.len() == 1 {
            files.word("person", &format!("NOUN, @(KIND {})", own.name));
        }
        let unusable =
            (0..things.columns.len()).filter(|column| things.usable().all(|other| other != *column));
        unusable.for_each(|column| {
            files.comment(&format!("The column {} gets no words.", things.columns[column].name))
        });
        let mut writer = Writer { things, owner: &own.name, nouns: &nouns, files };
        writer.rows();
        writer.columns();
    }
    files.heading("The values of columns of text. Columns of one name are taken to hold one type.");
    graph.types[all.len()..].iter().for_each(|value| values(value, all, graph, &nouns, files));
}

/// A noun and its synonyms, but for those that are `taken` by something else.
fn synonyms(noun: &str, taken: &[String]) -> Vec<String> {
    let others = SYNONYMS.into_iter().filter(|list| items(list).any(|word| word == noun)).flat_map(items);
    let others = others.filter(|word| *word != noun && !taken.iter().any(|other| other == word));
    [noun.to_owned()].into_iter().chain(others.map(str::to_owned)).collect()
}

fn kind(own: &Type, names: &str, nouns: &[String], files: &mut Files) {
    files.word(&format!("-{}", own.name), &format!("NAME, @({names} {})", own.name));
    synonyms(&own.noun, nouns)
        .iter()
        .for_each(|noun| files.word(noun, &format!("NOUN, @(KIND {})", own.name)));
}

fn values(value: &Type, all: &[Things], graph: &Graph, nouns: &[String], files: &mut Files) {
    let is_prose =
        value.columns.iter().any(|&(table, column)| all[table].columns[column].content == Content::Prose);
    let sources: Vec<String> =
        value.columns.iter().map(|&(table, column)| all[table].rows(&[&[column]])).collect();
    files.kind(&value.name, sources, if is_prose { "Long text." } else { "" });
    // Common nouns and adjectives are written in lower case.
    let spellings = value.columns.iter().flat_map(|&(table, column)| &all[table].columns[column].spellings);
    let are_common =
        !value.is_detail && spellings.into_iter().all(|cell| cell.starts_with(char::is_lowercase));
    let are_qualities = are_common || is_among(&value.noun, QUALITIES) || is_among(&value.noun, CLASSES);
    kind(value, if are_qualities { "NAMES-OF-QUALITY" } else { "NAMES" }, nouns, files);
    for &(table, column) in &value.columns {
        let (things, owner, name) = (&all[table], &graph.types[table].name, predicate(&value.noun));
        if !files.describe(&[&name, owner], &[things.rows(&[&things.key, &[column]])], "") {
            continue;
        }
        let attribute = format!("NOUN, @(ATTRIBUTE {name} {owner} {})", value.name);
        files.word(&value.noun, &format!("{attribute} @LAST-RESORT"));
        files.word(&format!("{} {}", things.noun, value.noun), &attribute);
        let profile = &things.columns[column];
        if singular(&profile.phrase) != value.noun {
            files.word(&singular(&profile.phrase), &attribute);
        }
        for (sex, noun) in [("male", "man"), ("female", "woman")]
            .into_iter()
            .filter(|_| is_among(&value.noun, "gender, sex"))
        {
            if let Some(stored) =
                [sex, &sex[..1]].into_iter().find(|stored| profile.distinct.contains(*stored))
            {
                files.word(sex, &format!("A, @(RELATED-TO {name} {owner} {stored} {})", value.name));
                files.word(noun, &format!("NOUN, @(SUBSET-BY-NAME {owner} {stored} {})", value.name));
            }
        }
        let are_classes = is_among(&value.noun, CLASSES) || are_common && !is_among(&value.noun, QUALITIES);
        if are_classes && profile.distinct.len() <= MOST_CLASSES {
            let mut classes: Vec<String> =
                profile.spellings.iter().map(|cell| english::words(cell).join(" ")).collect();
            classes.retain(|class| {
                class.len() > 2 && class.starts_with(char::is_alphabetic) && !nouns.contains(&singular(class))
            });
            for class in classes {
                files.word(
                    &singular(&class),
                    &format!("NOUN, @(SUBSET-BY-NAME {owner} {} {}) @LAST-RESORT", fold(&class), value.name),
                );
            }
        }
    }
}

/// Writes what one table says of its things.
struct Writer<'a> {
    things: &'a Things,
    /// The name of their type.
    owner: &'a str,
    /// The nouns of all the types.
    nouns: &'a [String],
    files: &'a mut Files,
}

impl Writer<'_> {
    fn rows(&mut self) {
        let (things, shown) = (self.things, self.things.shown());
        let rows =
            if shown.is_empty() { things.rows(&[&things.key]) } else { things.rows(&[&things.key, &shown]) };
        let comment = format!("Known by {}: {}.", things.written(&things.key), things.reason);
        self.files.kind(self.owner, vec![rows], &comment);
        let mut others: Vec<usize> = if things.name.len() > 1 { things.name.clone() } else { Vec::new() };
        if let ([key], false) = (&things.key[..], shown.is_empty()) {
            let profile = &things.columns[*key];
            others.extend(profile.distinct.iter().any(|cell| cell.parse::<i64>().is_err()).then_some(*key));
        }
        if !others.is_empty() {
            let sources: Vec<String> =
                others.iter().map(|&column| things.rows(&[&things.key, &[column]])).collect();
            self.files.names += &entry(&[self.owner], &sources, "A code or a part of the name will do.");
        }
        // "The title of a book" is the book itself, as "its name" is.
        if let [name] = things.name[..] {
            for noun in [things.short(name), &things.columns[name].phrase] {
                if noun != "name" && noun != things.noun {
                    self.files.word(&singular(noun), &format!("NOUN, @NAME-OF (↑ BEARER)={}", self.owner));
                }
            }
        }
        // A key is shown as it stands if it is of no type.
        if let ([key], false) = (&things.key[..], shown.is_empty()) {
            let name = predicate(things.short(*key));
            self.files.line("type entity > stored_key.".to_owned());
            self.files.describe(&[&name, self.owner], &[things.rows(&[&things.key, &things.key])], "");
            for noun in [things.short(*key), &things.columns[*key].phrase] {
                self.files.word(noun, &format!("NOUN, @(ATTRIBUTE {name} {} stored_key)", self.owner));
            }
        }
    }

    fn columns(&mut self) {
        let things = self.things;
        let is_free = |column: &usize| {
            things.links.iter().all(|link| link.columns != [*column]) && things.name != [*column]
        };
        let of = |contents: &[Content]| -> Vec<usize> {
            things
                .usable()
                .filter(is_free)
                .filter(|&column| contents.contains(&things.columns[column].content))
                .collect()
        };
        let (numbers, dates) = (of(&[Content::Number]), of(&[Content::Date, Content::Year]));
        numbers.iter().for_each(|&column| self.number(column, &numbers));
        if let Some(column) = items(SIZES).find_map(|size| self.called(&numbers, size)) {
            self.alias("size", column, "What \"large\" and \"small\" measure.");
        }
        let is_plain = |&column: &usize| {
            ["date", "year", "day", "time", "timestamp", "datetime"].contains(&things.short(column))
        };
        let is_birth = |column: usize| {
            things.columns[column].phrase.split(' ').any(|word| word == "birth" || word == "born")
        };
        let plain = dates.iter().copied().find(is_plain);
        let main = plain.or(dates.iter().copied().find(|&column| !is_birth(column)));
        dates.iter().for_each(|&column| self.date(column, &dates, Some(column) == plain));
        if let Some(main) = main {
            self.alias("latest", main, "What \"latest\" and \"earliest\" go by.");
            if plain.is_some() || things.name.is_empty() {
                self.periods(main, dates.len() == 1);
            }
        }
        if let Some(age) = dates
            .iter()
            .copied()
            .find(|&column| is_birth(column))
            .or(main.filter(|_| !is_among(&things.noun, PEOPLE)))
            .filter(|_| self.called(&numbers, "age").is_none())
        {
            let scale = format!("{} {}", self.predicate(age), self.owner);
            self.files.word("old", &format!("ADJECTIVE, @(LESS {scale}) (↑ DEGREE)≠WH"));
            if is_birth(age) {
                self.files.word("young", &format!("ADJECTIVE, @(MORE {scale}) (↑ DEGREE)≠WH"));
            }
        }
        of(&[Content::Flag])
            .into_iter()
            .filter(|_| things.key.len() < 2)
            .for_each(|column| self.flag(column));
    }

    fn called(&self, columns: &[usize], nouns: &'static str) -> Option<usize> {
        columns.iter().copied().find(|&column| is_among(&self.things.head(column), nouns))
    }

    fn predicate(&self, column: usize) -> String {
        predicate(self.things.short(column))
    }

    fn alias(&mut self, name: &str, column: usize, comment: &str) {
        self.files.describe(&[name, self.owner], &[self.predicate(column)], comment);
    }

    /// Describes a column, and gives it its nouns: its name, and its last word if none of its `peers` has that too.
    fn attribute(&mut self, column: usize, peers: &[usize], comment: &str) -> Vec<String> {
        let (things, name) = (self.things, self.predicate(column));
        self.files.describe(&[&name, self.owner], &[things.rows(&[&things.key, &[column]])], comment);
        let last = |column: usize| things.head(column).rsplit(' ').next().unwrap_or_default().to_owned();
        let mut taken: Vec<String> =
            peers.iter().filter(|&&peer| peer != column).map(|&peer| last(peer)).collect();
        taken.extend_from_slice(self.nouns);
        let mut nouns = vec![singular(&things.columns[column].phrase), singular(things.short(column))];
        if last(column).len() > 2 && !taken.contains(&last(column)) {
            nouns.extend(synonyms(&last(column), &taken));
            nouns.push(format!("{} {}", things.noun, last(column)));
        }
        nouns.iter().for_each(|noun| {
            self.files.word(noun, &format!("NOUN, @(ATTRIBUTE {name} {} quantity)", self.owner))
        });
        nouns
    }

    fn number(&mut self, column: usize, peers: &[usize]) {
        let (name, owner, short) = (self.predicate(column), self.owner, self.things.short(column));
        for total in self
            .attribute(column, peers, "")
            .iter()
            .filter(|noun| noun.starts_with("total") || *noun == "revenue")
        {
            let sum = format!("@(TOTAL {name} {owner} quantity) @SG ¬(↑ SUPERLATIVE) ¬(↑ ADJ) @FIRST-CHOICE");
            self.files.word(total, &format!("N, {sum}"));
            self.files
                .word(total, &format!("N, @(TOTAL {name} entity quantity) @SG (↑ SUPERLATIVE) @LAST-RESORT"));
        }
        // "Pages" and "number of pages" are stored, and not counted.
        let counted = ["number of ", "num ", "no of ", "n "]
            .iter()
            .find_map(|start| short.strip_prefix(start))
            .map(str::to_owned);
        let counted = counted.or(short.strip_suffix(" count").map(|noun| format!("{}s", singular(noun))));
        let first = short.split(' ').next().filter(|first| singular(first) != *first);
        let counted =
            counted.or((singular(short) != short).then(|| short.to_owned())).or(first.map(str::to_owned));
        for plural in counted.as_deref().into_iter().chain((short == "population").then_some("people")) {
            let unit = predicate(plural);
            self.files.word(
                plural,
                &format!("N, @(ATTRIBUTE {name} {owner} quantity) @MASS; UNIT, @(UNIT {unit})"),
            );
            self.files.unit(&name, &unit, "What the column counts.");
        }
        if short == "population" {
            self.files.word("live", &format!("VERB, @(AMOUNT-LOCATED {name} quantity in {owner})"));
        }
        self.units(column);
        let scales = SCALES.iter().filter(|scale| self.called(peers, scale.columns) == Some(column));
        for scale in scales.collect::<Vec<_>>() {
            let poles = items(scale.more)
                .map(|word| (word, "MORE"))
                .chain(items(scale.less).map(|word| (word, "LESS")));
            for (word, pole) in poles {
                let category = if word.contains(' ') { "A-EST" } else { "ADJECTIVE" };
                self.files.word(word, &format!("{category}, @({pole} {name} {owner})"));
            }
            items(scale.verbs).for_each(|verb| {
                self.files.word(verb, &format!("VERB, @(TRANSITIVE {name} {owner} quantity)"))
            });
        }
    }

    fn units(&mut self, column: usize) {
        let noun = self.things.head(column);
        let named = UNITS
            .into_iter()
            .filter(|list| items(list).next() == Some(if noun == "age" { "year" } else { &noun }));
        let (lists, comment): (Vec<&str>, _) = match self.things.columns[column].unit {
            Some(list) => (vec![list], "The column's name or its cells say so."),
            None if is_among(&noun, MONEY) => {
                (UNITS[..3].to_vec(), "The column names no currency, so any is taken as its own.")
            }
            None => (named.collect(), "The column's name suggests it."),
        };
        for list in lists {
            let unit = items(list).next().unwrap_or_default();
            self.files.unit(&self.predicate(column), unit, comment);
            items(list).skip(1).for_each(|word| self.files.word(word, &format!("UNIT, @(UNIT {unit})")));
        }
    }

    /// `hire_date` and `hired_at` give "hired in 2020".
    fn date(&mut self, column: usize, peers: &[usize], is_plain: bool) {
        let (name, owner, profile) = (self.predicate(column), self.owner, &self.things.columns[column]);
        self.attribute(
            column,
            peers,
            if profile.content == Content::Year { "Its numbers look like years." } else { "Dates." },
        );
        let frame = format!("@(PREPOSITIONAL {name} {owner} in quantity)");
        items(DATED)
            .filter(|_| is_plain)
            .for_each(|participle| self.files.word(participle, &format!("A, {frame}")));
        let is_filler = |word: &&str| {
            ["date", "year", "at", "on", "of", "time", "day", "timestamp", "datetime"].contains(word)
        };
        let words: Vec<&str> = profile.phrase.split(' ').filter(|word| !is_filler(word)).collect();
        let [word] = words[..] else { return };
        let (verbs, participle) = match HAPPENINGS.iter().find(|happening| happening.0 == word) {
            Some((_, verb, participle)) => (vec![*verb], (*participle).to_owned()),
            None if word.ends_with("ed") => {
                (vec![&word[..word.len() - 1], &word[..word.len() - 2]], word.to_owned())
            }
            None => (vec![word], format!("{}ed", word.trim_end_matches('e'))),
        };
        self.files.word(&participle, &format!("A, {frame}"));
        if !is_plain {
            let ever = format!("(↑ PRED)='{name}<(↑ SUBJ) NULL>' (↑ SUBJ TYPE)={owner} @LAST-RESORT");
            self.files.word(&participle, &format!("A, {ever}"));
            self.files.word(&participle, &format!("V, {frame} @PAST"));
            verbs
                .iter()
                .filter(|verb| verb.len() > 2)
                .for_each(|verb| self.files.word(verb, &format!("V, {frame} @BASE")));
        }
    }

    /// "In 2022", "per year" and "per month" for things that are events.
    fn periods(&mut self, column: usize, is_only: bool) {
        let things = self.things;
        self.alias("when", column, "What \"in 2022\" and \"before March 2022\" go by.");
        let is_free = |period: &&str| {
            things.usable().all(|other| things.short(other) != *period)
                && !self.nouns.iter().any(|noun| noun == period)
        };
        let periods: Vec<&str> = ["year", "month"].into_iter().filter(is_free).collect();
        for period in periods.into_iter().filter(|_| things.columns[column].content == Content::Date) {
            let (table, key) = (things.written_name(), things.written(&things.key));
            let part = format!("{period}({})", things.written(&[column]));
            self.files.line(format!("type entity > {period}."));
            self.files.word(&format!("-{period}"), &format!("NAME, @(NAMES {period})"));
            // "In which year was it shipped?" is not about this date.
            let guard = if is_only { "" } else { " ¬[((OBJ ↑) PREP) ¬((OBJ ↑) OP)]" };
            self.files.word(period, &format!("NOUN, @(KIND {period}){guard}"));
            self.files.kind(period, vec![format!("{table}({part})")], "");
            self.files.describe(&["have", self.owner, period], &[format!("{table}({key}, {part})")], "");
        }
    }

    fn flag(&mut self, column: usize) {
        let (things, short) = (self.things, self.things.short(column));
        let adjective = short.strip_prefix("is ").unwrap_or(short).replacen("has ", "with ", 1);
        let (name, key) =
            (predicate(&format!("is {adjective}")), things.key.first().map(|&key| things.table.list(&[key])));
        let select = format!(
            "SELECT {} FROM {} WHERE lower(trim({})) IN ('{}')",
            key.as_deref().unwrap_or("rowid"),
            quoted(&things.table.name),
            things.table.list(&[column]),
            YES.join("', '")
        );
        self.files.describe(&[&name, self.owner], &[select], "The column holds only yes and no.");
        let property = format!("A, @(PROPERTY {name} {})", self.owner);
        self.files.word(&adjective, &property);
        let negated = if adjective == "active" { "inactive".to_owned() } else { format!("un{adjective}") };
        if !adjective.contains(' ') {
            self.files.word(&negated, &format!("{property} @NEGATED"));
        }
    }
}

/// A count, and a superlative if a table has numbers.
pub(super) fn examples(all: &[Things]) -> Vec<String> {
    let numbered = all.iter().find_map(|things| {
        let is_number = |&column: &usize| {
            things.columns[column].content == Content::Number
                && things.links.iter().all(|link| link.columns != [column])
        };
        Some(format!(
            "Which {} has the highest {}?",
            things.noun,
            things.short(things.usable().find(is_number)?)
        ))
    });
    all.first().map(|things| format!("List every {}.", things.noun)).into_iter().chain(numbered).collect()
}
