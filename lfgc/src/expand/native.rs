//! A grammar in the native notation: its includes and declarations.

use super::definitions::{Definitions, Role, serves};
use super::expander::Expander;
use super::files::Files;
use super::rules::Patterns;
use super::transducers::{Loading, Transducers};
use super::types::Types;
use super::{conventions, discourse, inflect, library, settings};
use crate::diagnostic::{Problem, did_you_mean, quote};
use crate::expanded::Grammar;
use crate::limits::{deepest, passed};
use crate::syntax::ast::{Declaration, Definition, Statement, Word};
use crate::syntax::{self, Kind, Piece, Reader};
use crate::textbook;

/// What must be known before any rule or entry is expanded, since the order of statements is free.
#[derive(Default)]
struct Outline {
    definitions: Definitions,
    types: Types,
    declarations: Vec<Declaration>,
    /// Definitions and declarations, until it is known whether their subscripts are as in print.
    unread: Vec<Piece>,
    /// Rules and entries are parsed only as they are expanded, so a large grammar's AST is never whole.
    pieces: Vec<Piece>,
}

pub(super) fn read(main: u32, files: &mut Files, reader: &mut Reader<'_>, grammar: &mut Grammar) {
    let mut outline = Outline::default();
    outline.gather(main, 0, files, reader);
    grammar.is_textbook = outline.read_conventions(reader);
    outline.read_rest(reader);
    let declarations = &outline.declarations;
    let all = |keywords: &'static [&str]| {
        declarations.iter().filter(|it| keywords.contains(&it.keyword.text.as_str()))
    };

    grammar.empty_phrases = true;
    grammar.crossing = single("crossing", declarations, main, reader).map_or(0, |it| crossing(it, reader));
    if let Some(ranking) = single("ranking", declarations, main, reader) {
        (grammar.ranking, grammar.nogood) = settings::ranking(&ranking.values, reader);
    }
    if let Some(ranking) = single("generation", declarations, main, reader) {
        grammar.generation = settings::ranking(&ranking.values, reader);
    }
    let mut transducers = Transducers::default();
    let mut loading =
        Loading { transducers: &mut transducers, morphology: &mut grammar.morphology, files, reader };
    all(&["tokenizer", "analyser", "analyzer"]).for_each(|declaration| loading.declaration(declaration));

    let roots = ["start", "fallback"].map(|keyword| single(keyword, declarations, main, reader));
    let mut expander = outline.expander(grammar, reader);
    outline.expand(roots, main, &mut expander, grammar);
    if let Some(atom_sets) = expander.atom_sets.revised(grammar) {
        (grammar.rules, grammar.entries, grammar.models) = Default::default();
        expander = outline.expander(grammar, reader);
        expander.atom_sets = atom_sets;
        outline.expand(roots, main, &mut expander, grammar);
    }
    expander.warn_of_bare_paths();

    all(&["inflect"]).for_each(|declaration| inflect::apply(declaration, expander.reader, grammar));

    let mut declared = |keywords| {
        let mut each = |word: &Word| {
            let text = textbook::capitalised(&word.text).filter(|_| grammar.is_textbook);
            let word = Word { text: text.unwrap_or_else(|| word.text.clone()), span: word.span };
            let names = settings::attributes(std::slice::from_ref(&word), &mut expander.reader.names);
            names.into_iter().map(|name| (expander.attribute(name), word.span)).collect::<Vec<_>>()
        };
        let mut names: Vec<_> = all(keywords).flat_map(|it| &it.values).flat_map(&mut each).collect();
        names.sort_unstable();
        names.dedup_by_key(|(name, _)| *name);
        names
    };
    let discourse = declared(&["discourse"]);
    let [governable, nondistributives] = [&["governable"][..], &["nondistributive", "nondistributives"]]
        .map(|keywords| declared(keywords).into_iter().map(|(name, _)| name).collect());
    grammar.nondistributives = nondistributives;
    grammar.governable = match grammar.is_textbook {
        true => Some(conventions::governable(governable, grammar, &reader.names)),
        false => all(&["governable"]).next().map(|_| governable),
    };
    discourse::apply(&discourse, grammar, &mut reader.names);
    transducers.orient(reader, grammar);
}

impl Outline {
    fn gather(&mut self, file: u32, depth: u64, files: &mut Files, reader: &mut Reader<'_>) {
        for piece in reader.pieces(file) {
            match reader.kind(piece, None) {
                Kind::Rule | Kind::Entry => self.pieces.push(piece),
                Kind::Declaration if matches!(reader.keyword(piece), "include" | "conventions") => {
                    let Some(Statement::Declaration(declaration)) = reader.statement(piece, None) else {
                        continue;
                    };
                    if declaration.keyword.text == "conventions" {
                        self.declarations.push(declaration);
                        continue;
                    }
                    for name in file_names(&declaration, reader).unwrap_or_default() {
                        lfg_runtime::deep(|| self.include(name, depth + 1, files, reader));
                    }
                }
                _ => self.unread.push(piece),
            }
        }
    }

    /// Whether the grammar follows the textbook conventions, which are the only ones.
    fn read_conventions(&mut self, reader: &mut Reader<'_>) -> bool {
        for Declaration { keyword, values } in &self.declarations {
            if !matches!(&values[..], [name] if name.text == "textbook") {
                let message = format!("the only conventions are those of {}", textbook::STATEMENT);
                reader.problems.push(Problem::error(values.first().unwrap_or(keyword).span, message));
            }
        }
        if !self.declarations.is_empty() {
            reader.read_subscripts();
        }
        !self.declarations.is_empty()
    }

    fn read_rest(&mut self, reader: &mut Reader<'_>) {
        for piece in std::mem::take(&mut self.unread) {
            match reader.statement(piece, None) {
                Some(Statement::Definition(definition)) => self.define(definition, reader),
                Some(Statement::Declaration(it)) if it.keyword.text == "type" => {
                    self.types.declare(&it, reader)
                }
                Some(Statement::Declaration(declaration)) => self.declarations.push(declaration),
                _ => {}
            }
        }
    }

    fn expander<'e, 'r>(&'e self, grammar: &Grammar, reader: &'e mut Reader<'r>) -> Expander<'e, 'r> {
        let mut expander = Expander::new(reader, &self.definitions);
        expander.types = self.types.clone();
        expander.textbook = grammar.is_textbook.then(Default::default);
        expander.find_metarule();
        expander.find_paths();
        expander
    }

    fn expand(
        &self,
        [start, fallback]: [Option<&Declaration>; 2],
        main: u32,
        expander: &mut Expander<'_, '_>,
        grammar: &mut Grammar,
    ) {
        let (mut patterns, has_analyser) = (Patterns::default(), grammar.has_analyser());
        for &piece in &self.pieces {
            match expander.reader.statement(piece, None) {
                Some(Statement::Rule(rule)) => _ = expander.rule(rule, &mut patterns, grammar),
                Some(Statement::Entry(entry)) => {
                    for mut subentry in entry.subentries {
                        let made = expander.entry(entry.headword, &mut subentry, &mut grammar.models);
                        let Some(mut made) = made else { continue };
                        made.analysed =
                            has_analyser && expander.text(subentry.category.name).ends_with("_BASE");
                        grammar.entries.push(made);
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
    let message = "a file name in quotes is needed, as in `include \"nouns.lfg\".`";
    reader.problems.push(Problem::error(wrong.span, message));
    None
}
