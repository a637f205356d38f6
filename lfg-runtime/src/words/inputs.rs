//! Which of a transducer's symbols spell a text. The text is in NFC, and the symbols are as their
//! maker wrote them, so each letter is offered in every equivalent form that the transducer can read.

use super::spelling::starts_letter;
use super::symbol::Symbol;
use crate::strings::Strings;
use crate::wire::wire;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::canonical_combining_class;

/// A letter with more parts than this is offered only as it stands.
const PARTS: usize = 6;

#[derive(Clone, Debug, Default)]
pub(super) struct Inputs {
    /// The symbols of several characters, in NFC, the longest first.
    named: Vec<(String, Symbol)>,
    /// Every symbol in NFD, in order. Empty if all are whole letters in NFC, as the text's are.
    decomposed: Vec<(String, Symbol)>,
}
wire!(struct Inputs { named, decomposed });

impl Inputs {
    pub fn new(symbols: impl Iterator<Item = Symbol>, names: &Strings) -> Inputs {
        let (mut inputs, mut is_composed) = (Inputs::default(), true);
        for symbol in symbols {
            let mut text = String::new();
            symbol.spell(names, &mut text);
            let Some(first) = text.chars().next() else { continue };
            let composed: String = text.nfc().collect();
            is_composed &= composed == text && starts_letter(first);
            inputs.decomposed.push((text.nfd().collect(), symbol));
            inputs.named.extend((text.len() > first.len_utf8()).then_some((composed, symbol)));
        }
        inputs.named.sort_by_key(|(text, _)| std::cmp::Reverse(text.len()));
        inputs.decomposed.sort();
        if is_composed {
            inputs.decomposed = Vec::new();
        }
        inputs
    }

    /// The work of cutting one byte of a text.
    pub fn cost(&self) -> usize {
        1 + self.named.len() / 8
    }

    /// The longest named symbols with which `text` starts, and their length in it.
    #[inline]
    pub fn named<'a>(&'a self, text: &str) -> Option<(impl Iterator<Item = Symbol> + 'a, usize)> {
        let at = self.named.iter().position(|(name, _)| text.starts_with(name.as_str()))?;
        let (rest, name) = (self.named[at..].iter(), &self.named[at].0);
        let same = rest.take_while(|other| other.0.len() == name.len()).filter(move |other| other.0 == *name);
        Some((same.map(|other| other.1), name.len()))
    }

    /// The first letter of `text` with its marks, unless it can have no other form.
    #[inline]
    pub fn variable_letter<'t>(&self, text: &'t str) -> Option<&'t str> {
        if self.decomposed.is_empty() {
            return None;
        }
        let next = text.char_indices().skip(1).take(PARTS).find(|&(_, c)| starts_letter(c));
        let letter = &text[..next.map_or(text.len(), |(at, _)| at)];
        (letter.len() <= 4 * PARTS && !letter.is_ascii()).then_some(letter)
    }

    /// The strings of symbols that are canonically equivalent to `letter`.
    pub fn forms(&self, letter: &str) -> Vec<Vec<Symbol>> {
        let parts: Vec<char> = letter.nfd().collect();
        let (mut forms, mut pending) =
            (Vec::new(), Vec::from_iter((parts.len() <= PARTS).then_some((parts, vec![]))));
        while let Some((parts, form)) = pending.pop() {
            if parts.is_empty() {
                forms.push(form);
                continue;
            }
            for (_, &first) in parts.iter().enumerate().filter(|&(at, _)| may_lead(&parts, at)) {
                let from = self.decomposed.partition_point(|(text, _)| text.chars().next() < Some(first));
                for (text, symbol) in self.decomposed[from..].iter().take_while(|it| it.0.starts_with(first))
                {
                    pending
                        .extend(without(&parts, text).map(|rest| (rest, [&form[..], &[*symbol]].concat())));
                }
            }
        }
        forms
    }
}

/// Marks of different classes may change places.
fn may_lead(parts: &[char], at: usize) -> bool {
    let class = canonical_combining_class(parts[at]);
    parts[..at].iter().all(|&c| class != 0 && ![0, class].contains(&canonical_combining_class(c)))
}

/// What is left of `parts` once `start` has been taken from their front.
fn without(parts: &[char], start: &str) -> Option<Vec<char>> {
    let mut rest = parts.to_vec();
    for c in start.chars() {
        rest.remove(rest.iter().position(|&part| part == c).filter(|&at| may_lead(&rest, at))?);
    }
    Some(rest)
}
