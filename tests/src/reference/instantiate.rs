//! The f-descriptions of a tree: one for each choice at its disjunctions.

use super::description::*;
use super::store::Leaf;
use super::trees::Tree;
use crate::random::{self, Base, Designator, Name, Relation, Schema, Step, Symbol};
use std::collections::HashMap;

fn choices(schemata: &[Schema]) -> usize {
    let of = |schema: &Schema| match schema {
        Schema::Or(disjuncts) => disjuncts.iter().map(|disjunct| choices(disjunct)).sum(),
        Schema::Conditional(_, then) => 1 + choices(std::slice::from_ref(then)),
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

/// Visits the schemata that the choice numbered `choice` leaves.
fn choose(schemata: &[Schema], mut choice: usize, visit: &mut dyn FnMut(&Schema)) {
    for schema in schemata {
        let disjuncts = match schema {
            Schema::Or(disjuncts) => &disjuncts[..],
            Schema::Conditional(test, then) => {
                let fails = Schema::Not(vec![(**test).clone()]);
                &[vec![fails.clone()], vec![Schema::Not(vec![fails]), (**then).clone()]]
            }
            _ => {
                visit(schema);
                continue;
            }
        };
        let mut digit = digit(&mut choice, choices(std::slice::from_ref(schema)));
        for disjunct in disjuncts {
            if digit < choices(disjunct) {
                choose(disjunct, digit, visit);
                break;
            }
            digit -= choices(disjunct);
        }
    }
}

fn digit(number: &mut usize, base: usize) -> usize {
    let digit = *number % base;
    *number /= base;
    digit
}

fn membership(atom: Name, set: &Designator) -> Schema {
    Schema::Relation(Base::Atom(atom).at(&[]), Relation::Member, set.clone())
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
        let own = self.nodes.len();
        self.nodes.push(up);
        self.node_ends.push(own);
        let mut scope =
            Scope { up, down: up, locals: HashMap::new(), controllers: Vec::new(), takers: Vec::new() };
        let (mut annotated, mut rooted) = (Vec::new(), vec![Vec::new(); tree.branches.len()]);
        for (index, branch) in tree.branches.iter().enumerate() {
            let schemata = &branch.daughter.schemata;
            scope.down = self.variable();
            choose(schemata, digit(choice, choices(schemata)), &mut |schema| self.schema(schema, &mut scope));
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
        self.node_ends[own] = self.nodes.len();
    }

    fn leaf(&mut self, leaf: Leaf) -> Variable {
        let variable = self.variable();
        self.leaves.insert(variable, leaf);
        variable
    }

    fn schema(&mut self, schema: &Schema, scope: &mut Scope) {
        let (kind, sides) = match schema {
            Schema::Relation(set, relation, Designator { base: Base::Atoms(atoms), .. }) => {
                if *relation == Relation::Define {
                    let term = self.term(set, scope);
                    let kind = if atoms.is_empty() { Kind::Equal } else { Kind::Path };
                    self.equations.push(Equation { kind, sides: [term.clone(), term] });
                    atoms.iter().for_each(|atom| self.schema(&membership(atom, set), scope));
                }
                let test = self.test(schema, scope);
                return self.tests.push(test);
            }
            Schema::Relation(left, Relation::Define, right) => (Kind::Equal, [left, right]),
            Schema::Relation(left, Relation::Member, right) => (Kind::Member, [left, right]),
            Schema::Relation(left, Relation::Subsume | Relation::Subset, right) => {
                (Kind::Subsume, [left, right])
            }
            Schema::Restriction([left, right]) => {
                (Kind::Restrict([left.1.clone(), right.1.clone()]), [&left.0, &right.0])
            }
            Schema::Mark(mark) => return self.marks.push(mark),
            Schema::Link(label) => {
                let link = self.controller(None, *label, scope);
                return scope.takers.push(Event::Take(link, None));
            }
            _ => {
                let test = self.test(schema, scope);
                return self.tests.push(test);
            }
        };
        let sides = sides.map(|side| self.term(side, scope));
        self.equations.push(Equation { kind, sides });
    }

    fn test(&mut self, schema: &Schema, scope: &mut Scope) -> Test {
        match schema {
            Schema::Relation(left, relation, Designator { base: Base::Form(form), .. }) => {
                let function = left.clone().then(Step::Attribute("FN"));
                self.test(&Schema::Relation(function, *relation, Base::Atom(form.name).at(&[])), scope)
            }
            Schema::Relation(set, relation, Designator { base: Base::Atoms(atoms), .. }) => {
                let term = self.term(set, scope);
                if *relation == Relation::Subset {
                    return Test::Within(term, atoms.clone());
                } else if atoms.is_empty() {
                    return Test::Not(Box::new(Test::Exists(term)));
                }
                let members = atoms.iter().map(|atom| self.test(&membership(atom, set), scope));
                Test::All(members.chain([Test::Within(term, atoms.clone())]).collect())
            }
            Schema::Relation(left, relation, right) => {
                Test::Relation(self.term(left, scope), *relation, self.term(right, scope))
            }
            Schema::Exists(designator) => Test::Exists(self.term(designator, scope)),
            Schema::Not(inner) => Test::Not(Box::new(Test::All(self.tests(inner, scope)))),
            Schema::Or(disjuncts) => {
                Test::Any(disjuncts.iter().map(|disjunct| Test::All(self.tests(disjunct, scope))).collect())
            }
            Schema::Link(_) | Schema::Restriction(_) | Schema::Mark(_) | Schema::Conditional(..) => {
                unreachable!("this is never a test")
            }
        }
    }

    fn tests(&mut self, schemata: &[Schema], scope: &mut Scope) -> Vec<Test> {
        schemata.iter().map(|schema| self.test(schema, scope)).collect()
    }

    fn controller(&mut self, subscript: Option<Name>, label: Option<Name>, scope: &mut Scope) -> Variable {
        let controller = self.variable();
        self.controllers.insert(controller, subscript);
        scope.controllers.push((controller, label));
        controller
    }

    fn term(&mut self, designator: &Designator, scope: &mut Scope) -> Term {
        let mut term = self.base(&designator.base, scope);
        for step in &designator.path {
            term.path.extend(self.moves(step, false, scope));
        }
        term
    }

    fn base(&mut self, base: &Base, scope: &mut Scope) -> Term {
        let variable = match base {
            Base::Up => scope.up,
            Base::Down => scope.down,
            Base::Local(name) => *scope.locals.entry(name).or_insert_with(|| self.variable()),
            Base::Atom(name) => self.leaf(Leaf::Atom(name, None)),
            Base::Instance(name) => self.leaf(Leaf::Atom(name, Some(self.variables))),
            Base::Form(form) => {
                let [thematic, nonthematic] = [&form.thematic, &form.nonthematic]
                    .map(|arguments| arguments.iter().map(|argument| self.term(argument, scope)).collect());
                let function = self.leaf(Leaf::Atom(form.name, None));
                self.forms.push(Instance { name: form.name, function, thematic, nonthematic });
                self.leaf(Leaf::Form(self.forms.len() - 1))
            }
            Base::Controller(subscript, label) => self.controller(Some(subscript), *label, scope),
            Base::Controllee(subscript) => {
                let controllee = self.variable();
                scope.takers.push(Event::Take(controllee, Some(subscript)));
                controllee
            }
            Base::Outer(path, inner) => {
                let mut term = self.term(inner, scope);
                for step in path.iter().rev() {
                    term.path.extend(self.moves(step, true, scope));
                }
                return term;
            }
            Base::Atoms(_) => unreachable!("a set of atoms is no term"),
            Base::Owner => return Term { start: Start::Owner, path: Vec::new() },
            Base::Value => return Term { start: Start::Value, path: Vec::new() },
        };
        Term::from(variable)
    }

    fn moves(&mut self, step: &Step, outward: bool, scope: &mut Scope) -> Vec<Move> {
        let arc = |arc: &random::Arc| Arc {
            attribute: arc.attribute,
            outward,
            off_path: self.tests(&arc.off_path, scope),
        };
        let mut arcs: Vec<Arc> = step.arcs().iter().map(arc).collect();
        let repetitions: &[bool] = match step {
            Step::Attribute(attribute) if outward => {
                arcs.push(Arc { attribute, outward, off_path: Vec::new() });
                &[false]
            }
            Step::Attribute(name) => return vec![Move::Attribute(name)],
            Step::Named(name) => return vec![Move::Named(self.term(name, scope))],
            Step::Either(_) => &[false],
            Step::Star(_) => &[true],
            Step::Plus(_) => &[false, true],
        };
        repetitions.iter().map(|&repeats| Move::Uncertain { arcs: arcs.clone(), repeats }).collect()
    }
}
