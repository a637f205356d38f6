//! Turns schemata into instructions.

use super::block::{Block, Condition, Disjunction, Feature, Instruction, Operand, Register, Source};
use super::{Base, Designator, Form, OWN_NAME, Program, Schema, SchemaKind, Symbol, Test};

impl Block {
    pub fn new(program: &Program, schemata: &[Schema]) -> Block {
        Flattening::run(program, schemata, false)
    }

    /// A block that says which schema each instruction comes from.
    pub(crate) fn traced(program: &Program, schemata: &[Schema]) -> Block {
        Flattening::run(program, schemata, true)
    }
}

struct Flattening<'a> {
    program: &'a Program,
    block: Block,
    is_traced: bool,
    /// The paths of the innermost disjunction so far.
    footprint: Option<Vec<Designator>>,
}

impl<'a> Flattening<'a> {
    fn run(program: &'a Program, schemata: &[Schema], is_traced: bool) -> Block {
        let mut flattening = Flattening { program, block: Block::default(), is_traced, footprint: None };
        flattening.schemata(schemata);
        flattening.block
    }

    fn push(&mut self, instruction: Instruction) {
        self.block.instructions.push(instruction);
    }

    fn define(&mut self, instruction: impl FnOnce(Register) -> Instruction) -> Operand {
        self.block.registers += 1;
        self.push(instruction(self.block.registers - 1));
        Operand::Register(self.block.registers - 1)
    }

    fn schemata(&mut self, schemata: &[Schema]) {
        let (program, is_traced) = (self.program, self.is_traced);
        let are_alike = |one: &Schema, other: &Schema| {
            !is_traced
                && fixed_holder(program, one).is_some_and(|one| Some(one) == fixed_holder(program, other))
        };
        for run in schemata.chunk_by(are_alike) {
            if is_traced && !matches!(run[0].kind, SchemaKind::Choose(_)) {
                self.push(Instruction::Note(Box::new(run[0].clone())));
            }
            let features: Vec<_> = run.iter().filter_map(|schema| feature(program, schema)).collect();
            match features.first() {
                Some(&(_, Feature::Local(..))) if is_traced => self.schema(&run[0].kind),
                Some(&(first, _)) => {
                    let holder = self.holder(first);
                    for &(left, feature) in &features {
                        self.tread(left);
                        if let Feature::Local(_, name) = feature {
                            self.tread(&Designator { base: Base::Local(name), path: 0 });
                        }
                    }
                    self.push(Instruction::Features(holder, features.iter().map(|pair| pair.1).collect()));
                }
                None => self.schema(&run[0].kind),
            }
        }
    }

    fn schema(&mut self, schema: &SchemaKind) {
        let instruction = match schema {
            SchemaKind::Define(left, right) => match self.program.path(left.path).last() {
                None => Instruction::Equate(self.value(left), self.value(right)),
                Some(&last) => {
                    self.tread(left);
                    let (holder, value) = (self.holder(left), self.value(right));
                    match &right.base {
                        Base::Form(form) if form.local => Instruction::Predicate(holder, value),
                        _ => Instruction::Set(holder, last, value),
                    }
                }
            },
            SchemaKind::Member(member, set) => {
                let attribute = self.program.path(set.path).last().copied();
                Instruction::Member(self.value(member), self.value(set), attribute)
            }
            SchemaKind::Subsume(general, specific) => {
                Instruction::Subsume(self.value(general), self.value(specific))
            }
            SchemaKind::Restrict(left, right, except) => {
                Instruction::Restrict(self.value(left), self.value(right), *except)
            }
            SchemaKind::Concat(parts, target) => Instruction::Concat(self.values(parts), self.value(target)),
            SchemaKind::Require(test) => self.require(test),
            SchemaKind::Link(roots) => Instruction::Link(*roots),
            SchemaKind::Mark(index) => Instruction::Mark(*index),
            SchemaKind::Choose(disjuncts) => return self.choose(disjuncts),
        };
        if matches!(
            instruction,
            Instruction::Subsume(..)
                | Instruction::Restrict(..)
                | Instruction::Concat(..)
                | Instruction::Link(_)
        ) {
            self.footprint = None;
        }
        self.push(instruction);
    }

    fn choose(&mut self, disjuncts: &[Vec<Schema>]) {
        let (place, outer) = (self.block.instructions.len(), self.footprint.replace(Vec::new()));
        self.push(Instruction::Choose(Disjunction::default()));
        let mut ends = Vec::new();
        for disjunct in disjuncts {
            crate::deep(|| self.schemata(disjunct));
            ends.push(self.block.instructions.len() as u32);
        }
        let footprint = std::mem::replace(&mut self.footprint, outer);
        match &footprint {
            Some(paths) => paths.iter().for_each(|path| self.tread(path)),
            None => self.footprint = None,
        }
        self.block.instructions[place] = Instruction::Choose(Disjunction { ends, footprint });
    }

    /// Adds a path to the footprint.
    fn tread(&mut self, designator: &Designator) {
        /// A disjunction with more paths is seldom independent of anything.
        const MOST_PATHS: usize = 256;
        let Some(footprint) = &mut self.footprint else { return };
        match designator.base {
            Base::Atom(_) | Base::Instance(_) | Base::Stem | Base::Form(_) => {}
            Base::Up | Base::Down | Base::Local(_) if footprint.len() < MOST_PATHS => {
                footprint.extend((!footprint.contains(designator)).then(|| designator.clone()));
            }
            _ => self.footprint = None,
        }
    }

    fn require(&mut self, test: &Test) -> Instruction {
        let mut condition =
            Condition { test: test.clone(), operands: Vec::new(), names: Vec::new(), has_captures: false };
        let mut values = Vec::new();
        self.test(test, &mut condition, &mut values);
        self.block.conditions.push(condition);
        Instruction::Require(self.block.conditions.len() as u32 - 1, values)
    }

    fn test(&mut self, test: &Test, condition: &mut Condition, values: &mut Vec<Operand>) {
        match test {
            Test::All(tests) | Test::Any(tests) => {
                tests.iter().for_each(|test| crate::deep(|| self.test(test, condition, values)));
            }
            Test::Literal(_, _, left, right) => {
                [left].into_iter().chain(right).for_each(|side| self.term(side, condition, values));
            }
        }
    }

    fn term(&mut self, designator: &Designator, condition: &mut Condition, values: &mut Vec<Operand>) {
        self.tread(designator);
        let mut operand = |this: &mut Self, condition: &mut Condition, wanted: &Designator| {
            condition.operands.iter().position(|known| known == wanted).unwrap_or_else(|| {
                values.push(this.argument(wanted, false));
                condition.operands.push(wanted.clone());
                values.len() - 1
            })
        };
        let inner = match &designator.base {
            Base::Atom(_) => return,
            Base::Named(holder, name) => {
                let name = operand(self, condition, name);
                condition.names.push(name as u32);
                condition.has_captures = true;
                holder
            }
            Base::Route(from, route) => {
                for capture in &self.program.routes[*route as usize].captures {
                    operand(self, condition, capture);
                    condition.has_captures = true;
                }
                from
            }
            base => {
                operand(self, condition, &Designator { base: base.clone(), path: 0 });
                return;
            }
        };
        crate::deep(|| self.term(inner, condition, values));
    }

    fn value(&mut self, designator: &Designator) -> Operand {
        self.tread(designator);
        self.argument(designator, false)
    }

    fn values(&mut self, designators: &[Designator]) -> Vec<Operand> {
        designators.iter().map(|designator| self.value(designator)).collect()
    }

    /// What has the designator's last attribute.
    fn holder(&mut self, designator: &Designator) -> Operand {
        let (from, path) = (self.base(&designator.base, false), self.program.path(designator.path));
        self.follow(from, &path[..path.len() - 1], false)
    }

    fn argument(&mut self, designator: &Designator, governed: bool) -> Operand {
        let from = crate::deep(|| self.base(&designator.base, governed));
        self.follow(from, self.program.path(designator.path), governed)
    }

    fn follow(&mut self, from: Operand, path: &[Symbol], governed: bool) -> Operand {
        path.iter().fold(from, |holder, &attribute| {
            self.define(|to| Instruction::Follow { to, holder, attribute, governed })
        })
    }

    fn base(&mut self, base: &Base, governed: bool) -> Operand {
        match base {
            Base::Up => Operand::Up,
            Base::Form(form) => self.form(form),
            Base::Named(holder, name) => {
                let (holder, name) = (self.argument(holder, governed), self.value(name));
                self.define(|to| Instruction::Named { to, holder, name, governed })
            }
            Base::Route(from, route) => {
                let from = self.argument(from, governed);
                let captured = self.values(&self.program.routes[*route as usize].captures);
                self.define(|to| Instruction::Walk { to, from, route: *route, captured, governed })
            }
            _ => {
                self.block.reads_stem |= *base == Base::Stem;
                self.define(|to| Instruction::Load(to, Source::Base(base.clone())))
            }
        }
    }

    fn form(&mut self, form: &Form) -> Operand {
        let name = match form.name.base {
            Base::Atom(OWN_NAME) => self.define(|to| Instruction::Load(to, Source::Name)),
            Base::Atom(name) => Operand::Atom(name),
            Base::Stem => self.define(|to| Instruction::Load(to, Source::Base(Base::Stem))),
            _ => self.value(&form.name),
        };
        let mut argument = |argument: &Designator| {
            self.tread(argument);
            self.argument(argument, form.demands)
        };
        let arguments =
            form.thematic.iter().chain(&form.nonthematic).map(|one| one.as_ref().map(&mut argument));
        let (arguments, thematic) = (arguments.collect(), form.thematic.len() as u32);
        self.define(|to| Instruction::Form { to, name, arguments, thematic, demands: form.demands })
    }
}

/// What has the attribute of such an equation, if naming it again would name the same.
fn fixed_holder<'a>(program: &'a Program, schema: &'a Schema) -> Option<(&'a Base, &'a [Symbol])> {
    let (left, _) = feature(program, schema)?;
    let is_fixed = matches!(left.base, Base::Up | Base::Down | Base::Local(_));
    program.path(left.path).split_last().filter(|_| is_fixed).map(|(_, path)| (&left.base, path))
}

/// The left side and the feature of an equation that gives an attribute an atom or a local name.
fn feature<'a>(program: &Program, schema: &'a Schema) -> Option<(&'a Designator, Feature)> {
    let SchemaKind::Define(left, right) = &schema.kind else { return None };
    let (left, right) =
        if matches!(left.base, Base::Atom(_)) && left.path == 0 { (right, left) } else { (left, right) };
    let &attribute = program.path(left.path).last().filter(|_| right.path == 0)?;
    match right.base {
        Base::Atom(atom) => Some((left, Feature::Atom(attribute, atom))),
        Base::Local(name) => Some((left, Feature::Local(attribute, name))),
        _ => None,
    }
}
