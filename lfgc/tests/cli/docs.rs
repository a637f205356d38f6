//! Runs the examples of README.md and of the pages in docs/, and those of the release.
//!
//! Each page has a scratch folder with copies of grammars/ and tests/cases/. A block opened with
//! `file=NAME` or `append=NAME` after its language is written there; in the README, whose blocks rustdoc
//! also reads, that stands in a comment above the block. In a `console` block, `sh` runs each
//! `$` line, and the lines below it are its output on both streams. A line of `...` stands for any
//! lines, and `...` inside a line for any text.

#![cfg(unix)]

use crate::support::{Folder, LFGC, repository};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, thread};

#[test]
fn the_examples_print_what_the_pages_show() {
    run_pages(files("docs").chain([repository().join("README.md")]), &repository().join("grammars"));
}

#[test]
fn the_released_examples_still_print_what_they_did() {
    run_pages(files("tests/released/commands"), &repository().join("tests/released/grammars"));
}

fn files(folder: &str) -> impl Iterator<Item = PathBuf> {
    fs::read_dir(repository().join(folder)).unwrap().map(|entry| entry.unwrap().path())
}

fn run_pages(files: impl Iterator<Item = PathBuf>, grammars: &Path) {
    let pages: Vec<_> =
        files.filter(|page| page.is_file() && page.extension().is_some_and(|end| end == "md")).collect();
    let outcomes: Vec<Option<String>> = thread::scope(|scope| {
        let threads: Vec<_> = pages.iter().map(|page| scope.spawn(|| run_page(page, grammars))).collect();
        threads.into_iter().flat_map(|thread| thread.join().unwrap()).collect()
    });
    assert!(!outcomes.is_empty(), "no example was found");
    let faults: Vec<String> = outcomes.into_iter().flatten().collect();
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}

/// For each command, what is wrong with it if anything.
fn run_page(page: &Path, grammars: &Path) -> Vec<Option<String>> {
    let (text, folder) = (fs::read_to_string(page).unwrap(), Folder::empty());
    copy(grammars, &folder.path("grammars"));
    copy(&repository().join("tests/cases"), &folder.path("tests/cases"));
    let (mut lines, mut outcomes, mut comment) = (text.lines().zip(1..), Vec::new(), "");
    while let Some((line, _)) = lines.next() {
        if let Some(text) = line.strip_prefix("<!--").and_then(|line| line.strip_suffix(" -->")) {
            comment = text;
        }
        let Some(info) = line.strip_prefix("```") else { continue };
        let info = format!("{info}{}", std::mem::take(&mut comment));
        let block: Vec<(&str, u32)> = lines.by_ref().take_while(|(line, _)| *line != "```").collect();
        let contents = || block.iter().flat_map(|(line, _)| [line, "\n"]).collect::<String>();
        if let Some((_, name)) = info.split_once(" file=") {
            folder.write(name, contents());
        } else if let Some((_, name)) = info.split_once(" append=") {
            folder.write(name, folder.read(name) + &contents());
        } else if info == "console" {
            for example in block.chunk_by(|_, (next, _)| !next.starts_with("$ ")) {
                let fault = run_example(example, &folder).err();
                outcomes.push(fault.map(|fault| format!("{}:{}: {fault}", page.display(), example[0].1)));
            }
        }
    }
    outcomes
}

fn run_example(example: &[(&str, u32)], folder: &Folder) -> Result<(), String> {
    let length = 1 + example.iter().take_while(|(line, _)| line.ends_with('\\')).count();
    let lines: Vec<&str> = example.iter().map(|&(line, _)| line).collect();
    let (command, shown) = (lines[..length].join("\n"), lines[length..].join("\n"));
    let command = command.strip_prefix("$ ").ok_or("a console block starts with `$ `")?;
    let others = env::var_os("PATH").unwrap_or_default();
    let path = Path::new(LFGC).parent().map(Path::to_owned).into_iter().chain(env::split_paths(&others));
    let mut shell = Command::new("sh");
    shell.args(["-c", &format!("exec 2>&1\n{command}")]).env("PATH", env::join_paths(path).unwrap());
    let printed = String::from_utf8(shell.current_dir(folder.path("")).output().unwrap().stdout).unwrap();
    if lines_match(&trimmed(&shown), &trimmed(&printed)) {
        return Ok(());
    }
    Err(format!("$ {command}\n--- the page shows\n{shown}\n--- it printed\n{printed}"))
}

fn trimmed(text: &str) -> Vec<&str> {
    text.trim_end().lines().map(str::trim_end).collect()
}

fn lines_match(shown: &[&str], printed: &[&str]) -> bool {
    match (shown, printed) {
        ([gap, rest @ ..], _) if gap.trim() == "..." => {
            (0..=printed.len()).any(|skip| lines_match(rest, &printed[skip..]))
        }
        ([shown, more_shown @ ..], [printed, more_printed @ ..]) => {
            line_matches(shown, printed) && lines_match(more_shown, more_printed)
        }
        _ => shown.is_empty() && printed.is_empty(),
    }
}

fn line_matches(shown: &str, printed: &str) -> bool {
    let Some((start, rest)) = shown.split_once("...") else { return shown == printed };
    let Some(printed) = printed.strip_prefix(start) else { return false };
    (0..=printed.len()).filter_map(|skip| printed.get(skip..)).any(|end| line_matches(rest, end))
}

fn copy(from: &Path, to: &Path) {
    fs::create_dir_all(to).unwrap();
    for entry in fs::read_dir(from).into_iter().flatten().map(Result::unwrap) {
        let to = to.join(entry.file_name());
        if entry.path().is_dir() {
            copy(&entry.path(), &to);
        } else {
            fs::copy(entry.path(), to).unwrap();
        }
    }
}

#[test]
fn gaps_match_only_what_they_stand_for() {
    assert!(lines_match(&["a", "...", "c...e"], &["a", "b", "b", "cde"]));
    assert!(!lines_match(&["a", "..."], &["b"]));
    assert!(!lines_match(&["a"], &["a", "b"]));
    assert!(!lines_match(&["c...e"], &["cdef"]));
}
