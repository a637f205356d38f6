//! Keeps a user's text from being read as markup.

/// For HTML and SVG, in text and in quoted attributes.
pub(super) fn xml(text: &str) -> String {
    let mut out = String::new();
    for character in line(text).chars() {
        match character {
            '&' => out += "&amp;",
            '<' => out += "&lt;",
            '>' => out += "&gt;",
            '"' => out += "&quot;",
            '\'' => out += "&#39;",
            // XML has no way to write these.
            '\u{fffe}' | '\u{ffff}' => out.push(char::REPLACEMENT_CHARACTER),
            _ => out.push(character),
        }
    }
    out
}

/// For a comment or label that must stay on its line.
pub(super) fn line(text: &str) -> String {
    let visible = |character: char| match character {
        _ if character.is_whitespace() => ' ',
        _ if character.is_control() => char::REPLACEMENT_CHARACTER,
        _ => character,
    };
    text.chars().map(visible).collect()
}

/// A quoted Prolog atom.
pub(super) fn prolog(text: &str) -> String {
    let mut out = String::from("'");
    for character in text.chars() {
        match character {
            '\'' | '\\' => out.extend(['\\', character]),
            _ if character.is_control() => out += &format!("\\x{:x}\\", u32::from(character)),
            _ => out.push(character),
        }
    }
    out + "'"
}

/// For LaTeX, also inside `forest` and `\avm`, which give brackets and much other punctuation a meaning.
pub(super) fn latex(text: &str) -> String {
    let (mut out, mut previous) = (String::new(), ' ');
    for character in line(text).chars() {
        match character {
            '#' | '$' | '%' | '_' => out.extend(['\\', character]),
            '\'' => out += "\\textquotesingle{}",
            // Doubled, they would be set as a dash and as a low quote.
            '-' | ',' if previous == character => out.extend(['{', '}', character]),
            '-' | ',' | '.' | ':' | ';' | '?' | '+' | '=' | '/' | '*' | '@' => out.push(character),
            _ if character.is_ascii_punctuation() => out += &format!("\\symbol{{{}}}", u32::from(character)),
            _ => match MATHS.iter().find(|&&(symbol, _)| symbol == character) {
                Some((_, command)) => out += &format!("\\ensuremath{{\\{command}}}"),
                None => out.push(character),
            },
        }
        previous = character;
    }
    out
}

/// The notation's symbols, which TeX's text fonts lack.
const MATHS: [(char, &str); 9] = [
    ('↑', "uparrow"),
    ('↓', "downarrow"),
    ('⇑', "Uparrow"),
    ('⇓', "Downarrow"),
    ('→', "rightarrow"),
    ('∈', "in"),
    ('∉', "notin"),
    ('≠', "neq"),
    ('¬', "neg"),
];
