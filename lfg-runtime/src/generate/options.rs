//! How far a sentence's f-structure may differ from the input.

/// Which attributes are taken out of the input, and which the grammar may supply.
///
/// ```
/// let any_tense = lfg_runtime::generate::Options::new().drop("TENSE").add("TENSE");
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Options {
    added: Vec<String>,
    dropped: Vec<String>,
    any: bool,
    pub(super) untold_instances: bool,
}

impl Options {
    /// Nothing is added and nothing dropped.
    pub fn new() -> Options {
        Options::default()
    }

    /// Lets the grammar supply this attribute wherever the input lacks it. Its value may hold anything
    /// but a `PRED`, unless that is added too.
    #[must_use]
    #[expect(clippy::should_implement_trait, reason = "it is named after the flag")]
    pub fn add(mut self, attribute: impl AsRef<str>) -> Options {
        self.added.push(attribute.as_ref().to_owned());
        self
    }

    /// Lets the grammar supply every attribute but `PRED`.
    #[must_use]
    pub fn add_any(self) -> Options {
        Options { any: true, ..self }
    }

    /// Takes this attribute out of every structure of the input first.
    #[must_use]
    pub fn drop(mut self, attribute: impl AsRef<str>) -> Options {
        self.dropped.push(attribute.as_ref().to_owned());
        self
    }

    /// For an input from a format that does not tell whether two instantiated symbols are one.
    #[doc(hidden)]
    #[must_use]
    pub fn untold_instances(self) -> Options {
        Options { untold_instances: true, ..self }
    }

    pub(super) fn adds_nothing(&self) -> bool {
        !self.any && self.added.is_empty()
    }

    pub(super) fn adds(&self, attribute: &str) -> bool {
        self.any && attribute != "PRED" || self.added.iter().any(|added| added == attribute)
    }

    pub(super) fn drops(&self, attribute: &str) -> bool {
        self.dropped.iter().any(|dropped| dropped == attribute)
    }
}
