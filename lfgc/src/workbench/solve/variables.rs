//! Finds a description's variables, and spells them as the local names that the reader of schemata knows.

use rustc_hash::FxHashSet;
use std::ops::Range;

/// A text with `%` before each variable.
pub(super) struct Marked {
    pub text: String,
    /// In order of first appearance, without the `%`.
    pub variables: Vec<String>,
    /// Where each `%` was put, in the new text.
    marks: Vec<u32>,
}

impl Marked {
    /// A variable is `f` or `x` with a number, or any small letter, with or without one, that starts a path.
    pub fn new(text: &str) -> Marked {
        let names = names(text);
        let starts_path = |name: &&Range<usize>| {
            let (before, after) = (text[..name.start].trim_end(), text[name.end..].trim_start());
            before.ends_with('(') && !after.starts_with([')', '*', '+', ':'])
        };
        let heads: FxHashSet<&str> =
            names.iter().filter(starts_path).map(|name| &text[name.clone()]).collect();
        let is_variable = |name: &str| {
            let Some(number) = name.strip_prefix(|first: char| first.is_ascii_lowercase()) else {
                return false;
            };
            let is_numbered = name.starts_with(['f', 'x']) && number.ends_with(char::is_numeric);
            number.chars().all(|c| c.is_numeric() || c == '_') && (is_numbered || heads.contains(name))
        };

        let mut marked = Marked { text: String::new(), variables: Vec::new(), marks: Vec::new() };
        let (mut seen, mut copied) = (FxHashSet::default(), 0);
        for range in names {
            let written = &text[range.clone()];
            let name = written.trim_start_matches('%');
            if is_variable(written) {
                marked.text += &text[copied..range.start];
                marked.marks.push(marked.text.len() as u32);
                marked.text.push('%');
                copied = range.start;
            } else if name == written || name.is_empty() {
                continue;
            }
            marked.variables.extend(seen.insert(name).then(|| name.to_owned()));
        }
        marked.text += &text[copied..];
        marked
    }

    /// The offset in the original text of an offset in the marked one.
    pub fn original(&self, offset: u32) -> u32 {
        offset - self.marks.partition_point(|&mark| mark < offset) as u32
    }
}

fn is_in_name(character: char) -> bool {
    let is_mark = ('\u{300}'..'\u{2000}').contains(&character);
    character.is_alphanumeric() || is_mark || matches!(character, '_' | '-' | '%' | '`')
}

/// The names outside comments and quotes, but for the name of a semantic form.
fn names(text: &str) -> Vec<Range<usize>> {
    let (mut names, mut at) = (Vec::new(), 0);
    let mut in_form = false;
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        let through =
            |skip: usize, end: &str| rest[skip..].find(end).map_or(rest.len(), |at| skip + at + end.len());
        at += match first {
            '/' if rest.starts_with("//") => through(2, "\n"),
            '/' if rest.starts_with("/*") => through(2, "*/"),
            '"' => through(1, "\""),
            '\'' | '‘' | '’' => {
                let follows_relation =
                    text[..at].trim_end().trim_end_matches(['c', 'w']).ends_with(['=', '≠']);
                in_form = !in_form && (follows_relation || !text[..at].ends_with(is_in_name));
                first.len_utf8() + if in_form { name_length(&rest[first.len_utf8()..]) } else { 0 }
            }
            _ if is_in_name(first) => {
                let length = name_length(rest);
                names.push(at..at + length);
                length
            }
            _ => first.len_utf8(),
        };
    }
    names
}

fn name_length(text: &str) -> usize {
    let mut is_escaped = false;
    let end = text.find(|character| {
        let ends = !is_escaped && !is_in_name(character);
        is_escaped = !is_escaped && character == '`';
        ends
    });
    end.unwrap_or(text.len())
}
