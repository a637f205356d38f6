//! The language server, through Neovim with the documented set-up, and through bare messages.

use crate::support::{Folder, LFGC, repository};
use std::path::Path;
use std::time::Duration;

#[test]
fn neovim_edits_grammars_and_suites() {
    if !lfg_skip::has_program("nvim") {
        return;
    }
    let folder = Folder::empty();
    folder
        .write(
            "main.lfg",
            "include \"más words/nouns.lfg\".\nS → N V.\nNOUN(_p) = (↑ PRED)='_p'.\nbark: V.\n",
        )
        .write("más words/nouns.lfg", "𐌰e\u{301}犬: N, @(NOUN DOG).\r\n")
        .write("main.suite", "𐌰é犬 bark\ncats bark\n")
        .write(
            "xle/config.lfg",
            "A B CONFIG (1.0)\nROOTCAT S. FILES lexicon.lfg.\n----\nA B RULES (1.0)\nS --> V.\n----\n\
             A B TEMPLATES (1.0)\nVERB(_p) = (^ PRED)='_p'.\n----\n",
        )
        .write(
            "xle/lexicon.lfg",
            "A B LEXICON (1.0)\nrain V * @(VERB rain).\nsnow V * @(WERB snow).\n----\n",
        );
    let others = std::env::var_os("PATH").unwrap();
    let path = [Path::new(LFGC).parent().unwrap().into()].into_iter().chain(std::env::split_paths(&others));
    assert_cmd::Command::new("nvim")
        .args(["--headless", "-n", "-i", "NONE", "-u"])
        .arg(repository().join("frontends/editors/lfgc.lua"))
        .arg("-S")
        .arg(repository().join("lfgc/tests/cli/neovim.lua"))
        .current_dir(folder.path(""))
        .env("PATH", std::env::join_paths(path).unwrap())
        .envs(["XDG_CACHE_HOME", "XDG_STATE_HOME"].map(|name| (name, folder.path("state"))))
        .timeout(Duration::from_secs(300))
        .assert()
        .success();
    let log = folder.read("log");
    let expected = [
        "diagnostics: cats bark => expected at least 1, found 0",
        "definition: main.lfg:2:0",
        "hover: ```lfg | (↑ PRED)='DOG' | ``` |  | ```lfg | NOUN(_p) = (↑ PRED)='_p'. | ```",
        "tokens: 0 | 0 | 5 | 5 | 0 | 0 | 7 | 1 | 2 | 0",
        "diagnostics: @(NOUM DOG) => there is no template `NOUM`; did you mean `NOUN`?",
        "completion: NOUN",
        "diagnostics: ",
        "diagnostics: ",
        "references: nouns.lfg:0:12 | nouns.lfg:1:11",
        "outline: include | S | NOUN | bark",
        "diagnostics: @(WERB snow) => there is no template `WERB`",
        "definition: config.lfg:7:0",
    ];
    assert_eq!(log.lines().count(), expected.len(), "{log}");
    for (line, expected) in log.lines().zip(expected) {
        assert!(if expected.ends_with(' ') { line == expected } else { line.starts_with(expected) }, "{log}");
    }
}

#[test]
fn bad_requests_get_errors_and_the_server_goes_on() {
    let messages = [
        r#""id":1,"method":"initialize","params":{"capabilities":{}}"#,
        r#""method":"initialized","params":{}"#,
        r#""id":2,"method":"textDocument/rename","params":{}"#,
        r#""id":3,"method":"textDocument/hover","params":{"textDocument":{"uri":"untitled:1"}}"#,
        r#""method":"textDocument/didOpen","params":{"textDocument":{"uri":"untitled:1","text":"S → V."}}"#,
        r#""id":4,"method":"textDocument/documentSymbol","params":{"textDocument":{"uri":"untitled:1"}}"#,
        r#""id":5,"method":"shutdown""#,
        r#""method":"exit""#,
    ];
    let framed = messages.map(|fields| format!(r#"{{"jsonrpc":"2.0",{fields}}}"#));
    let input: String = framed.iter().map(|it| format!("Content-Length: {}\r\n\r\n{it}", it.len())).collect();
    Folder::empty().pipe("lsp", input).status(0).out_has(&[
        "textDocument/rename is not supported",
        "textDocument/hover needs a position",
        r#""name":"S""#,
    ]);
}
