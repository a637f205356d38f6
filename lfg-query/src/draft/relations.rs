//! Writes how the types are related, and the prepositions and verbs for that.

use super::files::{Files, predicate};
use super::paths::{Graph, Path, Type};
use super::profile::Content;
use super::things::Things;
use super::vocabulary::{
    AGENTS, BUYERS, ENDS, EVENTS, MARKS, NO_AGENTS, OUTLAYS, PLACES, RECORD_VERBS, SUPERIORS, is_among, items,
};
use crate::english::singular;

pub(super) fn write(all: &[Things], graph: &Graph, files: &mut Files) {
    let mut writer = Writer { all, types: &graph.types, files, spenders: Vec::new() };
    let paths: Vec<Vec<Vec<Path>>> = (0..graph.types.len()).map(|start| graph.paths(start)).collect();
    writer
        .files
        .heading("\"Have\", \"of\", \"with\" and these words follow the shortest way between two types.");
    for preposition in ["in", "at", "from", "on"] {
        writer.files.word(preposition, "P, @(RELATION have entity entity)");
    }
    writer.files.word("belong", "VERB, @(PREPOSITIONAL have entity to entity)");
    writer.files.word("come", "VERB, @(PREPOSITIONAL have entity from entity)");
    ["contain", "include", "offer"]
        .iter()
        .for_each(|verb| writer.files.word(verb, "VERB, @HAVE (↑ VOICE)=ACTIVE"));
    writer.files.word("based", "LOCATED");
    paths
        .iter()
        .flatten()
        .filter(|ways| ways[0].types[0] < ways[0].end())
        .for_each(|ways| writer.possession(ways));
    writer.files.heading("Columns that say what another thing is to this one.");
    (0..all.len()).for_each(|own| writer.roles(own));
    writer
        .files
        .heading("Verbs that usually go with these nouns. Delete those that mean something else here.");
    paths.iter().for_each(|paths| writer.verbs(paths));
}

struct Writer<'a> {
    all: &'a [Things],
    types: &'a [Type],
    files: &'a mut Files,
    /// The types for which "spend" has its meaning.
    spenders: Vec<usize>,
}

impl Writer<'_> {
    fn describe(&mut self, name: &str, ways: &[Path], comment: &str) {
        let [start, end] = [ways[0].types[0], ways[0].end()].map(|end| self.types[end].name.as_str());
        let sources: Vec<String> = ways.iter().map(|way| way.written(self.all)).collect();
        self.files.describe(&[name, start, end], &sources, comment);
    }

    fn possession(&mut self, ways: &[Path]) {
        let comment = match (ways, &ways[0].types[..]) {
            ([_, _, ..], _) => "There are several ways, and any will do.".to_owned(),
            (_, &[a, b]) => {
                let (from, to) = if ways[0].goes_up() { (a, b) } else { (b, a) };
                let link = self.all[from].links.iter().find(|link| link.target == to);
                link.map_or(String::new(), |link| {
                    format!("{}: {}.", self.all[from].written(&link.columns), link.reason)
                })
            }
            (_, types) => {
                let between: Vec<&str> =
                    types[1..types.len() - 1].iter().map(|&one| &*self.types[one].noun).collect();
                format!("By way of {}.", between.join(", "))
            }
        };
        self.describe("have", ways, &comment);
    }

    fn roles(&mut self, own: usize) {
        let (all, owner) = (self.all, &self.types[own].name);
        for (number, link) in
            all[own].links.iter().enumerate().filter(|(_, link)| link.role != all[link.target].noun)
        {
            let (name, value) = (predicate(&link.role), &self.types[link.target].name);
            let comment = format!("{}: {}.", all[own].written(&link.columns), link.reason);
            self.files.describe(&[&name, owner], &[Path::of_link(all, own, number).written(all)], &comment);
            let head =
                link.role.strip_suffix(&all[link.target].noun).map(str::trim).filter(|head| head.len() > 4);
            for noun in [link.role.as_str()].into_iter().chain(head) {
                self.files.word(noun, &format!("NOUN, @(ATTRIBUTE {name} {owner} {value})"));
            }
            let agents =
                AGENTS.iter().filter(|agent| is_among(&link.role, agent.0)).flat_map(|agent| items(agent.1));
            for verb in agents.filter(|verb| !verb.contains(' ')) {
                self.files.word(verb, &format!("VERB, @(CONVERSE {name} {value} {owner}) @FIRST-CHOICE"));
            }
            if link.target == own && is_among(&link.role, SUPERIORS) {
                ["report to", "work for", "work under"]
                    .iter()
                    .for_each(|verb| self.verb(verb, &name, [owner, value], ""));
            }
            self.ends(&link.role, &name, [owner, value]);
        }
        for value in self.types.iter().filter(|value| value.columns.iter().any(|column| column.0 == own)) {
            self.ends(&value.noun, &predicate(&value.noun), [owner, &value.name]);
        }
    }

    /// "From" and "to", for a column that is one end of a journey.
    fn ends(&mut self, role: &str, name: &str, [owner, value]: [&str; 2]) {
        for (_, preposition, verbs) in
            ENDS.iter().filter(|end| role.split(' ').any(|word| is_among(word, end.0)))
        {
            self.files.word(preposition, &format!("P, @(RELATION {name} {owner} {value}) @FIRST-CHOICE"));
            items(verbs).for_each(|verb| self.verb(verb, name, [owner, value], ""));
        }
    }

    /// The entry for a verb, which may have a preposition.
    fn verb(&mut self, verb: &str, name: &str, [subject, object]: [&str; 2], mark: &str) {
        let (verb, frame) = match verb.split_once(' ') {
            Some((verb, preposition)) => {
                (verb, format!("@(PREPOSITIONAL {name} {subject} {preposition} {object}){mark}"))
            }
            None => (verb, format!("@(TRANSITIVE {name} {subject} {object}){mark}")),
        };
        self.files.word(verb, &format!("VERB, {frame}"));
        // "Is enrolled in" means what "enrolls in" does.
        if ["enroll", "register", "subscribe"].contains(&verb) {
            self.files.word(&format!("{}ed", verb.trim_end_matches('e')), &format!("A, {frame}"));
        }
    }

    /// The verbs whose subject is the type that `paths` start from. The usual object of each is the nearest that has names.
    fn verbs(&mut self, paths: &[Vec<Path>]) {
        let mut used: Vec<(String, usize)> = Vec::new();
        let mut paths: Vec<&Vec<Path>> = paths.iter().collect();
        paths.sort_by_key(|ways| self.all.get(ways[0].end()).is_none_or(|things| things.name.is_empty()));
        for ways in paths {
            let (path, types) = (&ways[0], self.types);
            let (subject, object) = (&types[path.types[0]], &types[path.end()]);
            for list in self.verbs_for(path) {
                let name = format!("to_{}", list.split(',').next().unwrap_or(&list).replace(' ', "_"));
                self.describe(&name, ways, "");
                for verb in list.split(',').map(str::trim) {
                    let uses = used.iter().filter(|(used, end)| used == verb && *end != path.end()).count();
                    let mark = if uses > 0 && path.descents > 0 { " @LAST-RESORT" } else { "" };
                    if !used.contains(&(verb.to_owned(), path.end())) {
                        // One entry for all the places, so that "where" gives them all.
                        self.verb(
                            verb,
                            &name,
                            [&subject.name, if path.descents == 0 { "entity" } else { &object.name }],
                            mark,
                        );
                    }
                    if verb == "buy" && mark.is_empty() {
                        self.files.word(
                            "sold",
                            &format!("A, (↑ PRED)='{name}<NULL (↑ SUBJ)>' (↑ SUBJ TYPE)={}", object.name),
                        );
                    }
                    used.push((verb.to_owned(), path.end()));
                }
            }
            if path.descents == 0 && is_among(&object.noun, PLACES) {
                self.describe("where", ways, "");
                self.files.word("where", "WHERE, @(RELATION where entity entity)");
            }
            if ways.len() == 1 && path.types.len() == 2 && !path.goes_up() && subject.columns.is_empty() {
                self.marks(path);
            }
            if is_among(&subject.noun, BUYERS) && !path.goes_up() {
                self.outlay(path);
            }
        }
    }

    /// Lists of verbs that mean the same.
    fn verbs_for(&self, path: &Path) -> Vec<String> {
        let (subject, object) = (&self.types[path.types[0]], &self.types[path.end()]);
        let mut verbs = Vec::new();
        let mut add = |is_so: bool, list: &str| verbs.extend(is_so.then(|| list.to_owned()));
        if path.descents == 0 {
            let (is_place, is_near) = (is_among(&object.noun, PLACES), path.types.len() == 2);
            let is_body = is_among(
                &object.noun,
                "department, team, company, store, shop, division, unit, hospital, clinic, school, club",
            );
            add(
                subject.is_person()
                    && is_place
                    && (is_near || is_among(&self.types[path.types[1]].noun, PLACES)),
                "live in",
            );
            add(subject.is_person() && (is_body || is_place && !is_near), "work in, work for, work at");
            add(is_among(&subject.noun, "player, athlete") && is_body, "play for, play in");
            add(is_among(&object.noun, "major, subject, program, programme"), "study, major in");
            return verbs;
        }
        let Some(things) = self.all.get(path.end()) else { return verbs };
        let is_record = things.name.is_empty();
        add(subject.is_person() && is_record && !path.goes_up() && path.descents == 1, RECORD_VERBS);
        for (_, list) in AGENTS.iter().filter(|agent| is_among(&subject.noun, agent.0)) {
            let acts_on_people = ["teach", "treat, see"].contains(list);
            let is_maker = AGENTS.iter().any(|agent| is_among(&object.noun, agent.0));
            add(
                acts_on_people && object.is_person()
                    || !object.is_person() && !is_maker && (!is_record || path.types.len() == 2),
                list,
            );
        }
        // A picker picks, and a writer writes.
        let stem = subject
            .noun
            .strip_suffix("er")
            .or(subject.noun.strip_suffix("or"))
            .and_then(|stem| stem.rsplit(' ').next());
        let is_known =
            is_among(&subject.noun, NO_AGENTS) || AGENTS.iter().any(|agent| is_among(&subject.noun, agent.0));
        if let Some(stem) =
            stem.filter(|stem| stem.len() > 2 && !is_known && !object.is_person() && path.descents == 1)
        {
            add(
                true,
                &if stem.ends_with(['v', 'z', 'c', 'g']) || stem.ends_with("at") {
                    format!("{stem}e")
                } else {
                    stem.to_owned()
                },
            );
        }
        for &between in &path.types[1..path.types.len() - 1] {
            for (_, list) in EVENTS.iter().filter(|event| is_among(&self.types[between].noun, event.0)) {
                add(
                    subject.is_person() && !is_record && (!object.is_person() || list.starts_with("visit")),
                    list,
                );
            }
        }
        verbs
    }

    /// "Ann's grades" are those in the records that `path` leads down to. Amounts are left to totals.
    fn marks(&mut self, path: &Path) {
        let (things, owner) = (&self.all[path.end()], &self.types[path.types[0]].name);
        let is_mark = |&column: &usize| {
            things.columns[column].content == Content::Number && is_among(&things.head(column), MARKS)
        };
        for column in things.usable().filter(is_mark).filter(|_| things.name.is_empty()) {
            let name = predicate(&format!("{} {}", things.noun, things.short(column)));
            let rows = format!("{} -> {}", path.written(self.all), things.rows(&[&things.key, &[column]]));
            self.files.describe(&[&name, owner], &[rows], "Any of its records will do.");
            let entry = format!("NOUN, @(ATTRIBUTE {name} {owner} quantity) ¬(↑ AGGREGATE) @LAST-RESORT");
            self.files.word(&things.head(column), &entry);
        }
    }

    /// "Spend", where `path` leads down from a buyer to rows that have an amount.
    fn outlay(&mut self, path: &Path) {
        let (things, buyer) = (&self.all[path.end()], &self.types[path.types[0]].name);
        let is_number = |&column: &usize| things.columns[column].content == Content::Number;
        let called =
            |noun| things.usable().filter(is_number).find(|&column| singular(things.short(column)) == noun);
        let Some(column) = items(OUTLAYS).find_map(called) else { return };
        let (name, bearer) = (predicate(things.short(column)), &self.types[path.end()].name);
        if !self.spenders.contains(&path.types[0]) {
            self.spenders.push(path.types[0]);
            ["spend", "pay"]
                .iter()
                .for_each(|verb| self.files.word(verb, &format!("VERB, @(SUMMING {name} {buyer} {bearer})")));
            self.files.word("spending", &format!("NOUN, @(TOTAL {name} {buyer} quantity)"));
        }
    }
}
