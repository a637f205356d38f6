//! Prolog terms.

/// How deep a term may nest. XLE's are a few levels deep.
const DEEPEST: usize = 100;

/// An atom, variable, number or compound term. A list has the name `[`.
#[derive(Debug)]
pub(super) struct Term {
    pub name: String,
    pub is_quoted: bool,
    pub parts: Vec<Term>,
    /// Where it starts, in bytes.
    pub offset: usize,
}

/// A message, and the byte that it is about.
pub(super) type Fault = (usize, String);

/// The term that is all of the text but its final period.
pub(super) fn read(text: &str) -> Result<Term, Fault> {
    let mut scanner = Scanner { text, rest: text };
    let term = scanner.term(0)?;
    if scanner.eat('.') { Ok(term) } else { Err(scanner.expected("a period")) }
}

struct Scanner<'a> {
    text: &'a str,
    rest: &'a str,
}

impl Scanner<'_> {
    fn skip(&mut self) -> usize {
        self.rest = self.rest.trim_start();
        while self.rest.starts_with('%') {
            self.rest = self.rest.split_once('\n').map_or("", |line| line.1).trim_start();
        }
        self.text.len() - self.rest.len()
    }

    fn eat(&mut self, mark: char) -> bool {
        self.skip();
        self.rest.strip_prefix(mark).inspect(|rest| self.rest = rest).is_some()
    }

    fn expected(&mut self, what: &str) -> Fault {
        (self.skip().min(self.text.trim_end().len()), format!("bad Prolog: expected {what}"))
    }

    fn term(&mut self, depth: usize) -> Result<Term, Fault> {
        let (offset, is_quoted) = (self.skip(), self.rest.starts_with(['\'', '"']));
        if depth > DEEPEST {
            return Err((offset, format!("the term passes the fixed limit of {DEEPEST} levels")));
        }
        let (name, close) = match self.rest.chars().next() {
            Some('[') => ("[".to_owned(), self.eat('[').then_some(']')),
            Some(quote) if is_quoted => (self.quoted(quote)?, self.eat('(').then_some(')')),
            _ => {
                let end = self
                    .rest
                    .find(|c: char| c.is_whitespace() || "()[],%'".contains(c))
                    .unwrap_or(self.rest.len());
                let name;
                (name, self.rest) = self.rest.split_at(end);
                if name.is_empty() {
                    return Err(self.expected("a term"));
                }
                (name.to_owned(), self.eat('(').then_some(')'))
            }
        };
        let mut parts = Vec::new();
        while let Some(close) = close.filter(|&close| !self.eat(close)) {
            if !parts.is_empty() && !self.eat(',') {
                return Err(self.expected(&format!("`,` or `{close}`")));
            }
            parts.push(self.term(depth + 1)?);
        }
        Ok(Term { name, is_quoted, parts, offset })
    }

    fn quoted(&mut self, quote: char) -> Result<String, Fault> {
        let (mut name, mut characters) = (String::new(), self.rest[1..].chars());
        while let Some(c) = characters.next() {
            let rest = characters.as_str();
            match c {
                '\\' if let Some((digits, rest)) =
                    rest.strip_prefix('x').and_then(|rest| rest.split_once('\\'))
                    && let Some(c) = u32::from_str_radix(digits, 16).ok().and_then(char::from_u32) =>
                {
                    name.push(c);
                    characters = rest.chars();
                }
                '\\' => name.extend(characters.next().map(|c| match c {
                    'n' => '\n',
                    't' => '\t',
                    'r' => '\r',
                    c => c,
                })),
                _ if c != quote => name.push(c),
                _ if rest.starts_with(quote) => name.extend(characters.next()),
                _ => {
                    self.rest = rest;
                    return Ok(name);
                }
            }
        }
        Err(self.expected("a closing quote"))
    }
}
