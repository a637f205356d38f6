//! What a book prints before a sentence: an example's number, and a judgement.

use super::bytes::Bytes;

/// The length of the `(12)`, `3.`, `(3) b.`, `*` or `??` that `text` starts with, or of several of them.
pub(crate) fn length(text: &str) -> usize {
    let mut end = 0;
    while let Some(rest) = after_part(text[end..].trim_start(), end == 0) {
        end = text.len() - rest.len();
    }
    end
}

fn after_part(text: &str, is_first: bool) -> Option<&str> {
    let (opened, inside) = text.strip_prefix(['(', '（']).map_or((false, text), |inside| (true, inside));
    let after_digits = inside.trim_start_matches(|c: char| c.is_ascii_digit());
    let rest = after_digits.strip_prefix(|c: char| c.is_ascii_lowercase()).unwrap_or(after_digits);
    let is_number = after_digits.len() < inside.len() || rest.len() < inside.len() && (opened || !is_first);
    match (is_number, opened) {
        (true, true) => rest.strip_prefix([')', '）']),
        (true, false) => {
            rest.strip_prefix(['.', ')']).filter(|it| it.chars().next().is_none_or(char::is_whitespace))
        }
        (false, _) => text.strip_prefix(['*', '?', '#', '%', '∗', '＊']),
    }
}

/// Makes one unknown word of the label, if any of it is unknown.
pub(super) fn join(sentence: &str, unknown: &mut Vec<Bytes>) {
    let end = length(sentence) as u32;
    let inside = unknown.iter().take_while(|word| word.1 <= end).count();
    if inside > 0 {
        unknown.splice(..inside, [(0, end)]);
    }
}
