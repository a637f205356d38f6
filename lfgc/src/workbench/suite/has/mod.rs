//! `has` lines: schemata read as constraints on the root f-structure of a finished analysis.

mod paths;
mod truth;

use crate::diagnostic::Sources;
use crate::expanded::{Base, Designator, Name, Relation, Schema, SchemaKind, Step};
use crate::{GrammarLimits, Severity, expand};
use lfg_runtime::strings::Strings;
use lfg_runtime::{Analysis, deep};
use std::cell::{Cell, RefCell};

#[derive(Clone, Debug)]
pub(super) struct Constraints {
    names: Strings,
    /// Each schema with the local names that it is the first to mention.
    conjuncts: Vec<(Schema, Vec<Name>)>,
}

impl Constraints {
    pub fn read(text: &str, limits: &GrammarLimits) -> Result<Constraints, String> {
        let (mut names, mut sources, mut problems) = (Strings::default(), Sources::default(), Vec::new());
        let schemata = expand::read_schemata(text, &mut names, limits, &mut sources, &mut problems);
        if let Some(error) = problems.into_iter().find(|problem| problem.severity == Severity::Error) {
            return Err(format!("in this `has` line, {}", error.message));
        }
        if schemata.is_empty() {
            return Err("`has` is followed by schemata, as in `has (↑ TENSE)=PAST`".to_owned());
        }
        let mut locals = Locals(Vec::new());
        let mut conjuncts = Vec::new();
        for schema in schemata {
            let known = locals.0.len();
            locals.of_schema(&schema).map_err(|what| format!("a `has` line cannot test {what}"))?;
            conjuncts.push((schema, locals.0[known..].to_vec()));
        }
        Ok(Constraints { names, conjuncts })
    }

    /// Whether some values of the local names make all schemata true; `None` once `work` is used up.
    pub fn hold_of(&self, analysis: &Analysis, work: &mut u64) -> Option<bool> {
        let test =
            truth::Test { names: &self.names, analysis, locals: RefCell::default(), work: Cell::new(*work) };
        let holds = test.conjuncts(&self.conjuncts);
        *work = test.work.get();
        (*work > 0).then_some(holds)
    }
}

/// Collects local names, and refuses what has no meaning in a finished f-structure by naming it.
struct Locals(Vec<Name>);

type Refusal = Result<(), &'static str>;

impl Locals {
    fn of_all(&mut self, schemata: &[Schema]) -> Refusal {
        schemata.iter().try_for_each(|schema| deep(|| self.of_schema(schema)))
    }

    fn of_schema(&mut self, schema: &Schema) -> Refusal {
        match &schema.kind {
            SchemaKind::Relation(Relation::Scopes, ..) => Err("scope"),
            SchemaKind::Relation(_, left, right) => self.of_designator(left).and(self.of_designator(right)),
            SchemaKind::Exists(value) | SchemaKind::Among(value, _) | SchemaKind::Cat(value, _) => {
                self.of_designator(value)
            }
            SchemaKind::Not(schemata) => self.of_all(schemata),
            SchemaKind::Or(disjuncts) => disjuncts.iter().try_for_each(|schemata| self.of_all(schemata)),
            SchemaKind::Mark(_) => Ok(()),
            SchemaKind::Link(_) => Err("⇑ or ⇓; compare the two functions, as in (↑ FOCUS)=(↑ OBJ)"),
            SchemaKind::Concat(..) => Err("CONCAT"),
        }
    }

    fn of_designator(&mut self, designator: &Designator) -> Refusal {
        let base = match &designator.base {
            Base::Form(form) => &form.name,
            base => base,
        };
        match base {
            Base::Local(name) | Base::Private(name) if !self.0.contains(name) => self.0.push(*name),
            Base::Down => return Err("↓; ↑ is the root f-structure"),
            Base::Stem => return Err("%stem"),
            Base::Controller(..) | Base::Controllee(_) => {
                return Err("⇑ or ⇓; compare the two functions, as in (↑ FOCUS)=(↑ OBJ)");
            }
            Base::Node | Base::Mother => return Err("a tree node; use a `tree` line"),
            Base::Restricted(..) => return Err("a restriction"),
            _ => {}
        }
        self.of_path(&designator.path)
    }

    fn of_path(&mut self, path: &[Step]) -> Refusal {
        path.iter().try_for_each(|step| {
            deep(|| match step {
                Step::Attribute(_) | Step::Member | Step::Outward(_) => Ok(()),
                Step::Named(designator) => self.of_designator(designator),
                Step::OffPath(step, schemata) => {
                    self.of_path(std::slice::from_ref(step)).and(self.of_all(schemata))
                }
                Step::Union(paths) => paths.iter().try_for_each(|path| self.of_path(path)),
                Step::Star(path) => self.of_path(path),
            })
        })
    }
}
