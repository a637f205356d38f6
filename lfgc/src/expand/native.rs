//! A grammar in the native notation: its includes and declarations.

use super::definitions::{Definitions, Role, serves};
use super::expander::Expander;
use super::files::Files;
use super::rules::Patterns;
use super::types::Types;
use super::{inflect, library, settings};
use crate::diagnostic::{Problem, did_you_mean, quote};
use crate::expanded::Grammar;
use crate::limits::{deepest, passed};
use crate::syntax::ast::{Declaration, Definition, Statement, Word};
use crate::syntax::{self, Kind, Piece, Reader};

/// What must be known before any rule or entry is expanded, since the order of statements is free.
#[derive(Default)]
struct Outline {
    definitions: Definitions,
    types: Types,
    declarations: Vec<Declaration>,
    /// Rules and entries are parsed only as they are expanded, so a large grammar's AST is never whole.
    pieces: Vec<Piece>,
}

pub(super) fn read(main: u32, files: &mut Files, reader: &mut Reader<'_>, grammar: &mut Grammar) {
    let mut outline = Outline::default();
    outline.gather(main, 0, files, reader);
    let Outline { definitions, types, declarations, pieces } = outline;
    let all = |keywords: &'static [&str]| {
        declarations.iter().filter(|it| keywords.contains(&it.keyword.text.as_str()))
    };
    let values = |keywords| all(keywords).flat_map(|it| it.values.iter().cloned()).collect::<Vec<Word>>();

    grammar.empty_phrases = true;
    grammar.crossing = single("crossing", &declarations, main, reader).map_or(0, |it| crossing(it, reader));
    if let Some(ranking) = single("ranking", &declarations, main, reader) {
        settings::ranking(&ranking.values, reader, grammar);
    }
    for declaration in all(&["tokenizer", "analyser", "analyzer"]) {
        let morphology = &mut grammar.morphology;
        let list = if declaration.keyword.text == "tokenizer" {
            &mut morphology.tokenizers
        } else {
            &mut morphology.all
        };
        list.extend(
            file_names(declaration, reader).and_then(|names| settings::cascade(names, files, reader)),
        );
    }

    let [start, fallback] = ["start", "fallback"].map(|keyword| single(keyword, &declarations, main, reader));
    let (mut expander, mut patterns) = (Expander::new(reader, &definitions), Patterns::default());
    expander.types = types;
    expander.find_metarule();
    let has_analyser = grammar.has_analyser();
    for piece in pieces {
        match expander.reader.statement(piece, None) {
            Some(Statement::Rule(rule)) => _ = expander.rule(rule, &mut patterns, grammar),
            Some(Statement::Entry(entry)) => {
                for subentry in &entry.subentries {
                    let analysed = has_analyser && expander.text(subentry.category.name).ends_with("_BASE");
                    let entry = expander.subentry(entry.headword, subentry);
                    grammar.entries.extend(entry.map(|entry| crate::expanded::Entry { analysed, ..entry }));
                }
            }
            _ => {}
        }
    }
    grammar.start_span = start.and_then(|start| start.values.first()).map(|word| word.span);
    let start = match start {
        Some(start) => expander.root(&start.values, &start.keyword),
        None => expander.default_root(grammar, main),
    };
    grammar.start = start.unwrap_or(expander.epsilon);
    grammar.fallback = fallback.and_then(|fallback| expander.root(&fallback.values, &fallback.keyword));
    expander.instantiate_all(patterns, grammar);

    all(&["inflect"]).for_each(|declaration| inflect::apply(declaration, reader, grammar));

    let names = &mut reader.names;
    grammar.governable =
        all(&["governable"]).next().map(|_| settings::attributes(&values(&["governable"]), names));
    grammar.nondistributives = settings::attributes(&values(&["nondistributive", "nondistributives"]), names);
}

impl Outline {
    fn gather(&mut self, file: u32, depth: u64, files: &mut Files, reader: &mut Reader<'_>) {
        for piece in reader.pieces(file) {
            if matches!(reader.kind(piece, None), Kind::Rule | Kind::Entry) {
                self.pieces.push(piece);
                continue;
            }
            match reader.statement(piece, None) {
                Some(Statement::Definition(definition)) => self.define(definition, reader),
                Some(Statement::Declaration(declaration)) => match declaration.keyword.text.as_str() {
                    "include" => {
                        for name in file_names(&declaration, reader).unwrap_or_default() {
                            lfg_runtime::deep(|| self.include(name, depth + 1, files, reader));
                        }
                    }
                    "type" => self.types.declare(&declaration, reader),
                    _ => self.declarations.push(declaration),
                },
                _ => {}
            }
        }
    }

    fn include(&mut self, name: &Word, depth: u64, files: &mut Files, reader: &mut Reader<'_>) {
        if name.text.starts_with(library::PREFIX) {
            return self.include_built_in(name, depth, files, reader);
        }
        let (path, limit) = (files.locate(name, reader), deepest(&reader.limits));
        if files.has_read(&path) {
            return;
        }
        if depth > limit {
            return reader
                .problems
                .push(Problem::error(name.span, passed("this chain of includes", "nesting", limit)));
        }
        let Some(file) = files.require(&path, name, reader) else { return };
        if syntax::is_xle(&reader.sources.files[file as usize].text) {
            let message =
                format!("{} is in XLE's notation, which a native file cannot include", quote(&name.text));
            return reader.problems.push(Problem::error(name.span, message));
        }
        self.gather(file, depth, files, reader);
    }

    fn include_built_in(&mut self, name: &Word, depth: u64, files: &mut Files, reader: &mut Reader<'_>) {
        let Some((_, text)) = library::FILES.iter().find(|file| file.0 == name.text) else {
            let hint = did_you_mean(&name.text, library::FILES.map(|file| file.0));
            let message = format!("{} is not built in{hint}", quote(&name.text));
            return reader.problems.push(Problem::error(name.span, message));
        };
        if reader.sources.files.iter().all(|file| file.name != name.text) {
            let file = reader.sources.add(None, name.text.clone(), (*text).to_owned());
            self.gather(file, depth, files, reader);
        }
    }

    fn define(&mut self, new: Definition, reader: &mut Reader<'_>) {
        let pattern = |it: &Definition| {
            it.name.parameters.iter().map(|it| (it.name, it.range.clone())).collect::<Vec<_>>()
        };
        let same_kind = |old: &Definition| {
            [Role::Right, Role::Schemata].map(|role| serves(old, role) != serves(&new, role)) != [true; 2]
        };
        if let Some(old) =
            self.definitions.all(new.name.name).find(|old| same_kind(old) && pattern(old) == pattern(&new))
        {
            let message = format!("{} is defined twice", quote(reader.names.get(new.name.name)));
            reader.problems.push(
                Problem::error(new.name.span, message).note(old.name.span, "this is the first definition"),
            );
            return;
        }
        self.definitions.add(new);
    }
}

/// The declaration of a setting that has one value. The main file's outranks those of included files.
fn single<'d>(
    keyword: &str,
    all: &'d [Declaration],
    main: u32,
    reader: &mut Reader<'_>,
) -> Option<&'d Declaration> {
    let mut found: Vec<_> = all.iter().filter(|it| it.keyword.text == keyword).collect();
    if found.iter().any(|it| it.keyword.span.file == main) {
        found.retain(|it| it.keyword.span.file == main);
    }
    let (first, others) = found.split_first()?;
    let texts = |it: &'d Declaration| it.values.iter().map(|word| &word.text);
    for other in others.iter().filter(|other| !texts(other).eq(texts(first))) {
        let problem =
            Problem::error(other.keyword.span, format!("`{keyword}` is given twice, with different values"));
        reader.problems.push(problem.note(first.keyword.span, "this is the first"));
    }
    Some(first)
}

fn crossing(declaration: &Declaration, reader: &mut Reader<'_>) -> u32 {
    match declaration.values.as_slice() {
        [number] if number.text.bytes().all(|byte| byte.is_ascii_digit()) => {
            number.text.parse().unwrap_or(u32::MAX).min(u32::MAX - 1)
        }
        values => {
            let span = values.first().unwrap_or(&declaration.keyword).span;
            reader
                .problems
                .push(Problem::error(span, "`crossing` takes one whole number, as in `crossing 1.`"));
            0
        }
    }
}

fn file_names<'d>(declaration: &'d Declaration, reader: &mut Reader<'_>) -> Option<&'d [Word]> {
    let Declaration { keyword, values } = declaration;
    let unquoted = values.iter().find(|word| !reader.text(word.span).ends_with(['"', '”', '“']));
    let Some(wrong) = unquoted.or(values.is_empty().then_some(keyword)) else { return Some(values) };
    let example = if keyword.text == "include" { "nouns.lfg" } else { "words.att" };
    let message = format!("a file name in quotes is needed, as in `{} \"{example}\".`", keyword.text);
    reader.problems.push(Problem::error(wrong.span, message));
    None
}
