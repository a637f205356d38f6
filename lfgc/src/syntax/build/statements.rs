//! Rules, entries, definitions and declarations.

use super::{Builder, Built, Pair, Pairs, Rule, take, take_if};
use crate::diagnostic::{Problem, quote};
use crate::syntax::ast::{
    self, Anchor, Declaration, Definition, Edit, Entry, Feature, Fragment, Schema, SchemaKind, Statement,
    Subentry, Term, TermKind, Word,
};
use crate::syntax::{KEYWORDS, Kind, SectionKind, errors, head, spelling};
use std::cell::OnceCell;

impl Builder<'_> {
    pub fn statement(&mut self, kind: Kind, section: Option<SectionKind>) -> Built<Statement> {
        self.parameters = Some(Vec::new());
        match kind {
            Kind::Rule => self.parse(Rule::rule_statement, Self::rule).map(Statement::Rule),
            Kind::Entry if self.xle => self.parse(Rule::xle_entry, Self::entry).map(Statement::Entry),
            Kind::Entry => self.parse(Rule::native_entry, Self::entry).map(Statement::Entry),
            Kind::Definition => self.definition(section).map(Statement::Definition),
            Kind::Feature => self.parse(Rule::feature, Self::feature).map(Statement::Feature),
            Kind::Declaration if !self.xle && !KEYWORDS.contains(&head::first_word(self.text)) => {
                Err(errors::unknown_statement(self.text, self.origin))
            }
            Kind::Declaration => self.parse(Rule::declaration, Self::declaration).map(Statement::Declaration),
        }
    }

    fn rule(&mut self, mut parts: Pairs<'_>) -> Built<ast::Rule> {
        let category = self.category(take(&mut parts));
        take(&mut parts);
        Ok(ast::Rule { category, right: self.right(take(&mut parts))?, span: self.origin })
    }

    fn entry(&mut self, mut parts: Pairs<'_>) -> Built<Entry> {
        let head = take(&mut parts);
        let text = head.as_str();
        let text =
            if head.as_rule() == Rule::string { spelling::word(text) } else { spelling::headword(text) };
        if text.trim().is_empty() {
            return Err(Problem::error(
                self.span(&head),
                "a headword cannot be empty; `NP → e.` is a rule for nothing",
            ));
        }
        let mut entry =
            Entry { headword: self.names.intern(&text), subentries: Vec::new(), keeps_others: None };
        for subentry in parts.filter(|part| matches!(part.as_rule(), Rule::native_sub | Rule::xle_sub)) {
            let mut span = self.span(&subentry);
            if entry.subentries.is_empty() {
                span.start = self.origin.start;
            }
            let mut parts = subentry.into_inner();
            if let Some(others) = take_if(&mut parts, Rule::others) {
                entry.keeps_others = Some(others.as_str().starts_with("ETC"));
                continue;
            }
            let edit = take_if(&mut parts, Rule::edit).map(edit);
            let category = self.category(take(&mut parts));
            let morphcode = take_if(&mut parts, Rule::morphcode);
            if self.xle && morphcode.is_none() && !matches!(edit, Some(Edit::Remove | Edit::Keep)) {
                let name = quote(self.names.get(category.name));
                return Err(Problem::error(
                    category.span,
                    format!("expected the morphcode `*` or `XLE` after {name}"),
                ));
            }
            let analysed = morphcode.is_some_and(|code| code.as_str() == "XLE");
            let schemata = parts.next().map_or(Ok(Vec::new()), |schemata| self.schemata(schemata))?;
            entry.subentries.push(Subentry { edit, category, analysed, schemata, span });
        }
        Ok(entry)
    }

    /// The body must be readable as one of the things that a definition in this place can be.
    fn definition(&mut self, section: Option<SectionKind>) -> Built<Definition> {
        let (name, parameters, body, is_abbreviation) = self.parse(Rule::definition, |this, mut parts| {
            let name = this.category(take(&mut parts));
            let parameters = take_if(&mut parts, Rule::parameters).into_iter().flat_map(Pair::into_inner);
            let parameters: Vec<_> = parameters.map(|parameter| this.name(&parameter)).collect();
            let sign = take(&mut parts);
            let is_abbreviation = sign.as_rule() == Rule::abbreviates;
            if is_abbreviation {
                this.native(&sign)?;
            }
            let length = this.text[sign.as_span().end()..].trim_ascii_start().len();
            let span = this.origin.part(this.text.len() - length..this.text.len());
            let body = Fragment { span, ..Fragment::default() };
            Ok((name, parameters, body, is_abbreviation))
        })?;
        self.text = &self.text[(body.span.start - self.origin.start) as usize..];
        self.origin = body.span;
        self.parameters = Some(parameters.clone());
        let schemata = (section != Some(SectionKind::Rules)).then(|| self.as_schemata());
        // Most bodies show by their schemata whether they are a right side too, and need no second reading.
        let known = match &schemata {
            _ if section == Some(SectionKind::Templates) => Some(false),
            Some(Ok(read)) if !self.text.contains([',', ';', ':']) => is_right(read),
            _ => None,
        };
        let right = known.is_none().then(|| self.as_right());
        let may_be_macro = known.unwrap_or(matches!(right, Some(Ok(_))));
        let failures = [
            schemata.as_ref().map(|read| read.as_ref().err()),
            right.as_ref().map(|read| read.as_ref().err()),
        ];
        if let Some(failures) = failures.into_iter().flatten().collect::<Option<Vec<_>>>()
            && (self.text.contains(['↑', '↓', '^', '!']) || self.as_path().is_err())
            && let Some(farthest) = failures.into_iter().rev().max_by_key(|problem| problem.span.start)
        {
            return Err(farthest.clone());
        }
        let body = Fragment { schemata: reading(schemata), right: reading(right), ..body };
        Ok(Definition { name, parameters, body, is_abbreviation, may_be_macro })
    }

    fn declaration(&mut self, mut parts: Pairs<'_>) -> Built<Declaration> {
        let word = |pair: Pair<'_>| {
            let text = pair.as_str();
            let text =
                if pair.as_rule() == Rule::string { spelling::unquoted(text) } else { spelling::name(text) };
            Word { text: text.into_owned(), span: self.span(&pair) }
        };
        let keyword = word(take(&mut parts));
        let mut values = Vec::new();
        for part in parts.filter(|part| part.as_rule() != Rule::EOI && part.as_str() != ",") {
            let text = part.as_str();
            let is_sign = text.contains(['→', '=', '⟶']) || text.contains("->") || text.ends_with(':');
            if !self.xle && part.as_rule() == Rule::word && is_sign {
                let message = format!("expected a name or the final period, but found {}", quote(text));
                return Err(Problem::error(self.span(&part), message));
            }
            values.push(word(part));
        }
        Ok(Declaration { keyword, values })
    }

    fn feature(&mut self, mut parts: Pairs<'_>) -> Built<Feature> {
        let edit = take_if(&mut parts, Rule::feature_edit).map(edit);
        let mut feature = Feature { edit, name: self.name(&take(&mut parts)), atoms: None, attributes: None };
        for part in parts {
            let (list, names) = match part.as_rule() {
                Rule::atoms => (&mut feature.atoms, part.into_inner()),
                Rule::atom => (&mut feature.atoms, Pairs::single(part)),
                Rule::attributes => (&mut feature.attributes, part.into_inner()),
                _ => continue,
            };
            list.get_or_insert_default().extend(names.map(|name| self.name(&name)));
        }
        Ok(feature)
    }
}

/// Whether schemata with no colon, comma or semicolon are also a right side: calls are, and an arrow is not.
fn is_right(schemata: &[Schema]) -> Option<bool> {
    let one = |schema: &Schema| match &schema.kind {
        SchemaKind::Call(_) => Some(true),
        SchemaKind::Or(branches) if branches.iter().all(|it| !it.is_empty()) => {
            all(branches.iter().map(|branch| lfg_runtime::deep(|| is_right(branch))))
        }
        SchemaKind::Relation(_, Term { kind: TermKind::Parentheses(parts), .. }, _) => {
            matches!(parts.first()?.kind, TermKind::Anchor(Anchor::Up | Anchor::Down)).then_some(false)
        }
        _ => None,
    };
    fn all(mut answers: impl Iterator<Item = Option<bool>>) -> Option<bool> {
        answers.find(|answer| *answer != Some(true)).unwrap_or(Some(true))
    }
    all(schemata.iter().map(one)).filter(|_| !schemata.is_empty())
}

/// A reading that failed is left unmade, which tells the definition's callers what it is not.
fn reading<T>(read: Option<Built<T>>) -> OnceCell<Option<T>> {
    read.and_then(Result::ok).map_or_else(OnceCell::new, |read| Some(read).into())
}

fn edit(pair: Pair<'_>) -> Edit {
    match pair.as_str() {
        "+" => Edit::Add,
        "!" => Edit::Replace,
        "-" => Edit::Remove,
        "&" => Edit::Narrow,
        _ => Edit::Keep,
    }
}
