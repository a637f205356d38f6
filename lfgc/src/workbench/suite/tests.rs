use super::*;
use crate::Grammar;

fn read(name: &str, text: &str) -> Vec<String> {
    let shown = |item: Result<Item, SuiteError>| match item {
        Ok(item) => format!("{} [{}] {}", item.line(), item.expected(), item.sentence()),
        Err(error) => error.to_string(),
    };
    Reader::new(name, text.as_bytes()).map(shown).collect()
}

#[test]
fn native_lines() {
    let text = "# c\n2+3: a b\n\n*a\n∗ b\n12:30 is late\nhas a slept\n0\u{a0}:a\n  1: c\n";
    let items = [
        "2 [2+3] a b",
        "4 [0] a",
        "5 [0] b",
        "6 [at least 1] 12:30 is late",
        "7 [at least 1] has a slept",
        "8 [0] a",
        "9 [1] c",
    ];
    assert_eq!(read("t", text), items);
}

#[test]
fn each_malformed_line_is_named_and_the_rest_is_read() {
    let text = "  tree (S)\n1+: a\n  has (↑ A)\nb\n  hsa (↑ A)\nc\n  has (↑ A\nd\n  tree S\ne\n  has ↓\nhas (↑ A)\n\
                999999999999999999999999999999999999999999: f\ng\n";
    let read = read("t.suite", text);
    let starts = [
        "t.suite:1: this indented line has no sentence",
        "t.suite:2: `1+` is not a count",
        "4 [at least 1] b",
        "t.suite:5: an indented line starts with",
        "t.suite:7: in this `has` line",
        "t.suite:9: a tree is written in brackets",
        "t.suite:11: a `has` line cannot test ↓",
        "t.suite:12: a `has` line must be indented",
        "t.suite:13: `9999",
        "14 [at least 1] g",
    ];
    assert_eq!(read.len(), starts.len(), "{read:#?}");
    assert!(read.iter().zip(starts).all(|(line, start)| line.starts_with(start)), "{read:#?}");
}

#[test]
fn xle_items() {
    let text = "# c\na b. (1+1 0.004 31)\n\"a gloss\"\n\nc\nd(0 0 0)\n\ne (2! 1 0.1 5)\n\nf (*1 0 9)\ng (-1 30.0 0)\n\n*h\n\ni (j)";
    let items = [
        "2 [1+1] a b.",
        "5 [0] c d",
        "8 [2 optimal] e",
        "10 [1] f",
        "11 [at least 1] g",
        "13 [0] h",
        "15 [at least 1] i (j)",
    ];
    assert_eq!(read("t", text), items);
}

#[test]
fn bare_sentences_span_lines_only_in_files_named_and_spaced_as_xle_s() {
    assert_eq!(read("t.lfg", "a\nb\n\nc\n").len(), 2);
    assert_eq!(read("t.lfg", "a\nb\nc\n\n").len(), 3);
    assert_eq!(read("t.txt", "a\nb\n\nc\n").len(), 3);
}

#[test]
fn counts_are_written_into_lines() {
    let count = Count { optimal: 2, dispreferred: 1 };
    let native = [("1 :  a", "2+1 :  a"), ("* a", "2+1: a"), ("a ", "2+1: a ")];
    for (old, new) in native {
        assert_eq!(native::with_count(old, count), new);
    }
    assert_eq!(native::with_count("*a", Count::default()), "*a");
    let xle = [
        ("a (1 0.01 7)", "a (2+1 0.01 7)"),
        ("a (1! 1 0 7) ", "a (1! 2+1 0 7) "),
        ("a (1!)", "a (1! 2+1 0 0)"),
        ("a (*2+1 0 7)", "a (*2+1 0 7)"),
        ("a.", "a. (2+1 0 0)"),
    ];
    for (old, new) in xle {
        assert_eq!(xle::with_count(old, count), new);
    }
}

const COORDINATION: &str = "
    S → NP: (↑ SUBJ)=↓; VP.
    VP → V (ADV*: ↓∈(↑ ADJ)) (VP: (↑ XCOMP)=↓).
    VP → V: ↓∈↑; \"and\" V: ↓∈↑.
    NP → N.
    Kim: N, (↑ PRED)='KIM' (↑ NUM)=SG (↑ SELF)=↑ (↑ LABEL)=NUM (↑ A)=(↑ B).
    runs: V, (↑ PRED)='RUN<(↑ SUBJ)>' (↑ TENSE)=PRES (↑ AGENT)=(↑ SUBJ) (↑ OWN X)=1 (↑ MINE)=(↑ OWN).
    ran: V, (↑ PRED)='RUN<(↑ SUBJ)>' (↑ TENSE)=PAST (↑ OWN X)=1 (↑ MINE)=(↑ OWN).
    seems: V, (↑ PRED)='SEEM<(↑ XCOMP)>(↑ SUBJ)' (↑ XCOMP SUBJ)=(↑ SUBJ) (↑ RAISING)=+.
    often: ADV, (↑ PRED)='OFTEN' (↑ KIND)=TIME.
    here: ADV, (↑ PRED)='HERE' (↑ KIND)=PLACE.";

/// Each of `truths` must hold of the sentence's one analysis, and none of `falsehoods`.
fn assert_has(sentence: &str, truths: &[&str], falsehoods: &[&str]) {
    let mut parser = Grammar::from_text(COORDINATION).unwrap().parser();
    assert_eq!(parser.parse(sentence).unwrap().count(), 1);
    for (schemata, wanted) in truths.iter().map(|has| (has, 0)).chain(falsehoods.iter().map(|has| (has, 1))) {
        let failures = Suite::from_text(&format!("{sentence}\n has {schemata}")).unwrap().run(&mut parser);
        assert_eq!(failures.len(), wanted, "{schemata}");
        assert!(!failures.iter().any(Failure::is_limit), "{schemata}");
    }
}

#[test]
fn has_lines_build_nothing() {
    let truths = [
        "(↑ SUBJ NUM)=SG (↑ TENSE)",
        "(↑ AGENT)=(↑ SUBJ) (↑ PRED ARG1)=(↑ SUBJ) (↑ PRED)='RUN'",
        "¬(↑ OBJ) (↑ OBJ NUM)≠SG (↑ OBJ NUM)=w SG ¬(↑ SUBJ A)",
        "{(↑ OBJ) | (↑ TENSE)=PRES} ¬[(↑ TENSE) (↑ OBJ)]",
        "(↑ SUBJ (↑ SUBJ LABEL))=SG (↑ TENSE) $c {PAST PRES}",
        "(↑ SUBJ)=%s (%s SELF SELF)=%s (SUBJ %s)=↑ @(CAT %s NP)",
    ];
    let falsehoods = [
        "(↑ OBJ)=X",
        "(↑ TENSE)=PRES (↑ SUBJ NUM)=PL",
        "(↑ SUBJ A)=(↑ SUBJ B)",
        "(↑ PRED)=RUN",
        "(↑ SUBJ NUM)=w PL",
        "¬{(↑ OBJ) | (↑ TENSE)}",
        "(↑ PRED ARG2)",
        "@(CAT ↑ NP)",
    ];
    assert_has("Kim runs", &truths, &falsehoods);
}

#[test]
fn has_lines_reach_into_sets() {
    let truths = ["(↑ ADJ $ KIND)=TIME", "%a∈(↑ ADJ) (%a KIND)=PLACE (%a PRED FN)=HERE", "(↑ ADJ KIND)"];
    let falsehoods =
        ["(↑ ADJ KIND)=TIME", "(↑ ADJ KIND)≠TIME", "%a∈(↑ ADJ) (%a KIND)=TIME (%a PRED FN)=HERE"];
    assert_has("Kim runs often here", &truths, &falsehoods);
    let truths = ["(↑ SUBJ PRED FN)=KIM", "(↑ OWN)=(↑ MINE)", "(↑ $ TENSE)=PAST"];
    assert_has("Kim runs and ran", &truths, &["(↑ TENSE)=PAST", "(↑ AGENT)", "¬(↑ AGENT)"]);
}

#[test]
fn has_lines_follow_uncertain_paths_round_cycles() {
    let truths = [
        "(↑ XCOMP* TENSE)=PAST",
        "(↑ {XCOMP: (<- RAISING)}* TENSE)",
        "¬(↑ {XCOMP | SUBJ | SELF}* CASE)",
        "(↑ SUBJ SELF+ NUM)=SG",
    ];
    let falsehoods = ["(↑ {XCOMP: (-> RAISING)}* TENSE)", "¬(↑ XCOMP* TENSE)", "(↑ SUBJ SELF* TENSE)"];
    assert_has("Kim seems seems ran", &truths, &falsehoods);
}

#[test]
fn trees_are_compared_whatever_their_spacing() {
    let mut parser = Grammar::from_text("S → N' V. N' → N. dogs: N. bark: V.").unwrap().parser();
    let suite = "dogs bark\n tree ( S (N’(N dogs))\n   (V  bark) )\ndogs bark\n tree (S (N dogs) (V bark))\n1: N': dogs";
    let failures = Suite::from_text(suite).unwrap().run(&mut parser);
    let shown: Vec<String> = failures.iter().map(Failure::to_string).collect();
    let wanted = "<suite>:4: dogs bark\n  line 5 holds of no analysis\n  \
                  expected tree (S (N dogs) (V bark))\n  found    tree (S (N' (N dogs)) (V bark))";
    assert_eq!(shown, [wanted]);
    assert_eq!(parser.start(), "S");
}

#[test]
fn a_check_below_a_sentence_without_analyses_fails() {
    let mut parser = Grammar::from_text("S → N. dogs: N.").unwrap().parser();
    assert_eq!(Suite::from_text("0: dogs dogs\n has ¬(↑ X)").unwrap().run(&mut parser).len(), 1);
}

const ROUNDS: u64 = 2_000;

fn soup(pieces: &[&str], most: usize, random: &mut fastrand::Rng) -> String {
    (0..random.usize(1..=most)).map(|_| pieces[random.usize(..pieces.len())]).collect()
}

#[test]
fn whatever_is_read_from_random_lines_can_be_recorded() {
    let pieces = [
        "\n",
        "\n",
        "\n\n",
        "\r",
        " ",
        "\u{a0}",
        "Kim",
        "é",
        "1",
        "2+3",
        ":",
        "：",
        "*",
        "#",
        "\"",
        "(",
        ")",
        "!",
        "-",
        "(1 0.1 2)",
        "(2!)",
        "(~1 0 0)",
        "\n tree (S)",
        "\n has ↑",
    ];
    let (count, mut recorded) = (Count { optimal: 7, dispreferred: 1 }, 0);
    for seed in 0..ROUNDS {
        let text = soup(&pieces, 12, &mut fastrand::Rng::with_seed(seed));
        let lines: Vec<String> = text.replace("\r\n", "\n").split(['\r', '\n']).map(str::to_owned).collect();
        for item in ["t.suite", "t.lfg"].iter().flat_map(|name| Reader::new(name, text.as_bytes())).flatten()
        {
            let line = &lines[item.count_line as usize - 1];
            let expected = match item.notation {
                item::Notation::Native => match native::classify(&native::with_count(line, count)) {
                    Ok(native::Line::Sentence(expected, sentence)) if sentence == item.sentence => expected,
                    other => panic!("{text:?} became {other:?}"),
                },
                item::Notation::Xle if line.contains('!') => continue,
                item::Notation::Xle => {
                    xle::annotated(&xle::with_count(line, count)).unwrap().expected().unwrap()
                }
            };
            assert_eq!(expected, Expected::Exactly(count), "{text:?}");
            recorded += 1;
        }
    }
    assert!(recorded > ROUNDS);
}

/// Without sets or local names, a line holds exactly when its negation does not.
#[test]
fn random_has_lines_contradict_their_negations() {
    let steps = [
        " SUBJ",
        " XCOMP",
        " SELF*",
        " {SUBJ | XCOMP}*",
        " (XCOMP)",
        " PRED",
        " FN",
        " NUM",
        " (↑ SUBJ LABEL)",
    ];
    let ends =
        ["", "=SG", "=c KIM", "≠(↑ XCOMP SUBJ)", "='RUN'", " $c {SG PL}", " << (↑ SUBJ)", " <h ↑", "=w PL"];
    let mut parser = Grammar::from_text(COORDINATION).unwrap().parser();
    let analysis = parser.parse("Kim seems runs").unwrap().get(0).unwrap();
    let holds = |text: &str| {
        has::Constraints::read(text, &Default::default()).unwrap().hold_of(&analysis, &mut 1_000_000).unwrap()
    };
    let mut truths = 0;
    for seed in 0..ROUNDS / 10 {
        let random = &mut fastrand::Rng::with_seed(seed);
        let schema = format!("(↑{}){}", soup(&steps, 3, random), soup(&ends, 1, random));
        assert_ne!(holds(&schema), holds(&format!("¬[{schema}]")), "{schema}");
        truths += u64::from(holds(&schema));
    }
    assert!((1..ROUNDS / 10).contains(&truths));
}
