//! The readings of tokens: headwords, added words, analyses, open classes and multiwords.

use super::added::AddedWords;
use super::arc::WordArc;
use super::budget::Budget;
use super::bytes::Bytes;
use super::morphology::Analyses;
use super::spelling::{Difference, fold, fold_name, is_number, other_cases, straight};
use super::symbol::{Symbol, SymbolKind};
use super::tokens::{Token, Tokens};
use super::vocabulary::{Named, Vocabulary};
use crate::strings::Strings;
use crate::{LimitError, Limits};
use unicode_normalization::{UnicodeNormalization, is_nfc};

#[derive(Clone, Debug, Default)]
pub(super) struct Buffers {
    key: String,
    other_key: String,
    stems: Strings,
    /// The readings of the word in hand, as arcs from [`START`] to [`END`] by way of further positions.
    readings: Vec<WordArc>,
    /// The runs of tokens that may yet grow into a multiword: the last token, and the bytes before it.
    runs: Vec<(Token, usize)>,
    run: String,
    analyses: Analyses,
    stem: String,
}

const START: u32 = 0;
const END: u32 = 1;

pub(super) struct Lookup<'a> {
    pub vocabulary: &'a Vocabulary,
    added: &'a AddedWords,
    pub budget: Budget,
    buffers: &'a mut Buffers,
    /// How many positions the readings in hand use.
    positions: u32,
}

impl Vocabulary {
    /// Whether `word` has an entry or an analysis of its own, in a letter case that the grammar allows.
    pub fn knows(&self, word: &str) -> bool {
        let (added, mut buffers) = (AddedWords::default(), Default::default());
        Lookup::new(self, &added, &mut buffers, &Limits::default()).knows(word).unwrap_or(false)
    }
}

impl<'a> Lookup<'a> {
    pub fn new(
        vocabulary: &'a Vocabulary,
        added: &'a AddedWords,
        buffers: &'a mut Buffers,
        limits: &Limits,
    ) -> Self {
        if !buffers.stems.is_empty() {
            buffers.stems = Strings::default();
        }
        Lookup { vocabulary, added, budget: Budget::new(limits), buffers, positions: 2 }
    }

    /// Whether `word` has a reading that owes nothing to `-token` or `-unknown`.
    pub fn knows(&mut self, word: &str) -> Result<bool, LimitError> {
        self.read_word(word, false)?;
        Ok(!self.buffers.readings.is_empty())
    }

    /// Whether `word` is short enough to be a headword or an added word.
    pub fn may_list(&self, word: &str) -> bool {
        self.vocabulary.multiwords.may_spell(word) || self.added.multiwords.may_spell(word)
    }

    /// Whether `word` is one of the words of some multiword.
    pub fn is_in_multiword(&mut self, word: &str) -> bool {
        fold(word, &mut self.buffers.key);
        [&self.vocabulary.multiwords, &self.added.multiwords]
            .iter()
            .any(|m| m.words.may_have(&self.buffers.key))
    }

    /// Appends the readings of the tokens before position `end`, and gives the number of positions.
    /// Those inside analyses are numbered after the tokens' own.
    pub fn arcs(&mut self, tokens: &Tokens, end: u32, arcs: &mut Vec<WordArc>) -> Result<u32, LimitError> {
        let mut positions = tokens.end + 1;
        let has_multiwords = self.vocabulary.morphology.analyses_multiwords
            || !(self.vocabulary.multiwords.beginnings.is_empty()
                && self.added.multiwords.beginnings.is_empty());
        for token in tokens.list.iter().take_while(|token| token.from < end) {
            let word = tokens.spelling(token);
            self.read_word(word, true)?;
            if self.buffers.readings.is_empty() {
                self.open_class(self.vocabulary.any_unknown, word);
            }
            self.open_class(self.vocabulary.any_token, word);
            self.place((token.from, token.to.min(end)), token.source, &mut positions, arcs)?;
            if has_multiwords {
                self.multiwords(tokens, token, end, &mut positions, arcs)?;
            }
        }
        arcs.sort_unstable_by_key(|arc| (arc.from, arc.to, arc.headword, arc.analysed, arc.stem, arc.source));
        arcs.dedup_by_key(|arc| (arc.from, arc.to, arc.headword, arc.analysed, arc.stem));
        Ok(positions)
    }

    pub fn stems(&self, stems: &mut Vec<String>) {
        stems.extend(self.buffers.stems.iter().map(str::to_owned));
    }

    /// Moves the readings in hand into the lattice.
    fn place(
        &mut self,
        (from, to): (u32, u32),
        source: Bytes,
        positions: &mut u32,
        arcs: &mut Vec<WordArc>,
    ) -> Result<(), LimitError> {
        let readings = &self.buffers.readings;
        self.budget.spend(readings.len(), 2 * size_of_val(&readings[..]))?;
        let position = |local| match local {
            START => from,
            END => to,
            _ => *positions + local - 2,
        };
        let placed =
            |arc: &WordArc| WordArc { from: position(arc.from), to: position(arc.to), source, ..*arc };
        arcs.extend(readings.iter().map(placed));
        *positions += self.positions - 2;
        Ok(())
    }

    /// Appends the multiwords that begin with `first`.
    fn multiwords(
        &mut self,
        tokens: &Tokens,
        first: &Token,
        end: u32,
        positions: &mut u32,
        arcs: &mut Vec<WordArc>,
    ) -> Result<(), LimitError> {
        let mut run = std::mem::take(&mut self.buffers.run);
        self.buffers.runs.clear();
        self.buffers.runs.push((*first, 0));
        while let Some((last, before)) = self.buffers.runs.pop() {
            run.truncate(before);
            run.push_str(if before == 0 || last.attached { "" } else { " " });
            run.push_str(tokens.spelling(&last));
            if !self.may_list(&run) && !self.vocabulary.morphology.analyses_multiwords {
                continue;
            }
            self.budget.spend(run.len(), 0)?;
            if before > 0 && run.contains(' ') {
                self.read_multiword(&run)?;
                self.place((first.from, last.to.min(end)), (first.source.0, last.source.1), positions, arcs)?;
            }
            let may_go_on = self.begins_multiword(&run) || self.begins_analysis(&mut run)?;
            let next = tokens.starting_at(last.to).iter().filter(|next| next.attached || may_go_on);
            self.buffers.runs.extend(next.map(|&next| (next, run.len())));
        }
        self.buffers.run = run;
        Ok(())
    }

    fn begins_multiword(&mut self, run: &str) -> bool {
        let key = &mut self.buffers.key;
        fold(run, key);
        self.vocabulary.multiwords.beginnings.may_have(key)
            || !self.added.is_empty() && {
                fold_name(run, key);
                self.added.multiwords.beginnings.may_have(key)
            }
    }

    /// Whether an analyser may know `run` as the first words of a multiword.
    fn begins_analysis(&mut self, run: &mut String) -> Result<bool, LimitError> {
        let morphology = &self.vocabulary.morphology;
        if !morphology.analyses_multiwords {
            return Ok(false);
        }
        run.push(' ');
        let begins = morphology.may_go_on(run, &mut self.buffers.analyses, &mut self.budget);
        run.pop();
        begins
    }

    /// Replaces the readings in hand with those of one token. `guess` allows `-unknown` for stems.
    fn read_word(&mut self, word: &str, guess: bool) -> Result<(), LimitError> {
        self.budget.spend(word.len(), 0)?;
        self.start_word();
        self.headwords(word, Difference::Typography, false);
        self.analyses(word, guess, None)?;
        if self.buffers.readings.is_empty() && self.vocabulary.is_lenient() {
            self.headwords(word, Difference::Case, false);
            if self.vocabulary.morphology.parsing.has_analysers() {
                other_cases(word).iter().try_for_each(|case| self.analyses(case, guess, None))?;
            }
        }
        if self.buffers.readings.is_empty() && self.vocabulary.any_number.is_some() && is_number(word) {
            self.open_class(self.vocabulary.any_number, &word.chars().map(straight).collect::<String>());
        }
        self.added_words(word, false, (START, END))
    }

    fn read_multiword(&mut self, run: &str) -> Result<(), LimitError> {
        self.start_word();
        self.headwords(run, Difference::Typography, true);
        if self.buffers.readings.is_empty() && self.vocabulary.is_lenient() {
            self.headwords(run, Difference::Case, true);
        }
        let morphology = &self.vocabulary.morphology;
        let tag = morphology.analysed_multiword_tag.as_deref().map(|tag| self.tag(tag));
        if morphology.analyses_multiwords && tag != Some(None) {
            self.analyses(run, true, tag.flatten())?;
        }
        self.added_words(run, false, (START, END))
    }

    fn start_word(&mut self) {
        self.buffers.readings.clear();
        self.positions = 2;
    }

    /// Adds the headwords that `word` spells but for `difference`; one that it spells exactly hides the rest.
    fn headwords(&mut self, word: &str, difference: Difference, is_run: bool) {
        let vocabulary = self.vocabulary;
        if !vocabulary.multiwords.may_spell(word) {
            return;
        }
        if let (Difference::Typography, Some(headword)) = (difference, vocabulary.exact(word)) {
            return self.headword(headword, is_run);
        }
        fold(word, &mut self.buffers.key);
        for headword in vocabulary.variants(word, &self.buffers.key, difference) {
            self.headword(headword, is_run);
        }
    }

    /// A run of tokens matches the entries for stems too, and is followed by the multiword tag.
    fn headword(&mut self, headword: u32, is_run: bool) {
        let (vocabulary, mut to) = (self.vocabulary, END);
        let uses = vocabulary.uses[headword as usize];
        if let (true, Some(tag)) = (is_run, &vocabulary.morphology.multiword_tag) {
            let Some(tag) = self.tag(tag) else { return };
            to = self.new_position();
            self.push((to, END), tag, true, None);
        }
        if uses.token {
            self.push((START, to), headword, false, None);
        }
        if uses.analysed && is_run {
            self.push((START, to), headword, true, None);
        }
    }

    fn tag(&self, tag: &str) -> Option<u32> {
        self.vocabulary.exact(tag).filter(|&tag| self.vocabulary.uses(tag).analysed)
    }

    fn open_class(&mut self, class: Option<u32>, word: &str) {
        if let Some(class) = class.filter(|&class| self.vocabulary.uses[class as usize].token) {
            self.push((START, END), class, false, Some(word));
        }
    }

    fn added_words(&mut self, word: &str, analysed: bool, span: (u32, u32)) -> Result<(), LimitError> {
        let added = self.added;
        if !added.multiwords.may_spell(word) {
            return Ok(());
        }
        fold_name(word, &mut self.buffers.key);
        for (model, stem) in added.readings(&self.buffers.key, &mut self.buffers.other_key) {
            self.budget.spend(1 + stem.len(), 2 * stem.len())?;
            let uses = self.vocabulary.uses[model as usize];
            if if analysed { uses.analysed } else { uses.token } {
                self.push(span, model, analysed, Some(stem));
            }
        }
        Ok(())
    }

    /// Adds each analysis of `word` whose stems and tags all have entries, with the tag `last` after it.
    fn analyses(&mut self, word: &str, guess: bool, last: Option<u32>) -> Result<(), LimitError> {
        let morphology = &self.vocabulary.morphology;
        if !morphology.parsing.has_analysers() {
            return Ok(());
        }
        morphology.analyse(word, &mut self.buffers.analyses, &mut self.budget)?;
        let found = std::mem::take(&mut self.buffers.analyses.found);
        for analysis in found.iter() {
            let before = (self.buffers.readings.len(), self.positions);
            if !self.analysis(analysis, guess, last)? {
                self.buffers.readings.truncate(before.0);
                self.positions = before.1;
            }
        }
        self.buffers.analyses.found = found;
        Ok(())
    }

    /// Cuts an analysis at its tags and breaks, and says whether each part has an entry.
    fn analysis(&mut self, symbols: &[Symbol], guess: bool, last: Option<u32>) -> Result<bool, LimitError> {
        let vocabulary = self.vocabulary;
        let tag = |symbol: Symbol| match symbol.kind() {
            SymbolKind::Named(name) if let Named::Tag(headword) = vocabulary.named[name as usize] => {
                Some(headword)
            }
            _ => None,
        };
        let in_stem = |symbol: Symbol| symbol != Symbol::BREAK && tag(symbol).is_none();
        let parts = symbols.chunk_by(|&left, &right| in_stem(left) && in_stem(right));
        let (mut parts, mut from) = (parts.filter(|part| part[0] != Symbol::BREAK).peekable(), START);
        while let Some(part) = parts.next() {
            let to = if parts.peek().is_none() && last.is_none() { END } else { self.new_position() };
            match tag(part[0]) {
                Some(Some(headword)) => self.push((from, to), headword, true, None),
                None if self.stem(part, guess, (from, to))? => {}
                _ => return Ok(false),
            }
            from = to;
        }
        if let Some(last) = last.filter(|_| from != START) {
            self.push((from, END), last, true, None);
        }
        Ok(true)
    }

    fn stem(&mut self, symbols: &[Symbol], guess: bool, span: (u32, u32)) -> Result<bool, LimitError> {
        let (vocabulary, before) = (self.vocabulary, self.buffers.readings.len());
        let mut stem = std::mem::take(&mut self.buffers.stem);
        stem.clear();
        symbols.iter().for_each(|symbol| symbol.spell(&vocabulary.morphology.names, &mut stem));
        if !stem.is_ascii() && !is_nfc(&stem) {
            stem = stem.nfc().collect();
        }
        let own = vocabulary.exact(&stem);
        let analysed = |&headword: &u32| vocabulary.uses(headword).analysed;
        if let Some(headword) = own.filter(analysed) {
            self.push(span, headword, true, None);
        }
        self.added_words(&stem, true, span)?;
        if own.is_none() && self.buffers.readings.len() == before {
            let number = vocabulary.any_number.filter(analysed).filter(|_| is_number(&stem));
            if let Some(class) = number.or(vocabulary.any_unknown.filter(analysed).filter(|_| guess)) {
                self.push(span, class, true, Some(&stem));
            }
        }
        self.buffers.stem = stem;
        Ok(self.buffers.readings.len() > before)
    }

    fn new_position(&mut self) -> u32 {
        self.positions += 1;
        self.positions - 1
    }

    fn push(&mut self, (from, to): (u32, u32), headword: u32, analysed: bool, stem: Option<&str>) {
        let stem = stem.filter(|&stem| stem != self.vocabulary.headwords.get(headword));
        let stem = stem.map(|stem| self.buffers.stems.intern(stem));
        self.buffers.readings.push(WordArc { from, to, headword, analysed, stem, source: (0, 0) });
    }
}
