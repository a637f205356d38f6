//! Statements about one analysis, keyed by places in the sentence so that analyses can be compared.

use lfg_runtime::{Analysis, Form, Node, Value};
use rustc_hash::FxHashMap;
use std::collections::{BTreeMap, VecDeque};
use std::ops::Range;

/// The longest path of attributes that a statement spells out.
const MAX_PATH: usize = 4;
/// A longer stretch of the sentence is quoted without its middle.
const MAX_QUOTED_WORDS: usize = 7;

/// What a statement is about; the most telling kind is first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    Category,
    Attachment,
    Predicate,
    Feature,
    Branch,
    Marks,
}

/// A kind, the byte at which its word starts, and a path of attributes.
pub(super) type Topic = (Kind, usize, String);

pub(super) struct Fact {
    pub subject: String,
    pub claim: String,
}

pub(super) fn of(analysis: &Analysis) -> BTreeMap<Topic, Fact> {
    let mut facts = Facts { analysis, all: BTreeMap::new() };
    facts.tree();
    facts.fstructure();
    if analysis.marks().len() > 0 {
        let mut marks: Vec<&str> = analysis.marks().collect();
        marks.sort_unstable();
        facts.add((Kind::Marks, 0, ""), "the optimality marks".into(), marks.join(" "));
    }
    facts.all
}

struct Facts<'a> {
    analysis: &'a Analysis,
    all: BTreeMap<Topic, Fact>,
}

impl Facts<'_> {
    /// Further claims on one topic, such as the tags of one word, lengthen the first.
    fn add(&mut self, (kind, start, path): (Kind, usize, &str), subject: String, claim: String) {
        let longer = |fact: &mut Fact| fact.claim += &format!(" {claim}");
        self.all.entry((kind, start, path.into())).and_modify(longer).or_insert(Fact { subject, claim });
    }

    fn quote(&self, span: Range<usize>) -> String {
        let words: Vec<&str> =
            self.analysis.sentence().get(span).unwrap_or_default().split_whitespace().collect();
        match words.len() {
            ..=MAX_QUOTED_WORDS => format!("\"{}\"", words.join(" ")),
            count => format!("\"{} … {}\"", words[..3].join(" "), words[count - 3..].join(" ")),
        }
    }

    fn tree(&mut self) {
        for mother in self.analysis.tree().nodes().filter(|node| !node.is_word()) {
            let start = mother.span().start;
            let gap = if mother.span().is_empty() { " (empty)" } else { "" };
            let place = format!("the categories that start at {}", self.next_word(start));
            self.add((Kind::Branch, start, ""), place, format!("{}{gap}", mother.label()));
            for daughter in mother.daughters().filter(|daughter| !daughter.span().is_empty()) {
                let (at, words) = (daughter.span().start, self.quote(daughter.span()));
                if daughter.is_word() {
                    let role = if mother.daughters().len() == 1 { "category" } else { "a literal in" };
                    self.add((Kind::Category, at, ""), words, format!("{role} {}", mother.label()));
                } else if at > start {
                    // Each word but the first starts one highest node, and these fix the bracketing.
                    let (category, host) = (daughter.label(), mother.label());
                    let claim = format!("{category} in the {host} that starts {}", self.quote(start..at));
                    self.add((Kind::Attachment, at, ""), words, claim + &self.function(mother, daughter));
                }
            }
        }
    }

    fn next_word(&self, start: usize) -> String {
        let word = self.analysis.sentence().get(start..).and_then(|rest| rest.split_whitespace().next());
        word.map_or("the end".into(), |word| format!("\"{word}\""))
    }

    fn function(&self, mother: Node, daughter: Node) -> String {
        let Some((up, down)) = self.analysis.phi(mother).zip(self.analysis.phi(daughter)) else {
            return String::new();
        };
        // What is said of a coordination is found on its members.
        let holder = [up].into_iter().chain(up.members().take(1));
        match (holder.filter(|_| up != down).find_map(|holder| path(holder, down)), up.pred()) {
            (None, _) => String::new(),
            (Some(path), _) if path.is_empty() => ", as a member".into(),
            (Some(path), Some(pred)) => format!(", as {path} of '{}'", pred.name()),
            (Some(path), None) => format!(", as {path}"),
        }
    }

    /// Names each structure by the first word that maps to it, or by a path from such a structure.
    fn fstructure(&mut self) {
        let mut words: FxHashMap<Value, Range<usize>> = FxHashMap::default();
        let mut queue = VecDeque::new();
        for node in self.analysis.tree().nodes() {
            let word = node.daughters().find(|daughter| daughter.is_word());
            let Some((value, word)) = self.analysis.phi(node).zip(word) else { continue };
            let span = words.entry(value).or_insert_with(|| {
                queue.push_back((value, value, Vec::new()));
                word.span()
            });
            *span = span.start.min(word.span().start)..span.end.max(word.span().end);
        }
        while let Some((anchor, value, steps)) = queue.pop_front() {
            let members = value.members().map(|member| ("member", member));
            for (name, part) in value.attributes().chain(members) {
                let steps = [&steps[..], &[name]].concat();
                let (kind, claim) = match (part.atom(), part.form(), words.get(&part)) {
                    (Some(atom), ..) => (Kind::Feature, atom.into()),
                    (_, Some(form), _) => (Kind::Predicate, frame(value, form)),
                    (.., Some(span)) => (Kind::Feature, self.quote(span.clone())),
                    _ => {
                        queue.extend((steps.len() < MAX_PATH).then_some((anchor, part, steps)));
                        continue;
                    }
                };
                let (span, path) = (words[&anchor].clone(), steps.join(" "));
                self.add((kind, span.start, &path), format!("{path} of {}", self.quote(span)), claim);
            }
        }
    }
}

/// A semantic form with its functions, and no tags, which would differ between analyses for no reason.
fn frame<'a>(holder: Value<'a>, form: Form<'a>) -> String {
    let name =
        |slot: Option<Value<'a>>| slot.map_or("NULL".into(), |part| path(holder, part).unwrap_or("…".into()));
    let inside: Vec<String> = form.arguments().map(name).collect();
    let outside: Vec<String> = form.nonthematic().map(name).collect();
    if inside.is_empty() && outside.is_empty() {
        return format!("'{}'", form.name());
    }
    format!("'{}<{}>{}'", form.name(), inside.join(", "), outside.join(", "))
}

/// The function, or else a shortest path, from one value to another; a step into a set has no name.
fn path<'a>(from: Value<'a>, to: Value<'a>) -> Option<String> {
    if let Some(function) = from.function_of(to) {
        return Some(function);
    }
    let mut seen = rustc_hash::FxHashSet::default();
    let mut queue = VecDeque::from([(from, Vec::new())]);
    while let Some((value, steps)) = queue.pop_front() {
        for (name, part) in value.attributes().chain(value.members().map(|member| ("", member))) {
            let steps = [&steps[..], &[name]].concat();
            if part == to {
                return Some(steps.into_iter().filter(|step| !step.is_empty()).collect::<Vec<_>>().join(" "));
            }
            if steps.len() < MAX_PATH && seen.insert(part) {
                queue.push_back((part, steps));
            }
        }
    }
    None
}
