//! Schemata, and the designators and paths in them.

use super::{Builder, Built, Pair, Pairs, Rule, is_plain, take, take_if};
use crate::diagnostic::Problem;
use crate::expanded::Relation;
use crate::syntax::ast::{Anchor, Form, Schema, SchemaKind, Term, TermKind};
use crate::syntax::{errors, spelling};
use crate::textbook;

impl Builder<'_> {
    pub fn as_schemata(&mut self) -> Built<Vec<Schema>> {
        self.parse(Rule::as_schemata, |this, mut parts| this.schemata(take(&mut parts)))
    }

    pub fn as_value(&mut self) -> Built<Term> {
        self.parse(Rule::as_value, |this, mut parts| this.term(take(&mut parts)))
    }

    pub fn as_path(&mut self) -> Built<Vec<Term>> {
        self.parse(Rule::as_path, |this, mut parts| this.steps(take(&mut parts)))
    }

    pub(super) fn schemata(&mut self, pair: Pair<'_>) -> Built<Vec<Schema>> {
        let (mut schemata, mut parts) = (Vec::new(), pair.into_inner());
        take_if(&mut parts, Rule::colon);
        while let Some(first) = parts.next().filter(|part| part.as_rule() == Rule::schema) {
            schemata.push(self.conjunct(first, &mut parts, false)?);
        }
        Ok(schemata)
    }

    /// A schema, and what it implies if `⇒` comes next.
    fn conjunct(&mut self, first: Pair<'_>, parts: &mut Pairs<'_>, is_operand: bool) -> Built<Schema> {
        let Some(sign) = take_if(parts, Rule::implies) else { return self.schema(first, is_operand) };
        let outer = self.depth;
        self.native(&sign)?;
        self.deeper(self.span(&sign))?;
        let condition = self.schema(first, true)?;
        let consequence = lfg_runtime::deep(|| self.conjunct(take(parts), parts, true))?;
        self.depth = outer;
        let span = condition.span.through(consequence.span);
        Ok(Schema { kind: SchemaKind::Conditional(Box::new([condition, consequence])), span })
    }

    /// Parentheses only group the operand of `¬` or `⇒`, and elsewhere make schemata optional.
    fn schema(&mut self, pair: Pair<'_>, is_operand: bool) -> Built<Schema> {
        let (outer, span, mut parts) = (self.depth, self.span(&pair), pair.into_inner());
        let mut negations = 0;
        while take_if(&mut parts, Rule::not).is_some() {
            self.deeper(span)?;
            negations += 1;
        }
        let first = take(&mut parts);
        let kind = match first.as_rule() {
            Rule::disjunction => {
                let mut branches =
                    first.into_inner().map(|branch| self.schemata(branch)).collect::<Built<Vec<_>>>()?;
                if branches.len() == 1 {
                    branches.push(Vec::new());
                }
                SchemaKind::Or(branches)
            }
            Rule::group => SchemaKind::Group(self.schemata(take(&mut first.into_inner()))?),
            Rule::enclosed if is_operand || negations > 0 => SchemaKind::Group(self.enclosed(first)?),
            Rule::enclosed => SchemaKind::Or(vec![self.enclosed(first)?, Vec::new()]),
            Rule::call => SchemaKind::Call(self.call(first)),
            Rule::premise if self.xle => SchemaKind::Group(self.premise(first)),
            Rule::premise => {
                return Err(Problem::error(span, "a Glue premise can stand only in an XLE file"));
            }
            Rule::link => SchemaKind::Link(first.into_inner().nth(1).map(|root| self.category(root))),
            _ => {
                let (kind, negated) = self.relation(first, parts)?;
                negations += usize::from(negated);
                kind
            }
        };
        self.depth = outer;
        let negate = |schema, _| Schema { kind: SchemaKind::Not(Box::new(schema)), span };
        Ok((0..negations).fold(Schema { kind, span }, negate))
    }

    fn enclosed(&mut self, pair: Pair<'_>) -> Built<Vec<Schema>> {
        self.native(&pair)?;
        let schemata = self.schemata(take(&mut pair.into_inner()))?;
        if let Some(Schema { kind: SchemaKind::Exists(Term { kind: TermKind::Anchor(_), .. }), span }) =
            schemata.first()
        {
            let message =
                "a designator holds only attributes, and closes before the sign, as in `(↑ NUM)=SG`";
            return Err(Problem::error(*span, message));
        }
        Ok(schemata)
    }

    /// A relation or a lone designator, and whether the operator negates it.
    fn relation(&mut self, left: Pair<'_>, mut parts: Pairs<'_>) -> Built<(SchemaKind, bool)> {
        let left = self.term(left)?;
        let Some(sign) = parts.next() else {
            if let (TermKind::Symbol(name) | TermKind::Quoted(name), Some(parameters)) =
                (&left.kind, &self.parameters)
                && !parameters.contains(name)
                && !matches!(self.names.get(*name), "TRUE" | "FALSE")
            {
                return Err(Problem::error(
                    left.span,
                    errors::stray_name(self.names.get(*name), self.in_rule),
                ));
            }
            return Ok((SchemaKind::Exists(left), false));
        };
        let (operator, right) = (sign.as_rule(), self.term(take(&mut parts))?);
        if matches!(operator, Rule::subset | Rule::superset | Rule::f_precedes | Rule::f_follows) {
            self.native(&sign)?;
        }
        let relation = match operator {
            Rule::subset => return Ok((SchemaKind::Subset(left, right), false)),
            Rule::superset => return Ok((SchemaKind::Subset(right, left), false)),
            Rule::f_precedes => return Ok((SchemaKind::FPrecedes(left, right), false)),
            Rule::f_follows => return Ok((SchemaKind::FPrecedes(right, left), false)),
            Rule::rewrite => return Ok((SchemaKind::Rewrite(left, right), false)),
            Rule::constrain => Relation::Constrain,
            Rule::weak => Relation::Weak,
            Rule::member | Rule::not_member => Relation::Member,
            Rule::is_member => Relation::IsMember,
            Rule::subsumes | Rule::subsumed => Relation::Subsumes,
            Rule::precedes | Rule::follows | Rule::not_precedes | Rule::not_follows => Relation::Precedes,
            Rule::scopes | Rule::scoped => Relation::Scopes,
            _ => Relation::Define,
        };
        let swapped = matches!(operator, Rule::subsumed | Rule::follows | Rule::not_follows | Rule::scoped);
        let negated =
            matches!(operator, Rule::unequal | Rule::not_member | Rule::not_precedes | Rule::not_follows);
        let (left, right) = if swapped { (right, left) } else { (left, right) };
        Ok((SchemaKind::Relation(relation, left, right), negated))
    }

    fn terms(&mut self, pair: Pair<'_>) -> Built<Vec<Term>> {
        pair.into_inner().map(|part| self.term(part)).collect()
    }

    /// The steps of a path. A minus sign is read as a name, alone or as the start of one such as `-SUBJ`.
    fn steps(&mut self, pair: Pair<'_>) -> Built<Vec<Term>> {
        let (outer, mut written) = (self.depth, self.terms(pair)?);
        let signed = |this: &Self, term: &Term| match term.kind {
            TermKind::Symbol(name) if !this.xle => this.names.get(name).strip_prefix('-').map(str::to_owned),
            _ => None,
        };
        if !written.iter().any(|term| signed(self, term).is_some()) {
            return Ok(written);
        }
        let (mut steps, mut written) = (Vec::<Term>::new(), written.drain(..));
        while let Some(term) = written.next() {
            let has_operand = steps.last().is_some_and(|last| !matches!(last.kind, TermKind::Anchor(_)));
            let excluded = match signed(self, &term).filter(|_| has_operand) {
                Some(name) if name.is_empty() => written.next(),
                Some(name) if textbook::is_function(&name) => {
                    Some(Term { kind: TermKind::Symbol(self.names.intern(&name)), span: term.span })
                }
                _ => None,
            };
            match excluded.and_then(|excluded| Some([steps.pop()?, excluded])) {
                Some(operands) => {
                    self.deeper(term.span)?;
                    let span = operands[0].span.through(operands[1].span);
                    steps.push(Term { kind: TermKind::Difference(Box::new(operands)), span });
                }
                None => steps.push(term),
            }
        }
        self.depth = outer;
        Ok(steps)
    }

    /// `(↑ SUBJ)σ` is read as `((↑ SUBJ)σ)`, like the start of a longer path.
    fn structure(&mut self, pair: Pair<'_>) -> Built<Term> {
        let (span, mut parts) = (self.span(&pair), pair.into_inner());
        let structure = self.term(take(&mut parts))?;
        let Some(subscript) = parts.next() else { return Ok(structure) };
        if !self.has_subscripts {
            self.native(&subscript)?;
            let message = format!("a subscript is a projection only under {}", textbook::STATEMENT);
            return Err(Problem::error(self.span(&subscript), message));
        }
        Ok(Term { kind: TermKind::Parentheses(vec![structure, self.term(subscript)?]), span })
    }

    fn term(&mut self, pair: Pair<'_>) -> Built<Term> {
        let span = self.span(&pair);
        let kind = match pair.as_rule() {
            Rule::term | Rule::step => return self.decorated(pair),
            Rule::structure => return self.structure(pair),
            Rule::up => TermKind::Anchor(Anchor::Up),
            Rule::down => TermKind::Anchor(Anchor::Down),
            Rule::source => TermKind::Anchor(Anchor::PathSource),
            Rule::target => TermKind::Anchor(Anchor::PathTarget),
            Rule::node => TermKind::Anchor(match pair.as_str() {
                "M*" => Anchor::Mother,
                "LS*" => Anchor::LeftSister,
                "RS*" => Anchor::RightSister,
                _ => Anchor::Node,
            }),
            Rule::local => TermKind::Local(self.name(&pair)),
            Rule::string => TermKind::Quoted(self.name(&pair)),
            Rule::null => TermKind::Symbol(self.names.intern("NULL")),
            Rule::any_member => TermKind::Member,
            Rule::call => TermKind::Call(self.call(pair)),
            Rule::set => TermKind::Set(self.terms(pair)?),
            Rule::parentheses => TermKind::Parentheses(self.steps(pair)?),
            Rule::step_union | Rule::step_group => {
                TermKind::Union(pair.into_inner().map(|path| self.steps(path)).collect::<Built<_>>()?)
            }
            Rule::category => match self.category(pair) {
                simple if simple.parameters.is_empty() => TermKind::Symbol(simple.name),
                complex => TermKind::Category(Box::new(complex)),
            },
            Rule::controllee => TermKind::Controllee(Box::new(self.term(take(&mut pair.into_inner()))?)),
            Rule::controller => {
                let mut parts = pair.into_inner();
                let subscript = Box::new(self.term(take(&mut parts))?);
                TermKind::Controller(subscript, parts.nth(1).map(|root| Box::new(self.category(root))))
            }
            Rule::form => {
                let mut parts = pair.into_inner();
                let name = self.term(take(&mut parts))?;
                let thematic =
                    take_if(&mut parts, Rule::thematic).map_or(Ok(Vec::new()), |list| self.terms(list))?;
                TermKind::Form(Box::new(Form { name, thematic, nonthematic: self.terms(take(&mut parts))? }))
            }
            Rule::form_name => {
                let text = pair.as_str().trim_matches(spelling::is_blank);
                let name = self.names.intern(&spelling::name(text));
                let is_local = text.len() > 1 && text.strip_prefix('%').is_some_and(is_plain);
                if is_local { TermKind::Local(name) } else { TermKind::Symbol(name) }
            }
            _ => TermKind::Symbol(self.name(&pair)),
        };
        Ok(Term { kind, span })
    }

    /// A term with the projections before it and the restrictions, repetitions and constraints after it.
    fn decorated(&mut self, pair: Pair<'_>) -> Built<Term> {
        let (outer, span, mut parts) = (self.depth, self.span(&pair), pair.into_inner());
        for _ in 1..parts.len() {
            self.deeper(span)?;
        }
        let mut projections = Vec::new();
        while parts.len() > 1
            && let Some(projection) = take_if(&mut parts, Rule::projection)
        {
            projections.push(self.name(&projection));
        }
        let mut term = self.term(take(&mut parts))?;
        for name in projections.into_iter().rev() {
            term = Term { kind: TermKind::Projection(name, Box::new(term)), span };
        }
        for part in parts {
            let operand = Box::new(term);
            let kind = match part.as_rule() {
                Rule::restriction => TermKind::Restriction(operand, self.name(&take(&mut part.into_inner()))),
                Rule::star => TermKind::Star(operand),
                Rule::plus => TermKind::Plus(operand),
                _ => {
                    let mut parts = part.into_inner();
                    take(&mut parts);
                    TermKind::OffPath(operand, self.schemata(take(&mut parts))?)
                }
            };
            term = Term { kind, span };
        }
        self.depth = outer;
        Ok(term)
    }
}
