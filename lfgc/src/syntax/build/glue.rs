//! XLE+Glue's premises, `:$ meaning : formula`. Each is the template calls that XLE+Glue writes for it.

use super::{Builder, Pair, Rule, is_plain, take};
use crate::diagnostic::Span;
use crate::expanded::Name;
use crate::syntax::ast::{Argument, Call, Category, Fragment, Schema, SchemaKind, Term, TermKind};

/// The calls of one premise. They all point at it, since the writer wrote none of them.
struct Calls {
    schemata: Vec<Schema>,
    span: Span,
}

impl Builder<'_> {
    pub(super) fn premise(&mut self, pair: Pair<'_>) -> Vec<Schema> {
        let mut calls = Calls { schemata: Vec::new(), span: self.span(&pair) };
        let (span, mut parts) = (calls.span, pair.into_inner());
        let (meaning, text) = (take(&mut parts), self.fresh_local());
        let whole = self.formula(take(&mut parts), &mut calls);
        self.add_call("LLCLOSURE", vec![local(whole, span)], &mut calls);
        calls.schemata.rotate_right(1);
        let mut symbols: Vec<_> = meaning.into_inner().map(|symbol| self.glue_argument(&symbol)).collect();
        symbols.push(local(text, span));
        self.add_call("CONCAT", symbols, &mut calls);
        self.add_call("GLUE-MEANING", vec![local(whole, span), local(text, span)], &mut calls);
        for option in parts {
            self.add_call(&option.as_str().to_uppercase(), vec![local(whole, span)], &mut calls);
        }
        calls.schemata
    }

    /// Gives the local name of the formula's structure. `-o` groups to the right.
    fn formula(&mut self, pair: Pair<'_>, calls: &mut Calls) -> Name {
        let span = calls.span;
        if pair.as_rule() == Rule::glue_atom {
            let (atom, mut parts) = (self.fresh_local(), pair.into_inner());
            let (resource, kind) = (self.glue_argument(&take(&mut parts)), take(&mut parts));
            let kind = Argument::Symbol(self.name(&kind), self.span(&kind));
            self.add_call("LLATOM", vec![local(atom, span), resource, kind], calls);
            return atom;
        }
        let operands: Vec<_> = pair.into_inner().map(|operand| self.formula(operand, calls)).collect();
        let implication = |consequent, antecedent| {
            let whole = self.fresh_local();
            let arguments = [whole, antecedent, consequent].map(|name| local(name, span));
            self.add_call("LLIMP", arguments.into(), calls);
            whole
        };
        operands.into_iter().rev().reduce(implication).expect("the pest grammar demands an operand")
    }

    /// A resource, or a symbol of a meaning. Either may be a parameter or a local name.
    fn glue_argument(&mut self, pair: &Pair<'_>) -> Argument {
        let (span, text) = (self.span(pair), pair.as_str());
        if text.len() > 1 && text.strip_prefix('%').is_some_and(is_plain) {
            local(self.name(pair), span)
        } else if pair.as_rule() == Rule::resource && !is_plain(text) {
            Argument::Text(Box::new(Fragment { span, ..Fragment::default() }))
        } else {
            Argument::Symbol(self.name(pair), span)
        }
    }

    /// No name that can be written has a `#`, and each new name makes the number larger.
    fn fresh_local(&mut self) -> Name {
        self.names.intern(&format!("%glue#{}", self.names.len()))
    }

    fn add_call(&mut self, template: &str, arguments: Vec<Argument>, calls: &mut Calls) {
        let span = calls.span;
        let name = Category { name: self.names.intern(template), parameters: Vec::new(), span };
        calls
            .schemata
            .push(Schema { kind: SchemaKind::Call(Box::new(Call { name, arguments, span })), span });
    }
}

fn local(name: Name, span: Span) -> Argument {
    let term = || Term { kind: TermKind::Local(name), span };
    let (value, path) = (Some(term()).into(), Some(vec![term()]).into());
    Argument::Text(Box::new(Fragment { span, value, path, ..Fragment::default() }))
}
