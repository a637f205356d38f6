//! A function for each annotation, and for the frames that most words share: its instructions, as Rust.

use super::names::{constants, ident};
use super::{Emitter, docs, number};
use lfg_runtime::program::{
    Base, Block, BlockId, Feature, Instruction, Operand, Program, Register, Source, Symbol,
};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use rustc_hash::FxHashMap;
use std::ops::Range;

/// The instructions of all the frames that are compiled, so that a large lexicon adds little to a build.
const FRAME_INSTRUCTIONS: usize = 600;

impl Emitter<'_> {
    pub(super) fn annotations(&self) -> TokenStream {
        let (program, frames) = (self.program, self.compiled_frames());
        let annotations = (0..program.annotations.len() as u32)
            .map(|id| (id, format_ident!("annotation_{id}"), program.schemata(id)));
        let entries = frames.iter().map(|&(frame, entry)| {
            (program.frame_block(frame), format_ident!("frame_{frame}"), program.entry_schemata(entry))
        });
        let blocks: Vec<_> = annotations.chain(entries).collect();

        // The first round only finds the symbols, which can be named once all are known.
        let mut body = Body { symbols: FxHashMap::default(), program, id: 0 };
        blocks.iter().for_each(|block| drop(body.function(block.0)));
        let mut symbols: Vec<Symbol> = body.symbols.keys().copied().collect();
        symbols.sort_unstable();
        let names =
            constants(&symbols.iter().map(|&symbol| program.symbols.get(symbol)).collect::<Vec<&str>>());
        body.symbols = symbols.iter().copied().zip(names.iter().map(|name| ident(name))).collect();

        let functions = blocks.iter().map(|(id, function, schemata)| {
            let (doc, statements) =
                (docs::verbatim(&lfg_runtime::codegen::show(program, schemata)), body.function(*id));
            quote! { #doc fn #function(s: &mut Solver) -> Outcome { #statements Ok(()) } }
        });
        let (annotations, entries) = blocks.split_at(program.annotations.len());
        let (annotations, entries) =
            (annotations.iter().map(|block| &block.1), entries.iter().map(|block| &block.1));
        let (frames, ids) = (frames.iter().map(|frame| number(frame.0)), symbols.iter().copied().map(number));
        let names = names.iter().map(|name| ident(name));
        quote! {
            use ::lfg_runtime::codegen::{Annotation, Blocks, Feature, Outcome, Solver, Value};

            #(#functions)*

            pub(super) static BLOCKS: Blocks = Blocks { annotations: &[#(#annotations),*], frame };

            fn frame(index: u32) -> Option<Annotation> {
                match index { #(#frames => Some(#entries),)* _ => None }
            }

            mod sym { #(pub const #names: u32 = #ids;)* }
        }
    }

    /// In order, each with its first entry.
    fn compiled_frames(&self) -> Vec<(u32, u32)> {
        let (program, mut room) = (self.program, FRAME_INSTRUCTIONS);
        let mut frames: Vec<(u32, u32, u32)> =
            (0..program.lexicon.frames.len() as u32).map(|frame| (0, frame, 0)).collect();
        for (index, entry) in program.lexicon.entries.iter().enumerate().rev() {
            let (entries, _, first) = &mut frames[entry.frame as usize];
            (*entries, *first) = (*entries + 1, index as u32);
        }
        frames.sort_by_key(|frame| std::cmp::Reverse(frame.0));
        let fits = |frame: &(u32, u32, u32)| {
            let size = 1 + program.block(program.frame_block(frame.1)).instructions.len();
            room.checked_sub(size).map(|left| room = left).is_some()
        };
        let mut compiled: Vec<_> = frames
            .into_iter()
            .take(FRAME_INSTRUCTIONS)
            .filter(fits)
            .map(|frame| (frame.1, frame.2))
            .collect();
        compiled.sort_unstable();
        compiled
    }
}

struct Body<'a> {
    program: &'a Program,
    id: BlockId,
    symbols: FxHashMap<Symbol, Ident>,
}

fn register(register: Register) -> Ident {
    format_ident!("v{register}")
}

impl Body<'_> {
    fn function(&mut self, id: BlockId) -> TokenStream {
        let block = self.program.block(id);
        self.id = id;
        self.statements(block, 0..block.instructions.len())
    }

    fn statements(&mut self, block: &Block, range: Range<usize>) -> TokenStream {
        let (mut statements, mut place) = (TokenStream::new(), range.start);
        while place < range.end {
            let Instruction::Choose(disjunction) = &block.instructions[place] else {
                statements.extend(self.statement(&block.instructions[place]));
                place += 1;
                continue;
            };
            let count = disjunction.ends.len();
            let arms = (0..count).map(|index| {
                let body = lfg_runtime::deep(|| self.statements(block, disjunction.disjunct(place, index)));
                let pattern = (index + 1 < count).then(|| number(index as u32));
                pattern.map_or_else(|| quote! { _ => { #body } }, |index| quote! { #index => { #body } })
            });
            let count = number(count as u32);
            statements.extend(quote! { match s.choose(#count) { #(#arms)* } });
            place = disjunction.end();
        }
        statements
    }

    fn statement(&mut self, instruction: &Instruction) -> TokenStream {
        let (to, method, arguments, may_fail) = match instruction {
            Instruction::Load(to, source) => {
                let (method, arguments) = self.source(source);
                (Some(to), method, arguments, matches!(source, Source::Base(Base::Controller(..))))
            }
            Instruction::Follow { to, holder, attribute, governed } => (
                Some(to),
                "follow",
                vec![self.operand(holder), self.symbol(*attribute), quote! { #governed }],
                true,
            ),
            Instruction::Form { to, name, arguments, thematic, demands } => {
                let (name, thematic) = (self.operand(name), number(*thematic));
                let arguments =
                    arguments.iter().map(|argument| optional(argument.as_ref().map(|one| self.operand(one))));
                (
                    Some(to),
                    "form",
                    vec![name, quote! { &[#(#arguments),*] }, quote! { #thematic }, quote! { #demands }],
                    false,
                )
            }
            Instruction::Named { to, holder, name, governed } => (
                Some(to),
                "named",
                vec![self.operand(holder), self.operand(name), quote! { #governed }],
                false,
            ),
            Instruction::Walk { to, from, route, captured, governed } => (
                Some(to),
                "walk",
                vec![self.operand(from), literal(*route), self.operands(captured), quote! { #governed }],
                false,
            ),
            Instruction::Features(holder, features) => {
                let (holder, features) =
                    (self.operand(holder), features.iter().map(|feature| self.feature(feature)));
                (None, "features", vec![holder, quote! { &[#(#features),*] }], true)
            }
            Instruction::Set(holder, attribute, value) => {
                (None, "set", vec![self.operand(holder), self.symbol(*attribute), self.operand(value)], true)
            }
            Instruction::Predicate(holder, form) => {
                (None, "predicate", vec![self.operand(holder), self.operand(form)], true)
            }
            Instruction::Equate(left, right) => {
                (None, "equate", vec![self.operand(left), self.operand(right)], true)
            }
            Instruction::Member(member, set, attribute) => {
                let attribute = optional(attribute.map(|attribute| self.symbol(attribute)));
                (None, "member", vec![self.operand(member), self.operand(set), attribute], true)
            }
            Instruction::Subsume(general, specific) => {
                (None, "subsume", vec![self.operand(general), self.operand(specific)], false)
            }
            Instruction::Restrict(left, right, except) => {
                (None, "restrict", vec![self.operand(left), self.operand(right), literal(*except)], false)
            }
            Instruction::Concat(parts, target) => {
                (None, "concat", vec![self.operands(parts), self.operand(target)], false)
            }
            Instruction::Require(index, operands) => {
                (None, "require", vec![literal(self.id), literal(*index), self.operands(operands)], true)
            }
            Instruction::Link(roots) => (None, "link", vec![optional(roots.map(literal))], true),
            Instruction::Mark(index) => (None, "mark", vec![literal(*index)], true),
            Instruction::Choose(_) | Instruction::Note(_) => {
                unreachable!("a disjunction is a `match`, and nothing is traced")
            }
        };
        let (binding, method) = (to.map(|&to| register(to)).into_iter(), ident(method));
        let question = may_fail.then(|| quote! { ? });
        quote! { #(let #binding =)* s.#method(#(#arguments),*) #question; }
    }

    /// The method that gives the value, and its arguments.
    fn source(&mut self, source: &Source) -> (&'static str, Vec<TokenStream>) {
        match *source {
            Source::Name => ("own_name", Vec::new()),
            Source::Base(Base::Down) => ("down", Vec::new()),
            Source::Base(Base::Mother) => ("mother", Vec::new()),
            Source::Base(Base::Node) => ("node", Vec::new()),
            Source::Base(Base::Stem) => ("stem", Vec::new()),
            Source::Base(Base::Local(name)) => ("local", vec![literal(name)]),
            Source::Base(Base::Atom(atom)) => ("atom", vec![self.symbol(atom)]),
            Source::Base(Base::Instance(atom)) => ("instance", vec![self.symbol(atom)]),
            Source::Base(Base::Controllee(subscript)) => ("controllee", vec![self.symbol(subscript)]),
            Source::Base(Base::Controller(subscript, roots)) => {
                ("controller", vec![self.symbol(subscript), optional(roots.map(literal))])
            }
            Source::Base(_) => {
                unreachable!("other instructions make the rest, or they stand in off-path constraints")
            }
        }
    }

    fn feature(&mut self, feature: &Feature) -> TokenStream {
        let (kind, attribute, value) = match *feature {
            Feature::Atom(attribute, atom) => (quote! { Atom }, attribute, self.symbol(atom)),
            Feature::Local(attribute, name) => (quote! { Local }, attribute, literal(name)),
        };
        let attribute = self.symbol(attribute);
        quote! { Feature::#kind(#attribute, #value) }
    }

    fn operand(&mut self, operand: &Operand) -> TokenStream {
        match *operand {
            Operand::Up => quote! { s.up() },
            Operand::Atom(atom) => {
                let atom = self.symbol(atom);
                quote! { Value::atom(#atom) }
            }
            Operand::Register(index) => {
                let name = register(index);
                quote! { #name }
            }
        }
    }

    fn operands(&mut self, operands: &[Operand]) -> TokenStream {
        let operands = operands.iter().map(|operand| self.operand(operand));
        quote! { &[#(#operands),*] }
    }

    fn symbol(&mut self, symbol: Symbol) -> TokenStream {
        let name = self.symbols.entry(symbol).or_insert_with(|| ident("UNNAMED"));
        quote! { sym::#name }
    }
}

fn literal(value: u32) -> TokenStream {
    let value = number(value);
    quote! { #value }
}

fn optional(value: Option<TokenStream>) -> TokenStream {
    value.map_or_else(|| quote! { None }, |value| quote! { Some(#value) })
}
