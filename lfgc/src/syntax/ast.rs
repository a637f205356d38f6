//! Statements as they are written. A symbol may still be a parameter.

use crate::diagnostic::Span;
use crate::expanded::{Name, Relation};
use std::cell::OnceCell;

#[derive(Debug)]
pub(crate) enum Statement {
    Rule(Rule),
    Entry(Entry),
    Definition(Definition),
    Declaration(Declaration),
    Feature(Feature),
}

#[derive(Debug)]
pub(crate) struct Rule {
    pub category: Category,
    pub right: Right,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) struct Entry {
    pub headword: Name,
    pub subentries: Vec<Subentry>,
    /// `ETC` is true and `ONLY` false.
    pub keeps_others: Option<bool>,
}

#[derive(Debug)]
pub(crate) struct Subentry {
    pub edit: Option<Edit>,
    pub category: Category,
    /// The morphcode is `XLE`.
    pub analysed: bool,
    pub schemata: Vec<Schema>,
    pub span: Span,
}

/// What a subentry or feature declaration does to those of lower rank.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Edit {
    Add,
    Replace,
    Remove,
    Keep,
    Narrow,
}

/// A template, macro or metacategory.
#[derive(Debug)]
pub(crate) struct Definition {
    pub name: Category,
    pub parameters: Vec<Name>,
    pub body: Fragment,
    /// It is written with `≡`, so a path calls it by its bare name.
    pub is_abbreviation: bool,
    /// Its body can be read as a right side, though it may not have been yet.
    pub may_be_macro: bool,
}

/// A native statement that starts with a keyword, or a field of a CONFIG.
#[derive(Clone, Debug)]
pub(crate) struct Declaration {
    pub keyword: Word,
    pub values: Vec<Word>,
}

#[derive(Clone, Debug)]
pub(crate) struct Word {
    pub text: String,
    pub span: Span,
}

/// A declaration in a FEATURES section.
#[derive(Debug)]
pub(crate) struct Feature {
    pub edit: Option<Edit>,
    pub name: Name,
    pub atoms: Option<Vec<Name>>,
    pub attributes: Option<Vec<Name>>,
}

#[derive(Clone, Debug)]
pub(crate) struct Category {
    pub name: Name,
    pub parameters: Vec<Parameter>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) struct Parameter {
    pub name: Name,
    pub range: Option<Vec<Name>>,
}

#[derive(Debug)]
pub(crate) struct Call {
    pub name: Category,
    pub arguments: Vec<Argument>,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) enum Argument {
    Symbol(Name, Span),
    Text(Box<Fragment>),
}

/// Text whose use decides how it is read: `(NP)` is an optional daughter or an optional step.
/// Each reading is made when it is first needed, and is `None` if the text has no such reading.
#[derive(Debug, Default)]
pub(crate) struct Fragment {
    pub span: Span,
    pub right: OnceCell<Option<Right>>,
    pub schemata: OnceCell<Option<Vec<Schema>>>,
    pub value: OnceCell<Option<Term>>,
    pub path: OnceCell<Option<Vec<Term>>>,
}

#[derive(Debug)]
pub(crate) struct Right {
    pub kind: RightKind,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) enum RightKind {
    /// Or the empty string, or a metacategory.
    Category(Category),
    Bounding(Category),
    Literal(Name),
    /// `?`, or `\A`.
    Any(Option<Category>),
    Call(Box<Call>),
    Annotated(Box<Right>, Vec<Schema>),
    Sequence(Vec<Right>),
    Union(Vec<Right>),
    Shuffle(Vec<Right>),
    Repeat(Box<Right>, u32, Option<u32>),
    Complement(Box<Right>),
    Binary(Connective, Box<Right>, Box<Right>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Connective {
    Intersection,
    Difference,
    Ignore,
    /// `A < B`; `B > A` is read as this.
    Before,
}

#[derive(Debug)]
pub(crate) struct Schema {
    pub kind: SchemaKind,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) enum SchemaKind {
    Relation(Relation, Term, Term),
    /// A lexical rule.
    Rewrite(Term, Term),
    Subset(Term, Term),
    FPrecedes(Term, Term),
    /// `p ⇒ q`.
    Conditional(Box<[Schema; 2]>),
    /// Or a parameter that stands for schemata.
    Exists(Term),
    Not(Box<Schema>),
    Or(Vec<Vec<Schema>>),
    Group(Vec<Schema>),
    Call(Box<Call>),
    Link(Option<Category>),
}

/// A designator, a value, or a step of a path.
#[derive(Debug)]
pub(crate) struct Term {
    pub kind: TermKind,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) enum TermKind {
    Symbol(Name),
    /// An atom or attribute in quotes, which is never a parameter.
    Quoted(Name),
    /// A complex category, as a value.
    Category(Box<Category>),
    Local(Name),
    Anchor(Anchor),
    Form(Box<Form>),
    Controller(Box<Term>, Option<Box<Category>>),
    Controllee(Box<Term>),
    Set(Vec<Term>),
    /// A designator if one of the parts is a structure, and otherwise an optional path.
    Parentheses(Vec<Term>),
    /// `[A B]` is a union of one path.
    Union(Vec<Vec<Term>>),
    Difference(Box<[Term; 2]>),
    /// What expansion puts for a predicate's name, to share an entry with others.
    Blank,
    Member,
    Star(Box<Term>),
    Plus(Box<Term>),
    OffPath(Box<Term>, Vec<Schema>),
    /// The name includes the `::`.
    Projection(Name, Box<Term>),
    Restriction(Box<Term>, Name),
    Call(Box<Call>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Anchor {
    Up,
    Down,
    Node,
    Mother,
    LeftSister,
    RightSister,
    PathSource,
    PathTarget,
}

#[derive(Debug)]
pub(crate) struct Form {
    pub name: Term,
    pub thematic: Vec<Term>,
    pub nonthematic: Vec<Term>,
}
