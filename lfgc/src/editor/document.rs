//! One file, cut into statements and tokens.

use super::position::{Text, composed};
use super::tokens::{Lexer, Role, Token};
use crate::GrammarLimits;
use crate::diagnostic::{Sources, Span};
use crate::limits::with_stack;
use crate::syntax::{self, Kind, Piece, Reader, SectionKind, ast, spelling};
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Notation {
    Native,
    Xle,
    Suite,
}

pub(super) struct Document {
    pub text: Text,
    pub notation: Notation,
    /// In order. None has a line end in it.
    pub tokens: Vec<Token>,
    pub statements: Vec<Statement>,
    /// The header of each XLE section, with the numbers of its statements.
    pub sections: Vec<(Range<usize>, Range<usize>)>,
}

pub(super) struct Statement {
    /// With its period.
    pub range: Range<usize>,
    pub kind: Kind,
    /// Whether it defines a macro or metacategory, and not a template.
    is_macro: bool,
}

impl Document {
    pub fn new(text: &str, notation: Notation) -> Document {
        let (tokens, statements, sections) = Default::default();
        let mut document = Document { text: Text::new(text), notation, tokens, statements, sections };
        match notation {
            Notation::Suite => document.read_suite(),
            _ => with_stack(&GrammarLimits::default(), || document.read_grammar()),
        }
        let text = &document.text.text;
        document.tokens.retain_mut(|Token { range, .. }| {
            // The scanner respells a full-width sign as one byte among spaces.
            *range = text.floor_char_boundary(range.start)..text.ceil_char_boundary(range.end);
            !text[range.clone()].contains('\n')
        });
        document.tokens.sort_by_key(|token| token.range.start);
        // A comment may stand within a header, or in a quotation that was never closed.
        document.tokens.dedup_by(|later, earlier| later.range.start < earlier.range.end);
        document
    }

    fn read_grammar(&mut self) {
        let (mut sources, mut problems) = (Sources::default(), Vec::new());
        let file = sources.add(None, String::new(), self.text.text.clone());
        let mut reader = Reader::new(&GrammarLimits::default(), &mut sources, &mut problems);
        reader.xle = self.notation == Notation::Xle;
        let whole = Span::new(file, 0..self.text.text.len());
        if reader.xle {
            for section in reader.sections(file) {
                let first = self.statements.len();
                self.tokens.push(Token {
                    range: section.header.range(),
                    role: Role::Keyword,
                    defines: false,
                });
                for &piece in &section.pieces {
                    self.read_statement(piece, Some(section.kind), whole, &mut reader);
                }
                self.sections.push((section.header.range(), first..self.statements.len()));
            }
        } else {
            for piece in reader.pieces(file) {
                self.read_statement(piece, None, whole, &mut reader);
            }
        }
        self.find_comments(reader.text(whole));
    }

    fn read_statement(
        &mut self,
        piece: Piece,
        section: Option<SectionKind>,
        whole: Span,
        reader: &mut Reader,
    ) {
        let (kind, range) = (reader.kind(piece, section), piece.span.range());
        let is_macro = kind == Kind::Definition && is_macro(piece, section, reader);
        let blanked = reader.text(whole);
        let has_period = piece.closed && section != Some(SectionKind::Morphology);
        let end =
            if has_period { range.end + 1 } else { range.start + blanked[range.clone()].trim_end().len() };
        let end = self.text.text.ceil_char_boundary(end);
        self.statements.push(Statement { range: range.start..end, kind, is_macro });
        let mut lexer = Lexer::new(blanked, range, &mut self.tokens);
        match kind {
            Kind::Rule => {
                lexer.left_side(Role::Category);
                lexer.body(Role::Category, false);
            }
            Kind::Definition => {
                lexer.left_side(Role::Template);
                lexer.body(if is_macro { Role::Category } else { Role::Value }, false);
            }
            Kind::Entry => {
                let length = lexer.word(if section.is_some() { &[] } else { &[':'] });
                lexer.take(length, Role::Headword, true);
                lexer.body(Role::Category, true);
            }
            Kind::Feature => {
                let length = lexer.name();
                lexer.take(length, Role::Attribute, false);
                lexer.body(Role::Value, false);
            }
            Kind::Declaration => declaration(&mut lexer, section),
        }
    }

    /// Comments are what the scanner has blanked, from a sign that opens one.
    fn find_comments(&mut self, blanked: &str) {
        let (text, mut line, mut is_open) = (&self.text.text, None::<Range<usize>>, false);
        for (at, c) in text.char_indices().chain([(text.len(), '\n')]) {
            let end = at + c.len_utf8();
            if !spelling::is_blank(c) {
                let opens = matches!(c, '/' | '#') || spelling::opens_string(c);
                is_open = (is_open || opens) && blanked.as_bytes()[at..end].trim_ascii().is_empty();
                if is_open {
                    line.get_or_insert(at..end).end = end;
                }
            }
            if c == '\n' || !is_open {
                self.tokens.extend(line.take().map(|range| Token {
                    range,
                    role: Role::Comment,
                    defines: false,
                }));
            }
        }
    }

    fn read_suite(&mut self) {
        let (text, mut start) = (&self.text.text, 0);
        for line in text.split('\n') {
            let mut lexer = Lexer::new(text, start..start + line.len(), &mut self.tokens);
            let (rest, is_indented) = (lexer.rest(), line.starts_with(char::is_whitespace));
            let after_count = rest.trim_start_matches(|c: char| c.is_ascii_digit() || c == '+');
            match rest.split_whitespace().next() {
                _ if rest.starts_with('#') => _ = lexer.take(rest.len(), Role::Comment, false),
                Some(keyword @ ("has" | "tree")) if is_indented => {
                    lexer.take(keyword.len(), Role::Keyword, false);
                    if keyword == "has" {
                        lexer.body(Role::Value, false);
                    }
                }
                _ if rest.starts_with('*') => _ = lexer.take(1, Role::Keyword, false),
                _ if after_count.starts_with(':') => {
                    lexer.take(rest.len() - after_count.len(), Role::Keyword, false);
                }
                _ => {}
            }
            start += line.len() + 1;
        }
    }

    pub fn written(&self, range: &Range<usize>) -> &str {
        &self.text.text[range.clone()]
    }

    /// What the compiler calls a token, however it is spelt.
    pub fn name(&self, token: &Token) -> String {
        let written = self.written(&token.range);
        let name = match token.role {
            _ if written.starts_with(spelling::opens_string) && written.chars().nth(1).is_some() => {
                spelling::word(written)
            }
            Role::Headword => spelling::headword(written),
            _ => spelling::name(written),
        };
        if name.is_ascii() { name.into_owned() } else { composed(&name).collect() }
    }

    /// The name at an offset, or just before it. The `@` of a call leads to its template.
    pub fn token_at(&self, offset: usize) -> Option<&Token> {
        let first = self.tokens.partition_point(|token| token.range.end < offset);
        let touching = self.tokens[first..].iter().take_while(|token| token.range.start <= offset).count();
        let index = (first..first + touching).rfind(|&index| self.tokens[index].role != Role::Operator)?;
        self.tokens.get(index + usize::from(self.written(&self.tokens[index].range) == "@"))
    }

    pub fn statement_at(&self, offset: usize) -> Option<&Statement> {
        let passed = self.statements.partition_point(|statement| statement.range.start <= offset);
        self.statements[..passed].last().filter(|statement| offset <= statement.range.end)
    }

    /// The first token of a statement: what it defines or declares.
    pub fn head(&self, statement: &Statement) -> Option<&Token> {
        let first = self.tokens.partition_point(|token| token.range.start < statement.range.start);
        self.tokens.get(first).filter(|token| token.range.end <= statement.range.end)
    }

    pub fn is_macro(&self, head: &Token) -> bool {
        self.statement_at(head.range.start).is_some_and(|statement| statement.is_macro)
    }

    pub fn has(&self, kind: Kind) -> bool {
        self.statements.iter().any(|statement| statement.kind == kind)
    }
}

impl Notation {
    /// The notation of a grammar's file, by its own text.
    pub fn of(text: &str) -> Notation {
        if syntax::is_xle(text) { Notation::Xle } else { Notation::Native }
    }
}

/// Whether a definition's body is a right side. That of `A = @B.` is coloured alike either way.
fn is_macro(piece: Piece, section: Option<SectionKind>, reader: &mut Reader) -> bool {
    match (section, reader.statement(piece, section)) {
        (None, Some(ast::Statement::Definition(definition))) => {
            definition.may_be_macro && !reader.text(definition.body.span).starts_with('@')
        }
        _ => section == Some(SectionKind::Rules),
    }
}

fn declaration(lexer: &mut Lexer, section: Option<SectionKind>) {
    let length = lexer.word(&['(']);
    let is_heading = section != Some(SectionKind::Morphology) || lexer.rest().contains(':');
    let role = match lexer.take(length, if is_heading { Role::Keyword } else { Role::File }, false) {
        "start" | "fallback" | "ROOTCAT" | "REPARSECAT" => Role::Category,
        "include" | "tokenizer" | "analyser" | "analyzer" | "FILES" | "BASECONFIGFILE" => Role::File,
        "governable" | "nondistributive" | "nondistributives" | "discourse" => Role::Attribute,
        "GOVERNABLERELATIONS" | "SEMANTICFUNCTIONS" | "NONDISTRIBUTIVES" => Role::Attribute,
        _ if section == Some(SectionKind::Morphology) => Role::File,
        _ => Role::Value,
    };
    while !lexer.rest().is_empty() {
        match lexer.word(&['(', ')', ',', '>']) {
            0 => lexer.skip_character(),
            length => _ = lexer.take(length, role, false),
        }
    }
}
