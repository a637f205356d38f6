//! From quantifiers to goals over tables (Simpkins 1988, section 8.1).
//!
//! Existentials vanish, universals become double negations and counts become aggregates. Equations are
//! solved, and goals about one row of a table are merged, so that no table is joined with itself for nothing.

mod factor;
mod goal;
mod tidy;
mod typing;

pub(crate) use goal::{Aggregate, Block, Goal, Row, add};

use crate::domain::{self, Domain, Sort};
use crate::logic::{Formula, Function, Logic, Quantifier, Relation, Term, Var};
use crate::{Refusal, Value};

type Result<T> = std::result::Result<T, Refusal>;

/// The goals for one typing of a question. The answer is the rows of all its typings.
pub(crate) struct Query {
    pub block: Block,
    pub sorts: Vec<Sort>,
    /// What tells the rows of the answer apart.
    pub keys: Vec<Term>,
    /// What is shown for each key: the key itself, or its name.
    pub shown: Vec<Term>,
}

struct Simplifier<'a> {
    domain: &'a Domain,
    sorts: Vec<Sort>,
    /// The variables whose quantifiers are open.
    open: Vec<Var>,
}

pub(crate) fn simplify(logic: &mut Logic, domain: &Domain) -> Result<Vec<Query>> {
    let mut queries = Vec::new();
    for sorts in typing::typings(logic, domain)? {
        let (mut simplifier, mut block) = (Simplifier { domain, sorts, open: Vec::new() }, Block::default());
        simplifier.goals(&logic.formula, &mut block)?;
        if block.is_false() && !logic.columns.is_empty() {
            continue;
        }
        let mut terms: Vec<Term> = logic.columns.iter().copied().map(Term::Var).collect();
        for &column in &logic.columns {
            let shown = simplifier.shown(column, &mut block);
            terms.push(Term::Var(shown));
        }
        simplifier.finish(&mut block, &mut terms)?;
        let shown = terms.split_off(logic.columns.len());
        queries.push(Query { block, sorts: simplifier.sorts, keys: terms, shown });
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
                    either(
                        found.iter().map(|definition| self.chain(&definition.links, terms)).collect(),
                        block,
                    );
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
                let count = self.number(block);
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
                let (part, whole) = (self.number(block), self.number(block));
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

    /// The rows that lead from the first term to the last. Unlike those of a view, they can be merged.
    fn chain(&mut self, links: &[domain::Relation], terms: &[Term]) -> Block {
        let (mut block, mut terms) = (Block::default(), terms.to_vec());
        for (link, is_last) in links.iter().zip((1..).map(|count| count == links.len())) {
            let mut own = terms.clone();
            if !is_last {
                block.locals.push(self.sorts.len());
                (own[1], terms[0]) = (Term::Var(self.sorts.len()), Term::Var(self.sorts.len()));
                self.sorts.push(Sort::default());
            }
            block.goals.extend(row(link, &own).goals);
        }
        block
    }

    fn number(&mut self, block: &mut Block) -> Var {
        self.sorts.push(Sort::quantity());
        block.locals.push(self.sorts.len() - 1);
        self.sorts.len() - 1
    }

    fn named(&mut self, var: Var, name: &Value, block: &mut Block) -> Result<()> {
        let sort = &self.sorts[var];
        let kind = self
            .domain
            .kind(sort)
            .ok_or_else(|| Refusal::because(format!("the description gives {sort} no names")))?;
        let terms = [Term::Var(var), Term::Value(name.clone())];
        let mut ways: Vec<Block> = kind
            .names
            .iter()
            .filter(|names| names.columns.len() == 2)
            .map(|names| row(names, &terms))
            .collect();
        if kind.names.iter().any(|names| names.columns.len() == 1) {
            let [key, name] = terms;
            ways.push(Block { locals: Vec::new(), goals: vec![Goal::Compare(Relation::Equal, key, name)] });
        }
        either(ways, block);
        Ok(())
    }

    /// The variable that holds what to show for `column`.
    fn shown(&mut self, column: Var, block: &mut Block) -> Var {
        let Some(names) = self.domain.kind(&self.sorts[column]).and_then(|kind| kind.keyed()) else {
            return column;
        };
        let name = self.sorts.len();
        self.sorts.push(Sort::default());
        block.locals.push(name);
        either(vec![row(names, &[column, name].map(Term::Var))], block);
        name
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

fn row(relation: &domain::Relation, terms: &[Term]) -> Block {
    let cells = relation.columns.iter().copied().zip(terms.iter().cloned()).collect();
    Block { locals: Vec::new(), goals: vec![Goal::Row(Row { table: relation.table, cells })] }
}

fn either(mut branches: Vec<Block>, block: &mut Block) {
    branches.retain(|branch| !branch.is_false());
    match <[Block; 1]>::try_from(branches) {
        Ok([only]) => {
            block.locals.extend(only.locals);
            block.goals.extend(only.goals);
        }
        Err(branches) => block.goals.push(Goal::Or(branches)),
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
