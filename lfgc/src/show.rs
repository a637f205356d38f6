//! Expanded rules, entries and schemata, written in the native notation.

use crate::expanded::{
    Base, Daughter, Designator, Entry, Form, Grammar, Name, Relation, Right, Rule, Schema, SchemaKind, Step,
    Symbol,
};
use lfg_runtime::deep;
use lfg_runtime::strings::Strings;

pub(crate) fn rule(names: &Strings, rule: &Rule) -> String {
    let right = Writer(names).right(&rule.right, Binding::Loosest);
    format!("{} → {}.", names.get(rule.category), right.trim_end_matches(';'))
}

pub(crate) fn entry(grammar: &Grammar, entry: &Entry) -> String {
    let (names, schemata) = (&*grammar.names, grammar.models.written(entry));
    let (writer, comma) = (Writer(names), if schemata.is_empty() { "" } else { ", " });
    let (headword, schemata) = (writer.name(entry.headword), writer.schemata(&schemata));
    format!("{headword}: {}{comma}{schemata}.", names.get(entry.category))
}

pub(crate) fn schema(names: &Strings, schema: &Schema) -> String {
    Writer(names).schema(schema)
}

pub(crate) fn designator(names: &Strings, designator: &Designator) -> String {
    Writer(names).designator(designator)
}

/// A set of atoms.
pub(crate) fn atoms(names: &Strings, atoms: &[Name]) -> String {
    format!("{{{}}}", join(atoms, ", ", |&atom| Writer(names).name(atom)))
}

/// How tightly the place of an expression binds it.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Loosest,
    Sequence,
    Shuffled,
    Repeated,
}

#[derive(Clone, Copy)]
struct Writer<'n>(&'n Strings);

fn join<T>(items: impl IntoIterator<Item = T>, separator: &str, write: impl FnMut(T) -> String) -> String {
    deep(|| items.into_iter().map(write).collect::<Vec<_>>().join(separator))
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

impl Writer<'_> {
    /// A headword, atom or attribute, in quotes unless it is a plain name.
    fn name(self, name: Name) -> String {
        let text = self.0.get(name);
        let rest = text.strip_prefix(['+', '-']).unwrap_or(text);
        let plain = rest.chars().all(|c| c.is_alphanumeric() || matches!(c, '_' | '-'));
        if plain && !text.is_empty() || text.ends_with("::") { text.into() } else { quoted(text) }
    }

    fn right(self, right: &Right, binding: Binding) -> String {
        let closed = |right| deep(|| self.right(right, Binding::Loosest)).trim_end_matches(';').to_owned();
        let operands =
            |left, sign, right| join([left, right], sign, |it: &Right| self.right(it, Binding::Sequence));
        let (text, loosest) = match right {
            Right::Daughter(daughter) if daughter.schemata.is_empty() => return self.daughter(daughter, ""),
            Right::Daughter(daughter) => (self.daughter(daughter, ""), Binding::Shuffled),
            Right::Sequence(items) if items.is_empty() => return "e".into(),
            Right::Union(branches) if branches.is_empty() => ("e: FALSE;".into(), Binding::Sequence),
            Right::Union(branches) => return format!("{{ {} }}", join(branches, " | ", closed)),
            Right::Repeat(inner, 0, Some(1)) => return format!("({})", closed(inner)),
            Right::Repeat(inner, least, most) => {
                let mark = match (least, most) {
                    (0, None) => "*".into(),
                    (1, None) => "+".into(),
                    (_, None) => format!("#{least}#*"),
                    (_, Some(most)) if most == least => format!("#{least}"),
                    (_, Some(most)) => format!("#{least}#{most}"),
                };
                match &**inner {
                    Right::Daughter(daughter) => (self.daughter(daughter, &mark), Binding::Shuffled),
                    other => (deep(|| self.right(other, Binding::Repeated)) + &mark, Binding::Shuffled),
                }
            }
            Right::Sequence(items) => {
                (join(items, " ", |item| self.right(item, Binding::Sequence)), Binding::Sequence)
            }
            Right::Shuffle(items) => {
                (join(items, ", ", |item| self.right(item, Binding::Shuffled)), Binding::Loosest)
            }
            Right::Ignore(left, right) => (operands(left, " / ", right), Binding::Loosest),
            Right::Intersection(left, right) => (operands(left, " & ", right), Binding::Loosest),
            Right::Difference(left, right) => (operands(left, " - ", right), Binding::Loosest),
        };
        if binding > loosest { format!("[ {} ]", text.trim_end_matches(';')) } else { text }
    }

    fn daughter(self, daughter: &Daughter, mark: &str) -> String {
        let symbol = match daughter.symbol {
            Symbol::Category(name) if daughter.bounding => format!("[[{}]]", self.0.get(name)),
            Symbol::Category(name) => self.0.get(name).into(),
            Symbol::Literal(word) => quoted(self.0.get(word)),
            Symbol::Empty => "e".into(),
            Symbol::Any(None) => "?".into(),
            Symbol::Any(Some(name)) => format!("\\{}", self.0.get(name)),
        };
        if daughter.schemata.is_empty() {
            return symbol + mark;
        }
        format!("{symbol}{mark}: {};", self.schemata(&daughter.schemata))
    }

    fn schemata(self, schemata: &[Schema]) -> String {
        join(schemata, " ", |schema| self.schema(schema))
    }

    fn set(self, names: &[Name]) -> String {
        format!("{{{}}}", join(names, " ", |&name| self.0.get(name).into()))
    }

    fn schema(self, schema: &Schema) -> String {
        if let Some(caption) = schema.kind.caption() {
            return self.0.get(caption).into();
        }
        match &schema.kind {
            SchemaKind::Relation(relation, left, right) => {
                let right = self.designator(right);
                let sign = match relation {
                    Relation::Define if matches!(right.as_str(), "c" | "C" | "w") => "= ",
                    Relation::Define => "=",
                    Relation::Constrain => "=c ",
                    Relation::Weak => "=w ",
                    Relation::Member if !left.base.is_constant() && right.starts_with(['↑', '↓', '(']) => {
                        "∈"
                    }
                    Relation::Member => " ∈ ",
                    Relation::IsMember => " ∈c ",
                    Relation::Subsumes => " << ",
                    Relation::Precedes => " <h ",
                    Relation::Scopes => " >s ",
                };
                format!("{}{sign}{right}", self.designator(left))
            }
            SchemaKind::Exists(designator) => self.designator(designator),
            SchemaKind::Not(inner) => match inner.as_slice() {
                [Schema { kind: SchemaKind::Relation(Relation::Define, left, right), .. }] => {
                    format!("{}≠{}", self.designator(left), self.designator(right))
                }
                [_] => format!("¬{}", self.schemata(inner)),
                _ => format!("¬[ {} ]", self.schemata(inner)),
            },
            SchemaKind::Or(branches) => match branches.as_slice() {
                [] => "FALSE".into(),
                [only] => format!("[ {} ]", self.schemata(only)),
                [optional, nothing] if nothing.is_empty() => format!("{{ {} }}", self.schemata(optional)),
                _ => format!("{{ {} }}", join(branches, " | ", |branch| self.schemata(branch))),
            },
            SchemaKind::Among(member, atoms) => format!("{} ∈c {}", self.designator(member), self.set(atoms)),
            SchemaKind::Link(None) => "⇑=⇓".into(),
            SchemaKind::Link(Some(root)) => format!("⇑=⇓[in {}]", self.0.get(*root)),
            SchemaKind::Mark(mark) => format!("{} ∈ o::*", self.name(*mark)),
            SchemaKind::Cat(value, categories) => {
                format!("@(CAT {} {})", self.designator(value), self.set(categories))
            }
            SchemaKind::Concat(parts, whole) => {
                format!("@(CONCAT {})", join(parts.iter().chain([whole]), " ", |part| self.designator(part)))
            }
        }
    }

    fn designator(self, designator: &Designator) -> String {
        let is_projection =
            |step: &Step| matches!(step, &Step::Attribute(name) if self.0.get(name).ends_with("::"));
        let same_run =
            |a: &Step, b: &Step| !is_projection(a) && !is_projection(b) && is_outward(a) == is_outward(b);
        designator.path.chunk_by(same_run).fold(self.base(&designator.base), |inner, run| match run {
            [step] if is_projection(step) => self.path(run) + &inner,
            _ if is_outward(&run[0]) => format!("({} {inner})", self.path(run)),
            _ => format!("({inner} {})", self.path(run)),
        })
    }

    fn path(self, path: &[Step]) -> String {
        let mut steps: Vec<&Step> = path.iter().collect();
        if path.iter().any(is_outward) {
            steps.reverse();
        }
        join(steps, " ", |step| match step {
            &Step::Attribute(name) | &Step::Outward(Some(name)) => self.name(name),
            Step::Member | Step::Outward(None) => "$".into(),
            Step::Named(name) => self.designator(name),
            Step::OffPath(step, tests) => {
                format!("{}: {};", self.path(std::slice::from_ref(step)), self.schemata(tests))
            }
            Step::Union(paths) => format!("{{{}}}", join(paths, " | ", |path| self.path(path))),
            Step::Star(inner)
                if matches!(inner[..], [Step::Attribute(_) | Step::Outward(_) | Step::Union(_)]) =>
            {
                self.path(inner) + "*"
            }
            Step::Star(inner) => format!("[{}]*", self.path(inner)),
        })
    }

    fn base(self, base: &Base) -> String {
        let text = |&name: &Name| self.0.get(name);
        match base {
            Base::Up => "↑".into(),
            Base::Down => "↓".into(),
            Base::Local(name) | Base::Private(name) => text(name).into(),
            Base::Atom(name) => self.name(*name),
            Base::Instance(name) => format!("{}_", text(name)),
            Base::Stem => "%stem".into(),
            Base::Form(form) => self.form(form),
            Base::Controller(subscript, None) => format!("⇓[{}]", text(subscript)),
            Base::Controller(subscript, Some(root)) => format!("⇓[{} in {}]", text(subscript), text(root)),
            Base::Controllee(subscript) => format!("⇑[{}]", text(subscript)),
            Base::Node => "*".into(),
            Base::Mother => "M*".into(),
            Base::PathSource => "<-".into(),
            Base::PathTarget => "->".into(),
            Base::Restricted(whole, removed) => {
                format!(
                    "{}\\{}",
                    deep(|| self.designator(whole)),
                    join(removed, "\\", |name| text(name).into())
                )
            }
        }
    }

    fn form(self, form: &Form) -> String {
        let list = |arguments: &[Option<Designator>]| {
            let text = join(arguments, " ", |it| {
                it.as_ref().map_or_else(|| "NULL".into(), |it| self.designator(it))
            });
            text.replace(") (", ")(")
        };
        let name = self.base(&form.name);
        if form.thematic.is_empty() && form.nonthematic.is_empty() {
            return format!("'{name}'");
        }
        format!("'{name}<{}>{}'", list(&form.thematic), list(&form.nonthematic))
    }
}

fn is_outward(step: &Step) -> bool {
    deep(|| match step {
        Step::Outward(_) => true,
        Step::OffPath(step, _) => is_outward(step),
        Step::Union(paths) => paths.iter().flatten().any(is_outward),
        Step::Star(path) => path.iter().any(is_outward),
        Step::Attribute(_) | Step::Named(_) | Step::Member => false,
    })
}
