//! What a view shows, in each format.

use crate::{analyses, grammar, inline, kb82};
use lfgc::Grammar;
use lfgc::render::{self, Report, View, html, latex};

pub const LONG: &str = "the old man who lives in the small house near the river said that his daughter had \
    tried to persuade the young teacher to give a very interesting book about birds to the children";

pub fn english() -> Grammar {
    grammar("../grammars/english.lfg")
}

fn view(choose: impl FnOnce(&mut View)) -> View {
    let mut view = View::default();
    choose(&mut view);
    view
}

pub fn everything() -> View {
    view(|view| (view.annotations, view.correspondence) = (true, true))
}

/// The first analysis in text, HTML, SVG and LaTeX.
fn pictures(grammar: &Grammar, sentence: &str, view: &View) -> [String; 4] {
    let analysis = grammar.parser().parse(sentence).unwrap().get(0).unwrap();
    let report = Report::new(sentence, 1, vec![analysis.clone()]).viewed(view.clone());
    [
        render::text(&analysis, view),
        html::section(&report),
        render::svg(std::slice::from_ref(&report)),
        latex::section(&report),
    ]
}

fn matrices(grammar: &Grammar, sentence: &str, view: &View) -> String {
    render::text(&analyses(grammar, sentence)[0], view).rsplit_once("\n\n").unwrap().1.into()
}

const DOGS: &str = "S → N: (↑ SUBJ)=↓; V.
    dogs: N, (↑ PRED)='DOG' { (↑ NUM)=PL | (↑ NUM)=SG (↑ NUM)=DU }.
    bark: V, (↑ PRED)='BARK<(↑ SUBJ)>' (↑ TNS ASP)=SIMPLE (s::↑ SORT)=EVENT.";

#[test]
fn a_node_and_its_matrix_have_one_name() {
    let [text, html, svg, latex] =
        pictures(&inline(DOGS), "dogs bark", &view(|view| view.correspondence = true));
    assert!(
        text.contains("N:f2  V:f1")
            && text.contains("\nf1 ⎡ PRED")
            && text.contains("SUBJ  f2 ⎡ PRED  'DOG'"),
        "{text}"
    );
    assert!(html.contains("<i>f</i><sub>2</sub>") && html.contains(">2</tspan>"), "{html}");
    assert_eq!(svg.matches("class=\"phi\"").count(), 2);
    assert!(latex.contains("N:$f_{2}$") && latex.contains("{SUBJ} & $f\\sb{2}$"), "{latex}");
}

#[test]
fn a_category_has_its_schemata_above_it_and_a_word_below() {
    let [text, html, svg, latex] =
        pictures(&inline(DOGS), "dogs bark", &view(|view| view.annotations = true));
    let row = |part: &str| {
        text.lines().position(|line| line.contains(part)).unwrap_or_else(|| panic!("no {part} in\n{text}"))
    };
    assert!(row("(↑ SUBJ)=↓") == row("↑=↓") && row("↑=↓") + 1 == row(" N "), "{text}");
    assert!(
        row("dogs") + 1 == row("(↑ PRED)='DOG'")
            && row("dogs") + 2 == row("(↑ NUM)=PL")
            && !text.contains("DU"),
        "{text}"
    );
    assert!([html, svg].iter().all(|picture| picture.contains(">(↑ PRED)=‘BARK⟨(↑ SUBJ)⟩’<")));
    assert!(
        latex.contains(r"{\footnotesize (\ensuremath{\uparrow} SUBJ)=\ensuremath{\downarrow}}\\{N}"),
        "{latex}"
    );
}

#[test]
fn only_predicates_and_the_way_to_them_are_shown() {
    let only = view(|view| view.predicates_only = true);
    assert_eq!(
        matrices(&inline(DOGS), "dogs bark", &only),
        "⎡ PRED  'BARK<SUBJ>'    ⎤\n⎣ SUBJ  [ PRED  'DOG' ] ⎦\n"
    );
    assert!(matrices(&kb82(), "it rains", &only).contains("SUBJ  [ ]"));
    for picture in pictures(&english(), "she saw old men", &only) {
        assert!(
            picture.contains("OLD") && !picture.contains("TENSE") && !picture.contains("DEGREE"),
            "{picture}"
        );
    }
}

#[test]
fn a_hidden_attribute_is_nowhere() {
    let hiding = |names: &[&str]| view(|view| view.hidden = names.iter().map(|&name| name.into()).collect());
    for picture in pictures(&inline(DOGS), "dogs bark", &hiding(&["NUM", "TNS", "s"])) {
        assert!(
            picture.contains("DOG") && ["NUM", "SIMPLE", "EVENT"].iter().all(|gone| !picture.contains(gone))
        );
    }
    assert_eq!(
        matrices(&inline(DOGS), "dogs bark", &hiding(&["SUBJ", "TNS", "s::"])),
        "[ PRED  'BARK<SUBJ>' ]\n"
    );
    // A shared value is written out at the place that is left, and needs no tag.
    let rest = matrices(&kb82(), "what did the girl see", &hiding(&["FOCUS", "Q"]));
    assert!(rest.contains("'WHAT'") && !rest.contains("FOCUS"), "{rest}");
}

#[test]
fn a_complex_predicate_is_one_form() {
    let causative = grammar("cases/causative.lfg");
    let [text, html, svg, latex] = pictures(&causative, "Ann run make Bo", &View::default());
    assert!(text.contains("'MAKE<SUBJ, 'RUN<OBJ>'>'") && text.matches("PRED").count() == 3, "{text}");
    assert!(html.contains("‘<bdi>RUN</bdi>⟨<bdi>OBJ</bdi>⟩’⟩’"), "{html}");
    assert!(svg.contains("‘MAKE⟨SUBJ, ‘RUN⟨OBJ⟩’⟩’"), "{svg}");
    assert!(latex.contains(r"`{RUN}$\langle${OBJ}$\rangle$'$\rangle$'"), "{latex}");
    // The verb's own structure is there for whoever asks what each node maps to.
    let whole = matrices(&causative, "Ann run make Bo", &view(|view| view.correspondence = true));
    assert!(whole.contains("#1'RUN<OBJ>'") && whole.contains("f3 ⎡ PRED   #1"), "{whole}");
}

#[test]
fn a_form_that_contains_itself_is_written_once() {
    let grammar = inline("S → W.  w: W, (↑ PRED)='A<%b %b>' %b='B<%a>' %a=(↑ PRED).");
    assert_eq!(matrices(&grammar, "w", &View::default()), "[ PRED  'A<#1'B<PRED>', #1>' ]\n");
}

#[test]
fn a_long_sentence_fits_the_page_and_loses_no_word() {
    let english = english();
    for mut view in [View::default(), everything()] {
        view.width = Some(90);
        let [text, _, svg, _] = pictures(&english, LONG, &view);
        assert!(text.lines().all(|line| line.chars().count() <= 90), "{text}");
        let width: usize = svg.split('"').nth(3).unwrap().parse().unwrap();
        assert!(width < 90 * 10, "{width}");
        let mut drawn: Vec<&str> =
            svg.split("class=\"word\">").skip(1).map(|rest| rest.split('<').next().unwrap()).collect();
        let mut words: Vec<&str> = LONG.split(' ').collect();
        drawn.sort_unstable();
        words.sort_unstable();
        assert_eq!(drawn, words);
        assert_eq!(
            svg.matches(">(1)<").count(),
            2,
            "a piece is numbered where it is cut off and where it goes on"
        );
    }
}
