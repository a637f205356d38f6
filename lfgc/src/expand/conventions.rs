//! What a bare name in a path stands for: an abbreviation, or an attribute in one of its spellings.

use super::expander::{Expander, Meaning, Scope};
use crate::diagnostic::{Problem, Span};
use crate::expanded::{Base, Grammar, Name, Relation, SchemaKind, Step};
use crate::syntax::ast::{self, Definition, Fragment, Schema, Term, TermKind};
use crate::{textbook, visit};
use lfg_runtime::strings::Strings;
use rustc_hash::{FxHashMap, FxHashSet};

/// The one spelling of each attribute, under the textbook conventions.
#[derive(Default)]
pub(super) struct Spellings {
    known: FxHashMap<Name, Name>,
    /// The first spelling of each member of a family, by its letters in lower case.
    members: FxHashMap<String, Name>,
}

/// The definitions that may be paths, and how their bare names are used.
#[derive(Default)]
pub(super) struct Paths<'e> {
    pub definitions: FxHashMap<Name, &'e Definition>,
    /// The abbreviations that stand for a designator or a set of atoms.
    values: FxHashMap<Name, &'e Fragment>,
    pub as_attributes: FxHashMap<Name, Span>,
    pub as_daughters: FxHashSet<Name>,
}

impl Spellings {
    pub fn attribute(&mut self, name: Name, names: &mut Strings) -> Name {
        *self.known.entry(name).or_insert_with(|| {
            let name = textbook::capitalised(names.get(name)).map_or(name, |it| names.intern(&it));
            let Some((family, subscript)) = textbook::family(names.get(name)) else { return name };
            *self.members.entry([family, subscript].concat().to_lowercase()).or_insert(name)
        })
    }
}

impl<'e> Expander<'e, '_> {
    #[inline]
    pub fn attribute(&mut self, name: Name) -> Name {
        self.textbook.as_mut().map_or(name, |spellings| spellings.attribute(name, &mut self.reader.names))
    }

    /// An atom such as `obl_goal` may come to name an attribute, so it is spelt like one. `obl` is a case.
    #[inline]
    pub fn respelt_atom(&mut self, name: Name) -> Name {
        let has_subscript = |text: &str| {
            let text = textbook::capitalised(text).unwrap_or_else(|| text.to_owned());
            textbook::family(&text).is_some_and(|(_, subscript)| !subscript.is_empty())
        };
        let may_be = self.textbook.is_some() && self.text(name).starts_with(['o', 'O']);
        if may_be && has_subscript(self.text(name)) { self.attribute(name) } else { name }
    }

    /// The projections that `next` stands for, if it is a subscript on the structure before it.
    pub fn subscript(&mut self, structure: &Term, next: &Term, scope: &Scope<'_>) -> Option<Vec<Step>> {
        let TermKind::Symbol(name) = next.kind else { return None };
        let is_subscript = self.textbook.is_some()
            && structure.span.end == next.span.start
            && matches!(structure.kind, TermKind::Anchor(_) | TermKind::Parentheses(_))
            && matches!(scope.meaning(name), Meaning::Symbol(same) if same == name);
        let projections = is_subscript.then(|| textbook::projections(self.text(name)))??;
        Some(projections.iter().map(|name| Step::Attribute(self.reader.names.intern(name))).collect())
    }

    pub fn find_paths(&mut self) {
        for definition in
            self.definitions.iter().filter(|it| it.parameters.is_empty() && it.name.parameters.is_empty())
        {
            let (name, body) = (definition.name.name, self.reader.text(definition.body.span));
            let has_arrow = body.contains(['↑', '↓', '^', '!']);
            let (is_path, is_value) = match definition.body.schemata.get().and_then(Option::as_deref) {
                Some([Schema { kind: ast::SchemaKind::Exists(_), .. }]) if has_arrow => {
                    (definition.is_abbreviation, true)
                }
                Some(_) => (definition.is_abbreviation && !has_arrow, false),
                // A macro may well be named after an attribute: `OBJ ≡ NP: (↑ OBJ)=↓.`
                None => (
                    !has_arrow || ["→", "←", "->", "<-"].iter().any(|it| body.contains(it)),
                    body.starts_with('{') && !body.contains(['|', '∣', ':', '*']),
                ),
            };
            self.paths.definitions.extend(is_path.then_some((name, definition)));
            self.paths
                .values
                .extend((is_value && definition.is_abbreviation).then_some((name, &definition.body)));
        }
    }

    /// What a symbol stands for as a value: an argument, or the designator or set that it abbreviates.
    #[inline]
    pub fn meaning<'s>(&self, name: Name, scope: &'s Scope<'s>) -> Meaning<'s>
    where
        'e: 's,
    {
        match scope.meaning(name) {
            Meaning::Symbol(name) if !self.sharing.in_form_name => self
                .paths
                .values
                .get(&name)
                .map_or(Meaning::Symbol(name), |body| Meaning::Text(body, &Scope::TOP)),
            other => other,
        }
    }

    /// Warns of each path that is defined with `=`, and whose name then stands as an attribute.
    pub fn warn_of_bare_paths(&mut self) {
        for (name, span) in std::mem::take(&mut self.paths.as_attributes) {
            if !self.paths.as_daughters.contains(&name) {
                let message = format!(
                    "{} is a plain attribute here; to use the path, write `@` before it or define it with `≡`",
                    self.quoted(name)
                );
                let definition = self.paths.definitions[&name].name.span;
                self.reader
                    .problems
                    .push(Problem::warning(span, message).note(definition, "the path is defined here"));
            }
        }
    }
}

/// The standard functions and the arguments of semantic forms, with those that are `declared`.
pub(super) fn governable(mut declared: Vec<Name>, grammar: &Grammar, names: &Strings) -> Vec<Name> {
    declared.extend((0..names.len() as Name).filter(|&name| textbook::is_governable(names.get(name))));
    let mut all: FxHashSet<Name> = declared.into_iter().collect();
    visit::schemata(grammar, |schema, _| {
        let SchemaKind::Relation(Relation::Define, left, right) = &schema.kind else { return };
        let Base::Form(form) = &right.base else { return };
        let holder = &left.path[..left.path.len().saturating_sub(1)];
        let steps = form.arguments().flat_map(|it| it.path.strip_prefix(holder).unwrap_or(&it.path));
        all.extend(
            steps.filter_map(|step| if let Step::Attribute(name) = step { Some(*name) } else { None }),
        );
    });
    let mut all: Vec<Name> = all.into_iter().collect();
    all.sort_unstable();
    all
}
