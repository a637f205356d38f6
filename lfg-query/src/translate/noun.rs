//! Phrases with a common noun or a pronoun for their head: its owner, its modifiers and its determiner.

use super::determiner::is_asked;
use super::place::{Measure, Place, Role, Spread};
use super::reader::{atom, describe, unknown};
use super::store::{Reach, Stored};
use super::translator::{Result, Translator};
use crate::Refusal;
use crate::domain::{POSSESSION, Sort};
use crate::logic::{Formula, Function, Quantifier, Rank, Relation, Var};
use lfg_runtime::Value as Fs;

const AGGREGATES: [(&str, Function); 2] = [("SUM", Function::Sum), ("AVERAGE", Function::Average)];

impl Translator<'_> {
    pub(super) fn common(
        &mut self,
        fs: Fs<'_>,
        determiner: &str,
        place: &Place,
        store: &mut Vec<Stored>,
    ) -> Result<Var> {
        if atom(fs, "CONJ").is_some()
            && self.reader.members(fs, "CONJUNCTS").iter().any(|n| n.get("RELATIONAL").is_some())
        {
            return self.columns(fs, determiner, place, store);
        }
        let elided = place.elided.clone().filter(|_| fs.get("ELLIPTIC").is_some());
        let sort = elided.unwrap_or_else(|| Sort::of(fs.get("TYPE")));
        let people = fs
            .path(["SYNTAX", "HUMAN"])
            .and_then(|_| self.domain.people())
            .filter(|people| people.is_a(&sort));
        let var = self.variable(people.unwrap_or(sort));
        let is_amount =
            self.sort(var).is_quantity() && self.reader.has(fs, "MASS") && !self.reader.has(fs, "COUNTED");
        self.notes[var].is_asked_amount = is_amount && is_asked(determiner, place);
        let superlative = self.ranked(fs, determiner, var)?;
        let determiner = if self.notes[var].is_ranked && determiner == "CARD" { "DEF" } else { determiner };
        let is_asked = matches!(determiner, "WH" | "COUNT" | "SHARE");
        // What is had is not what a superlative compares, unless it is asked for.
        self.focus = self.focus.or(is_asked.then_some(var));
        let link = self.head(fs, determiner, var, place, store)?;
        self.modifiers(fs, var, place, store)?;
        let mut restriction = Formula::and(self.notes[var].class.clone());
        if let Some(superlative) = superlative {
            restriction = self.superlative(superlative, var, restriction, place.owner.is_some(), store)?;
        }
        self.notes[var].class = if is_asked { vec![restriction.clone()] } else { Vec::new() };
        if is_amount {
            self.determine_amount(fs, determiner, var, restriction, place, store)?;
        } else {
            self.determine(fs, determiner, var, restriction, place, store)?;
        }
        store.extend(link.map(Stored::Condition));
        Ok(var)
    }

    /// In "the 3 cities with the most people" the number belongs to the superlative that follows.
    /// Gives the noun's own superlative, unless that is only the "top" of such a phrase.
    fn ranked<'f>(&mut self, fs: Fs<'f>, determiner: &str, var: Var) -> Result<Option<Fs<'f>>> {
        let own = self.reader.take(fs, "SUPERLATIVE");
        let is_followed =
            determiner == "WH" || fs.get("ADJ").into_iter().flat_map(Fs::members).any(is_superlative);
        let is_plain = |card: &Fs<'_>| {
            card.get("REL").is_none() && card.path(["NUMBER", "VALUE"]).and_then(Fs::atom) != Some("1")
        };
        self.notes[var].top = match (own, fs.get("CARD").filter(is_plain)) {
            (None, Some(card)) if is_followed => Some(self.exactly(card)?),
            (Some(top), None) if is_followed && top.get("RANKED").is_some() && top.get("BY").is_none() => {
                self.reader.take_whole(top);
                let Function::Extreme(_, Rank::Top(number)) = self.extreme_function(top)? else {
                    return Ok(own);
                };
                Some(number)
            }
            _ => return Ok(own),
        };
        self.notes[var].is_ranked = true;
        Ok(None)
    }

    /// Starts the class of `var` with what the noun and its owner say. Gives what ties it to `place.owner`.
    fn head(
        &mut self,
        fs: Fs<'_>,
        determiner: &str,
        var: Var,
        place: &Place,
        store: &mut Vec<Stored>,
    ) -> Result<Option<Formula>> {
        let measure = self.measure(fs, var, place)?;
        let is_aggregate = measure.as_ref().is_some_and(|measure| measure.aggregate.is_some());
        let is_selective = is_aggregate || fs.get("SUPERLATIVE").is_some();
        let is_plain =
            !is_selective && matches!(determiner, "DEF" | "INDEF" | "BARE") && place.role == Role::Argument
                || !is_selective
                    && atom(fs, "NUM") != Some("PL")
                    && matches!(place.role, Role::Claimed | Role::Standard)
                    && determiner == "DEF";
        let role = match place.role {
            _ if is_selective => Role::Collective,
            Role::Answer if self.sort(var).is_quantity() => Role::Index(Spread::Plurals),
            Role::Answer if atom(fs, "OP") == Some("SAME") => Role::Collective,
            Role::Answer => Role::Index(Spread::Definites),
            Role::Index(_) | Role::Claimed | Role::Standard if atom(fs, "NUM") != Some("PL") => place.role,
            _ if is_plain => Role::Argument,
            _ => Role::Collective,
        };
        let (mut owners, mut inside) = (Vec::new(), Vec::new());
        let group = self.reader.take(fs, "GROUP");
        let owner = match group.or_else(|| self.reader.take(fs, "POSS")) {
            Some(owner) => {
                // "The largest city of every country" is one for each; that "of all countries" is one in all.
                let is_each = is_selective && place.role == Role::Answer && atom(owner, "NUM") == Some("SG");
                let are_each = self.selects_for_each(fs, var, place);
                let role = match atom(owner, "QUANT") {
                    Some("ALL") if is_each => Role::Distributed,
                    Some("DEF" | "BARE" | "ALL") | None if are_each => Role::Index(Spread::Plurals),
                    _ => role,
                };
                Some(self.phrase(owner, &Place::new(role), &mut owners)?)
            }
            None => None,
        };
        self.notes[var].owner = owner;
        // What has the same currency as France is not France.
        let is_other = self.reader.has(fs, "DISTINCT");
        let others =
            owner.zip(place.owner).filter(|&(one, other)| is_other && self.sort(one).meets(self.sort(other)));
        owners.extend(
            others.map(|(one, other)| Stored::Condition(Formula::compare(Relation::Unequal, one, other))),
        );
        // A complement outscopes its noun, but an existential one belongs to what is counted or asked for.
        for item in owners {
            let is_weak = item.reach() == Reach::Local
                && (item.is_existential() || matches!(item, Stored::Condition(_)));
            if !is_plain && (is_weak || !inside.is_empty() && item.reach() == Reach::Local) {
                &mut inside
            } else {
                &mut *store
            }
            .push(item);
        }
        let is_indirect = is_selective || group.is_some();
        let (restriction, link) = match measure {
            None => {
                let kind = self.kind(fs, var)?;
                let owned = |owner| Formula::holds(POSSESSION, &[owner, var]);
                let possessed = self.wrap(inside, owner.map_or(Formula::TRUE, owned), None)?;
                (Formula::and([kind, possessed]), place.owner.map(owned))
            }
            Some(measure) => {
                let is_free = ["ADJ", "SUPERLATIVE", "VALUE", "COMPARED", "DURING"]
                    .iter()
                    .all(|name| fs.get(name).is_none());
                let is_one =
                    atom(fs, "NUM") == Some("SG") && determiner == "DEF" && owner.is_none() && is_free;
                if is_one && is_aggregate == place.owner.is_some() {
                    return Err(Refusal::because(format!(
                        "the question does not say whose {} is meant",
                        describe(fs)
                    )));
                }
                let restriction = match owner {
                    None if place.owner.is_some() && determiner != "EACH"
                        || fs.get("MASS").is_some() && fs.get("COUNTED").is_none() =>
                    {
                        Formula::TRUE
                    }
                    // "The largest area of the continents" chooses among totals, so each owner has its own.
                    Some(_) if is_aggregate && fs.get("SUPERLATIVE").is_some() => {
                        let own = self.measured(&measure, owner, Vec::new(), var, true)?;
                        self.wrap(inside, own, None)?
                    }
                    Some(owner) if !inside.is_empty() && self.averages_groups(fs, &measure, owner) => {
                        let (sort, name) = (self.sort(owner), &measure.predicate);
                        return Err(Refusal::because(format!(
                            "things of type {sort} have no `{name}` to average"
                        )));
                    }
                    _ => self.measured(&measure, owner, inside, var, is_indirect)?,
                };
                let link = place
                    .owner
                    .map(|owner| self.measured(&measure, Some(owner), Vec::new(), var, is_aggregate));
                let bearer = owner
                    .or(place.owner)
                    .map(|owner| self.sort(owner))
                    .filter(|sort| sort.is_a(&measure.bearer));
                self.notes[var].measure =
                    Some(Measure { bearer: bearer.unwrap_or(&measure.bearer).clone(), ..measure });
                (restriction, link.transpose()?)
            }
        };
        self.notes[var].class.push(restriction);
        Ok(link)
    }

    /// "The largest cities of the countries" are one for each, unless a number says how many in all.
    fn selects_for_each(&self, fs: Fs<'_>, var: Var, place: &Place) -> bool {
        matches!(place.role, Role::Answer | Role::Index(_))
            && atom(fs, "NUM") == Some("PL")
            && fs.get("SUPERLATIVE").is_some_and(|superlative| superlative.get("TOP").is_none())
            && fs.get("CARD").is_none()
            && !self.sort(var).is_quantity()
    }

    /// "The average area of the continents" is not that of their countries, which alone have one.
    fn averages_groups(&self, fs: Fs<'_>, measure: &Measure, owner: Var) -> bool {
        measure.aggregate == Some(Function::Average)
            && fs.get("POSS").is_some_and(|owners| atom(owners, "NUM") == Some("PL"))
            && self.domain.attribute(&measure.predicate, self.sort(owner)).is_err()
    }

    /// The attribute that a relational noun names, or that a pronoun takes over from its place.
    fn measure(&mut self, fs: Fs<'_>, var: Var, place: &Place) -> Result<Option<Measure>> {
        if self.reader.has(fs, "ELLIPTIC") {
            self.reader.take(fs, "PRED");
            return place
                .measure
                .clone()
                .map(Some)
                .ok_or_else(|| Refusal::because("a pronoun has nothing to refer to"));
        }
        if !self.reader.has(fs, "RELATIONAL") {
            self.notes[var].measure = place.measure.clone();
            return Ok(None);
        }
        let name = self.reader.form(fs)?.name();
        let aggregate = self.reader.choice(fs, "AGGREGATE", &AGGREGATES)?;
        self.variables[var].label =
            Some(aggregate.map_or(name.to_owned(), |function| format!("{function}({name})")));
        let is_identity = self.reader.choice(fs, "OP", &[("SAME", ())])?.is_some();
        let measure = Measure { aggregate, is_identity, ..Measure::new(name, &Sort::of(fs.get("BEARER"))) };
        let dates = self.reader.take(fs, "DURING");
        self.during(measure, dates.as_slice()).map(Some)
    }

    /// What a sortal noun, a coordination of them or a pronoun says of `var`.
    fn kind(&mut self, fs: Fs<'_>, var: Var) -> Result<Formula> {
        if self.reader.choice(fs, "CONJ", &[("AND", ()), ("OR", ())])?.is_some() {
            self.reader.take(fs, "PRED");
            let mut kinds = Vec::new();
            for noun in self.reader.members(fs, "CONJUNCTS") {
                let member = self.variable(Sort::of(noun.get("TYPE")));
                let (kind, is_member) =
                    (self.kind(noun, member)?, Formula::compare(Relation::Equal, var, member));
                kinds.push(Formula::quantified(Quantifier::Exists, member, kind, is_member));
            }
            return Ok(Formula::Or(kinds));
        }
        let name = self.reader.form(fs)?.name();
        if self.reader.has(fs, "PRONOUN") {
            self.reader.take(fs, "ATTRIBUTIVE");
            self.notes[var].is_pronoun = true;
            self.variables[var].label = self.notes[var]
                .measure
                .as_ref()
                .filter(|_| self.sort(var).is_quantity())
                .map(|m| m.predicate.clone());
            return Ok(Formula::TRUE);
        }
        self.variables[var].label = Some(name.to_owned());
        Ok(Formula::holds(name, &[var]))
    }

    /// What the bare noun beside a name says of it, as in "the river Danube" or "London as its capital".
    pub(super) fn classified(&mut self, noun: Fs<'_>, var: Var, owner: Option<Var>) -> Result<Formula> {
        let label = self.variables[var].label.take();
        let formula = match self.measure(noun, var, &Place::new(Role::Argument))? {
            Some(measure) => self.measured(&measure, owner, Vec::new(), var, false)?,
            None => {
                let (kind, owned) =
                    (self.kind(noun, var)?, owner.map(|owner| Formula::holds(POSSESSION, &[owner, var])));
                // The parse has shown that the name is of the noun's type.
                let is_type =
                    noun.pred().is_some_and(|form| self.sort(var).names().any(|name| name == form.name()));
                Formula::and((!is_type).then_some(kind).into_iter().chain(owned))
            }
        };
        self.variables[var].label = label;
        Ok(formula)
    }

    fn modifiers(&mut self, fs: Fs<'_>, var: Var, place: &Place, store: &mut Vec<Stored>) -> Result<()> {
        let measure = self.notes[var].measure.clone();
        for (function, role) in [("AMONG", Role::Collective), ("VALUE", Role::Argument)] {
            let Some(same) = self.reader.take(fs, function) else { continue };
            let mut own = Vec::new();
            let other =
                self.phrase(same, &Place { measure: measure.clone(), ..Place::new(role) }, &mut own)?;
            let equation = self.same(var, other)?;
            let formula = self.close(own, equation, None, store)?;
            self.notes[var].class.push(formula);
        }
        let is_selected = place.role == Role::Answer && fs.get("SUPERLATIVE").is_some();
        let objects = match place.role {
            _ if self.selects_for_each(fs, var, place) => Role::Index(Spread::Plurals),
            _ if is_selected => Role::Distributed,
            Role::Pivot | Role::Collective => Role::Distributed,
            _ => Role::Argument,
        };
        let mut modifiers = self.reader.members(fs, "ADJ");
        modifiers.extend(self.reader.take(fs, "COMPARED"));
        // "The country with the largest area in Africa" chooses among those that the other modifiers leave.
        modifiers.sort_by_key(|modifier| is_superlative(*modifier));
        for modifier in modifiers {
            let formula = self.modifier(modifier, var, objects, store)?;
            self.notes[var].class.push(formula);
        }
        Ok(())
    }

    /// Several attributes of one owner, as in "the capital and currency of France": a column for each.
    fn columns(
        &mut self,
        fs: Fs<'_>,
        determiner: &str,
        place: &Place,
        store: &mut Vec<Stored>,
    ) -> Result<Var> {
        if place.role != Role::Answer || !matches!(determiner, "DEF" | "BARE") {
            return Err(unknown(fs, "CONJ"));
        }
        self.reader.choice(fs, "CONJ", &[("AND", ())])?;
        self.reader.take(fs, "PRED");
        let (owner, mut owners) = (self.reader.need(fs, "POSS")?, Vec::new());
        let owner = self.phrase(owner, &Place::new(Role::Index(Spread::Plurals)), &mut owners)?;
        let nouns = self.reader.members(fs, "CONJUNCTS");
        for mut item in owners {
            let may_rise = item.is_existential() || item.reach() == Reach::Question;
            match &mut item {
                // A column of the owner's names is asked for in its own place.
                Stored::Bind {
                    quantifier: quantifier @ (Quantifier::Index | Quantifier::Each), var, ..
                } if *var == owner && nouns.iter().any(|noun| atom(*noun, "OP") == Some("SAME")) => {
                    *quantifier = Quantifier::Exists;
                }
                Stored::Bind { .. } if may_rise => {}
                Stored::Condition(_) => {}
                _ => return Err(unknown(fs, "POSS")),
            }
            store.push(item.reaching(Reach::Question));
        }
        for noun in nouns {
            let var = self.variable(Sort::of(noun.get("TYPE")));
            let restriction = self.classified(noun, var, Some(owner))?;
            self.variables[var].label = noun.pred().map(|form| form.name().to_owned());
            store.push(Stored::bind(Quantifier::Wh, var, restriction));
            self.attributes.extend((atom(noun, "OP") != Some("SAME")).then_some((owner, var)));
        }
        Ok(owner)
    }
}

fn is_superlative(clause: Fs<'_>) -> bool {
    let is_extreme =
        |phrase: Fs<'_>| phrase.get("SUPERLATIVE").is_some() || atom(phrase, "QUANT") == Some("MOST");
    let arguments = [clause.get("SUBJ"), clause.get("OBJ"), clause.path(["OBL", "OBJ"])];
    atom(clause, "DEGREE") == Some("SUPERLATIVE") || arguments.into_iter().flatten().any(is_extreme)
}
