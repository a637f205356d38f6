//! Seeded random grammars and sentences. The build script uses this module too, so it needs nothing else.

mod clauses;
mod constructions;
mod designators;
mod dice;
mod grammar;
mod print;
mod rules;
mod schemata;
mod sentences;
mod smaller;
mod variants;

pub use dice::{Device, devices};
pub use grammar::*;
pub use sentences::sentences;
pub use smaller::shrink;

use dice::{Dice, FEATURES, MARKS};

/// How many grammars, from seed 0 on, are compiled to Rust as well as interpreted.
pub const COMPILED: u64 = 24;

/// The grammar that `seed` stands for.
pub fn grammar(seed: u64) -> Grammar {
    let dice = &mut Dice::new(seed);
    let mut grammar = if dice.has(Device::Clauses) { clauses::grammar(dice) } else { rules::grammar(dice) };
    grammar.is_textbook = dice.has(Device::Textbook);
    if dice.has(Device::Coordination) {
        let attributes = FEATURES.into_iter().chain(["COMP", "MOD", "TOPIC"]);
        let mut more: Vec<_> =
            attributes.filter(|name| dice.chance(15) && !grammar.nondistributives.contains(name)).collect();
        grammar.nondistributives.append(&mut more);
    }
    if dice.has(Device::Marks) {
        grammar.ranking = ranking(dice);
    }
    if dice.has(Device::Forms) && dice.has(Device::Twins) {
        for twin in ["y", "z"] {
            let word = dice.pick(&Vec::from_iter(&grammar.entries)).word;
            let own = grammar.entries.iter().filter(|entry| entry.word == word);
            let twins: Vec<_> = own.map(|entry| renamed(entry, twin, dice.pick(&["P", "Q", "R"]))).collect();
            grammar.entries.extend(twins);
        }
    }
    grammar
}

fn ranking(dice: &mut Dice) -> Vec<Rank> {
    let (mut ranking, mut marks) = (Vec::new(), MARKS.to_vec());
    for keyword in [Rank::Neutral, Rank::NoGood, Rank::StopPoint, Rank::StopPoint] {
        if marks.len() > 1 && dice.chance(25) {
            ranking.extend([Rank::Dispreferred(Vec::from_iter(marks.pop())), keyword]);
        }
    }
    while let Some(mark) = marks.pop() {
        ranking.extend(match dice.pick(&[0, 0, 1, 2, 3, 4]) {
            0 => Some(Rank::Dispreferred(vec![mark])),
            1 => Some(Rank::Dispreferred([mark].into_iter().chain(marks.pop()).collect())),
            2 => Some(Rank::Preferred(mark)),
            3 => Some(Rank::Ungrammatical(mark)),
            _ => None,
        });
    }
    ranking
}

/// The entry for another word, with another name for its predicate.
fn renamed(entry: &Entry, word: Name, name: Name) -> Entry {
    let mut entry = Entry { word, ..entry.clone() };
    for schema in &mut entry.schemata {
        if let Schema::Relation(_, Relation::Define, Designator { base: Base::Form(form), .. }) = schema {
            form.name = name;
        }
    }
    entry
}
