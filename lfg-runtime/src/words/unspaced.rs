//! Scripts that are written without spaces. A run of them is cut into known words in every possible way.

use super::bytes::{Bytes, slice};
use super::lookup::Lookup;
use super::spelling::is_punctuation;
use super::tokens::{Token, Tokens};
use super::typed::Typed;
use crate::LimitError;
use unicode_normalization::char::is_combining_mark;

/// The most letters of a word that only an analyser or `-number` knows.
const LONGEST_UNLISTED: usize = 24;

pub(super) fn is_unspaced(c: char) -> bool {
    matches!(c,
        // Thai, Lao, Tibetan and Burmese; Khmer; the Tai scripts; Balinese; Javanese
        '\u{e00}'..='\u{109f}' | '\u{1780}'..='\u{17ff}' | '\u{1950}'..='\u{19df}' | '\u{1a20}'..='\u{1aaf}'
        | '\u{1b00}'..='\u{1b7f}' | '\u{a980}'..='\u{a9df}'
        // Kana and Bopomofo; Han and Yi
        | '\u{3040}'..='\u{312f}' | '\u{31f0}'..='\u{31ff}' | '\u{ff66}'..='\u{ff9f}'
        | '\u{3005}'..='\u{3007}' | '\u{3400}'..='\u{a4cf}' | '\u{f900}'..='\u{faff}' | '\u{20000}'..='\u{3ffff}'
    )
}

/// Appends the ways to cut `run`, which is no known word. If there is none, it appends the one way that leaves
/// the fewest letters unknown.
pub(super) fn split(
    typed: &Typed,
    run: Bytes,
    tokens: &mut Tokens,
    lookup: &mut Lookup,
) -> Result<(), LimitError> {
    let cuts = cuts(&typed.text, run);
    let (last, mut words) = (cuts.len() - 1, Vec::new());
    // From each cut to the end: the fewest unknown letters, and where the first word or letter then ends.
    let mut best = vec![(0, last, true); cuts.len()];
    for from in (0..last).rev() {
        best[from] = (best[from + 1].0 + 1, from + 1, false);
        for to in from + 1..=last {
            let word = slice(&typed.text, (cuts[from], cuts[to]));
            if to - from > LONGEST_UNLISTED && !lookup.may_list(word) {
                break;
            }
            if lookup.knows(word)? {
                words.extend((best[to].0 == 0).then_some((from, to)));
                lookup.budget.spend(1, size_of::<Token>())?;
                if best[to].0 <= best[from].0 {
                    best[from] = (best[to].0, to, true);
                }
            }
        }
    }
    if best[0].0 > 0 {
        let path: Vec<usize> =
            std::iter::successors(Some(0), |&at| Some(best[at].1)).take_while(|&at| at < last).collect();
        let parts = path.chunk_by(|&left, &right| !best[left].2 && !best[right].2);
        words = parts.map(|part| (part[0], best[part[part.len() - 1]].1)).collect();
    }
    // A grammar that guesses at unknown words may also take the whole as one.
    words.extend(lookup.vocabulary.has_guesses().then_some((0, last)));
    words.sort_unstable();
    words.dedup();
    let mut reached = vec![false; cuts.len()];
    reached[0] = true;
    words.retain(|&(from, to)| {
        reached[to] |= reached[from];
        reached[from]
    });
    let used: Vec<usize> = (0..=last).filter(|&cut| reached[cut]).collect();
    let position = |cut| tokens.end + used.partition_point(|&other| other < cut) as u32;
    let is_attached = tokens.list.last().is_some_and(|last| last.spelling.1 == run.0);
    tokens.list.extend(words.into_iter().map(|(from, to)| {
        let (spelling, attached) = ((cuts[from], cuts[to]), from > 0 || is_attached);
        Token { from: position(from), to: position(to), spelling, source: typed.source(spelling), attached }
    }));
    tokens.end = position(last);
    Ok(())
}

/// Where a word may start or end: beside a letter of such a script or a punctuation mark.
fn cuts(text: &str, run: Bytes) -> Vec<u32> {
    let (mut cuts, mut may_end) = (Vec::new(), true);
    for (at, c) in slice(text, run).char_indices().filter(|&(at, c)| at == 0 || !is_combining_mark(c)) {
        let stands_apart = is_unspaced(c) || is_punctuation(c);
        cuts.extend((may_end || stands_apart).then_some(run.0 + at as u32));
        may_end = stands_apart;
    }
    cuts.push(run.1);
    cuts
}
