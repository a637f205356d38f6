//! Turns a Rust struct into English and German. The grammars supply case, gender and agreement.

use lfg_runtime::generate::{Builder, Options};
use std::error::Error;

lfg_macros::lfg_grammar!(mod english, file = "../grammars/english.lfg");
lfg_macros::lfg_grammar!(mod german, file = "../grammars/german.lfg");

/// A predicate in English and in German.
type Word = [&'static str; 2];

const MAN: Word = ["MAN", "MANN"];
const CHILD: Word = ["CHILD", "KIND"];
const DOG: Word = ["DOG", "HUND"];
const OLD: Word = ["OLD", "ALT"];
const SMALL: Word = ["SMALL", "KLEIN"];

struct Group {
    kind: Word,
    quality: Word,
    count: u32,
}

struct Sighting {
    watchers: Group,
    seen: Group,
    is_over: bool,
}

impl Sighting {
    fn in_english(&self) -> Result<String, Box<dyn Error>> {
        use english::attribute::{ADJ, CLAUSE, NUM, OBJ, SPEC, SUBJ, TENSE};
        let phrase = |group: &Group| {
            let noun = Builder::pred(group.kind[0]).set(SPEC, "THE").set(NUM, group.number());
            noun.member(ADJ, Builder::pred(group.quality[0]).set("DEGREE", "POSITIVE"))
        };
        let clause =
            Builder::pred("SEE").argument(SUBJ, phrase(&self.watchers)).argument(OBJ, phrase(&self.seen));
        let clause = clause.set(CLAUSE, "DECLARATIVE").set(TENSE, self.tense()).build();
        // With `add_any`, the grammar could add a topic as well.
        let added = ["CASE", "GEND", "HUMAN", "PERS", "VFORM", "VOWEL"];
        let options = added.into_iter().fold(Options::new(), Options::add);
        Ok(english::generate_with(&clause, &options).next().ok_or("no English sentence")??)
    }

    fn in_german(&self) -> Result<String, Box<dyn Error>> {
        use german::attribute::{ADJ, NUM, OBJ, SPEC, SUBJ, TENSE};
        let phrase = |group: &Group| {
            let noun = Builder::pred(group.kind[1]).set(SPEC, "DEF").set(NUM, group.number());
            noun.member(ADJ, Builder::pred(group.quality[1]))
        };
        let clause =
            Builder::pred("SEHEN").argument(SUBJ, phrase(&self.watchers)).argument(OBJ, phrase(&self.seen));
        let clause = clause.set(TENSE, self.tense()).build();
        // The f-structure leaves the order open, so this takes the one with the subject first.
        let mut parser = german::parser();
        for sentence in german::generate_with(&clause, &Options::new().add_any()) {
            let sentence = sentence?;
            let starts_with_subject = |analysis: lfg_runtime::Analysis| {
                let first = analysis.tree().root().daughters().next().and_then(|first| analysis.phi(first));
                first.and_then(|first| first.pred()).is_some_and(|pred| pred.name() == self.watchers.kind[1])
            };
            if parser.parse(&sentence)?.iter().any(starts_with_subject) {
                return Ok(sentence);
            }
        }
        Err("no German sentence".into())
    }

    fn tense(&self) -> &'static str {
        if self.is_over { "PAST" } else { "PRESENT" }
    }
}

impl Group {
    fn number(&self) -> &'static str {
        if self.count == 1 { "SG" } else { "PL" }
    }
}

fn sightings() -> [Sighting; 2] {
    let group = |count, quality, kind| Group { kind, quality, count };
    [
        Sighting { watchers: group(1, OLD, MAN), seen: group(3, SMALL, DOG), is_over: false },
        Sighting { watchers: group(2, SMALL, CHILD), seen: group(1, OLD, DOG), is_over: true },
    ]
}

fn main() -> Result<(), Box<dyn Error>> {
    for sighting in sightings() {
        println!("{}\n{}", sighting.in_english()?, sighting.in_german()?);
    }
    Ok(())
}

#[test]
fn the_words_are_inflected() {
    let said = sightings().map(|sighting| [sighting.in_english().unwrap(), sighting.in_german().unwrap()]);
    assert_eq!(said[0], ["the old man sees the small dogs", "der alte Mann sieht die kleinen Hunde"]);
    assert_eq!(said[1], ["the small children saw the old dog", "die kleinen Kinder sahen den alten Hund"]);
}
