//! A scratch folder to run the command in.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::Duration;

pub const LFGC: &str = env!("CARGO_BIN_EXE_lfgc");

/// Long enough for any machine; it only keeps a hang from lasting for ever.
const PATIENCE: Duration = Duration::from_secs(60);

pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// A sentence of `attachment.lfg` with so many prepositional phrases.
pub fn attachments(phrases: usize) -> String {
    format!("the man sees the dog{}", " in the park".repeat(phrases))
}

pub struct Folder(tempfile::TempDir);

impl Folder {
    /// A folder with copies of `kb82.lfg`, `kb82.suite` and `attachment.lfg`.
    pub fn new() -> Folder {
        let folder = Folder::empty();
        for name in ["kb82.lfg", "kb82.suite", "attachment.lfg"] {
            fs::copy(repository().join("tests/cases").join(name), folder.path(name)).unwrap();
        }
        folder
    }

    pub fn empty() -> Folder {
        Folder(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) -> &Self {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// `line` is split at spaces; `sentences` follow it whole.
    pub fn command(&self, line: &str, sentences: &[&str]) -> Command {
        let mut command = Command::new(LFGC);
        command.current_dir(self.0.path()).args(line.split(' ')).args(sentences);
        command
    }

    pub fn run(&self, line: &str, sentences: &[&str]) -> Ran {
        Ran::of(self.command(line, sentences), b"")
    }

    pub fn pipe(&self, line: &str, input: impl AsRef<[u8]>) -> Ran {
        Ran::of(self.command(line, &[]), input.as_ref())
    }

    pub fn start(&self, line: &str) -> Running {
        let (reader, writer) = std::io::pipe().unwrap();
        let mut command = self.command(line, &[]);
        let mut child =
            command.stdin(Stdio::piped()).stderr(writer.try_clone().unwrap()).stdout(writer).spawn().unwrap();
        let (sender, lines) = mpsc::channel();
        thread::spawn(move || BufReader::new(reader).lines().try_for_each(|line| sender.send(line.unwrap())));
        Running { input: child.stdin.take().unwrap(), child, lines }
    }
}

#[derive(Debug)]
pub struct Ran {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Ran {
    fn of(command: Command, input: &[u8]) -> Ran {
        let output =
            assert_cmd::Command::from_std(command).write_stdin(input).timeout(PATIENCE).output().unwrap();
        let (out, err) =
            (String::from_utf8(output.stdout).unwrap(), String::from_utf8(output.stderr).unwrap());
        let status = output.status.code().unwrap_or_else(|| panic!("{}\n{err}", output.status));
        Ran { status, out, err }
    }

    #[track_caller]
    pub fn status(&self, status: i32) -> &Self {
        assert_eq!(self.status, status, "\n{}{}", self.out, self.err);
        self
    }

    #[track_caller]
    pub fn prints(&self, out: &str) -> &Self {
        assert_eq!(self.out, out, "\n{}", self.err);
        self
    }

    #[track_caller]
    pub fn is_quiet(&self) -> &Self {
        assert_eq!(self.err, "");
        self
    }

    #[track_caller]
    pub fn out_has(&self, parts: &[&str]) -> &Self {
        assert_has(&self.out, parts);
        self
    }

    #[track_caller]
    pub fn err_has(&self, parts: &[&str]) -> &Self {
        assert_has(&self.err, parts);
        self
    }
}

#[track_caller]
pub fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "no {part:?} in:\n{text:.4000}");
    }
}

/// A command that is still reading, with both its output streams in one.
pub struct Running {
    child: Child,
    input: ChildStdin,
    lines: Receiver<String>,
}

impl Running {
    /// Sends a line, and gives all the output up to the first line that holds `until`.
    #[track_caller]
    pub fn ask(&mut self, line: &str, until: &str) -> String {
        writeln!(self.input, "{line}").unwrap();
        let mut answer = String::new();
        loop {
            let Ok(line) = self.lines.recv_timeout(PATIENCE) else { panic!("no {until:?} in:\n{answer}") };
            answer.extend([&line, "\n"]);
            if line.contains(until) {
                return answer;
            }
        }
    }

    pub fn finish(mut self) -> Option<i32> {
        drop(self.input);
        self.child.wait().unwrap().code()
    }
}
