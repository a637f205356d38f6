//! From an expanded grammar to the program that the runtime runs.

mod attributes;
mod automaton;
mod designators;
mod domains;
mod functions;
mod labels;
mod lexicon;
mod nullable;
mod outlooks;
mod recursion;
mod right;
mod routes;
mod rules;
mod schemata;
mod wording;

use crate::diagnostic::{Problem, Sources, Span};
use crate::expanded::{Grammar, Name};
use crate::limits::{GrammarLimits, passed};
use attributes::Survey;
use automaton::Room;
use lfg_runtime::program::{Category, CategoryId, Origin, PathId, Program, Symbol};
use lfg_runtime::strings::Strings;
use lfg_runtime::words::Uses;
use rustc_hash::FxHashMap;
use schemata::Mentions;
use std::sync::Arc;

pub(crate) struct Lowered {
    pub program: Program,
    /// For each entry of the program, its index in the grammar.
    pub entries: Vec<u32>,
    /// The symbols that schemata use as attributes, in order.
    pub attributes: Vec<Symbol>,
}

pub(crate) fn lower(
    grammar: &mut Grammar,
    sources: &Sources,
    limits: &GrammarLimits,
    problems: &mut Vec<Problem>,
) -> Lowered {
    let names = std::mem::take(&mut grammar.names);
    let mut lowering = Lowering::new(grammar, names, sources, limits, problems);
    lowering.rules();
    // Each category's rules are one deterministic automaton, and each annotation has its `↑=↓`.
    let entries = lowering.lexicon();
    // Each headword has its distinct entries, and each entry its frame.
    lowering.domains();
    // Each daughter knows whether it may be a domain root, and how many controllers may be open in it.
    lowering.recursion();
    // Left-recursive daughters grow a seed; cycles and the relations for lookahead are known.
    let attributes = lowering.attributes();
    // Each attribute has its flags, and the runtime knows which devices it can skip.
    lowering.outlooks(&attributes);
    // Each state and category knows what of its f-structure is expected to matter later.
    lowering.functions(&attributes);
    // Each daughter knows which functions it supplies.
    let program = lowering.program;
    grammar.names = program.symbols.clone();
    Lowered { program, entries, attributes }
}

/// The program so far, and what the passes find out for each other.
struct Lowering<'a> {
    /// Without its names, which are the program's symbols.
    grammar: &'a Grammar,
    sources: &'a Sources,
    limits: &'a GrammarLimits,
    problems: &'a mut Vec<Problem>,
    program: Program,
    room: Room,
    categories: FxHashMap<Name, CategoryId>,
    headwords: Strings,
    uses: Vec<Uses>,
    paths: FxHashMap<Vec<Symbol>, PathId>,
    /// The routes so far, by their bytes.
    routes: FxHashMap<Vec<u8>, u32>,
    /// What each annotation mentions, and what the schemata now being lowered do.
    annotations: Vec<Mentions>,
    mentions: Mentions,
    /// The categories with an entry that holds a controllee.
    lexical_gaps: Vec<CategoryId>,
    /// For each frame, whether it is sure to give `↑` an attribute or a member.
    defining_frames: Vec<bool>,
    survey: Survey,
    /// The program's wordings, by the file and the byte at which they are written.
    worded: FxHashMap<(u32, u32), Vec<usize>>,
    /// The schema now being lowered, and the line last looked up with the bytes that it spans.
    span: Span,
    last_line: (Origin, Span),
}

impl<'a> Lowering<'a> {
    fn new(
        grammar: &'a Grammar,
        symbols: Arc<Strings>,
        sources: &'a Sources,
        limits: &'a GrammarLimits,
        problems: &'a mut Vec<Problem>,
    ) -> Self {
        let program = Program {
            symbols,
            paths: vec![Vec::new()],
            crossing: grammar.crossing,
            empty_phrases: grammar.empty_phrases,
            files: sources.files.iter().map(|file| file.name.clone()).collect(),
            ..Program::default()
        };
        let mut lowering = Lowering {
            grammar,
            sources,
            limits,
            problems,
            program,
            room: Room::new(limits.states),
            categories: FxHashMap::default(),
            headwords: Strings::default(),
            uses: Vec::new(),
            paths: FxHashMap::default(),
            routes: FxHashMap::default(),
            annotations: Vec::new(),
            mentions: Mentions::default(),
            lexical_gaps: Vec::new(),
            defining_frames: Vec::new(),
            survey: Survey::default(),
            worded: FxHashMap::default(),
            span: Span::default(),
            last_line: Default::default(),
        };
        lowering.program.known.pred = lowering.symbol("PRED");
        lowering.program.known.name = lowering.symbol("FN");
        lowering.program.start = lowering.category(grammar.start);
        lowering.program.fallback = grammar.fallback.map(|name| lowering.category(name));
        lowering
    }

    fn symbol(&mut self, name: &str) -> Symbol {
        Arc::make_mut(&mut self.program.symbols).intern(name)
    }

    fn category(&mut self, name: Name) -> CategoryId {
        *self.categories.entry(name).or_insert_with(|| {
            self.program.categories.push(Category { name, ..Category::default() });
            self.program.categories.len() as CategoryId - 1
        })
    }

    fn headword(&mut self, name: Name, analysed: bool) -> u32 {
        let headword = self.headwords.intern(self.program.symbols.get(name));
        self.uses.resize(self.headwords.len(), Uses::default());
        self.program.lexicon.symbols.resize(self.headwords.len(), name);
        let uses = &mut self.uses[headword as usize];
        *(if analysed { &mut uses.analysed } else { &mut uses.token }) = true;
        headword
    }

    fn origin(&mut self, span: Span) -> Origin {
        let (origin, line) = self.last_line;
        if span.file == line.file && (line.start..line.end).contains(&span.start) {
            return origin;
        }
        let Some(file) = self.sources.files.get(span.file as usize) else { return Origin::default() };
        let origin = Origin { file: span.file, line: self.sources.line(span).max(1) };
        let bound = |line: u32| file.line_starts.get(line as usize).copied().unwrap_or(u32::MAX);
        self.last_line = (origin, Span { start: bound(origin.line - 1), end: bound(origin.line), ..span });
        origin
    }

    fn refuse(&mut self, message: impl Into<String>) {
        let problem = Problem::error(self.span, message);
        // A schema in a template is lowered once for each call.
        if !self
            .problems
            .iter()
            .rev()
            .take(100)
            .any(|old| (old.span, &old.message) == (problem.span, &problem.message))
        {
            self.problems.push(problem);
        }
    }

    fn refuse_size(&mut self, what: &str) {
        self.refuse(passed(what, "states", self.limits.states));
    }
}
