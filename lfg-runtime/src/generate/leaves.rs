//! The words that a sentence may be made of, and the order in which stems and tags may follow each other.

use super::budget::Budget;
use super::table::Table;
use crate::LimitError;
use crate::strings::Strings;
use crate::words::{AddedWords, Morphology, Prefix, Speller};
use rustc_hash::FxHashMap;

/// What a leaf adds to the length of a sentence. Each of its letters adds 1 more.
const WORD: u64 = 1 << 32;
/// The same for a punctuation mark or a clitic.
const ATTACHED: u64 = WORD / 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Role {
    Token,
    /// A stem or tag, and whether it is the first and the last of its word.
    Morpheme {
        first: bool,
        last: bool,
    },
    /// The tag that follows a multiword, and is not spelt.
    MultiwordTag,
    /// Any unknown word at all, since its entry does not use `%stem`.
    Any,
    /// The word of any of the members that are alike in this class, in this use.
    Twin {
        class: u32,
        usage: u32,
        words: u64,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Leaf {
    pub text: u32,
    pub role: Role,
}

/// How far a sentence has got, as far as that decides which leaf may come next.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Position {
    /// 0 between words, 1 before the tag of a multiword, and otherwise 2 more than the number of a prefix.
    pub word: u32,
    /// How many leaves of the guide lie behind.
    pub leaf: u32,
}

impl Position {
    /// The `word` after a stem that could be any, where any tag may follow.
    pub const AFTER_ANY: u32 = u32::MAX;
}

#[derive(Default)]
pub(super) struct Leaves {
    pub texts: Strings,
    pub all: Table<Leaf>,
}

impl Leaves {
    pub fn text(&self, leaf: u32) -> &str {
        self.texts.get(self.all[leaf].text)
    }

    pub fn add(&mut self, text: &str, role: Role) -> u32 {
        self.all.number(Leaf { text: self.texts.intern(text), role })
    }

    /// A leaf that stands for any of a class of leaves that are as long as `model`.
    pub fn stand_in(&mut self, model: u32, class: u32, usage: u32) -> u32 {
        self.add("", Role::Twin { class, usage, words: self.words(model) })
    }

    /// The length without the letters.
    pub fn words(&self, leaf: u32) -> u64 {
        match self.all[leaf].role {
            Role::Morpheme { first: false, .. } | Role::MultiwordTag => 0,
            Role::Morpheme { .. } => WORD,
            Role::Twin { words, .. } => words,
            _ => words(self.text(leaf)),
        }
    }

    pub fn length(&self, leaf: u32) -> u64 {
        self.words(leaf) + self.text(leaf).chars().count().max(1) as u64
    }
}

fn words(token: &str) -> u64 {
    if super::spacing::is_attached(token) { ATTACHED } else { WORD * token.split(' ').count() as u64 }
}

/// Says where a leaf may stand.
pub(super) struct Order<'a> {
    speller: &'a Speller,
    morphology: &'a Morphology,
    /// The labels of the only leaves that are wanted, if one sentence is looked for.
    pub guide: Option<&'a [String]>,
    prefixes: Table<Prefix>,
    steps: FxHashMap<(u32, String), Option<u32>>,
}

impl<'a> Order<'a> {
    pub fn new(speller: &'a Speller, morphology: &'a Morphology, guide: Option<&'a [String]>) -> Self {
        Order { speller, morphology, guide, prefixes: Table::default(), steps: FxHashMap::default() }
    }

    /// Gives `each` the ways, at most four, in which a word can come next: its role, and the position after it.
    pub fn next(
        &mut self,
        at: Position,
        (text, label): (&str, &str),
        analysed: bool,
        budget: &mut Budget,
        each: &mut dyn FnMut(Role, Position),
    ) -> Result<(), LimitError> {
        let leaf = match self.guide {
            Some(guide) if guide.get(at.leaf as usize).is_none_or(|wanted| wanted != label) => return Ok(()),
            Some(_) => at.leaf + 1,
            None => 0,
        };
        let (to, morphology) = (|word| Position { word, leaf }, self.morphology);
        let tags = [&morphology.multiword_tag, &morphology.analysed_multiword_tag];
        match at.word {
            0 if tags[0].is_some() && text.contains(' ') => each(Role::Token, to(1)),
            0 if !analysed || text.contains(' ') => each(Role::Token, to(0)),
            1 if analysed && tags.iter().any(|tag| tag.as_deref() == Some(text)) => {
                each(Role::MultiwordTag, to(0))
            }
            Position::AFTER_ANY if analysed => {
                each(Role::Morpheme { first: false, last: true }, to(0));
                each(Role::Morpheme { first: false, last: false }, at);
            }
            _ => {}
        }
        if analysed
            && !matches!(at.word, 1 | Position::AFTER_ANY)
            && let Some(prefix) = self.after(at.word, text, budget)?
        {
            let first = at.word == 0;
            if self.prefixes[prefix].may_end {
                each(Role::Morpheme { first, last: true }, to(0));
                tags[1].iter().for_each(|_| each(Role::Morpheme { first, last: true }, to(1)));
            }
            each(Role::Morpheme { first, last: false }, to(prefix + 2));
        }
        Ok(())
    }

    fn after(&mut self, word: u32, morpheme: &str, budget: &mut Budget) -> Result<Option<u32>, LimitError> {
        let key = (word, morpheme.to_owned());
        if let Some(&known) = self.steps.get(&key) {
            return Ok(known);
        }
        budget.keep(512)?;
        let next = self.speller.after(
            word.checked_sub(2).map(|prefix| &self.prefixes[prefix]),
            morpheme,
            &budget.limits,
        )?;
        let next = next.map(|next| self.prefixes.number(next));
        self.steps.insert(key, next);
        Ok(next)
    }
}

/// A parser's added words: for each model, the spellings of each stem.
#[derive(Default)]
pub(super) struct Models(pub Vec<(u32, FxHashMap<String, Vec<String>>)>);

impl Models {
    pub fn new(added: &AddedWords) -> Models {
        let mut models: FxHashMap<u32, FxHashMap<String, Vec<String>>> = FxHashMap::default();
        for (spelling, model, stem) in added.iter() {
            models
                .entry(model)
                .or_default()
                .entry(stem.to_owned())
                .or_default()
                .push(spelling.replace('_', " "));
        }
        let mut models: Vec<_> = models.into_iter().collect();
        models.sort_unstable_by_key(|model| model.0);
        Models(models)
    }
}
