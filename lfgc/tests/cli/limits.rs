//! Grammars and sentences from strangers: each limit is named, and each can be raised.

use crate::support::{Folder, Ran, attachments};

const BINARY: &str = "S → S: (↑ L)=↓; S: (↑ R)=↓.  S → W.  w: W.";

fn count(grammar: &str, options: &str, sentence: &str) -> Ran {
    Folder::empty().write("g.lfg", grammar).pipe(format!("parse g.lfg -f count {options}").trim(), sentence)
}

#[track_caller]
fn assert_refused(ran: Ran, name: &str, value: u64) {
    ran.status(2).err_has(&[&format!("{name} limit of {value}"), &format!("--max-{name}")]);
}

#[test]
fn nesting() {
    let nested = |depth| format!("S → {}W{}. w: W.", "[".repeat(depth), "]".repeat(depth));
    assert_refused(count(&nested(100_000), "", "w"), "nesting", 100);
    count(&nested(300), "--max-nesting 400", "w").status(0).prints("1\n");
    let suite = format!("it rains\n has {}(↑ X){}", "[".repeat(100_000), "]".repeat(100_000));
    assert_refused(Folder::new().pipe("test kb82.lfg -", suite), "nesting", 100);
}

#[test]
fn repetition() {
    assert_refused(count("S → W#4000000000. w: W.", "", "w"), "repetition", 1_000);
    count("S → W#1001. w: W.", "--max-repetition 1001 --max-words 1001", &"w ".repeat(1_001)).prints("1\n");
}

#[test]
fn expansion() {
    let doubling: String = (0..12).map(|level| format!("T{} = @T{level} @T{level}.\n", level + 1)).collect();
    let grammar = format!("S → W. w: W, @T12.\nT0 = (↑ A)=B.\n{doubling}");
    assert_refused(count(&grammar, "--max-expansion 1000", "w"), "expansion", 1_000);
    count(&grammar, "", "w").prints("1\n");
}

#[test]
fn states() {
    let grammar = "S → {A | B}* A {A | B}#8. a: A. b: B.";
    assert_refused(count(grammar, "--max-states 100", "a"), "states", 100);
    count(grammar, "", "b a b b b b b b b b").prints("1\n");
}

#[test]
fn a_long_line_does_not_stop_the_rest() {
    let input = format!("w\n{}\nw w w\n", "w ".repeat(1_000_000));
    for (options, name, value) in [("", "words", 1_000), ("--max-line 1", "line", 1)] {
        let ran = count(BINARY, options, &input);
        ran.prints("1\nerror\n2\n").err_has(&["line 2"]);
        assert_refused(ran, name, value);
    }
}

#[test]
fn work_and_memory() {
    let sentence = "w ".repeat(150);
    assert_refused(count(BINARY, "--max-work 100000", &sentence), "work", 100_000);
    assert_refused(count(BINARY, "--max-memory 1", &sentence), "memory", 1);
    let ran = Folder::new().pipe("test attachment.lfg - --max-work 10", attachments(5));
    ran.status(2).out_has(&["work limit of 10", "0 passed, 1 failed"]);
}

#[test]
fn threads_share_the_memory_limit_and_give_the_same_results() {
    // The chart's table alone takes 4 bytes for each category and position: 10 and 20 MiB here.
    let idle: String = (0..5_000).map(|n| format!("x: X{n}.\n")).collect();
    let folder = Folder::empty();
    folder.write("g.lfg", format!("S → W+. w: W.\n{idle}"));
    let input = [1, 500, 1_000, 500, 2].map(|words| "w ".repeat(words) + "\n").concat();
    for jobs in [1, 2, 1_024] {
        let ran = folder.pipe(&format!("parse g.lfg -f count --max-memory 16 -j {jobs}"), &input);
        ran.prints("1\n1\nerror\n1\n1\n");
        assert_refused(ran, "memory", 16);
        let ran = folder.pipe(&format!("test g.lfg - --max-memory 16 -j {jobs}"), &input);
        ran.status(2).out_has(&["memory limit of 16", "4 passed, 1 failed"]);
    }
}

#[test]
fn sixty_disjunctions_in_one_entry_are_counted_or_refused() {
    let entry = |disjunctions| {
        let choices: String = (0..disjunctions).map(|n| format!("{{(↑ F{n})=A | (↑ F{n})=B}} ")).collect();
        count(&format!("S → W. w: W, {choices}."), "--max-work 300000", "w")
    };
    entry(6).status(0).prints("64\n");
    match entry(60) {
        ran if ran.status == 0 => assert_eq!(ran.out, format!("{}\n", 1u128 << 60)),
        ran => assert_refused(ran, "work", 300_000),
    }
}

#[test]
fn a_count_that_overflows_is_never_shown_as_exact() {
    let (folder, sentence) = (Folder::empty(), "w ".repeat(130));
    folder.write("g.lfg", "S → {A | B}+. w: A; B.");
    folder.pipe("parse g.lfg -f count", &sentence).status(2).prints("error\n").err_has(&["count limit"]);
    folder.pipe("parse g.lfg --max 0", &sentence).status(0).out_has(&[&format!("at least {}", u128::MAX)]);
    folder.pipe("parse g.lfg --max 0 -f json", &sentence).out_has(&["\"saturated\":true"]);
    folder
        .pipe("test g.lfg -", format!("{}: {sentence}\n{sentence}", u128::MAX))
        .out_has(&["1 passed, 1 failed"]);
}

/// Each clause picks a literal to make true, and all share the assignment.
#[test]
fn satisfiability_is_decided_or_refused() {
    let grammar = |clauses: &[[i32; 3]]| {
        let literal = |n: i32| format!("(↑ X{})={}", n.abs(), if n > 0 { "T" } else { "F" });
        let entries = clauses
            .iter()
            .zip(0..)
            .map(|(clause, n)| format!("c{n}: C, {{{}}}.\n", clause.map(literal).join(" | ")));
        let sentence: String = (0..clauses.len()).map(|n| format!("c{n} ")).collect();
        (format!("S → C+.\n{}", entries.collect::<String>()), sentence)
    };
    let every: Vec<[i32; 3]> =
        (0..8).map(|signs| [1, 2, 3].map(|n| if signs >> (n - 1) & 1 == 1 { n } else { -n })).collect();
    let (unsatisfiable, sentence) = grammar(&every);
    count(&unsatisfiable, "", &sentence).status(1).prints("0\n");
    let wide: Vec<[i32; 3]> = (0..200).map(|n| [n % 47 + 1, -(n * 7 % 43 + 1), n * 11 % 41 + 1]).collect();
    let (hard, sentence) = grammar(&wide);
    assert_refused(count(&hard, "--max-work 200000", &sentence), "work", 200_000);
}

#[test]
fn what_calls_itself_ends() {
    count("S → W. w: W, @A.\nA = @B.\nB = @A.", "", "w").status(2).err_has(&["itself"]);
    count("include \"g.lfg\". S → W. w: W.", "", "w").status(0).prints("1\n");
    count("S → W. w: W, (↑ A)=↑ (↑ B)=X (↑ A* B)=c X.", "", "w").status(0);
}

#[test]
fn the_longest_sentence_is_shown_in_every_format() {
    let folder = Folder::empty();
    folder.write("g.lfg", "S → W (S: (↑ NEXT)=↓). w: W, (↑ F)=+.");
    for format in ["text", "tree", "json", "html", "svg", "latex", "prolog", "equations"] {
        let ran = folder.pipe(&format!("parse g.lfg -f {format}"), "w ".repeat(1_000));
        assert!(ran.status(0).out.matches('S').count() >= 1_000, "{format}");
    }
}
