//! Quantifiers that wait for their scope.

use crate::logic::{Formula, Function, Quantifier, Relation, Var};

/// Something that waits for its scope. A store lists the outermost first.
pub(super) enum Stored {
    Bind {
        quantifier: Quantifier,
        var: Var,
        restriction: Formula,
        reach: Reach,
    },
    Not,
    /// Is conjoined with the scope.
    Condition(Formula),
    /// The scope holds of the conjuncts, each in turn in the place of `var`.
    Coordination {
        connective: Connective,
        var: Var,
        conjuncts: Vec<(Var, Vec<Stored>)>,
        /// For names that "and" joins: whether they follow a preposition.
        names: Option<bool>,
    },
    /// A relative superlative: the scope gives the focus a `value` that no rival passes.
    Extreme {
        function: Function,
        value: Var,
    },
    /// The scope holds of more or fewer things than it does with `standard` for the subject.
    Outnumber {
        relation: Relation,
        var: Var,
        restriction: Formula,
        standard: (Var, Vec<Stored>),
    },
}

/// How far a quantifier is raised.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reach {
    Local,
    /// To the clause that has this antecedent. It keeps "their department" out of an average over it.
    Antecedent(Var),
    /// To the whole question, or to the edge of an island.
    Question,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Connective {
    And,
    Or,
    Nor,
}

impl Connective {
    pub const NAMES: [(&str, Connective); 3] =
        [("AND", Connective::And), ("OR", Connective::Or), ("NOR", Connective::Nor)];

    pub fn join(self, parts: Vec<Formula>) -> Formula {
        match self {
            Connective::And => Formula::and(parts),
            Connective::Or => Formula::Or(parts),
            Connective::Nor => Formula::Not(Box::new(Formula::Or(parts))),
        }
    }
}

/// What the clause in hand lets a superlative or a comparison vary.
pub(super) struct Contrast {
    pub subject: Var,
    pub antecedent: Option<Var>,
    pub focus: Var,
    /// What the focus's rivals must meet, beyond its own restriction.
    pub conditions: Vec<Formula>,
}

impl Stored {
    pub fn bind(quantifier: Quantifier, var: Var, restriction: Formula) -> Stored {
        use Quantifier::{Each, Index, Wh};
        let reach = if matches!(quantifier, Wh | Index | Each) { Reach::Question } else { Reach::Local };
        Stored::Bind { quantifier, var, restriction, reach }
    }

    pub fn quantifier(&self) -> Option<&Quantifier> {
        if let Stored::Bind { quantifier, .. } = self { Some(quantifier) } else { None }
    }

    pub fn binds(&self, variable: Var) -> bool {
        matches!(self, Stored::Bind { var, .. } if *var == variable)
    }

    pub fn reach(&self) -> Reach {
        if let Stored::Bind { reach, .. } = self { *reach } else { Reach::Local }
    }

    pub fn reaching(mut self, far: Reach) -> Stored {
        if let Stored::Bind { reach, .. } = &mut self {
            *reach = far;
        }
        self
    }

    pub fn is_existential(&self) -> bool {
        self.quantifier().is_some_and(Quantifier::is_existential)
    }
}

/// Moves to `raised` what scopes beyond a phrase or clause, and gives the rest.
pub(super) fn raise(store: Vec<Stored>, antecedent: Option<Var>, raised: &mut Vec<Stored>) -> Vec<Stored> {
    let stays = |item: &Stored| {
        item.reach() == Reach::Local || Some(item.reach()) == antecedent.map(Reach::Antecedent)
    };
    let (staying, leaving): (Vec<_>, Vec<_>) = store.into_iter().partition(stays);
    raised.extend(leaving);
    staying
}
