//! Bounds on the work that one sentence may cause.

use std::fmt;

/// Bounds on one sentence. LFG recognition is NP-hard, so some bound is always in force.
///
/// ```
/// let mut limits = lfg_runtime::Limits::default();
/// limits.words = 5_000;
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The most words in a sentence.
    pub words: u64,
    /// The most units of work; a unit is about one step of the chart or of a unification.
    pub work: u64,
    /// The most memory for the chart and the f-structures of a sentence, in MiB.
    pub memory: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Limits { words: 1_000, work: 100_000_000, memory: 512 }
    }
}

/// Which of the [`Limits`] was reached.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize), serde(rename_all = "lowercase"))]
#[non_exhaustive]
pub enum Limit {
    /// [`Limits::words`].
    Words,
    /// [`Limits::work`].
    Work,
    /// [`Limits::memory`].
    Memory,
}

impl Limit {
    /// The name of the field in [`Limits`]; the flag is `--max-` and this name.
    pub fn name(self) -> &'static str {
        match self {
            Limit::Words => "words",
            Limit::Work => "work",
            Limit::Memory => "memory",
        }
    }
}

/// A sentence was refused because it passed a limit. Nothing is known about its analyses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct LimitError {
    /// The limit that was passed.
    pub limit: Limit,
    /// Its value at the time.
    pub value: u64,
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Cause::is_empty"))]
    cause: Cause,
}

/// A short text that stands in the error itself, so that the error can be copied.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Cause {
    len: u8,
    bytes: [u8; Cause::ROOM],
}

impl Cause {
    const ROOM: usize = 102;

    fn new(text: &str) -> Cause {
        let cut = |room: usize| format!("{}…", &text[..text.floor_char_boundary(room - '…'.len_utf8())]);
        let text = if text.len() > Cause::ROOM { &cut(Cause::ROOM) } else { text };
        let mut bytes = [0; Cause::ROOM];
        bytes[..text.len()].copy_from_slice(text.as_bytes());
        Cause { len: text.len() as u8, bytes }
    }

    fn as_str(&self) -> &str {
        str::from_utf8(&self.bytes[..usize::from(self.len)]).unwrap_or_default()
    }

    fn is_empty(&self) -> bool {
        self.len == 0
    }
}

impl fmt::Debug for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_str().fmt(f)
    }
}

#[cfg(feature = "serde")]
impl serde::Serialize for Cause {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.as_str())
    }
}

impl LimitError {
    /// The category that grew most, and by which rule or uncertain path, where that is known.
    pub fn cause(&self) -> Option<&str> {
        (!self.cause.is_empty()).then(|| self.cause.as_str())
    }

    pub(crate) fn because(self, cause: &str) -> LimitError {
        LimitError { cause: Cause::new(cause), ..self }
    }
}

impl Limits {
    pub(crate) fn passed(&self, limit: Limit) -> LimitError {
        let value = match limit {
            Limit::Words => self.words,
            Limit::Work => self.work,
            Limit::Memory => self.memory,
        };
        LimitError { limit, value, cause: Cause::new("") }
    }
}

impl fmt::Display for LimitError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, value) = (self.limit.name(), self.value);
        let unit = if self.limit == Limit::Memory { " MiB" } else { "" };
        write!(
            f,
            "the sentence passes the {name} limit of {value}{unit}; raise it with --max-{name} or Limits::{name}"
        )?;
        self.cause().into_iter().try_for_each(|cause| write!(f, " ({cause})"))
    }
}

impl std::error::Error for LimitError {}
