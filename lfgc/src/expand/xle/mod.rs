//! A grammar in XLE's notation: the sections that its CONFIG selects, in their order of rank.

mod config;
mod features;
mod lexicon;
mod morphology;
mod readings;

use super::definitions::Definitions;
use super::expander::Expander;
use super::files::Files;
use super::rules::Patterns;
use super::settings;
use super::transducers::{Loading, Transducers};
use crate::diagnostic::{Problem, Severity, quote};
use crate::expanded::{Grammar, Name};
use crate::syntax::ast::{self, Statement};
use crate::syntax::{Reader, SectionKind};
use config::Config;
use lfg_runtime::words::Conventions;
use readings::Readings;
use rustc_hash::FxHashMap;

pub(super) fn read(main: u32, files: &mut Files, reader: &mut Reader<'_>, grammar: &mut Grammar) {
    let config = Config::read(main, files, reader);
    grammar.conventions = Conventions::Xle;
    if config.lacks_a_file {
        // All else that is wrong would follow from that.
        reader.problems.retain(|problem| problem.severity == Severity::Error);
        return reader.names = Default::default();
    }
    (grammar.ranking, grammar.nogood) = settings::ranking(config.values("OPTIMALITYORDER"), reader);
    grammar.generation = settings::ranking(config.values("GENOPTIMALITYORDER"), reader);
    let mut transducers = Transducers::default();
    if let Some(section) = config.active(SectionKind::Morphology, reader).last() {
        let (transducers, morphology) = (&mut transducers, &mut grammar.morphology);
        morphology::read(section, &mut Loading { transducers, morphology, files, reader });
    }
    let (definitions, rules) = definitions_and_rules(&config, reader);
    let lexicons = config.active(SectionKind::Lexicon, reader);

    let (mut expander, mut patterns) = (Expander::new(reader, &definitions), Patterns::default());
    if let Some(epsilon) = config.values("EPSILON").first() {
        expander.epsilon = expander.reader.names.intern(&epsilon.text);
    }
    expander.find_metarule();
    for rule in rules {
        expander.rule(rule, &mut patterns, grammar);
    }
    lexicon::read(&lexicons, &mut expander, grammar);
    let mut root = |keyword| config.field(keyword).map(|field| expander.root(&field.values, &field.keyword));
    let (start, fallback) = (root("ROOTCAT"), root("REPARSECAT"));
    grammar.start = start.unwrap_or_else(|| expander.default_root(grammar, main)).unwrap_or(expander.epsilon);
    grammar.start_span = config.values("ROOTCAT").first().map(|word| word.span);
    grammar.fallback = fallback.flatten();
    expander.instantiate_all(patterns, grammar);
    let (epsilon, braces) = (expander.epsilon, expander.braces);
    transducers.orient(reader, grammar);

    grammar.governable = Some(settings::attributes(config.values("GOVERNABLERELATIONS"), &mut reader.names));
    grammar.nondistributives = settings::attributes(config.values("NONDISTRIBUTIVES"), &mut reader.names);
    let semantic = settings::attributes(config.values("SEMANTICFUNCTIONS"), &mut reader.names);
    features::check(&config, &semantic, reader, grammar);
    let pred = reader.names.intern("PRED");
    Readings { names: &reader.names, epsilon, pred, semantic, braces }.apply(grammar);
}

/// A rule or definition replaces one of the same name and a lower rank.
fn definitions_and_rules(config: &Config, reader: &mut Reader<'_>) -> (Definitions, Vec<ast::Rule>) {
    let (mut definitions, mut statements) = (Definitions::default(), Vec::new());
    for kind in [SectionKind::Templates, SectionKind::Rules] {
        let mut latest = FxHashMap::default();
        for section in config.active(kind, reader) {
            for &piece in &section.pieces {
                let before = reader.problems.len();
                let Some(statement) = reader.statement(piece, Some(kind)) else {
                    if kind == SectionKind::Templates {
                        soften(&mut reader.problems[before..], "so the template cannot be used");
                    }
                    continue;
                };
                let (name, is_macro) = match &statement {
                    Statement::Rule(rule) => (&rule.category, false),
                    Statement::Definition(definition) => {
                        (&definition.name, !definition.parameters.is_empty())
                    }
                    _ => continue,
                };
                // A macro with parameters cannot be taken for a category, so the two may share a name.
                let key = (left_side(name, reader), is_macro && kind == SectionKind::Rules);
                if let Some((index, pool, span)) =
                    latest.insert(key, (statements.len(), &section.name, name.span))
                {
                    statements[index] = None;
                    if *pool == section.name {
                        let message = format!(
                            "{} is defined again, and only this definition counts",
                            quote(reader.text(name.span))
                        );
                        reader
                            .problems
                            .push(Problem::warning(name.span, message).note(span, "this one is replaced"));
                    }
                }
                statements.push(Some(statement));
            }
        }
    }
    let mut rules = Vec::new();
    for statement in statements.into_iter().flatten() {
        match statement {
            Statement::Definition(definition) => definitions.add(definition),
            Statement::Rule(rule) => rules.push(rule),
            _ => {}
        }
    }
    (definitions, rules)
}

/// What a left side matches, whatever its variables are called.
fn left_side(category: &ast::Category, reader: &Reader<'_>) -> Vec<Vec<Name>> {
    let values = |parameter: &ast::Parameter| match &parameter.range {
        Some(range) => range.clone(),
        None if reader.names.get(parameter.name).starts_with('_') => Vec::new(),
        None => vec![parameter.name],
    };
    std::iter::once(vec![category.name]).chain(category.parameters.iter().map(values)).collect()
}

/// Makes warnings of errors. XLE reads an entry only when a sentence has its word, so grammars that
/// work there can have errors in entries, and in the templates that only those call.
fn soften(problems: &mut [Problem], outcome: &str) {
    for problem in
        problems.iter_mut().filter(|problem| problem.severity == Severity::Error && !problem.is_limit())
    {
        problem.severity = Severity::Warning;
        let at = problem.message.find("; ").unwrap_or(problem.message.len());
        problem.message.insert_str(at, &format!(", {outcome}"));
    }
}
