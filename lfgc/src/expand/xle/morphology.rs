//! The MORPHOLOGY section: which transducers split and analyse words.

use crate::diagnostic::{Problem, Span, quote};
use crate::expand::files::Files;
use crate::expand::settings::cascade;
use crate::syntax::ast::Word;
use crate::syntax::{Reader, Section};
use lfg_runtime::words::Morphology;

#[derive(Clone, Copy, PartialEq)]
enum Block {
    None,
    Tokenize,
    UseFirst,
    UseAll,
    Multiwords,
    Unsupported,
}

pub(super) fn read(section: &Section, files: &mut Files, reader: &mut Reader<'_>) -> Morphology {
    let (mut morphology, mut block) = (Morphology::default(), Block::None);
    for piece in &section.pieces {
        let (mut line, mut span) = (reader.text(piece.span).to_owned(), piece.span);
        if let Some((heading, rest)) = line.split_once(':').filter(|(_, rest)| !rest.starts_with(['/', '\\']))
        {
            block = match heading.to_ascii_uppercase().split_whitespace().collect::<Vec<_>>()[..] {
                ["TOKENIZE"] => Block::Tokenize,
                ["ANALYZE"] | ["ANALYZE", "USEFIRST"] => Block::UseFirst,
                ["ANALYZE", "USEALL"] => Block::UseAll,
                ["BUILDMULTIWORDSFROMLEXICON"] => Block::Multiwords,
                _ => {
                    let message = format!("the block {} is not supported, and has no effect", quote(heading));
                    reader.problems.push(Problem::warning(span, message));
                    Block::Unsupported
                }
            };
            span.start += heading.len() as u32 + 1;
            line = rest.to_owned();
        }
        let names = for_parsing(&line, span);
        match (block, line.split_once('=')) {
            _ if names.is_empty() || block == Block::Unsupported => {}
            (Block::Multiwords, Some((key, tag))) if key.trim().eq_ignore_ascii_case("tag") => {
                morphology.multiword_tag = Some(tag.trim().to_owned());
            }
            (Block::Tokenize, _) => match cascade(&names, files, reader) {
                Some(tokenizer) => morphology.tokenizers.push(tokenizer),
                None => morphology.tokenizer_missing = true,
            },
            (Block::UseFirst, _) => morphology.first.extend(cascade(&names, files, reader)),
            (Block::UseAll, _) => morphology.all.extend(cascade(&names, files, reader)),
            _ => {
                let message = "this line has no effect; transducers follow `TOKENIZE:` or `ANALYZE:`";
                reader.problems.push(Problem::warning(span, message));
            }
        }
    }
    morphology
}

/// The file names on a line, but for those that only generation uses.
fn for_parsing(line: &str, span: Span) -> Vec<Word> {
    let (mut names, mut at) = (Vec::new(), 0);
    for word in line.split([' ', '\t']) {
        if !word.is_empty() && !word.starts_with("G!") {
            names.push(Word {
                text: word.trim_start_matches("P!").into(),
                span: span.part(at..at + word.len()),
            });
        }
        at += word.len() + 1;
    }
    names
}
