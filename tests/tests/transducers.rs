//! Transducers that foma, HFST, OpenFst and Apertium make: their own look-up is the measure, and each
//! command that a warning advises is run.

use lfg_runtime::words::{AddedWords, Lattice};
use lfg_runtime::{Limits, codegen};
use lfgc::Grammar;
use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use std::process::Command;

fn shell(folder: &Path, command: &str) -> String {
    let output = Command::new("sh").args(["-c", command]).current_dir(folder).output().unwrap();
    assert!(output.status.success(), "{command}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn load(folder: &Path, file: &str) -> Grammar {
    let text = format!(
        "T X CONFIG (1.0) ROOTCAT S. MORPHOLOGY (T X). ---- T X RULES (1.0) S --> W_BASE+. ----
         T X LEXICON (1.0) -unknown W XLE. +N W XLE. +V W XLE. <n> W XLE. ----
         T X MORPHOLOGY (1.0)\nANALYZE: {file}\n----"
    );
    lfgc::Loader::new().folder(folder).from_text(&text).unwrap()
}

/// Each analysis of `word`, with its stems and tags run together.
fn analyses(grammar: &Grammar, word: &str) -> BTreeSet<String> {
    let (vocabulary, mut lattice) = (&codegen::program(grammar.runtime()).vocabulary, Lattice::default());
    lattice.read(vocabulary, &AddedWords::default(), word, &Limits::default()).unwrap();
    let mut paths = vec![BTreeSet::new(); lattice.end as usize + 1];
    paths[0].insert(String::new());
    for arc in &lattice.arcs {
        let part =
            arc.stem.map_or(vocabulary.headwords.get(arc.headword), |stem| &lattice.stems[stem as usize]);
        let longer: Vec<_> = paths[arc.from as usize].iter().map(|path| format!("{path}{part}")).collect();
        paths[arc.to as usize].extend(longer);
    }
    paths.pop().unwrap()
}

/// What `flookup` or `hfst-lookup` printed for `word`.
fn printed(output: &str, word: &str) -> BTreeSet<String> {
    let fields =
        output.lines().filter_map(|line| line.strip_prefix(word)?.strip_prefix('\t')?.split('\t').next());
    let plain = |analysis: &str| analysis.split('@').step_by(2).collect::<String>();
    fields.filter(|analysis| !analysis.ends_with("+?")).map(plain).collect()
}

/// A regular expression with flags, in which every loop reads something.
fn expression(random: &mut fastrand::Rng, depth: u32, has_unknown: bool) -> String {
    const READING: [&str; 6] = ["a", "b", "c", "a:b", "0:c", "\"+V\":a"];
    const SILENT: [&str; 10] = [
        "b:0",
        "\"+V\":0",
        "\"@P.F.x@\"",
        "\"@P.F.y@\"",
        "\"@R.F.x@\"",
        "\"@D.F@\"",
        "\"@U.F.y@\"",
        "\"@C.F@\"",
        "\"@D.F.y@\"",
        "\"@R.F@\":0",
    ];
    let part = |random: &mut fastrand::Rng| expression(random, depth - 1, has_unknown);
    match random.u32(if depth == 0 { 0..4 } else { 4..10 }) {
        0 if has_unknown => "[? - [\"+N\"|\"+V\"|\"@P.F.x@\"|\"@P.F.y@\"|\"@R.F.x@\"|\"@D.F@\"|\"@U.F.y@\"|\"@C.F@\"|\"@D.F.y@\"|\"@R.F@\"|z]]".into(),
        0..=2 => random.choice(READING).unwrap().into(),
        3 => random.choice(SILENT).unwrap().into(),
        4..=6 => format!("[{} {}]", part(random), part(random)),
        7 | 8 => format!("[{} | {}]", part(random), part(random)),
        _ => format!("[{} {}]*", random.choice(READING).unwrap(), part(random)),
    }
}

#[test]
fn look_up_agrees_with_flookup_and_hfst_lookup() {
    if !lfg_skip::has_program("flookup") || !lfg_skip::has_program("hfst-lookup") {
        return;
    }
    let (folder, mut words, mut found) = (tempfile::tempdir().unwrap(), vec![String::new()], 0);
    for index in 0..31 {
        words.extend(["a", "b", "c", "z", "ж"].map(|letter| format!("{}{letter}", words[index])));
    }
    fs::write(folder.path().join("words"), words[1..].join("\n") + "\n").unwrap();
    for seed in 0..30 {
        let (mut random, has_unknown) = (fastrand::Rng::with_seed(seed), seed % 2 == 0);
        let script = format!(
            "regex [{} | {}] \"+N\":0;",
            expression(&mut random, 3, has_unknown),
            expression(&mut random, 4, has_unknown)
        );
        fs::write(folder.path().join("script"), format!("{script}\nsave stack x.bin\nwrite att x.att\n"))
            .unwrap();
        let mut peers = vec![("x.bin", shell(folder.path(), "foma -f script >log && flookup x.bin <words"))];
        // AT&T text loses the alphabet, and so the meaning of `?`.
        if !has_unknown {
            let convert = "hfst-txt2fst -e @0@ x.att | hfst-invert >x.hfst && hfst-fst2txt x.hfst >hfst.att";
            peers.push((
                "hfst.att",
                shell(folder.path(), &format!("{convert} && hfst-lookup -q x.hfst <words")),
            ));
        }
        for (file, output) in peers {
            let grammar = load(folder.path(), file);
            for word in &words[1..] {
                assert_eq!(analyses(&grammar, word), printed(&output, word), "{word} in {file} of {script}");
                found += printed(&output, word).len();
            }
        }
    }
    assert!(found > 500, "only {found} analyses were compared");
}

#[test]
fn a_stack_is_composed_as_flookup_composes_it() {
    if !lfg_skip::has_program("flookup") {
        return;
    }
    let folder = tempfile::tempdir().unwrap();
    let output = shell(
        folder.path(),
        r#"foma -e 'regex b:a;' -e 'regex c:b "+N":0;' -e 'save stack x.bin' -s >log; echo a | flookup x.bin"#,
    );
    let other = shell(
        folder.path(),
        r#"foma -e 'regex c:b "+N":0;' -e 'regex b:a;' -e 'save stack y.bin' -s >log; echo a | flookup y.bin"#,
    );
    let found = ["x.bin", "y.bin"].map(|file| analyses(&load(folder.path(), file), "a"));
    assert_eq!(found, [printed(&output, "a"), printed(&other, "a")]);
    assert_eq!(found.iter().flatten().collect::<Vec<_>>(), ["c+N"]);
}

#[test]
fn the_command_that_a_warning_advises_mends_it() {
    let symbols = "printf '<eps> 0\\no 1\\nx 2\\n+N 3\\n' >s";
    let arcs = "printf '0\\t1\\to\\to\\n1\\t2\\tx\\tx\\n2\\t3\\t<eps>\\t+N\\n3\\n'";
    let dictionary = "<dictionary><alphabet/><sdefs><sdef n=\"n\"/></sdefs>\
        <section id=\"a\" type=\"standard\"><e><p><l>y</l><r>y<s n=\"n\"/></r></p></e></section>\
        <section id=\"b\" type=\"standard\"><e><p><l>ox</l><r>ox<s n=\"n\"/></r></p></e></section></dictionary>";
    for (program, making, analysis) in [
        ("hfst-fst2txt", format!("{arcs} | hfst-txt2fst -e '<eps>' >x.fst"), "ox+N"),
        ("hfst-fst2txt", format!("{arcs} | hfst-txt2fst -e '<eps>' | hfst-fst2fst -O >x.fst"), "ox+N"),
        (
            "fstprint",
            format!(
                "{symbols}; {arcs} | fstcompile --isymbols=s --osymbols=s --keep_isymbols --keep_osymbols >x.fst"
            ),
            "ox+N",
        ),
        ("lt-print", format!("echo '{dictionary}' >x.dix; lt-comp lr x.dix x.fst"), "ox<n>"),
        ("foma", "echo 'regex {ox} \"+N\":0;' >SCRIPT".into(), "ox+N"),
    ] {
        if !lfg_skip::has_program(program) {
            continue;
        }
        let folder = tempfile::Builder::new()
            .prefix(if program == "foma" { "plain" } else { "it's mine" })
            .tempdir()
            .unwrap();
        shell(folder.path(), &making);
        let warning = load(folder.path(), "x.fst").warnings()[0].message().to_owned();
        let command =
            warning.split('`').find(|part| part.starts_with(program)).unwrap_or_else(|| panic!("{warning}"));
        shell(folder.path(), command);
        let grammar = load(folder.path(), "x.fst");
        assert!(grammar.warnings().is_empty(), "{}", grammar.warnings()[0]);
        assert_eq!(Vec::from_iter(analyses(&grammar, "ox")), [analysis], "{command}");
    }
}
