//! Keeps track of what has been read of an f-structure, so that no part of a question is ignored.

use crate::Refusal;
use lfg_runtime::{FStructure, Form, Value as Fs};

/// Attributes that do all their work in parsing. `SYNTAX` is for a lexicon's own.
const SYNTACTIC: [&str; 12] =
    ["PREFER", "TYPE", "NUM", "AGR", "OWNER", "BEARER", "PCASE", "VFORM", "VOICE", "PRT", "PREP", "SYNTAX"];

/// Functions whose value also fills a gap, and is read there.
const DISPLACED: [&str; 2] = ["FOCUS", "TOPIC"];

type Result<T> = std::result::Result<T, Refusal>;

pub(super) struct Reader {
    /// For each value, a bit for each of its attributes that has been read.
    read: Vec<u64>,
}

/// Looks at an atom without counting it as translated.
pub(super) fn atom<'f>(fs: Fs<'f>, attribute: &str) -> Option<&'f str> {
    fs.get(attribute)?.atom()
}

impl Reader {
    pub fn new(fstructure: &FStructure) -> Self {
        Reader { read: vec![0; fstructure.values().len()] }
    }

    /// The value of an attribute, which the caller must now translate.
    pub fn take<'f>(&mut self, fs: Fs<'f>, attribute: &str) -> Option<Fs<'f>> {
        let (index, (_, value)) = fs.attributes().enumerate().find(|(_, (name, _))| *name == attribute)?;
        self.read[fs.id()] |= bit(index);
        Some(value).filter(|value| value.is_defined())
    }

    pub fn take_all(&mut self, fs: Fs<'_>, attributes: &[&str]) {
        for attribute in attributes {
            self.take(fs, attribute);
        }
    }

    /// Counts all of a phrase as translated.
    pub fn take_whole(&mut self, fs: Fs<'_>) {
        if std::mem::replace(&mut self.read[fs.id()], u64::MAX) != u64::MAX {
            fs.attributes().for_each(|(_, value)| lfg_runtime::deep(|| self.take_whole(value)));
        }
    }

    pub fn need<'f>(&mut self, fs: Fs<'f>, attribute: &str) -> Result<Fs<'f>> {
        self.take(fs, attribute).ok_or_else(|| lacking(fs, attribute))
    }

    pub fn has(&mut self, fs: Fs<'_>, attribute: &str) -> bool {
        self.take(fs, attribute).is_some()
    }

    pub fn form<'f>(&mut self, fs: Fs<'f>) -> Result<Form<'f>> {
        self.need(fs, "PRED")?.form().ok_or_else(|| unknown(fs, "PRED"))
    }

    /// Reads an attribute whose value, if it has one, must be among `choices`.
    pub fn choice<T: Copy>(
        &mut self,
        fs: Fs<'_>,
        attribute: &str,
        choices: &[(&str, T)],
    ) -> Result<Option<T>> {
        let Some(value) = self.take(fs, attribute) else { return Ok(None) };
        let found = choices.iter().find(|(name, _)| Some(*name) == value.atom());
        found.map(|(_, choice)| Some(*choice)).ok_or_else(|| unknown(fs, attribute))
    }

    /// The members of a set, in the order of their words.
    pub fn members<'f>(&mut self, fs: Fs<'f>, attribute: &str) -> Vec<Fs<'f>> {
        let mut members: Vec<_> = self.take(fs, attribute).into_iter().flat_map(Fs::members).collect();
        members.sort_by_key(|member| member.pred().map_or(usize::MAX, Form::instance));
        members
    }

    pub fn check_all_read(&self, root: Fs<'_>) -> Result<()> {
        let (mut seen, mut waiting) = (vec![false; self.read.len()], vec![root]);
        while let Some(fs) = waiting.pop() {
            if std::mem::replace(&mut seen[fs.id()], true) {
                continue;
            }
            waiting.extend(fs.members());
            for (index, (name, value)) in fs.attributes().enumerate() {
                if self.read[fs.id()] & bit(index) != 0 || DISPLACED.contains(&name) {
                    waiting.push(value);
                } else if value.is_defined() && !SYNTACTIC.contains(&name) {
                    return Err(unknown(fs, name));
                }
            }
        }
        Ok(())
    }
}

fn bit(index: usize) -> u64 {
    1u64.checked_shl(index as u32).unwrap_or(0)
}

/// What an attribute of the question grammar is to whoever asks.
fn in_words(attribute: &str) -> Option<&'static str> {
    Some(match attribute {
        "PRED" | "OP" | "POLE" => "meaning",
        "SUBJ" => "subject",
        "OBJ" | "OBL" | "OBL2" | "OF" | "AS" => "object",
        "QUANT" => "word for how many",
        "CARD" | "NUMBER" | "VALUE" | "TOP" | "NTH" | "UPTO" => "number",
        "CONJ" | "CONJUNCTS" => "\"and\" or \"or\"",
        "POSS" | "GROUP" | "AMONG" => "owner",
        "ADJ" | "CLASSIFIER" | "PART" => "description",
        "STANDARD" | "COMPARED" | "DEGREE" | "SUPERLATIVE" | "REL" => "comparison",
        "AGGREGATE" | "COMBINED" => "total or average",
        "ORDER" | "BY" => "order",
        "NEG" => "\"not\"",
        "UNIT" => "unit",
        _ => return None,
    })
}

pub(super) fn unknown(fs: Fs<'_>, attribute: &str) -> Refusal {
    let value = atom(fs, attribute).map(|value| format!(" {value}")).unwrap_or_default();
    Refusal::because(match in_words(attribute) {
        Some(part) => format!("the {part} that goes with {} is not understood here", describe(fs)),
        // It comes from a lexicon, whose writer knows it by this name.
        None => format!("the {attribute}{value} of {} has no translation here", describe(fs)),
    })
}

pub(super) fn lacking(fs: Fs<'_>, attribute: &str) -> Refusal {
    Refusal::because(format!("{} lacks its {}", describe(fs), in_words(attribute).unwrap_or(attribute)))
}

pub(super) fn describe(fs: Fs<'_>) -> String {
    match fs.pred().map(Form::name) {
        None | Some("pro" | "coordination" | "amount" | "list" | "same" | "exist") => "a phrase".to_owned(),
        Some(name) => format!("`{name}`"),
    }
}
