//! What building an analysis records for the f-description and for explanations.

use super::frame::{Event, Metavariable};
use super::store::Value;
use crate::program::{Base, CategoryId, Origin, SchemaKind, Symbol};

#[derive(Clone, Debug, Default)]
pub(crate) struct Trace {
    /// Event `n` is at index `n - 1`.
    pub uses: Vec<Use>,
    /// Where the schemata now being run stand.
    pub site: Site,
    pub flaws: Vec<Noted>,
    pub arguments: Vec<Argument>,
    /// Each attribute that a schema added, with its holder.
    pub attributes: Vec<(Value, Symbol, Event)>,
    /// Each controllee with the controller that it took.
    pub pairs: Vec<(Metavariable, Metavariable)>,
    /// The two values of each clash.
    pub clashes: Vec<[Value; 2]>,
    /// For each node, the schema that made it.
    makers: Vec<Event>,
}

/// One use of a schema.
#[derive(Clone, Debug)]
pub(crate) struct Use {
    pub schema: SchemaKind,
    pub origin: Origin,
    pub site: Site,
    /// The values of its local names and bounded metavariables.
    pub bindings: Vec<(Base, Value)>,
}

/// An annotated daughter or an entry, in a tree whose nodes are numbered in preorder.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Site {
    pub mother: usize,
    pub daughter: Option<usize>,
    /// The daughter is the word whose entry this is.
    pub is_entry: bool,
    pub stem: Symbol,
    pub origin: Origin,
    /// The latest word that has been read.
    pub last_word: Option<usize>,
}

/// An argument of a semantic form.
#[derive(Clone, Debug)]
pub(crate) struct Argument {
    pub form: Value,
    pub value: Value,
    /// Among the thematic arguments and then the others.
    pub position: usize,
    pub event: Event,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Noted {
    pub flaw: Flaw,
    /// The schema that was being run.
    pub event: Event,
    pub site: Site,
}

/// A fault, in the solver's terms.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Flaw {
    Clash(Option<Symbol>, Value, Value),
    Incomplete(Value),
    Incoherent(Value, Symbol),
    Unmet,
    Island(Metavariable, CategoryId),
    NoControllee(Metavariable),
    NoController(Metavariable),
    Crossing(Metavariable),
    NoGood(Symbol),
}

/// The weight of a controllee with no controller.
pub(crate) const STRAY_GAP: u8 = 3;

impl Flaw {
    /// An unmatched metavariable weighs more, or any missing phrase would be blamed on a gap.
    pub fn weight(&self) -> u8 {
        match self {
            Flaw::NoControllee(_) => 2,
            Flaw::NoController(_) => STRAY_GAP,
            _ => 1,
        }
    }
}

impl Trace {
    pub fn note(&mut self, flaw: Flaw, event: Event) {
        self.flaws.push(Noted { flaw, event, site: self.site });
    }

    pub fn note_maker(&mut self, node: Value, event: Event) {
        self.makers.resize(self.makers.len().max(node.index() + 1), 0);
        self.makers[node.index()] = event;
    }

    pub fn maker(&self, value: Value) -> Event {
        self.makers.get(value.index()).filter(|_| !value.is_atom()).map_or(0, |&event| event)
    }

    pub fn get(&self, event: Event) -> Option<&Use> {
        self.uses.get((event as usize).checked_sub(1)?)
    }
}
