//! Noun phrases, and the quantifier that each determiner gives in each place.

use super::place::{Place, Role, Spread};
use super::reader::{atom, lacking, unknown};
use super::store::{Connective, Reach, Stored, raise};
use super::translation::Check;
use super::translator::{Result, Translator};
use crate::domain::{POSSESSION, Sort};
use crate::logic::{Formula, Quantifier, Relation, Var};
use crate::{Refusal, Value};
use lfg_runtime::Value as Fs;

impl Translator<'_> {
    /// Stores the quantifiers of a noun phrase, and gives its variable.
    pub(super) fn phrase(&mut self, fs: Fs<'_>, place: &Place, store: &mut Vec<Stored>) -> Result<Var> {
        self.spend(1)?;
        let known = match self.bound_to(fs) {
            None if self.reader.has(fs, "ANAPHOR") => {
                self.reader.take(fs, "PRED");
                let fits = |var: &Var| self.sort(*var).meets(&Sort::of(fs.get("TYPE")));
                let antecedent = match fs.get("PERSONAL") {
                    // "It" is never the subject of its own clause.
                    Some(_) => self
                        .subjects
                        .iter()
                        .rev()
                        .copied()
                        .filter(|var| Some(var) != self.subjects.last())
                        .find(fits),
                    None => self.antecedents.last().copied().filter(fits),
                };
                self.reader.take(fs, "PERSONAL");
                Some(antecedent.ok_or_else(|| Refusal::because("a pronoun has nothing to refer to"))?)
            }
            known => known,
        };
        if let Some(var) = known {
            self.bound.push((fs.id(), var));
            store.extend(
                place.owner.map(|owner| Stored::Condition(Formula::holds(POSSESSION, &[owner, var]))),
            );
            return Ok(var);
        }
        let var = lfg_runtime::deep(|| match self.reader.take(fs, "QUANT").and_then(Fs::atom) {
            None => self.coordination(fs, place, store),
            Some("NAME") => self.name(fs, place, store),
            Some("AMOUNT") => self.amount(fs, place, store),
            Some("NUMBER" | "PERCENTAGE") => self.tally(fs, place, store),
            Some(determiner) => self.common(fs, determiner, place, store),
        })?;
        self.bound.push((fs.id(), var));
        Ok(var)
    }

    /// The quantifier for a determiner that needs no number.
    pub(super) fn quantifier(&self, fs: Fs<'_>, determiner: &str, role: Role) -> Result<Quantifier> {
        let is_plural = atom(fs, "NUM") == Some("PL");
        Ok(match (determiner, role) {
            ("WH", _) | ("INDEF" | "BARE" | "DEF" | "ALL" | "EACH" | "ANY", Role::Answer) => Quantifier::Wh,
            (_, Role::Answer) => return Err(unknown(fs, "QUANT")),
            ("ALL", Role::Index(spread)) if spread >= Spread::Definites => Quantifier::Index,
            ("DEF", Role::Index(spread)) if spread >= Spread::Definites && is_plural => Quantifier::Index,
            ("BARE", Role::Index(Spread::Plurals)) if is_plural => Quantifier::Index,
            ("ALL", Role::Collective) => Quantifier::Exists,
            ("ALL", Role::Distributed) | ("EACH", _) => Quantifier::Each,
            ("ANY", Role::Standard) | ("ALL", _) => Quantifier::All,
            ("DEF", Role::Claimed | Role::Standard) if is_plural => Quantifier::All,
            ("INDEF" | "BARE", _) => Quantifier::Exists,
            ("DEF", _) => Quantifier::Definite,
            ("ANY", _) => Quantifier::Any,
            ("NONE", _) => Quantifier::None,
            _ => return Err(unknown(fs, "QUANT")),
        })
    }

    fn name(&mut self, fs: Fs<'_>, place: &Place, store: &mut Vec<Stored>) -> Result<Var> {
        let (spelling, mut sort) = (self.reader.form(fs)?.name(), Sort::of(fs.get("TYPE")));
        let name = match self.reader.take(fs, "NUMBER") {
            Some(number) => self.number(number)?.value(),
            None if self.reader.has(fs, "STORED") => Value::Text(spelling.to_owned()),
            None => {
                let missing =
                    || Refusal::because(format!("the database has no {sort} called \"{spelling}\""));
                let (stored, kind) = self.names.stored(spelling, &sort, self.domain).ok_or_else(missing)?;
                sort = if kind.is_a(&sort) { kind } else { sort };
                Value::Text(stored.to_owned())
            }
        };
        let var = self.variable(sort);
        let mut named = Formula::Named(var, name.clone());
        match self.reader.take(fs, "POSS") {
            // "Portland, Maine".
            Some(owner) => {
                let mut own = Vec::new();
                let owner = self.phrase(owner, &Place::new(Role::Argument), &mut own)?;
                named =
                    Formula::and([named, self.wrap(own, Formula::holds(POSSESSION, &[owner, var]), None)?]);
            }
            // "The capital Albany" says which, and "named Albany" means any.
            None if fs.path(["SYNTAX", "NAMESAKES"]).or(fs.path(["CLASSIFIER", "RELATIONAL"])).is_some() => {}
            None => self.checks.push(Check::Name { var, name }),
        }
        let quantifier = match place.role {
            Role::Answer => Quantifier::Wh,
            _ if self.options.all_namesakes => Quantifier::All,
            _ => Quantifier::Definite,
        };
        store.push(Stored::bind(quantifier, var, named));
        let condition = match self.reader.take(fs, "CLASSIFIER") {
            Some(noun) => Some(self.classified(noun, var, place.owner)?),
            None => place.owner.map(|owner| Formula::holds(POSSESSION, &[owner, var])),
        };
        store.extend(condition.map(Stored::Condition));
        Ok(var)
    }

    fn coordination(&mut self, fs: Fs<'_>, place: &Place, store: &mut Vec<Stored>) -> Result<Var> {
        let connective = self.reader.choice(fs, "CONJ", &Connective::NAMES)?;
        let connective = connective.ok_or_else(|| lacking(fs, "QUANT"))?;
        self.reader.take(fs, "PRED");
        let members = self.reader.members(fs, "CONJUNCTS");
        if let (Role::Answer, Connective::And, [things, attributes @ ..]) =
            (place.role, connective, &members[..])
            && attributes.iter().all(has_anaphor)
        {
            return self.with_attributes(*things, attributes, place, store);
        }
        // In "borders France and its neighbours", the neighbours need not be the subject's.
        if members.iter().skip_while(|member| has_anaphor(member)).any(has_anaphor) {
            return Err(Refusal::because("a pronoun could refer to more than one thing"));
        }
        let is_name = |member: &Fs<'_>| atom(*member, "QUANT") == Some("NAME") && member.get("NEG").is_none();
        let may_list = connective == Connective::And
            && !self.is_polar
            && fs.path(["SYNTAX", "BOTH"]).is_none()
            && members.iter().all(is_name);
        let quantifier = match place.role {
            _ if connective == Connective::Nor => None,
            Role::Answer => Some(Quantifier::Wh),
            Role::Index(_) => Some(Quantifier::Index),
            Role::Collective => Some(Quantifier::Exists),
            _ if may_list && self.options.lists => Some(Quantifier::Exists),
            _ => None,
        };
        let inner =
            Place { role: if quantifier.is_some() { Role::Collective } else { place.role }, ..place.clone() };
        let mut conjuncts = Vec::new();
        for conjunct in members {
            let mut own = Vec::new();
            if quantifier.is_none() && self.reader.has(conjunct, "NEG") {
                own.push(Stored::Not);
            }
            let var = self.phrase(conjunct, &inner, &mut own)?;
            conjuncts.push((var, raise(own, None, store)));
        }
        // In "a population over 5 million and an area under 200", the area is no second bound.
        let differ = |a: &Sort, b: &Sort| a != b && (a.is_quantity() || b.is_quantity());
        if place.owner.is_none()
            && conjuncts.windows(2).any(|two| differ(self.sort(two[0].0), self.sort(two[1].0)))
        {
            return Err(Refusal::because("a quantity is coordinated with something of another type"));
        }
        let sorts = conjuncts.iter().map(|(var, _)| self.sort(*var).clone());
        let var = self.variable(sorts.reduce(|a, b| a.shared(&b)).unwrap_or_default());
        match quantifier {
            None => {
                let names = may_list.then_some(place.is_prepositional);
                store.push(Stored::Coordination { connective, var, conjuncts, names });
            }
            // A column of numbers from different phrases would not say which is which.
            Some(Quantifier::Wh) if self.sort(var).is_quantity() || self.sort(var).depth() < 2 => {
                return Err(Refusal::because(
                    "the question asks for several things at once; ask for each by itself",
                ));
            }
            Some(quantifier) => {
                if quantifier != Quantifier::Exists && conjuncts.iter().flat_map(|c| &c.1).any(is_counting) {
                    return Err(unknown(fs, "CONJ"));
                }
                let member = self.twin(var);
                let members =
                    Stored::Coordination { connective: Connective::Or, var: member, conjuncts, names: None };
                let restriction =
                    self.wrap(vec![members], Formula::compare(Relation::Equal, var, member), None)?;
                store.push(Stored::bind(quantifier, var, restriction));
            }
        }
        if let Some(noun) = self.reader.take(fs, "CLASSIFIER") {
            store.push(Stored::Condition(self.classified(noun, var, None)?));
        }
        Ok(var)
    }

    /// "The countries and their capitals": a column for the things, and one for each attribute.
    fn with_attributes(
        &mut self,
        things: Fs<'_>,
        attributes: &[Fs<'_>],
        place: &Place,
        store: &mut Vec<Stored>,
    ) -> Result<Var> {
        let var = self.phrase(things, place, store)?;
        self.antecedents.push(var);
        for attribute in attributes {
            let value = self.phrase(*attribute, place, store)?;
            self.attributes.push((var, value));
        }
        self.antecedents.pop();
        Ok(var)
    }

    /// "The number of" some things, or "the percentage of" them that meet a modifier.
    fn tally(&mut self, fs: Fs<'_>, place: &Place, store: &mut Vec<Stored>) -> Result<Var> {
        let label = self.reader.form(fs)?.name();
        let (number, counted) = (self.labelled(Sort::quantity(), label), self.reader.need(fs, "OF")?);
        let mut own = Vec::new();
        let var =
            self.phrase(counted, &Place { owner: place.owner, ..Place::new(Role::Collective) }, &mut own)?;
        let own = raise(own, None, store);
        if self.sort(var).is_quantity()
            || !own.iter().all(|item| item.is_existential() || matches!(item, Stored::Condition(_)))
        {
            return Err(unknown(fs, "OF"));
        }
        self.notes[number].counted = Some(self.sort(var).clone());
        let member = self.twin(var);
        let restriction = self.wrap(own, Formula::compare(Relation::Equal, member, var), None)?;
        let count = match self.reader.take(fs, "PART") {
            Some(part) => {
                let scope = self.modifier(part, member, Role::Distributed, store)?;
                Formula::quantified(Quantifier::Percentage(number), member, restriction, scope)
            }
            None => Formula::quantified(Quantifier::Count(number), member, restriction, Formula::TRUE),
        };
        let mut parts = vec![count];
        for modifier in self.reader.members(fs, "ADJ") {
            parts.push(self.modifier(modifier, number, Role::Argument, store)?);
        }
        store.push(Stored::bind(self.quantifier(fs, "DEF", place.role)?, number, Formula::and(parts)));
        Ok(number)
    }

    /// Stores "how many" or "what percentage of" the things `var`.
    pub(super) fn ask_count(
        &mut self,
        is_share: bool,
        var: Var,
        restriction: Formula,
        store: &mut Vec<Stored>,
    ) {
        let number = self.labelled(Sort::quantity(), if is_share { "percentage" } else { "count" });
        let quantifier = if is_share { Quantifier::Percentage(number) } else { Quantifier::Count(number) };
        self.notes[number].counted = Some(self.sort(var).clone());
        store.push(Stored::bind(Quantifier::Wh, number, Formula::TRUE));
        store.push(Stored::bind(quantifier, var, restriction).reaching(Reach::Question));
    }
}

fn has_anaphor(phrase: &Fs<'_>) -> bool {
    phrase.path(["POSS", "ANAPHOR"]).is_some()
}

fn is_counting(item: &Stored) -> bool {
    item.quantifier().is_some_and(|quantifier| !quantifier.is_existential())
}
