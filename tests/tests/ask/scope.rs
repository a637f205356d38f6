//! The scoping rules of Simpkins (1988), section 3.3.2, each on a sentence of the form of its example.

use crate::support::*;
use lfg_query::{Asker, Description};

const LEXICON: &str = r#"
type entity > person item.
"-person": NAME, @(NAMES person).  "-item": NAME, @(NAMES item).
child: N, @(KIND person) @SG.  children: N, @(KIND person) @PL.
toy: N, @(KIND item) @SG.  toys: N, @(KIND item) @PL.
friend: N, @(ATTRIBUTE friend person person) @SG.
LIKE = @(TRANSITIVE likes person entity).
like: V, @LIKE @BASE.  likes: V, @LIKE @S-FORM.  liked: V, @LIKE @ED-FORM.
gives: V, @(DITRANSITIVE gives person item to person) @S-FORM.
"#;

const DESCRIPTION: &str = r#"
types = { person = "VALUES ('Ann')", item = "VALUES ('ball')" }
predicates = { friend = "VALUES (1, 2)", likes = "VALUES (1, 2)", gives = "VALUES (1, 2, 3)" }
"#;

/// The operators of the logic, as they are written from left to right.
fn operators(asker: &mut Asker, sentence: &str) -> String {
    let logic = asker.reading(sentence).unwrap_or_else(|refusal| panic!("{sentence}: {refusal}")).logic();
    let words = logic.split(|c: char| !c.is_alphabetic());
    let known = ["the", "exists", "no", "not", "all", "each", "any", "count", "wh"];
    words.filter(|word| known.contains(word)).collect::<Vec<_>>().join(" ")
}

#[test]
fn quantifiers_scope_by_function() {
    let description = Description::from_text(DESCRIPTION).unwrap();
    let mut asker = Asker::open(parser_for(LEXICON), description, grammars("world/db")).unwrap();
    for (rule, sentence, order) in [
        ("subject over object", "No child likes a toy", "no exists"),
        ("active", "Two children like every toy", "count all"),
        ("passive", "Every toy is liked by two children", "all count"),
        ("complement over noun", "The friend of no child likes a toy", "no the exists"),
        ("each, out of an object", "A child likes the friend of each child", "each exists the"),
        ("any", "A child likes the friend of any child", "any exists the"),
        ("every is not raised", "A child likes the friend of every child", "exists all the"),
        ("oblique over object", "No child gives a toy to every child", "no all exists"),
        ("each, out of an oblique", "Ann gives a toy to each child", "each the exists"),
        ("negation below the subject", "Two children do not like a toy", "count not exists"),
        ("negation over a universal subject", "Every child does not like a toy", "not all exists"),
        ("and over each", "Each child does not like a toy", "not each exists"),
        ("a relative is an island", "No child that likes each toy likes a child", "no each exists"),
        ("what is asked is outermost", "Which toy does no child like", "wh no"),
    ] {
        assert_eq!(operators(&mut asker, sentence), order, "{rule}");
    }
}

#[test]
fn a_feature_with_no_translation_is_refused() {
    let lexicon = format!("{LEXICON} liked-once: V, @LIKE @PAST (↑ ASPECT)=ONCE.");
    let description = Description::from_text(DESCRIPTION).unwrap();
    let mut asker = Asker::open(parser_for(&lexicon), description, grammars("world/db")).unwrap();
    assert!(answer(&mut asker, "Who liked-once a toy?").unwrap_err().contains("ASPECT ONCE of `likes`"));
}
