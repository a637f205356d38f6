//! Lowers designators and semantic forms.

use super::Lowering;
use super::routes::is_inside_out;
use crate::expanded::{self, Name, Step};
use lfg_runtime::program::{Base, CategoryId, Designator, Form, PathId, Symbol};
use std::sync::Arc;

/// The most arguments of each kind that the runtime can count in a form.
const MOST_ARGUMENTS: usize = 0xffff;

/// Where a designator stands.
pub(super) enum Context {
    Defined,
    Tested,
    /// With what the route's constraints so far mention of the annotation around it.
    OffPath(Vec<expanded::Base>),
}

impl Lowering<'_> {
    pub(super) fn defined(&mut self, designator: &expanded::Designator) -> Designator {
        self.designator(designator, &mut Context::Defined)
    }

    pub(super) fn designator(
        &mut self,
        designator: &expanded::Designator,
        context: &mut Context,
    ) -> Designator {
        let (mut base, mut rest) = (self.base(&designator.base, context), &designator.path[..]);
        let is_plain = |step: &Step| matches!(step, Step::Attribute(_));
        if !rest.iter().all(is_plain) {
            self.note_followed(rest, Vec::new());
        }
        for depth in 0.. {
            let plain;
            (plain, rest) = rest.split_at(rest.iter().take_while(|step| is_plain(step)).count());
            let so_far = Designator { base, path: self.path(plain) };
            let Some(next) = rest.first() else { return so_far };
            if depth >= crate::limits::deepest(self.limits) {
                self.refuse(crate::limits::too_deep(self.limits));
                return so_far;
            }
            let is_alike = |step: &&Step| {
                !is_plain(step)
                    && !matches!(step, Step::Named(_))
                    && is_inside_out(step) == is_inside_out(next)
            };
            let uncertain;
            (uncertain, rest) = rest.split_at(rest.iter().take_while(is_alike).count().max(1));
            base = match next {
                Step::Named(name) => self.named(so_far, name, context),
                _ => Base::Route(Box::new(so_far), self.route(uncertain, rest.is_empty(), context)),
            };
        }
        unreachable!("each round takes a step")
    }

    fn named(&mut self, holder: Designator, name: &expanded::Designator, context: &Context) -> Base {
        if matches!(context, Context::OffPath(_)) {
            self.refuse("an attribute named by a value cannot stand in an off-path constraint");
        }
        self.survey.names_attributes = true;
        Base::Named(Box::new(holder), Box::new(lfg_runtime::deep(|| self.defined(name))))
    }

    fn path(&mut self, steps: &[Step]) -> PathId {
        if steps.is_empty() {
            return 0;
        }
        let mut path = std::mem::take(&mut self.program.paths[0]);
        path.extend(
            steps.iter().filter_map(|step| if let Step::Attribute(name) = step { Some(*name) } else { None }),
        );
        let (known, name) = (self.paths.get(&path).copied(), self.program.known.name);
        // Only the uses of `FN` have to be counted; of the others, one is enough.
        path.iter()
            .filter(|&&step| known.is_none() || step == name)
            .for_each(|&step| self.survey.note_step(step));
        let id = known.unwrap_or_else(|| {
            self.survey.followed.extend(path.windows(2).map(|pair| (pair[0], pair[1])));
            self.paths.insert(path.clone(), self.program.paths.len() as PathId);
            self.program.paths.push(path.clone());
            self.program.paths.len() as PathId - 1
        });
        // The empty path lends its buffer, so that a known path costs no allocation.
        path.clear();
        self.program.paths[0] = path;
        id
    }

    fn base(&mut self, base: &expanded::Base, context: &mut Context) -> Base {
        use expanded::Base as Written;
        match (base, context) {
            (Written::Atom(name), _) | (Written::Instance(name), Context::Tested | Context::OffPath(_)) => {
                self.survey.note_atom(*name);
                Base::Atom(*name)
            }
            (Written::PathSource, Context::OffPath(_)) => Base::Source,
            (Written::PathTarget, Context::OffPath(_)) => Base::Target,
            (Written::PathSource | Written::PathTarget, _) => {
                self.refuse_base("`<-` and `->` belong in off-path constraints")
            }
            (Written::Restricted(..), _) => {
                self.refuse_base("a restriction can only be a side of a defining equation")
            }
            (Written::Form(form), Context::Defined) => self.form(form, None, true).base,
            (Written::Form(_), _) => {
                self.refuse_base("in a constraint, a semantic form can only be compared with a value")
            }
            (_, Context::OffPath(captured)) => {
                let index = captured.iter().position(|known| known == base).unwrap_or(captured.len());
                captured.extend((index == captured.len()).then(|| base.clone()));
                Base::Captured(index as u32)
            }
            (Written::Up, _) => Base::Up,
            (Written::Down, _) => Base::Down,
            (Written::Local(name), _) => {
                self.mentions.locals.push(2 * name);
                Base::Local(2 * name)
            }
            (Written::Private(name), _) => Base::Local(2 * name + 1),
            (Written::Instance(name), _) => {
                self.survey.note_atom(*name);
                self.survey.instantiated.insert(*name);
                Base::Instance(*name)
            }
            (Written::Stem, _) => {
                self.mentions.stems += 1;
                Base::Stem
            }
            (Written::Controller(subscript, label), _) => {
                Base::Controller(*subscript, self.roots(*label, false))
            }
            (Written::Controllee(subscript), _) => {
                (self.program.devices.gaps, self.mentions.has_controllee) = (true, true);
                Base::Controllee(*subscript)
            }
            (Written::Node | Written::Mother, _) => {
                self.program.devices.tree_nodes = true;
                if *base == Written::Node { Base::Node } else { Base::Mother }
            }
        }
    }

    fn refuse_base(&mut self, message: &str) -> Base {
        self.refuse(message);
        Base::Up
    }

    /// The label of a controller's roots; `None` for the annotated daughter alone.
    pub(super) fn roots(&mut self, label: Option<Name>, is_link: bool) -> Option<CategoryId> {
        let label = label.map(|name| self.category(name));
        self.program.devices.gaps = true;
        let roots = if is_link { &mut self.mentions.links } else { &mut self.mentions.controllers };
        roots.labels.extend(label);
        roots.own_daughter |= label.is_none();
        label
    }

    /// A semantic form; `holder` is the structure whose `PRED` it is, if the equation says.
    pub(super) fn form(
        &mut self,
        form: &expanded::Form,
        holder: Option<(&expanded::Base, &[Step])>,
        demands: bool,
    ) -> Designator {
        self.program.devices.forms = true;
        let arguments = || form.arguments();
        let starts_at = |argument: &expanded::Designator, (base, path): (&expanded::Base, &[Step])| {
            argument.path.is_empty() || argument.base == *base && argument.path.starts_with(path)
        };
        let holder = holder.filter(|&holder| arguments().all(|argument| starts_at(argument, holder)));
        for (index, step) in
            arguments().filter(|_| demands).flat_map(|argument| argument.path.iter().enumerate())
        {
            let &Step::Attribute(attribute) = step else {
                self.survey.governs_indirectly = true;
                continue;
            };
            self.survey.governed.insert(attribute);
            if holder.is_none_or(|(_, path)| index != path.len()) {
                self.survey.governed_from_outside.insert(attribute);
            }
        }
        if form.thematic.len().max(form.nonthematic.len()) > MOST_ARGUMENTS {
            self.refuse(format!("this semantic form passes the fixed limit of {MOST_ARGUMENTS} arguments"));
        }
        let (known, symbols) = (&mut self.program.known, &mut self.program.symbols);
        let mut name_parts = |parts: &mut Vec<Symbol>, prefix: &str, count: usize| {
            parts.extend(
                (parts.len()..count)
                    .map(|index| Arc::make_mut(symbols).intern(&format!("{prefix}{}", index + 1))),
            );
        };
        name_parts(&mut known.thematic, "ARG", form.thematic.len());
        name_parts(&mut known.nonthematic, "NOTARG", form.nonthematic.len());
        let name = self.defined(&form.name.clone().into());
        let [thematic, nonthematic] = [&form.thematic, &form.nonthematic].map(|arguments| {
            arguments
                .iter()
                .map(|argument| argument.as_ref().map(|one| lfg_runtime::deep(|| self.defined(one))))
                .collect()
        });
        Designator {
            base: Base::Form(Box::new(Form {
                name,
                thematic,
                nonthematic,
                local: holder.is_some(),
                demands,
            })),
            path: 0,
        }
    }
}
