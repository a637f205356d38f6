//! From an f-structure alone to logic, after Simpkins (1988), section 3.3.
//!
//! A noun phrase gives a variable and puts its quantifier in a store. A clause fills its store in the
//! order of its grammatical functions and wraps it round its predicate; what must scope higher is handed
//! up. `grammars/questions/templates.lfg` lists the attributes that are read here.

mod clause;
mod degree;
mod determiner;
mod noun;
mod number;
mod phrase;
mod reader;
mod scope;

use crate::domain::{Domain, Names, Sort};
use crate::logic::{Formula, Logic, Quantifier, Var, Variable};
use crate::{Limit, Limits, Refusal};
use degree::Measure;
use lfg_runtime::{FStructure, Value as Fs};
use phrase::{Place, Role};
use reader::{Reader, atom};
use scope::Stored;

type Result<T> = std::result::Result<T, Refusal>;

pub(crate) struct Translation {
    pub logic: Logic,
    /// Set when things of different types are said to be the same, which is a last resort.
    pub absurdity: Option<String>,
}

struct Translator<'a> {
    domain: &'a Domain,
    names: &'a Names,
    limits: &'a Limits,
    reader: Reader,
    variables: Vec<Variable>,
    /// What is known of each variable beyond its type.
    notes: Vec<Notes>,
    /// The f-structures that have a variable already, by their numbers.
    bound: Vec<(usize, Var)>,
    /// What a possessive pronoun may refer to, the innermost last.
    antecedents: Vec<Var>,
    /// What is asked about or modified, and so what a relative superlative compares.
    focus: Option<Var>,
    is_polar: bool,
    absurdity: Option<String>,
    goals: u64,
}

#[derive(Clone, Default)]
struct Notes {
    /// For a quantity, what it is the value of.
    measure: Option<Measure>,
    /// For the value of an attribute, what has it.
    owner: Option<Var>,
    /// The restriction so far: the things among which a relative superlative chooses.
    class: Vec<Formula>,
    is_pronoun: bool,
}

pub(crate) fn translate(
    fstructure: &FStructure,
    domain: &Domain,
    names: &Names,
    limits: &Limits,
) -> Result<Translation> {
    let asks = |fs: Fs<'_>| {
        matches!(atom(fs, "QUANT"), Some("WH" | "COUNT" | "SHARE")) || atom(fs, "DEGREE") == Some("WH")
    };
    let root = fstructure.root();
    let mut translator = Translator {
        domain,
        names,
        limits,
        reader: Reader::new(fstructure),
        variables: Vec::new(),
        notes: Vec::new(),
        bound: Vec::new(),
        antecedents: Vec::new(),
        focus: None,
        is_polar: atom(root, "OP") != Some("LIST") && !fstructure.values().any(asks),
        absurdity: None,
        goals: 0,
    };
    let (formula, columns) = translator.question(root)?;
    translator.reader.check_all_read(root)?;
    match translator.absurdity {
        Some(reason) if !columns.is_empty() => Err(Refusal::because(reason)),
        absurdity => {
            Ok(Translation { logic: Logic { formula, variables: translator.variables, columns }, absurdity })
        }
    }
}

impl Translator<'_> {
    fn question(&mut self, root: Fs<'_>) -> Result<(Formula, Vec<Var>)> {
        let mut raised = Vec::new();
        let body = match self.listed(root) {
            Some(listed) => {
                let mut store = Vec::new();
                self.phrase(listed, &Place::new(Role::Answer), &mut store)?;
                self.close(store, Formula::TRUE, None, &mut raised)?
            }
            None => self.clause(root, None, Role::Argument, &mut raised)?,
        };
        // What indexes the answer stands outside what is asked, and a count inside both.
        let rank = |item: &Stored| match item.quantifier() {
            Some(Quantifier::Wh) => 1,
            Some(Quantifier::Count(_) | Quantifier::Percentage(_)) => 2,
            _ => 0,
        };
        raised.sort_by_key(rank);
        if raised.iter().filter(|item| rank(item) == 2).count() > 1 {
            return Err(Refusal::because("the question asks for two counts at once"));
        }
        if !self.is_polar && !raised.iter().any(|item| rank(item) == 1) {
            return Err(Refusal::because("the question asks for nothing that can be listed"));
        }
        let mut columns = Vec::new();
        for item in raised.iter_mut().filter(|_| !self.is_polar) {
            if let Stored::Bind { quantifier, var, .. } = item {
                if *quantifier == Quantifier::Each {
                    *quantifier = Quantifier::Index;
                }
                columns.extend(matches!(quantifier, Quantifier::Wh | Quantifier::Index).then_some(*var));
            }
        }
        Ok((self.wrap(raised, body, None)?, columns))
    }

    /// The noun phrase whose referents are the answer: that of a request, or one equated with a bare wh-pronoun.
    fn listed<'f>(&mut self, root: Fs<'f>) -> Option<Fs<'f>> {
        let lacks = |fs: Fs<'_>, attributes: &[&str]| attributes.iter().all(|name| fs.get(name).is_none());
        let is_bare = |subject: &Fs<'_>| {
            atom(*subject, "QUANT") == Some("WH")
                && !lacks(*subject, &["PRONOUN"])
                && lacks(*subject, &["ADJ", "AMONG"])
        };
        let object = root.get("OBJ")?;
        let subject = root.get("SUBJ").filter(is_bare).filter(|_| lacks(root, &["NEG", "ADJ"]));
        match (atom(root, "OP")?, subject) {
            ("LIST", _) => {}
            // A pronoun with a type of its own, such as one for numbers, must fit.
            ("SAME", Some(subject)) if Sort::of(subject.get("TYPE")).meets(&Sort::of(object.get("TYPE"))) => {
                self.reader.take_all(subject, &["PRED", "QUANT", "PRONOUN"]);
            }
            _ => return None,
        }
        self.reader.take_all(root, &["PRED", "OP", "SUBJ", "OBJ"]);
        Some(object)
    }

    fn variable(&mut self, sort: Sort) -> Var {
        self.variables.push(Variable { sort, label: None });
        self.notes.push(Notes::default());
        self.variables.len() - 1
    }

    fn labelled(&mut self, sort: Sort, label: &str) -> Var {
        let var = self.variable(sort);
        self.variables[var].label = Some(label.to_owned());
        var
    }

    fn sort(&self, var: Var) -> &Sort {
        &self.variables[var].sort
    }

    /// Counts one part of the logic against the limit. This also ends the descent into a cyclic f-structure.
    fn spend(&mut self, goals: u64) -> Result<()> {
        self.goals += goals;
        if self.goals > self.limits.goals {
            Err(Refusal::passed(Limit::Goals, self.limits.goals))
        } else {
            Ok(())
        }
    }
}
