use expect_test::expect_file;
use lfg_runtime::codegen::FORMAT;
use lfgc::Grammar;

// It builds only if the words stay text in comments and literals.
lfg_macros::lfg_grammar!(mod hostile, file = "cases/hostile-words.lfg");

/// `UPDATE_EXPECT=1 cargo test -p lfg-tests --test engine snapshot` writes the snapshots anew.
#[test]
fn the_code_is_that_of_the_snapshot() {
    let code = Grammar::load("snapshots/toy.lfg").unwrap().to_rust();
    expect_file!["../../snapshots/toy.rs"].assert_eq(&code[..code.find("mod data").unwrap()]);
}

/// This snapshot is written only when `FORMAT` changes. Until then `tests/format.rs` must be able to run it.
#[test]
fn there_is_a_snapshot_of_this_format() {
    let stored = expect_file!["../../snapshots/format.rs"];
    if !stored.data().contains(&format!("FORMAT == {FORMAT},")) {
        stored.assert_eq(&Grammar::load("snapshots/format.lfg").unwrap().to_rust());
    }
}

#[test]
fn the_code_is_the_same_on_every_run_and_names_no_folder() {
    let absolute = std::path::absolute("cases/kb82.lfg").unwrap();
    assert_eq!(
        Grammar::load("cases/kb82.lfg").unwrap().to_rust(),
        Grammar::load(absolute).unwrap().to_rust()
    );
}

#[test]
fn words_add_data_and_no_code() {
    let code = |words: usize| {
        let entries: String =
            (0..words).map(|word| format!("w{word}: N, (↑ PRED)='W{word}' (↑ NUM)=SG.\n")).collect();
        let code = Grammar::from_text(&format!("S → N.\n{entries}")).unwrap().to_rust();
        code[..code.find("mod data").unwrap()].to_owned()
    };
    assert_eq!(code(1), code(500));
}

#[test]
fn hostile_words_survive_the_macro() {
    assert!(hostile::grammar().headwords().any(|word| word == "*/"));
    assert_eq!(hostile::parse("*/ </script>").unwrap().count(), 1);
}

#[test]
fn build_reports_a_bad_grammar_and_keeps_the_old_code() {
    let folder = tempfile::tempdir().unwrap();
    let (grammar, code) = (folder.path().join("toy.lfg"), folder.path().join("toy.rs"));
    let compile = |text: &str| {
        std::fs::write(&grammar, text).unwrap();
        lfgc::Build::new().file(&grammar).out_dir(folder.path()).compile()
    };
    compile("S → N.  dogs: N.").unwrap();
    let before = std::fs::read(&code).unwrap();
    let error = format!("{:?}", compile("S → N.\ndogs: N, (↑ NUM=PL.").unwrap_err());
    assert!(error.contains("toy.lfg:2:") && error.contains("dogs: N, (↑ NUM=PL."), "{error}");
    assert_eq!(std::fs::read(&code).unwrap(), before);
}
