//! Finding and loading the transducers that a grammar names, each once.

use super::files::Files;
use crate::diagnostic::{Problem, Span, quote};
use crate::disk::identity;
use crate::expanded::Grammar;
use crate::syntax::Reader;
use crate::syntax::ast::{Declaration, Word};
use crate::transducer::{self, Direction, Format, Refusal};
use lfg_runtime::words::{Cascade, Morphology, Transducer};
use rustc_hash::{FxHashMap, FxHashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use unicode_normalization::UnicodeNormalization;

/// The side of a transducer's file that has the text.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Side {
    Upper,
    Lower,
}

/// What it comes to when a transducer cannot be had.
#[derive(Clone, Copy)]
pub(super) enum Need {
    /// An error.
    Required,
    /// A warning that ends in this outcome. A damaged file is still an error.
    Optional(&'static str),
    /// Nothing, since only generation uses it, and says so then.
    Generation,
}

#[derive(Default)]
pub(super) struct Transducers {
    loaded: FxHashMap<(PathBuf, Option<Side>), Option<Cascade>>,
    /// For each of the morphology's transducers.
    directions: Vec<Direction>,
}

/// What loading needs.
pub(super) struct Loading<'a, 'r> {
    pub transducers: &'a mut Transducers,
    pub morphology: &'a mut Morphology,
    pub files: &'a mut Files,
    pub reader: &'a mut Reader<'r>,
}

impl Transducers {
    /// Turns each transducer the right way round, which takes the lexicon.
    pub fn orient(mut self, reader: &Reader<'_>, grammar: &mut Grammar) {
        if self.directions.is_empty() {
            return;
        }
        let analysed: FxHashSet<_> =
            grammar.entries.iter().filter(|it| it.analysed).map(|it| it.headword).collect();
        let is_tag = |name: &str| {
            reader.names.find(&name.nfc().collect::<String>()).is_some_and(|it| analysed.contains(&it))
        };
        transducer::orient(&mut grammar.morphology, &mut self.directions, is_tag);
    }
}

impl Loading<'_, '_> {
    /// Adds the line of a native `analyser "a.att" "b.att" reads upper.`, or of a `tokenizer`.
    pub fn declaration(&mut self, Declaration { keyword, values }: &Declaration) {
        let (mut line, mut rest) = (Some(Vec::new()), &values[..]);
        while rest.len() == values.len() || !rest.is_empty() {
            let is_quoted = |word: &&Word| self.reader.text(word.span).ends_with(['"', '”', '“']);
            let Some(name) = rest.first().filter(is_quoted) else {
                let message = format!(
                    "a file name in quotes is needed, as in `{0} \"words.att\".` or `{0} \"words.att\" reads upper.`",
                    keyword.text
                );
                return self
                    .reader
                    .problems
                    .push(Problem::error(rest.first().unwrap_or(keyword).span, message));
            };
            let side = match &rest[1..] {
                [reads, side, ..] if reads.text == "reads" && side.text == "upper" => Some(Side::Upper),
                [reads, side, ..] if reads.text == "reads" && side.text == "lower" => Some(Side::Lower),
                _ => None,
            };
            rest = &rest[if side.is_some() { 3 } else { 1 }..];
            line =
                line.zip(self.file(name, side, Need::Required)).map(|(before, next)| [before, next].concat());
        }
        let morphology = &mut *self.morphology;
        for lines in [&mut morphology.parsing, &mut morphology.generation] {
            if keyword.text == "tokenizer" { &mut lines.tokenizers } else { &mut lines.all }
                .extend(line.clone());
        }
    }

    /// The transducers that `names` name, to be applied in order, or the names of those that cannot be had.
    pub fn line(&mut self, names: &[Word], need: Need) -> Result<Cascade, Vec<String>> {
        let (mut line, mut missing) = (Vec::new(), Vec::new());
        for name in names {
            match self.file(name, None, need) {
                Some(mut cascade) => line.append(&mut cascade),
                None => missing.push(name.text.clone()),
            }
        }
        if missing.is_empty() { Ok(line) } else { Err(missing) }
    }

    fn file(&mut self, name: &Word, side: Option<Side>, need: Need) -> Option<Cascade> {
        let path = self.files.locate(name, self.reader);
        let key = (identity(&path), side);
        if let Some(known) = self.transducers.loaded.get(&key) {
            return known.clone();
        }
        let before = self.reader.problems.len();
        let found = self.or_stand_in(name, &path, need).map(|(found, direction)| {
            let add = |transducer: Transducer| {
                let names = &self.morphology.names;
                let turned = if side == Some(Side::Upper) { transducer.inverse(names) } else { transducer };
                self.morphology.transducers.push(Arc::new(turned));
                self.transducers.directions.push(side.map_or(direction, |_| Direction::Settled));
                self.morphology.transducers.len() as u32 - 1
            };
            let mut cascade: Cascade = found.into_iter().map(add).collect();
            if side == Some(Side::Upper) {
                cascade.reverse();
            }
            cascade
        });
        if matches!(need, Need::Generation) {
            self.reader.problems.truncate(before);
            found.as_ref()?;
        }
        self.transducers.loaded.insert(key, found.clone());
        found
    }

    /// Reads the file at `path`, or else the first beside it that may stand in for it.
    fn or_stand_in(&mut self, name: &Word, path: &Path, need: Need) -> Option<(Vec<Transducer>, Direction)> {
        let refusal = match self.read(path) {
            Ok(found) => return found,
            Err(refusal) => refusal,
        };
        let report = |path: &Path, refusal: &Refusal, outcome: Option<&str>, this: &mut Self| {
            let written = Path::new(&name.text).with_file_name(path.file_name().unwrap_or_default());
            let start = format!("the transducer {} {}", quote(&written.to_string_lossy()), refusal.reason());
            this.reader.problems.push(match outcome {
                _ if start.contains("GrammarLimits::") => Problem::error(name.span, start),
                Some(outcome) => {
                    Problem::warning(name.span, format!("{start}, so {outcome}; {}", refusal.advice(path)))
                }
                None if *refusal == Refusal::Missing => Problem::error(name.span, start),
                None => Problem::error(name.span, format!("{start}; {}", refusal.advice(path))),
            });
        };
        let is_damaged = matches!(refusal, Refusal::Damaged(_));
        for other in transducer::stand_ins(path) {
            match self.read(&other) {
                Ok(found) => {
                    if is_damaged {
                        report(path, &refusal, Some("the file beside it stands in"), self);
                    }
                    return found;
                }
                Err(damage @ Refusal::Damaged(_)) => {
                    report(&other, &damage, None, self);
                    return None;
                }
                Err(_) => {}
            }
        }
        let outcome =
            if let (Need::Optional(outcome), false) = (need, is_damaged) { Some(outcome) } else { None };
        report(path, &refusal, outcome, self);
        None
    }

    /// `None` for a text whose errors have been reported, each at its line.
    fn read(&mut self, path: &Path) -> Result<Option<(Vec<Transducer>, Direction)>, Refusal> {
        self.files.disk.start(path, 0).ok_or(Refusal::Missing)?;
        let unreadable = |error: lfg_text::TextError| Refusal::Damaged(error.to_string());
        let bytes = self.files.disk.read(path).map_err(unreadable)?;
        let (reader, names) = (&mut *self.reader, &mut self.morphology.names);
        // A file that is refused is a source too, so that a build script notices when it is replaced.
        let file = self.files.add(path, String::new(), reader);
        let bytes = transducer::unpacked(bytes)?;
        let format = Format::of(&bytes);
        if format != Format::Text {
            return transducer::from_binary(format, &bytes, names, &reader.limits)
                .map(|it| Some((it, Direction::Usual)));
        }
        let decoded = self.files.decode(&bytes, lfg_text::decode_verbatim).map_err(unreadable)?;
        drop(bytes);
        reader.problems.extend(decoded.note.map(|note| Problem::warning(Span::new(file, 0..0), note)));
        let before = reader.problems.len();
        let found = transducer::from_text(&decoded.text, file, names, &reader.limits, reader.problems);
        // The text may be huge, and is kept only to show its faults.
        if reader.problems.len() > before {
            reader.sources.set_text(file, decoded.text);
        }
        Ok(found.map(|(transducer, direction)| (vec![transducer], direction)))
    }
}
