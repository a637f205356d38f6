use super::*;
use lfg_runtime::strings::Strings;
use lfg_runtime::wire::Wire;
use lfg_runtime::words::{AddedWords, Conventions, Lattice, Morphology, Uses, Vocabulary};
use lfg_runtime::{Limit, Limits};

fn transducer(text: &str) -> Transducer {
    let mut problems = Vec::new();
    let transducer = load(text, 0, &GrammarLimits::default(), &mut problems);
    assert!(problems.is_empty(), "{problems:?}");
    transducer.unwrap()
}

/// AT&T text from lines parted by `;` with fields parted by spaces.
fn att(lines: &str) -> Transducer {
    transducer(
        &lines
            .replace("; ", "\n")
            .replace(' ', "\t")
            .replace("ID", "@_IDENTITY_SYMBOL_@\t@_IDENTITY_SYMBOL_@"),
    )
}

fn analyser(transducer: Transducer) -> Morphology {
    Morphology { first: vec![vec![transducer]], ..Morphology::default() }
}

/// The lattice for a grammar that has these tags, `-unknown` for stems, and the full forms `a`, `b` and `ab`.
fn lattice(
    morphology: &Morphology,
    conventions: Conventions,
    sentence: &str,
) -> Result<(Vocabulary, Lattice), Limit> {
    let mut headwords = Strings::default();
    ["a", "b", "ab", "-unknown", "+N", "+V", "+Pl", "pl"]
        .iter()
        .for_each(|headword| _ = headwords.intern(headword));
    let uses = (0..headwords.len()).map(|index| Uses { token: index < 3, analysed: index >= 3 }).collect();
    let mut bytes = Vec::new();
    Vocabulary::new(headwords, uses, conventions, morphology.clone()).put(&mut bytes);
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
fn paths(morphology: &Morphology, conventions: Conventions, sentence: &str) -> String {
    let (vocabulary, lattice) = lattice(morphology, conventions, sentence).unwrap();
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
fn check(morphology: &Morphology, cases: &[(&str, &str)]) {
    for (sentence, expected) in cases {
        assert_eq!(paths(morphology, Conventions::Xle, sentence), *expected, "for {sentence}");
    }
}

/// Each problem's line and message.
fn problems(text: &str, limits: &GrammarLimits) -> Vec<(usize, String)> {
    let mut problems = Vec::new();
    load(text, 0, limits, &mut problems);
    let line = |problem: &Problem| 1 + text[..problem.span.start as usize].matches('\n').count();
    problems.into_iter().map(|problem| (line(&problem), problem.message)).collect()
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
        check(&analyser(transducer(text)), &[("ox ox0", "ox +N ox +N +Pl"), ("o oxx", "?o?oxx")]);
    }
}

#[test]
fn listed_analyses_may_have_several_stems_and_plain_tags() {
    let lines =
        "oxcarts : /ox/ /cart/ pl\nicy : /ice cream/ +N\nand`/or : /and`/or/ +V\nodd : /odd/ +Missing";
    check(
        &analyser(transducer(lines)),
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
    check(&analyser(transducer(network)), &[("xyz\\w", "\"\\?é,")]);
}

#[test]
fn unknown_and_identity_match_only_outside_the_alphabet() {
    let guesser = att("0 0 ID; 0 1 +N s; 0 1 +V @_UNKNOWN_SYMBOL_@; 1");
    check(&analyser(guesser), &[("жуs", "жу +N"), ("xy", "x +V"), ("xsy", "?xsy")]);
    let network =
        "network(n).\nsymbol(n, \"q\").\narc(n, 0, 0, \"?\").\narc(n, 0, 1, \"+N\":\"0\").\nfinal(n, 1).";
    check(&analyser(transducer(network)), &[("xy", "xy +N"), ("xq", "?xq")]);
}

#[test]
fn flag_diacritics_of_every_kind() {
    let passes = |flags: &str| {
        let arcs =
            flags.split(' ').zip(0..).map(|(flag, from)| format!("{from} {} @{flag}@ @{flag}@; ", from + 1));
        let count = flags.split(' ').count();
        let text = format!("{}{count} 99 x x; 99", arcs.collect::<String>());
        paths(&analyser(att(&text)), Conventions::Xle, "x") == "x"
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
fn lines_combine_as_declared_and_no_two_paths_spell_the_same() {
    let (nouns, verbs) = (transducer("ox : /ox/ +N"), transducer("ox : /ox/ +V\ngo : /go/ +V\nab : /go/ +V"));
    let lines = vec![vec![nouns.clone()], vec![verbs.clone()]];
    check(
        &Morphology { first: lines.clone(), ..Morphology::default() },
        &[("ox go", "ox +N go +V"), ("ab", "ab; go +V")],
    );
    check(
        &Morphology { first: lines.clone(), all: lines, ..Morphology::default() },
        &[("ox", "ox +N; ox +V")],
    );
    let (lower, plural) = (att("0 0 ID; 0 0 o O; 0"), att("0 0 ID; 0 0 +N +N; 0 1 +Pl +N; 1; 0"));
    let cascade = Morphology { all: vec![vec![lower, nouns, plural]], ..Morphology::default() };
    check(&cascade, &[("Ox", "ox +N; ox +Pl")]);
}

#[test]
fn native_conventions_reach_the_analyser() {
    let morphology = analyser(transducer("ox : /ox/ +N\nAnn : /Ann/ +N\no'er : /over/ +V"));
    assert_eq!(paths(&morphology, Conventions::Native, "OX ann o’er."), "ox +N Ann +N over +V");
    check(&morphology, &[("OX", "?OX")]);
}

/// Cuts at spaces and, if it likes, before `b`; lowers `A` if it likes; and cuts off a period.
const TOKENIZER: &str =
    "0 0 ID; 0 0 a a; 0 0 a A; 0 0 A A; 0 0 b b; 0 1 TB @0@; 1 0 b b; 1 0 . .; 0 0 TB @_SPACE_@; 0";

#[test]
fn a_tokenizer_gives_a_lattice() {
    let morphology = Morphology { tokenizers: vec![vec![att(TOKENIZER)]; 2], ..Morphology::default() };
    check(&morphology, &[("Ab  b", "a b b; ab b"), ("a zed ab", "?zed"), ("ab.", "?.")]);
    assert_eq!(paths(&morphology, Conventions::Native, "ab ab."), "a b a b; a b ab; ab a b; ab ab");
    let (_, lattice) = lattice(&morphology, Conventions::Xle, &"Ab ".repeat(200)).unwrap();
    assert_eq!((lattice.end, lattice.arcs.len()), (400, 600));
}

#[test]
fn a_sentence_that_the_tokenizer_refuses_is_named() {
    let morphology =
        Morphology { tokenizers: vec![vec![att("0 0 a a; 0 0 @ @_SPACE_@; 0")]], ..Morphology::default() };
    check(&morphology, &[("a a", "a a"), (" a b ", "?a b")]);
}

#[test]
fn endless_and_explosive_transducers_meet_the_work_limit() {
    let refusal =
        |morphology: &Morphology, sentence: &str| lattice(morphology, Conventions::Xle, sentence).err();
    assert_eq!(refusal(&analyser(att("0 1 x x; 1 1 +N @0@; 1")), "x"), Some(Limit::Work));
    assert_eq!(refusal(&analyser(att("0 0 x x; 0 0 y x; 0")), &"x".repeat(60)), Some(Limit::Work));
    let inserting = vec![vec![att("0 0 a a; 0 1 TB @0@; 1 0 a @0@; 0")]];
    assert_eq!(
        refusal(&Morphology { tokenizers: inserting, ..Morphology::default() }, "a"),
        Some(Limit::Work)
    );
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
        ("0\t1\ta\ta\n1\n--\n0\t1\tb\tb\n1", 4, "only the first"),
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
    let list: String = (100..1000).map(|number| format!("n{number} : /n{number}/ +N\n")).collect();
    assert_eq!(problems(&list, &limits), []);
    let chain: String = (0..100).map(|state| format!("{state}\t{}\ta\ta\n", state + 1)).collect();
    assert!(
        matches!(&problems(&chain, &limits)[..], [(8, message)] if message.contains("states limit of 8"))
    );
}

#[test]
fn a_text_form_is_found_beside_a_binary_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    for (name, bytes) in [
        ("a.fst", &b"\x1f\x8b\x08"[..]),
        ("b.fst", b"HFST\0\x01\0\0\0\x7f\x02"),
        ("b.pl", b"x"),
        ("c.fst.att", b"0"),
    ] {
        std::fs::write(path(name), bytes).unwrap();
    }
    let found = ["a.fst", "b.fst", "c.fst", "b.pl"].map(|name| find(&path(name), &Default::default()));
    assert_eq!(found, [None, Some(path("b.pl")), Some(path("c.fst.att")), Some(path("b.pl"))]);
}
