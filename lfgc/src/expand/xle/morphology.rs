//! The MORPHOLOGY section: which transducers split and analyse words.

use crate::diagnostic::{Problem, Span, quote};
use crate::expand::transducers::{Loading, Need};
use crate::syntax::Section;
use crate::syntax::ast::Word;
use lfg_runtime::words::{Cascade, Lines, Symbol};

#[derive(Clone, Copy, PartialEq)]
enum Block {
    None,
    Tokenize,
    UseFirst,
    UseAll,
    ListedMultiwords,
    AnalysedMultiwords,
    Multiword,
    Unsupported,
}

pub(super) fn read(section: &Section, loading: &mut Loading<'_, '_>) {
    let (mut block, mut rewriters) = (Block::None, Vec::new());
    for piece in &section.pieces {
        let (mut line, mut span) = (loading.reader.text(piece.span).to_owned(), piece.span);
        if let Some((heading, rest)) = line.split_once(':').filter(|(_, rest)| !rest.starts_with(['/', '\\']))
        {
            block = match heading.to_ascii_uppercase().split_whitespace().collect::<Vec<_>>()[..] {
                ["TOKENIZE"] => Block::Tokenize,
                ["ANALYZE"] | ["ANALYZE", "USEFIRST"] => Block::UseFirst,
                ["ANALYZE", "USEALL"] => Block::UseAll,
                ["BUILDMULTIWORDSFROMLEXICON"] => Block::ListedMultiwords,
                ["BUILDMULTIWORDSFROMMORPHOLOGY"] => Block::AnalysedMultiwords,
                ["MULTIWORD"] => Block::Multiword,
                _ => {
                    let message = format!("the block {} is not supported, and has no effect", quote(heading));
                    loading.reader.problems.push(Problem::warning(span, message));
                    Block::Unsupported
                }
            };
            loading.morphology.analyses_multiwords |= block == Block::AnalysedMultiwords;
            span.start += heading.len() as u32 + 1;
            line = rest.to_owned();
        }
        let tag = line.split_once('=').filter(|(key, _)| key.trim().eq_ignore_ascii_case("tag"));
        let tag = tag.map(|(_, tag)| tag.trim().to_owned());
        let (parsing, generation) = (names(&line, span, "G!"), names(&line, span, "P!"));
        match block {
            _ if line.trim().is_empty() || block == Block::Unsupported => {}
            Block::ListedMultiwords if tag.is_some() => loading.morphology.multiword_tag = tag,
            Block::AnalysedMultiwords if tag.is_some() => loading.morphology.analysed_multiword_tag = tag,
            Block::Multiword => rewriters.extend(rewriter(&parsing, loading)),
            Block::Tokenize | Block::UseFirst | Block::UseAll => {
                let outcome = match block {
                    Block::Tokenize => "the built-in tokenizer stands in for it",
                    _ => "the words that it analyses stay unknown",
                };
                let found = loading.line(&parsing, Need::Optional(outcome));
                add(block, found, &mut loading.morphology.parsing);
                let found = loading.line(&generation, Need::Generation);
                add(block, found, &mut loading.morphology.generation);
            }
            _ => {
                let message = "this line has no effect; transducers follow `TOKENIZE:` or `ANALYZE:`";
                loading.reader.problems.push(Problem::warning(span, message));
            }
        }
    }
    let Lines { first, all, .. } = &mut loading.morphology.parsing;
    first.iter_mut().chain(all).for_each(|line| line.extend(rewriters.iter().flatten()));
}

fn add(block: Block, line: Result<Cascade, Vec<String>>, lines: &mut Lines) {
    match (block, line) {
        (_, Ok(line)) if line.is_empty() => {}
        (Block::Tokenize, Ok(line)) => lines.tokenizers.push(line),
        (Block::Tokenize, Err(_)) => lines.tokenizer_missing = true,
        (Block::UseFirst, Ok(line)) => lines.first.push(line),
        (_, Ok(line)) => lines.all.push(line),
        (_, Err(missing)) => {
            let new: Vec<_> = missing.into_iter().filter(|name| !lines.left_out.contains(name)).collect();
            lines.left_out.extend(new);
        }
    }
}

/// A `MULTIWORD:` line, which here rewrites the analyses of one word at a time.
fn rewriter(names: &[Word], loading: &mut Loading<'_, '_>) -> Option<Cascade> {
    let line = loading.line(names, Need::Optional("the analyses are not rewritten by it")).ok()?;
    let mut transducers = line.iter().map(|&number| &loading.morphology.transducers[number as usize]);
    let copies =
        transducers.clone().all(|it| it.labels().iter().any(|label| label.input == Symbol::IDENTITY));
    if !copies || transducers.any(|it| it.inserts(Symbol::character(' '))) {
        let message = "a `MULTIWORD:` transducer that joins tokens is not supported, and has no effect; \
                       list the multiwords in the lexicon or the analyser";
        loading.reader.problems.push(Problem::warning(names.first()?.span, message));
        return None;
    }
    Some(line)
}

/// The file names on a line, but for those with the mark `others`.
fn names(line: &str, span: Span, others: &str) -> Vec<Word> {
    let (mut names, mut at) = (Vec::new(), 0);
    for word in line.split([' ', '\t']) {
        if !word.is_empty() && !word.starts_with(others) {
            let text = word.strip_prefix("P!").or(word.strip_prefix("G!")).unwrap_or(word).into();
            names.push(Word { text, span: span.part(at..at + word.len()) });
        }
        at += word.len() + 1;
    }
    names
}
