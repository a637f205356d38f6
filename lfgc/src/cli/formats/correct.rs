//! `--correct`: parsing with the nearest known spellings.

use lfg_runtime::{Explanation, LimitError, Parser, Parses, UnknownWord};

/// How many combinations of spellings are tried in search of one that parses.
const TRIES: usize = 16;

/// Each misspelling with the word that it was read as.
type Corrections = Vec<(String, String)>;

/// Parses the first combination of spellings that has an analysis, or else the nearest.
pub(super) fn nearest(parser: &mut Parser, typed: Parses) -> Result<(Parses, Corrections), LimitError> {
    let Explanation::UnknownWords(mut words) = parser.explain(typed.sentence()) else {
        return Ok((typed, Vec::new()));
    };
    words.retain(|word| !word.suggestions.is_empty());
    let combinations = words.iter().fold(1, |product, word| TRIES.min(product * word.suggestions.len()));
    let mut nearest = None;
    for combination in 0..combinations {
        let (sentence, corrections) = respelt(typed.sentence(), &words, combination);
        let parses = parser.parse(&sentence)?;
        if parses.count() > 0 {
            return Ok((parses, corrections));
        }
        nearest.get_or_insert((parses, corrections));
    }
    Ok(nearest.unwrap_or((typed, Vec::new())))
}

/// The digits of `combination`, in the radix of each word's suggestions, choose the spellings.
fn respelt(sentence: &str, words: &[UnknownWord], mut combination: usize) -> (String, Corrections) {
    let (mut text, mut corrections, mut copied) = (String::new(), Vec::new(), 0);
    for word in words {
        let spelling = &word.suggestions[combination % word.suggestions.len()];
        combination /= word.suggestions.len();
        if let Some(before) = sentence.get(copied..word.span.start) {
            text.extend([before, spelling]);
            corrections.push((word.word.clone(), spelling.clone()));
            copied = word.span.end;
        }
    }
    (text + &sentence[copied..], corrections)
}
