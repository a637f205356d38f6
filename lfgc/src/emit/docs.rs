//! The grammar's own text in doc comments, where it must stay text.

use proc_macro2::TokenStream;
use quote::quote;

/// Doc attributes that show the text as it is, and that rustdoc does not run.
pub(super) fn verbatim(text: &str) -> TokenStream {
    let longest_run = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest_run.max(2) + 1);
    let (opening, closing) = (format!(" {fence}text"), format!(" {fence}"));
    let lines = text.lines().map(|line| format!(" {}", printable(line)).trim_end().to_owned());
    quote! { #[doc = #opening] #(#[doc = #lines])* #[doc = #closing] }
}

/// rustc rejects comments with a carriage return or a change of writing direction.
fn printable(line: &str) -> String {
    let show = |c: char| match c {
        '\t' => "    ".to_owned(),
        '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => c.escape_unicode().to_string(),
        _ if c.is_control() => c.escape_unicode().to_string(),
        _ => c.to_string(),
    };
    line.chars().map(show).collect()
}
