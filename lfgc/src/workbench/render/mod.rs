//! Analyses as linguists draw them, and as other tools read them.
//!
//! ```
//! use lfgc::render::{self, Report};
//!
//! let grammar = lfgc::Grammar::from_text("S → N: (↑ SUBJ)=↓; V.  dogs: N, (↑ NUM)=PL.  bark: V.")?;
//! let parses = grammar.parser().parse("dogs bark")?;
//! let report = Report::new("dogs bark", parses.count(), parses.iter().take(10).collect());
//! let page = render::html::head() + &render::html::section(&report) + &render::html::foot();
//! assert!(page.contains("SUBJ"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

/// `writeln!` to a `String`, which cannot fail.
macro_rules! put {
    ($out:expr, $($format:tt)*) => {{
        $out.push_str(&format!($($format)*));
        $out.push('\n');
    }};
}

mod differences;
mod equations;
mod escape;
mod facts;
pub mod html;
pub mod latex;
mod layout;
mod picture;
mod prolog;
mod report;
mod svg;
mod text;
mod view;

pub use differences::differences;
pub use equations::equations;
pub use prolog::{prolog, xle};
pub use report::Report;
pub use svg::svg;
pub use text::{text, tree};
pub use view::View;
