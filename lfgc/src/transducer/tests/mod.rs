//! Transducers that the tests write themselves, applied as generated code would apply them.

mod files;

use crate::{Grammar, GrammarLimits, Loader};
use lfg_runtime::wire::Wire;
use lfg_runtime::words::{AddedWords, Lattice, Speller, Vocabulary};
use lfg_runtime::{Limit, Limits, codegen};

/// These tags, `-unknown` for stems, and the full forms `a`, `b` and `ab`.
const WORDS: &str =
    "S → W. a: W. b: W. ab: W. -unknown: W_BASE. +N: W_BASE. +V: W_BASE. +Pl: W_BASE. pl: W_BASE.";
const XLE_WORDS: &str = "T X CONFIG (1.0) ROOTCAT S. MORPHOLOGY (T X). ---- T X RULES (1.0) S --> W. ----
    T X LEXICON (1.0) a W *. b W *. ab W *. -unknown W XLE. +N W XLE. +V W XLE. +Pl W XLE. pl W XLE. ----";

/// The files are called `1`, `2` and so on.
fn loader(files: &[impl AsRef<[u8]>]) -> Loader {
    let folder = Loader::new().folder("/nowhere");
    (1..)
        .zip(files)
        .fold(folder, |loader, (name, bytes)| loader.file(format!("/nowhere/{name}"), bytes.as_ref()))
}

fn native(statements: &str, files: &[impl AsRef<[u8]>]) -> Grammar {
    loader(files).from_text(&format!("{statements} {WORDS}")).unwrap()
}

fn xle(lines: &str, files: &[impl AsRef<[u8]>]) -> Grammar {
    let grammar =
        loader(files).from_text(&format!("{XLE_WORDS} T X MORPHOLOGY (1.0)\n{lines}\n----")).unwrap();
    assert!(grammar.warnings().is_empty(), "{}", grammar.warnings()[0]);
    grammar
}

fn analyser(file: impl AsRef<[u8]>) -> Grammar {
    xle("ANALYZE: 1", &[file])
}

/// AT&T text from lines parted by `;` with fields parted by spaces.
fn att(lines: &str) -> String {
    lines.replace("; ", "\n").replace(' ', "\t").replace("ID", "@_IDENTITY_SYMBOL_@\t@_IDENTITY_SYMBOL_@")
}

fn lattice(grammar: &Grammar, sentence: &str) -> Result<(Vocabulary, Lattice), Limit> {
    let mut bytes = Vec::new();
    codegen::program(grammar.runtime()).vocabulary.put(&mut bytes);
    let (vocabulary, mut lattice) = (Vocabulary::take(&mut &bytes[..]), Lattice::default());
    let limits = {
        let mut limits = Limits::default();
        limits.work = 1_000_000;
        limits
    };
    lattice.read(&vocabulary, &AddedWords::default(), sentence, &limits).map_err(|error| error.limit)?;
    Ok((vocabulary, lattice))
}

/// Every path with `; ` between them, or `?` and the unknown words.
fn paths(grammar: &Grammar, sentence: &str) -> String {
    let (vocabulary, lattice) = lattice(grammar, sentence).unwrap();
    if !lattice.unknown.is_empty() {
        return lattice
            .unknown
            .iter()
            .map(|&(start, end)| format!("?{}", &sentence[start as usize..end as usize]))
            .collect();
    }
    let mut paths = vec![Vec::new(); lattice.end as usize + 1];
    paths[0].push(Vec::new());
    for arc in &lattice.arcs {
        let word =
            arc.stem.map_or(vocabulary.headwords.get(arc.headword), |stem| &lattice.stems[stem as usize]);
        for path in paths[arc.from as usize].clone() {
            paths[arc.to as usize].push([path, vec![word]].concat());
        }
    }
    let mut paths: Vec<_> = paths[lattice.end as usize].iter().map(|path| path.join(" ")).collect();
    paths.sort();
    paths.join("; ")
}

#[track_caller]
fn check(grammar: &Grammar, cases: &[(&str, &str)]) {
    for (sentence, expected) in cases {
        assert_eq!(paths(grammar, sentence), *expected, "for {sentence}");
    }
}

/// Each problem's line and message, for a file that a native grammar names.
fn problems(file: impl AsRef<[u8]>, limits: &GrammarLimits) -> Vec<(usize, String)> {
    let loaded = loader(&[file]).limits(*limits).from_text(&format!("analyser \"1\". {WORDS}"));
    let found = loaded.as_ref().map_or_else(crate::Error::diagnostics, Grammar::warnings);
    found.iter().map(|problem| (problem.line(), problem.message().to_owned())).collect()
}

#[test]
fn every_format_gives_the_same_analyses() {
    let texts = [
        "0\t1\to\to\n1\t2\tx\tx\n2\t3\t+N\t@0@\n3\t4\t+Pl\t0\n3\n4\n",
        // HFST's: weights, and the surface on the left.
        "0\t1\to\to\t0.5\n1\t2\tx\tx\t0.0\n2\t3\t@0@\t+N\t1e3\n3\t4\t0\t+Pl\t0\n3\t0.25\n4\t0\n",
        "7 1 o\n1 2 x\n2 3 +N <eps>\n3 4 +Pl 0\n3\n4",
        "# -*- coding: utf-8 -*-\nnetwork(n).\narc(n, 1, 2, \"x\").\narc(n, 0, 1, \"o\").\n\
         arc(n, 2, 3, \"+N\":\"0\").\narc(n, 3, 4, \"+Pl\":\"%0\", 0.5).\nfinal(n, 3).\nfinal(n, 4, 0.0).\n",
        "o x +N\no x\n\no x +N +Pl\no x 0 %0\n",
        "# nouns\nox : /ox/ +N\nox0 : /ox/ +N +Pl\n",
    ];
    for text in texts {
        check(&analyser(text), &[("ox ox0", "ox +N ox +N +Pl"), ("o oxx", "?o?oxx")]);
    }
}

#[test]
fn listed_analyses_may_have_several_stems_and_plain_tags() {
    let lines =
        "oxcarts : /ox/ /cart/ pl\nicy : /ice cream/ +N\nand`/or : /and`/or/ +V\nodd : /odd/ +Missing";
    check(
        &analyser(lines),
        &[("oxcarts", "ox cart pl"), ("icy", "ice cream +N"), ("and/or", "and/or +V"), ("odd", "?odd")],
    );
}

#[test]
fn escapes_in_prolog_symbols() {
    let network = r#"network(n).
        arc(n, 0, 1, "\"":"x").
        arc(n, 1, 2, "\":"y").
        arc(n, 2, 3, "%?":"z").
        arc(n, 3, 4, "\u00e9":"\\").
        arc(n, 4, 5, ",":"w").
        final(n, 5)."#;
    check(&analyser(network), &[("xyz\\w", "\"\\?é,")]);
}

#[test]
fn unknown_and_identity_match_only_outside_the_alphabet() {
    let guesser = att("0 0 ID; 0 1 +N s; 0 1 +V @_UNKNOWN_SYMBOL_@; 1");
    check(&analyser(guesser), &[("жуs", "жу +N"), ("xy", "x +V"), ("xsy", "?xsy")]);
    let network =
        "network(n).\nsymbol(n, \"q\").\narc(n, 0, 0, \"?\").\narc(n, 0, 1, \"+N\":\"0\").\nfinal(n, 1).";
    check(&analyser(network), &[("xy", "xy +N"), ("xq", "?xq")]);
}

#[test]
fn flag_diacritics_of_every_kind() {
    let passes = |flags: &str| {
        let arcs =
            flags.split(' ').zip(0..).map(|(flag, from)| format!("{from} {} @{flag}@ @{flag}@; ", from + 1));
        let count = flags.split(' ').count();
        let text = format!("{}{count} 99 x x; 99", arcs.collect::<String>());
        paths(&analyser(att(&text)), "x") == "x"
    };
    let passing = [
        "P.F.A R.F.A",
        "P.F.A R.F",
        "N.F.A R.F",
        "P.F.A P.F.B R.F.B",
        "D.F",
        "D.F.A",
        "P.F.B D.F.A",
        "N.F.A D.F.A",
        "P.F.A C.F D.F",
        "U.F.A U.F.A R.F.A",
        "N.F.A U.F.B R.F.B",
        "P.G.A D.F",
        "P.F.A P.G.A E.F.G",
    ];
    let blocked = [
        "R.F",
        "R.F.A",
        "P.F.B R.F.A",
        "N.F.B R.F.A",
        "P.F.A D.F",
        "P.F.A D.F.A",
        "N.F.B D.F.A",
        "P.F.A C.F R.F",
        "U.F.A U.F.B",
        "N.F.A U.F.A",
        "P.F.A P.G.B E.F.G",
    ];
    passing.iter().for_each(|flags| assert!(passes(flags), "{flags}"));
    blocked.iter().for_each(|flags| assert!(!passes(flags), "{flags}"));
}

#[test]
fn flags_are_obeyed_only_on_the_side_that_is_read() {
    check(&analyser(att("0 1 @P.F.a@ @0@; 1 2 x x; 2 3 @R.F.b@ @0@; 3 4 +N @0@; 4")), &[("x", "x +N")]);
    check(&analyser(att("0 1 x x; 1 2 y @R.F@; 1 2 +N @D.F@; 2")), &[("x", "x +N")]);
}

#[test]
fn lines_combine_as_declared_and_no_two_paths_spell_the_same() {
    let (nouns, verbs) = ("ox : /ox/ +N", "ox : /ox/ +V\ngo : /go/ +V\nab : /go/ +V");
    check(&xle("ANALYZE:\n1\n2", &[nouns, verbs]), &[("ox go", "ox +N go +V"), ("ab", "ab; go +V")]);
    check(&xle("ANALYZE:\n1\n2\nANALYZE USEALL:\n1\n2", &[nouns, verbs]), &[("ox", "ox +N; ox +V")]);
    let (lower, plural) = (att("0 0 ID; 0 0 o O; 0"), att("0 0 ID; 0 0 +N +N; 0 1 +Pl +N; 1; 0"));
    check(&xle("ANALYZE USEALL: 1 2 3", &[&lower, nouns, &plural]), &[("Ox", "ox +N; ox +Pl")]);
}

#[test]
fn a_letter_matches_each_form_that_the_transducer_has_it_in() {
    let word = |symbols: &[&str]| {
        let arcs =
            symbols.iter().zip(0..).map(|(symbol, from)| format!("{from} {} {symbol} {symbol}; ", from + 1));
        analyser(att(&format!("{}{} 99 +N @0@; 99", arcs.collect::<String>(), symbols.len())))
    };
    for symbols in
        [&["ệ"][..], &["e\u{323}\u{302}"], &["e", "\u{302}", "\u{323}"], &["ê", "\u{323}"], &["ẹ", "\u{302}"]]
    {
        check(&word(symbols), &[("ệ", "ệ +N"), ("e\u{302}\u{323}", "ệ +N"), ("ê", "?ê")]);
    }
    check(
        &word(&["\u{95c}", "\u{921}", "\u{93c}"]),
        &[("\u{95c}\u{95c}", "\u{921}\u{93c}\u{921}\u{93c} +N")],
    );
    check(&word(&["\u{1112}", "\u{1161}", "\u{11ab}"]), &[("한", "한 +N")]);
    check(&word(&["x", "\u{200b}", "y"]), &[("x\u{200b}y", "x\u{200b}y +N")]);
    // Marks of one class do not change places.
    check(&word(&["a", "\u{301}", "\u{308}"]), &[("a\u{308}\u{301}", "?a\u{308}\u{301}")]);
}

#[test]
fn the_direction_follows_the_tags_of_the_lexicon_or_the_statement() {
    check(&analyser(att("0 1 Ch Ch; 0 1 b b; 1 2 o o; 2 3 @0@ +N; 3")), &[("Cho bo", "Cho +N bo +N")]);
    check(&analyser(att("0 1 ID; 1 1 ID; 1 2 @0@ +N; 2")), &[("blick", "blick +N")]);
    let hfst = [att("0 0 ID; 0 0 O o; 0"), att("0 1 o o; 1 2 @0@ +N; 2")];
    check(&native("analyser \"1\" reads upper \"2\".", &hfst), &[("O", "o +N")]);
    check(&native("analyser \"1\" reads upper.", &[att("0 1 x y; 1")]), &[("x", "y"), ("y", "?y")]);
    check(&native("analyser \"1\" reads lower.", &[att("0 1 x y; 1 2 @0@ +N; 2")]), &[("y+N", "x")]);
    assert!(
        loader(&hfst)
            .from_text("analyser \"1\" reads left. S → A.")
            .unwrap_err()
            .to_string()
            .contains("reads upper")
    );
}

#[test]
fn apertium_has_sections_and_its_own_epsilon() {
    let printed =
        "0\t1\tx\tx\t0.0\t\n1\t2\tε\t+N\t0.0\t\n2\t0.0\n--\n0\t1\tα\tα\t0.0\t\n1\t2\tε\t+V\t0.0\t\n2\t0.0\n";
    check(&analyser(printed), &[("x α", "x +N α +V")]);
    check(&analyser(att("0 1 x x; 1 2 ε +N; 2")), &[("x", "x +N")]);
    check(&analyser(att("0 1 ε ε; 1 2 +N @0@; 2")), &[("ε", "ε +N")]);
    check(&analyser(att("0 1 α α; 1 2 +N ε; 2")), &[("αε", "α +N")]);
}

#[test]
fn the_blocks_for_multiwords() {
    let words = "New` York : /New York/ +N\nNew : /new/ +V\nYork : /York/ +N +Amer";
    let marks = att("0 0 ID; 0 0 @0@ +Amer; 0");
    check(&xle("ANALYZE: 1", &[words]), &[("New York", "?York")]);
    check(&xle("ANALYZE: 1\nMULTIWORD: 2", &[words, &marks]), &[("New York", "new +V York +N")]);
    let lines = "ANALYZE: 1\nBuildMultiwordsFromMorphology:\nTag = +Pl\nMULTIWORD: P!2";
    check(&xle(lines, &[words, &marks]), &[("a New York", "a New York +N +Pl; a new +V York +N")]);
}

#[test]
fn downwards_it_spells_words_and_joins_tokens() {
    let (words, spaces) = (
        "oxen : /ox/ +N +Pl\noxes : /ox/ +N +Pl\noxcart : /ox/ /cart/",
        "0 0 ID; 0 1 TB @_SPACE_@; 1 1 @0@ @_SPACE_@; 1 0 ID; 0",
    );
    let grammar = xle("TOKENIZE: G!2\nANALYZE:\n1\nG!absent", &[words, &att(spaces)]);
    let morphology = codegen::program(grammar.runtime()).vocabulary.morphology();
    let (speller, limits) = (Speller::new(morphology), Limits::default());
    assert_eq!(speller.spell(&["ox", "+N", "+Pl"], &limits).unwrap(), ["oxen", "oxes"]);
    assert_eq!(speller.spell(&["ox", "cart"], &limits).unwrap(), ["oxcart"]);
    assert!(speller.spell(&["ox", "+V"], &limits).unwrap().is_empty());
    assert_eq!(speller.join(&["two", "oxen"], &limits).unwrap().unwrap(), ["two oxen"]);
    assert_eq!(
        (morphology.parsing.left_out.len(), &morphology.generation.left_out[..]),
        (0, &["absent".to_owned()][..])
    );
}

#[test]
fn native_conventions_reach_the_analyser() {
    let words = "ox : /ox/ +N\nAnn : /Ann/ +N\no'er : /over/ +V";
    let grammar = analyser(words);
    assert_eq!(paths(&native("analyser \"1\".", &[words]), "OX ann o’er."), "ox +N Ann +N over +V");
    check(&grammar, &[("OX", "?OX")]);
}

/// Cuts at spaces and, if it likes, before `b`; lowers `A` if it likes; and cuts off a period.
const TOKENIZER: &str =
    "0 0 ID; 0 0 a a; 0 0 a A; 0 0 A A; 0 0 b b; 0 1 TB @0@; 1 0 b b; 1 0 . .; 0 0 TB @_SPACE_@; 0";

#[test]
fn a_tokenizer_gives_a_lattice() {
    let grammar = xle("TOKENIZE:\n1\n1", &[att(TOKENIZER)]);
    check(&grammar, &[("Ab  b", "a b b; ab b"), ("a zed ab", "?zed"), ("ab.", "?.")]);
    assert_eq!(
        paths(&native("tokenizer \"1\".", &[att(TOKENIZER)]), "ab ab."),
        "a b a b; a b ab; ab a b; ab ab"
    );
    let (_, lattice) = lattice(&grammar, &"Ab ".repeat(200)).unwrap();
    assert_eq!((lattice.end, lattice.arcs.len()), (400, 600));
}

#[test]
fn a_sentence_that_the_tokenizer_refuses_is_named() {
    let grammar = xle("TOKENIZE: 1", &[att("0 0 a a; 0 0 @ @_SPACE_@; 0")]);
    check(&grammar, &[("a a", "a a"), (" a b ", "?a b")]);
}

#[test]
fn endless_and_explosive_transducers_meet_the_work_limit() {
    let refusal = |grammar: &Grammar, sentence: &str| lattice(grammar, sentence).err();
    assert_eq!(refusal(&analyser(att("0 1 x x; 1 1 +N @0@; 1")), "x"), Some(Limit::Work));
    assert_eq!(refusal(&analyser(att("0 0 x x; 0 0 y x; 0")), &"x".repeat(60)), Some(Limit::Work));
    let inserting = xle("TOKENIZE: 1", &[att("0 0 a a; 0 1 TB @0@; 1 0 a @0@; 0")]);
    assert_eq!(refusal(&inserting, "a"), Some(Limit::Work));
    // A loop that writes nothing, or that leads nowhere, is harmless.
    check(
        &analyser(att("0 0 @0@ @0@; 0 1 x x; 1 1 @P.F.A@ @P.F.A@; 1 2 y @0@; 2 2 y @0@; 1")),
        &[("x", "x")],
    );
}

#[test]
fn problems_name_their_line() {
    for (text, line, message) in [
        ("0\t1\ta\ta\n1\tx\ta\ta\n1", 2, "a state must be a number, and `x` is none"),
        ("0\t1\ta\ta\theavy\n1", 1, "a weight must be a number"),
        ("0\t1\ta\ta\n1\t2\ta\ta\t0\t0\n1", 2, "6 columns"),
        ("0\t1\t@U.F@\t@U.F@\n1", 1, "@U.FEATURE.VALUE@"),
        ("0\t1\ta\t@_IDENTITY_SYMBOL_@\n1", 1, "both sides"),
        ("0\t1\ta\ta", 1, "no final state"),
        ("network(n).\narc(n, 0, 1, \"a).", 2, "never closed"),
        ("network(n).\n\nedge(n, 0).", 3, "expected a clause"),
        ("network(n).\nfinal(n, 0).\nnetwork(m).", 3, "only the first"),
        ("ox : /ox/ +N\noxen /ox/ +N", 2, "a colon"),
        ("ox : /ox +N", 1, "never closed"),
        ("a b\na\nb", 3, "a blank line"),
        ("\n", 1, "no transducer"),
    ] {
        let found = problems(text, &GrammarLimits::default());
        assert!(
            matches!(&found[..], [(at, said)] if *at == line && said.contains(message)),
            "{text:?}: {found:?}"
        );
    }
}

#[test]
fn the_states_limit_counts_a_list_after_merging_its_endings() {
    let limits = GrammarLimits { states: 8, ..GrammarLimits::default() };
    let list: String = (1000..2000).map(|number| format!("n{number} : /n{number}/ +N\n")).collect();
    assert_eq!(problems(&list, &limits), []);
    let chain: String = (0..1000).map(|state| format!("{state}\t{}\ta\ta\n", state + 1)).collect();
    assert!(
        matches!(&problems(&chain, &limits)[..], [(800, message)] if message.contains("states limit of 8"))
    );
}
