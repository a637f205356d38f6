//! XLE's packed term: unpacked by SWI-Prolog, it must give just the analyses that the plain terms do.

use crate::{grammar, hostile, inline};
use lfgc::Grammar;
use lfgc::render::{self, Report};
use std::process::Command;

const CHOICES: &str = "S → W+: ↓∈(↑ WORDS).  S → V.  ranking Rare.
    né: W, { (↑ NUM)=SG | (↑ NUM)=PL }.
    two: W, { (↑ A)=X | (↑ A)=X }.
    any: W, { (↑ A)=X | (↑ A B)=Y | (↑ A)='P' Rare ∈ o::* Rare ∈ o::* | (↑ C)=(↑ D) }; V.";

fn report(grammar: &Grammar, sentence: &str) -> Report {
    let analyses: Vec<_> = grammar.parser().parse(sentence).unwrap().iter_all().collect();
    Report::new(sentence, analyses.len(), analyses)
}

#[test]
fn independent_choices_stay_apart_and_positions_are_bytes() {
    let report = report(&inline(CHOICES), &"né ".repeat(8));
    let text = render::xle(&report);
    assert_eq!((text.matches("fstructure(").count(), text.matches("choice([").count()), (1, 8));
    assert!(
        text.contains("choice([H1,H2], 1)") && text.contains("'256 solutions'") && !text.contains("or("),
        "{text}"
    );
    assert_eq!(
        (text.matches("cf(1,eq(attr(var(1),'NUM'),var(").count(), text.matches("),'SG'))").count()),
        (1, 8)
    );
    assert!(text.contains("'né',5,8)") && render::prolog(&report).contains("'né',5,8)"));
}

#[test]
fn unpacked_it_gives_the_analyses() {
    if !lfg_skip::has_program("swipl") {
        return;
    }
    let (choices, kb82, (hostile, words)) = (inline(CHOICES), grammar("cases/kb82.lfg"), hostile());
    let attachment = inline(
        "S → NP: (↑ SUBJ)=↓.  NP → { N | NP PP: ↓∈(↑ ADJ) }.  PP → P NP: (↑ OBJ)=↓.
         n: N, (↑ PRED)='N'.  p: P, (↑ PRED)='P<(↑ OBJ)>'.",
    );
    for (grammar, sentence, count) in [
        (&choices, "né two any", 16),
        (&choices, "any", 5),
        (&choices, "two two", 4),
        (&attachment, "n p n p n p n p n", 14),
        (&kb82, "who did the girl see", 1),
        (&hostile, &words, 1),
    ] {
        let (report, folder) = (report(grammar, sentence), tempfile::tempdir().unwrap());
        let files = [
            ("packed", render::xle(&report)),
            ("plain", render::prolog(&report)),
            ("unpack.pl", include_str!("unpack.pl").into()),
        ];
        files.iter().for_each(|(name, text)| std::fs::write(folder.path().join(name), text).unwrap());
        let goal = "descriptions(packed, A), descriptions(plain, B), length(A, N), print(N), A == B";
        let output = Command::new("swipl")
            .args(["-g", goal, "-t", "halt", "unpack.pl"])
            .current_dir(&folder)
            .output()
            .unwrap();
        assert!(
            output.status.success(),
            "{sentence}: {}\n{}",
            String::from_utf8_lossy(&output.stderr),
            files[0].1
        );
        assert_eq!(String::from_utf8_lossy(&output.stdout), count.to_string(), "{sentence}");
    }
}
