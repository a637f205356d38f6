//! The CONFIG section, the files that it lists, and the sections that it makes active.

use crate::diagnostic::{Problem, did_you_mean, quote};
use crate::disk::identity;
use crate::expand::files::Files;
use crate::limits::{deepest, passed};
use crate::syntax::ast::{Declaration, Statement, Word};
use crate::syntax::{Reader, Section, SectionKind};
use lfg_text::TextError;
use std::path::PathBuf;

const FIELDS: [&str; 22] = [
    "ROOTCAT",
    "FILES",
    "LEXENTRIES",
    "RULES",
    "TEMPLATES",
    "FEATURES",
    "MORPHOLOGY",
    "GOVERNABLERELATIONS",
    "SEMANTICFUNCTIONS",
    "NONDISTRIBUTIVES",
    "EPSILON",
    "OPTIMALITYORDER",
    "CHARACTERENCODING",
    "REPARSECAT",
    "BASECONFIGFILE",
    // These concern generation, packaging and XLE's own resources, and change no analysis.
    "GENOPTIMALITYORDER",
    "EXTERNALATTRIBUTES",
    "PARAMETERS",
    "GRAMMARVERSION",
    "PERFORMANCEVARSFILE",
    "OTHERFILES",
    "ENCRYPTFILES",
];

#[derive(Default)]
pub(super) struct Config {
    /// The inherited fields first.
    fields: Vec<Declaration>,
    files: Vec<(PathBuf, Word)>,
    /// Of all the files, in order.
    sections: Vec<Section>,
    /// Whether a file that it names could not be read.
    pub lacks_a_file: bool,
}

impl Config {
    pub fn read(main: u32, files: &mut Files, reader: &mut Reader<'_>) -> Config {
        let mut config = Config::default();
        config.inherit(main, 0, files, reader);
        for (path, written) in std::mem::take(&mut config.files) {
            if !files.has_read(&path) {
                let file = files.require(&path, &written, reader);
                config.lacks_a_file |= file.is_none();
                config.sections.extend(file.into_iter().flat_map(|file| reader.sections(file)));
            }
        }
        config
    }

    /// Adds the fields and sections of a file, after those of its BASECONFIGFILE.
    fn inherit(&mut self, file: u32, depth: u64, files: &mut Files, reader: &mut Reader<'_>) {
        let mut sections = reader.sections(file);
        let mut configs = sections.iter().filter(|section| section.kind == SectionKind::Config);
        let fields = configs.next().map_or_else(Vec::new, |section| fields(section, reader));
        let unused = configs
            .map(|section| Problem::warning(section.header, "only the first CONFIG of a file is used"));
        reader.problems.extend(unused);
        let values =
            |keyword| fields.iter().rfind(|field| field.keyword.text == keyword).map(|field| &field.values);

        if let Some(base) = values("BASECONFIGFILE").and_then(|values| values.first()) {
            let (path, limit) = (locate(base, files, reader), deepest(&reader.limits));
            if files.has_read(&path) || depth >= limit {
                let what = if depth >= limit {
                    "this chain of configurations"
                } else {
                    "this configuration inherits from itself, so it"
                };
                reader.problems.push(Problem::error(base.span, passed(what, "nesting", limit)));
            } else if let Some(base) = files.require(&path, base, reader) {
                lfg_runtime::deep(|| self.inherit(base, depth + 1, files, reader));
            } else {
                self.lacks_a_file = true;
            }
        }
        if let Some(label) = values("CHARACTERENCODING").and_then(|values| values.first()) {
            match lfg_text::decode_as(b"", &label.text) {
                Err(error @ TextError::UnknownEncoding(_)) => {
                    reader.problems.push(Problem::warning(label.span, error.to_string()))
                }
                _ => files.declare_encoding(&label.text),
            }
        }
        if let Some(listed) = values("FILES") {
            self.list_files(listed, files, reader);
        }
        self.fields.extend(fields);
        self.sections.append(&mut sections);
    }

    /// `+x.lfg` adds to the inherited files and `-x.lfg` drops one; a list with neither replaces them.
    fn list_files(&mut self, listed: &[Word], files: &Files, reader: &Reader<'_>) {
        if !listed.is_empty() && !listed.iter().any(|word| word.text.starts_with(['+', '-'])) {
            self.files.clear();
        }
        for word in listed {
            let name = Word { text: word.text.trim_start_matches(['+', '-']).into(), span: word.span };
            let path = locate(&name, files, reader);
            if word.text.starts_with('-') {
                let real = identity(&path);
                self.files.retain(|(other, written)| written.text != name.text && identity(other) != real);
            } else {
                self.files.push((path, name));
            }
        }
    }

    /// A field that has a value.
    pub fn field(&self, keyword: &str) -> Option<&Declaration> {
        self.stated(keyword).filter(|field| !field.values.is_empty())
    }

    fn stated(&self, keyword: &str) -> Option<&Declaration> {
        self.fields.iter().rfind(|field| field.keyword.text == keyword)
    }

    pub fn values(&self, keyword: &str) -> &[Word] {
        self.field(keyword).map_or(&[], |field| &field.values)
    }

    /// The sections of a kind that count, from the lowest rank to the highest.
    pub fn active(&self, kind: SectionKind, reader: &mut Reader<'_>) -> Vec<&Section> {
        let all = self.sections.iter().filter(|section| section.kind == kind);
        let keyword = if kind == SectionKind::Lexicon { "LEXENTRIES" } else { kind.keyword() };
        let Some(field) = self.stated(keyword) else {
            let optional =
                matches!(kind, SectionKind::Features | SectionKind::Morphology) && !self.fields.is_empty();
            return all.filter(|_| !optional).collect();
        };
        let (mut active, mut rest) = (Vec::<&Section>::new(), field.values.as_slice());
        while let [open, first, second, close, after @ ..] = rest
            && (open.text == "(" && close.text == ")")
        {
            let fits =
                |word: &Word, name: &String| word.text == *name || word.text.eq_ignore_ascii_case("all");
            let named: Vec<_> =
                all.clone().filter(|it| fits(first, &it.name[0]) && fits(second, &it.name[1])).collect();
            if named.is_empty() && !(first.text == "all" && second.text == "all") {
                let (name, known) =
                    (format!("{} {}", first.text, second.text), all.clone().map(|it| it.name.join(" ")));
                let hint = did_you_mean(&name, known.collect::<Vec<_>>().iter().map(String::as_str));
                let message = format!("there is no {} section {}{hint}", kind.keyword(), quote(&name));
                reader.problems.push(Problem::warning(open.span.through(close.span), message));
            }
            // A section that is named twice has the higher of its ranks.
            active.retain(|earlier| !named.iter().any(|section| section.header == earlier.header));
            active.extend(named);
            rest = after;
        }
        if let Some(wrong) = rest.first() {
            let message =
                format!("{keyword} lists sections by their two words, as in `{keyword} (DEMO ENGLISH).`");
            reader.problems.push(Problem::error(wrong.span, message));
        }
        active
    }
}

/// XLE+Glue makes `x.lfg` of `x.lfg.glue`. A list in a Glue file means the sources, and any other their
/// results, if those are there.
fn locate(written: &Word, files: &Files, reader: &Reader<'_>) -> PathBuf {
    let path = files.locate(written, reader);
    let glue = path.with_added_extension("glue");
    let in_glue_file = reader.sources.files[written.span.file as usize].name.ends_with(".glue");
    if (in_glue_file || !files.disk.exists(&path)) && files.disk.exists(&glue) { glue } else { path }
}

fn fields(section: &Section, reader: &mut Reader<'_>) -> Vec<Declaration> {
    let mut fields = Vec::new();
    for &piece in &section.pieces {
        let Some(Statement::Declaration(mut field)) = reader.statement(piece, Some(SectionKind::Config))
        else {
            continue;
        };
        let keyword = &field.keyword;
        if !FIELDS.contains(&keyword.text.as_str()) {
            let hint = did_you_mean(&keyword.text, FIELDS);
            let message =
                format!("the field {} is not supported, and has no effect{hint}", quote(&keyword.text));
            reader.problems.push(Problem::warning(keyword.span, message));
        }
        while let Some(next) = field.values.iter().position(|word| starts_field(word, reader)) {
            let (mut values, end) =
                (field.values.split_off(next), field.values.last().unwrap_or(&field.keyword).span);
            reader.missing_period(end);
            fields.push(std::mem::replace(&mut field, Declaration { keyword: values.remove(0), values }));
        }
        fields.push(field);
    }
    fields
}

fn starts_field(word: &Word, reader: &Reader<'_>) -> bool {
    FIELDS.contains(&word.text.as_str()) && reader.starts_line(word.span)
}
