//! Every annotated tree of a sentence.

use super::Skip;
use crate::random::*;
use std::collections::{BTreeSet, HashMap};
use std::fmt;
use std::rc::Rc;

pub struct Tree {
    pub category: Name,
    /// An entry is a single word with the entry's schemata.
    pub branches: Vec<Branch>,
}

#[derive(Clone)]
pub struct Branch {
    /// With its default `↑=↓`.
    pub daughter: Rc<Daughter>,
    pub tree: Option<Rc<Tree>>,
}

type Span = (usize, usize);

/// Annotated daughters, each as its number and the span that it covers.
type Daughters = Vec<(usize, Span)>;

struct Lister<'a> {
    grammar: &'a Grammar,
    words: &'a [Name],
    most: usize,
    /// No two are the same.
    daughters: Vec<Rc<Daughter>>,
    strings: HashMap<(Name, Span), BTreeSet<Daughters>>,
    trees: HashMap<(Name, Span, BTreeSet<Name>), Vec<Rc<Tree>>>,
}

pub fn list(grammar: &Grammar, words: &[Name], most: usize) -> Result<Vec<Rc<Tree>>, Skip> {
    let mut lister = Lister {
        grammar,
        words,
        most,
        daughters: Vec::new(),
        strings: HashMap::new(),
        trees: HashMap::new(),
    };
    lister.trees(START, (0, words.len()), BTreeSet::new())
}

impl Lister<'_> {
    /// `above` has the categories of the ancestors with the same span.
    fn trees(
        &mut self,
        category: Name,
        span: Span,
        mut above: BTreeSet<Name>,
    ) -> Result<Vec<Rc<Tree>>, Skip> {
        if !above.insert(category) {
            return Ok(Vec::new());
        }
        if let Some(trees) = self.trees.get(&(category, span, above.clone())) {
            return Ok(trees.clone());
        }
        let mut all = self.entries(category, span);
        for string in self.strings(category, span)? {
            let mut partial = vec![Vec::new()];
            for (daughter, covered) in string {
                let daughter = self.daughters[daughter].clone();
                let below = match daughter.symbol {
                    Symbol::Category(category) => {
                        let above = if covered == span { above.clone() } else { BTreeSet::new() };
                        self.trees(category, covered, above)?.into_iter().map(Some).collect()
                    }
                    _ => vec![None],
                };
                if all.len() + partial.len() * below.len() > self.most {
                    return Err(Skip::TooMany);
                }
                let branches = below.into_iter().map(|tree| [Branch { daughter: daughter.clone(), tree }]);
                partial = branches
                    .flat_map(|last| partial.iter().map(move |first| [&first[..], &last].concat()))
                    .collect();
            }
            all.extend(partial);
        }
        let trees: Vec<_> = all.into_iter().map(|branches| Rc::new(Tree { category, branches })).collect();
        self.trees.insert((category, span, above), trees.clone());
        Ok(trees)
    }

    fn entries(&self, category: Name, (start, end): Span) -> Vec<Vec<Branch>> {
        let entries = &self.grammar.entries;
        let matches = |&(index, entry): &(usize, &Entry)| {
            entry.category == category
                && self.words[start..end] == [entry.word]
                && !entries[..index].contains(entry)
        };
        let branch = |(_, entry): (usize, &Entry)| {
            let word = Daughter::new(Symbol::Literal(entry.word), entry.schemata.clone());
            vec![Branch { daughter: Rc::new(word), tree: None }]
        };
        entries.iter().enumerate().filter(matches).map(branch).collect()
    }

    /// The daughter strings with which the rules for `category` may cover `span`.
    fn strings(&mut self, category: Name, span: Span) -> Result<BTreeSet<Daughters>, Skip> {
        if !self.strings.contains_key(&(category, span)) {
            let mut strings = BTreeSet::new();
            for (_, right) in self.grammar.rules.iter().filter(|rule| rule.0 == category) {
                let all = self.extend(BTreeSet::from([Vec::new()]), right, span)?;
                let may_be_empty = !self.grammar.is_textbook || is_empty_by_e(right);
                let is_whole = |string: &Daughters| {
                    reached(string, span) == span.1 && (may_be_empty || !string.is_empty())
                };
                strings.extend(all.into_iter().filter(is_whole));
            }
            self.strings.insert((category, span), strings);
        }
        Ok(self.strings[&(category, span)].clone())
    }

    /// Each of `strings`, continued by `right` in every way that stays inside `span`.
    fn extend(
        &mut self,
        strings: BTreeSet<Daughters>,
        right: &Right,
        span: Span,
    ) -> Result<BTreeSet<Daughters>, Skip> {
        let mut longer = BTreeSet::new();
        match right {
            Right::Daughter(Daughter { symbol: Symbol::Empty, schemata, .. }) if schemata.is_empty() => {
                return Ok(strings);
            }
            Right::Daughter(daughter) => {
                let number = self.number(daughter);
                for string in strings {
                    let start = reached(&string, span);
                    for end in start..=span.1 {
                        if self.may_cover(daughter.symbol, (start, end), span)? {
                            longer.insert([&string[..], &[(number, (start, end))]].concat());
                        }
                    }
                }
            }
            Right::Sequence(parts) => {
                longer = parts.iter().try_fold(strings, |strings, part| self.extend(strings, part, span))?
            }
            Right::Union(parts) => {
                for part in parts {
                    longer.extend(self.extend(strings.clone(), part, span)?);
                }
            }
            Right::Repeat(inner, least, most) => {
                let mut current = strings;
                for copies in 0..=most.unwrap_or(self.words.len()) {
                    if copies >= *least {
                        longer.extend(current.iter().cloned());
                    }
                    for string in std::mem::take(&mut current) {
                        let start = reached(&string, span);
                        let next = self.extend(BTreeSet::from([string]), inner, span)?;
                        current.extend(
                            next.into_iter().filter(|next| most.is_some() || reached(next, span) > start),
                        );
                    }
                }
            }
        }
        if longer.len() > self.most { Err(Skip::TooMany) } else { Ok(longer) }
    }

    /// A category over the whole of its mother's span is let pass, for its trees are not known yet.
    fn may_cover(&mut self, symbol: Symbol, covered: Span, span: Span) -> Result<bool, Skip> {
        Ok(match symbol {
            Symbol::Empty => covered.0 == covered.1,
            Symbol::Literal(word) => self.words[covered.0..covered.1] == [word],
            Symbol::Category(category) => {
                covered == span || !self.trees(category, covered, BTreeSet::new())?.is_empty()
            }
        })
    }

    fn number(&mut self, daughter: &Daughter) -> usize {
        let daughter = daughter.explicit();
        self.daughters.iter().position(|other| **other == daughter).unwrap_or_else(|| {
            self.daughters.push(Rc::new(daughter));
            self.daughters.len() - 1
        })
    }
}

/// Whether it can be a string of nothing but bare `e`s, at least one.
fn is_empty_by_e(right: &Right) -> bool {
    match right {
        Right::Daughter(daughter) => daughter.symbol == Symbol::Empty && daughter.schemata.is_empty(),
        Right::Sequence(parts) => {
            parts.is_empty() || (parts.iter().any(is_empty_by_e) && parts.iter().all(can_vanish))
        }
        Right::Union(parts) => parts.iter().any(is_empty_by_e),
        Right::Repeat(inner, _, most) => most.is_some() && is_empty_by_e(inner),
    }
}

fn can_vanish(right: &Right) -> bool {
    match right {
        Right::Daughter(_) => is_empty_by_e(right),
        Right::Sequence(parts) => parts.iter().all(can_vanish),
        Right::Union(parts) => parts.iter().any(can_vanish),
        Right::Repeat(inner, least, most) => *least == 0 || (most.is_some() && can_vanish(inner)),
    }
}

fn reached(string: &Daughters, span: Span) -> usize {
    string.last().map_or(span.0, |(_, covered)| covered.1)
}

impl Tree {
    fn is_empty(&self) -> bool {
        self.branches.iter().all(Branch::is_empty)
    }

    /// The branch that covers the first word, and whether empty ones come before it.
    fn corner(&self) -> Option<(&Tree, bool)> {
        let index = self.branches.iter().position(|branch| !branch.is_empty())?;
        Some((self.branches[index].tree.as_deref()?, index > 0))
    }

    pub fn devices(&self) -> Vec<&'static str> {
        let mut devices = Vec::from_iter(self.is_empty().then_some("empty phrase"));
        let corners = std::iter::successors(self.corner(), |(tree, hidden)| {
            tree.corner().map(|(below, also_hidden)| (below, *hidden || also_hidden))
        });
        match corners.enumerate().find(|(_, (tree, _))| tree.category == self.category) {
            Some((_, (_, true))) => devices.push("hidden left recursion"),
            Some((0, _)) => devices.push("direct left recursion"),
            Some(_) => devices.push("indirect left recursion"),
            None => {}
        }
        devices.extend(self.branches.iter().flat_map(|branch| &branch.tree).flat_map(|tree| tree.devices()));
        devices
    }
}

impl Branch {
    fn is_empty(&self) -> bool {
        self.tree.as_ref().map_or(self.daughter.symbol == Symbol::Empty, |tree| tree.is_empty())
    }
}

impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({}", self.category)?;
        for branch in &self.branches {
            match (&branch.tree, branch.daughter.symbol) {
                (Some(tree), _) => write!(f, " {tree}")?,
                (None, Symbol::Literal(word)) => write!(f, " {word}")?,
                (None, _) => {}
            }
        }
        f.write_str(")")
    }
}
