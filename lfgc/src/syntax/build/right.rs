//! Right sides. From loosest to tightest: `&` and `-`, ignore, sequence, shuffle and precedence, `~`, repetition.

use super::{Builder, Built, Pair, Rule, take, take_if};
use crate::diagnostic::{Problem, Span};
use crate::limits::passed;
use crate::syntax::ast::{Connective, Right, RightKind};

impl Builder<'_> {
    pub fn as_right(&mut self) -> Built<Right> {
        self.parse(Rule::as_right, |this, mut parts| this.right(take(&mut parts)))
    }

    pub(super) fn right(&mut self, pair: Pair<'_>) -> Built<Right> {
        let (outer, mut parts) = (self.depth, pair.into_inner());
        // The left operand of the last `&` or `-`, and what follows it.
        let (mut left, mut last) = (None, self.sequence(take(&mut parts))?);
        while let Some(operator) = parts.next() {
            self.deeper(self.span(&operator))?;
            let next = self.sequence(take(&mut parts))?;
            (left, last) = match operator.as_rule() {
                Rule::intersect => (Some((close(left, last), Connective::Intersection)), next),
                Rule::difference => (Some((close(left, last), Connective::Difference)), next),
                _ => (left, binary(Connective::Ignore, last, next)),
            };
        }
        self.depth = outer;
        Ok(close(left, last))
    }

    fn sequence(&mut self, pair: Pair<'_>) -> Built<Right> {
        let (mut items, mut parts) = (Vec::new(), pair.into_inner());
        while let Some(item) = parts.next() {
            let mut item = self.item(item)?;
            if take_if(&mut parts, Rule::before).is_some() {
                item = binary(Connective::Before, item, self.item(take(&mut parts))?);
            } else if take_if(&mut parts, Rule::after).is_some() {
                item = binary(Connective::Before, self.item(take(&mut parts))?, item);
            }
            let mut shuffled = vec![item];
            while take_if(&mut parts, Rule::shuffle).is_some() {
                shuffled.push(self.item(take(&mut parts))?);
            }
            items.push(list(RightKind::Shuffle, shuffled));
        }
        Ok(list(RightKind::Sequence, items))
    }

    fn item(&mut self, pair: Pair<'_>) -> Built<Right> {
        let (outer, mut span, mut parts) = (self.depth, self.span(&pair), pair.into_inner());
        let complements = std::iter::from_fn(|| take_if(&mut parts, Rule::not)).count();
        let daughter = take(&mut parts);
        for _ in 0..complements + parts.clone().filter(|part| part.as_rule() != Rule::annotation).count() {
            self.deeper(span)?;
        }
        let mut right = self.daughter(daughter)?;
        span.end = right.span.end;
        for part in parts {
            span = span.through(self.span(&part));
            let operand = Box::new(right);
            let kind = match part.as_rule() {
                Rule::star => RightKind::Repeat(operand, 0, None),
                Rule::plus => RightKind::Repeat(operand, 1, None),
                Rule::copies => self.copies(operand, part)?,
                _ => RightKind::Annotated(operand, self.schemata(part)?),
            };
            right = Right { kind, span };
        }
        self.depth = outer;
        Ok((0..complements)
            .fold(right, |right, _| Right { kind: RightKind::Complement(Box::new(right)), span }))
    }

    fn copies(&mut self, operand: Box<Right>, pair: Pair<'_>) -> Built<RightKind> {
        let (span, limit) = (self.span(&pair), self.limits.repetition);
        let count = |number: Pair<'_>| {
            let count = number.as_str().parse::<u32>().ok().filter(|&count| u64::from(count) <= limit);
            count.ok_or_else(|| Problem::error(span, passed("this count", "repetition", limit)))
        };
        let mut numbers = pair.into_inner();
        let least = count(take(&mut numbers))?;
        let most = match numbers.next() {
            None => Some(least),
            Some(star) if star.as_rule() == Rule::star => None,
            Some(number) => Some(count(number)?),
        };
        if most.is_some_and(|most| most < least) {
            return Err(Problem::error(span, "the smaller count comes first, as in `A#0#2`"));
        }
        Ok(RightKind::Repeat(operand, least, most))
    }

    fn daughter(&mut self, pair: Pair<'_>) -> Built<Right> {
        let span = self.span(&pair);
        let kind = match pair.as_rule() {
            Rule::category => RightKind::Category(self.category(pair)),
            Rule::bounding if self.xle => RightKind::Category(self.category(take(&mut pair.into_inner()))),
            Rule::bounding => RightKind::Bounding(self.category(take(&mut pair.into_inner()))),
            Rule::string => match self.name(&pair) {
                name if self.names.get(name).trim().is_empty() => {
                    return Err(Problem::error(
                        span,
                        "a literal cannot be empty; the empty string is written `e`",
                    ));
                }
                name => RightKind::Literal(name),
            },
            Rule::any => RightKind::Any(None),
            Rule::except => RightKind::Any(Some(self.category(take(&mut pair.into_inner())))),
            Rule::call => RightKind::Call(self.call(pair)),
            Rule::optional => RightKind::Repeat(Box::new(self.branch(pair, span)?), 0, Some(1)),
            Rule::union => {
                let branches = pair.into_inner().map(|branch| self.branch(branch, span));
                RightKind::Union(branches.collect::<Built<_>>()?)
            }
            _ => return self.branch(pair, span),
        };
        Ok(Right { kind, span })
    }

    fn branch(&mut self, pair: Pair<'_>, span: Span) -> Built<Right> {
        let empty = Right { kind: RightKind::Sequence(Vec::new()), span };
        pair.into_inner().next().map_or(Ok(empty), |right| self.right(right))
    }
}

fn binary(connective: Connective, left: Right, right: Right) -> Right {
    let span = left.span.min(right.span).through(left.span.max(right.span));
    Right { kind: RightKind::Binary(connective, Box::new(left), Box::new(right)), span }
}

fn close(left: Option<(Right, Connective)>, right: Right) -> Right {
    match left {
        Some((left, connective)) => binary(connective, left, right),
        None => right,
    }
}

/// One or more operands, joined only if there are several.
fn list(join: fn(Vec<Right>) -> RightKind, mut items: Vec<Right>) -> Right {
    let span = items[0].span.through(items[items.len() - 1].span);
    if items.len() == 1 { items.remove(0) } else { Right { kind: join(items), span } }
}
