//! Lowered schemata in the native notation.

use super::{
    Base, CategoryId, Designator, Form, PathId, Predicate, Program, Schema, SchemaKind, Symbol, Test,
    attribute,
};

/// How to write `↑`, `↓`, local names and bounded metavariables.
pub(crate) enum Names<'a> {
    AsWritten,
    Variables(&'a mut dyn FnMut(&Base) -> String),
}

pub(crate) struct Shown<'a> {
    program: &'a Program,
    stem: &'a str,
    names: Names<'a>,
}

/// A name, with a backquote before each character that would end it.
fn escaped(name: &str) -> String {
    let is_plain = |c: char| c.is_alphanumeric() || "_+-".contains(c) || ('\u{300}'..'\u{2000}').contains(&c);
    name.chars().flat_map(|c| (!is_plain(c)).then_some('`').into_iter().chain([c])).collect()
}

impl<'a> Shown<'a> {
    pub fn new(program: &'a Program, stem: &'a str, names: Names<'a>) -> Shown<'a> {
        Shown { program, stem, names }
    }

    /// Whether the schema is about f-structures alone, and so is a line of the f-description.
    pub fn is_equation(program: &Program, schema: &SchemaKind) -> bool {
        fn is_about_tree(program: &Program, test: &Test) -> bool {
            match test {
                Test::Literal(_, predicate, left, _) => {
                    *predicate == Predicate::Precedes
                        || matches!(left.base, Base::Node | Base::Mother)
                        || program.path(left.path).iter().any(|&step| program.is(step, attribute::INTERNAL))
                }
                Test::All(tests) | Test::Any(tests) => tests.iter().any(|test| is_about_tree(program, test)),
            }
        }
        match schema {
            SchemaKind::Link(_) | SchemaKind::Mark(_) | SchemaKind::Choose(_) => false,
            SchemaKind::Require(test) => !is_about_tree(program, test),
            _ => true,
        }
    }

    pub fn schemata(&mut self, schemata: &[Schema]) -> String {
        schemata
            .iter()
            .map(|schema| crate::deep(|| self.schema(&schema.kind)))
            .collect::<Vec<String>>()
            .join(" ")
    }

    pub fn schema(&mut self, schema: &SchemaKind) -> String {
        match schema {
            SchemaKind::Define(left, right) => self.relation(left, "=", right),
            SchemaKind::Member(left, right) => self.relation(left, "∈", right),
            SchemaKind::Subsume(left, right) => self.relation(left, " << ", right),
            SchemaKind::Restrict(left, right, except) => {
                let except: String =
                    self.steps(*except).iter().map(|attribute| format!("\\{attribute}")).collect();
                self.relation(left, &format!("{except}="), right) + &except
            }
            SchemaKind::Concat(parts, target) => {
                let parts: Vec<String> =
                    parts.iter().chain([target]).map(|part| self.designator(part)).collect();
                format!("@(CONCAT {})", parts.join(" "))
            }
            SchemaKind::Require(test) => {
                let wordings =
                    if matches!(self.names, Names::AsWritten) { &self.program.wordings[..] } else { &[] };
                let written = wordings.iter().find(|(known, _)| known == test);
                written.map_or_else(|| self.test(test, true), |(_, text)| text.clone())
            }
            SchemaKind::Choose(disjuncts) => {
                format!(
                    "{{ {} }}",
                    disjuncts.iter().map(|one| self.schemata(one)).collect::<Vec<String>>().join(" | ")
                )
            }
            SchemaKind::Link(None) => "⇑=⇓".to_owned(),
            SchemaKind::Link(roots) => format!("⇑=⇓[{}]", self.roots(*roots).trim_start()),
            SchemaKind::Mark(mark) => {
                format!("{} ∈ o::*", self.symbol(self.program.marks[*mark as usize].name))
            }
        }
    }

    fn relation(&mut self, left: &Designator, operator: &str, right: &Designator) -> String {
        let (left, right) = (self.designator(left), self.designator(right));
        // `=c` and `=w` would be read as operators.
        let space = if operator == "=" && matches!(&*right, "c" | "C" | "w") { " " } else { "" };
        format!("{left}{operator}{space}{right}")
    }

    /// The test, or its negation. A disjunction is shown as the negation that it came from.
    fn test(&mut self, test: &Test, asserted: bool) -> String {
        let (tests, is_conjunction) = match test {
            Test::Literal(truth, predicate, left, right) => {
                let not = if *truth == asserted { "" } else { "¬" };
                let operator = match predicate {
                    Predicate::Equal if *truth != asserted => "≠",
                    Predicate::Equal | Predicate::Exists => "=c ",
                    Predicate::WeaklyEqual => "=w ",
                    Predicate::Precedes => " <h ",
                };
                return match right {
                    Some(right) if operator == "≠" => self.relation(left, operator, right),
                    Some(right) => not.to_owned() + &self.relation(left, operator, right),
                    None => not.to_owned() + &self.designator(left),
                };
            }
            Test::All(tests) => (tests, asserted),
            Test::Any(tests) => (tests, !asserted),
        };
        let parts: Vec<String> =
            tests.iter().map(|test| self.test(test, asserted == is_conjunction)).collect();
        format!("{}[{}]", if is_conjunction { "" } else { "¬" }, parts.join(" "))
    }

    pub fn designator(&mut self, designator: &Designator) -> String {
        let (start, steps) = self.parts(designator);
        if steps.is_empty() { start } else { format!("({start} {})", steps.join(" ")) }
    }

    /// Where a designator starts, and its steps.
    pub fn parts(&mut self, designator: &Designator) -> (String, Vec<String>) {
        let (start, mut steps) = match &designator.base {
            Base::Named(holder, name) => {
                let (start, steps) = self.parts(holder);
                (start, [steps, vec![self.designator(name)]].concat())
            }
            Base::Route(from, route) => match &self.program.routes[*route as usize] {
                route if route.inside_out => {
                    (format!("({} {})", route.text, self.designator(from)), Vec::new())
                }
                route => {
                    let (start, steps) = self.parts(from);
                    (start, [steps, vec![route.text.clone()]].concat())
                }
            },
            base => (self.base(base), Vec::new()),
        };
        steps.extend(self.steps(designator.path));
        (start, steps)
    }

    fn base(&mut self, base: &Base) -> String {
        match (base, &mut self.names) {
            (Base::Atom(symbol), _) => self.symbol(*symbol),
            (Base::Instance(symbol), _) => self.symbol(*symbol) + "_",
            (Base::Stem, _) => escaped(self.stem),
            (Base::Form(form), _) => self.form(form),
            (_, Names::Variables(name)) => name(base),
            (Base::Up, _) => "↑".to_owned(),
            (Base::Down, _) => "↓".to_owned(),
            (Base::Mother, _) => "M*".to_owned(),
            (Base::Node, _) => "*".to_owned(),
            (Base::Local(name), _) => {
                // The compiler tells its own names apart by a number after `#`.
                let name = self.program.symbols.get(name / 2).trim_start_matches('%');
                format!("%{}", name.split_once('#').map_or(name, |(shown, _)| shown))
            }
            (Base::Controller(subscript, roots), _) => {
                format!("⇓[{}{}]", self.symbol(*subscript), self.roots(*roots))
            }
            (Base::Controllee(subscript), _) => format!("⇑[{}]", self.symbol(*subscript)),
            _ => "…".to_owned(),
        }
    }

    fn form(&mut self, form: &Form) -> String {
        let name = self.designator(&form.name);
        let [thematic, others] = [&form.thematic, &form.nonthematic].map(|arguments| {
            let each = arguments
                .iter()
                .map(|argument| argument.as_ref().map_or("NULL".into(), |d| self.designator(d)));
            each.collect::<Vec<String>>().join(" ").replace(") (", ")(")
        });
        if thematic.is_empty() && others.is_empty() {
            format!("'{name}'")
        } else {
            format!("'{name}<{thematic}>{others}'")
        }
    }

    fn roots(&self, roots: Option<CategoryId>) -> String {
        roots.map_or_else(String::new, |label| format!(" in {}", self.program.category_name(label)))
    }

    fn steps(&self, path: PathId) -> Vec<String> {
        let step = |&step: &Symbol| match self.program.is(step, attribute::PROJECTION) {
            true => self.program.symbols.get(step).to_owned(),
            false => self.symbol(step),
        };
        self.program.path(path).iter().map(step).collect()
    }

    fn symbol(&self, symbol: Symbol) -> String {
        let name = self.program.symbols.get(symbol);
        // An atom or attribute called `f1` must not be read back as a variable.
        let is_like_variable = name.starts_with(['f', 'x']) && name.ends_with(char::is_numeric);
        let escape = if is_like_variable && matches!(self.names, Names::Variables(_)) { "`" } else { "" };
        escape.to_owned() + &escaped(name)
    }
}
