//! Determiners that count things, and those that give a quantity its value.

use super::place::{Place, Role};
use super::reader::{atom, describe, unknown};
use super::store::{Reach, Stored, raise};
use super::translation::Check;
use super::translator::{Result, Translator};
use crate::domain::Sort;
use crate::logic::{Formula, Function, Quantifier, Rank, Relation, Term, Var};
use crate::{Refusal, Value};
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
            "MOST" if self.is_polar && fs.path(["SYNTAX", "NO-ARTICLE"]).is_some() => {
                return Err(Refusal::because(
                    "\"most\" is understood only as \"the most\"; ask for a percentage",
                ));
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
                let standard = (standard, raise(own, None, store));
                store.push(Stored::Outnumber { relation, var, restriction, standard });
            }
            "CARD" => {
                let card = self.reader.need(fs, "CARD")?;
                store.push(Stored::bind(Quantifier::Cardinal(self.tests(card, None)?), var, restriction));
            }
            _ => {
                if let Some(card) = self.reader.take(fs, "CARD").filter(|_| !self.notes[var].is_ranked) {
                    restriction = self.numbered(card, var, restriction)?;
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

    /// "The two seas" holds only if there are two. Whoever asks for them gets those that there are, and a note.
    fn numbered(&mut self, card: Fs<'_>, var: Var, mut things: Formula) -> Result<Formula> {
        let tests = self.tests(card, None)?;
        if let [(Relation::Equal, stated @ Value::Integer(2..))] = &tests[..]
            && !self.is_polar
            && things.free() == [var]
        {
            self.checks.push(Check::Number { var, things: things.clone(), stated: stated.clone() });
            return Ok(things);
        }
        let count = Formula::quantified(Quantifier::Cardinal(tests), var, things.clone(), Formula::TRUE);
        Ok(Formula::and([things, self.copy(&count, Vec::new())?]))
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
            "BARE" | "DEF" if place.owner.is_some() && place.role != Role::Answer => Formula::TRUE,
            _ if is_asked(determiner, place) => {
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

/// Whether the number that a mass noun stands for is the answer: "how many people", or "people in Lima" alone.
pub(super) fn is_asked(determiner: &str, place: &Place) -> bool {
    matches!(determiner, "COUNT" | "WH") || determiner == "BARE" && place.role == Role::Answer
}
