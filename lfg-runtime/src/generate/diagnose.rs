//! Finds out why an f-structure has no sentence, by looking in the grammar and by changing the input a little.

use super::input::{Input, Val};
use super::obstacle::Obstacle;
use super::options::Options;
use super::schemata::{each_designator, each_schema};
use super::search::{Found, Search, Tools, distributed};
use crate::program::show::{Names, Shown};
use crate::program::{Base, MEMBER, Program, Schema};
use crate::{FStructure, Value};
use rustc_hash::FxHashSet;

/// How many sentences are looked at for the one that adds the least, and how many surplus facts are named.
const TRIED: usize = 12;
const NAMED: usize = 3;

struct Diagnosis<'a> {
    tools: &'a mut Tools,
    fstructure: &'a FStructure,
    input: Input,
    options: &'a Options,
    /// The path to each node.
    paths: Vec<String>,
    work: u64,
}

pub(super) fn diagnose(tools: &mut Tools, fstructure: &FStructure, options: &Options) -> Obstacle {
    let (grammar, limits) = (tools.parser.grammar.clone(), tools.parser.limits);
    let (program, own) = (&*grammar.program, distributed(&grammar.program, fstructure));
    let fstructure = own.as_ref().unwrap_or(fstructure);
    let input = Input::new(program, &tools.index, fstructure, options);
    let mut paths = vec!["↑".to_owned(); input.nodes.len()];
    for edge in &input.edges {
        if let Val::Node(node) = edge.value
            && node > edge.holder
            && paths[node as usize] == "↑"
        {
            let (holder, name) = (&paths[edge.holder as usize], input.name(program, edge.attribute));
            paths[node as usize] =
                if holder.len() > 200 { format!("↑ … {name}") } else { format!("{holder} {name}") };
        }
    }
    let mut diagnosis = Diagnosis { tools, fstructure, input, options, paths, work: limits.work / 10 };
    let obstacle = diagnosis.find(program);
    diagnosis.tools.parser.limits = limits;
    obstacle.unwrap_or(Obstacle::Unknown)
}

impl Diagnosis<'_> {
    fn find(&mut self, program: &Program) -> Option<Obstacle> {
        match self.sentences(self.fstructure, self.options, 1) {
            (found, _) if !found.is_empty() => return Some(Obstacle::None),
            (_, true) => return Some(Obstacle::AnyWord),
            _ => {}
        }
        (self.no_entry(program).or_else(|| self.not_supplied(program)))
            .or_else(|| self.lacking())
            .or_else(|| self.unfilled(program))
            .or_else(|| self.surplus(program))
    }

    /// The first sentences that a part of the remaining work finds, and whether any word would do in some.
    fn sentences(&mut self, fstructure: &FStructure, options: &Options, most: usize) -> (Vec<Found>, bool) {
        self.tools.parser.limits.work = self.work / 4;
        let Ok(mut search) = Search::new(self.tools, fstructure, options, None) else {
            self.work -= self.work / 4;
            return (Vec::new(), false);
        };
        let found = std::iter::from_fn(|| search.next(self.tools).ok().flatten()).take(most).collect();
        self.work = self.work.saturating_sub(search.budget.work);
        (found, search.has_any_word)
    }

    fn fact(&self, program: &Program, edge: u32) -> String {
        let (input, edge) = (&self.input, self.input.edge(edge));
        let (holder, name) = (&self.paths[edge.holder as usize], input.name(program, edge.attribute));
        let value = match edge.value {
            Val::Atom(atom) => Some(format!(
                "{}{}",
                input.name(program, atom),
                if edge.instance.is_some() { "_" } else { "" }
            )),
            value => input.form(value).map(|form| format!("'{}'", input.name(program, form.name))),
        };
        let pred = match edge.value {
            Val::Node(node) => {
                input.find(node, program.known.pred).and_then(|pred| input.form(input.edge(pred).value))
            }
            _ => None,
        };
        match (value, pred) {
            (Some(value), _) => format!("({holder} {name})={value}"),
            (_, Some(pred)) => format!("({holder} {name} PRED)='{}'", input.name(program, pred.name)),
            _ => format!("({holder} {name})"),
        }
    }

    fn no_entry(&self, program: &Program) -> Option<Obstacle> {
        // Each form of the grammar: its name, its arguments, its text, and whether it may have any name.
        let mut forms: Vec<(String, Vec<bool>, usize, String, bool)> = Vec::new();
        let mut note = |schemata: &[Schema], stem: &str, is_open: bool| {
            each_schema(schemata, &mut |schema| {
                each_designator(program, schema, &mut |designator| {
                    let Base::Form(form) = &designator.base else { return };
                    let (name, is_open) = match form.name.base {
                        Base::Atom(name) => (program.symbols.get(name), false),
                        Base::Stem => (stem, is_open),
                        _ => ("", true),
                    };
                    let slots = form.thematic.iter().chain(&form.nonthematic).map(Option::is_some).collect();
                    let text = Shown::new(program, stem, Names::AsWritten).designator(designator);
                    forms.push((name.to_owned(), slots, form.thematic.len(), text, is_open));
                });
            });
        };
        let (index, models) = (&self.tools.index, self.tools.models.iter().flat_map(|models| &models.0));
        index.annotations.iter().for_each(|schemata| note(schemata, "%stem", true));
        for (entry, lexeme) in (0..).zip(&index.lexemes) {
            let is_open = index.open_classes.contains(&lexeme.headword);
            note(&program.entry_schemata(entry), program.vocabulary.headwords.get(lexeme.headword), is_open);
        }
        let wanted = || self.input.nodes.iter().filter_map(|node| node.form.as_ref());
        for (model, stems) in models {
            for name in wanted()
                .map(|form| self.input.name(program, form.name))
                .filter(|name| stems.contains_key(*name))
            {
                program
                    .lexicon
                    .entries_of(*model)
                    .for_each(|entry| note(&program.entry_schemata(entry), name, false));
            }
        }
        wanted().find_map(|wanted| {
            let (name, slots) =
                (self.input.name(program, wanted.name), || wanted.arguments.iter().map(Option::is_some));
            if forms.iter().any(|form| {
                (form.4 || form.0 == name) && form.2 == wanted.thematic && slots().eq(form.1.iter().copied())
            }) {
                return None;
            }
            let distance = |other: &str| {
                if other == name {
                    0
                } else {
                    1 + strsim::osa_distance(&name.to_lowercase(), &other.to_lowercase())
                }
            };
            let near = forms.iter().filter(|form| !form.4 && form.0.len().abs_diff(name.len()) <= 4);
            let mut near: Vec<_> = near
                .map(|form| (distance(&form.0), &form.3))
                .filter(|form| form.0 <= 2 + name.len() / 6)
                .collect();
            near.sort_unstable();
            near.dedup();
            let similar = near
                .iter()
                .take_while(|form| form.0 == near[0].0)
                .take(8)
                .map(|form| form.1.clone())
                .collect();
            let arguments = (wanted.thematic, wanted.arguments.len() - wanted.thematic);
            Some(Obstacle::NoEntry { predicate: name.to_owned(), arguments, similar })
        })
    }

    fn not_supplied(&self, program: &Program) -> Option<Obstacle> {
        (0..).zip(&self.input.edges).find_map(|(number, edge)| {
            let is_stem =
                program.vocabulary.headwords.find(self.input.name(program, edge.attribute)).is_some();
            let values = match edge.value {
                _ if edge.attribute == MEMBER || is_stem => return None,
                _ if edge.attribute as usize >= program.symbols.len() => Vec::new(),
                Val::Atom(atom) => {
                    self.tools.index.domain(edge.attribute).filter(|atoms| !atoms.contains(&atom))?
                }
                _ => return None,
            };
            let values = values.into_iter().map(|atom| program.symbols.get(atom).to_owned()).collect();
            Some(Obstacle::NotSupplied { fact: self.fact(program, number), values })
        })
    }

    fn lacking(&mut self) -> Option<Obstacle> {
        let found = self.sentences(self.fstructure, &self.options.clone().add_any(), TRIED).0;
        let surplus =
            found.into_iter().map(|found| (self.added(found.analysis.fstructure()), found.sentence));
        let (added, sentence) =
            surplus.filter(|found| !found.0.is_empty()).min_by_key(|found| found.0.len())?;
        let (facts, mut attributes): (Vec<_>, Vec<_>) = added.into_iter().unzip();
        attributes.sort_unstable();
        attributes.dedup();
        Some(Obstacle::Lacking { facts, attributes, sentence: Some(sentence) })
    }

    /// The facts that `found` has beyond the input and may not add, each with its attribute.
    fn added(&self, found: &FStructure) -> Vec<(String, String)> {
        let program = &*self.tools.parser.grammar.program;
        let mut budget = super::budget::Budget::new(crate::Limits::default());
        let options = self.options.clone().add_any();
        let images = super::compare::images((program, &self.input, &options), found, &mut budget)
            .ok()
            .flatten()
            .unwrap_or_default();
        let mut added = Vec::new();
        for (node, image) in (0..).zip(&images).filter_map(|(node, image)| Some((node, (*image)?))) {
            let is_given =
                |name| program.symbols.find(name).is_some_and(|name| self.input.find(node, name).is_some());
            for (name, value) in
                image.attributes().filter(|&(name, _)| !is_given(name) && !self.options.adds(name))
            {
                let shared =
                    images.iter().position(|image| *image == Some(value)).map(|other| self.designator(other));
                let value = value
                    .atom()
                    .map(str::to_owned)
                    .or(shared)
                    .map_or(String::new(), |value| format!("={value}"));
                added.push((format!("({} {name}){value}", self.paths[node as usize]), name.to_owned()));
            }
        }
        added
    }

    fn designator(&self, node: usize) -> String {
        if node == 0 { "↑".to_owned() } else { format!("({})", self.paths[node]) }
    }

    /// A thematic argument without a `PRED`, which should either share another structure or have one.
    fn unfilled(&mut self, program: &Program) -> Option<Obstacle> {
        let has_pred = |value: Value| value.get("PRED").is_some() || value.is_set() || value.form().is_some();
        let forms = self.input.nodes.iter().filter_map(|node| node.form.as_ref());
        let arguments = forms.flat_map(|form| {
            form.arguments.iter().enumerate().map(move |(index, &argument)| (argument, index < form.thematic))
        });
        let mut empty: Vec<(usize, bool)> = Vec::new();
        for (argument, is_thematic) in arguments {
            if let Some(Val::Node(node)) = argument {
                let value = self.fstructure.value(self.input.node(node).id)?;
                empty.extend(
                    (!value.is_defined() || is_thematic && !has_pred(value))
                        .then_some((node as usize, is_thematic)),
                );
            }
        }
        let (&(node, is_thematic), options) = (empty.first()?, self.options.clone().add_any());
        for other in (0..self.input.nodes.len()).filter(|&other| other != node) {
            let [old, new] = [node, other].map(|node| self.input.nodes[node].id);
            if self.input.find(other as u32, program.known.pred).is_some() || self.input.nodes[other].is_set()
            {
                let shared = self.fstructure.edit().replace(old, new).build();
                if let Some(found) = self.sentences(&shared, &options, 1).0.pop() {
                    let facts = vec![format!("{}={}", self.designator(node), self.designator(other))];
                    return Some(Obstacle::Lacking {
                        facts,
                        attributes: Vec::new(),
                        sentence: Some(found.sentence),
                    });
                }
            }
        }
        let facts = vec![format!("({}{})", self.paths[node], if is_thematic { " PRED" } else { "" })];
        Some(Obstacle::Lacking { facts, attributes: Vec::new(), sentence: None })
    }

    fn surplus(&mut self, program: &Program) -> Option<Obstacle> {
        let options = self.options.clone().add_any();
        let is_atom = |edge: &u32| matches!(self.input.edge(*edge).value, Val::Atom(_));
        let edges = (0..self.input.edges.len() as u32)
            .filter(|&edge| self.input.edge(edge).attribute != program.known.pred);
        let (atoms, structures): (Vec<u32>, Vec<u32>) = edges.rev().partition(is_atom);
        let (mut facts, mut sentences) = (Vec::new(), FxHashSet::default());
        for edges in [atoms, structures] {
            for number in edges {
                let (edge, holder) =
                    (self.input.edge(number), self.input.node(self.input.edge(number).holder));
                let name = self.input.name(program, edge.attribute);
                let cut = if edge.attribute == MEMBER {
                    Err((number - holder.first_member) as usize)
                } else {
                    Ok(name)
                };
                if facts.len() < NAMED && self.work > 1000 {
                    let less = self.fstructure.edit().cut(holder.id, cut).build();
                    self.work = self.work.saturating_sub(20 * self.input.edges.len() as u64);
                    let found = self
                        .sentences(&less, &options, 1)
                        .0
                        .pop()
                        .filter(|found| sentences.insert(found.sentence.clone()));
                    facts.extend(found.map(|found| (self.fact(program, number), found.sentence)));
                }
            }
            if !facts.is_empty() {
                return Some(Obstacle::Surplus { facts });
            }
        }
        None
    }
}
