//! The state of one translation.

use super::place::Measure;
use super::reader::Reader;
use super::translation::{Check, Options};
use crate::domain::{Domain, Names, Sort};
use crate::logic::{Formula, Pole, Var, Variable};
use crate::{Limit, Limits, Refusal};

pub(super) type Result<T> = std::result::Result<T, Refusal>;

pub(super) struct Translator<'a> {
    pub domain: &'a Domain,
    pub names: &'a Names,
    pub limits: &'a Limits,
    pub reader: Reader,
    pub variables: Vec<Variable>,
    /// What is known of each variable beyond its type.
    pub notes: Vec<Notes>,
    /// The f-structures that have a variable already, by their numbers.
    pub bound: Vec<(usize, Var)>,
    /// What a possessive pronoun may refer to, the innermost last.
    pub antecedents: Vec<Var>,
    /// The subjects of the open clauses and phrases, for "it" and "them".
    pub subjects: Vec<Var>,
    /// What is asked about or modified, and so what a relative superlative compares.
    pub focus: Option<Var>,
    pub is_polar: bool,
    pub absurdity: Option<String>,
    /// Whether the numbers of the answer are to be added up.
    pub is_totalled: bool,
    pub options: Options,
    pub checks: Vec<Check>,
    pub sort_keys: Vec<SortKey>,
    /// The things and values of an answer that has a column for each of several attributes.
    pub attributes: Vec<(Var, Var)>,
    goals: u64,
}

#[derive(Clone, Default)]
pub(super) struct Notes {
    /// For a quantity, what it is the value of.
    pub measure: Option<Measure>,
    /// For the value of an attribute, what has it.
    pub owner: Option<Var>,
    /// The restriction so far: the things among which a relative superlative chooses.
    pub class: Vec<Formula>,
    pub is_pronoun: bool,
    /// Whether it is a stored number that "how many" asks for.
    pub is_asked_amount: bool,
    /// How many things a relative superlative picks, until one has.
    pub top: Option<i64>,
    /// Whether its number has gone to a superlative in that way.
    pub is_ranked: bool,
    /// For a count, the type of what is counted.
    pub counted: Option<Sort>,
    /// For a value on a scale, the thing that has it.
    pub bearer: Option<Var>,
}

/// The scale of a "top 5", by which the answer is sorted.
pub(super) struct SortKey {
    pub value: Var,
    pub measured: Formula,
    pub pole: Pole,
}

impl<'a> Translator<'a> {
    pub fn new(
        domain: &'a Domain,
        names: &'a Names,
        limits: &'a Limits,
        reader: Reader,
        options: Options,
    ) -> Self {
        Translator {
            domain,
            names,
            limits,
            reader,
            options,
            variables: Vec::new(),
            notes: Vec::new(),
            bound: Vec::new(),
            antecedents: Vec::new(),
            subjects: Vec::new(),
            focus: None,
            is_polar: false,
            absurdity: None,
            is_totalled: false,
            checks: Vec::new(),
            sort_keys: Vec::new(),
            attributes: Vec::new(),
            goals: 0,
        }
    }

    pub fn twin(&mut self, var: Var) -> Var {
        self.variable(self.sort(var).clone())
    }

    /// A twin that also has the heading and the measure of `var`.
    pub fn alike(&mut self, var: Var) -> Var {
        let twin = self.twin(var);
        self.variables[twin].label = self.variables[var].label.clone();
        self.notes[twin].measure = self.notes[var].measure.clone();
        twin
    }

    pub fn variable(&mut self, sort: Sort) -> Var {
        self.variables.push(Variable { sort, label: None });
        self.notes.push(Notes::default());
        self.variables.len() - 1
    }

    pub fn labelled(&mut self, sort: Sort, label: &str) -> Var {
        let var = self.variable(sort);
        self.variables[var].label = Some(label.to_owned());
        var
    }

    pub fn sort(&self, var: Var) -> &Sort {
        &self.variables[var].sort
    }

    /// Counts one part of the logic against the limit. This also ends the descent into a cyclic f-structure.
    pub fn spend(&mut self, goals: u64) -> Result<()> {
        self.goals += goals;
        if self.goals > self.limits.goals {
            Err(Refusal::passed(Limit::Goals, self.limits.goals))
        } else {
            Ok(())
        }
    }
}
