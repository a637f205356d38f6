//! The types, and the shortest way from each to each other.
//!
//! A way may go down from a thing to the rows that refer to it, and then up to what those refer to: from a
//! customer to orders and on to products. It never goes up and then down, for two customers of one city
//! have nothing to do with each other.

use super::files::atom;
use super::profile::Content;
use super::things::Things;
use super::vocabulary::{DETAILS, KEYS, PEOPLE, is_among};

const LONGEST: usize = 4;
/// Ways of one length are all meant if they are this short, as for a match's two teams, and else none is.
/// Nor are two columns' values related by a longer way.
const LONGEST_TIE: usize = 2;

pub(super) struct Type {
    pub noun: String,
    /// Its name in the lexicon.
    pub name: String,
    /// For the values of some columns of text: each table and column. None for the things of a table.
    pub columns: Vec<(usize, usize)>,
    /// Whether it is something like an email address, which only its own row has.
    pub is_detail: bool,
}

/// One table's pair of columns, from the first to the second.
#[derive(Clone, PartialEq)]
struct Step {
    table: usize,
    ends: [Vec<usize>; 2],
}

#[derive(Clone)]
pub(super) struct Path {
    /// The types that it passes, its ends too.
    pub types: Vec<usize>,
    /// How many of its first links go down.
    pub descents: usize,
    steps: Vec<Step>,
}

/// The things of a table are the type of the same number, and the types of values follow.
pub(super) struct Graph {
    pub types: Vec<Type>,
    /// The links that go up.
    edges: Vec<Path>,
}

impl Type {
    pub fn is_person(&self) -> bool {
        is_among(&self.noun, PEOPLE)
    }
}

impl Path {
    /// The link `link` of the table `own`.
    pub fn of_link(all: &[Things], own: usize, link: usize) -> Path {
        let link = &all[own].links[link];
        let mut steps = vec![Step { table: own, ends: [all[own].key.clone(), link.columns.clone()] }];
        let key = all[link.target].key.clone();
        steps.extend(
            (link.targets != key).then(|| Step { table: link.target, ends: [link.targets.clone(), key] }),
        );
        Path { types: vec![own, link.target], descents: 0, steps }
    }

    pub fn end(&self) -> usize {
        self.types[self.types.len() - 1]
    }

    pub fn goes_up(&self) -> bool {
        self.descents + 1 < self.types.len()
    }

    /// This, and then one more link.
    fn then(&self, edge: &Path, is_down: bool) -> Path {
        let (mut path, mut steps) = (self.clone(), edge.steps.clone());
        if is_down {
            steps.reverse();
            steps.iter_mut().for_each(|step| step.ends.reverse());
        }
        steps.into_iter().for_each(|step| path.push(step));
        path.types.push(edge.types[usize::from(!is_down)]);
        path.descents += usize::from(is_down);
        path
    }

    /// Two steps through one row are one.
    fn push(&mut self, step: Step) {
        match self.steps.last_mut() {
            Some(last) if last.table == step.table && last.ends[1] == step.ends[0] => {
                last.ends[1] = step.ends[1].clone()
            }
            _ => self.steps.push(step),
        }
    }

    /// As a description writes it.
    pub fn written(&self, all: &[Things]) -> String {
        let steps: Vec<String> =
            self.steps.iter().map(|Step { table, ends }| all[*table].rows(&[&ends[0], &ends[1]])).collect();
        steps.join(" -> ")
    }
}

impl Graph {
    pub fn new(all: &[Things]) -> Graph {
        let of_table = |things: &Things| Type {
            noun: things.noun.clone(),
            name: atom(&things.noun),
            columns: Vec::new(),
            is_detail: false,
        };
        let mut graph = Graph { types: all.iter().map(of_table).collect(), edges: Vec::new() };
        for (own, things) in all.iter().enumerate() {
            for (number, link) in things.links.iter().enumerate().filter(|(_, link)| link.target != own) {
                // A department's employees are those who work in it, although its head is one too.
                let is_plain = |from: usize, to: usize| {
                    all[from].links.iter().any(|link| link.target == to && link.role == all[to].noun)
                };
                if link.role == all[link.target].noun
                    || !is_plain(own, link.target) && !is_plain(link.target, own)
                {
                    graph.edges.push(Path::of_link(all, own, number));
                }
            }
            for column in things.usable().filter(|&column| is_value(things, column)) {
                let value = graph.value_type(all, own, column);
                let steps = vec![Step { table: own, ends: [things.key.clone(), vec![column]] }];
                graph.edges.push(Path { types: vec![own, value], descents: 0, steps });
            }
        }
        graph
    }

    /// Columns of one name hold values of one type.
    fn value_type(&mut self, all: &[Things], own: usize, column: usize) -> usize {
        let (profile, short) = (&all[own].columns[column], all[own].short(column));
        let is_detail = profile.content == Content::Prose
            || is_among(&profile.phrase, DETAILS)
            || is_among(short, KEYS) && profile.is_unique();
        let noun = match profile.role() {
            role if !is_detail
                && role != all[own].noun
                && (is_among(short, KEYS) || short.ends_with(" name")) =>
            {
                role
            }
            _ => crate::english::singular(short),
        };
        let known = self.types.iter().position(|other| other.noun == noun && !other.columns.is_empty());
        let number = known.unwrap_or_else(|| {
            let is_taken = self.types.iter().any(|other| other.noun == noun);
            let name = atom(&if is_taken { format!("{noun} value") } else { noun.clone() });
            self.types.push(Type { noun, name, columns: Vec::new(), is_detail });
            self.types.len() - 1
        });
        self.types[number].columns.push((own, column));
        number
    }

    /// For each type that `start` leads to, the shortest ways there.
    pub fn paths(&self, start: usize) -> Vec<Vec<Path>> {
        let (mut found, mut reached) = (Vec::new(), vec![start]);
        let mut frontier = vec![Path { types: vec![start], descents: 0, steps: Vec::new() }];
        for length in 1..=if self.types[start].is_detail { 1 } else { LONGEST } {
            let mut next = Vec::new();
            for (path, edge) in
                frontier.iter().flat_map(|path| self.edges.iter().map(move |edge| (path, edge)))
            {
                next.extend((edge.end() == path.end() && !path.goes_up()).then(|| path.then(edge, true)));
                next.extend((edge.types[0] == path.end()).then(|| path.then(edge, false)));
            }
            next.retain(|path| {
                !reached.contains(&path.end()) && (length == 1 || !self.types[path.end()].is_detail)
            });
            next.sort_by_key(Path::end);
            frontier.clear();
            for ways in next.chunk_by(|a, b| a.end() == b.end()) {
                reached.push(ways[0].end());
                let are_values =
                    [start, ways[0].end()].iter().all(|&end| !self.types[end].columns.is_empty());
                if length <= LONGEST_TIE || ways.len() == 1 && !are_values {
                    found.push(ways.to_vec());
                    frontier.extend_from_slice(ways);
                }
            }
        }
        found
    }
}

/// Whether a column holds values of a type of their own, and neither names its row nor refers to another.
fn is_value(things: &Things, column: usize) -> bool {
    let is_text = match things.columns[column].content {
        Content::Text | Content::Prose => true,
        // A flag is described by SQL, which has no key of several columns.
        Content::Flag => things.key.len() > 1,
        _ => false,
    };
    is_text
        && things.name != [column]
        && things.key != [column]
        && things.links.iter().all(|link| link.columns != [column])
}
