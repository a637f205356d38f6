//! Determiners that count things, and those that give a quantity its value.

use super::phrase::{Place, Role};
use super::reader::{atom, describe, unknown};
use super::scope::{Reach, Stored};
use super::{Result, Translator};
use crate::Refusal;
use crate::domain::Sort;
use crate::logic::{Formula, Function, Quantifier, Rank, Relation, Term, Var};
use lfg_runtime::Value as Fs;

impl Translator<'_> {
    pub(super) fn determine(
        &mut self,
        fs: Fs<'_>,
        determiner: &str,
        var: Var,
        mut restriction: Formula,
        place: &Place,
        store: &mut Vec<Stored>,
    ) -> Result<()> {
        let counts = matches!(determiner, "COUNT" | "SHARE" | "MOST" | "MORE" | "CARD");
        if counts && self.sort(var).is_quantity() {
            return Err(Refusal::because(format!("{} is a quantity, and cannot be counted", describe(fs))));
        }
        match determiner {
            "COUNT" | "SHARE" => self.ask_count(determiner == "SHARE", var, restriction, store),
            "MOST" | "MORE" | "CARD" if place.role == Role::Answer => {
                return Err(Refusal::because(format!(
                    "the question does not say which of {} are meant",
                    describe(fs)
                )));
            }
            "MOST" => {
                let (function, value) =
                    (Function::Extreme(self.pole(fs)?, Rank::First), self.variable(Sort::quantity()));
                store.extend([
                    Stored::Extreme { function, value },
                    Stored::bind(Quantifier::Count(value), var, restriction),
                ]);
            }
            "MORE" => {
                let relation = self.relation(fs)?.ok_or_else(|| unknown(fs, "QUANT"))?;
                let (standard, mut own) = (self.reader.need(fs, "STANDARD")?, Vec::new());
                let standard = self.phrase(standard, &Place::new(Role::Standard), &mut own)?;
                let standard = (standard, super::scope::raise(own, None, store));
                store.push(Stored::Outnumber { relation, var, restriction, standard });
            }
            "CARD" => {
                let card = self.reader.need(fs, "CARD")?;
                store.push(Stored::bind(Quantifier::Cardinal(self.tests(card, None)?), var, restriction));
            }
            _ => {
                // "The two seas" holds only if there are two.
                if let Some(card) = self.reader.take(fs, "CARD") {
                    let count = Quantifier::Cardinal(self.tests(card, None)?);
                    let count = self.copy(
                        &Formula::quantified(count, var, restriction.clone(), Formula::TRUE),
                        Vec::new(),
                    )?;
                    restriction = Formula::and([restriction, count]);
                }
                let own = Stored::bind(self.quantifier(fs, determiner, place.role)?, var, restriction);
                let antecedent = self.notes[var].owner.filter(|_| fs.path(["POSS", "ANAPHOR"]).is_some());
                store.push(
                    match antecedent.filter(|_| own.is_existential() && atom(fs, "NUM") == Some("SG")) {
                        Some(antecedent) if place.owner.is_none() => {
                            own.reaching(Reach::Antecedent(antecedent))
                        }
                        _ => own,
                    },
                );
            }
        }
        Ok(())
    }

    /// A number, perhaps with a bound and a unit, or a bound that something else sets.
    pub(super) fn amount(&mut self, fs: Fs<'_>, place: &Place, store: &mut Vec<Stored>) -> Result<Var> {
        self.reader.take(fs, "PRED");
        if place.owner.is_some() || place.role == Role::Answer {
            return Err(Refusal::because("the question does not say what a number is the number of"));
        }
        let var = self.variable(Sort::of(fs.get("TYPE")));
        self.notes[var].measure = place.measure.clone();
        self.determine_amount(
            fs,
            if fs.get("CARD").is_some() { "CARD" } else { "MORE" },
            var,
            Formula::TRUE,
            place,
            store,
        )?;
        Ok(var)
    }

    /// The determiner of a mass noun, as in "ten million people", gives the quantity's value and counts nothing.
    pub(super) fn determine_amount(
        &mut self,
        fs: Fs<'_>,
        determiner: &str,
        var: Var,
        restriction: Formula,
        place: &Place,
        store: &mut Vec<Stored>,
    ) -> Result<()> {
        let test = match determiner {
            "COUNT" | "WH" => {
                store.push(Stored::bind(Quantifier::Wh, var, restriction));
                self.focus = self.focus.filter(|&focus| focus != var);
                return Ok(());
            }
            "CARD" if place.role != Role::Answer => {
                let (card, measure) = (self.reader.need(fs, "CARD")?, self.notes[var].measure.clone());
                let tests = self.tests(card, measure.as_ref())?.into_iter();
                Formula::and(tests.map(|(relation, number)| {
                    Formula::Compare(relation, Term::Var(var), Term::Value(number))
                }))
            }
            "MORE" => {
                let relation = self.relation(fs)?.ok_or_else(|| unknown(fs, "QUANT"))?;
                let standard = self.reader.need(fs, "STANDARD")?;
                self.compare(var, relation, standard, store)?
            }
            "MOST" => {
                let (function, value) = (Function::Extreme(self.pole(fs)?, Rank::First), self.twin(var));
                store.push(Stored::Extreme { function, value });
                Formula::compare(Relation::Equal, var, value)
            }
            _ => return Err(unknown(fs, "QUANT")),
        };
        store.push(Stored::bind(Quantifier::Exists, var, Formula::and([restriction, test])));
        Ok(())
    }
}
