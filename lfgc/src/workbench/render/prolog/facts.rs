//! The Prolog facts that describe one analysis.

use super::numbers::Numbers;
use crate::workbench::render::escape::prolog as quoted;
use lfg_runtime::{Analysis, Value};
use std::collections::BTreeMap;
use std::fmt;
use std::ops::Range;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Fact {
    /// An attribute or projection of a structure, and its value.
    Attribute(String, String),
    Other(String),
}

impl fmt::Display for Fact {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Fact::Attribute(attribute, value) => write!(f, "eq({attribute},{value})"),
            Fact::Other(fact) => f.write_str(fact),
        }
    }
}

/// The constraints, and the c-structure.
pub(super) fn of(analysis: &Analysis, numbers: &Numbers) -> [Vec<Fact>; 2] {
    [constraints(analysis, numbers), c_structure(analysis, numbers).into_iter().map(Fact::Other).collect()]
}

/// An atom as itself and anything else as its variable. Forms are not nested, for they can be cyclic.
fn reference(value: Value, numbers: &Numbers) -> String {
    value.atom().map_or_else(|| variable(value, numbers), quoted)
}

fn variable(value: Value, numbers: &Numbers) -> String {
    format!("var({})", numbers.values[value.id()])
}

fn term(value: Value, numbers: &Numbers) -> String {
    let Some(form) = value.form() else { return reference(value, numbers) };
    let slot = |slot: Option<Value>| slot.map_or_else(|| quoted("NULL"), |value| reference(value, numbers));
    let thematic: Vec<String> = form.arguments().map(slot).collect();
    let nonthematic: Vec<String> = form.nonthematic().map(slot).collect();
    let (name, instance) = (quoted(form.name()), numbers.instances[&form.instance()]);
    format!("semform({name},{instance},[{}],[{}])", thematic.join(","), nonthematic.join(","))
}

fn constraints(analysis: &Analysis, numbers: &Numbers) -> Vec<Fact> {
    let mut facts = Vec::new();
    // Variables that may stand for an atom or a form, which must then be said.
    let mut variables: Vec<Value> = analysis.tree().nodes().filter_map(|node| analysis.phi(node)).collect();
    for value in analysis.fstructure().values() {
        let own = variable(value, numbers);
        let mut attributes: Vec<_> = value.attributes().collect();
        attributes.sort_by_key(|&(name, _)| (name != "PRED", name));
        variables.extend((!attributes.is_empty()).then_some(value));
        for (name, part) in attributes {
            let step = if name.ends_with("::") { "proj" } else { "attr" };
            facts.push(Fact::Attribute(format!("{step}({own},{})", quoted(name)), term(part, numbers)));
        }
        facts.extend(
            value.members().map(|member| Fact::Other(format!("in_set({},{own})", term(member, numbers)))),
        );
        if let Some(form) = value.form() {
            variables.extend(
                form.arguments().chain(form.nonthematic()).flatten().filter(|part| part.form().is_some()),
            );
        }
    }
    variables.retain(|value| value.atom().is_some() || value.form().is_some());
    variables.sort_by_key(|value| value.id());
    variables.dedup();
    let said = |value| Fact::Other(format!("eq({},{})", variable(value, numbers), term(value, numbers)));
    facts.extend(variables.into_iter().map(said));

    if analysis.marks().len() > 0 {
        let [anchor, marks] = numbers.marks;
        facts.push(Fact::Attribute(format!("proj(var({anchor}),'o::')"), format!("var({marks})")));
        facts.extend(
            analysis.marks().map(|mark| Fact::Other(format!("in_set({},var({marks}))", quoted(mark)))),
        );
    }
    facts
}

fn c_structure(analysis: &Analysis, numbers: &Numbers) -> Vec<String> {
    let mut facts = Vec::new();
    // The stem and tags of one word have the same span, and so share a token.
    let mut tokens: BTreeMap<(usize, usize), usize> = BTreeMap::new();
    let mut spans: BTreeMap<usize, Range<usize>> = BTreeMap::new();
    for node in analysis.tree().nodes() {
        let Some(value) = analysis.phi(node).map(|value| numbers.values[value.id()]) else { continue };
        let (own, label) = (numbers.nodes[node.id()], quoted(node.label()));
        if node.daughters().len() == 0 {
            let gap = numbers.parts[&(node.id(), 0)];
            facts.push(format!("subtree({own},{label},-,{gap})"));
            facts.push(format!("phi({own},var({value}))"));
            facts.push(format!("terminal({gap},'',[])"));
        }
        let mut earlier = String::from("-");
        for (place, daughter) in node.daughters().enumerate() {
            let (id, below) =
                (*numbers.parts.get(&(node.id(), place)).unwrap_or(&own), numbers.nodes[daughter.id()]);
            facts.push(format!("subtree({id},{label},{earlier},{below})"));
            facts.push(format!("phi({id},var({value}))"));
            earlier = id.to_string();
            if daughter.is_word() {
                let token = *tokens.entry((daughter.span().start, daughter.span().end)).or_insert(below);
                facts.push(format!("terminal({below},{},[{token}])", quoted(daughter.label())));
                facts.push(format!("phi({below},var({value}))"));
            }
        }
        if !node.span().is_empty() {
            let span = spans.entry(value).or_insert(node.span());
            *span = span.start.min(node.span().start)..span.end.max(node.span().end);
        }
    }
    if analysis.marks().len() > 0 {
        facts.push(format!("cproj({},var({}))", numbers.nodes[0], numbers.marks[0]));
    }

    // XLE counts bytes, from 1.
    for (value, span) in spans {
        facts.push(format!("fspan(var({value}),{},{})", span.start + 1, span.end + 1));
    }
    for ((start, end), id) in tokens {
        let text = quoted(analysis.sentence().get(start..end).unwrap_or_default());
        facts.push(format!("surfaceform({id},{text},{},{})", start + 1, end + 1));
    }
    facts
}
