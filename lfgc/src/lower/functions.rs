//! Finds the functions that a daughter is sure to supply, so that the chart need not try it beside a
//! `PRED` that governs none of them. It is safe to find too few.

use super::Lowering;
use super::attributes::is_projection;
use lfg_runtime::program::{
    Base, Daughter, Designator, Functions, Program, Schema, SchemaKind, Symbol, Transition, attribute,
};

/// In deeper grammars, no category is taken to be defined.
const MOST_SWEEPS: usize = 64;

/// Whether the schemata are sure to give the structure an attribute or a member.
pub(super) fn define(program: &Program, schemata: &[Schema], base: &Base) -> bool {
    let fills = |side: &Designator| side.base == *base && has_attribute(program, program.path(side.path));
    schemata.iter().any(|schema| match &schema.kind {
        SchemaKind::Define(one, other) => fills(one) || fills(other),
        SchemaKind::Member(_, set) => fills(set) || set.base == *base && set.path == 0,
        SchemaKind::Choose(disjuncts) => {
            disjuncts.iter().all(|disjunct| lfg_runtime::deep(|| define(program, disjunct, base)))
        }
        _ => false,
    })
}

fn has_attribute(program: &Program, path: &[Symbol]) -> bool {
    path.first().is_some_and(|&first| !is_projection(program, first))
}

/// The functions of `↑` of which the schemata are sure to define one.
fn supply(program: &Program, schemata: &[Schema], is_down_defined: bool) -> Functions {
    let is_down_defined = is_down_defined || define(program, schemata, &Base::Down);
    let function = |side: &Designator, value: &Designator| {
        let is_defined = value.path == 0
            && matches!(
                (&value.base, is_down_defined),
                (Base::Down, true) | (Base::Atom(_) | Base::Instance(_) | Base::Form(_), _)
            );
        match program.path(side.path) {
            [first, rest @ ..] if side.base == Base::Up && (is_defined || has_attribute(program, rest)) => {
                program.function(*first)
            }
            _ => 0,
        }
    };
    let mut all = schemata.iter().flat_map(|schema| match &schema.kind {
        SchemaKind::Define(one, other) => [function(one, other), function(other, one)],
        SchemaKind::Choose(disjuncts) => {
            let each =
                |disjunct: &Vec<Schema>| lfg_runtime::deep(|| supply(program, disjunct, is_down_defined));
            let any = disjuncts.iter().map(each).try_fold(0, |any, own| (own != 0).then_some(any | own));
            [any.unwrap_or(0), 0]
        }
        _ => [0; 2],
    });
    all.find(|&functions| functions != 0).unwrap_or(0)
}

impl Lowering<'_> {
    pub(super) fn functions(&mut self, attributes: &[Symbol]) {
        let local =
            attributes.iter().copied().filter(|&one| self.program.is(one, attribute::LOCALLY_GOVERNED));
        self.program.functions = local.take(Functions::BITS as usize).collect();
        if self.program.functions.is_empty() {
            return;
        }
        let (defined, program) = (self.defined_categories(), &self.program);
        let supplies: Vec<[Functions; 2]> = program
            .annotations
            .iter()
            .map(|schemata| [false, true].map(|is_defined| supply(program, schemata, is_defined)))
            .collect();
        for transition in &mut self.program.transitions {
            let is_defined = is_defined(transition, &defined);
            transition.functions = supplies[transition.annotation as usize][usize::from(is_defined)];
        }
    }

    /// For each category, whether all its constituents have an attribute or a member.
    fn defined_categories(&self) -> Vec<bool> {
        let program = &self.program;
        let mut defined = vec![true; program.categories.len()];
        for entry in &program.lexicon.entries {
            defined[entry.category as usize] &= self.defining_frames[entry.frame as usize];
        }
        let annotations: Vec<[bool; 2]> = program
            .annotations
            .iter()
            .map(|schemata| [Base::Up, Base::Down].map(|base| define(program, schemata, &base)))
            .collect();
        // The states that a constituent can reach with nothing in its `↑`.
        let mut bare = vec![false; program.states.len()];
        program.categories.iter().filter_map(|one| one.start).for_each(|start| bare[start as usize] = true);
        for _ in 0..MOST_SWEEPS {
            let mut has_changed = false;
            for (source, transition) in self.arcs() {
                let ([up, down], target) =
                    (annotations[transition.annotation as usize], transition.target as usize);
                let fills = up || transition.is_head && (down || is_defined(transition, &defined));
                if bare[source as usize] && !fills && !bare[target] {
                    let state = &program.states[target];
                    (bare[target], has_changed) = (true, true);
                    defined[state.category as usize] &= state.completes.is_empty();
                }
            }
            if !has_changed {
                return defined;
            }
        }
        vec![false; defined.len()]
    }
}

fn is_defined(transition: &Transition, defined: &[bool]) -> bool {
    matches!(transition.daughter, Daughter::Category(id) if defined[id as usize])
}
