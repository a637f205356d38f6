//! The texts that were read, and places in them.

use rustc_hash::FxHashMap;
use std::ops::Range;
use std::path::PathBuf;

/// A stretch of one source file, in bytes of its decoded text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Span {
    pub file: u32,
    pub start: u32,
    pub end: u32,
    /// For the text of a template or macro, the call that led to it: see [`Sources::call`]. Otherwise 0.
    pub call: u32,
}

impl Span {
    pub fn new(file: u32, range: Range<usize>) -> Self {
        Span { file, start: range.start as u32, end: range.end as u32, call: 0 }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// The stretch at `range`, counted from the start of this one.
    pub fn part(self, range: Range<usize>) -> Self {
        Span { start: self.start + range.start as u32, end: self.start + range.end as u32, ..self }
    }

    pub fn through(self, last: Span) -> Self {
        Span { end: last.end, ..self }
    }

    pub fn contains(self, other: Span) -> bool {
        self.file == other.file && self.start <= other.start && other.end <= self.end
    }
}

/// The files of a grammar, the main one first.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sources {
    pub files: Vec<Source>,
    /// The file and offset of a call's name, and what expansion finds that the call stands for.
    pub watched: Option<(u32, u32)>,
    pub written_out: Vec<String>,
    /// The calls that rules and entries make themselves.
    /// A lexicon may make millions, so each is only a file, a start, an end and an index into `called`.
    calls: Vec<[u32; 4]>,
    called: Vec<Span>,
    called_index: FxHashMap<Span, u32>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Call {
    pub span: Span,
    /// The name, where it is defined.
    pub name: Span,
}

#[derive(Clone, Debug)]
pub(crate) struct Source {
    /// `None` for text that came from no file.
    pub path: Option<PathBuf>,
    /// The path relative to the main file's folder, which is the same on every machine.
    pub name: String,
    pub text: String,
    pub line_starts: Vec<u32>,
    /// Whether it was read as grammar, and not as a transducer.
    pub has_statements: bool,
}

impl Sources {
    #[cfg(feature = "editor")]
    pub fn watching(watched: Option<(u32, u32)>) -> Self {
        Sources { watched, ..Sources::default() }
    }

    /// Adds a text, and returns the `file` of its spans.
    pub fn add(&mut self, path: Option<PathBuf>, name: String, text: String) -> u32 {
        self.files.push(Source {
            path,
            name,
            text: String::new(),
            line_starts: Vec::new(),
            has_statements: false,
        });
        let file = self.files.len() as u32 - 1;
        self.set_text(file, text);
        file
    }

    pub fn set_text(&mut self, file: u32, text: String) {
        let (source, ends) =
            (&mut self.files[file as usize], text.match_indices('\n').map(|(at, _)| at as u32 + 1));
        source.line_starts = std::iter::once(0).chain(ends).collect();
        source.text = text;
    }

    /// Adds a call, and returns the `call` of the spans that it leads to.
    pub fn add_call(&mut self, span: Span, name: Span) -> u32 {
        let called = *self.called_index.entry(name).or_insert_with(|| {
            self.called.push(name);
            self.called.len() as u32 - 1
        });
        self.calls.push([span.file, span.start, span.end, called]);
        self.calls.len() as u32
    }

    /// The call that a [`Span::call`] stands for.
    pub fn call(&self, call: u32) -> Option<Call> {
        let [file, start, end, called] = self.calls[call.checked_sub(1)? as usize];
        Some(Call { span: Span { file, start, end, call: 0 }, name: self.called[called as usize] })
    }

    /// The text at `span`, as it was written.
    pub fn text(&self, span: Span) -> &str {
        let text = &self.files[span.file as usize].text;
        &text[text.floor_char_boundary(span.start as usize)..text.ceil_char_boundary(span.end as usize)]
    }

    /// Every file that was read.
    pub fn paths(&self) -> Vec<PathBuf> {
        self.files.iter().filter_map(|file| file.path.clone()).collect()
    }

    /// The line on which `span` starts, from 1.
    pub fn line(&self, span: Span) -> u32 {
        self.files[span.file as usize].line_starts.partition_point(|&start| start <= span.start) as u32
    }
}
