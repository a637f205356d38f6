//! A function of straight-line code for each annotation. It makes the calls that the runtime's
//! interpreter of schemata would, in the same order.

use super::names::{constants, ident};
use super::{Emitter, docs, number};
use lfg_runtime::program::{Base, Designator, Form, PathId, Program, Schema, SchemaKind, Symbol, Test};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use rustc_hash::FxHashMap;

impl Emitter<'_> {
    pub(super) fn annotations(&self) -> TokenStream {
        let program = self.program;
        // The first round only finds the symbols, which can be named once all are known.
        let mut body = Body { program, symbols: FxHashMap::default(), statements: Vec::new(), variables: 0 };
        program.annotations.iter().for_each(|schemata| drop(body.block(schemata)));
        let mut symbols: Vec<Symbol> = body.symbols.keys().copied().collect();
        symbols.sort_unstable();
        let names =
            constants(&symbols.iter().map(|&symbol| program.symbols.get(symbol)).collect::<Vec<&str>>());
        body.symbols = symbols.iter().copied().zip(names.iter().map(|name| ident(name))).collect();

        let function = |index: usize| format_ident!("annotation_{index}");
        let functions = program.annotations.iter().enumerate().map(|(index, schemata)| {
            body.variables = 0;
            let doc = docs::verbatim(&lfg_runtime::codegen::show(program, schemata));
            let (function, statements) = (function(index), body.block(schemata));
            quote! { #doc fn #function(s: &mut Solver) -> Outcome { #statements Ok(()) } }
        });
        let (all, names) =
            ((0..program.annotations.len()).map(function), names.iter().map(|name| ident(name)));
        let ids = symbols.iter().copied().map(number);
        quote! {
            use ::lfg_runtime::codegen::{Annotation, Feature, Formula, Outcome, Predicate, Solver, Term, Value};

            #(#functions)*

            pub(super) static ANNOTATIONS: &[Annotation] = &[#(#all),*];

            mod sym { #(pub const #names: u32 = #ids;)* }
        }
    }
}

/// Writes statements. Its methods give expressions that have no effects, and so can stand anywhere.
struct Body<'a> {
    program: &'a Program,
    symbols: FxHashMap<Symbol, Ident>,
    statements: Vec<TokenStream>,
    variables: u32,
}

impl<'a> Body<'a> {
    fn block(&mut self, schemata: &'a [Schema]) -> TokenStream {
        let outer = std::mem::take(&mut self.statements);
        let program = self.program;
        let are_alike = |one: &Schema, other: &Schema| {
            holder(program, one).is_some_and(|one| Some(one) == holder(program, other))
        };
        for run in schemata.chunk_by(are_alike) {
            let statement = match holder(program, &run[0]).filter(|_| run.len() > 1) {
                Some((base, path)) => self.features(base, path, run),
                None => self.schema(&run[0].kind),
            };
            self.statements.push(statement);
        }
        std::mem::replace(&mut self.statements, outer).into_iter().collect()
    }

    fn features(&mut self, base: &'a Base, path: &[Symbol], run: &'a [Schema]) -> TokenStream {
        let (program, from, path) = (self.program, self.base(base, false), self.path(path));
        let features =
            run.iter().filter_map(|schema| feature(program, schema)).map(|(.., attribute, value)| {
                let attribute = self.symbol(attribute);
                match *value {
                    Base::Local(name) => {
                        let name = number(name);
                        quote! { Feature::Local(#attribute, #name) }
                    }
                    Base::Atom(atom) => {
                        let atom = self.symbol(atom);
                        quote! { Feature::Atom(#attribute, #atom) }
                    }
                    _ => unreachable!("a feature's value is an atom or a local name"),
                }
            });
        quote! { s.features(#from, #path, &[#(#features),*])?; }
    }

    fn schema(&mut self, schema: &'a SchemaKind) -> TokenStream {
        match schema {
            SchemaKind::Define(left, right) => self.define(left, right),
            SchemaKind::Member(member, set) => {
                let (member, set) = (self.value(member), self.value(set));
                quote! { s.add_member(#member, #set)?; }
            }
            SchemaKind::Subsume(general, specific) => {
                let (general, specific) = (self.value(general), self.value(specific));
                quote! { s.subsume(#general, #specific); }
            }
            SchemaKind::Restrict(left, right, except) => {
                let (left, right, except) = (self.value(left), self.value(right), number(*except));
                quote! { s.restrict(#left, #right, #except); }
            }
            SchemaKind::Concat(parts, target) => {
                let (parts, target) = (self.values(parts), self.value(target));
                quote! { s.concat(#parts, #target); }
            }
            SchemaKind::Require(test) => {
                let formula = self.formula(test);
                quote! { s.require(#formula)?; }
            }
            SchemaKind::Choose(disjuncts) => {
                let count = disjuncts.len() as u32;
                let arms = (0..).zip(disjuncts).map(|(index, disjunct)| {
                    let (index, block) = (
                        (index + 1 < count).then(|| number(index)),
                        lfg_runtime::deep(|| self.block(disjunct)),
                    );
                    index.map_or_else(|| quote! { _ => { #block } }, |index| quote! { #index => { #block } })
                });
                let count = number(count);
                quote! { match s.choose(#count) { #(#arms)* } }
            }
            SchemaKind::Link(roots) => {
                let roots = optional(roots.map(number));
                quote! { s.link(#roots)?; }
            }
            SchemaKind::Mark(index) => {
                let index = number(*index);
                quote! { s.mark(#index)?; }
            }
        }
    }

    fn define(&mut self, left: &'a Designator, right: &'a Designator) -> TokenStream {
        let from = self.base(&left.base, false);
        let Some((&last, path)) = self.program.path(left.path).split_last() else {
            let right = self.value(right);
            return quote! { s.equate(#from, #right)?; };
        };
        let (holder, value, last) = (self.follow(from, path, false), self.value(right), self.symbol(last));
        match &right.base {
            Base::Form(form) if form.local => quote! { s.predicate(#holder, #value)?; },
            _ => quote! { s.set(#holder, #last, #value)?; },
        }
    }

    fn value(&mut self, designator: &'a Designator) -> TokenStream {
        self.argument(designator, false)
    }

    fn values(&mut self, designators: &'a [Designator]) -> TokenStream {
        let values = designators.iter().map(|designator| self.value(designator));
        quote! { &[#(#values),*] }
    }

    fn argument(&mut self, designator: &'a Designator, governed: bool) -> TokenStream {
        let from = lfg_runtime::deep(|| self.base(&designator.base, governed));
        self.follow(from, self.program.path(designator.path), governed)
    }

    fn follow(&mut self, from: TokenStream, path: &[Symbol], governed: bool) -> TokenStream {
        let (method, steps) = (ident(if governed { "govern" } else { "path" }), self.path(path));
        if path.is_empty() { from } else { self.bind(quote! { s.#method(#from, #steps)? }) }
    }

    fn base(&mut self, base: &'a Base, governed: bool) -> TokenStream {
        let call = match base {
            Base::Up => return quote! { s.up() },
            Base::Atom(atom) => {
                let atom = self.symbol(*atom);
                return quote! { Value::atom(#atom) };
            }
            Base::Down => quote! { s.down() },
            Base::Mother => quote! { s.mother() },
            Base::Node => quote! { s.node() },
            Base::Stem => quote! { s.stem() },
            Base::Local(name) => {
                let name = number(*name);
                quote! { s.local(#name) }
            }
            Base::Instance(atom) => {
                let atom = self.symbol(*atom);
                quote! { s.instance(#atom) }
            }
            Base::Form(form) => self.form(form),
            Base::Controller(subscript, roots) => {
                let (subscript, roots) = (self.symbol(*subscript), optional(roots.map(number)));
                quote! { s.controller(#subscript, #roots)? }
            }
            Base::Controllee(subscript) => {
                let subscript = self.symbol(*subscript);
                quote! { s.controllee(#subscript) }
            }
            Base::Named(holder, name) => {
                let (holder, name) = (self.argument(holder, governed), self.value(name));
                quote! { s.named(#holder, #name, #governed) }
            }
            Base::Route(from, route) => {
                let (from, captured) = (
                    self.argument(from, governed),
                    self.values(&self.program.routes[*route as usize].captures),
                );
                let route = number(*route);
                quote! { s.walk(#from, #route, #captured, #governed) }
            }
            Base::Source | Base::Target | Base::Captured(_) => unreachable!("off-path constraints stay data"),
        };
        self.bind(call)
    }

    fn form(&mut self, form: &'a Form) -> TokenStream {
        let name = self.value(&form.name);
        let [thematic, others] = [&form.thematic, &form.nonthematic].map(|arguments| {
            let each = arguments
                .iter()
                .map(|argument| optional(argument.as_ref().map(|path| self.argument(path, true))));
            quote! { &[#(#each),*] }
        });
        quote! { s.form(#name, #thematic, #others) }
    }

    fn formula(&mut self, test: &'a Test) -> TokenStream {
        let (kind, parts) = match test {
            Test::All(parts) => (quote! { All }, parts),
            Test::Any(parts) => (quote! { Any }, parts),
            Test::Literal(truth, predicate, left, right) => {
                let (predicate, left) = (ident(&format!("{predicate:?}")), self.term(left));
                let right = optional(right.as_ref().map(|right| self.term(right)));
                return quote! { Formula::literal(#truth, Predicate::#predicate, #left, #right) };
            }
        };
        let parts = parts.iter().map(|part| lfg_runtime::deep(|| self.formula(part)));
        // Naming each level keeps the code flat, however deep the negations are.
        let formula = quote! { Formula::#kind(Vec::from([#(#parts),*])) };
        self.bind(formula)
    }

    fn term(&mut self, designator: &'a Designator) -> TokenStream {
        let start = match &designator.base {
            Base::Named(holder, name) => {
                let (holder, name) = (self.term(holder), self.value(name));
                let name = self.bind(quote! { s.anchor(#name) });
                quote! { #holder.named(#name) }
            }
            Base::Route(from, route) => {
                let (from, captured) =
                    (self.term(from), self.values(&self.program.routes[*route as usize].captures));
                let route = number(*route);
                quote! { #from.route(#route, #captured) }
            }
            base => {
                let start = self.base(base, false);
                quote! { Term::new(#start) }
            }
        };
        let path =
            (designator.path != PathId::default()).then(|| self.path(self.program.path(designator.path)));
        path.map_or(start.clone(), |path| quote! { #start.path(#path) })
    }

    fn path(&mut self, path: &[Symbol]) -> TokenStream {
        let steps = path.iter().map(|&step| self.symbol(step));
        quote! { &[#(#steps),*] }
    }

    fn symbol(&mut self, symbol: Symbol) -> TokenStream {
        let name = self.symbols.entry(symbol).or_insert_with(|| ident("UNNAMED"));
        quote! { sym::#name }
    }

    fn bind(&mut self, call: TokenStream) -> TokenStream {
        self.variables += 1;
        let variable = format_ident!("v{}", self.variables);
        self.statements.push(quote! { let #variable = #call; });
        quote! { #variable }
    }
}

/// An equation that gives an attribute an atom or a local name: its holder, the attribute and the value.
fn feature<'a>(
    program: &'a Program,
    schema: &'a Schema,
) -> Option<(&'a Base, &'a [Symbol], Symbol, &'a Base)> {
    let SchemaKind::Define(left, right) = &schema.kind else { return None };
    let (&attribute, path) = program.path(left.path).split_last()?;
    let is_simple = matches!(left.base, Base::Up | Base::Down | Base::Local(_))
        && matches!(right, Designator { base: Base::Atom(_) | Base::Local(_), path: 0 });
    is_simple.then_some((&left.base, path, attribute, &right.base))
}

fn holder<'a>(program: &'a Program, schema: &'a Schema) -> Option<(&'a Base, &'a [Symbol])> {
    feature(program, schema).map(|(base, path, ..)| (base, path))
}

fn optional(value: Option<impl quote::ToTokens>) -> TokenStream {
    value.map_or_else(|| quote! { None }, |value| quote! { Some(#value) })
}
