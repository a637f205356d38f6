//! The choices of what a picture shows.

/// What to show of an analysis, in text, HTML, SVG and LaTeX alike. The default is the bare tree and the
/// whole f-structure.
///
/// ```
/// use lfgc::render::{self, View};
///
/// let grammar = lfgc::Grammar::from_text("S → N: (↑ SUBJ)=↓; V.  dogs: N, (↑ NUM)=PL (↑ PERS)=3.  bark: V.")?;
/// let mut view = View::default();
/// view.correspondence = true;
/// view.hidden.push("PERS".into());
/// let text = render::text(&grammar.parser().parse("dogs bark")?.get(0).unwrap(), &view);
/// assert!(text.contains("N:f2") && text.contains("f1 [ SUBJ  f2 [ NUM  PL ] ]"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct View {
    /// Each category has its schemata above it, and each word those of its entry below it.
    pub annotations: bool,
    /// A node and its f-structure bear the same name: `f1`, `f2`, ….
    pub correspondence: bool,
    /// Only semantic forms are shown, and the attributes that lead to them.
    pub predicates_only: bool,
    /// The attributes that are left out, wherever they stand. A projection is named with or without `::`.
    pub hidden: Vec<String>,
    /// The width of the page, in characters. A wider tree or matrix is drawn in pieces. Each format has
    /// its own default.
    pub width: Option<usize>,
}
