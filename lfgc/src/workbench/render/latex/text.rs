//! A user's text in LaTeX: never read as markup, and in a font that has its letters.

use crate::render::escape::line;
use unicode_script::{Script, UnicodeScript};

/// For running text and the nodes of `forest`, which must be in braces.
pub(super) fn text(text: &str) -> String {
    escaped(text, "-,.:;?+=/*@()[]")
}

/// For `\avm`, which gives brackets a meaning at any depth.
pub(super) fn in_avm(text: &str) -> String {
    escaped(text, "-,.:;?+=/*@")
}

fn escaped(text: &str, harmless: &str) -> String {
    let (text, mut out) = (line(text), String::new());
    let mut rest = text.as_str();
    while let Some(first) = rest.chars().next() {
        let run = &rest[..run_length(rest).max(first.len_utf8())];
        rest = &rest[run.len()..];
        if !is_everyday(run) {
            out += &in_script(run);
            continue;
        }
        for character in run.chars() {
            match character {
                '#' | '$' | '%' | '_' => out.extend(['\\', character]),
                '\'' => out += "\\textquotesingle{}",
                '"' => out += "\\textquotedbl{}",
                // Doubled, they would be set as a dash and as a low quote.
                '-' | ',' if out.ends_with(character) => out.extend(['{', '}', character]),
                _ if character.is_ascii_punctuation() && !harmless.contains(character) => {
                    out += &format!("\\symbol{{{}}}", u32::from(character));
                }
                _ => match maths(character) {
                    Some(command) => out += &format!("\\ensuremath{{\\{command}}}"),
                    None => out.push(character),
                },
            }
        }
    }
    out
}

/// The script that a letter is written in. Phonetics mixes Greek letters with Latin ones.
fn family(character: char) -> Option<Script> {
    match character.script() {
        Script::Common | Script::Inherited | Script::Unknown => None,
        Script::Greek => Some(Script::Latin),
        script => Some(script),
    }
}

/// The bytes of the first word, or of the first words in a script that runs from right to left.
fn run_length(text: &str) -> usize {
    let (mut script, mut length) = (None, 0);
    for (at, character) in text.char_indices() {
        match family(character) {
            Some(own) if *script.get_or_insert(own) == own => {}
            None if character == ' ' && script.is_some_and(is_right_to_left) => continue,
            None if !is_in_text_fonts(character) && maths(character).is_none() => {}
            _ => break,
        }
        length = at + character.len_utf8();
    }
    length
}

/// Whether TeX's own fonts will do. They have Greek letters as signs, but not for words.
fn is_everyday(run: &str) -> bool {
    run.chars().all(|character| is_in_text_fonts(character) || maths(character).is_some())
        && run.chars().filter(|character| character.script() == Script::Greek).count() < 2
}

fn is_in_text_fonts(character: char) -> bool {
    (character < '\u{180}' && !"ĸŉŦŧſ".contains(character)) || "‘’“”„–—…".contains(character)
}

fn is_right_to_left(script: Script) -> bool {
    use Script::*;
    matches!(script, Adlam | Arabic | Hanifi_Rohingya | Hebrew | Mandaic | Nko | Samaritan | Syriac | Thaana)
}

fn in_script(run: &str) -> String {
    let mut scripts =
        run.chars().filter(|&character| family(character).is_some()).map(|letter| letter.script());
    let script =
        scripts.clone().find(|&script| script != Script::Greek).or(scripts.next()).unwrap_or(Script::Latin);
    let (name, tag) = (script.full_name().replace('_', " "), script.short_name().to_lowercase());
    let set = format!("\\script{{{name}}}{{{tag}}}{{{run}}}");
    if is_right_to_left(script) { format!("\\rtl{{{set}}}") } else { set }
}

/// The command for a sign that TeX's text fonts lack.
fn maths(character: char) -> Option<&'static str> {
    const SIGNS: &str = "↑↓⇑⇓→⇒∈∉⊆≠≡¬⟨⟩αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ";
    const COMMANDS: &str = "uparrow downarrow Uparrow Downarrow rightarrow Rightarrow in notin subseteq neq equiv \
        neg langle rangle alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma \
        tau upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega";
    let place = SIGNS.chars().position(|sign| sign == character)?;
    COMMANDS.split(' ').nth(place)
}
