//! The little English that is needed outside the grammar: the words in a column's name, and slips of typing.

const AGREEING: [(&str, &str); 7] = [
    ("is", "are"),
    ("was", "were"),
    ("does", "do"),
    ("has", "have"),
    ("doesn't", "don't"),
    ("isn't", "aren't"),
    ("wasn't", "weren't"),
];
/// What is typed, and what is meant.
const MISTYPED: [(&str, &str); 10] = [
    ("dont", "don't"),
    ("dont", "doesn't"),
    ("doesnt", "doesn't"),
    ("doesnt", "don't"),
    ("didnt", "didn't"),
    ("isnt", "isn't"),
    ("arent", "aren't"),
    ("it's", "its"),
    ("who's", "whose"),
    ("then", "than"),
];
const IRREGULAR: [(&str, &str); 12] = [
    ("person", "people"),
    ("child", "children"),
    ("man", "men"),
    ("woman", "women"),
    ("movie", "movies"),
    ("cookie", "cookies"),
    ("calorie", "calories"),
    ("series", "series"),
    ("species", "species"),
    ("shelf", "shelves"),
    ("analysis", "analyses"),
    ("alias", "aliases"),
];

/// The words of a table's or column's name, in lower case: `unitPrice`, `unit_price` and `Unit Price` are alike.
pub(crate) fn words(name: &str) -> Vec<String> {
    let letters: Vec<char> = name.chars().collect();
    let mut spaced = String::new();
    for (at, &letter) in letters.iter().enumerate() {
        let (before, after) = (at.checked_sub(1).map(|at| letters[at]), letters.get(at + 1));
        let ends_capitals =
            before.is_some_and(char::is_uppercase) && after.is_some_and(|c| c.is_lowercase() && *c != 's');
        spaced.extend(
            (letter.is_uppercase() && (before.is_some_and(char::is_lowercase) || ends_capitals))
                .then_some(' '),
        );
        spaced.push(if letter.is_alphanumeric() { letter } else { ' ' });
    }
    spaced.split_whitespace().map(str::to_lowercase).collect()
}

pub(crate) fn singular(noun: &str) -> String {
    let (start, last) = noun.split_at(noun.rfind(' ').map_or(0, |space| space + 1));
    let ends = |endings: &[&str]| endings.iter().any(|ending| last.ends_with(ending));
    let last = match IRREGULAR.iter().find(|pair| pair.1 == last) {
        Some(pair) => pair.0.to_owned(),
        None if last.len() < 4 || !last.ends_with('s') || ends(&["ss", "us", "is"]) => last.to_owned(),
        None if last.len() > 4 && ends(&["ies"]) => format!("{}y", &last[..last.len() - 3]),
        None if ends(&[
            "sses", "shes", "ches", "xes", "zzes", "tuses", "puses", "buses", "nuses", "roes", "toes",
        ]) =>
        {
            last[..last.len() - 2].to_owned()
        }
        None => last[..last.len() - 1].to_owned(),
    };
    format!("{start}{last}")
}

/// Whether a column's name suggests that its numbers are dates.
pub(crate) fn speaks_of_time(name: &str) -> bool {
    let marks =
        ["date", "datetime", "time", "timestamp", "at", "on", "day", "created", "updated", "dob", "born"];
    words(name).iter().any(|word| marks.contains(&word.as_str()))
}

/// What may have been meant by `word`, if it is a slip of agreement or with an apostrophe.
pub(crate) fn slips(word: &str, knows: impl Fn(&str) -> bool) -> Vec<String> {
    let lower = word.to_lowercase().replace('’', "'");
    let both_ways = AGREEING.iter().flat_map(|&(a, b)| [(a, b), (b, a)]);
    let confused: Vec<String> =
        both_ways.chain(MISTYPED).filter(|pair| pair.0 == lower).map(|pair| pair.1.to_owned()).collect();
    if !confused.is_empty() {
        return confused;
    }
    let stem = lower.strip_suffix("'s").or(lower.strip_suffix('\'')).unwrap_or(&lower);
    let mut forms = vec![singular(stem), stem.to_owned(), format!("{stem}s"), format!("{stem}es")];
    forms.extend(stem.strip_suffix('y').map(|start| format!("{start}ies")));
    forms.extend(stem.strip_suffix("es").map(str::to_owned));
    forms.dedup();
    forms.retain(|form| *form != lower && stem.len() > 1 && knows(form));
    if let Some(start) = word.strip_suffix('s').filter(|_| stem == lower && stem.len() > 2) {
        forms.splice(..0, [format!("{start}'s"), format!("{word}'")]);
    }
    forms
}
