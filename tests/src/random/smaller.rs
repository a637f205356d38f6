//! Shrinks a grammar and sentences on which a check fails.

use super::grammar::*;

/// The lists that lack one of `items`, and those in which one is replaced by something `smaller`.
fn lists<T: Clone>(items: &[T], smaller: impl Fn(&T) -> Vec<Vec<T>>) -> Vec<Vec<T>> {
    let with = |index: usize, replacement: &[T]| [&items[..index], replacement, &items[index + 1..]].concat();
    let mut lists: Vec<_> = (0..items.len()).map(|index| with(index, &[])).collect();
    for (index, item) in items.iter().enumerate() {
        lists.extend(smaller(item).iter().map(|replacement| with(index, replacement)));
    }
    lists
}

fn singly<T>(items: impl IntoIterator<Item = T>) -> Vec<Vec<T>> {
    items.into_iter().map(|item| vec![item]).collect()
}

/// Gives the smallest grammar and sentences that can be found on which `fault` reports something, with the report.
pub fn shrink(
    mut grammar: Grammar,
    mut sentences: Vec<Vec<Name>>,
    fault: impl Fn(&Grammar, &[Vec<Name>]) -> Option<String>,
) -> Option<String> {
    let mut report = fault(&grammar, &sentences)?;
    loop {
        let mut shorter = lists(&sentences, |words| singly(lists(words, |_| Vec::new()))).into_iter();
        if let Some(found) = shorter.find_map(|shorter| Some((fault(&grammar, &shorter)?, shorter))) {
            (report, sentences) = found;
        } else if let Some(found) =
            grammar.smaller().into_iter().find_map(|smaller| Some((fault(&smaller, &sentences)?, smaller)))
        {
            (report, grammar) = found;
        } else {
            let sentences: Vec<String> = sentences.iter().map(|words| words.join(" ")).collect();
            return Some(format!("{grammar}on {sentences:?}: {report}"));
        }
    }
}

/// The designators that lack a step, a choice or an off-path constraint.
fn shortened(designator: &Designator) -> Vec<Designator> {
    let paths = |path: &[Step]| {
        lists(path, |step| {
            let plain =
                |arc: &Arc| singly((!arc.off_path.is_empty()).then(|| Arc { off_path: Vec::new(), ..*arc }));
            let arcs = lists(step.arcs(), plain).into_iter().filter(|arcs| !arcs.is_empty());
            singly(arcs.map(match step {
                Step::Star(_) => Step::Star,
                Step::Plus(_) => Step::Plus,
                _ => Step::Either,
            }))
        })
    };
    // The last step says what kind of value this is, so it stays.
    let is_alike =
        |path: &Vec<Step>| path.len() == designator.path.len() || path.last() == designator.path.last();
    let shorter = paths(&designator.path).into_iter().filter(is_alike);
    let mut smaller: Vec<_> = shorter.map(|path| Designator { path, ..designator.clone() }).collect();
    if let Base::Outer(path, inner) = &designator.base {
        let outer = |path| Designator { base: Base::Outer(path, inner.clone()), ..designator.clone() };
        smaller.extend(paths(path).into_iter().filter(|path| !path.is_empty()).map(outer));
    }
    smaller
}

fn conjunctions(schemata: &[Schema]) -> Vec<Vec<Schema>> {
    lists(schemata, |schema| match schema {
        Schema::Or(disjuncts) => {
            let filled =
                |disjunct: &Vec<Schema>| singly(conjunctions(disjunct).into_iter().filter(|d| !d.is_empty()));
            let smaller = lists(disjuncts, filled).into_iter().filter(|disjuncts| disjuncts.len() > 1);
            [disjuncts.clone(), singly(smaller.map(Schema::Or))].concat()
        }
        Schema::Not(inner) => {
            singly(conjunctions(inner).into_iter().filter(|inner| !inner.is_empty()).map(Schema::Not))
        }
        Schema::Conditional(_, then) => vec![vec![(**then).clone()]],
        Schema::Exists(designator) => singly(shortened(designator).into_iter().map(Schema::Exists)),
        Schema::Relation(left, relation, right) => {
            let lefts = shortened(left).into_iter().map(|left| (left, right.clone()));
            let rights = shortened(right).into_iter().map(|right| (left.clone(), right));
            singly(lefts.chain(rights).map(|(left, right)| Schema::Relation(left, *relation, right)))
        }
        _ => Vec::new(),
    })
}

fn rights(right: &Right) -> Vec<Right> {
    let smaller = |parts| lists(parts, |part| singly(rights(part))).into_iter();
    match right {
        Right::Daughter(daughter) => {
            let annotated = conjunctions(&daughter.schemata)
                .into_iter()
                .map(|schemata| Daughter { schemata, ..*daughter });
            let unbounded = daughter.bounding.then(|| Daughter { bounding: false, ..daughter.clone() });
            annotated.chain(unbounded).map(Right::Daughter).collect()
        }
        Right::Sequence(parts) if parts.len() == 1 => parts.clone(),
        Right::Sequence(parts) => smaller(parts).map(Right::Sequence).collect(),
        Right::Union(parts) => parts
            .iter()
            .cloned()
            .chain(smaller(parts).filter(|parts| parts.len() > 1).map(Right::Union))
            .collect(),
        Right::Repeat(inner, least, most) => {
            let repeated =
                rights(inner).into_iter().map(|inner| Right::Repeat(Box::new(inner), *least, *most));
            [(**inner).clone()].into_iter().chain(repeated).collect()
        }
    }
}

impl Grammar {
    /// Each has one rule, entry, daughter, schema or declaration less.
    fn smaller(&self) -> Vec<Grammar> {
        let rules = lists(&self.rules, |(category, right)| {
            singly(rights(right).into_iter().map(|right| (*category, right)))
        });
        let entries = lists(&self.entries, |entry| {
            singly(conjunctions(&entry.schemata).into_iter().map(|schemata| Entry { schemata, ..*entry }))
        });
        let nondistributives = lists(&self.nondistributives, |_| Vec::new());
        let mut smaller: Vec<_> = rules.into_iter().map(|rules| Grammar { rules, ..self.clone() }).collect();
        smaller.extend(entries.into_iter().map(|entries| Grammar { entries, ..self.clone() }));
        smaller.extend(
            nondistributives.into_iter().map(|nondistributives| Grammar { nondistributives, ..self.clone() }),
        );
        smaller.extend((!self.ranking.is_empty()).then(|| Grammar { ranking: Vec::new(), ..self.clone() }));
        smaller
            .extend((!self.discourse.is_empty()).then(|| Grammar { discourse: Vec::new(), ..self.clone() }));
        smaller.extend(self.is_textbook.then(|| Grammar { is_textbook: false, ..self.clone() }));
        smaller.extend(self.governable.is_some().then(|| Grammar { governable: None, ..self.clone() }));
        smaller.extend((self.crossing > 0).then(|| Grammar { crossing: 0, ..self.clone() }));
        smaller
    }
}
