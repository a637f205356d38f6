//! Turns each part of the logic into goals.

use super::goal::{Aggregate, Block, Goal, Query, Shown};
use super::simplifier::{Result, Simplifier, either, row};
use super::{dates, typing};
use crate::database::Origin;
use crate::domain::{self, Definition, Domain, Sort};
use crate::logic::{Formula, Function, Logic, Quantifier, Relation, Term, Var};
use crate::{Refusal, Value};

pub(crate) fn simplify(logic: &mut Logic, domain: &Domain) -> Result<Vec<Query>> {
    let mut queries = Vec::new();
    for sorts in typing::typings(logic, domain)? {
        let dated = dates::bound(&mut logic.formula, &sorts, domain)?;
        let (mut simplifier, mut block) = (Simplifier { domain, sorts, open: Vec::new() }, Block::default());
        simplifier.goals(dated.as_ref().unwrap_or(&logic.formula), &mut block)?;
        if block.is_false() && !logic.columns.is_empty() {
            continue;
        }
        let mut keys: Vec<Term> = logic.columns.iter().copied().map(Term::Var).collect();
        simplifier.finish(&mut block, &mut keys)?;
        let shown =
            logic.columns.iter().zip(&keys).map(|(&column, key)| simplifier.shown(column, key, &mut block));
        let shown = shown.collect();
        queries.push(Query { block, sorts: simplifier.sorts, keys, shown });
    }
    if queries.is_empty() {
        Err(Refusal::because("nothing can have all the types that the question gives it"))
    } else {
        Ok(queries)
    }
}

impl Simplifier<'_> {
    /// Adds the goals of `formula` to `block`.
    fn goals(&mut self, formula: &Formula, block: &mut Block) -> Result<()> {
        lfg_runtime::deep(|| {
            match formula {
                Formula::And(parts) => parts.iter().try_for_each(|part| self.goals(part, block))?,
                Formula::Or(parts) => {
                    let branches: Vec<Block> =
                        parts.iter().map(|part| self.block(None, &[part], &mut [])).collect::<Result<_>>()?;
                    either(self.factor(&branches).map_or(branches, |one| vec![one]), block);
                }
                Formula::Not(body) => negate(self.block(None, &[body], &mut [])?, block),
                Formula::Predicate(name, terms) => {
                    terms.iter().filter_map(Term::var).try_for_each(|var| self.check_open(var))?;
                    let mut found = typing::definitions(self.domain, name, terms, &self.sorts)?;
                    // Several types may share one table.
                    found.dedup_by_key(|definition| &definition.links);
                    either(found.iter().map(|definition| self.defined(definition, terms)).collect(), block);
                }
                Formula::Named(var, name) => self.named(*var, name, block)?,
                Formula::Compare(relation, a, b) => {
                    [a, b].into_iter().filter_map(Term::var).try_for_each(|var| self.check_open(var))?;
                    block.goals.push(match (a, b) {
                        (Term::Var(a), Term::Var(b)) if !self.sorts[*a].meets(&self.sorts[*b]) => {
                            Goal::Or(Vec::new())
                        }
                        _ => Goal::Compare(*relation, a.clone(), b.clone()),
                    });
                }
                Formula::Quantified(quantifier, var, restriction, scope) => {
                    self.open.push(*var);
                    self.quantified(quantifier, *var, restriction, scope, block)?;
                    self.open.pop();
                }
                Formula::Aggregate { function, of, per, body, result } => {
                    self.check_open(*result)?;
                    let (depth, own) = (self.open.len(), [*of].into_iter().chain(*per));
                    self.open.extend(own.clone());
                    let mut terms: Vec<Term> = own.clone().map(Term::Var).collect();
                    let body = self.block(own, &[body], &mut terms)?;
                    self.open.truncate(depth);
                    let (of, per, result) = (terms.remove(0), terms.pop(), Term::Var(*result));
                    block.goals.push(Goal::Aggregate(Box::new(Aggregate {
                        function: *function,
                        of,
                        per,
                        body,
                        result,
                        may_be_empty: false,
                    })));
                }
            }
            Ok(())
        })
    }

    fn quantified(
        &mut self,
        quantifier: &Quantifier,
        var: Var,
        restriction: &Formula,
        scope: &Formula,
        block: &mut Block,
    ) -> Result<()> {
        let both = [restriction, scope];
        match quantifier {
            Quantifier::Exists
            | Quantifier::Definite
            | Quantifier::Any
            | Quantifier::Wh
            | Quantifier::Index => {
                block.locals.push(var);
                both.into_iter().try_for_each(|part| self.goals(part, block))?;
            }
            Quantifier::None => negate(self.block([var], &both, &mut [])?, block),
            Quantifier::All | Quantifier::Each => {
                let mut exception = Block { locals: vec![var], goals: Vec::new() };
                self.goals(restriction, &mut exception)?;
                negate(self.block(None, &[scope], &mut [])?, &mut exception);
                self.finish(&mut exception, &mut [])?;
                negate(exception, block);
            }
            Quantifier::Cardinal(tests) => {
                let passes = |count: f64| {
                    tests.iter().all(|(relation, n)| relation.holds(count, n.as_number().unwrap_or(f64::NAN)))
                };
                if matches!(tests[..], [(Relation::AtLeast | Relation::Greater, _)])
                    && passes(1.0)
                    && !passes(0.0)
                {
                    return self.quantified(&Quantifier::Exists, var, restriction, scope, block);
                }
                let count = self.local(Sort::quantity(), block);
                self.count(var, &both, count, passes(0.0), block)?;
                block.goals.extend(
                    tests.iter().map(|(relation, n)| {
                        Goal::Compare(*relation, Term::Var(count), Term::Value(n.clone()))
                    }),
                );
            }
            Quantifier::Count(count) => {
                self.check_open(*count)?;
                self.count(var, &both, *count, true, block)?;
            }
            Quantifier::Percentage(percentage) => {
                let (part, whole) =
                    (self.local(Sort::quantity(), block), self.local(Sort::quantity(), block));
                self.count(var, &both, part, true, block)?;
                self.count(var, &both[..1], whole, false, block)?;
                block.goals.push(Goal::Percentage([*percentage, part, whole].map(Term::Var)));
            }
        }
        Ok(())
    }

    fn count(
        &mut self,
        var: Var,
        parts: &[&Formula],
        result: Var,
        may_be_empty: bool,
        block: &mut Block,
    ) -> Result<()> {
        let mut terms = [Term::Var(var)];
        let body = self.block([var], parts, &mut terms)?;
        let ([of], result) = (terms, Term::Var(result));
        block.goals.push(Goal::Aggregate(Box::new(Aggregate {
            function: Function::Count,
            of,
            per: None,
            body,
            result,
            may_be_empty,
        })));
        Ok(())
    }

    fn defined(&mut self, definition: &Definition, terms: &[Term]) -> Block {
        let Some(addends) = definition.addends else { return self.chain(&definition.links, terms) };
        let mut own = Block::default();
        let [of, per] = [Sort::quantity(), Sort::default()].map(|sort| Term::Var(self.local(sort, &mut own)));
        let mut body = self.chain(&definition.links, &[terms[0].clone(), of.clone()]);
        body.locals.append(&mut own.locals);
        if let Some(Goal::Row(last)) = body.goals.last_mut() {
            last.cells.push((addends, per.clone()));
        }
        let (function, result) = (Function::Sum, terms[1].clone());
        let sum = Aggregate { function, of, per: Some(per), body, result, may_be_empty: false };
        Block { locals: Vec::new(), goals: vec![Goal::Aggregate(Box::new(sum))] }
    }

    /// The rows that lead from the first term to the last. Unlike those of a view, they can be merged.
    fn chain(&mut self, links: &[domain::Relation], terms: &[Term]) -> Block {
        let (mut block, mut terms) = (Block::default(), terms.to_vec());
        for (link, is_last) in links.iter().zip((1..).map(|count| count == links.len())) {
            let mut own = terms.clone();
            if !is_last {
                let next = Term::Var(self.local(Sort::default(), &mut block));
                (own[1], terms[0]) = (next.clone(), next);
            }
            block.goals.extend(row(link, &own).goals);
        }
        block
    }

    fn named(&mut self, var: Var, name: &Value, block: &mut Block) -> Result<()> {
        let sort = &self.sorts[var];
        let kind = self
            .domain
            .kind(sort)
            .ok_or_else(|| Refusal::because(format!("the description gives {sort} no names")))?;
        let spelt = match name {
            Value::Text(name) => Value::Text(self.domain.spellings.of(name, sort).to_owned()),
            number => number.clone(),
        };
        let terms = [Term::Var(var), Term::Value(spelt)];
        let mut ways: Vec<Block> = kind
            .names
            .iter()
            .filter(|names| names.columns.len() == 2)
            .map(|names| row(names, &terms))
            .collect();
        // "Order 17" may give a key, but not the number of a row, which nobody sees.
        let is_seen = |rows: &&domain::Relation| {
            self.domain.tables[rows.table].columns[rows.columns[0]].origin != Origin::Rowid
        };
        for rows in kind.rows.iter().filter(is_seen).filter(|_| kind.is_keyed() && name.as_number().is_some())
        {
            ways.push(row(
                &domain::Relation { table: rows.table, columns: vec![rows.columns[0]; 2] },
                &terms,
            ));
        }
        if kind.names.iter().any(|names| names.columns.len() == 1) {
            let [key, name] = terms;
            ways.push(Block { locals: Vec::new(), goals: vec![Goal::Compare(Relation::Equal, key, name)] });
        }
        either(ways, block);
        Ok(())
    }

    /// What to show for `column`, whose value is `key`. A row that is in hand gives the name if it has it.
    fn shown(&mut self, column: Var, key: &Term, block: &mut Block) -> Shown {
        let Some(kind) = self.domain.kind(&self.sorts[column]).filter(|kind| kind.is_keyed()) else {
            return Shown::Key;
        };
        for rows in &kind.rows {
            let cell = (rows.columns[0], key.clone());
            let is_own = |goal: &Goal| matches!(goal, Goal::Row(row) if row.table == rows.table && row.cells.contains(&cell));
            let Some(at) = block.goals.iter().position(is_own) else { continue };
            let name = self.local(Sort::default(), block);
            if let Goal::Row(row) = &mut block.goals[at] {
                row.cells.push((rows.columns[1], Term::Var(name)));
            }
            return Shown::Name(name);
        }
        Shown::Sought(kind.names.clone())
    }

    fn check_open(&self, var: Var) -> Result<()> {
        match self.open.contains(&var) {
            true => Ok(()),
            false => Err(Refusal::because("the question's quantifiers cannot be given an order of scope")),
        }
    }

    /// The conjunction of `parts`, with `locals` for its own. `terms` follow its substitutions.
    fn block(
        &mut self,
        locals: impl IntoIterator<Item = Var>,
        parts: &[&Formula],
        terms: &mut [Term],
    ) -> Result<Block> {
        let mut block = Block { locals: locals.into_iter().collect(), goals: Vec::new() };
        parts.iter().try_for_each(|part| self.goals(part, &mut block))?;
        self.finish(&mut block, terms).map(|()| block)
    }
}

fn negate(mut negated: Block, block: &mut Block) {
    if negated.is_false() {
        return;
    }
    match &mut negated.goals[..] {
        [Goal::Not(inner)] if negated.locals.is_empty() => either(vec![std::mem::take(inner)], block),
        [Goal::Compare(relation, a, b)] if negated.locals.is_empty() => {
            block.goals.push(Goal::Compare(relation.negated(), a.clone(), b.clone()));
        }
        _ => block.goals.push(Goal::Not(negated)),
    }
}
