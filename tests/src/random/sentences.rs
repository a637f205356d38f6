//! Random sentences: mostly those that the rules derive, with no regard for the schemata.

use super::grammar::*;
use super::rules::WORDS;
use fastrand::Rng;

const SENTENCES: usize = 10;
const LONGEST: usize = 6;

/// The sentences to try on the grammar of `seed`, each as its words.
pub fn sentences(grammar: &Grammar, seed: u64) -> Vec<Vec<Name>> {
    let mut deriver = Deriver { grammar, rng: Rng::with_seed(!seed), words: Vec::new() };
    let mut sentences = vec![(0..deriver.below(4)).map(|_| WORDS[deriver.below(WORDS.len())]).collect()];
    for _ in 0..20 * SENTENCES {
        deriver.words.clear();
        let is_new = deriver.category(START, 0).is_some() && !sentences.contains(&deriver.words);
        // Single words would otherwise crowd out the rest.
        if is_new && sentences.len() < SENTENCES && deriver.below(3) < deriver.words.len().max(1) {
            sentences.push(deriver.words.clone());
        }
    }
    sentences
}

struct Deriver<'g> {
    grammar: &'g Grammar,
    rng: Rng,
    words: Vec<Name>,
}

impl Deriver<'_> {
    fn below(&mut self, bound: usize) -> usize {
        self.rng.u32(..bound as u32) as usize
    }

    fn word(&mut self, word: Name) -> Option<()> {
        self.words.push(word);
        (self.words.len() <= LONGEST).then_some(())
    }

    fn category(&mut self, category: Name, depth: u32) -> Option<()> {
        let rules: Vec<_> = self.grammar.rules.iter().filter(|rule| rule.0 == category).collect();
        let entries: Vec<_> =
            self.grammar.entries.iter().filter(|entry| entry.category == category).collect();
        if depth > 6 || rules.len() + entries.len() == 0 {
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
