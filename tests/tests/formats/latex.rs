//! LaTeX, compiled by the documented command and read back from the PDF.

use crate::views::{LONG, english, everything};
use crate::{hostile, inline, kb82, report};
use lfgc::render::{Report, latex};
use std::process::Command;

/// The text of the PDF, and the width of each page in points; `None` where TeX is not installed.
fn compiled(engine: &str, reports: &[Report]) -> Option<(String, Vec<f32>)> {
    if ![engine, "pdftotext"].into_iter().all(lfg_skip::has_program) {
        return None;
    }
    let folder = tempfile::tempdir().unwrap();
    let run = |program: &str, arguments: &[&str]| {
        let output = Command::new(program).args(arguments).current_dir(&folder).output().unwrap();
        (output.status.success(), String::from_utf8_lossy(&output.stdout).into_owned())
    };
    if !run("kpsewhich", &["langsci-avm.sty", "forest.sty", "luaotfload.sty"]).0 {
        lfg_skip::skip("TeX lacks forest, langsci-avm or luaotfload");
        return None;
    }
    let body: String = reports.iter().map(latex::section).collect();
    std::fs::write(folder.path().join("out.tex"), latex::head() + &body + &latex::foot()).unwrap();
    let (succeeded, log) = run(engine, &["-halt-on-error", "-no-shell-escape", "out.tex"]);
    assert!(succeeded, "{log}");
    let log = String::from_utf8_lossy(&std::fs::read(folder.path().join("out.log")).unwrap()).into_owned();
    assert!(!log.contains("Missing character") && !log.contains("No font has"), "{log}");
    let boxes = run("pdftotext", &["-bbox", "out.pdf", "-"]).1;
    let widths =
        boxes.split("<page width=\"").skip(1).map(|page| page.split('"').next().unwrap().parse().unwrap());
    let widths: Vec<f32> = widths.collect();
    assert_eq!(widths.len(), body.matches("\\begin{analysis}").count());
    Some((run("pdftotext", &["out.pdf", "-"]).1, widths))
}

#[test]
fn pdflatex_takes_gaps_failures_hostile_words_and_greek_signs() {
    let (grammar, sentence) = hostile();
    let sentences = ["what did the girl see", "a girls sleep", "the girl saw", "the grils sleep"];
    let mut reports = sentences.map(|sentence| report(&kb82(), sentence)).to_vec();
    reports.push(report(&grammar, &sentence));
    let body: String = reports.iter().map(latex::section).collect();
    assert!(body.contains(r"[{DET} [{\textit{the}}]]") && body.contains(r"{FOCUS} & \tag{"), "{body}");
    assert!(body.contains(r"50\%") && body.contains(r"\symbol{92}end\symbol{123}forest"));

    reports.push(report(&grammar, &sentence).viewed(everything()));
    reports.push(report(&inline("S → W: (↑ OBLθ)=↓ (σ::↓ A)=x.  ćma: W."), "ćma").viewed(everything()));
    let Some((text, _)) = compiled("pdflatex", &reports) else { return };
    for part in ["NUM is both SG", "lacks its OBJ", "unknown word", "\\end{forest}", "θ", "σ"] {
        assert!(text.contains(part), "no {part} in\n{text}");
    }
}

#[test]
fn lualatex_takes_any_script_and_a_long_sentence_fits_the_page() {
    let words = ["θɪŋkʰ", "λόγος", "собака", "猫が", "घर", "שלום", "كتاب", "tiếng"];
    let entries: String = words.iter().map(|word| format!("\"{word}\": W, (↑ PRED)='%stem'.\n")).collect();
    let scripts = inline(&format!("S → W*: ↓∈(↑ OBLθ).\n{entries}"));
    let long = english().parser().parse(LONG).unwrap().get(0).unwrap();
    let reports = [report(&scripts, &words.join(" ")).viewed(everything()), Report::new(LONG, 1, vec![long])];
    assert!(latex::section(&reports[0]).contains(r"\rtl{\script{Hebrew}{hebr}{שלום}}"));
    let Some((text, widths)) = compiled("lualatex", &reports) else { return };
    for word in ["θɪŋkʰ", "собака", "猫が", "घर"].into_iter().chain(LONG.split(' ')) {
        assert!(text.contains(word), "no {word} in\n{text}");
    }
    // A4 is 595 points wide.
    assert!(widths.iter().all(|&width| width < 520.0), "{widths:?}");
}
