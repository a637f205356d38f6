//! A grammar's headwords, indexed for lookup.

use super::morphology::Morphology;
use super::short::Short;
use super::spelling::{Difference, Multiwords, ZERO_WIDTH_SPACE, difference, fold, hash, is_space, widen};
use super::symbol::Symbol;
use crate::strings::Strings;
use crate::wire::{Wire, wire};
use hashbrown::HashTable;
use rustc_hash::{FxHashMap, FxHashSet};
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// The headwords that stand for any token, any number, and any token or stem without an entry.
pub const OPEN_CLASSES: [&str; 3] = ["-token", "-number", "-unknown"];

/// Of a larger vocabulary, no word is indexed twice.
const MOST_SHORT: usize = 1 << 16;

/// Whose rules for splitting and looking up words apply.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Conventions {
    /// Other letter case is tried, clitics are split off, and an unknown final stop is dropped.
    #[default]
    Native,
    /// Only punctuation is split off.
    Xle,
}
wire!(enum Conventions { 0 Native, 1 Xle });

/// How the grammar uses a headword.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Uses {
    /// It matches a token: it has a full-form entry, or is a literal in a rule.
    pub token: bool,
    /// It matches a stem or tag from the analyser.
    pub analysed: bool,
}
wire!(struct Uses { token, analysed });

/// What a transducer's symbol of several characters is in an analysis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Named {
    /// Part of a stem, such as `ch`.
    Letter,
    /// With its headword, if that has an entry for tags.
    Tag(Option<u32>),
}

/// All that is needed to find a grammar's words in a sentence.
#[derive(Clone, Debug, Default)]
pub struct Vocabulary {
    /// Every headword and literal, the [`OPEN_CLASSES`] included.
    pub headwords: Strings,
    pub(super) uses: Vec<Uses>,
    pub(super) conventions: Conventions,
    pub(super) morphology: Morphology,
    /// For each of the morphology's names.
    pub(super) named: Vec<Named>,
    /// Whether a zero-width space is a letter here, and parts no words.
    has_zero_width: bool,
    pub(super) any_token: Option<u32>,
    pub(super) any_number: Option<u32>,
    pub(super) any_unknown: Option<u32>,
    pub(super) multiwords: Multiwords,
    /// The headwords that differ from their folded form, each with that form's hash.
    unfolded: HashTable<(u32, u32)>,
    /// The headwords that, typed as they stand, have that reading and take part in no other.
    plain: Vec<bool>,
    /// The short ones among them, each as one number, if they are few enough to stay in the processor's cache.
    pub(super) short: FxHashMap<Short, u32>,
    /// Whether `.`, `?` and `!` are in no headword but their own.
    pub(super) stops_stand_alone: bool,
}

impl Vocabulary {
    /// Indexes the headwords; `uses` has an item for each.
    pub fn new(
        headwords: Strings,
        uses: Vec<Uses>,
        conventions: Conventions,
        morphology: Morphology,
    ) -> Self {
        let [any_token, any_number, any_unknown] = OPEN_CLASSES.map(|class| headwords.find(class));
        let mut vocabulary = Vocabulary {
            headwords,
            uses,
            conventions,
            morphology,
            any_token,
            any_number,
            any_unknown,
            ..Vocabulary::default()
        };
        vocabulary.index();
        vocabulary
    }

    fn index(&mut self) {
        let (mut key, all) = (String::new(), 0..self.headwords.len() as u32);
        self.stops_stand_alone = true;
        for id in all.clone() {
            fold(self.headwords.get(id), &mut key);
            self.stops_stand_alone &= self.headwords.get(id).len() == 1 || !key.contains(['.', '?', '!']);
            self.multiwords.note(&key);
            if key != self.headwords.get(id) {
                let hash = hash(&key);
                self.unfolded.insert_unique(widen(hash), (hash, id), |&(hash, _)| widen(hash));
            }
        }
        self.named = self.classify();
        self.has_zero_width = self.morphology.has(ZERO_WIDTH_SPACE)
            || self.conventions == Conventions::Xle
                && self.headwords.iter().any(|it| it.contains(ZERO_WIDTH_SPACE));
        if self.any_token.is_some() || self.morphology.has_transducers() {
            return;
        }
        let no_multiwords = self.multiwords.beginnings.is_empty();
        let mut alone = |id| {
            fold(self.headwords.get(id), &mut key);
            !key.contains(' ') && !self.multiwords.beginnings.may_have(&key)
        };
        self.plain = all
            .map(|id| self.uses[id as usize].token && !self.is_open(id) && (no_multiwords || alone(id)))
            .collect();
        if self.plain.len() <= MOST_SHORT {
            let plain = (0..).zip(self.headwords.iter()).filter(|&(id, _)| self.plain[id as usize]);
            self.short = plain.filter_map(|(id, word)| Some((Short::new(word.as_bytes())?, id))).collect();
        }
    }

    /// A symbol that is no headword is a letter if it is small, like `ch`, or if an analyser reads it, like `Ch`.
    fn classify(&self) -> Vec<Named> {
        let (morphology, is_letter) = (&self.morphology, |c: char| c.is_alphabetic() || is_combining_mark(c));
        let readers = morphology.parsing.analysers().flat_map(|line| morphology.cascade(line).next());
        let read: FxHashSet<_> = readers.flat_map(|it| it.labels()).map(|label| label.input).collect();
        let class = |(name, number): (&str, u32)| match self.exact(&name.nfc().collect::<String>()) {
            None if name.chars().all(|c| c.is_lowercase() || is_combining_mark(c)) => Named::Letter,
            None if read.contains(&Symbol::named(number)) && name.starts_with(is_letter) => Named::Letter,
            headword => Named::Tag(headword.filter(|&headword| self.uses(headword).analysed)),
        };
        morphology.names.iter().zip(0..).map(class).collect()
    }

    /// How the grammar uses a headword.
    pub fn uses(&self, headword: u32) -> Uses {
        self.uses[headword as usize]
    }

    /// The grammar's tokenizers and analysers.
    pub fn morphology(&self) -> &Morphology {
        &self.morphology
    }

    /// Whether `c` stands between words.
    #[inline]
    pub(super) fn separates(&self, c: char) -> bool {
        is_space(c) && !(self.has_zero_width && c == ZERO_WIDTH_SPACE)
    }

    /// Whether other letter case is tried and clitics are split off. A tokenizer that the grammar
    /// names but does not ship most likely did both.
    pub(super) fn is_lenient(&self) -> bool {
        self.conventions == Conventions::Native || self.morphology.parsing.tokenizer_missing
    }

    /// Whether a token needs no entry of its own.
    pub(super) fn has_guesses(&self) -> bool {
        self.any_token.or(self.any_unknown).is_some()
    }

    pub(super) fn is_open(&self, headword: u32) -> bool {
        [self.any_token, self.any_number, self.any_unknown].contains(&Some(headword))
    }

    /// The headword spelt exactly so.
    pub(super) fn exact(&self, word: &str) -> Option<u32> {
        self.headwords.find(word).filter(|&headword| !self.is_open(headword))
    }

    #[inline]
    pub(super) fn plain(&self, word: &str) -> Option<u32> {
        self.headwords.find(word).filter(|&headword| self.plain.get(headword as usize) == Some(&true))
    }

    /// The plain headword that `word`, a run of ASCII letters, stands for, if it is the only one.
    pub(super) fn plain_in_any_case(&self, word: &str) -> Option<u32> {
        if self.headwords.find(word).is_some() || !self.is_lenient() {
            return self.plain(word);
        }
        let mut buffer = [0; 32];
        let lower = buffer.get_mut(..word.len())?;
        lower.copy_from_slice(word.as_bytes());
        lower.make_ascii_lowercase();
        let lower = str::from_utf8(lower).ok()?;
        self.plain(lower).filter(|_| self.unfolded(lower).next().is_none())
    }

    fn unfolded(&self, key: &str) -> impl Iterator<Item = u32> + use<'_> {
        let hash = hash(key);
        self.unfolded.iter_hash(widen(hash)).filter(move |item| item.0 == hash).map(|item| item.1)
    }

    /// The headwords that differ from `word`, whose folded form is `key`, in just this way.
    pub(super) fn variants<'a>(
        &'a self,
        word: &'a str,
        key: &str,
        wanted: Difference,
    ) -> impl Iterator<Item = u32> + use<'a> {
        self.exact(key)
            .into_iter()
            .chain(self.unfolded(key))
            .filter(move |&headword| difference(word, self.headwords.get(headword)) == wanted)
    }
}

impl Wire for Vocabulary {
    fn put(&self, out: &mut Vec<u8>) {
        self.headwords.put(out);
        self.uses.put(out);
        self.conventions.put(out);
        self.morphology.put(out);
    }

    fn take(input: &mut &[u8]) -> Self {
        Vocabulary::new(Wire::take(input), Wire::take(input), Wire::take(input), Wire::take(input))
    }
}
