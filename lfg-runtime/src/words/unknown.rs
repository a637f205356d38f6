//! Which words to blame when no reading covers the sentence.

use super::arc::{WordArc, leaving};
use super::bytes::Bytes;
use super::lookup::Lookup;
use super::tokens::{Token, Tokens};

/// Whether the arcs, which are ordered by `from`, lead from position 0 to `end`.
pub(super) fn has_path(arcs: &[WordArc], end: u32, positions: u32) -> bool {
    if arcs.iter().fold(0, |at, arc| if arc.from == at && arc.to == at + 1 { arc.to } else { at }) == end {
        return true;
    }
    let (mut reached, mut pending) = (vec![false; positions as usize], vec![0]);
    while let Some(position) = pending.pop() {
        for arc in leaving(arcs, position) {
            if !std::mem::replace(&mut reached[arc.to as usize], true) {
                pending.push(arc.to);
            }
        }
    }
    reached[end as usize]
}

/// The positions between tokens at which the readings that start at `from` end.
fn ends(arcs: &[WordArc], from: u32, last: u32) -> impl Iterator<Item = u32> {
    leaving(arcs, from).iter().map(move |mut arc| {
        // Inside a word, all the arcs from one position lead to the same next one.
        while arc.to > last {
            arc = &arcs[arcs.partition_point(|next| next.from < arc.to)];
        }
        arc.to
    })
}

/// Appends the bytes of the tokens that have to be skipped on the path that skips the fewest.
pub(super) fn name(tokens: &Tokens, end: u32, arcs: &[WordArc], lookup: &mut Lookup, named: &mut Vec<Bytes>) {
    // For each position that is reached: the fewest skips, the position before, and the token skipped.
    let mut best: Vec<Option<(u32, u32, Option<&Token>)>> = vec![None; end as usize + 1];
    best[0] = Some((0, 0, None));
    for from in 0..end {
        let Some((skips, ..)) = best[from as usize] else { continue };
        let read = ends(arcs, from, tokens.end).map(|to| (to, skips, None));
        let skipped =
            tokens.starting_at(from).iter().map(|token| (token.to.min(end), skips + 1, Some(token)));
        for (to, skips, token) in read.chain(skipped) {
            if best[to as usize].is_none_or(|(fewest, ..)| skips < fewest) {
                best[to as usize] = Some((skips, from, token));
            }
        }
    }
    let (mut skipped, mut position) = (Vec::new(), end);
    while position > 0
        && let Some((_, before, token)) = best[position as usize]
    {
        skipped.extend(token.map(|token| (token, lookup.is_in_multiword(tokens.spelling(token)))));
        position = before;
    }
    skipped.reverse();
    // In "Untied States", the second word is unknown only because of the first.
    for run in skipped.chunk_by(|left, right| left.0.to == right.0.from) {
        let all_parts = run.iter().all(|&(_, is_part)| is_part);
        named
            .extend(run.iter().filter(|&&(_, is_part)| all_parts || !is_part).map(|(token, _)| token.source));
    }
    named.dedup();
}
