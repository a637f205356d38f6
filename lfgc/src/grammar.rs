//! A grammar loaded at run time.

use crate::diagnostic::{Problem, Sources, fold};
use crate::disk::Disk;
use crate::emit::{self, Emitter};
use crate::expand::{self, Input};
use crate::limits::with_stack;
use crate::lower::{Lowered, lower};
use crate::{Diagnostic, Error, GrammarLimits, Severity, expanded, interpret, show, workbench::check};
use lfg_runtime::words::Conventions;
use lfg_runtime::{Parser, Usage, codegen};
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use unicode_normalization::UnicodeNormalization;

/// A grammar in either notation, ready to parse with or to compile. It is cheap to clone.
///
/// ```
/// let grammar = lfgc::Grammar::from_text("S → N: (↑ SUBJ)=↓; V.  dogs: N.  bark: V.")?;
/// assert_eq!(grammar.parser().parse("dogs bark")?.count(), 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Grammar(Arc<Loaded>);

struct Loaded {
    expanded: expanded::Grammar,
    sources: Sources,
    limits: GrammarLimits,
    all_warnings: Vec<Diagnostic>,
    /// Those, with their repeats folded.
    warnings: Vec<Diagnostic>,
    runtime: lfg_runtime::Grammar,
    /// As in [`Lowered`].
    entries: Vec<u32>,
    attributes: Vec<u32>,
}

/// Loads grammars with other limits than the default ones, or from files held in memory.
#[derive(Clone, Debug, Default)]
pub struct Loader {
    limits: GrammarLimits,
    folder: PathBuf,
    disk: Disk,
}

impl Loader {
    /// A loader with the default limits.
    pub fn new() -> Loader {
        Loader::default()
    }

    /// Sets the limits on a grammar.
    #[must_use]
    pub fn limits(self, limits: GrammarLimits) -> Loader {
        Loader { limits, ..self }
    }

    /// Sets the folder in which a grammar given as text finds the files that it names; by default, the
    /// current one.
    #[must_use]
    pub fn folder(self, folder: impl Into<PathBuf>) -> Loader {
        Loader { folder: folder.into(), ..self }
    }

    /// Holds a file in memory. It is read in place of whatever is at `path`, and decoded as a file is.
    #[must_use]
    pub fn file(mut self, path: impl AsRef<Path>, contents: impl AsRef<[u8]>) -> Loader {
        self.disk.hold(path.as_ref(), contents.as_ref().into());
        self
    }

    /// Reads a grammar file, and the files that it names.
    ///
    /// # Errors
    /// With all the grammar's errors, when it has any.
    pub fn load(&self, path: impl AsRef<Path>) -> Result<Grammar, Error> {
        self.read(Input::File(path.as_ref()))
    }

    /// Reads a grammar from its text.
    ///
    /// # Errors
    /// With all the grammar's errors, when it has any.
    pub fn from_text(&self, text: &str) -> Result<Grammar, Error> {
        self.read(Input::Text { text, folder: &self.folder })
    }

    fn read(&self, input: Input) -> Result<Grammar, Error> {
        let (mut sources, mut problems) = (Sources::default(), Vec::new());
        let expanded = expand::read(input, &self.disk, &self.limits, &mut sources, &mut problems);
        Grammar::new(expanded, sources, problems, &self.limits)
    }
}

impl Grammar {
    /// Reads a grammar file, and the files that it names.
    ///
    /// # Errors
    /// With all the grammar's errors, when it has any.
    pub fn load(path: impl AsRef<Path>) -> Result<Grammar, Error> {
        Loader::new().load(path)
    }

    /// Reads a grammar from its text.
    ///
    /// # Errors
    /// With all the grammar's errors, when it has any.
    pub fn from_text(text: &str) -> Result<Grammar, Error> {
        Loader::new().from_text(text)
    }

    pub(crate) fn new(
        mut expanded: expanded::Grammar,
        sources: Sources,
        mut problems: Vec<Problem>,
        limits: &GrammarLimits,
    ) -> Result<Grammar, Error> {
        // Even a broken grammar is lowered, so that all its errors show in one run.
        let lowered = (!expanded.names.is_empty())
            .then(|| with_stack(limits, || lower(&mut expanded, &sources, limits, &mut problems)));
        let is_sound = problems.iter().all(|problem| problem.severity != Severity::Error);
        let Some(Lowered { program, entries, attributes }) = lowered.filter(|_| is_sound) else {
            return Err(Error::new(fold(&sources.report(problems))));
        };
        let (warnings, runtime) = (sources.report(problems), interpret::interpreted(program));
        Ok(Grammar(Arc::new(Loaded {
            expanded,
            sources,
            limits: *limits,
            warnings: fold(&warnings),
            all_warnings: warnings,
            runtime,
            entries,
            attributes,
        })))
    }

    /// A new parser, which interprets the grammar.
    pub fn parser(&self) -> Parser {
        self.0.runtime.parser()
    }

    /// A new generator, which gives the sentences that have an f-structure.
    pub fn generator(&self) -> lfg_runtime::Generator {
        self.0.runtime.generator()
    }

    /// The sentences that have this f-structure. For more than one input, keep a [generator](Grammar::generator).
    pub fn generate(
        &self,
        fstructure: &lfg_runtime::FStructure,
    ) -> lfg_runtime::generate::Sentences<'static> {
        self.0.runtime.generate(fstructure)
    }

    /// The grammar as the runtime knows it, which is also what a generated module gives.
    pub fn runtime(&self) -> &lfg_runtime::Grammar {
        &self.0.runtime
    }

    /// The warnings that reading the grammar gave. Past three of one kind, the rest are only counted.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.0.warnings
    }

    /// Those warnings, and the ones that take a search of the whole grammar.
    pub fn check(&self) -> Vec<Diagnostic> {
        fold(&self.check_all())
    }

    /// As [`Grammar::check`], with each repeat at its own place.
    pub fn check_all(&self) -> Vec<Diagnostic> {
        [
            self.0.all_warnings.clone(),
            self.0.sources.report(with_stack(&self.0.limits, || check::warnings(&self.0.expanded))),
        ]
        .concat()
    }

    /// The source of a Rust module that parses with this grammar. It is the same on every run.
    pub fn to_rust(&self) -> String {
        // syn and prettyplease recurse too, as deep as the grammar's disjunctions nest.
        let mut limits = self.0.limits;
        limits.nesting = limits.nesting.saturating_mul(4);
        with_stack(&limits, || emit::format(self.to_tokens()))
    }

    #[doc(hidden)]
    pub fn to_tokens(&self) -> proc_macro2::TokenStream {
        let emitter = Emitter::new(codegen::program(&self.0.runtime), &self.0.expanded, &self.0.sources);
        with_stack(&self.0.limits, || emitter.module(&self.0.attributes))
    }

    /// All the files that were read.
    pub fn files(&self) -> Vec<PathBuf> {
        self.0.sources.paths()
    }

    /// Whether the grammar is in XLE's notation.
    pub fn is_xle(&self) -> bool {
        self.0.expanded.conventions == Conventions::Xle
    }

    /// The entries of a headword, with their templates and lexical rules expanded.
    pub fn entries(&self, headword: &str) -> Vec<String> {
        let (grammar, name) = (self.expanded(), self.name(headword));
        let entries = grammar.entries.iter().filter(|entry| Some(entry.headword) == name);
        entries.map(|entry| show::entry(grammar, entry)).collect()
    }

    /// The rules of a category, with their macros and templates expanded.
    pub fn rules(&self, category: impl AsRef<str>) -> Vec<String> {
        let (grammar, name) = (self.expanded(), self.name(category.as_ref()));
        let rules = grammar.rules.iter().filter(|rule| Some(rule.category) == name);
        rules.map(|rule| show::rule(&grammar.names, rule)).collect()
    }

    /// A warning for each rule and entry that none of the recorded analyses used.
    pub fn unused(&self, usage: &Usage) -> Vec<Diagnostic> {
        let (grammar, name) = (self.expanded(), |name| self.expanded().names.get(name));
        let rules = grammar.rules.iter().enumerate().filter(|&(index, _)| !codegen::used_rule(usage, index));
        let rules = rules.map(|(_, rule)| {
            Problem::warning(rule.span, format!("no sentence used this rule for `{}`", name(rule.category)))
        });
        let entries =
            self.0.entries.iter().enumerate().filter(|&(index, _)| !codegen::used_entry(usage, index));
        let entries = entries.map(|(_, &index)| &grammar.entries[index as usize]).map(|entry| {
            Problem::warning(
                entry.span(),
                format!("no sentence used `{}` as `{}`", name(entry.headword), name(entry.category)),
            )
        });
        self.0.sources.report(rules.chain(entries).collect())
    }

    pub(crate) fn expanded(&self) -> &expanded::Grammar {
        &self.0.expanded
    }

    fn name(&self, name: &str) -> Option<expanded::Name> {
        self.0.expanded.names.find(&name.nfc().collect::<String>())
    }
}

impl fmt::Debug for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Grammar").field("files", &self.files()).finish_non_exhaustive()
    }
}
