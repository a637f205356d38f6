//! A function for each category, with an arm for each state of its automaton.

use super::names::ident;
use super::{Emitter, docs, number};
use lfg_runtime::program::{CategoryId, State, Wanted};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;
use rustc_hash::FxHashMap;

/// From how many categories in one block of lookahead bits it pays to test them all at once first.
const MASKED: usize = 3;

impl Emitter<'_> {
    pub(super) fn rules(&self) -> TokenStream {
        let mut sources: FxHashMap<u32, Vec<String>> = FxHashMap::default();
        for rule in &self.grammar.rules {
            let file = self.sources.files.get(rule.span.file as usize);
            let text = file.and_then(|file| file.text.get(rule.span.start as usize..rule.span.end as usize));
            sources.entry(rule.category).or_default().extend(text.map(|text| format!("{text}.")));
        }
        let states = (0..).zip(&self.program.states).collect::<Vec<(u32, &State)>>();
        let functions = states.chunk_by(|one, other| one.1.category == other.1.category).map(|states| {
            let category = states[0].1.category;
            let name = self.program.categories[category as usize].name;
            let doc = docs::verbatim(&sources.remove(&name).unwrap_or_default().join("\n"));
            let (function, arms) = (self.function(category), self.arms(states));
            quote! {
                #doc
                fn #function(chart: &mut Chart, call: Call) {
                    while let Some(edge) = &chart.next_edge::<This>(call) {
                        match edge.state() { #(#arms)* _ => {} }
                    }
                }
            }
        });
        let count = self.categories.len() as u32;
        let (constants, ids) = (self.categories.iter().map(|name| ident(name)), (0..count).map(number));
        let (all, literal) = ((0..count).map(|id| self.function(id)), number(count));
        let (gaps, wide) = (self.program.devices.gaps, self.program.lookahead_bits() > 64);
        let screened = lfg_runtime::codegen::is_screened(self.program);
        quote! {
            use ::lfg_runtime::codegen::{Call, Chart, Controllers, Descend, Shape, lexical};

            #(#functions)*

            pub(super) fn function(category: u32) -> Descend {
                static FUNCTIONS: &[Descend] = &[#(#all),*];
                FUNCTIONS[category as usize]
            }

            /// What this grammar needs of the chart.
            #[derive(Clone, Copy)]
            struct This;

            impl Shape for This {
                const GAPS: bool = #gaps;
                const WIDE: bool = #wide;
                const SCREENED: bool = #screened;
            }

            /// The lookahead bit of the words that are literals in some rule.
            const LITERAL: u32 = #literal;

            mod cat { #(pub const #constants: u32 = #ids;)* }
        }
    }

    fn function(&self, category: CategoryId) -> Ident {
        match self.program.categories[category as usize].start {
            Some(_) => ident(&format!("parse_{}", self.categories[category as usize].to_lowercase())),
            None => ident("lexical"),
        }
    }

    /// States that look for the same daughters share an arm.
    fn arms(&self, states: &[(u32, &State)]) -> Vec<TokenStream> {
        let mut arms: Vec<(Vec<Literal>, &State)> = Vec::new();
        let mut numbers = FxHashMap::default();
        for &(id, state) in states.iter().filter(|(_, state)| state.transitions.0 < state.transitions.1) {
            let index = *numbers.entry((&state.wanted, &state.literals, state.empty)).or_insert(arms.len());
            arms.extend((index == arms.len()).then(|| (Vec::new(), state)));
            arms[index].0.push(number(id));
        }
        let arm = |(ids, state): (Vec<Literal>, &State)| {
            let blocks = state
                .wanted
                .chunk_by(|one, other| one.category / 64 == other.category / 64)
                .map(|block| self.block(block));
            let words = state.literals.iter().copied().map(number);
            let literal = (!state.literals.is_empty())
                .then(|| quote! { if chart.sees(edge, LITERAL) { chart.literal(edge, &[#(#words),*]); } });
            let empty = state.empty.then(|| quote! { chart.empty(edge); });
            quote! { #(#ids)|* => { #(#blocks)* #literal #empty } }
        };
        arms.into_iter().map(arm).collect()
    }

    fn block(&self, block: &[Wanted]) -> TokenStream {
        let calls = block.iter().map(|wanted| {
            let (constant, function) =
                (ident(&self.categories[wanted.category as usize]), self.function(wanted.category));
            let controllers = ident(&format!("{:?}", wanted.controllers));
            let category = &self.program.categories[wanted.category as usize];
            let method = ident(if wanted.left_recursive { "left_corner" } else { "phrase" });
            let word = category.has_entries.then(|| quote! { chart.word(edge, cat::#constant); });
            let phrase = category.start.map(
                |_| quote! { chart.#method(edge, cat::#constant, Controllers::#controllers, #function); },
            );
            quote! { if chart.sees(edge, cat::#constant) { #word #phrase } }
        });
        if block.len() < MASKED {
            return quote! { #(#calls)* };
        }
        let mask = block.iter().fold(0_u64, |mask, wanted| mask | 1 << (wanted.category % 64));
        let (index, mask) = (
            number(block[0].category / 64),
            syn::LitInt::new(&format!("{mask:#x}"), proc_macro2::Span::call_site()),
        );
        quote! { if chart.lookahead(edge, #index) & #mask != 0 { #(#calls)* } }
    }
}
