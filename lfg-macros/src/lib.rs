//! The [`lfg_grammar!`] macro. The module that it makes needs the crate `lfg-runtime` as a dependency.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod input;

use input::{Input, Source};
use proc_macro::TokenStream;
use quote::quote;
use std::path::PathBuf;

/// Compiles a Lexical Functional Grammar, in lfgc's or XLE's notation, into a module.
///
/// ```
/// lfg_macros::lfg_grammar!(mod toy, text = r#"
///     S → N: (↑ SUBJ)=↓;  V.
///     dogs: N, (↑ PRED)='DOG' (↑ NUM)=PL.
///     bark: V, (↑ PRED)='BARK<(↑ SUBJ)>' (↑ SUBJ NUM)=PL.
/// "#);
///
/// let parses = toy::parse("dogs bark")?;
/// let analysis = parses.iter().next().unwrap();
/// assert_eq!(analysis.tree().to_string(), "(S (N dogs) (V bark))");
/// let number = analysis.fstructure().path([toy::attribute::SUBJ, toy::attribute::NUM]);
/// assert_eq!(number.and_then(|value| value.atom()), Some("PL"));
/// # Ok::<(), lfg_runtime::LimitError>(())
/// ```
///
/// `file = "grammars/english.lfg"` names a file instead, by an absolute path or by one from the folder
/// of `Cargo.toml`. An edit to that file, or to any that it names, rebuilds the crate.
///
/// The limits on a grammar are raised by further arguments: `max_nesting`, `max_repetition`,
/// `max_expansion` and `max_states`, as in `max_states = 1_000_000`.
///
/// An error in the grammar is a compile error that shows the grammar's own line:
///
/// ```compile_fail
/// lfg_macros::lfg_grammar!(mod broken, text = "S → NP: (↑ SUBJ=↓;  VP.");
/// ```
#[proc_macro]
pub fn lfg_grammar(input: TokenStream) -> TokenStream {
    let input = syn::parse_macro_input!(input as Input);
    expand(input).unwrap_or_else(syn::Error::into_compile_error).into()
}

fn expand(
    Input { attributes, visibility, name, source, limits }: Input,
) -> syn::Result<proc_macro2::TokenStream> {
    let folder = PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    let loader = lfgc::Loader::new().limits(limits).folder(&folder);
    let (loaded, literal) = match &source {
        Source::File(path) => (loader.load(folder.join(path.value())), path),
        Source::Text(text) => (loader.from_text(&text.value()), text),
    };
    let grammar = loaded
        .map_err(|error| syn::Error::new(literal.span(), format!("the grammar has errors\n\n{error}")))?;
    // Stable Rust gives a macro no way to warn, but Cargo shows what it prints.
    grammar.warnings().iter().for_each(|warning| eprintln!("{warning}"));
    // Including each file is what makes Cargo watch it.
    let files = grammar
        .files()
        .into_iter()
        .map(|path| std::path::absolute(&path).unwrap_or(path).display().to_string());
    let items = grammar.to_tokens();
    let doc = attributes
        .iter()
        .all(|attribute| !attribute.path().is_ident("doc"))
        .then(|| quote!(#[doc = " A parser compiled from a grammar."]));
    Ok(quote! {
        #doc
        #(#attributes)*
        #visibility mod #name {
            #(const _: &[u8] = ::core::include_bytes!(#files);)*
            #items
        }
    })
}
