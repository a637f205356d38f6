//! Keeps a user's text from being read as markup, and gives the notation its signs from print.

use lfg_runtime::matrix::Token;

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

/// A line of a schema, with the quotes and angle brackets of print in its semantic forms.
pub(super) fn angled(schema: &str) -> String {
    let mut out = String::new();
    for (at, character) in schema.char_indices() {
        // An operator follows a space, and `<-` and `->` are the ends of an attribute.
        let is_operator = || at == 0 || out.ends_with([' ', '<', '>', '-']) || schema[at..].starts_with("<-");
        out.push(match character {
            '<' if !is_operator() => '⟨',
            '>' if !is_operator() => '⟩',
            '\'' if out.ends_with('=') => '‘',
            '\'' => '’',
            _ => character,
        });
    }
    out
}

/// A stretch of a semantic form. Each format draws tags in its own way.
pub(super) fn printed<'a>(token: &Token<'a>) -> &'a str {
    match token {
        Token::Name(name) => name,
        Token::Tag(_) => "",
        Token::OpenQuote => "‘",
        Token::CloseQuote => "’",
        Token::OpenAngle => "⟨",
        Token::CloseAngle => "⟩",
        Token::Comma => ", ",
    }
}
