//! Changes to a grammar that change no count.

use super::grammar::*;

impl Right {
    /// The same with each daughter changed, and with `arrange` applied to each sequence.
    fn map(&self, change: &impl Fn(&Daughter) -> Daughter, arrange: fn(&mut [Right])) -> Right {
        let each = |parts: &[Right]| parts.iter().map(|part| part.map(change, arrange)).collect::<Vec<_>>();
        match self {
            Right::Daughter(daughter) => Right::Daughter(change(daughter)),
            Right::Sequence(parts) => {
                let mut parts = each(parts);
                arrange(&mut parts);
                Right::Sequence(parts)
            }
            Right::Union(parts) => Right::Union(each(parts)),
            Right::Repeat(inner, least, most) => {
                Right::Repeat(Box::new(inner.map(change, arrange)), *least, *most)
            }
        }
    }
}

/// Different lists stay different, as they must, since routes to one string of daughters count once.
fn permuted(schemata: &[Schema]) -> Vec<Schema> {
    let inside = |schema: &Schema| match schema {
        Schema::Not(inner) => Schema::Not(permuted(inner)),
        Schema::Or(disjuncts) => {
            let mut disjuncts: Vec<_> = disjuncts.iter().map(|disjunct| permuted(disjunct)).collect();
            if disjuncts.iter().all(|disjunct| !disjunct.is_empty()) {
                disjuncts.reverse();
            }
            Schema::Or(disjuncts)
        }
        other => other.clone(),
    };
    schemata.iter().rev().map(inside).collect()
}

fn has_precedence(schema: &Schema) -> bool {
    match schema {
        Schema::Relation(_, relation, _) => *relation == Relation::Precede,
        Schema::Not(inner) => inner.iter().any(has_precedence),
        Schema::Or(disjuncts) => disjuncts.iter().flatten().any(has_precedence),
        Schema::Conditional(test, then) => has_precedence(test) || has_precedence(then),
        _ => false,
    }
}

impl Grammar {
    /// The grammar of the same sentences read backwards; none if it has a device that looks at word order.
    pub fn mirrored(&self) -> Option<Grammar> {
        let is_ordered = |designator: &Designator| matches!(designator.base, Base::Controller(..));
        let mirror =
            |(mother, right): &(Name, Right)| (*mother, right.map(&Daughter::clone, <[Right]>::reverse));
        let is_symmetric = !self.annotations().flat_map(designators).any(is_ordered)
            && !self.annotations().flatten().any(has_precedence);
        is_symmetric.then(|| Grammar { rules: self.rules.iter().map(mirror).collect(), ..self.clone() })
    }

    /// The same with its schemata, disjuncts, rules and entries in reverse.
    pub fn permuted(&self) -> Grammar {
        let daughter =
            |daughter: &Daughter| Daughter { schemata: permuted(&daughter.explicit().schemata), ..*daughter };
        let entry = |entry: &Entry| Entry { schemata: permuted(&entry.schemata), ..*entry };
        Grammar {
            rules: self
                .rules
                .iter()
                .rev()
                .map(|(mother, right)| (*mother, right.map(&daughter, |_| {})))
                .collect(),
            entries: self.entries.iter().rev().map(entry).collect(),
            ..self.clone()
        }
    }

    /// The same with the entries of `other`, for a word that no sentence has. Those whose forms have
    /// arguments are left out, since they can make an attribute governable.
    pub fn with_unused_entries(&self, other: &Grammar) -> Grammar {
        let governs = |designator: &&Designator| matches!(&designator.base, Base::Form(form) if !(form.thematic.is_empty() && form.nonthematic.is_empty()));
        let harmless = other.entries.iter().filter(|entry| !designators(&entry.schemata).iter().any(governs));
        let unused = harmless.zip(self.entries.iter().cycle()).map(|(entry, own)| Entry {
            word: "unused",
            category: own.category,
            schemata: entry.schemata.clone(),
        });
        Grammar { entries: unused.chain(self.entries.iter().cloned()).collect(), ..self.clone() }
    }
}
