//! What each word of a statement is, told from its neighbours, since half-typed text does not parse.

use crate::syntax::spelling::{closes_string, is_quote, opens_string};
use serde::Serialize;
use std::ops::Range;
use unicode_normalization::char::is_combining_mark;

/// What a stretch of text is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
#[allow(missing_docs)]
pub enum Role {
    Comment,
    Keyword,
    Category,
    /// A template, macro or metacategory.
    Template,
    Parameter,
    /// Or a literal in a rule.
    Headword,
    Attribute,
    Value,
    /// The name and the quotes of a semantic form.
    Form,
    /// `↑`, `⇓`, `%x` and their kin.
    Variable,
    Operator,
    File,
}

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub range: Range<usize>,
    pub role: Role,
    /// Whether this is a left side, a headword, or the category of an entry.
    pub defines: bool,
}

/// A pair of brackets, or the statement itself.
#[derive(Clone, Copy)]
struct Level {
    /// What a name is at its start, and after a `;` or a bar.
    base: Role,
    /// What a name is now.
    now: Role,
}

/// Reads one statement, whose comments are blanked.
pub(super) struct Lexer<'a> {
    text: &'a str,
    at: usize,
    first: usize,
    tokens: &'a mut Vec<Token>,
    parameters: Vec<&'a str>,
    in_form: bool,
}

fn is_name_char(c: char) -> bool {
    c != 'ˆ' && c.is_alphanumeric()
        || is_combining_mark(c)
        || matches!(c, '_' | '`' | '·' | '\u{200c}' | '\u{200d}' | '\u{1f300}'..'\u{1f800}' | '\u{1f900}'..)
}

fn is_dash(c: char) -> bool {
    matches!(c, '-' | '\u{2010}'..='\u{2014}' | '−')
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, range: Range<usize>, tokens: &'a mut Vec<Token>) -> Self {
        let (text, first) = (&text[..range.end], tokens.len());
        Lexer { text, at: range.start, first, tokens, parameters: Vec::new(), in_form: false }
    }

    /// What is left, after any space.
    pub fn rest(&mut self) -> &'a str {
        let rest = self.text[self.at..].trim_start();
        self.at = self.text.len() - rest.len();
        rest
    }

    pub fn take(&mut self, length: usize, role: Role, defines: bool) -> &'a str {
        let range = self.at..self.at + length;
        self.at = range.end;
        self.tokens.extend((length > 0).then(|| Token { range: range.clone(), role, defines }));
        &self.text[range]
    }

    /// The token that is so many before the end, in this statement.
    fn previous(&self, back: usize) -> Option<(&'a str, Role)> {
        let token = self.tokens[self.first..].iter().nth_back(back)?;
        Some((&self.text[token.range.clone()], token.role))
    }

    /// The length of the name that comes next, which may be 0.
    pub fn name(&mut self) -> usize {
        let rest = self.rest();
        let mut chars = rest.char_indices();
        while let Some((at, c)) = chars.next() {
            let after = &rest[at + c.len_utf8()..];
            let goes_on = match c {
                '`' => chars.next().is_some(),
                _ if at == 0 && (is_dash(c) || c == '+') => after.starts_with(is_name_char),
                _ if is_dash(c) => !after.strip_prefix(is_dash).unwrap_or(after).starts_with('>'),
                '\'' | '’' | '′' | '″' => at > 0 && (!self.in_form || after.starts_with(is_name_char)),
                _ => is_name_char(c),
            };
            if !goes_on {
                return at;
            }
        }
        rest.len()
    }

    /// The length of the quoted text that comes next, or else of all before a space or one of `ends`.
    pub fn word(&mut self, ends: &[char]) -> usize {
        let rest = self.rest();
        let (open, mut chars) = (rest.chars().next().filter(|&c| opens_string(c)), rest.char_indices());
        while let Some((at, c)) = chars.next() {
            match open {
                Some(open) if at > 0 && closes_string(open, c) => return at + c.len_utf8(),
                _ if c == '\n' || open.is_none() && (c.is_whitespace() || ends.contains(&c)) => return at,
                _ if c == if open.is_some() { '\\' } else { '`' } => _ = chars.next(),
                _ => {}
            }
        }
        rest.len()
    }

    pub fn skip_character(&mut self) {
        self.at += self.rest().chars().next().map_or(0, char::len_utf8);
    }

    /// The left side of a rule or definition, with its parameters.
    pub fn left_side(&mut self, role: Role) {
        let length = self.name();
        self.take(length, role, true);
        for (open, close) in [('[', ']'), ('(', ')')] {
            if self.rest().starts_with(open) {
                while !self.rest().is_empty() && !self.rest().starts_with(close) {
                    match self.name() {
                        0 => self.skip_character(),
                        length if open == '(' || self.rest().starts_with('_') => {
                            let name = self.take(length, Role::Parameter, true);
                            self.parameters.push(name);
                        }
                        length => _ = self.take(length, Role::Value, false),
                    }
                }
                self.skip_character();
            }
        }
    }

    /// The rest, in which a bare name is a `base`. In an entry, each category is followed by schemata.
    pub fn body(&mut self, base: Role, is_entry: bool) {
        let (mut level, mut outer) = (Level { base, now: base }, Vec::new());
        while let Some(c) = self.rest().chars().next() {
            let (rest, name) = (self.rest(), self.name());
            let follows = |end: fn(char) -> bool| self.text[..self.at].ends_with(end);
            match c {
                _ if name > 0 && is_entry && outer.is_empty() && level.now == Role::Category => {
                    self.subentry(name);
                    level.now = Role::Value;
                }
                _ if name > 0 => {
                    let role = self.role_of(&rest[..name], &rest[name..], level.now);
                    self.take(name + if rest[name..].starts_with("::") { 2 } else { 0 }, role, false);
                }
                '(' | '[' | '{' => {
                    let base = match c {
                        '(' if level.now == Role::Value && !follows(|c| c == '@') => Role::Attribute,
                        '[' if follows(|c| is_name_char(c) || "⇑⇓^!".contains(c)) => Role::Value,
                        '{' if self.lists_categories() => Role::Category,
                        _ => level.now,
                    };
                    outer.push(std::mem::replace(&mut level, Level { base, now: base }));
                    self.skip_character();
                }
                ')' | ']' | '}' | ';' | '|' | ':' | ',' => {
                    match c {
                        ':' if !is_entry || !outer.is_empty() => level.now = Role::Value,
                        ';' | '|' => level.now = level.base,
                        ':' | ',' => {}
                        _ => level = outer.pop().unwrap_or(level),
                    }
                    self.skip_character();
                }
                '↑' | '↓' | '^' | 'ˆ' | '!' | '⇑' | '⇓' | '%' => {
                    if follows(|c| c == '(') {
                        level.now = Role::Attribute;
                    }
                    let start = self.at;
                    self.at += c.len_utf8();
                    let named = if c == '%' && rest[1..].starts_with(is_name_char) { self.name() } else { 0 };
                    self.at = start;
                    self.take(c.len_utf8() + named, Role::Variable, false);
                }
                _ if opens_string(c) => {
                    let (length, is_literal) = (self.word(&[]), level.now == Role::Category);
                    self.take(length, if is_literal { Role::Headword } else { level.now }, false);
                }
                _ if is_quote(c) => {
                    self.in_form = !self.in_form;
                    self.take(c.len_utf8(), Role::Form, false);
                }
                '@' => _ = self.take(1, Role::Template, false),
                _ => {
                    let after = rest.strip_prefix(['=', '∈', '$']).and_then(|it| it.strip_prefix(['c', 'w']));
                    let has_letter = after.is_some_and(|it| !it.is_empty() && !it.starts_with(is_name_char));
                    self.take(c.len_utf8() + usize::from(has_letter), Role::Operator, false);
                }
            }
        }
    }

    fn subentry(&mut self, mut length: usize) {
        if self.rest().starts_with(['+', '-']) {
            length -= self.take(1, Role::Operator, false).len();
        }
        let is_keyword = matches!(&self.rest()[..length], "ETC" | "ONLY");
        self.take(length, if is_keyword { Role::Keyword } else { Role::Category }, !is_keyword);
    }

    fn role_of(&self, name: &str, after: &str, usual: Role) -> Role {
        match self.previous(0) {
            Some(("@", _)) => Role::Template,
            _ if self.parameters.contains(&name) => Role::Parameter,
            _ if after.starts_with("::") => Role::Attribute,
            Some((_, Role::Form)) if self.in_form => Role::Form,
            _ if self.in_form && name != "NULL" => Role::Attribute,
            Some(("in", Role::Keyword)) => Role::Category,
            Some(("⇓" | "!", _)) if name == "in" => Role::Keyword,
            _ if name == "in" && self.previous(1).is_some_and(|(sign, _)| matches!(sign, "⇓" | "!")) => {
                Role::Keyword
            }
            _ if matches!(name, "XLE" | "TRUE" | "FALSE" | "NULL")
                || name == "e" && usual == Role::Category =>
            {
                Role::Keyword
            }
            _ => usual,
        }
    }

    /// Whether a `{` opens the set of `@(CAT ↑ {…})` or of `_CAT ∈c {…}`.
    fn lists_categories(&self) -> bool {
        let mut before = (0..6).map_while(|back| self.previous(back));
        let tested = before.find(|&(_, role)| matches!(role, Role::Template | Role::Parameter | Role::Value));
        tested.is_some_and(|(name, role)| role != Role::Value && name.ends_with("CAT"))
    }
}
