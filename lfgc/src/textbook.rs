//! The names that `conventions textbook.` gives a meaning.

/// The statement, as a message names it.
pub(crate) const STATEMENT: &str = "`conventions textbook.`";

const GOVERNABLE: [&str; 3] = ["SUBJ", "COMP", "XCOMP"];
const FAMILIES: [&str; 2] = ["OBJ", "OBL"];
const OTHERS: [&str; 10] =
    ["PRED", "FN", "ADJ", "XADJ", "ADJUNCT", "POSS", "SPEC", "PREDLINK", "TOPIC", "FOCUS"];

/// The family of `OBJ`, `OBJ2`, `OBLθ` or `OBL_goal`, and its subscript.
pub(crate) fn family(name: &str) -> Option<(&str, &str)> {
    let (family, rest) = name.split_at_checked(3)?;
    (FAMILIES.contains(&family) && !rest.starts_with(|c: char| c.is_ascii_uppercase()))
        .then(|| (family, rest.trim_start_matches('_')))
}

pub(crate) fn is_governable(name: &str) -> bool {
    GOVERNABLE.contains(&name) || family(name).is_some()
}

/// Whether it is a standard attribute, in either case.
pub(crate) fn is_function(name: &str) -> bool {
    is_governable(name) || OTHERS.contains(&name) || capitalised(name).is_some()
}

/// A standard attribute that is written in lower case, in capitals but for its subscript.
pub(crate) fn capitalised(name: &str) -> Option<String> {
    let (word, rest) = name.split_at(name.find(|c: char| !c.is_ascii_lowercase()).unwrap_or(name.len()));
    let is_among = |names: &[&str]| names.iter().any(|name| name.eq_ignore_ascii_case(word));
    let is_standard = is_among(&FAMILIES) && !rest.starts_with(|c: char| c.is_ascii_uppercase())
        || rest.is_empty() && (is_among(&GOVERNABLE) || is_among(&OTHERS))
        || is_among(&["ARG", "NOTARG"]) && rest.parse::<u16>().is_ok();
    is_standard.then(|| word.to_ascii_uppercase() + rest)
}

/// The projections that a subscript such as `σ`, `σι` or `_s` stands for, each with its `::`.
pub(crate) fn projections(subscript: &str) -> Option<Vec<String>> {
    // A formula that is copied from a PDF has the italic letters of mathematics.
    let greek = |c: char| match c {
        'α'..='ω' => Some(c),
        '𝛼'..='𝜔' => char::from_u32(c as u32 - '𝛼' as u32 + 'α' as u32),
        _ => None,
    };
    let name = subscript.strip_prefix('_').unwrap_or(subscript);
    match name.chars().map(|c| Some(format!("{}::", greek(c)?))).collect::<Option<Vec<_>>>() {
        Some(letters) if matches!(letters.len(), 1 | 2) => Some(letters),
        _ => (!name.is_empty() && name != subscript).then(|| vec![format!("{name}::")]),
    }
}
