//! Explanations in a linguist's words.

use super::{Culprit, Explanation, Fault, FaultKind, Found, NearMiss, NoTree, UnknownWord};
use std::fmt;

/// The most categories and words that are listed as able to come next.
const MAX_EXPECTED: usize = 20;
/// How the names of the features of agreement usually begin.
const AGREEMENT: [&str; 5] = ["NUM", "PERS", "GEND", "AGR", "CONCORD"];

/// Several lines, with no final newline. Of the near misses it gives the trees and faults, not the matrices.
impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Explanation::Grammatical => f.write_str("the sentence has an analysis"),
            Explanation::UnknownWords(words) => {
                f.write_str(&words.iter().map(ToString::to_string).collect::<Vec<_>>().join("\n"))
            }
            Explanation::NoTree(no_tree) => no_tree.fmt(f),
            Explanation::NoFStructure(misses) => {
                f.write_str("the rules give a tree, but no well-formed f-structure")?;
                for (number, miss) in misses.iter().enumerate() {
                    write!(f, "\n{}: {miss}", if number == 0 { "nearest miss" } else { "another miss" })?;
                }
                Ok(())
            }
            Explanation::OverBudget(limit) => write!(f, "the search for a reason was given up: {limit}"),
        }
    }
}

impl fmt::Display for UnknownWord {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "unknown word \"{}\"", self.word)?;
        if self.span.start == 0 && crate::words::label::length(&self.word) == self.word.len() {
            return f.write_str("; leave out a judgement or an example's number, and type only the sentence");
        }
        if !self.left_out.is_empty() {
            write!(f, " (the analyser {} could not be read, and may know it)", listed(&self.left_out, "or"))?;
        }
        if !self.suggestions.is_empty() {
            let quoted: Vec<String> = self.suggestions.iter().map(|word| format!("\"{word}\"")).collect();
            write!(f, "; did you mean {}?", listed(&quoted, "or"))?;
        }
        Ok(())
    }
}

impl fmt::Display for NoTree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.stuck_at, self.read.as_str()) {
            (Some(word), "") => write!(f, "no tree: no rule lets a sentence begin with \"{word}\"")?,
            (Some(word), read) => write!(f, "no tree: after \"{read}\", no rule allows \"{word}\"")?,
            (None, "") => f.write_str("no tree: the sentence is empty")?,
            (None, read) => write!(f, "no tree: the sentence ends too soon, after \"{read}\"")?,
        }
        if !self.expected.is_empty() {
            let mut expected: Vec<String> = self.expected.iter().take(MAX_EXPECTED).cloned().collect();
            if self.expected.len() > MAX_EXPECTED {
                expected.push(format!("{} more", self.expected.len() - MAX_EXPECTED));
            }
            write!(f, "\n  expected next: {}", listed(&expected, "or"))?;
        }
        if !self.constituents.is_empty() {
            f.write_str("\n  largest constituents:")?;
            for (category, words) in &self.constituents {
                write!(f, " [{category} {words}]")?;
            }
        }
        Ok(())
    }
}

/// The tree, and below it each fault with its schemata.
impl fmt::Display for NearMiss {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.analysis.tree().fmt(f)?;
        for fault in &self.faults {
            write!(f, "\n  {fault}")?;
            for culprit in &fault.schemata {
                write!(f, "\n    {culprit}")?;
            }
        }
        Ok(())
    }
}

/// One line, without the places of the schemata.
impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.word.is_empty() {
            write!(f, "at \"{}\", ", self.word)?;
        }
        let from = |number| self.source(Some(number));
        match &self.kind {
            FaultKind::Clash { attribute, values: [one, two] } => {
                let attribute = if attribute.is_empty() { "one value" } else { attribute };
                write!(f, "clash: {attribute} is both {one}{} and {two}{}", from(0), from(1))?;
                if one == two {
                    f.write_str(", which are separate instances")?;
                }
                Ok(())
            }
            FaultKind::Incomplete { predicate, function } => match &self.phrase {
                Some(phrase) => write!(
                    f,
                    "incomplete: '{predicate}' gives its {function} a role, but the {function} \"{phrase}\" has no PRED"
                ),
                None => write!(f, "incomplete: '{predicate}' lacks its {function}"),
            },
            FaultKind::Incoherent { predicate: Some(predicate), function } => {
                write!(f, "incoherent: '{predicate}' does not govern {function}")
            }
            FaultKind::Incoherent { predicate: None, function } => {
                write!(f, "incoherent: no semantic form governs {function}")
            }
            FaultKind::Unmet => {
                f.write_str("unmet constraint")?;
                self.schemata
                    .iter()
                    .take(1)
                    .try_for_each(|culprit| write!(f, ": {}{}", culprit.schema, from(0)))?;
                let each = self.found.iter().map(|Found { designator, value, source }| match value {
                    Some(value) => format!("{designator} is {value}{}", self.source(*source)),
                    None => format!("{designator} has no value"),
                });
                if !self.found.is_empty() {
                    write!(f, "; {}", listed(&each.collect::<Vec<_>>(), "and"))?;
                }
                if self.is_of_agreement() { f.write_str(", so agreement fails") } else { Ok(()) }
            }
            FaultKind::Island { subscript, bounding_node } => write!(
                f,
                "island violation: the controller ⇓[{subscript}] cannot reach its controllee inside the \
                 bounding node {bounding_node}"
            ),
            FaultKind::NoControllee { subscript } => {
                write!(f, "the controller ⇓[{subscript}] finds no controllee ⇑[{subscript}] in its domain")
            }
            FaultKind::NoController { subscript } => {
                write!(f, "the controllee ⇑[{subscript}] has no controller ⇓[{subscript}]")
            }
            FaultKind::Crossing { subscript } => {
                write!(
                    f,
                    "more ⇓[{subscript}] dependencies cross than the grammar's crossing statement allows"
                )
            }
            FaultKind::NoGood { mark } => write!(f, "the optimality mark {mark} is NOGOOD"),
        }
    }
}

impl Fault {
    fn source(&self, schema: Option<usize>) -> String {
        match schema.and_then(|number| self.schemata.get(number)) {
            Some(Culprit { word: Some(word), .. }) => format!(" from \"{word}\""),
            Some(Culprit { category, .. }) if !category.is_empty() => format!(" from the {category} rule"),
            _ => String::new(),
        }
    }

    /// Whether a constraint found nothing but number, person or gender, and another word or rule gave them.
    fn is_of_agreement(&self) -> bool {
        let is_feature = |step: &str| AGREEMENT.iter().any(|start| step.to_uppercase().starts_with(start));
        let site = |number: usize| self.schemata.get(number).map(|culprit| (&culprit.word, &culprit.site));
        !self.found.is_empty()
            && self.found.iter().all(|found| found.designator.split(' ').any(is_feature))
            && self.found.iter().filter_map(|found| found.source).any(|source| site(source) != site(0))
    }
}

impl fmt::Display for Culprit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Culprit { schema, word, category, location, site } = self;
        match word {
            Some(word) => write!(f, "{location}: {schema} in the {category} entry of \"{word}\""),
            None => write!(f, "{location}: {schema} in the {category} rule"),
        }?;
        if site == location { Ok(()) } else { write!(f, " at {site}") }
    }
}

/// `a, b or c`.
fn listed(items: &[String], conjunction: &str) -> String {
    match items {
        [most @ .., last] if !most.is_empty() => format!("{} {conjunction} {last}", most.join(", ")),
        _ => items.concat(),
    }
}
