//! Statements about one analysis, keyed by places in the sentence so that analyses can be compared.

use lfg_runtime::{Analysis, Form, Node, Value};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::hash_map::Entry;
use std::collections::{BTreeMap, VecDeque};
use std::ops::Range;

/// The longest path of attributes that is sought between a phrase and its mother, or a form and its argument.
const MAX_PATH: usize = 4;
/// A longer path to a value is written without its middle.
const MAX_STEPS: usize = 8;
/// A longer stretch of the sentence is quoted without its middle.
const MAX_QUOTED_WORDS: usize = 7;

/// What a statement is about; the most telling kind is first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    Category,
    Coordination,
    Attachment,
    Predicate,
    Sharing,
    Feature,
    /// That a value is there, and is first met at this place.
    Presence,
    Branch,
    Marks,
}

/// A kind, the byte at which its word starts, and what else tells it from others of that word.
pub(super) type Topic = (Kind, usize, String);

pub(super) struct Fact {
    pub subject: String,
    /// Analyses agree if they have the same key.
    pub key: String,
    pub claim: String,
    /// For an attachment: the category that attaches, and the claim as a bracketing, which is clearer when
    /// the analyses do not even agree on that.
    pub phrase: Option<(String, String)>,
}

impl Fact {
    fn new(subject: String, claim: String) -> Fact {
        Fact { subject, key: claim.clone(), claim, phrase: None }
    }
}

pub(super) fn of(analysis: &Analysis) -> BTreeMap<Topic, Fact> {
    let mut facts = Facts { analysis, all: BTreeMap::new() };
    facts.tree();
    facts.fstructure();
    if analysis.marks().len() > 0 {
        let mut marks: Vec<&str> = analysis.marks().collect();
        marks.sort_unstable();
        facts.add((Kind::Marks, 0, ""), Fact::new("the optimality marks".into(), marks.join(" ")));
    }
    facts.all
}

struct Facts<'a> {
    analysis: &'a Analysis,
    all: BTreeMap<Topic, Fact>,
}

/// A structure, by the words that it belongs to and the path from them.
#[derive(Clone)]
struct Address<'a> {
    span: Range<usize>,
    /// A phrase's category, where no word maps to the structure.
    category: &'a str,
    steps: Vec<String>,
}

impl Address<'_> {
    fn then(&self, step: String) -> Self {
        let mut next = self.clone();
        if next.steps.len() == MAX_STEPS {
            next.steps.splice(2..4, ["…".into()]);
        }
        next.steps.push(step);
        next
    }

    /// Unlike the words, which may be repeated, this is the same only for the same place.
    fn key(&self) -> String {
        format!("{} {} {}", self.span.start, self.category, self.steps.join(" "))
    }
}

impl<'a> Facts<'a> {
    /// Further claims on one topic, such as the tags of one word, lengthen the first.
    fn add(&mut self, (kind, start, path): (Kind, usize, &str), fact: Fact) {
        let longer = |first: &mut Fact| {
            first.key.extend([" ", &fact.key]);
            first.claim.extend([" ", &fact.claim]);
        };
        self.all.entry((kind, start, path.into())).and_modify(longer).or_insert(fact);
    }

    fn words(&self, span: Range<usize>) -> String {
        let words: Vec<&str> =
            self.analysis.sentence().get(span).unwrap_or_default().split_whitespace().collect();
        match words.len() {
            ..=MAX_QUOTED_WORDS => words.join(" "),
            count => format!("{} … {}", words[..3].join(" "), words[count - 3..].join(" ")),
        }
    }

    fn quote(&self, span: Range<usize>) -> String {
        format!("\"{}\"", self.words(span))
    }

    fn tree(&mut self) {
        for mother in self.analysis.tree().nodes().filter(|node| !node.is_word()) {
            let start = mother.span().start;
            let gap = if mother.span().is_empty() { " (empty)" } else { "" };
            let place = format!("the categories that start at {}", self.next_word(start));
            self.add((Kind::Branch, start, ""), Fact::new(place, format!("{}{gap}", mother.label())));
            self.coordination(mother);
            let daughters: Vec<Node> =
                mother.daughters().filter(|daughter| !daughter.span().is_empty()).collect();
            let bracketing = self.bracketing(mother, &daughters);
            for &daughter in &daughters {
                let (at, words) = (daughter.span().start, self.quote(daughter.span()));
                if daughter.is_word() {
                    let role = if mother.daughters().len() == 1 { "category" } else { "a literal in" };
                    self.add(
                        (Kind::Category, at, ""),
                        Fact::new(words, format!("{role} {}", mother.label())),
                    );
                } else if at > start {
                    // Each word but the first starts one highest node, and these fix the bracketing.
                    let (category, host, function) =
                        (daughter.label(), mother.label(), self.function(mother, daughter));
                    let claim =
                        format!("{category} in the {host} that starts {}{function}", self.quote(start..at));
                    let phrase =
                        bracketing.clone().map(|bracketing| (category.into(), bracketing + &function));
                    let key = format!("{start} {claim}");
                    self.add((Kind::Attachment, at, ""), Fact { subject: words, key, claim, phrase });
                }
            }
        }
    }

    /// `[VP saw [NP the man]]`, unless the daughters are too many to take in.
    fn bracketing(&self, mother: Node, daughters: &[Node]) -> Option<String> {
        let part = |daughter: &Node| match daughter.is_word() || daughter.daughters().all(Node::is_word) {
            true => self.words(daughter.span()),
            false => format!("[{} {}]", daughter.label(), self.words(daughter.span())),
        };
        let parts = || daughters.iter().map(part).collect::<Vec<_>>().join(" ");
        (daughters.len() <= MAX_QUOTED_WORDS).then(|| format!("[{} {}]", mother.label(), parts()))
    }

    /// How far a coordination reaches to the left of its last conjunct. Its reach to the right is a matter
    /// of attachment.
    fn coordination(&mut self, mother: Node) {
        let members: FxHashSet<Value> =
            self.analysis.phi(mother).into_iter().flat_map(Value::members).collect();
        let is_conjunct =
            |node: &Node| self.analysis.phi(*node).is_some_and(|value| members.contains(&value));
        let spans: Vec<Range<usize>> = mother.daughters().filter(is_conjunct).map(Node::span).collect();
        let [.., before, last] = &spans[..] else { return };
        let subject = match self.words(before.end..last.start) {
            conjunction if conjunction.is_empty() => {
                format!("what {} is joined to", self.next_word(last.start))
            }
            conjunction => format!("what \"{conjunction}\" joins"),
        };
        let (mut claim, mut end) = (String::new(), spans[0].start);
        for span in &spans {
            claim += &format!(" {} [{}]", self.words(end..span.start), self.words(span.clone()));
            end = span.end;
        }
        let mut claim = claim.split_whitespace().collect::<Vec<_>>().join(" ");
        let shared = self.words(mother.span().start..spans[0].start);
        if !shared.is_empty() {
            claim += &format!(", with \"{shared}\" before {}", if spans.len() == 2 { "both" } else { "all" });
        }
        let key = format!("{} {:?}", mother.span().start, &spans[..spans.len() - 1]);
        self.add((Kind::Coordination, last.start, ""), Fact { subject, key, claim, phrase: None });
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

    /// Names each structure by the words that map to it, or by a path from such a structure. What these do
    /// not lead to is named by its phrase.
    fn fstructure(&mut self) {
        let analysis = self.analysis;
        let (mut addresses, mut lexical) = (FxHashMap::<Value, Address>::default(), Vec::new());
        for node in analysis.tree().nodes() {
            let word = node.daughters().find(|daughter| daughter.is_word());
            let Some((value, word)) = analysis.phi(node).zip(word) else { continue };
            let Address { span, .. } = addresses.entry(value).or_insert_with(|| {
                lexical.push(value);
                Address { span: word.span(), category: "", steps: Vec::new() }
            });
            *span = span.start.min(word.span().start)..span.end.max(word.span().end);
        }
        self.explore(lexical.into(), &mut addresses);
        let phrases = analysis.tree().nodes().flat_map(|node| {
            let values = analysis.phi(node).into_iter().chain(analysis.projections(node));
            values.map(move |value| {
                (value, Address { span: node.span(), category: node.label(), steps: Vec::new() })
            })
        });
        for (value, address) in phrases {
            if let Entry::Vacant(entry) = addresses.entry(value) {
                entry.insert(address);
                self.explore([value].into(), &mut addresses);
            }
        }
    }

    /// States what the structures have, and gives an address to each value that they lead to.
    fn explore(&mut self, mut queue: VecDeque<Value<'a>>, addresses: &mut FxHashMap<Value<'a>, Address<'a>>) {
        while let Some(value) = queue.pop_front() {
            let holder = addresses[&value].clone();
            for (step, part) in steps(value) {
                let address = holder.then(step);
                let subject = self.named(&address);
                let rest = format!("{} {}", address.category, address.steps.join(" "));
                let topic = |kind| (kind, address.span.start, rest.as_str());
                if let Some(atom) = part.atom() {
                    self.add(topic(Kind::Feature), Fact::new(subject, atom.into()));
                    continue;
                }
                if let Some(form) = part.form() {
                    // A form further in may differ only because what holds it is shared.
                    let kind = if holder.steps.is_empty() { Kind::Predicate } else { Kind::Feature };
                    self.add(topic(kind), Fact::new(subject.clone(), frame(value, form)));
                }
                match addresses.get(&part) {
                    Some(known) => {
                        let shared = if known.steps.is_empty() { "" } else { "shared with " };
                        let claim = format!("{shared}{}", self.named(known));
                        self.add(
                            topic(Kind::Sharing),
                            Fact { key: known.key(), ..Fact::new(subject, claim) },
                        );
                    }
                    None => {
                        self.add(topic(Kind::Presence), Fact::new(subject, "a value of its own".into()));
                        addresses.insert(part, address);
                        queue.push_back(part);
                    }
                }
            }
        }
    }

    fn named(&self, Address { span, category, steps }: &Address) -> String {
        let words = self.quote(span.clone());
        let owner = if category.is_empty() { words } else { format!("the {category} {words}") };
        if steps.is_empty() { owner } else { format!("{} of {owner}", steps.join(" ")) }
    }
}

/// What a value leads to: attributes, members, and the forms inside a complex predicate.
fn steps(value: Value<'_>) -> impl Iterator<Item = (String, Value<'_>)> {
    let arguments = value.form().into_iter().flat_map(|form| form.arguments().zip(1..));
    let inner = arguments.filter_map(|(slot, place)| {
        Some((format!("ARG{place}"), slot.filter(|part| part.form().is_some())?))
    });
    let members = value.members().map(|member| ("member".into(), member));
    value.attributes().map(|(name, part)| (name.into(), part)).chain(members).chain(inner)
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
    let mut seen = FxHashSet::default();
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
