//! Measures, and the comparatives and superlatives over them.

use super::place::{Measure, Place, Role};
use super::reader::{describe, lacking, unknown};
use super::store::Stored;
use super::translation::Check;
use super::translator::{Result, Translator};
use crate::Refusal;
use crate::domain::{POSSESSION, Sort};
use crate::logic::{Formula, Function, Pole, Quantifier, Rank, Relation, Var};
use lfg_runtime::Value as Fs;

#[derive(Clone, Copy)]
enum Degree {
    Asked,
    Comparative,
    Superlative,
}

impl Translator<'_> {
    /// That `value` is the measure of `owner`, or of something, with the quantifiers `inside` over the owner.
    /// If `may_be_group`, an owner that has no such attribute stands for its members that do.
    pub(super) fn measured(
        &mut self,
        measure: &Measure,
        owner: Option<Var>,
        inside: Vec<Stored>,
        value: Var,
        may_be_group: bool,
    ) -> Result<Formula> {
        let Measure { predicate, bearer, aggregate, is_identity, .. } = measure;
        if *is_identity {
            let owner = owner.ok_or_else(|| {
                Refusal::because(format!("the question does not say whose `{predicate}` is meant"))
            })?;
            self.notes[value].is_pronoun = true;
            let equation = self.same(value, owner)?;
            return self.wrap(inside, equation, None);
        }
        let bears = |sort: &Sort| sort.meets(bearer) && self.domain.attribute(predicate, sort).is_ok();
        let direct = owner.filter(|&owner| bears(self.sort(owner)));
        if let (Some(owner), None) = (direct, aggregate) {
            let own =
                Formula::and([self.filtered(measure, owner)?, Formula::holds(predicate, &[owner, value])]);
            return self.wrap(inside, own, None);
        }
        if let (Some(owner), None, false) = (owner, direct, may_be_group || aggregate.is_some()) {
            return Err(Refusal::because(format!(
                "things of type {} have no `{predicate}`",
                self.sort(owner)
            )));
        }
        let sort = match direct {
            Some(owner) => self.sort(owner).clone(),
            None if owner.is_some() => self
                .domain
                .usual_bearer(predicate, bearer)
                .or_else(|_| self.domain.usual_bearer(predicate, &Sort::default()))?,
            None => self.domain.usual_bearer(predicate, bearer)?,
        };
        let member = self.variable(sort);
        let membership = match owner {
            Some(owner) if direct.is_some() => Formula::compare(Relation::Equal, member, owner),
            // "Per year" groups by an attribute of the members.
            Some(owner)
                if let Some(shared) =
                    self.notes[owner].measure.as_ref().filter(|_| self.sort(owner).is_quantity()) =>
            {
                Formula::holds(&shared.predicate, &[member, owner])
            }
            Some(owner) => match self.domain.membership() {
                Some(predicate) => Formula::holds(predicate, &[member, owner]),
                None => Formula::holds(POSSESSION, &[owner, member]),
            },
            None => Formula::TRUE,
        };
        let membership =
            Formula::and([self.wrap(inside, membership, None)?, self.filtered(measure, member)?]);
        let Some(function) = *aggregate else {
            return Ok(Formula::quantified(
                Quantifier::Exists,
                member,
                membership,
                Formula::holds(predicate, &[member, value]),
            ));
        };
        self.checks.push(Check::Amount { predicate: predicate.clone(), bearer: self.sort(member).clone() });
        let of = self.twin(value);
        let body = Box::new(Formula::and([membership, Formula::holds(predicate, &[member, of])]));
        Ok(Formula::Aggregate { function, of, per: Some(member), body, result: value })
    }

    fn filtered(&mut self, measure: &Measure, bearer: Var) -> Result<Formula> {
        measure
            .filter
            .as_ref()
            .map_or(Ok(Formula::TRUE), |(var, filter)| self.copy(filter, vec![(*var, bearer)]))
    }

    /// `measure`, for the bearers that some phrases such as "in 2022" date.
    pub(super) fn during(&mut self, mut measure: Measure, dates: &[Fs<'_>]) -> Result<Measure> {
        if !dates.is_empty() {
            let (bearer, mut asked) = (self.variable(measure.bearer.clone()), Vec::new());
            let parts = dates.iter().map(|date| self.modifier(*date, bearer, Role::Argument, &mut asked));
            measure.filter = Some((bearer, Formula::and(parts.collect::<Result<Vec<_>>>()?)));
            if !asked.is_empty() {
                return Err(Refusal::because("a total has no one date"));
            }
        }
        Ok(measure)
    }

    /// A gradable adjective that is said of `subject`.
    pub(super) fn degree(
        &mut self,
        fs: Fs<'_>,
        scale: &str,
        subject: Var,
        store: &mut Vec<Stored>,
    ) -> Result<Formula> {
        let degrees = [
            ("WH", Degree::Asked),
            ("COMPARATIVE", Degree::Comparative),
            ("SUPERLATIVE", Degree::Superlative),
        ];
        let Some(degree) = self.reader.choice(fs, "DEGREE", &degrees)? else {
            return Err(Refusal::because(format!(
                "{} is a matter of degree; compare it with something",
                describe(fs)
            )));
        };
        let standard = self.reader.take(fs, "STANDARD");
        // What is larger than France is so in area, though other things are measured otherwise.
        let peer = standard
            .map(|standard| Sort::of(standard.get("TYPE")))
            .filter(|peer| peer.is_a(self.sort(subject)));
        let (value, measured) = self.on_scale(fs, scale, subject, peer)?;
        match degree {
            Degree::Asked => store.push(Stored::bind(Quantifier::Wh, value, Formula::TRUE)),
            Degree::Superlative => {
                store.push(Stored::Extreme { function: self.extreme_function(fs)?, value })
            }
            Degree::Comparative => {
                let relation = self.relation(fs)?.unwrap_or(Relation::Greater).toward(self.pole(fs)?);
                let standard = standard.ok_or_else(|| lacking(fs, "STANDARD"))?;
                self.check_scale(scale, subject, value, &Sort::of(standard.get("TYPE")))?;
                let compared = self.compare(value, relation, standard, store)?;
                return Ok(Formula::quantified(Quantifier::Exists, value, measured, compared));
            }
        }
        self.reader.take(fs, "POLE");
        Ok(measured)
    }

    /// A new variable, and that it is the place of `thing` on a scale. A quantity is its own measure.
    fn on_scale(
        &mut self,
        fs: Fs<'_>,
        scale: &str,
        thing: Var,
        peer: Option<Sort>,
    ) -> Result<(Var, Formula)> {
        if let Some(by) = self.reader.take(fs, "BY") {
            let (value, measured) = self.criterion(by, thing)?;
            return if self.sort(value).is_quantity() {
                Ok((value, measured))
            } else {
                Err(unknown(fs, "BY"))
            };
        }
        let sort = self.sort(thing).clone();
        if sort.is_quantity() {
            let value = self.alike(thing);
            return Ok((value, Formula::compare(Relation::Equal, value, thing)));
        }
        let predicate =
            self.domain.scale(scale, &peer.filter(|peer| !peer.is_quantity()).unwrap_or(sort.clone()))?;
        let value = self.labelled(Sort::quantity(), predicate);
        self.notes[value].measure = Some(Measure::new(predicate, &sort));
        self.notes[value].bearer = Some(thing);
        Ok((value, Formula::holds(predicate, &[thing, value])))
    }

    /// Refuses to set a city's population against a country's area, though both are their size.
    fn check_scale(&self, scale: &str, subject: Var, value: Var, standard: &Sort) -> Result<()> {
        let (Some(own), false) = (&self.notes[value].measure, self.sort(subject).is_quantity()) else {
            return Ok(());
        };
        match self.domain.scale(scale, standard) {
            Ok(other) if other != own.predicate && !standard.is_quantity() => Err(Refusal::because(format!(
                "`{scale}` is `{}` for {} and `{other}` for {standard}, so they cannot be compared",
                own.predicate,
                self.sort(subject)
            ))),
            _ => Ok(()),
        }
    }

    /// That `value` stands in `relation` to the standard or, if that is a thing, to the same measure of it.
    pub(super) fn compare(
        &mut self,
        value: Var,
        relation: Relation,
        standard: Fs<'_>,
        store: &mut Vec<Stored>,
    ) -> Result<Formula> {
        let (measure, mut own) = (self.notes[value].measure.clone(), Vec::new());
        let mut place = Place { measure: measure.clone(), ..Place::new(Role::Standard) };
        // A capital that is larger than "that of Peru" is larger than Peru's capital.
        if let Some(thing) = self.notes[value].bearer.filter(|_| standard.get("ELLIPTIC").is_some())
            && let Some(relation) = self.notes[thing].measure.clone()
        {
            (place.measure, place.elided) = (Some(relation), Some(self.sort(thing).clone()));
        }
        let other = self.phrase(standard, &place, &mut own)?;
        let (sort, other_sort) = (self.sort(value).clone(), self.sort(other).clone());
        let comparison = match measure {
            _ if other_sort.is_quantity()
                && other_sort.meets(&sort)
                && self.are_commensurate(value, other) =>
            {
                Formula::compare(relation, value, other)
            }
            Some(measure) if !other_sort.is_quantity() && sort.is_quantity() => {
                let (rival, measure) = (self.twin(value), Measure { bearer: Sort::default(), ..measure });
                let measured = self.measured(&measure, Some(other), Vec::new(), rival, false)?;
                // To pass all things is to pass all their known values.
                let is_universal = own.iter().any(|item| item.quantifier() == Some(&Quantifier::All));
                let quantifier = if is_universal { Quantifier::All } else { Quantifier::Exists };
                Formula::quantified(quantifier, rival, measured, Formula::compare(relation, value, rival))
            }
            _ => {
                let name = |var: Var| self.variables[var].label.clone().unwrap_or(self.sort(var).to_string());
                return Err(Refusal::because(format!(
                    "{} cannot be compared with {}",
                    name(value),
                    name(other)
                )));
            }
        };
        self.close(own, comparison, None, store)
    }

    /// A value on a scale has no type in the lexicon, so it is known by its predicate.
    fn are_commensurate(&self, value: Var, other: Var) -> bool {
        let is_scale =
            self.variables[value].label.is_some() && self.sort(value).depth() < self.sort(other).depth();
        match (&self.notes[value].measure, &self.notes[other].measure) {
            (Some(own), Some(other)) if is_scale => own.predicate == other.predicate,
            _ => true,
        }
    }

    /// Narrows `restriction` to its extreme members. A `relative` superlative, as in "has the largest
    /// city", is left for the clause, which compares the owners.
    pub(super) fn superlative(
        &mut self,
        fs: Fs<'_>,
        var: Var,
        restriction: Formula,
        relative: bool,
        store: &mut Vec<Stored>,
    ) -> Result<Formula> {
        self.reader.take_all(fs, &["DEGREE", "RANKED"]);
        if let Some(subject) = self.reader.take(fs, "SUBJ") {
            self.reader.take(subject, "PRED");
        }
        let (scale, function) = (self.reader.form(fs)?.name(), self.extreme_function(fs)?);
        if self.sort(var).is_quantity() && !relative {
            let is_extreme = self.extreme(function, var, None, &restriction)?;
            let twin = self.twin(var);
            self.sort_by(function, twin, &Formula::compare(Relation::Equal, twin, var))?;
            let is_range = matches!(function, Function::Extreme(_, Rank::Top(_)));
            return Ok(if is_range { Formula::and([restriction, is_extreme]) } else { is_extreme });
        }
        let (value, measured) = self.on_scale(fs, scale, var, None)?;
        if relative {
            store.push(Stored::Extreme { function, value });
            return Ok(Formula::and([restriction, measured]));
        }
        self.sort_by(function, value, &measured)?;
        let is_extreme =
            self.extreme(function, value, Some(var), &Formula::and([restriction.clone(), measured.clone()]))?;
        Ok(Formula::and([restriction, Formula::quantified(Quantifier::Exists, value, measured, is_extreme)]))
    }

    pub(super) fn extreme_function(&mut self, fs: Fs<'_>) -> Result<Function> {
        let mut rank = Rank::First;
        for (attribute, make) in [("TOP", Rank::Top as fn(i64) -> Rank), ("NTH", Rank::Nth)] {
            let Some(number) = self.reader.take(fs, attribute) else { continue };
            let crate::Value::Integer(n @ 1..) = self.number(number)?.value() else {
                return Err(unknown(fs, attribute));
            };
            rank = make(n);
        }
        Ok(Function::Extreme(self.pole(fs)?, rank))
    }

    pub(super) fn pole(&mut self, fs: Fs<'_>) -> Result<Pole> {
        let is_high = self
            .reader
            .choice(fs, "POLE", &[("HIGH", true), ("LOW", false)])?
            .ok_or_else(|| unknown(fs, "PRED"))?;
        Ok(if is_high != self.reader.has(fs, "REVERSED") { Pole::High } else { Pole::Low })
    }

    pub(super) fn relation(&mut self, fs: Fs<'_>) -> Result<Option<Relation>> {
        use Relation::{AtLeast, AtMost, Equal, Greater, Less};
        self.reader.choice(
            fs,
            "REL",
            &[("LT", Less), ("LE", AtMost), ("EQ", Equal), ("GE", AtLeast), ("GT", Greater)],
        )
    }
}
