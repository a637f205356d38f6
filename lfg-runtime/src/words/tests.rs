use super::bytes::slice;
use super::*;
use crate::strings::Strings;
use crate::wire::Wire;
use crate::{Limit, Limits};

/// The vocabulary as generated code has it, which is by way of its bytes.
fn vocabulary(headwords: &str, conventions: Conventions, morphology: Morphology) -> Vocabulary {
    let mut strings = Strings::default();
    headwords.split('|').for_each(|headword| _ = strings.intern(headword));
    let uses =
        strings.iter().map(|word| word.starts_with('+')).map(|tag| Uses { token: !tag, analysed: tag });
    let mut bytes = Vec::new();
    Vocabulary::new(strings.clone(), uses.collect(), conventions, morphology).put(&mut bytes);
    Vocabulary::take(&mut &bytes[..])
}

fn native(headwords: &str) -> Vocabulary {
    vocabulary(headwords, Conventions::Native, Morphology::default())
}

fn xle(headwords: &str) -> Vocabulary {
    vocabulary(headwords, Conventions::Xle, Morphology::default())
}

fn added(vocabulary: &Vocabulary, words: &[(&str, &str, &str)]) -> AddedWords {
    let mut added = AddedWords::default();
    for (spelling, model, stem) in words {
        added.add(spelling, vocabulary.headwords.find(model).unwrap(), stem);
    }
    added
}

/// Every path, with `|` between its words and `; ` after it; or `?` and the unknown words.
fn show(lattice: &Lattice, vocabulary: &Vocabulary, sentence: &str) -> String {
    if !lattice.unknown.is_empty() {
        return lattice.unknown.iter().map(|&bytes| format!("?{}", slice(sentence, bytes))).collect();
    }
    let mut paths = vec![Vec::new(); lattice.end as usize + 1];
    paths[0].push(Vec::new());
    for arc in &lattice.arcs {
        assert!(arc.from < arc.to);
        let stem = arc.stem.map(|stem| format!("={}", lattice.stems[stem as usize])).unwrap_or_default();
        for path in paths[arc.from as usize].clone() {
            let word = format!("{}{stem}", vocabulary.headwords.get(arc.headword));
            paths[arc.to as usize].push([path, vec![word]].concat());
        }
    }
    let mut paths: Vec<_> = paths[lattice.end as usize].iter().map(|path| path.join("|")).collect();
    paths.sort();
    paths.join("; ")
}

#[track_caller]
fn check_with(vocabulary: &Vocabulary, added: &AddedWords, cases: &[(&str, &str)]) {
    let mut lattice = Lattice::default();
    for (sentence, expected) in cases {
        lattice.read(vocabulary, added, sentence, &Limits::default()).unwrap();
        assert_eq!(show(&lattice, vocabulary, sentence), *expected, "for {sentence:?}");
    }
}

#[track_caller]
fn check(vocabulary: &Vocabulary, cases: &[(&str, &str)]) {
    check_with(vocabulary, &AddedWords::default(), cases);
}

fn refusal(vocabulary: &Vocabulary, sentence: &str, limits: Limits) -> Option<Limit> {
    Lattice::default()
        .read(vocabulary, &AddedWords::default(), sentence, &limits)
        .err()
        .map(|error| error.limit)
}

#[test]
fn spaces_and_invisible_characters_change_nothing() {
    let sentences =
        ["a b", "  a   b ", "a\tb\r\n", "a\u{a0}b", "\u{feff}a b", "a \u{feff} b", "a\u{200b}b\u{ad}"];
    check(&native("a|b"), &sentences.map(|sentence| (sentence, "a|b")));
    check(&native("a"), &[("", ""), (" \u{feff}", ""), (".", "")]);
}

#[test]
fn punctuation_is_split_only_off_an_unknown_chunk() {
    check(
        &native("a|b|,|(|)|\"|e.g.|C++|...|a,b|$|%|5"),
        &[
            ("a, (b)", "a|,|(|b|)"),
            ("a,b", "a,b"),
            ("b,a", "?b,a"),
            ("(e.g.), C++,", "(|e.g.|)|,|C++|,"),
            ("“a” b", "\"|a|\"|b"),
            ("a... b…", "a|...|b|..."),
            ("$5 5%", "$|5|5|%"),
            ("a; (zed)", "?;?zed"),
        ],
    );
}

#[test]
fn only_an_unknown_final_stop_is_dropped() {
    check(
        &native("a|b"),
        &[("a b.", "a|b"), ("a b ?", "a|b"), ("a b?!", "a|b"), ("a. b", "?."), ("a b,", "?,")],
    );
    check(&native("a|?"), &[("a?", "a|?"), ("a?!", "a|?"), ("a.", "a")]);
}

#[test]
fn listed_clitics_are_split() {
    check(
        &native("Ann|'s|'|girls|n't|'ve|should|don't|do|l'|qu'|eau|il|-il|a|Inc.|,"),
        &[
            ("Ann's, Ann’s ANN'S", "Ann|'s|,|Ann|'s|Ann|'s"),
            ("girls' Inc.'s", "girls|'|Inc.|'s"),
            ("shouldn't've don’t", "should|n't|'ve|don't"),
            ("L’eau qu'il a-il", "l'|eau|qu'|il|a|-il"),
            ("Zork's l'or", "?Zork?or"),
            ("Ann'd", "?Ann'd"),
        ],
    );
}

#[test]
fn other_case_is_tried_only_for_a_word_that_is_unknown_as_typed() {
    check(
        &native("the|Bill|bill|McCoy|été|Straße|Masse|ışık|iyi|λόγος"),
        &[
            ("The Bill bill mccoy", "the|Bill|bill|McCoy"),
            ("BILL", "Bill; bill"),
            ("E\u{301}te\u{301} STRASSE ΛΌΓΟΣ", "été|Straße|λόγος"),
            ("Işık İyi", "ışık|iyi"),
            ("Maße işik", "?Maße?işik"),
        ],
    );
}

#[test]
fn a_headword_with_spaces_matches_a_run() {
    check(
        &native("how|many|how many|New York|New York City|St. Louis|Acme Inc.|'s|,"),
        &[
            ("how many", "how many; how|many"),
            ("How\u{a0} many?", "how many; how|many"),
            ("new york's, New York City", "New York|'s|,|New York City"),
            ("St. Louis, Acme Inc.", "St. Louis|,|Acme Inc."),
            ("how York", "?York"),
            ("Nwe York", "?Nwe"),
            ("New, York", "?New?York"),
        ],
    );
}

#[test]
fn sources_are_the_bytes_as_typed() {
    let (vocabulary, sentence) = (native("été|'s|a b"), "\u{feff} E\u{301}te\u{301}’s  a\u{a0}b.");
    let mut lattice = Lattice::default();
    lattice.read(&vocabulary, &AddedWords::default(), sentence, &Limits::default()).unwrap();
    let sources: Vec<_> = lattice.arcs.iter().map(|arc| slice(sentence, arc.source)).collect();
    assert_eq!(sources, ["E\u{301}te\u{301}", "’s", "a\u{a0}b"]);
}

#[test]
fn ready_made_tokens_are_not_split() {
    let (vocabulary, mut lattice) = (native("a|,|ice cream"), Lattice::default());
    for (text, expected) in
        [("A/,/ice cream", "a|,|ice cream"), ("ice//cream/.", "ice cream"), ("a,/a a", "?a,?a a")]
    {
        let mut tokens = text.split('/');
        lattice
            .read_tokens(&vocabulary, &AddedWords::default(), text, &mut tokens, &Limits::default())
            .unwrap();
        assert_eq!(show(&lattice, &vocabulary, text), expected);
    }
}

#[test]
fn xle_splits_punctuation_and_nothing_else() {
    check(
        &xle("we|We|they|.|,|-ler|-|ler|l'|eau|aujourd'hui"),
        &[
            ("We, -ler.", "We|,|-ler|."),
            ("They", "?They"),
            ("we!", "?!"),
            ("l'eau we-ler -we", "?l'eau?we-ler?-we"),
            ("aujourd’hui", "aujourd'hui"),
        ],
    );
}

#[test]
fn the_stand_in_for_a_missing_tokenizer_tries_case_and_clitics() {
    let morphology = Morphology {
        parsing: Lines { tokenizer_missing: true, ..Lines::default() },
        ..Morphology::default()
    };
    check(&vocabulary("l'|eau|.", Conventions::Xle, morphology), &[("L'eau.", "l'|eau|."), ("eau!", "?!")]);
}

#[test]
fn the_multiword_tag_follows_a_multiword() {
    let morphology = Morphology { multiword_tag: Some("+MW".to_owned()), ..Morphology::default() };
    let vocabulary = vocabulary("ice|cream|ice cream|+MW|.", Conventions::Xle, morphology);
    check(&vocabulary, &[("ice cream.", "ice cream|+MW|.; ice|cream|."), ("ice cream zed", "?zed")]);
}

#[test]
fn open_classes() {
    check(
        &native("a|1|%|-number"),
        &[
            ("10 1.5 1,000 −3 .5", "-number=10|-number=1.5|-number=1,000|-number=-3|-number=.5"),
            ("1 5% 7.", "1|-number=5|%|-number=7"),
            ("1x 1..2", "?1x?1..2"),
        ],
    );
    check(&native("a|-unknown"), &[("A Zed.", "a|-unknown=Zed")]);
    check(
        &native("a|-token"),
        &[("a z.", "-token=a|-token=z; a|-token=z"), ("-token", "-token=-|-token=token")],
    );
    assert!(native("a|-token").knows("A") && !native("a|-token").knows("z"));
}

#[test]
fn added_words_match_loosely_and_hide_nothing() {
    let vocabulary = native("NAME|CITY|turkey|'s|of");
    let words = [
        ("united_states", "NAME", "us"),
        ("Guinea Bissau", "NAME", "gw"),
        ("St. John's", "CITY", "sj"),
        ("turkey", "NAME", "tr"),
        ("Paris", "CITY", "fr"),
        ("PARIS", "CITY", "tx"),
        ("paris", "CITY", "fr"),
        ("Paris", "NAME", "Paris"),
        ("of", "of", "of"),
    ];
    check_with(
        &vocabulary,
        &added(&vocabulary, &words),
        &[
            ("United States's UNITED_STATES?", "NAME=us|'s|NAME=us"),
            ("Guinea-Bissau of st. john’s", "NAME=gw|of|CITY=sj"),
            ("Turkey", "NAME=tr; turkey"),
            ("paris", "CITY=fr; CITY=tx; NAME=Paris"),
            ("Untied States", "?Untied"),
        ],
    );
}

#[test]
fn many_added_words_keep_their_own_stems() {
    let (vocabulary, mut added) = (native("NAME"), AddedWords::default());
    (0..20_000).for_each(|number| added.add(&format!("name {number}"), 0, &number.to_string()));
    check_with(&vocabulary, &added, &[("Name 0 name_19999 NAME 77", "NAME=0|NAME=19999|NAME=77")]);
}

#[test]
fn nearest_spellings() {
    let vocabulary = native("girl|girls|grills|the|a|I|New York|-token");
    let added = added(&vocabulary, &[("United_States", "girl", "us"), ("Afghanistan", "girl", "af")]);
    for (word, expected) in [
        ("grils", &["girls", "grills"][..]),
        ("Teh", &["the"]),
        ("afganistam", &["Afghanistan"]),
        ("Untied", &["United"]),
        ("york", &["New York"]),
        ("x", &[]),
        ("token", &[]),
        ("violin", &[]),
    ] {
        assert_eq!(vocabulary.suggest(&added, word), expected, "for {word}");
    }
}

#[test]
fn long_input_meets_a_limit() {
    let (vocabulary, limits) = (native("a|'s|l'"), Limits::default());
    for piece in ["a ", "A ", "zed ", "!", "(", "l'"] {
        let sentence = piece.repeat(if piece == "l'" { 2_000 } else { 100_000 });
        assert_eq!(refusal(&vocabulary, &sentence, limits), Some(Limit::Words), "for {piece}");
    }
    assert_eq!(refusal(&vocabulary, &format!("a{}", "'s".repeat(2_000)), limits), Some(Limit::Words));
    let chunk = "z".repeat(100_000);
    assert_eq!(refusal(&vocabulary, &chunk, limits), None);
    assert_eq!(refusal(&vocabulary, &chunk, Limits { work: 50_000, ..limits }), Some(Limit::Work));
    assert_eq!(refusal(&vocabulary, &chunk, Limits { memory: 1, ..limits }), Some(Limit::Memory));
}

#[test]
fn a_dropped_stop_does_not_count_as_a_word() {
    let (vocabulary, limits) = (native("a"), Limits { words: 2, ..Limits::default() });
    for (sentence, expected) in
        [("a a", None), ("a a .", None), ("a a a", Some(Limit::Words)), ("A a a.", Some(Limit::Words))]
    {
        assert_eq!(refusal(&vocabulary, sentence, limits), expected, "for {sentence}");
    }
}

/// An added word that no sentence has sends every sentence the long way.
#[test]
fn the_quick_way_and_the_long_way_agree() {
    let pieces = ["a", "A", "b", "B", "c", " ", ".", "?", "'", "1"];
    let lexicons = ["a|b", "a|A|B|.", "a|b|B|a.|?", "a|b|a b|.|-unknown", "a|A b|'|-number", "ab|aB|c|…"];
    let (mut quick, mut long) = (Lattice::default(), Lattice::default());
    for vocabulary in lexicons.into_iter().flat_map(|lexicon| [native(lexicon), xle(lexicon)]) {
        let mut added = AddedWords::default();
        added.add("z", 0, "z");
        // Only in a text of eight bytes are words read as numbers.
        for (start, number) in (0..10_000).step_by(3).flat_map(|number| [("", number), ("a  a a ", number)]) {
            let digits = format!("{number}");
            let rest = digits.bytes().map(|digit| pieces[usize::from(digit - b'0')]);
            let sentence: String = [start].into_iter().chain(rest).collect();
            quick.read(&vocabulary, &AddedWords::default(), &sentence, &Limits::default()).unwrap();
            long.read(&vocabulary, &added, &sentence, &Limits::default()).unwrap();
            assert_eq!(
                (&quick.arcs, quick.end, &quick.unknown),
                (&long.arcs, long.end, &long.unknown),
                "for {sentence:?}"
            );
        }
    }
}

#[test]
fn the_stops_of_any_script_are_dropped() {
    check(
        &native("घर|بيت|ቤት|σπίτι|casa|տուն"),
        &[
            ("घर।", "घर"),
            ("بيت؟", "بيت"),
            ("ቤት።", "ቤት"),
            ("տուն։", "տուն"),
            ("σπίτι\u{37e}", "σπίτι"),
            ("¿casa?", "casa"),
            ("casa;", "?;"),
            ("घर। घर", "?।"),
        ],
    );
    check(&native("घर|।|¿"), &[("¿घर।", "¿|घर|।")]);
}

#[test]
fn a_script_without_spaces_is_cut_in_every_way() {
    check(
        &native("研究|研究生|生命|命|起源|，|iPhone|-number|个|กิน|ข้าว|ก"),
        &[
            ("研究生命起源。", "研究|生命|起源; 研究生|命|起源"),
            ("研究生 命", "研究生|命"),
            ("研究，12个iPhone", "研究|，|-number=12|个|iPhone"),
            ("กินข้าว", "กิน|ข้าว"),
            ("研究宇宙起源", "?宇宙"),
            ("กิ", "?กิ"),
        ],
    );
    check(
        &native("研究|起源|-unknown"),
        &[("研究宇宙起源", "-unknown=研究宇宙起源; 研究|-unknown=宇宙|起源")],
    );
    check(&xle("研究|起源"), &[("研究起源", "?研究起源")]);
    let limits = Limits::default();
    assert_eq!(
        refusal(&native("一|一一"), &"一".repeat(limits.words as usize + 1), limits),
        Some(Limit::Words)
    );
}

#[test]
fn a_label_is_one_unknown_word() {
    let cases = [("*a b", "?*"), ("(12) a. ?? b", "?(12) a. ??"), ("3b. a c", "?3b.?c"), ("a (1)", "?(?1?)")];
    check(&native("a|b"), &cases);
    check(&native("*|b"), &[("*b", "*|b")]);
}
