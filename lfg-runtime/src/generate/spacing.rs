//! Joins tokens as a person writes them.

use unicode_normalization::UnicodeNormalization;

const OPENING: &str = "([{¿¡“‘„«（「『$£#";
const CLOSING: &str = ".,;:!?)]}…”’»%。，、；：！？）」』।؟،";

fn is_among(token: &str, marks: &str) -> bool {
    !token.starts_with(|c: char| c.is_ascii_alphanumeric()) && token.chars().all(|c| marks.contains(c))
}

fn is_enclitic(token: &str) -> bool {
    let is_suffix = token.starts_with('-') && token[1..].starts_with(char::is_alphabetic);
    is_suffix || token.starts_with(['\'', '’']) || matches!(token, "n't" | "n’t")
}

fn is_proclitic(token: &str) -> bool {
    token.strip_suffix(['\'', '’', '-']).is_some_and(|rest| rest.ends_with(char::is_alphabetic))
}

/// Han, kana, Thai, Lao, Khmer, Burmese and full-width punctuation, which are written without spaces.
fn is_unspaced(c: char) -> bool {
    matches!(c, '\u{e00}'..='\u{eff}' | '\u{1000}'..='\u{109f}' | '\u{1780}'..='\u{17ff}' | '\u{3000}'..='\u{30ff}'
        | '\u{3400}'..='\u{9fff}' | '\u{f900}'..='\u{faff}' | '\u{ff00}'..='\u{ff9f}' | '\u{20000}'..='\u{3ffff}')
}

/// Whether it is written against a neighbour.
pub(super) fn is_attached(token: &str) -> bool {
    is_among(token, OPENING)
        || is_among(token, CLOSING)
        || token == "\""
        || is_enclitic(token)
        || is_proclitic(token)
}

/// Which spaces are left out. A grammar that does not split clitics off gets them as words.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Joined {
    Nothing,
    Punctuation,
    Clitics,
}

pub(super) fn join(tokens: &[&str], joined: Joined) -> String {
    let mut text = String::with_capacity(tokens.iter().map(|token| token.len() + 1).sum());
    let (mut leans_right, mut in_quotes) = (true, false);
    for &token in tokens {
        let (opens, closes) = match token {
            _ if joined == Joined::Nothing => (false, false),
            "\"" => (!in_quotes, in_quotes),
            _ => (is_among(token, OPENING), is_among(token, CLOSING)),
        };
        in_quotes ^= token == "\"";
        let is_tight = joined == Joined::Clitics
            && (is_enclitic(token) || token.starts_with(is_unspaced) && text.ends_with(is_unspaced));
        if !(leans_right || closes || is_tight) {
            text.push(' ');
        }
        text.push_str(token);
        leans_right = opens || joined == Joined::Clitics && is_proclitic(token);
    }
    text
}

/// What the ways of typing one sentence have in common: its letters and marks, but for final stops.
pub(super) fn skeleton(sentence: &str) -> String {
    let straight = |c| match c {
        '‘' | '’' | 'ʼ' => '\'',
        '“' | '”' | '„' => '"',
        '‐' | '‑' | '–' => '-',
        _ => c,
    };
    let is_shown =
        |c: &char| !c.is_whitespace() && !matches!(c, '_' | '\u{ad}' | '\u{feff}' | '\u{200b}' | '\u{307}');
    let folded = sentence.nfkc().flat_map(char::to_uppercase).flat_map(char::to_lowercase);
    let text: String = folded.filter(is_shown).map(straight).collect();
    text.trim_end_matches(['.', '?', '!', '。', '।', '؟']).to_owned()
}
