//! The f-descriptions of a tree: one for each choice at its disjunctions.

use super::trees::Tree;
use crate::random::*;
use std::collections::HashMap;

pub type Variable = usize;

/// An instantiated designator.
#[derive(Clone)]
pub struct Term {
    pub start: Start,
    pub path: Vec<Move>,
}

#[derive(Clone, Copy)]
pub enum Start {
    Variable(Variable),
    Atom(Name),
    /// An index into [`Description::forms`].
    Form(usize),
}

/// An instantiated [`Step`].
#[derive(Clone)]
pub enum Move {
    Attribute(Name),
    Named(Term),
    Either(Vec<Name>),
    Loop(Vec<Name>),
    Outward(Name),
    Into(Name),
    OutOf(Name),
}

#[derive(Clone)]
pub struct Equation(pub Term, pub Relation, pub Term);

/// A constraint, with its negations pushed down to the literals.
#[derive(Clone)]
pub enum Test {
    /// The first says whether the literal is positive.
    Relation(bool, Equation),
    Exists(bool, Term),
    All(Vec<Test>),
    Any(Vec<Test>),
}

#[derive(Clone)]
pub struct Instance {
    pub name: Name,
    pub thematic: Vec<Term>,
    pub nonthematic: Vec<Term>,
}

/// What a walk through the tree, from left to right, meets.
#[derive(Clone)]
pub enum Event {
    /// A daughter, with the controllers of which it is a root.
    Enter {
        controllers: Vec<Variable>,
        bounding: bool,
    },
    Exit,
    /// A controllee with its subscript, or a linking equation with none.
    Take(Variable, Option<Name>),
}

#[derive(Clone, Default)]
pub struct Description {
    pub variables: usize,
    /// The variables of the tree's categories, in preorder.
    pub nodes: Vec<Variable>,
    pub equations: Vec<Equation>,
    pub tests: Vec<Test>,
    pub forms: Vec<Instance>,
    /// Each controller's subscript; a linking equation has none of its own.
    pub controllers: HashMap<Variable, Option<Name>>,
    pub events: Vec<Event>,
}

fn choices(schemata: &[Schema]) -> usize {
    let of = |schema: &Schema| match schema {
        Schema::Or(disjuncts) => disjuncts.iter().map(|disjunct| choices(disjunct)).sum(),
        _ => 1,
    };
    schemata.iter().map(of).product()
}

/// How many f-descriptions the tree has.
pub fn count(tree: &Tree) -> usize {
    let factors = tree
        .branches
        .iter()
        .flat_map(|branch| [choices(&branch.daughter.schemata), branch.tree.as_deref().map_or(1, count)]);
    factors.fold(1, usize::saturating_mul)
}

pub fn each(tree: &Tree) -> impl Iterator<Item = Description> {
    (0..count(tree)).map(|mut choice| {
        let mut description = Description::default();
        let root = description.variable();
        description.node(tree, root, &mut choice);
        description
    })
}

/// The schemata that the choice numbered `choice` leaves.
fn chosen(schemata: &[Schema], mut choice: usize) -> Vec<&Schema> {
    let mut left = Vec::new();
    for schema in schemata {
        let Schema::Or(disjuncts) = schema else {
            left.push(schema);
            continue;
        };
        let mut digit = digit(&mut choice, choices(std::slice::from_ref(schema)));
        for disjunct in disjuncts {
            if digit < choices(disjunct) {
                left.extend(chosen(disjunct, digit));
                break;
            }
            digit -= choices(disjunct);
        }
    }
    left
}

fn digit(number: &mut usize, base: usize) -> usize {
    let digit = *number % base;
    *number /= base;
    digit
}

/// One use of a rule or entry, at one of its daughters.
struct Scope {
    up: Variable,
    down: Variable,
    locals: HashMap<Name, Variable>,
    /// The annotation's controllers, each with the category after `in`.
    controllers: Vec<(Variable, Option<Name>)>,
    takers: Vec<Event>,
}

impl Description {
    fn variable(&mut self) -> Variable {
        self.variables += 1;
        self.variables - 1
    }

    fn node(&mut self, tree: &Tree, up: Variable, choice: &mut usize) {
        self.nodes.push(up);
        let mut scope =
            Scope { up, down: up, locals: HashMap::new(), controllers: Vec::new(), takers: Vec::new() };
        let (mut annotated, mut rooted) = (Vec::new(), vec![Vec::new(); tree.branches.len()]);
        for (index, branch) in tree.branches.iter().enumerate() {
            let schemata = &branch.daughter.schemata;
            scope.down = self.variable();
            for schema in chosen(schemata, digit(choice, choices(schemata))) {
                self.schema(schema, &mut scope);
            }
            for (controller, label) in scope.controllers.drain(..) {
                for (other, sister) in tree.branches.iter().enumerate() {
                    if label.map_or(other == index, |label| sister.daughter.symbol == Symbol::Category(label))
                    {
                        rooted[other].push(controller);
                    }
                }
            }
            annotated.push((scope.down, std::mem::take(&mut scope.takers)));
        }
        for ((branch, (down, takers)), controllers) in tree.branches.iter().zip(annotated).zip(rooted) {
            self.events.extend(takers);
            if let Some(below) = &branch.tree {
                self.events.push(Event::Enter { controllers, bounding: branch.daughter.bounding });
                self.node(below, down, choice);
                self.events.push(Event::Exit);
            }
        }
    }

    fn schema(&mut self, schema: &Schema, scope: &mut Scope) {
        match schema {
            Schema::Relation(left, relation @ (Relation::Define | Relation::Member), right) => {
                let equation = Equation(self.term(left, scope), *relation, self.term(right, scope));
                self.equations.push(equation);
            }
            Schema::Link(label) => {
                let link = self.controller(None, *label, scope);
                scope.takers.push(Event::Take(link, None));
            }
            _ => {
                let test = self.test(schema, true, scope);
                self.tests.push(test);
            }
        }
    }

    fn test(&mut self, schema: &Schema, positive: bool, scope: &mut Scope) -> Test {
        match schema {
            Schema::Relation(left, relation, right) => {
                Test::Relation(positive, Equation(self.term(left, scope), *relation, self.term(right, scope)))
            }
            Schema::Exists(designator) => Test::Exists(positive, self.term(designator, scope)),
            Schema::Not(inner) => self.conjunction(inner, !positive, scope),
            Schema::Or(disjuncts) => {
                let tests =
                    disjuncts.iter().map(|disjunct| self.conjunction(disjunct, positive, scope)).collect();
                if positive { Test::Any(tests) } else { Test::All(tests) }
            }
            Schema::Link(_) => unreachable!("no linking equation is negated"),
        }
    }

    fn conjunction(&mut self, schemata: &[Schema], positive: bool, scope: &mut Scope) -> Test {
        let tests = schemata.iter().map(|schema| self.test(schema, positive, scope)).collect();
        if positive { Test::All(tests) } else { Test::Any(tests) }
    }

    fn controller(&mut self, subscript: Option<Name>, label: Option<Name>, scope: &mut Scope) -> Variable {
        let controller = self.variable();
        self.controllers.insert(controller, subscript);
        scope.controllers.push((controller, label));
        controller
    }

    fn term(&mut self, designator: &Designator, scope: &mut Scope) -> Term {
        let start = match &designator.base {
            Base::Up => Start::Variable(scope.up),
            Base::Down => Start::Variable(scope.down),
            Base::Local(name) => {
                Start::Variable(*scope.locals.entry(name).or_insert_with(|| self.variable()))
            }
            Base::Atom(name) => Start::Atom(name),
            Base::Form(form) => {
                let mut terms = |arguments: &[Designator]| {
                    arguments.iter().map(|argument| self.term(argument, scope)).collect()
                };
                let instance = Instance {
                    name: form.name,
                    thematic: terms(&form.thematic),
                    nonthematic: terms(&form.nonthematic),
                };
                self.forms.push(instance);
                Start::Form(self.forms.len() - 1)
            }
            Base::Controller(subscript, label) => {
                Start::Variable(self.controller(Some(subscript), *label, scope))
            }
            Base::Controllee(subscript) => {
                let controllee = self.variable();
                scope.takers.push(Event::Take(controllee, Some(subscript)));
                Start::Variable(controllee)
            }
        };
        let step = |step: &Step| match step {
            Step::Attribute(name) => Move::Attribute(name),
            Step::Named(name) => Move::Named(self.term(name, scope)),
            Step::Either(names) => Move::Either(names.clone()),
            Step::Loop(names) => Move::Loop(names.clone()),
            Step::Outward(name) => Move::Outward(name),
            Step::Into(name) => Move::Into(name),
            Step::OutOf(name) => Move::OutOf(name),
        };
        Term { start, path: designator.path.iter().map(step).collect() }
    }

    pub fn devices(&self) -> Vec<&'static str> {
        let roots = |controller| {
            self.events.iter().filter(move |event| matches!(event, Event::Enter { controllers, .. } if controllers.contains(controller)))
        };
        let steps = || self.equations.iter().flat_map(|equation| &equation.0.path);
        let used = [
            ("constraint", !self.tests.is_empty()),
            ("argument", self.forms.iter().any(|form| !form.thematic.is_empty())),
            ("attribute named by a value", steps().any(|step| matches!(step, Move::Named(_)))),
            ("controller", !self.controllers.is_empty()),
            ("two controllers", self.controllers.len() > 1),
            ("linking equation", self.controllers.values().any(Option::is_none)),
            ("several roots", self.controllers.keys().any(|controller| roots(controller).count() > 1)),
        ];
        used.into_iter().filter_map(|(device, used)| used.then_some(device)).collect()
    }
}
