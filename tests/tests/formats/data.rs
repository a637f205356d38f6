//! Results through their accessors, their `Display` and serde.

use crate::{HOSTILE, analyses, hostile, inline, kb82};
use lfgc::render;
use serde_json::json;

#[test]
fn a_program_walks_from_nodes_to_values() {
    let analysis = &analyses(&kb82(), "the girl persuaded the baby to sleep")[0];
    let fstructure = analysis.fstructure();
    let persuade = fstructure.root().pred().unwrap();
    let arguments: Vec<&str> = persuade.arguments().map(|one| one.unwrap().pred().unwrap().name()).collect();
    assert_eq!((persuade.name(), arguments), ("PERSUADE", vec!["GIRL", "BABY", "SLEEP"]));

    let object = analysis.tree().nodes().filter(|node| node.label() == "NP").nth(1).unwrap();
    assert_eq!(&analysis.sentence()[object.span()], "the baby");
    assert_eq!(object.words().collect::<Vec<_>>(), ["the", "baby"]);
    assert_eq!(analysis.phi(object), fstructure.path(["VCOMP", "SUBJ"]));
    assert_ne!(analysis.phi(object), fstructure.get("SUBJ"));
}

#[test]
fn a_tree_is_drawn_when_it_fits_and_outlined_when_not() {
    let grammar = inline("S → NP V NP.  NP → { N | e }.  猫: N.  sleeps: V.");
    let analysis = &analyses(&grammar, "猫 sleeps")[0];
    let drawn = "       S\n ┌─────┼─────┐\nNP     V    NP\n │     │\n N  sleeps\n │\n猫\n";
    assert_eq!(render::tree(analysis.tree(), 80), drawn);
    assert_eq!(render::tree(analysis.tree(), 10), "S\n├─ NP\n│  └─ N  猫\n├─ V  sleeps\n└─ NP\n");
}

#[test]
fn json_writes_a_shared_or_cyclic_value_once() {
    let grammar = inline("S → V.  go: V, (↑ PRED)='GO<(↑ SUBJ)>' (↑ SUBJ PRED)='PRO' (↑ SUBJ UP)=↑ (↑ N)=1.");
    let analysis = &analyses(&grammar, "go")[0];
    let id = |path: &[&str]| analysis.fstructure().path(path).unwrap().id();
    let expected = json!({
        "$id": 0,
        "PRED": {"$id": id(&["PRED"]), "$form": "GO", "$arguments": [{"$ref": id(&["SUBJ"])}], "$nonthematic": []},
        "N": "1",
        "SUBJ": {
            "$id": id(&["SUBJ"]),
            "PRED": {"$id": id(&["SUBJ", "PRED"]), "$form": "PRO", "$arguments": [], "$nonthematic": []},
            "UP": {"$ref": 0},
        },
    });
    let found = serde_json::to_value(analysis).unwrap();
    assert_eq!(found["fstructure"], expected);
    let word = json!({"word": "go", "span": {"start": 0, "end": 2}});
    assert_eq!(found["tree"]["daughters"][0]["daughters"], json!([word]));
}

#[test]
fn hostile_words_stay_strings_in_json() {
    let (grammar, sentence) = hostile();
    let text = serde_json::to_string(analyses(&grammar, &sentence)[0].fstructure()).unwrap();
    let read: serde_json::Value = serde_json::from_str(&text).unwrap();
    let members = read["WORDS"]["$members"].as_array().unwrap();
    assert_eq!(members.iter().map(|member| member["FORM"].as_str().unwrap()).collect::<Vec<_>>(), HOSTILE);
}

#[test]
fn explanations_speak_a_linguists_words() {
    let mut parser = kb82().parser();
    for (sentence, words) in [
        ("the grils sleep", &["unknown word \"grils\"; did you mean \"girls\""][..]),
        ("the the girl", &["after \"the\", no rule allows \"the\"", "expected next: A or N"]),
        ("a girls sleep", &["NUM is both SG from \"a\" and PL from \"girls\"", "kb82.lfg:29", "kb82.lfg:40"]),
        ("the girl saw", &["incomplete: 'SEE' lacks its OBJ"]),
        ("the girl sleeps the baby", &["incoherent: 'SLEEP' does not govern OBJ"]),
        ("the girl persuaded the baby sleep", &["unmet constraint: (↑ VCOMP TO)=c +"]),
        ("the girl wondered what the nurse wondered who saw", &["controller ⇓[NP]", "bounding node S"]),
    ] {
        let text = parser.explain(sentence).to_string();
        assert!(words.iter().all(|words| text.contains(words)), "{sentence}:\n{text}");
    }
    let data = serde_json::to_value(parser.explain("a girls sleep")).unwrap();
    assert_eq!(data["reason"], "no_fstructure");
    let fault = &data["details"][0]["faults"][0];
    assert_eq!((&fault["kind"], &fault["values"]), (&json!("clash"), &json!(["SG", "PL"])));
}

#[test]
fn every_format_takes_a_very_deep_analysis_on_a_small_stack() {
    let work = || {
        let grammar = inline("S → W (T: (↑ A)=↓).  T → U: (↑ B)=↓.  U → S: (↑ C)=↓.  w: W, (↑ PRED)='W'.");
        let sentence = ["w"; 1000].join(" ");
        let analysis = analyses(&grammar, &sentence).remove(0);
        let report = render::Report::new(&sentence, 1, vec![analysis.clone()]);
        let outputs = [
            analysis.to_string(),
            serde_json::to_string(&analysis).unwrap(),
            render::tree(analysis.tree(), 80),
            render::equations(&analysis),
            render::html::section(&report),
            render::latex::section(&report),
            render::prolog(&report),
            render::svg(&[report]),
        ];
        for output in outputs {
            assert!(output.matches('W').count() >= 1000 && output.len() < 4 << 20);
        }
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(work).unwrap().join().unwrap();
}
