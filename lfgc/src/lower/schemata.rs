//! Lowers schemata, and parts the defining ones from the constraints.

use super::Lowering;
use super::designators::Context;
use crate::expanded::{self, Base, Designator, Name, Relation, Step};
use lfg_runtime::program::{self, CategoryId, Local, Origin, Predicate, Schema, SchemaKind, Test};
use lfg_runtime::words::Conventions;

/// What one annotation or entry mentions.
#[derive(Clone, Debug, Default)]
pub(super) struct Mentions {
    /// The local names that other daughters share.
    pub locals: Vec<Local>,
    pub controllers: Roots,
    pub links: Roots,
    pub has_controllee: bool,
    /// How often it says `%stem`.
    pub stems: u32,
}

/// The domain roots that an annotation names.
#[derive(Clone, Debug, Default)]
pub(super) struct Roots {
    pub labels: Vec<CategoryId>,
    pub own_daughter: bool,
}

/// The attribute under which `f >s g` is recorded.
const SCOPES: &str = "SCOPES";

impl Lowering<'_> {
    /// Schemata on the line of `home` are given no origin, so that equal annotations can be shared.
    pub(super) fn schemata(&mut self, schemata: &[expanded::Schema], home: Origin) -> Vec<Schema> {
        let mut lowered = Vec::with_capacity(schemata.len());
        for schema in schemata {
            self.span = schema.span;
            let origin = Some(self.origin(schema.span)).filter(|&origin| origin != home).unwrap_or_default();
            lowered.push(Schema { kind: self.schema(schema, home), origin });
            if let expanded::SchemaKind::Relation(Relation::Define, left, right) = &schema.kind {
                lowered.extend(
                    self.absences([left, right])
                        .map(|test| Schema { kind: SchemaKind::Require(test), origin }),
                );
            }
        }
        lowered
    }

    /// What only one side of a restriction leaves out, the other side must lack.
    fn absences(&mut self, sides: [&Designator; 2]) -> Option<Test> {
        let ([left, right], mut tests) = (sides.map(unrestricted), Vec::new());
        for ((whole, own), (_, others)) in [(&left, &right), (&right, &left)] {
            for &attribute in others.iter().filter(|attribute| !own.contains(attribute)) {
                if !whole.is_certain() || matches!(whole.base, Base::Controller(..) | Base::Controllee(_)) {
                    self.refuse("a restriction with an uncertain path, `⇑` or `⇓` must leave out the same attributes on both sides");
                }
                let absent = self.designator(&whole.then([Step::Attribute(attribute)]), &mut Context::Tested);
                tests.push(Test::Literal(false, Predicate::Exists, absent, None));
            }
        }
        (!tests.is_empty()).then(|| combine(tests, true))
    }

    fn schema(&mut self, schema: &expanded::Schema, home: Origin) -> SchemaKind {
        use expanded::SchemaKind as Written;
        match &schema.kind {
            Written::Relation(Relation::Define, left, right) => self.equation(left, right),
            Written::Relation(Relation::Member, member, set) => {
                self.program.devices.sets = true;
                SchemaKind::Member(self.defined(member), self.defined(set))
            }
            Written::Relation(Relation::Scopes, wide, narrow) => {
                let set = wide.then([Step::Attribute(self.symbol(SCOPES))]);
                self.program.devices.sets = true;
                SchemaKind::Member(self.defined(narrow), self.defined(&set))
            }
            Written::Relation(Relation::Subsumes, general, specific) => {
                self.survey.governs_indirectly = true;
                SchemaKind::Subsume(self.defined(general), self.defined(specific))
            }
            Written::Or(disjuncts) if !disjuncts.is_empty() => {
                self.program.devices.choices = true;
                SchemaKind::Choose(
                    disjuncts.iter().map(|one| lfg_runtime::deep(|| self.schemata(one, home))).collect(),
                )
            }
            Written::Link(label) => {
                self.mentions.has_controllee = true;
                SchemaKind::Link(self.roots(*label, true))
            }
            Written::Mark(name) => SchemaKind::Mark(self.mark(*name)),
            Written::Concat(parts, result) => SchemaKind::Concat(
                parts.iter().map(|part| self.defined(part)).collect(),
                self.defined(result),
            ),
            _ => {
                let test = self.test(schema, true, &mut Context::Tested);
                self.keep_wording(schema, &test);
                SchemaKind::Require(test)
            }
        }
    }

    fn equation(&mut self, left: &Designator, right: &Designator) -> SchemaKind {
        let [(left, mut except), (right, more)] = [left, right].map(unrestricted);
        except.extend(more);
        if !except.is_empty() {
            self.survey.governs_indirectly = true;
            except.iter().for_each(|&attribute| self.survey.note_step(attribute));
            let except = *self.paths.entry(except).or_insert_with_key(|except| {
                self.program.paths.push(except.clone());
                self.program.paths.len() as u32 - 1
            });
            return SchemaKind::Restrict(self.defined(left), self.defined(right), except);
        }
        match (&right.base, left.path.split_last()) {
            (Base::Form(form), Some((&Step::Attribute(last), holder)))
                if last == self.program.known.pred && right.path.is_empty() =>
            {
                SchemaKind::Define(self.defined(left), self.form(form, Some((&left.base, holder)), true))
            }
            // To XLE, a form that is neither a `PRED` nor the argument of one demands nothing.
            (Base::Form(form), Some((&Step::Attribute(last), _)))
                if self.grammar.conventions == Conventions::Xle
                    && right.path.is_empty()
                    && !self.program.symbols.get(last).trim_start_matches("NOT").starts_with("ARG") =>
            {
                SchemaKind::Define(self.defined(left), self.form(form, None, false))
            }
            _ => SchemaKind::Define(self.defined(left), self.defined(right)),
        }
    }

    /// A conjunction read as a constraint, or its negation.
    pub(super) fn tests(
        &mut self,
        schemata: &[expanded::Schema],
        truth: bool,
        context: &mut Context,
    ) -> Test {
        let parts = schemata.iter().map(|schema| lfg_runtime::deep(|| self.test(schema, truth, context)));
        combine(parts.collect(), truth)
    }

    fn test(&mut self, schema: &expanded::Schema, truth: bool, context: &mut Context) -> Test {
        use expanded::SchemaKind as Written;
        self.span = schema.span;
        let refused = match &schema.kind {
            Written::Relation(Relation::Subsumes, ..) => "subsumption",
            Written::Relation(relation, left, right) => {
                return self.relation(*relation, [left, right], truth, context);
            }
            Written::Exists(one) => {
                return Test::Literal(truth, Predicate::Exists, self.designator(one, context), None);
            }
            Written::Not(negated) => return self.tests(negated, !truth, context),
            Written::Or(disjuncts) => {
                return combine(
                    disjuncts.iter().map(|one| self.tests(one, truth, context)).collect(),
                    !truth,
                );
            }
            Written::Among(one, atoms) => {
                let equal = |&atom: &Name| {
                    self.relation(Relation::Constrain, [one, &Base::Atom(atom).into()], truth, context)
                };
                return combine(atoms.iter().map(equal).collect(), !truth);
            }
            Written::Cat(one, categories) => {
                let tagged = |&category: &Name| {
                    let tag = one.then([Step::Attribute(self.tag(category))]);
                    Test::Literal(truth, Predicate::Exists, self.designator(&tag, context), None)
                };
                return combine(categories.iter().map(tagged).collect(), !truth);
            }
            Written::Link(_) => "the linking equation",
            Written::Mark(_) => "an optimality mark",
            Written::Concat(..) => "`CONCAT` of values that are not known until parsing",
        };
        self.refuse(format!("{refused} cannot stand under a negation or in an off-path constraint"));
        Test::All(Vec::new())
    }

    fn relation(
        &mut self,
        relation: Relation,
        [left, right]: [&Designator; 2],
        truth: bool,
        context: &mut Context,
    ) -> Test {
        let (pred, name) =
            (Step::Attribute(self.program.known.pred), Step::Attribute(self.program.known.name));
        let predicate = match relation {
            Relation::Weak => Predicate::WeaklyEqual,
            Relation::Precedes => Predicate::Precedes,
            _ => Predicate::Equal,
        };
        let is_form = |side: &Designator| matches!(side.base, Base::Form(_)) && side.path.is_empty();
        let [left, right] = match relation {
            Relation::Member | Relation::IsMember => [left.clone(), right.then([Step::Member])],
            Relation::Scopes => {
                let set = left.then([Step::Attribute(self.symbol(SCOPES))]);
                [right.clone(), set.then([Step::Member])]
            }
            Relation::Precedes => [left, right].map(|side| side.then([pred.clone()])),
            _ => [left.clone(), right.clone()],
        };
        self.program.devices.order |= relation == Relation::Precedes;
        // A form written in a constraint is a new instance, so only its name can be compared.
        let compares_names = is_form(&left) || is_form(&right);
        let [left, right] = [left, right].map(|side| match &side.base {
            Base::Form(form) if is_form(&side) => self.designator(&form.name.clone().into(), context),
            _ if compares_names => self.designator(&side.then([name.clone()]), context),
            _ => self.designator(&side, context),
        });
        for (name, other) in [(&left, &right), (&right, &left)] {
            if let (Some(&last), &program::Base::Atom(atom), 0) =
                (self.program.path(name.path).last(), &other.base, other.path)
            {
                self.survey.compared.extend((last == self.program.known.name).then_some(atom));
            }
        }
        Test::Literal(truth, predicate, left, Some(right))
    }

    /// The attribute that the f-structures of a category's nodes get.
    fn tag(&mut self, name: Name) -> Name {
        let (id, tag) =
            (self.category(name), self.symbol(&format!("CAT:{}::", self.program.symbols.get(name))));
        self.program.categories[id as usize].tag = Some(tag);
        self.survey.internal.insert(tag);
        tag
    }
}

fn combine(mut parts: Vec<Test>, is_conjunction: bool) -> Test {
    match (parts.len(), is_conjunction) {
        (1, _) => parts.remove(0),
        (_, true) => Test::All(parts),
        (_, false) => Test::Any(parts),
    }
}

/// A side of an equation without its restrictions, and the attributes that those leave out.
fn unrestricted(mut side: &Designator) -> (&Designator, Vec<Name>) {
    let mut except = Vec::new();
    while let Base::Restricted(whole, attributes) = &side.base {
        except.extend(attributes);
        side = whole;
    }
    (side, except)
}
