//! Predicates under three-branched quantifiers.

use crate::Value;
use crate::domain::Sort;

/// An index into [`Logic::variables`].
pub(crate) type Var = usize;

#[derive(Clone, Debug)]
pub(crate) struct Logic {
    pub formula: Formula,
    pub variables: Vec<Variable>,
    /// The variables whose values are the answer; none for a yes/no question.
    pub columns: Vec<Var>,
}

#[derive(Clone, Debug)]
pub(crate) struct Variable {
    pub sort: Sort,
    /// What to head its column with, if not its type.
    pub label: Option<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Term {
    Var(Var),
    Value(Value),
    /// Something: an argument that the question leaves out.
    Any,
}

impl Term {
    pub fn var(&self) -> Option<Var> {
        if let Term::Var(var) = *self { Some(var) } else { None }
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Formula {
    /// True when empty.
    And(Vec<Formula>),
    Or(Vec<Formula>),
    Not(Box<Formula>),
    Predicate(String, Vec<Term>),
    /// The thing has this name.
    Named(Var, Value),
    Compare(Relation, Term, Term),
    /// A quantifier, its variable, its restriction and its scope.
    Quantified(Quantifier, Var, Box<Formula>, Box<Formula>),
    /// `result` is `function` of the values of `of` in `body`, each counted once for each `per`.
    Aggregate {
        function: Function,
        of: Var,
        per: Option<Var>,
        body: Box<Formula>,
        result: Var,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Quantifier {
    Exists,
    Definite,
    /// Existential, and raised over other existentials.
    Any,
    None,
    All,
    /// Universal, and raised as far as it can be.
    Each,
    /// The variable is a column of the answer.
    Wh,
    /// The variable is a column of the answer, and the rest is answered for each of its values.
    Index,
    /// The number of things that meet restriction and scope passes these tests.
    Cardinal(Vec<(Relation, Value)>),
    /// That number is this variable.
    Count(Var),
    /// This variable is that number as a percentage of the things that meet the restriction.
    Percentage(Var),
}

impl Quantifier {
    pub fn is_existential(&self) -> bool {
        matches!(self, Quantifier::Exists | Quantifier::Definite | Quantifier::Any)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Relation {
    Less,
    AtMost,
    Equal,
    Unequal,
    AtLeast,
    Greater,
}

impl Relation {
    pub fn symbol(self) -> &'static str {
        ["<", "<=", "=", "<>", ">=", ">"][self as usize]
    }

    pub fn negated(self) -> Relation {
        use Relation::*;
        [AtLeast, Greater, Unequal, Equal, Less, AtMost][self as usize]
    }

    /// The relation with its sides exchanged.
    pub fn converse(self) -> Relation {
        use Relation::*;
        [Greater, AtLeast, Equal, Unequal, AtMost, Less][self as usize]
    }

    /// This relation, which is stated for the high pole of a scale, for `pole`.
    pub fn toward(self, pole: Pole) -> Relation {
        if pole == Pole::High { self } else { self.converse() }
    }

    pub fn holds(self, a: f64, b: f64) -> bool {
        [a < b, a <= b, a == b, a != b, a >= b, a > b][self as usize]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Function {
    Count,
    Sum,
    Average,
    Extreme(Pole, Rank),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Pole {
    High,
    Low,
}

/// Which value an extreme is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rank {
    First,
    /// That of the last of the first so many things.
    Top(i64),
    /// That of the nth thing.
    Nth(i64),
}

impl Formula {
    pub const TRUE: Formula = Formula::And(Vec::new());

    pub fn and(parts: impl IntoIterator<Item = Formula>) -> Formula {
        let mut flat = Vec::new();
        for part in parts {
            match part {
                Formula::And(inner) => flat.extend(inner),
                other => flat.push(other),
            }
        }
        if flat.len() == 1 { flat.remove(0) } else { Formula::And(flat) }
    }

    pub fn compare(relation: Relation, a: Var, b: Var) -> Formula {
        Formula::Compare(relation, Term::Var(a), Term::Var(b))
    }

    pub fn holds(predicate: &str, arguments: &[Var]) -> Formula {
        Formula::Predicate(predicate.to_owned(), arguments.iter().copied().map(Term::Var).collect())
    }

    pub fn quantified(quantifier: Quantifier, var: Var, restriction: Formula, scope: Formula) -> Formula {
        Formula::Quantified(quantifier, var, Box::new(restriction), Box::new(scope))
    }

    /// Calls `each` on this formula and all inside it, outermost first.
    pub fn visit(&mut self, each: &mut impl FnMut(&mut Formula)) {
        each(self);
        lfg_runtime::deep(|| self.parts().into_iter().for_each(|part| part.visit(each)));
    }

    /// Calls `each` on the formulas inside this one, and then on this one.
    pub fn rewrite(&mut self, each: &mut impl FnMut(&mut Formula)) {
        lfg_runtime::deep(|| self.parts().into_iter().for_each(|part| part.rewrite(each)));
        each(self);
    }

    fn parts(&mut self) -> Vec<&mut Formula> {
        match self {
            Formula::And(parts) | Formula::Or(parts) => parts.iter_mut().collect(),
            Formula::Not(body) | Formula::Aggregate { body, .. } => vec![body],
            Formula::Quantified(_, _, restriction, scope) => vec![restriction, scope],
            Formula::Predicate(..) | Formula::Named(..) | Formula::Compare(..) => Vec::new(),
        }
    }

    /// The variables that it uses and does not bind.
    pub fn free(&mut self) -> Vec<Var> {
        let (mut used, mut bound) = (Vec::new(), Vec::new());
        self.visit(&mut |node| {
            bound.extend(node.binds());
            node.own_variables(|var| used.push(*var));
        });
        used.sort_unstable();
        used.dedup();
        used.retain(|var| !bound.contains(var));
        used
    }

    /// The variables that this node binds.
    pub fn binds(&self) -> impl Iterator<Item = Var> + use<> {
        let bound = match *self {
            Formula::Quantified(_, var, ..) => [Some(var), None],
            Formula::Aggregate { of, per, .. } => [Some(of), per],
            _ => [None, None],
        };
        bound.into_iter().flatten()
    }

    /// Calls `each` on the variables that stand in this node itself.
    pub fn own_variables(&mut self, mut each: impl FnMut(&mut Var)) {
        let mut term = |term: &mut Term| {
            if let Term::Var(var) = term {
                each(var);
            }
        };
        match self {
            Formula::And(_) | Formula::Or(_) | Formula::Not(_) => {}
            Formula::Predicate(_, terms) => terms.iter_mut().for_each(term),
            Formula::Compare(_, a, b) => [a, b].into_iter().for_each(&mut term),
            Formula::Quantified(Quantifier::Count(number) | Quantifier::Percentage(number), var, ..) => {
                [number, var].into_iter().for_each(each);
            }
            Formula::Named(var, _) | Formula::Quantified(_, var, ..) => each(var),
            Formula::Aggregate { of, per, result, .. } => [of, result].into_iter().chain(per).for_each(each),
        }
    }
}
