//! Random sentences: mostly those that the rules derive, with no regard for the schemata.

use super::grammar::*;
use fastrand::Rng;

const SENTENCES: usize = 10;
const LONGEST: usize = 6;

/// The sentences to try on the grammar of `seed`, each as its words. Where there is a choice, those that
/// are `promising` are preferred.
pub fn sentences(grammar: &Grammar, seed: u64, promising: impl Fn(&[Name]) -> bool) -> Vec<Vec<Name>> {
    let mut deriver = Deriver { grammar, rng: Rng::with_seed(!seed), words: Vec::new(), wanted: None };
    let entries = &grammar.entries;
    let mut sentences =
        vec![(0..deriver.below(4)).map(|_| entries[deriver.below(entries.len())].word).collect()];
    for index in 1..SENTENCES {
        // A grammar's special constructions come last, and most sentences must use one of them.
        let wanted = grammar.rules.iter().rev().take(4).nth(index % 5);
        let derived = (0..120).filter_map(|attempt| deriver.sentence(wanted.filter(|_| attempt < 80)));
        let mut new = derived.filter(|words| !sentences.contains(words)).take(1 + index % 3 * 2);
        let first = new.next();
        let chosen = first.iter().cloned().chain(new).find(|words| promising(words));
        sentences.extend(chosen.or(first));
    }
    sentences
}

struct Deriver<'g> {
    grammar: &'g Grammar,
    rng: Rng,
    words: Vec<Name>,
    /// A rule that has yet to be used.
    wanted: Option<&'g (Name, Right)>,
}

impl<'g> Deriver<'g> {
    fn sentence(&mut self, wanted: Option<&'g (Name, Right)>) -> Option<Vec<Name>> {
        (self.words, self.wanted) = (Vec::new(), wanted);
        self.category(START, 0)?;
        // Single words would otherwise crowd out the rest.
        (self.wanted.is_none() && self.below(3) < self.words.len().max(1)).then(|| self.words.clone())
    }

    fn below(&mut self, bound: usize) -> usize {
        self.rng.u32(..bound as u32) as usize
    }

    fn word(&mut self, word: Name) -> Option<()> {
        self.words.push(word);
        (self.words.len() <= LONGEST).then_some(())
    }

    fn category(&mut self, category: Name, depth: u32) -> Option<()> {
        if let Some((_, right)) = self.wanted.take_if(|rule| rule.0 == category && self.rng.bool()) {
            return self.right(right, depth + 1);
        }
        let rules: Vec<_> = self.grammar.rules.iter().filter(|rule| rule.0 == category).collect();
        let entries: Vec<_> =
            self.grammar.entries.iter().filter(|entry| entry.category == category).collect();
        if depth > 7 || rules.len() + entries.len() == 0 {
            return None;
        }
        let choice = self.below(rules.len() + entries.len());
        match rules.get(choice) {
            Some((_, right)) => self.right(right, depth + 1),
            None => self.word(entries[choice - rules.len()].word),
        }
    }

    fn right(&mut self, right: &Right, depth: u32) -> Option<()> {
        match right {
            Right::Daughter(daughter) => match daughter.symbol {
                Symbol::Category(category) => self.category(category, depth),
                Symbol::Literal(word) => self.word(word),
                Symbol::Empty => Some(()),
            },
            Right::Sequence(parts) => parts.iter().try_for_each(|part| self.right(part, depth)),
            Right::Union(parts) => {
                let part = &parts[self.below(parts.len())];
                self.right(part, depth)
            }
            Right::Repeat(inner, least, most) => {
                let copies = least + self.below(most.unwrap_or(3) - least + 1);
                (0..copies).try_for_each(|_| self.right(inner, depth))
            }
        }
    }
}
