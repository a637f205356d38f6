//! XLE's Prolog term, `fstructure(Sentence, Properties, Choices, Equivalences, Constraints, CStructure)`.

mod choices;
mod facts;
mod numbers;

use super::Report;
use super::escape::{self, prolog as quoted};
use choices::Choices;
use facts::Fact;
use lfg_runtime::Analysis;
use numbers::{Numbers, Shared};
use rustc_hash::FxHashMap;

/// One unpacked `fstructure` term for each analysis shown. A sentence without one gives only comments.
pub fn prolog(report: &Report) -> String {
    let mut out = head(report);
    for analysis in &report.analyses {
        let always = |facts: Vec<Fact>| facts.iter().map(|fact| format!("cf(1,{fact})")).collect();
        out += &term(report, analysis, Vec::new(), facts::of(analysis, &Numbers::own(analysis)).map(always));
    }
    out + "\n"
}

/// One `fstructure` term that packs the analyses shown, as XLE writes it: each choice of alternatives is one
/// of them. A sentence without an analysis gives only comments.
pub fn xle(report: &Report) -> String {
    let Some(first) = report.analyses.first() else { return head(report) + "\n" };
    let (mut shared, mut table) = (Shared::default(), Table::default());
    for (index, analysis) in report.analyses.iter().enumerate() {
        for (list, facts) in facts::of(analysis, &shared.numbers(analysis)).into_iter().enumerate() {
            facts.into_iter().for_each(|fact| table.add(list, fact, index));
        }
    }
    let rows = table.with_value_variables(&mut shared);
    let choices = Choices::new(report.analyses.len(), rows.iter().map(|row| &row.analyses[..]));
    let lists = [0, 1].map(|list| {
        let own = rows.iter().zip(&choices.contexts).filter(|(row, _)| row.list == list);
        own.map(|(row, context)| format!("cf({context},{})", row.fact)).collect()
    });
    head(report) + &term(report, first, choices.choices, lists) + "\n"
}

/// A fact, the list that it stands in, and the analyses that it holds of.
struct Row {
    list: usize,
    fact: Fact,
    analyses: Vec<usize>,
}

#[derive(Default)]
struct Table {
    rows: Vec<Row>,
    /// A fact has several rows if one analysis repeats it, as with optimality marks.
    places: FxHashMap<Fact, Vec<usize>>,
}

impl Table {
    fn add(&mut self, list: usize, fact: Fact, analysis: usize) {
        let places = self.places.entry(fact.clone()).or_default();
        match places.iter().find(|&&place| self.rows[place].analyses.last() != Some(&analysis)) {
            Some(&place) => self.rows[place].analyses.push(analysis),
            None => {
                places.push(self.rows.len());
                self.rows.push(Row { list, fact, analyses: vec![analysis] });
            }
        }
    }

    /// An attribute has one value in XLE's terms. If that depends on the choices, it is a variable.
    fn with_value_variables(self, shared: &mut Shared) -> Vec<Row> {
        let (mut groups, mut places) = (Vec::<Vec<Row>>::new(), FxHashMap::default());
        for row in self.rows {
            let place = match &row.fact {
                Fact::Attribute(attribute, _) => *places.entry(attribute.clone()).or_insert(groups.len()),
                Fact::Other(_) => groups.len(),
            };
            groups.resize_with(groups.len().max(place + 1), Vec::new);
            groups[place].push(row);
        }
        let mut rows = Vec::new();
        for mut group in groups {
            if let [Row { list, fact: Fact::Attribute(attribute, _), .. }, _, ..] = &group[..] {
                let variable = format!("var({})", shared.fresh_variable());
                let analyses = group.iter().flat_map(|row| &row.analyses).copied().collect();
                rows.push(Row {
                    list: *list,
                    fact: Fact::Attribute(attribute.clone(), variable.clone()),
                    analyses,
                });
                for row in &mut group {
                    if let Fact::Attribute(left, _) = &mut row.fact {
                        left.clone_from(&variable);
                    }
                }
            }
            rows.append(&mut group);
        }
        rows
    }
}

fn head(report: &Report) -> String {
    let mut out = String::from("% -*- coding: utf-8 -*-\n");
    if report.analyses.is_empty() {
        let figures = report.figures();
        for line in [report.sentence.clone()].into_iter().chain(report.legend(figures.first())) {
            put!(out, "% {}", escape::line(&line));
        }
    }
    out
}

fn term(report: &Report, analysis: &Analysis, choices: Vec<String>, facts: [Vec<String>; 2]) -> String {
    let words = analysis.sentence().split_whitespace();
    let words = words.filter(|word| word.contains(char::is_alphanumeric)).count();
    let properties = [
        ("markup_free_sentence", analysis.sentence().into()),
        ("word_count", words.to_string()),
        ("statistics", format!("{} solutions", report.count)),
        ("rootcategory", analysis.tree().root().label().into()),
    ];
    let properties = properties.map(|(name, value)| format!("{}({})", quoted(name), quoted(&value)));
    let [constraints, c_structure] = facts;
    let lists: [(&str, Vec<String>); 5] = [
        ("Properties", properties.into()),
        ("Choices", choices),
        ("Equivalences", Vec::new()),
        ("Constraints", constraints),
        ("C-Structure", c_structure),
    ];
    let lists = lists.map(|(name, items)| format!("\t% {name}:\n\t[\n\t{}\n\t]", items.join(",\n\t")));
    format!("\nfstructure({},\n{}).\n", quoted(analysis.sentence()), lists.join(",\n"))
}
