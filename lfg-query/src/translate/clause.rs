//! Clauses. Modifiers are clauses too, whose `HEAD` is what they modify.

use super::place::{Measure, Place, Role, Spread};
use super::reader::{atom, lacking, unknown};
use super::store::{Connective, Contrast, Reach, Stored};
use super::translation::Check;
use super::translator::{Result, Translator};
use crate::Refusal;
use crate::domain::{Sort, WHEN, summed};
use crate::logic::{Formula, Function, Quantifier, Relation, Term, Var};
use lfg_runtime::{Form, Value as Fs};

/// The predicates that the question grammar supplies.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Operator {
    Exist,
    Same,
    Have,
    Compare,
}

const OPERATORS: [(&str, Operator); 4] = [
    ("EXIST", Operator::Exist),
    ("SAME", Operator::Same),
    ("HAVE", Operator::Have),
    ("COMPARE", Operator::Compare),
];

impl Translator<'_> {
    /// What `fs` says of `head`. The objects of its prepositions have the role `objects`.
    pub(super) fn modifier(
        &mut self,
        fs: Fs<'_>,
        head: Var,
        objects: Role,
        raised: &mut Vec<Stored>,
    ) -> Result<Formula> {
        let pronoun = self.reader.need(fs, "HEAD")?;
        self.reader.take(pronoun, "PRED");
        self.bound.push((pronoun.id(), head));
        let focus = self.focus.replace(head);
        let formula = self.clause(fs, Some(head), objects, raised);
        self.focus = focus;
        formula
    }

    pub(super) fn clause(
        &mut self,
        fs: Fs<'_>,
        head: Option<Var>,
        objects: Role,
        raised: &mut Vec<Stored>,
    ) -> Result<Formula> {
        self.spend(1)?;
        self.reader.take(fs, "HEAD");
        if !self.reader.has(fs, "RELATIVE") {
            return lfg_runtime::deep(|| self.open_clause(fs, head, objects, raised));
        }
        let mut island = Vec::new();
        let body = lfg_runtime::deep(|| self.open_clause(fs, head, Role::Argument, &mut island))?;
        if island.iter().any(|item| item.quantifier() == Some(&Quantifier::Wh)) {
            return Err(Refusal::because("what is asked for stands inside a relative clause"));
        }
        self.wrap(island, body, None)
    }

    /// The order of scope is subject, negation, then the other functions (Simpkins 1988, section 3.3.2).
    fn open_clause(
        &mut self,
        fs: Fs<'_>,
        head: Option<Var>,
        objects: Role,
        raised: &mut Vec<Stored>,
    ) -> Result<Formula> {
        let mut store = Vec::new();
        let Some(subject_fs) = self.reader.take(fs, "SUBJ") else {
            let coordination = self.conjuncts(fs, head, objects, &mut store)?;
            let body = coordination.ok_or_else(|| lacking(fs, "SUBJ"))?;
            return self.close(store, body, None, raised);
        };
        let subject = self.phrase(subject_fs, &Place::new(self.role_of_subject(fs, head)), &mut store)?;
        let antecedent = fs.get("PREP").is_none().then(|| self.notes[subject].owner.unwrap_or(subject));
        self.antecedents.extend(antecedent);
        self.subjects.push(subject);

        let is_negated = self.reader.has(fs, "NEG");
        let is_universal = !store.is_empty() && matches!(atom(subject_fs, "QUANT"), Some("ALL" | "EACH"));
        if is_negated && is_universal {
            let own = store.pop().map(|own| own.reaching(Reach::Local));
            store.insert(0, Stored::Not);
            store.extend(own);
        }
        let mut conditions = Vec::new();
        let displaced = fs.get("TOPIC").or(fs.get("FOCUS"));
        // In "Ann placed it in 2022" the date is that of the object, which is the event.
        let is_event = self.domain.attribute(WHEN, self.sort(subject)).is_ok();
        let is_date = |adjunct: &Fs<'_>| !is_event && adjunct.pred().is_some_and(|form| form.name() == WHEN);
        let (mut dates, adjuncts): (Vec<_>, Vec<_>) =
            self.reader.members(fs, "ADJ").into_iter().partition(is_date);
        for adjunct in adjuncts {
            // "In which continents does the largest country …" may mean one country, or one for each.
            if subject_fs.get("SUPERLATIVE").is_some() && displaced.is_some_and(|fs| fs.id() == adjunct.id())
            {
                return Err(Refusal::because(
                    "the question does not say among which things a superlative chooses",
                ));
            }
            conditions.push(self.modifier(adjunct, subject, Role::Argument, &mut store)?);
        }
        // "In which continents does every country …" is about every country that is in them.
        match store.iter_mut().find(|item| is_universal && item.binds(subject)) {
            Some(Stored::Bind { restriction, .. }) => {
                *restriction = Formula::and([restriction.clone()].into_iter().chain(conditions.clone()));
            }
            _ => store.extend(conditions.iter().cloned().map(Stored::Condition)),
        }
        store.extend((is_negated && !is_universal).then_some(Stored::Not));

        let objects =
            if fs.get("PREP").is_some() || fs.get("CONJUNCTS").is_some() { objects } else { Role::Argument };
        let mut nucleus = match self.conjuncts(fs, head, objects, &mut store)? {
            Some(coordination) => coordination,
            None if self.reader.has(fs, "AGGREGATE") => {
                self.summing(fs, subject, &std::mem::take(&mut dates), &mut store)?
            }
            None => self.predication(fs, subject, objects, &mut store)?,
        };
        for date in dates {
            let event = fs.get("OBJ").and_then(|object| self.bound_to(object)).unwrap_or(subject);
            nucleus = Formula::and([nucleus, self.modifier(date, event, Role::Argument, &mut store)?]);
        }
        self.subjects.pop();
        self.antecedents.truncate(self.antecedents.len() - usize::from(antecedent.is_some()));

        // A fronted quantifier, as in "in no country of which a river rises", outscopes the subject.
        let fronted = displaced.and_then(|fs| self.bound_to(fs.get("OBJ").unwrap_or(fs)));
        let is_fronted = |item: &Stored| {
            fronted.is_some_and(|var| item.binds(var))
                && item.reach() == Reach::Local
                && !item.is_existential()
        };
        if let Some(at) = store.iter().position(is_fronted).filter(|_| fronted != Some(subject)) {
            store[..=at].rotate_right(1);
        }

        // "In which continent do the most countries …" compares continents.
        let compared = fronted.filter(|_| atom(subject_fs, "QUANT") == Some("MOST"));
        let focus = self.focus.or(compared).unwrap_or(subject);
        if focus != subject {
            // The subject varies with the focus, so it must lie inside a superlative's scope.
            conditions.clear();
            store.sort_by_key(|item| !matches!(item, Stored::Not | Stored::Extreme { .. }) || is_negated);
        }
        self.close(store, nucleus, Some(&Contrast { subject, antecedent, focus, conditions }), raised)
    }

    fn role_of_subject(&self, fs: Fs<'_>, head: Option<Var>) -> Role {
        let operator = atom(fs, "OP");
        let focus = fs.get("FOCUS").map(|focus| focus.get("OBJ").unwrap_or(focus));
        match focus {
            _ if head.is_some() => Role::Argument,
            _ if self.is_polar && operator == Some("EXIST") => Role::Pivot,
            _ if self.is_polar => Role::Claimed,
            Some(focus) if self.is_totalled && !Sort::of(focus.get("TYPE")).is_quantity() => Role::Collective,
            // How large several things are, or where, means little unless each is named beside its value.
            _ if atom(fs, "DEGREE") == Some("WH") => Role::Index(Spread::Plurals),
            Some(focus) if focus.get("ATTRIBUTIVE").is_some() => Role::Index(Spread::Plurals),
            Some(focus) if operator == Some("HAVE") && Sort::of(focus.get("TYPE")).is_quantity() => {
                Role::Index(Spread::Plurals)
            }
            Some(_) if operator == Some("HAVE") => Role::Index(Spread::Lists),
            _ => Role::Argument,
        }
    }

    fn conjuncts(
        &mut self,
        fs: Fs<'_>,
        head: Option<Var>,
        objects: Role,
        store: &mut Vec<Stored>,
    ) -> Result<Option<Formula>> {
        let Some(connective) = self.reader.choice(fs, "CONJ", &Connective::NAMES)? else { return Ok(None) };
        self.reader.take(fs, "PRED");
        let conjuncts = self.reader.members(fs, "CONJUNCTS").into_iter();
        let parts = conjuncts.map(|conjunct| self.clause(conjunct, head, objects, store));
        Ok(Some(connective.join(parts.collect::<Result<_>>()?)))
    }

    fn predication(
        &mut self,
        fs: Fs<'_>,
        subject: Var,
        objects: Role,
        store: &mut Vec<Stored>,
    ) -> Result<Formula> {
        let form = self.reader.form(fs)?;
        match self.reader.choice(fs, "OP", &OPERATORS)? {
            Some(Operator::Exist) => Ok(Formula::TRUE),
            Some(Operator::Same) => {
                let object = self.reader.need(fs, "OBJ")?;
                let unit = object.path(["CARD", "NUMBER", "UNIT"]).and_then(Fs::form);
                if let Some(unit) = unit.filter(|_| !self.sort(subject).is_quantity()) {
                    return self.measures(subject, object, unit.name(), store);
                }
                // "Except France and Spain" is neither, and "named Ann and Bob" either.
                let is_list = fs.get("PREP").is_some() && atom(object, "CONJ") == Some("AND");
                let role = if is_list { Role::Collective } else { Role::Argument };
                let place = Place { measure: self.notes[subject].measure.clone(), ..Place::new(role) };
                let object = self.phrase(object, &place, store)?;
                self.same(subject, object)
            }
            Some(Operator::Compare) => {
                let relation = self.relation(fs)?.ok_or_else(|| unknown(fs, "OP"))?;
                let standard = self.reader.need(fs, "OBJ")?;
                self.compare(subject, relation, standard, store)
            }
            Some(Operator::Have) => self.have(fs, subject, store),
            None if fs.get("POLE").is_some() => self.degree(fs, form.name(), subject, store),
            // "Earn a salary" says `salary` twice, and means it once.
            None if fs.get("OBJ").is_some_and(|object| is_attribute(object, form.name())) => {
                self.have(fs, subject, store)
            }
            None => self.relate(fs, form, subject, objects, store),
        }
    }

    /// "Ann spent 60": the object is the total for the subject's things that `dates` leave.
    fn summing(
        &mut self,
        fs: Fs<'_>,
        subject: Var,
        dates: &[Fs<'_>],
        store: &mut Vec<Stored>,
    ) -> Result<Formula> {
        let measure = Measure::new(self.reader.form(fs)?.name(), &Sort::of(fs.get("BEARER")));
        let measure = self.during(Measure { aggregate: Some(Function::Sum), ..measure }, dates)?;
        let (object, place) = (self.reader.need(fs, "OBJ")?, Place::new(Role::Argument));
        let total = self.phrase(object, &Place { measure: Some(measure.clone()), ..place }, store)?;
        self.measured(&measure, Some(subject), Vec::new(), total, true)
    }

    /// That a thing has an amount, whose unit tells of what: "under $5".
    fn measures(
        &mut self,
        subject: Var,
        amount: Fs<'_>,
        unit: &str,
        store: &mut Vec<Stored>,
    ) -> Result<Formula> {
        let sort = self.sort(subject).clone();
        let unclear = || {
            Refusal::because(format!("the question does not say what of a {sort} is measured in `{unit}`"))
        };
        let predicate = self.domain.measured_in(unit, &sort).ok_or_else(unclear)?;
        let place = Place { measure: Some(Measure::new(predicate, &sort)), ..Place::new(Role::Argument) };
        Ok(Formula::holds(predicate, &[subject, self.phrase(amount, &place, store)?]))
    }

    /// A predicate of the description, with its objects.
    fn relate(
        &mut self,
        fs: Fs<'_>,
        form: Form<'_>,
        subject: Var,
        mut objects: Role,
        store: &mut Vec<Stored>,
    ) -> Result<Formula> {
        // "How many people live in France and Spain" asks for one number.
        if self.notes[subject].is_asked_amount {
            (objects, self.is_totalled) = (Role::Index(Spread::Plurals), true);
        }
        let (mut name, is_binary) = (form.name().to_owned(), form.arguments().len() == 2);
        for function in ["OBL2", "OBL", "OBJ"] {
            let Some(mut argument) = self.reader.take(fs, function) else { continue };
            if function != "OBJ" {
                argument = self.reader.need(argument, "OBJ")?;
            }
            let measure = is_binary.then(|| Measure::new(form.name(), self.sort(subject)));
            let place = Place { measure, is_prepositional: fs.get("PREP").is_some(), ..Place::new(objects) };
            let object = self.phrase(argument, &place, store)?;
            if is_binary && function == "OBJ" && !place.is_prepositional && self.sort(object).is_quantity() {
                let (predicate, bearer) = (name.clone(), self.sort(subject).clone());
                let is_summed = self.domain.attribute(&summed(&name), &bearer).is_ok();
                name = if is_summed { summed(&name) } else { name };
                self.checks.push(if is_summed {
                    Check::Summed { predicate }
                } else {
                    Check::Amount { predicate, bearer }
                });
            }
        }
        let term = |argument: Option<Fs<'_>>| match argument {
            Some(argument) => self.bound_to(argument).map(Term::Var).ok_or_else(|| unknown(fs, "PRED")),
            None => Ok(Term::Any),
        };
        Ok(Formula::Predicate(name, form.arguments().map(term).collect::<Result<_>>()?))
    }

    /// The object's own noun says how the subject has it (Simpkins 1988, section 4.4).
    fn have(&mut self, fs: Fs<'_>, subject: Var, store: &mut Vec<Stored>) -> Result<Formula> {
        let object = self.reader.need(fs, "OBJ")?;
        let Some(attribute) = self.reader.take(fs, "AS") else {
            self.phrase(object, &Place { owner: Some(subject), ..Place::new(Role::Argument) }, store)?;
            return Ok(Formula::TRUE);
        };
        let measure = attribute.pred().map(|form| Measure::new(form.name(), self.sort(subject)));
        let value = self.phrase(object, &Place { measure, ..Place::new(Role::Argument) }, store)?;
        self.classified(attribute, value, Some(subject))
    }

    pub(super) fn same(&mut self, one: Var, other: Var) -> Result<Formula> {
        let (a, b) = (self.sort(one).clone(), self.sort(other).clone());
        if !a.meets(&b) {
            let reason = format!("the types {a} and {b} exclude each other");
            if a.is_quantity() || b.is_quantity() {
                return Err(Refusal::because(reason));
            }
            self.absurdity = Some(reason);
        }
        for (var, own, sort) in [(one, &a, &b), (other, &b, &a)] {
            if self.notes[var].is_pronoun && sort.is_a(own) {
                self.variables[var].sort = sort.clone();
            }
        }
        Ok(Formula::compare(Relation::Equal, one, other))
    }

    pub(super) fn bound_to(&self, fs: Fs<'_>) -> Option<Var> {
        self.bound.iter().find(|(id, _)| *id == fs.id()).map(|(_, var)| *var)
    }
}

fn is_attribute(noun: Fs<'_>, predicate: &str) -> bool {
    noun.get("RELATIONAL").is_some() && noun.pred().is_some_and(|form| form.name() == predicate)
}
