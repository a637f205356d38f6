//! From a sentence as typed to a lattice of headwords.

use crate::strings::Strings;
use crate::wire::wire;
use crate::{Limit, LimitError, Limits};

/// Whose rules for splitting and looking up words apply.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Conventions {
    #[default]
    Native,
    Xle,
}
wire!(enum Conventions { 0 Native, 1 Xle });

/// How the grammar uses a headword.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Uses {
    /// It matches a token: it has a full-form entry, or is a literal in a rule.
    pub token: bool,
    /// It matches a stem or tag from the analyser.
    pub analysed: bool,
}
wire!(struct Uses { token, analysed });

/// The grammar's tokenizers and analysers.
#[derive(Clone, Debug, Default)]
pub struct Morphology {
    /// The tag that follows a multiword headword.
    pub multiword_tag: Option<String>,
}
wire!(struct Morphology { multiword_tag });

/// All that is needed to find a grammar's words in a sentence.
#[derive(Clone, Debug, Default)]
pub struct Vocabulary {
    /// Every headword and literal, `-unknown` and `-token` included.
    pub headwords: Strings,
    uses: Vec<Uses>,
    conventions: Conventions,
    morphology: Morphology,
}
wire!(struct Vocabulary { headwords, uses, conventions, morphology });

impl Vocabulary {
    pub fn new(
        headwords: Strings,
        uses: Vec<Uses>,
        conventions: Conventions,
        morphology: Morphology,
    ) -> Self {
        Vocabulary { headwords, uses, conventions, morphology }
    }
}

/// Words added to a parser at run time.
#[derive(Clone, Debug, Default)]
pub struct AddedWords {
    words: Vec<(String, u32, String)>,
}

impl AddedWords {
    /// `spelling` gets the entries of the headword `model`, with `stem` for `%stem`.
    pub fn add(&mut self, spelling: &str, model: u32, stem: &str) {
        self.words.push((spelling.to_owned(), model, stem.to_owned()));
    }
}

/// One reading of a stretch of the sentence as a headword.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct WordArc {
    pub from: u32,
    /// Greater than `from`.
    pub to: u32,
    pub headword: u32,
    /// Matches the entries for analysed stems and tags, not those for tokens.
    pub analysed: bool,
    /// An index into [`Lattice::stems`], when `%stem` and the tree's leaf are not the headword.
    pub stem: Option<u32>,
    /// The bytes of the sentence that the token covers.
    pub source: (u32, u32),
}

/// The readings of a sentence: paths from position 0 to position `end`. No two paths spell the same.
#[derive(Clone, Debug, Default)]
pub struct Lattice {
    /// Ordered by `from`.
    pub arcs: Vec<WordArc>,
    pub end: u32,
    pub stems: Vec<String>,
    /// The bytes of each word that has no reading. Empty when a whole path exists.
    pub unknown: Vec<(u32, u32)>,
}

impl Lattice {
    /// Replaces the lattice with that of `sentence`, keeping its buffers.
    pub fn read(
        &mut self,
        vocabulary: &Vocabulary,
        added: &AddedWords,
        sentence: &str,
        limits: &Limits,
    ) -> Result<(), LimitError> {
        self.read_tokens(vocabulary, added, sentence, &mut sentence.split_whitespace(), limits)
    }

    /// As [`Lattice::read`], for ready-made tokens, which are slices of `sentence` and are not split.
    pub fn read_tokens<'s>(
        &mut self,
        vocabulary: &Vocabulary,
        _added: &AddedWords,
        sentence: &'s str,
        tokens: &mut dyn Iterator<Item = &'s str>,
        limits: &Limits,
    ) -> Result<(), LimitError> {
        self.arcs.clear();
        self.stems.clear();
        self.unknown.clear();
        self.end = 0;
        for token in tokens {
            let start = (token.as_ptr() as usize - sentence.as_ptr() as usize) as u32;
            let (from, source) = (self.end, (start, start + token.len() as u32));
            self.end += 1;
            if u64::from(self.end) > limits.words {
                return Err(limits.passed(Limit::Words));
            }
            match vocabulary.headwords.find(token) {
                Some(headword) => self.arcs.push(WordArc {
                    from,
                    to: self.end,
                    headword,
                    analysed: false,
                    stem: None,
                    source,
                }),
                None => self.unknown.push(source),
            }
        }
        Ok(())
    }
}
