//! `inflect NOUN PLURAL "/s" "y/ies".`: the entries that one category's entries give another.

use crate::diagnostic::Problem;
use crate::expanded::Grammar;
use crate::syntax::Reader;
use crate::syntax::ast::Declaration;

pub(super) fn apply(declaration: &Declaration, reader: &mut Reader<'_>, grammar: &mut Grammar) {
    let (categories, written) = declaration.values.split_at(declaration.values.len().min(2));
    let changes: Vec<(&str, &str)> = written.iter().filter_map(|word| word.text.split_once('/')).collect();
    let ([from, to], true) = (categories, !changes.is_empty() && changes.len() == written.len()) else {
        let message =
            "two categories and some endings are needed, as in `inflect NOUN PLURAL \"/s\" \"y/ies\".`";
        return reader.problems.push(Problem::error(declaration.keyword.span, message));
    };
    let [from, category] = [from, to].map(|word| reader.names.intern(&word.text));
    let mut inflected = Vec::new();
    for entry in grammar.entries.iter().filter(|entry| entry.category == from) {
        for form in forms(reader.names.get(entry.headword), &changes) {
            let mut entry = entry.with_headword(reader.names.intern(&form));
            entry.category = category;
            inflected.push(entry);
        }
    }
    grammar.entries.append(&mut inflected);
}

/// The changes of the longest ending that fits.
fn forms(headword: &str, changes: &[(&str, &str)]) -> Vec<String> {
    let fitting = || changes.iter().filter_map(|(old, new)| Some((headword.strip_suffix(old)?, new)));
    let shortest = fitting().map(|(stem, _)| stem.len()).min();
    fitting()
        .filter(|(stem, _)| Some(stem.len()) == shortest)
        .map(|(stem, new)| format!("{stem}{new}"))
        .collect()
}

#[cfg(test)]
mod tests {
    use crate::Grammar;

    #[test]
    fn the_longest_ending_decides() {
        let text = r#"S → PLURAL.  inflect NOUN PLURAL "/s" "y/ies" "ay/ays" "dex/dexes" "dex/dices".
            cat: NOUN.  "capital city": NOUN.  day: NOUN.  index: NOUN.  sly: A."#;
        let mut parser = Grammar::from_text(text).unwrap().parser();
        let mut count = |word| parser.parse(word).unwrap().count();
        assert_eq!(["cats", "capital cities", "days", "indexes", "indices"].map(&mut count), [1; 5]);
        assert_eq!(["cat", "daies", "slies", "indexs"].map(&mut count), [0; 4]);
        assert!(Grammar::from_text("S → N. inflect N M \"s\".").is_err());
    }
}
