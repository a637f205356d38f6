//! Lowers uncertain paths to automata.

use super::Lowering;
use super::automaton::{Arc, Automaton, TooLarge};
use super::designators::Context;
use crate::expanded::{Schema, Step};
use lfg_runtime::program::{MEMBER, Route, RouteState, RouteStep, Symbol, Way};
use lfg_runtime::wire::Wire;

/// A step of a path: where it goes, whether it is in a loop, and its off-path constraints.
type Label = (Way, bool, Vec<Schema>);

pub(super) fn is_inside_out(step: &Step) -> bool {
    match step {
        Step::Outward(_) => true,
        Step::OffPath(step, _) => is_inside_out(step),
        Step::Union(paths) => paths.iter().flatten().any(is_inside_out),
        Step::Star(path) => path.iter().any(is_inside_out),
        _ => false,
    }
}

fn has_loop(step: &Step) -> bool {
    match step {
        Step::OffPath(step, _) => has_loop(step),
        Step::Union(paths) => paths.iter().flatten().any(has_loop),
        _ => matches!(step, Step::Star(_)),
    }
}

/// Makes the start one with the state after a first loop. A walk must not pass a structure twice in one
/// state, and that includes the structure from which it set out.
fn loop_to_start(mut automaton: Automaton) -> Automaton {
    let start = automaton[0].clone();
    let is_start: Vec<bool> = automaton
        .states
        .iter()
        .map(|state| state.arcs == start.arcs && state.accepts == start.accepts)
        .collect();
    for arc in automaton.states.iter_mut().flat_map(|state| &mut state.arcs) {
        if is_start[arc.target as usize] {
            arc.target = 0;
        }
    }
    automaton
}

impl Lowering<'_> {
    /// The index of the route for these steps, which may be the last of their designator.
    pub(super) fn route(&mut self, steps: &[Step], is_last: bool, context: &mut Context) -> u32 {
        let (mut labels, mut automaton, span) = (Vec::new(), Automaton::new(), self.span);
        let inside_out = steps.iter().any(is_inside_out);
        // Climbing creates nothing, so a loop's step is like any other. Telling them apart would make `A* A` fork.
        let repeats = inside_out && steps.iter().any(has_loop);
        let built = self.add_steps(&mut automaton, 0, steps, (repeats, &[]), &mut labels).and_then(|end| {
            automaton[end].accepts.push(0);
            automaton.determinise(&mut self.room).map(loop_to_start)
        });
        let automaton = built.unwrap_or_else(|TooLarge| {
            self.refuse_size("the automaton of this path");
            Automaton { states: vec![super::automaton::State { accepts: vec![0], ..Default::default() }] }
        });
        let (mut inner, defines) = (Context::OffPath(Vec::new()), matches!(context, Context::Defined));
        let mut off_path =
            |label: &Label| (!label.2.is_empty()).then(|| self.tests(&label.2, true, &mut inner));
        let tests: Vec<_> = labels.iter().map(&mut off_path).collect();
        let mut step = |arc: &Arc| {
            let (mut way, repeats, _) = labels[arc.label as usize];
            if way == Way::Member && defines && is_last && !repeats && automaton[arc.target].arcs.is_empty() {
                (way, self.program.devices.sets) = (Way::NewMember, true);
            }
            RouteStep { way, repeats, off_path: tests[arc.label as usize].clone(), target: arc.target }
        };
        let state = |state: &super::automaton::State| RouteState {
            accepts: !state.accepts.is_empty(),
            steps: state.arcs.iter().map(&mut step).collect(),
        };
        let states = automaton.states.iter().map(state).collect();
        self.program.devices.walks |= defines;
        self.span = span;
        let captured = if let Context::OffPath(captured) = inner { captured } else { Vec::new() };
        let captures = captured.into_iter().map(|base| self.designator(&base.into(), context)).collect();
        let text = self.show_steps(steps, inside_out);
        let (route, mut bytes) = (Route { states, captures, inside_out, text }, Vec::new());
        route.put(&mut bytes);
        *self.routes.entry(bytes).or_insert_with(|| {
            self.program.routes.push(route);
            self.program.routes.len() as u32 - 1
        })
    }

    fn add_steps(
        &mut self,
        automaton: &mut Automaton,
        from: u32,
        steps: &[Step],
        (repeats, off_path): (bool, &[Schema]),
        labels: &mut Vec<Label>,
    ) -> Result<u32, TooLarge> {
        steps.iter().try_fold(from, |from, step| {
            let mut inner = |this: &mut Self,
                             automaton: &mut Automaton,
                             from,
                             steps: &[Step],
                             manner: (bool, &[Schema])| {
                lfg_runtime::deep(|| this.add_steps(automaton, from, steps, manner, labels))
            };
            let way = match step {
                Step::Attribute(name) => Way::Attribute(*name),
                Step::Member => Way::Member,
                Step::Outward(name) => Way::Outward(name.unwrap_or(MEMBER)),
                Step::Named(_) => {
                    self.refuse(
                        "an attribute named by a value cannot stand among alternative or repeated steps",
                    );
                    return Ok(from);
                }
                Step::OffPath(step, more) => {
                    return inner(
                        self,
                        automaton,
                        from,
                        std::slice::from_ref(step),
                        (repeats, &[off_path, more].concat()),
                    );
                }
                Step::Union(paths) => {
                    let ends: Result<Vec<u32>, _> = paths
                        .iter()
                        .map(|path| inner(self, automaton, from, path, (repeats, off_path)))
                        .collect();
                    return automaton.join(&ends?, &mut self.room);
                }
                Step::Star(path) => {
                    let top = automaton.join(&[from], &mut self.room)?;
                    let end = inner(self, automaton, top, path, (true, off_path))?;
                    automaton[end].jumps.push(top);
                    return automaton.join(&[top], &mut self.room);
                }
            };
            self.note_way(way);
            self.room.spend(labels.len())?;
            let (label, target) = ((way, repeats, off_path.to_vec()), automaton.add_state(&mut self.room)?);
            let class = labels.iter().position(|known| *known == label).unwrap_or(labels.len());
            labels.extend((class == labels.len()).then_some(label));
            automaton[from].arcs.push(Arc { class: class as u32, label: class as u32, covers: None, target });
            Ok(target)
        })
    }

    fn note_way(&mut self, way: Way) {
        let devices = &mut self.program.devices;
        match way {
            Way::Attribute(name) => self.survey.note_step(name),
            Way::Outward(MEMBER) => (devices.inside_out, devices.inside_out_of_sets) = (true, true),
            Way::Outward(name) => {
                devices.inside_out = true;
                self.survey.note_step(name);
                self.survey.inside_out.insert(name);
            }
            Way::Member | Way::NewMember => {}
        }
    }

    /// Notes which attributes the steps follow after which, and gives those that can come last.
    pub(super) fn note_followed(&mut self, steps: &[Step], mut last: Vec<Symbol>) -> Vec<Symbol> {
        for step in steps {
            last = match step {
                Step::Attribute(_) | Step::Member => {
                    let attribute = if let Step::Attribute(name) = step { *name } else { MEMBER };
                    self.survey.followed.extend(last.iter().map(|&before| (before, attribute)));
                    vec![attribute]
                }
                Step::Named(_) | Step::Outward(_) => Vec::new(),
                Step::OffPath(step, _) => self.note_followed(std::slice::from_ref(step), last),
                Step::Union(paths) => {
                    paths.iter().flat_map(|path| self.note_followed(path, last.clone())).collect()
                }
                // To show all that a loop may pass is to show whole chains of clauses, so that waits for a breach.
                Step::Star(_) => last,
            };
            last.sort_unstable();
            last.dedup();
        }
        last
    }

    fn show_steps(&self, steps: &[Step], inside_out: bool) -> String {
        let name = |name: &Symbol| self.program.symbols.get(*name).to_owned();
        let show = |step: &Step| match step {
            Step::Attribute(attribute) | Step::Outward(Some(attribute)) => name(attribute),
            Step::Member | Step::Outward(None) => "$".to_owned(),
            Step::Named(_) => "…".to_owned(),
            Step::OffPath(step, constraints) => {
                let each =
                    constraints.iter().map(|schema| crate::show::schema(&self.program.symbols, schema));
                format!(
                    "{{{}: {}}}",
                    self.show_steps(std::slice::from_ref(step), inside_out),
                    each.collect::<Vec<_>>().join(" ")
                )
            }
            Step::Union(paths) => {
                let shown: Vec<String> = paths
                    .iter()
                    .filter(|path| !path.is_empty())
                    .map(|path| self.show_steps(path, inside_out))
                    .collect();
                if shown.len() < paths.len() {
                    format!("({{{}}})", shown.join(" | "))
                } else {
                    format!("{{{}}}", shown.join(" | "))
                }
            }
            Step::Star(path) if path.len() == 1 => format!("{}*", self.show_steps(path, inside_out)),
            Step::Star(path) => format!("{{{}}}*", self.show_steps(path, inside_out)),
        };
        let mut shown: Vec<String> = steps.iter().map(show).collect();
        if inside_out {
            shown.reverse();
        }
        shown.join(" ")
    }
}
