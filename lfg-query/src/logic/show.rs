//! The logic as text, with a quantifier's restriction and scope on lines of their own if they are long.

use super::formula::{Formula, Function, Logic, Pole, Quantifier, Rank, Term, Var};
use crate::Value;
use std::fmt;

const WIDTH: usize = 72;

struct Writer {
    /// The variables in the order of their first mention, which numbers them.
    seen: Vec<Var>,
}

impl fmt::Display for Logic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = Writer { seen: Vec::new() }.formula(&self.formula);
        f.write_str(&if self.columns.is_empty() { call("y_n(", "", &[text]) } else { text })
    }
}

impl Writer {
    fn formula(&mut self, formula: &Formula) -> String {
        lfg_runtime::deep(|| match formula {
            Formula::And(parts) if parts.is_empty() => "true".to_owned(),
            Formula::And(parts) => {
                let parts = self.all(parts);
                parts.join(if fits(&parts) { " & " } else { "\n& " })
            }
            Formula::Or(parts) => call("or(", "", &self.all(parts)),
            Formula::Not(body) => call("not(", "", &[self.formula(body)]),
            Formula::Predicate(name, terms) => {
                format!("{name}({})", terms.iter().map(|term| self.term(term)).collect::<Vec<_>>().join(", "))
            }
            Formula::Named(var, name) => format!("name({}, {})", self.var(*var), constant(name)),
            Formula::Compare(relation, a, b) => {
                format!("{} {} {}", self.term(a), relation.symbol(), self.term(b))
            }
            Formula::Quantified(quantifier, var, restriction, scope) => {
                let head = format!("{}({},", self.quantifier(quantifier), self.var(*var));
                call(&head, " ", &[self.formula(restriction), self.formula(scope)])
            }
            Formula::Aggregate { function, of, per, body, result } => {
                let mut head = format!("{} = {function}({}", self.var(*result), self.var(*of));
                head.extend(per.map(|per| format!(" per {}", self.var(per))));
                call(&(head + ","), " ", &[self.formula(body)])
            }
        })
    }

    fn all(&mut self, parts: &[Formula]) -> Vec<String> {
        parts.iter().map(|part| self.formula(part)).collect()
    }

    fn quantifier(&mut self, quantifier: &Quantifier) -> String {
        match quantifier {
            Quantifier::Exists => "exists".to_owned(),
            Quantifier::Definite => "the".to_owned(),
            Quantifier::Any => "any".to_owned(),
            Quantifier::None => "no".to_owned(),
            Quantifier::All => "all".to_owned(),
            Quantifier::Each => "each".to_owned(),
            Quantifier::Wh => "wh".to_owned(),
            Quantifier::Index => "index".to_owned(),
            Quantifier::Cardinal(tests) => {
                let tests: Vec<String> =
                    tests.iter().map(|(relation, n)| format!("{} {n}", relation.symbol())).collect();
                format!("count[{}]", tests.join(", "))
            }
            Quantifier::Count(var) => format!("count[= {}]", self.var(*var)),
            Quantifier::Percentage(var) => format!("percentage[= {}]", self.var(*var)),
        }
    }

    fn term(&mut self, term: &Term) -> String {
        match term {
            Term::Var(var) => self.var(*var),
            Term::Value(value) => constant(value),
            Term::Any => "_".to_owned(),
        }
    }

    fn var(&mut self, var: Var) -> String {
        let index = self.seen.iter().position(|&other| other == var).unwrap_or(self.seen.len());
        self.seen.extend((index == self.seen.len()).then_some(var));
        format!("x{}", index + 1)
    }
}

impl fmt::Display for Function {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Function::Count => "count",
            Function::Sum => "sum",
            Function::Average => "avg",
            Function::Extreme(Pole::High, _) => "max",
            Function::Extreme(Pole::Low, _) => "min",
        })?;
        match self {
            Function::Extreme(_, Rank::Top(n)) => write!(f, "[top {n}]"),
            Function::Extreme(_, Rank::Nth(n)) => write!(f, "[#{n}]"),
            _ => Ok(()),
        }
    }
}

fn constant(value: &Value) -> String {
    if let Value::Text(text) = value { format!("{text:?}") } else { value.to_string() }
}

fn fits(parts: &[String]) -> bool {
    parts.iter().map(String::len).sum::<usize>() <= WIDTH && !parts.iter().any(|part| part.contains('\n'))
}

fn call(head: &str, gap: &str, parts: &[String]) -> String {
    match fits(parts) {
        true => format!("{head}{gap}{})", parts.join(", ")),
        false => format!("{head}\n  {})", parts.join(",\n").replace('\n', "\n  ")),
    }
}
