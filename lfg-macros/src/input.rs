//! The macro's arguments.

use lfgc::GrammarLimits;
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Error, Ident, LitInt, LitStr, Token, Visibility};

pub(crate) struct Input {
    pub attributes: Vec<Attribute>,
    pub visibility: Visibility,
    pub name: Ident,
    pub source: Source,
    pub limits: GrammarLimits,
}

pub(crate) enum Source {
    File(LitStr),
    Text(LitStr),
}

impl Parse for Input {
    fn parse(input: ParseStream) -> syn::Result<Input> {
        let (attributes, visibility) = (input.call(Attribute::parse_outer)?, input.parse()?);
        let name: Ident = input.parse::<Token![mod]>().and_then(|_| input.parse())?;
        let (mut source, mut limits) = (None, GrammarLimits::default());
        while !input.is_empty() && input.parse::<Token![,]>().map(|_| !input.is_empty())? {
            let key: Ident = input.parse()?;
            input.parse::<Token![=]>()?;
            let number = || input.parse::<LitInt>()?.base10_parse();
            match key.to_string().as_str() {
                "file" | "text" if source.is_some() => {
                    return Err(Error::new(key.span(), "give one `file` or one `text`"));
                }
                "file" => source = Some(Source::File(input.parse()?)),
                "text" => source = Some(Source::Text(input.parse()?)),
                "max_nesting" => limits.nesting = number()?,
                "max_repetition" => limits.repetition = number()?,
                "max_expansion" => limits.expansion = number()?,
                "max_states" => limits.states = number()?,
                _ => {
                    let known =
                        "`file`, `text`, `max_nesting`, `max_repetition`, `max_expansion` or `max_states`";
                    return Err(Error::new(key.span(), format!("expected {known}")));
                }
            }
        }
        let source = source.ok_or_else(|| {
            Error::new(name.span(), "name the grammar with `file = \"…\"` or `text = \"…\"`")
        })?;
        Ok(Input { attributes, visibility, name, source, limits })
    }
}
