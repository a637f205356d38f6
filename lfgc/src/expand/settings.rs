//! Settings that both notations have: attribute lists and rankings.

use crate::diagnostic::{Problem, quote};
use crate::expanded::{Name, Rank, RankedMark};
use crate::syntax::Reader;
use crate::syntax::ast::Word;
use lfg_runtime::strings::Strings;

/// The attributes that `words` name. Patterns are matched against all names, so this comes last.
pub(super) fn attributes(words: &[Word], names: &mut Strings) -> Vec<Name> {
    let mut found = Vec::new();
    for word in words {
        if word.text.contains(['?', '*', '+']) {
            let pattern: Vec<char> = word.text.chars().collect();
            found.extend((0..names.len() as Name).filter(|&name| matches(&pattern, names.get(name))));
        } else {
            found.push(names.intern(&word.text));
        }
    }
    found.sort_unstable();
    found.dedup();
    found
}

/// `?` is any character, and `*` and `+` repeat the one before them.
fn matches(mut pattern: &[char], name: &str) -> bool {
    // Most names differ in their first character.
    if pattern.get(1).is_some_and(|c| !"*+".contains(*c))
        && pattern[0] != '?'
        && !name.starts_with(pattern[0])
    {
        return false;
    }
    let name: Vec<char> = name.chars().collect();
    // Which prefixes of the name the pattern so far can match.
    let mut reached: Vec<bool> = (0..=name.len()).map(|length| length == 0).collect();
    while let [wanted, rest @ ..] = pattern {
        let mark = rest.first().filter(|mark| matches!(mark, '*' | '+'));
        let mut next = vec![false; reached.len()];
        next[0] = reached[0] && mark == Some(&'*');
        for (at, c) in name.iter().enumerate() {
            let step = (wanted == c || *wanted == '?') && (reached[at] || mark.is_some() && next[at]);
            next[at + 1] = step || reached[at + 1] && mark == Some(&'*');
        }
        (reached, pattern) = (next, &rest[usize::from(mark.is_some())..]);
    }
    reached[name.len()]
}

/// Reads `Banned NOGOOD *Sloppy STOPPOINT Rare (Odd Old) +Good`, as its ranks and its NOGOOD marks.
pub(super) fn ranking(words: &[Word], reader: &mut Reader<'_>) -> (Vec<Rank>, Vec<Name>) {
    let mut nogood = Vec::new();
    let (mut ranks, mut since_keyword, mut group) = (Vec::<Rank>::new(), 0, None);
    for (index, word) in words.iter().enumerate() {
        match word.text.as_str() {
            "(" if group.is_none() => {
                let sign = index.checked_sub(1).map(|before| words[before].text.as_str());
                group = Some((word.span, sign.filter(|sign| matches!(*sign, "+" | "*")).unwrap_or("")));
                ranks.push(Rank { marks: Vec::new(), pass: 0 });
            }
            ")" if group.is_some() => group = None,
            "+" | "*" if words.get(index + 1).is_some_and(|next| next.text == "(") => {}
            "(" | ")" | "+" | "*" => {
                let message = "a ranking lists marks such as `Rare`, `+Good`, `*Sloppy` and `(Odd Old)`";
                reader.problems.push(Problem::error(word.span, message));
            }
            keyword @ ("NOGOOD" | "NEUTRAL" | "STOPPOINT" | "CSTRUCTURE") => {
                match keyword {
                    "NOGOOD" => {
                        nogood.extend(ranks.drain(..).flat_map(|rank| rank.marks).map(|mark| mark.name))
                    }
                    "NEUTRAL" => ranks.truncate(since_keyword),
                    "STOPPOINT" => ranks.iter_mut().for_each(|rank| rank.pass += 1),
                    _ => {
                        let message =
                            "CSTRUCTURE is not supported: the marks before it are ranked like any others";
                        reader.problems.push(Problem::warning(word.span, message));
                    }
                }
                since_keyword = ranks.len();
            }
            text => {
                let name = text.trim_start_matches(['+', '*']);
                if matches!(name, "INCONSISTENT" | "INCOMPLETE" | "INCOHERENT") {
                    let message = format!(
                        "the mark {} is not supported: such analyses are always rejected",
                        quote(name)
                    );
                    reader.problems.push(Problem::warning(word.span, message));
                }
                let signs = [&text[..text.len() - name.len()], group.map_or("", |(_, sign)| sign)].concat();
                let (preferred, ungrammatical) = (signs.contains('+'), signs.contains('*'));
                let mark = RankedMark { name: reader.names.intern(name), preferred, ungrammatical };
                match ranks.last_mut().filter(|_| group.is_some()) {
                    Some(rank) => rank.marks.push(mark),
                    None => ranks.push(Rank { marks: vec![mark], pass: 0 }),
                }
            }
        }
    }
    reader.problems.extend(group.map(|(open, _)| Problem::error(open, "this `(` is never closed by `)`")));
    ranks.retain(|rank| !rank.marks.is_empty());
    (ranks, nogood)
}

#[cfg(test)]
mod tests {
    #[test]
    fn patterns_match_whole_names() {
        let matches = |pattern: &str, name| super::matches(&pattern.chars().collect::<Vec<_>>(), name);
        assert!(matches("OBL-?+", "OBL-AG") && !matches("OBL-?+", "OBL-") && !matches("OBL-?+", "XOBL-AG"));
        assert!(matches("OBL?*", "OBL") && matches("OBL?*", "OBLθ") && !matches("OBL?*", "OB"));
        assert!(matches("X*COMP", "COMP") && matches("?COMP", "XCOMP") && !matches("?COMP", "COMP"));
    }
}
