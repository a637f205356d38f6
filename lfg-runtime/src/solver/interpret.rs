//! Runs instructions that are data.

use super::state::{Outcome, Purpose, Solver};
use super::store::Value;
use super::trace::Use;
use crate::program::{Base, Block, Instruction, Operand, Program, Schema, Source};
use std::ops::Range;
use std::sync::Arc;

impl Solver {
    /// Runs a block, or one of its disjuncts.
    pub(super) fn interpret(
        &mut self,
        program: &Program,
        block: &Arc<Block>,
        range: Range<usize>,
    ) -> Outcome {
        if self.scratch.registers.len() < block.registers as usize {
            self.scratch.registers.resize(block.registers as usize, Value::default());
        }
        let mut place = range.start;
        while place < range.end {
            let Instruction::Choose(disjunction) = &block.instructions[place] else {
                self.execute(program, block, &block.instructions[place])?;
                place += 1;
                continue;
            };
            let alternatives = disjunction.ends.len() as u32;
            if self.purpose != Purpose::Factor || alternatives < 2 || !self.put_off(block, place, disjunction)
            {
                let chosen = disjunction.disjunct(place, self.choose(alternatives) as usize);
                crate::deep(|| self.interpret(program, block, chosen))?;
            }
            place = disjunction.end();
        }
        Ok(())
    }

    #[inline]
    fn operand(&self, operand: Operand) -> Value {
        match operand {
            Operand::Up => self.up(),
            Operand::Atom(symbol) => Value::atom(symbol),
            Operand::Register(register) => self.scratch.registers[register as usize],
        }
    }

    fn with_operands<T>(&mut self, operands: &[Operand], run: impl FnOnce(&mut Solver, &[Value]) -> T) -> T {
        let mut values = std::mem::take(&mut self.scratch.operands);
        values.clear();
        values.extend(operands.iter().map(|&operand| self.operand(operand)));
        let result = run(self, &values);
        self.scratch.operands = values;
        result
    }

    #[inline]
    fn execute(&mut self, program: &Program, block: &Block, instruction: &Instruction) -> Outcome {
        let (to, value) = match *instruction {
            Instruction::Load(to, Source::Name) => (to, self.own_name()),
            Instruction::Load(to, Source::Base(ref base)) => (to, self.load(base)?),
            Instruction::Follow { to, holder, attribute, governed } => {
                (to, self.follow(self.operand(holder), attribute, governed)?)
            }
            Instruction::Form { to, name, ref arguments, thematic, demands } => {
                let mut values = std::mem::take(&mut self.scratch.arguments);
                values.clear();
                values.extend(arguments.iter().map(|argument| argument.map(|operand| self.operand(operand))));
                let form = self.form(self.operand(name), &values, thematic as usize, demands);
                self.scratch.arguments = values;
                (to, form)
            }
            Instruction::Named { to, holder, name, governed } => {
                (to, self.named(self.operand(holder), self.operand(name), governed))
            }
            Instruction::Walk { to, from, route, ref captured, governed } => (
                to,
                self.with_operands(captured, |s, captured| {
                    s.walk(s.operand(from), route, captured, governed)
                }),
            ),
            _ => return self.perform(program, block, instruction),
        };
        self.scratch.registers[to as usize] = value;
        Ok(())
    }

    /// Runs an instruction that gives no value.
    #[inline]
    fn perform(&mut self, program: &Program, block: &Block, instruction: &Instruction) -> Outcome {
        match *instruction {
            Instruction::Features(holder, ref features) => {
                // Local names are found by a scan, and a description to solve may have thousands.
                self.spend(self.frame.locals.len() / 8)?;
                self.features(self.operand(holder), features)?;
            }
            Instruction::Set(holder, attribute, value) => {
                self.set(self.operand(holder), attribute, self.operand(value))?
            }
            Instruction::Predicate(holder, form) => {
                self.predicate(self.operand(holder), self.operand(form))?
            }
            Instruction::Equate(left, right) => self.equate(self.operand(left), self.operand(right))?,
            Instruction::Member(member, set, attribute) => {
                self.member(self.operand(member), self.operand(set), attribute)?
            }
            Instruction::Subsume(general, specific) => {
                self.subsume(self.operand(general), self.operand(specific))
            }
            Instruction::Restrict(left, right, except) => {
                self.restrict(self.operand(left), self.operand(right), except)
            }
            Instruction::Concat(ref parts, target) => {
                self.with_operands(parts, |s, parts| s.concat(parts, s.operand(target)))
            }
            Instruction::Require(..) if !self.checks() => {}
            Instruction::Require(index, ref operands) => {
                self.with_operands(operands, |s, values| {
                    s.constrain(program, &block.conditions[index as usize], values)
                })?;
            }
            Instruction::Link(roots) => self.link(roots)?,
            Instruction::Mark(index) => self.mark(index)?,
            Instruction::Note(ref schema) => self.note(schema),
            _ => unreachable!("the others give a value, or are a disjunction"),
        }
        Ok(())
    }

    pub(super) fn load(&mut self, base: &Base) -> Outcome<Value> {
        let variable = match *base {
            Base::Up => return Ok(self.up()),
            Base::Down => return Ok(self.down()),
            Base::Atom(symbol) => return Ok(self.atom(symbol)),
            Base::Instance(symbol) => return Ok(self.instance(symbol)),
            Base::Stem => return Ok(self.stem()),
            Base::Mother => self.mother(),
            Base::Node => self.node(),
            Base::Local(name) => {
                self.spend(self.frame.locals.len() / 8)?;
                self.local(name)
            }
            Base::Controller(subscript, roots) => self.controller(subscript, roots)?,
            Base::Controllee(subscript) => self.controllee(subscript),
            _ => unreachable!("other instructions make the rest, or they stand in off-path constraints"),
        };
        if let Some(current) = self.trace.as_mut().and_then(|trace| trace.uses.last_mut()) {
            current.bindings.push((base.clone(), variable));
        }
        Ok(variable)
    }

    fn note(&mut self, schema: &Schema) {
        if let Some(trace) = &mut self.trace {
            let origin = if schema.origin.line == 0 { trace.site.origin } else { schema.origin };
            trace.uses.push(Use {
                schema: schema.kind.clone(),
                origin,
                site: trace.site,
                bindings: Vec::new(),
            });
            self.event = trace.uses.len() as u32;
        }
    }
}
