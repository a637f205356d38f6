//! Under the textbook conventions, a right side loses its string of no daughters.

use super::expander::{Expander, Scope};
use super::right::is_nothing;
use crate::diagnostic::Span;
use crate::expanded::{Grammar, Name, Right, Rule};
use crate::visit;

impl Expander<'_, '_> {
    pub fn add_rule(&mut self, category: Name, right: Right, span: Span, grammar: &mut Grammar) {
        let filled = self.textbook.is_some().then(|| self.filled(&right, span)).flatten();
        grammar.rules.push(Rule { category, right: filled.unwrap_or(right), span });
    }

    /// The strings that have a daughter, be it `e`; or `None` if that is all of them.
    fn filled(&mut self, right: &Right, span: Span) -> Option<Right> {
        let mut filled = |part: &Right| lfg_runtime::deep(|| self.filled(part, span));
        Some(match right {
            Right::Daughter(_) => return None,
            Right::Sequence(parts) | Right::Shuffle(parts) => {
                let firsts: Vec<Right> = parts.iter().map(filled).collect::<Option<_>>()?;
                let mut size = 0;
                visit::daughters(right, &mut |daughter| size += 1 + visit::size(&daughter.schemata));
                self.spend(parts.len() * size, span, &Scope::TOP)?;
                let join = if matches!(right, Right::Sequence(_)) { Right::Sequence } else { Right::Shuffle };
                let from = |(index, first): (usize, Right)| match &parts[index + 1..] {
                    rest if rest.is_empty() || is_nothing(&first) => first,
                    rest => join([first].into_iter().chain(rest.iter().cloned()).collect()),
                };
                union(firsts.into_iter().enumerate().map(from))
            }
            Right::Union(parts) => {
                let all: Vec<_> = parts.iter().map(filled).collect();
                all.iter().any(Option::is_some).then_some(())?;
                union(all.into_iter().zip(parts).map(|(filled, part)| filled.unwrap_or_else(|| part.clone())))
            }
            Right::Repeat(_, _, Some(0)) => union([]),
            Right::Repeat(inner, 0, None) => Right::Repeat(inner.clone(), 1, None),
            Right::Repeat(_, _, None) => return None,
            &Right::Repeat(ref inner, least, Some(most)) => {
                let copy = filled(inner).or_else(|| (least == 0).then(|| (**inner).clone()))?;
                if most == 1 { copy } else { Right::Repeat(Box::new(copy), 1, Some(most)) }
            }
            Right::Ignore(kept, inserted) => union([
                Right::Ignore(Box::new(filled(kept)?), inserted.clone()),
                Right::Repeat(inserted.clone(), 1, None),
            ]),
            Right::Intersection(one, other) => {
                let one = filled(one).filter(|_| filled(other).is_some())?;
                Right::Intersection(Box::new(one), other.clone())
            }
            Right::Difference(one, other) => Right::Difference(Box::new(filled(one)?), other.clone()),
        })
    }
}

fn union(branches: impl IntoIterator<Item = Right>) -> Right {
    let mut branches: Vec<Right> = branches.into_iter().filter(|branch| !is_nothing(branch)).collect();
    if branches.len() == 1 { branches.remove(0) } else { Right::Union(branches) }
}
