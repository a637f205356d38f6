//! Standard input and output: order, promptness, and pipes that close.

use crate::support::{Folder, attachments};
use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

#[test]
fn results_keep_the_order_of_the_input_on_any_number_of_threads() {
    const CATALAN: [u32; 7] = [1, 2, 5, 14, 42, 132, 429];
    let phrases = (0..2_000).map(|line| if line % 97 == 0 { 6 } else { line * line % 3 });
    let input: String = phrases.clone().map(|phrases| attachments(phrases) + "\n").collect();
    let counts: String = phrases.map(|phrases| format!("{}\n", CATALAN[phrases])).collect();
    for jobs in [1, 5] {
        Folder::new()
            .pipe(&format!("parse attachment.lfg -f count -j {jobs}"), &input)
            .status(0)
            .prints(&counts);
    }
}

#[test]
fn a_long_result_keeps_its_place() {
    let input = [attachments(0), attachments(7), attachments(0), attachments(7)].join("\n");
    let run = |jobs| Folder::new().pipe(&format!("parse attachment.lfg -f tree --all -j {jobs}"), &input);
    let alone = run(1);
    assert_eq!(alone.out.lines().count(), 2 * 1431);
    assert!(run(4).out == alone.out);
}

#[test]
fn a_line_is_answered_before_the_next_is_sent() {
    let folder = Folder::new();
    for jobs in [1, 3] {
        let mut running = folder.start(&format!("parse attachment.lfg -f count -j {jobs}"));
        for _ in 0..5 {
            assert_eq!(running.ask(&attachments(2), ""), "5\n");
            assert_eq!(running.ask(&(attachments(1) + "\n\n"), ""), "2\n");
        }
        assert_eq!(running.finish(), Some(0));
    }
}

#[test]
fn blank_lines_are_no_sentences() {
    Folder::new().pipe("parse kb82.lfg -f count", "\nit rains\n \nit rains\n\n").status(0).prints("1\n1\n");
    Folder::new().pipe("parse kb82.lfg -f count", "").status(0).prints("").is_quiet();
}

#[test]
fn a_closed_pipe_ends_endless_output_quietly() {
    let folder = Folder::new();
    let mut command = folder.command("parse attachment.lfg -f tree --all -j 2", &[]);
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    writeln!(input, "{}", attachments(25)).unwrap();
    let first = BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    assert!(first.starts_with("(S (NP"));
    // The input is still open, so the other thread is waiting for it.
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
}

#[test]
fn a_closed_pipe_is_quiet_in_every_command_but_hides_no_failed_test() {
    let folder = Folder::new();
    folder.write("wrong.suite", "2: it rains\n");
    for (line, status) in [("compile kb82.lfg", 0), ("completions bash", 0), ("test kb82.lfg wrong.suite", 1)]
    {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = folder.command(line, &[]).stdout(writer).output().unwrap();
        assert_eq!((output.status.code(), &output.stderr[..]), (Some(status), &b""[..]), "{line}");
    }
}

#[test]
fn a_failed_run_leaves_the_old_file_whole() {
    let folder = Folder::new();
    folder.write("out", "old").write("bad.lfg", "S → (.");
    let names = folder.names();
    folder.run("compile bad.lfg -o out", &[]).status(2);
    folder
        .pipe("parse kb82.lfg -o out", "it rains\nand then some \0 binary data\n")
        .status(2)
        .err_has(&["line 2"]);
    assert_eq!((folder.read("out").as_str(), folder.names()), ("old", names));
}
