//! The numbers that an analysis's values, semantic forms and nodes have in a Prolog term.

use lfg_runtime::{Analysis, Node, Value};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::VecDeque;
use std::hash::Hash;

pub(super) struct Numbers {
    /// By [`Value::id`].
    pub values: Vec<usize>,
    /// By the instances of the semantic forms.
    pub instances: FxHashMap<usize, usize>,
    /// By [`Node::id`].
    pub nodes: Vec<usize>,
    /// The nodes that the tree lacks, by their mother and a place among her daughters: see [`parts`].
    pub parts: FxHashMap<(usize, usize), usize>,
    /// The variable from which the root's optimality marks hang, and their set.
    pub marks: [usize; 2],
}

/// XLE's trees are binary, so a partial node holds the daughters up to each but the last. A gap has a leaf.
fn parts(analysis: &Analysis) -> impl Iterator<Item = (Node<'_>, usize)> {
    let phrases = analysis.tree().nodes().filter(|node| !node.is_word());
    phrases.flat_map(|node| {
        (0..node.daughters().len().checked_sub(1).unwrap_or(1)).map(move |place| (node, place))
    })
}

impl Numbers {
    /// The analysis's own.
    pub fn own(analysis: &Analysis) -> Numbers {
        let (values, nodes) = (analysis.fstructure().values().len(), analysis.tree().nodes().len());
        let forms = analysis.fstructure().values().filter_map(Value::form);
        Numbers {
            values: (0..values).collect(),
            instances: forms.map(|form| (form.instance(), form.instance())).collect(),
            nodes: (1..=nodes).collect(),
            parts: parts(analysis).map(|(node, place)| (node.id(), place)).zip(nodes + 1..).collect(),
            marks: [values, values + 1],
        }
    }
}

/// What tells a value from the others in every analysis of a sentence.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Place {
    Root,
    /// Where the first word starts that maps to it.
    Word(usize),
    /// An attribute of the value with this number, or a member if it has no name.
    Below(usize, String),
    Marks,
    /// Nothing leads to it.
    Loose,
}

/// Numbers keys in order of arrival. A key that recurs within one analysis gets a further number.
struct Keys<K> {
    numbers: FxHashMap<K, Vec<usize>>,
    count: usize,
    used: FxHashMap<K, usize>,
}

impl<K> Default for Keys<K> {
    fn default() -> Self {
        Keys { numbers: FxHashMap::default(), count: 0, used: FxHashMap::default() }
    }
}

impl<K: Clone + Eq + Hash> Keys<K> {
    fn number(&mut self, key: K) -> usize {
        let used = self.used.entry(key.clone()).or_default();
        let numbers = self.numbers.entry(key).or_default();
        if *used == numbers.len() {
            numbers.push(self.count);
            self.count += 1;
        }
        *used += 1;
        numbers[*used - 1]
    }
}

/// Gives what the analyses of a sentence have in common the same numbers, so that they share its facts.
#[derive(Default)]
pub(super) struct Shared {
    values: Keys<Place>,
    /// By where the word starts that the form belongs to, and its name.
    instances: Keys<(usize, String)>,
    /// By whether it is partial, its label and its bytes.
    nodes: Keys<(bool, String, usize, usize)>,
}

impl Shared {
    pub fn fresh_variable(&mut self) -> usize {
        self.values.count += 1;
        self.values.count - 1
    }

    pub fn numbers(&mut self, analysis: &Analysis) -> Numbers {
        self.values.used.clear();
        self.instances.used.clear();
        self.nodes.used.clear();
        let (values, instances) = self.values(analysis);
        let marks = [(); 2].map(|()| self.values.number(Place::Marks));
        let mut number = |is_partial, node: Node, end| {
            self.nodes.number((is_partial, node.label().to_owned(), node.span().start, end)) + 1
        };
        let nodes = analysis.tree().nodes().map(|node| number(false, node, node.span().end)).collect();
        let part = |(node, place): (Node, usize)| {
            ((node.id(), place), number(true, node, node.daughters().nth(place).unwrap_or(node).span().end))
        };
        Numbers { values, instances, nodes, parts: parts(analysis).map(part).collect(), marks }
    }

    fn values(&mut self, analysis: &Analysis) -> (Vec<usize>, FxHashMap<usize, usize>) {
        let fstructure = analysis.fstructure();
        let words = analysis.tree().nodes().filter(|node| node.daughters().any(Node::is_word));
        let words: Vec<_> = words.filter_map(|node| Some((analysis.phi(node)?, node.span().start))).collect();
        let root_start = words.iter().find(|(value, _)| *value == fstructure.root()).map_or(0, |word| word.1);
        let mut queue = VecDeque::from([(fstructure.root(), Place::Root, root_start)]);
        queue.extend(words.into_iter().map(|(value, start)| (value, Place::Word(start), start)));
        let (mut numbers, mut forms, mut seen) =
            (vec![0; fstructure.values().len()], Vec::new(), FxHashSet::default());
        let mut others = fstructure.values().map(|value| (value, Place::Loose, usize::MAX));
        while let Some((value, place, start)) = queue.pop_front().or_else(|| others.next()) {
            if !seen.insert(value.id()) {
                continue;
            }
            let number = self.values.number(place);
            numbers[value.id()] = number;
            forms.extend(value.form().map(|form| (start, form.name(), form.instance())));
            let below = value.attributes().chain(value.members().map(|member| ("", member)));
            queue.extend(below.map(|(name, part)| (part, Place::Below(number, name.to_owned()), start)));
        }
        forms.sort_unstable();
        let mut instances = FxHashMap::default();
        for (start, name, instance) in forms {
            instances.entry(instance).or_insert_with(|| self.instances.number((start, name.to_owned())) + 1);
        }
        (numbers, instances)
    }
}
