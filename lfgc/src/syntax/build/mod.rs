//! Running pest on one statement, and turning its pairs into the AST.

mod glue;
mod right;
mod schemata;
mod statements;

use super::ast::{Argument, Call, Category, Fragment, Parameter, Term, TermKind};
use super::{errors, spelling};
use crate::GrammarLimits;
use crate::diagnostic::{Problem, Span, quote};
use crate::expanded::Name;
use crate::limits::{deepest, too_deep};
use lfg_runtime::strings::Strings;
use pest::Parser;
use pest::error::{ErrorVariant, InputLocation};

#[derive(pest_derive::Parser)]
#[grammar = "syntax/notation.pest"]
struct Notation;

type Pair<'i> = pest::iterators::Pair<'i, Rule>;
type Pairs<'i> = pest::iterators::Pairs<'i, Rule>;
type Built<T> = Result<T, Problem>;

/// Enough stack for pest and the builder to go through one bracket, in a debug build.
const STACK_PER_BRACKET: usize = 32 << 10;

pub(super) struct Builder<'r> {
    pub text: &'r str,
    pub origin: Span,
    pub names: &'r mut Strings,
    pub xle: bool,
    /// Whether `(↑ SUBJ)σ` is allowed.
    pub has_subscripts: bool,
    pub limits: &'r GrammarLimits,
    /// The only symbols that may stand alone as schemata; `None` in an argument, where they are not known.
    parameters: Option<Vec<Name>>,
    in_rule: bool,
    /// How many operators the expression being built lies under.
    depth: u64,
}

impl<'r> Builder<'r> {
    pub fn new(
        text: &'r str,
        span: Span,
        names: &'r mut Strings,
        limits: &'r GrammarLimits,
        xle: bool,
    ) -> Self {
        let origin = span.part(0..text.len());
        Builder {
            text,
            origin,
            names,
            xle,
            has_subscripts: false,
            limits,
            parameters: None,
            in_rule: false,
            depth: 0,
        }
    }

    fn parse<T>(&mut self, start: Rule, build: impl FnOnce(&mut Self, Pairs<'r>) -> Built<T>) -> Built<T> {
        let stack = (self.brackets()? + 8) * STACK_PER_BRACKET;
        (self.depth, self.in_rule) = (0, matches!(start, Rule::rule_statement | Rule::as_right));
        stacker::maybe_grow(stack, stack, || match Notation::parse(start, self.text) {
            Ok(pairs) => build(self, pairs),
            Err(error) => {
                let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
                Err(match error.variant {
                    ErrorVariant::ParsingError { positives, .. } => {
                        errors::unexpected(self.text, self.origin, start, at, &positives)
                    }
                    ErrorVariant::CustomError { .. } => Problem::error(self.origin, too_deep(self.limits)),
                })
            }
        })
    }

    /// How deep the brackets go. This is checked first, for pest recurses into each.
    fn brackets(&self) -> Built<usize> {
        let (mut depth, mut most) = (0_usize, 0);
        for (at, byte) in self.text.bytes().enumerate() {
            match byte {
                b'(' | b'[' | b'{' => depth += 1,
                b')' | b']' | b'}' => depth = depth.saturating_sub(1),
                _ => continue,
            }
            most = most.max(depth);
            if depth as u64 > deepest(self.limits) {
                return Err(Problem::error(self.origin.part(at..at + 1), too_deep(self.limits)));
            }
        }
        Ok(most)
    }

    /// Counts an operator, such as `*` or `&`, that nests its operand without a bracket.
    fn deeper(&mut self, span: Span) -> Built<()> {
        self.depth += 1;
        if self.depth > deepest(self.limits) {
            Err(Problem::error(span, too_deep(self.limits)))
        } else {
            Ok(())
        }
    }

    /// Refuses a device of the native notation in an XLE file.
    fn native(&self, device: &Pair<'_>) -> Built<()> {
        if !self.xle {
            return Ok(());
        }
        let message = format!("{} is not XLE's notation", quote(device.as_str()));
        Err(Problem::error(self.span(device), message))
    }

    fn span(&self, pair: &Pair<'_>) -> Span {
        let start = pair.as_span().start();
        self.origin.part(start..start + pair.as_str().trim_ascii_end().len())
    }

    fn name(&mut self, pair: &Pair<'_>) -> Name {
        let text = pair.as_str();
        let name = if pair.as_rule() == Rule::string { spelling::word(text) } else { spelling::name(text) };
        self.names.intern(&name)
    }

    fn category(&mut self, pair: Pair<'_>) -> Category {
        let (span, mut parts) = (self.span(&pair), pair.into_inner());
        let name = self.name(&take(&mut parts));
        let parameters = parts.flat_map(Pair::into_inner).map(|parameter| {
            let has_range = parameter.as_str().contains('{');
            let mut names = parameter.into_inner();
            let name = self.name(&take(&mut names));
            Parameter { name, range: has_range.then(|| names.map(|value| self.name(&value)).collect()) }
        });
        Category { name, parameters: parameters.collect(), span }
    }

    fn call(&mut self, pair: Pair<'_>) -> Box<Call> {
        let (span, mut parts) = (self.span(&pair), pair.into_inner());
        let name = self.category(take(&mut parts));
        let arguments = parts.map(|argument| {
            let (span, text) = (self.span(&argument), argument.as_str());
            if is_plain(text) || text == "+" {
                Argument::Symbol(self.name(&argument), span)
            } else if text.len() > 1 && text.strip_prefix('%').is_some_and(is_plain) {
                let value = Term { kind: TermKind::Local(self.name(&argument)), span };
                Argument::Text(Box::new(Fragment { span, value: Some(value).into(), ..Fragment::default() }))
            } else {
                Argument::Text(Box::new(Fragment { span, ..Fragment::default() }))
            }
        });
        Box::new(Call { name, arguments: arguments.collect(), span })
    }
}

fn is_plain(name: &str) -> bool {
    name.chars().all(|c| c.is_alphanumeric() || matches!(c, '_' | '-'))
}

/// The next part, which the grammar says is there.
fn take<'i>(parts: &mut Pairs<'i>) -> Pair<'i> {
    parts.next().expect("the pest grammar demands this part")
}

/// The next part, if it is a `rule`.
fn take_if<'i>(parts: &mut Pairs<'i>, rule: Rule) -> Option<Pair<'i>> {
    parts.peek().filter(|part| part.as_rule() == rule).and_then(|_| parts.next())
}
