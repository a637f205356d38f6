//! A grammar in the native notation.

use super::grammar::*;
use std::fmt::{Display, Formatter, Result};

fn joined<T: Display>(items: impl IntoIterator<Item = T>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}

impl Display for Grammar {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        writeln!(f, "start {START}.")?;
        if self.is_textbook {
            writeln!(f, "conventions textbook.")?;
        }
        if !self.discourse.is_empty() {
            writeln!(f, "discourse {}.", self.discourse.join(" "))?;
        }
        if self.annotations().flatten().any(|schema| schema.to_string().contains("GF")) {
            writeln!(f, "GF ≡ {{SUBJ | OBJ | COMP}}.")?;
        }
        if self.crossing > 0 {
            writeln!(f, "crossing {}.", self.crossing)?;
        }
        if let Some(governable) = &self.governable {
            writeln!(f, "governable {}.", governable.join(" "))?;
        }
        if !self.nondistributives.is_empty() {
            writeln!(f, "nondistributives {}.", self.nondistributives.join(" "))?;
        }
        if !self.ranking.is_empty() {
            writeln!(f, "ranking {}.", joined(&self.ranking, " "))?;
        }
        for (category, right) in &self.rules {
            let right = match right {
                Right::Sequence(parts) if !parts.is_empty() => joined(parts, " "),
                _ => right.to_string(),
            };
            writeln!(f, "{category} → {}.", right.trim_end_matches(';'))?;
        }
        for Entry { word, category, schemata } in &self.entries {
            let comma = if schemata.is_empty() { "" } else { ", " };
            writeln!(f, "{word}: {category}{comma}{}.", joined(schemata, " "))?;
        }
        Ok(())
    }
}

impl Display for Rank {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Rank::Dispreferred(marks) if marks.len() == 1 => f.write_str(marks[0]),
            Rank::Dispreferred(marks) => write!(f, "({})", marks.join(" ")),
            Rank::Preferred(mark) => write!(f, "+{mark}"),
            Rank::Ungrammatical(mark) => write!(f, "*{mark}"),
            Rank::Neutral => f.write_str("NEUTRAL"),
            Rank::NoGood => f.write_str("NOGOOD"),
            Rank::StopPoint => f.write_str("STOPPOINT"),
        }
    }
}

impl Daughter {
    fn write(&self, f: &mut Formatter<'_>, repetition: &str) -> Result {
        match self.symbol {
            Symbol::Category(name) if self.bounding => write!(f, "[[{name}]]{repetition}")?,
            Symbol::Category(name) => write!(f, "{name}{repetition}")?,
            Symbol::Literal(word) => write!(f, "\"{word}\"{repetition}")?,
            Symbol::Empty => write!(f, "e{repetition}")?,
        }
        if self.schemata.is_empty() { Ok(()) } else { write!(f, ": {};", joined(&self.schemata, " ")) }
    }
}

impl Display for Right {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Right::Daughter(daughter) => daughter.write(f, ""),
            Right::Sequence(parts) if parts.is_empty() => f.write_str("e"),
            Right::Sequence(parts) => write!(f, "[ {} ]", joined(parts, " ")),
            Right::Union(parts) => write!(f, "{{ {} }}", joined(parts, " | ")),
            Right::Repeat(inner, 0, Some(1)) => write!(f, "( {inner} )"),
            Right::Repeat(inner, least, most) => {
                let mark = match (least, most) {
                    (0, None) => "*".to_owned(),
                    (_, None) => "+".to_owned(),
                    (_, Some(most)) if least == most => format!("#{most}"),
                    (_, Some(most)) => format!("#{least}#{most}"),
                };
                match &**inner {
                    Right::Daughter(daughter) => daughter.write(f, &mark),
                    _ => write!(f, "[ {inner} ]{mark}"),
                }
            }
        }
    }
}

impl Display for Schema {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Schema::Relation(left, Relation::Define, right) => write!(f, "{left}={right}"),
            Schema::Relation(left, Relation::Member, right) => write!(f, "{left}∈{right}"),
            Schema::Relation(left, Relation::Constrain, right) => write!(f, "{left}=c {right}"),
            Schema::Relation(left, Relation::Weak, right) => write!(f, "{left}=w {right}"),
            Schema::Relation(left, Relation::Subsume, right) => write!(f, "{left} << {right}"),
            Schema::Relation(left, Relation::Subset, right) => write!(f, "{left} ⊆ {right}"),
            Schema::Relation(left, Relation::Precede, right) => write!(f, "{left} <f {right}"),
            Schema::Conditional(test, then) => write!(f, "[ {test} ] ⇒ [ {then} ]"),
            Schema::Restriction(sides) => {
                let side =
                    |(whole, without): &(Designator, Vec<Name>)| format!("{whole}\\{}", without.join("\\"));
                f.write_str(&joined(sides.iter().map(side), "="))
            }
            Schema::Mark(mark) => write!(f, "{mark} ∈ o::*"),
            Schema::Exists(designator) => designator.fmt(f),
            Schema::Not(inner) => match &inner[..] {
                [Schema::Relation(left, Relation::Define, right)] => write!(f, "{left}≠{right}"),
                [only] => write!(f, "¬{only}"),
                _ => write!(f, "¬[ {} ]", joined(inner, " ")),
            },
            Schema::Or(disjuncts) => {
                if let ([only @ Schema::Relation(..)], []) = (&disjuncts[0][..], &disjuncts[1][..]) {
                    return write!(f, "( {only} )");
                }
                let written = disjuncts.iter().filter(|disjunct| !disjunct.is_empty());
                write!(f, "{{ {} }}", joined(written.map(|disjunct| joined(disjunct, " ")), " | "))
            }
            Schema::Link(None) => f.write_str("⇑=⇓"),
            Schema::Link(Some(root)) => write!(f, "⇑=⇓[in {root}]"),
        }
    }
}

impl Display for Designator {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match &self.path[..] {
            [] => self.base.fmt(f),
            path => write!(f, "({} {})", self.base, joined(path, " ")),
        }
    }
}

impl Display for Base {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Base::Up => f.write_str("↑"),
            Base::Down => f.write_str("↓"),
            Base::Local(name) => write!(f, "%{name}"),
            Base::Atom(name) => f.write_str(name),
            Base::Instance(name) => write!(f, "{name}_"),
            Base::Atoms(names) => write!(f, "{{{}}}", names.join(", ")),
            Base::Outer(path, inner) => write!(f, "({} {inner})", joined(path, " ")),
            Base::Owner => f.write_str("<-"),
            Base::Value => f.write_str("->"),
            Base::Form(Form { name, thematic, nonthematic })
                if thematic.is_empty() && nonthematic.is_empty() =>
            {
                write!(f, "'{name}'")
            }
            Base::Form(Form { name, thematic, nonthematic }) => {
                write!(f, "'{name}<{}>{}'", joined(thematic, ""), joined(nonthematic, ""))
            }
            Base::Controller(subscript, None) => write!(f, "⇓[{subscript}]"),
            Base::Controller(subscript, Some(root)) => write!(f, "⇓[{subscript} in {root}]"),
            Base::Controllee(subscript) => write!(f, "⇑[{subscript}]"),
        }
    }
}

impl Display for Step {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let repetition = match self {
            Step::Attribute(name) => return f.write_str(name),
            Step::Named(designator) => return designator.fmt(f),
            Step::Either(_) => "",
            Step::Star(_) => "*",
            Step::Plus(_) => "+",
        };
        match self.arcs() {
            [arc] if arc.off_path.is_empty() || repetition.is_empty() => write!(f, "{arc}{repetition}"),
            [arc] => write!(f, "[{arc}]{repetition}"),
            arcs => match &joined(arcs, " | ")[..] {
                "SUBJ | OBJ | COMP" => write!(f, "GF{repetition}"),
                "SUBJ | COMP" => write!(f, "[GF − OBJ]{repetition}"),
                choices => write!(f, "{{{choices}}}{repetition}"),
            },
        }
    }
}

impl Display for Arc {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match &self.off_path[..] {
            [] => f.write_str(self.attribute),
            schemata => write!(f, "{}: {};", self.attribute, joined(schemata, " ")),
        }
    }
}
