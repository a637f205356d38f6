//! Which spellings count as the same, and which characters are punctuation.

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;
use unicode_normalization::char::{canonical_combining_class, is_combining_mark};
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

pub(super) const ZERO_WIDTH_SPACE: char = '\u{200b}';

/// Byte-order marks, soft hyphens and marks of direction, which come along with pasted text.
pub(super) fn is_invisible(c: char) -> bool {
    matches!(c, '\u{feff}' | '\u{ad}' | '\u{2060}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}')
}

pub(super) fn is_space(c: char) -> bool {
    c.is_whitespace() || c == ZERO_WIDTH_SPACE
}

/// Whether nothing before `c` can compose with it.
pub(super) fn starts_letter(c: char) -> bool {
    canonical_combining_class(c) == 0
        && is_nfc_quick(std::iter::once(c)) == IsNormalized::Yes
        && !is_invisible(c)
}

/// Symbols count too, so that `$5` and `10%` are split.
pub(super) fn is_punctuation(c: char) -> bool {
    if c.is_ascii() {
        return c.is_ascii_punctuation() && c != '_';
    }
    !(c.is_alphanumeric() || is_combining_mark(c) || matches!(c, '\u{200c}' | '\u{200d}'))
}

/// The marks that end a sentence, script by script.
pub(super) fn is_stop(c: char) -> bool {
    const STOPS: &str = concat!(
        "…‼‽⁇⁈⁉⸮。．｡？！﹒﹖﹗",
        // Armenian, Hebrew, Arabic, Syriac and N'Ko
        "\u{589}\u{5c3}\u{61f}\u{6d4}\u{700}\u{701}\u{702}\u{7f9}",
        // The dandas of India and their kin, from Tibet to Java
        "।॥།༎၊။។៕๚๛᜵᜶᥄᥅᪨᪩᭞᭟᰻᰼᱾᱿꡶꡷꣎꣏꤯꧈꧉꩝꩞꩟꫰꫱꯫",
        // Ethiopic, Canadian syllabics, Mongolian, Coptic, Lisu, Vai and Bamum
        "።፧፨᙮᠃᠉⳹⳺⳻꓿꘎꘏꛳꛷",
    );
    matches!(c, '.' | '?' | '!') || !c.is_ascii() && STOPS.contains(c)
}

/// The typewriter's form of a character that a word processor has curled or lengthened.
pub(super) fn straight(c: char) -> char {
    match c {
        '‘' | '’' | '‚' | 'ʼ' | '´' | '′' => '\'',
        '“' | '”' | '„' | '″' => '"',
        '‐' | '‑' | '–' | '−' => '-',
        _ => c,
    }
}

/// `10`, `-3`, `1.5`, `.5` or `1,000`.
pub(super) fn is_number(token: &str) -> bool {
    let unsigned = token.strip_prefix(|c| matches!(straight(c), '-' | '+')).unwrap_or(token);
    let mut groups = unsigned.strip_prefix('.').unwrap_or(unsigned).split(['.', ',']);
    groups.all(|group| !group.is_empty() && group.bytes().all(|byte| byte.is_ascii_digit()))
}

/// Gives `each` the characters of `text` composed and straight, with one space between its words.
fn plain_chars(text: &str, mut each: impl FnMut(char)) {
    let (mut started, mut gap) = (false, false);
    let mut next = |c: char| {
        if is_space(c) {
            gap = started;
            return;
        }
        if std::mem::take(&mut gap) {
            each(' ');
        }
        started = true;
        match c {
            '…' => "...".chars().for_each(&mut each),
            _ => each(straight(c)),
        }
    };
    if text.is_ascii() {
        text.chars().for_each(&mut next);
    } else {
        text.chars().filter(|&c| !is_invisible(c)).nfc().for_each(&mut next);
    }
}

fn plain(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    plain_chars(text, |c| plain.push(c));
    plain
}

/// Replaces `key` with what all the ways of typing `text`, in any letter case, have in common.
pub(super) fn fold(text: &str, key: &mut String) {
    key.clear();
    plain_chars(text, |c| match c {
        'İ' => key.push('i'),
        _ if c.is_ascii() => key.push(c.to_ascii_lowercase()),
        // Through the capital, so that ß meets SS and the two small sigmas meet.
        _ => key.extend(c.to_uppercase().flat_map(char::to_lowercase)),
    });
}

/// As [`fold`], but an underscore, and a hyphen between letters, are spaces.
pub(super) fn fold_name(text: &str, key: &mut String) {
    fold(text, key);
    if !key.contains(['_', '-']) {
        return;
    }
    let letter = |c: Option<char>| c.is_some_and(char::is_alphabetic);
    let spaced = key.char_indices().map(|(at, c)| match c {
        '_' => ' ',
        '-' if letter(key[..at].chars().next_back()) && letter(key[at + 1..].chars().next()) => ' ',
        _ => c,
    });
    *key = plain(&spaced.collect::<String>());
}

/// How a typed word differs from a headword with the same [`fold`].
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Difference {
    Typography,
    Case,
    /// Different words, such as "Maße" and "Masse".
    Letters,
}

pub(super) fn difference(typed: &str, headword: &str) -> Difference {
    if typed.is_ascii() && headword.is_ascii() && typed.eq_ignore_ascii_case(headword) {
        return if typed == headword { Difference::Typography } else { Difference::Case };
    }
    let (typed, headword) = (plain(typed).replace('İ', "I"), plain(headword).replace('İ', "I"));
    if typed == headword {
        Difference::Typography
    } else if typed.to_lowercase() == headword.to_lowercase()
        || typed == headword.to_uppercase()
        || typed == capitalised(&headword)
    {
        Difference::Case
    } else {
        Difference::Letters
    }
}

fn capitalised(word: &str) -> String {
    let mut chars = word.chars();
    chars.next().into_iter().flat_map(char::to_uppercase).chain(chars).collect()
}

/// The spellings under which an analyser, which cannot be indexed, may know `word`.
pub(super) fn other_cases(word: &str) -> Vec<String> {
    let lower = word.to_lowercase();
    let mut cases = vec![capitalised(&lower), word.to_uppercase(), lower];
    cases.retain(|case| case != word);
    cases.dedup();
    cases
}

pub(super) fn hash(key: &str) -> u32 {
    let hash = FxBuildHasher.hash_one(key.as_bytes());
    (hash ^ hash >> 32) as u32
}

/// Spreads a stored [`hash`] over the 64 bits that a table looks at.
pub(super) fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

/// A set of keys that keeps their hashes only, and so may, rarely, claim a key that it lacks.
#[derive(Clone, Debug, Default)]
pub(super) struct Sieve(HashTable<u32>);

impl Sieve {
    fn insert(&mut self, key: &str) {
        let hash = hash(key);
        self.0.entry(widen(hash), |&other| other == hash, |&other| widen(other)).or_insert(hash);
    }

    pub fn may_have(&self, key: &str) -> bool {
        let hash = hash(key);
        self.0.find(widen(hash), |&other| other == hash).is_some()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

/// What a search for multiwords must know of the folded spellings.
#[derive(Clone, Debug, Default)]
pub(super) struct Multiwords {
    /// Each multiword up to each of its spaces.
    pub beginnings: Sieve,
    pub words: Sieve,
    /// The bytes of the longest spelling, with or without spaces.
    longest: usize,
}

impl Multiwords {
    /// No multiword is searched for past this many words.
    const WORDS: usize = 1_000;

    pub fn note(&mut self, key: &str) {
        self.longest = self.longest.max(key.len());
        if key.contains(' ') {
            key.match_indices(' ').take(Self::WORDS).for_each(|(at, _)| self.beginnings.insert(&key[..at]));
            key.split(' ').for_each(|word| self.words.insert(word));
        }
    }

    /// Whether `text` is short enough to be one of the spellings. Folding shrinks it at most threefold.
    pub fn may_spell(&self, text: &str) -> bool {
        text.len() <= 3 * self.longest
    }
}
