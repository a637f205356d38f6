//! XLE's Prolog term, `fstructure(Sentence, Properties, Choices, Equivalences, Constraints, CStructure)`.

use super::Report;
use super::escape::{self, prolog as quoted};
use lfg_runtime::{Analysis, Node, Value};
use std::collections::BTreeMap;
use std::ops::Range;

/// One unpacked `fstructure` term for each analysis shown. A sentence without one gives only comments.
pub fn prolog(report: &Report) -> String {
    let mut out = String::from("% -*- coding: utf-8 -*-\n");
    if report.analyses.is_empty() {
        let figures = report.figures();
        for line in [report.sentence.clone()].into_iter().chain(report.legend(figures.first())) {
            put!(out, "% {}", escape::line(&line));
        }
    }
    for analysis in &report.analyses {
        let words = analysis.sentence().split_whitespace();
        let words = words.filter(|word| word.contains(char::is_alphanumeric)).count();
        let properties = [
            ("markup_free_sentence", analysis.sentence().into()),
            ("word_count", words.to_string()),
            ("statistics", format!("{} solutions", report.count)),
            ("rootcategory", analysis.tree().root().label().into()),
        ];
        let properties = properties.map(|(name, value)| format!("{}({})", quoted(name), quoted(&value)));
        let always = |facts: Vec<String>| facts.iter().map(|fact| format!("cf(1,{fact})")).collect();
        let lists: [(&str, Vec<String>); 5] = [
            ("Properties", properties.into()),
            ("Choices", Vec::new()),
            ("Equivalences", Vec::new()),
            ("Constraints", always(constraints(analysis))),
            ("C-Structure", always(c_structure(analysis))),
        ];
        let lists = lists.map(|(name, items)| format!("\t% {name}:\n\t[\n\t{}\n\t]", items.join(",\n\t")));
        put!(out, "\nfstructure({},\n{}).", quoted(analysis.sentence()), lists.join(",\n"));
    }
    out + "\n"
}

/// An atom as itself and anything else as its variable. Forms are not nested, for they can be cyclic.
fn reference(value: Value) -> String {
    value.atom().map_or_else(|| format!("var({})", value.id()), quoted)
}

fn term(value: Value) -> String {
    let Some(form) = value.form() else { return reference(value) };
    let slot = |slot: Option<Value>| slot.map_or_else(|| quoted("NULL"), reference);
    let thematic: Vec<String> = form.arguments().map(slot).collect();
    let nonthematic: Vec<String> = form.nonthematic().map(slot).collect();
    let (name, instance) = (quoted(form.name()), form.instance());
    format!("semform({name},{instance},[{}],[{}])", thematic.join(","), nonthematic.join(","))
}

fn constraints(analysis: &Analysis) -> Vec<String> {
    let mut facts = Vec::new();
    // Variables that may stand for an atom or a form, which must then be said.
    let mut variables: Vec<Value> = analysis.tree().nodes().filter_map(|node| analysis.phi(node)).collect();
    for value in analysis.fstructure().values() {
        let id = value.id();
        let mut attributes: Vec<_> = value.attributes().collect();
        attributes.sort_by_key(|&(name, _)| (name != "PRED", name));
        for (name, part) in attributes {
            let step = if name.ends_with("::") { "proj" } else { "attr" };
            facts.push(format!("eq({step}(var({id}),{}),{})", quoted(name), term(part)));
        }
        facts.extend(value.members().map(|member| format!("in_set({},var({id}))", term(member))));
        if let Some(form) = value.form() {
            variables.extend(
                form.arguments().chain(form.nonthematic()).flatten().filter(|part| part.form().is_some()),
            );
        }
    }
    variables.retain(|value| value.atom().is_some() || value.form().is_some());
    variables.sort_by_key(|value| value.id());
    variables.dedup();
    facts.extend(variables.into_iter().map(|value| format!("eq(var({}),{})", value.id(), term(value))));

    if analysis.marks().len() > 0 {
        let anchor = anchor(analysis);
        facts.push(format!("eq(proj(var({anchor}),'o::'),var({}))", anchor + 1));
        facts.extend(analysis.marks().map(|mark| format!("in_set({},var({}))", quoted(mark), anchor + 1)));
    }
    facts
}

/// The variable from which the root node's optimality marks hang.
fn anchor(analysis: &Analysis) -> usize {
    analysis.fstructure().values().len()
}

fn c_structure(analysis: &Analysis) -> Vec<String> {
    let number = |node: Node| node.id() + 1;
    let mut spare = analysis.tree().nodes().len();
    let mut fresh = || {
        spare += 1;
        spare
    };
    let mut facts = Vec::new();
    // The stem and tags of one word have the same span, and so share a token.
    let mut tokens: BTreeMap<(usize, usize), usize> = BTreeMap::new();
    let mut spans: BTreeMap<usize, Range<usize>> = BTreeMap::new();
    for node in analysis.tree().nodes() {
        let Some(value) = analysis.phi(node).map(Value::id) else { continue };
        let label = quoted(node.label());
        if node.daughters().len() == 0 {
            let gap = fresh();
            facts.push(format!("subtree({},{label},-,{gap})", number(node)));
            facts.push(format!("phi({},var({value}))", number(node)));
            facts.push(format!("terminal({gap},'',[])"));
        }
        // Trees are binary: a partial node holds all the daughters but the last.
        let mut earlier = String::from("-");
        for (place, daughter) in node.daughters().enumerate() {
            let id = if place + 1 == node.daughters().len() { number(node) } else { fresh() };
            facts.push(format!("subtree({id},{label},{earlier},{})", number(daughter)));
            facts.push(format!("phi({id},var({value}))"));
            earlier = id.to_string();
            if daughter.is_word() {
                let (id, span) = (number(daughter), daughter.span());
                let token = *tokens.entry((span.start, span.end)).or_insert(id);
                facts.push(format!("terminal({id},{},[{token}])", quoted(daughter.label())));
                facts.push(format!("phi({id},var({value}))"));
            }
        }
        if !node.span().is_empty() {
            let span = spans.entry(value).or_insert(node.span());
            *span = span.start.min(node.span().start)..span.end.max(node.span().end);
        }
    }
    if analysis.marks().len() > 0 {
        facts.push(format!("cproj(1,var({}))", anchor(analysis)));
    }

    // XLE counts characters, from 1.
    let starts: Vec<usize> = analysis.sentence().char_indices().map(|(byte, _)| byte).collect();
    let position = |byte: usize| starts.partition_point(|&start| start < byte) + 1;
    for (value, span) in spans {
        facts.push(format!("fspan(var({value}),{},{})", position(span.start), position(span.end)));
    }
    for ((start, end), id) in tokens {
        let text = quoted(analysis.sentence().get(start..end).unwrap_or_default());
        facts.push(format!("surfaceform({id},{text},{},{})", position(start), position(end)));
    }
    facts
}
